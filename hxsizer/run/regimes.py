"""Where a solved stream stands between laminar and turbulent flow, and how a thick one is sheared."""

from typing import NamedTuple

import numpy as np

from hxsizer.correlations.registry import Side
from hxsizer.numerics import Array, Values
from hxsizer.results.models import Regime
from hxsizer.section.channels.methods import methods_of
from hxsizer.section.channels.thick import wall_shear
from hxsizer.section.flow import flow_of
from hxsizer.solver import Performance

_CREEPING = 100.0  # our own bound on Re, below which a return bend makes little secondary flow


def _mean(performance: Performance, values: Values) -> float:
    if isinstance(values, float):
        return values
    weights = performance.profiles.weights
    return float(np.broadcast_to(values, weights.shape)[performance.row] @ weights[performance.row])


def limits_of(performance: Performance, side: Side) -> tuple[float, float]:
    """The Reynolds numbers at which laminar flow ends, and turbulent flow begins."""
    flow = performance.profiles.stations.section.flows.on(side)
    laminar, turbulent = methods_of(flow.passage).limits(flow)
    return _mean(performance, laminar), _mean(performance, turbulent)


def regime_of(performance: Performance, side: Side) -> Regime:
    reynolds, (laminar, turbulent) = performance.streams.on(side).mean.reynolds, limits_of(performance, side)
    if reynolds <= laminar:
        return "laminar"
    return "transitional" if reynolds < turbulent else "turbulent"


def shear_at(performance: Performance, side: Side, enthalpy: Array) -> tuple[Array, Array]:
    """A thick stream's shear rate at the wall, and its viscosity at that rate."""
    passage = performance.system.passages.on(side)._replace(mass_flow=performance.streams.on(side).mass_flow)
    bulk = passage.fluid.at_enthalpy(enthalpy, passage.inlet_pressure).properties
    return wall_shear(flow_of(passage, bulk, passage.inlet_pressure, bulk, 1.0))


class Thickness(NamedTuple):
    """The first two are means over the length."""

    shear_rate: float | None = None
    apparent_viscosity: float | None = None
    restart_pressure: float | None = None


def thickness_of(performance: Performance, side: Side) -> Thickness:
    passage, row = performance.system.passages.on(side), performance.row
    if not (passage.rheology and passage.knows_flow):
        return Thickness()
    enthalpy = performance.profiles.stations.bulk.on(side).properties.enthalpy[row]
    rate, viscosity = np.array(shear_at(performance, side, enthalpy)) @ performance.profiles.weights[row]
    length_ratio = performance.overall.length / passage.branches / passage.channel.hydraulic_diameter
    return Thickness(float(rate), float(viscosity), 4 * passage.rheology.yield_stress * length_ratio)


def legs_unmixed(performance: Performance, side: Side) -> float:
    """The legs along which a thick fluid may stay in its layers, because it creeps round the bends."""
    passage, leg = performance.system.passages.on(side), performance.system.leg_length
    if (
        not (leg and passage.rheology)
        or passage.film_coefficient
        or performance.streams.on(side).mean.reynolds > _CREEPING
    ):
        return 1.0
    return max(performance.overall.length / passage.branches / leg, 1.0)
