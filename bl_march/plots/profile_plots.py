"""Profiles across the layer: against y, in the similarity variable, in wall units, and temperature against speed."""

from collections.abc import Iterator, Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from bl_march import similarity
from bl_march.arrays import Array
from bl_march.errors import CaseError
from bl_march.floating_point import quiet_numpy
from bl_march.plots import style
from bl_march.plots.across import field_height
from bl_march.plots.measured import Measured, draw_points, read_points
from bl_march.plots.positions import place_in_words, representative_places
from bl_march.reading import units
from bl_march.reading.tables.columns import Role
from bl_march.records.variable import FIELD
from bl_march.results.netcdf import Result, single
from bl_march.results.sampling import profile
from bl_march.results.stored_case import kind_of

Places = Sequence[float | str] | None
_LOG_LAYER = 300  # Under this Re_θ, a layer has no logarithmic region to show.
_PAST_THE_EDGE = 3  # A profile in wall units is shown up to this multiple of δ99.


def _stations(
    result: xr.Dataset, places: Places, ax: Axes, label: str | None, usable: Array | None = None
) -> Iterator[tuple[xr.Dataset, style.Keywords]]:
    """Yield profiles with their wall values and their style. One of several results gets one colour, and one place."""
    if places is None or not len(places):
        places = representative_places(result, usable)[-1 if label else 0 :]
    own = style.next_look(ax)
    for index, (place, colour) in enumerate(zip(places, style.shades(len(places)), strict=True)):
        across = profile(result, place)
        at = float(across["x"])
        for name in {"Re_x", "tau_wall", "friction_velocity", "viscous_length"} & set(result.data_vars):
            across[name] = np.exp(np.interp(np.log(at), np.log(result["x"]), np.log(np.abs(result[name]) + 1e-300)))
        text = place_in_words(result, at)
        if label:
            look = {"color": own["color"], "linestyle": ("-", "--", ":", "-.")[index % 4], "gid": own.pop("gid", None)}
            yield across, look | {"label": f"{style.literal(label, 40)}: {text}"}
        else:
            yield across, {"color": colour, "label": text}


