"""Results as releases wrote them (most with only five nodes across the layer). Never regenerate them."""

import inspect
import json
import pkgutil
from importlib.metadata import version

import numpy as np
import pytest
import typer
from matplotlib.figure import Figure
from support import CASES, ROOT, typed

import bl_march
from bl_march.case.schema import KINDS
from bl_march.cli import app
from bl_march.variables import VARIABLES

DATA = ROOT / "tests/data"
RELEASED = json.loads((DATA / "released_names.json").read_text(encoding="utf-8"))  # as release 16b4a50 gave them
STORED = sorted(DATA.glob("release_*/*.nc"))
TOTALS = ("drag", "cf_mean", "area", "heat_rate", "h_mean", "Nu_mean", "T_wall_mean", "T_wall_max", "Re_L", "Pr")
TOTALS += ("T_heater_max", "T_heater_mean", "heat_supplied", "heat_radiated", "heat_back")
TOTALS += ("T_outlet", "pressure_drop_outlet", "mass_flow", "evaporation_rate", "heat_released", "pumping_power")


def rise(result, name):
    return result[name] - result.T_stream if name.startswith("T_") else result[name]


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_a_stored_result_opens_and_its_case_gives_the_same_numbers(path):
    old = bl_march.load(path)
    if path.stem == "sodium" and tuple(map(int, version("CoolProp").split(".")[:2])) < (8, 1):
        pytest.skip("stored with CoolProp 8.1; in older ones sodium's density is 0.4 % lower")
    tolerance = bl_march.load_case(old).numerics.tolerance
    end = 0.97 * old.x_separation if old.status == "separated" else old.x[-1]
    places = old.x.values[(old.x > 0.1 * end) & (old.x <= end)][::-9]
    new = bl_march.solve(bl_march.load_case(old, {"output.stations": places}))

    assert new.status == old.status
    if path.stem == "double_pipe":  # Up to 0.3, turbulent water had too little heat transfer at the wall.
        tolerance = 0.06
    assert set(old.variables) <= set(new.variables)
    for result in (old, new):
        assert set(RELEASED["comparisons"][path.stem].split()) <= set(bl_march.compare(result).variables)
    # Totals carried on to separation have errors of their own, and blow-off is placed to 0.1 %.
    slack = 0 if old.status == "complete" else 2e-3 if path.stem == "blowing" else 1e-4
    for name in (*TOTALS, "x_separation", "x_transition"):
        if (path.stem, name) == ("wall_temperature", "T_wall_max"):  # 0.1 missed the peak, at x = 0
            assert float(rise(new, name)) == pytest.approx(30)
        elif (path.stem, name) == ("steel_pipe", "T_wall_max"):  # likewise 0.2, by 2e-4 K
            assert float(rise(new, name)) == 0
        elif (path.stem, name) == ("polymer_sheet", "T_wall_max"):  # 0.3 did not resolve the sheet's cooled skin.
            assert new.T_wall.max() <= new[name] < old[name]
        elif name in old:
            np.testing.assert_allclose(rise(new, name), rise(old, name), rtol=tolerance + slack, err_msg=name)
    for name in ("cf", "Nu"):
        if name in old:
            before, now = old.sel(x=places), new.sel(x=places)
            gap = abs(now[name] - before[name]).fillna(0)
            allowed = np.maximum(tolerance, before[f"{name}_error"] + now[f"{name}_error"]) * abs(before[name])
            assert (gap <= allowed.fillna(0)).all(), name


@pytest.mark.parametrize(("release", "tolerance"), [("0.1", 2e-6), ("0.2", 1e-4)])
def test_a_stored_sweep_opens_and_is_swept_again(release, tolerance):
    old = bl_march.load(DATA / f"release_{release}_sweep.nc")
    new = bl_march.sweep(old, {key: old[key].values for key in old.parameters.split()}, workers=1)
    assert new.status.values.tolist() == old.status.values.tolist()
    assert old.T_wall.dims[-1] == "station"
    for name in {"T_wall_max", "T_heater_max"} & set(old.data_vars):
        np.testing.assert_allclose(rise(new, name), rise(old, name), rtol=tolerance)
    assert bl_march.fit_nusselt(old).m == pytest.approx(0.5, abs=0.01 if release == "0.1" else 0.05)


@pytest.mark.parametrize("name", RELEASED["arguments"])
def test_a_released_function_takes_its_arguments_in_their_order(name):
    released = RELEASED["arguments"][name].split()
    assert list(inspect.signature(pkgutil.resolve_name(name)).parameters)[: len(released)] == released


def test_the_released_names_flags_keys_and_variables_are_all_there():
    for module, names in RELEASED["names"].items():
        assert [name for name in names.split() if not hasattr(pkgutil.resolve_name(module), name)] == []
    for name, flags in RELEASED["flags"].items():
        parameters = typer.main.get_command(app).commands[name].params
        assert set(flags.split()) <= {flag for each in parameters for flag in (*each.opts, *each.secondary_opts)}
    assert set(RELEASED["keys"].split()) <= set(KINDS)
    assert set(RELEASED["variables"].split()) <= set(VARIABLES)


@pytest.mark.parametrize("name", RELEASED["json"])
def test_the_released_json_keys_are_all_there(name):
    printed = json.loads(typed("run", CASES / f"{name}.toml", "--json").stdout)
    assert set(RELEASED["json"][name].split()) <= set(printed)


def test_a_stored_airfoil_opens_and_gives_the_same_coefficients():
    old = bl_march.load(DATA / "release_0.3_whole_airfoil.nc")
    new = bl_march.solve(old)
    assert set(old.variables) <= set(new.variables)
    assert abs(new.lift_coefficient - old.lift_coefficient) < old.lift_coefficient_error
    assert abs(new.drag_coefficient / old.drag_coefficient - 1) < old.drag_coefficient_error
    assert float(bl_march.at(old.sel(side="upper"), 0.2 * old.reference_length.item()).cf) > 0


@pytest.mark.usefixtures("no_layout")
@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
def test_a_stored_result_is_summarised_and_drawn(path):
    done = typed("compare", path, "--full", "--units", "us")
    assert done.returncode == 0, done.stderr
    assert bl_march.load(path).title in done.stdout
    assert bl_march.plots.overview(path, figure=Figure()).axes
