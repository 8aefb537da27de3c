"""A screen of the pipes' walls for pressure. It is not a code calculation."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from hxsizer.case.inputs.model import Case
from hxsizer.correlations.registry import Side
from hxsizer.results.models import Check, PressureScreen
from hxsizer.rules.findings import Finding, Hazard, caution, not_checked
from hxsizer.rules.pipes import Pipe, no_material
from hxsizer.units import kinds
from hxsizer.units.display import Display
from hxsizer.units.quantities import ATMOSPHERE

MARGIN = 0.10  # on the operating gauge pressure, where no design pressure is stated
_MILL_TOLERANCE = 0.875
_BUCKLING_FACTOR = 3.0
_POISSON = 0.3
_SOFTEST_METAL = 66  # GPa, for a wall with a stress but no material

_TIGHTEST_COIL = (
    10.0  # in pipe diameters; a bend of five is the usual limit for bending cold without a mandrel
)
_ASK_THE_MAKER = "Use the maker's rating in place of a design_pressure."
_COLLAPSE = "annulus.collapse_pressure"
SCREENS = {
    "tube.design_pressure": "inner tube's pressure",
    "annulus.design_pressure": "outer tube's pressure",
    _COLLAPSE: "inner tube's collapse",
}


def bursting_limit(stress: float, outside: float, wall: float) -> float:
    """The gauge pressure by ASME B31.3's rule for straight seamless pipe.

    >>> print(f"{bursting_limit(138e6, 0.0334, 0.00434) / 1e5:.0f}")
    400
    """
    # The code's Y is 0.4, and less for a wall over a sixth of the diameter.
    inside = outside - 2 * wall
    return 2 * stress * wall / (outside - 2 * wall * min(0.4, inside / (inside + outside)))


def collapse_limit(stress: float, modulus: float, outside: float, wall: float) -> float:
    """Elastic buckling of a long tube, over three; or, for a thick one, half of its allowable hoop stress."""
    elastic = 2 * modulus / (1 - _POISSON**2) * (wall / outside) ** 3
    return min(elastic / _BUCKLING_FACTOR, stress * wall / outside)


class _Load(NamedTuple):
    """One stream's pressure on one pipe, with the other side at atmospheric."""

    name: str
    pipe: Pipe
    side: Side
    temperature: float


def _loads(pipe: Pipe) -> list[_Load]:
    loads = [_Load(f"{pipe.holds}.design_pressure", pipe, pipe.holds, pipe.span.hottest)]
    if pipe.key == "inner_tube":  # it can collapse only inside the jacket
        loads.append(_Load(_COLLAPSE, pipe, "annulus", pipe.metal.hottest))
    return loads


def _no_stress(pipe: Pipe) -> str:
    return f"No stress is known for {pipe.material}. Give the {pipe.name}'s allowable_stress."


def _screen(case: Case, load: _Load) -> PressureScreen | str:
    """Or, if it cannot be screened, why not."""
    pipe, stream, strength = load.pipe, case.stream(load.side), load.pipe.strength
    operating, (inside, outside) = pipe.pressures.on(load.side), pipe.dimensions or (0.0, None)
    stress = pipe.tube.allowable_stress or (strength.greatest_stress(load.temperature) if strength else None)
    if outside is None or outside <= inside:
        wanted = "wall_thickness" if pipe.material else "wall_thickness and material"
        return f"The {pipe.name} has no wall. Give its {wanted}."
    if stress is None:
        return _no_stress(pipe) if pipe.material else no_material(pipe)
    pressure = stream.design_pressure
    if pressure is None:
        if operating is None:
            return f"The {load.side} stream has no pressure. Give its inlet_pressure or design_pressure."
        pressure = ATMOSPHERE + (1 + MARGIN) * (operating - ATMOSPHERE)
    corrosion = sum(case.stream(side).corrosion_allowance for side in pipe.wetted_by)
    wall = max(_MILL_TOLERANCE * (outside - inside) / 2 - corrosion, 0.0)
    if coil := case.exchanger.coil:
        # Bending thins the outside of a turn; and the code has the inside of one carry more stress.
        radii = coil.bend_diameter / outside
        wall *= radii / (radii + 1) * (2 * radii - 2) / (2 * radii - 1)
    if load.name == _COLLAPSE:
        limit = collapse_limit(
            stress, 1e9 * (strength.modulus if strength else _SOFTEST_METAL), outside, wall
        )
    else:
        limit = bursting_limit(stress, outside, wall)
    return PressureScreen(
        name=load.name,
        pressure=pressure,
        allowable_pressure=ATMOSPHERE + limit,
        temperature=load.temperature,
        allowable_stress=stress,
        stated=stream.design_pressure is not None,
    )


