"""Plots across the layer: fields and profiles."""

from collections.abc import Iterator, Sequence
from typing import cast

import numpy as np
import xarray as xr
from matplotlib import patheffects, ticker
from matplotlib.axes import Axes

from bl_march import similarity
from bl_march.arrays import Array
from bl_march.errors import CaseError
from bl_march.floating_point import quiet_numpy
from bl_march.plots import style
from bl_march.plots.positions import abscissa_of, mark_events, representative_places, scale_axis
from bl_march.results.netcdf import Result, single
from bl_march.results.sampling import layer_height, profile, regrid
from bl_march.results.stored_case import kind_of, stored_case
from bl_march.variables import HEAT, MASS

Places = Sequence[float | str] | None
_FIELD = ("x", "eta")
_THICKNESS_OF = {each.field: each.thickness for each in (HEAT, MASS)}
_COLOUR_MAPS = {HEAT.field: "inferno", MASS.field: "YlGnBu"}
_MOST_NAMES = 8
_LOG_LAYER = 300  # Under this Re_θ, a layer has no logarithmic region to show.
_OFF_THE_WALL = 10  # This row of a field's picture is about a pixel above the wall.
_PAST_THE_EDGE = 3  # A profile in wall units is shown up to this multiple of δ99.
OUTLINE = [patheffects.withStroke(linewidth=2.5, foreground="black")]


def _height(result: xr.Dataset, name: str) -> float:
    """Return how far out the picture of a field should reach."""
    if kind_of(result).duct:
        return layer_height(result) * (1 if kind_of(result).two_walls else 2)
    own = float(result[_THICKNESS_OF.get(name, "delta_99")].max())
    return min(1.35 * layer_height(result), 3 * own) or 1.35 * layer_height(result)


def _draw_solid(ax: Axes, result: xr.Dataset, solid: xr.DataArray, factor: float, levels: Array) -> None:
    """Draw the solid under the fluid. It has the same scale, unless it would then be a hairline or fill the picture."""
    depth, top = factor * solid["depth"].values, ax.get_ylim()[1]
    drawn = depth * np.clip(1.0, 0.15 * top / depth[-1], top / depth[-1])
    ax.contourf(abscissa_of(result).values, -drawn, solid.T, levels, cmap="inferno").set_edgecolor("face")
    ax.axhline(0, color="white", linewidth=1.2)
    ax.set_ylim(bottom=-drawn[-1])
    if kind_of(result).duct and not kind_of(result).two_walls:
        ax.contourf(abscissa_of(result).values, top + drawn, solid.T, levels, cmap="inferno").set_edgecolor("face")
        ax.axhline(top, color="white", linewidth=1.2)
        ax.set_ylim(top=top + drawn[-1])
    text = "solid" if drawn[-1] == depth[-1] else "solid, not to scale"
    ax.annotate(
        text,
        (0.01, 0.01),
        xycoords="axes fraction",
        va="bottom",
        color="white",
        fontsize=style.TICK_SIZE - 1,
        path_effects=OUTLINE,
    )
    if drawn[-1] != depth[-1]:
        ax.set_yticks([tick for tick in ax.get_yticks() if 0 <= tick <= top])


def _name_heaters(ax: Axes, result: xr.Dataset) -> None:
    heaters, abscissa = stored_case(result).get("wall", {}).get("heater", []), abscissa_of(result)
    for heater in heaters:
        ends = abscissa.of_x(np.array([heater["from"], heater["to"]]))
        ax.plot(ends, [0, 0], color=style.GREEN, linewidth=5, solid_capstyle="butt")
        if "name" in heater and len(heaters) <= _MOST_NAMES and not kind_of(result).narrow_parts:
            look: style.Keywords = {"color": "white", "fontsize": style.TICK_SIZE - 1, "path_effects": OUTLINE}
            ax.annotate(
                style.literal(heater["name"], 12),
                (ends.mean(), 0),
                (0, 5),
                textcoords="offset points",
                ha="center",
                **look,
            )


