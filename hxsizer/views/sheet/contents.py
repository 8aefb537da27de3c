"""What the specification sheet says, in the order that the trade uses."""

import math
from collections.abc import Iterator

from hxsizer.case.inputs.model import SIDES, Case
from hxsizer.model.geometry import geometry_of, shell_outside
from hxsizer.results.models import Result, StreamResult, as_built
from hxsizer.rules.warnings.physics import HIGH_NOZZLE_MOMENTUM
from hxsizer.units import kinds
from hxsizer.units.display import Display
from hxsizer.views import datasheet
from hxsizer.views import summary as judgement
from hxsizer.views.control import conditions_of, stall_line
from hxsizer.views.hardware import hardware_rows, standard_size
from hxsizer.views.sheet.process import (
    condition_rows,
    performance_rows,
    process_rows,
    required_conditions,
    requirement_rows,
)
from hxsizer.views.sheet.workbook import Row

_SIDE_NAMES = ("Tube side", "Annulus side")
_NOT_STATED = "Not stated"


def _title_rows(case: Case) -> Iterator[Row]:
    document = case.document
    yield Row("Double-pipe heat exchanger specification", style="heading")
    entries = {
        "Service": case.title,
        "Tag": document.tag,
        "Project": document.project,
        "Revision": document.revision,
        "Date": document.date,
        "Prepared by": document.prepared_by,
    }
    yield from (Row(label, (text or "",)) for label, text in entries.items())


def _design_rows(case: Case, results: list[Result]) -> Iterator[Row]:
    """A valve may open, so what is before it counts too."""
    cases, inputs = [case, *case.operating().values()], (case.tube, case.annulus)
    pressures, lowest, temperatures, coldest = [], [], [], []
    for side in SIDES:
        streams, supplies = [own.stream(side) for own in results], [own.stream(side).inlet() for own in cases]
        entering = [*(own.inlet_pressure for own in streams), *(own.pressure for own in supplies)]
        pressures.append(max(filter(None, entering), default=None))
        lowest.append(min(filter(None, (own.outlet_pressure for own in streams)), default=None))
        # A boiling stream is coldest part of the way along, where its pressure has fallen.
        reached = [value for own in results for value in getattr(own.profile, f"{side}_temperature")]
        temperatures.append(max(*reached, *(own.temperature for own in supplies)))
        coldest += reached
    if around := case.exchanger.surroundings:
        coldest.append(around.temperature)
    yield Row("Design conditions", _SIDE_NAMES, style="heading")
    yield Row("Lowest operating pressure", tuple(lowest), kinds.GAUGE_PRESSURE)
    yield Row("Highest operating pressure", tuple(pressures), kinds.GAUGE_PRESSURE)
    yield Row(
        "Design pressure", tuple(own.design_pressure or _NOT_STATED for own in inputs), kinds.GAUGE_PRESSURE
    )
    yield Row("Highest operating temperature", tuple(temperatures), kinds.TEMPERATURE)
    yield Row(
        "Design temperature",
        tuple(own.design_temperature or _NOT_STATED for own in inputs),
        kinds.TEMPERATURE,
    )
    yield Row("Minimum metal temperature, in service", (min(coldest),) * 2, kinds.TEMPERATURE)
    yield Row("Corrosion allowance", tuple(own.corrosion_allowance or 0.0 for own in inputs), kinds.DIAMETER)


def _nozzle(streams: list[StreamResult], end: str, bore: float | None) -> tuple[float | None, ...]:
    """The bore, velocity, ρv² and least bore, in the condition with the highest ρv². Each branch has its
    own.
    """
    flows = [
        (own.mass_flow / own.parallel_branches, datasheet.figure_at(own, f"{end}_density")) for own in streams
    ]
    if not all(density for _, density in flows):
        return bore, None, None, None
    flow, density = max(flows, key=lambda own: own[0] ** 2 / own[1])
    least = math.sqrt(4 * flow / math.pi / math.sqrt(HIGH_NOZZLE_MOMENTUM * density))
    if bore is None:
        return None, None, None, least
    velocity = flow / density / (math.pi / 4 * bore**2)
    return bore, velocity, density * velocity**2, least


