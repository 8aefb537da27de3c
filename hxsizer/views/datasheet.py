"""A result as rows of text, for the terminal, the report and a notebook alike."""

from collections.abc import Iterable, Sequence
from functools import reduce
from typing import Any

import numpy as np

from hxsizer.case.inputs.model import SIDES, Case
from hxsizer.correlations.names import method_name
from hxsizer.correlations.registry import Side
from hxsizer.results.models import Found, Notice, Result, Severity, StreamResult, as_built
from hxsizer.run.search import INPUTS
from hxsizer.spelling import hairpin_count
from hxsizer.units import kinds
from hxsizer.units.display import MISSING, Display
from hxsizer.units.kinds import Kind

Rows = Sequence[Sequence[str]]

RESISTANCE_NAMES = {
    "tube_film": "Tube film",
    "tube_fouling": "Tube fouling",
    "wall": "Wall",
    "annulus_fouling": "Annulus fouling",
    "annulus_film": "Annulus film",
}
_STREAM_FIGURES = (
    ("Mass flow", "mass_flow", kinds.MASS_FLOW),
    ("Inlet temperature", "inlet_temperature", kinds.TEMPERATURE),
    ("Outlet temperature", "outlet_temperature", kinds.TEMPERATURE),
    ("Inlet quality", "inlet_quality", kinds.FRACTION),
    ("Outlet quality", "outlet_quality", kinds.FRACTION),
    ("Outlet superheat", "outlet_superheat", kinds.TEMPERATURE_DIFFERENCE),
    ("Outlet subcooling", "outlet_subcooling", kinds.TEMPERATURE_DIFFERENCE),
    ("Inlet dew point", "inlet_dew_point", kinds.TEMPERATURE),
    ("Outlet dew point", "outlet_dew_point", kinds.TEMPERATURE),
    ("Condensate", "condensate_flow", kinds.CONDENSATE_FLOW),
    ("Wall is wet from", "wet_from", kinds.LENGTH),
    ("Inlet pressure", "inlet_pressure", kinds.PRESSURE),
    ("Pressure drop", "pressure_drop", kinds.PRESSURE_DROP),
    ("  friction", "pressure_drop_parts.friction", kinds.PRESSURE_DROP),
    ("  bends", "pressure_drop_parts.bends", kinds.PRESSURE_DROP),
    ("  nozzles", "pressure_drop_parts.nozzles", kinds.PRESSURE_DROP),
    ("  acceleration", "pressure_drop_parts.acceleration", kinds.PRESSURE_DROP),
    ("Velocity", "velocity", kinds.VELOCITY),
    ("Shear rate at the wall", "shear_rate", kinds.SHEAR_RATE),
    ("Apparent viscosity", "apparent_viscosity", kinds.VISCOSITY),
    ("Pressure to restart", "restart_pressure", kinds.PRESSURE_DROP),
    ("Reynolds number", "reynolds", kinds.NUMBER),
    ("Prandtl number", "prandtl", kinds.NUMBER),
    ("Nusselt number", "nusselt", kinds.NUMBER),
    ("Richardson number", "richardson", kinds.NUMBER),
    ("Film coefficient", "film_coefficient", kinds.COEFFICIENT),
)
PROPERTIES = (
    ("Density", "density", kinds.DENSITY),
    ("Specific heat", "specific_heat", kinds.SPECIFIC_HEAT),
    ("Viscosity", "viscosity", kinds.VISCOSITY),
    ("Conductivity", "conductivity", kinds.CONDUCTIVITY),
)
# By a result's size_basis: the kinds of figure that mean nothing.
STAND_INS = {"length": (), "area": (kinds.LENGTH,), "ua": (kinds.LENGTH, kinds.AREA, kinds.COEFFICIENT)}
_DETAILS = ("prandtl", "nusselt", "richardson")


def figure_at(model: object, path: str) -> Any:
    """By its dotted path; None if it, or what holds it, could not be worked out."""
    return reduce(
        lambda holder, name: None if holder is None else getattr(holder, name), path.split("."), model
    )


_OF_THE_BUILT_UNIT = ("thin_wall", "metal_temperature", "wall_freezing", "hydrate", "stall")


