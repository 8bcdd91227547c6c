"""Each kind of result goes through everything that a user does with one."""

from copy import copy
from functools import cache
from pathlib import Path

import pytest
import xarray as xr
from compliance_checker.cf import util
from compliance_checker.runner import CheckSuite, ComplianceChecker
from support import CASES, example
from typer.testing import CliRunner

import bl_march
from bl_march import bundled
from bl_march.cli import app

ROLES = ("auxiliary_coordinate", "geophysical", "time", "axis", "z", "flag", "latitude", "longitude", "cell_boundary")
SURVEYS = [f"get_{each}_variables" for each in ROLES]
SURVEYS += ["get_time_variable", "get_climatology_variable", "coordinate_dimension_matrix"]
KINDS = {
    "real_board": ("wall.heater.CPU.power", [1.8]),
    "cold_window": ("body.width", [1, 2]),
    "misting_window": ("vapour.relative_humidity", [0.2, 0.6]),
    "bare_pipe": ("stream.pressure", [101325]),
    "supersonic_cone": ("model.turbulent_prandtl", ["kays-crawford", 0.9]),
    "lagged_pipe": ("body.inlet", ["developed"]),
    "double_pipe": ("far_wall.heat_flux", [1000]),
    "fin_chimney": ("body.gap", [0.005, 0.01]),
    "measured_start": ("model.turbulence", ["spalart-allmaras", "sst", "cebeci-smith"]),
    "decaying_turbulence": ("transition.abrupt", [False]),
    "naca_2412": ("body.side", ["upper", "lower"]),
    "heated_leading_edge": ("body.angle", [0.02]),
    "glass_fibre": ("wall.feed_temperature", [900]),
    "bubble": ("model.interaction", [True, False]),
    "rough_hull": ("body.width", [1, 2]),
}


@pytest.fixture
def quick_checker(monkeypatch):
    """For each variable, the CF checker looks through all the others again. Once is enough."""
    for name in SURVEYS:
        survey = cache(getattr(util, name))
        monkeypatch.setattr(util, name, lambda file, survey=survey: copy(survey(file)))


@pytest.mark.usefixtures("quick_checker", "no_layout")
@pytest.mark.parametrize("name", KINDS)
def test_a_result_goes_through_everything(name):
    result = example(name)
    bl_march.save(result, "r.nc")
    xr.testing.assert_identical(bl_march.load("r.nc").drop_attrs(deep=False), result.drop_attrs(deep=False))
    assert bl_march.solve("r.nc").drag.values == pytest.approx(result.drag.values, rel=1e-9)
    for words in ("compare", "plot", "report", "export", "export -o r.vts", "export --profiles -o p.csv --units us"):
        done = CliRunner().invoke(app, [*words.split(), "r.nc"], catch_exceptions=False)
        assert done.exit_code == 0, done.output
    assert {path.suffix for path in Path().rglob("r*")} >= {".png", ".html", ".csv", ".vts"}
    key, values = KINDS[name]
    table = bl_march.sweep(CASES / f"{name}.toml", {key: values}, workers=1)
    assert set(table.status.values.tolist()) <= {"complete", "separated"}
    bl_march.save(table, "sweep.nc")
    CheckSuite.load_all_available_checkers()
    passed, failed = ComplianceChecker.run_checker("r.nc", ["cf:1.8"], 0, "lenient", output_filename="cf.txt")
    assert passed, Path("cf.txt").read_text(encoding="utf-8")
    assert not failed


def test_every_case_is_listed_under_one_purpose():
    assert sorted(" ".join(bundled.PURPOSES.values()).split()) == sorted(bundled.case_files())
