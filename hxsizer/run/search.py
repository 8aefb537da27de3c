"""Finding the length or the input that meets a target, or saying what can be reached instead."""

import math
from functools import partial

from hxsizer.errors import InfeasibleError
from hxsizer.model.targets import check_redundancy, first_duties
from hxsizer.properties.naming.named import limit_refusal
from hxsizer.run.refusals import refusal_of, stream_name
from hxsizer.run.regimes import limits_of
from hxsizer.section.passage import Pair
from hxsizer.solver import (
    Job,
    Performance,
    Reach,
    Survey,
    System,
    Unknown,
    free_length,
    reach_of,
    solved,
    survey,
)
from hxsizer.units import kinds
from hxsizer.units.display import Display

# What may be found, in words, by the solver's name for it or the last part of its path.
INPUTS = {
    "mass_flow": ("flow", kinds.MASS_FLOW),
    "inlet_temperature": ("inlet temperature", kinds.TEMPERATURE),
    "inlet_pressure": ("pressure", kinds.PRESSURE),
    "coefficient": ("U", kinds.COEFFICIENT),
    "overall_coefficient": ("U", kinds.COEFFICIENT),
}


def follows_its_curves(system: System) -> bool:
    """Whether the temperatures depend on the duty alone, and not also on a pressure drop or a heat loss."""
    return system.surroundings is None and not any(passage.fluid.compressible for passage in system.passages)


def refuse_if_beyond_reach(system: System, show: Display) -> None:
    """By the temperature-enthalpy curves, which take no account of the hardware."""
    duty, asked = first_duties(system)
    if follows_its_curves(system):
        check_redundancy(asked, show)
    reach = reach_of(system)
    if duty < reach.duty * (1 - 1e-10):
        return
    if passage := reach.limited:
        limit = passage.fluid.limit(passage.heated, passage.inlet_pressure)
        detail = f", once {show(reach.duty, kinds.DUTY)} has passed"
        raise limit_refusal(stream_name(passage), limit, passage.inlet_pressure, show, detail)
    raise _beyond_any_length(system, duty, reach, show)


def find_length(system: System, show: Display) -> Job[Performance]:
    """The shortest exchanger that meets the target."""
    if follows_its_curves(system):
        refuse_if_beyond_reach(system, show)
    unknown = free_length(system)
    (found,) = yield [system._replace(unknown=unknown)]
    if found.settled:
        return _accepted(found, show)
    outcome = yield from survey(_after(system, found), unknown, partial(_usable, show))
    if outcome.nearest and outcome.meets_target:
        return _accepted(outcome.nearest, show)
    raise _no_length(system, outcome, show)


def find_value(
    system: System, unknown: Unknown, show: Display, found: Performance | None = None
) -> Job[Performance]:
    """The value of an input at which an exchanger just meets the target. `found` is Newton's, if known."""
    found = found or (yield from solved(system._replace(unknown=unknown)))
    own, refusal = found.streams.on(unknown.side), refusal_of(found, show)
    # Below turbulent flow, several flows may leave at one temperature.
    may_have_others = unknown.name == "mass_flow" and not (
        unknown.helps
        or system.passages.on(unknown.side).fluid.changes_phase
        or own.lowest.reynolds > limits_of(found, unknown.side)[1]
        or system.geometry.lumped
    )
    if not (refusal or may_have_others):
        return _accepted(found, show)
    known = None if refusal else (own.mass_flow, found)
    outcome = yield from survey(_after(system, found), unknown, partial(_usable, show), known)
    if outcome.nearest and outcome.meets_target:
        return _accepted(
            outcome.nearest._replace(system=outcome.nearest.system._replace(unknown=unknown)), show
        )
    if not refusal:
        return _accepted(found, show)
    raise _no_value(unknown, outcome, refusal if found.settled else None, show)


def value_of(performance: Performance, unknown: Unknown) -> float:
    if unknown.name == "coefficient":
        return performance.overall.overall_coefficient
    value: float = getattr(performance.system.passages.on(unknown.side), unknown.name)
    return value


def _after(system: System, tried: Performance) -> System:
    return system._replace(budget=system.budget - tried.passes)


def _usable(show: Display, performance: Performance) -> bool:
    return refusal_of(performance, show) is None


