"""An exchanger as it would run, with no length or flow sought but that of trapped steam."""

from hxsizer.section.passage import Pair
from hxsizer.solver.performance import Performance, asked_of
from hxsizer.solver.system import CONDENSATE, System, Target
from hxsizer.solver.targets import ruling_duty
from hxsizer.solver.together import Job
from hxsizer.solver.unknowns import free_flow


def running(system: System) -> Job[Performance]:
    """Trapped steam's flow is whatever condenses, whether or not that meets a target."""
    if system.trapped_side is None:
        (performance,) = yield [system]
        return performance
    outlets = Pair(*(CONDENSATE if passage.trapped else None for passage in system.passages))
    condensing = system._replace(target=Target(None, outlets, Pair(False, False)))
    (found,) = yield [condensing._replace(unknown=free_flow(condensing, system.trapped_side))]
    if system.target is None:
        return found._replace(system=system, duties_asked={}, target_duty=None)
    asked = asked_of(found, system.target)
    return found._replace(
        system=system,
        duties_asked={key: duty.item() for key, duty in asked.items()},
        target_duty=ruling_duty(system.target, asked).item(),
    )
