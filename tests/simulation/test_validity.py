import numpy as np
import pytest
from support import solved


def test_a_laminar_case_past_transition_says_where():
    assert solved().warnings == ""
    assert "Re_x passes 5e5 at x = 2.5 m" in solved(body__length=4).warnings


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"stream__velocity": 1e-4}, "not thin"),
        ({"stream__velocity": 0.01, "fluid__prandtl": 0.005}, "Péclet"),
        ({"body__shape": "revolution", "body__radius": "2 mm"}, "transverse curvature"),
        ({"body__shape": "revolution", "body__radius": {"expression": "2 * x"}}, "faster than x"),
        ({"wall__temperature": {"x": [0, 1000], "values": [320, 340]}}, "give x_unit"),
        ({"stream__edge_velocity": {"expression": "3 - 3 * x"}, "output__stations": [0.5]}, "beyond the end"),
    ],
)
def test_doubtful_results_carry_a_warning(changes, words):
    assert words in solved(**changes).warnings


def test_a_noisy_edge_speed_warns_and_can_be_smoothed():
    x = np.linspace(0, 1, 60)
    clean = {"x": x, "values": 3 + x * (1 - x / 3)}
    noisy = clean | {"values": clean["values"] * (1 + 0.004 * np.random.default_rng(1).normal(size=60))}
    exact, smooth = solved(stream__edge_velocity=clean), solved(stream__edge_velocity=noisy | {"smooth": True})
    assert "smooth = true" in solved(stream__edge_velocity=noisy).warnings
    assert exact.warnings == smooth.warnings == ""
    assert float(smooth.drag) == pytest.approx(float(exact.drag), rel=0.01)
