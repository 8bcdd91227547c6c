"""A field in colour, along and across the layer."""

from typing import cast

import numpy as np
import xarray as xr
from matplotlib import patheffects, ticker
from matplotlib.axes import Axes

from bl_march.arrays import Array
from bl_march.floating_point import quiet_numpy
from bl_march.plots import style
from bl_march.plots.positions import abscissa_of, mark_events, scale_axis
from bl_march.records.variable import FIELD
from bl_march.results.netcdf import Result, single
from bl_march.results.sampling import layer_height, regrid
from bl_march.results.stored_case import kind_of, stored_case
from bl_march.variables import HEAT, MASS

_THICKNESS_OF = {each.field: each.thickness for each in (HEAT, MASS)}
_COLOUR_MAPS = {HEAT.field: "inferno", MASS.field: "YlGnBu"}
_MOST_NAMES = 8
_OFF_THE_WALL = 10  # This row of a field's picture is about a pixel above the wall.
OUTLINE = [patheffects.withStroke(linewidth=2.5, foreground="black")]


def field_height(result: xr.Dataset, name: str) -> float:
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
    name = str(style.variable(result, name, FIELD).name)
    ax, x = style.axes(ax), result["x"].values
    top = field_height(result, name)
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
