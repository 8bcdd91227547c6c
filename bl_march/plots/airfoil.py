"""A whole airfoil: its pressure, its overview, and its polar."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bl_march.plots import across, style
from bl_march.plots.body import body
from bl_march.results.netcdf import layers_of
from bl_march.results.polar import ANGLE
from bl_march.results.stored_case import kind_of

_COLOURS = style.BLUE, style.VERMILION
_MOST_POLARS = 7


def along_the_chord(result: xr.Dataset, name: str, ax: Axes) -> Axes:
    """Draw a wall variable of both sides, with transition and reversed flow marked on its curves."""
    ax, curves = style.axes(ax), []
    for (side, layer), colour in zip(layers_of(result).items(), _COLOURS, strict=True):
        x, values = layer["x_chord"].values, style.unit(layer, name).from_si(style.variable(layer, name, ("x",)).values)
        ax.plot(x, values, color=colour, linewidth=style.LINE_WIDTH, label=side)
        first = side == "upper"
        if (backward := layer["tau_wall"].values < 0).any():
            text = None if "reversed flow" in ax.get_legend_handles_labels()[1] else "reversed flow"
            ax.plot(x, np.where(backward, values, np.nan), color=style.PURPLE, linewidth=8, alpha=0.6, label=text)
        onset = float(layer["x_transition"])
        spot = (np.interp(onset, layer["x"], each) for each in (x, values))
        ax.plot(
            *spot, "o", color=style.GREEN, markersize=10, markeredgecolor="black", label=None if first else "transition"
        )
        curves.append(style.bulk_limits(layer["x"].values, values) or (0, 1))
    if name == "pressure_coefficient":
        ax.invert_yaxis()
    elif name in ("cf", "Nu_error", "cf_error", "St"):  # These have no bound at the stagnation point.
        ax.set_ylim(min(each[0] for each in curves), max(each[1] for each in curves))
    if name in ("tau_wall", "cf"):
        ax.axhline(0, color=style.GREY, linewidth=1)
    return style.finish(ax, "$x/c$", style.label(result, name))


def airfoil_overview(result: xr.Dataset, figure: Figure) -> None:
    top, bottom = figure.subfigures(2, height_ratios=(2, 1), squeeze=False)[:, 0]
    panels = top.subplot_mosaic("PF;BH", width_ratios=(2.3, 1)) | bottom.subplot_mosaic("ULN")
    layers, heated = layers_of(result), kind_of(result).heated and bool(np.ptp(result["T"].values))
    along_the_chord(result, "pressure_coefficient", panels["P"])
    lift, drag, moment = (float(result[f"{name}_coefficient"]) for name in ("lift", "drag", "moment"))
    panels["P"].set_title(
        f"$c_l$ = {round(lift, 3) + 0:.3f},  $c_d$ = {drag:.5f},  $c_m$ = {round(moment, 3) + 0:.3f}",
        fontsize=style.LABEL_SIZE,
    )
    body(result, ax=panels["B"])
    along_the_chord(result, "tau_wall", panels["F"])
    held = heated and not np.ptp(result["T_wall"].values)
    along_the_chord(result, "q_wall" if held else "T_wall" if heated else "displacement_thickness", panels["H"])
    along_the_chord(result, "h" if held else "q_wall" if heated else "shape_factor", panels["N"])
    for key, (side, layer) in zip("UL", layers.items(), strict=True):
        across.field(layer, "T" if heated else "u", ax=panels[key]).set_title(f"{side} side", fontsize=style.LABEL_SIZE)


def polar(sweep: xr.Dataset, figure: Figure) -> None:
    """Draw the polar, with a curve for each of a few values of any other key."""
    drag, lift, onset = (style.axes(each) for each in figure.subplots(1, 3))
    own = sweep[ANGLE].dims[0]
    others = [each for each in sweep["status"].dims if each != own]
    choices = list(np.ndindex(*(sweep.sizes[each] for each in others)))
    choices = choices[:: -(-len(choices) // _MOST_POLARS)]
    for choice, colour in zip(choices, style.shades(len(choices)) if others else [style.BLUE], strict=True):
        points = sweep.isel(dict(zip(others, choice, strict=True))).sortby(ANGLE)
        text = style.literal(", ".join(style.setting(sweep, points[each]) for each in others)) or None
        angle, lifts = np.degrees(points[ANGLE].values), points["lift_coefficient"].values
        look: style.Keywords = {"color": colour, "linewidth": style.LINE_WIDTH, "markersize": 6}
        drag.plot(points["drag_coefficient"], lifts, "-o", label=text, **look)
        first = choice == choices[0]
        lift.plot(angle, lifts, "-o", label="$c_l$" * first, **look)
        lift.plot(angle, points["moment_coefficient"], "--s", label="$c_m$" * first, **look)
        for side, dashes in (("upper", "-o"), ("lower", "--s")):
            onset.plot(points["x_chord_transition"].sel(side=side).fillna(1), lifts, dashes, label=side * first, **look)
    drag.set_xlim(left=0)
    onset.set_xlim(0, 1.02)
    style.note_missing(drag, sweep)
    style.finish(drag, "$c_d$", "$c_l$")
    style.finish(lift, "angle of attack (°)", "$c_l$ and $c_m$")
    style.finish(onset, "laminar up to $x/c$", "$c_l$")
