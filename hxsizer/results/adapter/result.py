"""From a job's outcome to the result that the user sees."""

from typing import Any

from hxsizer.case.inputs.model import SIDES
from hxsizer.case.inputs.paths import value_at
from hxsizer.results.adapter.mechanical import mechanical_of
from hxsizer.results.adapter.profile import profile_of, shown_nodes, wall_of
from hxsizer.results.adapter.streams import stream_result
from hxsizer.results.models import (
    AnnulusResult,
    Found,
    LikelyRange,
    OpenBand,
    Resistances,
    Result,
    Zone,
)
from hxsizer.rules.warnings.left_out import correlated_coefficient
from hxsizer.rules.warnings.ranges import correlations_used
from hxsizer.run.condition import Outcome, Refused
from hxsizer.run.figures import effectiveness_of, hot_side
from hxsizer.run.likely_range import likely_ranges
from hxsizer.run.search import value_of
from hxsizer.run.valve import stall_load
from hxsizer.solver import (
    Job,
    run_alone,
    side_by_side,
    zones_of,
)


def result_of(outcome: Outcome) -> Result:
    result: Result = run_alone(_reporting(outcome, is_main=True))
    return result


def _reporting(outcome: Outcome | Refused | None, is_main: bool = False) -> Job[Any]:
    """A result, or None for a condition that cannot run. All their likely ranges are solved together."""
    if not isinstance(outcome, Outcome):
        return None
    others = [outcome.clean, *(own for _, own in outcome.operating)]
    jobs: list[Job[Any]] = [
        likely_ranges(outcome),
        _reporting(outcome.installed, is_main),
        *map(_reporting, others),
    ]
    (likely, band), installed, clean, *conditions = yield from side_by_side(jobs)
    operating = dict(zip((name for name, _ in outcome.operating), conditions, strict=True))
    load = None
    if installed:
        clean, operating, load = installed.clean, installed.operating_cases, installed.stall_load
    elif is_main:
        load = yield from stall_load(outcome.case, outcome.performance)
    result = _result(outcome, likely, installed, clean, operating)
    return result.model_copy(update=_inputs_found(outcome, band) | {"stall_load": load})


def _inputs_found(outcome: Outcome, band: OpenBand | None) -> dict[str, Any]:
    found: dict[str, Any] = {}
    unknown = outcome.performance.system.unknown
    if unknown and band and outcome.is_throttled:
        value = value_of(outcome.performance, unknown)
        found["throttled"] = Found(input=f"{unknown.side}.{unknown.name}", value=value, likely_range=band)
        band = None
    if path := outcome.found:
        value = value_at(outcome.case, path)
        found["found"] = Found(input=path, value=value, likely_range=band or (value, value))
    return found


def _result(
    outcome: Outcome,
    likely: LikelyRange,
    installed: Result | None,
    clean: Result | None,
    operating: dict[str, Result | None],
) -> Result:
    case, performance, findings = outcome.case, outcome.performance, outcome.findings()
    judged = installed or findings
    system, overall, streams = performance.system, performance.overall, performance.streams
    duty, area = abs(overall.duty), overall.length * system.geometry.perimeter
    smaller, larger = sorted(own.heat_capacity_rate for own in streams)
    tube, annulus = (stream_result(case, performance, side) for side in SIDES)
    needs = [own.required_length or 0.0 for own in operating.values() if own and not own.is_fitted]
    required = max([outcome.required_length or 0.0, *(needs if outcome.mode == "size" else [])]) or None
    spare = overall.length / required - 1 if required else None
    if required and outcome.required_length and likely.required_length:
        # An operating case may govern. Its length is taken to be as uncertain as the main case's.
        shortest, longest = (end * required / outcome.required_length for end in likely.required_length)
        likely = likely.model_copy(update={"required_length": (shortest, longest)})
    films, one_phase = not system.geometry.lumped, "two-phase" not in (tube.regime, annulus.regime)
    nodes = shown_nodes(performance)
    return Result(
        mode=outcome.mode,
        title=case.title,
        units=case.units,
        solver=system.solver,
        hot_side=hot_side(performance),
        found_flow=next((side for side in SIDES if outcome.found == f"{side}.mass_flow"), None),
        size_basis=case.exchanger.size_basis(),
        duty=duty,
        heat_loss=overall.heat_loss,
        outer_surface_temperature=overall.outer_surface_temperature if system.surroundings else None,
        length=overall.length,
        hairpins=outcome.hairpins,
        area=area,
        overall_coefficient=overall.overall_coefficient,
        clean_overall_coefficient=(clean.overall_coefficient if clean else overall.clean_overall_coefficient)
        if films
        else None,
        required_overall_coefficient=_required_coefficient(outcome),
        correlated_overall_coefficient=correlated_coefficient(case, performance),
        effectiveness=effectiveness_of(performance),
        ntu=overall.overall_coefficient * area / smaller if one_phase else None,
        capacity_ratio=smaller / larger if one_phase else None,
        mean_temperature_difference=duty / (overall.overall_coefficient * area),
        minimum_approach=overall.minimum_approach,
        target_duty=performance.target_duty,
        required_length=required,
        overdesign=spare,
        likely_range=likely,
        tube=tube,
        annulus=AnnulusResult(
            **dict(annulus),
            film_coefficient_narrow_gap=overall.narrow_gap if films else None,
            film_coefficient_wide_gap=overall.wide_gap if films else None,
            fin_efficiency=overall.fin_efficiency if system.geometry.fins and films else None,
        ),
        zones=tuple(
            Zone(
                tube_phase=zone.phases.tube,
                annulus_phase=zone.phases.annulus,
                length=zone.length,
                duty=zone.duty,
                overall_coefficient=zone.overall_coefficient,
            )
            for zone in zones_of(performance)
        ),
        resistances=Resistances.model_validate(performance.resistances, from_attributes=True)
        if films
        else None,
        wall=wall_of(performance, nodes) if films else None,
        mechanical=mechanical_of(case, performance),
        profile=profile_of(performance, nodes),
        correlations=correlations_used(performance),
        checks=judged.checks,
        not_checked=judged.not_checked,
        accepted=judged.accepted,
        warnings=findings.warnings,
        installed=installed,
        clean=clean,
        operating_cases=operating,
        governing_case=outcome.governing_case,
    )


def _required_coefficient(outcome: Outcome) -> float | None:
    """The UA of the required length, over this unit's area. In laminar flow, U itself changes with the
    length.
    """
    if outcome.overdesign is None:
        return None
    coefficient = outcome.required_coefficient or outcome.performance.overall.overall_coefficient
    return coefficient / (1 + outcome.overdesign)
