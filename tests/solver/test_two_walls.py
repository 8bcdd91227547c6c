"""Annuli, channels with unlike walls, and chimneys."""

from math import log, pi

import numpy as np
import pytest
from support import CASES, PLATE, example, refusal, solved

import bl_march
from bl_march.studies.verification.ducts import chimney_case

CHANNEL = PLATE | {"body": {"shape": "channel", "gap": 0.005, "length": 0.3}}
ANNULUS = PLATE | {"body": {"shape": "annulus", "diameter": 0.02, "inner_diameter": 0.01, "length": 0.3}}
BOARD = {
    "heater": [{"from": 0.1, "to": 0.15, "heat_flux": 800}],
    "layer": [{"thickness": 0.002, "conductivity": 5}],
    "back": {"temperature": 295, "velocity": 0, "emissivity": 0.8},
}
FAST = {"stream__velocity": 40, "transition__x": 0}


@pytest.mark.parametrize(
    ("wall", "changes"),
    [
        ({"temperature": 340}, {}),
        ({"heat_flux": 300, "emissivity": 0.9, "surroundings": 280}, {"buoyancy__direction": "up"}),
        (BOARD, {}),
        ({"temperature": 340, "roughness": 2e-4}, FAST),
        ({"heat_flux": 3000}, FAST | {"model__turbulence": "sst", "body__inlet": "developed"}),
        ({"temperature": 400}, {"fluid": {"name": "air", "properties": "variable"}}),
    ],
)
def test_two_like_walls_are_the_plain_channel(wall, changes):
    plain, both = solved(CHANNEL, wall=wall, **changes), solved(CHANNEL, wall=wall, far_wall=wall, **changes)
    for name in ("drag", "heat_rate", "pressure_drop_outlet", "area"):
        assert float(both[name]) == pytest.approx(float(plain[name]), rel=5e-4)
    end = both.isel(x=-1)
    near, far = (
        [end[f"{name}_{wall}"] - 300 * (name == "T") for name in ("tau", "q", "T")] for wall in ("wall", "far_wall")
    )
    np.testing.assert_allclose(far, near, rtol=5e-4, atol=2e-3)
    np.testing.assert_allclose(end.u, end.u[::-1], atol=2e-3 * float(end.u.max()))
    np.testing.assert_allclose(both.v[8], -both.v[8, ::-1], atol=2e-3 * float(abs(both.v[8]).max()) + 1e-6)


def test_the_walls_of_a_channel_may_change_places():
    one, other = (
        solved(CHANNEL, wall=BOARD, far_wall__temperature=310),
        solved(CHANNEL, wall__temperature=310, far_wall=BOARD),
    )
    for first, second in (
        ("T_wall_max", "T_far_wall_max"),
        ("T_heater_mean", "T_heater_mean"),
        ("T_outlet", "T_outlet"),
    ):
        assert one[first].item() == pytest.approx(other[second].item(), abs=5e-3)
    np.testing.assert_allclose([one.heat_back, one.heat_supplied], [other.heat_back, other.heat_supplied], rtol=5e-4)


@pytest.mark.parametrize("inner", [0.01, 0.0004])
def test_far_down_an_annulus_heat_is_conducted_from_wall_to_wall(inner):
    result = solved(ANNULUS, far_wall__temperature=290, body__length=40, body__inner_diameter=inner)
    end, per_metre = result.isel(x=-1), 2 * pi * 0.026 * 50 / log(0.02 / inner)
    assert [end.q_wall * pi * inner, end.q_far_wall * pi * 0.02] == pytest.approx([per_metre, -per_metre], rel=1e-4)
    exact = bl_march.correlations.annulus_friction.unchecked(float(result.Re_L), inner / 0.02)
    assert float(end.friction_factor) == pytest.approx(exact, rel=1e-5)
    assert float(result.heat_rate) == pytest.approx(
        float(result.mass_flow * result.specific_heat * (result.T_outlet - 300)), rel=1e-4
    )
    assert float(bl_march.between(result, 0, 40).drag) == pytest.approx(float(result.drag), rel=1e-4)


def test_an_annulus_heated_from_outside():
    result = solved(ANNULUS, wall=None, far_wall__power=5)
    assert float(result.T_outlet - 300) == pytest.approx(5 / float(result.mass_flow * result.specific_heat), rel=1e-5)
    np.testing.assert_allclose(result.q_far_wall, 5 / (pi * 0.02 * 0.3))
    assert result.T_far_wall_max > result.T_outlet > result.T_wall_max


def test_eddies_are_one_field_across_the_gap():
    end = solved(ANNULUS, body__inner_diameter=0.002, body__inlet="developed", **FAST).isel(x=-1)
    middle = end.sizes["eta"] // 2
    slopes = (end.nu_tilde.diff("eta") / end.y.diff("eta")).values
    assert slopes[middle - 1] == pytest.approx(slopes[middle], abs=0.25 * abs(slopes).max())
    assert slopes[middle - 1] * slopes[middle] > 0  # the stronger eddies are on the outer side


