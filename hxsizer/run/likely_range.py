"""A low and a high value for an answer, from the error of the methods alone.

The films are worked out again at the solution's own states, under each rival assumption and at the ends of
their bands. That gives a low and a high factor on each film, with which the exchanger is solved again.
"""

from typing import Any, NamedTuple

import numpy as np

from hxsizer.case.inputs.model import Case
from hxsizer.correlations.registry import DEFAULT, Side, choices, chosen
from hxsizer.model.setup import supercritical_correlation
from hxsizer.numerics import Array, Band, OpenBand
from hxsizer.run import bands
from hxsizer.run.condition import Rated
from hxsizer.run.radiation import radiant_coefficient
from hxsizer.run.refusals import refusal_of
from hxsizer.run.regimes import legs_unmixed, limits_of
from hxsizer.run.search import preferred_value, value_of
from hxsizer.run.valve import wide_open
from hxsizer.section.cross_section import fouling_of
from hxsizer.section.films import film_of, may_be_buoyant
from hxsizer.section.passage import Pair, Passage, each
from hxsizer.section.resistances import layers_of
from hxsizer.solver import Job, Performance, System, Unknown, free_length, nearby_duties, side_by_side, solved
from hxsizer.units.display import Display

_BUDGET = 40  # passes; an end of the range is not worth a fallback
_WORTH_NAMING = 0.05  # in ln U, for a cause that is more than the ordinary scatter


class _Rivals(NamedTuple):
    """A film under each assumption; or what that does to the mean U, as the logarithm of a ratio."""

    nominal: Any
    late_transition: Any
    early_transition: Any
    buoyant: Any  # and early
    second_opinion: Any
    unmixed: Any
    radiant: Any
    scatter_low: Any
    scatter_high: Any


def _second_opinion(passage: Passage) -> dict[str, str]:
    if passage.fluid.changes_phase:
        names = choices("boiling" if passage.heated else "condensing")
        return {
            "two_phase_correlation": next(name for name in names if name != passage.two_phase_correlation)
        }
    if passage.is_ordinary and (special := supercritical_correlation(passage)):
        return {"correlation": DEFAULT if passage.correlation == special else special}
    return {}


def _rival_films(case: Case, performance: Performance, passage: Passage) -> Array:
    """A row for each of _Rivals."""
    profiles, side = performance.profiles, passage.side
    section = profiles.stations.section
    nominal = late = early = section.films.on(side).coefficient
    buoyant = profiles.buoyant_films.on(side)
    onset = max(chosen(side, passage.correlation, passage.heated).onset, limits_of(performance, side)[1])
    if passage.buoyancy or performance.streams.on(side).lowest.reynolds < onset:
        late = section.film_if(side, transition=bands.LATE_TRANSITION, buoyancy=False)
        early = section.film_if(side, transition=bands.EARLY_TRANSITION)
        if may_be_buoyant(passage):
            buoyant = section.film_if(side, transition=bands.EARLY_TRANSITION, buoyancy=True)
    second = section.film_if(side, **other) if (other := _second_opinion(passage)) else nominal
    unmixed, flow = nominal, section.flows.on(side)
    if (legs := legs_unmixed(performance, side)) > 1:
        unmixed = film_of(
            flow._replace(groups=flow.groups | {"length_ratio": flow.groups["length_ratio"] * legs})
        ).coefficient
    assumed = nominal, late, early, early if buoyant is None else buoyant, second, unmixed
    films = [one[performance.row] for one in assumed]
    scatter = films[0] * bands.film_band(performance, side, case.stream(side).substance)
    radiant = radiant_coefficient(case, performance, side)
    films.append(films[0] if radiant is None else films[0] + radiant)
    return np.array([*films, films[0] - scatter, films[0] + scatter])


