"""A case's limits, held against the worst value anywhere."""

from hxsizer.case.inputs.model import Case
from hxsizer.results.models import Check
from hxsizer.solver import Performance
from hxsizer.units import kinds

TARGET_TOLERANCE = 1e-5  # a sized exchanger, rated again, is not to miss its own target
_TWO_PHASE_TOLERANCE = 2e-4  # the same, where the solver holds the duty only so closely
_OVERDESIGN_TOLERANCE = 1e-4

LIMITS = {
    "duty": ("duty", kinds.DUTY),
    "min_overdesign": ("overdesign", kinds.FRACTION),
    "allowable_pressure_drop": ("pressure drop", kinds.PRESSURE_DROP),
    "min_velocity": ("lowest velocity", kinds.VELOCITY),
    "max_velocity": ("highest velocity", kinds.VELOCITY),
    "min_wall_temperature": ("coldest wall", kinds.TEMPERATURE),
    "max_wall_temperature": ("hottest wall", kinds.TEMPERATURE),
    "min_outlet_temperature": ("lowest outlet", kinds.TEMPERATURE),
    "max_outlet_temperature": ("highest outlet", kinds.TEMPERATURE),
}
STREAM_LIMITS = tuple(key for key in LIMITS if key not in ("duty", "min_overdesign"))


def duty_check(performance: Performance, condition: str) -> list[Check]:
    duty, target = performance.overall.duty, performance.target_duty
    if target is None:
        return []
    tolerance = _TWO_PHASE_TOLERANCE if performance.system.has_corners else TARGET_TOLERANCE
    passed = duty >= target - tolerance * abs(target)
    return [Check(name="duty", value=duty, limit=target, passed=passed, condition=condition)]


def overdesign_check(case: Case, overdesign: float | None, condition: str) -> list[Check]:
    """A target that no length meets has an overdesign of −100%."""
    if case.min_overdesign is None or not case.targets():
        return []
    value = -1.0 if overdesign is None else overdesign
    passed = value >= case.min_overdesign - _OVERDESIGN_TOLERANCE
    return [
        Check(
            name="min_overdesign", value=value, limit=case.min_overdesign, passed=passed, condition=condition
        )
    ]


def limit_checks(case: Case, performance: Performance, condition: str) -> list[Check]:
    checks = []
    for passage, own in zip(performance.system.passages, performance.streams, strict=True):
        stream = case.stream(passage.side)
        worst = {
            "allowable_pressure_drop": own.pressure_drop,
            "min_velocity": own.lowest.velocity,
            "max_velocity": own.highest.velocity,
            "min_wall_temperature": own.coldest_wall,
            "max_wall_temperature": own.hottest_wall,
            "min_outlet_temperature": own.outlet_temperature,
            "max_outlet_temperature": own.outlet_temperature,
        }
        for key in stream.given(*worst):
            value, limit = worst[key], getattr(stream, key)
            rounding = 1e-4 * ("outlet" in key)  # an outlet may be sized to its own limit
            passed = value >= limit - rounding if key.startswith("min") else value <= limit + rounding
            name = f"{passage.side}.{key}"
            checks.append(Check(name=name, value=value, limit=limit, passed=passed, condition=condition))
    return checks
