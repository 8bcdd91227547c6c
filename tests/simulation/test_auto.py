"""`model.auto`: what it switches on, what it leaves, and what the summary makes of it."""

import re
import tomllib
from pathlib import Path

import pytest
import tomli_w
import xarray as xr
from support import PLATE, solved, typed

import bl_march

AIR = PLATE | {"fluid": {"name": "air"}}
ROOF = {
    "fluid": {"name": "air"},
    "stream": {"velocity": 8, "temperature": "20 degC", "pressure": "83.4 kPa"},
    "body": {"length": 6, "width": 1.5},
    "wall": {"temperature": "140 degC"},
}
TUBE = {
    "fluid": {"name": "water"},
    "stream": {"mass_flow": 1, "temperature": "20 degC"},
    "body": {"shape": "pipe", "diameter": 0.025, "length": 3},
    "wall": {"temperature": "80 degC"},
}


def stored(result):
    return tomllib.loads(result.attrs["case"])


def printed(case, *options):
    Path("case.toml").write_text(tomli_w.dumps(case))
    return typed("run", "case.toml", *options).stdout


def test_where_nothing_matters_nothing_changes():
    result = solved(AIR, model__auto=True)
    xr.testing.assert_equal(result, solved(AIR))
    assert result.attrs["auto"] == ""


def test_a_long_plate_turns_turbulent_where_the_textbook_has_it():
    result, laminar = solved(ROOF, model__auto=True), solved(ROOF)
    assert float(result.x_transition) == pytest.approx(5e5 * float(laminar.kinematic_viscosity) / 8, rel=2e-3)
    by_hand = (0.037 * laminar.Re_L**0.8 - 871) * laminar.Pr ** (1 / 3) * laminar.conductivity * 1.5 * 120
    assert float(result.heat_rate) == pytest.approx(float(by_hand), rel=0.05)
    assert "Re_x reaches 1.9e6" in result.attrs["auto"]


@pytest.mark.parametrize(
    ("case", "changes", "table", "key", "value"),
    [
        (TUBE, {}, "transition", "x", 0),
        (TUBE, {}, "fluid", "properties", "variable"),
        (AIR, {"stream__velocity": 200, "body__length": 0.02}, "model", "dissipation", True),
        (AIR, {"body": {"shape": "cylinder", "diameter": 0.1}}, "body", "outer_flow", "hiemenz"),
    ],
)
def test_what_is_switched_on_is_said_and_stored(case, changes, table, key, value):
    result = solved(case, model__auto=True, **changes)
    assert stored(result)[table][key] == value
    assert re.search(rf"{table}\.{key} = \S+: \w", result.attrs["auto"])
    xr.testing.assert_equal(bl_march.solve(result), result)
    xr.testing.assert_equal(solved(result, model__auto=False), result)


def test_a_key_that_is_given_wins():
    case = stored(solved(ROOF, model__auto=True, fluid__properties="film", transition__x=3))
    assert (case["fluid"]["properties"], case["transition"]["x"]) == ("film", 3)
    assert not stored(solved(AIR, model={"auto": True, "dissipation": False}, stream__velocity=200))["model"][
        "dissipation"
    ]


def test_between_laminar_and_turbulent_a_duct_gives_both_bounds():
    result = solved(TUBE, model__auto=True, stream__mass_flow=0.055, wall__temperature="25 degC")
    laminar = solved(result, model__auto=False, transition=None)
    assert 2300 < result.Re_L < 4000
    numbers = [float(each) for each in re.findall(r"([\d.e+]+) W", result.warnings.splitlines()[0])]
    assert sorted(numbers) == pytest.approx([float(laminar.heat_rate), float(result.heat_rate)], rel=0.01)


def test_without_it_the_first_lines_give_both_values_and_the_line_to_add():
    lines = printed(TUBE).splitlines()
    both = re.search(r"heat rate +(\d+) W \(real value [^;]*; (\d+) W with auto", " ".join(" ".join(lines[:6]).split()))
    assert (float(both[1]), float(both[2])) == pytest.approx((10e3, 101e3), rel=0.02)
    assert "`auto = true` under [model]" in "\n".join(lines[:11])
    assert len(lines) <= 24
    assert "out of range" not in "\n".join(lines)
    assert "out of range" in printed(TUBE, "--full")
    assert "Buoyancy" not in printed(TUBE, "--full")  # Gr/Re² is 0.00075


def test_a_wall_that_boils_only_for_being_left_laminar_says_so():
    heated = {"wall": {"heat_flux": 2e5}, "fluid__properties": "variable"}
    with pytest.raises(bl_march.CaseError, match="laminar"):
        solved(TUBE, **heated)
    assert solved(TUBE, model__auto=True, **heated).T_wall_max < 350


NOSE = {"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}, "body": {"shape": "wedge", "exponent": 1}}
UPRIGHT = PLATE | {"stream": {"velocity": 0, "temperature": 300}, "buoyancy": {"direction": "up"}}


@pytest.mark.parametrize(
    ("case", "key", "under", "over", "switch"),
    [
        (PLATE | {"body": {"length": 0.1}}, "stream__velocity", 45, 65, "dissipation"),  # 2.1 and 4.4 % of 40 K
        (NOSE, "stream__turbulence_intensity", 0.005, 0.011, "stream_turbulence"),  # h gains 2 and 4 %
        (UPRIGHT, "body__length", 0.58, 0.68, "rayleigh"),  # Ra is 0.8e9 and 1.3e9
    ],
)
def test_each_switch_has_its_threshold(case, key, under, over, switch):
    assert [switch in solved(case, model__auto=True, **{key: each}).auto for each in (under, over)] == [False, True]
