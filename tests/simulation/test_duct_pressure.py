"""A duct's whole pressure, its flow in trade units, commercial roughness, and rectangles."""

import re
from math import pi

import fluids
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given, settings
from hypothesis import strategies as st
from support import example, refusal, shown, solved

import bl_march

RISER = {
    "fluid": {"name": "water"},
    "stream": {"mass_flow": 1, "temperature": "20 degC", "pressure": "5 bar"},
    "body": {"shape": "pipe", "diameter": 0.04, "length": 30},
    "transition": {"x": 0},
    "buoyancy": {"direction": "up"},
}
OIL = {
    "fluid": {"density": 900, "kinematic_viscosity": 1e-4, "conductivity": 0.14, "prandtl": 1000},
    "stream": {"velocity": 1, "temperature": 300},
    "body": {"shape": "pipe", "diameter": 0.02, "length": 5},
}


@pytest.mark.parametrize(("slope", "sine"), [({"direction": "up"}, 1), ({"angle": "-30 deg"}, -0.5)])
def test_the_pump_works_against_the_head_too(slope, sine):
    result, density = solved(RISER, buoyancy=slope), PropsSI("D", "T", 293.15, "P", 5e5, "water")
    head, drop = density * 9.80665 * 30 * sine, float(result.pressure_drop_outlet)
    expected = [head, 5e5 - head - drop, (head + drop) / density]
    assert [result.static_head, result.p_outlet, result.pumping_power] == pytest.approx(expected, rel=1e-5)
    assert "static head" in shown(result)


def test_the_parts_of_the_drop():
    result = solved(OIL, wall__temperature=340, fluid__expansion=7e-4, buoyancy__direction="up")
    parts = [float(result[f"pressure_drop_{part}"]) for part in ("friction", "acceleration", "buoyancy")]
    assert sum(parts) == pytest.approx(float(result.pressure_drop_outlet), rel=1e-5)
    assert parts[0] == pytest.approx(float(result.drag) / (pi * 1e-4), rel=1e-6)
    assert parts[2] < 0
    assert float(solved(OIL).pressure_drop_acceleration) == pytest.approx(900 / 3, rel=1e-4)  # from even to a parabola


def test_hot_water_flashes_where_it_falls_to_its_vapour_pressure():
    result = solved(RISER, stream__temperature="120 degC", body__length=40)
    spare = 5e5 - PropsSI("P", "T", 393.15, "Q", 0, "water")
    place = float(re.search(r"flash at x = ([\d.]+) m", result.warnings)[1])
    assert place == pytest.approx(40 * spare / float(result.static_head + result.pressure_drop_outlet), rel=2e-3)
    assert "flash" not in solved(RISER).warnings


def test_a_negative_pressure_is_refused_unless_a_liquids_was_never_given():
    assert re.search(r"stream.pressure: .* negative from x = 50.* flash at x = 49", refusal(RISER, body__length=80))
    result = solved(OIL, body__length=50)
    assert float(result.pressure_drop_outlet) == pytest.approx(32 * 0.09 * 50 / 4e-4, rel=0.01)
    assert result.p_outlet.isnull()
    assert "set stream.pressure" in result.warnings
    assert "stream.pressure" in refusal(OIL, body__length=50, stream__pressure="1 atm")


def test_a_gas_is_told_where_it_has_lost_a_tenth():
    result = solved(
        RISER, fluid__name="air", stream={"velocity": 40, "temperature": 293}, body__length=40, buoyancy=None
    )
    place = float(re.search(r"tenth of its pressure at x = ([\d.]+) m", result.warnings)[1])
    assert float(bl_march.at(result, place).pressure_drop) == pytest.approx(10132.5, rel=2e-3)


@pytest.mark.parametrize(
    ("typed", "flow"),
    [("6 L/min", 1e-4), ("6 l/min", 1e-4), ("6 LPM", 1e-4), ("1 gpm", 6.309020e-5), ("1 gal/min", 6.309020e-5),
     ("1 CFM", 4.719474e-4), ("0.36 m³/h", 1e-4), ("0.36 m3/hr", 1e-4), ("0.1 L/s", 1e-4),
     ("100 mL/s", 1e-4), (1e-4, 1e-4)],
)  # fmt: skip
def test_volume_flow(typed, flow):
    assert float(solved(OIL, stream={"volume_flow": typed}).mass_flow) == pytest.approx(900 * flow, rel=1e-6)


def friction(reynolds, model="spalart-allmaras", **wall):
    body = {"shape": "pipe", "length": 10, "inlet": "developed"}
    case = {"dimensionless": {"reynolds": reynolds}, "body": body, "wall": wall, "transition": {"x": 0}}
    return float(solved(case, model__turbulence=model).friction_factor[-1])


@settings(max_examples=30)
@given(st.floats(3.61, 8), st.floats(-6, -1.31))
def test_commercial_roughness_follows_moodys_chart(reynolds, roughness):
    found = friction(10**reynolds, roughness=10**roughness, roughness_kind="commercial")
    assert found == pytest.approx(fluids.Colebrook(10**reynolds, 10**roughness), rel=0.05)


@pytest.mark.parametrize("reynolds", [3e7, 1e8])
def test_ssts_developed_inlet_in_a_penstock(reynolds):
    assert friction(reynolds, "sst") == pytest.approx(fluids.Colebrook(reynolds, 0), rel=0.025)


def test_auto_takes_a_ducts_roughness_for_commercial():
    rough = {"wall__roughness": 4.5e-5, "transition": None, "model__auto": True}
    assert solved(RISER, **rough).drag == solved(RISER, wall={"roughness": 4.5e-5, "roughness_kind": "commercial"}).drag
    assert solved(RISER, **rough, wall__roughness_kind="sand").drag == solved(RISER, wall__roughness=4.5e-5).drag


def test_a_laminar_rectangle_has_its_own_friction_and_says_how():
    body = {"shape": "rectangle", "gap": 0.0125, "width": 0.05, "length": 5}
    duct = solved(OIL, body=body, wall__temperature=320)
    assert float(duct.friction_factor[-1] * duct.Re_L) == pytest.approx(72.93, rel=1e-3)
    assert [duct.mass_flow, duct.area] == pytest.approx([900 * 0.0125 * 0.05, 0.125 * 5])
    assert "corners" in shown(duct) and "marched as a pipe" in shown(duct)
    assert "rectangle" in solved(OIL, body=body | {"shape": "channel"}).warnings


def test_a_fan_does_not_lift_the_air_that_stands_round_its_duct():
    pipe = {"shape": "pipe", "diameter": 0.02, "length": 5}
    result = solved(fluid={"name": "air"}, body=pipe, wall=None, stream__velocity=1, buoyancy__direction="up")
    assert float(result.pumping_power) == pytest.approx(
        float(result.mass_flow / result.density * result.pressure_drop_outlet)
    )


def test_a_chimney_lets_its_air_out_at_the_pressure_round_its_top():
    result = example("fin_chimney")
    assert float(result.p_outlet + result.static_head) == pytest.approx(101325, abs=1e-4)
