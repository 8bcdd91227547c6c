"""The ranges hold the real value, are narrow where the model is good, and name their cause."""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import CASES, PLATE, ROOT, changed, example, given_to, shown, solved, typed

import bl_march
from bl_march.records.uncertainty import Deviation, Nature, Uncertainty, bias, scatter
from bl_march.simulation.answers import answers
from bl_march.simulation.setup.prepare import prepare
from bl_march.simulation.solve import solve_case
from bl_march.simulation.uncertainty.model_errors import MODEL_ERRORS
from bl_march.simulation.uncertainty.ranges import combined
from bl_march.simulation.uncertainty.response import response

AIR = {
    "fluid": {"name": "air"},
    "stream": {"velocity": 5, "temperature": "20 degC"},
    "body": {"length": 0.5},
    "wall": {"temperature": "60 degC"},
}
EXCHANGER = {
    "fluid": {"name": "water"},
    "stream": {"mass_flow": 0.3, "temperature": "80 degC"},
    "body": {"shape": "annulus", "diameter": 0.035, "inner_diameter": 0.022, "length": 12},
    "wall": {
        "layer": [{"thickness": 0.001, "conductivity": 380}],
        "back": {"fluid": "water", "velocity": 0.956, "temperature": "15 degC"},
    },
    "model": {"auto": True},
}
PIPE = {"shape": "pipe", "diameter": 0.02, "length": 3}


def reach(result, name):
    return float(max(result[f"{name}_high"] / result[name] - 1, 1 - result[f"{name}_low"] / result[name], key=abs))


def holds(result, name, real):
    return bool(result[f"{name}_low"] <= real <= result[f"{name}_high"])


def cause(result, name):
    return result[f"{name}_high"].attrs["largest_cause"]


def codes(result):
    return [each.code for each in bl_march.diagnostics(result)]


@pytest.mark.parametrize("name", sorted(path.stem for path in CASES.glob("*.toml")))
def test_every_answer_lies_in_its_own_range(name):
    result = example(name)
    wanted = {"drag", "heat_rate", "T_wall_max", "pressure_drop_outlet", "T_outlet", "evaporation_rate"}
    wanted |= {"lift_coefficient", "drag_coefficient", *(key for key in result if key.endswith("_whole"))}
    for key in wanted & set(result):
        assert ((result[f"{key}_low"] <= result[key]) & (result[key] <= result[f"{key}_high"])).all(), key
        assert result[f"{key}_low"].units == result[key].units


def test_ranges_are_narrow_where_the_model_is_good():
    for name in ("starter", "blasius"):
        assert 0.01 < reach(example(name), "heat_rate") < 0.04
        assert 0.01 < reach(example(name), "drag") < 0.04
    lagged = example("lagged_pipe")
    assert abs(lagged.heat_rate_high - lagged.heat_rate_low) < 0.05 * abs(lagged.heat_rate)
    assert 0.1 < reach(solved(AIR, stream__velocity=30, transition__x=0), "heat_rate") < 0.15


def test_independent_errors_add_as_squares_and_known_effects_in_full():
    def of(*uncertainties):
        return combined({"drag": 10.0}, uncertainties, lambda deviation: {"drag": 10 * deviation.friction})["drag"]

    three, four = scatter("three", Deviation(0.03)), scatter("four", Deviation(0.04))
    assert of(three, four) == (pytest.approx(-0.5), pytest.approx(0.5), "four")
    assert of(three, four, bias("known", Deviation(0.1)))[:2] == pytest.approx((-0.5, 1.5))
    assert of(three, Uncertainty("other", Nature.REGIME, (Deviation(2.0),)))[:2] == pytest.approx((-0.3, 20))
    assert of(bias("one", Deviation(-0.6)), bias("two", Deviation(-0.6))).below == pytest.approx(-8.4)


BACK = {"back": {"temperature": 350, "h": 12}}
SHEET = {"velocity": 0.05, "feed_temperature": 400, "emissivity": 0.5}
SHEET |= {"layer": [{"thickness": 1e-4, "conductivity": 0.3, "density": 1000, "specific_heat": 2000}]}
DEVELOPED = {"body": PIPE | {"length": 1.0, "inlet": "developed"}, "stream__velocity": 0.4}


