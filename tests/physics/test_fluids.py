import os
import re

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from support import CASES, example, python, refusal, solved

from bl_march.physics.fluids.cache import named_phases

AIR = {
    "fluid": {"name": "air"},
    "stream": {"velocity": 2, "temperature": 300},
    "body": {"length": 0.1},
    "wall": {"temperature": 340},
}
FLUX = {"wall__temperature": None, "wall__heat_flux": 2.1e5}


@pytest.mark.parametrize(
    ("name", "library_name", "stream", "pressure"),
    [
        ("AIR", "Air", 300, 5e5),
        ("Water", "Water", 300, 101325),
        ("carbon dioxide", "CO2", 300, 101325),
        ("meg-30%", "INCOMP::MEG-30%", 300, 101325),
        ("incomp::t66", "INCOMP::T66", 340, 101325),
        ("sodium", "INCOMP::LiqNa", 600, 101325),
    ],
)
def test_film_properties_are_coolprops(name, library_name, stream, pressure):
    result = solved(
        AIR, fluid__name=name, stream__temperature=stream, stream__pressure=pressure, wall__temperature=stream + 20
    )
    assert float(result.T_properties) == pytest.approx(stream + 10)
    for variable, output in (("density", "D"), ("viscosity", "V"), ("conductivity", "L"), ("specific_heat", "C")):
        assert float(result[variable]) == pytest.approx(
            PropsSI(output, "T", stream + 10, "P", pressure, library_name), rel=3e-6
        )


def test_stream_properties():
    assert float(solved(AIR, fluid__properties="stream").T_properties) == 300


def test_the_film_temperature_is_iterated_on_the_mean_wall_temperature():
    result = example("heated_board")
    mean_excess = 2 / 3 * float(result.T_wall[-1] - result.T_stream)
    assert float(result.T_properties) == pytest.approx(298.15 + mean_excess / 2, abs=1e-4)
    varying = solved(AIR, wall__temperature={"expression": "300 + 6000 * x^2"})
    assert float(varying.T_properties) == pytest.approx(310, abs=1e-4)


@pytest.mark.parametrize("changes", [{}, {"transition__x": 0, "body__length": 2}])
def test_variable_tends_to_constant(changes):
    def gap(excess):
        results = (
            solved(AIR, fluid__name="water", fluid__properties=method, wall__temperature=300 + excess, **changes)
            for method in ("variable", "stream")
        )
        return abs(float(next(results).Nu_mean / next(results).Nu_mean) - 1)

    assert gap(10) > 1e-2
    assert gap(0.001) < 2e-5


@pytest.mark.parametrize(
    "changes",
    [
        {"wall__temperature": 900, "wall__normal_velocity": 0.01},
        {"wall__temperature": None, "wall__heat_flux": 5000, "wall__unheated_length": 0.03},
        {"wall__temperature": 700, "transition__x": 0.5, "body__length": 2, "stream__velocity": 20},
        {"wall__temperature": 600, "stream__edge_velocity": {"expression": "2 - 4*x"}, "model__dissipation": True},
    ],
)
def test_variable_properties_conserve(changes):
    result = solved(AIR, fluid__properties="variable", **changes)
    assert max(result.momentum_balance, result.energy_balance) < 1e-5
    assert "not met" not in result.warnings


def test_the_flux_that_a_hot_wall_gives_makes_that_wall_hot():
    isothermal = solved(AIR, fluid__properties="variable", wall__temperature=900)
    flux = {"expression": f"{float(isothermal.q_wall[-1]) * 0.1**0.5} / sqrt(x)"}
    np.testing.assert_allclose(
        solved(AIR, fluid__properties="variable", **FLUX | {"wall__heat_flux": flux}).T_wall, 900, rtol=1e-5
    )


