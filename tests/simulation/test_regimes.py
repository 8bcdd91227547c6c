"""One continuous answer from still fluid to forced flow, and from air to oil."""

import ht
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given, settings
from hypothesis import strategies as st
from support import changed, near, refusal, shown, solved

import bl_march
from bl_march.results.headline import headline

STILL = {
    "fluid": {"name": "air"},
    "stream": {"velocity": 0, "temperature": 293.15},
    "body": {"length": 3},
    "wall": {"temperature": 333.15, "emissivity": 0},
    "buoyancy": {"direction": "up"},
}
AUTO = STILL | {"model": {"auto": True}}
CYLINDER = STILL | {"body": {"shape": "cylinder", "diameter": 0.03}}
LEVEL = STILL | {"body": {"length": 0.6, "width": 0.6}, "buoyancy": {"angle": 0}}
K, MU, RHO, PR = (PropsSI(name, "T", 313.15, "P", 101325, "air") for name in ("L", "V", "D", "Prandtl"))


def grashof(length):
    return 9.80665 * 40 / 313.15 * length**3 * (RHO / MU) ** 2


def channel(gap, length=2.5):
    return AUTO | {"body": {"shape": "channel", "gap": gap, "length": length}}


def codes(result):
    return {each.code for each in bl_march.diagnostics(result)}


@pytest.mark.parametrize("speed", [1e-4, 0.03, 0.1, 0.3, 5])
def test_a_cylinder_blends_free_and_forced_convection(speed):
    free = ht.Nu_horizontal_cylinder_Churchill_Chu(PR, grashof(0.03))
    forced = ht.Nu_cylinder_Churchill_Bernstein(speed * 0.03 * RHO / MU, PR)
    result = solved(CYLINDER, stream__velocity=speed)
    assert result.Nu_whole == near((free**4 + forced**4) ** 0.25, rel=0.012)
    assert "blended with" in result.heat_rate_whole.attrs["correlation"]


@pytest.mark.parametrize("shape", ["cylinder", "sphere"])
def test_a_breath_of_air_changes_nothing_even_on_a_tiny_body(shape):
    body = {"shape": shape, "diameter": 3e-3}
    still, breath = (solved(STILL, body=body, stream__velocity=speed).heat_rate_whole for speed in (0, 1e-4))
    assert breath == near(still, rel=1e-3)


def test_auto_adds_free_convection_to_a_round_body():
    result = solved(CYLINDER, stream__velocity=0.05, buoyancy=None, model__auto=True)
    assert result.heat_rate_whole == near(solved(CYLINDER, stream__velocity=0.05).heat_rate_whole, rel=1e-3)


@pytest.mark.parametrize("speed", [0.001, 0.19])
def test_a_faint_draught_leaves_a_tall_wall_as_it_is(speed):
    assert solved(AUTO, stream__velocity=speed).heat_rate == near(solved(AUTO).heat_rate, rel=0.02)


def test_the_range_covers_a_layer_that_an_aiding_stream_keeps_laminar():
    assert solved(AUTO, stream__velocity=0.6).heat_rate_low < 0.7 * solved(AUTO).heat_rate


@pytest.mark.parametrize("speed", [1, 30])
def test_the_earlier_of_two_onsets_counts(speed):
    result = solved(STILL, stream__velocity=speed, transition={"rayleigh": 1e9, "reynolds": 5e5})
    by_rayleigh, by_reynolds = (1e9 / (grashof(1) * PR)) ** (1 / 3), 5e5 * MU / RHO / speed
    assert result.x_transition == near(min(by_rayleigh, by_reynolds), rel=3e-3)


def test_an_opposing_stream_that_separates_gets_a_labelled_correlation():
    result = solved(STILL, stream__velocity=0.1, buoyancy__direction="down")
    assert headline(result)[0] == "heat_rate_whole" and "correlation of Churchill" in shown(result)
    assert result.Nu_whole == near(ht.Nu_vertical_plate_Churchill(PR, grashof(3)), rel=0.01)
    assert (
        headline(solved(STILL, stream__velocity=5, buoyancy__direction="down", body__length=0.3))[0]
        != "heat_rate_whole"
    )


@pytest.mark.parametrize("gap", [0.1, 0.5])
def test_a_wide_turbulent_chimney_is_two_plates(gap):
    chimney, plate = solved(channel(gap)), solved(AUTO, body__length=2.5)
    assert chimney.heat_rate == near(2 * plate.heat_rate, rel=0.1)
    assert chimney.x_transition == near(plate.x_transition, rel=0.05)


def test_a_narrow_chimney_turns_turbulent_by_its_reynolds_number():
    result = solved(AUTO, body={"shape": "pipe", "diameter": 0.15, "length": 6}, wall__temperature=373.15)
    assert result.Re_L > 4000 and result.intermittency.min() == 1


def test_a_short_wide_chimney_stays_laminar_whatever_its_reynolds_number():
    assert solved(channel(0.3, 0.4)).intermittency.max() == 0


