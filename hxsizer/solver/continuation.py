"""Reaching a hard case from an easier one, each attempt starting from one that settled."""

import math
from typing import Any

import numpy as np

from hxsizer.numerics import clipped, find_root
from hxsizer.solver.batch import map_arrays, put_rows, rows_of
from hxsizer.solver.iteration import Ending, tolerances_of
from hxsizer.solver.mesh import divided_places, resampled
from hxsizer.solver.state import State
from hxsizer.solver.system import CONDENSATE, System
from hxsizer.solver.targets import enthalpy_rise, outlets_of
from hxsizer.solver.transient import settle
from hxsizer.solver.unknowns import with_unknown

# Steps are in the logarithm of a length or a flow.
_LONGEST_STEP, _LEAST_LENGTHENING, _LEAST_MORE_STEAM = 1.5, 0.05, 1e-4
_FIRST_SHARE, _LEAST_STEAM = 0.003, 1e-7  # of the length, and of the guess at the flow
_STEAM_PARTS, _STEAM_SEARCHES = 2, 3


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
        length: Any = own.length * np.exp(trial)[:, None]
        state, outcome = settle(own._replace(length=length), rows_of(start, rows))
        good = outcome.found
        put_rows(last, rows, state)
        put_rows(ending, rows, outcome)
        put_rows(start, rows[good], rows_of(state, np.flatnonzero(good)))
        going = np.where(good, trial < 0, step[rows] > _LEAST_LENGTHENING)
        reached[rows[good]], failed[rows[~good]] = trial[good], trial[~good]
        failed[failed <= reached] = np.inf  # it only needed a nearer start
        step = clipped(np.minimum(2 * step, (failed - reached) / 2), _LEAST_LENGTHENING, _LONGEST_STEP)
        rows = rows[going]
    return last, ending


def by_rating_steam(system: System, start: State) -> tuple[State, Ending]:
    """The most trapped steam that gets through one case, and is all condensed.

    In a long exchanger a trace more flow can turn a subcooled outlet into a choked one, which defeats Newton.
    """
    unknown, side = system.unknown, system.trapped_side
    assert unknown is not None
    assert side is not None
    # The flow found belongs to its mesh, so that is made fine at the outset.
    start = resampled(
        start._replace(unknown=None, response=None), divided_places(system, start, _STEAM_PARTS)
    )
    attempts: dict[float, tuple[State, Ending]] = {}

    def condensed(log_flow: float) -> float:
        """The logarithm of the heat that the steam gives, over what would just condense it."""
        own = with_unknown(system._replace(unknown=None), unknown, math.exp(log_flow))
        settled = [other for other, (_, ending) in attempts.items() if ending.found[0]]
        nearest = attempts[min(settled, key=lambda other: abs(other - log_flow))][0] if settled else start
        state, ending = attempts[log_flow] = settle(own, nearest)
        if not ending.found[0]:
            return -math.inf if settled else -_LONGEST_STEP
        passage, outlets = own.passages.on(side), outlets_of(own, state)
        heat = outlets.heat.on(side)
        rise = enthalpy_rise(passage, CONDENSATE, outlets.pressures.on(side), heat)
        return math.log(max((heat / (passage.mass_flow * rise)).item(), 1e-3))

    guess, high = math.log(unknown.guess), math.log(unknown.high)
    flow, tolerance = guess + math.log(_LEAST_STEAM), tolerances_of(system).iteration
    for _ in range(_STEAM_SEARCHES):
        flow = find_root(
            condensed, flow, high, guess=guess, slope=-1.0, residual=tolerance, width=_LEAST_MORE_STEAM
        )
        if flow not in attempts:  # even the least steam has failed, and the last attempt shows why
            flow = min(attempts)
            break
        # What failed just beyond it may only have needed a nearer start.
        guess = flow + 2 * _LEAST_MORE_STEAM
        is_stopped = any(
            flow < other < guess and not ending.found[0] for other, (_, ending) in attempts.items()
        )
        if not is_stopped or condensed(guess) < 0:
            break
    state, ending = attempts[flow]
    return state._replace(unknown=np.array([[flow]])), ending._replace(
        settled=ending.found, parts=np.ones(1, int)
    )
