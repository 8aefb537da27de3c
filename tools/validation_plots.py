"""The plots of docs/validation.md."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from hxsizer.files import write_whole
from hxsizer.views.drawings.plotting import COLD, HOT, METAL, house_style, new_plot, rendered

IMAGES = Path(__file__).parents[1] / "docs" / "images"


def save(figure, name):
    write_whole(IMAGES / f"{name}.png", rendered(figure, "png"))


@house_style()
def concentric(errors, inside):
    figure, axes = new_plot(7, 4.2)
    for place, name in enumerate(errors):
        for chosen, face in ((inside[name], COLD), (~inside[name], "white")):
            values = 100 * errors[name][chosen]
            axes.plot(
                values, np.full(len(values), place), "o", color=COLD, markerfacecolor=face, markersize=4
            )
    axes.axvline(0, color=METAL, linewidth=1)
    axes.set_yticks(range(len(errors)), list(errors))
    axes.set_xscale("symlog", linthresh=50, linscale=2)
    ticks = [-50, -25, 0, 25, 50, 100, 200, 400]
    axes.set_xticks(ticks, map(str, ticks))
    axes.set_xlabel("Error in Nu against Judd's concentric runs [%]; open marks are outside the range")
    axes.invert_yaxis()
    axes.grid()
    save(figure, "judd_concentric")


@house_style()
def friction(runs, predicted):
    figure, axes = new_plot(7, 3.4)
    error, centred = 100 * (predicted / runs["darcy_friction"] - 1), runs["eccentricity"] < 0.1
    axes.plot(runs["reynolds"][centred], error[centred], "o", color=COLD, label="concentric")
    axes.plot(
        runs["reynolds"][~centred],
        error[~centred],
        "s",
        color=HOT,
        markerfacecolor="white",
        label="eccentric",
    )
    axes.axhline(0, color=METAL, linewidth=1)
    axes.set(xlabel="Reynolds number", ylabel="Error in the friction factor [%]")
    axes.grid()
    axes.legend()
    save(figure, "judd_friction")


@house_style()
def eccentric(runs, measured, predicted):
    figure, axes = new_plot(5, 4)
    for ratio, marker in zip(np.unique(runs["diameter_ratio"]), "os^D", strict=True):
        own = runs["diameter_ratio"] == ratio
        axes.plot(measured[own], predicted[own], marker, markersize=5, label=f"D2/D1 = {ratio:g}")
    axes.axline((0.8, 0.8), slope=1, color=METAL, linewidth=1)
    axes.set(xlabel="Narrow/wide, measured", ylabel="Narrow/wide, predicted with that configuration left out")
    axes.grid()
    axes.legend()
    save(figure, "judd_eccentric")


@house_style()
def serrano(runs, measured, angles, fitted, ours):
    figure, axes = new_plot(7, 3.4)
    for reynolds, marker in zip(np.unique(runs["reynolds"]), "os^", strict=True):
        own = runs["reynolds"] == reynolds
        axes.plot(
            runs["angle_from_narrow_gap_deg"][own],
            measured[own],
            marker,
            label=f"measured, Re {reynolds:.0f}",
        )
    axes.plot(angles, fitted, color=METAL, label="Serrano's eq. 10")
    axes.plot(angles, ours, "--", color=HOT, label="our inner wall, Re 20000")
    axes.set(
        xlabel="Angle from the narrow gap [°]",
        ylabel="Nu over its value at the wide gap",
        xticks=range(0, 181, 45),
    )
    axes.grid()
    axes.legend()
    save(figure, "serrano")


@house_style()
def ndenguma(sets):
    figure = Figure(figsize=(8, 4.4), layout="constrained")
    panels = figure.subplots(2, 4, sharex=True, sharey=True)
    for (section, heated), points in sets.items():
        axes = panels[int(not heated), section - 1]
        axes.plot(
            points["reynolds"],
            points["nusselt"],
            "o",
            color=METAL,
            markersize=3,
            label="Ndenguma's correlation",
        )
        axes.plot(points["reynolds"], points["mixed"], color=HOT, label="the default")
        axes.plot(points["reynolds"], points["forced"], "--", color=COLD, label="buoyancy: false")
        axes.set_title(f"Section {section}, {'heated' if heated else 'cooled'}", size=8.5)
        axes.grid()
    panels[0, 0].set_ylim(bottom=0)
    figure.supxlabel("Reynolds number", size=9)
    figure.supylabel("Nusselt number", size=9)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=3)
    save(figure, "ndenguma")
