"""What an unknown can achieve over its whole range, for a target that Newton's method did not settle."""

import math
from collections.abc import Callable, Iterable
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hxsizer.solver.iteration import Tolerances, tolerances_of
from hxsizer.solver.performance import Performance
from hxsizer.solver.running import running
from hxsizer.solver.system import System, Unknown
from hxsizer.solver.together import Job, side_by_side
from hxsizer.solver.unknowns import with_unknown

_FIRST_POINTS, _RUN = 40, 3  # a run of so many alike ends a walk
_NEAR = 0.05  # of the duty
_NARROWEST, _WIDEST_EDGE = 0.01, 0.3  # gaps between places, in which a target may be hiding
_SHARP, _SHARP_AT_AN_EDGE = 4, 50  # a closer look is taken if a miss is this many times its lead, or less
_STEEP = 3  # and beside a near miss, if the next is this many times as far off
_FLAT = 2e-3  # of the duty: too little to be worth seeking, if the target is far off
_CLOSE = 4e-6  # of the duty, of which a superheat may be a small part
_MOST_EXCESS = 25  # times the mesh's tolerance, where the duty jumps past its target


class Survey(NamedTuple):
    nearest: Performance | None  # the usable rating that comes nearest to the target
    meets_target: bool
    obstacle: Performance | None  # the unusable one that lies just beyond it, if there is one
    largest_duty: float = 0.0  # of any usable rating; an outlet target may be farther off there


class _Trial(NamedTuple):
    place: float
    performance: Performance
    miss: float  # the heat still to be passed
    is_usable: bool

    @property
    def shortfall(self) -> float:
        return self.miss if self.is_usable else math.nan

    @property
    def share(self) -> float:
        return self.shortfall / (abs(self.performance.overall.duty) + 1e-300)


Tried = Callable[[Iterable[float]], Job[list[_Trial]]]


def survey(
    system: System,
    unknown: Unknown,
    usable: Callable[[Performance], bool],
    known: tuple[float, Performance] | None = None,
) -> Job[Survey]:
    """Rate values over the whole range, and then ever closer round the best of them.

    Where several values meet the target, the first to do so is the shortest length, the least flow for a
    duty, or the largest flow for its own outlet. `known` is one that does, and ends the survey if it is that
    one.
    """
    tolerances = tolerances_of(system)
    tried = partial(_tried, system._replace(unknown=None), unknown, usable)
    trials = yield from _walk(tried, system, unknown)
    if not any(trial.is_usable for trial in trials):
        return Survey(None, False, trials[0].performance)
    while True:
        crossing = _crossing(trials)
        best, around = _best(crossing or trials, unknown.helps)
        if crossing and known and around[0].place <= _place(unknown, known[0]) <= around[-1].place:
            return Survey(known[1], True, None)
        meets_target = abs(best.share) < (_MOST_EXCESS * tolerances.mesh if crossing else tolerances.target)
        elsewhere = [] if crossing or meets_target else _hiding_places(trials)
        if not (places := _closer(best, around, tolerances) or elsewhere):
            obstacle = next((trial.performance for trial in around if not trial.is_usable), None)
            largest = max(trial.performance.overall.duty for trial in trials if trial.is_usable)
            return Survey(best.performance, meets_target, obstacle, largest)
        trials = _in_order(trials, (yield from tried(places)))


def _tried(
    system: System, unknown: Unknown, usable: Callable[[Performance], bool], places: Iterable[float]
) -> Job[list[_Trial]]:
    def trial(place: float) -> Job[_Trial]:
        own = yield from running(with_unknown(system, unknown, math.exp(place if unknown.helps else -place)))
        assert own.target_duty is not None
        return _Trial(place, own, own.target_duty - own.overall.duty, usable(own))

    return side_by_side(map(trial, places))


def _walk(tried: Tried, system: System, unknown: Unknown) -> Job[list[_Trial]]:
    """From the guess, the likelier way first, until the target is passed. The far values are slow."""
    first, last = sorted(_place(unknown, end) for end in (unknown.low, unknown.high))
    places = np.linspace(first, last, _FIRST_POINTS).tolist()
    index = int(np.argmin(np.abs(np.subtract(places, _place(unknown, unknown.guess)))))
    (start,) = trials = yield from tried([places[index]])
    ways = [places[index + 1 :], places[:index][::-1]]
    # What cannot run is usually too long, or has too much flow.
    is_onward = start.shortfall > 0 if start.is_usable else not unknown.helps
    for way in ways if is_onward else ways[::-1]:
        walked = [start]
        for place in way:
            if _crossing(trials) or _leads_nowhere(system, unknown, walked, trials):
                break
            more = yield from tried([place])
            walked, trials = walked + more, _in_order(trials, more)
    return trials


