"""Where a real layer turns turbulent by itself, if the case does not say so."""

import math
from functools import cache

import numpy as np

from bl_march.arrays import Array
from bl_march.physics.transition import LaminarLayer, Transition, amplification
from bl_march.records.diagnostic import Changes
from bl_march.simulation.setup.prepare import PreparedCase
from bl_march.simulation.solve import Run
from bl_march.solver.coupling.onset import laminar_layer

CRITICAL_RAYLEIGH = 1e9
TURBULENT_DUCT_REYNOLDS = 4000.0  # From this Re on, the flow in a duct is turbulent all the time.
_BLASIUS_MOMENTUM, _BLASIUS_SHAPE = 0.6641, 2.5911  # These are θ √Re_x / x and H.
# Eckert and Jackson's turbulent layer has a thickness of this times x Gr^-1/10. Its flow is in its inner quarter.
_TURBULENT_THICKNESS = 0.565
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


def can_turn_by_rayleigh(run: Run) -> bool:
    """Return whether `transition.rayleigh` suits the case. The values of a round body are correlated instead."""
    problem, case = run.layer.problem, run.prepared.case
    return bool(problem.gravity) and not (
        problem.duct or problem.wall_velocity or case.start or case.body.shape in ("cylinder", "sphere", "airfoil")
    )


def highest_rayleigh(run: Run) -> float:
    """Return the highest Ra_x ahead of any onset of transition."""
    return float(np.max(laminar_layer(run.layer).rayleigh[run.layer.stations["intermittency"] == 0], initial=0))


def wall_layer_onset(run: Run, rayleigh: float = CRITICAL_RAYLEIGH) -> float | None:
    """Return the x at which the Ra_x of a chimney's walls reaches this value."""
    highest = np.max([_wall_rayleigh(run, side) for side in run.layer.problem.sides], axis=0)
    return Transition(criterion="rayleigh", rayleigh=rayleigh).met_at(LaminarLayer(run.layer.x, rayleigh=highest))


def _wall_rayleigh(run: Run, side: str) -> Array:
    """Return Ra_x on the difference between a chimney's wall and the fluid outside."""
    layer, fluid, excess = run.layer, run.properties, run.layer.wall[f"{side}excess"]
    assert layer.problem.gravity
    lighter_by = layer.problem.buoyancy(excess, layer.wall.get(f"{side}species_rise", 0 * excess))
    return np.asarray(
        np.abs(layer.problem.gravity(layer.x) * lighter_by) * layer.x**3 * fluid.prandtl / fluid.kinematic_viscosity**2
    )


def has_separate_layers(run: Run, widening: float = 1.0) -> bool:
    """Return whether a chimney is so wide that each of its walls acts much as a plate in still fluid does."""
    problem = run.layer.problem
    if not (problem.duct and problem.duct.chimney):
        return False
    grashof = max(float(_wall_rayleigh(run, side).max()) for side in problem.sides) / run.properties.prandtl
    return bool(widening * problem.duct.hydraulic_diameter > _TURBULENT_THICKNESS * problem.length * grashof**-0.1)


def turbulent_duct(run: Run, onset: float) -> Changes:
    """Return the changes that make a duct turbulent. Only Cebeci and Smith's model suits free convection."""
    suited: Changes = {"model.turbulence": "cebeci-smith"} if has_separate_layers(run) else {}
    return {"transition.x": float(f"{onset:.3g}")} | ({} if run.prepared.case.model.given("turbulence") else suited)