@quiet_numpy()
def profiles(
    result: Result,
    name: str = "u",
    *,
    x: Places = None,
    label: str | None = None,
    ax: Axes | None = None,
    measured: Measured | None = None,
) -> Axes:
    """Draw a field against the distance y from the wall, at several places.

    Args:
        result: A result, or the path of its netCDF file.
        name: The field, such as "u" or "T".
        x: The places along the surface, in metres or with a unit, such as "20 cm". The default is a few stations.
        measured: Points to add: the path of a table file with the columns y and the value, or a pair of such
            sequences in SI.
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
    name = str(style.variable(result, name, FIELD).name)
    ax, top = style.axes(ax), field_height(result, name)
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
    if measured is not None:
        _, y, values = read_points(measured, result[name], Role(units.LENGTH, ("y", "height")))
        draw_points(ax, style.unit(result, name).from_si(values), factor * y)
    style.widen(ax, "y", 0, factor * top)
    return style.finish(ax, style.label(result, name), y_label)


@quiet_numpy()
def collapse(
    result: Result, name: str = "u", *, x: Places = None, ax: Axes | None = None, label: str | None = None
) -> Axes:
    """Draw profiles against η = y √(Ue/νx), over the flat-plate solution of Blasius or Pohlhausen.

    Args:
        result: A result, or the path of its netCDF file.
        name: The field, "u" or "T".
        x: The places along the surface, in metres or with a unit, such as "20 cm". The default is a few stations.
        label: The name of this result in the legend, if several results share the axes.
        ax: The axes to draw on. The default is a new figure.

    Returns:
        The axes.

    Example:
        >>> import bl_march
        >>> result = bl_march.solve({"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}})
        >>> ax = bl_march.plots.collapse(result, "T", x=[0.1, 0.5, 1.0])
    """
    result = single(result)
    style.variable(result, name, FIELD)
    if name not in ("u", "T") or not kind_of(result).external_forced:
        raise CaseError("Only u and T in an open stream collapse. Choose one of them, or plot the profiles.")
    ax, thickness = style.axes(ax), result["delta_99" if name == "u" else "delta_thermal"]
    top = (
        1.4 * float((thickness * np.sqrt(result["Re_x"]) / result["x"])[result["x"] <= 0.999 * result["x"][-1]].max())
        or 7
    )
    is_first = not style.results_drawn(ax)
    for index, (across, look) in enumerate(_stations(result, x, ax, label)):
        eta = across["y"].values * float(np.sqrt(across["Re_x"]) / across["x"])
        excess = across[name].values - (0 if name == "u" else float(result["T_stream"]))
        if scale := excess[-1 if name == "u" else 0]:
            marks: style.Keywords = {
                "marker": style.MARKERS[index % len(style.MARKERS)],
                "markevery": (0.025 * index, 0.125),
                "markersize": 7,
                "linewidth": 1.2,
            }
            ax.plot(excess / scale, eta, **({"linewidth": style.LINE_WIDTH} if label else marks), **look)
    eta = np.linspace(0, top, 400)
    exact = (
        similarity.blasius().velocity(eta)
        if name == "u"
        else similarity.pohlhausen(float(result["Pr"])).temperature(eta)
    )
    if is_first:
        colour, text = style.GREY if label else style.VERMILION, "Blasius" if name == "u" else "Pohlhausen"
        ax.plot(exact, eta, color=colour, linewidth=5, alpha=0.55, zorder=1, label=text)
    style.widen(ax, "y", 0, top)
    x_label = "$u / U_e$" if name == "u" else r"$(T - T_\infty) / (T_w - T_\infty)$"
    return style.finish(ax, x_label, r"$\eta = y\,\sqrt{U_e / \nu x}$", "upper left" if name == "u" else "upper right")


@quiet_numpy()
def law_of_the_wall(
    result: Result,
    *,
    x: Places = None,
    label: str | None = None,
    ax: Axes | None = None,
    measured: Measured | None = None,
) -> Axes:
    """Draw u+ against y+, with the sublayer's u+ = y+ and the log law for κ = 0.41 and B = 5.0.

    Args:
        result: A result, or the path of its netCDF file.
        x: The places along the surface, in metres or with a unit. The default is a few turbulent stations.
        measured: Points to add: the path of a table file with the columns y+ and u+, or a pair of such sequences.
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
    if measured is not None:
        speed = xr.DataArray(name="u+", attrs={"units": "1"})
        _, y_plus, u_plus = read_points(measured, speed, Role(units.PURE, ("y+", "yplus")))
        draw_points(ax, y_plus, u_plus)
    style.widen(ax, "x", 0.5, outer[-1])
    style.widen(ax, "y", 0, min(1.12 * max(fastest, 18), 80))
    return style.finish(ax, "$y^+$", "$u^+$", "upper left")


@quiet_numpy()
def crocco(result: Result, *, x: Places = None, ax: Axes | None = None) -> Axes:
    """Draw the temperature against the speed in a fast gas, over the Crocco-Busemann relation.

    That relation is T = Tw + (Taw - Tw) u/Ue - (Taw - Te) (u/Ue)². It is exact on a plate with Pr = 1.

    Args:
        result: A result with viscous heating, or the path of its netCDF file.
        x: The places along the surface, in metres or with a unit. The default is the end of the surface.
        ax: The axes to draw on. The default is a new figure.

    Returns:
        The axes.

    Example:
        >>> import bl_march
        >>> stream = {"mach": 3, "temperature": "220 K", "pressure": "5 kPa"}
        >>> case = {"fluid": {"name": "air"}, "stream": stream, "body": {"length": 0.1}, "wall": {"temperature": 300}}
        >>> ax = bl_march.plots.crocco(bl_march.solve(case))
    """
    result = single(result)
    if "T_adiabatic" not in result:
        raise CaseError(
            "The Crocco-Busemann relation needs viscous heating in an open stream. Set model.dissipation = true."
        )
    ax, shown, share = style.axes(ax), style.unit(result, "T").from_si, np.linspace(0, 1, 100)
    for index, (across, look) in enumerate(_stations(result, x or [float(result["x"][-1])], ax, None)):
        wall, edge = across["T"].values[[0, -1]]
        adiabatic = np.interp(across["x"], result["x"], result["T_adiabatic"])
        ax.plot(across["u"] / across["u"][-1], shown(across["T"]), linewidth=style.LINE_WIDTH + 0.8, **look)
        relation = wall + (adiabatic - wall) * share - (adiabatic - edge) * share**2
        ax.plot(
            share,
            shown(relation),
            "--",
            color=style.VERMILION,
            linewidth=2.2,
            label=None if index else "Crocco-Busemann",
        )
    return style.finish(ax, "$u / U_e$", style.label(result, "T"))
