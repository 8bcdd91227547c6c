"""Fluids as textbooks, the NIST WebBook and vendors give them."""

from pathlib import Path

import numpy as np
import pytest
from support import refusal, solved

ROW = {
    "density": 1.2,
    "viscosity": 1.81e-5,
    "kinematic_viscosity": 1.5e-5,
    "conductivity": 0.026,
    "specific_heat": 1007,
    "prandtl": 0.7,
}
# Made-up figures, in each source's layout.
NIST = (
    "Temperature (K)\tPressure (MPa)\tDensity (kg/m3)\tCv (J/g*K)\tCp (J/g*K)\tViscosity (uPa*s)\tTherm. Cond. "
    "(W/m*K)\tPhase\n"
    "280\t0.1\t900\tundefined\t2.0\t500\t0.15\tliquid\n350\t0.1\t900\t1.5\t2.0\t500\t0.15\tliquid\n"
    "350\t0.1\t2\t1.1\t1.2\t10\t0.02\tvapor\n500\t0.1\t2\t1.1\t1.2\t10\t0.02\tvapor\n"
)
VENDOR = (
    "Temperature (°C),Vapor pressure (kPa),Liquid density (kg/m³),Liquid thermal conductivity (W/(m·K)),"
    "Liquid heat capacity (kJ/(kg·K)),Liquid viscosity (cSt),Liquid viscosity "
    "(cP)\n0,1,900,0.15,2,0.6,0.5\n90,2,900,0.15,2,0.6,0.5\n"
)


def test_a_whole_row_that_agrees_with_itself():
    assert solved(fluid=ROW).heat_rate == solved().heat_rate
    assert "disagree by 5.6 %, since μ/ρ is 1.583e-05" in refusal(
        fluid=ROW | {"viscosity": 1.9e-5, "specific_heat": 960}
    )
    assert "fluid.prandtl and fluid.specific_heat" in refusal(fluid=ROW | {"specific_heat": 1.007})


def test_heat_transfer_needs_no_density():
    result = solved(fluid__density=None)
    assert float(result.heat_rate) == pytest.approx(float(solved().heat_rate), rel=1e-12)
    assert np.isnan([result.drag, result.density, result.tau_wall[-1]]).all()
    assert float(solved(fluid__density=None, fluid__viscosity=1.8e-5).drag) == pytest.approx(float(solved().drag))
    assert "fluid.density: missing" in refusal(fluid__density=None, wall=None)


@pytest.mark.parametrize(
    ("text", "columns"), [(NIST, None), (VENDOR, None), (NIST.replace("Therm. Cond.", "WLF"), {"conductivity": "WLF"})]
)
def test_tables_as_downloaded(text, columns):
    Path("fluid.txt").write_text(text, encoding="utf-8")
    result = solved(fluid={"table": "fluid.txt", "columns": columns})
    assert [float(result[name]) for name in ("density", "viscosity", "conductivity", "specific_heat")] == pytest.approx(
        [900, 5e-4, 0.15, 2000]
    )


def test_a_saturation_row_divides_the_phases():
    Path("fluid.txt").write_text(NIST)
    vapour = solved(fluid={"table": "fluid.txt"}, stream__temperature=400, wall__temperature=420)
    assert (solved(vapour).density, vapour.density) == (2, 2)
    assert "changes its phase" in refusal(fluid={"table": "fluid.txt"}, wall__temperature=360)


def test_advice_is_in_keys_that_work():
    Path("fluid.txt").write_text(VENDOR + "\nagain\n" + VENDOR, encoding="utf-8")
    assert 'table = { file = "fluid.txt", block = 1 }' in refusal(fluid={"table": "fluid.txt"})
    assert solved(fluid={"table": {"file": "fluid.txt", "block": 1}}).density == 900
    Path("fluid.txt").write_text(NIST.replace("Therm. Cond.", "WLF"))
    assert "fluid.columns = { conductivity" in refusal(fluid={"table": "fluid.txt"})


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("Therminol 66", "T66"),
        ("ethylene glycol 30%", "30 % by mass (CoolProp's MEG)"),
        ("40 wt% glycerin", "MGL"),
        ("seawater", "3.5 %"),
    ],
)
def test_common_names(name, words):
    assert words in solved(fluid={"name": name}, wall__temperature=305).fluid


@pytest.mark.parametrize("name", ["engine oil", "octanol", "gallium", "R143", "hexene", "SAE 30", "gasoline"])
def test_a_suggestion_is_never_another_substance(name):
    assert "Did you mean" not in refusal(fluid={"name": name})


def test_a_share_by_the_wrong_measure_or_none():
    assert '"AEG" is by volume' in refusal(fluid={"name": "ethylene glycol 30% by volume"})
    assert '"MGL-30%"' in refusal(fluid={"name": "glycerin"})


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("T [K],rho,viscosity [MPA S],k,cp\n280,900,1,0.1,2000\n400,900,1,0.1,2000\n", "'MPA S' is not a unit"),
        ("T [K],rho,mu,k,cp\n280,900,0.001,0.1,\n400,900,0.001,0.1,\n", "'cp' is empty"),
        ("T [K]\n280\n400\n", "no rows of two or more numbers"),
    ],
)
def test_a_refused_table_names_its_own_fault(text, cause):
    Path("oil.csv").write_text(text, encoding="utf-8")
    assert cause in refusal(fluid={"table": "oil.csv"})
