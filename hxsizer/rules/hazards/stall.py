"""Whether a steam trap has the pressure to discharge."""

from collections.abc import Iterator

from hxsizer.case.inputs.model import Case, back_pressure_of
from hxsizer.rules.findings import Finding, Hazard
from hxsizer.solver import Performance
from hxsizer.units import kinds
from hxsizer.units.display import Display

_ROUNDING = 1e-6  # of the pressure


def stalls(condensate_pressure: float, back_pressure: float) -> bool:
    return condensate_pressure <= back_pressure * (1 + _ROUNDING)


def stall_findings(case: Case, performance: Performance) -> Iterator[Finding]:
    if (side := performance.system.trapped_side) is None:
        return
    passage, back, show = (
        performance.system.passages.on(side),
        back_pressure_of(case, side),
        Display(case.units),
    )
    condensate = passage.inlet_pressure - performance.streams.on(side).pressure_drop
    if stalls(condensate, back):
        message = (
            f"The condensate is at {show(condensate, kinds.PRESSURE, 3)}, and the trap discharges to "
            f"{show(back, kinds.PRESSURE, 3)}, so it stalls: the unit floods, hunts and hammers. Fit a pump "
            "trap and accept stall, lower the back_pressure, or use less area."
        )
        yield Hazard("stall", "stall", message, min(condensate, back), back)
