"""Random cases over all fluid kinds, regimes and hardware."""

import math

from CoolProp.CoolProp import PropsSI

from hxsizer.case.inputs.model import SIDES
from hxsizer.correlations.registry import choices

# Names, inlet temperatures in K and pressures in Pa. The ranges overlap the fluids' limits on purpose.
NAMED = {
    "water": (["water"], (273.15, 420), (5e4, 5e6)),
    "oil": (["INCOMP::T66", "INCOMP::DowQ", "INCOMP::S800", "INCOMP::TVP1"], (290, 560), (1e5, 3e6)),
    "solution": (
        ["ethylene glycol 30%", "propylene glycol 40% by volume", "calcium chloride 20%", "seawater"],
        (262, 345),
        (1e5, 1e6),
    ),
    "organic liquid": (["toluene", "ethanol", "n-decane", "R134a", "ammonia"], (250, 370), (2e5, 6e6)),
    "gas": (["air", "nitrogen", "methane", "hydrogen", "helium", "CO2"], (230, 800), (1e5, 5e6)),
    "vapour": (["water", "R134a", "propane", "ammonia"], (330, 450), (2e4, 1e6)),
    "supercritical": (["CO2", "CO2", "CO2", "ethane", "methane", "water"], (285, 420), (7.39e6, 3e7)),
}
KINDS = [*NAMED, "water", "water", "constant", "data sheet"]


def spread(source, low, high):
    return math.exp(source.uniform(math.log(low), math.log(high)))


def random_stream(source, area, diameter):
    kind = source.choice(KINDS)
    viscosity = 2e-5 if kind in ("gas", "vapour", "supercritical") else 5e-3 if kind == "oil" else 8e-4
    if kind in NAMED:
        names, temperatures, pressures = NAMED[kind]
        pressure = spread(source, *pressures)
        if kind == "supercritical" and source.random() < 0.5:
            pressure = source.uniform(7.39e6, 8.5e6)
        stream = {
            "fluid": source.choice(names),
            "inlet_temperature": source.uniform(*temperatures),
            "inlet_pressure": pressure,
        }
    else:
        viscosity = spread(source, 2e-4, 0.3)
        fluid = {
            "density": source.uniform(600, 1400),
            "specific_heat": source.uniform(1200, 4200),
            "viscosity": viscosity,
            "conductivity": source.uniform(0.08, 0.7),
        }
        if kind == "data sheet":
            fall = source.uniform(1.2, 8)
            fluid["temperature"] = [280, 340, 400]
            fluid["viscosity"] = [viscosity * fall, viscosity, viscosity / fall**0.7]
            fluid["density"] = [fluid["density"] * share for share in (1.04, 1, 0.95)]
            fluid["specific_heat"] = [fluid["specific_heat"] * share for share in (0.9, 1, 1.12)]
        stream = {"fluid": fluid, "inlet_temperature": source.uniform(260, 450)}
    flux = min(spread(source, 50, 3e5) * viscosity / diameter, spread(source, 1500, 6000))
    return stream | {"mass_flow": flux * area, "fouling": source.choice([0, spread(source, 1e-5, 2e-3)])}


def random_exchanger(source):
    outside = spread(source, 0.006, 0.12)
    thickness, bore = outside * source.uniform(0, 0.15), outside * spread(source, 1.1, 5)
    roughness = source.choice([0, 4.6e-5])
    exchanger = {
        "inner_tube": {
            "outer_diameter": outside,
            "wall_thickness": thickness,
            "conductivity": spread(source, 1, 400),
            "roughness": roughness,
        },
        "outer_tube": {"inner_diameter": bore, "roughness": roughness},
        "arrangement": source.choice(["counterflow", "counterflow", "parallel"]),
    }
    method = {
        "solver": source.choices(["marching", "ntu"], [9, 1])[0],
        "tube_correlation": source.choice(["gnielinski", *choices("tube")]),
        "annulus_correlation": source.choice(["gnielinski", source.choice(choices("annulus"))]),
    }
    shape = source.choices(["plain", "eccentric", "finned", "bundle"], [5, 3, 1, 1])[0]
    if shape == "eccentric":
        exchanger["eccentricity"] = source.uniform(0, 0.99)
    elif shape == "finned":
        height = (bore - outside) / 2 * source.uniform(0.2, 1)
        exchanger["fins"] = {"count": source.randint(4, 36), "height": height, "thickness": outside / 40}
    elif shape == "bundle":
        exchanger["tube_count"] = source.randint(2, 7)
        exchanger["outer_tube"]["inner_diameter"] = bore = outside * source.uniform(3.05, 5)
    inside = outside - 2 * thickness
    tube = random_stream(source, math.pi / 4 * inside**2, inside)
    annulus = random_stream(source, math.pi / 4 * (bore**2 - outside**2), bore - outside)
    is_insisted = (
        shape in ("plain", "eccentric") and isinstance(annulus["fluid"], str) and source.random() < 0.2
    )
    method["buoyancy"] = True if is_insisted else None
    branches = source.choices([1, source.randint(2, 4)], [6, 1])[0]
    source.choice([tube, annulus])["parallel_branches"] = branches
    if source.random() < 0.25:
        exchanger |= {"leg_length": source.uniform(1, 7), "hairpins": branches * source.randint(1, 5)}
    else:
        exchanger["length"] = spread(source, 0.1, 100) * source.choices([1, 100], [20, 1])[0]
    if source.random() < 0.02:
        annulus["inlet_temperature"] = tube["inlet_temperature"] + source.choice([0, 1e-9, 1e-3, 0.5])
    return {"exchanger": exchanger, "tube": tube, "annulus": annulus, "method": method}


