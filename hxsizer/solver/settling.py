"""From a start to a settled state: by passes, and where those fail a two-phase rating, in time."""

import numpy as np

from hxsizer.numerics import some
from hxsizer.solver.batch import map_arrays, put_rows, rows_of
from hxsizer.solver.iteration import Ending, iterate
from hxsizer.solver.state import State
from hxsizer.solver.system import System
from hxsizer.solver.transient import in_time

_MOST_PASSES, _FEW_PASSES = 120, 50  # few where a surer way follows at little cost


def settle(
    system: System, start: State, stubborn: np.ndarray | None = None, doubted: np.ndarray | bool = False
) -> tuple[State, Ending]:
    """A wild pass can choke a stream that would get through. In `doubted` cases, that is not believed."""
    is_rating = system.changes_phase and system.unknown is None
    state, ending = iterate(
        system, start, stubborn, _FEW_PASSES if is_rating or system.seeks_steam else _MOST_PASSES
    )
    if is_rating and some(lost := ~ending.found & (doubted | ~ending.stopped)):
        state, ending = map_arrays(np.copy, state), map_arrays(np.copy, ending)
        for row in np.argwhere(lost):
            own_state, own_ending = in_time(rows_of(system, row), rows_of(start, row), stubborn is None)
            put_rows(state, row, own_state)
            put_rows(ending, row, own_ending)
    return state, ending
