"""Everything that happens at a cross-section, given the two streams' states there."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from hxsizer.correlations.registry import Side
from hxsizer.numerics import Array, Values, ramp, some
from hxsizer.properties.tables.lookup import Bulk, Moisture
from hxsizer.section.boiling import boiling_film, film_boiling, subcooled_film, too_hot_to_wet
from hxsizer.section.condensing import condensing_film
from hxsizer.section.films import Film, film_of
from hxsizer.section.flow import Flow, flow_of
from hxsizer.section.friction import darcy_friction
from hxsizer.section.geometry import Geometry
from hxsizer.section.heat_loss import HeatLoss, Surroundings, facing_the_shell, heat_loss_of
from hxsizer.section.passage import Pair, Passage, each
from hxsizer.section.resistances import Layers, layers_of, surface_temperatures
from hxsizer.section.two_phase import FIRST_QUALITY, Mixture, Surface, mixture_of, two_phase_darcy
from hxsizer.section.uses import Uses
from hxsizer.section.wet_wall import WetWall, wet_wall

_FIRST_DRY_FILM, _DRY_ROUNDS = 200.0, 3  # W/m² K; each round gives the walls' temperatures for the next
_NEITHER: Pair[Any] = Pair(None, None)


class CrossSection(NamedTuple):
    flows: Pair[Flow]
    mixtures: Pair[Mixture | None]
    wet_surfaces: Pair[tuple[Moisture, Surface] | None]  # what a wet gas holds, and what it meets
    films: Pair[Film]
    wet_walls: Pair[WetWall | None]
    layers: Layers
    heat_loss: HeatLoss | None

    @property
    def coefficients(self) -> Pair[Array]:
        return Pair(self.films.tube.coefficient, self.films.annulus.coefficient)

    def film_if(self, side: Side, **methods: Any) -> Array:
        """A stream's coefficient at the same states and walls, with some of its passage's methods changed."""

        def changed(flow: Flow) -> Flow:
            return flow._replace(passage=flow.passage._replace(**methods))

        flow, mixture = changed(self.flows.on(side)), self.mixtures.on(side)
        if mixture is None:
            return _wetted(flow, self.wet_surfaces.on(side), film_of(flow))[0].coefficient
        liquid, vapour = changed(mixture.liquid), changed(mixture.vapour)
        return _changing_film(
            mixture._replace(passage=flow.passage, liquid=liquid, vapour=vapour)
        ).coefficient

    def darcy_friction(self, passage: Passage, uses: Uses) -> Array:
        flow, mixture = self.flows.on(passage.side), self.mixtures.on(passage.side)
        return (
            two_phase_darcy(mixture, 1 / flow.bulk.density, uses) if mixture else darcy_friction(flow, uses)
        )


def fouling_of(passages: Pair[Passage]) -> Pair[float]:
    return Pair(passages.tube.fouling, passages.annulus.fouling)


class _Place(NamedTuple):
    """What a cross-section is given."""

    geometry: Geometry
    passages: Pair[Passage]
    bulk: Pair[Bulk]
    pressures: Pair[Values]
    entry_length: float

    def surfaces(self, estimate: Pair[Array]) -> tuple[Layers, Pair[Array]]:
        layers = layers_of(self.geometry, fouling_of(self.passages), estimate)
        temperatures = Pair(self.bulk.tube.temperature, self.bulk.annulus.temperature)
        return layers, surface_temperatures(self.geometry, layers, estimate, temperatures)


def cross_section(
    geometry: Geometry,
    passages: Pair[Passage],
    surroundings: Surroundings | None,
    bulk: Pair[Bulk],
    pressures: Pair[Values],
    estimate: Pair[Array],
    entry_length: float,
) -> CrossSection:
    """The films depend on the walls' temperatures, which are taken from an `estimate` of the films.

    Calling it again with the coefficients that it gave brings the two into agreement.
    """
    place = _Place(geometry, passages, bulk, pressures, entry_length)
    flows, mixtures = _streams(place, estimate)
    mixtures = each(lambda own: _with_dry_wall(place, estimate, own) if own else None, mixtures)
    films = each(_film, flows, mixtures)
    wet_surfaces, wet_walls = _NEITHER, _NEITHER
    if passages.tube.drains or passages.annulus.drains:
        wet_surfaces = each(partial(_wet_surface, place, estimate), passages)
        wetted = each(_wetted, flows, wet_surfaces, films)
        films, wet_walls = Pair(wetted.tube[0], wetted.annulus[0]), Pair(wetted.tube[1], wetted.annulus[1])
    layers = layers_of(
        geometry, fouling_of(passages), Pair(films.tube.coefficient, films.annulus.coefficient)
    )
    heat_loss = None
    if surroundings:
        annulus, film = passages.annulus, films.annulus.coefficient
        if mixtures.annulus and not annulus.heated:
            own = _changing_film(facing_the_shell(mixtures.annulus, surroundings, geometry)).coefficient
            # How far a warm shell dries off is not known, so it keeps the tube's film.
            film = np.where(surroundings.temperature < annulus.inlet_temperature, own, film)
        heat_loss = heat_loss_of(surroundings, geometry, annulus, film, bulk.annulus.temperature)
    return CrossSection(flows, mixtures, wet_surfaces, films, wet_walls, layers, heat_loss)


def _surface(place: _Place, side: Side, layers: Layers, temperature: Array, film: Array) -> Surface:
    geometry, bulk, other = (
        place.geometry,
        place.bulk.on(side).temperature,
        place.bulk.opposite(side).temperature,
    )
    area = geometry.inside / geometry.outside if side == "tube" else sum(geometry.surface_shares())
    flux, behind = film * np.abs(bulk - temperature), layers.total * area - 1 / film
    return Surface(temperature, flux, bulk, other, behind, geometry.outside, geometry.fins is not None)


def _wet_surface(place: _Place, estimate: Pair[Array], passage: Passage) -> tuple[Moisture, Surface] | None:
    side, (layers, temperatures) = passage.side, place.surfaces(estimate)
    if not (passage.drains and (moisture := place.bulk.on(side).moisture)):
        return None
    return moisture, _surface(place, side, layers, temperatures.on(side), estimate.on(side))


def _wetted(flow: Flow, meets: tuple[Moisture, Surface] | None, dry: Film) -> tuple[Film, WetWall | None]:
    """A wet gas's film is the one that would pass its sensible and its latent heat together."""
    wall = wet_wall(flow, *meets, dry.coefficient) if meets else None
    if wall is None:
        return dry, None
    return Film(
        dry.coefficient * wall.gain, dry.narrow_gap * wall.gain, dry.wide_gap * wall.gain, dry.uses
    ), wall


