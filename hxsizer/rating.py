"""`rate` and `size`: a case is solved in every condition, assessed, and made into a result."""

from hxsizer.assessment.assessment import Assessment
from hxsizer.case.inputs.model import Case
from hxsizer.results.adapter.result import result_of
from hxsizer.results.models import Result
from hxsizer.run.all_conditions import rating, sizing, solving
from hxsizer.solver import run_alone


def rate(case: Case) -> Result:
    """Return what an exchanger does. With a target, that includes its overdesign.

    With one target and one input left out, the value that just meets the target is found.
    """
    return result_of(Assessment(run_alone(rating(case))))


def size(case: Case) -> Result:
    """Return the length that meets every target.

    With a `leg_length`, whole hairpins are rated as `installed`.
    """
    return result_of(Assessment(run_alone(sizing(case))))


def solve(case: Case) -> Result:
    """Rate a case that has a length, and size one that has none."""
    return result_of(Assessment(run_alone(solving(case))))