@quiet_numpy()
def field(result: Result, name: str = "u", *, ax: Axes | None = None) -> Axes:
    """Draw a field in colour, with the edges of the velocity layer and the thermal layer.

    Args:
        result: A result, or the path of its netCDF file.
        name: The field, such as "u", "v" or "T". The picture of T includes any solid wall.
        ax: The axes to draw on. The default is a new figure.

    Returns:
        The axes.

    Example:
        >>> import bl_march
        >>> result = bl_march.solve({"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}})
        >>> ax = bl_march.plots.field(result, "T")
    """
    result = single(result)
    name = str(style.variable(result, name, _FIELD).name)
    ax, x = style.axes(ax), result["x"].values
    top = _height(result, name)
    factor, y_label = style.height_scale(result, top)
    along = np.union1d(x[:: len(x) // 1000 + 1], np.linspace(x[0], x[-1], 100))
    duct, heights = kind_of(result).duct, np.linspace(0, 1, 160) ** 2
    heights = np.union1d(heights / 2, 1 - heights / 2) if duct else heights
    grid = style.unit(result, name).from_si(regrid(result, along, top * heights)[name])
    abscissa, label = abscissa_of(result), style.label(result, name)
    if name == "omega":  # It spans many decades, and has no bound at a smooth wall.
        grid, label = (
            cast(xr.DataArray, np.log10(grid.clip(max=grid[:, _OFF_THE_WALL].median()))),
            f"log$_{{10}}$ {label}",
        )
    low, high = (
        np.percentile(grid[along > 0.05 * x[-1]], [0, 99]) if name == "v" else (grid.values.min(), grid.values.max())
    )
    solid = style.unit(result, name).from_si(result["T_solid"]) if name == "T" and kind_of(result).has_solid else None
    if solid is not None:
        low, high = min(low, float(solid.min())), max(high, float(solid.max()))
    if high - low <= 1e-9 * abs(high):
        low, high = (0, 2 * high or 1) if name == MASS.field else (low - 1, high + 1)
    levels = np.linspace(low, high, 26)
    colours = _COLOUR_MAPS.get(name, "viridis")
    shown, extend = (grid, "both") if name == "v" else (grid.clip(low, high), "neither")
    filled = ax.contourf(abscissa.of_x(along), factor * grid["y"], shown.T, levels, cmap=colours, extend=extend)
    filled.set_edgecolor("face")
    bar = ax.figure.colorbar(filled, ax=ax, pad=0.02, ticks=ticker.MaxNLocator(6))
    bar.set_label(label, fontsize=style.LABEL_SIZE)
    bar.ax.tick_params(labelsize=style.TICK_SIZE)
    outline = [patheffects.withStroke(linewidth=4.2, foreground="black")]
    for thickness, text, dashes in (
        ("delta_99", r"$\delta_{99}$", "-"),
        ("delta_thermal", r"$\delta_t$", (0, (2.5, 2))),
        (MASS.thickness, r"$\delta_v$", (0, (1, 1.5))),
    ):
        if thickness in result and not duct:
            ax.plot(
                abscissa.values,
                factor * result[thickness],
                color="white",
                linestyle=dashes,
                linewidth=2.2,
                path_effects=outline,
                label=text,
            )
    scale_axis(ax, result, abscissa)
    mark_events(ax, result, abscissa)
    ax.set_ylim(0, factor * top)
    if solid is not None:
        _draw_solid(ax, result, solid.clip(low, high), factor, levels)
    if name == "T":
        _name_heaters(ax, result)
    style.finish(ax, abscissa.label, y_label, "upper left").grid(False)
    return ax


def _stations(
    result: xr.Dataset, places: Places, ax: Axes, label: str | None, usable: Array | None = None
) -> Iterator[tuple[xr.Dataset, style.Keywords]]:
    """Yield profiles with their wall values and their style. One of several results gets one colour, and one place."""
    if places is None or not len(places):
        places = representative_places(result, usable)[-1 if label else 0 :]
    abscissa, own = abscissa_of(result), style.next_look(ax)
    for index, (place, colour) in enumerate(zip(places, style.shades(len(places)), strict=True)):
        across = profile(result, place)
        at = float(across["x"])
        for name in {"Re_x", "tau_wall", "friction_velocity", "viscous_length"} & set(result.data_vars):
            across[name] = np.exp(np.interp(np.log(at), np.log(result["x"]), np.log(np.abs(result[name]) + 1e-300)))
        shown = abscissa.of_x(np.array([at]))[0]
        text = (
            f"{shown:.0f}°"
            if abscissa.name == "angle"
            else f"$x$ = {shown:.3g} {style.unit(result, 'x').label}".strip()
        )
        if label:
            look = {"color": own["color"], "linestyle": ("-", "--", ":", "-.")[index % 4], "gid": own.pop("gid", None)}
            yield across, look | {"label": f"{style.literal(label, 40)}: {text}"}
        else:
            yield across, {"color": colour, "label": text}


@quiet_numpy()
def profiles(
    result: Result, name: str = "u", *, x: Places = None, label: str | None = None, ax: Axes | None = None
) -> Axes:
    """Draw a field against the distance y from the wall, at several places.

    Args:
        result: A result, or the path of its netCDF file.
        name: The field, such as "u" or "T".
        x: The places along the surface, in metres or with a unit, such as "20 cm". The default is a few stations.
        label: The name of this result in the legend, if several results share the axes.
        ax: The axes to draw on. The default is a new figure.

    Returns:
        The axes.

    Example:
        >>> import bl_march
        >>> result = bl_march.solve({"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}})
        >>> ax = bl_march.plots.profiles(result, "u", x=[0.1, 0.5, 1.0])
    """
    result = single(result)
    name = str(style.variable(result, name, _FIELD).name)
    ax, top = style.axes(ax), _height(result, name)
    factor, y_label = style.height_scale(result, top, ax=ax)
    for across, look in _stations(result, x, ax, label):
        # The stream goes on above the grid, and a duct's far half mirrors the near one.
        values, y = np.r_[across[name], across[name][-1]], np.r_[across["y"], max(top, across["y"][-1])]
        if kind_of(result).duct and not kind_of(result).two_walls:
            values, y = (
                np.r_[across[name], (-1 if name == "v" else 1) * across[name][::-1]],
                np.r_[across["y"], top - across["y"][::-1]],
            )
        ax.plot(style.unit(result, name).from_si(values), factor * y, linewidth=style.LINE_WIDTH, **look)
    style.widen(ax, "y", 0, factor * top)
    return style.finish(ax, style.label(result, name), y_label)


@quiet_numpy()
def collapse(result: Result, name: str = "u", *, x: Places = None, ax: Axes | None = None) -> Axes:
    """Draw profiles against η = y √(Ue/νx), over the flat-plate solution of Blasius or Pohlhausen.

    Args:
        result: A result, or the path of its netCDF file.
        name: The field, "u" or "T".
        x: The places along the surface, in metres or with a unit, such as "20 cm". The default is a few stations.
        ax: The axes to draw on. The default is a new figure.

    Returns:
        The axes.

    Example:
        >>> import bl_march
        >>> result = bl_march.solve({"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}})
        >>> ax = bl_march.plots.collapse(result, "T", x=[0.1, 0.5, 1.0])
    """
    result = single(result)
    style.variable(result, name, _FIELD)
    if name not in ("u", "T") or not kind_of(result).external_forced:
        raise CaseError("Only u and T in an open stream collapse. Choose one of them, or plot the profiles.")
    ax, thickness = style.axes(ax), result["delta_99" if name == "u" else "delta_thermal"]
    top = (
        1.4 * float((thickness * np.sqrt(result["Re_x"]) / result["x"])[result["x"] <= 0.999 * result["x"][-1]].max())
        or 7
    )
    for index, (across, look) in enumerate(_stations(result, x, ax, None)):
        eta = across["y"].values * float(np.sqrt(across["Re_x"]) / across["x"])
        excess = across[name].values - (0 if name == "u" else float(result["T_stream"]))
        if scale := excess[-1 if name == "u" else 0]:
            marks: style.Keywords = {
                "marker": style.MARKERS[index % len(style.MARKERS)],
                "markevery": (0.025 * index, 0.125),
                "markersize": 7,
            }
            ax.plot(excess / scale, eta, linewidth=1.2, **marks, **look)
    eta = np.linspace(0, top, 400)
    exact = (
        similarity.blasius().velocity(eta)
        if name == "u"
        else similarity.pohlhausen(float(result["Pr"])).temperature(eta)
    )
    ax.plot(
        exact,
        eta,
        color=style.VERMILION,
        linewidth=5,
        alpha=0.55,
        zorder=1,
        label="Blasius" if name == "u" else "Pohlhausen",
    )
    ax.set_ylim(0, top)
    x_label = "$u / U_e$" if name == "u" else r"$(T - T_\infty) / (T_w - T_\infty)$"
    return style.finish(ax, x_label, r"$\eta = y\,\sqrt{U_e / \nu x}$", "upper left" if name == "u" else "upper right")


@quiet_numpy()
def law_of_the_wall(result: Result, *, x: Places = None, label: str | None = None, ax: Axes | None = None) -> Axes:
    """Draw u+ against y+, with the sublayer's u+ = y+ and the log law for κ = 0.41 and B = 5.0.

    Args:
        result: A result, or the path of its netCDF file.
        x: The places along the surface, in metres or with a unit. The default is a few turbulent stations.
        label: The name of this result in the legend, if several results share the axes.
        ax: The axes to draw on. The default is a new figure.

    Returns:
        The axes.

    Example:
        >>> import bl_march
        >>> result = bl_march.solve({"dimensionless": {"reynolds": 5e6}, "transition": {"reynolds": 5e5}})
        >>> ax = bl_march.plots.law_of_the_wall(result)
    """
    result, ax = single(result), style.axes(ax)
    turbulent = (result["intermittency"].values > 0.99) & (
        result["x"].values < 0.97 * np.nan_to_num(result["x_separation"], nan=np.inf)
    )
    if kind_of(result).external_forced:
        turbulent &= result["Re_theta"].values > _LOG_LAYER
    tallest = fastest = 0.0
    first = not style.results_drawn(ax)
    for across, look in _stations(result, x, ax, label, turbulent):
        friction = float(across.get("friction_velocity", np.sqrt(abs(across["tau_wall"]) / result["density"])))
        length = float(across.get("viscous_length", result["kinematic_viscosity"] / friction))
        near = slice(1, result.sizes["eta"] // 2 + 1 if kind_of(result).two_walls else None)
        y_plus, u_plus = across["y"].values[near] / length, abs(across["u"] - across["u"][0]).values[near] / friction
        ax.semilogx(y_plus, u_plus, linewidth=style.LINE_WIDTH, **look)
        edge = float(np.interp(across["x"], result["x"], result["delta_99"])) / length
        tallest, fastest = max(tallest, min(y_plus[-1], _PAST_THE_EDGE * edge or np.inf)), max(fastest, u_plus.max())
    sublayer, outer = np.geomspace(0.5, 14), np.geomspace(8, max(tallest, 100))
    if first:
        ax.semilogx(sublayer, sublayer, ":", color="black", linewidth=2, label="$u^+ = y^+$")
        look = {"color": style.GREY if label else style.VERMILION, "label": "log law,\nκ = 0.41,\nB = 5.0"}
        ax.semilogx(outer, np.log(outer) / 0.41 + 5, "--", linewidth=2, **look)
    style.widen(ax, "x", 0.5, outer[-1])
    style.widen(ax, "y", 0, min(1.12 * max(fastest, 18), 80))
    return style.finish(ax, "$y^+$", "$u^+$", "upper left")
