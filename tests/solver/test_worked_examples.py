"""Published problems, from the files in cases/. docs/validation.md explains the differences."""

import pytest
from pytest import approx

import hxsizer
from tests.support import BTU_PER_HOUR, CASES, FOOT, POUND_PER_HOUR, PSI, codes, example, fahrenheit, run


def test_judd_appendix_3():
    result = hxsizer.rate(example("judd_eccentric"))
    mean, narrow, wide = (fahrenheit(value) for _, value in result.wall.midplane)
    assert result.duty / BTU_PER_HOUR == approx(188_000, rel=0.03)
    assert (mean, narrow, wide) == approx((123.1, 124.5, 121.9), abs=1)
    assert narrow - wide == approx(2.6, abs=0.7)
    assert "tube_high_pressure_drop" in codes(result)


@pytest.mark.parametrize(("arrangement", "length"), [("counterflow", 65.7), ("parallel", 71.4)])
def test_incropera_11_1(arrangement, length):
    result = hxsizer.size(example("incropera_laminar", {"exchanger.arrangement": arrangement}))
    assert result.duty == approx(8524)
    assert result.tube.outlet_temperature == approx(313.35, abs=0.01)
    assert 0.88 < result.length / length < 0.93
    # With the book's developed-flow Nusselt number and its tube correlation, the difference goes.
    book = {"annulus.film_coefficient": 5.63 * 0.138 / 0.02, "method.tube_correlation": "dittus_boelter"}
    as_book = hxsizer.size(example("incropera_laminar", book | {"exchanger.arrangement": arrangement}))
    assert as_book.length == approx(length, rel=0.003)


def test_kern_6_1():
    result = hxsizer.size(example("kern_hairpins"))
    assert result.hairpins == result.installed.hairpins == 3
    assert result.length / FOOT == approx(116, rel=0.06)
    assert result.annulus.mass_flow / POUND_PER_HOUR == approx(6324, rel=1e-3)
    assert result.installed.tube.pressure_drop_parts.friction / PSI == approx(3.2, rel=0.25)
    assert result.installed.annulus.pressure_drop_parts.friction / PSI == approx(9.2, rel=0.25)
    assert result.checks == result.installed.checks


@pytest.mark.parametrize("wall", [True, False])
def test_kern_16_3(wall):
    assert hxsizer.size(example("kern_finned", {"method.wall_resistance": wall})).length / FOOT == approx(
        74, rel=0.2
    )


def test_kern_16_3_with_his_film_coefficients():
    coefficients = {
        "annulus.film_coefficient": "92.7 Btu/h ft2 F",
        "tube.film_coefficient": "795 Btu/h ft2 F",
    }
    result = hxsizer.size(example("kern_finned", coefficients))
    assert result.annulus.fin_efficiency == approx(0.50, abs=0.025)
    assert result.length / FOOT == approx(74, rel=0.03)


@pytest.mark.parametrize(
    "path", sorted(set(CASES.glob("*.yaml")) - {CASES / "design_search.yaml"}), ids=lambda path: path.stem
)
@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.slow
def test_every_example_prints_its_datasheet(path, units):
    job = "rate" if hxsizer.load_case(path).exchanger.installed_length() else "size"
    outcome = run(job, path, "--units", units)
    assert outcome.exit_code == (path.stem == "kern_hairpins")
    assert ("Btu/h" in outcome.stdout) == (units == "us")
