"""The report's figures."""

import hxsizer.views.drawings.backend  # noqa: F401

# isort: split


import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Patch, Rectangle

from hxsizer.correlations.names import method_name
from hxsizer.results.documents import StallCurve
from hxsizer.results.models import Result, Wall
from hxsizer.results.studies import Comparison
from hxsizer.section.geometry import Geometry
from hxsizer.units import kinds
from hxsizer.units.display import Display
from hxsizer.views.datasheet import resistance_shares
from hxsizer.views.drawings.plotting import COLD, HOT, METAL, MUTED, house_style, new_plot
from hxsizer.views.drawings.section import tube_centres
from hxsizer.views.tables import ANSWERS

_HALF, _FULL = 3.5, 7.2  # inches of the page's width
_TINTS = {HOT: "#f6dcd9", COLD: "#d9e8f5"}


def _colours(result: Result) -> tuple[str, str]:
    return (HOT, COLD) if result.hot_side == "tube" else (COLD, HOT)


def _along(result: Result, values: tuple[float, ...], kind: kinds.Kind, show: Display) -> np.ndarray:
    """With a gap in the line where one section of a bank ends and the next begins."""
    breaks = np.flatnonzero(np.diff(result.profile.section)) + 1
    return np.insert(show.convert(np.array(values), kind), breaks, np.nan)


@house_style()
def cross_section(geometry: Geometry, result: Result, show: Display) -> Figure:
    figure, axes = new_plot(_HALF, 2.75)
    inside, outside, bore = (
        show.convert(value / 2, kinds.DIAMETER)
        for value in (geometry.inside, geometry.outside, geometry.bore)
    )
    tube_tint, annulus_tint = (_TINTS[colour] for colour in _colours(result))
    fins = geometry.fins
    height, thickness = (
        show.convert(value, kinds.DIAMETER)
        for value in ((fins.height, fins.thickness) if fins else (0.0, 0.0))
    )
    centres = [show.convert(1.0, kinds.DIAMETER) * centre for centre in tube_centres(geometry)]
    axes.add_patch(Circle((0, 0), bore, facecolor=annulus_tint, edgecolor=METAL, linewidth=1))
    for centre in centres:
        middle = centre.real, centre.imag
        for angle in np.arange(fins.number) * 360 / fins.number if fins else ():
            corner = middle[0], middle[1] - thickness / 2
            axes.add_patch(
                Rectangle(
                    corner,
                    outside + height,
                    thickness,
                    angle=angle,
                    rotation_point=middle,
                    color=METAL,
                    linewidth=0,
                )
            )
        axes.add_patch(Circle(middle, outside, facecolor=METAL, edgecolor=METAL, linewidth=0.5))
        axes.add_patch(Circle(middle, inside, facecolor=tube_tint, linewidth=0))
    if geometry.annulus.eccentricity:
        axes.plot([0, 0], [0, centres[0].imag], "+", color="black", markersize=7)
        axes.text(0, -1.05 * bore, "narrow gap (0°)", ha="center", va="top", size=7.5)
        axes.text(0, 1.04 * bore, "wide gap (180°)", ha="center", va="bottom", size=7.5)
    limits = (-1.22 * bore, 1.22 * bore)
    axes.set(
        xlim=limits,
        ylim=limits,
        aspect="equal",
        xlabel=show.heading("Across", kinds.DIAMETER),
        ylabel=show.heading("Up", kinds.DIAMETER),
    )
    keys = [
        Patch(color=tube_tint, label="Tube"),
        Patch(color=annulus_tint, label="Annulus"),
        Patch(color=METAL, label="Metal"),
    ]
    figure.legend(handles=keys, loc="outside upper center", ncols=3, handlelength=1)
    return figure