def _leads_nowhere(system: System, unknown: Unknown, walked: list[_Trial], trials: list[_Trial]) -> bool:
    """Whether the last values cannot run, or change nothing, or only lose more pressure or heat."""
    shares, tolerances = np.abs([trial.share for trial in walked]), tolerances_of(system)
    if len(walked) < _RUN:
        return False
    is_less = (walked[-1].place < walked[0].place) == unknown.helps
    if np.isnan(shares[-_RUN:]).all():
        # With less of it, a stream that was starved of pressure may get through again.
        may_recover = is_less and walked[-1].miss * walked[0].miss > 0
        return any(trial.is_usable for trial in trials) and not may_recover
    setback = np.fmin(*shares[-2:]) - np.nanmin(shares)
    if system.trapped_side and unknown.helps and setback > tolerances.target:
        return True
    if unknown.name == "length" and setback > _NEAR:  # a flow may yet change its regime
        return True
    # A trickle stays as it is, but more may yet bring in the pressure drop or the surroundings.
    return is_less and bool(np.ptp((shares / (1 + shares))[-_RUN:]) < tolerances.mesh / 2)


def _place(unknown: Unknown, value: float) -> float:
    """Of two values that meet a target, the one with the lesser place is preferred."""
    return math.log(value) * (1 if unknown.helps else -1)


def _in_order(trials: list[_Trial], more: list[_Trial]) -> list[_Trial]:
    return sorted(trials + more, key=lambda trial: trial.place)


def _crossing(trials: list[_Trial]) -> list[_Trial]:
    """The first two neighbours that have the target between them, if any do."""
    return next(([one, other] for one, other in pairwise(trials) if one.shortfall * other.shortfall <= 0), [])


def _hiding_places(trials: list[_Trial]) -> list[float]:
    """The target may yet be met round a sharp approach to it, or just short of a value that cannot run."""
    edges = [(one, other) for one, other in pairwise(trials) if one.is_usable != other.is_usable]
    gaps = {(one.place, other.place) for one, other in edges if other.place - one.place > _WIDEST_EDGE}
    for one, other in pairwise(trials):
        near, far = sorted((abs(one.share), abs(other.share)))
        if near < _NEAR and far > _STEEP * near:
            gaps.add((one.place, other.place))
    for before, one, after in zip(trials, trials[1:], trials[2:], strict=False):
        leads = [abs(other.share) - abs(one.share) for other in (before, after) if other.is_usable] or [
            math.inf
        ]
        sharpness = _SHARP if before.is_usable and after.is_usable else _SHARP_AT_AN_EDGE
        if min(leads) > 0 and abs(one.share) < sharpness * max(leads):
            gaps |= {(before.place, one.place), (one.place, after.place)}
    return [(one + other) / 2 for one, other in sorted(gaps) if other - one > _NARROWEST]


def _best(trials: list[_Trial], helps: bool) -> tuple[_Trial, list[_Trial]]:
    """The one that passes the target, or else the first that comes nearest; and it with its neighbours."""
    if _crossing(trials):
        return min(trials, key=lambda trial: trial.shortfall), trials
    # A stream's own outlet asks for so much heat a kilogram.
    misses = np.abs([trial.shortfall * (1.0 if helps else math.exp(trial.place)) for trial in trials])
    index = int(np.argmax(misses <= np.nanmin(misses) * (1 + 1e-6)))
    return trials[index], trials[max(index - 1, 0) : index + 2]


def _closer(best: _Trial, trials: list[_Trial], tolerances: Tolerances) -> list[float]:
    """The middles, and where a straight line just passes the target. There are none once it is close."""
    first, last, close = trials[0], trials[-1], tolerances.at_a_pinch
    width = last.place - first.place
    middles = [(one.place + other.place) / 2 for one, other in pairwise(trials)]
    if not _crossing(trials):
        # A peak is flat, so it need not be found as closely. A crossing may hide beside an obstacle.
        may_hide = abs(best.share) < _NEAR and not all(trial.is_usable for trial in trials)
        shares = [trial.share for trial in trials if trial.is_usable]
        if abs(best.share) > _NEAR and len(shares) > 1 and np.ptp(shares) < _FLAT:
            return []
        return middles * (width > (close if may_hide else tolerances.mesh**0.5))
    allowed = min(close, _CLOSE)
    if width < close or best.share > -allowed:
        return []
    excess = allowed / 2 * abs(best.performance.overall.duty)
    return [*middles, first.place + width * (first.shortfall + excess) / (first.shortfall - last.shortfall)]
