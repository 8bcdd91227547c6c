"""Whole figures: the overview, and each kind of plot that the command line and the report offer."""

from collections.abc import Callable
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from bl_march.analysis import stability
from bl_march.errors import CaseError
from bl_march.floating_point import quiet_numpy
from bl_march.plots import across, airfoil, along, analysis, profile_plots, studies, style
from bl_march.plots.along import heat_paths
from bl_march.plots.board import board_map
from bl_march.plots.body import body, is_upright
from bl_march.plots.history import history
from bl_march.reading.context import respelt
from bl_march.reading.text import suggestion
from bl_march.results.netcdf import Result, at_the_end, is_sweep, layers_of, opened
from bl_march.results.polar import is_polar
from bl_march.results.sampling import speed_scale
from bl_march.results.sides import has_sides
from bl_march.results.stacking import check_same_units
from bl_march.results.stored_case import kind_of, with_units_of
from bl_march.theory.layer_kind import layer_kind

_OVERVIEW_SIZE, _UPRIGHT_SIZE = (18, 11.5), (22, 10)

# Besides these, any variable on x is a kind.
_KINDS: dict[str, tuple[str, Callable[..., object], tuple[str, ...]]] = {
    "map": ("The board from above", board_map, ()),
    "body": ("The body and its layer", body, ()),
    "u": ("The velocity field", across.field, ("u",)),
    "T": ("The temperature field", across.field, ("T",)),
    "vapour_fraction": ("The vapour", across.field, ("vapour_fraction",)),
    "v": ("The normal velocity", across.field, ("v",)),
    "eddy_viscosity": ("The eddy viscosity", across.field, ("eddy_viscosity",)),
    "nu_tilde": ("Spalart and Allmaras' working viscosity", across.field, ("nu_tilde",)),
    "k": ("The turbulent kinetic energy", across.field, ("k",)),
    "omega": ("The specific rate of dissipation", across.field, ("omega",)),
    "epsilon": ("The rate of dissipation", across.field, ("epsilon",)),
    "gamma": ("The model's intermittency", across.field, ("gamma",)),
    "profiles": ("Velocity profiles", profile_plots.profiles, ("u",)),
    "T-profiles": ("Temperature profiles", profile_plots.profiles, ("T",)),
    "vapour-profiles": ("Profiles of the vapour", profile_plots.profiles, ("vapour_fraction",)),
    "collapse": ("Velocity profiles in the similarity variable", profile_plots.collapse, ("u",)),
    "T-collapse": ("Temperature profiles in the similarity variable", profile_plots.collapse, ("T",)),
    "heat": ("Where the heat goes", heat_paths, ()),
    "thicknesses": ("Thicknesses", along.thicknesses, ()),
    "analogies": ("The Reynolds and Colburn analogies", along.analogies, ()),
    "law-of-the-wall": ("Velocity in wall units", profile_plots.law_of_the_wall, ()),
    "crocco": ("Temperature against speed", profile_plots.crocco, ()),
    "streamlines": ("Streamlines", analysis.streamlines, ()),
    "convergence": ("Grid convergence", studies.convergence, ()),
}
# These kinds are a row of panels, one for each of the arguments.
_ROWS: dict[str, tuple[Callable[..., object], tuple[str, ...]]] = {
    "integral": (analysis.integral, ("momentum_thickness", "shape_factor", "cf")),
    "budget": (analysis.budget, ("momentum", "energy")),
    "stability": (analysis.stability, analysis.STABILITY_PLOTS),
}
_PANEL_WIDTH = 6.2, 8.5  # These are in inches. The terms of an equation need the second, for their long legend.
_OPTIONS: dict[Callable[..., object], tuple[str, ...]] = {
    along.wall: ("along", "measured"),
    profile_plots.profiles: ("x", "measured"),
    profile_plots.law_of_the_wall: ("x", "measured"),
    profile_plots.collapse: ("x",),
    profile_plots.crocco: ("x",),
}
# Several results can share these plots.
_SHARED = (along.wall, along.thicknesses, profile_plots.profiles, profile_plots.law_of_the_wall, profile_plots.collapse)