@house_style()
def temperatures(result: Result, show: Display) -> Figure:
    figure, axes = new_plot(_FULL, 2.45)
    profile = result.profile

    def along(values: tuple[float, ...], kind: kinds.Kind = kinds.TEMPERATURE) -> np.ndarray:
        return _along(result, values, kind, show)

    position, (tube, annulus) = along(profile.position, kinds.LENGTH), _colours(result)
    axes.plot(position, along(profile.tube_temperature), color=tube, label="Tube stream")
    axes.plot(position, along(profile.annulus_temperature), color=annulus, label="Annulus stream")
    if profile.wall_temperature:
        axes.plot(
            position,
            along(profile.wall_temperature),
            "--",
            color=METAL,
            linewidth=1,
            label="Wall, annulus side",
        )
    narrow_gap, wide_gap = profile.wall_temperature_narrow_gap, profile.wall_temperature_wide_gap
    if narrow_gap and wide_gap and narrow_gap != wide_gap:
        axes.fill_between(
            position,
            along(narrow_gap),
            along(wide_gap),
            color=MUTED,
            alpha=0.6,
            linewidth=0,
            label="Wall, narrow to wide gap",
        )
    if profile.outer_surface_temperature:
        axes.plot(position, along(profile.outer_surface_temperature), ":", color=METAL, label="Outer surface")
    where = (
        "Position along the sections, end to end"
        if profile.section[-1] > 1
        else "Position from the tube stream's inlet"
    )
    axes.set(xlabel=show.heading(where, kinds.LENGTH), ylabel=show.heading("Temperature", kinds.TEMPERATURE))
    axes.margins(x=0)
    axes.grid()
    figure.legend(loc="outside upper center", ncols=5, columnspacing=1)
    return figure


@house_style()
def temperature_against_duty(result: Result, show: Display) -> Figure:
    figure, axes = new_plot(_HALF, 2.75)
    profile = result.profile
    duty = _along(result, profile.duty, kinds.DUTY, show)
    streams = (profile.tube_temperature, profile.annulus_temperature)
    for values, colour, label in zip(streams, _colours(result), ("Tube", "Annulus"), strict=True):
        axes.plot(duty, _along(result, values, kinds.TEMPERATURE, show), color=colour, label=label)
    closest = int(np.abs(np.subtract(*streams)).argmin())
    axes.plot(
        [show.convert(profile.duty[closest], kinds.DUTY)] * 2,
        [show.convert(values[closest], kinds.TEMPERATURE) for values in streams],
        "o:",
        color=METAL,
        markersize=3,
        label=f"Pinch, {show(round(result.minimum_approach, 3), kinds.TEMPERATURE_DIFFERENCE)}",
    )
    axes.set(
        xlabel=show.heading("Duty from the tube stream's inlet", kinds.DUTY),
        ylabel=show.heading("Temperature", kinds.TEMPERATURE),
    )
    axes.locator_params(axis="x", nbins=5)
    axes.grid()
    figure.legend(loc="outside upper center", ncols=3, handlelength=1.2, columnspacing=1)
    return figure


@house_style()
def quality(result: Result, show: Display) -> Figure:
    figure, axes = new_plot(_HALF, 2.75)
    profile = result.profile
    position = _along(result, profile.position, kinds.LENGTH, show)
    for values, colour, label in zip(
        (profile.tube_quality, profile.annulus_quality), _colours(result), ("Tube", "Annulus"), strict=True
    ):
        if values:
            axes.plot(position, _along(result, values, kinds.FRACTION, show), color=colour, label=label)
    axes.set(xlabel=show.heading("Position", kinds.LENGTH), ylabel="Vapour quality [%]", ylim=(-3, 103))
    axes.margins(x=0)
    axes.grid()
    figure.legend(loc="outside upper center", ncols=2, handlelength=1.2)
    return figure


