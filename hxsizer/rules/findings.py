"""What a check can find, and the gathering of it over a unit's conditions."""

from collections.abc import Iterable
from typing import NamedTuple

from hxsizer.case.inputs.accept import Accept, HazardName
from hxsizer.results.models import Check, Notice, Remark


class Hazard(NamedTuple):
    """Something that fails any case, unless it is accepted."""

    name: HazardName
    code: str  # of the caution that explains it
    message: str
    value: float = 1.0
    limit: float = 0.0


def not_checked(name: str, reason: str) -> Remark:
    """The reason says what to add."""
    return Remark(name=name, reason=reason)


def caution(code: str, message: str) -> Notice:
    return Notice(code=code, message=message, severity="caution")


def note(code: str, message: str) -> Notice:
    return Notice(code=code, message=message, severity="note")


Finding = Check | Hazard | Remark | Notice


class Findings(NamedTuple):
    checks: tuple[Check, ...]
    not_checked: tuple[Remark, ...]
    accepted: tuple[Remark, ...]
    warnings: tuple[Notice, ...]
    hazards: tuple[Hazard, ...] = ()  # accepted or not

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)


def gathered(found: Iterable[Finding], accept: Accept, condition: str) -> Findings:
    """Of one condition. A hazard becomes a failed check unless it is accepted, and a caution either way."""
    checks, unchecked, answered, hazards, notices = [], [], list[str](), [], []
    for one in found:
        if isinstance(one, Hazard):
            hazards.append(one)
            answered.append(one.name)
            if not getattr(accept, one.name):
                checks.append(
                    Check(name=one.name, value=one.value, limit=one.limit, passed=False, condition=condition)
                )
        elif isinstance(one, Remark):
            unchecked.append(one)
            answered.append(one.name)
        elif isinstance(one, Check):
            checks.append(one)
        else:
            notices.append(one)
    accepted = [Remark(name=name, reason=reason) for name, reason in accept if reason and name in answered]
    explanations = [caution(hazard.code, hazard.message) for hazard in hazards]
    warnings = _cautions_first(_one_for_each_code(explanations + notices))
    return Findings(_worst_of(checks), _distinct(unchecked), tuple(accepted), warnings, tuple(hazards))


def with_condition(main: Findings, name: str, other: Findings) -> Findings:
    """With the checks of another condition, and those of its cautions that the main one lacks."""
    when = "When clean" if name == "clean" else f"In the operating case {name}"

    def placed(text: str) -> str:
        return f"{when}: {text[0].lower()}{text[1:]}"

    warnings = {notice.code: notice for notice in main.warnings}
    # An acceptance must not hide a worse instance of its hazard, so each is spelt out.
    repeated = {"cannot_run", *(one.code for one in other.hazards if not _is_covered(one, main.hazards))}
    for notice in other.warnings:
        if notice.severity == "note":
            continue
        earlier = warnings.get(notice.code)
        if earlier is None or earlier.severity == "note":
            warnings[notice.code] = caution(notice.code, placed(notice.message))
        elif notice.code in repeated:
            warnings[notice.code] = caution(notice.code, f"{earlier.message} {placed(notice.message)}")
    known = {remark.name for remark in main.not_checked}
    unchecked = [
        not_checked(remark.name, placed(remark.reason))
        for remark in other.not_checked
        if remark.name not in known
    ]
    checks = [check.model_copy(update={"condition": name}) for check in other.checks]
    return Findings(
        _worst_of([*main.checks, *checks]),
        (*main.not_checked, *unchecked),
        _distinct([*main.accepted, *other.accepted]),
        _cautions_first(warnings.values()),
        (*main.hazards, *other.hazards),
    )


def _is_covered(hazard: Hazard, earlier: Iterable[Hazard]) -> bool:
    """Whether one has been explained that is as far past the same limit."""
    excess = hazard.value - hazard.limit
    return any(
        one.message == hazard.message
        or (one.code == hazard.code and one.limit and (one.value - one.limit) * excess >= excess**2)
        for one in earlier
    )


def _distinct(remarks: Iterable[Remark]) -> tuple[Remark, ...]:
    return tuple(dict.fromkeys(remarks))


def _cautions_first(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    return tuple(sorted(notices, key=lambda notice: notice.severity == "note"))


def _one_for_each_code(notices: Iterable[Notice]) -> Iterable[Notice]:
    by_code: dict[str, Notice] = {}
    for notice in notices:
        earlier = by_code.setdefault(notice.code, notice)
        if notice.message not in earlier.message:
            graded = caution if "caution" in (earlier.severity, notice.severity) else note
            by_code[notice.code] = graded(notice.code, f"{earlier.message} {notice.message}")
    return by_code.values()


def is_a_minimum(check: Check) -> bool:
    if check.name in Accept.model_fields:  # a hazard is listed only when it is past its limit
        return check.value <= check.limit
    return check.name == "duty" or "min_" in check.name


def room_of(check: Check) -> float:
    return (check.value - check.limit) * (1 if is_a_minimum(check) else -1)


def _worst_of(checks: Iterable[Check]) -> tuple[Check, ...]:
    """One of each name. The conditions may have limits of their own, so the room is a share of that."""

    def rank(check: Check) -> tuple[bool, float]:
        return check.passed, room_of(check) / (abs(check.limit) or 1.0)

    worst: dict[str, Check] = {}
    for check in checks:
        if check.name not in worst or rank(check) < rank(worst[check.name]):
            worst[check.name] = check
    return tuple(worst.values())
