"""A case's duct. A rectangle is marched as a pipe or as two plates, with its own hydraulic diameter."""

import math

from bl_march.case.model import Case
from bl_march.case.schema import DUCTS
from bl_march.case.wall_rules import LOADS
from bl_march.physics.bodies.rectangle import FLAT, corners_of
from bl_march.solver.problem import Duct


def duct_of(case: Case, mass_flux: float = 0.0) -> Duct | None:
    """Return the case's duct. In a dimensionless case the hydraulic diameter is 1, unless it is given."""
    body = case.body
    if body.shape not in DUCTS:
        return None
    outer, inner, gap = body.diameter or 1, body.inner_diameter or 0, body.gap or 0.5
    radius, corners = outer / 2 if body.shape == "pipe" else gap * body.width / (gap + body.width), None
    section = radius, -1 / radius, False
    if body.shape == "channel":
        section = gap / 2, 0.0, bool(case.far_wall)
    elif body.shape == "annulus":
        section = (outer - inner) / 4, 2 / inner, True
    elif body.shape == "rectangle" and not case.transition:
        corners = corners_of(aspect_ratio(case), bool(case.wall.given(*LOADS)) and not case.wall.back)
        section = (radius / 2, 0.0, False) if aspect_ratio(case) < FLAT else section
    flow = body.inlet == "developed", mass_flux, case.stream.velocity == 0
    return Duct(*section, *flow, minor_losses=body.minor_losses, corners=corners)


def perimeter(case: Case) -> float:
    """Return the perimeter that `wall` describes. A channel's side walls are left out."""
    body = case.body
    if body.shape == "channel":
        return body.width * (1 if case.far_wall else 2)
    return (
        2 * ((body.gap or 0) + body.width)
        if body.shape == "rectangle"
        else math.pi * (body.inner_diameter or body.diameter or 1)
    )


def section(case: Case) -> float:
    duct = duct_of(case)
    assert duct
    return perimeter(case) * duct.section


def aspect_ratio(case: Case) -> float:
    """Return a rectangle's short side over its long one."""
    sides = case.body.gap or 1, case.body.width
    return min(sides) / max(sides)
