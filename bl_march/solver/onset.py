"""Finding where transition starts, and marching through it."""

from dataclasses import replace

import numpy as np

from bl_march.arrays import Array
from bl_march.physics.transition.criteria import Transition
from bl_march.solver.problem import Numerics, Problem, Turbulence
from bl_march.solver.refine import solve_layer
from bl_march.solver.solution import Solution

# The laminar solution is singular at separation itself, so the trip stands just ahead of it.
TRIP_FRACTION = 0.99
_FULLY_TURBULENT = 0.99


def _place_of_reynolds(problem: Problem, reynolds: float) -> float | None:
    """The first x at which Re_x reaches `reynolds`."""
    if reynolds == 0:
        return 0.0
    low, high = 0.0, problem.length
    for _ in range(5):
        x = np.linspace(low, high, 1025)
        reached = problem.edge_velocity(x[1:]) * x[1:] >= reynolds * problem.viscosity
        if not reached.any():
            return None
        low, high = x[reached.argmax()], x[reached.argmax() + 1]
    return float(high)


def _place_of_criterion(transition: Transition, laminar: Solution) -> float | None:
    """The first x at which the laminar layer's Re_θ reaches the criterion's."""
    from scipy.interpolate import PchipInterpolator

    x, viscosity = laminar.x, laminar.plan.problem.viscosity
    re_x, re_theta = (laminar.edge_velocity * x / viscosity, laminar.edge_velocity * laminar.momentum / viscosity)
    margin = np.log(re_theta / transition.onset_re_theta(re_x, laminar.pressure_gradient * re_theta**2 / re_x))
    if margin[0] >= 0:
        return float(x[0])
    crossings = PchipInterpolator(np.log(x), margin, extrapolate=False).roots()
    return float(np.exp(crossings[0])) if len(crossings) else None


def _fully_turbulent_behind(place: float, earlier: Turbulence | None, tripped: bool) -> Turbulence:
    ramp = earlier if earlier and earlier.onset < place else None

    def intermittency(x: Array) -> Array:
        return np.where(x > place, 1.0, ramp.intermittency(x) if ramp else 0.0)

    return Turbulence(ramp.onset if ramp else place, intermittency, (place,), place if tripped else None)


def _turbulence(problem: Problem, transition: Transition, onset: float | None) -> Turbulence | None:
    if onset is None or onset >= problem.length * (1 - 1e-9):
        return None
    if transition.abrupt or onset == 0:
        return _fully_turbulent_behind(onset, None, tripped=False)
    return Turbulence(onset, transition.ramp(onset, problem.length, problem.edge_velocity, problem.viscosity))


def solve_with_transition(problem: Problem, numerics: Numerics, transition: Transition) -> Solution:
    """The onset is fixed first, so that every grid of the refinement marches the same problem."""
    onset = transition.x
    if transition.reynolds is not None:
        onset = _place_of_reynolds(problem, transition.reynolds)
    elif transition.criterion:
        coupled = problem.heat and problem.heat.table
        flow = problem if coupled else replace(problem, heat=None)
        onset = _place_of_criterion(transition, solve_layer(flow, Numerics(min(numerics.tolerance, 1e-4))))

    turbulence = _turbulence(problem, transition, onset)
    result = solve_layer(replace(problem, turbulence=turbulence), numerics)
    if result.separation and result.intermittency[-1] < _FULLY_TURBULENT:
        turbulence = _fully_turbulent_behind(TRIP_FRACTION * result.separation, turbulence, tripped=True)
        result = solve_layer(replace(problem, turbulence=turbulence), numerics)
    return result
