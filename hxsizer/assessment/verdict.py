"""The checks' names in words, and the verdict that they come to."""

from collections.abc import Sequence

from hxsizer.results.models import Check, Remark, Result
from hxsizer.rules.findings import Findings
from hxsizer.rules.hazards.wall_pressure import SCREENS
from hxsizer.rules.limits import LIMITS
from hxsizer.units import kinds
from hxsizer.units.kinds import Kind

HAZARDS = {
    "wall_pressure": ("wall pressure", kinds.PRESSURE),
    "metal_temperature": ("metal temperature", kinds.TEMPERATURE),
    "incompatible_material": ("attack on the metal", None),
    "wall_freezing": ("freezing on a wall", kinds.TEMPERATURE),
    "stall": ("stall", kinds.PRESSURE),
}
_NAMED = {**LIMITS, **HAZARDS}


def kind_of(check: Check) -> Kind | None:
    """None for one that has no figure, such as a condition in which the unit cannot run."""
    if check.name in SCREENS:
        return kinds.PRESSURE
    return _NAMED.get(check.name.rpartition(".")[2], ("", None))[1]


def name_in_words(name: str) -> str:
    side, _, key = name.rpartition(".")
    words = _NAMED[key][0] if key in _NAMED else key.replace("_", " ")
    return SCREENS.get(name) or f"{side} {words}".strip()


def _listed(remarks: Sequence[Remark]) -> str:
    return ", ".join(dict.fromkeys(name_in_words(remark.name) for remark in remarks))


def _failures(checks: Sequence[Check]) -> str:
    conditions = {check.condition for check in checks}
    cannot_run = any(kind_of(check) is None and check.name not in HAZARDS for check in checks)
    # The condition is worth naming only where there is more than one.
    is_named = cannot_run or len(conditions) > 1 or not conditions <= {"clean", "fouled"}
    return ", ".join(
        f"{name_in_words(check.name)} ({check.condition})" if is_named else name_in_words(check.name)
        for check in checks
        if not check.passed
    )


def verdict(found: Findings | Result) -> str:
    """It says "every check" only if none was left out or accepted."""
    if not found.passed:
        parts = [f"FAILS on {_failures(found.checks)}"]
    elif not found.checks:
        parts = ["SOLVED, with no limits to check"]
    elif found.not_checked or found.accepted:
        parts = ["PASSES the other checks" if found.accepted else "PASSES the checks made"]
    else:
        parts = ["PASSES every check"]
    if found.accepted:
        parts.append(f"accepted: {_listed(found.accepted)}")
    failed_hazards = HAZARDS.keys() & {check.name for check in found.checks}
    if unchecked := [remark for remark in found.not_checked if remark.name not in failed_hazards]:
        parts.append(f"not checked: {_listed(unchecked)}")
    return "; ".join(parts)