def _title(figure: Figure, result: xr.Dataset) -> None:
    width = int(figure.get_figwidth() * 7)
    when = f", at t = {float(result['time']):.4g} s" if "time" in result.coords and "time" not in result.dims else ""
    figure.suptitle(style.literal(result.attrs["title"], width) + when, fontsize=style.LABEL_SIZE + 3)


def _main_curves(result: xr.Dataset) -> tuple[str, str]:
    """Return the wall variables that say most about friction and heat.

    Near stagnation, cf and Nu mostly show their scale.
    """
    kind = layer_kind(result)
    stagnation = kind.still or speed_scale(result)[0] < 0.01 * speed_scale(result).max()
    uniform = kind.wall_exponent == 0 and not kind.unheated_length
    heat = "T_wall" if kind.flux_wall else "Nu" if uniform and (kind.round_body or not stagnation) else "q_wall"
    return ("pressure_drop", "Nu") if kind.duct else ("tau_wall" if stagnation else "cf", heat)


def _profile_kind(result: xr.Dataset) -> str:
    if kind_of(result).moving:
        return "profiles"
    if result["intermittency"].max() > 0.99 and not kind_of(result).still:
        return "law-of-the-wall"
    return (
        "collapse"
        if not kind_of(result).still and not (kind_of(result).duct or kind_of(result).buoyant)
        else "profiles"
    )


def _captioned(result: xr.Dataset, kinds: list[str]) -> dict[str, str]:
    return {kind: _KINDS[kind][0] if kind in _KINDS else f"The {result[kind].attrs['long_name']}" for kind in kinds}


def applicable_kinds(result: xr.Dataset) -> dict[str, str]:
    """Return the kinds of plot that are worth drawing for this result, with their captions."""
    heated = kind_of(result).heated
    if "time" in result.dims:
        return {"history": "Temperatures and heat rates against time"} | applicable_kinds(at_the_end(result))
    if has_sides(result):
        return _captioned(
            result, ["body", "pressure_coefficient", "tau_wall", *["T_wall", "q_wall", "T"] * heated, "u"]
        )
    kinds = [*["map"] * (kind_of(result).narrow_parts), "body", "u", *["T"] * heated, _main_curves(result)[0]]
    if heated:
        defined = bool(np.nan_to_num(result["Nu"].values).any())
        kinds += [
            *["Nu"] * defined,
            "T_wall" if kind_of(result).flux_wall or kind_of(result).duct else "q_wall",
            *["analogies"] * (defined and not (kind_of(result).still or kind_of(result).moving)),
            *["heat"] * ("q_supplied" in result),
            "T-profiles",
        ]
    kinds += ["vapour_fraction", "mass_flux", "vapour-profiles"] * layer_kind(result).humid
    kinds += ["profiles", _profile_kind(result), "thicknesses"]
    return _captioned(result, kinds)