def _accepted(found: Performance, show: Display) -> Performance:
    if refusal := refusal_of(found, show):
        raise refusal
    check_redundancy(found.duties_asked, show)
    if found.target_duty and math.isclose(found.overall.duty, found.target_duty):
        return found._replace(overall=found.overall._replace(duty=found.target_duty))  # without the rounding
    return found


def _outlets(temperatures: Pair[float], show: Display) -> str:
    tube, annulus = (show(temperature, kinds.TEMPERATURE) for temperature in temperatures)
    return f"the tube stream leaving at {tube} and the annulus stream at {annulus}"


def _outlet_temperatures(performance: Performance) -> Pair[float]:
    return Pair(performance.streams.tube.outlet_temperature, performance.streams.annulus.outlet_temperature)


def _beyond_any_length(
    system: System, duty: float, reach: Reach, show: Display, aside: str = "", is_largest: bool = True
) -> InfeasibleError:
    cause, remedy = "", "raise a flow or the difference between the inlets"
    if reach.inner_pinch:
        cause = (
            "The temperatures would cross inside the exchanger, near "
            f"{show(reach.inner_pinch, kinds.TEMPERATURE)}. "
        )
    if system.sections > 1:
        remedy = "change the parallel_branches"
    elif not system.counterflow:
        remedy = "use counterflow"
    best = "The largest duty, at any length, is" if is_largest else "The length that comes nearest passes"
    return InfeasibleError(
        "beyond_reach",
        f"A duty of {show(duty, kinds.DUTY)} is beyond reach. {cause}{best} "
        f"{show(reach.duty, kinds.DUTY)}, with {_outlets(reach.outlet_temperatures, show)}. Ask for less, or "
        f"{remedy}.{aside}",
    )


def _obstacle(outcome: Survey, show: Display) -> InfeasibleError | None:
    return refusal_of(outcome.obstacle, show) if outcome.obstacle else None


def _no_length(system: System, outcome: Survey, show: Display) -> InfeasibleError:
    (duty, _), ideal, nearest = first_duties(system), reach_of(system), outcome.nearest
    obstacle = _obstacle(outcome, show)
    # A rating that did not settle explains nothing, where one beside it shows what can be reached.
    is_unknown_beyond = bool(obstacle and obstacle.code == "no_convergence")
    if obstacle and (nearest is None or ((duty < ideal.duty or ideal.limited) and not is_unknown_beyond)):
        return obstacle
    assert nearest is not None
    reach, aside = Reach(nearest.overall.duty, _outlet_temperatures(nearest), ideal.inner_pinch, None), ""
    if ideal.duty > 1.002 * reach.duty:
        left_out = "heat loss" if system.surroundings else "pressure drop"
        aside = f" With no {left_out} the largest would be {show(ideal.duty, kinds.DUTY)}."
    is_largest = reach.duty > 0.999 * outcome.largest_duty and not is_unknown_beyond
    return _beyond_any_length(system, nearest.target_duty or duty, reach, show, aside, is_largest)


def _no_value(
    unknown: Unknown, outcome: Survey, refusal: InfeasibleError | None, show: Display
) -> InfeasibleError:
    """`refusal` is that of the value that meets the target, if there is such a value."""
    nearest, obstacle = outcome.nearest, refusal or _obstacle(outcome, show)
    if nearest is None:
        assert obstacle is not None
        return obstacle
    words, kind = INPUTS[unknown.name]
    whose = words if unknown.name == "coefficient" else f"{unknown.side} {words}"
    reachable = (
        f"No {whose} meets the target in this exchanger. The nearest is "
        f"{show(value_of(nearest, unknown), kind)}, which passes {show(nearest.overall.duty, kinds.DUTY)}, "
        f"with {_outlets(_outlet_temperatures(nearest), show)}."
    )
    if refusal:
        return InfeasibleError(refusal.code, f"{reachable} At the {words} that would meet it: {refusal}")
    beyond = f" Just beyond that {words}: {obstacle}" if obstacle else ""
    if unknown.name == "inlet_temperature" and not obstacle:
        beyond = " Beyond that, it would change phase at its inlet_pressure, or leave its property data."
    less = "less" if nearest.overall.duty < (nearest.target_duty or 0.0) else "more"
    return InfeasibleError("beyond_reach", f"{reachable} Ask for {less}, or change the length.{beyond}")
