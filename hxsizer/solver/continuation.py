"""Reaching a hard case from an easier one, each attempt starting from one that settled."""

import math
from typing import Any, NamedTuple

import numpy as np

from hxsizer.numerics import clipped, find_root
from hxsizer.section.passage import each
from hxsizer.solver.batch import map_arrays, put_rows, rows_of
from hxsizer.solver.iteration import Ending, tolerances_of
from hxsizer.solver.mesh import divided_places, resampled
from hxsizer.solver.settling import settle
from hxsizer.solver.state import State
from hxsizer.solver.system import CONDENSATE, System
from hxsizer.solver.targets import enthalpy_rise, outlets_of
from hxsizer.solver.unknowns import with_unknown

# Steps are in the logarithm of a length or a flow.
_LONGEST_STEP, _LEAST_LENGTHENING, _LEAST_MORE_STEAM = 1.5, 0.05, 1e-4
_FIRST_SHARE = 0.003  # of the length
_FIRST_STEAM = (1.5, 0.3, 0.03, 1e-3)  # shares of the guess, tried until one gets through
_LEAST_STEAM, _MOST_MORE_STEAM = 1e-7, 5.0
_STEAM_PARTS, _SLIGHT_SUBCOOLING = 2, 1e-3


def by_lengthening(system: System, start: State) -> tuple[State, Ending]:
    """Through ever longer exchangers, closing in by halves on any that fails.

    One that cannot be reached ends as the shortest that failed did.
    """
    cases = len(start.position)
    start, last, ending = map_arrays(np.copy, start), map_arrays(np.copy, start), Ending.blank(cases)
    reached = np.full(cases, math.log(_FIRST_SHARE) - _LONGEST_STEP)
    rows, failed, step = np.arange(cases), np.full(cases, np.inf), np.full(cases, _LONGEST_STEP)
    while len(rows):
        own, trial = rows_of(system, rows), np.minimum(reached + step, 0.0)[rows]
        is_least = step[rows] <= _LEAST_LENGTHENING
        length: Any = own.length * np.exp(trial)[:, None]
        state, outcome = settle(own._replace(length=length), rows_of(start, rows), doubted=is_least)
        good = outcome.found
        put_rows(last, rows, state)
        put_rows(ending, rows, outcome)
        put_rows(start, rows[good], rows_of(state, np.flatnonzero(good)))
        going = np.where(good, trial < 0, ~is_least)
        reached[rows[good]], failed[rows[~good]] = trial[good], trial[~good]
        failed[failed <= reached] = np.inf  # it only needed a nearer start
        step = clipped(np.minimum(2 * step, (failed - reached) / 2), _LEAST_LENGTHENING, _LONGEST_STEP)
        rows = rows[going]
    return last, ending


class _Attempt(NamedTuple):
    log_flow: float
    state: State
    ending: Ending
    condensed: float  # the logarithm of the heat that the steam gives, over what would just condense it


def by_rating_steam(system: System, start: State) -> tuple[State, Ending]:
    """The most trapped steam that gets through one case, and is all condensed.

    In a long exchanger a trace more flow can turn a subcooled outlet into a choked one, which defeats Newton.
    At a pinch a trace less floods much of the length, so the flow is approached from above where it can be.
    """
    assert system.unknown is not None
    # The flow found belongs to its mesh, so that is made fine at the outset.
    start = resampled(
        start._replace(unknown=None, response=None), divided_places(system, start, _STEAM_PARTS)
    )
    guess, tolerance = math.log(np.asarray(system.unknown.guess).item()), tolerances_of(system).iteration
    for share in _FIRST_STEAM:
        if (first := _attempt(system, guess + math.log(share), start, False)).ending.found[0]:
            break
    attempts = [first]

    def condensed(log_flow: float) -> float:
        settled = (attempt for attempt in attempts if attempt.ending.found[0])
        nearest = min(settled, key=lambda attempt: abs(attempt.log_flow - log_flow))
        if log_flow != nearest.log_flow:
            ratio = math.exp(log_flow - nearest.log_flow)
            heat = each(lambda own: own * max(ratio, 1.0), nearest.state.heat)  # more vapour might choke it
            attempts.append(nearest := _attempt(system, log_flow, nearest.state._replace(heat=heat), True))
        # Subcooling changes too little with the flow to steer by.
        return math.inf if nearest.condensed > _SLIGHT_SUBCOOLING else nearest.condensed + tolerance

    if first.ending.found[0]:
        low, high = first.log_flow + math.log(_LEAST_STEAM), first.log_flow + _MOST_MORE_STEAM
        find_root(
            condensed,
            low,
            high,
            guess=first.log_flow,
            slope=-1.0,
            residual=tolerance,
            width=_LEAST_MORE_STEAM,
        )
    # If even the least steam fails, that attempt shows why.
    good = [one for one in attempts if one.ending.found[0] and one.condensed > -tolerances_of(system).target]
    best = min(good, key=lambda attempt: abs(attempt.condensed), default=attempts[-1])
    ending = best.ending._replace(settled=np.array([bool(good)]), parts=np.ones(1, int))
    return best.state._replace(unknown=np.array([[best.log_flow]])), ending


def _attempt(system: System, log_flow: float, start: State, is_near: bool) -> _Attempt:
    unknown, side = system.unknown, system.trapped_side
    assert unknown is not None
    assert side is not None
    system = with_unknown(system._replace(unknown=None), unknown, math.exp(log_flow))
    state, ending = settle(system, start, doubted=is_near)
    passage, outlets = system.passages.on(side), outlets_of(system, state)
    heat = outlets.heat.on(side)
    share = heat / (passage.mass_flow * enthalpy_rise(passage, CONDENSATE, outlets.pressures.on(side), heat))
    return _Attempt(
        log_flow, state, ending, -math.inf if ending.stopped[0] else math.log(max(1e-3, share.item()))
    )
