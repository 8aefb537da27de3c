"""The steam pressure that a controlled heater needs at each load."""

import math

import numpy as np

from hxsizer.case.inputs.model import back_pressure_of
from hxsizer.errors import InfeasibleError
from hxsizer.results.documents import StallCurve
from hxsizer.run.condition import Rated
from hxsizer.run.valve import at_temperature_control, condensate_pressure, running, wide_open, without_fouling
from hxsizer.solver import Job, System, run_together

_LOADS: list[float] = np.linspace(0.05, 1.0, 20).tolist()  # of the process flow


def stall_curve(rated: Rated) -> StallCurve | None:
    """Return the curve of a condition that has steam on a valve, or None for any other."""
    case = rated.case
    performance = rated.performance
    opened = wide_open(performance.system) if rated.is_throttled else performance.system
    if (controlled := at_temperature_control(case, performance._replace(system=opened))) is None:
        return None
    stated, steam = controlled

    def pressure(system: System, load: float) -> Job[float]:
        process = system.passages.opposite(steam)
        passages = system.passages._replace(
            **{process.side: process._replace(mass_flow=load * process.mass_flow)}
        )
        try:
            throttled = yield from running(case, system._replace(passages=passages))
        except InfeasibleError:
            return math.nan
        return condensate_pressure(throttled, steam) if throttled.settled else math.nan

    systems = {"Fouled": stated, "Clean": without_fouling(stated)} if rated.is_fouled else {"Clean": stated}
    pressures = {
        name: run_together(pressure(system, load) for load in _LOADS) for name, system in systems.items()
    }
    return StallCurve(loads=_LOADS, pressures=pressures, back_pressure=back_pressure_of(case, steam))
