"""Solving a posed case, and holding the layer against the fluid's limits."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from bl_march.arrays import Array
from bl_march.errors import SolverError
from bl_march.physics.fluids.properties import Properties
from bl_march.physics.walls.wall import total_loss
from bl_march.simulation.posing.buoyancy import check_density
from bl_march.simulation.posing.face import Face
from bl_march.simulation.posing.pose import PosedCase
from bl_march.simulation.posing.vapour import check_source
from bl_march.simulation.posing.wall import SIDES
from bl_march.solver.accuracy.hottest import hottest_wall
from bl_march.solver.accuracy.refine import solve_layer
from bl_march.solver.accuracy.self_check import self_checked
from bl_march.solver.coupling.onset import solve_with_transition
from bl_march.solver.interaction.airfoil import AirfoilFlow
from bl_march.solver.interaction.refine import Refined
from bl_march.solver.kernel.layout import HEAT
from bl_march.solver.problem import Numerics, Problem
from bl_march.solver.scales import conductance, samples, scaled_inputs
from bl_march.solver.solution import Solution, as_asked
from bl_march.solver.wet_wall import wet_wall

if TYPE_CHECKING:
    from bl_march.solver.span.surface import Surface

_NO_DRAUGHT = 1e-3  # of a chimney's lift, left unbalanced
_ABOUT_TO_TURN = 0.05  # one wall's shear over the other's: any less flow would separate there
_DISPLACED_GRIDS = 4  # a fifth would be finer than the outer flow is known
_BEHIND = 1 + 1e-9
_ABOUT_TO_BOIL = 0.96  # the vapour's share of the pressure on a loaded wall: about a kelvin under the boiling point


@dataclass(frozen=True)
class Run:
    posed: PosedCase
    layer: Solution
    lower: "Run | None" = None  # of a whole airfoil, whose upper side this is
    outer: Refined[AirfoilFlow] | None = None  # likewise, with interaction

    @property
    def properties(self) -> Properties:
        """Those that the dimensionless groups are built on."""
        return self.layer.problem.fluid

    @cached_property
    def x(self) -> Array:
        """The stations, along the whole surface. The solver counts from where the layer starts."""
        geometry = self.posed.geometry
        return (
            as_asked(self.layer.x + geometry.start, (*geometry.stations, geometry.end))
            if geometry.start
            else self.layer.x
        )

    @cached_property
    def areas(self) -> Array:
        """Each station's share of the area, roughly."""
        x, radius = self.layer.x, self.layer.problem.radius
        areas = np.ediff1d(x, to_begin=x[0]) * (radius(x) if radius else 1)
        return areas / areas.sum()

    @cached_property
    def bulk_properties(self) -> Array:
        """A duct's density, viscosity, conductivity and specific heat along x."""
        if self.layer.problem.table and (phase := self.posed.fluid.phase):
            return phase.sample(self.posed.fluid.temperature + self.layer.wall["bulk"])[:4]
        return np.array(self.properties[:4])[:, None] + 0 * self.layer.x

    @cached_property
    def highest_reynolds(self) -> float:
        """On the diameter in a duct, and else on x."""
        layer, duct = self.layer, self.layer.problem.duct
        if duct:
            return float(duct.mass_flux * duct.hydraulic_diameter / self.bulk_properties[1].min())
        return float((layer.speed * self.x * layer.edge.density / layer.edge.viscosity).max())

    @cached_property
    def excess_range(self) -> tuple[float, float]:
        """The least and the greatest T - T∞ in the layer."""
        excess = self.layer.fields["excess"]
        return float(excess.min()), float(excess.max())

    @cached_property
    def hottest(self) -> tuple[float, float]:
        """The greatest Tw - T∞, and its error."""
        return hottest_wall(self.layer, self.posed.dry_start * _BEHIND)

    @cached_property
    def surface(self) -> "Surface | None":
        """Where heaters are narrower than their wall."""
        if not (self.layer.problem.heat and self.layer.problem.heat.is_uneven):
            return None
        from bl_march.solver.span.surface import surface_of

        return surface_of(self.layer, self.posed.tolerance_across)

    @cached_property
    def property_error(self) -> float:
        """How far the tabulated properties may be from the fluid's own, over the temperatures that are used."""
        table, phase = self.layer.problem.table, self.posed.fluid.phase
        if table:
            return float(table.between("error", *self.excess_range).max())
        return float(phase.error(np.array([self.properties.temperature]))[0]) if phase else 0.0


def _if_left_laminar(run: Run) -> str:
    case, reynolds = run.posed.case, run.highest_reynolds
    if case.transition or case.start or reynolds <= run.posed.critical_reynolds:
        return ""
    return (
        f"But the flow was left laminar at Re = {reynolds:.3g}, and a turbulent one keeps the wall nearer the fluid's "
        "temperature. Add [model] with auto = true."
    )


