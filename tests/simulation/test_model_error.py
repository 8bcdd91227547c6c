"""Where the model, not the grid, is the error: each warning with its figure, its remedy, and a quiet neighbour."""

import re

import numpy as np
import pytest
from support import CASES, example, refusal, shown, solved

import bl_march

AIR = {
    "fluid": {"name": "air"},
    "stream": {"velocity": 5, "temperature": "20 C"},
    "body": {"length": 0.5},
    "wall": {"temperature": "60 C"},
}
CYLINDER = {"dimensionless": {"reynolds": 2e4, "prandtl": 0.7}, "body": {"shape": "cylinder"}}


def figure(pattern, result):
    return float(re.search(pattern, result.warnings)[1])


def test_the_starter_is_quiet_and_says_what_it_assumes():
    result = example("starter")
    text = shown(result)
    assert result.warnings == ""
    assert re.search(r"assumes .*laminar.*no buoyancy, no radiation", text)
    assert re.search(r"246 W ± \d %", text)
    assert "relative error" not in text


def test_buoyancy():
    slow = solved(AIR, stream__velocity=0.1, wall__temperature="80 C")
    assert figure(r"Gr/Re² is (\d+)", slow) == pytest.approx(91, abs=1)
    assert figure(r"about (\d+) %", slow) > 100
    assert solved(AIR, stream__velocity=0.1, buoyancy__gravity=0).warnings == ""
    assert "if the fluid expands as water does" in solved(fluid__density=1000, stream__velocity=0.1).warnings


def test_radiation():
    hot = solved(AIR, stream__velocity=2, wall={"heat_flux": 2000})
    black = 5.670374419e-8 * np.trapezoid(hot.T_wall**4 - 293.15**4, hot.x) / 0.5
    assert figure(r"exchange (\S+) W", hot) == pytest.approx(black, rel=0.05)
    assert "Radiation" not in solved(AIR, fluid__name="water", stream__velocity=0.5, wall={"heat_flux": 2000}).warnings


@pytest.mark.parametrize(
    "changes",
    [
        {
            "fluid__name": "CO2",
            "stream": {"velocity": 0.05, "temperature": "34 C", "pressure": "8 MPa"},
            "body__length": 0.1,
            "wall__temperature": "50 C",
        },
        {"stream__velocity": 60, "wall__temperature": "750 K", "transition__reynolds": 5e5},
        {"fluid__name": "T66", "stream__velocity": 1, "wall": {"temperature": "150 C", "unheated_length": 0.45}},
    ],
    ids=["near the critical point", "onset moves", "hot strip in oil"],
)
def test_the_gap_to_variable_properties_is_given(changes):
    film = solved(AIR, **changes)
    found = next(each for each in bl_march.diagnostics(film) if each.code == "properties_vary")
    variable = bl_march.solve(bl_march.load_case(film, found.remedy))
    gap = abs(float(film.heat_rate / variable.heat_rate) - 1)
    assert float(re.search(r"heat rate is (\d+) %", found.message)[1]) == pytest.approx(100 * gap, abs=0.7)
    assert "one temperature" not in variable.warnings


@pytest.mark.parametrize("seed", range(12))
def test_film_properties_are_within_5_per_cent_or_say_so(seed):
    random = np.random.default_rng(seed)
    liquid = seed % 2
    changes = {
        "fluid__name": "water" if liquid else "air",
        "stream__velocity": 10 ** random.uniform(0, 1) * (0.3 if liquid else 5),
        "wall": {
            "temperature": 293 + random.uniform(3, 70 if liquid else 400),
            "unheated_length": random.choice([0, 0.3]),
        },
        **({"transition__reynolds": 3e5} if random.random() < 0.5 else {}),
    }
    film, variable = solved(AIR, **changes), solved(AIR, **changes, fluid__properties="variable")
    gap = max(abs(float(film[name] / variable[name]) - 1) for name in ("drag", "heat_rate"))
    assert ("one temperature" in film.warnings) == (gap > 0.05)


def test_with_dissipation_the_film_is_eckerts():
    fast = {"stream": {"velocity": 1000, "temperature": 300}, "wall__temperature": 300, "model__dissipation": True}
    result = solved(AIR, body__length=0.005, **fast)
    assert float(result.T_properties) == pytest.approx(300 + 0.22 * (float(result.T_adiabatic[-1]) - 300), abs=1e-3)
    variable = solved(AIR, body__length=0.005, fluid__properties="variable", **fast)
    assert float(result.drag) == pytest.approx(float(variable.drag), rel=0.02)


def test_a_cylinder_says_that_its_flow_is_potential_and_has_hiemenzs():
    potential, measured = solved(CYLINDER), solved(CYLINDER, body__outer_flow="hiemenz")
    assert "hiemenz" in potential.warnings
    assert "potential" in bl_march.solve(potential).warnings
    assert "potential" not in measured.warnings + solved(CYLINDER, body__outer_flow="potential").warnings
    assert float(measured.separation_angle) == pytest.approx(79.6, abs=0.05)
    assert float(potential.drag / measured.drag) == pytest.approx(1.85, abs=0.01)
    assert "Hiemenz measured a cylinder" in refusal(CYLINDER, body__shape="sphere", body__outer_flow="hiemenz")


