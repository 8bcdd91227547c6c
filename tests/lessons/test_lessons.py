import importlib

import pytest

pytest.importorskip("marimo")

EXPECTED = {1: "15.53 mm", 2: "0.2927", 3: "0.3414", 4: "1.259", 5: "104.45°", 6: "871", 7: "order 2.00"}
EXPECTED |= {8: "K over the air", 9: "Ri = 9.81", 10: "55 diameters", 11: "wet bulb at 20.1"}
EXPECTED |= {12: "H = 2.591", 13: "0.49 L", 14: "519", 15: "recovery factor"}


@pytest.mark.usefixtures("no_layout")
@pytest.mark.parametrize(("number", "words"), EXPECTED.items())
def test_every_lesson_executes(number, words):
    from bl_march.lessons.kit import MODULES

    outputs, _ = importlib.import_module(f"bl_march.lessons.{MODULES[number]}").app.run()
    page = "".join(output.text for output in outputs if output is not None)
    assert words in page
    assert "$$" not in page
    assert all(part in page for part in ("marimo-slider", "marimo-tex", "marimo-accordion", "data:image/png"))


@pytest.mark.parametrize("number", EXPECTED)
def test_the_axes_hold_still(number, monkeypatch):
    from bl_march.lessons import kit

    limits, slider = [], kit.slider
    monkeypatch.setattr(kit, "data_url", lambda figure: limits.append([ax.axis() for ax in figure.axes[:2]]))
    for end in (0, -1):
        monkeypatch.setattr(kit, "slider", lambda label, values, _, end=end: slider(label, values, values[end]))
        importlib.import_module(f"bl_march.lessons.{kit.MODULES[number]}").app.run()
    assert limits
    assert limits[: len(limits) // 2] == limits[len(limits) // 2 :]
