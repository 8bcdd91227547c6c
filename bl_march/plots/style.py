"""What all the plots share: colours, type sizes, labels and limits."""

import textwrap
from typing import Any

import matplotlib
import numpy as np
import xarray as xr
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis

from bl_march.arrays import Array
from bl_march.errors import CaseError
from bl_march.reading.context import respelt
from bl_march.reading.text import printable, suggestion
from bl_march.records.units import INCH, ShownUnit
from bl_march.results.stored_case import is_us, kind_of, shown_unit
from bl_march.variables import VARIABLES

# This is Okabe and Ito's palette, which every kind of colour vision tells apart.
Keywords = dict[str, Any]  # These are keyword arguments of matplotlib, whose types differ from key to key.
BLUE, VERMILION, GREEN, ORANGE, PURPLE, GREY = ("#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#555555")
LABEL_SIZE, TICK_SIZE, LINE_WIDTH = 15, 13, 2.6
MARKERS = "os^Dv<>"
EVENTS = {"x_transition": ("transition", GREEN, "-."), "x_separation": ("separation", PURPLE, "--")}
_CYCLE = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, "#56B4E9", "black")
_DASHES = ("-", (0, (5, 1.5)), (0, (1.5, 1)))
_LABEL_WIDTH = 32  # With its unit, a line of more letters would be longer than the axes are high.
_MARCHED = "marched"  # This marks a result's first line on its axes.

_SCALED = {"x": "$x/L$", "y": "$y/L$", "u": "$u/U$", "v": "$v/U$", "T": r"$(T - T_\infty)\,/\,\Delta T$"}


class _Numbers(ticker.ScalarFormatter):
    """Only the power of ten is set as mathematics, which takes far longer than text."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        return super().__call__(x, pos).removeprefix(r"$\mathdefault{").removesuffix("}$")


def axes(ax: Axes | None) -> Axes:
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(figsize=(8, 5), layout="constrained")[1]
    ax.tick_params(which="both", labelsize=TICK_SIZE)
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def variable(result: xr.Dataset, name: str, dimensions: tuple[object, ...]) -> xr.DataArray:
    """Return the variable to draw, or raise an error that lists those that could be drawn."""
    name = respelt(name)
    known = result.data_vars.variables
    choices = [str(key) for key, each in known.items() if each.dims == dimensions and each.dtype.kind == "f"]
    if name not in choices:
        flow_only = "" if kind_of(result).heated else " The case is flow-only: it has no temperatures."
        raise CaseError(
            f"There is no {name!r} to plot.{flow_only or suggestion(name, choices)} Choose from {', '.join(choices)}."
        )
    return result[name]


def unit(result: xr.Dataset, name: str) -> ShownUnit:
    return shown_unit(result[name].attrs.get("units", "1"), result.attrs)


def label(result: xr.Dataset, name: str) -> str:
    words = textwrap.fill(result[name].attrs.get("long_name", name), _LABEL_WIDTH, break_long_words=False)
    symbol, shown = (name in VARIABLES and VARIABLES[name].symbol) or words, unit(result, name).label
    return f"{symbol} ({shown})" if shown else _SCALED.get(name, symbol)


def height_scale(result: xr.Dataset, tallest: float, name: str = "$y$", ax: Axes | None = None) -> tuple[float, str]:
    """Return the factor that gives heights a handy size, and the axis label.

    Results on one `ax` share the first one's.
    """
    if result["y"].attrs["units"] == "1":
        return 1.0, f"{name} / $L$"
    factors = {"m": 1.0, "mm": 1e3, "µm": 1e6, "in": 1 / INCH.scale}
    handy = "in" if is_us(result.attrs) else "m" if tallest > 0.5 else "mm" if tallest > 1e-4 else "µm"
    shown = next((each for each in factors if ax and ax.get_ylabel() == f"{name} ({each})"), handy)
    return factors[shown], f"{name} ({shown})"


def results_drawn(ax: Axes) -> int:
    return sum(str(line.get_gid()).startswith(_MARCHED) for line in ax.lines)


def next_look(ax: Axes) -> Keywords:
    """Return the colour and the dashes of the next result on these axes."""
    count = results_drawn(ax)
    return {
        "color": _CYCLE[count % len(_CYCLE)],
        "linestyle": _DASHES[count % len(_DASHES)],
        "gid": f"{_MARCHED}-{count}",
    }


def widen(ax: Axes, axis: str, low: float, high: float) -> None:
    """Set the limits of "x" or "y", keeping in view any that were set for an earlier result."""
    if not getattr(ax, f"get_autoscale{axis}_on")():
        before = getattr(ax, f"get_{axis}lim")()
        low, high = min(low, before[0]), max(high, before[1])
    getattr(ax, f"set_{axis}lim")(low, high)


def plain_log_ticks(axis: Axis, multiples: tuple[int, ...]) -> None:
    """Set plain ticks on a logarithmic axis that spans too little for powers of ten."""
    axis.set_major_locator(ticker.LogLocator(subs=multiples))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter(ticker.NullFormatter())


def finish(ax: Axes, x_label: str, y_label: str, legend: str | None = "best", title: str | None = None) -> Axes:
    ax.set_xlabel(x_label, fontsize=LABEL_SIZE)
    ax.set_ylabel(y_label, fontsize=LABEL_SIZE)
    ax.grid(alpha=0.25)
    for axis in (ax.xaxis, ax.yaxis):
        axis.get_offset_text().set_fontsize(TICK_SIZE)
        if type(axis.get_major_formatter()) is ticker.ScalarFormatter:  # A user's own formatter stays.
            axis.set_major_formatter(formatter := _Numbers(useOffset=False, useMathText=True))
            formatter.set_powerlimits((-4, 6))
    if legend and ax.get_legend_handles_labels()[0]:
        ax.legend(loc=legend, fontsize=TICK_SIZE - 1, title=title, title_fontsize=TICK_SIZE - 1, framealpha=0.85)  # type: ignore[call-overload]
    return ax


def literal(text: object, width: int = 60) -> str:
    """Escape users' text so that matplotlib prints it unchanged. A dollar sign would start mathematics."""
    wrapped = "\n".join(textwrap.wrap(printable(str(text)), width, max_lines=3)).replace("$", r"\$")
    # A legend would leave out a label that starts with an underscore.
    return f" {wrapped}" if wrapped.startswith("_") else wrapped


