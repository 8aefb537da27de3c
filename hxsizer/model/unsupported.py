"""The pairs of features that no method covers, each refused by name."""

from collections.abc import Iterator

from hxsizer.case.inputs.model import SIDES, Case, branches_of
from hxsizer.correlations.registry import DEFAULT, chosen
from hxsizer.errors import InfeasibleError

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
    """In the annulus."""
    asked = chosen("annulus", case.method.annulus_correlation, True).is_mixed
    is_worked_out = not (case.annulus.film_coefficient or case.given_coefficient() or case.annulus.is_thick)
    return (case.method.buoyancy or asked) and is_worked_out


def _features(case: Case) -> set[str]:
    exchanger, inner = case.exchanger, case.exchanger.inner_tube
    features = {
        "eccentricity": exchanger.eccentricity or exchanger.offset,
        "buoyancy": needs_buoyancy(case),
        "fins": exchanger.fins,
        "several tubes": exchanger.tube_count > 1,
        "a coil": exchanger.coil,
        "corrugations": inner.corrugation,
        "a twisted tape": inner.twisted_tape,
        "condensing or boiling in the tube": case.tube.may_change_phase,
        "a yield stress in the tube": getattr(case.tube.fluid, "yield_stress", None),
        "a thick fluid in the tube": case.tube.is_thick,
        "a thick fluid in the annulus": case.annulus.is_thick,
    }
    return {name for name, value in features.items() if value}


def _reasons(case: Case) -> Iterator[str]:
    features = _features(case)
    for feature in features & _UNCOVERED.keys():
        others, remedy = _UNCOVERED[feature]
        for other in features.intersection(others):
            yield f"No method covers {feature} with {other}. {remedy}"
    for side in SIDES:
        if case.stream(side).is_thick and getattr(case.method, f"{side}_correlation") != DEFAULT:
            yield f"A thick fluid has methods of its own. Remove the {side}_correlation."
    if 1 < min(case.tube.parallel_branches, case.annulus.parallel_branches) < branches_of(case):
        yield (
            "Splitting both streams into different numbers of parallel_branches is not modelled. Split only "
            "one, or both alike for identical units side by side."
        )
    if case.exchanger.surroundings and case.method.solver == "ntu":
        yield "The ε-NTU method has no heat loss. Use `solver: marching`, or remove `surroundings`."


def refuse_what_is_not_modelled(case: Case) -> None:
    if reason := min(_reasons(case), default=None):
        raise InfeasibleError("not_modelled", reason)
