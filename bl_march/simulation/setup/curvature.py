"""The curvature of a case's walls, which sets the areas of their solid layers."""

import math
from collections.abc import Callable

import numpy as np

from bl_march.arrays import Array, Curve
from bl_march.case.model import Case
from bl_march.case.wall_rules import walls
from bl_march.errors import CaseError
from bl_march.simulation.setup.duct import perimeter
from bl_march.simulation.setup.geometry import Geometry

Bends = Callable[[Array], tuple[Array, Array]]
_PLACES = (np.arange(200) + 0.5) / 200  # A contour's curvature is taken at these shares of the length.
# The contour's slope is taken over this share of the length. At a blunt nose its arcsine needs many digits.
_STEP = 1e-5
# A tip is blunted to this share of the greatest radius, or the layer would be infinitely many radii thick there.
_BLUNTED = 1e-4
_ROUNDING = 1e-9  # Solid layers that come within this share of the radius from the centre do reach it.


def face_radius(case: Case, table: str) -> float:
    """Return the radius of a round wetted face.

    It is negative if the solid lies inside, and infinite for a flat wall.
    """
    body = case.body
    if body.shape in ("cylinder", "sphere", "rod"):
        return -(body.diameter or 1) / 2
    if body.shape == "annulus":
        return ((body.diameter or 0) if table == "far_wall" else -(body.inner_diameter or 0)) / 2
    # Lagging with rounded corners lengthens any outline by 2π times its thickness.
    return perimeter(case) / (2 * math.pi) if body.shape in ("pipe", "rectangle") else math.inf


def _of_revolution(radius: Curve, length: float) -> Bends:
    places, step = length * _PLACES, length * _STEP
    angle = np.arcsin(((radius(places + step) - radius(places - step)) / (2 * step)).clip(-1, 1))
    turning = np.gradient(angle, places)
    return lambda x: (
        np.interp(x, places, turning),
        -np.cos(np.interp(x, places, angle)) / np.maximum(radius(x), 1e-300),
    )


def across_the_flow(case: Case, geometry: Geometry) -> Curve | None:
    """Return the transverse curvature cos φ / r, if the case includes it."""
    radius, alignment = geometry.shape.radius, geometry.shape.alignment
    if not (radius and (case.body.shape == "rod" or case.model.transverse_curvature)):
        return None
    tip = _BLUNTED * float(radius(geometry.probe).max()) * (case.body.shape != "rod")
    return lambda x: (alignment(x) if alignment else 1) / np.hypot(radius(x), tip)


def _check_room(case: Case, table: str, room: float, key: str) -> None:
    wall = walls(case)[table]
    thickness = sum(each.thickness for each in wall.layer)
    if thickness > room * (1 - _ROUNDING if wall.back else 1 + _ROUNDING):
        raise CaseError(
            f"{table}.layer and {key}: the layers are {thickness:g} thick in all, and lie inside a radius of {room:g}"
            f"{f', which leaves no room for {table}.back' * bool(wall.back)}. Make them thinner, or check the units."
        )


def bends_of(case: Case, geometry: Geometry, table: str) -> Bends | None:
    """Return the curvatures along and across the flow, if the wall has solid layers."""
    shape, radius = case.body.shape, face_radius(case, table)
    if not walls(case)[table].layer:
        return None
    if case.body.radius and case.body.internal:
        outside = _of_revolution(case.body.radius, geometry.end)
        return lambda x: (-(bends := outside(x))[0], -bends[1])
    if case.body.radius:
        _check_room(case, table, float(case.body.radius(geometry.probe).max()), "body.radius")
        return _of_revolution(case.body.radius, geometry.end)
    if math.isinf(radius):
        return None
    if radius < 0:
        _check_room(case, table, -radius, "body.inner_diameter" if shape == "annulus" else "body.diameter")
    along, across = np.array([[shape in ("cylinder", "sphere")], [shape != "cylinder"]]) / radius
    return lambda _: (along, across)
