"""Plots along the surface: wall values with any measured points, thicknesses, and where the heat goes."""

import re

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from bl_march.arrays import Array, Curve
from bl_march.errors import CaseError
from bl_march.floating_point import quiet_numpy
from bl_march.plots import style
from bl_march.plots.measured import Measured, draw_points, read_points
from bl_march.plots.positions import Abscissa, abscissa_of, mark_events, scale_axis
from bl_march.reading import units
from bl_march.reading.tables.columns import heading
from bl_march.results.netcdf import Result, single
from bl_march.results.sampling import layer_height
from bl_march.results.stored_case import in_words, kind_of
from bl_march.theory.comparison import compare
from bl_march.theory.layer_kind import layer_kind
from bl_march.theory.plate import past_onset
from bl_march.variables import MASS

_PATHS = (
    ("q_wall", "heat_rate", "to the fluid", style.BLUE),
    ("q_latent", "heat_latent", "latent", style.PURPLE),
    ("q_radiation", "heat_radiated", "radiated", style.ORANGE),
    ("q_back", "heat_back", "at the back", style.GREEN),
)
_REYNOLDS = {"rex": "Re_x", "re": "Re_x", "retheta": "Re_theta"}
_FORMULA_WIDTH = 34  # A formula in a legend is wrapped at so many letters.
_THICKNESSES = (
    ("delta_99", r"$\delta_{99}$", style.BLUE, "-"),
    ("delta_thermal", r"$\delta_t$", style.VERMILION, "--"),
    (MASS.thickness, r"$\delta_v$", style.GREEN, (0, (1.5, 1))),
    ("displacement_thickness", r"$\delta^*$", style.ORANGE, "-."),
    ("momentum_thickness", r"$\theta$", "black", ":"),
)
_OF_THE_STREAM = (("T_dew_point", "dew point", style.PURPLE), ("T_wet_bulb", "wet bulb", style.PURPLE))


def _watts(result: xr.Dataset, name: str) -> str:
    return in_words(float(result[name]), result[name].attrs["units"], result.attrs, 3)


@quiet_numpy()
def heat_paths(result: Result, *, ax: Axes | None = None) -> Axes:
    """Draw the heat flux that is supplied along the surface, and the ways by which it leaves.

    Where the two differ, the solid conducts the difference along the wall.

    Args:
        result: A result, or the path of its netCDF file.
        ax: The axes to draw on. The default is a new figure.

    Returns:
        The axes.

    Example:
        >>> import bl_march
        >>> case = {
        ...     "fluid": {"name": "air"},
        ...     "stream": {"velocity": "5 m/s", "temperature": "20 degC"},
        ...     "body": {"length": "0.5 m", "width": "1 m"},
        ...     "wall": {"heat_flux": "200 W/m^2"},
        ... }
        >>> result = bl_march.solve(bl_march.load_case(case, {"wall.emissivity": 0.9}))
        >>> ax = bl_march.plots.heat_paths(result)
    """
    result = single(result)
    style.variable(result, "q_wall", ("x",))
    ax, abscissa, shown = style.axes(ax), abscissa_of(result), style.unit(result, "q_wall").from_si
    above, below = np.zeros((2, len(abscissa.values)))
    for flux, total, text, colour in (path for path in _PATHS if path[0] in result):
        out, into = shown(result[flux].values).clip(min=0), shown(result[flux].values).clip(max=0)
        look: style.Keywords = {"color": colour, "alpha": 0.75, "linewidth": 0}
        ax.fill_between(abscissa.values, above, above + out, label=f"{text}: {_watts(result, total)}", **look)
        ax.fill_between(abscissa.values, below, below + into, **look)
        above, below = above + out, below + into
    supplied = shown(result.get("q_supplied", result["q_wall"]).values)
    text = f"supplied: {_watts(result, 'heat_supplied' if 'heat_supplied' in result else 'heat_rate')}"
    if kind_of(result).moving_solid:  # The wall brings its heat with it.
        supplied, text = above + below, f"in all: {_watts(result, 'heat_supplied')}"
    ax.plot(abscissa.values, supplied, color="black", linewidth=2, label=text)
    even = np.linspace(abscissa.values[0], abscissa.values[-1], 100)[2:]  # This skips the spike at the leading edge.
    seen = np.r_[
        [] if kind_of(result).moving_solid else supplied,
        np.interp(even, abscissa.values, above),
        np.interp(even, abscissa.values, below),
    ]
    low, high = 1.05 * seen.min(), seen.max() or -seen.min() or 1
    ax.set_ylim(low, high + 0.5 * (high - low))  # This leaves room for the legend.
    scale_axis(ax, result, abscissa)
    mark_events(ax, result, abscissa)
    unit = style.unit(result, "q_wall").label
    style.finish(ax, abscissa.label, "heat flux" + f" ({unit})" * bool(unit), legend=None)
    ax.legend(loc="upper center", ncols=2, fontsize=style.TICK_SIZE - 1, framealpha=0.85, columnspacing=1)
    return ax