def _nozzle_rows(case: Case, results: list[Result], show: Display) -> Iterator[Row]:
    nozzles = (
        _nozzle([own.stream(side) for own in results], end, case.stream(side).nozzle_diameter)
        for side in SIDES
        for end in ("inlet", "outlet")
    )
    bores, velocities, momenta, least = zip(*nozzles, strict=True)
    yield Row("Nozzles of each branch, at their worst", _SIDE_NAMES, style="heading")
    yield Row("", ("In", "Out") * 2, style="columns")
    yield Row("Bore", tuple(bore or "By the vendor" for bore in bores), kinds.DIAMETER)
    if any(bores):
        yield Row("Velocity", velocities, kinds.VELOCITY)
        yield Row("ρv²", momenta, kinds.MOMENTUM_FLUX)
    yield Row(f"Bore at ρv² = {show(HIGH_NOZZLE_MOMENTUM, kinds.MOMENTUM_FLUX, 2)}", least, kinds.DIAMETER)
    yield Row("Parallel branches", (case.tube.parallel_branches, case.annulus.parallel_branches), kinds.COUNT)


def _construction_rows(case: Case, built: Result, show: Display) -> Iterator[Row]:
    exchanger, geometry = case.exchanger, geometry_of(case)
    inner, outer = exchanger.inner_tube, exchanger.outer_tube
    outsides = (geometry.outside if inner.dimensions() else None, shell_outside(exchanger))
    insides = (geometry.inside if inner.dimensions() else None, geometry.bore if outer.dimensions() else None)
    walls = (
        (outside - inside) / 2 or None if outside and inside else None
        for outside, inside in zip(outsides, insides, strict=True)
    )
    yield Row("Construction", ("Inner tube", "Outer tube"), style="heading")
    yield Row("Material", tuple(tube.material or _assumed(tube.likely_material()) for tube in (inner, outer)))
    yield Row("Standard size", (standard_size(inner) or None, standard_size(outer) or None))
    yield Row("Outside diameter", outsides, kinds.DIAMETER)
    yield Row("Inside diameter", insides, kinds.DIAMETER)
    yield Row("Wall thickness", tuple(walls), kinds.DIAMETER)
    yield Row("Arrangement", style="heading")
    yield Row("Inner tubes in each shell", (geometry.tube_count,), kinds.COUNT)
    if built.hairpins:
        yield Row("Hairpins", (built.hairpins,), kinds.COUNT)
        yield Row("Length of a leg", (exchanger.leg_length,), kinds.LENGTH)
    yield Row("Heat-transfer length, in all", (built.length,), kinds.LENGTH)
    if grooves := inner.corrugation:
        yield Row("Depth of the inner tube's corrugation", (grooves.depth,), kinds.DIAMETER)
        yield Row("Pitch of that corrugation", (grooves.pitch,), kinds.DIAMETER)
    for label, text in hardware_rows(case, built.hairpins, show):
        if label in ("Fins", "Twisted tape", "Layout", "Surroundings"):
            yield Row(label, (text,))


def _assumed(material: str | None) -> str:
    return f"{material} (assumed)" if material else _NOT_STATED


def _remark_rows(case: Case, result: Result) -> Iterator[Row]:
    yield Row("Remarks", style="heading")
    yield Row("Verdict", (judgement.verdict_of(result),))
    if stall := stall_line(result):
        yield Row("Stall", (stall,))
    for label, remarks in (("Accepted hazard", result.accepted), ("Not checked", result.not_checked)):
        yield from (Row(label, (line,)) for line in judgement.remark_lines(remarks))
    cautions = datasheet.by_severity(datasheet.all_warnings(result), "caution")
    yield from (Row("Caution", (notice.message,)) for notice in cautions)
    if case.document.notes:
        yield Row("Notes", (case.document.notes,))
    yield Row(
        "The vendor's part",
        ("The mechanical design, with the site's lowest temperature, any vacuum, expansion and vibration.",),
    )


def sheet_rows(case: Case, result: Result, caption: str, show: Display) -> list[Row]:
    built = as_built(result)
    required, basis = required_conditions(case, result)
    results = [required, *(own for _, own in conditions_of(result) if own)]
    rows = [
        *_title_rows(case),
        *process_rows(case, required, basis, show),
        *performance_rows(case, result),
        *condition_rows(case, result),
        *requirement_rows(case, result, show),
        *_design_rows(case, results),
        *_nozzle_rows(case, results, show),
        *_construction_rows(case, built, show),
        Row("", style="drawing"),
        Row("Drawing, not to scale along its length", (caption,)),
        *_remark_rows(case, result),
    ]
    return [row for row in rows if row.kind not in datasheet.STAND_INS[result.size_basis]]
