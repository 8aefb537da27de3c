"""The sheet's process half: what is required, and what the unit does in each condition."""

from collections.abc import Iterator, Sequence

from hxsizer.case.inputs.model import SIDES, Case
from hxsizer.case.inputs.paths import numeric_inputs, value_at
from hxsizer.results.documents import CurvePoint, SaturatedPhases, Specification
from hxsizer.results.models import Result, StreamResult, as_built, results_by_condition
from hxsizer.spelling import in_words
from hxsizer.units import kinds
from hxsizer.units.display import Display
from hxsizer.views import summary
from hxsizer.views.changes import input_text, operating_changes
from hxsizer.views.datasheet import PROPERTIES, figure_at, fluid_name, stream_headings
from hxsizer.views.sheet.workbook import VALUE_COLUMNS, Row

_OF_EACH_STREAM = (
    ("flow", "mass_flow", kinds.MASS_FLOW),
    ("inlet temperature", "inlet_temperature", kinds.TEMPERATURE),
    ("outlet temperature", "outlet_temperature", kinds.TEMPERATURE),
    ("inlet pressure", "inlet_pressure", kinds.GAUGE_PRESSURE),
    ("inlet velocity", "inlet_velocity", kinds.VELOCITY),
    ("pressure drop", "pressure_drop", kinds.PRESSURE_DROP),
    ("static head, in that drop", "pressure_drop_parts.static_head", kinds.PRESSURE_DROP),
)


def _vapour_flow(stream: StreamResult, end: str) -> float:
    """Above its critical pressure, a fluid is counted as a vapour."""
    if stream.condensate_flow is not None:
        return stream.mass_flow - (stream.condensate_flow if end == "outlet" else 0.0)
    if (quality := figure_at(stream, f"{end}_quality")) is not None:
        return stream.mass_flow * float(quality)
    if end == "outlet" and (stream.outlet_superheat or stream.outlet_subcooling):
        return stream.mass_flow if stream.outlet_superheat else 0.0
    return 0.0 if stream.phase in ("liquid", "boiling") else stream.mass_flow


def _phase_flows(stream: StreamResult, end: str) -> tuple[float | None, float | None]:
    """Return the flows of vapour and of liquid, if the stream's phase is known."""
    vapour = _vapour_flow(stream, end)
    return (None, None) if stream.phase == "unknown" else (vapour, stream.mass_flow - vapour)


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


def _saturation_rows(saturated: Sequence[SaturatedPhases | None]) -> Iterator[Row]:
    yield Row("Saturated, at the inlet pressure", ("Liquid", "Vapour") * 2, style="columns")
    phases = [phase for one in saturated for phase in ((one.liquid, one.vapour) if one else ({}, {}))]
    for label, name, kind in (("Temperature", "temperature", kinds.TEMPERATURE), *PROPERTIES):
        yield Row(f"{label}, saturated", tuple(phase.get(name) for phase in phases), kind)
    yield Row("Latent heat", tuple(one.latent_heat if one else None for one in saturated), kinds.ENTHALPY)


def _curve_rows(side: str, points: Sequence[CurvePoint], show: Display) -> Iterator[Row]:
    phases = [phase for end in (points[0], points[-1]) for phase in (end.vapour, end.liquid)]
    yield Row(
        f"The {side} stream's phases", ("Vapour in", "Liquid in", "Vapour out", "Liquid out"), style="heading"
    )
    for label, name, kind in PROPERTIES:
        yield Row(f"{label} of each phase", tuple(phase.get(name) for phase in phases), kind)
    columns = {"Temperature": kinds.TEMPERATURE, "Duty": kinds.DUTY, "Vapour, by mass": kinds.FRACTION}
    yield Row(
        f"The {side} stream's heat curve",
        (*(show.heading(*column) for column in columns.items()), ""),
        style="heading",
    )
    for number, point in enumerate(points, start=1):
        values = (
            round(show.convert(value, kind), 2)
            for value, kind in zip(point[:3], columns.values(), strict=True)
        )
        yield Row(f"Point {number}", (*values, ""))