@pytest.mark.parametrize(
    ("changes", "names"),
    [
        ({}, ["heat_rate"]),
        ({"wall": {"heat_flux": 300}}, ["T_wall_max"]),
        ({"wall": {"heat_flux": 900, "emissivity": 0.9}}, ["heat_rate", "T_wall_max"]),
        ({"wall": BACK}, ["heat_rate", "T_wall_max"]),
        ({"wall": {"wet": True, "heat_flux": 900}, "vapour__name": "water"}, ["T_wall_max"]),
        ({"wall": {"wet": True}, "vapour__name": "water"}, ["evaporation_rate"]),
        (DEVELOPED | {"body": DEVELOPED["body"] | {"length": 0.6}}, ["heat_rate", "T_outlet"]),
        (DEVELOPED | {"wall": {"heat_flux": 20}}, ["T_wall_max"]),
        ({"wall": SHEET, "stream__velocity": 1}, ["heat_rate", "T_outlet"]),
    ],
)
def test_the_network_gives_what_a_march_with_a_higher_h_does(changes, names):
    """With the conductivity, viscosity and density raised together at a fixed ρ cp U, only h changes."""
    case, factor = changed(**changes), 1.1
    run = solve_case(prepare(case))
    # In a duct h goes as k. On a plate it goes as k^½ at a fixed ρ cp and Pr.
    power = 1 if case.body.shape == "pipe" else 2
    more = {"fluid__conductivity": 0.026 * factor**power, "fluid__kinematic_viscosity": 1.5e-5 * factor**power}
    if case.vapour:
        more["vapour__schmidt"] = float(bl_march.solve(case).Sc)
    own, other = answers(run), answers(solve_case(prepare(changed(case, **more))))
    estimate = response(run)(Deviation(h=factor - 1))
    for name in names:
        assert estimate[name] == pytest.approx(other[name] - own[name], rel=0.25), name


def test_the_h_of_a_back_counts_by_its_share_of_the_resistance():
    wall = {"layer": [{"thickness": 0.004, "conductivity": 0.04}], "back": {"temperature": 350, "h": 10}}
    run = solve_case(prepare(changed(wall=wall)))
    more = answers(solve_case(prepare(changed(wall=wall, wall__back__h=10.5))))["heat_rate"] - answers(run)["heat_rate"]
    assert response(run)(Deviation(h_back=0.05))["heat_rate"] == pytest.approx(more, rel=0.15)


def test_the_manual_has_the_table_of_model_errors():
    page = (ROOT / "docs" / "uncertainty.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| ([^|]+) \| (\d+) \| (\d+) \|", page, re.MULTILINE)
    assert {name: (int(a), int(b)) for name, a, b in rows} == {
        name: tuple(round(100 * each) for each in row) for name, row in MODEL_ERRORS.items()
    }


def test_an_exchanger_whose_second_stream_warms():
    """By effectiveness and NTU it passes 46.5 kW in counterflow, and 37.9 kW in parallel flow."""
    result = solved(EXCHANGER)
    assert holds(result, "heat_rate", -46.5e3)
    assert holds(result, "heat_rate", -37.9e3)
    assert "behind the wall" in cause(result, "heat_rate")
    assert codes(result)[0] == "back_fluid_warms"


@pytest.mark.parametrize(
    ("changes", "key", "under", "over"),
    [
        ({"body": {"shape": "rod", "diameter": 0.002, "length": 3}}, "stream__velocity", 15.96, 16.07),
        ({"body": PIPE, "wall__temperature": "25 degC"}, "stream__velocity", 1.7, 1.8),
        ({}, "stream__velocity", 15, 19),
    ],
    ids=["rod", "pipe", "plate"],
)
def test_near_a_threshold_each_range_holds_the_answer_of_the_other_regime(changes, key, under, over):
    laminar, turbulent = (solved(AIR, model__auto=True, **changes, **{key: each}) for each in (under, over))
    assert laminar.intermittency.max() == 0 < turbulent.intermittency.max()
    per_speed = (over / under) ** 0.8
    assert holds(laminar, "heat_rate", turbulent.heat_rate / per_speed)
    assert holds(turbulent, "heat_rate", laminar.heat_rate * per_speed**0.6)
    assert "may be turbulent" in cause(laminar, "heat_rate")


