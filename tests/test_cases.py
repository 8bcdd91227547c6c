"""Every file in cases/ runs, conserves, and reruns from its result alone."""

import numpy as np
import pytest
import xarray as xr
from support import CASES, example, shown, typed

import bl_march
from bl_march.results.netcdf import layers_of

NAMES = sorted(path.stem for path in CASES.glob("*.toml"))
SEPARATING = {
    "blowing",
    "cylinder",
    "howarth",
    "sphere",
    "thermocouple",
    "suction_slot",
    "naca_2412",
    "naphthalene",
    "overhead_conductor",
}
EVENTS = ("x_chord_", "x_reattachment", "x_trailing_separation")
MAY_BE_NAN = {
    "h",
    "Nu",
    "St",
    "Nu_error",
    "Sh",
    "Sh_error",
    "h_mass",
    "h_mean",
    "Nu_mean",
    "x_separation",
    "x_transition",
    "entrance_length",
    "thermal_entrance_length",
    "profile_drag",
    "separation_angle",
    "heat_rate_whole_spread",
    "drag_whole_spread",
}


@pytest.mark.parametrize("name", NAMES)
def test_case_runs_and_balances(name):
    for layer in layers_of(example(name)).values():
        assert_sound(layer, name)
    full = shown(example(name), "--full")
    assert example(name).title in full
    assert "()" not in full
    lines = typed("run", CASES / f"{name}.toml").stdout.splitlines()
    assert len(lines) <= 24
    assert max(map(len, lines)) <= 100


def assert_sound(result, name):
    assert result.status == ("separated" if name in SEPARATING else "complete")
    assert "not met" not in result.warnings
    limit = 1e-3 if result.intermittency.max() > 0 else 1e-5
    assert result.momentum_balance < (1e-2 if "x_reattachment" in result else limit)  # backflow's inertia is left out
    assert result.get("energy_balance", 0) < limit
    assert (np.diff(result.x, prepend=0) > 0).all()
    for key, variable in result.variables.items():
        assert variable.attrs.keys() >= {"units", "long_name"}
        assert (
            key in MAY_BE_NAN or key in ("heater", "side") or str(key).startswith(EVENTS) or np.isfinite(variable).all()
        ), key


@pytest.mark.parametrize("name", NAMES)
def test_stored_case_gives_the_same_result(name):
    bl_march.save(example(name), "stored.nc")
    xr.testing.assert_identical(bl_march.load("stored.nc"), example(name))
    xr.testing.assert_identical(bl_march.solve("stored.nc"), example(name))
