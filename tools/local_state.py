"""The solver's own film coefficient and friction at one saturated state, as a laboratory reports them."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

import hxsizer
from hxsizer.model.setup import system_of
from hxsizer.section.passage import Pair
from hxsizer.solver.equations.stations import stations_of
from hxsizer.solver.iteration.guess import inlet_state

_LIQUID = {"density": 1000, "specific_heat": 4000, "viscosity": 1e-3, "conductivity": 0.6}
_ROUNDS = 40  # half steps, in which the films come to agree with their walls
_ENDLESS = 1e7  # metres, so that there is no entry effect
_HEATER_DIFFERENCE = 20.0  # kelvin across the other film, which makes the flux nearly imposed


class Local(NamedTuple):
    coefficient: float
    flux: float
    friction_gradient: float
    momentum_flux: float


class Saturated(NamedTuple):
    """In a tube, or in the annulus between that tube and a `bore`."""

    fluid: str
    pressure: float
    quality: float
    mass_flux: float
    diameter: float
    correlation: dict | None = None
    bore: float | None = None
    orientation: str = "horizontal"

    def at_wall(self, excess, other_coefficient=1e7):
        """With the other stream `excess` kelvin above saturation."""
        side, other = ("annulus", "tube") if self.bore else ("tube", "annulus")
        area = np.pi / 4 * (self.bore**2 - self.diameter**2 if self.bore else self.diameter**2)
        own = {"fluid": self.fluid, "inlet_pressure": self.pressure, "inlet_quality": self.quality}
        exchanger = {
            "inner_tube": {"outer_diameter": self.diameter, "wall_thickness": 0},
            "outer_tube": {"inner_diameter": self.bore or 2 * self.diameter},
            "orientation": self.orientation,
        }

        def system_with(temperature):
            heater = {"fluid": _LIQUID, "mass_flow": 1, "film_coefficient": other_coefficient}
            case = {
                "exchanger": exchanger,
                side: own | {"mass_flow": self.mass_flux * area},
                other: heater | {"inlet_temperature": temperature},
                "method": self.correlation or {},
            }
            return system_of(hxsizer.Case.model_validate(case), _ENDLESS)

        system = system_with(system_with(300.0).passages.on(side).inlet_temperature + excess)
        state = inlet_state(system, 1, 1)
        for _ in range(_ROUNDS):
            stations = stations_of(system, state)
            films = (np.log(stations.section.coefficients) + state.log_film_coefficient) / 2
            state = state._replace(log_film_coefficient=Pair(*films))
        hydraulics = stations.hydraulics(system.passages.on(side), stations.cells())
        return Local(
            stations.section.coefficients.on(side)[0, 0],
            excess / stations.section.layers.total[0, 0],
            (hydraulics.losses.friction / stations.bulk.on(side).properties.density)[0, 0],
            hydraulics.momentum[0, 0] * self.mass_flux**2,
        )

    def at_flux(self, flux):
        """Positive into the fluid."""

        def heated(ratio):
            return self.at_wall(np.sign(flux) * _HEATER_DIFFERENCE * ratio, abs(flux) / _HEATER_DIFFERENCE)

        return heated(brentq(lambda ratio: heated(ratio).flux / flux - 1, 1, 4, xtol=1e-6))