def _carried(result: xr.Dataset, places: Array, source: str, target: str) -> Array:
    """Convert places from one abscissa to another. They are NaN beyond the result."""
    if source == target:
        return places
    if not (np.diff(result[source].values) > 0).all():
        raise CaseError(f"{source} does not rise all along this surface. Give the measured points against x.")
    return np.interp(places, result[source].values, result[target].values, left=np.nan, right=np.nan)


def measured_points(result: xr.Dataset, name: str, measured: Measured, abscissa: str) -> tuple[Array, Array]:
    """Return points in SI, from a table file, a dict like a distribution's ``{file, columns, ...}``, or two arrays."""
    heading_of_x, places, values = read_points(measured, result[name])
    if heading_of_x is None:
        return places, values
    source = _REYNOLDS.get(re.sub(r"[\W_]", "", heading(heading_of_x, units.PURE).name.lower()), "x")
    return _carried(result, places, source, abscissa), values


@np.errstate(all="ignore")
def _references(result: xr.Dataset, name: str) -> tuple[Array, Array, Array, Array]:
    """Return the exact and the correlated curve or NaN, where the correlation is in range, and its formulas."""
    nothing = np.full(result.sizes["x"], np.nan)
    source = (
        name
        if name in ("cf", "Nu", "delta_99", "friction_factor") or (name == "tau_wall" and kind_of(result).still)
        else "cf"
        if name == "tau_wall"
        else "Nu"
    )
    source = "Sh" if name in ("Sh", "h_mass", "mass_flux") else source
    source = "friction_factor" if source == "cf" and kind_of(result).duct else source
    related = name in (source, "cf", "tau_wall", "h", "St", "q_wall", "T_wall", "h_mass", "mass_flux")
    if not related or f"{source}_exact" not in (comparison := compare(result)):
        return nothing, nothing, nothing > 0, nothing
    ratios = [comparison[f"{source}_{kind}"].values / result[source].values for kind in ("exact", "correlation")]
    inside, marched = comparison[f"{source}_in_range"].values, result[name].values
    formulas = np.broadcast_to(comparison[f"{source}_formula"].values, inside.shape)
    ratios[1] = np.where(layer_kind(result).far_from_the_textbook, np.nan, ratios[1])
    if name in ("T_wall", "q_wall") and (kind_of(result).duct or kind_of(result).flux_wall == (name == "q_wall")):
        return nothing, nothing, inside, nothing  # This is the wall's given condition.
    if name == "T_wall" and layer_kind(result).humid:
        return nothing, nothing, inside, nothing  # It depends on the latent heat too.
    if name == "mass_flux":
        ratios[1] = np.where(inside & (not kind_of(result).duct), ratios[1], np.nan)
    if name in ("T_wall", "q_wall") and layer_kind(result).wall_exponent != 0:
        ratios[1] = nothing  # A uniform wall's law, applied point by point, would only clutter the plot.
    if name == "T_wall":
        base = result.get("T_adiabatic", result["T_stream"]).values
        return base + (marched - base) / ratios[0], base + (marched - base) / ratios[1], inside, formulas
    return marched * ratios[0], marched * ratios[1], inside, formulas


