"""A sketch of the body, with what became of its layer."""

import math
from itertools import pairwise

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.patches import Wedge

from bl_march.arrays import Array
from bl_march.case.kind import slope_of
from bl_march.case.schema import DUCTS
from bl_march.floating_point import quiet_numpy
from bl_march.physics.bodies.shapes import Shape
from bl_march.plots import style
from bl_march.results.netcdf import Result, at_the_end, layers_of, opened
from bl_march.results.stored_case import case_of, kind_of
from bl_march.results.wall_curves import prepared_from
from bl_march.simulation.setup.curvature import face_radius

_DRAWN_THICKNESS = 0.07  # This is a share of the surface's length.
_STEEP = 0.5  # From this sine of the slope on, a sketch is taller than it is wide.
_SOLIDS = "#8c8c8c", "#d9c89e", "#b08968"
_BARE_WALL = 0.012  # A nozzle's wall without solid layers is drawn this thick, as a share of its length.
_GROWN = 0.1  # d ln δ / d ln x is 0.5 or more while a layer has room to grow.
_DRAWN_GAP = 0.07  # Half a duct's width is drawn as this share of its length.


def _surface(name: str, shape: Shape, x: Array) -> tuple[Array, Array]:
    """Return the marched side at x, and the whole outline, as complex numbers with the stream from the left."""
    size = shape.reference_length
    if shape.position and shape.outline is not None:
        return shape.position(x), shape.outline
    if name in ("cylinder", "sphere"):
        return -size / 2 * np.exp(-2j * x / size), size / 2 * np.exp(1j * np.linspace(0, 2 * np.pi, 200))
    if name in DUCTS:
        gap = 1j * _DRAWN_GAP * x[-1]
        return x - gap, np.array([-gap, x[-1] - gap, np.nan, gap, x[-1] + gap])
    whole = np.linspace(1e-9, 1, 300) * shape.length
    cosine = shape.alignment(whole) if shape.alignment else np.ones(len(whole))
    across = shape.radius(whole) if shape.radius else whole * np.sqrt(1 - cosine**2)
    points = np.r_[0, (np.diff(whole) * cosine[1:]).cumsum()] + 1j * across
    return np.interp(x, whole, points), np.r_[points[::-1], points.conj()]


def _magnification(result: xr.Dataset) -> tuple[float, str]:
    length = float(result["x"].max())
    if kind_of(result).duct:
        half_gap = float(result["y"].max()) / (1 + kind_of(result).two_walls)
        return _DRAWN_GAP * length / half_gap, "layer"
    length /= 1 + 3 * kind_of(result).internal  # A nozzle has little room for its layer.
    factor = max(float(f"{_DRAWN_THICKNESS * length / float(result['delta_99'].max()):.1g}"), 1)
    return factor, r"$\delta_{99}$" + f" × {factor:g}" * (factor > 1)


def _once(ax: Axes, text: str) -> str | None:
    return None if text in ax.get_legend_handles_labels()[1] else text


def _up_to_the_axis(result: xr.Dataset, x: Array, thickness: Array, axis: float) -> Array:
    """δ99 ends short of the axis, the more so the flatter the profile. The layers have met where it stops growing."""
    own = result["delta_99"].values
    growth = np.gradient(np.log(own), np.log(result["x"].values))
    met = np.flatnonzero((growth < _GROWN) & (own > axis / 2))
    if not len(met):
        return thickness
    return np.where(x < result["x"].values[met[0]], thickness / own[met[0]], 1).clip(max=1) * axis


def _draw_layer(ax: Axes, result: xr.Dataset, way: complex, factor: float, text: str) -> Array:
    """Draw the layer, and return the body's outline."""
    prepared = prepared_from(result)
    case, geometry = prepared.case, prepared.geometry
    x = np.linspace(geometry.start + 1e-9 * geometry.end, float(result["x"][-1]), 400)
    points, outline = _surface(case.body.shape, geometry.shape, x)
    thickness, tangent = np.interp(x, result["x"], result["delta_99"]), np.gradient(points)
    if duct := kind_of(result).duct:
        thickness = _up_to_the_axis(result, x, thickness, _DRAWN_GAP * x[-1] / factor)
    thickness[0] *= x[0] < result["x"][0] and np.ptp(thickness[:3]) < 0.2 * thickness[2]
    outward = (
        (-1j if "lower" in (case.body.side, prepared.face.side) or case.body.internal else 1j)
        * tangent
        / np.abs(tangent)
        * factor
    )
    band = np.r_[points, (points + outward * thickness)[::-1]]
    for each in (way * band, way * band.conj())[: 1 + (duct or case.body.shape == "rod" or case.body.internal)]:
        ax.fill(each.real, each.imag, color=style.BLUE, alpha=0.2, linewidth=0, label=_once(ax, text))
    points = way * points
    turbulent = x >= np.nan_to_num(float(result["x_transition"]), nan=np.inf)
    backward = np.interp(x, result["x"], result["tau_wall"]) < (0 if kind_of(result).interaction else -np.inf)
    stretches = {"laminar": (~turbulent, style.BLUE), "turbulent": (turbulent, style.ORANGE)}
    for name, (where, colour) in (stretches | {"reversed flow": (backward, style.PURPLE)}).items():
        if where.any():
            line = np.where(where, points, np.nan * 1j)
            ax.plot(line.real, line.imag, color=colour, linewidth=4, label=_once(ax, name), solid_capstyle="butt")
    for (name, (text, colour, _)), marker in zip(style.EVENTS.items(), "oX", strict=True):
        if math.isfinite(place := float(result[name])) and place > geometry.start:
            spot, text = np.interp(place, x, points), _once(ax, text) or ""
            ax.plot(spot.real, spot.imag, marker, color=colour, markersize=14, mec="black", label=text, zorder=3)
    return way * outline