def _effects(performance: Performance, rivals: Pair[Array]) -> Pair[_Rivals]:
    """Of each stream's rivals alone."""
    system, count = performance.system, len(_Rivals._fields)
    trials = np.empty((2, 2 * count, rivals.tube.shape[1]))
    for stream, own in enumerate(rivals):
        trials[stream] = own[0]
        trials[stream, stream * count : (stream + 1) * count] = own
    resistance = layers_of(system.geometry, fouling_of(system.passages), Pair(*trials)).total
    means = (1 / resistance) @ performance.profiles.weights[performance.row]
    alone = np.log(means / means[0]).tolist()
    return Pair(_Rivals(*alone[:count]), _Rivals(*alone[count:]))


def _film_factors(performance: Performance, films: Array) -> Band:
    """A low and a high one for the whole length. Each place counts by its film's share of the resistance."""
    own, row = _Rivals(*films), performance.row
    assumptions = np.array(
        [own.nominal, own.late_transition, own.early_transition, own.buoyant, own.second_opinion, own.unmixed]
    )
    low = assumptions.min(axis=0) * own.scatter_low / own.nominal
    high = assumptions.max(axis=0) * own.scatter_high / own.nominal + own.radiant - own.nominal
    total = performance.profiles.stations.section.layers.total[row]
    weights = performance.profiles.weights[row] / (own.nominal * total**2)
    lowest, highest = np.exp(np.log(np.array([low, high]) / own.nominal) @ weights / weights.sum()).tolist()
    return lowest, highest


def _causes(case: Case, performance: Performance, effects: Pair[_Rivals]) -> tuple[str, ...]:
    """What widens the range most."""
    widths: dict[str, float] = {}
    for passage, own in zip(performance.system.passages, effects, strict=True):
        if passage.film_coefficient:
            continue
        side = passage.side
        scatter = "two-phase flow" if passage.fluid.changes_phase else "the correlation's scatter"
        scatter += (
            " and estimated properties" if bands.estimated_for(case.stream(side).substance).film else ""
        )
        # Where buoyancy is included, the late transition is also without it.
        stirring, delay = (own.late_transition, 0.0) if passage.buoyancy else (0.0, own.late_transition)
        widths |= {
            f"{scatter} in the {side}": own.scatter_high - own.scatter_low,
            f"transition in the {side}": own.early_transition - delay,
            f"free convection in the {side}": own.buoyant - own.early_transition - stirring,
            f"a second correlation for the {side}": abs(own.second_opinion),
            f"mixing in the {side}'s bends": -own.unmixed,
            f"radiation in the {side}": own.radiant,
        }
    widest = sorted(widths, key=widths.__getitem__, reverse=True)
    named = [cause for cause in widest if widths[cause] > max(_WORTH_NAMING, 0.3 * widths[widest[0]])]
    return tuple(named[:3] or widest[:1])


def _with_films(performance: Performance, factors: Pair[float], opened: bool = False) -> System:
    """The exchanger as it was found, with its flows fixed and each film times a factor."""
    passages = each(
        lambda passage, own, factor: passage._replace(
            mass_flow=own.mass_flow, film_coefficient_factor=passage.film_coefficient_factor * factor
        ),
        performance.system.passages,
        performance.streams,
        factors,
    )
    system = performance.system._replace(passages=passages, budget=_BUDGET)
    return wide_open(system) if opened else system._replace(unknown=None)


def _change_in_u(performance: Performance, factors: Pair[float]) -> float:
    layers = performance.resistances
    added = layers.tube_film * (1 / factors.tube - 1) + layers.annulus_film * (1 / factors.annulus - 1)
    return float(1 / (1 + added * performance.overall.overall_coefficient))


def _duties_with(performance: Performance, ends: list[Pair[float]]) -> Job[list[float]]:
    """If one cannot be solved, the duty changes as U does, which is the most that it could."""
    systems = [_with_films(performance, end)._replace(target=None) for end in ends]
    nominal, most = abs(performance.overall.duty), min(own.greatest_duty for own in performance.streams)
    return [
        min(nominal * _change_in_u(performance, end), most) if duty is None else abs(duty)
        for end, duty in zip(ends, (yield from nearby_duties(performance, systems)), strict=True)
    ]


