"""Where a real layer turns turbulent by itself, if the case does not say so."""

import math
from functools import cache

import numpy as np

from bl_march.physics.transition import Transition, amplification
from bl_march.simulation.setup.prepare import PreparedCase
from bl_march.simulation.solve import Run
from bl_march.solver.coupling.onset import laminar_layer

CRITICAL_RAYLEIGH = 1e9
TURBULENT_DUCT_REYNOLDS = 4000.0  # From this Re on, the flow in a duct is turbulent all the time.
_BLASIUS_MOMENTUM, _BLASIUS_SHAPE = 0.6641, 2.5911  # These are θ √Re_x / x and H.
_FELT_SUCTION = 1e-3  # Under this value of (vw / U)² Re_x, suction changes the wall shear by under 5 %.


@cache
def _usual_amplification(reynolds: float) -> float:
    """Return the N of the e^N method that Blasius' layer has at this Re_x."""
    x = reynolds * np.geomspace(1e-3, 1, 8)
    return float(
        amplification(x, np.ones(len(x)), _BLASIUS_MOMENTUM * np.sqrt(x), np.full(len(x), _BLASIUS_SHAPE))[1][-1]
    )


def has_suction(prepared: PreparedCase) -> bool:
    problem, geometry = prepared.problem, prepared.geometry
    if not (problem.normal_velocity and problem.edge_velocity) or problem.wall_velocity:
        return False
    drawn = min(float(problem.normal_velocity(geometry.probe - geometry.start).mean()), 0) / geometry.speed
    return drawn**2 * prepared.highest_reynolds > _FELT_SUCTION


def critical_reynolds(run: Run) -> float:
    """Return the Re at which a laminar run would turn turbulent. It is infinite if the layer is stable.

    Suction damps the waves that lead to transition. The onset is then where they have grown as much as they have on a
    plain plate at the usual Re.
    """
    usual, layer = run.prepared.critical_reynolds, run.layer
    if (
        not has_suction(run.prepared)
        or layer.problem.turbulence
        or math.isinf(usual)
        or run.highest_reynolds < usual / 2
    ):
        return usual
    seen = laminar_layer(layer)
    onset = Transition(criterion="e^n", n_factor=_usual_amplification(usual)).met_at(seen)
    if onset is None:
        return math.inf
    return max(usual, float(f"{np.interp(onset, seen.x, seen.speed * seen.x / seen.viscosity):.3g}"))


def highest_rayleigh(run: Run) -> float:
    return float(np.max(laminar_layer(run.layer).rayleigh))