def all_warnings(result: Result) -> list[Notice]:
    """Those of the exchanger as built, and any other that bears on the required length."""
    by_code = {notice.code: notice for notice in as_built(result).warnings}
    for notice in result.warnings:
        # A hazard at the bare required length does not bear on the unit that is built.
        if not notice.code.endswith(_OF_THE_BUILT_UNIT):
            by_code.setdefault(notice.code, notice)
    return sorted(by_code.values(), key=lambda notice: notice.severity == "note")


def by_severity(notices: Iterable[Notice], severity: Severity) -> list[Notice]:
    return [notice for notice in notices if notice.severity == severity]


def codes_in_words(notices: Iterable[Notice]) -> str:
    return ", ".join(notice.code.replace("_", " ") for notice in notices)


def size_of(result: Result, length: float, show: Display, digits: int = 4) -> str:
    """A length; or the area or UA that it stands for, where the case fixes no more."""
    area = result.area * length / result.length
    if result.size_basis == "ua":
        return show(area * result.overall_coefficient, kinds.CAPACITY_RATE, digits)
    return (
        show(area, kinds.AREA, digits) if result.size_basis == "area" else show(length, kinds.LENGTH, digits)
    )


def input_in_words(found: Found) -> tuple[str, Kind]:
    section, _, key = found.input.partition(".")
    words, kind = INPUTS[key]
    return (words if section == "exchanger" else f"{section} {words}"), kind


def headline(result: Result, show: Display) -> str:
    if result.found is None:
        return _answer(result, show)
    words, kind = input_in_words(result.found)
    value = show(result.found.value, kind)
    if not result.is_fitted:
        return f"{_answer(result, show)}; {words} {value}, by the energy balance"
    size = size_of(result, result.length, show)
    return f"Required {words} {value} for {show(result.duty, kinds.DUTY)} from {size}"


def _answer(result: Result, show: Display) -> str:
    duty, length = show(result.duty, kinds.DUTY), size_of(result, result.length, show)
    installed = as_built(result).overdesign
    steam = "".join(
        f", condensing {show(own.mass_flow, kinds.MASS_FLOW)} of steam"
        for own in (result.tube, result.annulus)
        if own.back_pressure
    )
    if result.mode == "rate":
        spare = "" if result.overdesign is None else f", overdesign {show(result.overdesign, kinds.FRACTION)}"
        return f"Duty {duty} from {length}{spare}{steam}"
    whole = (
        f": {hairpin_count(result.hairpins)}, overdesign {show(installed, kinds.FRACTION)}"
        if result.hairpins
        else ""
    )
    governs = f", set by {result.governing_case}" if result.governing_case else ""
    spare = (
        f", with {show(result.overdesign, kinds.FRACTION)} to spare"
        if (result.overdesign or 0) > 1e-4
        else ""
    )
    basis = "UA" if result.size_basis == "ua" else result.size_basis
    return f"Required {basis} {length} for {duty}{governs}{spare}{steam}{whole}"


def fluid_name(case: Case, result: Result, side: Side) -> str:
    """As the case calls it, if it is given by its properties."""
    return getattr(case.stream(side).fluid, "name", None) or result.stream(side).fluid


def stream_headings(result: Result) -> list[str]:
    return [
        f"{side.capitalize()} ({'hot' if side == result.hot_side else 'cold'})"
        for side in ("tube", "annulus")
    ]


