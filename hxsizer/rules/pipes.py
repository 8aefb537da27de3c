"""The two pipes as the hazard checks see them: what each is made of, and what it is put through."""

import math
from typing import Literal, NamedTuple

from hxsizer.case.catalogues.strength import STRENGTHS, Strength
from hxsizer.case.inputs.model import SIDES, Case
from hxsizer.case.inputs.tubes import Dimensions, Tube
from hxsizer.correlations.registry import Side
from hxsizer.section.passage import Pair, each
from hxsizer.solver import Performance
from hxsizer.units.quantities import ATMOSPHERE

PipeKey = Literal["inner_tube", "outer_tube"]
LOW_PRESSURE = ATMOSPHERE + 0.5e5  # the pressure-equipment codes do not apply below it


class Span(NamedTuple):
    coldest: float
    hottest: float


class Pipe(NamedTuple):
    key: PipeKey
    tube: Tube
    dimensions: Dimensions | None
    material: str | None
    pressures: Pair[float | None]  # at which the streams enter
    is_pressurised: Pair[bool]  # by each stream; one whose pressure is not known may be
    ends: Span  # beyond the jacket, where it meets the stream that it holds at full strength
    metal: Span  # along the exchanger

    @property
    def name(self) -> str:
        return self.key.replace("_", " ")

    @property
    def holds(self) -> Side:
        return "tube" if self.key == "inner_tube" else "annulus"

    @property
    def wetted_by(self) -> tuple[Side, ...]:
        return SIDES if self.key == "inner_tube" else ("annulus",)

    @property
    def strength(self) -> Strength | None:
        return STRENGTHS[self.material] if self.material else None

    @property
    def span(self) -> Span:
        return Span(min(self.ends.coldest, self.metal.coldest), max(self.ends.hottest, self.metal.hottest))

    @property
    def is_metal(self) -> bool:
        return self.strength is None or bool(self.strength.stresses)

    @property
    def lacks_a_table(self) -> bool:
        return not (self.is_metal or self.tube.allowable_stress)

    def lacks_stress_at(self, temperature: float) -> bool:
        """Whether it is past the end of its material's table, with no stress of its own."""
        if self.strength is None or self.tube.allowable_stress:
            return False
        return temperature > self.strength.table_end


def no_material(pipe: Pipe) -> str:
    return f"The {pipe.name} has no material. Give one from `hxsizer list materials`."


def _pipes(case: Case, ends: Pair[Span], metals: Pair[Span]) -> list[Pipe]:
    """Each span is raised to the design temperatures of the streams that touch it."""

    def designed(span: Span, *sides: Side) -> Span:
        stated = (case.stream(side).design_temperature or 0.0 for side in sides)
        return Span(span.coldest, max(span.hottest, *stated))

    inner, outer, streams = (
        case.exchanger.inner_tube,
        case.exchanger.outer_tube,
        Pair(case.tube, case.annulus),
    )
    pressures = each(lambda stream: stream.inlet().pressure, streams)
    loaded = each(
        lambda own, pressure: (own.design_pressure or pressure or math.inf) > LOW_PRESSURE, streams, pressures
    )
    # A shell that is only a bore says nothing of the real pipe, which may be of another metal.
    bore = outer.dimensions()
    shell = case.exchanger.shell_material() if bore and bore.outside else outer.likely_material()
    inside = designed(ends.tube, "tube"), designed(metals.tube, *SIDES)
    outside = designed(ends.annulus, "annulus"), metals.annulus
    return [
        Pipe("inner_tube", inner, inner.dimensions(), inner.likely_material(), pressures, loaded, *inside),
        Pipe("outer_tube", outer, bore, shell, pressures, loaded, *outside),
    ]


def pipes_in_service(case: Case, performance: Performance) -> list[Pipe]:
    def span_of(side: Side) -> Span:
        """A control valve may open, so the stream's temperature before it counts too."""
        own, supply = performance.streams.on(side), case.stream(side).inlet().temperature
        return Span(min(own.lowest.temperature, supply), max(own.highest.temperature, supply))

    streams = Pair(span_of("tube"), span_of("annulus"))
    inner, shell = streams
    if not performance.system.geometry.lumped:
        inner = Span(performance.overall.coldest_wall, performance.overall.hottest_wall)
    if loss := performance.profiles.stations.section.heat_loss:
        along = loss.shell_temperature[performance.row]
        shell = Span(float(along.min()), float(along.max()))
    return _pipes(case, streams, Pair(inner, shell))


def reachable_span(case: Case) -> Span:
    """If its own stream stops, either pipe can reach the other's inlet temperature, or the surroundings'."""
    reachable = [case.tube.inlet().temperature, case.annulus.inlet().temperature]
    if around := case.exchanger.surroundings:
        reachable.append(around.temperature)
    return Span(min(reachable), max(reachable))


def pipes_at_worst(case: Case) -> list[Pipe]:
    """For choosing pipe, before anything is solved."""
    inlets = Pair(case.tube.inlet().temperature, case.annulus.inlet().temperature)
    worst = reachable_span(case)
    return _pipes(case, Pair(*(Span(inlet, inlet) for inlet in inlets)), Pair(worst, worst))
