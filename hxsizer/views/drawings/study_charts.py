"""The page's charts of a sweep and of a fouling trend."""

from collections.abc import Iterator

from markupsafe import Markup

from hxsizer.case.inputs.model import SIDES, Case
from hxsizer.case.inputs.paths import numeric_input
from hxsizer.results.dates import dated
from hxsizer.results.studies import OUTPUTS, Fouling, Sweep
from hxsizer.units import kinds
from hxsizer.units.display import Display
from hxsizer.views.drawings.charts import Axis, Curve, chart

_MOST_DOTS = 1500
_DAY = 86_400


def sweep_charts(case: Case, sweep: Sweep, label: str, show: Display) -> Iterator[Markup]:
    """Yield the charts of a sweep of one input, named `label`. Each shows the limits and rings failures."""
    (path,) = sweep.varied
    rows = sweep.rows
    across = Axis(label, numeric_input(Case, path).kind)
    places = [row.inputs[path] for row in rows]

    def drawn(title: str, output: str, limits: dict[str, float | None]) -> Markup:
        values = [(row.found if output == case.unknown() else row.outputs).get(output) for row in rows]
        if all(value is None for value in values):
            return Markup()
        failing = [value if row.status != "ok" else None for row, value in zip(rows, values, strict=True)]
        curves = [
            Curve(title.split()[-1].capitalize(), values, "cold"),
            Curve("Fails a check", failing, "dots hollow hot"),
        ]
        curves += [Curve(name, [limit] * len(rows), "metal dashed") for name, limit in limits.items()]
        reasons = [row.reason or "" for row in rows]
        return chart(across, places, Axis(title, OUTPUTS[output]), curves, show, reasons)

    if sweep.mode == "size":
        yield drawn("Required length", "length", {})
    elif (unknown := case.unknown()) in OUTPUTS:
        yield drawn(f"Required {unknown}".replace(".", " ").replace("_", " "), str(unknown), {})
    else:
        yield drawn("Duty", "duty", {"Target": case.duty})
        yield drawn("Overdesign", "overdesign", {"Least": case.min_overdesign or 0.0})
    for side in SIDES:
        stream = case.stream(side)
        name = side.capitalize()
        limits = {"Target": stream.outlet_temperature, "Least": stream.min_outlet_temperature}
        yield drawn(
            f"{name} outlet", f"{side}.outlet_temperature", limits | {"Most": stream.max_outlet_temperature}
        )
        yield drawn(
            f"{name} pressure drop", f"{side}.pressure_drop", {"Allowed": stream.allowable_pressure_drop}
        )


def fouling_chart(study: Fouling, show: Display) -> Markup:
    pairs = [(moment, row) for moment, row in dated(study.rows) if row.status != "unusable"]
    rows = [row for _, row in pairs] or [row for row in study.rows if row.status != "unusable"]
    every = len(rows) // _MOST_DOTS + 1
    rows = rows[::every]
    moments = [moment for moment, _ in pairs[::every]]
    across = Axis("Line", kinds.NUMBER)
    places = [float(row.line) for row in rows]
    curves = []
    for status, style in (("ok", "dots cold"), ("doubtful", "dots hollow hot")):
        resistances = [row.fouling_resistance if row.status == status else None for row in rows]
        curves.append(Curve(status.capitalize(), resistances, style))
    if moments:
        across = Axis("Day", kinds.NUMBER)
        first = min(moments)
        places = [(moment - first).total_seconds() / _DAY for moment in moments]
    if moments and (trend := study.trend) and trend.is_rising:
        since = [(moment - trend.start).total_seconds() for moment in moments]
        fitted = [trend.initial + trend.rate * seconds if seconds >= 0 else None for seconds in since]
        curves.append(Curve("Trend", fitted, "metal"))
    curves.append(Curve("Allowance", [study.design_fouling_resistance or None] * len(rows), "metal dashed"))
    times = [row.time or "" for row in rows]
    return chart(across, places, Axis("Fouling resistance", kinds.RESISTANCE), curves, show, times)
