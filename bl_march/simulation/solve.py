"""Solving a case that has been set up, and checking the layer against the fluid's limits."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, TypeVar, cast

import numpy as np

from bl_march.arrays import Array
from bl_march.features.interface import LayerSolver
from bl_march.physics.fluids.properties import Properties
from bl_march.simulation.chimney import solve_chimney
from bl_march.simulation.setup.buoyancy import check_density
from bl_march.simulation.setup.prepare import PreparedCase
from bl_march.solver.accuracy.hottest import end_of_the_first_fall, hottest_wall
from bl_march.solver.accuracy.refine import solve_layer
from bl_march.solver.accuracy.self_check import self_checked
from bl_march.solver.coupling.onset import solve_with_transition
from bl_march.solver.kernel.layout import HEAT
from bl_march.solver.solution import Solution, as_asked

if TYPE_CHECKING:
    from bl_march.features.interaction.airfoil import AirfoilFlow
    from bl_march.features.interaction.iteration import Refined

Derived = TypeVar("Derived")

_FAINT_DRAUGHT = 0.1  # A stream under this share of the buoyant speed leaves free convection as it is.
_BEHIND = 1 + 1e-9
Quantities = dict[str, Array | float]


@dataclass(frozen=True)
class Run:
    prepared: PreparedCase
    layer: Solution
    lower: "Run | None" = None  # This is the lower side of a whole airfoil, whose upper side is this run.
    outer: "Refined[AirfoilFlow] | None" = None  # This is the outer flow of a whole airfoil, with interaction.
    _derived: dict[object, object] = field(default_factory=dict, init=False, repr=False)

    def once(self, derive: Callable[["Run"], Derived]) -> Derived:
        """Return `derive(self)`, which is computed only on the first call."""
        if derive not in self._derived:
            self._derived[derive] = derive(self)
        return cast(Derived, self._derived[derive])

    @property
    def properties(self) -> Properties:
        """Return the properties that the dimensionless groups are based on."""
        return self.layer.problem.fluid

    @cached_property
    def x(self) -> Array:
        """Return the stations along the whole surface. The solver counts from where the layer starts."""
        geometry = self.prepared.geometry
        return (
            as_asked(self.layer.x + geometry.start, (*geometry.stations, geometry.end))
            if geometry.start
            else self.layer.x
        )

    @cached_property
    def areas(self) -> Array:
        """Estimate each station's share of the area."""
        x, radius = self.layer.x, self.layer.problem.radius
        areas = np.ediff1d(x, to_begin=x[0]) * (radius(x) if radius else 1)
        return areas / areas.sum()

    @cached_property
    def bulk_properties(self) -> Array:
        """Return a duct's density, viscosity, conductivity and specific heat along x."""
        if self.layer.problem.table and (phase := self.prepared.fluid.phase):
            found = phase.sample(self.prepared.fluid.temperature + self.layer.wall["bulk"])[:4]
            found[0] *= self.layer.edge.density / self.properties.density
            found[1:3] *= self.layer.edge.viscosity / self.properties.viscosity
            return found
        return np.array(self.properties[:4])[:, None] + 0 * self.layer.x

    @cached_property
    def highest_reynolds(self) -> float:
        """Return the highest Re. It is based on the diameter in a duct, and else on x."""
        layer, duct = self.layer, self.layer.problem.duct
        if duct:
            return float(duct.mass_flux * duct.hydraulic_diameter / self.bulk_properties[1].min())
        return float((layer.speed * self.x * layer.edge.density / layer.edge.viscosity).max())

    @cached_property
    def is_free_convection(self) -> bool:
        """Return whether buoyancy drives the layer on an open wall, in still fluid or in a faint draught."""
        layer, problem = self.layer, self.layer.problem
        if not problem.gravity or problem.duct or not problem.forced_speed:
            return not problem.forced_speed
        pull = float((layer.stations["gravity"] * layer.stations["speed"] ** 2 * layer.buoyancy).max())
        return bool(problem.forced_speed(layer.x).max() ** 2 < _FAINT_DRAUGHT**2 * pull)

    @cached_property
    def excess_range(self) -> tuple[float, float]:
        """Return the least and the greatest T - T∞ in the layer."""
        excess = self.layer.fields["excess"]
        return float(excess.min()), float(excess.max())

    @cached_property
    def hottest(self) -> tuple[float, float]:
        """Return the greatest Tw - T∞, and its error."""
        start = self.prepared.dry_start * _BEHIND
        if self.prepared.kind.internal:  # A real nozzle's layer has no sharp leading edge, where h is infinite.
            first = end_of_the_first_fall(self.layer.wall["excess"])
            start = self.layer.x[first] if 0 < first < len(self.layer.x) - 1 else start
        return hottest_wall(self.layer, start)

    @cached_property
    def property_error(self) -> float:
        """Return the error of the tabulated properties, over the temperatures that are used."""
        table, phase = self.layer.problem.table, self.prepared.fluid.phase
        if table:
            return float(table.between("error", *self.excess_range).max())
        return float(phase.error(np.array([self.properties.temperature]))[0]) if phase else 0.0


