"""The report's figures, by name."""

import hxsizer.views.drawings.backend  # noqa: F401

# isort: split

from matplotlib.figure import Figure

from hxsizer.model.geometry import geometry_of
from hxsizer.results.documents import Review
from hxsizer.results.models import as_built
from hxsizer.results.studies import Comparison
from hxsizer.units.display import Display
from hxsizer.views.drawings import exchanger_plots

__all__ = ["Figure", "figures_of"]


def figures_of(review: Review) -> dict[str, Figure]:
    show = Display(review.case.units)
    built = as_built(review.result)
    plots = {"temperatures": exchanger_plots.temperatures(built, show)}
    if review.case.exchanger.outer_tube.dimensions():
        plots["cross_section"] = exchanger_plots.cross_section(geometry_of(review.case), built, show)
    if built.wall:
        plots["circumference"] = exchanger_plots.circumference(built.wall, show)
        plots["resistances"] = exchanger_plots.resistances(built)
    if built.changes_phase:
        plots["temperature_against_duty"] = exchanger_plots.temperature_against_duty(built, show)
        plots["quality"] = exchanger_plots.quality(built, show)
    if review.stall_curve:
        plots["stall"] = exchanger_plots.stall_chart(review.stall_curve, built.stall_load, show)
    if review.comparison:
        plots["correlations"] = exchanger_plots.correlations(in_range(review.comparison), show)
    return plots


def in_range(comparison: Comparison) -> Comparison:
    """Return a comparison without the rivals that are out of range.

    The first row is the default, and stays.
    """
    default, *rivals = comparison.rows
    return comparison.model_copy(update={"rows": (default, *(row for row in rivals if row.in_range))})
