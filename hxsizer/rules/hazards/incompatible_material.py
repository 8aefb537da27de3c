"""Fluids that are known to attack a metal. The list is short, and is not a corrosion study.

The pairs are those that the usual guides rule out: Perry's Handbook, section 25; the Copper Development
Association's and the Nickel Institute's resistance tables; and API 571 and 941. They are from memory and
secondary copies.
"""

import math
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from hxsizer.case.inputs.fields import derived
from hxsizer.case.inputs.fluids import FluidProperties
from hxsizer.case.inputs.model import Case
from hxsizer.case.inputs.stream import Stream
from hxsizer.correlations.registry import Side
from hxsizer.model.wet_gases import dry_composition, inlet_dew_point
from hxsizer.rules.findings import HELD, Finding, Rule, caution, hazard, not_checked
from hxsizer.rules.pipes import Pipe, no_material, pipes_in_service

_COPPERS = ("copper", "admiralty brass", "cupronickel 90/10", "cupronickel 70/30")
_STAINLESS = ("stainless 310", "stainless 321", "stainless 304", "stainless 316", "stainless steel")
_STEEL, _ALUMINIUM = "carbon steel", "aluminium"
_SULFURIC = r"sul(f|ph)uric|\bh2so4\b"
_CONCENTRATED = r"(?!.*\b([7-9][0-9]|100)([.,][0-9]+)? ?(wt ?)?%|.*concentrated)"
_CAUSTIC = r"caustic|(sodium|potassium) hydroxide|\bnaoh\b|\bkoh\b|\blye\b"
_CHLORIDES = r"sea ?water|mitsw|brackish|(sodium|calcium|magnesium|lithium) chloride|\b(nacl|cacl2)\b"
_FOODS = r"\b(milk|cream|whey|wort|beer|wine|juice|syrup|sugar|honey|ketchup|yog[hu]+rt|sauce|pur[eé]e|egg)\b"


class Attack(NamedTuple):
    fluids: str  # a pattern, sought in the fluid's names in lower case
    materials: tuple[str, ...]
    effect: str  # what the fluid does to the metal
    is_hazard: bool = True  # otherwise it is done in practice, with care
    above: float = 0.0  # kelvin
    least_pressure: float = 0.0


_INERT = ("ptfe", "borosilicate glass")
_SOLVENTS = (
    r"toluene|benzene|xylene|acetone|ketone|acetate$|chloro(?!\w*ide)|tetrahydrofuran|styrene|gasoline"
    r"|petrol\b|diesel|kerosene"
)

ATTACKS = (
    Attack(r"ammonia|\bnh3\b|\br-?717\b|incomp::mam", _COPPERS, "corrodes and cracks copper and its alloys"),
    Attack(r"amine\b", _COPPERS, "corrodes and cracks copper and its alloys"),
    Attack(r"acetylene", _COPPERS, "forms an explosive acetylide on copper and its alloys"),
    Attack(_CAUSTIC, (_ALUMINIUM,), "dissolves aluminium"),
    Attack(
        r"hydrochloric|muriatic|\bhcl\b",
        (_STEEL, *_STAINLESS, "duplex 2205", _ALUMINIUM, *_COPPERS, "titanium"),
        "corrodes all the common metals",
    ),
    Attack(rf"^{_CONCENTRATED}.*({_SULFURIC})", (_STEEL, _ALUMINIUM), "dissolves it, unless concentrated"),
    Attack(r"nitric acid|\bhno3\b", (_STEEL, *_COPPERS, "monel 400"), "dissolves it"),
    Attack(r"(phosphoric|acetic|formic) acid", (_STEEL,), "dissolves it"),
    Attack(r"^methanol( methanol)?$", ("titanium",), "cracks titanium, if it is dry"),
    Attack(
        r"chloroform|dichloromethane|methylene chloride|tetrachloride|trichloroeth",
        (_ALUMINIUM,),
        "can react violently with aluminium",
    ),
    Attack(r"\bhydrogen\b(?! ?(sul|per|chl))|\bh2\b", (_STEEL,), "embrittles it when hot", True, 503.15, 7e5),
    Attack(r"sea ?water|mitsw|brackish", ("copper",), "erodes it above about 1 m/s", is_hazard=False),
    Attack(
        _SULFURIC,
        (_STEEL, *_STAINLESS, "titanium", *_COPPERS),
        "corrodes it at most strengths, when warm",
        is_hazard=False,
        above=313.15,
    ),
    Attack(_SOLVENTS, ("pvc", "rubber hose", "silicone"), "swells or dissolves it"),
    Attack(_SOLVENTS, ("hdpe", "polypropylene", "pex"), "swells and weakens it", is_hazard=False),
    Attack(_CAUSTIC, (_STEEL,), "cracks steel that is not stress relieved, when hot", False, 323.15),
    Attack(r"sea ?water|mitsw|brackish", (_STEEL, *_STAINLESS, _ALUMINIUM), "rusts or pits it", False),
    Attack(_CHLORIDES, _STAINLESS, "cracks austenitic stainless steel, when hot", False, 333.15),
    Attack(_FOODS, (_STEEL, *_COPPERS), "is tainted by it", is_hazard=False),
)
_CONDENSATE = Attack("", (_STEEL, *_COPPERS), "condenses on it as an acid, which corrodes it fast")


