"""Order of accuracy, and the honesty of the error estimate."""

import numpy as np
import pytest
from support import HOWARTH, solved

from bl_march import similarity
from bl_march.solver.accuracy import refine
from bl_march.solver.grid.stations import Request, place_stations
from bl_march.studies.verification.laminar import BLASIUS_SHEAR, FLOWS, PRANDTL_TABLE, scaled


def honest(value, exact, estimate, rounding=0.0):
    return np.all(np.abs(value / exact - 1) <= np.maximum(3 * estimate, 1e-9) + rounding)


@pytest.mark.parametrize("group", "FN")
@pytest.mark.parametrize("grids", [[(50, 64), (100, 64), (200, 64)], [(64, 50), (64, 100), (64, 200)]], ids=["x", "y"])
def test_second_order(group, grids):
    coarse, middle, fine = (float(scaled(numerics={"nx": nx, "ny": ny}, **HOWARTH)[group][-1]) for nx, ny in grids)
    assert np.log2((coarse - middle) / (middle - fine)) == pytest.approx(2, abs=0.1)


def test_second_order_behind_a_step():
    errors = [
        float(scaled(numerics={"nx": n, "ny": n}, wall={"unheated_length": 0.25}).N[-1]) - 0.34138751
        for n in (100, 200)
    ]
    assert np.log2(errors[0] / errors[1]) == pytest.approx(2, abs=0.1)


@pytest.mark.parametrize("prandtl", PRANDTL_TABLE)
@pytest.mark.parametrize("flux", [False, True])
def test_estimate_holds_at_every_station_for_every_prandtl_number(prandtl, flux):
    result = scaled(prandtl, wall={"heat_flux": 1} if flux else {})
    exact = (similarity.uniform_flux if flux else similarity.pohlhausen)(prandtl)
    assert honest(result.N, exact.nusselt, result.Nu_error)
    assert honest(result.F, BLASIUS_SHEAR, result.cf_error)
    assert max(result.cf_error.max(), result.Nu_error.max()) <= 1e-6
    assert max(result.momentum_balance, result.energy_balance) < 1e-5


@pytest.mark.parametrize("name", FLOWS)
def test_estimate_holds_at_the_reference_stations(name):
    flow = FLOWS[name]
    result = scaled(output={"stations": list(flow.stations)}, **flow.tables)
    for x, references in flow.stations.items():
        at = result.sel(x=x)
        for value, exact, estimate in zip((at.F, at.N), references, (at.cf_error, at.Nu_error), strict=True):
            assert exact is None or honest(value, exact, estimate)


@pytest.mark.parametrize(
    "tables",
    [
        {"stream": HOWARTH["stream"]},
        {"wall": {"unheated_length": 0.25}},
        {"wall": {"normal_velocity": {"x": [0, 0.4, 0.4, 1], "values": [0, 0, -0.02, -0.02]}}},
    ],
    ids=["separation", "heating step", "suction step"],
)
def test_estimate_holds_next_to_singular_points(tables):
    result = scaled(**tables)
    better = scaled(numerics={"tolerance": 1e-8}, output={"stations": result.x.values[-60:-1]}, **tables)
    x = np.intersect1d(result.x, better.x)
    result, better = result.sel(x=x), better.sel(x=x)
    heated = np.isfinite(result.Nu.values)
    assert len(x) > 50
    assert honest(result.cf, better.cf, result.cf_error)
    assert honest(result.Nu[heated], better.Nu[heated], result.Nu_error[heated])


def test_a_tolerance_of_1e_8_is_met():
    end = scaled(numerics={"tolerance": 1e-8}, **HOWARTH).isel(x=-1)
    assert end.warnings == ""
    assert (float(end.F), float(end.N)) == pytest.approx((0.116231443, 0.226923697), rel=1e-8)


def test_an_impossible_tolerance_says_what_was_reached():
    assert "tolerance of 1e-14 was not met" in scaled(numerics={"tolerance": 1e-14}, **HOWARTH).warnings


def test_a_fixed_grid_is_one_march_with_no_estimate(monkeypatch):
    from bl_march.solver import march

    calls, kernel = [], march.run_kernel
    monkeypatch.setattr(march, "run_kernel", lambda *arguments: calls.append(1) or kernel(*arguments))
    result = scaled(numerics={"nx": 40, "ny": 30}, **HOWARTH)
    assert (len(calls), dict(result.sizes)) == (1, {"x": 40, "eta": 31})
    assert result.cf_error.isnull().all()
    assert "no error estimate" in result.warnings


def test_the_physical_frame_finds_blasius():
    results = [scaled(numerics={"frame": "physical", "nx": n, "ny": n}) for n in (50, 100, 200)]
    errors = [abs(float(result.F[-1]) / BLASIUS_SHEAR - 1) for result in results]
    assert 5e-3 > errors[0] > 2 * errors[1] > 4 * errors[2]
    assert (results[0].y == results[0].y[0]).all()


def test_the_physical_frame_states_its_error():
    result = scaled(numerics={"frame": "physical"})
    assert honest(result.F, BLASIUS_SHEAR, result.cf_error)
    assert honest(result.N, 0.292680223, result.Nu_error)
    assert max(result.momentum_balance, result.energy_balance) < 1e-5


def test_stations_do_not_chase_rounding_behind_a_jump():
    def noisy(x):
        return 0.5 * np.sin(1e13 * x) * (np.abs(x - 0.975) < 1e-8)

    none = np.zeros(0)
    request = Request(1, 1, np.inf, np.array([0.975]), none, none, none, (), (noisy,), False, 0)
    assert (np.diff(place_stations(request).subdivided(64).x) > 0).all()


@pytest.mark.parametrize(
    ("changes", "similar"),
    [
        ({}, True),
        ({"wall": {"heat_flux": 100}, "body": {"shape": "wedge", "length": 1, "exponent": 0.3}}, True),
        ({"stream__velocity": 0, "body__length": 0.2, "buoyancy__direction": "up"}, True),
        ({"wall__temperature": lambda x: 300 + 40 * x**0.3}, True),
        ({"wall__temperature": {"expression": "340 + 0.001 * x"}}, False),
        ({"wall__temperature": lambda x: 340 + 0.01 * np.exp(-(((x - 0.61) / 0.002) ** 2))}, False),
        ({"wall__emissivity": 0.9}, False),  # the layer keeps its shape, but radiation's sum is not exact
        ({"body": {"shape": "revolution", "length": 1, "radius": {"expression": "0.3 * x**1.2"}}}, False),
    ],
)
def test_only_a_layer_that_keeps_its_shape_is_spared_more_stations(monkeypatch, changes, similar):
    result = solved(**changes)
    monkeypatch.setattr(refine, "keeps_its_shape", lambda _: False)
    both_ways = solved(**changes)
    assert (result.grid != both_ways.grid) == similar
    assert result.warnings == both_ways.warnings
    for name in {"tau_wall", "Nu", "drag", "heat_rate", "T_wall_mean", "heat_radiated"} & set(result.data_vars):
        np.testing.assert_allclose(result[name], both_ways[name], rtol=1e-7, err_msg=name)
