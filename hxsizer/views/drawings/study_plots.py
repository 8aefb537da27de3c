"""Plots of a sweep and of a fouling trend."""

import hxsizer.views.drawings.backend  # noqa: F401

# isort: split

import textwrap
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

from hxsizer.case.inputs.model import Case
from hxsizer.case.inputs.paths import numeric_input
from hxsizer.errors import printable
from hxsizer.results.dates import dated
from hxsizer.results.studies import OUTPUTS, Fouling, Point, Sweep
from hxsizer.units import kinds
from hxsizer.units.display import Display
from hxsizer.views.drawings.plotting import AMBER, COLD, HOT, METAL, house_style, new_plot

_MOST_CURVES = 12


def _title(figure: Figure, title: str | None) -> None:
    if title:
        figure.suptitle(textwrap.shorten(printable(title), 90, placeholder="…"))


@house_style()
def sweep_plot(sweep: Sweep, title: str | None, show: Display) -> Figure:
    """The first input runs along the axis, with a curve for each combination of the others."""
    figure = Figure(figsize=(8, 7), layout="constrained")
    first, *others = sweep.varied
    kind_of = {path: numeric_input(Case, path).kind for path in sweep.varied}
    curves: dict[tuple[float, ...], list[Point]] = {}
    for row in sweep.rows:
        curves.setdefault(tuple(row.inputs[path] for path in others), []).append(row)
    keys = list(curves)
    kept = [
        keys[index] for index in sorted({*np.linspace(0, len(keys) - 1, _MOST_CURVES).round().astype(int)})
    ]
    outputs = ("duty" if sweep.mode == "rate" else "length", "tube.pressure_drop", "annulus.pressure_drop")
    panels = figure.subplots(len(outputs), sharex=True)
    for axes, output in zip(panels, outputs, strict=True):
        for key, colour in zip(kept, colormaps["viridis"](np.linspace(0.15, 0.85, len(kept))), strict=True):
            rows = sorted(curves[key], key=lambda row: row.inputs[first])
            across = show.convert(np.array([row.inputs[first] for row in rows]), kind_of[first])
            up = show.convert(
                np.array([row.outputs.get(output) for row in rows], dtype=float), OUTPUTS[output]
            )
            label = ", ".join(show(value, kind_of[path]) for path, value in zip(others, key, strict=True))
            axes.plot(across, up, marker="." if len(rows) < 60 else "", color=colour, label=label)
            failed = across[np.isnan(up)]
            axes.plot(failed, 0.03 + 0 * failed, "x", color=HOT, transform=axes.get_xaxis_transform())
        axes.set_ylabel(show.heading(output, OUTPUTS[output]))
        axes.grid()
    note = "   (× marks a point that failed)" if any(row.status == "failed" for row in sweep.rows) else ""
    panels[-1].set_xlabel(show.heading(first, kind_of[first]) + note)
    if others:
        heading = "\n".join(others) + (
            f"\n({len(kept)} of {len(keys)} curves)" if len(kept) < len(keys) else ""
        )
        figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right center", title=heading)
    _title(figure, title)
    return figure


@house_style()
def fouling_plot(study: Fouling, title: str | None, show: Display) -> Figure:
    figure, axes = new_plot(8, 4)
    pairs = dated(study.rows)
    moments, rows = [moment for moment, _ in pairs], [row for _, row in pairs] or list(study.rows)
    across: Any = np.array(moments) if moments else np.array([row.line for row in rows])
    status = np.array([row.status for row in rows])
    resistance = show.convert(
        np.array([row.fouling_resistance for row in rows], dtype=float), kinds.RESISTANCE
    )
    error = show.convert(
        np.array([row.fouling_resistance_error for row in rows], dtype=float), kinds.RESISTANCE
    )
    size, usable = 5 if len(rows) < 200 else 2 if len(rows) < 2000 else 0.7, status != "unusable"
    ends = resistance[usable] - error[usable], resistance[usable] + error[usable]
    axes.vlines(
        across[usable], *ends, color="#c9dcef", linewidth=1.5, label="95% band", rasterized=len(rows) > 2000
    )
    if moments and (trend := study.trend) and trend.is_rising:
        dates = [one.date for one in (trend.allowance_used, trend.target_missed) if one]
        last = min(max([trend.end, *dates]), trend.end + 2 * (trend.end - trend.start))
        line = trend.initial + trend.rate * np.array([0, (last - trend.start).total_seconds()])
        span: Any = np.array([trend.start, last])
        axes.plot(span, show.convert(line, kinds.RESISTANCE), color="black", zorder=5, label="trend")
    if (status == "ok").sum() > 20:  # a few wild rows must not flatten the rest
        low, high = np.percentile(resistance[status == "ok"], (0.5, 99.5))
        room = (high - low) / 3 + 2 * np.median(error[status == "ok"])
        design = show.convert(study.design_fouling_resistance or 0.0, kinds.RESISTANCE)
        axes.set_ylim(min(low - room, 0), max(high + room, 1.15 * design))
    for name, colour, face in (("ok", COLD, COLD), ("doubtful", AMBER, "white")):
        if (own := status == name).any():
            axes.plot(
                across[own],
                resistance[own],
                "o",
                color=colour,
                markerfacecolor=face,
                markersize=size,
                label=name,
            )
    if (own := status == "unusable").any():
        axes.plot(
            across[own],
            np.full(own.sum(), 0.03),
            "x",
            color=HOT,
            transform=axes.get_xaxis_transform(),
            label="unusable (no value)",
        )
    if study.design_fouling_resistance:
        axes.axhline(
            show.convert(study.design_fouling_resistance, kinds.RESISTANCE),
            color=METAL,
            linestyle="--",
            label="design allowance",
        )
    axes.set(
        xlabel="Time" if moments else "Line of the readings file",
        ylabel=show.heading("Fouling resistance", kinds.RESISTANCE),
    )
    axes.margins(y=0.12)
    axes.grid()
    figure.legend(loc="outside lower center", ncols=6, markerscale=5 / size)
    _title(figure, title)
    return figure