@derived
def _names(stream: Stream) -> str:
    """Everything that a stream's fluid is called, and what a mixture holds."""
    typed = stream.fluid.name if isinstance(stream.fluid, FluidProperties) else stream.fluid
    names = [typed or ""]
    if substance := stream.substance:
        names = [substance.description, *names, *(name for name, _ in substance.composition)]
    # What a fluid is said to be free of is not in it.
    return re.sub(r"\w+[ -]free\b", "", " ".join(names).casefold()).strip()


def is_food(stream: Stream) -> bool:
    return bool(re.search(_FOODS, _names(stream)))


@lru_cache(maxsize=256)
def _attacks_by(names: str) -> tuple[Attack, ...]:
    return tuple(attack for attack in ATTACKS if re.search(attack.fluids, names))


def attack_on(pipe: Pipe, stream: Stream, side: Side) -> Attack | None:
    """The gravest that is listed."""
    if _has_acid_condensate(pipe, stream, side):
        return _CONDENSATE
    hottest = pipe.span.hottest if side == pipe.holds else pipe.metal.hottest
    for one in _attacks_by(_names(stream)):
        is_exposed = hottest > one.above and (stream.inlet().pressure or math.inf) > one.least_pressure
        if pipe.material in one.materials and is_exposed:
            return one
    return None


def _has_acid_condensate(pipe: Pipe, stream: Stream, side: Side) -> bool:
    """Water that condenses from a gas with much CO2. The 2 bar is the oil industry's rule of thumb."""
    if not (stream.substance and pipe.material in _CONDENSATE.materials):
        return False
    share = dry_composition(stream.substance).get("CarbonDioxide", 0.0)
    is_sour = share > 0.04 or share * (stream.inlet_pressure or 0.0) > 2e5
    return is_sour and pipe.metal.coldest < inlet_dew_point(stream, side)


def _is_known(stream: Stream) -> bool:
    return bool(stream.substance or stream.is_labelled_water or _attacks_by(_names(stream)))


def _is_aqueous(stream: Stream) -> bool:
    """Water, a food, a glycol or a brine; or air."""
    own = stream.substance
    return stream.is_labelled_water or bool(
        own
        and (
            own.name in ("Water", "Air")
            or own.backend == "food"
            or (own.backend == "INCOMP" and own.fraction)
        )
    )


def attack_findings(case: Case, pipes: Iterable[Pipe]) -> Iterator[Finding]:
    for pipe in pipes:
        if pipe.material is None:
            yield not_checked(no_material(pipe))
            continue
        for side in pipe.wetted_by:
            stream = case.stream(side)
            if attack := attack_on(pipe, stream, side):
                message = f"The {pipe.name} is {pipe.material}, and the {side}'s fluid {attack.effect}."
                if attack.is_hazard:
                    remedy = "Use another material."
                    yield hazard("incompatible_material", f"{message} {remedy}")
                else:
                    yield HELD
                    yield caution("doubtful_material", f"{message} Check the choice.")
            elif not (pipe.is_metal or pipe.material in _INERT or _is_aqueous(stream)):
                yield not_checked(
                    f"The list of attacks is mostly for metals. Check that {pipe.material} suits the "
                    f"{side}'s fluid.",
                )
            elif not _is_known(stream):
                yield not_checked(
                    f"The {side}'s fluid is known only by its properties. Check that it suits the metal.",
                )
            else:
                yield HELD


RULE = Rule(
    name="incompatible_material",
    label="attack on the metal",
    quantity=None,
    evaluate=lambda rated: attack_findings(rated.case, pipes_in_service(rated)),
)
