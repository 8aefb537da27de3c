"""Why a solution may not be reported, with the remedy."""

import numpy as np

from hxsizer.errors import InfeasibleError
from hxsizer.properties.freezing import ICE_POINT
from hxsizer.properties.naming.named import limit_refusal
from hxsizer.run.condensate import wet_surface_of
from hxsizer.section.flow import LOWEST_PRANDTL
from hxsizer.section.passage import Passage
from hxsizer.solver import Performance, StreamPerformance, System
from hxsizer.units import kinds
from hxsizer.units.display import Display

_ROUNDING = 1e-6  # kelvin
_MORE_PRESSURE = "Raise its inlet_pressure, lower its flow, or give it a wider or shorter passage."


def stream_name(passage: Passage) -> str:
    return f"The {passage.side} stream ({passage.fluid.description})"


def refusal_of(performance: Performance, show: Display) -> InfeasibleError | None:
    """The first cause found. A later one may be only a consequence of it."""
    system = performance.system
    streams = list(zip(system.passages, performance.streams, strict=True))
    for check in (_liquid_metal, _gas_blocked, _unsettled, _out_of_phase, _frosted, _pressure_lost):
        for passage, own in streams:
            if refusal := check(performance, passage, own, show):
                lead = (
                    "With all the steam that this exchanger would condense: " if system.trapped_side else ""
                )
                return InfeasibleError(
                    refusal.code, lead + refusal.message + _if_flow_is_set(system, passage, refusal)
                )
    return _hidden_crossing(performance)


def _if_flow_is_set(system: System, passage: Passage, refusal: InfeasibleError) -> str:
    unknown = system.unknown
    is_set = unknown and (unknown.name, unknown.side, unknown.helps) == ("mass_flow", passage.side, True)
    if is_set and refusal.code in ("boiling", "freezing"):
        return " Its flow is throttled to just meet the target, so less area or a bypass would raise it."
    return ""


def _liquid_metal(
    _: Performance, passage: Passage, own: StreamPerformance, show: Display
) -> InfeasibleError | None:
    if passage.film_coefficient or not own.lowest.prandtl < LOWEST_PRANDTL:
        return None
    return InfeasibleError(
        "not_modelled",
        f"{stream_name(passage)} has a Prandtl number of {own.lowest.prandtl:.2g}, like a liquid metal, for "
        "which none of the correlations holds. Check its properties, or give its film_coefficient.",
    )


def _choking(passage: Passage, show: Display) -> InfeasibleError:
    return InfeasibleError(
        "choking",
        f"{stream_name(passage)} would choke: from {show(passage.inlet_pressure, kinds.PRESSURE)} it nears "
        f"the speed of sound, and this flow cannot pass. {_MORE_PRESSURE}",
    )


def _gas_blocked(
    _: Performance, passage: Passage, own: StreamPerformance, show: Display
) -> InfeasibleError | None:
    if own.blocked and not own.choked:
        return InfeasibleError(
            "pressure_exhausted",
            f"{stream_name(passage)} would run out of pressure: the pressure drop takes all but a trace of "
            f"its {show(passage.inlet_pressure, kinds.PRESSURE)}. {_MORE_PRESSURE}",
        )
    return _choking(passage, show) if own.choked else None


