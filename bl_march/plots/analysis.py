"""Pictures of the analyses: integral methods, the terms of an equation, streamlines and stability."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib import ticker
from matplotlib.axes import Axes

from bl_march import analysis
from bl_march.analysis.budgets import NEGLECTED
from bl_march.analysis.streamlines import flow_per_height
from bl_march.arrays import Array
from bl_march.errors import CaseError
from bl_march.floating_point import quiet_numpy
from bl_march.plots import style
from bl_march.plots.positions import abscissa_of, mark_events, place_in_words, scale_axis
from bl_march.results.netcdf import Result, single
from bl_march.results.sampling import layer_height
from bl_march.results.stored_case import kind_of
from bl_march.variables import HEAT

_METHOD_LOOKS = {"thwaites": (style.VERMILION, "--"), "pohlhausen": (style.GREEN, "-."), "head": (style.ORANGE, "--")}
_INTEGRAL_VALUES = ("momentum_thickness", "displacement_thickness", "shape_factor", "cf")
_TERM_LOOKS = {
    "convection_x": (style.BLUE, "-"),
    "convection_y": (style.BLUE, "--"),
    "pressure": (style.GREEN, "-."),
    "viscous": (style.VERMILION, "-"),
    "conduction": (style.VERMILION, "-"),
    "turbulent": (style.ORANGE, "--"),
    "buoyancy": (style.PURPLE, "-"),
    "dissipation": (style.PURPLE, "-"),
    "pressure_work": (style.GREEN, "-."),
    "residual": ("black", ":"),
    NEGLECTED: (style.GREY, (0, (4, 1, 1, 1))),
}
_COMPARED_AT = 0.8  # A method's error is quoted at this share of the stretch that it has in common with the march.
_STREAMLINES = 14
STABILITY_PLOTS = ("neutral", "n_factor", "eigenfunction")


def methods_for(result: xr.Dataset) -> list[str]:
    """Return the integral methods that suit the layer's regimes."""
    turbulent = result["intermittency"].values > 0.5
    return ["thwaites", "pohlhausen"] * (not turbulent[0]) + ["head"] * bool(turbulent[:-2].any())


def _method_label(result: xr.Dataset, found: xr.Dataset, name: str) -> str:
    x = found["x"].values
    place = x[0] + _COMPARED_AT * (min(x[-1], float(result["x"][-1])) - x[0])
    own, marched = (np.interp(place, each["x"], each[name]) for each in (found, result))
    label = f"{found.attrs['method']}: {100 * (own / marched - 1):+.1f} % at {place_in_words(result, place)}"
    if np.isfinite(separation := float(found["x_separation"])):
        label += f",\nseparates at {place_in_words(result, separation, 4)}"
    return label


