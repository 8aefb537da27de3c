"""Conversion of a stream's keys into a wet gas."""

import numpy as np

from hxsizer.case.inputs.fields import refuse
from hxsizer.case.inputs.stream import Stream
from hxsizer.correlations.registry import Side
from hxsizer.errors import InfeasibleError, stream_inputs
from hxsizer.properties.kinds import water_vapour as water
from hxsizer.properties.kinds.changing import changing_fluid
from hxsizer.properties.kinds.mixtures import without_water
from hxsizer.properties.kinds.wet_gas import Blend, WetGas, wet_gas
from hxsizer.properties.naming.named import molar_mass
from hxsizer.properties.naming.names import identify
from hxsizer.properties.tables.fluid import Fluid
from hxsizer.properties.tables.substance import Substance
from hxsizer.units import kinds
from hxsizer.units.display import Display
from hxsizer.units.quantities import ATMOSPHERE

_AIR_COMPONENTS = ("Air", "Nitrogen", "Oxygen", "Argon")
_LEAST_AIR = 0.8
TRIOXIDE_SHARE = 0.01  # of the SO2, which is a usual figure from memory
_MILLIMETRE_OF_MERCURY = 133.322  # Pa
_ROUNDING = 1.0  # kelvin, by which a composition that is meant to be saturated may miss
_STEAM_PRESSURES = 2e3, 1e7  # between which the condensate's film is worked out


def is_like_air(dry: Substance) -> bool:
    return sum(share for name, share in dry.dry_components().items() if name in _AIR_COMPONENTS) > _LEAST_AIR


def _saturated_fraction(dry: Substance, temperature: float, pressure: float) -> float:
    """Return the mole fraction of water in the gas when it is saturated."""
    factor = water.enhancement(temperature, pressure) if is_like_air(dry) else 1.0
    return float(water.saturation_pressure(temperature) * factor / pressure)


def humidity_of(stream: Stream, side: Side, dry: Substance) -> float:
    """Return the mole fraction of water that a stream's `humidity` states, or zero if it has none."""
    if (humidity := stream.humidity) is None:
        return 0.0
    if humidity.dew_point:
        pressure = humidity.pressure or stream.inlet_pressure or ATMOSPHERE
        share = _saturated_fraction(dry, humidity.dew_point, pressure) * water.frost_ratio(humidity.dew_point)
    else:
        saturated = _saturated_fraction(dry, humidity.temperature or 0.0, humidity.pressure or ATMOSPHERE)
        share = (humidity.relative or 0.0) * saturated
    if share > 0.999:
        raise refuse(
            f"{side}.humidity", "is more water than there is room for at that pressure. Check its pressure."
        )
    return share


def inlet_dew_point(stream: Stream, side: Side) -> float:
    """Return the inlet dew point of a named gas's water, in K, or zero if it is dry. Nothing is solved."""
    if not (stream.substance and stream.inlet_pressure):
        return 0.0
    dry, share = without_water(stream.substance)
    share = share or humidity_of(stream, side, dry)
    return water.saturation_temperature(share * stream.inlet_pressure).item() if share else 0.0


def acid_dew_point(stream: Stream, side: Side) -> float:
    """Return the temperature, in K, below which a named gas leaves sulfuric acid; or zero if it cannot."""
    sulfur = dict(stream.substance.components).get("SulfurDioxide") if stream.substance else None
    if not (sulfur and stream.inlet_pressure and (dew_point := inlet_dew_point(stream, side))):
        return 0.0
    return sulfuric_dew_point(
        water.saturation_pressure(dew_point).item(), TRIOXIDE_SHARE * sulfur * stream.inlet_pressure
    )


def sulfuric_dew_point(water_pressure: float, trioxide_pressure: float) -> float:
    """Return Verhoff and Banchero's dew point, in K, from the partial pressures of water and SO3 in Pa.

    >>> round(sulfuric_dew_point(12_458, 0.332) - 273.15)  # a published example has 129 °C
    129
    """
    steam, trioxide = np.log(np.array([water_pressure, trioxide_pressure]) / _MILLIMETRE_OF_MERCURY).tolist()
    return float(1000 / (2.276 - 0.0294 * steam - 0.0858 * trioxide + 0.0062 * steam * trioxide))


def with_water(stream: Stream, side: Side, dry: Substance, gas: Fluid, share: float, show: Display) -> WetGas:
    """Return a gas with a mole fraction `share` of water.

    Humidity beyond what the inlet can hold is taken as separated upstream, which leaves the gas saturated.
    """
    inlet = stream.inlet().temperature
    pressure = stream.inlet_pressure or 0.0
    if not (gas.is_gas and gas.compressible):
        raise refuse(f"{side}.humidity", "is for a gas, and this stream enters as a liquid. Remove it.")
    dew_point = water.saturation_temperature(share * pressure).item()
    if stream.humidity is None and share > _saturated_fraction(dry, inlet + _ROUNDING, pressure):
        raise InfeasibleError(
            "condensing",
            f"The {side} stream enters at {show(inlet, kinds.TEMPERATURE)}, below its water's dew point of "
            f"about {show(dew_point, kinds.TEMPERATURE)}. Raise its inlet_temperature, or lower the water "
            "in its composition.",
            stream_inputs(side, "inlet_temperature", "fluid"),
        )
    if dew_point >= water.WARMEST_DEW_POINT:
        raise InfeasibleError(
            "no_property_data",
            f"The {side} stream's water is too dense to be a vapour. Lower its pressure.",
            [f"{side}.inlet_pressure"],
        )
    share = min(share, _saturated_fraction(dry, inlet, pressure))
    gas_mass = molar_mass(dry)
    by_mass = share * water.MOLAR_MASS / (share * water.MOLAR_MASS + (1 - share) * gas_mass)
    steam = changing_fluid(identify("steam"), float(np.clip(pressure, *_STEAM_PRESSURES)))
    assert steam is not None
    description = f"{gas.description}, humid" if stream.humidity else gas.description
    blend = Blend(dry=gas, molar_mass=gas_mass, water=by_mass, is_like_air=is_like_air(dry))
    return wet_gas(description, blend, steam)
