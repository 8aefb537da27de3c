"""The flow of trapped steam, by rating one flow after another, where Newton's method has failed.

In a long exchanger a trace more flow can turn a subcooled outlet into a choked one. At a pinch a trace less
floods much of the length, and so the flow is approached from above where it can be.
"""

import math
from typing import NamedTuple, cast

import numpy as np

from hxsizer.numerics import find_root
from hxsizer.properties.changing import ChangingFluid
from hxsizer.solver.iteration import Ending, tolerances_of
from hxsizer.solver.mesh import divided_places, resampled
from hxsizer.solver.settling import settle
from hxsizer.solver.state import State
from hxsizer.solver.system import CONDENSATE, System
from hxsizer.solver.targets import enthalpy_rise, outlets_of
from hxsizer.solver.unknowns import with_unknown

_MOST_SEARCHES, _MOST_LOST = 3, 12  # an attempt that is lost takes seconds
_CLOSE = 1e-4  # of the flow
_NEARLY_CHOKED, _WIDEST_BRINK = 2e-3, 0.03  # of the flow
_SLIGHT_SUBCOOLING = 1e-3  # of the heat
_FLOODED = 0.03  # of the latent heat, of which wet steam gives only a part


class _Search(NamedTuple):
    """In the logarithm of the flow."""

    starts: tuple[float, ...]  # from the guess; each is tried until one gets through
    below: float  # from that one
    above: float


_WIDE = _Search((0.4, -1.2, -3.5, -7.0), 16.0, 4.0)
_NARROW = _Search((0.0, -0.002, -0.01), 0.01, 0.01)


class _Attempt(NamedTuple):
    log_flow: float
    state: State
    ending: Ending
    condensed: float  # the logarithm of the heat that the steam gives, over what would just condense it
    is_flooded: bool

    @property
    def is_found(self) -> bool:
        return bool(self.ending.found[0])

    @property
    def is_lost(self) -> bool:
        return not (self.is_found or self.ending.stopped[0])


def by_rating_steam(system: System, start: State) -> tuple[State, Ending]:
    """The most that gets through one case, and is all condensed."""
    assert system.unknown is not None
    guess = math.log(np.asarray(system.unknown.guess).item())
    attempts = _attempts(system, start._replace(unknown=None, response=None), guess, _WIDE)
    best = _best(system, attempts)
    if choked := _hidden_choke(system, best, attempts):
        best = choked
    elif (parts := best.ending.parts.item()) > 1 and not best.is_flooded:
        # The flow found belongs to its mesh.
        finer = resampled(best.state, divided_places(system, best.state, parts))
        if (better := _best(system, _attempts(system, finer, best.log_flow, _NARROW))).is_found:
            best = better
    ending = best.ending._replace(settled=best.ending.found, parts=np.ones(1, int))
    return best.state._replace(unknown=np.array([[best.log_flow]])), ending


def _attempts(system: System, start: State, guess: float, search: _Search) -> list[_Attempt]:
    """If even the least steam fails there is one, which shows why."""
    for offset in search.starts:
        if (first := _attempt(system, guess + offset, start, False)).is_found:
            break
    attempts, tolerance = [first], tolerances_of(system).iteration

    def condensed(log_flow: float) -> float:
        if sum(one.is_lost for one in attempts) >= _MOST_LOST:
            return 0.0
        # From an outlet that is not yet condensed, no front has to travel. So that is the better start.
        own = min(
            (one for one in attempts if one.is_found),
            key=lambda one: abs(one.log_flow - log_flow) * (1 if one.condensed < 0 else 10),
        )
        if log_flow != own.log_flow:
            # More steam keeps its enthalpies, since more vapour might choke it.
            ratio = math.exp(max(log_flow - own.log_flow, 0.0))
            near = own.state.with_heat_times(ratio)
            attempts.append(own := _attempt(system, log_flow, near, True))
            if own.is_lost:  # a flood can be very slow to drain, and a fresh start has none
                attempts.append(own := _attempt(system, log_flow, start, False))
        failed = [one for one in attempts if not one.is_found]
        if any(one.is_flooded and _is_at_limit(one, failed) for one in attempts):
            return 0.0  # a closer look would be slow, and would change nothing
        # Subcooling changes too little with the flow to steer by.
        if own.condensed > _SLIGHT_SUBCOOLING:
            return math.inf
        allowed = tolerance * min(5 * _steepness(own, attempts), 1.0)
        return 0.0 if -2 * allowed <= own.condensed <= 0 else own.condensed + allowed

    low, high, guess = first.log_flow - search.below, first.log_flow + search.above, first.log_flow
    for _ in range(_MOST_SEARCHES * first.is_found):
        find_root(condensed, low, high, guess=guess, slope=-1.0, residual=0.0, width=_CLOSE)
        if _best(system, attempts).is_found:
            break
        # An attempt that did not settle has misled it.
        sure = [one for one in attempts if not one.is_lost]
        high = min((one.log_flow for one in sure if one.condensed < 0), default=high)
        low = max((one.log_flow for one in sure if one.condensed > 0 and one.log_flow < high), default=low)
        guess = low + 0.4 * (high - low)
    return attempts


