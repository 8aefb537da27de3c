"""The pairs of features that no method covers, each refused by name."""

from hxsizer.case.inputs.model import SIDES, Case, branches_of
from hxsizer.correlations.registry import DEFAULT, chosen
from hxsizer.errors import InfeasibleError, Remedy

USE_MARCHING = Remedy("method.solver", "marching")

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
    """Whether the annulus film includes free convection."""
    asked = chosen("annulus", case.method.annulus_correlation, True).is_mixed
    is_worked_out = not (case.annulus.film_coefficient or case.given_coefficient() or case.annulus.is_thick)
    return (case.method.buoyancy or asked) and is_worked_out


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
