"""What the specification sheet says, in the order that the trade uses."""

from collections.abc import Iterator

from hxsizer.case.inputs.model import Case
from hxsizer.model.geometry import geometry_of, shell_outside
from hxsizer.results.documents import Revision, Specification
from hxsizer.results.models import Result, as_built
from hxsizer.units import kinds
from hxsizer.units.display import Display
from hxsizer.views import datasheet, summary
from hxsizer.views.changes import answer_rows, input_rows, revision_title
from hxsizer.views.hardware import hardware_rows, standard_size
from hxsizer.views.sheet.process import condition_rows, performance_rows, process_rows, requirement_rows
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


def _design_rows(specified: Specification) -> Iterator[Row]:
    streams = specified.case.tube, specified.case.annulus
    lowest, highest, _, hottest = zip(*specified.envelopes, strict=True)
    yield Row("Design conditions", _SIDE_NAMES, style="heading")
    yield Row("Lowest operating pressure", lowest, kinds.GAUGE_PRESSURE)
    yield Row("Highest operating pressure", highest, kinds.GAUGE_PRESSURE)
    yield Row(
        "Design pressure", tuple(one.design_pressure or _NOT_STATED for one in streams), kinds.GAUGE_PRESSURE
    )
    yield Row("Highest operating temperature", hottest, kinds.TEMPERATURE)
    yield Row(
        "Design temperature",
        tuple(one.design_temperature or _NOT_STATED for one in streams),
        kinds.TEMPERATURE,
    )
    yield Row("Minimum metal temperature, in service", (specified.coldest_metal,) * 2, kinds.TEMPERATURE)
    yield Row("Corrosion allowance", tuple(one.corrosion_allowance for one in streams), kinds.DIAMETER)


def _nozzle_rows(specified: Specification, show: Display) -> Iterator[Row]:
    case = specified.case
    bores, velocities, momenta, least = zip(*specified.nozzles, strict=True)
    yield Row("Nozzles of each branch, at their worst", _SIDE_NAMES, style="heading")
    yield Row("", ("In", "Out") * 2, style="columns")
    yield Row("Bore", tuple(bore or "By the vendor" for bore in bores), kinds.DIAMETER)
    if any(bores):
        yield Row("Velocity", velocities, kinds.VELOCITY)
        yield Row("ρv²", momenta, kinds.MOMENTUM_FLUX)
    yield Row(f"Bore at ρv² = {show(specified.nozzle_limit, kinds.MOMENTUM_FLUX, 2)}", least, kinds.DIAMETER)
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
    allowances = inner.corrosion_allowance, outer.corrosion_allowance
    if allowances != (None, None):
        stated = tuple("As its streams" if one is None else one for one in allowances)
        yield Row("Corrosion allowance, in place of the streams'", stated, kinds.DIAMETER)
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


def _revision_rows(earlier: Revision, case: Case, result: Result, show: Display) -> Iterator[Row]:
    yield Row(revision_title(earlier), ("Earlier", "This revision"), style="heading")
    for label, *values in (*input_rows(earlier, case, show), *answer_rows(earlier, result, show)):
        yield Row(label, tuple(values))


def _remark_rows(case: Case, result: Result, show: Display) -> Iterator[Row]:
    yield Row("Remarks", style="heading")
    yield Row("Verdict", (result.verdict,))
    yield Row("Answer", (summary.headline(result, show),))
    for label, remarks in (("Accepted hazard", result.accepted), ("Not checked", result.not_checked)):
        yield from (Row(label, (line,)) for line in summary.remark_lines(remarks))
    cautions = datasheet.by_severity(result.warnings, "caution")
    yield from (Row("Caution", (notice.message,)) for notice in cautions)
    if case.document.notes:
        yield Row("Notes", (case.document.notes,))
    yield Row(
        "The vendor's part",
        ("The mechanical design, with the site's lowest temperature, any vacuum, expansion and vibration.",),
    )


def sheet_rows(specified: Specification, earlier: Revision | None, caption: str, show: Display) -> list[Row]:
    case = specified.case
    result = specified.result
    rows = [
        *_title_rows(case),
        *process_rows(specified, show),
        *performance_rows(case, result),
        *condition_rows(case, result),
        *requirement_rows(case, result, show),
        *_design_rows(specified),
        *_nozzle_rows(specified, show),
        *_construction_rows(case, as_built(result), show),
        Row("", style="drawing"),
        Row("Drawing, not to scale along its length", (caption,)),
        *_remark_rows(case, result, show),
        *(_revision_rows(earlier, case, result, show) if earlier else ()),
    ]
    return [row for row in rows if row.kind not in datasheet.STAND_INS[result.size_basis]]