def with_enhancement(case, source):
    """A coil, a corrugation, a tape or a thick fluid, whether or not the rest of the case allows it."""
    exchanger, inner = case["exchanger"], case["exchanger"]["inner_tube"]
    bore = inner["outer_diameter"] - 2 * inner["wall_thickness"]
    kind = source.choice(["coil", "corrugation", "tape", "smooth"])
    if kind == "coil" and "length" in exchanger:
        exchanger["coil"] = {"diameter": exchanger["outer_tube"]["inner_diameter"] * spread(source, 4, 200)}
    elif kind == "corrugation":
        inner["corrugation"] = {
            "depth": bore * spread(source, 0.01, 0.1),
            "pitch": bore * spread(source, 0.3, 2),
        }
    elif kind == "tape":
        inner["twisted_tape"] = {
            "twist_ratio": spread(source, 2, 15),
            "thickness": bore * spread(source, 0.01, 0.1),
        }
    stream = case[source.choice(SIDES)]
    if (
        (kind == "smooth" or source.random() < 0.2)
        and "inlet_temperature" in stream
        and "mass_flow" in stream
    ):
        if any(
            key in stream for key in ("inlet_quality", "inlet_superheat", "inlet_subcooling", "phase_change")
        ):
            return case
        consistency = spread(source, 0.002, 30)
        stream["fluid"] = {
            "density": 1050,
            "specific_heat": 3800,
            "conductivity": 0.55,
            "temperature": [280, 380],
            "consistency": [consistency, consistency / spread(source, 1, 10)],
            "flow_index": source.uniform(0.2, 1.1),
            "yield_stress": source.choice([0, consistency * spread(source, 0.1, 30)]),
        }
        stream["inlet_pressure"] = 5e6
        case["method"] = {"solver": case["method"].get("solver", "marching")}
    return case


def random_case(source):
    case = random_exchanger(source)
    if source.random() < 0.2 and case["method"]["solver"] == "marching":
        surroundings = {"temperature": source.uniform(255, 320), "coefficient": spread(source, 3, 100)}
        if source.random() < 0.5:
            surroundings["insulation"] = {"thickness": spread(source, 0.005, 0.1), "conductivity": 0.04}
        case["exchanger"]["surroundings"] = surroundings
    if source.random() < 0.05:
        branches = max(case[side].get("parallel_branches", 1) for side in SIDES)
        for side in SIDES:
            case[side]["parallel_branches"] = branches
    return case


def upright(case, source):
    """The same case as a vertical unit of a likely height."""
    exchanger = {
        key: value for key, value in case["exchanger"].items() if key not in ("leg_length", "hairpins")
    }
    streams = {side: case[side] | {"parallel_branches": 1} for side in SIDES}
    return (
        case
        | streams
        | {"exchanger": exchanger | {"orientation": "vertical", "length": source.uniform(1, 10)}}
    )


CHANGING = [
    "steam",
    "steam",
    "water",
    "R134a",
    "R410A",
    "R407C",
    "R404A",
    "R32",
    "R1234yf",
    "propane",
    "ammonia",
    "CO2",
    "nitrogen",
    "methane",
    "ethanol",
    "toluene",
    "isobutane",
]


def changing_stream(source, area, heated, near=None):
    """And its saturation temperature, which is `near` if that is given and the fluid allows it."""
    while True:
        fluid = source.choice(CHANGING)
        name = fluid.replace("steam", "water")
        low, high = PropsSI("Ttriple", name) + 8, 0.98 * PropsSI("Tcrit", name)
        saturation = near or low + (min(high, 520) - low) * source.betavariate(3, 2)
        if low < saturation < high and not (heated and fluid == "steam"):
            pressure = PropsSI("P", "T", saturation, "Q", 1, name)
            if pressure > 5e3:
                break
    density = PropsSI("D", "T", saturation, "Q", 1, name)
    stream = {
        "fluid": fluid,
        "mass_flow": area * min(spread(source, 10, 900), 60 * density),
        "fouling": source.choice([0, spread(source, 1e-5, 5e-4)]),
    }
    start, beside = (0, "inlet_subcooling") if heated else (1, "inlet_superheat")
    stream |= source.choice(
        [
            {"inlet_quality": start},
            {"inlet_quality": source.random()},
            {beside: spread(source, 1e-3, 7 if heated else 60)},
        ]
    )
    if "inlet_quality" in stream and source.random() < 0.3:
        stream["inlet_temperature"] = saturation
    else:
        stream["inlet_pressure"] = pressure
    if fluid == "steam" and source.random() < 0.7:
        del stream["mass_flow"]
    return stream, saturation


