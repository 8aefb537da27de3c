"""One unit in all its conditions: fouled, clean, and in each operating case. `rate` and `size` are here."""

from typing import Any, cast

from hxsizer.case.inputs.model import SIDES, Case, branches_of
from hxsizer.correlations.gnielinski import LAMINAR_LIMIT
from hxsizer.errors import CaseError, InfeasibleError, Problem
from hxsizer.model.setup import system_of
from hxsizer.model.targets import with_target
from hxsizer.results.adapter.result import result_of
from hxsizer.results.models import Notice, Result
from hxsizer.run.condition import Outcome, Refused
from hxsizer.run.one_condition import (
    installed_length,
    mode_of,
    rating_at,
    rating_with_overdesign,
    sizing_exactly,
    whole_hairpins,
)
from hxsizer.run.refusals import refusal_of
from hxsizer.run.search import find_length
from hxsizer.run.valve import running, without_fouling
from hxsizer.solver import Job, Performance, run_alone, side_by_side
from hxsizer.spelling import hairpin_count
from hxsizer.units import kinds
from hxsizer.units.display import Display

_USUAL_LEG = {"SI": 6.0, "US": 6.096}
_NOTABLE_SHORTENING = 0.1
_READABLE = ("boiling", "freezing", "condensing")  # refusals past which the solver still finds the walls


def rate(case: Case) -> Result:
    """What an exchanger does. With a target, also its overdesign: the length to spare, as a fraction.

    With one target and one input left out, the value that just meets the target.
    """
    return result_of(run_alone(rating(case)))


def size(case: Case) -> Result:
    """The length that meets every target.

    With a `leg_length`, also the whole hairpins, rated as `installed`.
    """
    return result_of(run_alone(sizing(case)))


def solve(case: Case) -> Result:
    return result_of(run_alone(solving(case)))


def solving(case: Case) -> Job[Outcome]:
    """Rate a case that has a length, and size one that has none."""
    return rating(case) if mode_of(case) == "rate" else sizing(case)


def rating(case: Case) -> Job[Outcome]:
    length = installed_length(case)
    return _in_every_condition(case, length, rating_with_overdesign(case, length))


def sizing(case: Case) -> Job[Outcome]:
    exact = yield from sizing_exactly(case)
    own_need = exact.performance.overall.length
    needs = [own_need * (1 + (case.min_overdesign or 0.0))]
    for name, own in case.operating().items():
        if own.targets() and not own.unknown():
            sized = yield from _blamed(name, sizing_exactly(own))
            needs.append(sized.performance.overall.length * (1 + (own.min_overdesign or 0.0)))
    length, leg = max(needs), case.exchanger.leg_length
    outcome = exact
    if length > own_need:
        outcome = (yield from rating_at(case, length)).needing(exact.performance)._replace(mode="size")
    if leg is None:
        outcome = outcome._replace(notices=[*outcome.notices, *(yield from _in_usual_legs(exact))])
        return (yield from _in_every_condition(case, length, _finished(outcome)))
    hairpins = whole_hairpins(length, leg, branches_of(case))
    built = _rounded_up(case, hairpins, 2 * leg * hairpins, exact.performance)
    return outcome._replace(installed=(yield from _in_every_condition(case, 2 * leg * hairpins, built)))


def _finished(outcome: Outcome) -> Job[Outcome]:
    yield []
    return outcome


def _rounded_up(case: Case, hairpins: int, length: float, exact: Performance) -> Job[Outcome]:
    try:
        return (yield from rating_at(case, length)).needing(exact)
    except InfeasibleError as error:
        raise InfeasibleError(
            error.code,
            f"The target needs rounding up to {hairpin_count(hairpins)}, which goes too far; try another "
            f"leg_length. {error}",
        ) from None


def _in_every_condition(case: Case, length: float, main: Job[Outcome]) -> Job[Outcome]:
    others = {name: _operating(name, own, length) for name, own in case.operating().items()}
    if case.unknown() or any(map(case.balances_inlet, SIDES)):  # when clean it keeps the value found fouled
        outcome = yield from main
        main, case = _finished(outcome), outcome.case
    jobs: list[Job[Any]] = [main, _clean(case, length), *others.values()]
    first, clean, *operating = yield from side_by_side(jobs)
    if isinstance(clean, Outcome):
        clean = clean.with_target_duty(first.performance.target_duty)
    return cast(Outcome, first)._replace(clean=clean, operating=tuple(zip(others, operating, strict=True)))


def _clean(case: Case, length: float) -> Job[Outcome | Refused | None]:
    is_fouled = case.tube.fouling_resistance() or case.annulus.fouling_resistance()
    if not (is_fouled and case.method.check_clean) or case.given_coefficient():
        return None
    system, show = without_fouling(with_target(case, system_of(case, length))), Display(case.units)
    try:
        performance = yield from running(case, system)
    except InfeasibleError as error:
        return Refused(case, error)
    if refusal := refusal_of(performance, show):
        return Refused(case, refusal, performance if refusal.code in _READABLE else None)
    return Outcome(case.model_copy(update={"min_overdesign": None}), "rate", performance, None, [])


def _operating(name: str, case: Case, length: float) -> Job[Outcome | Refused]:
    try:
        return (
            yield from _blamed(
                name, _in_every_condition(case, length, rating_with_overdesign(case, length)), False
            )
        )
    except InfeasibleError as error:
        return Refused(case, error)


def _blamed(name: str, job: Job[Outcome], name_refusals: bool = True) -> Job[Outcome]:
    try:
        return (yield from job)
    except CaseError as error:
        problems = (Problem(one.message, ("operating_cases", name, *one.path)) for one in error.problems)
        raise CaseError(*problems) from None
    except InfeasibleError as error:
        raise InfeasibleError(
            error.code, (f"In the operating case {name}: " if name_refusals else "") + error.message
        ) from None


def _in_usual_legs(sized: Outcome) -> Job[list[Notice]]:
    """Laminar flow starts afresh after each bend, so one unbroken pipe can be far longer than hairpins."""
    performance, show, leg = sized.performance, Display(sized.case.units), _USUAL_LEG[sized.case.units]
    system, length = performance.system, performance.overall.length
    is_laminar = any(
        own.lowest_reynolds < LAMINAR_LIMIT and passage.film_coefficient is None and not passage.rheology
        for passage, own in zip(system.passages, performance.streams, strict=True)
    )
    if sized.case.exchanger.coil or not is_laminar or length / branches_of(sized.case) < 2 * leg:
        return []
    try:
        in_legs = (yield from find_length(system._replace(leg_length=leg, unknown=None), show)).overall.length
    except InfeasibleError:
        return []
    message = (
        "This laminar length is for one unbroken pipe. Bends mix the flow, and in legs of "
        f"{show(leg, kinds.LENGTH)} it would be {show(in_legs, kinds.LENGTH)}. Give a leg_length."
    )
    return (
        [Notice(code="unbroken_pipe", message=message)]
        if in_legs < (1 - _NOTABLE_SHORTENING) * length
        else []
    )
