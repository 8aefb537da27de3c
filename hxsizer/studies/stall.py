"""The steam pressure that a controlled heater needs at each load."""

import math
from typing import NamedTuple

import numpy as np

from hxsizer.case.inputs.model import back_pressure_of, opposite
from hxsizer.errors import InfeasibleError
from hxsizer.run.condition import Outcome
from hxsizer.run.valve import at_temperature_control, running, wide_open, without_fouling
from hxsizer.solver import Job, System, run_together

LOADS = np.linspace(0.05, 1.0, 20)  # of the process flow


class StallCurve(NamedTuple):
    """The condensate's pressure at each of LOADS, by condition. It is NaN where there is no answer."""

    pressures: dict[str, list[float]]
    back_pressure: float


def stall_curve(outcome: Outcome) -> StallCurve | None:
    case, performance = outcome.case, outcome.performance
    opened = wide_open(performance.system) if outcome.is_throttled else performance.system
    if (controlled := at_temperature_control(case, performance._replace(system=opened))) is None:
        return None
    system, steam = controlled
    process = system.passages.opposite(steam)

    def pressure(own: System, load: float) -> Job[float]:
        passage = own.passages.opposite(steam)._replace(mass_flow=load * process.mass_flow)
        try:
            rated = yield from running(
                case, own._replace(passages=own.passages._replace(**{opposite(steam): passage}))
            )
        except InfeasibleError:
            return math.nan
        condensate = rated.system.passages.on(steam).inlet_pressure - rated.streams.on(steam).pressure_drop
        return condensate if rated.settled else math.nan

    conditions = (
        {"Fouled": system, "Clean": without_fouling(system)} if outcome.is_fouled else {"Clean": system}
    )
    pressures = {
        name: run_together(pressure(own, load) for load in LOADS.tolist()) for name, own in conditions.items()
    }
    return StallCurve(pressures, back_pressure_of(case, steam))
