"""The condition that the headline comes from: the one that asks most of the length, or of a found input."""

import math

from hxsizer.run.condition import Condition, Rated, Refused, Unit
from hxsizer.run.search import path_of, value_of

_DIGITS = 6  # two demands that agree so closely differ only by the solver's error


def governing_condition(unit: Unit) -> Condition:
    """Return the governing condition. Without a target, or in a tie, the main case governs."""
    others = [condition for condition in unit.conditions[1:] if not condition.is_cleaned]
    # The names settle any other tie, so that the order of the operating cases does not.
    others.sort(key=lambda condition: condition.operating_case or "")
    return max([unit.main, *others], key=lambda condition: _demand(unit, condition))


def _demand(unit: Unit, condition: Condition) -> tuple[float, str, float]:
    """Return a condition's share of the length; then any input that it finds, and how much.

    One that finds an input asks for just the whole length, so it governs unless another falls short. In a
    sizing it asks nothing, since it suits any length.
    """
    case = condition.case
    is_fitted = condition.is_fitted if isinstance(condition, Rated) else bool(case.unknown())
    if not case.targets() or (is_fitted and unit.sized):
        return -1.0, "", 0.0
    if condition.required_length and not is_fitted:
        asked = condition.required_length * (1 + (case.min_overdesign or 0.0))
        return round(asked / unit.main.length, _DIGITS), "", 0.0
    if isinstance(condition, Refused):
        # If no value of an input will do, it asks more than any that will. Otherwise nothing is known.
        return (math.inf if is_fitted else -1.0), "", 0.0
    performance = condition.performance
    if unknown := condition.unknown if is_fitted else None:
        more = unknown.sign if unknown.helps else -unknown.sign
        return 1.0, path_of(unknown), float(f"{more * value_of(performance, unknown):.{_DIGITS}g}")
    return math.inf, "", -performance.overall.duty / (performance.target_duty or 1.0)  # no length will do
