"""The walls of a case: their thermal conditions, heaters, solid layers, roughness, and the fluid behind them."""

import math
from dataclasses import replace
from functools import cache, partial

import numpy as np

from bl_march.arrays import Array, Curve, PowerLaw
from bl_march.case.distributions import Constant
from bl_march.case.keys import part_name
from bl_march.case.model import Case
from bl_march.case.schema import DUCTS, STANDARD_GRAVITY
from bl_march.case.wall_rules import moves, wall_key, walls
from bl_march.errors import CaseError, RefusedKeyError
from bl_march.physics.fluids.properties import Phase
from bl_march.physics.walls.back_flow import BackFlow
from bl_march.physics.walls.exchanges import Back, Radiation
from bl_march.physics.walls.heaters import Heater, combined_flux
from bl_march.physics.walls.wall import Exchange, Feed, Outside, SolidLayer, Wall
from bl_march.reading.units import ATMOSPHERE
from bl_march.simulation.setup.curvature import bends_of, face_radius
from bl_march.simulation.setup.duct import duct_of
from bl_march.simulation.setup.fluid import named_phase
from bl_march.simulation.setup.geometry import Geometry
from bl_march.solver.problem import FAR, NEAR, Roughness

_UPRIGHT = math.pi / 4  # A tube that rises more steeply is taken for an upright wall.
WALL_SIDES = {"wall": NEAR, "far_wall": FAR}
_ROUNDED_LENGTH = 1e-4  # A heater may pass the end of a curved surface by this share.
_ROUNDED_WIDTH = 1e-9  # A heater within this share of the width ends on the wall's edge.
# This is a first guess, in kelvin, for a back that only a heat supply makes warmer than the fluid behind it.
_USUAL_DIFFERENCE = 20.0


def back_fluid(case: Case, geometry: Geometry, table: str) -> tuple[Phase, float]:
    """Return the fluid behind a wall, and its mean given temperature."""
    back = walls(case)[table].back
    assert back
    temperature = float(np.trapezoid(back.temperature(geometry.probe), geometry.probe) / np.ptp(geometry.probe))
    try:
        phase = named_phase(back.fluid, ATMOSPHERE, temperature)
    except RefusedKeyError as error:
        raise error.under(f"{table}.back.fluid") from None
    except CaseError as error:
        raise CaseError(f"{table}.back.fluid: {error}") from None
    if limit := phase.limit_passed(temperature):
        raise CaseError(f"{table}.back.temperature: for {back.fluid} at 1 atm it is {limit}. Give {table}.back.h.")
    return phase, temperature


def back_diameter(case: Case, table: str) -> float:
    """Return the diameter of a wall's back. It is negative for a bore, and 0 for a flat back."""
    radius = face_radius(case, table)
    return 2 * (radius + sum(each.thickness for each in walls(case)[table].layer)) if math.isfinite(radius) else 0.0


def back_flow(case: Case, geometry: Geometry, table: str) -> BackFlow | None:
    wall, buoyancy, shape = walls(case)[table], case.buoyancy, case.body.shape
    if not (back := wall.back) or back.h or not back.given("velocity", "mass_flow", "volume_flow"):
        return None
    diameter = back_diameter(case, table)
    if shape not in ("plate", "wedge", "cylinder", *DUCTS) or (diameter < 0 and back.velocity == 0):
        raise CaseError(
            f'{table}.back.velocity and body.shape = "{shape}": this back is the inside of a body, '
            f"and there is a correlation only for a flow through a tube. Give {table}.back.h."
        )
    phase, temperature = back_fluid(case, geometry, table)
    upright = bool(buoyancy and (buoyancy.direction or abs(buoyancy.angle or 0) > _UPRIGHT))
    length = case.body.width if shape == "cylinder" else geometry.shape.length
    fluid, speed = phase.at(temperature), back.velocity
    if speed is None:
        speed = (back.volume_flow or (back.mass_flow or 0) / fluid.density) / (math.pi * diameter**2 / 4)
    return BackFlow(fluid, phase.at, speed, STANDARD_GRAVITY, length, diameter, upright)


def heated_area(case: Case, geometry: Geometry, table: str, start: float, end: float) -> float:
    if not (radius := geometry.shape.radius):
        duct = duct_of(case)
        other = geometry.other_length if end >= geometry.shape.length else min(end, geometry.other_length)
        return (
            geometry.span
            * (end - start + max(other - start, 0))
            * (duct.far_ring if duct and table == "far_wall" else 1)
        )
    from scipy.integrate import simpson

    x = np.linspace(max(start, 1e-12 * end), end, 4001)
    return geometry.span * float(simpson(radius(x), x=x))


