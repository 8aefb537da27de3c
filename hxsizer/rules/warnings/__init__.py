"""What an engineer should know about a result. A caution could change the decision, and a note could not.

physics.py gathers the warnings about each stream and about the exchanger as a whole. ranges.py covers the
correlations' ranges, and left_out.py covers the inputs that the case omits.
"""

from collections.abc import Iterator

from hxsizer.rules.findings import Finding, caution
from hxsizer.rules.pipes import pipes_in_service
from hxsizer.rules.warnings.expansion import expansion_warnings
from hxsizer.rules.warnings.left_out import left_out_warnings
from hxsizer.rules.warnings.physics import physics_warnings
from hxsizer.rules.warnings.ranges import range_warnings
from hxsizer.run.condition import Rated


def warnings_of(rated: Rated) -> Iterator[Finding]:
    """Yield the cautions and notes of one condition, and whatever else it leaves unchecked."""
    for code, message, remedy in rated.cautions:
        yield caution(code, message, remedy=remedy)
    yield from left_out_warnings(rated.case, rated.performance, pipes_in_service(rated))
    yield from physics_warnings(rated.case, rated.performance)
    yield from expansion_warnings(rated)
    yield from range_warnings(rated.case, rated.performance)
