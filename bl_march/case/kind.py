"""What kind of case this is. Code that treats kinds differently asks here, and does not guess from the variables."""

import math
from dataclasses import dataclass

from bl_march.case.distributions import Constant, Distribution
from bl_march.case.fluid_rules import property_method
from bl_march.case.model import Case
from bl_march.case.schema import DUCTS, EDGE_KEYS, Tables
from bl_march.case.wall_rules import moves, wall_key, walls

_HORIZONTAL = 1e-9  # An angle with a smaller sine is horizontal but for rounding.
_NEARLY_HORIZONTAL = math.radians(10)  # Up to this tilt, the correlations for a horizontal surface hold.
_WHOLE_WIDTH = 1 - 1e-9  # A heater that reaches this share of the width reaches the edge.


@dataclass(frozen=True)
class CaseKind:
    shape: str
    dimensionless: bool
    heated: bool  # The energy equation is marched.
    flux_wall: bool  # The heat supply is given, and the wall's temperature is a result.
    unheated_length: float
    at_rest: bool  # The fluid far from the wall does not move.
    moving: bool  # The wall moves along itself.
    buoyant: bool  # Buoyancy has a part along the wall.
    horizontal: bool  # It is a plain horizontal plate or laminar pipe, which also gets correlated values.
    two_walls: bool  # A duct's walls differ from each other.
    dissipation: bool  # An open layer has viscous heating.
    pipeline: bool  # A duct has the heat of its friction, and the work of its pressure.
    transient: bool  # The solid layers warm and cool with time.
    internal: bool  # The flow is inside a body of revolution.
    exchanger: bool  # The fluid behind the wall is a second stream.
    variable: bool  # The properties vary through the layer.
    transpiration: bool
    rough: bool
    stream_turbulence: bool  # It acts on the laminar layer.
    known_start: bool
    radiates: bool
    has_back: bool
    has_solid: bool
    has_heaters: bool
    narrow_parts: bool
    mass_transfer: bool
    interaction: bool
    whole_airfoil: bool

    @property
    def duct(self) -> bool:
        return self.shape in DUCTS

    @property
    def chimney(self) -> bool:
        return self.duct and self.at_rest

    @property
    def still(self) -> bool:
        """Return whether this is an open surface whose flow is driven by buoyancy alone."""
        return self.at_rest and not (self.duct or self.moving)

    @property
    def external_forced(self) -> bool:
        """Return whether this is an open surface whose flow is driven by a stream or by its own motion."""
        return not (self.duct or self.still)

    @property
    def circuit_board(self) -> bool:
        """Return whether this is a flat plate with heaters on it, whose drag is of no interest."""
        return self.shape == "plate" and self.has_heaters and not self.moving

    @property
    def round_body(self) -> bool:
        return self.shape in ("cylinder", "sphere")

    @property
    def airfoil(self) -> bool:
        return self.shape == "airfoil"

    @property
    def planar(self) -> bool:
        return self.shape not in ("sphere", "revolution", "rod")

    @property
    def moving_solid(self) -> bool:
        """Return whether the wall's own solid layers carry heat along x."""
        return self.moving and self.has_solid


def has_buoyant_correlations(case: Tables) -> bool:
    """Return whether this is a plate or a laminar pipe under gravity, of the plain kind that correlations are for."""
    wall, shape = case.wall, case.body.shape
    heating = [each for each in (wall.temperature, wall.heat_flux) if each]
    is_even = all(isinstance(each, Constant) for each in heating) and not (wall.heater or wall.unheated_length)
    if not (case.buoyancy and case.buoyancy.gravity and is_even and (heating or wall.power or wall.back or wall.wet)):
        return False
    if case.time or moves(wall) or wall.normal_velocity or case.model.dissipation:
        return False
    if shape == "pipe":
        return case.stream.velocity != 0 and not (case.transition or wall.back or case.vapour)
    return shape == "plate" and not (case.start or case.stream.given(*EDGE_KEYS))


def is_plain_and_horizontal(case: Tables) -> bool:
    angle = case.buoyancy.angle if case.buoyancy else None
    return angle is not None and abs(angle) <= _NEARLY_HORIZONTAL and has_buoyant_correlations(case)


def slope_of(case: Case) -> float:
    """Return the sine of the angle by which x, or the flow round a body, rises. It is 0 without gravity."""
    buoyancy = case.buoyancy
    if not (buoyancy and buoyancy.gravity):
        return 0.0
    sine = math.sin(buoyancy.angle) if buoyancy.angle is not None else 1.0 if buoyancy.direction == "up" else -1.0
    if abs(sine) > _HORIZONTAL:
        return sine
    # Nothing drives a layer along a horizontal plate in still fluid. So the same plate is marched upright, to compare.
    return float(case.stream.velocity == 0 and is_plain_and_horizontal(case))


def _is_set(distribution: Distribution | None) -> bool:
    return distribution not in (None, Constant(0.0))


def case_kind(case: Case) -> CaseKind:
    tables, heated_by = walls(case).values(), wall_key(case)
    heaters = [each for wall in tables for each in wall.heater]
    return CaseKind(
        shape=case.body.shape,
        dimensionless=case.dimensionless is not None,
        heated=heated_by is not None,
        flux_wall=heated_by not in (None, "temperature"),
        unheated_length=case.wall.unheated_length,
        at_rest=case.stream.velocity == 0,
        moving=moves(case.wall),
        buoyant=bool(heated_by and slope_of(case)),
        horizontal=is_plain_and_horizontal(case),
        two_walls=len(tables) > 1,
        dissipation=case.model.dissipation and case.body.shape not in DUCTS,
        pipeline=case.model.dissipation and case.body.shape in DUCTS,
        transient=case.time is not None,
        internal=case.body.internal,
        exchanger=bool(case.wall.back and case.wall.back.direction),
        variable=bool(heated_by) and property_method(case) == "variable",
        transpiration=_is_set(case.wall.normal_velocity),
        rough=any(_is_set(wall.roughness) for wall in tables),
        stream_turbulence=case.model.stream_turbulence,
        known_start=case.start is not None,
        radiates=any(_is_set(wall.emissivity) for wall in tables),
        has_back=any(wall.back for wall in tables),
        has_solid=bool(case.wall.layer),
        has_heaters=bool(heaters),
        narrow_parts=any(
            each.left > 0 or (each.right or math.inf) < _WHOLE_WIDTH * case.body.width for each in heaters
        ),
        mass_transfer=case.vapour is not None,
        interaction=case.model.interaction,
        whole_airfoil=case.body.side == "both",
    )