def _broken_at_jumps(values: Array, result: xr.Dataset) -> Array:
    """Return a correlation's curve with a gap where the formula changes from laminar to turbulent."""
    turbulent = past_onset(result)
    return np.where(np.diff(turbulent, prepend=turbulent[0]), np.nan, values)


def _broken_at_poles(values: xr.DataArray, result: xr.Dataset) -> Array:
    """h passes through infinity where the wall temperature crosses the stream's; do not join the two branches."""
    if values.name not in ("h", "Nu", "St") or kind_of(result).duct:
        return values.values
    side = np.sign(result["T_wall"].values - result.get("T_adiabatic", result["T_stream"]).values)
    return np.where(np.r_[False, side[1:] * side[:-1] < 0], np.nan, values.values)


def _draw_correlation(ax: Axes, x: Array, values: Array, inside: Array, formulas: Array) -> None:
    for where, dashes, remark in ((inside, "--", ""), (~inside, ":", ", out of range")):
        if (drawn := where & np.isfinite(values)).any():
            named = [style.literal(each, _FORMULA_WIDTH) for each in dict.fromkeys(formulas[drawn]) if each]
            text = "\n".join([f"correlation{remark}" + ":" * bool(named), *named])
            ax.plot(x, np.where(where, values, np.nan), dashes, color=style.VERMILION, linewidth=2.2, label=text)


def _shown(result: xr.Dataset, name: str, abscissa: Abscissa) -> tuple[Curve, str]:
    """Return what turns the values at the stations into those that are drawn, and their label."""
    if name == "Nu" and abscissa.name == "angle":
        on_diameter = float(result["reference_length"]) / result["x"].values
        return (lambda values: values * on_diameter), "Nu$_D$, on the diameter"
    return style.unit(result, name).from_si, "Nu" if name == "Nu" and kind_of(result).duct else style.label(
        result, name
    )


def _points(result: xr.Dataset, name: str, measured: Measured, abscissa: Abscissa) -> tuple[Array, Array]:
    along_x = abscissa.name in ("x", "angle")
    places, values = measured_points(result, name, measured, "x" if along_x else abscissa.name)
    if name == "Nu" and abscissa.name == "angle":
        values = values * float(result["reference_length"]) / places
    return abscissa.of_x(places) if along_x else places, style.unit(result, name).from_si(values)


def _scale_ordinate(ax: Axes, result: xr.Dataset, shown: Array, in_view: Array | None, extra: Array) -> None:
    """Scale the vertical axis. It is logarithmic if the stations `in_view` are given and positive."""
    if in_view is not None and (shown[0, in_view] > 0).all():
        ax.set_yscale("log")
        seen = np.r_[shown[:, in_view].ravel(), extra[extra > 0]]
        style.widen(ax, "y", max(np.nanmin(seen), 1e-3 * np.nanmax(seen)) / 1.3, 1.3 * np.nanmax(seen))
        if ax.get_ylim()[1] < 50 * ax.get_ylim()[0]:
            style.plain_log_ticks(ax.yaxis, (1, 2, 3, 4, 6))
    elif limits := style.bulk_limits(result["x"].values, *shown):
        style.widen(ax, "y", min([limits[0], *extra]), max([limits[1], *(extra + 0.05 * np.ptp(limits))]))


