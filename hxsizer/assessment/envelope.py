"""The extremes of pressure and temperature over a unit's conditions, from which a vendor designs it."""

from collections.abc import Sequence
from typing import NamedTuple

from hxsizer.correlations.registry import Side
from hxsizer.rules.pipes import stream_span
from hxsizer.run.condition import Rated


class Envelope(NamedTuple):
    """One stream's extremes. The pressures are absolute, and are None if they are not known."""

    lowest_pressure: float | None
    highest_pressure: float | None
    coldest: float
    hottest: float


def envelope_of(conditions: Sequence[Rated], side: Side) -> Envelope:
    """A control valve may open, so the stream's state before it counts too."""
    supplies = [rated.case.stream(side).inlet().pressure for rated in conditions]
    outlets = [
        passage.inlet_pressure - rated.performance.streams.on(side).pressure_drop
        for rated in conditions
        if (passage := rated.performance.system.passages.on(side)).inlet_pressure and passage.knows_flow
    ]
    spans = [stream_span(rated, side) for rated in conditions]
    return Envelope(
        lowest_pressure=min(outlets, default=None),
        highest_pressure=max(filter(None, supplies), default=None),
        coldest=min(span.coldest for span in spans),
        hottest=max(span.hottest for span in spans),
    )
