"""From a start to a settled state: by passes, and where those fail a two-phase rating, in time."""

import numpy as np

from hxsizer.numerics import some
from hxsizer.solver.batch import map_arrays, put_rows, rows_of
from hxsizer.solver.iteration import Ending, iterate
from hxsizer.solver.state import State
from hxsizer.solver.system import System
from hxsizer.solver.transient import in_time

_MOST_PASSES, _PASSES_BEFORE_TIME = 120, 40


def settle(
    system: System, start: State, stubborn: np.ndarray | None = None, doubted: np.ndarray | bool = False
) -> tuple[State, Ending]:
    """A wild pass can choke a stream that would get through. In `doubted` cases, that is not believed."""
    if system.unknown or not system.changes_phase:
        return iterate(system, start, stubborn, _MOST_PASSES)
    state, ending = iterate(system, start, stubborn, _PASSES_BEFORE_TIME)
    if some(lost := ~ending.found & (doubted | ~ending.stopped)):
        state, ending = map_arrays(np.copy, state), map_arrays(np.copy, ending)
        for row in np.argwhere(lost):
            own_state, own_ending = in_time(rows_of(system, row), rows_of(start, row), stubborn is None)
            put_rows(state, row, own_state)
            put_rows(ending, row, own_ending)
    return state, ending