def stream_rows(result: Result, show: Display, details: bool = True) -> Rows:
    """Label, unit, tube, annulus. Rows with nothing to say are left out."""
    streams = result.tube, result.annulus
    rows = [
        ("Fluid", "", *(stream.fluid for stream in streams)),
        ("Phase", "", *(stream.phase for stream in streams)),
    ]
    if max(stream.parallel_branches for stream in streams) > 1:
        rows.append(("Parallel branches", "", *(str(stream.parallel_branches) for stream in streams)))
    itemised = details and any(
        abs(own.pressure_drop_parts.friction - own.pressure_drop) > 0.02 * own.pressure_drop
        for own in streams
        if own.pressure_drop_parts and own.pressure_drop is not None
    )
    for label, name, kind in _STREAM_FIGURES:
        if name == "velocity" and result.changes_phase:
            # Between a vapour and its liquid, the mean velocity says little.
            label, name = "Inlet velocity", "inlet_velocity"
        if name == "film_coefficient" and len(result.zones) > 1:
            label = "Film coefficient, mean"
        values = [figure_at(stream, name) for stream in streams]
        if name in _DETAILS and not details:
            continue
        if name == "richardson" and max(value or 0 for value in values) < 0.01:
            continue
        if (any(values) or (name.endswith(("quality", "wet_from")) and 0 in values)) and (
            itemised or "." not in name
        ):
            rows.append((label, show.unit(kind), *(show.number(value, kind) for value in values)))
    gaps = result.annulus.film_coefficient_narrow_gap, result.annulus.film_coefficient_wide_gap
    if gaps[0] != gaps[1]:
        both = " / ".join(show.number(value, kinds.COEFFICIENT) for value in gaps)
        rows.append(("  narrow / wide gap", show.unit(kinds.COEFFICIENT), "", both))
    if result.annulus.fin_efficiency is not None:
        rows.append(("Fin efficiency", "%", "", show.number(result.annulus.fin_efficiency, kinds.FRACTION)))
    if details and any(stream.regime for stream in streams):
        rows.append(("Flow regime", "", *(stream.regime or MISSING for stream in streams)))
    if details and result.resistances:
        rows.append(("Correlation", "", *(method_name(stream.correlation) for stream in streams)))
    return rows


def property_rows(result: Result, show: Display) -> Rows:
    def ends(stream: StreamResult, name: str, kind: Kind) -> str:
        return " / ".join(
            show.number(figure_at(stream, f"{end}_properties.{name}"), kind) for end in ("inlet", "outlet")
        )

    return [
        (
            f"{label}, in / out",
            show.unit(kind),
            ends(result.tube, name, kind),
            ends(result.annulus, name, kind),
        )
        for label, name, kind in PROPERTIES
    ]


def _is_fouled(result: Result) -> bool:
    layers = result.resistances
    return bool(layers and layers.tube_fouling + layers.annulus_fouling)


def brief_rows(result: Result, show: Display) -> Rows:
    """What the headline leaves out, in a few lines."""
    wall, loss, is_fouled = result.wall, result.heat_loss, _is_fouled(result)
    has_margin = result.mode == "rate" and not result.is_fitted
    coefficients = {
        "fouled" if is_fouled else "": result.overall_coefficient,
        "clean": result.clean_overall_coefficient if is_fouled else None,
        "required": result.required_overall_coefficient if has_margin else None,
        "by the correlations": result.correlated_overall_coefficient,
    }
    listed = (
        f"{show.number(value, kinds.COEFFICIENT)} {name}".strip()
        for name, value in coefficients.items()
        if value
    )
    rows = [(show.heading("U", kinds.COEFFICIENT), ", ".join(listed))] if len(result.zones) == 1 else []
    approach = show(round(result.minimum_approach, 4), kinds.TEMPERATURE_DIFFERENCE)
    if result.size_basis == "ua":
        return [("Closest approach", approach)]
    rows.append(("Area", f"{show(result.area, kinds.AREA)}; closest approach {approach}"))
    if wall:
        text = f"{show.number(wall.minimum, kinds.TEMPERATURE)} to {show(wall.maximum, kinds.TEMPERATURE)}"
        if wall.midplane.narrow_gap != wall.midplane.wide_gap:
            narrow, wide = (
                show(gap, kinds.TEMPERATURE) for gap in (wall.midplane.narrow_gap, wall.midplane.wide_gap)
            )
            text += f"; at the midplane, narrow gap {narrow} and wide gap {wide}"
        rows.append(("Wall", text))
    if loss:
        surface = show(result.outer_surface_temperature, kinds.TEMPERATURE)
        rows.append(
            (
                f"Heat {'lost' if loss > 0 else 'gained'}",
                f"{show(abs(loss), kinds.DUTY)}; outer surface {surface}",
            )
        )
    return rows