def test_with_dissipation_h_is_based_on_the_adiabatic_wall():
    fast = {"stream__velocity": 300, "body__length": 0.01}
    result = solved(model__dissipation=True, wall__temperature=320, **fast)
    assert (result.q_wall < 0).all()  # the wall is warmer than the stream, yet is heated
    np.testing.assert_allclose(result.Nu / result.Re_x**0.5, 0.292680223, rtol=1e-6)
    assert float(result.h_mean) == pytest.approx(float(solved(**fast).h_mean), rel=1e-6)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"fluid__name": "water", "stream__temperature": 350, "wall__temperature": 400}, "373.12 K.*boil"),
        ({"fluid__name": "water", **FLUX}, "wall.heat_flux.*373.12 K.*boil"),
        ({"fluid__name": "water", "fluid__properties": "variable", **FLUX, "wall__heat_flux": 1e6}, "373.12 K.*boil"),
        ({"fluid__name": "water", "wall__temperature": 260}, "273.15 K.*freeze"),
        ({"fluid__name": "steam", "stream__temperature": 420}, "373.13 K.*condense"),
        ({"fluid__name": "MEG-30%", "wall__temperature": 240}, r"258\.\d+ K.*freeze"),
        ({"stream__temperature": 60}, 'stream.temperature.*200 K.*"60 degC"'),
        ({"stream__temperature": "60 K"}, r"78\.9\d K.*boil"),
        ({"wall__temperature": 2500}, "2000.00 K.*no data"),
        ({"fluid__name": "sodium"}, "stream.temperature.*400.00 K"),
        ({"fluid__name": "watr"}, "Did you mean 'Water'"),
        ({"fluid__name": "MEG"}, "MEG-30%"),
        ({"fluid__name": "MEG-90%"}, "to 60 %"),
    ],
)
def test_guards_name_the_limit(changes, words):
    assert re.search(words, refusal(AIR, **changes))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"fluid__name": "water", "wall__temperature": 360}, '"variable"'),
        ({"stream__velocity": 90, "body__length": 0.01}, "model.dissipation = true"),
        (
            {"stream__velocity": 80, "body__length": None, "body__shape": "cylinder", "body__diameter": 0.01},
            "Mach 0.46",
        ),
        ({"fluid__name": "water", "stream__temperature": 400, "wall__temperature": 420}, "Water is a gas"),
    ],
)
def test_warnings(changes, words):
    assert solved(AIR).warnings == ""
    assert words in solved(AIR, **changes).warnings


def test_a_table_interpolates_viscosity_in_its_logarithm(tmp_path):
    (tmp_path / "oil.csv").write_text(
        "T (°C);rho;nu [cSt];k;Pr\n100;800;10;0,12;150\n20;800;1000;0,12;15000\n", "utf-8"
    )
    oil = {"fluid__name": None, "fluid__table": "oil.csv", "stream__temperature": "90 C"}
    assert float(solved(AIR, wall__temperature="30 C", **oil).kinematic_viscosity) == pytest.approx(1e-4)
    assert "293.15 K (20.00 degC), below which fluid.table" in refusal(AIR, wall__temperature="10 C", **oil)


def test_coolprop_is_imported_only_to_fill_the_cache(tmp_path):
    def in_one_process(**speeds):
        code = "import sys, bl_march as b"
        for name, speed in speeds.items():
            code += f"\nr = b.solve(b.load_case({str(CASES / f'{name}.toml')!r}, {{'stream.velocity': {speed}}}))"
            code += "\nprint('CoolProp' in sys.modules, float(r.drag))"
        done = python(code, env=os.environ | {"XDG_CACHE_HOME": str(tmp_path)})
        assert done.returncode == 0, done.stderr
        return [line.split() for line in done.stdout.splitlines()]

    constant, first = in_one_process(blasius=3, starter=3)
    assert constant[0] == "False"
    assert first[0] == "True"
    again, other = in_one_process(starter=3, heated_board=7)
    assert again == ["False", first[1]]
    assert other[0] == "False"


def test_a_damaged_or_unwritable_cache_of_fluids_only_costs_time(tmp_path, monkeypatch):
    def air(folder):
        monkeypatch.setenv("XDG_CACHE_HOME", str(folder))
        return [each.columns.tolist() for each in named_phases.__wrapped__("air", 101325.0)]

    first = air(tmp_path)
    (table,) = tmp_path.rglob("*.npz")
    data = table.read_bytes()
    table.write_bytes(data[: len(data) // 2] + bytes(64) + data[len(data) // 2 + 64 :])
    assert air(tmp_path) == first
    assert air(table / "cannot be a folder") == first
