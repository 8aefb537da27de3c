"""Everything that a design review looks at, gathered for the report."""

from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from hxsizer.case.inputs.editing import with_inputs
from hxsizer.case.inputs.model import Case
from hxsizer.errors import CaseError, InfeasibleError
from hxsizer.results.adapter.result import result_of
from hxsizer.results.models import Result, as_built
from hxsizer.results.studies import Comparison, Uncertainty
from hxsizer.run.all_conditions import rate, solving
from hxsizer.run.condition import Refused
from hxsizer.solver import Performance, run_alone
from hxsizer.studies.batch import Progress
from hxsizer.studies.comparison import compare
from hxsizer.studies.stall import StallCurve, stall_curve
from hxsizer.studies.uncertainty import uncertainty

Rating = Result | InfeasibleError


@dataclass(frozen=True)
class Review:
    """`performance`, `clean` and `by_solver` are all of the exchanger as it would be built."""

    case: Case
    result: Result
    performance: Performance
    clean: Rating | None
    by_solver: dict[str, Rating]
    comparison: Comparison | None
    uncertainty: Uncertainty | None
    stall_curve: StallCurve | None


def review(case: Case, executor: Executor | None = None, progress: Progress | None = None) -> Review:
    outcome = run_alone(solving(case))
    result, running = result_of(outcome), outcome.case
    built = as_built(result)
    hardware: dict[str, Any] = {}
    if built.hairpins:
        hardware["exchanger.hairpins"] = built.hairpins
    elif result.mode == "size":
        hardware["exchanger.length"] = built.length

    def rating(changes: dict[str, Any]) -> Rating:
        try:
            return rate(with_inputs(running, hardware | changes))
        except InfeasibleError as error:
            return error

    comparison = None
    with suppress(
        CaseError, InfeasibleError
    ):  # the default may be refused, or lack an input, where the case is not
        comparison = compare(running)
    return Review(
        case,
        result,
        outcome.as_built.performance,
        clean.error if isinstance(clean := outcome.as_built.clean, Refused) else built.clean,
        {
            solver: built if solver == built.solver else rating({"method.solver": solver})
            for solver in ("marching", "ntu")
        },
        comparison,
        None if case.uncertainty is None else uncertainty(case, executor=executor, progress=progress),
        stall_curve(outcome.as_built),
    )
