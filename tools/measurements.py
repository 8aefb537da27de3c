"""The published measurements, arranged for fitting and for validation."""

import json
from pathlib import Path

import numpy as np
from CoolProp.CoolProp import PropsSI

from hxsizer.correlations import CORRELATIONS

DATA = Path(__file__).parent / "data"
CONCENTRIC = 0.1  # Judd's centred tubes were 2 to 6% off centre

# Ndenguma's Table 1: the inner tube's outside, the bore and the length, in metres.
TEST_SECTIONS = (
    (0.0127, 0.03888, 5.06),
    (0.0159, 0.03888, 5.06),
    (0.0127, 0.0329, 5.08),
    (0.0159, 0.0329, 5.08),
)


def table(name):
    return np.genfromtxt(DATA / name, delimiter=",", names=True)


def judd_concentric():
    runs = table("judd_1963.csv")
    return runs[runs["eccentricity"] < CONCENTRIC]


def judd_eccentric():
    """The eccentric runs, and for each the concentric Nusselt number of its own annulus at its Re and Pr."""
    runs, centred = table("judd_1963.csv"), judd_concentric()
    runs = runs[runs["eccentricity"] >= CONCENTRIC]
    concentric = []
    for run in runs:
        own = centred[centred["diameter_ratio"] == run["diameter_ratio"]]
        line = np.polyfit(
            np.log(own["reynolds"]), np.log(own["nusselt_wide_gap"] / own["prandtl"] ** (1 / 3)), 1
        )
        concentric.append(np.exp(np.polyval(line, np.log(run["reynolds"]))) * run["prandtl"] ** (1 / 3))
    return runs, np.array(concentric)


def water(name, temperature):
    return PropsSI(name, "T", temperature, "P", 2e5, "Water")


def _rayleigh(temperature, difference, gap):
    lift = 9.80665 * water("isobaric_expansion_coefficient", temperature) * np.abs(difference) * gap**3
    return lift * (water("D", temperature) / water("V", temperature)) ** 2 * water("PRANDTL", temperature)


def ndenguma_points(section, heated):
    """His rig across his correlation's range: a wall at 50 °C and water entering at 20 °C, or the reverse.

    The paper gives a correlation and no table, so these are its values, not raw readings. The bulk
    temperature is the one that the correlation itself implies.
    """
    inner, bore, length = section
    entry = CORRELATIONS["ndenguma_heated" if heated else "ndenguma_cooled"]
    wall, inlet = (323.15, 293.15) if heated else (293.15, 323.15)
    gap, reynolds = bore - inner, np.linspace(*entry.ranges["reynolds"][:2], 12)
    bulk = np.full_like(reynolds, (wall + inlet) / 2)
    for _ in range(20):
        prandtl = water("PRANDTL", bulk)
        rayleigh = _rayleigh(bulk, wall - bulk, gap)
        groups = {"buoyancy_number": rayleigh / reynolds, "geometry_number": inner / bore * length / gap}
        nusselt = entry.evaluate(groups)
        ntu = 4 * nusselt * inner * length / (reynolds * prandtl * gap * (inner + bore))
        bulk = (bulk + wall - (wall - inlet) * -np.expm1(-ntu) / ntu) / 2
    limits = entry.ranges["buoyancy_number"]
    covered = (groups["buoyancy_number"] >= limits.low) & (groups["buoyancy_number"] <= limits.high)
    default = {
        "reynolds": 1e4,
        "prandtl": prandtl,
        "graetz": np.minimum(reynolds, 2300) * prandtl * gap / length,
        "diameter_ratio": bore / inner,
        "length_ratio": length / gap,
        "wall_correction": (prandtl / water("PRANDTL", wall)) ** 0.11,
    }
    weight = np.clip((reynolds - 2300) / 7700, 0, 1)
    laminar, turbulent = (
        CORRELATIONS[name].evaluate(default) for name in ("laminar_annulus", "gnielinski_annulus")
    )
    columns = {
        "reynolds": reynolds,
        "prandtl": water("PRANDTL", (bulk + wall) / 2),
        "rayleigh": _rayleigh((bulk + wall) / 2, wall - bulk, gap),
        "diameter_ratio": np.full_like(reynolds, bore / inner),
        "forced": (1 - weight) * laminar + weight * turbulent,
        "nusselt": nusselt,
    }
    film = (bulk + wall) / 2
    conductivity = water("L", film)
    diffusivity = conductivity / water("D", film) / water("C", film)
    lift = 9.80665 * np.abs(water("D", wall) - water("D", bulk)) * gap**3
    to_bulk = conductivity / water("L", bulk)
    columns["mixed"] = to_bulk * CORRELATIONS["horizontal_mixed_convection"].function(
        columns["forced"] / to_bulk,
        lift / np.maximum(water("V", film), water("V", wall)) / diffusivity,
        columns["prandtl"],
        gap / inner,
        weight,
    )
    return {name: values[covered] for name, values in columns.items()}


def computed_mixed_convection(in_tube):
    """The errors of the forced film and of the rule, on our computed points at a constant wall-to-bulk
    difference.
    """
    errors = []
    for run in json.loads((DATA / "mixed_convection.json").read_text("utf-8")):
        if not (run["balanced"] and run["Ra"] and (run["b"] is None) == in_tube):
            continue
        groups = {
            "graetz": np.array(run["graetz"]),
            "prandtl": 1e9,
            "diameter_ratio": run["b"],
            "wall_correction": 1.0,
        }
        forced = CORRELATIONS["laminar_tube" if in_tube else "laminar_annulus"].evaluate(groups)
        mixed = CORRELATIONS["horizontal_mixed_convection"].function(
            forced, run["Ra"], 1e9, 1.0 if in_tube else run["b"] - 1
        )
        errors.append(np.array([forced, mixed]) / run["nusselt"] - 1)
    return np.concatenate(errors, axis=1)