def note(ax: Axes, text: str) -> None:
    ax.text(0.5, 0.5, text, transform=ax.transAxes, ha="center", va="center", fontsize=TICK_SIZE, color=GREY)


def shades(count: int) -> Array:
    """Return colours in order, from dark to light."""
    return matplotlib.colormaps["viridis"](np.linspace(0, 0.85, count))


def bulk_limits(x: Array, *curves: Array) -> tuple[float, float] | None:
    """Return limits that show every curve, except for a spike that would flatten the rest."""
    even = np.linspace(x[0], x[-1], 500)
    known = [curve for curve in curves if np.isfinite(curve).any()]
    if not known:
        return None
    samples = np.array([np.interp(even, x, curve) for curve in known])
    samples = samples[np.isfinite(samples)] if np.isfinite(samples).any() else np.concatenate(known)
    low, high = np.nanpercentile(samples, [4, 93])
    room = 0.6 * max(high - low, abs(high), abs(low))
    least, most = min(map(np.nanmin, known)), max(map(np.nanmax, known))
    low, high = (low - room if least < low - 2 * room else least, high + room if most > high + 2 * room else most)
    margin = 0.06 * max(high - low, 0.02 * abs(high)) or 1.0
    return 0 if 0 <= low < 0.5 * high else low - margin, high + margin


def setting(result: xr.Dataset, coordinate: xr.DataArray) -> str:
    if coordinate.name in ("heater", "side"):
        return str(coordinate.item())
    value, shown = coordinate.item(), unit(result, str(coordinate.name))
    return f"{coordinate.name} = {f'{shown.from_si(value):.4g}' if isinstance(value, float) else value} {shown.label}"


def note_missing(ax: Axes, sweep: xr.Dataset) -> None:
    if failed := int(sweep["status"].isin(["refused", "failed"]).sum()):
        ax.set_title(f"{failed} of {sweep['status'].size} points have no result", fontsize=TICK_SIZE, color=GREY)
