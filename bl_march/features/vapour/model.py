"""How the vapour takes part in a solve. Its transport equation is in the kernel."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from bl_march.arrays import Array
from bl_march.case.model import Case
from bl_march.case.wall_rules import walls
from bl_march.errors import SolverError
from bl_march.features.interface import OF_THE_DATASET, LayerSolver, Model
from bl_march.features.vapour.diagnostics import vapour_warnings
from bl_march.features.vapour.outputs import vapour_quantities
from bl_march.features.vapour.setup import check_source, vapour_of
from bl_march.numerical import of_order_one
from bl_march.physics.fluids.properties import FREEZING
from bl_march.physics.walls.wall import felt_at_the_face
from bl_march.records.diagnostic import Finding
from bl_march.simulation.setup.fluid import CaseFluid
from bl_march.simulation.setup.geometry import Geometry
from bl_march.simulation.setup.prepare import COARSE_TOLERANCE, MEDIUM_TOLERANCE, PreparedCase
from bl_march.simulation.setup.wall import WALL_SIDES
from bl_march.simulation.solve import Quantities, Run
from bl_march.solver.grid.needs import Needs
from bl_march.solver.problem import NEAR, Numerics, Problem
from bl_march.solver.scales import Inputs, conductance, samples, scaled_inputs
from bl_march.solver.solution import Solution
from bl_march.solver.wet_wall import wet_wall

_FREE_SPEED = 0.2  # This is a usual speed of free convection, in m/s.
_ABOUT_TO_BOIL = 0.96  # At this share of the pressure, a heat-flux wall is about a kelvin under the boiling point.
_SAME_TEMPERATURE = 1e-9  # This is in kelvin.


def _with_vapour(problem: Problem, case: Case, geometry: Geometry, fluid: CaseFluid) -> Problem:
    x, heat, vapour = geometry.probe, problem.heat, vapour_of(case, fluid, fluid.temperature)
    held = {side: wall.given(x) for side, wall in heat.walls.items() if wall.fixed_temperature} if heat else {}
    # Constants that cannot follow the march's film temperature take an estimate of it.
    if heat and fluid.method != "variable":
        h = conductance(problem, geometry.velocity or _FREE_SPEED, x)
        excess = held[NEAR] if NEAR in held else wet_wall(replace(problem, species=vapour), NEAR, x, h).excess
        vapour = vapour_of(case, fluid, fluid.temperature + float(np.trapezoid(excess, x) / (x[-1] - x[0])) / 2)
    for table, wall in walls(case).items():
        # Otherwise the march finds the temperature, and it is checked afterwards.
        if WALL_SIDES[table] in held or not (heat and wall.wet):
            check_source(case, vapour, table, x, held.get(WALL_SIDES[table], 0 * x))
    return replace(problem, species=vapour)


def _check_wet_walls(prepared: PreparedCase, x: Array, excess: dict[str, Array]) -> None:
    heat, vapour = prepared.problem.heat, prepared.problem.species
    for table, side in WALL_SIDES.items():
        if heat and vapour and side in excess and not heat.walls[side].fixed_temperature:
            check_source(prepared.case, vapour, table, x, excess[side], _ABOUT_TO_BOIL)


def _check_for_boiling(prepared: PreparedCase) -> None:
    """Check with a rough h whether boiling is why the march failed."""
    problem, x = prepared.problem, samples(prepared.problem)
    if problem.heat and problem.species:
        h = conductance(problem, scaled_inputs(problem).speed(x), x, float(bool(problem.turbulence)))
        _check_wet_walls(prepared, x, {side: wet_wall(problem, side, x, h).excess for side in problem.species.sources})


def finds_its_vapour(problem: Problem) -> bool:
    """Return whether a wall gives off vapour at a temperature that the march must find."""
    return bool(
        problem.heat
        and any(problem.is_wet(side) and not wall.fixed_temperature for side, wall in problem.heat.walls.items())
    )


def may_freeze_in_part(problem: Problem) -> bool:
    vapour = problem.species
    return bool(
        vapour
        and vapour.name == "Water"
        and finds_its_vapour(problem)
        and vapour.wet_bulb(problem.fluid.specific_heat) < FREEZING + 1
    )


def may_dry_in_part(problem: Problem, x: Array) -> bool:
    """Return whether dew may begin or end somewhere along a wall."""
    heat, vapour = problem.heat, problem.species
    if not (heat and vapour and vapour.saturation.is_known):
        return False
    stream, dry = heat.stream_temperature, [wall for side, wall in heat.walls.items() if not problem.is_wet(side)]
    if vapour.sources:  # The other wall's vapour may reach a dry wall.
        return bool(dry)
    dew = np.full(len(x), vapour.dew_point - stream)
    for wall in dry:
        colder = wall.given(x) + _SAME_TEMPERATURE < (
            dew if wall.fixed_temperature else felt_at_the_face(wall, x, stream).at(dew, stream)
        )
        if colder.any() and not (wall.fixed_temperature and colder.all() and len(dry) == 1):
            return True
    return False


class VapourModel(Model):
    def prepare(self, prepared: PreparedCase) -> Problem:
        return _with_vapour(prepared.problem, prepared.case, prepared.geometry, prepared.fluid)

    def default_tolerance(self, prepared: PreparedCase) -> float:
        """The edge of frost or of dew is a kink between stations, which lowers the order of accuracy."""
        problem, geometry = prepared.problem, prepared.geometry
        if may_freeze_in_part(problem) or may_dry_in_part(problem, geometry.probe - geometry.start):
            return COARSE_TOLERANCE
        return MEDIUM_TOLERANCE if finds_its_vapour(problem) else 0.0

    def solve_layer(self, prepared: PreparedCase, solve: LayerSolver, problem: Problem, numerics: Numerics) -> Solution:
        try:
            layer = solve(problem, numerics)
        except SolverError:
            _check_for_boiling(prepared)
            raise
        if problem.heat:
            _check_wet_walls(prepared, layer.x, {side: layer.wall[f"{side}excess"] for side in problem.heat.walls})
        return layer

    def grid_needs(self, problem: Problem, inputs: Inputs) -> Iterator[Needs]:
        """The stations must follow what the walls give off. Condensation acts as suction, and thins the layer."""
        if vapour := problem.species:
            curves = (
                curve for each in vapour.sources.values() for curve in (each.moles, each.pressure, each.per_kelvin)
            )
            yield Needs(
                monitors=tuple(partial(of_order_one, curve) for curve in curves if curve),
                thinning=float(
                    1 / (1 - np.log1p(-vapour.stream))
                ),  # This holds on a wall that takes up all the vapour.
            )

    def outputs(self, run: Run, known: Quantities) -> Quantities:
        return vapour_quantities(run)

    def attributes(self, run: Run) -> dict[str, dict[str, str]]:
        vapour = run.layer.problem.species
        return {OF_THE_DATASET: {"vapour": vapour.name}} if vapour and vapour.name else {}

    def diagnostics(self, run: Run, values: Quantities) -> Iterator[Finding]:
        return vapour_warnings(run, values)


MODEL = VapourModel()
