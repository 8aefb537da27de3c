"""From Re and Pr to the duty."""

import math
from collections.abc import Iterator

import numpy as np

from hxsizer.correlations.effectiveness import log_mean
from hxsizer.results.documents import Step
from hxsizer.section.flow import Flow
from hxsizer.section.passage import Rheology
from hxsizer.section.resistances import fin_efficiency
from hxsizer.section.rheology import kozicki_constants, laminar_shear
from hxsizer.studies.worksheet.station import DUTY, ENTHALPY, HEAT, VISCOSITY, Station
from hxsizer.units import kinds


def _apparent_viscosity(at: Station, flow: Flow, rheology: Rheology) -> Step:
    first, second = kozicki_constants(flow.passage.channel)
    velocity = flow.passage.mass_flux / flow.bulk.density
    shear = laminar_shear(flow.passage, np.asarray(flow.groups["consistency"]), velocity)
    return Step(
        "Viscosity in Re and Pr",
        "μ = τw / [(a + b) 8V/Dh], with the laminar τw of τ = τy + K γⁿ",
        f"K = {at.value(flow.groups['consistency'], kinds.CONSISTENCY)}; n = "
        f"{at.number(rheology.flow_index)}; τw = {at.value(shear.stress, kinds.SHEAR_STRESS)}; a + b = "
        f"{at.number(first + second)}; 8V/Dh = {at.value(shear.nominal_rate, kinds.SHEAR_RATE)}; n′ = "
        f"{at.number(shear.slope)}",
        at.value(flow.bulk.viscosity, VISCOSITY),
        "Source: Kozicki, Chou and Tiu, 1966, from memory, and checked against the exact solution.",
    )


def flow_steps(at: Station, flow: Flow) -> Iterator[Step]:
    number, value, channel, states = at.number, at.value, flow.passage.channel, flow.bulk
    properties = {
        "ρ": (states.density, kinds.DENSITY),
        "cp": (states.specific_heat, HEAT),
        "μ": (states.viscosity, VISCOSITY),
        "k": (states.conductivity, kinds.CONDUCTIVITY),
    }
    at_wall = flow.surface
    yield Step(
        "Properties",
        f"{flow.passage.fluid.description}, at {value(states.temperature, kinds.TEMPERATURE)}",
        "; ".join(f"{name} = {value(*item)}" for name, item in properties.items()),
        "",
        f"At the surface, {value(at_wall.temperature, kinds.TEMPERATURE)}: μw = "
        f"{value(at_wall.viscosity, VISCOSITY)}; Prw = {number(at_wall.prandtl)}",
    )
    if flow.passage.rheology:
        yield _apparent_viscosity(at, flow, flow.passage.rheology)
    area = number(channel.flow_area, kinds.AREA)
    diameter = number(channel.hydraulic_diameter, kinds.LENGTH)
    wetted = number(4 * channel.flow_area / channel.hydraulic_diameter, kinds.LENGTH)
    yield Step(
        "Hydraulic diameter",
        "Dh = 4 × flow area / wetted perimeter",
        f"4 × {area} / {wetted}",
        value(channel.hydraulic_diameter, kinds.LENGTH),
    )
    mass_flow = number(flow.passage.branch_flow, kinds.MASS_FLOW)
    viscosity = number(states.viscosity, VISCOSITY)
    split = "m is the flow in one branch" if flow.passage.branches > 1 else ""
    yield Step(
        "Reynolds number",
        "Re = m Dh / (flow area × μ)",
        f"{mass_flow} × {diameter} / ({area} × {viscosity})",
        number(flow.reynolds),
        split,
    )
    heat = number(states.specific_heat, HEAT)
    conductivity = number(states.conductivity, kinds.CONDUCTIVITY)
    yield Step(
        "Prandtl number",
        "Pr = cp μ / k",
        f"{heat} × {viscosity} / {conductivity}",
        number(states.prandtl),
    )