@quiet_numpy()
def overview(result: Result, *, figure: Figure | None = None) -> Figure:
    """Draw the body, the fields, the wall values, the profiles and the thicknesses on one sheet.

    Args:
        result: A result, or the path of its netCDF file.
        figure: The figure to draw on. The default is a new one.

    Returns:
        The figure.

    Example:
        >>> import bl_march
        >>> result = bl_march.solve({"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}})
        >>> bl_march.plots.overview(result).savefig("plate.png")
    """
    result = opened(result)
    layers = layers_of(result)
    if figure is None:
        from matplotlib import pyplot

        figure = pyplot.figure(figsize=_OVERVIEW_SIZE, layout="constrained")
    if "upper" in layers:
        airfoil.airfoil_overview(result, figure)
        _title(figure, result)
        return figure
    result = layers[""]
    on_a_board = kind_of(result).narrow_parts
    if is_upright(result) and not on_a_board:
        if tuple(figure.get_size_inches()) == _OVERVIEW_SIZE:
            figure.set_size_inches(_UPRIGHT_SIZE)
        sketch, panels = figure.subfigures(1, 2, width_ratios=(1, 5.5), squeeze=False)[0]
    else:
        sketch, panels = figure.subfigures(2, height_ratios=(6.5 if on_a_board else 2.1, 9), squeeze=False)[:, 0]
    if on_a_board:
        board_map(result, ax=sketch.subplots(1, 3, width_ratios=(1, 2, 1))[1])
        for margin in sketch.axes[:3:2]:
            margin.set_axis_off()
    else:
        body(result, ax=sketch.subplots())
    (field, friction, shape), (second_field, heat, growth) = panels.subplots(
        2, 3, gridspec_kw={"wspace": 0.06, "hspace": 0.05}
    )
    friction_curve, heat_curve = _main_curves(result)
    humid, heated = layer_kind(result).humid, kind_of(result).heated and bool(np.ptp(result["T"].values))
    across.field(result, "vapour_fraction" if humid and heated else "u", ax=field)
    friction_curve = "mass_flux" if humid and heated else friction_curve
    along.wall(result, friction_curve, ax=friction)
    if humid and heated and not kind_of(result).duct:
        along.thicknesses(result, ax=shape)
    else:
        _KINDS[_profile_kind(result)][1](result, ax=shape)
    if humid and not heated:
        across.field(result, "vapour_fraction", ax=second_field)
        along.wall(result, "mass_flux", ax=heat)
    elif kind_of(result).heated:
        across.field(result, "T", ax=second_field)
        along.wall(result, heat_curve, ax=heat)
    else:
        profile_plots.profiles(result, ax=second_field)
        along.wall(
            result, next(each for each in ("shape_factor", "friction_factor", "tau_wall") if each in result), ax=heat
        )
    if kind_of(result).duct and kind_of(result).heated:
        along.wall(result, "T_wall", ax=growth)
    else:
        (
            heat_paths
            if heated and {"T_solid", "q_radiation", "q_back", "q_latent"} & set(result.data_vars)
            else along.thicknesses
        )(result, ax=growth)
    _title(figure, result)
    return figure


def _refuse_options(kind: str, options: dict[str, object], *allowed: str) -> None:
    if stray := [name for name in options if name not in allowed]:
        option = {"x": "at"}.get(stray[0], stray[0])
        raise CaseError(f"--{option} does not apply to the plot {kind!r}. Leave it out, or choose another --kind.")


def _draw_rows(figure: Figure, layers: dict[str, xr.Dataset], kind: str, options: style.Keywords) -> None:
    """Draw a row of panels for each side."""
    draw, names = _ROWS[kind]
    names = names if kind != "budget" or kind_of(next(iter(layers.values()))).heated else names[:1]
    figure.set_size_inches(max(_PANEL_WIDTH[kind == "budget"] * len(names), 8), 5.6 * len(layers))
    for (side, layer), row in zip(layers.items(), figure.subplots(len(layers), len(names), squeeze=False), strict=True):
        shared = {"waves": stability(layer)} if kind == "stability" else {}
        for name, ax in zip(names, row, strict=True):
            draw(layer, name, ax=ax, **options, **shared)
            if side:
                ax.set_title(f"{side} side", fontsize=style.LABEL_SIZE)


def _history_sheet(result: xr.Dataset, figure: Figure, titled: bool) -> Figure:
    figure.set_figwidth(15)
    for name, ax in zip(("temperature", "heat"), figure.subplots(1, 2), strict=True):
        history(result, name, ax=ax)
    if titled:
        _title(figure, result)
    return figure