def _doubt(case: Case, load: _Load) -> str | None:
    """Why the screen can show this wall to be too thin, but not to be sound."""
    pipe, coil = load.pipe, case.exchanger.coil
    if pipe.lacks_a_table:
        return _no_stress(pipe)
    if not pipe.is_pressurised.on(load.side):
        return None
    if pipe.lacks_stress_at(load.temperature):
        return f"The {pipe.name} is past the end of its stress table. Give its allowable_stress."
    if pipe.key == "inner_tube" and case.exchanger.inner_tube.corrugation:
        return f"The screen is for smooth pipe, and the inner tube is corrugated. {_ASK_THE_MAKER}"
    if coil and pipe.dimensions and coil.bend_diameter < _TIGHTEST_COIL * (pipe.dimensions.outside or 0.0):
        return f"The {pipe.name} is coiled too tightly for the screen, as it will be oval. {_ASK_THE_MAKER}"
    return None


def screens_of(case: Case, pipes: Iterable[Pipe]) -> list[PressureScreen]:
    """Those that settle the matter, one way or the other."""
    screens = [
        screen
        for pipe in pipes
        for load in _loads(pipe)
        if isinstance(screen := _screen(case, load), PressureScreen)
        and not (screen.holds and _doubt(case, load))
    ]
    return sorted(screens, key=lambda screen: screen.name == _COLLAPSE)


def is_overloaded(case: Case, pipe: Pipe) -> bool:
    """Whether any screen shows its wall to be too thin."""
    screens = (_screen(case, load) for load in _loads(pipe))
    return any(isinstance(screen, PressureScreen) and not screen.holds for screen in screens)


def holds_its_pressures(case: Case, pipe: Pipe) -> bool:
    """With the margin, and at no more than the last stress of its table."""
    screens = (_screen(case, load) for load in _loads(pipe))
    return not pipe.lacks_a_table and all(
        isinstance(screen, PressureScreen) and screen.holds for screen in screens
    )


def pressure_findings(case: Case, pipes: Iterable[Pipe], condition: str) -> Iterator[Finding]:
    loads = sorted((load for pipe in pipes for load in _loads(pipe)), key=lambda load: load.name == _COLLAPSE)
    for load in loads:
        screen = _screen(case, load)
        if isinstance(screen, str):
            yield from _unscreened(case, load, screen, condition)
        elif screen.holds and (reason := _doubt(case, load)):
            yield from _unscreened(case, load, reason, condition)
        else:
            yield from _screened(case, load, screen, condition)


def _unscreened(case: Case, load: _Load, reason: str, condition: str) -> Iterator[Finding]:
    yield not_checked("wall_pressure", reason)
    if stated := case.stream(load.side).design_pressure:
        yield not_checked(load.name, reason)
        yield Check(name=load.name, value=stated, limit=0.0, passed=False, condition=condition)


def _screened(case: Case, load: _Load, screen: PressureScreen, condition: str) -> Iterator[Finding]:
    allowed, show = screen.allowable_pressure, Display(case.units)
    if screen.stated:
        yield Check(
            name=screen.name, value=screen.pressure, limit=allowed, passed=screen.holds, condition=condition
        )
    operating = load.pipe.pressures.on(load.side) or 0.0
    if operating > allowed:
        message = (
            f"{_capacity(load, screen, show)}, and the {load.side} stream is at "
            f"{show(operating, kinds.PRESSURE)}. Use a heavier wall or a stronger metal."
        )
        yield Hazard("wall_pressure", "thin_wall", message, operating, allowed)
    elif not (screen.holds or screen.stated):
        yield caution(
            "thin_wall",
            f"{_capacity(load, screen, show)}, which is less than {MARGIN:.0%} over the operating pressure. "
            "That leaves no room for a relief valve: use a heavier wall.",
        )
    elif load.name == _COLLAPSE:
        yield from _vacuum_inside(case, load, screen, show)


def _capacity(load: _Load, screen: PressureScreen, show: Display) -> str:
    if screen.allowable_pressure <= ATMOSPHERE:
        return f"The corrosion allowance takes the whole of the {load.pipe.name}'s wall"
    event = "collapse" if load.name == _COLLAPSE else "bursting"
    about = "at most" if load.pipe.lacks_a_table or load.pipe.lacks_stress_at(load.temperature) else "about"
    return (
        f"Against {event}, the {load.pipe.name} may take {about} "
        f"{show(screen.allowable_pressure, kinds.PRESSURE, 3)} at {show(load.temperature, kinds.TEMPERATURE)}"
    )


def _vacuum_inside(case: Case, load: _Load, screen: PressureScreen, show: Display) -> Iterator[Finding]:
    vacuum = ATMOSPHERE - (load.pipe.pressures.tube or ATMOSPHERE)
    if screen.pressure + vacuum > screen.allowable_pressure and vacuum > 0:
        yield caution(
            "thin_wall",
            f"{_capacity(load, screen, show)}, and the vacuum in the tube takes it past that. Use a heavier "
            "wall.",
        )
