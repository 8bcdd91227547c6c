"""Plots over many marches: grid convergence, sweeps and assessments."""

import itertools
from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bl_march.api import load_case, solve
from bl_march.errors import CaseError, SolverError
from bl_march.floating_point import quiet_numpy
from bl_march.plots import style
from bl_march.results.headline import headline
from bl_march.results.netcdf import Result, is_sweep, opened, single
from bl_march.results.sides import as_a_whole
from bl_march.results.stored_case import kind_of

_MOST_CURVES = 8
_BARS = {
    "pressure_drop": ("pressure drop", style.ORANGE),
    "drag": ("drag", style.BLUE),
    "heat_rate": ("heat rate", style.VERMILION),
    "temperature_rise": ("wall's temperature rise", style.GREEN),
}


@quiet_numpy()
def convergence(result: Result, *, intervals: Sequence[int] = (32, 64, 128, 256, 512), ax: Axes | None = None) -> Axes:
    """March the case again on several grids, and draw how its means approach the extrapolated ones.

    Args:
        result: A result, or the path of its netCDF file.
        intervals: The sizes of the grids. Each has this many intervals along the layer, and as many across it.
        ax: The axes to draw on. The default is a new figure.

    Returns:
        The axes.

    Example:
        >>> import bl_march
        >>> result = bl_march.solve({"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}})
        >>> ax = bl_march.plots.convergence(result, intervals=[32, 64, 128])
    """
    result, ax = single(result), style.axes(ax)
    if kind_of(result).interaction or kind_of(result).whole_airfoil:
        raise CaseError("This case chooses its own grids, so it has no plot of convergence. Vary numerics.tolerance.")
    automatic = {"numerics.nx": None, "numerics.ny": None, "numerics.damping": None, "numerics.tolerance": None}
    best = solve(load_case(result, automatic)) if np.isnan(result["drag_error"]) else result
    marches = {}
    for n in intervals:
        try:
            marches[n] = solve(load_case(result, {"numerics.tolerance": None, "numerics.nx": n, "numerics.ny": n}))
        except SolverError:  # The grid is too coarse for this case.
            continue
    counts, largest = np.array(list(marches)), 0.0
    thermal = "Nu_mean" if np.isfinite(best.get("Nu_mean", np.nan)) else "T_wall_mean"
    for name, colour, marker in (
        ("cf_mean" if "cf_mean" in best else "drag", style.BLUE, "o"),
        (thermal, style.VERMILION, "s"),
    ):
        if name in best and float(best[name]) and len(counts):
            errors = np.abs([float(each[name] / best[name]) - 1 for each in marches.values()]).clip(1e-16)
            ax.loglog(
                counts,
                errors,
                marker=marker,
                markersize=8,
                color=colour,
                linewidth=style.LINE_WIDTH,
                label=style.label(best, name),
            )
            largest = max(largest, errors[0])
    if largest:
        ax.loglog(counts, 2.5 * largest * (counts[0] / counts) ** 2, "--", color="black", label="second order")
        ax.set_xticks(counts, [str(count) for count in counts])
        ax.xaxis.set_minor_locator(ticker.NullLocator())
    return style.finish(ax, "intervals each way", "relative error of one march")


def _evenly(count: int, most: int) -> list[int]:
    return np.unique(np.linspace(0, count - 1, most).round().astype(int)).tolist()


