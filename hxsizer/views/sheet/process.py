"""The sheet's process half: what is required, and what the unit does in each condition."""

from collections.abc import Iterator

import numpy as np

from hxsizer.case.inputs.model import SIDES, Case
from hxsizer.correlations.registry import Side
from hxsizer.errors import InfeasibleError
from hxsizer.properties.naming.named import named_changing_fluid
from hxsizer.properties.tables.lookup import Saturation
from hxsizer.results.adapter.result import result_of
from hxsizer.results.models import Result, StreamResult, as_built
from hxsizer.run.one_condition import sizing_exactly
from hxsizer.solver import run_alone
from hxsizer.spelling import in_words
from hxsizer.units import kinds
from hxsizer.units.display import Display
from hxsizer.views import summary as judgement
from hxsizer.views.changes import changed_inputs, input_text
from hxsizer.views.control import conditions_of, valve_state
from hxsizer.views.datasheet import PROPERTIES, figure_at, fluid_name, input_in_words, stream_headings
from hxsizer.views.sheet.workbook import VALUE_COLUMNS, Row

_OF_EACH_STREAM = (
    ("flow", "mass_flow", kinds.MASS_FLOW),
    ("inlet temperature", "inlet_temperature", kinds.TEMPERATURE),
    ("outlet temperature", "outlet_temperature", kinds.TEMPERATURE),
    ("inlet pressure", "inlet_pressure", kinds.GAUGE_PRESSURE),
    ("inlet velocity", "inlet_velocity", kinds.VELOCITY),
    ("pressure drop", "pressure_drop", kinds.PRESSURE_DROP),
)


def required_conditions(case: Case, result: Result) -> tuple[Result, str]:
    """The streams when the target is just met; or, with the reason, as they are in this unit."""
    if result.found and result.is_fitted:
        return (
            result,
            f"The {input_in_words(result.found)[0]} is what just meets the duty in this unit, with no "
            "margin.",
        )
    if result.target_duty is None:
        return as_built(result), "No duty is specified, so these are the conditions that this unit gives."
    try:
        exact = result_of(run_alone(sizing_exactly(case)))
    except InfeasibleError:
        return as_built(
            result
        ), "No length meets the target, so these are the conditions that this unit gives."
    side = case.valve_side()
    return exact, f"The {side} stream has a control valve, which is wide open here." if side else ""


def _vapour_flow(stream: StreamResult, end: str) -> float:
    """Above its critical pressure, a fluid is counted as a vapour."""
    if stream.condensate_flow is not None:
        return stream.mass_flow - (stream.condensate_flow if end == "outlet" else 0.0)
    if (quality := figure_at(stream, f"{end}_quality")) is not None:
        return stream.mass_flow * float(quality)
    if end == "outlet" and (stream.outlet_superheat or stream.outlet_subcooling):
        return stream.mass_flow if stream.outlet_superheat else 0.0
    return 0.0 if stream.phase in ("liquid", "boiling") else stream.mass_flow


def _rheology_rows(case: Case, required: Result, show: Display) -> Iterator[Row]:
    """A vendor with another bore needs the constants, since the apparent viscosity is only for this one."""
    yield Row(
        "Shear rate of that viscosity",
        (required.tube.shear_rate, required.annulus.shear_rate),
        kinds.SHEAR_RATE,
    )
    for key in ("consistency", "flow_index", "yield_stress", "temperature"):
        paths = [f"{side}.fluid.{key}" for side in SIDES]
        values = [
            figure_at(case, path) if case.stream(side).is_thick else None
            for side, path in zip(SIDES, paths, strict=True)
        ]
        if any(values):
            texts = (
                input_text(path, value, show) if value else None
                for path, value in zip(paths, values, strict=True)
            )
            yield Row(
                "At temperatures of" if key == "temperature" else in_words(key),
                tuple(texts),
            )


def _saturation_rows(case: Case, required: Result, show: Display) -> Iterator[Row]:
    """A vendor needs each phase's properties, and an end that has both phases shows none."""

    def saturation_of(side: Side) -> Saturation | None:
        own, substance = required.stream(side), case.stream(side).substance
        if not (substance and own.inlet_pressure and own.phase in ("condensing", "boiling")):
            return None
        fluid = named_changing_fluid(substance, own.inlet_pressure, own.inlet_temperature, side, show)
        phases = fluid.at_enthalpy(np.array([own.inlet_enthalpy]), own.inlet_pressure).phases
        return phases.saturation if phases else None

    saturations = [saturation_of(side) for side in SIDES]
    if not any(saturations):
        return
    phases = [getattr(own, phase, None) for own in saturations for phase in ("liquid", "vapour")]
    yield Row("Saturated, at the inlet pressure", ("Liquid", "Vapour") * 2, style="columns")
    for label, name, kind in (("Temperature", "temperature", kinds.TEMPERATURE), *PROPERTIES):
        yield Row(
            f"{label}, saturated",
            tuple(getattr(own, name).item() if own else None for own in phases),
            kind,
        )
    latent_heats = tuple(own.latent_heat.item() if own else None for own in saturations)
    yield Row("Latent heat", latent_heats, kinds.ENTHALPY)


