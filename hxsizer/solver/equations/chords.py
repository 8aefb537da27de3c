"""The slope of a stream's temperature-enthalpy curve across each cell, as if its pressure were held."""

import numpy as np

from hxsizer.numerics import Array, Values, clipped, steps
from hxsizer.properties.tables.fluid import Fluid
from hxsizer.properties.tables.lookup import Bulk


def chord_slopes(fluid: Fluid, bulk: Bulk, pressure: Values, nodes: np.ndarray | None) -> Array:
    """Between each of the nodes given and the next; by default, all of them."""

    def at_nodes(values: Array) -> Array:
        return values if nodes is None else values.take(nodes, axis=-1)

    shortest: Values
    if bulk.phases and not bulk.is_on_one_curve:
        # Each phase counts by its share of the cell, so the slope does not jump as a node crosses saturation.
        quality, _, liquid, vapour, glide = bulk.phases
        within = clipped(quality, 0.0, 1.0)
        shares = steps(at_nodes(np.array([np.minimum(quality, 0.0), within, np.maximum(quality, 1.0)])))
        slopes = at_nodes(np.array([1 / liquid.specific_heat, glide, 1 / vapour.specific_heat]))
        rise = (shares * (slopes[..., 1:] + slopes[..., :-1])).sum(axis=0) / 2
        step, shortest = steps(at_nodes(quality)), 1e-14
    else:
        enthalpy, temperature = at_nodes(bulk.properties.enthalpy), at_nodes(bulk.temperature)
        far = temperature[:, 1:]
        if isinstance(pressure, np.ndarray) and fluid.compressible and not fluid.is_wet:
            far = fluid.temperature_at(enthalpy[:, 1:], at_nodes(pressure)[:, :-1])
        rise, step = far - temperature[:, :-1], steps(enthalpy)
        shortest = (1e-5 * bulk.properties.specific_heat[:, :1]) ** 2
    # Where the chord is too short to measure, the slope stands in.
    chords: Array = (rise * step + shortest * at_nodes(bulk.slope)[:, :-1]) / (step * step + shortest)
    return chords
