"""Gas hydrates, which plug a wet gas's passage well above water's freezing point."""

import math
from collections.abc import Iterator

from hxsizer.case.inputs.model import SIDES, Case
from hxsizer.model.wet_gases import dry_composition
from hxsizer.properties.kinds.mixtures import without_water
from hxsizer.properties.naming.named import molar_mass
from hxsizer.rules.findings import Finding, hazard, not_checked
from hxsizer.run.condensate import wetness_of
from hxsizer.solver import Performance
from hxsizer.units import kinds
from hxsizer.units.display import Display

_HYDROCARBONS = ("Methane", "Ethane", "Ethylene", "n-Propane", "Propylene", "IsoButane", "n-Butane")
_OTHER_FORMERS = ("CarbonDioxide", "HydrogenSulfide")
_NATURAL_GAS = 0.8  # mole fraction of hydrocarbons
_NOTABLE = 0.2  # mole fraction of all components that form hydrates
_AIR_MOLAR_MASS = 0.028965
_PSI = 6894.757


def hydrate_temperature(pressure: float, gravity: float) -> float:
    """Return the temperature, in K, below which a natural gas forms a hydrate at a pressure in Pa.

    This is Towler and Mokhatab's fit (2005) to Katz's chart, from memory. The gravity is relative to air.

    >>> round(hydrate_temperature(1000 * 6894.757, 0.6) - 273.15)  # the chart has 61 °F
    16
    """
    log_pressure = math.log(pressure / _PSI)
    log_gravity = math.log(gravity)
    fahrenheit = 13.47 * log_pressure + 34.27 * log_gravity - 1.675 * log_pressure * log_gravity - 20.35
    return (fahrenheit + 459.67) / 1.8


def hydrate_findings(case: Case, performance: Performance) -> Iterator[Finding]:
    show = Display(case.units)
    for side in SIDES:
        passage = performance.system.passages.on(side)
        substance = case.stream(side).substance
        if not (substance and passage.fluid.is_wet and wetness_of(performance, side).condensate_flow):
            continue
        shares = dry_composition(substance)
        stream = performance.streams.on(side)
        hydrocarbons = sum(shares.get(name, 0.0) for name in _HYDROCARBONS)
        formers = hydrocarbons + sum(shares.get(name, 0.0) for name in _OTHER_FORMERS)
        gravity = molar_mass(without_water(substance)[0]) / _AIR_MOLAR_MASS
        forms_at = hydrate_temperature(passage.inlet_pressure, gravity)
        coldest = min(stream.coldest_wall, stream.lowest.temperature)
        if formers < _NOTABLE or coldest > forms_at:
            continue
        if hydrocarbons < _NATURAL_GAS:
            yield not_checked(f"The {side}'s wet gas may form a hydrate. Check it with a phase diagram.")
            continue
        message = (
            f"The {side}'s gas has free water at {show(coldest, kinds.TEMPERATURE)}, and forms a hydrate "
            f"below about {show(forms_at, kinds.TEMPERATURE)}. That will plug it. Use a warmer coolant, dry "
            "the gas, or inject an inhibitor and `accept` wall_freezing."
        )
        yield hazard(f"{side}_hydrate", message, coldest, forms_at)
