"""A case's targets, checked and made ready for the solver."""

from typing import cast

import numpy as np

from hxsizer.case.inputs.fields import refuse
from hxsizer.case.inputs.model import SIDES, Case
from hxsizer.case.inputs.stream import OUTLETS, Stream
from hxsizer.errors import InfeasibleError
from hxsizer.properties.tables.fluid import OutletKind
from hxsizer.section.passage import Pair, Passage, each
from hxsizer.solver import (
    Outlet,
    System,
    Target,
    duties_asked,
    enthalpy_rise,
    outlets_unheated,
    ruling_duty,
    with_balanced_flows,
)
from hxsizer.units import kinds
from hxsizer.units.display import Display

REDUNDANCY_TOLERANCE = 0.01
_AT_SATURATION = 0.1  # kelvin


def with_target(case: Case, system: System, averaged: bool = False) -> System:
    """The system with the case's targets, if it has any, and with any flow that they fix."""
    if not case.targets():
        return system
    outlets = Pair(*(_outlet(case.stream(side)) for side in SIDES))
    for passage, outlet in zip(system.passages, outlets, strict=True):
        if outlet is not None:
            _refuse_wrong_direction(
                passage, outlet, system.passages.opposite(passage.side), Display(case.units)
            )
    sets_flow = Pair(*(case.balances_flow(side) for side in SIDES))
    system = system._replace(target=Target(case.duty, outlets, sets_flow, averaged))
    if not any(sets_flow):
        return system
    return _with_plain_flows(with_balanced_flows(system, outlets_unheated(system)))


def _outlet(stream: Stream) -> Outlet | None:
    keys = stream.given(*OUTLETS)
    return (
        Outlet(cast(OutletKind, keys[0].removeprefix("outlet_")), getattr(stream, keys[0])) if keys else None
    )


def _refuse_wrong_direction(passage: Passage, outlet: Outlet, other: Passage, show: Display) -> None:
    side, key = passage.side, f"outlet_{outlet.kind}"
    if outlet.kind == "temperature" and any(
        abs(outlet.value - corner) < _AT_SATURATION for corner in passage.fluid.corners
    ):
        raise refuse(
            f"{side}.{key}",
            "is the saturation temperature, which leaves the state open. Give outlet_quality.",
        )
    rise = outlet.value - passage.inlet_temperature
    if passage.fluid.changes_phase:
        rise = enthalpy_rise(passage, outlet, passage.inlet_pressure, np.zeros((1, 1))).item()
    if rise * (other.inlet_temperature - passage.inlet_temperature) > 0:
        return
    inlet, far = (show(own.inlet_temperature, kinds.TEMPERATURE) for own in (passage, other))
    if outlet.kind == "temperature":
        goal = show(outlet.value, kinds.TEMPERATURE)
        remedy = f"Give an outlet_temperature between {inlet} and {far}."
    else:
        goal = f"its {key}"
        remedy = f"Check that key, as this stream is {'heated' if passage.heated else 'cooled'}."
    raise InfeasibleError(
        "beyond_reach",
        f"The {side} stream cannot be taken from {inlet} to {goal} by a stream that enters at {far}: heat "
        f"flows only from hot to cold. {remedy}",
        [f"{side}.{key}", f"{side}.inlet_temperature", f"{other.side}.inlet_temperature"],
    )


def _with_plain_flows(system: System) -> System:
    return system._replace(
        passages=each(lambda own: own._replace(mass_flow=np.asarray(own.mass_flow).item()), system.passages)
    )


def first_duties(system: System) -> tuple[float, dict[str, float]]:
    """The duty that rules, and what each target asks for, before any pressure drop or heat loss."""
    assert system.target is not None
    asked = duties_asked(system, system.target, outlets_unheated(system))
    return ruling_duty(system.target, asked).item(), {key: duty.item() for key, duty in asked.items()}


def check_redundancy(duties: dict[str, float], show: Display) -> None:
    if len(duties) > 1 and min(duties.values()) < max(duties.values()) * (1 - REDUNDANCY_TOLERANCE):
        asked = ", and ".join(f"{key} asks for {show(duty, kinds.DUTY)}" for key, duty in duties.items())
        raise refuse(
            list(duties)[-1],
            f"the targets do not balance within {REDUNDANCY_TOLERANCE:.0%}: {asked}. Remove a target or a "
            "flow.",
        )