@quiet_numpy()
def integral(result: Result, name: str = "momentum_thickness", *, ax: Axes | None = None) -> Axes:
    """Draw the integral methods beside the march, each with its error and its place of separation.

    Args:
        result: A result, or the path of its netCDF file.
        name: "momentum_thickness", "displacement_thickness", "shape_factor" or "cf".
        ax: The axes to draw on. The default is a new figure.

    Returns:
        The axes.

    Example:
        >>> import bl_march
        >>> ax = bl_march.plots.integral(bl_march.solve({"dimensionless": {"reynolds": 1e4}}), "cf")
    """
    result = single(result)
    if name not in _INTEGRAL_VALUES:
        raise CaseError(f"The integral methods give no {name!r}. Choose from {', '.join(_INTEGRAL_VALUES)}.")
    solved = {each: analysis.integral_method(result, each) for each in methods_for(result) or ["head"]}
    ax, abscissa, onset = style.axes(ax), abscissa_of(result), float(result["x_transition"])
    factor, y_label = 1.0, style.label(result, name)
    if name.endswith("thickness"):
        symbol = r"$\theta$" if name == "momentum_thickness" else r"$\delta^*$"
        factor, y_label = style.height_scale(result, float(result[name].max()), symbol)
    text = "marched"
    if np.isfinite(separation := float(result["x_separation"])):
        text += f",\nseparates at {place_in_words(result, separation, 4)}"
    ax.plot(abscissa.values, factor * result[name], color=style.BLUE, linewidth=style.LINE_WIDTH + 1.4, label=text)
    scale_axis(ax, result, abscissa)
    for method, whole in solved.items():
        # A laminar method is compared with the laminar part alone.
        found = whole
        if method != "head" and (whole["x"] > onset).any():
            found = whole.isel(x=whole["x"].values <= onset).assign(x_separation=np.nan)
        (colour, dashes), x = _METHOD_LOOKS[method], abscissa.of_x(found["x"].values)
        look: style.Keywords = {"marker": "o", "markevery": [-1]} if np.isfinite(found["x_separation"]) else {}
        label = _method_label(result, found, name)
        ax.plot(
            x, factor * found[name], color=colour, linestyle=dashes, linewidth=style.LINE_WIDTH, label=label, **look
        )
        style.widen(ax, "x", 0, 1.02 * x[-1])
    if name == "cf" and (limits := style.bulk_limits(result["x"].values, result[name].values)):
        ax.set_ylim(0, 1.3 * limits[1])
    elif name == "shape_factor":
        ax.set_ylim(1, 1.3 * ax.get_ylim()[1])
    else:
        ax.set_ylim(0, 1.3 * ax.get_ylim()[1])
    return style.finish(ax, abscissa.label, y_label, "upper right" if name == "cf" else "upper left")


