"""Score hxsizer on measurements that are not in the repository:  python -m tools.public_scores FOLDER

tools/data/README.md lists the files. Afterwards, run tools.validation.
"""

import argparse
import csv
import json
from pathlib import Path

import numpy as np
from CoolProp.CoolProp import PropsSI

import hxsizer
from hxsizer.correlations.registry import choices
from hxsizer.files import write_whole
from hxsizer.run import bands
from tools.local_state import Saturated

SCORES = Path(__file__).parent / "data" / "public_scores.json"
WALL_SUBCOOLING = 3.0  # kelvin


def saturated(row, method):
    pressure = row.get("p_Pa") or PropsSI("P", "T", float(row["Tsat_C"]) + 273.15, "Q", 0, row["fluid"])
    return Saturated(row["fluid"], *map(float, (pressure, row["x"], row["G"], row["D_m"])), method)


def condensing(row, name):
    local = saturated(row, {"condensing_correlation": name}).at_wall(-WALL_SUBCOOLING)
    return local.coefficient / float(row["h"])


def boiling(row, name):
    local = saturated(row, {"boiling_correlation": name}).at_flux(float(row.get("q") or row["q_nominal"]))
    return local.coefficient / float(row["h"])


def friction(row, _):
    return saturated(row, None).at_wall(-1e-3).friction_gradient / float(row["dpdz_Pa_m"])


SETS = {
    "condensation_dobson_chato.csv": ("Dobson and Chato, condensing", condensing, choices("condensing")),
    "boiling_R134a_celen.csv": ("Celen, boiling", boiling, choices("boiling")),
    "boiling_R134a_kattan.csv": ("Kattan and Thome, through dryout", boiling, choices("boiling")),
    "dpdz_condensing_keniar.csv": ("Keniar, friction", friction, ["muller_steinhagen_heck"]),
}


def within(measured, rows, ratio):
    """Whether each measured value, as a ratio to ours, lies in the likely range's band."""
    if ratio is friction:
        return (measured > 1 - bands.TWO_PHASE_FRICTION) & (measured < 1 / (1 - bands.TWO_PHASE_FRICTION))
    qualities = np.array([float(row["x"]) for row in rows])
    return np.abs(measured - 1) < (
        bands.boiling_band(qualities) if ratio is boiling else bands.TWO_PHASE_FILM
    )


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8").splitlines()))


