"""The material that a design search takes for a pipe whose case names none, and why."""

from typing import NamedTuple

from hxsizer.case.catalogues.strength import STRENGTHS
from hxsizer.case.inputs.editing import with_inputs
from hxsizer.case.inputs.model import Case
from hxsizer.rules.hazards.incompatible_material import attack_on, is_food
from hxsizer.rules.hazards.metal_temperature import temperature_hazard
from hxsizer.rules.pipes import Pipe, pipes_at_worst
from hxsizer.units import kinds
from hxsizer.units.display import Display

_CHEAPEST_FIRST = ("carbon steel", "stainless 316", "cupronickel 90/10", "titanium", "hastelloy c-276")


class _Objection(NamedTuple):
    is_hazard: bool
    reason: str


def _objections(case: Case, pipe: Pipe) -> list[_Objection]:
    """At the worst that either stream could do to it, so that a lost flow is no danger."""
    assert pipe.material is not None
    found, (coldest, hottest), show = [], pipe.span, Display(case.units)
    strength = STRENGTHS[pipe.material]
    if hazard := temperature_hazard(case, pipe):
        fault = "too cold" if coldest < strength.coldest else "too hot"
        found.append(
            _Objection(True, f"{show(hazard.value, kinds.TEMPERATURE)} is {fault} for {pipe.material}")
        )
    if pipe.material == "carbon steel" and hottest > strength.table_end:
        found.append(_Objection(False, f"carbon steel scales at {show(hottest, kinds.TEMPERATURE)}"))
    for side in pipe.wetted_by:
        if attack := attack_on(pipe, case.stream(side), side):
            found.append(_Objection(attack.is_hazard, f"{pipe.material} does not suit the {side}'s fluid"))
    if pipe.material == "carbon steel" and (is_food(case.tube) or is_food(case.annulus)):
        found.insert(0, _Objection(False, "it is for a food"))
    return found


def _chosen(case: Case, index: int) -> tuple[str, str]:
    """For the inner pipe, which is 0, or the outer; with the reason."""
    conditions = (case, *case.operating().values())
    objections = {
        material: [
            objection
            for own in conditions
            for objection in _objections(own, pipes_at_worst(own)[index]._replace(material=material))
        ]
        for material in _CHEAPEST_FIRST
    }
    best = min(
        _CHEAPEST_FIRST,
        key=lambda material: (sum(one.is_hazard for one in objections[material]), len(objections[material])),
    )
    cheaper = _CHEAPEST_FIRST[: _CHEAPEST_FIRST.index(best)]
    reasons = " and ".join(objections[material][0].reason for material in cheaper)
    return best, reasons or "nothing that is checked rules it out"


def with_materials(case: Case) -> tuple[Case, tuple[str, ...]]:
    """And a sentence on each choice. A pipe whose size is fixed keeps the material that is implied for it."""
    changes: dict[str, object] = {}
    sentences = []
    for index, pipe in enumerate(pipes_at_worst(case)):
        if pipe.tube.material or (pipe.material and pipe.tube.dimensions()):
            continue
        if pipe.material not in (None, "carbon steel"):  # a schedule that only one metal is made in
            material, reason = pipe.material, "its schedule implies it"
        else:
            material, reason = _chosen(case, index)
        changes[f"exchanger.{pipe.key}.material"] = material
        sentences.append(f"The {pipe.name} is {material}, as {reason}.")
    if conductivity := case.exchanger.inner_tube.conductivity:
        changes["exchanger.inner_tube.conductivity"] = conductivity  # which a new material would displace
    return with_inputs(case, changes), tuple(sentences)
