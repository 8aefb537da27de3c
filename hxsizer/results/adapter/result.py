"""From a job's outcome to the result that the user sees."""

import math
from typing import Any, NamedTuple

import numpy as np

from hxsizer.case.inputs.model import SIDES, Case
from hxsizer.case.inputs.paths import value_at
from hxsizer.correlations.registry import Side
from hxsizer.model.wet_gases import ends_of, wetness_of
from hxsizer.properties.kinds.changing import ChangingFluid
from hxsizer.properties.tables.lookup import Bulk
from hxsizer.properties.tables.states import dome
from hxsizer.results.adapter.mechanical import mechanical_of
from hxsizer.results.adapter.profile import profile_of, shown_nodes, wall_of
from hxsizer.results.models import (
    AnnulusResult,
    EndProperties,
    Found,
    LikelyRange,
    OpenBand,
    PressureDropParts,
    Resistances,
    Result,
    StreamResult,
    Zone,
)
from hxsizer.rules.warnings.left_out import correlated_coefficient
from hxsizer.rules.warnings.ranges import correlations_used
from hxsizer.run.condition import Outcome, Refused
from hxsizer.run.likely_range import likely_ranges
from hxsizer.run.regimes import regime_of, shear_at, thickness_of
from hxsizer.run.search import value_of
from hxsizer.run.valve import back_pressure_of, stall_load
from hxsizer.section.channels.methods import kind_name
from hxsizer.section.passage import Passage
from hxsizer.solver import (
    ON_THE_LINE,
    Job,
    Performance,
    StreamPerformance,
    has_both_phases,
    process_of,
    regimes_of,
    run_alone,
    side_by_side,
    state_pressure,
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
    tube, annulus = (_stream(case, performance, side) for side in SIDES)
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


def hot_side(performance: Performance) -> Side:
    """The stream that gives up the heat. It is the one that enters hotter, unless more flows back."""
    return "tube" if performance.system.passages.tube.heated == (performance.overall.duty < 0) else "annulus"


def effectiveness_of(performance: Performance) -> float:
    duty = abs(performance.overall.duty)
    return duty / max(min(own.greatest_duty for own in performance.streams), duty) if duty else 0.0


def pumping_power(own: StreamPerformance) -> float:
    return max(own.pressure_drop, 0.0) * own.mass_flow * own.mean.specific_volume


_LEAST_CHANGE = 0.05  # in quality


class _Saturation(NamedTuple):
    """Where a stream stands against saturation. Each is None unless it applies."""

    quality: float | None = None
    superheat: float | None = None
    subcooling: float | None = None


def _saturation(passage: Passage, enthalpy: float, temperature: float, pressure: float) -> _Saturation:
    region = dome(passage.fluid.name, pressure) if isinstance(passage.fluid, ChangingFluid) else None
    if region is None:
        return _Saturation()
    quality = region.quality(enthalpy)
    # To put it on the line must not upset the balance of a stream that has changed very little.
    rounding = ON_THE_LINE * max(abs(quality - region.quality(passage.inlet_enthalpy)), _LEAST_CHANGE)
    if quality > 1 + rounding:
        return _Saturation(superheat=temperature - region.dew_temperature)
    if quality < -rounding:
        return _Saturation(subcooling=region.bubble_temperature - temperature)
    return _Saturation(float(round(quality)) if abs(quality - round(quality)) < rounding else quality)


def _ends(performance: Performance, side: Side) -> Bulk:
    """A stream's states at its inlet and its outlet."""
    passage, own = performance.system.passages.on(side), performance.streams.on(side)
    if passage.fluid.is_wet:
        return ends_of(performance, side)
    pressures = state_pressure(
        passage, np.array([0.0, own.pressure_drop]) if passage.fluid.compressible else None
    )
    return passage.fluid.at_enthalpy(np.array([passage.inlet_enthalpy, own.outlet_enthalpy]), pressures)


def _end_properties(performance: Performance, side: Side, bulk: Bulk) -> list[EndProperties | None]:
    passage = performance.system.passages.on(side)
    if moisture := bulk.moisture:
        gas, spread = 1 - moisture.condensed, bulk.properties  # the solver's are spread over the whole stream
        alone = spread._replace(
            density=spread.density * gas,
            specific_heat=spread.specific_heat / gas,
            viscosity=spread.viscosity * gas,
        )
        bulk = bulk._replace(properties=alone)
    columns = {
        name: [None] * 2
        if f"{passage.side}.fluid.{name}" in passage.lacking
        else getattr(bulk.properties, name).tolist()
        for name in EndProperties.model_fields
    }
    if passage.rheology:
        _, apparent = shear_at(performance, side, bulk.properties.enthalpy)
        columns["viscosity"] = apparent.tolist() if passage.knows_flow else [None] * 2
    mixed = [False] * 2 if bulk.phases is None else has_both_phases(bulk.phases.quality).tolist()
    return [
        None if mixed[end] else EndProperties(**{name: own[end] for name, own in columns.items()})
        for end in (0, 1)
    ]


def _stream(case: Case, performance: Performance, side: Side) -> StreamResult:
    passage, own = performance.system.passages.on(side), performance.streams.on(side)
    process = process_of(performance, side)
    mean, flows, films = own.mean, passage.knows_flow, not performance.system.geometry.lumped
    one_phase = flows and not process
    bulk = _ends(performance, side)
    ends, densities = _end_properties(performance, side, bulk), bulk.properties.density.tolist()
    has_density = f"{side}.fluid.density" not in passage.lacking
    numbers = one_phase and not passage.lacking
    buoyant = numbers and films and passage.fluid.knows_expansion
    parts = PressureDropParts(
        friction=own.friction, bends=own.bends, nozzles=own.nozzles, acceleration=own.acceleration
    )
    entering = _saturation(passage, passage.inlet_enthalpy, passage.inlet_temperature, passage.inlet_pressure)
    leaving = _saturation(
        passage, own.outlet_enthalpy, own.outlet_temperature, passage.inlet_pressure - own.pressure_drop
    )
    single_phase = passage.correlation if passage.is_ordinary else kind_name(passage)
    correlation = passage.two_phase_correlation if process else single_phase
    if (
        process == "boiling"
        and (wall := regimes_of(performance, side)).film_boiling
        and math.isinf(wall.lowest_froude)
    ):
        correlation = "bromley"  # the wall is nowhere wet
    return StreamResult(
        fluid=passage.fluid.description,
        phase=process or passage.fluid.phase(mean.temperature),
        inlet_quality=entering.quality,
        outlet_quality=leaving.quality,
        outlet_superheat=leaving.superheat,
        outlet_subcooling=leaving.subcooling,
        mass_flow=own.mass_flow,
        parallel_branches=passage.branches,
        inlet_temperature=passage.inlet_temperature,
        outlet_temperature=own.outlet_temperature,
        inlet_pressure=passage.inlet_pressure or None,
        outlet_pressure=passage.inlet_pressure - own.pressure_drop
        if passage.inlet_pressure and flows
        else None,
        inlet_enthalpy=passage.inlet_enthalpy,
        outlet_enthalpy=own.outlet_enthalpy,
        back_pressure=back_pressure_of(case, side) if passage.trapped else None,
        inlet_density=densities[0] if has_density else None,
        outlet_density=densities[1] if has_density else None,
        inlet_velocity=mean.velocity / mean.specific_volume / densities[0] if flows else None,
        inlet_properties=ends[0],
        outlet_properties=ends[1],
        pressure_drop=own.pressure_drop if flows else None,
        pressure_drop_parts=parts if flows else None,
        pumping_power=pumping_power(own) if flows else None,
        velocity=mean.velocity if flows else None,
        reynolds=mean.reynolds if one_phase else None,
        prandtl=mean.prandtl if numbers else None,
        nusselt=mean.nusselt if numbers and films else None,
        film_coefficient=mean.film_coefficient if films else None,
        darcy_friction=mean.darcy_friction if one_phase else None,
        grashof=mean.grashof if buoyant else None,
        richardson=mean.richardson if buoyant else None,
        regime="two-phase" if process else regime_of(performance, side) if flows else None,
        correlation="given" if passage.film_coefficient else correlation,
        **wetness_of(performance, side)._asdict(),
        **thickness_of(performance, side)._asdict(),
    )