def rig_run(row):
    """The rating, and the measured duty: the mean of the two sides'. The hot water is in the tube."""
    own = {key: float(value) for key, value in row.items() if key.endswith(("_m", "_K", "_s", "_mK"))}
    streams, duties = {}, []
    for side, name in (("tube", "hot"), ("annulus", "cold")):
        flow, ends = own[f"{name}_flow_kg_s"], (own[f"{name}_in_K"], own[f"{name}_out_K"])
        streams[side] = {"fluid": "water", "mass_flow": flow, "inlet_temperature": ends[0]}
        duties.append(flow * abs(np.diff(PropsSI("H", "T", ends, "P", 2e5, "water")).item()))
    tube = {
        "inner_diameter": own["tube_id_m"],
        "outer_diameter": own["tube_od_m"],
        "conductivity": own["wall_k_W_mK"],
    }
    legs = round(own["length_m"] / own["leg_length_m"])
    exchanger = {
        "inner_tube": tube,
        "outer_tube": {"inner_diameter": own["shell_id_m"]},
        "arrangement": row["arrangement"],
    }
    exchanger |= (
        {"length": own["length_m"]}
        if legs == 1
        else {"leg_length": own["leg_length_m"], "hairpins": legs // 2}
    )
    return hxsizer.rate(hxsizer.Case.model_validate(streams | {"exchanger": exchanger})), np.mean(duties)


def kern_run(row):
    own = {key: float(value) for key, value in row.items()}
    oil = {
        "density": 800,
        "specific_heat": own["oil_cp_J_kgK"],
        "viscosity": own["oil_mu_Pa_s"],
        "conductivity": own["oil_k_W_mK"],
    }
    case = {
        "exchanger": {
            "inner_tube": {
                "inner_diameter": own["tube_id_m"],
                "outer_diameter": own["tube_od_m"],
                "conductivity": own["fin_k_W_mK"],
            },
            "outer_tube": {"inner_diameter": own["shell_id_m"]},
            "fins": {
                "count": own["fin_count"],
                "height": own["fin_height_m"],
                "thickness": own["fin_thickness_m"],
            },
            "length": own["length_m"],
        },
        "tube": {
            "fluid": "steam",
            "inlet_temperature": own["steam_K"],
            "film_coefficient": own["steam_h_assumed_W_m2K"],
        },
        "annulus": {"fluid": oil, "mass_flow": own["oil_flow_kg_s"], "inlet_temperature": own["oil_in_K"]},
    }
    measured = own["oil_flow_kg_s"] * own["oil_cp_J_kgK"] * (own["oil_out_K"] - own["oil_in_K"])
    return hxsizer.rate(hxsizer.Case.model_validate(case)), measured


RIGS = {
    "rig_narrow_gap.csv": ("narrow-gap rig", rig_run),
    "rig_wide_gap.csv": ("wide-gap rig", rig_run),
    "rig_short.csv": ("short rig", rig_run),
    "kern_16_2_finned.csv": ("Kern's finned unit", kern_run),
}


def whole_runs(folder):
    for file, (title, rated) in RIGS.items():
        for number, row in enumerate(rows_of(folder / file), start=1):
            result, measured = rated(row)
            low, high = result.likely_range.duty
            ratios = {"low": low, "nominal": result.duty, "high": high}
            yield {"run": f"{title}, {number}"} | {
                key: round(duty / measured, 3) for key, duty in ratios.items()
            }


def scores(folder):
    for file, (title, ratio, names) in SETS.items():
        rows = rows_of(folder / file)
        for name in names:
            errors = np.array([ratio(row, name) for row in rows]) - 1
            yield {
                "data": title,
                "points": len(rows),
                "correlation": name,
                "bias": round(errors.mean(), 4),
                "mean_absolute": round(np.abs(errors).mean(), 4),
                "held": round(np.mean(within(1 / (1 + errors), rows, ratio)), 3),
            }


def coil_friction(folder):
    """Water in a coil of 12.53 mm bore, 1 m in diameter, at a pitch of 0.8 m; and the same as straight
    pipe.
    """
    bore, rows = 0.01253, rows_of(folder / "coil_friction.csv")
    water = {"density": 1000, "specific_heat": 4180, "viscosity": 1e-3, "conductivity": 0.6}

    def error(row, coil):
        tube = {"fluid": water, "velocity": float(row["reynolds"]) * 1e-6 / bore, "inlet_temperature": 300}
        pipes = {
            "inner_tube": {"inner_diameter": bore, "wall_thickness": 0},
            "outer_tube": {"inner_diameter": 0.02},
        }
        annulus = {"fluid": water, "mass_flow": 0.1, "inlet_temperature": 290}
        case = hxsizer.Case(exchanger=pipes | {"length": 8, "coil": coil}, tube=tube, annulus=annulus)
        return hxsizer.rate(case).tube.darcy_friction / float(row["darcy"]) - 1

    coiled, straight = (
        np.array([error(row, coil) for row in rows]) for coil in ({"diameter": 1, "pitch": 0.8}, None)
    )
    figures = {
        "bias": coiled.mean(),
        "rms": np.sqrt(np.mean(coiled**2)),
        "straight_rms": np.sqrt(np.mean(straight**2)),
    }
    return {"points": len(rows)} | {name: round(value, 4) for name, value in figures.items()}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    data = parser.parse_args().folder
    found = {
        "two_phase": list(scores(data)),
        "whole_runs": list(whole_runs(data)),
        "coil": coil_friction(data),
    }
    write_whole(SCORES, json.dumps(found, indent=2) + "\n")
