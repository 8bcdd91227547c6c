"""What the lessons share: their titles, and how they show pictures, exercises and warnings."""

import html
import threading
from collections.abc import Callable, Sequence

import marimo as mo
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bl_march import plots
from bl_march.api import solve
from bl_march.plots import style
from bl_march.plots.saving import data_url
from bl_march.theory.comparison import compare

TITLES = {
    1: "How a layer grows, and the Blasius collapse",
    2: "The Prandtl number, from sodium to oil",
    3: "Isothermal wall, uniform flux, unheated start",
    4: "The Reynolds and Colburn analogies",
    5: "Pressure gradient and separation, and a bubble",
    6: "Transition and the mixed plate",
    7: "The numerics: order, ringing and extrapolation",
    8: "A real board: spreading and radiation",
    9: "From forced to free convection",
    10: "The entrance of a pipe",
    11: "Three layers, and the wet bulb",
    12: "The Falkner-Skan family, and the integral methods",
    13: "Why the layer is thin",
    14: "Stability, and the growth of waves",
    15: "Compressible layers",
}
_FILES = """blasius prandtl_number wall_conditions analogies separation transition numerics board buoyancy pipe wet_wall
    wedges thin_layer stability compressible"""
MODULES = dict(enumerate(_FILES.split(), 1))
COLOURS = (style.BLUE, style.VERMILION, style.GREEN)
_ROW_SIZE = (13.5, 4.2)  # This size in inches fits a projector's 1280 × 720, with the heading and the sliders.
Drawer = Callable[[Axes], object]
_drawing = threading.Lock()  # Each browser tab has a thread, and matplotlib's formula parser is shared.


def heading(number: int) -> mo.Html:
    links = ["[All lessons](/)", *([f"[Next lesson](/{number + 1}/)"] if number + 1 in TITLES else [])]
    return mo.md(f"## {number}. {TITLES[number]}\n\n{' · '.join(links)}")


def slider(label: str, values: Sequence[float], value: float) -> mo.ui.slider:
    return mo.ui.slider(steps=list(values), value=value, label=label, show_value=True, debounce=True)


def held(draw: Drawer, x: tuple[float, float], y: tuple[float, float]) -> Drawer:
    """Return a plot whose axes stay fixed while a slider moves, so that the eye sees the change."""

    def drawer(ax: Axes) -> None:
        draw(ax)
        ax.set(xlim=x, ylim=y)
        for field in (each for each in (*ax.collections, *ax.images) if each.colorbar):
            ax.set_facecolor(field.get_cmap()(0.0))  # This is the colour of the stream, above the grid.

    return drawer


def _out_of_view(ax: Axes) -> float:
    """Return the greatest share of the width over which one curve lies above or below the axes."""
    shares = [0.0]
    for line in (each for each in ax.lines if each.get_transform() is ax.transData and len(each.get_xydata()) > 2):  # type: ignore[arg-type]
        x, y = (ax.transData + ax.transAxes.inverted()).transform(line.get_xydata()).T
        shares.append(float(np.nansum(np.abs(np.gradient(x.clip(0, 1)))[np.abs(y - 0.5) > 0.52])))
    return max(shares)


def panels(*drawers: Drawer) -> mo.Html:
    """Return a row of plots, each drawn by a function of its axes."""
    figure = Figure(figsize=_ROW_SIZE, layout="constrained")
    with _drawing:
        for draw, ax in zip(
            drawers, figure.subplots(1, len(drawers), squeeze=False, gridspec_kw={"wspace": 0.06})[0], strict=True
        ):
            draw(ax)
        image = data_url(figure)
    return mo.Html(
        f'<img alt="Plots" style="width:100%" data-out-of-view="{max(map(_out_of_view, figure.axes)):.2f}" '
        f'src="{image}">'
    )


def warm_up() -> None:
    """Load what the first page would otherwise wait for: both usual kernels, the fluid, scipy, and the fonts."""
    plate = {"fluid": {"name": "air"}, "stream": {"velocity": 20, "temperature": 300}, "body": {"length": 1}}
    result, figure = solve(plate | {"wall": {"temperature": 310}, "transition": {"reynolds": 5e5}}), Figure()
    with _drawing:
        plots.field(result, ax=figure.subplots())
        data_url(figure)
    compare(result)


def label(ax: Axes, x_label: str, y_label: str) -> None:
    """Finish a lesson's own plot in the style of the others."""
    style.finish(style.axes(ax), x_label, y_label)


def readout(text: str, *results: xr.Dataset) -> mo.Html:
    """Show the numbers that the sliders change, with the solver's warnings folded beside them."""
    warnings = dict.fromkeys(line for result in results for line in result.attrs["warnings"].splitlines())
    lines = "".join(f"<p>{html.escape(line)}</p>" for line in warnings)
    folded = mo.Html(f"<details><summary>⚠ Warnings: {len(warnings)}</summary>{lines}</details>" * bool(warnings))
    return mo.hstack([mo.md(text), folded], widths=[5, 1])


def exercises(*pairs: tuple[str, str]) -> mo.Html:
    """Show questions, each with its answer folded away."""
    parts = [mo.md("## Exercises")]
    for number, (question, answer) in enumerate(pairs, 1):
        parts += [mo.md(f"**{number}.** {question}"), mo.accordion({"Answer": mo.md(answer)})]
    return mo.vstack(parts)