def film_steps(at: Station, flow: Flow) -> Iterator[Step]:
    film = at.section.films.on(flow.passage.side)
    number = at.number
    passage = at.system.passages.on(flow.passage.side)
    yield from at.correlation_steps(film.uses)
    result = at.value(film.coefficient, kinds.COEFFICIENT)
    if passage.film_coefficient:
        yield Step("Film coefficient", "Given in the case", "", result)
        return
    diameter = flow.passage.channel.hydraulic_diameter
    wall = at.section.wet_walls.on(passage.side)
    dry = film.coefficient / (wall.gain if wall else 1.0)
    nusselt = dry * diameter / flow.bulk.conductivity
    numbers = (
        f"{number(nusselt)} × {number(flow.bulk.conductivity, kinds.CONDUCTIVITY)} / "
        f"{number(diameter, kinds.LENGTH)}"
    )
    note = "Nu is the weighted sum of the Nusselt numbers above"
    if any(use.correlation.equation.startswith("Nu/") and at.pick(use.weight) for use in film.uses):
        note += ", the turbulent one times its ratio"
    if flow.passage.channel.eccentricity:
        note += ", each times its regime's mean eccentric ratio"
    if flow.passage.buoyancy:
        note += ", then raised by mixed_convection"
    if passage.film_coefficient_factor != 1:
        note += f", times the case's factor of {passage.film_coefficient_factor:g}"
    yield Step("Film coefficient", "h = Nu k / Dh", numbers, at.value(dry, kinds.COEFFICIENT), f"{note}.")
    if wall and at.pick(wall.transfer):
        yield Step(
            "With the water that condenses",
            "h(wet) = [h (T − Ti) A/(e^A − 1) + m L] / (T − Twall), with m = Mw km ln[(1 − yi)/(1 − y)]",
            f"Ti = {at.value(wall.temperature, kinds.TEMPERATURE)}; h(wet)/h = {number(wall.gain)}",
            result,
            "Source: Colburn and Hougen, 1934, from a secondary copy, with Ackermann's correction from "
            "memory.",
        )


def resistance_steps(at: Station) -> Iterator[Step]:
    geometry, passages, layers, number = at.system.geometry, at.system.passages, at.section.layers, at.number
    outside, inside = (number(size, kinds.LENGTH) for size in (geometry.outside, geometry.inside))
    films = [number(film.coefficient, kinds.COEFFICIENT) for film in at.section.films]
    foulings = [number(passage.fouling, kinds.RESISTANCE) for passage in passages]
    gain, symbol = "1", "1"
    efficiency = fin_efficiency(geometry, passages.annulus.fouling, at.section.films.annulus.coefficient)
    if geometry.fins and efficiency is not None:
        height, thickness = (
            number(size, kinds.LENGTH) for size in (geometry.fins.height, geometry.fins.thickness)
        )
        numbers = (
            f"h = {films[1]}; Rf = {foulings[1]}; k = "
            f"{number(geometry.fins.conductivity, kinds.CONDUCTIVITY)}; H = {height}; t = {thickness}"
        )
        equation = "η = tanh(x)/x, with x = (H + t/2) √[2 / (k t (1/h + Rf))]"
        yield Step(
            "Fin efficiency",
            equation,
            numbers,
            number(efficiency),
            "Source: Kern, Process Heat Transfer, chapter 16.",
        )
        exposed, finned = geometry.surface_shares()
        gain, symbol = number(exposed + finned * efficiency), "s"
        numbers = f"{number(exposed)} + {number(efficiency)} × {number(finned)}"
        yield Step("Surface gain", "s = (exposed tube + η × fin surface) / bare tube", numbers, gain)
    conductivity = number(geometry.wall_conductivity or math.inf, kinds.CONDUCTIVITY)
    wall = (
        f"{outside} × ln({outside} / {inside}) / (2 × {conductivity})"
        if geometry.wall_resistance
        else "neglected"
    )
    lines = (
        ("Tube film", "D1 / (Di h)", f"{outside} / ({inside} × {films[0]})"),
        ("Tube fouling", "Rf D1 / Di", f"{foulings[0]} × {outside} / {inside}"),
        ("Wall", "D1 ln(D1/Di) / (2 k)", wall),
        (
            "Annulus fouling",
            f"Rf / {symbol}".removesuffix(" / 1"),
            f"{foulings[1]} / {gain}".removesuffix(" / 1"),
        ),
        (
            "Annulus film",
            "1 / (s h)" if geometry.fins else "1 / h",
            f"1 / ({gain} × {films[1]})" if geometry.fins else f"1 / {films[1]}",
        ),
    )
    for (name, equation, numbers), resistance in zip(lines, layers, strict=False):
        yield Step(name, f"R = {equation}", numbers, at.value(resistance, kinds.RESISTANCE))
    note = f"The mean over the length is {at.value(at.result.overall_coefficient, kinds.COEFFICIENT)}."
    yield Step(
        "Overall coefficient",
        "U = 1 / ΣR",
        f"1 / {number(layers.total, kinds.RESISTANCE)}",
        at.value(1 / layers.total, kinds.COEFFICIENT),
        note if len(at.result.zones) == 1 else "",
    )


