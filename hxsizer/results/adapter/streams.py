"""Each stream's part of a result."""

import math
from typing import NamedTuple

import numpy as np

from hxsizer.case.inputs.model import Case, back_pressure_of
from hxsizer.correlations.registry import Side
from hxsizer.properties.kinds.changing import ChangingFluid
from hxsizer.properties.tables.lookup import Bulk
from hxsizer.properties.tables.states import dome
from hxsizer.results.models import EndProperties, PressureDropParts, StreamResult
from hxsizer.run.condensate import ends_of, wetness_of
from hxsizer.run.figures import pumping_power
from hxsizer.run.regimes import regime_of, shear_at, thickness_of
from hxsizer.section.channels.methods import kind_name
from hxsizer.section.passage import Passage
from hxsizer.solver import ON_THE_LINE, Performance, has_both_phases, process_of, regimes_of, state_pressure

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


def stream_result(case: Case, performance: Performance, side: Side) -> StreamResult:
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