def test_a_thick_layer_on_a_sphere():
    assert (
        "curvature"
        in solved(CYLINDER, body__shape="sphere", dimensionless={"reynolds": 2000, "prandtl": 0.005}).warnings
    )
    assert "curvature" not in example("sphere").warnings


def test_low_stream_turbulence_held_constant():
    assert "far too early" in solved(CASES / "bypass_transition.toml", stream__turbulence_intensity="0.9 %").warnings
    assert "far too early" not in example("bypass_transition").warnings


def test_a_sudden_pressure_rise_warns_before_the_shear_shows_it():
    edge = {"expression": "1 - 0.04 * (1 + tanh((x - 0.9) / 0.002))"}
    result = solved(
        {"dimensionless": {"reynolds": 1e6}, "transition": {"x": 0}},
        stream__edge_velocity=edge,
        wall__normal_velocity=-0.01,
    )
    assert "Stratford" in result.warnings


@pytest.mark.parametrize(
    ("base", "changes", "name"),
    [
        (CYLINDER, {"wall__heat_flux": 1}, "Nu_whole"),
        (CYLINDER, {"wall__normal_velocity": -0.001}, "Nu_whole"),
        (
            AIR,
            {"stream__velocity": 200, "body__length": 0.03, "wall__unheated_length": 0.02, "model__dissipation": True},
            "Nu",
        ),
        (AIR, {"stream__velocity": 20, "transition": {"reynolds": 5e5, "abrupt": True}}, "delta_99"),
        ({"dimensionless": {"reynolds": 5e3, "prandtl": 0.01}}, {}, "Nu"),
    ],
)
def test_correlations_are_in_range_only_where_they_hold(base, changes, name):
    assert not bl_march.compare(solved(base, **changes))[f"{name}_in_range"].values.ravel()[-1]


def test_under_a_flux_the_whole_cylinder_gives_that_flux():
    both = bl_march.compare(solved(body={"shape": "cylinder", "diameter": 0.05}, wall={"heat_flux": 1000}))
    assert float(both.heat_rate_whole_correlation) == pytest.approx(1000 * np.pi * 0.05)


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("MEG-10%", {"stream__pressure": "0.1 bar"}, r"may boil.*Water, which boils at 319\.0 K"),
        ("DowJ2", {"stream__pressure": "0.5 bar", "wall__temperature": "170 C"}, "may boil.*DowJ"),
        ("INCOMP::Ethanol", {"wall__temperature": "90 C"}, r"may boil.*351\.\d K"),
        ("SAB", {}, "Boiling is unchecked"),
        ("NaK", {"stream__temperature": "400 C", "wall__temperature": "410 C"}, "nitrate salt"),
        ("HFE", {"wall__temperature": "25 C"}, "14 times"),
    ],
)
def test_liquids_that_mislead(name, changes, words):
    assert re.search(words, solved(AIR, fluid__name=name, stream__velocity=0.5, **changes).warnings)


def test_a_result_names_its_substance():
    for name, words in (
        ("MEG-30%", "Ethylene Glycol - aq, 30 % by mass"),
        ("APG-30%", "30 % by volume"),
        ("T66", "Therminol66"),
    ):
        result = solved(AIR, fluid__name=name, stream__velocity=1, wall__temperature="25 C")
        assert words in result.fluid
        assert "boil" not in result.warnings.lower()


def test_freezing_follows_the_melting_line():
    water = {"fluid__name": "water", "stream__velocity": 0.5, "stream__pressure": "1000 bar"}
    assert solved(AIR, wall__temperature="-5 C", **water).heat_rate < 0
    assert re.search(r"264\.2\d K.*freeze", refusal(AIR, wall__temperature="-10 C", **water))


@pytest.mark.parametrize(
    ("slip", "meant", "words"),
    [
        ({"stream__pressure": 101.3}, {"stream__pressure": "101.3 Pa"}, '"101.3 kPa"'),
        ({"wall__temperature": 230}, {"wall__temperature": "230 K"}, '"230 degC"'),
        (
            {"body": {"shape": "cylinder", "diameter": 0.5, "length": 0.3}},
            {"body": {"shape": "cylinder", "diameter": 0.5, "length": 0.3, "width": 1}},
            'width = "0.3 m"',
        ),
    ],
)
def test_a_slip_still_runs_and_shows_the_likely_meaning(slip, meant, words):
    assert words in solved(AIR, **slip).warnings
    confirmed = solved(AIR, **meant)
    assert words not in confirmed.warnings + bl_march.solve(confirmed).warnings


def test_a_specific_heat_in_kilojoules():
    assert (
        '"1.007 kJ/(kg K)"'
        in solved(fluid__prandtl=None, fluid__conductivity=2.6e-5, fluid__specific_heat=1.007).warnings
    )
