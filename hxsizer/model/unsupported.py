"""The pairs of features that no method covers, each refused by name."""

import math

from hxsizer.case.inputs.model import SIDES, Case, branches_of
from hxsizer.correlations.registry import DEFAULT, chosen
from hxsizer.errors import InfeasibleError, Remedy
from hxsizer.section.flow import GRAVITY, SELF_VENTING
from hxsizer.section.passage import Passage

USE_MARCHING = Remedy("method.solver", "marching")

_OPEN_TO_AIR = 1.1e5  # Pa
_ONE_OR_THE_OTHER = "Remove one or the other."

# Each feature, with those that it cannot go with, and the remedy.
_UNCOVERED: dict[str, tuple[tuple[str, ...], str]] = {
    "eccentricity": (("fins", "several tubes"), _ONE_OR_THE_OTHER),
    "buoyancy": (("fins", "several tubes"), "Use a forced-convection method."),
    "a coil": (
        (
            "fins",
            "several tubes",
            "eccentricity",
            "buoyancy",
            "corrugations",
            "a twisted tape",
            "a thick fluid in the tube",
            "a thick fluid in the annulus",
        ),
        "Remove one or the other. Without the coil, the film is conservative but the pressure drop is too "
        "low.",
    ),
    "a vertical unit": (
        ("hairpins", "a coil", "one stream split into branches", "Ndenguma's fit"),
        "It must be one straight length, or identical ones with both streams split alike. Change that, or "
        "make it horizontal.",
    ),
    "corrugations": (("fins", "a twisted tape", "condensing or boiling in the tube"), _ONE_OR_THE_OTHER),
    "a twisted tape": (
        ("condensing or boiling in the tube", "a yield stress in the tube"),
        _ONE_OR_THE_OTHER,
    ),
    "a thick fluid in the annulus": (
        ("fins", "several tubes", "eccentricity"),
        "It can stand still in a narrow gap. Put it in the tube, or use a plain, concentric annulus.",
    ),
}


def needs_buoyancy(case: Case) -> bool:
    """Whether the case insists on free convection in the annulus."""
    asked = chosen("annulus", case.method.annulus_correlation, True).is_mixed
    is_worked_out = not (case.annulus.film_coefficient or case.given_coefficient() or case.annulus.is_thick)
    return bool(case.method.buoyancy or asked) and is_worked_out


def _features(case: Case) -> dict[str, str]:
    """Return the features that a case has, each with the path of the input that asks for it."""
    exchanger = case.exchanger
    inner = exchanger.inner_tube
    features = {
        "eccentricity": (
            exchanger.eccentricity or exchanger.offset,
            "exchanger.offset" if exchanger.offset else "exchanger.eccentricity",
        ),
        "buoyancy": (
            needs_buoyancy(case),
            "method.buoyancy" if case.method.buoyancy else "method.annulus_correlation",
        ),
        "a vertical unit": (exchanger.is_vertical, "exchanger.orientation"),
        "hairpins": (exchanger.leg_length, "exchanger.leg_length"),
        "one stream split into branches": (
            case.tube.parallel_branches != case.annulus.parallel_branches,
            f"{'tube' if case.tube.parallel_branches > 1 else 'annulus'}.parallel_branches",
        ),
        "Ndenguma's fit": (
            chosen("annulus", case.method.annulus_correlation, True).is_mixed,
            "method.annulus_correlation",
        ),
        "fins": (exchanger.fins, "exchanger.fins"),
        "several tubes": (exchanger.tube_count > 1, "exchanger.tube_count"),
        "a coil": (exchanger.coil, "exchanger.coil"),
        "corrugations": (inner.corrugation, "exchanger.inner_tube.corrugation"),
        "a twisted tape": (inner.twisted_tape, "exchanger.inner_tube.twisted_tape"),
        "condensing or boiling in the tube": (case.tube.may_change_phase, "tube.fluid"),
        "a yield stress in the tube": (
            getattr(case.tube.fluid, "yield_stress", None),
            "tube.fluid.yield_stress",
        ),
        "a thick fluid in the tube": (case.tube.is_thick, "tube.fluid"),
        "a thick fluid in the annulus": (case.annulus.is_thick, "annulus.fluid"),
    }
    return {name: path for name, (is_present, path) in features.items() if is_present}


def refuse_what_is_not_modelled(case: Case) -> None:
    """Raise an InfeasibleError for the first pair of features that no method covers."""
    features = _features(case)
    for feature, (others, advice) in _UNCOVERED.items():
        for other in others:
            if feature in features and other in features:
                message = f"No method covers {feature} with {other}. {advice}"
                raise InfeasibleError("not_modelled", message, [features[feature], features[other]])
    for side in SIDES:
        if case.stream(side).is_thick and getattr(case.method, f"{side}_correlation") != DEFAULT:
            path = f"method.{side}_correlation"
            message = f"A thick fluid has methods of its own. Remove the {side}_correlation."
            raise InfeasibleError("not_modelled", message, [path], Remedy(path, DEFAULT))
    if 1 < min(case.tube.parallel_branches, case.annulus.parallel_branches) < branches_of(case):
        raise InfeasibleError(
            "not_modelled",
            "Splitting both streams into different numbers of parallel_branches is not modelled. Split only "
            "one, or both alike for identical units side by side.",
            [f"{side}.parallel_branches" for side in SIDES],
        )
    if case.exchanger.surroundings and case.method.solver == "ntu":
        raise InfeasibleError(
            "not_modelled",
            "The ε-NTU method has no heat loss. Use `solver: marching`, or remove `surroundings`.",
            [USE_MARCHING.input, "exchanger.surroundings"],
            USE_MARCHING,
        )


def refuse_flow_the_wrong_way(case: Case, passage: Passage) -> None:
    """Raise an InfeasibleError for a stream that would condense upward or boil downward."""
    if not (passage.fluid.changes_phase and passage.rise == (-1 if passage.heated else 1)):
        return
    fault = (
        "Boiling downward, in which the vapour works against the flow,"
        if passage.heated
        else "Condensing upward, in which the condensate runs back,"
    )
    way = "up" if passage.heated else "down"
    given = [f"{side}.direction" for side in SIDES if case.stream(side).direction]
    raise InfeasibleError(
        "not_modelled",
        f"{fault} is not modelled. Send the {passage.side} stream {way}, by its direction or the "
        "arrangement.",
        [*given, "exchanger.arrangement"],
        Remedy(given[0], way) if given == [f"{passage.side}.direction"] else None,
    )


def refuse_a_falling_film(passage: Passage) -> None:
    """Raise an InfeasibleError for a liquid that runs down too slowly to fill an open pipe."""
    fluid = passage.fluid
    is_open = passage.inlet_pressure < _OPEN_TO_AIR and not (
        fluid.is_gas or fluid.changes_phase or passage.rheology
    )
    if not (passage.rise < 0 and is_open and passage.knows_flow and passage.film_coefficient is None):
        return
    velocity = passage.mass_flux / fluid.density(passage.inlet_enthalpy)
    if 0 < velocity < SELF_VENTING * math.sqrt(GRAVITY * passage.channel.hydraulic_diameter):
        raise InfeasibleError(
            "not_modelled",
            f"The {passage.side} stream runs down too slowly to fill an open pipe, and a falling film is "
            "not modelled. "
            "A full pipe is no fair stand-in for a drain, which passes about twice its heat. If the pipe "
            "is kept full, give its inlet_pressure.",
            [f"{passage.side}.inlet_pressure", "exchanger.orientation"],
        )
