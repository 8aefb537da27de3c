"""One pass: from a state to a better one."""

from functools import partial
from typing import NamedTuple

import numpy as np

from hxsizer.numerics import Array, Values, some
from hxsizer.properties.tables.lookup import Bulk
from hxsizer.section.passage import Pair, Passage, each
from hxsizer.solver.equations import marching, ntu
from hxsizer.solver.equations.condensate import drained_along
from hxsizer.solver.equations.fronts import past_fronts
from hxsizer.solver.equations.pressure import Hydraulics
from hxsizer.solver.equations.stations import Stations, stations_of
from hxsizer.solver.problem.state import State, state_pressure
from hxsizer.solver.problem.system import System
from hxsizer.solver.problem.targets import outlets_of, shortfall
from hxsizer.solver.problem.trap import brisk_heat, without_gain
from hxsizer.solver.problem.unknowns import probe, system_in, toward_target
from hxsizer.solver.problem.wet import within_reach

_TRUSTED_MOVE = 0.1  # of the heat, in one pass; a front then moves a few cells


class Pass(NamedTuple):
    state: State
    stations: Stations  # of the state that the pass began with
    stopped: np.ndarray  # by case: a gas cannot get through, or the unknown is at a bound
    heat_scale: Array  # the most that a stream has gained, or what rounding in the temperatures allows
    imbalance: Values  # see marching.Step


def _limited(stations: Stations, before: Array, after: Array) -> Array:
    """A Newton step from a poor state can be wild. None may carry a stream much past every source of heat.

    The heats have a leading axis for the stream.
    """
    system = stations.system
    tube, annulus = system.passages
    if not (tube.fluid.compressible or annulus.fluid.compressible):
        return after  # a liquid's specific heat changes too little
    span = 1 + abs(tube.inlet_temperature - annulus.inlet_temperature)
    if system.surroundings:
        span += abs(system.surroundings.temperature - annulus.inlet_temperature)
    step, allowed = after - before, np.abs(before).max(axis=2, keepdims=True)
    for stream, (passage, bulk) in enumerate(zip(system.passages, stations.bulk, strict=True)):
        latent_heat = bulk.phases.saturation.latent_heat[:, :1] if bulk.phases else 0.0
        if bulk.moisture:
            latent_heat = (bulk.moisture.mole_fraction * bulk.moisture.latent_heat).max(axis=1, keepdims=True)
        if passage.trapped:
            allowed[stream] = brisk_heat(passage, allowed[stream]) + allowed[stream] / 2
        else:
            allowed[stream] += passage.branch_flow * (
                bulk.properties.specific_heat[:, :1] * span + latent_heat
            )
    if not some(np.abs(step) > allowed):
        return after
    limited: Array = before + step / np.maximum((np.abs(step) / allowed).max(axis=(0, 2))[:, None], 1.0)
    return limited


def heat_scale_of(stations: Stations, heat: Array) -> Array:
    (tube, annulus), bulk = stations.system.passages, stations.bulk
    least_capacity = np.minimum(
        tube.mass_flow / tube.branches * bulk.tube.properties.specific_heat[:, :1],
        annulus.mass_flow / annulus.branches * bulk.annulus.properties.specific_heat[:, :1],
    )
    scale: Array = np.abs(heat).max(axis=(0, 2))[:, None] + 1e-3 * least_capacity
    return scale


def _rating_pass(system: System, state: State) -> Pass:
    """The cross-section at every node, then the gases' pressures, then the heat."""
    stations = stations_of(system_in(system, state), state)
    system, stopped = stations.system, np.zeros(len(state.position), bool)
    hydraulics = each(
        lambda own: stations.hydraulics(own, stations.cells()) if own.fluid.compressible else None,
        system.passages,
    )

    def at_new_pressure(passage: Passage, bulk: Bulk, pressure: Values, own: Hydraulics | None) -> Array:
        return (
            bulk.temperature + bulk.joule_thomson * (state_pressure(passage, own.drop) - pressure)
            if own
            else bulk.temperature
        )

    temperatures = each(at_new_pressure, system.passages, stations.bulk, stations.pressures, hydraulics)
    imbalance: Values = 0.0
    if system.solver == "ntu":
        drops = each(lambda own: own.drop if own else None, hydraulics)
        resistance = stations.section.layers.total
        heat = np.array(
            ntu.heat_gained(system, stations.position, resistance, stations.bulk, state.heat, temperatures)
        )
    else:
        heat, drops, imbalance = marching.newton_step(stations, temperatures, hydraulics)
    heat, films = _limited(stations, np.array(state.heat), heat), each(np.log, stations.section.coefficients)
    for own in filter(None, hydraulics):
        stopped |= own.blocked
    drained = each(partial(drained_along, stations), system.passages, state.drained)
    better = State(
        state.position, Pair(heat[0], heat[1]), drops, drained, films, state.unknown, state.response
    )
    return Pass(better, stations, stopped, heat_scale_of(stations, heat), imbalance)


def _trust(plain: Pass) -> Values:
    """The share of a full step that the unknown may take. Moving fronts make a shortfall mislead."""
    if not plain.stations.system.changes_phase:
        return 1.0
    moved = np.abs(np.subtract(plain.state.heat, plain.stations.state.heat)).max(axis=(0, 2))[:, None]
    trust: Array = np.minimum(_TRUSTED_MOVE * plain.heat_scale / (moved + 1e-300), 1.0) ** 2
    return trust


def _shortfall(own: Pass) -> Array:
    return shortfall(own.stations.system, outlets_of(own.stations.system, own.state))


def one_pass(system: System, state: State) -> Pass:
    better, stations, stopped, heat_scale, imbalance = plain = _rating_pass(system, state)
    if system.unknown:
        probed = _rating_pass(system, probe(system, state))
        better, at_bound = toward_target(
            system.unknown, better, probed.state, _shortfall(plain), _shortfall(probed), _trust(plain)
        )
        stopped, heat_scale = stopped | at_bound, heat_scale_of(stations, np.array(better.heat))
    if system.changes_phase:
        flows = each(lambda passage: passage.branch_flow, system_in(system, better).passages)
        better = without_gain(system, past_fronts(stations, flows, better))
    if system.is_wet:
        better = within_reach(system_in(system, better), better)
    return Pass(better, stations, stopped, heat_scale, imbalance)