def test_a_layer_that_is_left_laminar_spans_the_turbulent_answer():
    result = solved(AIR, stream__velocity=60)
    assert holds(result, "heat_rate", solved(AIR, stream__velocity=60, model__auto=True).heat_rate)
    assert re.search(r"heat rate +853 W \(real value 8\d\d to \d+ W: the layer may be turbulent\)", shown(result))


@pytest.mark.parametrize(
    ("changes", "lifted", "name", "words"),
    [
        ({"stream__velocity": 0.4}, {"buoyancy__direction": "up"}, "heat_rate", "buoyancy"),
        ({"stream__velocity": 95, "body__length": 0.03}, {"model__dissipation": True}, "heat_rate", "friction"),
        ({"fluid__name": "T66", "stream__velocity": 2}, {"fluid__properties": "variable"}, "drag", "properties"),
        ({"numerics": {"nx": 4, "ny": 8}, "wall__unheated_length": 0.3}, {"numerics": None}, "heat_rate", "numerical"),
        (
            {"body": {"shape": "revolution", "length": 0.5, "radius": 0.005}},
            {"model__transverse_curvature": True},
            "heat_rate",
            "curvature",
        ),
    ],
)
def test_a_range_holds_the_march_with_the_effect_that_was_left_out(changes, lifted, name, words):
    result, real = solved(AIR, **changes), solved(AIR, **changes | lifted)
    assert abs(real[name] / result[name] - 1) > 0.03
    assert holds(result, name, real[name])
    assert words in cause(result, name)


def test_a_short_plate_has_the_drag_of_its_edges():
    """The triple-deck solution has mean cf = 1.328 Re^-1/2 + 2.66 Re^-7/8."""
    result = solved({"dimensionless": {"reynolds": 1000}, "body": {"sides": 2}})
    assert holds(result, "drag", 1.328 / 1000**0.5 + 2.66 / 1000 ** (7 / 8))


def test_radiation_without_an_emissivity_is_named_and_not_sized():
    result = solved(AIR, wall={"heat_flux": 500})
    assert [(each.code, each.effect) for each in bl_march.diagnostics(result)] == [("radiation_left_out", None)]
    assert "Radiation is left out" in shown(result)


def test_a_thousandth_of_a_kelvin_does_not_matter():
    assert (
        codes(solved(AIR, stream__velocity=2, wall={"temperature": "20 degC", "wet": True}, vapour__name="water")) == []
    )


def test_a_large_error_of_the_marched_part_is_not_called_small():
    result = solved(AIR, body={"shape": "cylinder", "diameter": 0.025}, stream__velocity=10)
    assert bl_march.diagnostics(result)[0].effect == 0.85
    assert "under 5" not in shown(result)
    assert float(result.h_whole) == pytest.approx(float(result.heat_rate_whole) / (np.pi * 0.025 * 40))


def test_cavitation():
    foil = {"shape": "airfoil", "coordinates": "NACA 2412", "chord": 0.15, "angle": "4 deg", "side": "both"}
    case = {"fluid": {"name": "water"}, "stream": {"velocity": 18, "temperature": "20 degC"}, "body": foil}
    result = solved(case)
    assert float(result.pressure_coefficient_min) == pytest.approx(-1.3, abs=0.15)
    assert codes(result)[0] == "cavitation"
    assert "cavitates" in cause(result, "drag_coefficient")
    assert "cavitation" not in codes(bl_march.solve(bl_march.load_case(case, bl_march.diagnostics(result)[0].remedy)))
    assert "cavitation" not in codes(solved(case, stream__velocity=11))  # 99 kPa over ½ ρ U² is 1.64.


def test_frost():
    humid = {"vapour": {"name": "water", "relative_humidity": 0.6}}
    chilled = {"fluid__name": "MEG-50%", "stream": {"velocity": 0.2, "temperature": "-15 degC"}, "body": PIPE}
    assert "frost" in codes(solved(AIR, wall__temperature="-10 degC"))
    assert "frost" in codes(solved(AIR, wall__temperature="-10 degC", **humid))
    assert "frost" in codes(solved(AIR, wall={"back": {"temperature": "20 degC", "velocity": 0}}, **chilled))
    assert "frost" not in codes(solved(AIR, wall__temperature="2 degC", **humid))
    assert "frost" not in codes(solved(AIR, wall__temperature="-5 degC", stream__temperature="-20 degC"))