def _unsettled(performance: Performance, *_: object) -> InfeasibleError | None:
    system = performance.system
    if performance.settled:
        return None
    if system.target and any(system.target.sets_flow):
        return InfeasibleError(
            "not_modelled",
            "No flow balances the targets: an outlet temperature depends more on a pressure drop or on the "
            "heat loss than on the heat passed. Give both flows and a duty.",
        )
    if system.solver == "ntu":
        return InfeasibleError(
            "not_modelled", "The properties vary too much for their means to settle. Use `solver: marching`."
        )
    if any(passage.superheated and passage.branches > 1 for passage in system.passages):
        return InfeasibleError(
            "no_convergence",
            "the flow did not settle, so there is no answer to trust. At a low load, superheat can take the "
            "other stream past the steam's saturation temperature, and later branches then draw none. Give "
            "the steam as saturated, by its pressure alone, which changes the duty little.",
        )
    if system.trapped_side:
        return InfeasibleError(
            "no_convergence",
            "the flow did not settle, so there is no answer to trust. It is likely on the point of choking, "
            "or far longer than its duty needs. Widen the steam's passage, raise its pressure, or shorten "
            "it.",
        )
    return InfeasibleError(
        "no_convergence",
        "The film coefficients did not settle, so there is no answer to trust. The flow may have more than "
        "one steady state. Change a flow or a pressure slightly, or give a film_coefficient.",
    )


def _out_of_phase(
    _: Performance, passage: Passage, own: StreamPerformance, show: Display
) -> InfeasibleError | None:
    fluid = passage.fluid
    pressure = passage.inlet_pressure - max(own.pressure_drop, 0.0) * fluid.compressible
    if own.highest.temperature > fluid.high.temperature + _ROUNDING:
        return limit_refusal(stream_name(passage), fluid.high, pressure, show)
    # A gas condenses at a lower temperature as its pressure falls, so the inlet's limit is a first test.
    if own.lowest.temperature < fluid.low.temperature - _ROUNDING:
        limit = fluid.limit(False, pressure)
        if own.lowest.temperature < limit.temperature - _ROUNDING:
            return limit_refusal(stream_name(passage), limit, pressure, show)
    return None


def _frosted(
    performance: Performance, passage: Passage, _: StreamPerformance, show: Display
) -> InfeasibleError | None:
    if not passage.fluid.is_wet or (coldest := wet_surface_of(performance, passage.side).min()) >= ICE_POINT:
        return None
    return InfeasibleError(
        "freezing",
        f"{stream_name(passage)} would leave frost on a wall at {show(coldest, kinds.TEMPERATURE)}, which "
        "is not modelled, and would block it. Warm the other stream, or dry the gas first.",
    )


def _pressure_lost(
    performance: Performance, passage: Passage, own: StreamPerformance, show: Display
) -> InfeasibleError | None:
    fluid, supply, name = passage.fluid, passage.inlet_pressure, stream_name(passage)
    if not supply:
        return None
    if own.highest.pressure_drop >= supply:
        return InfeasibleError(
            "pressure_exhausted",
            f"{name} would run out of pressure: it has {show(supply, kinds.PRESSURE)} and would lose "
            f"{show(own.pressure_drop, kinds.PRESSURE_DROP)} over "
            f"{show(performance.overall.length / passage.branches, kinds.LENGTH)}. {_MORE_PRESSURE}",
        )
    if own.highest.mach >= 1:
        return _choking(passage, show)
    if fluid.changes_phase or not fluid.may_flash(
        own.lowest.temperature, own.highest.temperature, supply, supply - own.highest.pressure_drop
    ):
        return None
    profiles, row = performance.profiles, performance.row
    bulk = profiles.stations.bulk.on(passage.side).properties
    drop = profiles.hydraulics.on(passage.side).drop[row]
    for node in np.argsort(drop):
        pressure = supply - float(drop[node])
        if limit := fluid.second_phase(bulk.temperature[row, node], bulk.enthalpy[row, node], pressure):
            return limit_refusal(name, limit, pressure, show, ", as its pressure falls")
    return None


def _hidden_crossing(performance: Performance) -> InfeasibleError | None:
    expansion = sum(abs(own.expansion_cooling) for own in performance.streams)
    if performance.system.solver == "marching" or performance.overall.crossing < 1e-3 + 1.5 * expansion:
        return None
    return InfeasibleError(
        "not_modelled",
        "The specific heat varies too much for mean properties: at the duty that they give, the real "
        "temperatures would cross inside the exchanger. Use `solver: marching`.",
    )