def _bank_mean_difference(at: Station) -> float:
    """From the four terminal temperatures, for equal sections with constant U and specific heats."""
    series, split = sorted((at.result.tube, at.result.annulus), key=lambda own: own.parallel_branches)
    change, count = abs(series.outlet_temperature - series.inlet_temperature), at.system.sections
    ratio = count * abs(split.outlet_temperature - split.inlet_temperature) / change
    share = 1 - (1 - change / abs(series.inlet_temperature - split.inlet_temperature)) ** (1 / count)
    ends = (1 - share * ratio, 1 - share) if at.system.counterflow else (1.0, 1 - share * (1 + ratio))
    return change * float(log_mean(*ends)) / (count * share) if min(ends) > 0 else 0.0


def _hand_check(at: Station) -> Iterator[Step]:
    """The duty by the textbook route, which owes the solver only its mean U and its terminal temperatures."""
    result, number, value, difference = at.result, at.number, at.value, kinds.TEMPERATURE_DIFFERENCE
    is_bank, tube, annulus = at.system.sections > 1, result.tube, result.annulus
    facing = annulus.inlet_temperature, annulus.outlet_temperature
    facing = facing[::-1] if at.system.counterflow or is_bank else facing
    first, last = at.system.direction * np.subtract((tube.inlet_temperature, tube.outlet_temperature), facing)
    changes = (abs(own.outlet_temperature - own.inlet_temperature) for own in (tube, annulus))
    if (
        len(result.zones) > 1
        or min(first, last, result.minimum_approach, *(changes if is_bank else ())) < 1e-3
    ):
        return
    one, two, mean = number(first, difference), number(last, difference), float(log_mean(first, last))
    yield Step(
        "Log-mean difference",
        "(ΔT1 − ΔT2) / ln(ΔT1/ΔT2)",
        f"({one} − {two}) / ln({one} / {two})",
        value(mean, difference),
    )
    factor = _bank_mean_difference(at) / mean if is_bank else 1.0
    if is_bank:
        equation = f"F = the mean difference of {at.system.sections} equal sections, over counterflow's"
        yield Step("Correction factor", equation, "", number(factor))
    by_hand = result.overall_coefficient * result.area * factor * mean
    factors = [number(result.overall_coefficient, kinds.COEFFICIENT), number(result.area, kinds.AREA)]
    factors += [*([number(factor)] if is_bank else []), number(mean, difference)]
    note = (
        f"Summed step by step, it is {value(result.duty, DUTY)}: a difference of "
        f"{by_hand / result.duty - 1:+.1%}. The two agree when U and both specific heats are constant, and "
        "no heat is lost."
    )
    yield Step(
        "Duty, by hand",
        "Q = U A F LMTD" if is_bank else "Q = U A LMTD",
        " × ".join(factors),
        value(by_hand, DUTY),
        note,
    )


def duty_steps(at: Station) -> Iterator[Step]:
    result, geometry, number, value = at.result, at.system.geometry, at.number, at.value
    numbers = (
        f"{geometry.tube_count} × π × {number(geometry.outside, kinds.LENGTH)} × "
        f"{number(result.length, kinds.LENGTH)}"
    )
    yield Step("Area", "A = tubes × π D1 L", numbers, value(result.area, kinds.AREA))
    yield from _hand_check(at)
    with_loss = " + loss" if result.hot_side == "annulus" else " − loss"
    for name, stream in (("Tube", result.tube), ("Annulus", result.annulus)):
        change = abs(stream.outlet_enthalpy - stream.inlet_enthalpy)
        numbers = f"{number(stream.mass_flow, kinds.MASS_FLOW)} × {number(change, ENTHALPY)}"
        yield Step(
            f"{name} balance",
            f"Q{with_loss if result.heat_loss and name == 'Annulus' else ''} = m × change of enthalpy",
            numbers,
            value(stream.mass_flow * change, DUTY),
        )