def direction(result: xr.Dataset) -> complex:
    """Return the direction in which x runs, or the stream passes a body, with gravity down the page."""
    return complex(np.exp(1j * np.arcsin(slope_of(case_of(result)))))


def _arrow(ax: Axes, text: str, tail: complex, head: complex) -> None:
    way = head - tail
    upright = abs(way.imag) > abs(way.real)
    anchor: style.Keywords = (
        {"ha": "center", "va": "top" if way.imag > 0 else "bottom"} if upright else {"ha": "right", "va": "center"}
    )
    arrow = {"arrowstyle": "-|>", "color": "black"}
    ax.annotate(
        text, (head.real, head.imag), (tail.real, tail.imag), fontsize=style.TICK_SIZE, arrowprops=arrow, **anchor
    )
    ax.update_datalim([(each.real, each.imag) for each in (head, tail - way * (0.5 if upright else 1.5))])


def _draw_nozzle(ax: Axes, result: xr.Dataset, outline: Array, way: complex) -> Array:
    """Draw the wall round the flow, and return the outline with its two ends open."""
    contour = outline[: len(outline) // 2]
    thickness = sum(each.thickness for each in case_of(result).wall.layer) or _BARE_WALL * np.ptp(contour.real)
    wall = np.r_[contour, (contour + 1j * thickness)[::-1]]
    for each in (way * wall, way * wall.conj()):
        ax.fill(each.real, each.imag, color=_SOLIDS[2], linewidth=0, label=_once(ax, "wall"))
    return way * np.r_[contour, np.nan, contour.conj()]


def _draw_wall_layers(ax: Axes, result: xr.Dataset, beside: complex, size: float) -> None:
    """Draw the solid layers to scale: inside a cylinder or sphere, or as a cross-section `beside` a pipe or rod."""
    case = case_of(result)
    if not (case.wall.layer and math.isfinite(face := face_radius(case, "wall"))):
        return
    radii = np.abs(face + np.cumsum([0, *(each.thickness for each in case.wall.layer)]))
    centre, scale = (0j, 1) if kind_of(result).round_body else (beside, size / radii.max())
    for index, (one, other) in enumerate(pairwise(scale * radii)):
        ring = Wedge((centre.real, centre.imag), max(one, other), 0, 360, width=abs(other - one))
        ax.add_patch(ring).set(facecolor=_SOLIDS[index % len(_SOLIDS)], linewidth=0, zorder=0.5)
        ring.set_label(_once(ax, "wall's layers" + ", in section" * bool(centre)))


@quiet_numpy()
def body(result: Result, *, ax: Axes | None = None) -> Axes:
    """Draw the body and its layers, and mark transition and separation. With buoyancy, up is up in the picture.

    Args:
        result: A result, or the path of its netCDF file.
        ax: The axes to draw on. The default is a new figure.

    Returns:
        The axes.

    Example:
        >>> import bl_march
        >>> result = bl_march.solve({"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}})
        >>> ax = bl_march.plots.body(result)
    """
    result, ax = at_the_end(opened(result)), style.axes(ax)
    layers, way = list(layers_of(result).values()), direction(result)
    outline, *_ = (_draw_layer(ax, layer, way, *_magnification(result)) for layer in layers)
    if kind_of(result).internal:
        outline = _draw_nozzle(ax, layers[0], outline / way, way)
    elif not kind_of(result).duct:
        ax.fill(outline.real, outline.imag, color="#dddddd", linewidth=0, zorder=0)
    ax.plot(outline.real, outline.imag, color=style.GREY, linewidth=2, zorder=1)
    along, across = (outline / way).real, np.nanmax(np.abs((outline / way).imag))
    front, back = np.nanmin(along), np.nanmax(along)
    size = max(back - front, across)
    _draw_wall_layers(ax, layers[0], way * (back + 0.15 * size), 0.1 * size)
    name = "moving wall" if kind_of(result).moving else "flow" if not kind_of(result).still else "buoyant flow"
    _arrow(ax, name, way * (front - 0.2 * size), way * (front - 0.04 * size))
    if way != 1:
        side = np.nanmax(outline.real) + 0.15 * size + 1j * np.nanmean(outline.imag)
        _arrow(ax, "$g$", side + 0.08j * size, side - 0.08j * size)
    ax.autoscale_view()
    ax.set_aspect("equal", adjustable="datalim")
    ax.set_axis_off()
    place = ("upper center", (0.5, 0)) if is_upright(result) else ("center left", (1, 0.5))
    ax.legend(loc=place[0], bbox_to_anchor=place[1], fontsize=style.TICK_SIZE - 1, frameon=False)  # type: ignore[call-overload]
    return ax


def is_upright(result: xr.Dataset) -> bool:
    return abs(direction(result).imag) > _STEEP