def sheet(result: Result, kind: str = "overview", titled: bool = True, **options: Any) -> Figure:
    """Draw one kind of plot on a figure of its own, which needs no display."""
    result, options = opened(result), {name: value for name, value in options.items() if value}
    figure, kind = Figure(figsize=(8, 5.4), layout="constrained"), respelt(kind)
    if kind == "history" or (kind == "overview" and "time" in result.dims):
        _refuse_options(kind, options)
        return _history_sheet(result, figure, titled)
    result = result if is_sweep(result) or has_sides(result) else layers_of(result)[""]
    wall_names = [
        str(name) for name in result.data_vars if result.variables[name].dims in (("x",), ("side", "station"))
    ]
    if is_polar(result) and kind == "overview" and not options:
        figure.set_size_inches(16, 5.6)
        airfoil.polar(result, figure)
    elif is_sweep(result):
        _refuse_options(kind, options, "along")
        studies.sweep(result, None if kind == "overview" else kind, ax=figure.subplots(), **options)
    elif kind == "overview":
        _refuse_options(kind, options)
        figure.set_size_inches(_OVERVIEW_SIZE)
        return overview(result, figure=figure)
    elif kind in _ROWS:
        _refuse_options(kind, options, *["x"] * (kind == "budget"))
        _draw_rows(figure, layers_of(result), kind, options)
    elif kind in _KINDS:
        _, draw, arguments = _KINDS[kind]
        _refuse_options(kind, options, *_OPTIONS.get(draw, ()))
        layers = {"": result} if draw is body else layers_of(result)
        figure.set_figwidth(8 * len(layers))
        for (side, layer), ax in zip(layers.items(), figure.subplots(1, len(layers), squeeze=False)[0], strict=True):
            draw(layer, *arguments, ax=ax, **options)
            if side:
                ax.set_title(f"{side} side", fontsize=style.LABEL_SIZE)
    elif kind in wall_names and has_sides(result):
        if options:
            return shared_sheet(layers_of(result), kind, **options)
        airfoil.along_the_chord(result, kind, figure.subplots())
    elif kind in wall_names:
        _refuse_options(kind, options, "along", "measured")
        panels = figure.subplots(2, sharex=True, height_ratios=(5, 2)) if kind in ("cf", "Nu") else [figure.subplots()]
        along.wall(result, kind, ax=panels[0], **options)
        if len(panels) > 1:
            figure.set_figheight(6.6)
            along.wall_error(result, kind, along=options.get("along"), ax=panels[1])
            panels[0].label_outer()
    else:
        choices = ["overview", "history", *_KINDS, *_ROWS, *wall_names]
        raise CaseError(
            f"This result has no plot {kind!r}.{suggestion(kind, choices)} Choose from {', '.join(choices)}."
        )
    if titled:
        _title(figure, result)
    return figure


def shared_sheet(results: dict[str, xr.Dataset], kind: str = "overview", **options: object) -> Figure:
    """Draw several results in one plot, by their labels."""
    options, first = {name: value for name, value in options.items() if value}, next(iter(results.values()))
    check_same_units(list(results.values()))
    kinds = [kind]
    if kind == "overview":
        friction, heat = _main_curves(first)
        kinds = [name for name in (friction, heat, "delta_99") if all(name in each for each in results.values())]
    if any(not kind_of(each).round_body for each in results.values()) and kind not in _KINDS:
        options.setdefault("along", "x")
    figure = Figure(figsize=(8 if len(kinds) == 1 else 6 * len(kinds), 5.4), layout="constrained")
    for name, ax in zip(kinds, figure.subplots(1, len(kinds), squeeze=False)[0], strict=True):
        _, draw, arguments = _KINDS.get(name, ("", along.wall, (name,)))
        if draw not in _SHARED or name in _ROWS:
            raise CaseError(
                f"The plot {kind!r} shows one result. Give one file, or another --kind, such as cf or profiles."
            )
        _refuse_options(kind, options, *_OPTIONS.get(draw, ()))
        for index, (label, result) in enumerate(results.items()):
            once = {key: value for key, value in options.items() if not (index and key == "measured")}
            draw(with_units_of(result, first), *arguments, label=label, ax=ax, **once)
    return figure
