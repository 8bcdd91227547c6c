import contextlib
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import changed, refusal, solved

from bl_march import CaseError
from bl_march.case.distributions import Table
from bl_march.reading.expression import parse_expression


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("x^2", 9),
        ("-x**2", -9),
        ("2^3^2", 512),
        ("1/2*X", 1.5),
        ("2×x² − 1", 17),
        ("max(x, 4) + ln(e)", 5),
        ("cos(π)", -1),
        ("1.5d1", 15),
    ],
)
def test_arithmetic(text, value):
    assert parse_expression(text).evaluate(np.array([3.0])) == pytest.approx(value)


@pytest.mark.parametrize(
    "text",
    [
        "__import__('os').mkdir('ran')", "open('ran', 'w')", "x.real", "[x for x in (1,)]", "lambda: "
        "1", "x if x else 1",
        "2x", "2,5*x", "x # 2", "0x10", "sin(*x)", "sin(x, x)", "x // 2", "sin", "", "9**9**9**9", "x + 1/0",
        "(" * 500 + "x" + ")" * 500, "-" * 1500 + "x", "x+" * 5000 + "x",
    ],
    ids=lambda text: text[:20],
)  # fmt: skip
def test_anything_else_is_refused_and_never_run(tmp_path, text):
    assert refusal(wall__temperature={"expression": text}).startswith("wall.temperature: ")
    assert not list(tmp_path.iterdir())


@settings(max_examples=400)
@given(st.text() | st.lists(st.sampled_from([*"x0129.e+-*/^(), ", "sin", "max", "pi", "**", "step("])).map("".join))
def test_any_text_is_a_formula_or_a_case_error(text):
    with contextlib.suppress(CaseError), np.errstate(all="ignore"):
        assert np.asarray(parse_expression(text).evaluate(np.array([0.5]))).dtype == float


@given(st.lists(st.floats(-100, 100), min_size=2, max_size=12))
def test_tables_pass_through_their_rows_without_overshoot(values):
    x = np.arange(len(values), dtype=float) ** 2
    table = Table(x, np.array(values))
    np.testing.assert_allclose(table(x), values, atol=1e-9)
    for row in range(len(x) - 1):
        between = table(np.linspace(x[row], x[row + 1], 20))
        assert min(values[row : row + 2]) - 1e-9 <= between.min() <= between.max() <= max(values[row : row + 2]) + 1e-9


@pytest.mark.parametrize(
    "temperature",
    [
        {"expression": "320 + 20 * x"},
        {"expression": "46.85 + x / 50", "unit": "degC", "x_unit": "mm"},
        {"x": [0, 100], "values": [46.85, 66.85], "unit": "°C", "x_unit": "cm"},
        {"x": ["0 m", "1000 mm"], "values": ["320 K", "66.85 C"]},
        lambda x: 320 + 20 * math.fabs(x),
    ],
)
def test_every_form_gives_the_same_wall(temperature):
    exact = 0.026 * 2e5**0.5 * 20 * (2 * 0.292680223 + 2 / 3 * 0.4803361)
    assert float(solved(wall__temperature=temperature).heat_rate) == pytest.approx(exact, rel=1e-6)


def test_at_a_step_the_upstream_value_holds():
    table = changed(wall__temperature={"x": [0, 0, 0.5, 0.5, 1], "values": [999, 300, 300, 350, 350]}).wall.temperature
    assert table(np.array([1e-9, 0.5, 0.5000001])).tolist() == [300, 300, 350]


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("wall__temperature", {"x": [0, 0.8], "values": [320, 340]}, "not extrapolated"),
        ("wall__temperature", {"x": [0.1, 1], "values": [320, 340]}, "not extrapolated"),
        ("wall__temperature", {"x": [0, 1], "values": [20, 80]}, 'unit = "degC"'),
        ("wall__temperature", {"expression": "20 + x"}, 'unit = "degC"'),
        ("wall__temperature", {"expression": "300 * sqrt(0.5 - x)", "unit": "K"}, "finite"),
        ("wall__temperature", {"x": [0, 0.6, 0.5, 1], "values": [320] * 4}, "ascending"),
        ("wall__temperature", {"x": [0, 1], "values": [320]}, "one value for each x"),
        ("wall__temperature", {"x": [0, 1], "values": [320, math.nan]}, "finite"),
        ("wall__temperature", {"expresion": "x"}, "Did you mean expression"),
        ("wall__temperature", {"expression": "x", "file": "a.csv"}, "exactly one"),
        ("wall__temperature", "300 + 20 * x", "{ expression = "),
        ("wall__temperature", lambda x: {}[1], "KeyError"),
        ("stream__edge_velocity", {"x": [0, 0.5, 0.5, 1], "values": [3, 3, 4, 4]}, "jumps at x = 0.5"),
        ("stream__edge_velocity", {"expression": "x - 1"}, "positive"),
        ("stream__edge_velocity", {"expression": "3 + sqrt(0.5 - x)"}, "not a number beyond x = 0.5"),
        ("stream__pressure_coefficient", {"x": [0, 1], "values": [0, 1.5]}, "cannot pass 1"),
    ],
)
def test_refusals(key, value, words):
    message = refusal(**{key: value})
    assert message.startswith(key.replace("__", "."))
    assert words in message