def _if_left_laminar(run: Run) -> str:
    case, reynolds = run.prepared.case, run.highest_reynolds
    if case.transition or case.start or reynolds <= run.prepared.critical_reynolds:
        return ""
    return (
        f"But the flow was left laminar at Re = {reynolds:.3g}, and a turbulent one keeps the wall nearer the fluid's "
        "temperature. Add [model] with auto = true."
    )


def solve_unchecked(prepared: PreparedCase, most_grids: int | None = None) -> Run:
    """Solve one boundary layer, even if its fluid would boil or freeze."""
    problem, numerics, transition = prepared.problem, prepared.numerics, prepared.transition
    if most_grids:
        numerics = replace(numerics, most_grids=most_grids)
    solve: LayerSolver = partial(solve_with_transition, transition=transition) if transition else solve_layer
    for feature in problem.features:
        solve = partial(feature.solve_layer, prepared, solve)
    if not (problem.duct and problem.duct.chimney):
        return Run(prepared, solve(problem, numerics))
    layer = solve_chimney(solve, problem, numerics)
    assert layer.problem.duct
    speed = layer.problem.duct.mass_flux / prepared.fluid.stream.density
    return Run(replace(prepared, geometry=replace(prepared.geometry, velocity=speed)), layer)


def solve_prepared(prepared: PreparedCase, roughly: bool = False, most_grids: int | None = None) -> Run:
    """Solve one boundary layer.

    `roughly` takes the coarsest grid alone, which is good to about a per cent and 20 times quicker.
    """
    run, problem = solve_unchecked(prepared, 1 if roughly else most_grids), prepared.problem
    if heat := run.layer.problem.heat:
        coldest, hottest = run.excess_range
        if heat.table:
            # The table's temperatures stop at its ends, but the enthalpy goes on.
            enthalpy, known = run.layer.estimate.marches[-1].profiles[HEAT], heat.table.columns["enthalpy"]
            coldest, hottest = coldest + min(enthalpy.min() - known[0], 0), hottest + max(enthalpy.max() - known[-1], 0)
        if problem.gravity:
            check_density(prepared.fluid, coldest, hottest, still=not problem.edge_velocity)
        extremes = heat.stream_temperature + coldest, heat.stream_temperature + hottest
        prepared.fluid.guard(prepared.wall_key, *extremes, _if_left_laminar(run))
    return Run(run.prepared, run.layer if roughly else self_checked(run.layer))


def solve_case(prepared: PreparedCase) -> Run:
    """Solve the whole case, with its outer flow and all its sides."""
    runs = (feature.solve_case(prepared) for feature in prepared.problem.features)
    return next(filter(None, runs), None) or solve_prepared(prepared)
