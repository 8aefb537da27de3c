"""How a result stands: its range, its verdict, and the tables of its limits, conditions and walls."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from hxsizer.assessment.verdict import HAZARDS, kind_of, name_in_words, verdict
from hxsizer.results.models import Band, Check, Remark, Result, as_built
from hxsizer.rules.findings import is_a_minimum, room_of
from hxsizer.rules.hazards.wall_pressure import SCREENS
from hxsizer.units import kinds
from hxsizer.units.display import MISSING, Display
from hxsizer.units.kinds import Kind
from hxsizer.views.datasheet import Rows, figure_at, input_in_words


class CheckRow(NamedTuple):
    name: str
    condition: str
    value: str
    limit: str
    margin: str
    verdict: str


def range_line(result: Result, show: Display) -> str:
    """Of the answer, and of the pressure drops as built."""

    def span(band: Band, kind: Kind) -> str:
        return f"{show.number(band[0], kind, 3)} to {show(band[1], kind, 3)}"

    own, built = result.likely_range, as_built(result).likely_range
    parts = []
    if own.causes and (found := result.found if result.is_fitted else as_built(result).throttled):
        words, kind = input_in_words(found)
        low, high = (None if end is None else show(end, kind, 3) for end in found.likely_range)
        beyond = "more than the valve has" if found is not result.found else "beyond reach"
        parts.append(
            f"{words} {low or 'beyond reach'} to {high or beyond}" if low or high else f"{words} not found"
        )
    if own.causes and (result.mode == "size" or not parts):
        spared = ", before the overdesign," if (result.overdesign or 0.0) > 1e-4 else ""
        is_length = result.mode == "size" and own.required_length
        parts.append(
            f"length{spared} {span(own.required_length, kinds.LENGTH)}"
            if is_length and own.required_length
            else f"duty {span(own.duty, kinds.DUTY)}"
        )
    for side, band in (("tube", built.tube_pressure_drop), ("annulus", built.annulus_pressure_drop)):
        parts += [f"{side} drop {span(band, kinds.PRESSURE_DROP)}"] if band else []
    causes = f" Mostly from {'; '.join(own.causes)}." if own.causes else ""
    return f"Likely range: {', '.join(parts)}.{causes}" if parts else ""


def _may_stall(result: Result | None) -> bool:
    """Whether it drains, but would not with the films at the top of their range."""
    if not (result and result.throttled):
        return False
    steam, lowest = (
        result.tube if result.tube.back_pressure else result.annulus,
        result.throttled.likely_range[0],
    )
    drop = steam.pressure_drop or 0.0
    return (lowest or 0.0) - drop <= (steam.back_pressure or -math.inf) < result.throttled.value - drop


def verdict_of(result: Result) -> str:
    """With a word on any margin that the methods' own error could reverse."""
    built, close = as_built(result), []
    for own in filter(None, (built, *built.operating_cases.values())):
        band = own.likely_range.required_length
        if band and band[0] < own.length < band[1] and own.mode == "rate" and not own.is_fitted:
            close.append("duty")
        if any(map(_may_stall, (own, own.clean))):
            close.append("stall")
    for check in result.checks:
        side, _, key = check.name.partition(".")
        own = built.operating_cases.get(check.condition) or built
        band = (
            getattr(own.likely_range, f"{side}_pressure_drop") if key == "allowable_pressure_drop" else None
        )
        if band and band[0] < check.limit < band[1]:
            close.append(name_in_words(check.name))
    doubt = (
        f"; the margin on {' and '.join(dict.fromkeys(close))} is within the method's error" if close else ""
    )
    if result.found and None in result.found.likely_range:
        doubt += (
            f"; within the method's error, the target may be beyond any {input_in_words(result.found)[0]}"
        )
    return verdict(result) + doubt


def check_row(check: Check, show: Display) -> CheckRow:
    kind, name, status = (
        kind_of(check),
        name_in_words(check.name).capitalize(),
        "ok" if check.passed else "FAIL",
    )
    if kind is None or (check.name == "stall" and not check.limit):
        return CheckRow(
            name, check.condition, "found" if check.name in HAZARDS else "cannot run", "", "", status
        )
    if check.name in SCREENS and not check.limit:
        return CheckRow(name, check.condition, show(check.value, kind), "not checked", "", status)
    room = room_of(check)
    if kind is kinds.TEMPERATURE:
        margin = show(room, kinds.TEMPERATURE_DIFFERENCE)
    else:
        margin = show(
            room if kind is kinds.FRACTION else room / check.limit if check.limit else None, kinds.FRACTION
        )
    limit = f"{'min' if is_a_minimum(check) else 'max'} {show(check.limit, kind)}"
    return CheckRow(name, check.condition, show(check.value, kind), limit, margin, status)


