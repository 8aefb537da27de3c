"""From the friction factor to the pressure drop."""

from collections.abc import Iterator

from hxsizer.results.documents import Step
from hxsizer.section.flow import Flow
from hxsizer.section.friction import fitting_heads, nozzle_flux
from hxsizer.studies.worksheet.station import PRESSURE, Station
from hxsizer.units import kinds


def pressure_drop_steps(at: Station, flow: Flow) -> Iterator[Step]:
    number, value, passage = at.number, at.value, at.system.passages.on(flow.passage.side)
    hydraulics = at.performance.profiles.hydraulics.on(passage.side)
    bulk = at.performance.profiles.stations.bulk.on(passage.side)
    yield from at.correlation_steps(hydraulics.uses)
    share = (
        f", with the viscosity correction on the heated {passage.channel.heated_share:.0%} of the perimeter"
    )
    equation = "f = weighted sum of the corrected values above" + (share if passage.side == "annulus" else "")
    if passage.fluid.changes_phase:
        equation = "f = the factor that gives the mixture's gradient at its mean density"
    yield Step("Darcy factor", equation, "", number(hydraulics.darcy))
    density = at.pick(bulk.properties.density)
    velocity = at.pick(flow.passage.mass_flux) / density
    head, gravity = density * velocity**2 / 2, " / (32.174 × 144)" if at.show.system == "US" else ""
    numbers = f"{number(density, kinds.DENSITY)} × {number(velocity, kinds.VELOCITY)}² / 2{gravity}"
    yield Step("Velocity head", "q = ρ v² / 2", numbers, value(head, PRESSURE))
    length = at.result.length / passage.branches
    diameter = passage.channel.hydraulic_diameter
    stream, heads = at.result.stream(passage.side), number(head, PRESSURE)
    parts = stream.pressure_drop_parts
    assert parts is not None
    assert stream.pressure_drop is not None

    def step(
        name: str, equation: str, numbers: str, estimate: float, summed: float, source: str = ""
    ) -> Step:
        return Step(
            name,
            equation,
            numbers,
            value(estimate, PRESSURE),
            f"Summed along the length: {value(summed, PRESSURE)}. {source}",
        )

    numbers = (
        f"{number(hydraulics.darcy)} × {number(length, kinds.LENGTH)} / {number(diameter, kinds.LENGTH)} × "
        f"{heads}"
    )
    yield step(
        "Friction",
        "f (L/Dh) q",
        numbers,
        at.pick(hydraulics.darcy) * length / diameter * head,
        parts.friction,
    )
    leg = at.system.leg_length
    bends, nozzles = map(at.pick, fitting_heads(flow, length / leg if leg else None))
    if parts.bends:
        source = (
            "Hooper's two-constant method for each 180° bend."
            if passage.side == "tube"
            else "One head a hairpin, after Kern."
        )
        yield step("Bends", "ΣK q", f"{number(bends)} × {heads}", bends * head, parts.bends, source)
    if parts.nozzles:
        own = at.pick(nozzle_flux(flow.passage)) ** 2 / (2 * density)
        yield step(
            "Nozzles",
            "ΣK q(nozzle)",
            f"{number(nozzles)} × {number(own, PRESSURE)}",
            nozzles * own,
            parts.nozzles,
            "1.5 heads a pair.",
        )
    yield Step("Acceleration", "(m / flow area)² (1/ρ out − 1/ρ in)", "", value(parts.acceleration, PRESSURE))
    numbers = " + ".join(number(part, PRESSURE) for _, part in parts if part).replace("+ -", "− ")
    yield Step("Pressure drop", "The sum along the length", numbers, value(stream.pressure_drop, PRESSURE))