def test_each_wall_has_its_own_roughness():
    result = solved(CHANNEL, far_wall={"roughness": 3e-4}, **FAST)
    mirrored = solved(CHANNEL, wall__roughness=3e-4, far_wall={"roughness": 0}, **FAST)
    assert result.tau_far_wall[-1] > 1.3 * result.tau_wall[-1]
    assert float(result.tau_far_wall[-1]) == pytest.approx(float(mirrored.tau_wall[-1]), rel=2e-3)


def test_second_order_with_two_walls():
    found = [
        solved(ANNULUS, far_wall__heat_flux=200, numerics={"nx": n, "ny": n}).T_far_wall[-1] for n in (160, 320, 640)
    ]
    assert float(np.log2((found[0] - found[1]) / (found[1] - found[2]))) == pytest.approx(2, abs=0.25)


def test_a_long_round_chimney_has_poiseuilles_flow():
    result = solved(chimney_case(1), body={"shape": "pipe", "diameter": 0.002, "length": 2})
    assert float(result.u_stream) == pytest.approx(9.80665 * 20 / 300 * 0.002**2 / (32 * 1.5e-5), rel=1e-3)
    assert float(result.p_outlet + result.static_head) == pytest.approx(101325, abs=1e-3)


def test_a_cold_chimney_runs_down_as_a_warm_one_runs_up():
    warm, cold = solved(chimney_case(50)), solved(chimney_case(50), wall__temperature=280, buoyancy__direction="down")
    np.testing.assert_allclose([cold.mass_flow, -cold.heat_rate], [warm.mass_flow, warm.heat_rate], rtol=1e-5)
    assert "buoyancy.direction" in refusal(chimney_case(50), wall__temperature=280)


@pytest.mark.parametrize("far_wall", [None, {"adiabatic": True}])
@pytest.mark.parametrize(("wall", "name"), [({"temperature": 320}, "heat_rate"), ({"heat_flux": 50}, "T_wall_max")])
def test_chimneys_beside_bar_cohen_and_rohsenow(far_wall, wall, name):
    result = solved(chimney_case(50), wall=wall, far_wall=far_wall)
    both, zero = bl_march.compare(result), 300 * (name == "T_wall_max")
    assert both[f"{name}_in_range"]
    assert float(result[name] - zero) == pytest.approx(float(both[f"{name}_correlation"] - zero), rel=0.15)


def test_the_best_spacing_of_fins_is_near_theirs():
    best, own = bl_march.find(CASES / "fin_chimney.toml", "body.gap", most="heat_per_footprint"), example("fin_chimney")
    per_length = 9.80665 * 45 / float(own.T_properties) * float(own.Pr / own.kinematic_viscosity**2) / 0.15
    assert float(best.found) == pytest.approx(2.714 / per_length**0.25, rel=0.1)


@pytest.mark.parametrize(
    ("case", "changes", "words"),
    [
        (ANNULUS, {"body__inner_diameter": 0.02}, "body.inner_diameter and body.diameter"),
        (ANNULUS, {"body__inner_diameter": None}, "body.inner_diameter: missing"),
        (ANNULUS, {"far_wall": {"temperature": 300, "heat_flux": 3}}, "far_wall.temperature and far_wall.heat_flux"),
        (ANNULUS, {"far_wall__heater": [{"from": 0, "to": 1, "power": 1}]}, "far_wall.heater.1"),
        (PLATE, {"far_wall__adiabatic": True}, "far_wall and body.shape"),
        (CHANNEL, {"stream__velocity": 0}, "buoyancy"),
        (chimney_case(50), {"body__inlet": "developed"}, "body.inlet"),
        (chimney_case(50), {"buoyancy": {"angle": 0}}, "buoyancy.angle"),
    ],
)
def test_what_cannot_be(case, changes, words):
    assert words in refusal(case, **changes)


def test_radiation_from_wall_to_wall_is_warned_of():
    result = solved(CHANNEL, wall={"heat_flux": 1000}, far_wall__adiabatic=True)
    black = 5.670374e-8 * np.trapezoid(result.T_wall**4 - result.T_far_wall**4, result.x) / 0.3
    assert float(result.warnings.split("would exchange ")[1].split()[0]) == pytest.approx(black, rel=0.05)
    assert "Radiation" not in solved(result, far_wall={"emissivity": 0}).warnings


def test_a_far_wall_that_only_conducts_evens_itself_out():
    result = solved(CHANNEL, far_wall={"layer": {"thickness": 0.01, "conductivity": 400}})
    assert np.ptp(result.T_far_wall.values) < 0.5
    assert float(bl_march.between(result, 0, 0.3).heat_rate) == pytest.approx(float(result.heat_rate), rel=1e-3)


def test_a_wide_annulus_that_turns_back_at_its_cold_wall_says_so():
    wide = {"shape": "annulus", "diameter": 0.04, "inner_diameter": 0.02, "length": 0.33}
    still = {"fluid": {"name": "water"}, "stream__velocity": 0, "buoyancy__direction": "up"}
    result = solved(body=wide, wall={"heat_flux": 5500}, **still)
    alone = solved(body={"shape": "rod", "diameter": 0.02, "length": 0.33}, wall={"heat_flux": 5500}, **still)
    assert "flows back" in result.warnings and abs(result.T_wall_max - alone.T_wall_max) < 1
