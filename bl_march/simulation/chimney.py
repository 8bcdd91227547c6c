"""Solving a chimney, also if its flow turns back along one wall near the top."""

import contextlib
from dataclasses import replace

from bl_march.errors import SolverError
from bl_march.features.interface import LayerSolver
from bl_march.solver.problem import Numerics, Problem
from bl_march.solver.solution import Solution

_NO_DRAUGHT = 1e-3  # At most this share of a chimney's buoyancy may be left unbalanced.
_ABOUT_TO_TURN = 0.05  # At this ratio of the two walls' shears, a little less flow would separate.
_AT_REST = 0.1  # A core with under this share of the mean speed has so little pressure left that no balance is needed.
_TURNS_BACK = (
    "The flow turns back inside this chimney, because one wall drives it the other way. "
    "Solve each wall as a plate in still fluid, or narrow the duct."
)


def _outlet_shears(layer: Solution) -> dict[str, float]:
    return {side: float(layer.wall[f"{side}shear"][-1]) for side in layer.problem.sides}


def _is_balanced(layer: Solution) -> bool:
    duct = layer.problem.duct
    assert duct
    core = layer.estimate.marches[-1].every["core"][-1] * layer.problem.fluid.density / duct.mass_flux
    return not layer.separation and (layer.residual <= _NO_DRAUGHT or core < _AT_REST)


def solve_chimney(solve: LayerSolver, problem: Problem, numerics: Numerics) -> Solution:
    """No march can follow a backflow. So a wall that the flow leaves is taken to have no friction."""
    assert problem.duct
    sides, failure = list(problem.sides[::-1]), SolverError(_TURNS_BACK)
    try:
        if _is_balanced(layer := solve(problem, numerics)):
            return layer
    except SolverError as error:
        failure = error
    else:
        shears = _outlet_shears(layer)
        sides.sort(key=shears.__getitem__)
        if not layer.separation and min(shears.values()) >= _ABOUT_TO_TURN * max(shears.values()):
            failure = SolverError(
                "No steady flow was found in this chimney: the hotter its fluid gets, the more it resists. "
                'Widen the duct, lessen the load, or try fluid.properties = "variable".'
            )
    for side in sides if sides[1:] else ():
        with contextlib.suppress(SolverError):
            if _is_balanced(layer := solve(replace(problem, duct=problem.duct._replace(slipping=side)), numerics)):
                return layer
    raise failure
