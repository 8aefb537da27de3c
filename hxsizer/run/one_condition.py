"""Rating and sizing in one condition. conditions.py puts them together."""

import math

from hxsizer.case.inputs.fields import refuse
from hxsizer.case.inputs.model import Case, branches_of, missing_input
from hxsizer.errors import CaseError, InfeasibleError, Problem
from hxsizer.model.geometry import geometry_of
from hxsizer.model.setup import system_of
from hxsizer.model.targets import with_target
from hxsizer.results.models import Mode, Notice
from hxsizer.rules.limits import TARGET_TOLERANCE
from hxsizer.run.condition import Outcome
from hxsizer.run.open_inputs import finding_input, with_balanced_inlet
from hxsizer.run.refusals import refusal_of
from hxsizer.run.search import find_length
from hxsizer.run.valve import running, wide_open
from hxsizer.section.passage import each
from hxsizer.solver import Job, Performance, System, solved
from hxsizer.units.display import Display

_NOTABLE_SOLVER_GAP = 0.02
_UNSEEN = 0.05  # kelvin; a datasheet shows tenths


def mode_of(case: Case) -> Mode:
    return "rate" if case.exchanger.installed_length() else "size"


def rating_with_overdesign(case: Case, length: float) -> Job[Outcome]:
    outcome = yield from rating_at(case, length)
    if outcome.required_length or not case.targets():
        return outcome
    system = outcome.performance.system
    try:
        sized = yield from find_length(
            wide_open(system) if outcome.is_throttled else system, Display(case.units)
        )
    except InfeasibleError as error:
        unreachable = Notice(
            code="target_unreachable", message=f"No length was found for the target. {error}"
        )
        return outcome._replace(notices=[*outcome.notices, unreachable])
    return outcome.needing(sized)


def rating_at(case: Case, length: float) -> Job[Outcome]:
    """Without looking for the length that a target needs."""
    (case, found), show, required = with_balanced_inlet(case), Display(case.units), None
    if unknown := case.unknown():
        case, performance = yield from finding_input(case, unknown, length)
        found, required = unknown, length
    else:
        performance = yield from running(case, with_target(case, system_of(case, length)))
        performance = _usable(performance, show)
    notices = yield from _against_marching(
        performance.system._replace(unknown=None), performance, "rate", show
    )
    return Outcome(case, "rate", performance, required, notices, found)


def sizing_exactly(case: Case) -> Job[Outcome]:
    """At the required length, whether or not that is a whole number of hairpins. Any valve is wide open."""
    require_target(case)
    case, found = with_balanced_inlet(case)
    system, show = with_target(case, system_of(case, 0.0)), Display(case.units)
    performance = yield from find_length(system, show)
    notices = yield from _against_marching(system, performance, "size", show)
    return Outcome(case, "size", performance, performance.overall.length, notices, found)


def check_complete(mode: Mode, case: Case) -> None:
    """Raise together whatever a case lacks for a job, before any fluid is tabulated."""
    problems: list[Problem] = []
    for check in (installed_length if mode == "rate" else require_target, geometry_of):
        try:
            check(case)
        except CaseError as error:
            problems += error.problems
    if problems:
        raise CaseError(*problems)


def installed_length(case: Case) -> float:
    exchanger = case.exchanger
    length = exchanger.installed_length()
    if length is None and (unknown := case.unknown()):
        raise missing_input(unknown)
    if length is None:
        remedy = "Give length, or leg_length with hairpins; or use `size`."
        if exchanger.leg_length:
            remedy = "For one straight pipe, write length in place of leg_length. Otherwise add hairpins."
        raise refuse("exchanger", f"has no length to rate. {remedy}")
    branches = branches_of(case)
    if exchanger.hairpins and exchanger.hairpins % branches:
        raise refuse("exchanger.hairpins", f"must be a multiple of the {branches} parallel_branches.")
    return length


def whole_hairpins(length: float, leg_length: float, branches: int) -> int:
    return branches * math.ceil(length / (2 * leg_length * branches) * (1 - TARGET_TOLERANCE))


def require_target(case: Case) -> None:
    if not case.targets():
        raise refuse(
            "tube",
            "there is no target to size for. Give either stream an outlet_temperature, or an "
            "outlet_quality if it changes phase; or give a duty.",
        )
    if unknown := case.unknown():
        raise missing_input(unknown)


def _usable(performance: Performance, show: Display) -> Performance:
    if refusal := refusal_of(performance, show):
        raise refusal
    return _isothermal(performance) or performance


def _isothermal(performance: Performance) -> Performance | None:
    """Streams that enter at one temperature pass no heat, unless a gas's expansion is enough to show."""
    system, streams = performance.system, performance.streams
    tube, annulus = system.passages
    if (
        system.surroundings
        or system.changes_phase
        or abs(tube.inlet_temperature - annulus.inlet_temperature) >= 1e-9
    ):
        return None
    if max(abs(own.expansion_cooling) for own in streams) > _UNSEEN:
        return None
    unchanged = each(
        lambda passage, own: own._replace(
            outlet_temperature=passage.inlet_temperature, outlet_enthalpy=passage.inlet_enthalpy
        ),
        system.passages,
        streams,
    )
    return performance._replace(overall=performance.overall._replace(duty=0.0), streams=unchanged)


def _against_marching(system: System, own: Performance, mode: Mode, show: Display) -> Job[list[Notice]]:
    """Mean properties are checked against marching, which also refuses what they would hide."""
    if system.solver == "marching":
        return []
    system, what = system._replace(solver="marching"), "duty" if mode == "rate" else "length"
    try:
        marched = (
            _usable((yield from solved(system)), show)
            if mode == "rate"
            else (yield from find_length(system, show))
        )
    except InfeasibleError as error:
        if error.code != "beyond_reach":
            raise
        finding = "marching finds no length that meets the target"
    else:
        value, reference = getattr(own.overall, what), getattr(marched.overall, what)
        if abs(value - reference) <= _NOTABLE_SOLVER_GAP * abs(reference) or not reference:
            return []
        finding = f"the {what} differs from marching's by {value / reference - 1:+.1%}"
    message = (
        f"The properties vary too much for one step at mean properties: {finding}. Use `solver: marching`."
    )
    return [Notice(code="mean_properties", message=message)]
