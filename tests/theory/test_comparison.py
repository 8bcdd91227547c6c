import json

import numpy as np
import pytest
from support import CASES, example, solved, typed

import bl_march


@pytest.mark.parametrize("name", ["blasius", "uniform_flux", "wedge", "engine_oil", "sodium"])
def test_similar_layers_match_their_exact_solution(name):
    both = bl_march.compare(example(name))
    for quantity in ("cf", "Nu", "cf_mean", "Nu_mean"):
        np.testing.assert_allclose(both[f"{quantity}_marched"], both[f"{quantity}_exact"], rtol=1e-6, equal_nan=False)


def test_power_laws_are_recognised_in_expressions():
    both = bl_march.compare(
        solved(stream__edge_velocity={"expression": "2 * x^0.3"}, wall__temperature={"expression": "300 + 9 * x"})
    )
    assert float(both.Nu_mean_marched) == pytest.approx(float(both.Nu_mean_exact), rel=1e-6)
    assert float(both.cf_mean_marched) == pytest.approx(float(both.cf_mean_exact), rel=1e-6)


@pytest.mark.parametrize("name", ["howarth", "blowing", "cone", "chips", "wall_temperature"])
def test_other_layers_have_no_exact_nu_and_no_correlation_in_range(name):
    both = bl_march.compare(example(name))
    assert both.Nu_exact.isnull().all()
    assert not both.Nu_in_range.any()


@pytest.mark.parametrize(
    ("name", "formula", "within"),
    [
        ("blasius", "0.332", 0.01),
        ("uniform_flux", "0.453", 0.01),
        ("sodium", "0.565", 0.07),
        ("unheated_start", "x0/x", 0.02),
    ],
)
def test_the_correlation_that_applies_is_picked(name, formula, within):
    end = bl_march.compare(example(name)).isel(x=-1)
    assert formula in end.Nu_formula.item()
    assert end.Nu_in_range
    assert float(end.Nu_marched / end.Nu_correlation) == pytest.approx(1, abs=within)
    assert float(end.Nu_mean_marched / end.Nu_mean_correlation) == pytest.approx(1, abs=within)


def test_a_mixed_plate_changes_correlation_along_the_way():
    both = bl_march.compare(example("mixed_plate"), {"turbulent_nusselt": 0.029})
    assert ("0.332" in both.Nu_formula[0].item(), "0.029 " in both.Nu_formula[-1].item()) == (True, True)
    assert "in transition" in both.cf_remark.values
    assert float(both.Nu_mean_correlation) == pytest.approx((0.037 * 3e6**0.8 - 871.3) * 0.7 ** (1 / 3), rel=1e-4)
    assert np.isnan(both.cf_exact[-1])


def test_the_analogies_hold_on_a_plate_and_break_towards_separation():
    np.testing.assert_allclose(bl_march.compare(example("blasius")).colburn_analogy, 1, atol=0.01)
    assert bl_march.compare(example("howarth")).colburn_analogy[-1] > 10


def test_the_whole_cylinder_takes_stream_properties():
    from CoolProp.CoolProp import PropsSI

    case = {"fluid": {"name": "water"}, "stream": {"velocity": 0.5, "temperature": 290}, "wall": {"temperature": 330}}
    both = bl_march.compare(bl_march.solve(case | {"body": {"shape": "cylinder", "diameter": 0.02}}))
    density, viscosity, prandtl = (PropsSI(name, "T", 290, "P", 101325, "Water") for name in ("D", "V", "Prandtl"))
    wall = PropsSI("Prandtl", "T", 330, "P", 101325, "Water")
    expected = 0.26 * (density * 0.01 / viscosity) ** 0.6 * prandtl**0.37 * (prandtl / wall) ** 0.25
    assert float(both.Nu_whole_correlation) == pytest.approx(expected, rel=1e-5)


def test_heat_transfer_from_drag_and_back():
    def analogy(name, *flags):
        return json.loads(typed("analogy", CASES / f"{name}.toml", "--json", *flags).stdout)

    found = analogy("drag_analogy", "--drag", 0.86)
    assert (round(found["h_mean"], 1), round(found["cf_mean"], 5)) == (12.7, 0.00243)
    assert analogy("drag_analogy", "--h", found["h_mean"])["drag"] == pytest.approx(0.86)
    assert "out of range" in analogy("engine_oil", "--drag", 58)["warnings"][0]


def test_variable_properties_are_compared_at_the_film_temperature():
    both, film = (bl_march.compare(solved(example("water"), fluid__properties=each)) for each in ("variable", "film"))
    assert both.Nu_exact.isnull().all()
    assert "film temperature" in both.Nu_formula[-1].item()
    for name in ("drag_correlation", "heat_rate_correlation"):
        assert float(both[name]) == pytest.approx(float(film[name]), rel=1e-6)