def process_rows(specified: Specification, show: Display) -> Iterator[Row]:
    case = specified.case
    required = specified.required
    streams, inputs = (required.tube, required.annulus), (case.tube, case.annulus)
    ends = [(stream, end) for stream in streams for end in ("inlet", "outlet")]

    def at_ends(name: str) -> tuple[float | None, ...]:
        return tuple(figure_at(stream, f"{end}_{name}") for stream, end in ends)

    yield Row(
        f"Required process conditions{', main case' if case.operating_cases else ''}",
        tuple(stream_headings(required)),
        style="heading",
    )
    yield Row("Fluid", tuple(fluid_name(case, required, side) for side in SIDES))
    yield Row("Total flow", tuple(own.mass_flow for own in streams), kinds.MASS_FLOW)
    yield Row("", ("In", "Out") * 2, style="columns")
    vapours, liquids = zip(*(_phase_flows(stream, end) for stream, end in ends), strict=True)
    yield Row("Vapour or gas", vapours, kinds.MASS_FLOW)
    yield Row("Liquid", liquids, kinds.MASS_FLOW)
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
        "Pressure drop, allowable" + ", without static head" * case.exchanger.is_vertical,
        tuple(own.allowable_pressure_drop for own in inputs),
        kinds.PRESSURE_DROP,
    )
    yield Row("Fouling resistance", tuple(own.fouling_resistance() for own in inputs), kinds.RESISTANCE)
    yield Row("Duty, through the inner wall", (required.duty,), kinds.DUTY)
    if required.heat_loss:
        yield Row("Heat lost to the surroundings", (required.heat_loss,), kinds.DUTY)
    if specified.basis:
        yield Row("Basis", (specified.basis,))
    if any(specified.saturated):
        yield from _saturation_rows(specified.saturated)
    for side, points in zip(SIDES, specified.curves, strict=True):
        yield from _curve_rows(side, points, show) if points else ()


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
    label = "Overdesign, valve wide open" if built.throttled else "Overdesign"
    yield Row(label, (result.conditions[0].overdesign,), kinds.FRACTION)


def condition_rows(case: Case, result: Result) -> Iterator[Row]:
    """Yield a column for each condition, four to a block."""
    everything = list(results_by_condition(result))
    figures = [("Duty", "duty", kinds.DUTY), ("Duty, specified", "target_duty", kinds.DUTY)]
    figures += [
        (f"{side.capitalize()} {label}", f"{side}.{name}", kind)
        for side in SIDES
        for label, name, kind in _OF_EACH_STREAM
        if case.exchanger.is_vertical or "static_head" not in name
    ]
    for start in range(0, len(everything), VALUE_COLUMNS):
        block = everything[start : start + VALUE_COLUMNS]
        conditions, results = zip(*block, strict=True)
        rows = [Row("This unit in each condition", tuple(one.name for one in conditions), style="heading")]
        rows += [
            Row(label, tuple(figure_at(one, path) for one in results), kind) for label, path, kind in figures
        ]
        if result.operating_cases:
            rows.append(
                Row("Overdesign in each", tuple(one.overdesign for one in conditions), kinds.FRACTION)
            )
        if summary.has_valve(case):
            rows.append(Row("Valve", tuple(summary.valve_state(*pair) for pair in block)))
        rows.append(Row("Status", tuple(summary.status_of(one.passed) for one in conditions)))
        blank = ("",) if len(block) == 3 else ()  # three values cannot share four columns
        yield from (row._replace(values=(*row.values, *blank)) for row in rows)


def requirement_rows(case: Case, result: Result, show: Display) -> Iterator[Row]:
    """What each operating case changes, and each limit where it is worst."""
    if operating := case.operating():
        yield Row("How the operating cases differ from the main one", style="heading")
    for name, one in operating.items():
        changes = dict(operating_changes(case, one, show))
        for path in changes.keys() & numeric_inputs(Case):
            if numeric_inputs(Case)[path].kind is kinds.PRESSURE and value_at(one, path):
                changes[path] = show(value_at(one, path), kinds.GAUGE_PRESSURE)
        yield Row(name, ("\n".join(f"{in_words(path)}: {text}" for path, text in changes.items()),))
    if result.checks:
        yield Row("Limits", ("Limit", "This unit", "Worst when", "Status"), style="heading")
    for row in summary.check_rows(result, show):
        yield Row(row.name, (row.limit, row.value, row.condition, row.status))
