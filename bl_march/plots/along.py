"""Plots along the surface."""

import numpy as np
import xarray as xr
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis

from bl_march.arrays import Array
from bl_march.errors import CaseError
from bl_march.output.netcdf import Result, single
from bl_march.output.sampling import layer_height
from bl_march.plots import style
from bl_march.plots.measured import Measured, measured_points
from bl_march.theory.comparison import compare
from bl_march.theory.layer_kind import layer_kind

_ABSCISSAS = ("x", "Re_x", "Re_theta")


@np.errstate(all="ignore")
def _references(result: xr.Dataset, name: str) -> tuple[Array, Array, Array]:
    """The exact and the correlated curve, NaN where there is none, and where the correlation is in range."""
    nothing = np.full(result.sizes["x"], np.nan)
    source = name if name in ("cf", "Nu", "delta_99") else "cf" if name == "tau_wall" else "Nu"
    if name not in (source, "tau_wall", "h", "St", "q_wall", "T_wall"):
        return nothing, nothing, nothing > 0
    comparison = compare(result)
    ratios = [comparison[f"{source}_{kind}"].values / result[source].values for kind in ("exact", "correlation")]
    inside, marched = comparison[f"{source}_in_range"].values, result[name].values
    if name in ("T_wall", "q_wall") and layer_kind(result).flux_wall == (name == "q_wall"):
        return nothing, nothing, inside  # the wall's given condition
    if name in ("T_wall", "q_wall") and layer_kind(result).wall_exponent != 0:
        ratios[1] = nothing  # a uniform wall's law, applied point by point, would only clutter
    if name == "T_wall":
        base = result.get("T_adiabatic", result["T_stream"]).values
        return base + (marched - base) / ratios[0], base + (marched - base) / ratios[1], inside
    return marched * ratios[0], marched * ratios[1], inside


def _broken_at_jumps(values: Array, result: xr.Dataset) -> Array:
    """A correlation's curve with a gap where the formula changes from laminar to turbulent."""
    return np.where(
        np.diff(result["intermittency"].values >= 0.5, prepend=result["intermittency"].values[0] >= 0.5), np.nan, values
    )


def _broken_at_poles(values: xr.DataArray, result: xr.Dataset) -> Array:
    """h passes through infinity where the wall temperature crosses the stream's; do not join the two branches."""
    if values.name not in ("h", "Nu", "St"):
        return values.values
    side = np.sign(result["T_wall"].values - result.get("T_adiabatic", result["T_stream"]).values)
    return np.where(np.r_[False, side[1:] * side[:-1] < 0], np.nan, values.values)


def _draw_correlation(ax: Axes, x: Array, values: Array, inside: Array) -> None:
    for where, dashes, text in ((inside, "--", "correlation"), (~inside, ":", "correlation,\nout of range")):
        if np.isfinite(values[where]).any():
            ax.plot(x, np.where(where, values, np.nan), dashes, color=style.VERMILION, linewidth=2.2, label=text)


def _plain_log_ticks(axis: Axis, multiples: tuple[int, ...]) -> None:
    """For a logarithmic axis that spans too little for powers of ten."""
    axis.set_major_locator(ticker.LogLocator(subs=multiples))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter(ticker.NullFormatter())


def _set_abscissa(ax: Axes, result: xr.Dataset, along: str) -> Array:
    """Scale the axis, and return which stations are in view."""
    if along not in _ABSCISSAS:
        raise CaseError(f"Wall values cannot be plotted along {along!r}. Choose from {', '.join(_ABSCISSAS)}.")
    if along == "x":
        return np.ones(result.sizes["x"], dtype=bool)
    values = result[along].values
    start = max(values.min(), min(values.max() / (1e3 if along == "Re_x" else 30), 1e5))
    ax.set_xscale("log")
    ax.set_xlim(start, 1.1 * values.max())
    if along == "Re_theta":
        _plain_log_ticks(ax.xaxis, (1, 2, 5))
    return values >= start


