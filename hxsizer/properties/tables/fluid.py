"""What the solver knows of a fluid. A stream's state is its enthalpy and pressure."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from hxsizer.numerics import Array, Values, clipped
from hxsizer.properties.tables.isobar import Properties
from hxsizer.properties.tables.lookup import Bulk, Isobars

Event = Literal["boil", "condense", "freeze", "leave its property data"]
Phase = Literal["liquid", "two-phase", "vapour", "gas", "supercritical", "unknown"]
OutletKind = Literal["temperature", "quality", "superheat", "subcooling"]


class Limit(NamedTuple):
    """The temperature at which a stream stops being the single phase that is modelled."""

    event: Event
    temperature: float


@dataclass(frozen=True, eq=False)
class Fluid:
    """A fluid whose properties do not depend on its pressure drop: one isobar serves throughout."""

    description: str
    table: Properties
    low: Limit
    high: Limit
    is_gas: bool = False
    gas_exponent: float = 0.45
    knows_expansion: bool = True
    has_given_density: bool = False  # which is held beyond its data, so that its expansion says more
    knows_phase: bool = True  # which given properties do not, without a density
    extended_above: float | None = (
        None  # the temperature at which its source's data end, if it is used beyond
    )
    data_range: tuple[float, float] | None = None  # of a data sheet, which is extrapolated beyond it
    source: str = ""  # of properties that are estimated, with their likely error

    compressible = False  # whether its state follows its pressure
    changes_phase = False
    is_wet = False  # a gas from which water may condense

    @property
    def kind(self) -> Hashable:
        """Fluids of one kind are treated alike in all but their properties, and can be solved together."""
        return self.compressible, self.is_gas, self.gas_exponent, self.knows_expansion, self.has_given_density

    @property
    def pressure_range(self) -> tuple[float, float]:
        """Over which its state follows its pressure. A stream that falls lower has run out."""
        return 0.0, 0.0

    @property
    def corners(self) -> tuple[float, ...]:
        """The temperatures at which its enthalpy has a corner or a step, at the inlet pressure."""
        return ()

    @cached_property
    def _inlet_isobar(self) -> Isobars:
        return Isobars([0.0], [self.table])

    def isobars(self, pressure: Values) -> Isobars:
        """Tables that span the given pressures."""
        return self._inlet_isobar

    def at_enthalpy(self, enthalpy: Array, pressure: Values) -> Bulk:
        temperature, slope, *others = self.isobars(pressure).at_enthalpy(enthalpy, pressure)
        return Bulk(Properties(temperature, enthalpy, *others), slope)

    def temperature_at(self, enthalpy: Array, pressure: Values) -> Array:
        """The temperature alone, which is quicker."""
        return self.isobars(pressure).temperature_at(enthalpy, pressure)

    def at_temperature(self, temperature: Array, pressure: Values) -> Properties:
        """At a wall or film temperature, held at the end of the stream's own phase."""
        return Properties(temperature, *self.isobars(pressure).at_temperature(temperature, pressure)[1:])

    def sound_speed(self, bulk: Bulk, pressure: Values) -> Array:
        return bulk.properties.sound_speed

    def enthalpies(self, temperature: Array, pressure: Values) -> Array:
        """Beyond the table, the last specific heat carries on."""
        table = self.table
        inside = clipped(temperature, table.temperature[0], table.temperature[-1])
        edge = np.where(temperature < inside, table.specific_heat[0], table.specific_heat[-1])
        enthalpy: Array = np.interp(inside, table.temperature, table.enthalpy) + (temperature - inside) * edge
        return enthalpy

    def outlet_enthalpies(self, kind: OutletKind, value: Array, pressure: Values) -> Array:
        return self.enthalpies(value, pressure)

    def enthalpy(self, temperature: float) -> float:
        """At the inlet pressure, and inside the table."""
        return float(np.interp(temperature, self.table.temperature, self.table.enthalpy))

    def refined_temperatures(self, estimate: Array, enthalpy: Array, pressure: Values) -> Array:
        """The table's made as exact as the source of the properties, which is worth its cost at an outlet."""
        return estimate

    def density(self, enthalpy: float) -> float:
        """At the inlet pressure."""
        return float(np.interp(enthalpy, self.table.enthalpy, self.table.density))

    def phase(self, temperature: float) -> Phase:
        """At the inlet pressure. A vapour is a gas below its critical temperature."""
        critical = self.critical_point()
        if not self.is_gas:
            return "liquid" if self.knows_phase else "unknown"
        if critical and self.pressure_range[1] >= critical[1]:
            return "supercritical"
        return "vapour" if critical and temperature < critical[0] else "gas"

    def limit(self, heated: bool, pressure: float) -> Limit:
        return self.high if heated else self.low

    def saturation(self, pressure: float) -> Limit | None:
        """Where the stream would boil or condense at a pressure, if that is known."""
        return None

    def vapour_pressure(self, temperature: float) -> float | None:
        """Of a liquid, if that is known."""
        return None

    def boiling_point_below(self, temperature: float, pressure: float) -> Limit | None:
        """Where a liquid would boil at a pressure, if that is no warmer than `temperature`."""
        # Most liquids are far from boiling, which a lower and rounder pressure shows from the cache.
        for trial in (1.1 ** math.floor(math.log(max(pressure, 1.0), 1.1)), pressure):
            limit = self.saturation(trial)
            if limit is None or temperature < limit.temperature:
                return None
        return limit

    def may_flash(self, coldest: float, hottest: float, highest: float, lowest: float) -> bool:
        """Whether a second phase is near, between these temperatures and pressures."""
        return self.boiling_point_below(hottest, lowest) is not None

    def second_phase(self, temperature: float, enthalpy: float, pressure: float) -> Limit | None:
        """The limit that a state has passed, at its own pressure."""
        return self.boiling_point_below(temperature, pressure)

    def liquid_share(self, temperature: Array) -> Values:
        """1 where the wall corrections for a liquid apply, and 0 where those for a gas do."""
        return 0.0 if self.is_gas else 1.0

    def warmest_liquid(self, temperature: Array) -> Array:
        """A wall temperature, held where the fluid stops being like a liquid."""
        return temperature

    def pseudo_critical(self, like: Array) -> Array:
        """The temperature at which the specific heat peaks, at the inlet pressure."""
        return np.full_like(like, self.table.temperature[self.table.specific_heat.argmax()])

    def critical_point(self) -> tuple[float, float] | None:
        """The critical temperature and pressure, if they are known."""
        return None