def _check_draught(run: Run) -> None:
    shears = [run.layer.wall[f"{side}shear"][-1] for side in run.layer.problem.sides]
    if run.layer.separation or (run.layer.residual > _NO_DRAUGHT and min(shears) < _ABOUT_TO_TURN * max(shears)):
        raise SolverError(
            "The flow turns back inside this chimney: one wall drives it the other way, or the walls are so far apart "
            "that each acts alone. Solve each as a plate in still fluid, or narrow the duct."
        )
    if run.layer.residual > _NO_DRAUGHT:
        raise SolverError(
            "No steady flow was found in this chimney: the hotter its fluid gets, the more it resists. "
            'Widen the duct, lessen the load, or try fluid.properties = "variable".'
        )


def _check_wet_walls(posed: PosedCase, x: Array, excess: dict[str, Array]) -> None:
    heat, vapour = posed.problem.heat, posed.problem.vapour
    for table, side in SIDES.items():
        if heat and vapour and side in excess and not heat.walls[side].held:
            check_source(posed.case, vapour, table, x, excess[side], _ABOUT_TO_BOIL)


def _check_for_boiling(posed: PosedCase) -> None:
    """As the cause of a march that failed, by a rough h."""
    problem, x = posed.problem, samples(posed.problem)
    if problem.heat and problem.vapour:
        h = conductance(problem, scaled_inputs(problem).speed(x), x, float(bool(problem.turbulence)))
        _check_wet_walls(posed, x, {side: wet_wall(problem, side, x, h).excess for side in problem.vapour.sources})


def _radiates(problem: Problem) -> bool:
    heat, x = problem.heat, samples(problem)
    assert heat
    return any(np.any(total_loss(wall.exchanges, x, heat.stream_temperature).quartic) for wall in heat.walls.values())


def _with_outer_flow(layer: Solution, face: Face) -> Solution:
    """With its error, and that by which this march has made it give way; and with the N that placed the onset."""
    if not (course := face.course):
        return layer
    give = np.abs(layer.stations["edge_speed"] - 1) * (not layer.problem.table)
    # It peaks where a bubble closes. A local value may feel that peak, and a total only the mean.
    local, summed = face.error + give.max(), face.error + float(np.average(give, weights=np.gradient(layer.x)))
    errors = {name: each + local * np.abs(layer.wall[name]) for name, each in layer.wall_error.items()}
    totals = {name: each + summed * abs(layer.totals[name]) for name, each in layer.totals_error.items()}
    grown = np.interp(layer.x, course.x[course.on_the_wall], course.n_factor[course.on_the_wall])
    return replace(
        layer,
        wall_error=errors,
        totals_error=totals,
        error=max(layer.error, face.error, float(give.max())),
        n_factor=grown if course.may_trip else None,
    )


def solve_posed(posed: PosedCase, roughly: bool = False, most_grids: int | None = None) -> Run:
    """`roughly` takes the coarsest grid alone: good to about a per cent, in a twentieth of the time."""
    problem, numerics, transition = posed.problem, posed.numerics, posed.transition
    if most_grids := 1 if roughly else _DISPLACED_GRIDS if posed.face.course else most_grids:
        numerics = replace(numerics, most_grids=most_grids)

    def solved(problem: Problem, numerics: Numerics) -> Solution:
        try:
            return (
                solve_with_transition(problem, numerics, transition) if transition else solve_layer(problem, numerics)
            )
        except SolverError:
            _check_for_boiling(posed)
            raise

    if problem.heat and problem.heat.is_uneven and not roughly and _radiates(problem):
        from bl_march.solver.span.surface import with_uneven_losses  # scipy is slow to import

        problem = with_uneven_losses(problem, solved(problem, replace(numerics, most_grids=1)))
    run = Run(posed, _with_outer_flow(solved(problem, numerics), posed.face))
    if heat := run.layer.problem.heat:
        coldest, hottest = run.excess_range
        if heat.table:
            # The table's temperatures stop at its ends, and its enthalpy goes on.
            enthalpy, known = run.layer.estimate.marches[-1].profiles[HEAT], heat.table.columns["enthalpy"]
            coldest, hottest = coldest + min(enthalpy.min() - known[0], 0), hottest + max(enthalpy.max() - known[-1], 0)
        if problem.gravity:
            check_density(posed.fluid, coldest, hottest, still=not problem.edge_velocity)
        extremes = heat.stream_temperature + coldest, heat.stream_temperature + hottest
        posed.fluid.guard(posed.wall_key, *extremes, _if_left_laminar(run))
        _check_wet_walls(posed, run.layer.x, {side: run.layer.wall[f"{side}excess"] for side in heat.walls})
    if (duct := run.layer.problem.duct) and duct.chimney:
        _check_draught(run)
        posed = replace(posed, geometry=replace(posed.geometry, velocity=duct.mass_flux / posed.fluid.stream.density))
    return Run(posed, run.layer if roughly else self_checked(run.layer))
