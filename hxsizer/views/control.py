"""What a control valve does in each condition."""

from collections.abc import Iterator, Sequence

from hxsizer.case.inputs.model import Case, back_pressure_of
from hxsizer.correlations.registry import Side
from hxsizer.results.models import Result, as_built
from hxsizer.rules.hazards.stall import stalls
from hxsizer.units import kinds
from hxsizer.units.display import Display
from hxsizer.views.datasheet import Rows, figure_at


def conditions_of(result: Result) -> Iterator[tuple[str, Result | None]]:
    built = as_built(result)
    for name, own in [("main", built), *built.operating_cases.items()]:
        if own and own.clean:
            yield from ((f"{name}, fouled", own), (f"{name}, clean", own.clean))
        else:
            yield name, own


def valve_state(result: Result | None, side: Side) -> str:
    if result is None:
        return "cannot run"
    stream = result.stream(side)
    condensate = stream.outlet_pressure or stream.inlet_pressure or 0.0
    if stream.back_pressure and stalls(condensate, stream.back_pressure):
        return "STALLS"
    return "throttled" if result.throttled else "wide open"


def valve_table(case: Case, result: Result, show: Display) -> tuple[Sequence[str], Rows, str]:
    side = case.valve_side()
    assert side is not None
    figures = [("Flow", "mass_flow", kinds.MASS_FLOW)]
    if case.is_trapped(side):
        figures += [
            ("Pressure", "inlet_pressure", kinds.PRESSURE),
            ("Steam at", "inlet_temperature", kinds.TEMPERATURE),
        ]
    else:
        figures += [
            ("Velocity", "velocity", kinds.VELOCITY),
            ("Outlet", "outlet_temperature", kinds.TEMPERATURE),
        ]
    rows = []
    for name, own in conditions_of(result):
        values = (show.number(figure_at(own, f"{side}.{key}"), kind) for _, key, kind in figures)
        rows.append((name, *values, valve_state(own, side)))
    headings = (f"Valve on the {side}", *(f"{label}\n{show.unit(kind)}" for label, _, kind in figures), "")
    return headings, rows, "lrrrl"


def supply_line(case: Case, show: Display) -> str:
    """What lies on either side of a steam valve and its trap."""
    side = case.valve_side()
    if side is None or not case.is_trapped(side):
        return ""
    supply, back = case.stream(side).inlet().pressure or 0.0, back_pressure_of(case, side)
    return (
        f"It is supplied at {show(supply, kinds.PRESSURE)}, and its trap discharges to "
        f"{show(back, kinds.PRESSURE)}."
    )


def stall_line(result: Result) -> str:
    if result.stall_load is None:
        has_trap = result.tube.back_pressure or result.annulus.back_pressure
        if has_trap and as_built(result).throttled:
            return "The load at which the steam begins to stall could not be found."
        return ""
    if result.stall_load >= 1:
        return "The steam stalls even at the main case's full process flow."
    if result.stall_load == 0:
        return "The steam does not stall at any load, as it must always be above the back pressure."
    return f"The steam stalls below {result.stall_load:.1%} of the main case's process flow."
