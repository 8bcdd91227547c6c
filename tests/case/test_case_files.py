import contextlib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import CASES, changed, refusal

import bl_march
from bl_march import CaseError
from bl_march.case.loading import as_toml
from bl_march.case.schema import KINDS

TEXT = (CASES / "engine_oil.toml").read_text(encoding="utf-8").replace("degC", "°C")


def resolved(content, name="case.toml"):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return as_toml(bl_march.load_case(name), 5, None)


@pytest.mark.parametrize(
    "content",
    [
        *(TEXT.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        TEXT.replace("\n", "\r\n"),
        TEXT.replace(" = ", "\u00a0= "),
        TEXT.replace("[body]", '[Body]\nSHAPE = "Plate"').replace("kinematic_viscosity", "Kinematic-Viscosity"),
    ],
    ids=range(7),
)
def test_the_same_case_however_it_is_saved(content):
    assert resolved(content, "my café case.toml") == resolved(TEXT)


@pytest.mark.parametrize(
    "path", [r"my data\tést.csv", r"my data\\tést.csv", r".\my data\TÉST.csv", r"my data/t\u00e9st.csv"]
)
def test_windows_paths_are_relative_to_the_case(path):
    Path("folder/my data").mkdir(parents=True)
    Path("folder/my data/tést.csv").write_text("0,311\n5,322\n")
    assert "322.0" in resolved(TEXT.replace('"20 °C"', f'{{ file = "{path}" }}'), "folder/case.toml")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("velocity = 2 m/s", 'Write it as: velocity = "2 m/s"'),
        ("velocity = 2,5", "Write it as: velocity = 2.5"),
        ("velocity = 2,5 m/s  # fast", 'Write it as: velocity = "2.5 m/s"'),
        ("velocity = “2 m/s”", 'Write it as: velocity = "2 m/s"'),
        ("velocity: .5", "Write it as: velocity = 0.5"),
        ("velocity = 1,500", "ambiguous"),
        ("velocity = True", "Write it as: velocity = true"),
        ("edge_velocity = { expression = 2*x }", 'Write it as: edge_velocity = { expression = "2*x" }'),
        ("[output", "Write it as: [output]"),
        ('velocity = "2 m/s"\nvelocity = 3', "repeats a key"),
    ],
)
def test_broken_toml_is_shown_mended(line, words):
    with pytest.raises(CaseError, match=r"^line 1[23]: ") as caught:
        resolved(TEXT.replace('velocity = "2 m/s"', line))
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"stream__velocity": None}, "stream.velocity: missing"),
        ({"stream__temperature": None}, "stream.temperature: missing"),
        ({"fluid__conductivity": None}, "fluid.conductivity: missing"),
        ({"body__length": None}, "body.length: missing"),
        ({"stream__velocty": 1}, "Did you mean stream.velocity?"),
        ({"stream": {"velocty": 1}}, "stream.velocty: unknown key. Did you mean stream.velocity?"),
        ({"stream": {"length": 1}}, "Did you mean body.length?"),
        ({"body__shape": "cilinder"}, "Did you mean 'cylinder'?"),
        ({"wall": 300}, "wall: 300 is not a table"),
        ({"stream__velocity": -2}, "stream.velocity: -2 must be zero or positive"),
        ({"body__length": "2 kg"}, "body.length: 'kg' is not a unit of a length"),
        ({"wall__temperature": "-300 degC"}, "absolute zero"),
        ({"wall__heat_flux": 100}, "wall.temperature and wall.heat_flux"),
        ({"fluid__viscosity": 1e-5}, "fluid.viscosity and fluid.kinematic_viscosity"),
        ({"fluid__specific_heat": 1200}, "fluid.prandtl and fluid.specific_heat"),
        ({"fluid__name": "air"}, "fluid.name and fluid.density"),
        ({"dimensionless__reynolds": 1e5}, "[dimensionless] stands in"),
        ({"body__diameter": 1}, 'body.diameter: shape = "plate" takes only'),
        ({"transition": {}}, "transition: no onset"),
        ({"transition__criterion": "Abu-Ghannam-Shaw"}, "stream.turbulence_intensity: missing"),
        ({"stream__turbulence_intensity": 3}, '"3 %"'),
        ({"body__shape": "wedge", "body__angle": 90}, "radians"),
        ({"numerics__nx": 100}, "numerics.ny: missing"),
        ({"numerics__nx": 1e9, "numerics__ny": 100}, "numerics.nx: 1000000000.0 is outside the limits"),
        ({"numerics__nx": 1e4, "numerics__ny": 1e4}, "limit of 10,000,000 nodes"),
        ({"wall__unheated_length": 2}, "wall.unheated_length"),
        ({"output__stations": [0.5, 2]}, "output.stations: 2 lies beyond"),
        ({"stream__velocity": 1e12}, "Reynolds number"),
        ({"wall__temperature": None, "wall__heat_flux": -1e5}, "below absolute zero"),
    ],
)
def test_bad_input_names_the_key(changes, words):
    assert words in refusal(**changes)


def test_all_faults_are_reported_together():
    assert len(refusal(stream__velocity="fast", body__length=-1, wall__adiabatic="maybe").splitlines()) == 3


def test_a_cold_case_survives_being_stored_and_changed():
    result = bl_march.solve(
        changed(stream__temperature="90 K", wall__temperature={"x": [0, 1], "values": [95, 99], "unit": "K"})
    )
    assert changed(bl_march.load_case(result), body__width=2).stream.temperature == 90


VALUES = st.recursive(
    st.booleans() | st.integers() | st.floats() | st.text(max_size=8),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["x", "values", "file", "unit", "expression"]), inner)
    ),
    max_leaves=6,
)


@settings(max_examples=500)
@given(st.sampled_from([key for key in KINDS if key != "fluid.name"]), VALUES)
def test_any_value_under_any_key_is_a_case_or_a_case_error(key, value):
    with contextlib.suppress(CaseError):
        assert isinstance(changed(**{key: value}), bl_march.Case)
