"""Reaching a hard case through easier ones, each starting from the last that settled."""

import math
from typing import Any

import numpy as np

from hxsizer.numerics import clipped
from hxsizer.section.passage import each
from hxsizer.solver.batch import map_arrays, put_rows, rows_of
from hxsizer.solver.guess import first_state
from hxsizer.solver.iteration import Ending
from hxsizer.solver.settling import settle
from hxsizer.solver.state import State
from hxsizer.solver.system import System

_FIRST_SHARE = 0.003
_LONGEST_STEP, _LEAST_STEP = 1.5, 0.05  # in the logarithm of the length
_FLOW_SHARES = (0.5, 0.7, 0.85, 0.95, 1.0)


def by_steps(system: System, start: State) -> tuple[State, Ending]:
    """A vapour that chokes a shorter exchanger may condense in this one, and so get through."""
    state, ending = _by_lengthening(system, start)
    if any(passage.fluid.changes_phase and not passage.heated for passage in system.passages):
        for row in np.argwhere(~ending.found):
            own_state, own_ending = _by_opening_up(rows_of(system, row), start.position.shape[1])
            if own_ending.found[0]:
                put_rows(state, row, own_state)
                put_rows(ending, row, own_ending)
    return state, ending


def _by_opening_up(system: System, nodes: int) -> tuple[State, Ending]:
    """Both flows of one case rise together, until one of them fails."""

    def throttled(share: float) -> System:
        flows = each(lambda own: own._replace(mass_flow=own.mass_flow * share), system.passages)
        return system._replace(passages=flows)

    last = _FLOW_SHARES[0]
    state = first_state(throttled(last), 1, nodes // system.sections - 1)
    for share in _FLOW_SHARES:
        state, ending = settle(throttled(share), state.with_heat_times(share / last))
        if not ending.found[0]:
            break
        last = share
    return state, ending


def _by_lengthening(system: System, start: State) -> tuple[State, Ending]:
    """It closes in by halves on any length that fails, and then ends as the shortest such did."""
    cases = len(start.position)
    start, last, ending = map_arrays(np.copy, start), map_arrays(np.copy, start), Ending.blank(cases)
    reached = np.full(cases, math.log(_FIRST_SHARE) - _LONGEST_STEP)
    rows, failed, step = np.arange(cases), np.full(cases, np.inf), np.full(cases, _LONGEST_STEP)
    while len(rows):
        own, trial = rows_of(system, rows), np.minimum(reached + step, 0.0)[rows]
        is_least = step[rows] <= _LEAST_STEP
        length: Any = own.length * np.exp(trial)[:, None]
        state, outcome = settle(own._replace(length=length), rows_of(start, rows), doubted=is_least)
        good = outcome.found
        put_rows(last, rows, state)
        put_rows(ending, rows, outcome)
        put_rows(start, rows[good], rows_of(state, np.flatnonzero(good)))
        going = np.where(good, trial < 0, ~is_least)
        reached[rows[good]], failed[rows[~good]] = trial[good], trial[~good]
        failed[failed <= reached] = np.inf  # it only needed a nearer start
        step = clipped(np.minimum(2 * step, (failed - reached) / 2), _LEAST_STEP, _LONGEST_STEP)
        rows = rows[going]
    return last, ending
