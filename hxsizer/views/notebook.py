"""A result as a table in a notebook. Importing this module is what gives a Result that table."""

import html
from collections.abc import Sequence

from hxsizer.results.models import Result, as_built
from hxsizer.units.display import Display
from hxsizer.views.datasheet import (
    Rows,
    all_warnings,
    has_zones,
    headline,
    overall_rows,
    stream_headings,
    stream_rows,
    zone_table,
)
from hxsizer.views.summary import check_table, range_line, remark_lines, verdict_of


def html_table(result: Result) -> str:
    show, built = Display(result.units), as_built(result)

    def table(heading: Sequence[str], rows: Rows) -> str:
        lines = [
            "".join(f"<{tag}>{html.escape(cell).replace('$', '<span>$</span>')}</{tag}>" for cell in row)
            for tag, row in [("th", heading), *(("td", row) for row in rows)]
        ]
        return f"<table>{''.join(f'<tr>{line}</tr>' for line in lines)}</table>" if rows else ""

    title = f"{result.title or 'Exchanger'}: {headline(result, show)}. {range_line(result, show)}"
    return (
        table((title, verdict_of(result)), overall_rows(built, show))
        + table(("", "", *stream_headings(built)), stream_rows(built, show))
        + (table(*zone_table(built, show)[:2]) if has_zones(built) else "")
        + table(*check_table(result, show)[:2])
        + table(("Accepted",), [(line,) for line in remark_lines(result.accepted)])
        + table(("Not checked",), [(line,) for line in remark_lines(result.not_checked)])
        + table(("Warnings", ""), [(notice.severity, notice.message) for notice in all_warnings(result)])
    )


Result._repr_html_ = html_table  # type: ignore[attr-defined]