def test_the_summary_gives_the_range_and_full_adds_the_numerical_error():
    assert re.search(r"heat rate +246 W ± [23] %; the wall's loss", shown(example("starter")))
    assert "numerical error" not in shown(example("starter"))
    assert re.search(r"246\.3 W ± [23] %.*numerical error 0\.0+\d %", shown(example("starter"), "--full"))
    assert re.search(r"hottest wall +[\d.]+ °F ± [\d.]+ °F", shown(example("board"), "--units", "us"))


def test_a_summary_says_gain_or_loss_and_repeats_no_row():
    oil = shown(example("engine_oil"))
    assert "the wall's gain" in oil
    assert not re.search(r"-\d+ W", oil)
    assert "the fluid's loss" in shown(example("lagged_pipe"))
    assert shown(example("pool")).count("  mean Sh  ") <= 1
    assert "drag" not in shown(example("board"))
    assert "mean cf = 0.0042" in shown(solved({"dimensionless": {"reynolds": 1e5}}))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"stream__velocity": 30, "transition__x": 0}, "δ99 is .* under the textbook's"),
        ({"stream__velocity": 30, "transition__x": 0, "wall__roughness": 1e-3}, "for a smooth wall"),
        ({"fluid__name": "water", "stream__velocity": 3, "transition__x": 0}, "too weak for a turbulent liquid"),
        ({"stream__velocity": 20, "transition__x": 0, "body": PIPE | {"length": 0.1}}, "entrance"),
    ],
)
def test_a_second_opinion_says_which_to_believe(changes, words):
    assert re.search(words + r"[^.]*(\.\d[^.]*)*so believe", " ".join(shown(solved(AIR, **changes)).split()))


def test_tables_carry_the_ranges_in_the_units_that_were_typed():
    swept = bl_march.sweep(AIR, {"body.length": "100, 200 mm"}, workers=1)
    assert swept.heat_rate_high.values[1] == float(solved(AIR, body__length=0.2).heat_rate_high)
    given_to("export", swept, "--brief", "-o", "brief.csv")
    table = pd.read_csv("brief.csv")
    assert list(table)[:4] == ["body.length [mm]", "heat_rate [W]", "heat_rate_low [W]", "heat_rate_high [W]"]
    assert table["body.length [mm]"].tolist() == [100, 200]
    given_to("export", example("board"), "--brief", "-o", "board.csv")
    assert pd.read_csv("board.csv")["T_wall_max [°C]"][0] == pytest.approx(float(example("board").T_wall_max) - 273.15)
    printed = typed("sweep", CASES / "starter.toml", "--vary", "stream.velocity=10,15 ft/s").stdout
    assert re.search(r"15 ft/s +\d+ W ± \d %", printed)
    found = typed("find", CASES / "starter.toml", "--vary", "body.length", "--until", "heat_rate=200 W", "--json")
    assert json.loads(found.stdout)["heat_rate_low"] < 200 < json.loads(found.stdout)["heat_rate_high"]


def test_a_sweep_takes_a_data_frame():
    frame = pd.DataFrame({"stream.velocity": [1, 4], "body.length [cm]": [50, 100]})
    swept = bl_march.sweep(PLATE, frame, workers=1)
    assert float(swept.drag[1] / swept.drag[0]) == pytest.approx(8 * 2**0.5)
    with pytest.raises(bl_march.CaseError, match="empty cell"):
        bl_march.sweep(PLATE, pd.DataFrame({"stream.velocity": [1, None]}))


def test_a_fit_is_of_the_value_shown_and_needs_three_points():
    tube = changed(AIR, body={"shape": "cylinder", "diameter": 0.025})
    swept = bl_march.sweep(tube, {"stream.velocity": [5, 7, 10]}, workers=1)
    fit = bl_march.fit_nusselt(swept)
    assert fit.C * swept.Re_L.values**fit.m == pytest.approx(swept.Nu_whole.values, rel=0.01)
    with pytest.raises(bl_march.CaseError, match="three points"):
        bl_march.fit_nusselt(swept.isel({"stream.velocity": [0, 2]}))


def test_an_older_result_has_no_ranges_and_is_still_shown():
    assert "±" not in typed("compare", Path(ROOT / "tests/data/release_0.1/starter.nc")).stdout
