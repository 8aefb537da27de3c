"""Where buoyancy works against a film in vertical pipe, which the rating itself leaves out."""

from typing import NamedTuple

import numpy as np

from hxsizer.correlations.buoyancy import jackson_buoyancy
from hxsizer.correlations.gnielinski import LAMINAR_LIMIT
from hxsizer.correlations.registry import Side
from hxsizer.numerics import Array, ramp
from hxsizer.section.flow import GRAVITY
from hxsizer.section.free_convection import density_defect, may_be_buoyant
from hxsizer.solver import Performance

_IMPAIRED = 6e-7, 8e-6  # of Jackson's Bo, between which a turbulent flow that buoyancy aids can laminarise
_FADING = 2.0  # the ratio beyond each end by which our allowance for that has gone
_TURBULENT = 4000.0
# Gr/Re, from which we caution. In our computed tube the flow reverses by 200 to 300, and by about 1,000.
_REVERSES_OPPOSED, _REVERSES_AIDED = 150.0, 500.0


class VerticalBuoyancy(NamedTuple):
    impairment: Array  # at each node: 1 where the turbulent film may be halved, and 0 where it is sound
    reversal: float  # Gr/Re over the value at which a laminar flow may reverse, at its worst


def vertical_buoyancy(performance: Performance, side: Side) -> VerticalBuoyancy | None:
    """Return how buoyancy bears on a stream in one phase; or None if it is level, or that is not known."""
    section = performance.profiles.stations.section
    flow = section.flows.on(side)
    passage = performance.system.passages.on(side)
    if not (passage.rise and may_be_buoyant(passage)):
        return None
    row = performance.row
    diameter = passage.channel.hydraulic_diameter
    lift = passage.rise * GRAVITY * diameter**3  # so that Gr is positive where buoyancy aids the flow
    grashof = lift * (density_defect(flow) * flow.bulk.density / flow.bulk.viscosity**2)[row]
    reynolds = flow.reynolds[row]
    nusselt = diameter * (section.films.on(side).coefficient / flow.bulk.conductivity)[row]
    parameter = jackson_buoyancy(np.maximum(grashof, 1e-30), nusselt, reynolds, flow.bulk.prandtl[row])
    low, high = _IMPAIRED
    within = np.interp(np.log(parameter), np.log([low / _FADING, low, high, high * _FADING]), [0, 1, 1, 0])
    turbulent = ramp(reynolds, LAMINAR_LIMIT, _TURBULENT)
    reversal = np.maximum(grashof / _REVERSES_AIDED, -grashof / _REVERSES_OPPOSED) / reynolds
    return VerticalBuoyancy(within * turbulent, float((reversal * (turbulent < 1)).max()))
