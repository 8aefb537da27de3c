"""Solving a batch on meshes that are fine enough."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hxsizer.numerics import some
from hxsizer.solver.batch import rows_of
from hxsizer.solver.continuation import by_steps
from hxsizer.solver.guess import first_state, inlet_state
from hxsizer.solver.iteration import Ending
from hxsizer.solver.mesh import divided_places, resampled
from hxsizer.solver.pinch import held_back
from hxsizer.solver.settling import settle
from hxsizer.solver.state import State
from hxsizer.solver.stations import Stations, stations_of
from hxsizer.solver.steam import by_rating_steam
from hxsizer.solver.system import System
from hxsizer.solver.unknowns import system_in

FIRST_CELLS = 64  # in each section
MOST_NODES = 16_000  # in one batch; more would only fall out of the processor's cache
_MOST_FILM_LAG = 3e-6  # of U, and so of a length


class Solved(NamedTuple):
    """Some of a batch's cases, all on meshes of one size."""

    rows: np.ndarray
    stations: Stations
    settled: np.ndarray


def first_cells(system: System) -> int:
    """Two-phase films have corners, which would nearly always call for a second mesh."""
    return FIRST_CELLS * (1 + system.changes_phase)


def solve_batch(system: System, cases: int) -> Iterator[Solved]:
    """A case may be given twice, and then the later one holds."""
    rows = np.arange(cases)
    state, ending = settle(system, first_state(system, cases, first_cells(system)))
    # A trial state can choke a stream that changes phase, where the real one would get through.
    lost = ~ending.found & (system.changes_phase | ~ending.stopped)
    lost &= system.unknown is None or system.seeks_steam  # any other unknown has the survey to fall back on
    yield from _refined(system, state, ending, rows, ~lost)
    if some(lost):
        for again in np.argwhere(lost) if system.unknown else [rows[lost]]:
            own = rows_of(system, again)
            start = inlet_state(own, len(again), first_cells(system))
            yield from _refined(own, *(by_rating_steam if own.unknown else by_steps)(own, start), again)


def _refined(
    system: System, state: State, ending: Ending, rows: np.ndarray, wanted: np.ndarray | bool = True
) -> Iterator[Solved]:
    """The wanted cases, each once its cells have been divided as far as they need."""
    for parts in sorted(set(ending.parts.tolist())):
        alike = np.flatnonzero((ending.parts == parts) & wanted)
        size = max(MOST_NODES // (state.position.shape[1] * parts), 1)
        for start in range(0, len(alike), size):
            chosen = alike[start : start + size]
            own_system, own_state, own = system, state, ending
            if len(chosen) < len(rows):
                own_system, own_state = rows_of(system, chosen), rows_of(state, chosen)
                own = rows_of(ending, chosen)
            if parts == 1:
                yield from _finished(own_system, own_state, own, rows[chosen])
            else:
                finer = resampled(own_state, divided_places(own_system, own_state, parts))
                yield from _refined(own_system, *settle(own_system, finer, own.stubborn), rows[chosen])


def _finished(system: System, state: State, ending: Ending, rows: np.ndarray) -> Iterator[Solved]:
    """The passes stop on a forecast. A case that proves it wrong goes on, and is given again."""
    stations = _final_stations(system, state, ending)
    yield Solved(rows, stations, ending.settled)
    if not system.changes_phase and some(early := ending.settled & (stations.film_lag() > _MOST_FILM_LAG)):
        again = np.flatnonzero(early)
        system = rows_of(system, again)
        state, ending = settle(system, rows_of(state, again), ending.stubborn[again])
        yield Solved(rows[again], _final_stations(system, state, ending), ending.found)


def _final_stations(system: System, state: State, ending: Ending) -> Stations:
    stations = stations_of(system_in(system, state), state, ending.stubborn)
    held = held_back(stations)
    return stations_of(stations.system, held, ending.stubborn) if held else stations