def check_table(result: Result, show: Display) -> tuple[Sequence[str], Rows, str]:
    headings = ("Check", "Worst when", "Value", "Limit", "Margin", "")
    return headings, [check_row(check, show) for check in result.checks], "llrrrl"


def hazard_line(result: Result) -> str:
    """How each hazard came out, so that one which held is seen to have been checked."""
    outcomes = dict.fromkeys(HAZARDS, "held")
    outcomes |= {remark.name: "not checked" for remark in result.not_checked}
    outcomes |= {remark.name: "accepted" for remark in result.accepted}
    outcomes |= {check.name: "FAILED" for check in result.checks}
    by_outcome: dict[str, list[str]] = {"FAILED": [], "accepted": [], "held": [], "not checked": []}
    has_trap = result.tube.back_pressure or result.annulus.back_pressure
    for name in (name for name in HAZARDS if name != "stall" or has_trap):
        by_outcome[outcomes[name]].append(name_in_words(name))
    groups = (f"{outcome}: {', '.join(names)}" for outcome, names in by_outcome.items() if names)
    return f"Hazards {'; '.join(groups)}. The screen is not a code calculation or a corrosion study."


def remark_lines(remarks: Sequence[Remark]) -> list[str]:
    """One for each reason, with the checks that it bears on."""
    by_reason: dict[str, list[str]] = {}
    for remark in remarks:
        by_reason.setdefault(remark.reason, []).append(name_in_words(remark.name))
    return [f"{', '.join(names).capitalize()}: {reason}" for reason, names in by_reason.items()]


def operating_table(result: Result, show: Display) -> tuple[Sequence[str], Rows, str]:
    """A row for the main case, and for each operating case."""
    figures = (
        ("Duty", "duty", kinds.DUTY),
        ("Tube out", "tube.outlet_temperature", kinds.TEMPERATURE),
        ("Annulus out", "annulus.outlet_temperature", kinds.TEMPERATURE),
        ("Tube Δp", "tube.pressure_drop", kinds.PRESSURE_DROP),
        ("Annulus Δp", "annulus.pressure_drop", kinds.PRESSURE_DROP),
        ("Overdesign", "overdesign", kinds.FRACTION),
    )
    rows, failed = [], {check.condition for check in result.checks if not check.passed}
    for name, own in [("", as_built(result)), *result.operating_cases.items()]:
        passed = own is not None and (own.passed if name else not failed & {"fouled", "clean"})
        label = (name or "main") + (
            " (governs)" if name == (result.governing_case or "") and result.target_duty else ""
        )
        values = [show.number(figure_at(own, path), kind) for _, path, kind in figures]
        if own and own.mode == "size" and own.governing_case:
            values[-1] = MISSING  # its overdesign is the governing case's
        rows.append((label, *values, "ok" if passed else "FAIL"))
    return ("Case", *(f"{label}\n{show.unit(kind)}" for label, _, kind in figures), ""), rows, "lrrrrrrl"


def mechanical_rows(result: Result, show: Display) -> Rows:
    own = result.mechanical
    rows = [
        ("Mean metal, inner tube", own.inner_tube_temperature, kinds.TEMPERATURE),
        ("Mean metal, outer tube", own.outer_tube_temperature, kinds.TEMPERATURE),
        ("Expansion, inner less outer", own.differential_expansion, kinds.DIAMETER),
    ]
    return [(label, show(value, kind, 3)) for label, value, kind in rows if value is not None]


def screen_table(result: Result, show: Display) -> tuple[Sequence[str], Rows, str]:
    rows = [
        (
            SCREENS[one.name].capitalize(),
            show(one.pressure, kinds.PRESSURE),
            "design" if one.stated else "operating + 10%",
            show(one.allowable_pressure, kinds.PRESSURE, 3),
            f"{show(one.allowable_stress, kinds.STRESS, 3)} at {show(one.temperature, kinds.TEMPERATURE)}",
            "ok" if one.holds else "FAIL" if one.stated else "too thin",
        )
        for one in result.mechanical.screens
    ]
    return ("Wall", "Pressure", "", "Allowable", "Stress", ""), rows, "lrlrrl"