def process_rows(case: Case, required: Result, remark: str, show: Display) -> Iterator[Row]:
    streams, inputs = (required.tube, required.annulus), (case.tube, case.annulus)
    ends = [(stream, end) for stream in streams for end in ("inlet", "outlet")]

    def at_ends(name: str) -> tuple[float | None, ...]:
        return tuple(figure_at(stream, f"{end}_{name}") for stream, end in ends)

    yield Row("Required process conditions", tuple(stream_headings(required)), style="heading")
    yield Row("Fluid", tuple(fluid_name(case, required, side) for side in SIDES))
    yield Row("Total flow", tuple(own.mass_flow for own in streams), kinds.MASS_FLOW)
    yield Row("", ("In", "Out") * 2, style="columns")
    yield Row("Vapour or gas", tuple(_vapour_flow(own, end) for own, end in ends), kinds.MASS_FLOW)
    yield Row("Liquid", tuple(own.mass_flow - _vapour_flow(own, end) for own, end in ends), kinds.MASS_FLOW)
    yield Row("Temperature", at_ends("temperature"), kinds.TEMPERATURE)
    if any(dew_points := at_ends("dew_point")):
        yield Row("Water dew point", dew_points, kinds.TEMPERATURE)
    is_thick = any(own.is_thick for own in inputs)
    for label, name, kind in PROPERTIES:
        is_apparent = name == "viscosity" and is_thick
        yield Row("Apparent viscosity" if is_apparent else label, at_ends(f"properties.{name}"), kind)
    if is_thick:
        yield from _rheology_rows(case, required, show)
    yield Row("Inlet pressure", tuple(own.inlet_pressure for own in streams), kinds.GAUGE_PRESSURE)
    if any(back_pressures := tuple(own.back_pressure for own in streams)):
        yield Row("Back pressure on the trap", back_pressures, kinds.GAUGE_PRESSURE)
    yield Row(
        "Pressure drop, allowable", tuple(own.allowable_pressure_drop for own in inputs), kinds.PRESSURE_DROP
    )
    yield Row("Fouling resistance", tuple(own.fouling_resistance() for own in inputs), kinds.RESISTANCE)
    yield Row("Duty, through the inner wall", (required.duty,), kinds.DUTY)
    if required.heat_loss:
        yield Row("Heat lost to the surroundings", (required.heat_loss,), kinds.DUTY)
    if remark:
        yield Row("Basis", (remark,))
    yield from _saturation_rows(case, required, show)


def performance_rows(case: Case, result: Result) -> Iterator[Row]:
    built = as_built(result)
    yield Row(
        f"Performance of this unit, in the main case{', as throttled' if built.throttled else ''}",
        style="heading",
    )
    yield Row("Duty", (built.duty,), kinds.DUTY)
    if built.likely_range.causes and not built.throttled:  # a valve holds the duty
        yield Row("Duty, lowest likely", (built.likely_range.duty[0],), kinds.DUTY)
        yield Row("Duty, highest likely", (built.likely_range.duty[1],), kinds.DUTY)
    yield Row("Area, on the bare tube's outside", (built.area,), kinds.AREA)
    yield Row(
        "Mean temperature difference", (built.mean_temperature_difference,), kinds.TEMPERATURE_DIFFERENCE
    )
    yield Row("Overall coefficient, clean", (built.clean_overall_coefficient,), kinds.COEFFICIENT)
    yield Row(
        f"Overall coefficient, {'as given' if case.given_coefficient() else 'fouled'}",
        (built.overall_coefficient,),
        kinds.COEFFICIENT,
    )
    if not built.throttled:  # after a valve, the required coefficient is the one that the unit has
        yield Row("Overall coefficient, required", (built.required_overall_coefficient,), kinds.COEFFICIENT)
    governs = f", in {built.governing_case}" if built.mode == "size" and built.governing_case else ""
    yield Row(
        f"Overdesign{governs}{', valve wide open' if built.throttled else ''}",
        (built.overdesign,),
        kinds.FRACTION,
    )


def condition_rows(case: Case, result: Result) -> Iterator[Row]:
    """A column for each condition, four to a block."""
    conditions, valve = list(conditions_of(result)), case.valve_side()
    figures = [("Duty", "duty", kinds.DUTY)]
    figures += [
        (f"{side.capitalize()} {label}", f"{side}.{name}", kind)
        for side in SIDES
        for label, name, kind in _OF_EACH_STREAM
    ]
    for start in range(0, len(conditions), VALUE_COLUMNS):
        names, results = zip(*conditions[start : start + VALUE_COLUMNS], strict=True)
        blank = ("",) if len(names) == 3 else ()  # three values cannot share four columns
        yield Row("This unit in each condition", (*names, *blank), style="heading")
        for label, path, kind in figures:
            yield Row(label, (*(figure_at(own, path) for own in results), *blank), kind)
        if valve:
            yield Row(f"Valve on the {valve}", (*(valve_state(own, valve) for own in results), *blank))
        elif None in results:
            yield Row("State", (*("runs" if own else "cannot run" for own in results), *blank))


def requirement_rows(case: Case, result: Result, show: Display) -> Iterator[Row]:
    """What each operating case changes, and each limit where it is worst."""
    if operating := case.operating():
        yield Row("How the operating cases differ from the main one", style="heading")
    for name, own in operating.items():
        changes = (
            f"{in_words(path)}: {value}"
            for path, _, value in changed_inputs(case, own, show)
            if path.partition(".")[0] in (*SIDES, "duty", "min_overdesign", "exchanger")
        )
        yield Row(name, ("\n".join(changes),))
    if result.checks:
        yield Row("Limits", ("Limit", "This unit", "Worst when", "Met"), style="heading")
    for check in result.checks:
        row = judgement.check_row(check, show)
        yield Row(row.name, (row.limit, row.value, row.condition, "yes" if check.passed else "NO"))
