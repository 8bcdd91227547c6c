"""Posing a case to the solver."""

import math
from dataclasses import dataclass

import numpy as np

from bl_march import limits
from bl_march.arrays import Array, Curve
from bl_march.case.distributions import Constant
from bl_march.case.model import Case
from bl_march.case.rules import thermal_keys
from bl_march.errors import CaseError
from bl_march.physics.fluids.properties import Properties
from bl_march.physics.transition.criteria import Transition
from bl_march.simulation.fluid import Medium, medium_of
from bl_march.simulation.geometry import Surface, surface_of
from bl_march.solver.problem import Heat, Numerics, Problem

TIGHTEST_TOLERANCE = 1e-9  # below it the height of the grid and rounding set the error


@dataclass(frozen=True)
class Setup:
    case: Case
    surface: Surface
    medium: Medium
    wall_key: str | None  # "temperature", "heat_flux" or "adiabatic"; None in a flow-only case

    @property
    def tolerance(self) -> float:
        case = self.case
        if case.numerics.tolerance:
            return case.numerics.tolerance
        if case.transition or case.numerics.frame == "physical":
            return 1e-3
        return 1e-6 if self.surface.smooth and self.medium.method != "variable" else 1e-4

    @property
    def numerics(self) -> Numerics:
        given = self.case.numerics
        grid = (given.nx, given.ny) if given.nx and given.ny else None
        # On a fixed grid the tolerance only ends iterations, whose error must not hide the grid's.
        tolerance = min(self.tolerance, 1e-5) if grid else max(self.tolerance, TIGHTEST_TOLERANCE)
        return Numerics(tolerance, grid, given.frame == "physical", given.damping)

    @property
    def transition(self) -> Transition | None:
        given, intensity = self.case.transition, self.case.stream.turbulence_intensity or 0.0
        return Transition(given.x, given.reynolds, given.criterion, intensity, given.abrupt) if given else None

    def _behind_unheated_length(self, curve: Curve) -> Curve:
        start = self.case.wall.unheated_length
        return (lambda x: np.where(x > start, curve(x), 0.0)) if start else curve

    def wall_excess(self, x: Array) -> Array:
        """Tw - T∞ of a wall whose temperature is given."""
        temperature = self.case.wall.temperature or Constant(1.0)
        return self._behind_unheated_length(lambda at: temperature(at) - self.medium.temperature)(x)

    def _heat(self, properties: Properties) -> Heat:
        case, medium = self.case, self.medium
        low, high = limits.PRANDTL_RANGE
        if not low * 0.999 <= properties.prandtl <= high * 1.001:
            raise CaseError(
                f"fluid: its Prandtl number, {properties.prandtl:.3g}, is outside {low:g} to {high:g}. Check the units."
            )
        flux = self.wall_key != "temperature"
        heat_flux, capacity = (case.wall.heat_flux or Constant(0.0), properties.density * properties.specific_heat)
        table = None
        if medium.method == "variable":
            unknown = flux or case.model.dissipation
            reach = (
                np.array([-math.inf, math.inf])
                if unknown
                else medium.temperature + self.wall_excess(self.surface.probe)
            )
            table = medium.property_table(reach.min(), reach.max())
        turbulent_prandtl = case.model.turbulent_prandtl
        return Heat(
            prandtl=properties.prandtl,
            wall=self._behind_unheated_length(lambda x: heat_flux(x) / capacity) if flux else self.wall_excess,
            flux=flux,
            dissipation=1 / properties.specific_heat if case.model.dissipation else 0.0,
            table=table,
            turbulent_prandtl=turbulent_prandtl if isinstance(turbulent_prandtl, float) else None,
        )

    def problem(self, properties: Properties) -> Problem:
        surface = self.surface
        reynolds = (surface.edge_velocity(surface.probe) * surface.probe).max() / properties.kinematic_viscosity
        low, high = limits.REYNOLDS_RANGE
        if not low * 0.999 <= reynolds <= high * 1.001:
            raise CaseError(
                f"stream.velocity, body.length and fluid.viscosity: they give a Reynolds number of {reynolds:.3g}, "
                f"outside {low:g} to {high:g}. Check their units."
            )
        return Problem(
            length=surface.end,
            viscosity=properties.kinematic_viscosity,
            edge_velocity=surface.edge_velocity,
            radius=surface.shape.radius,
            alignment=surface.shape.alignment,
            normal_velocity=self.case.wall.normal_velocity,
            heat=self._heat(properties) if self.wall_key else None,
            steps=surface.steps,
            knots=surface.knots,
            stations=surface.stations,
        )


def set_up(case: Case) -> Setup:
    keys = thermal_keys(case.wall) or ["temperature"] * bool(case.dimensionless and case.dimensionless.prandtl)
    return Setup(case, surface_of(case), medium_of(case), keys[0] if keys else None)
