"""Error control: refine the grid until the extrapolated wall values meet the tolerance."""

from dataclasses import replace

import numpy as np

from bl_march.errors import CaseError, SolverError
from bl_march.solver.extrapolation import extrapolate, extrapolated_profiles, reached_error, unextrapolated
from bl_march.solver.grid.leading_edge import continued_inputs
from bl_march.solver.grid.plan import Plan, first_plan, revised
from bl_march.solver.march import March
from bl_march.solver.problem import Numerics, Problem
from bl_march.solver.solution import Solution, solution

MOST_PARTS = 64
MOST_NODES = 12e6  # in one march: a second or two
_MOST_REVISIONS = 40
_FALKNER_SKAN_LIMIT = -0.0904


def _failure(plan: Plan, failed: March) -> Exception:
    x = failed.stop.x if failed.stop else plan.problem.length
    exponent, steps = plan.inputs.edge_velocity.exponent, failed.surface.steps
    if x == 0 and exponent < _FALKNER_SKAN_LIMIT:
        return CaseError(
            f"stream.edge_velocity (or body.exponent): the edge speed falls as x^{exponent:.4g}, so the layer is "
            f"separated from x = 0 on. An attached layer needs a power above {_FALKNER_SKAN_LIMIT}, or suction."
        )
    if x == 0 and exponent <= 1e-9 and steps.blowing[0] * steps.reynolds[0] > 0.01:
        return CaseError(
            "wall.normal_velocity: no attached layer exists at x = 0 under this much blowing. "
            "Blow less, or start blowing downstream of the leading edge."
        )
    return SolverError(
        f"The march did not converge beyond x = {x:.6g}, and the wall shear there does not show separation. "
        "Look for a spike or a near-jump in the inputs at that place, or shorten body.length to end before it."
    )


def _agree(marches: list[March]) -> bool:
    """Whether all reached the end, or all separated at about the same place."""
    places = [each.stop.separation if each.stop else np.inf for each in marches]
    known = [place for place in places if place is not None]
    return len(known) == len(marches) and min(known) >= 0.95 * max(known) and min(each.reached for each in marches) > 4


def _can_refine(plan: Plan, parts: int) -> bool:
    heat = plan.problem.heat
    cost = 4 if plan.problem.turbulence or (heat and heat.table) else 1
    nodes = len(plan.stations.x) * plan.nodes.base_intervals * (2 * parts) ** 2
    return parts < 4 or (parts < MOST_PARTS and nodes * cost <= MOST_NODES)


def _refined(plan: Plan, revisions: int) -> Solution:
    marches: list[March] = []
    errors: list[float] = []
    while True:
        latest = plan.march(2 * marches[-1].parts if marches else 1)
        if revisions and (better := revised(plan, latest)):
            plan, marches, errors, revisions = better, [], [], revisions - 1
            continue
        marches = [*marches[-2:], latest]
        more = _can_refine(plan, latest.parts)
        if len(marches) == 3 and _agree(marches):
            estimate = extrapolate(plan, marches)
            errors.append(reached_error(estimate))
            stalled = len(errors) > 2 and errors[-1] > 0.7 * errors[-3]
            if errors[-1] <= plan.numerics.tolerance or stalled or not more:
                return solution(plan, estimate, extrapolated_profiles(marches[1], latest, estimate), errors[-1])
        elif not more:
            raise _failure(plan, next(each for each in reversed(marches) if each.stop))


def _on_fixed_grid(plan: Plan, nx: int, ny: int, revise: bool) -> Solution:
    """One march gives the result. Surveys place its grid only if a plan from the inputs alone will not do."""
    only = None if revise and plan.problem.turbulence else plan.fixed_march(nx, ny)
    if only is None or (revise and revised(plan, only)):
        for _ in range(_MOST_REVISIONS):
            if not (better := revised(plan, plan.march(1))):
                break
            plan = better
        only = plan.fixed_march(nx, ny)
    if only.stop and only.stop.separation is None:
        if only.stop.x == 0:
            raise _failure(plan, only)
        raise SolverError(
            f"The march did not converge beyond x = {only.stop.x:.6g} on this grid. "
            "Raise numerics.nx and numerics.ny, or leave them out so that the grid refines itself."
        )
    return solution(plan, unextrapolated(plan, only), only.profiles, np.nan)


def _solve_on(plan: Plan, revise: bool) -> Solution:
    if plan.numerics.fixed_grid:
        return _on_fixed_grid(plan, *plan.numerics.fixed_grid, revise)
    return _refined(plan, _MOST_REVISIONS * revise)


def solve_layer(problem: Problem, numerics: Numerics) -> Solution:
    return _solve_on(first_plan(problem, numerics), revise=True)


def solve_beside(other: Solution, problem: Problem) -> Solution:
    """Solve a variant of a problem on that problem's own grid."""
    return _solve_on(replace(other.plan, problem=problem, inputs=continued_inputs(problem)), revise=True)
