"""From a case to the geometry of its cross-section."""

import math

from hxsizer.case.inputs.exchanger import Exchanger
from hxsizer.case.inputs.fields import refuse
from hxsizer.case.inputs.model import Case
from hxsizer.section.geometry import (
    Channel,
    Coiled,
    Corrugated,
    Fins,
    Geometry,
    Taped,
    annulus_channel,
    cylinder_resistance,
    tube_channel,
)

VAST_BORE = 100.0  # metres


def geometry_of(case: Case) -> Geometry:
    exchanger = case.exchanger
    inner = exchanger.inner_dimensions() if case.given_coefficient() else exchanger.inner_tube.dimensions()
    outer = exchanger.outer_tube.dimensions()
    needs_shell = exchanger.surroundings or not (case.given_coefficient() or case.annulus.film_coefficient)
    if inner is None or inner.outside is None or (outer is None and needs_shell):
        key = "outer_tube" if inner else "inner_tube"
        raise refuse(f"exchanger.{key}", "needs its dimensions. Give them, or let `hxsizer design` choose.")
    case.check_wall()
    inside = inner.inside
    outside = inner.outside
    bore = outer.inside if outer else VAST_BORE
    count = exchanger.tube_count
    conductivity = exchanger.inner_tube.wall_conductivity()
    (roughness, shell_roughness) = exchanger.roughnesses()
    fins, wall_resistance = None, 0.0
    if own := exchanger.fins:
        # Only with a given U may they have no conductivity, and then it has no effect.
        fins = Fins(own.count, own.height, own.thickness, own.conductivity or conductivity or 1.0)
    if overall := case.given_coefficient():
        wall_resistance = 1 / overall
    elif conductivity and case.method.wall_resistance:
        wall_resistance = math.pi * outside * cylinder_resistance(inside, outside, conductivity)
    eccentricity = exchanger.eccentricity or 2 * (exchanger.offset or 0) / (bore - outside)
    return Geometry(
        inside,
        outside,
        bore,
        count,
        _of_its_kind(exchanger, tube_channel(inside, count, roughness)),
        _of_its_kind(
            exchanger, annulus_channel(outside, bore, count, fins, roughness, shell_roughness, eccentricity)
        ),
        conductivity,
        wall_resistance,
        fins,
        case.given_coefficient() is not None,
    )


def _of_its_kind(exchanger: Exchanger, channel: Channel) -> Channel:
    """The annulus round a corrugated tube has no method of its own, and is taken as smooth."""
    diameter, inner, in_tube = (
        channel.hydraulic_diameter,
        exchanger.inner_tube,
        channel.diameter_ratio is None,
    )
    if exchanger.coil:
        return channel._replace(kind=Coiled(diameter / exchanger.coil.bend_diameter))
    if in_tube and (grooves := inner.corrugation):
        return channel._replace(kind=Corrugated(grooves.depth / diameter, grooves.pitch / diameter))
    if in_tube and (tape := inner.twisted_tape):
        return channel._replace(kind=Taped(tape.twist_ratio, tape.thickness / diameter))
    return channel


def shell_outside(exchanger: Exchanger) -> float | None:
    dimensions = exchanger.outer_tube.dimensions()
    return dimensions.outside if dimensions else None