@house_style()
def circumference(wall: Wall, show: Display) -> Figure:
    figure, axes = new_plot(_HALF, 2.75)
    sections = {"Hottest": (wall.hottest_circumference, HOT), "Midplane": (wall.circumference, METAL)}
    for name, (section, colour) in sections.items():
        angle = np.degrees(section.angle)
        temperature = show.convert(np.array(section.temperature), kinds.TEMPERATURE)
        label = f"{name}, {show(section.position, kinds.LENGTH, 3)} along"
        axes.plot(
            np.r_[angle, 360 - angle[::-1]], np.r_[temperature, temperature[::-1]], color=colour, label=label
        )
    gaps = np.array([wall.midplane.narrow_gap, wall.midplane.wide_gap, wall.midplane.narrow_gap])
    axes.plot([0, 180, 360], show.convert(gaps, kinds.TEMPERATURE), "o", color=METAL, label="Judd's estimate")
    axes.set(
        xlabel="Angle from the narrow gap [°]" if gaps[0] != gaps[1] else "Angle round the tube [°]",
        ylabel=show.heading("Wall temperature", kinds.TEMPERATURE),
        xticks=range(0, 361, 90),
    )
    axes.grid()
    figure.legend(loc="outside upper center", ncols=2, handlelength=1.2, columnspacing=1)
    return figure


@house_style()
def resistances(result: Result) -> Figure:
    figure, axes = new_plot(_HALF, 2.75)
    shares, (tube, annulus) = resistance_shares(result), _colours(result)
    bars = axes.barh(
        list(shares),
        [100 * share for share in shares.values()],
        color=[tube, MUTED, METAL, MUTED, annulus],
        height=0.6,
    )
    axes.bar_label(bars, fmt="%.1f", padding=3)
    axes.invert_yaxis()
    axes.margins(x=0.18)
    axes.set_xlabel("Share of 1/U [%]")
    return figure


@house_style()
def correlations(comparison: Comparison, show: Display) -> Figure:
    figure, axes = new_plot(_HALF, 2.75)
    name, kind = ANSWERS[comparison.mode]
    rows = sorted(
        (row for row in comparison.rows if row.duty is not None), key=lambda row: getattr(row, name)
    )
    values = show.convert(np.array([getattr(row, name) for row in rows]), kind)
    in_range, places = np.array([row.in_range for row in rows]), np.arange(len(rows))
    if comparison.spread:
        ends = (show.convert(end, kind) for end in (comparison.spread.minimum, comparison.spread.maximum))
        axes.axvspan(*ends, color=_TINTS[COLD], label="Spread")
    axes.plot(values[in_range], places[in_range], "o", color=COLD, markersize=5, label="In range")
    if not in_range.all():
        axes.plot(values[~in_range], places[~in_range], "o", color=MUTED, markersize=5, label="Outside")
    axes.update_datalim([(0.99 * values.mean(), 0), (1.01 * values.mean(), 0)])  # a nil spread must look it
    axes.autoscale_view()
    axes.set_yticks(places, [method_name(row.method) for row in rows], size=7.5)
    axes.locator_params(axis="x", nbins=4)
    axes.set_xlabel(show.heading(name.capitalize(), kind))
    axes.grid(axis="y")
    figure.legend(loc="outside upper center", ncols=3, handlelength=1, columnspacing=1)
    return figure


@house_style()
def stall_chart(curve: StallCurve, stall_load: float | None, show: Display) -> Figure:
    figure, axes = new_plot(_FULL, 2.6)
    back = show.convert(curve.back_pressure, kinds.PRESSURE)
    for (name, pressures), style in zip(curve.pressures.items(), ("-", "--"), strict=False):
        axes.plot(
            100 * np.array(curve.loads),
            show.convert(np.array(pressures), kinds.PRESSURE),
            style,
            color=HOT,
            label=name,
        )
    axes.axhline(back, color=METAL, linewidth=1, label="Back pressure")
    axes.axhspan(0, back, color=MUTED, alpha=0.25, linewidth=0, label="Stalled")
    if stall_load and stall_load <= 1:
        axes.plot(100 * stall_load, back, "o", color=METAL, label=f"Stall, at {stall_load:.0%}")
    axes.set(xlabel="Load [% of the process flow]", ylabel=show.heading("Steam at the trap", kinds.PRESSURE))
    axes.set(xlim=(0, 100), ylim=(0, None))
    axes.grid()
    figure.legend(loc="outside upper center", ncols=5)
    return figure
