"""Heat that passes from the annulus stream, through the shell, to the surroundings."""

import math
from typing import NamedTuple

from hxsizer.correlations.gnielinski import inner_wall_factor, outer_wall_factor
from hxsizer.numerics import Array, Values
from hxsizer.section.geometry import Geometry
from hxsizer.section.passage import Passage
from hxsizer.section.two_phase import Mixture


class Surroundings(NamedTuple):
    """Resistances are of a metre of pipe, in K m/W."""

    temperature: float
    shell_resistance: float  # the shell's wall and any insulation
    outside_resistance: float


class HeatLoss(NamedTuple):
    conductance: Array  # of a metre of pipe
    shell_temperature: Array  # on the side that the annulus stream touches
    outer_surface_temperature: Array


def _shell_perimeter(geometry: Geometry, annulus: Passage) -> Values:
    """On which the inner tube's film would do what the shell's does. A given film holds on both."""
    ratio: Values = 1.0
    if annulus.film_coefficient is None and (diameter_ratio := annulus.channel.diameter_ratio) is not None:
        ratio = outer_wall_factor(diameter_ratio) / inner_wall_factor(diameter_ratio)
    return math.pi * geometry.bore * ratio


def facing_the_shell(mixture: Mixture, surroundings: Surroundings, geometry: Geometry) -> Mixture:
    """Superheated vapour may condense on a cold shell though the tube is dry, or the other way about."""
    behind, zeros = surroundings.shell_resistance + surroundings.outside_resistance, 0 * mixture.weight
    surface = mixture.surface._replace(
        other_temperature=zeros + surroundings.temperature,
        resistance_behind=zeros + behind * _shell_perimeter(geometry, mixture.passage),
    )
    return mixture._replace(surface=surface)


def heat_loss_of(
    surroundings: Surroundings, geometry: Geometry, annulus: Passage, coefficient: Array, bulk: Array
) -> HeatLoss:
    """`coefficient` is the film's as it would be on the inner tube."""
    film = 1 / (_shell_perimeter(geometry, annulus) * coefficient)
    conductance = 1 / (film + surroundings.shell_resistance + surroundings.outside_resistance)
    loss = conductance * (bulk - surroundings.temperature)
    outer_surface = surroundings.temperature + loss * surroundings.outside_resistance
    return HeatLoss(conductance, bulk - loss * film, outer_surface)
