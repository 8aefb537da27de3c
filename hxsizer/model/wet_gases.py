"""From a stream's keys to a wet gas, and from a solved one to its condensate."""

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

_OF_AIR, _LEAST_AIR = ("Air", "Nitrogen", "Oxygen", "Argon"), 0.8
_ROUNDING = 1.0  # kelvin, by which a composition that is meant to be saturated may miss
_STEAM_PRESSURES = 2e3, 1e7  # between which the condensate's film is worked out


def is_like_air(dry: Substance) -> bool:
    return sum(share for name, share in dry_composition(dry).items() if name in _OF_AIR) > _LEAST_AIR


def dry_composition(substance: Substance) -> dict[str, float]:
    dry = without_water(substance)[0]
    return dict(dry.composition or ((dry.name, 1.0),))


def _saturated(dry: Substance, temperature: float, pressure: float) -> float:
    """The mole fraction."""
    factor = water.enhancement(temperature, pressure) if is_like_air(dry) else 1.0
    return float(water.saturation_pressure(temperature) * factor / pressure)


def humidity_of(stream: Stream, side: Side, dry: Substance) -> float:
    """The mole fraction of water that the `humidity` says."""
    if (own := stream.humidity) is None:
        return 0.0
    if own.dew_point:
        share = _saturated(dry, own.dew_point, own.pressure or stream.inlet_pressure or ATMOSPHERE)
    else:
        share = (own.relative or 0.0) * _saturated(dry, own.temperature or 0.0, own.pressure or ATMOSPHERE)
    if share > 0.999:
        raise refuse(
            f"{side}.humidity", "is more water than there is room for at that pressure. Check its pressure."
        )
    return share


def inlet_dew_point(stream: Stream, side: Side) -> float:
    """Of the water in a named gas, before anything is solved. It is zero if there is none."""
    if not (stream.substance and stream.inlet_pressure):
        return 0.0
    dry, share = without_water(stream.substance)
    share = share or humidity_of(stream, side, dry)
    return water.saturation_temperature(share * stream.inlet_pressure).item() if share else 0.0


def with_water(stream: Stream, side: Side, dry: Substance, gas: Fluid, share: float, show: Display) -> WetGas:
    """A humidity that is more than the inlet can hold has been separated on the way, and leaves it
    saturated.
    """
    inlet, pressure = stream.inlet().temperature, stream.inlet_pressure or 0.0
    if not (gas.is_gas and gas.compressible):
        raise refuse(f"{side}.humidity", "is for a gas, and this stream enters as a liquid. Remove it.")
    dew_point = water.saturation_temperature(share * pressure).item()
    if stream.humidity is None and share > _saturated(dry, inlet + _ROUNDING, pressure):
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
    share, gas_mass = min(share, _saturated(dry, inlet, pressure)), molar_mass(dry)
    by_mass = share * water.MOLAR_MASS / (share * water.MOLAR_MASS + (1 - share) * gas_mass)
    steam = changing_fluid(identify("steam"), float(np.clip(pressure, *_STEAM_PRESSURES)))
    assert steam is not None
    description = f"{gas.description}, humid" if stream.humidity else gas.description
    return wet_gas(description, Blend(gas, gas_mass, by_mass, is_like_air(dry)), steam)
