"""The film coefficient and the pressure drop have no jumps, whatever the correlation."""

import math

import numpy as np
import pytest

import hxsizer
from hxsizer.correlations.registry import CORRELATIONS, choices
from tests.support import LIQUID, plain

EDGES = sorted(
    {330, 395, 2300, 4000, 10_000}
    | {
        edge
        for entry in CORRELATIONS.values()
        if entry.sides
        for edge in entry.ranges["reynolds"][:2]
        if edge < 2e5
    }
)


def figures(choice, reynolds=5000, eccentricity=0.5, ratio=2.0):
    flow = reynolds * 1e-3 * math.pi * 0.02 * (1 + ratio) / 4
    changes = {
        "annulus.fluid": LIQUID | {"expansion_coefficient": 3e-4},
        "annulus.mass_flow": flow,
        "exchanger.eccentricity": eccentricity,
        "exchanger.outer_tube.inner_diameter": 0.02 * ratio,
        "method.annulus_correlation": choice,
    }
    own = hxsizer.rate(plain(changes)).annulus
    return np.array([own.film_coefficient, own.film_coefficient_narrow_gap, own.pressure_drop])


@pytest.mark.parametrize("choice", choices("annulus"))
@pytest.mark.parametrize(
    ("name", "edges"),
    [("reynolds", EDGES), ("eccentricity", (0.5, 0.76, 0.9, 0.99)), ("ratio", (1.333, 1.5, 1.7, 3, 3.2, 10))],
)
@pytest.mark.slow
def test_no_jump_at_any_edge_of_a_range(choice, name, edges):
    for edge in edges:
        below, above = (figures(choice, **{name: edge * (1 + step)}) for step in (-1e-7, 1e-7))
        assert below == pytest.approx(above, rel=1e-4)


@pytest.mark.parametrize("reynolds", [500, 3000, 6000, 50_000])
def test_no_jump_from_concentric(reynolds):
    assert figures("gnielinski", reynolds, 0) == pytest.approx(
        figures("gnielinski", reynolds, 1e-7), rel=1e-5
    )


@pytest.mark.parametrize("choice", choices("tube"))
@pytest.mark.parametrize("edge", [2300, 4000, 10_000])
def test_no_jump_in_the_tube(choice, edge):
    flows = (edge * (1 + step) * 1e-3 * math.pi * 0.02 / 4 for step in (-1e-7, 1e-7))
    below, above = (
        hxsizer.rate(plain({"tube.mass_flow": flow, "method.tube_correlation": choice})).tube
        for flow in flows
    )
    assert (below.film_coefficient, below.pressure_drop) == pytest.approx(
        (above.film_coefficient, above.pressure_drop), rel=1e-4
    )
