import csv
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from support import HOWARTH, PLATE, example, given_to, solved

import bl_march
from bl_march import similarity
from bl_march.plots.along import measured_points
from bl_march.studies.verification.laminar import scaled


def rows(path):
    with Path(path).open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_a_profile_between_stations_matches_a_marched_one():
    marched = scaled(output={"stations": [0.0777]}, **HOWARTH).sel(x=0.0777)
    between = bl_march.profile(scaled(**HOWARTH), 0.0777)
    for name in ("y", "u", "v", "T"):
        np.testing.assert_allclose(between[name], marched[name], atol=1e-4 * float(abs(marched[name]).max()))
    with pytest.raises(bl_march.CaseError, match=r"up to 0\.1"):
        bl_march.profile(scaled(**HOWARTH), "20 cm")


def test_the_regular_grid_holds_blasius():
    grid = bl_march.regrid(example("blasius"), x=20, y=np.linspace(0, 0.03, 31))
    eta = (grid.y * np.sqrt(3 / (1.5e-5 * grid.x))).transpose("x", "y").values
    np.testing.assert_allclose(grid.u / 3, similarity.blasius().velocity(eta.ravel()).reshape(eta.shape), atol=1e-4)
    np.testing.assert_allclose(grid.v[:, -1] * np.sqrt(grid.x / (3 * 1.5e-5)), 0.8604, rtol=1e-3)
    assert bl_march.regrid(example("flow_only")).sizes == {"x": 200, "y": 100}


def test_wall_csv_has_units_and_reads_back_as_a_table():
    result = solved(wall__unheated_length=0.3)
    given_to("export", result, "-o", "wall.csv")
    assert [float(row["q_wall [W m-2]"]) for row in rows("wall.csv")] == result.q_wall.values.tolist()
    assert rows("wall.csv")[0]["h [W m-2 K-1]"] == ""
    points = measured_points(result, "q_wall", {"file": "wall.csv", "columns": ["x", "q_wall"]}, "x")
    np.testing.assert_array_equal(points, [result.x, result.q_wall])


def test_profile_csv():
    given_to("export", example("blasius"), "-o", "p.csv", "--at", "10 cm", "--at", 0.2)
    table = rows("p.csv")
    assert (table[0]["x [m]"], table[0]["T [K]"], table[-1]["x [m]"]) == ("0.1", "333.15", "0.2")
    assert float(table[-1]["u [m s-1]"]) == pytest.approx(3)


def test_what_cfd_is_set_up_with():
    result = example("mixed_plate")
    given_to("export", result, "-o", "p.csv", "--at", 2.5)
    table, here = rows("p.csv"), bl_march.at(result, 2.5)
    y, u, eddy = (
        np.array([float(row[key]) for row in table]) for key in ("y [m]", "u [m s-1]", "eddy_viscosity [Pa s]")
    )
    assert u[1] / float(here.friction_velocity) == pytest.approx(y[1] / float(here.viscous_length), rel=1e-3)
    inner = np.abs(y / float(here.viscous_length) - 60).argmin()
    assert (eddy[inner] + float(result.viscosity)) * np.gradient(u, y)[inner] == pytest.approx(
        float(here.tau_wall), rel=0.03
    )


def test_users_text_is_no_formula_in_a_spreadsheet():
    swept = bl_march.sweep(PLATE, {"body.shape": ["plate", "=1+1"], "stream.velocity": [-1, 2]})
    given_to("export", swept, "-o", "s.csv")
    assert [(row["body.shape"], row["stream.velocity [m s-1]"]) for row in rows("s.csv")][1:3] == [
        ("plate", "2.0"),
        ("'=1+1", "-1.0"),
    ]


def test_vtk_points_run_along_x_first():
    result = example("blasius")
    given_to("export", result, "-o", "a.vts")
    given_to("export", result, "-o", "a.vtk")
    arrays = {
        each.get("Name"): np.array(each.text.split(), float) for each in ElementTree.parse("a.vts").iter("DataArray")
    }
    points = arrays["points"].reshape(result.sizes["eta"], result.sizes["x"], 3)
    np.testing.assert_allclose(points[5, :, 0], result.x, rtol=1e-10)
    np.testing.assert_allclose(points[:, :, 1].T, result.y, rtol=1e-10)
    np.testing.assert_allclose(arrays["T"], result["T"].values.T.ravel(), rtol=1e-10)
    assert f"DIMENSIONS {result.sizes['x']} {result.sizes['eta']} 1" in Path("a.vtk").read_text()
