"""A rating or a sizing in the terminal."""

from collections.abc import Sequence

from hxsizer.assessment.verdict import verdict
from hxsizer.case.inputs.model import Case
from hxsizer.correlations.names import method_name
from hxsizer.results.models import Notice, Remark, Result, as_built
from hxsizer.units import kinds
from hxsizer.units.display import Display
from hxsizer.views import control, datasheet
from hxsizer.views import summary as judgement
from hxsizer.views.datasheet import Rows
from hxsizer.views.hardware import fouling_rows, hardware_rows
from hxsizer.views.terminal.printing import print_list, print_table, say


def print_warnings(notices: Sequence[Notice], in_full: bool = True) -> None:
    """Cautions come first. Unless they are asked for in full, the notes take one line."""
    print_list("Cautions", (one.message for one in datasheet.by_severity(notices, "caution")), "yellow")
    notes = datasheet.by_severity(notices, "note")
    if in_full:
        print_list("Notes", (one.message for one in notes))
    elif notes:
        say()
        say(f"Notes (--details gives them in full): {datasheet.codes_in_words(notes)}.", "dim")


def print_remarks(accepted: Sequence[Remark], not_checked: Sequence[Remark]) -> None:
    print_list("Accepted", judgement.remark_lines(accepted), "yellow")
    print_list("Not checked", judgement.remark_lines(not_checked))


def print_title(case: Case) -> None:
    document = case.document
    parts = (
        document.tag,
        case.title or "Double-pipe exchanger",
        f"revision {document.revision}" if document.revision else None,
    )
    say(" · ".join(part for part in parts if part), "bold")


def _detail_rows(result: Result, show: Display) -> Rows:
    shares = ", ".join(
        f"{name.lower()} {share:.0%}" for name, share in datasheet.resistance_shares(result).items() if share
    )
    methods = dict.fromkeys(map(method_name, [result.solver, *(use.name for use in result.correlations)]))
    return [
        *datasheet.overall_rows(result, show),
        *judgement.mechanical_rows(result, show),
        *([("Resistance", shares)] if shares else []),
        ("Methods", ", ".join(methods)),
    ]


def print_datasheet(case: Case, result: Result, details: bool = False) -> None:
    show, built = Display(case.units), as_built(result)
    print_title(case)
    say(judgement.verdict_of(result), "bold green" if result.passed else "bold red")
    say(datasheet.headline(result, show), "bold")
    if line := judgement.range_line(result, show):
        say(line)
    streams = [*datasheet.stream_rows(built, show, details), *fouling_rows(case, show)]
    print_table(
        ("As installed" if result.installed else "", "", *datasheet.stream_headings(built)),
        [*streams, *(datasheet.property_rows(built, show) if details else ())],
        "llrr",
    )
    if datasheet.has_zones(built):
        print_table(*datasheet.zone_table(built, show))
    figures = _detail_rows(built, show) if details else datasheet.brief_rows(built, show)
    print_table(
        (), [*hardware_rows(case, built.hairpins, show), *figures, *datasheet.quality_rows(built, show)], "ll"
    )
    if result.operating_cases:
        print_table(*judgement.operating_table(result, show))
    if case.valve_side():
        print_table(*control.valve_table(case, result, show))
        if line := control.stall_line(result):
            say(line)
    if result.checks:
        print_table(*judgement.check_table(result, show))
    say()
    say(judgement.hazard_line(result))
    print_remarks(result.accepted, result.not_checked)
    print_warnings(datasheet.all_warnings(result), details)


def print_summary(outcomes: Sequence[tuple[str, Result | str]]) -> None:
    """One line for each file: its result, or why it has none."""
    rows, lines = [], []
    for name, result in outcomes:
        if isinstance(result, str):
            rows.append((name, "", "", "", "", result))
            continue
        show, built = Display(result.units), as_built(result)
        figures = (
            show(result.duty, kinds.DUTY),
            datasheet.size_of(result, result.length, show),
            show(built.overdesign, kinds.FRACTION),
        )
        is_plain_pass = result.passed and not (result.not_checked or result.accepted)
        cautions = datasheet.by_severity(datasheet.all_warnings(result), "caution")
        rows.append((name, *figures, str(len(cautions)), "ok" if is_plain_pass else verdict(result)))
        if cautions:
            lines.append(f"{name}: {datasheet.codes_in_words(cautions)}")
    print_table(("Case", "Duty", "Length", "Overdesign", "Cautions", "Verdict"), rows, "lrrrrl")
    print_list("Cautions", lines, "yellow")