def sensible_stream(source, area, temperature):
    liquid = {
        "density": 900,
        "specific_heat": 2200,
        "viscosity": spread(source, 3e-4, 0.03),
        "conductivity": 0.15,
    }
    options = [(liquid, 900), ("helium", 8)]
    options += [("water", 1000)] * 3 * (276 < temperature < 480) + [("ethylene glycol 40%", 1050)] * (
        255 < temperature < 360
    )
    options += [("INCOMP::T66", 950)] * (290 < temperature < 600) + [("air", 30)] * (temperature > 150)
    fluid, density = source.choice(options)
    velocity = spread(source, 0.1, 3) * (10 if density < 100 else 1)
    return {
        "fluid": fluid,
        "mass_flow": density * velocity * area,
        "inlet_temperature": temperature,
        "inlet_pressure": 5e6,
    }


def random_two_phase_case(source):
    case = random_case(source)
    exchanger, side, heated = case["exchanger"], source.choice(SIDES), source.random() < 0.5
    inner, count = exchanger["inner_tube"], exchanger.get("tube_count", 1)
    areas = {
        "tube": count * math.pi / 4 * (inner["outer_diameter"] - 2 * inner["wall_thickness"]) ** 2,
        "annulus": math.pi
        / 4
        * (exchanger["outer_tube"]["inner_diameter"] ** 2 - count * inner["outer_diameter"] ** 2),
    }
    inner["conductivity"] = spread(source, 14, 400)
    if "length" in exchanger:
        exchanger["length"] = inner["outer_diameter"] * spread(source, 20, 3000)
    streams = {}
    streams[side], saturation = changing_stream(source, areas[side], heated)
    other, apart = SIDES[side == "tube"], spread(source, 2, 250 if heated else min(120, saturation / 3))
    temperature = saturation + (apart if heated else -apart)
    if source.random() < 0.15 and 100 < temperature < 500:
        streams[other], _ = changing_stream(source, areas[other], not heated, temperature)
    else:
        streams[other] = sensible_stream(source, areas[other], temperature)
    method = case["method"] | {"solver": "marching", "buoyancy": None, "annulus_correlation": "gnielinski"}
    method |= {
        "condensing_correlation": source.choice(choices("condensing")),
        "boiling_correlation": source.choice([None, *choices("boiling")]),
    }
    return {"exchanger": exchanger, "method": method} | {
        one: streams[one] | {"parallel_branches": case[one].get("parallel_branches", 1)} for one in SIDES
    }


def random_wet_case(source):
    """A wet gas, cooled by water, in any hardware."""
    case, side = random_case(source), source.choice(SIDES)
    tube, bore = case["exchanger"]["inner_tube"], case["exchanger"]["outer_tube"]["inner_diameter"]
    inside = tube["outer_diameter"] - 2 * tube["wall_thickness"]
    area = math.pi / 4 * (inside**2 if side == "tube" else bore**2 - tube["outer_diameter"] ** 2)
    pressure, kind = spread(source, 1e5, 1.5e6), source.choice(["air", "air", "flue gas", "steam"])
    gas = {"fluid": kind, "inlet_pressure": pressure, "inlet_temperature": source.uniform(420, 700)}
    if kind == "air":
        gas["humidity"] = {"relative": source.uniform(0.1, 1), "temperature": source.uniform(278, 315)}
        gas["inlet_temperature"] = source.uniform(305, 470)
    elif kind == "steam":
        air = spread(source, 0.005, 0.5)
        gas["fluid"] = {"composition": {"water": 1 - air, "air": air}}
        gas["inlet_temperature"] = PropsSI("T", "P", pressure, "Q", 1, "water") + source.uniform(0, 30)
    gas["mass_flow"] = area * pressure / 1e5 * spread(source, 1, 20)
    water = {"fluid": "water", "inlet_temperature": source.uniform(277, 303), "inlet_pressure": 5e6}
    water["mass_flow"] = gas["mass_flow"] * spread(source, 3, 100)
    for name in SIDES:
        case[name] = (gas if name == side else water) | {
            "parallel_branches": case[name].get("parallel_branches", 1)
        }
    return case | {"method": {}}
