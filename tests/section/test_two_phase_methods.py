"""Condensing and boiling against values worked out apart from the solver."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from fluids.two_phase import Muller_Steinhagen_Heck
from pytest import approx

import hxsizer
from hxsizer.correlations import CORRELATIONS
from hxsizer.model.setup import system_of
from tests import reference, reference_two_phase
from tests.support import example
from tools.local_state import Saturated

CONDENSING, BOILING, FLUX = 10.166e5, 3.4966e5, 1e4  # R134a at 40 °C and at 5 °C


def r134a(pressure, mass_flux, quality=0.5, **method):
    return Saturated("R134a", pressure, quality, mass_flux, 0.01, method)


def saturated(name, quality):
    return PropsSI(name, "P", BOILING, "Q", quality, "R134a")


@pytest.mark.parametrize(
    ("name", "mass_flux", "expected"),
    [
        *[("shah", *row) for row in ((300, 3022), (100, 1782), (30, 788))],
        *[("cavallini", *row) for row in ((300, 2819), (100, 1837), (30, 1484))],
    ],
)
def test_condensing_in_the_tube(name, mass_flux, expected):
    local = r134a(CONDENSING, mass_flux, condensing_correlation=name).at_wall(-5)
    assert local.coefficient == approx(expected, rel=2e-3)


def test_condensing_in_the_annulus():
    steam = Saturated("water", 3e5, 0.5, 20, 0.0334, bore=0.0525)
    assert steam.at_flux(-2e5).coefficient == approx(10_446, rel=2e-3)


@pytest.mark.parametrize(
    ("name", "mass_flux", "quality", "expected"),
    [
        ("liu_winterton", 300, 0.5, 3909),
        ("liu_winterton", 100, 0.5, 1633),
        ("liu_winterton", 60, 0.5, 845),
        ("shah", 300, 0.5, 4152),
        ("shah", 60, 0.5, 1295),
    ],
)
def test_boiling(name, mass_flux, quality, expected):
    local = r134a(BOILING, mass_flux, quality, boiling_correlation=name).at_flux(FLUX)
    assert local.coefficient == approx(expected, rel=2e-3)


def test_dryout_and_mist():
    liquid, vapour, tension = saturated("D", 0), saturated("D", 1), saturated("I", 0)
    latent, lift = saturated("H", 1) - saturated("H", 0), 9.80665 * (liquid - vapour)
    qualities = CORRELATIONS["wojtan_dryout"].function(
        300**2 * 0.01 / (vapour * tension),
        300**2 / (0.01 * vapour * lift),
        vapour / liquid,
        FLUX / (0.131 * latent * vapour**0.5 * (tension * lift) ** 0.25),
    )
    assert qualities == approx((0.873, 0.934), rel=2e-3)
    assert r134a(BOILING, 300, 0.9).at_flux(FLUX).coefficient == approx(2815, rel=2e-3)
    mist = r134a(BOILING, 300, 0.98).at_flux(FLUX).coefficient
    heated_gas = (278.15 / (278.15 + FLUX / mist)) ** 0.45  # which the check value leaves out
    assert mist == approx(526 * heated_gas, rel=2e-3)


def test_film_boiling():
    boiling_point = PropsSI("T", "P", 5e5, "Q", 0, "nitrogen")
    local = Saturated("nitrogen", 5e5, 0.1, 50, 0.01).at_wall(280 - boiling_point)
    assert local.coefficient == approx(154, abs=0.5)


def test_critical_heat_flux():
    liquid, latent = saturated("D", 0), saturated("H", 1) - saturated("H", 0)
    weber = saturated("I", 0) * liquid / (300**2 * 2)
    share = CORRELATIONS["katto_ohno"].function(weber, saturated("D", 1) / liquid, 200)
    assert share * 300 * latent == approx(66.1e3, rel=2e-3)


def test_friction():
    gradient = r134a(BOILING, 300).at_wall(1e-3).friction_gradient
    assert gradient == approx(3511, rel=2e-3)
    properties = [saturated(name, quality) for name in "DV" for quality in (0, 1)]
    # The second opinion uses Colebrook's friction factor, which is about 1% above Haaland's.
    assert gradient == approx(Muller_Steinhagen_Heck(300 * np.pi / 4e4, 0.5, *properties, 0.01), rel=0.02)


def test_acceleration():
    first, last = (r134a(BOILING, 300, quality).at_wall(1).momentum_flux for quality in (0.2, 0.8))
    assert last - first == approx(3017, rel=2e-3)


def test_the_choking_flux():
    changes = {"tube.inlet_temperature": None, "tube.inlet_pressure": BOILING, "tube.inlet_quality": 0.5}
    tube = system_of(example("evaporator", changes), 1.0).passages.tube
    mixture = tube.fluid.at_enthalpy(np.array([tube.inlet_enthalpy]), BOILING)
    assert (mixture.properties.density * tube.fluid.sound_speed(mixture, BOILING)).item() == approx(
        3233, rel=2e-3
    )


def whole(sizes, length, tube, annulus):
    inside, outside, bore, conductivity = sizes
    pipe = {"inner_diameter": inside, "outer_diameter": outside, "conductivity": conductivity, "roughness": 0}
    exchanger = {"inner_tube": pipe, "outer_tube": {"inner_diameter": bore, "roughness": 0}, "length": length}
    return hxsizer.rate(
        hxsizer.Case.model_validate({"exchanger": exchanger, "tube": tube, "annulus": annulus})
    )


def water(flow, celsius):
    return {"fluid": "water", "mass_flow": flow, "inlet_temperature": celsius + 273.15, "inlet_pressure": 1e6}


COAXIAL = (0.011, 0.0127, 0.02, 385)


def test_a_steam_heater():
    result = whole((0.0266, 0.0334, 0.0525, 50), 6, water(0.8, 20), {"fluid": "steam", "inlet_pressure": 4e5})
    assert (result.duty, result.annulus.mass_flow) == approx((179.5e3, 0.0841), rel=0.015)
    assert result.annulus.pressure_drop == approx(3660, rel=0.05)


def test_a_condenser():
    result = whole(COAXIAL, 8, example("condenser").tube, water(0.25, 25))
    assert result.duty == approx(8228, rel=0.015)
    assert result.tube.pressure_drop == approx(5950, rel=0.05)
    assert [zone.tube_phase for zone in result.zones] == ["vapour", "two-phase", "liquid"]


def test_an_evaporator():
    tube = {"fluid": "R134a", "mass_flow": 0.025, "inlet_pressure": 3.5e5, "inlet_quality": 0.2}
    result = whole(COAXIAL, 9, tube, water(0.25, 15))
    assert result.duty == approx(4043, rel=0.015)
    assert result.tube.pressure_drop == approx(31.1e3, rel=0.05)


@pytest.mark.parametrize(
    ("name", "flow", "pressure", "quality", "boils", "length", "celsius"),
    [("propane", 0.03, 14e5, 1.0, False, 6, 22), ("R32", 0.05, 9e5, 0.15, True, 9, 30)],
)
@pytest.mark.slow
def test_against_a_separate_integration(name, flow, pressure, quality, boils, length, celsius):
    own = {"fluid": name, "mass_flow": flow, "inlet_pressure": pressure, "inlet_quality": quality}
    result = whole(COAXIAL, length, *[own, water(0.3, celsius)][:: -1 if boils else 1])
    other = reference.Stream("water", 0.3, celsius + 273.15, 1e6)
    duty, drop = reference_two_phase.rate(
        name, flow, pressure, quality, other, boils, *COAXIAL, length, result.duty
    )
    assert result.duty == approx(duty, rel=1e-3)
    assert result.stream("annulus" if boils else "tube").pressure_drop == approx(drop, rel=0.01)
