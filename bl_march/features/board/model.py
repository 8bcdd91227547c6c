"""How the heaters of a board take part in a solve."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bl_march.features.board.diagnostics import board_warnings
from bl_march.features.board.outputs import board_quantities, heater_quantities
from bl_march.features.interface import LayerSolver, Model
from bl_march.physics.walls.wall import total_loss
from bl_march.records.diagnostic import Finding
from bl_march.simulation.setup.prepare import PreparedCase
from bl_march.simulation.solve import Quantities, Run
from bl_march.solver.problem import Numerics, Problem
from bl_march.solver.scales import samples
from bl_march.solver.solution import Solution


def _radiates(problem: Problem) -> bool:
    heat, x = problem.heat, samples(problem)
    assert heat
    return any(np.any(total_loss(wall.exchanges, x, heat.stream_temperature).quartic) for wall in heat.walls.values())


class BoardModel(Model):
    def solve_layer(self, prepared: PreparedCase, solve: LayerSolver, problem: Problem, numerics: Numerics) -> Solution:
        """Radiation is nonlinear, so narrow hot parts radiate more than the mean temperature implies."""
        if problem.heat and problem.heat.is_uneven and numerics.most_grids > 1 and _radiates(problem):
            from bl_march.features.board.surface import with_uneven_losses  # SciPy is slow to import.

            problem = with_uneven_losses(problem, solve(problem, replace(numerics, most_grids=1)))
        return solve(problem, numerics)

    def outputs(self, run: Run, known: Quantities) -> Quantities:
        heaters = heater_quantities(run)
        return heaters | board_quantities(run, known | heaters)

    def diagnostics(self, run: Run, values: Quantities) -> Iterator[Finding]:
        return board_warnings(run, values)


MODEL = BoardModel()
