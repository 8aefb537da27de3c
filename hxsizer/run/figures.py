"""Figures of a solution that the solver does not give directly."""

from hxsizer.correlations.registry import Side
from hxsizer.numerics import Array
from hxsizer.solver import Performance, StreamPerformance


def positions_of(performance: Performance) -> Array:
    positions: Array = performance.profiles.stations.position[performance.row]
    return positions


def midplane_of(performance: Performance) -> float:
    """Half way along. In a bank, half way along the middle section, away from the joints."""
    sections = performance.system.sections
    return float(positions_of(performance)[-1]) * ((sections - 1) // 2 + 0.5) / sections


def hot_side(performance: Performance) -> Side:
    """The stream that gives up the heat. It is the one that enters hotter, unless more flows back."""
    return "tube" if performance.system.passages.tube.heated == (performance.overall.duty < 0) else "annulus"


def effectiveness_of(performance: Performance) -> float:
    duty = abs(performance.overall.duty)
    return duty / max(min(own.greatest_duty for own in performance.streams), duty) if duty else 0.0


def pumping_power(own: StreamPerformance) -> float:
    return max(own.pressure_drop, 0.0) * own.mass_flow * own.mean.specific_volume
