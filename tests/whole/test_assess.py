import json
import math
import tomllib
from pathlib import Path

import pytest
from support import CASES, PLATE, changed, example, typed

import bl_march


def by_hand(path, lines):
    """Add the lines to the case file's tables, as a user would."""
    case = tomllib.loads(path.read_text(encoding="utf-8"))
    for table, keys in tomllib.loads(lines).items():
        case.setdefault(table, {}).update(keys)
    for line in lines.splitlines():
        if line.startswith("# remove "):
            del case["transition"][line.split()[-1]]
    return bl_march.solve(case)


@pytest.mark.parametrize("name", ["starter", "heated_board", "cylinder", "mixed_plate", "bypass_transition"])
def test_each_change_is_that_of_its_lines(name):
    found, base = bl_march.assess(CASES / f"{name}.toml"), example(name)
    ran = [each for each in (found.sel(assumption=key) for key in found.assumption.values) if not each.reason.item()]
    assert len(ran) >= 4
    for each in ran:
        other = by_hand(CASES / f"{name}.toml", each.lines.item())
        expected = [float(other.drag / base.drag) - 1, math.nan, math.nan]
        if "T_wall" in base:
            rise = (other.T_wall_max - base.T_stream) / (base.T_wall_max - base.T_stream)
            expected[1:] = float(other.heat_rate / base.heat_rate) - 1, float(rise) - 1
        assert each.change.values.tolist() == pytest.approx(expected, abs=1e-9, nan_ok=True)
    sizes = [float(abs(each.change).max()) for each in ran]
    assert sizes == sorted(sizes, reverse=True)


def test_only_what_applies_is_listed_and_a_duct_has_its_pressure_drop():
    tube = changed(body__shape="pipe", body__diameter=0.005)
    found = bl_march.assess(tube)
    assert set(found.assumption.values) == {"buoyancy, flow up", "buoyancy, flow down", "viscous heating"}
    upright = bl_march.solve(changed(tube, buoyancy__direction="up")).pressure_drop_outlet
    change = found.change.sel(assumption="buoyancy, flow up", quantity="pressure_drop")
    assert float(change) == pytest.approx(float(upright / bl_march.solve(tube).pressure_drop_outlet) - 1)
    assert "No assumption is left" in typed("assess", CASES / "flow_only.toml", "--set", "stream.velocity=0.1").stdout


def test_a_rerun_that_fails_shows_no_raw_error():
    found = bl_march.assess(changed(body={"shape": "cylinder", "diameter": 0.1}, stream__velocity=0.02))
    assert "has no result" in found.reason.sel(assumption="buoyancy, flow down").item()


def test_a_held_wall_is_told_what_it_radiates():
    radiated = 5.670374419e-8 * (340**4 - 300**4)
    assert f"radiates {radiated:.3g} W" in bl_march.assess(PLATE).warnings.sel(assumption="black wall").item()


@pytest.mark.usefixtures("no_layout")
def test_the_command_and_the_report():
    case = CASES / "heated_board.toml"
    text = typed("assess", case, "-o", "worth.png").stdout
    assert all(words in text for words in ("black wall", "####", "[wall] emissivity = 1"))
    assert "Radiation is left out" not in text  # the case as given says that already
    assert Path("worth.png").read_bytes().startswith(b"\x89PNG")
    assert json.loads(typed("assess", case, "--json").stdout)["black wall"]["change"]["temperature_rise"] < -0.1
    assert typed("assess", case, "-o", "worth.csv").returncode == 2
    typed("report", case, "-o", "page.html")
    assert "[wall] emissivity = 1" in Path("page.html").read_text(encoding="utf-8")


def test_a_duct_is_tried_turbulent():
    tube = changed(body={"shape": "pipe", "diameter": 0.05, "length": 2}, stream__velocity=15)
    turbulent = bl_march.solve(changed(tube, transition__x=0)).drag / bl_march.solve(tube).drag - 1
    found = bl_march.assess(tube).change.sel(assumption="turbulent flow", quantity="drag")
    assert float(found) == pytest.approx(float(turbulent), rel=0.01)


def test_a_heated_airfoil_under_e_to_the_n():
    wing = changed(CASES / "naca_2412.toml", fluid={"name": "air"}, stream__temperature=263, wall__temperature=283)
    assert abs(bl_march.assess(wing).change.sel(assumption="buoyancy, flow up", quantity="drag")) < 0.01
