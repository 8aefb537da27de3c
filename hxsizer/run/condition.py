"""What a job found. It is quick to make, so that a study need not build a whole result for each case."""

from collections.abc import Iterator
from typing import NamedTuple

from hxsizer.case.inputs.model import Case
from hxsizer.errors import InfeasibleError
from hxsizer.results.models import Check, Mode, Notice
from hxsizer.rules.findings import (
    Finding,
    Findings,
    Hazard,
    caution,
    gathered,
    not_checked,
    with_condition,
)
from hxsizer.rules.hazards.hydrates import hydrate_findings
from hxsizer.rules.hazards.incompatible_material import attack_findings
from hxsizer.rules.hazards.metal_temperature import metal_findings
from hxsizer.rules.hazards.stall import stall_findings
from hxsizer.rules.hazards.wall_freezing import ice_findings
from hxsizer.rules.hazards.wall_pressure import pressure_findings
from hxsizer.rules.limits import duty_check, limit_checks, overdesign_check
from hxsizer.rules.pipes import pipes_in_service
from hxsizer.rules.warnings.left_out import left_out_warnings
from hxsizer.rules.warnings.physics import physics_warnings
from hxsizer.rules.warnings.ranges import range_warnings
from hxsizer.solver import Performance


class Refused(NamedTuple):
    """A condition in which the unit cannot run. Its limits can still be read, if the solver got that far."""

    case: Case
    error: InfeasibleError
    performance: Performance | None = None

    def findings(self) -> Findings:
        found: list[Finding] = [
            Check(name=self.error.code, value=1, limit=0, passed=False),
            caution("cannot_run", str(self.error)),
        ]
        if self.error.code == "stall":
            unrated = not_checked("flooded_condition", "A flooded unit is not rated. Use less area.")
            found = [Hazard("stall", "stall", str(self.error), 0.0, 0.0), unrated]
        if self.performance:
            found += limit_checks(self.case, self.performance, "fouled")
        return gathered(found, self.case.accept, "fouled")


class Outcome(NamedTuple):
    case: Case
    mode: Mode
    performance: Performance
    required_length: float | None
    notices: list[Notice]  # about the job, and not the physics
    found: str | None = None  # the path of an input that was left out, which `case` now has
    required_coefficient: float | None = None  # U over the required length, where that is not this one
    installed: "Outcome | None" = None  # the whole hairpins that a sizing leads to
    clean: "Outcome | Refused | None" = None
    operating: "tuple[tuple[str, Outcome | Refused], ...]" = ()

    @property
    def as_built(self) -> "Outcome":
        return self.installed or self

    @property
    def hairpins(self) -> int | None:
        built, leg = self.as_built, self.case.exchanger.leg_length
        return round(built.performance.overall.length / (2 * leg)) if leg and built.mode == "rate" else None

    @property
    def overdesign(self) -> float | None:
        return self.performance.overall.length / self.required_length - 1 if self.required_length else None

    @property
    def is_throttled(self) -> bool:
        unknown = self.performance.system.unknown
        return self.case.valve_side() is not None and unknown is not None and unknown.name != "length"

    @property
    def is_fouled(self) -> bool:
        return any(passage.fouling for passage in self.performance.system.passages)

    @property
    def governing_case(self) -> str | None:
        """The operating case that needs the most length, if that is more than the main case needs."""
        built = self.as_built
        needs = {
            name: own.required_length or float("inf")
            for name, own in [("", built), *built.operating]
            if isinstance(own, Outcome) and own.case.targets()
        }
        return max(needs, key=needs.__getitem__, default=None) or None

    def needing(self, sized: Performance) -> "Outcome":
        """With what the target takes, from the performance at the required length."""
        own = sized.overall
        needs = self._replace(required_length=own.length, required_coefficient=own.overall_coefficient)
        return needs.with_target_duty(own.duty)

    def with_target_duty(self, duty: float | None) -> "Outcome":
        """A wet gas's outlet temperature does not fix its duty, since the water that has condensed by then
        depends on the wall. So the solver's figure, from this length's condensate, is right only in its sign.
        """
        if self.is_throttled or not any(passage.fluid.is_wet for passage in self.performance.system.passages):
            return self
        return self._replace(performance=self.performance._replace(target_duty=duty))

    def _others(self) -> "Iterator[tuple[str, Outcome | Refused]]":
        if self.clean:
            yield "clean", self.clean
        yield from self.operating

    def findings(self) -> Findings:
        """Of this length, in all its conditions. Each check stands once, where it is worst."""
        condition = "fouled" if self.is_fouled else "clean"
        findings = gathered(self._found(condition), self.case.accept, condition)
        for name, other in self._others():
            findings = with_condition(findings, name, other.findings())
        return findings

    def _found(self, condition: str) -> Iterator[Finding]:
        case, performance = self.case, self.performance
        if self.mode == "rate":
            yield from duty_check(performance, condition)
        yield from overdesign_check(case, self.overdesign, condition)
        yield from limit_checks(case, performance, condition)
        pipes = pipes_in_service(case, performance)
        yield from pressure_findings(case, pipes, condition)
        yield from metal_findings(case, pipes)
        yield from attack_findings(case, pipes)
        yield from ice_findings(case, performance)
        yield from hydrate_findings(case, performance)
        yield from stall_findings(case, performance)
        yield from self.notices
        yield from left_out_warnings(case, performance, pipes)
        yield from physics_warnings(case, performance)
        yield from range_warnings(case, performance)