def _length_of(system: System, estimate: float) -> Job[float]:
    (sized,) = yield [system._replace(unknown=free_length(system)._replace(guess=estimate))]
    return sized.overall.length if sized.settled else estimate


def _spanning(*values: float) -> Band:
    return min(values), max(values)


def _pressure_drop(case: Case, performance: Performance, side: Side) -> Band | None:
    own = performance.streams.on(side)
    if not performance.system.passages.on(side).knows_flow:
        return None
    band = bands.mean_band(performance, bands.friction_band(performance, side, case.stream(side).substance))
    losses = own.friction + own.bends + own.nozzles
    # The errors are ratios, so the range reaches further up than down.
    return own.pressure_drop - losses * band, own.pressure_drop + losses * band / (1 - band)


def _found_with(performance: Performance, unknown: Unknown, factors: Pair[float]) -> Job[float | None]:
    """Return the value that meets the target with the films scaled, or None if none does."""
    start = abs(value_of(performance, unknown) - unknown.origin)
    found = yield from solved(
        _with_films(performance, factors)._replace(unknown=unknown._replace(guess=start))
    )
    if refusal_of(found, Display()):
        return None
    return value_of((yield from preferred_value(found, unknown, Display())).performance, unknown)


def _found_range(performance: Performance, unknown: Unknown, ends: list[Pair[float]]) -> Job[OpenBand]:
    value = value_of(performance, unknown)
    if not ends:
        return value, value
    values = yield from side_by_side(_found_with(performance, unknown, end) for end in ends)
    # Better films need less of whatever helps.
    low, high = values[::-1] if unknown.helps == (unknown.sign > 0) else values
    return None if low is None else min(low, value), None if high is None else max(high, value)


def _throttled_duties(performance: Performance, ends: list[Pair[float]], valve: OpenBand) -> Job[list[float]]:
    """The valve makes up for the films' error, until it is wide open."""
    if valve[1] is not None:
        return []
    opened = yield from solved(_with_films(performance, ends[0], opened=True)._replace(target=None))
    return [min(opened.overall.duty, performance.overall.duty)] if opened.settled else []


class Ranges(NamedTuple):
    """The likely low and high values of one condition's figures, in SI. `causes` are what widens them most."""

    duty: Band
    required_length: Band | None
    pressure_drops: Pair[Band | None]
    unknown: OpenBand | None  # of the input that was found or throttled, if any was
    causes: tuple[str, ...]


def likely_ranges(rated: Rated) -> Job[Ranges]:
    """Solve a condition again with its films at the low and at the high end of their error."""
    case = rated.case
    performance = rated.performance
    passages = performance.system.passages
    duty = abs(performance.overall.duty)
    rivals = each(lambda passage: _rival_films(case, performance, passage), passages)
    ends: list[Pair[float]] = []
    if duty and not all(passage.film_coefficient for passage in passages):
        ends = [
            Pair(*end) for end in zip(*(_film_factors(performance, films) for films in rivals), strict=True)
        ]
    found = (yield from _found_range(performance, rated.unknown, ends)) if rated.unknown else None
    duties: list[float] = []
    if ends and found and rated.is_throttled:
        duties = yield from _throttled_duties(performance, ends, found)
    elif ends:
        duties = yield from _duties_with(performance, ends)
    lengths = None
    if required := rated.required_length:
        systems = [_with_films(performance, end, opened=rated.is_throttled) for end in ends]
        estimates = [required / _change_in_u(performance, end) for end in ends]
        lengths = _spanning(required, *(yield from side_by_side(map(_length_of, systems, estimates))))
    return Ranges(
        duty=_spanning(duty, *duties),
        required_length=lengths,
        pressure_drops=each(lambda passage: _pressure_drop(case, performance, passage.side), passages),
        unknown=found,
        causes=_causes(case, performance, _effects(performance, rivals)),
    )