@quiet_numpy()
def budget(
    result: Result,
    equation: str = "momentum",
    *,
    x: Sequence[float | str] | float | str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw each term of an equation across the layer. The terms add up to zero.

    Args:
        result: A result, or the path of its netCDF file.
        equation: "momentum" or "energy".
        x: The place, in metres or with a unit. The default is three quarters of the length.
        ax: The axes to draw on. The default is a new figure.

    Returns:
        The axes.

    Example:
        >>> import bl_march
        >>> ax = bl_march.plots.budget(bl_march.solve({"dimensionless": {"reynolds": 1e4}}), x=0.5)
    """
    result, places = single(result), [x] if isinstance(x, str | float | int | None) else list(x)
    if len(places) != 1:
        raise CaseError("The terms are drawn at one place. Give one.")
    terms = analysis.budget(result, equation, places[0])
    ax, y, shown = style.axes(ax), terms["y"].values, style.unit(terms.assign_attrs(result.attrs), "residual")
    thickness = np.interp(terms["x"], result["x"], result["delta_99" if equation == "momentum" else HEAT.thickness])
    top = y[-1] if kind_of(result).duct else min(1.3 * float(thickness), y[-1]) or y[-1]
    factor, y_label = style.height_scale(result, top)
    largest = max(float(np.abs(values).max()) for values in terms.data_vars.values()) or 1.0
    for name, values in terms.data_vars.items():
        (colour, dashes), label = _TERM_LOOKS[str(name)], values.attrs["long_name"]
        if name in ("residual", NEGLECTED):
            label += f"\n(at most {float(np.abs(values).max()) / largest:.1g} of the largest)"
        if np.abs(values).max() > 1e-9 * largest or name in ("residual", NEGLECTED):
            ax.plot(
                shown.from_si(values),
                factor * y,
                color=colour,
                linestyle=dashes,
                linewidth=style.LINE_WIDTH,
                label=label,
            )
    if "turbulent" in terms:  # The largest terms are then very near the wall.
        ax.set_yscale("log")
    ax.set_ylim(factor * y[1] * ("turbulent" in terms), factor * top)
    ax.set_xlim(shown.from_si(np.array([-1.1, 3.3]) * largest))  # This leaves room for the legend.
    x_label = f"terms of the {equation} equation" + f" ({shown.label})" * bool(shown.label)
    return style.finish(ax, x_label, y_label, "upper right", f"at {place_in_words(result, float(terms['x']))}")


def _continued(result: xr.Dataset, top: float) -> tuple[Array, Array]:
    """Return y and ψ, with one more row in the stream above the grid."""
    y, psi = result["y"].values, analysis.stream_function(result).values
    if kind_of(result).duct:
        return y, psi
    rise = (top - y[:, -1:]).clip(min=0) * np.linspace(0, 1, 12)[1:]
    flow = flow_per_height(result)[0]
    widening = np.gradient(flow[:, -2:], axis=1)[:, -1:] / np.diff(y[:, -2:]) * (kind_of(result).shape == "rod")
    return np.hstack((y, y[:, -1:] + rise)), np.hstack((psi, psi[:, -1:] + (flow[:, -1:] + widening * rise / 2) * rise))


@quiet_numpy()
def streamlines(result: Result, *, ax: Axes | None = None) -> Axes:
    """Draw the streamlines in x and y. They show how the layer displaces the stream, and takes fluid in from it.

    Args:
        result: A result, or the path of its netCDF file.
        ax: The axes to draw on. The default is a new figure.

    Returns:
        The axes.

    Example:
        >>> import bl_march
        >>> ax = bl_march.plots.streamlines(bl_march.solve({"dimensionless": {"reynolds": 1e4}}))
    """
    result = single(result)
    ax, abscissa, is_duct = style.axes(ax), abscissa_of(result), kind_of(result).duct
    top = layer_height(result) * (1 if is_duct else 1.6)
    (y, psi), (factor, y_label) = _continued(result, top), style.height_scale(result, top)
    grid, seen = (abscissa.values[:, None] + 0 * y, factor * y), psi[y <= top * (1 + 1e-9)]
    # Near the wall ψ grows as y², so these levels are closer there.
    levels = seen.max() * np.linspace(0, 1, _STREAMLINES + 2)[1:-1] ** (1 if kind_of(result).at_rest else 1.7)
    if seen.min() < -1e-6 * seen.max():
        levels = np.r_[seen.min() * np.linspace(0.8, 0.2, 3 if (result["u"] < 0).any() else 6), levels]
    ax.contour(*grid, psi, levels, colors=style.BLUE, linewidths=1.3, linestyles="-")
    ax.plot([], [], color=style.BLUE, linewidth=1.3, label="streamlines")
    if (result["tau_wall"] < 0).any() and not kind_of(result).moving:
        ax.contour(grid[0][:, 1:], grid[1][:, 1:], psi[:, 1:], [0], colors="black", linewidths=2)
        ax.plot([], [], color="black", linewidth=2, label="edge of the bubble")
    for name, text, colour in (
        ("delta_99", r"$\delta_{99}$", style.VERMILION),
        ("displacement_thickness", r"$\delta^*$", style.ORANGE),
    ):
        if name in result and not is_duct and (result[name] >= 0).all():
            ax.plot(abscissa.values, factor * result[name], "--", color=colour, linewidth=style.LINE_WIDTH, label=text)
    scale_axis(ax, result, abscissa)
    mark_events(ax, result, abscissa)
    ax.set_ylim(0, factor * top)
    style.finish(ax, abscissa.label, y_label, "upper left").grid(False)
    return ax


def _neutral_curve(ax: Axes, result: xr.Dataset, waves: xr.Dataset) -> None:
    abscissa, unit = abscissa_of(result), "$U/L$" if kind_of(result).dimensionless else "Hz"
    x, low, high = abscissa.of_x(waves["x"].values), waves["frequency_neutral_low"], waves["frequency_neutral_high"]
    if np.isfinite(critical := float(waves["x_critical"])):
        ax.fill_between(x, low, high, color=style.VERMILION, alpha=0.25, linewidth=0, label="waves grow")
        ax.plot(x, low, x, high, color=style.VERMILION, linewidth=style.LINE_WIDTH)
        label = (
            rf"critical: Re$_{{\delta^*}}$ = {float(waves['Re_critical']):.0f}"
            + f"\nat {place_in_words(result, critical)}"
        )
        ax.plot(
            abscissa.of_x(np.array([critical])), [low.sel(x=critical)], "o", color="black", markersize=8, label=label
        )
        ax.set_yscale("log")
        if high.max() < 30 * low.min():
            style.plain_log_ticks(ax.yaxis, (1, 2, 5))
        ax.set_ylim(float(low.min()) / 1.3, float(high.max()) * 1.6)
    else:
        style.note(ax, "No wave grows: the layer is stable.")
    ax.set_xlim(0, x[-1])
    style.finish(ax, abscissa.label, f"frequency ({unit})", "upper right")


def _n_factors(ax: Axes, result: xr.Dataset, waves: xr.Dataset) -> None:
    abscissa = abscissa_of(result)
    x = abscissa.of_x(waves["x"].values)
    for values, colour in zip(waves["n_factor"].values, style.shades(waves.sizes["frequency"]), strict=True):
        ax.plot(x, np.where(values > 0, values, np.nan), color=colour, linewidth=1.3)
    ax.plot([], [], color=style.shades(3)[1], linewidth=1.3, label="single frequencies")
    ax.plot(x, waves["n_envelope"], color="black", linewidth=style.LINE_WIDTH, label="their envelope")
    if "n_factor" in result:
        ax.plot(
            abscissa.values, result["n_factor"], "--", color=style.VERMILION, linewidth=2.2, label='the fit of "e^n"'
        )
    ax.set_xlim(0, x[-1])
    ax.set_ylim(0, max(ax.get_ylim()[1], 1))
    style.finish(ax, abscissa.label, "amplification factor $N$", "upper left")


def _eigenfunction(ax: Axes, result: xr.Dataset, waves: xr.Dataset) -> None:
    if "y" not in waves.coords:
        style.note(ax, "All waves are strongly damped.")
        return
    top, notes = 0.7 * float(waves["y"][-1]), waves["eigenfunction_u"].attrs
    factor, y_label = style.height_scale(result, top)
    for name, colour, dashes in (("u", style.BLUE, "-"), ("v", style.VERMILION, "--")):
        look: style.Keywords = {"color": colour, "linewidth": style.LINE_WIDTH, "label": f"$|{name}'|$"}
        ax.plot(waves[f"eigenfunction_{name}"], factor * waves["y"], dashes, **look)
    ax.set(xlim=(0, 1.05), ylim=(0, factor * top))
    ax.xaxis.set_major_locator(ticker.MultipleLocator(0.25))
    unit = "$U/L$" if kind_of(result).dimensionless else "Hz"
    title = f"{notes['frequency']:.3g} {unit} at {place_in_words(result, notes['x'])}"
    style.finish(ax, "amplitude of the strongest wave", y_label, "upper right", title)


@quiet_numpy()
def stability(
    result: Result, name: str = "n_factor", *, waves: xr.Dataset | None = None, ax: Axes | None = None
) -> Axes:
    """Draw the neutral curve, the growth of the waves, or the shape of the strongest wave.

    Args:
        result: A result, or the path of its netCDF file.
        name: "neutral", "n_factor" or "eigenfunction".
        waves: What `analysis.stability` returned for this result. Giving it saves a second or two.
        ax: The axes to draw on. The default is a new figure.

    Returns:
        The axes.

    Example:
        >>> import bl_march
        >>> ax = bl_march.plots.stability(bl_march.solve({"dimensionless": {"reynolds": 1e6}}), "neutral")
    """
    result = single(result)
    if name not in STABILITY_PLOTS:
        raise CaseError(f"There is no plot {name!r} of the stability. Choose from {', '.join(STABILITY_PLOTS)}.")
    waves = analysis.stability(result) if waves is None else waves
    ax = style.axes(ax)
    (_neutral_curve, _n_factors, _eigenfunction)[STABILITY_PLOTS.index(name)](ax, result, waves)
    return ax