def heaters_of(case: Case, geometry: Geometry, table: str = "wall") -> list[Heater]:
    heaters, length = [], geometry.shape.length
    for number, given in enumerate(walls(case)[table].heater, 1):
        name, start, end = part_name(given, number), getattr(given, "from"), min(given.to, length)
        if (
            given.to > length * (1 + _ROUNDED_LENGTH)
            or start >= end
            or (start < geometry.start * (1 - 1e-9) and geometry.velocity)
        ):
            raise CaseError(
                f"{table}.heater.{name}{given._origin}: it runs from {start:g} to {given.to:g}, off the surface, "
                f"which runs from {geometry.start:g} to {length:g}. Move it, or check its unit and the body's size."
            )
        left, right = given.left / case.body.width, (given.right or case.body.width) / case.body.width
        if right > 1 + _ROUNDED_WIDTH or left >= min(right, 1):
            raise CaseError(
                f"{table}.heater.{name}{given._origin}: across the flow it runs from {given.left:g} to "
                f"{right * case.body.width:g}, off the board, whose body.width is {case.body.width:g}. "
                "Move it, or check both."
            )
        right = 1.0 if right > 1 - _ROUNDED_WIDTH else right
        area = heated_area(case, geometry, table, start, end)
        flux = given.heat_flux * (right - left) if given.power is None else given.power / area
        heaters.append(Heater(given.name or WALL_SIDES[table] + name, start, end, flux, left, right))
    return heaters


def exchanges_of(case: Case, table: str, stream_temperature: float, h: float | None = None) -> tuple[Exchange, ...]:
    """Return each way to lose heat that the case gives. `h` is the back's, from a correlation."""
    wall, exchanges, outward = walls(case)[table], list[Exchange](), case.body.shape in DUCTS
    if wall.emissivity and wall.emissivity != Constant(0.0):
        behind = wall.back.temperature if outward and wall.back else Constant(stream_temperature)
        exchanges.append(
            Radiation(wall.emissivity, Constant(wall.surroundings) if wall.surroundings else behind, outward)
        )
    if back := wall.back:
        surroundings = Constant(back.surroundings) if back.surroundings else back.temperature
        radiation = Radiation(back.emissivity, surroundings) if back.emissivity else None
        exchanges.append(Back(back.temperature, back.h if h is None else Constant(h), radiation))
    return tuple(exchanges)


def _with_more(curve: Curve, more: float, x: Array) -> Array:
    return curve(x) + more


def spread_load(case: Case, geometry: Geometry, stream_temperature: float, table: str = "wall") -> Curve:
    """Return the excess temperature, or the heat supplied by everything but the heaters."""
    wall = walls(case)[table]
    start, temperature = wall.unheated_length, wall.temperature or Constant(stream_temperature or 1.0)

    def excess(x: Array) -> Array:
        return temperature(x) - stream_temperature

    curve: Curve = excess if wall_key(case, table) == "temperature" else wall.heat_flux or Constant(0.0)
    is_even = isinstance(temperature if curve is excess else curve, Constant)
    first, end = max(start, geometry.start), geometry.shape.length
    spread = wall.power / heated_area(case, geometry, table, first, end) if wall.power else 0.0
    if is_even:
        curve = PowerLaw(float(curve(geometry.probe[:1])[0]) + spread)
    elif spread:
        curve = partial(_with_more, curve, spread)
    return (lambda x: np.where(x > start, curve(x), 0.0)) if start > geometry.start else curve


def _first_back_temperature(wall: Wall, flow: BackFlow, x: Array, stream_temperature: float) -> float:
    """Guess the back's temperature, with the solid layers and the back's h in series."""
    behind = flow.fluid.temperature
    difference = whole = stream_temperature + wall.fixed_temperature * float(wall.given(x).mean()) - behind
    for _ in range(3):
        difference = whole / (1 + flow.h(behind + difference) * float((wall.resistance(x) * wall.back_area(x)).mean()))
    return behind + (difference or _USUAL_DIFFERENCE)


def wall_of(case: Case, geometry: Geometry, stream_temperature: float, table: str = "wall") -> Wall:
    given = spread = spread_load(case, geometry, stream_temperature, table)
    if heaters := heaters_of(case, geometry, table):
        strips = combined_flux(heaters)

        def given(x: Array) -> Array:
            return spread(x) + strips(x)

    layers = tuple(
        SolidLayer(
            each.thickness,
            each.conductivity,
            each.conductivity_across or each.conductivity,
            (each.density or 0) * (each.specific_heat or 0),
        )
        for each in walls(case)[table].layer
    )
    fixed_temperature, bends = wall_key(case, table) == "temperature", bends_of(case, geometry, table)
    wall = Wall(
        given, fixed_temperature, exchanges_of(case, table, stream_temperature), layers, bends, heaters=tuple(heaters)
    )
    if layers and (own := walls(case)[table]).velocity and moves(own):
        wall = replace(
            wall,
            feed=Feed(
                float(own.velocity(geometry.probe)[0]),
                (own.feed_temperature or stream_temperature) - stream_temperature,
            ),
        )
    if not (flow := back_flow(case, geometry, table)):
        return wall
    first = _first_back_temperature(wall, flow, geometry.probe, stream_temperature)
    outside = Outside(cache(flow.h), lambda h: exchanges_of(case, table, stream_temperature, h), first)
    return replace(wall, outside=outside).with_back_at(first)


def roughness_of(case: Case, table: str) -> Roughness | None:
    """Return a wall's roughness. A far wall is as rough as the first, unless it says otherwise."""
    if not (wall := walls(case).get(table)) or not (height := wall.roughness or case.wall.roughness):
        return None
    return Roughness(height, (wall if wall.given("roughness_kind") else case.wall).roughness_kind == "commercial")