@quiet_numpy()
def wall(
    result: Result,
    name: str = "cf",
    *,
    along: str | None = None,
    measured: Measured | None = None,
    label: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw a wall value along the surface, with the exact and correlated curves that apply.

    Args:
        result: A result, or the path of its netCDF file.
        name: The wall value, such as "cf", "Nu" or "T_wall".
        along: The abscissa, such as "x", "Re_x" or "Re_theta". The default is x, or the angle on a round body.
            Against a Reynolds number, both axes are logarithmic.
        measured: Points to add: the path of a table file, a dict such as {"file": ..., "columns": ["Re_x", "cf"]}, or a
            pair of sequences (abscissa, values) in SI.
        label: The name of this result in the legend, if several results share the axes. Only the marched curve is then
            drawn.
        ax: The axes to draw on. The default is a new figure.

    Returns:
        The axes.

    Example:
        >>> import bl_march
        >>> result = bl_march.solve({"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}})
        >>> ax = bl_march.plots.wall(result, "Nu", along="Re_x")
    """
    result = single(result)
    marched, abscissa = style.variable(result, name, ("x",)), abscissa_of(result, along)
    name = str(marched.name)
    points = None if measured is None else _points(result, name, measured, abscissa)
    ax, x, (convert, y_label) = style.axes(ax), abscissa.values, _shown(result, name, abscissa)
    in_view, look = scale_axis(ax, result, abscissa), style.next_look(ax)
    alone = label is None and not style.results_drawn(ax)
    text = (
        (
            "wall"
            if name == "T_wall" and kind_of(result).duct
            else "mean across the width"
            if name in ("T_wall", "q_wall") and kind_of(result).narrow_parts
            else "marched"
        )
        if alone
        else style.literal(label or result.attrs["title"], 40)
    )
    ax.plot(x, convert(_broken_at_poles(marched, result)), linewidth=style.LINE_WIDTH + 0.8, label=text, **look)
    shown = [convert(marched.values)]
    if alone:
        exact, correlated, inside, formulas = _references(result, name)
        if np.isfinite(exact).any():
            ax.plot(x, convert(exact), color="black", linestyle=(0, (4, 3)), linewidth=1.4, label="exact", zorder=4)
        _draw_correlation(ax, x, convert(_broken_at_jumps(correlated, result)), inside, formulas)
        shown.append(convert(np.where(inside | (result["intermittency"].values > 0), correlated, np.nan)))
    if alone and name == "T_wall" and kind_of(result).duct:
        shown.append(convert(result["T_bulk"].values))
        ax.plot(x, shown[-1], color=style.GREEN, linewidth=style.LINE_WIDTH, label="bulk")
    if alone and name == "T_wall" and "T_back_bulk" in result:
        shown.append(convert(result["T_back_bulk"].values))
        ax.plot(x, shown[-1], "--", color=style.VERMILION, linewidth=style.LINE_WIDTH, label="second stream")
    for point, text, colour in _OF_THE_STREAM if alone and name == "T_wall" else ():
        if point in result and (point == "T_dew_point") != bool(result[MASS.rate] > 0):
            shown.append(convert(float(result[point]) + 0 * x))
            ax.plot(x, shown[-1], "--", color=colour, linewidth=2, label=text)
    if alone and (far := name.replace("_wall", "_far_wall")) != name and far in result:
        shown.append(convert(result[far].values))
        ax.plot(x, shown[-1], color=style.ORANGE, linewidth=style.LINE_WIDTH, label="far wall")
    if not np.isfinite(marched.values).any():
        style.note(ax, f"{name} is undefined for this case")
    logarithmic = abscissa.logarithmic and not name.startswith("T_")
    _scale_ordinate(ax, result, np.array(shown), in_view if logarithmic else None, points[1] if points else np.zeros(0))
    if points:
        draw_points(ax, *points)
    mark_events(ax, result, abscissa, None if alone else look["color"])
    return style.finish(ax, abscissa.label, y_label)


@np.errstate(all="ignore")
def wall_error(result: Result, name: str = "cf", *, along: str | None = None, ax: Axes | None = None) -> Axes:
    """Draw how far a marched value lies from the exact and correlated ones, beside its numerical error.

    Args:
        result: A result, or the path of its netCDF file.
        name: The wall value, "cf" or "Nu".
        along: The abscissa, such as "x", "Re_x" or "Re_theta". The default is x, or the angle on a round body.
        ax: The axes to draw on. The default is a new figure.

    Returns:
        The axes.

    Example:
        >>> import bl_march
        >>> result = bl_march.solve({"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}})
        >>> ax = bl_march.plots.wall_error(result, "cf")
    """
    result = single(result)
    if name not in ("cf", "Nu"):
        raise CaseError(f"Errors are estimated for cf and Nu, not for {name!r}.")
    marched, abscissa, ax = style.variable(result, name, ("x",)).values, abscissa_of(result, along), style.axes(ax)
    scale_axis(ax, result, abscissa)
    x, (exact, correlated, inside, _) = abscissa.values, _references(result, name)
    curves = np.abs([result[f"{name}_error"].values, marched / exact - 1, marched / correlated - 1]).clip(1e-10)
    if np.isfinite(curves[0]).any():
        ax.plot(x, curves[0], color=style.BLUE, linewidth=style.LINE_WIDTH, label="numerical error")
    if np.isfinite(curves[1]).any():
        ax.plot(x, curves[1], color="black", linestyle=(0, (4, 3)), linewidth=1.4, label="from exact")
    _draw_correlation(ax, x, _broken_at_jumps(curves[2], result), inside, np.full(len(x), ""))
    ax.set_ylim(np.nanmin([*curves.ravel(), 1e-3]) / 5, 3)
    ax.set_yscale("log")
    mark_events(ax, result, abscissa, labelled=False)
    style.finish(ax, abscissa.label, "relative\ndifference", legend=None)
    if ax.get_legend_handles_labels()[0]:
        ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=4, fontsize=10, frameon=False, columnspacing=1)
    return ax


@quiet_numpy()
def thicknesses(result: Result, *, label: str | None = None, ax: Axes | None = None) -> Axes:
    """Draw the thicknesses δ99, δt, δ* and θ along the surface.

    Args:
        result: A result, or the path of its netCDF file.
        label: The name of this result in the legend, if several results share the axes. Only δ99 and δt are then drawn.
        ax: The axes to draw on. The default is a new figure.

    Returns:
        The axes.

    Example:
        >>> import bl_march
        >>> result = bl_march.solve({"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}})
        >>> ax = bl_march.plots.thicknesses(result)
    """
    result, ax = single(result), style.axes(ax)
    abscissa, own = abscissa_of(result), style.next_look(ax) if label else {}
    factor, y_label = style.height_scale(result, layer_height(result), "thickness", ax)
    for name, text, colour, dashes in _THICKNESSES[: 2 if label else None]:
        if name in result:
            look = {"color": own.get("color", colour), "gid": own.pop("gid", None), "linewidth": style.LINE_WIDTH}
            text = f"{style.literal(label, 40)}: {text}" if label else text
            ax.plot(abscissa.values, factor * result[name], linestyle=dashes, label=text, **look)
    lowest = min(0, float(result.get("displacement_thickness", result["delta_99"]).min()))
    style.widen(ax, "y", factor * lowest, 1.05 * factor * layer_height(result))
    scale_axis(ax, result, abscissa)
    mark_events(ax, result, abscissa, own.get("color"))
    return style.finish(ax, abscissa.label, y_label)


@quiet_numpy()
def analogies(result: Result, *, ax: Axes | None = None) -> Axes:
    """Draw 2 St/cf and 2 j/cf along the surface. An analogy holds where its curve is at 1.

    Args:
        result: A result, or the path of its netCDF file.
        ax: The axes to draw on. The default is a new figure.

    Returns:
        The axes.

    Example:
        >>> import bl_march
        >>> result = bl_march.solve({"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}})
        >>> ax = bl_march.plots.analogies(result)
    """
    result = single(result)
    style.variable(result, "St", ("x",))
    comparison, ax, abscissa = compare(result), style.axes(ax), abscissa_of(result)
    x, reynolds, colburn = abscissa.values, comparison["reynolds_analogy"].values, comparison["colburn_analogy"].values
    ax.axhline(1, color="black", linewidth=1.2)
    ax.plot(x, reynolds, color=style.BLUE, linewidth=style.LINE_WIDTH, label="Reynolds: 2 St / $c_f$")
    ax.plot(x, colburn, "--", color=style.VERMILION, linewidth=style.LINE_WIDTH, label="Colburn: 2 $j$ / $c_f$")
    low, high = style.bulk_limits(x, reynolds, colburn) or (0, 1)
    ax.set_ylim(min(low, 0), max(1.1 * high, 1.5))
    scale_axis(ax, result, abscissa)
    mark_events(ax, result, abscissa)
    return style.finish(ax, abscissa.label, "heat transfer over friction")