def _streams(place: _Place, estimate: Pair[Array]) -> tuple[Pair[Flow], Pair[Mixture | None]]:
    """Each against the surface that the estimate gives it."""
    estimated, surfaces = place.surfaces(estimate)

    def one_stream(
        passage: Passage, own: Bulk, pressure: Values, surface: Array, guess: Array
    ) -> tuple[Flow, Mixture | None]:
        if own.phases is None:
            at_surface = passage.fluid.at_temperature(surface, pressure)
            return flow_of(passage, own.properties, pressure, at_surface, place.entry_length), None
        meets = _surface(place, passage.side, estimated, surface, guess)
        mixture = mixture_of(passage, own.phases, pressure, meets, place.entry_length)
        reynolds = passage.mass_flux * passage.channel.hydraulic_diameter / own.properties.viscosity
        flow = Flow(passage, pressure, own.properties, mixture.liquid.surface, reynolds, mixture.groups)
        return flow, mixture

    tube, annulus = each(one_stream, place.passages, place.bulk, place.pressures, surfaces, estimate)
    return Pair(tube[0], annulus[0]), Pair(tube[1], annulus[1])


def _with_dry_wall(place: _Place, estimate: Pair[Array], mixture: Mixture) -> Mixture:
    """A wall that could be wet or dry is dry. So it is judged by both films as they would be if it were.

    Judged by the films as they are, it would stay as it happened to start.
    """
    side = mixture.passage.side
    if not (mixture.passage.heated and some(too_hot_to_wet(mixture, mixture.surface.other_temperature))):
        return mixture
    estimate = estimate._replace(**{side: np.full_like(estimate.tube, _FIRST_DRY_FILM)})
    for _ in range(_DRY_ROUNDS):
        flows, mixtures = _streams(place, estimate)
        own, other = mixtures.on(side), _film(flows.opposite(side), mixtures.opposite(side)).coefficient
        assert own is not None
        dry = film_boiling(own, film_of(own.vapour).coefficient, Uses(), 1.0)
        estimate = Pair(dry, other) if side == "tube" else Pair(other, dry)
    return mixture._replace(unwetted=too_hot_to_wet(mixture, place.surfaces(estimate)[1].on(side)))


def _film(flow: Flow, mixture: Mixture | None) -> Film:
    return _changing_film(mixture) if mixture else film_of(flow)


def _changing_film(mixture: Mixture) -> Film:
    liquid, vapour, uses = film_of(mixture.liquid), film_of(mixture.vapour), Uses()
    if mixture.passage.film_coefficient is not None:
        return Film(liquid.coefficient, liquid.coefficient, liquid.coefficient, uses)
    weight = ramp(mixture.phases.quality, 0.0, FIRST_QUALITY)
    if mixture.passage.trapped:  # its condensate drains, and never fills the passage
        weight = np.ones_like(weight)
    flooded = liquid.coefficient
    if mixture.passage.heated:
        if some(weight < 1):
            flooded = subcooled_film(mixture, flooded, uses, 1 - weight)
        own, dry, wet_superheat = boiling_film(mixture, vapour.coefficient, uses, weight)
    else:
        own, dry, wet_superheat = condensing_film(
            mixture, vapour.coefficient, liquid.coefficient, uses, weight
        )
    coefficient = flooded + weight * (own - flooded)
    as_liquid, as_vapour = 1 - weight, weight * dry
    uses[:0] = [*liquid.uses.weighted(as_liquid), *vapour.uses.weighted(as_vapour)]
    if mixture.passage.channel.eccentricity is None:
        return Film(coefficient, coefficient, coefficient, uses, wet_superheat)
    # Only a single phase is known to differ between the gaps.
    narrow_gap, wide_gap = (
        coefficient
        * (1 + as_liquid * (wet / liquid.coefficient - 1) + as_vapour * (dry / vapour.coefficient - 1))
        for wet, dry in ((liquid.narrow_gap, vapour.narrow_gap), (liquid.wide_gap, vapour.wide_gap))
    )
    return Film(coefficient, narrow_gap, wide_gap, uses, wet_superheat)