def wall(
    result: Result, name: str = "cf", *, along: str = "x", measured: Measured | None = None, ax: Axes | None = None
) -> Axes:
    """A wall variable against the exact and correlated curves. Along "Re_x" or "Re_theta" the axes are logarithmic.

    `measured` is a table file, a dict such as ``{"file": ..., "columns": ["Re_x", "cf"]}``, or (abscissa, values).
    """
    result = single(result)
    marched = style.variable(result, name, ("x",))
    points = measured_points(result, name, measured, along) if measured is not None and along in _ABSCISSAS else None
    ax = style.axes(ax)
    in_view, x = _set_abscissa(ax, result, along), result[along].values
    exact, correlated, inside = _references(result, name)
    ax.plot(x, _broken_at_poles(marched, result), color=style.BLUE, linewidth=style.LINE_WIDTH + 0.8, label="marched")
    if np.isfinite(exact).any():
        ax.plot(x, exact, color="black", linestyle=(0, (4, 3)), linewidth=1.4, label="exact", zorder=4)
    _draw_correlation(ax, x, _broken_at_jumps(correlated, result), inside)
    if not np.isfinite(marched.values).any():
        style.note(ax, f"{name} is undefined: there is no temperature difference")

    shown = np.array([marched.values, np.where(inside | (result["intermittency"].values > 0), correlated, np.nan)])
    extra = np.array([]) if points is None else points[1]
    if along != "x" and name != "T_wall" and (marched.values[in_view] > 0).all():
        ax.set_yscale("log")
        seen = np.r_[shown[:, in_view].ravel(), extra[extra > 0]]
        ax.set_ylim(max(np.nanmin(seen), 1e-3 * np.nanmax(seen)) / 1.3, 1.3 * np.nanmax(seen))
        if np.nanmax(seen) < 30 * np.nanmin(seen):
            _plain_log_ticks(ax.yaxis, (1, 2, 3, 4, 6))
    elif limits := style.bulk_limits(result["x"].values, *shown):
        ax.set_ylim(min([limits[0], *extra]), max([limits[1], *(extra + 0.05 * np.ptp(limits))]))
    if points is not None:
        ax.plot(*points, "o", color="black", markerfacecolor="white", markersize=7, label="measured", zorder=5)
    style.mark_events(ax, result, along)
    return style.finish(ax, style.label(result[along]), style.label(marched))


@np.errstate(all="ignore")
def wall_error(result: Result, name: str = "cf", *, along: str = "x", ax: Axes | None = None) -> Axes:
    """How far marched cf or Nu lies from the exact and correlated values, beside its own error estimate."""
    result = single(result)
    if name not in ("cf", "Nu"):
        raise CaseError(f"Errors are estimated for cf and Nu, not for {name!r}.")
    marched, ax = style.variable(result, name, ("x",)).values, style.axes(ax)
    _set_abscissa(ax, result, along)
    x, (exact, correlated, inside) = result[along].values, _references(result, name)
    curves = np.abs([result[f"{name}_error"].values, marched / exact - 1, marched / correlated - 1]).clip(1e-10)
    if np.isfinite(curves[0]).any():
        ax.plot(x, curves[0], color=style.BLUE, linewidth=style.LINE_WIDTH, label="error estimate")
    if np.isfinite(curves[1]).any():
        ax.plot(x, curves[1], color="black", linestyle=(0, (4, 3)), linewidth=1.4, label="from exact")
    _draw_correlation(ax, x, _broken_at_jumps(curves[2], result), inside)
    ax.set_ylim(np.nanmin([*curves.ravel(), 1e-3]) / 5, 3)
    ax.set_yscale("log")
    style.mark_events(ax, result, along, labelled=False)
    style.finish(ax, style.label(result[along]), "relative\ndifference", legend=None)
    if ax.get_legend_handles_labels()[0]:
        ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=4, fontsize=10, frameon=False, columnspacing=1)
    return ax


def thicknesses(result: Result, *, ax: Axes | None = None) -> Axes:
    """δ99, δt, δ* and θ along x."""
    result, ax = single(result), style.axes(ax)
    factor, y_label = style.height_scale(result, layer_height(result), "thickness")
    for name, text, colour, dashes in (
        ("delta_99", r"$\delta_{99}$", style.BLUE, "-"),
        ("delta_thermal", r"$\delta_t$", style.VERMILION, "--"),
        ("displacement_thickness", r"$\delta^*$", style.ORANGE, "-."),
        ("momentum_thickness", r"$\theta$", "black", ":"),
    ):
        if name in result:
            ax.plot(result["x"], factor * result[name], dashes, color=colour, linewidth=style.LINE_WIDTH, label=text)
    ax.set_ylim(bottom=min(0, factor * float(result["displacement_thickness"].min())))
    style.mark_events(ax, result)
    return style.finish(ax, style.label(result["x"]), y_label)


def analogies(result: Result, *, ax: Axes | None = None) -> Axes:
    """2 St/cf and 2 j/cf along x. An analogy holds where its curve is at 1."""
    result = single(result)
    style.variable(result, "St", ("x",))
    comparison, ax, x = compare(result), style.axes(ax), result["x"].values
    reynolds, colburn = comparison["reynolds_analogy"].values, comparison["colburn_analogy"].values
    ax.axhline(1, color="black", linewidth=1.2)
    ax.plot(x, reynolds, color=style.BLUE, linewidth=style.LINE_WIDTH, label="Reynolds: 2 St / $c_f$")
    ax.plot(x, colburn, "--", color=style.VERMILION, linewidth=style.LINE_WIDTH, label="Colburn: 2 $j$ / $c_f$")
    low, high = style.bulk_limits(x, reynolds, colburn) or (0, 1)
    ax.set_ylim(min(low, 0), max(1.1 * high, 1.5))
    style.mark_events(ax, result)
    return style.finish(ax, style.label(result["x"]), "heat transfer over friction")
