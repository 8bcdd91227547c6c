"""Messages that say why a march failed and what to try, in the terms of the case file."""

import numpy as np

from bl_march.errors import CaseError, SolverError
from bl_march.solver import mass_transfer
from bl_march.solver.march import March
from bl_march.solver.problem import Problem
from bl_march.solver.solution import Solution

_FALKNER_SKAN_LIMIT = -0.0904
_LEVEL = 1e-9  # An edge speed that rises no faster than this power of x cannot keep a blown layer on the wall.
_FELT_BLOWING = 0.01  # Less blowing than this, in the layer's own scale, cannot have stopped the march.
_BUOYANT_POWER = 0.5  # Under an edge speed with a higher power of x, Gr/Re² is infinite at x = 0.
# These are shares of the speed that buoyancy drives. A stream under the first explains a failure. Under the second,
# finer grids will not help.
_WEAK_STREAM, _FAINT_STREAM = 0.5, 0.1
_ANY_REMEDY = "Look for an input that changes very suddenly, or simplify the case a feature at a time"
# A layer that separates within this share of x behind the start of heating has taken up almost no heat.
_AT_ONCE = 0.02


def _overwhelmed(march: March, share: float) -> bool:
    """Return whether the march failed where heating starts, because buoyancy is far stronger than the stream."""
    problem, stop = march.problem, march.stop
    if not (stop and problem.gravity and problem.edge_velocity and len(problem.jumps)):
        return False
    if stop.separation and not (np.abs(stop.separation / problem.jumps - 1) < _AT_ONCE).any():
        return False
    return bool(np.interp(stop.x, march.along.x, march.along.stations["edge_speed"]) < share)


def is_hopeless(march: March) -> bool:
    """Return whether no finer grid would get the march usefully further."""
    # Over a moving wall, backflow may be only an oscillation of a coarse grid.
    if march.stop and march.stop.backflow and not march.problem.wall_velocity:
        return True
    return _overwhelmed(march, _WEAK_STREAM if march.stop and march.stop.separation else _FAINT_STREAM)


def other_model(problem: Problem) -> str:
    """Return advice to use a more robust turbulence model, if there is one."""
    if not problem.turbulence or len(problem.turbulence.model.field_names) <= bool(problem.duct):
        return ""
    onset = ' with criterion = "abu-ghannam-shaw"' * problem.turbulence.finds_onset
    return f'Try model.turbulence = "{"spalart-allmaras" if problem.duct else "cebeci-smith"}"{onset}'


def remedies(layer: Solution, of_the_grids: bool) -> str:
    """Return advice for a solution whose error is too large to report."""
    problem, own = layer.problem, ""
    if layer.separation:
        own = f"Shorten body.length to end ahead of the separation at x = {problem.origin + layer.separation:.4g}"
    elif problem.defect and layer.wall["shear"].min() < 0:
        own = "Its reversed flow is too strong for the method. Trip the layer ahead of that, in [transition]"
    elif problem.defect and problem.species:
        own = "The outer flow is a dry layer's, and the mass transfer thickens it. Set model.interaction = false"
    elif not of_the_grids and problem.heat and problem.heat.film:
        own = 'Try fluid.properties = "variable", or simplify the wall a part at a time'
    return ". ".join(filter(None, (other_model(problem), own))) or _ANY_REMEDY


def failure(failed: March) -> Exception:
    x = failed.stop.x if failed.stop else failed.problem.length
    exponent, first = failed.grid.inputs.speed.exponent, failed.along.stations[0]
    if x == 0 and exponent < _FALKNER_SKAN_LIMIT:
        return CaseError(
            f"stream.edge_velocity (or body.exponent): the edge speed falls as x^{exponent:.4g}, so the layer is "
            f"separated from x = 0 on. An attached layer needs a power above {_FALKNER_SKAN_LIMIT}, or suction."
        )
    if x == 0 and exponent <= _LEVEL and first["blowing"] > _FELT_BLOWING:
        return CaseError(
            "wall.normal_velocity: this much blowing causes blow-off, so no attached layer exists at x = 0. "
            "Blow less, or start blowing downstream of the leading edge."
        )
    edge = failed.grid.inputs.edge_velocity
    if x == 0 and failed.problem.gravity and edge and edge.exponent > _BUOYANT_POWER:
        return CaseError(
            "buoyancy: it overcomes the stream at the very front, so no attached layer starts there. Raise the speed; "
            "or set stream.velocity = 0 and the other buoyancy.direction, for the flow that buoyancy drives."
        )
    front = _AT_ONCE * failed.problem.length
    if failed.problem.starts_wet and x < front and (cause := mass_transfer.cause_of_failure(failed.problem, front)):
        return CaseError(cause)
    if _overwhelmed(failed, _WEAK_STREAM):
        return CaseError(
            "stream.velocity: buoyancy overwhelms so slow a stream at once, where the heating begins. Raise the speed; "
            "or set stream.velocity = 0, with x running the way that buoyancy drives the flow."
        )
    if failed.stop and failed.stop.backflow:
        moving = bool(failed.problem.wall_velocity)
        return SolverError(
            f"Beyond x = {failed.problem.origin + x:.4g} the fluid turns back above the {'moving ' * moving}wall, "
            "which no march can follow. Set body.length to end ahead of that, or ease what holds it back: "
            f"a rising pressure{', a slowing wall' * moving} or buoyancy."
        )
    return SolverError(
        f"The march did not converge beyond x = {failed.problem.origin + x:.6g}, "
        "and the wall shear there does not show separation. "
        + (other_model(failed.problem) or "Look for a spike or a near-jump in the inputs at that place")
        + ", or shorten body.length to end before it."
    )
