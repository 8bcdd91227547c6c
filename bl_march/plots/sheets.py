"""Whole figures: the overview, and each kind of plot that the command line and the report offer."""

import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from bl_march.errors import CaseError
from bl_march.files import replacing
from bl_march.output.netcdf import Result, is_sweep, opened, single
from bl_march.plots import across, along, studies, style
from bl_march.reading.text import suggestion
from bl_march.theory.layer_kind import layer_kind

FORMATS = (".png", ".svg", ".pdf")

# Besides these, any variable on x is a kind.
_KINDS: dict[str, tuple[str, Callable[..., Any], tuple[str, ...]]] = {
    "u": ("The velocity field", across.field, ("u",)),
    "T": ("The temperature field", across.field, ("T",)),
    "v": ("The normal velocity", across.field, ("v",)),
    "profiles": ("Velocity profiles", across.profiles, ("u",)),
    "T-profiles": ("Temperature profiles", across.profiles, ("T",)),
    "collapse": ("Velocity profiles in the similarity variable", across.collapse, ("u",)),
    "T-collapse": ("Temperature profiles in the similarity variable", across.collapse, ("T",)),
    "thicknesses": ("Thicknesses", along.thicknesses, ()),
    "analogies": ("The Reynolds and Colburn analogies", along.analogies, ()),
    "law-of-the-wall": ("Velocity in wall units", across.law_of_the_wall, ()),
    "convergence": ("Grid convergence", studies.convergence, ()),
}
_TAKE_PLACES = (across.profiles, across.collapse, across.law_of_the_wall)


def _title(figure: Figure, result: xr.Dataset) -> None:
    width = int(figure.get_figwidth() * 7)
    figure.suptitle(style.literal(result.attrs["title"], width), fontsize=style.LABEL_SIZE + 3)


def _telling_curves(result: xr.Dataset) -> tuple[str, str]:
    """The wall variables that say most about friction and heat. Near stagnation, cf and Nu are mostly their scale."""
    kind, stagnation = layer_kind(result), result["u_edge"][0] < 0.01 * result["u_edge"].max()
    uniform = kind.wall_exponent == 0 and not kind.unheated_length
    heat = "T_wall" if kind.flux_wall else "Nu" if uniform and not stagnation else "q_wall"
    return "tau_wall" if stagnation else "cf", heat


def applicable_kinds(result: xr.Dataset) -> dict[str, str]:
    """The kinds worth drawing for this result, with captions."""
    heated, turbulent = "T" in result, bool(result["intermittency"].max() > 0.99)
    kinds = ["u", *["T"] * heated, "cf"]
    if heated:
        defined = bool(np.isfinite(result["Nu"]).any())
        kinds += [
            *["Nu"] * defined,
            "T_wall" if layer_kind(result).flux_wall else "q_wall",
            *["analogies"] * defined,
            "T-profiles",
        ]
    kinds += ["profiles", "law-of-the-wall" if turbulent else "collapse", "thicknesses"]
    return {kind: _KINDS[kind][0] if kind in _KINDS else f"The {result[kind].attrs['long_name']}" for kind in kinds}


def overview(result: Result, *, figure: Figure | None = None) -> Figure:
    """Fields, wall values, profiles and thicknesses on one sheet."""
    result = single(result)
    if figure is None:
        from matplotlib import pyplot

        figure = pyplot.figure(figsize=(18, 9.5), layout="constrained")
    (field, friction, shape), (second_field, heat, growth) = figure.subplots(
        2, 3, gridspec_kw={"wspace": 0.06, "hspace": 0.05}
    )
    across.field(result, "u", ax=field)
    friction_curve, heat_curve = _telling_curves(result)
    along.wall(result, friction_curve, ax=friction)
    (across.law_of_the_wall if result["intermittency"].max() > 0.99 else across.collapse)(result, ax=shape)
    if "T" in result:
        across.field(result, "T", ax=second_field)
        along.wall(result, heat_curve, ax=heat)
    else:
        across.profiles(result, ax=second_field)
        along.wall(result, "shape_factor", ax=heat)
    along.thicknesses(result, ax=growth)
    _title(figure, result)
    return figure


def _refuse_options(kind: str, options: dict[str, Any], *allowed: str) -> None:
    if stray := [name for name in options if name not in allowed]:
        option = {"x": "at"}.get(stray[0], stray[0])
        raise CaseError(f"--{option} does not apply to the plot {kind!r}. Leave it out, or choose another --kind.")


def sheet(result: Result, kind: str = "overview", titled: bool = True, **options: Any) -> Figure:
    """One kind of plot on a figure of its own, which needs no display."""
    result, options = opened(result), {name: value for name, value in options.items() if value}
    figure = Figure(figsize=(8, 5.4), layout="constrained")
    wall_names = [str(name) for name in result.data_vars if result[name].dims == ("x",)]
    if is_sweep(result):
        _refuse_options(kind, options, "along")
        studies.sweep(result, None if kind == "overview" else kind, ax=figure.subplots(), **options)
    elif kind == "overview":
        _refuse_options(kind, options)
        figure.set_size_inches(18, 9.5)
        return overview(result, figure=figure)
    elif kind in _KINDS:
        _, draw, arguments = _KINDS[kind]
        _refuse_options(kind, options, *["x"] * (draw in _TAKE_PLACES))
        draw(result, *arguments, ax=figure.subplots(), **options)
    elif kind in wall_names:
        _refuse_options(kind, options, "along", "measured")
        panels = figure.subplots(2, sharex=True, height_ratios=(5, 2)) if kind in ("cf", "Nu") else [figure.subplots()]
        along.wall(result, kind, ax=panels[0], **options)
        if len(panels) > 1:
            figure.set_figheight(6.6)
            along.wall_error(result, kind, along=options.get("along", "x"), ax=panels[1])
            panels[0].label_outer()
    else:
        choices = ["overview", *_KINDS, *wall_names]
        raise CaseError(
            f"This result has no plot {kind!r}.{suggestion(kind, choices)} Choose from {', '.join(choices)}."
        )
    if titled:
        _title(figure, result)
    return figure


def save_figure(figure: Figure, path: Path, dpi: int = 110) -> None:
    if path.suffix.lower() not in FORMATS:
        raise CaseError(f"{path.name}: unknown picture format. End the name in {', '.join(FORMATS)}.")
    with replacing(path) as scratch, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(scratch, format=path.suffix.lower()[1:], dpi=dpi)