@quiet_numpy()
def sweep(result: Result, name: str | None = None, *, along: str | None = None, ax: Axes | None = None) -> Axes:
    """Draw a scalar result of a sweep against one parameter. A few values of the others get a curve each.

    Args:
        result: A sweep, or the path of its netCDF file.
        name: The result to draw, such as "drag". The default is the main answer.
        along: The dotted key on the abscissa. The default is one of the varied keys.
        ax: The axes to draw on. The default is a new figure.

    Returns:
        The axes.

    Example:
        >>> import bl_march
        >>> case = {"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}}
        >>> swept = bl_march.sweep(case, {"dimensionless.reynolds": [1e4, 3e4, 1e5]}, workers=1)
        >>> ax = bl_march.plots.sweep(swept, "Nu_mean")
    """
    result = opened(result)
    if not is_sweep(result):
        raise CaseError("This is the result of one case, not a sweep. Choose another kind of plot.")
    dimensions, parameters = result["status"].dims, result.attrs["parameters"].split()
    result = result if name in result and name not in as_a_whole(result) else as_a_whole(result)
    name = name or ("T_heater_max" if "heater" in result.dims else next(iter(headline(result)), "drag"))
    dimensions += tuple(each for each in ("heater", "side") if name in result and each in result[name].dims)
    values = style.variable(result, name, dimensions)
    along = along or next(
        (key for key in parameters if result[key].dtype.kind in "fi" and result[key].size > 1), parameters[0]
    )
    if along not in parameters:
        raise CaseError(f"The sweep does not vary {along!r}. Choose from {', '.join(parameters)}.")
    ax, x = style.axes(ax), result[along]
    numeric, others = x.dtype.kind in "fi", [dimension for dimension in dimensions if dimension not in x.dims]
    heaters = result.sizes["heater"] if "heater" in others else 1  # Each heater has its own curve.
    each = max(int((_MOST_CURVES / heaters) ** (1 / max(len(others) - ("heater" in others), 1)) + 1e-9), 1)
    counts = {dimension: heaters if dimension == "heater" else each for dimension in others}
    choices = list(itertools.product(*(_evenly(result.sizes[dimension], count) for dimension, count in counts.items())))
    order = np.argsort(x.values) if numeric else np.arange(x.size)
    places = (
        style.unit(result, along).from_si(x.values[order])
        if numeric
        else [style.literal(value, 20) for value in x.values]
    )
    for index, (choice, colour) in enumerate(zip(choices, style.shades(len(choices)), strict=True)):
        curve = values.isel(dict(zip(others, choice, strict=True)))
        text = style.literal(", ".join(style.setting(result, curve[dimension]) for dimension in others)) or None
        joined = numeric and x.dims == (along,)
        marker = style.MARKERS[index % len(style.MARKERS)] if x.size <= 60 or not joined else ""
        ax.plot(
            places,
            style.unit(result, str(values.name)).from_si(curve.values[order]),
            "-" * joined + marker,
            color=colour,
            linewidth=style.LINE_WIDTH,
            markersize=6,
            label=text,
        )
    if numeric and x.min() > 0 and x.max() > 50 * x.min():
        ax.set_xscale("log")
        ax.set_yscale("log" if values.min() > 0 else "linear")
    style.note_missing(ax, result)
    return style.finish(ax, style.label(result, along), style.label(result, str(values.name)))


def assessment_chart(assessment: xr.Dataset) -> Figure:
    change = 100 * assessment["change"].dropna("assumption", how="all").dropna("quantity", how="all")
    count, kinds = change.shape
    figure = Figure(figsize=(9, 2 + 0.6 * count), layout="constrained")
    ax = style.axes(figure.subplots())
    for index, name in enumerate(change["quantity"].values):
        (text, colour), values = _BARS[name], change.values[:, index]
        bars = ax.barh(
            np.arange(count) + 0.8 * (index + 0.5) / kinds - 0.4, values, 0.8 / kinds, color=colour, label=text
        )
        ax.bar_label(bars, [f"{value:+.1f}" if abs(value) >= 0.05 else "" for value in values], padding=3)
    if not count:
        style.note(ax, "no assumption applies")
    ax.axvline(0, color="black", linewidth=1)
    ax.use_sticky_edges = False
    ax.margins(x=0.15)
    style.finish(ax, "change when the effect is added (%)", "", legend="lower right")
    ax.set_yticks(range(count), change["assumption"].values)
    ax.set_ylim(max(count, 1) - 0.5, -0.5)
    return figure