@pytest.mark.parametrize("gap", [0.016, 0.03, 0.1])
def test_one_heated_wall_has_a_result_at_any_gap(gap):
    result = solved(channel(gap, 0.15), far_wall={"adiabatic": True, "emissivity": 0}, model=None)
    plate = solved(STILL, body__length=0.15).heat_rate
    assert 1 < result.heat_rate / plate < 1 + 0.003 / gap
    assert "backflow" in codes(result) and result.heat_rate_low < 0.85 * result.heat_rate
    assert not result.tau_far_wall.any() and result.momentum_balance < 1e-5 and result.energy_balance < 1e-5


def test_auto_finds_the_regime_before_it_refuses_for_boiling():
    hot = changed(STILL, fluid={"name": "water"}, wall={"heat_flux": 3.3e4}, body__length=2)
    assert "boil" in refusal(hot)
    assert solved(hot, model__auto=True).T_wall_max < 360


def test_a_slender_upright_tube_gets_the_factor_for_its_curvature():
    wall = {"temperature": 333.15, "back": {"temperature": 293.15, "velocity": 0, "emissivity": 0}}
    pipe = {"shape": "pipe", "diameter": 0.006, "length": 0.5}
    result = solved(STILL, stream={"velocity": 1, "temperature": 333.15}, body=pipe, wall=wall)
    nusselt = ht.Nu_vertical_cylinder(PR, grashof(0.5), L=0.5, D=0.006, Method="Popiel & Churchill")
    assert result.h_back == near(nusselt * K / 0.5, rel=0.003)


@pytest.mark.parametrize(("sides", "face"), [(1, "upper face"), (2, "both faces")])
def test_a_horizontal_plate_in_still_air_is_correlated(sides, face):
    result, rayleigh = solved(LEVEL, body__sides=sides), grashof(0.15) * PR
    upper, lower = 0.15 * rayleigh ** (1 / 3), 0.27 * rayleigh**0.25
    assert result.heat_rate_whole == near((upper + lower * (sides - 1)) * K / 0.15 * 0.36 * 40, rel=3e-3)
    assert f"{face}, correlation of McAdams" in " ".join(shown(result).split()) and "marched_upright" in codes(result)


def test_a_cold_upper_face_acts_as_a_hot_lower_one():
    result = solved(LEVEL, stream__temperature=333.15, wall__temperature=293.15)
    assert result.Nu_whole == near(0.27 * (grashof(0.15) * PR) ** 0.25, rel=3e-3)


def test_in_a_strong_stream_a_horizontal_plate_is_marched():
    result = solved(LEVEL, stream__velocity=10)
    assert "heat_rate_whole" not in headline(result) and result.heat_rate_whole == near(result.heat_rate, rel=0.01)


def test_a_horizontal_laminar_pipe_is_stirred():
    pipe = {"shape": "pipe", "diameter": 0.02, "length": 3}
    stream = {"mass_flow": 0.01, "temperature": 303.15}
    result = solved(LEVEL, fluid={"name": "water"}, stream=stream, body=pipe, wall={"power": 600})
    # Petukhov and Polyakov's correlation gives 50 to 51 °C.
    assert result.T_wall_whole_low < 324 < result.T_wall_whole < 326.5 < result.T_wall_max
    assert result.T_outlet_whole == near(result.T_outlet, 1e-6) and "T_wall_whole" in headline(result)


def test_mercury_is_a_named_liquid_metal():
    result = solved(fluid={"name": "mercury"}, stream__velocity=0.02)
    assert result.density == near(13500, rel=0.01) and 0.02 < result.Pr < 0.03
    assert "data for mercury end" in refusal(fluid={"name": "Hg"}, stream__velocity=0.02, wall__temperature=600)


def test_a_power_and_a_heat_flux_add():
    both = solved(wall={"power": 30, "heat_flux": {"expression": "100 * x"}}, body={"length": 1})
    assert both.heat_rate == near(80, rel=1e-5)


BODIES = {
    "plate": lambda size: {"length": size},
    "cylinder": lambda size: {"shape": "cylinder", "diameter": size / 10},
    "sphere": lambda size: {"shape": "sphere", "diameter": size / 10},
    "rod": lambda size: {"shape": "rod", "diameter": 0.03, "length": size},
    "chimney": lambda size: {"shape": "channel", "gap": 0.05, "length": size},
}


@pytest.mark.parametrize("body", BODIES)
@settings(max_examples=5)
@given(st.floats(-1, 0.6), st.floats(-2.5, 0.7), st.floats(5, 80), st.integers(0, 2))
def test_a_small_change_of_an_input_gives_a_small_change_of_the_heat(body, log_size, log_speed, excess, nudged):
    inputs = np.array([10**log_size, 10**log_speed * (body != "chimney"), excess])
    first, second = (
        solved(AUTO, body=BODIES[body](size), stream__velocity=speed, wall__temperature=293.15 + rise)
        for size, speed, rise in (inputs.tolist(), (inputs * (1 + 0.01 * (np.arange(3) == nudged))).tolist())
    )
    name = "heat_rate_whole" if "heat_rate_whole" in first else "heat_rate"
    assert abs(second[name] / first[name] - 1) < 0.05 or first[f"{name}_low"] < second[name] < first[f"{name}_high"]