def overall_rows(result: Result, show: Display) -> Rows:
    spare, loss = result.mode == "rate" and not result.is_fitted, result.heat_loss
    one_zone, is_fouled = len(result.zones) == 1, _is_fouled(result)
    figures: list[tuple[str, float | None, Kind]] = [
        ("Duty", result.duty, kinds.DUTY),
        (
            "Heat lost to the surroundings" if loss > 0 else "Heat gained from the surroundings",
            abs(loss) or None,
            kinds.DUTY,
        ),
        (
            f"Outer surface, {'hottest' if loss > 0 else 'coldest'}",
            result.outer_surface_temperature,
            kinds.TEMPERATURE,
        ),
        ("Length", result.length, kinds.LENGTH),
        ("Length for the target", result.required_length if spare else None, kinds.LENGTH),
        ("Overdesign", result.overdesign if spare else None, kinds.FRACTION),
        ("Area, bare tube outside", result.area, kinds.AREA),
        (
            "Overall coefficient" + (", fouled" if is_fouled else ""),
            result.overall_coefficient if one_zone else None,
            kinds.COEFFICIENT,
        ),
        ("  clean", result.clean_overall_coefficient if one_zone and is_fouled else None, kinds.COEFFICIENT),
        (
            "  required",
            result.required_overall_coefficient if one_zone and spare else None,
            kinds.COEFFICIENT,
        ),
        ("  by the correlations", result.correlated_overall_coefficient, kinds.COEFFICIENT),
        (
            "Mean temperature difference",
            result.mean_temperature_difference if one_zone else None,
            kinds.TEMPERATURE_DIFFERENCE,
        ),
        ("Closest approach", round(result.minimum_approach, 4), kinds.TEMPERATURE_DIFFERENCE),
        ("Effectiveness", None if result.changes_phase else result.effectiveness, kinds.FRACTION),
    ]
    rows = [
        (label, show(value, kind))
        for label, value, kind in figures
        if value is not None and kind not in STAND_INS[result.size_basis]
    ]
    wall = result.wall

    def temperatures(*values: float, joint: str) -> str:
        return (
            f"{joint.join(show.number(value, kinds.TEMPERATURE) for value in values)} "
            f"{show.unit(kinds.TEMPERATURE)}"
        )

    if result.ntu is not None:
        rows.append(("NTU; capacity ratio", f"{show(result.ntu)}; {result.capacity_ratio:.3f}"))
    if wall is None:
        return rows
    rows.append(("Wall, coldest to hottest", temperatures(wall.minimum, wall.maximum, joint=" to ")))
    rows.append(("Midplane wall, mean", show(wall.midplane.mean, kinds.TEMPERATURE)))
    if wall.midplane.narrow_gap != wall.midplane.wide_gap:
        rows.append(
            (
                "  narrow / wide gap",
                temperatures(wall.midplane.narrow_gap, wall.midplane.wide_gap, joint=" / "),
            )
        )
    return rows


def has_zones(result: Result) -> bool:
    """One zone would only repeat the overall figures."""
    return result.changes_phase and len(result.zones) > 1


def zone_table(result: Result, show: Display) -> tuple[Sequence[str], Rows, str]:
    """Headings, rows and alignment, in order from the tube stream's inlet."""
    every = (
        ("Length", "length", kinds.LENGTH),
        ("Duty", "duty", kinds.DUTY),
        ("U", "overall_coefficient", kinds.COEFFICIENT),
    )
    figures = [one for one in every if one[2] not in STAND_INS[result.size_basis]]
    rows = [
        (
            str(number),
            zone.tube_phase,
            zone.annulus_phase,
            *(show.number(getattr(zone, name), kind) for _, name, kind in figures),
        )
        for number, zone in enumerate(result.zones, start=1)
    ]
    return (
        ("Zone", "Tube", "Annulus", *(show.heading(label, kind) for label, _, kind in figures)),
        rows,
        "lll" + "r" * len(figures),
    )


def quality_rows(result: Result, show: Display) -> Rows:
    """Each changing stream's quality at five even places; in a bank, along the first of its branches."""
    rows, profile = [], result.profile
    for side, quality in zip(SIDES, (profile.tube_quality, profile.annulus_quality), strict=True):
        if not (quality and result.changes_phase):
            continue
        nodes = profile.section.count(1) if result.stream(side).parallel_branches > 1 else len(quality)
        places = np.linspace(0, profile.position[nodes - 1], 5)
        values = np.interp(places, profile.position[:nodes], quality[:nodes]).tolist()
        if (values[0] < values[-1]) == (side == result.hot_side):
            values.reverse()
        listed = ", ".join(show.number(value, kinds.FRACTION) for value in values)
        rows.append((f"{side.capitalize()} quality, inlet to outlet", f"{listed} %"))
    return rows


def resistance_shares(result: Result) -> dict[str, float]:
    return {
        RESISTANCE_NAMES[name]: value * result.overall_coefficient for name, value in result.resistances or ()
    }
