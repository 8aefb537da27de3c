"""Reading the times in a file of readings, whose format is not stated."""

import datetime
import itertools
import re
from collections.abc import Iterator, Sequence

import numpy as np

from hxsizer.results.studies import Service

_DATES = ("%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%m-%Y", "%Y/%m/%d", "%d-%b-%Y", "%d %b %Y", "%b %d, %Y")
_CLOCKS = ("", " %H:%M", " %H:%M:%S", " %I:%M %p", " %I:%M:%S %p")
_CLOCK = re.compile(r"(?i)[0-9]{1,2}:[0-9]{2}(:[0-9]{2})?( [ap]m)?$")
_SPREADSHEET_EPOCH = datetime.datetime(1899, 12, 30)
_FEWEST_TO_COMPARE = 5  # rows; among fewer, no date stands out as mistyped
_MOST_UNREAD = 0.1  # of the rows


def _with_dates_carried(texts: list[str]) -> Iterator[str]:
    """Carry each date down to the rows below, since a date in merged cells stands only in its first row."""
    date = ""
    for text in texts:
        if _CLOCK.fullmatch(text):
            yield f"{date} {text}"
        else:
            date = _CLOCK.sub("", text).strip(" T") or date
            yield text or date


def _parse_standard(text: str) -> datetime.datetime:
    """Parse a time in ISO 8601, or a spreadsheet's count of days."""
    if re.fullmatch(r"[2-7][0-9]{4}([.,][0-9]+)?", text):
        return _SPREADSHEET_EPOCH + datetime.timedelta(minutes=round(1440 * float(text.replace(",", "."))))
    moment = datetime.datetime.fromisoformat(text)
    return (moment.astimezone(datetime.UTC) if moment.tzinfo else moment).replace(tzinfo=None)


def _parse_all(texts: list[str], form: str | None) -> tuple[datetime.datetime | None, ...] | None:
    """Return the times in one format, or None as soon as too many have failed to parse."""
    moments: list[datetime.datetime | None] = []
    failures = 0
    for text in texts:
        try:
            if form is None:
                moments.append(_parse_standard(text))
            else:  # a spreadsheet leaves the clock off at midnight
                pattern = form if ":" in text else form.partition(" %H")[0].partition(" %I")[0]
                moments.append(datetime.datetime.strptime(text, pattern))
        except ValueError:
            moments.append(None)
            if (failures := failures + 1) > max(_MOST_UNREAD * len(texts), 1) or failures == len(texts):
                return None
    return tuple(moments)


def moments_of(texts: list[str]) -> list[datetime.datetime | None] | None:
    """Return the times, or None unless the formats that fit most of them agree. A bad time is None."""
    texts = list(_with_dates_carried(texts))
    if standard := _parse_all(texts, None):
        return list(standard)
    forms = (
        date.replace("%Y", year) + clock
        for date, year, clock in itertools.product(_DATES, ("%Y", "%y"), _CLOCKS)
    )
    readings = {moments for form in forms if (moments := _parse_all(texts, form))}
    fewest = min((moments.count(None) for moments in readings), default=0)
    best = [moments for moments in readings if moments.count(None) == fewest]
    return list(best[0]) if len(best) == 1 else None


def dated(rows: Sequence[Service]) -> list[tuple[datetime.datetime, Service]]:
    """Return the rows with readable times. A time that is years from all the others is taken as mistyped."""
    timed = [row for row in rows if row.status != "unusable" or any(map(str.isdigit, row.time or ""))]
    moments = moments_of([row.time or "" for row in timed]) or ()
    pairs = [(moment, row) for moment, row in zip(moments, timed, strict=False) if moment]
    if len(pairs) < _FEWEST_TO_COMPARE:
        return pairs
    days = np.array([(moment - pairs[0][0]).total_seconds() for moment, _ in pairs]) / 86_400
    first, last = np.percentile(days, (20, 80), method="nearest")
    reach = max(3 * (last - first), 300.0)
    return [pair for pair, day in zip(pairs, days, strict=True) if first - reach < day < last + reach]