def _attempt(system: System, log_flow: float, start: State, is_near: bool) -> _Attempt:
    unknown, side = system.unknown, system.trapped_side
    assert unknown is not None
    assert side is not None
    system = with_unknown(system._replace(unknown=None), unknown, math.exp(log_flow))
    state, ending = settle(system, start, doubted=is_near)
    passage, outlets = system.passages.on(side), outlets_of(system, state)
    heat = outlets.heat.on(side)
    rise = enthalpy_rise(passage, CONDENSATE, outlets.pressures.on(side), heat)
    share = max(1e-3, (heat / (passage.mass_flow * rise)).item())
    latent_heat = cast(ChangingFluid, passage.fluid).inlet_dome.latent_heat
    is_flooded = (1 - share) * rise.item() > _FLOODED * latent_heat
    return _Attempt(log_flow, state, ending, -math.inf if ending.stopped[0] else math.log(share), is_flooded)


def _steepness(attempt: _Attempt, attempts: list[_Attempt]) -> float:
    """Of `condensed`. Where the last of the steam is slow to condense, a trace of it stands for much flow."""
    above = [one for one in attempts if one.is_found and one.log_flow > attempt.log_flow + 10 * _CLOSE]
    if not above:
        return 1.0
    other = min(above, key=lambda one: one.log_flow)
    return abs(attempt.condensed - other.condensed) / (other.log_flow - attempt.log_flow)


def _is_at_limit(attempt: _Attempt, attempts: list[_Attempt]) -> bool:
    """Whether a trace more would choke, or would leave uncondensed."""
    # Attempts on the brink of choking are slow to fail, so each that has makes "a trace" larger.
    brink = min(_NEARLY_CHOKED * 4 ** sum(one.is_lost for one in attempts), _WIDEST_BRINK)
    return attempt.is_found and any(
        0 < other.log_flow - attempt.log_flow < (brink if other.ending.stopped[0] else _NEARLY_CHOKED)
        and other.condensed < 0
        for other in attempts
    )


def _hidden_choke(system: System, best: _Attempt, attempts: list[_Attempt]) -> _Attempt | None:
    """The attempt that choked the other stream, if only a flood spares it. A trap would let none stand."""
    if not (best.is_found and best.condensed > tolerances_of(system).mesh):
        return None
    lost = {
        passage.trapped: np.max(drop / passage.inlet_pressure)
        for passage, drop in zip(system.passages, best.state.pressure_drop, strict=True)
        if drop is not None
    }
    stopped = [
        one for one in attempts if one.ending.stopped[0] and 0 < one.log_flow - best.log_flow < _WIDEST_BRINK
    ]
    return stopped[-1] if stopped and lost.get(False, -np.inf) > lost[True] else None


def _best(system: System, attempts: list[_Attempt]) -> _Attempt:
    """Subcooling is blamed on the pressure, and so it stands only at the limit."""
    condensing = [
        one
        for one in attempts
        if one.is_found
        and one.condensed > -tolerances_of(system).target
        and (one.condensed < _SLIGHT_SUBCOOLING or _is_at_limit(one, attempts))
    ]
    failed = attempts[-1]._replace(ending=Ending.blank(1)._replace(parts=np.ones(1, int)))
    return min(condensing, key=lambda one: abs(one.condensed), default=failed)
