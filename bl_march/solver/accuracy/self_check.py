"""The check of a solution by its own balances. Their residuals count as error, and too large an error is refused."""

from dataclasses import replace

import numpy as np

from bl_march.errors import SolverError
from bl_march.solver.accuracy.extrapolation import least_shear
from bl_march.solver.accuracy.failures import remedies
from bl_march.solver.solution import Solution

MOST_ERROR = 0.05  # With a larger relative error, a total is known less well than a correlation would give it.
_GRIDS_DISAGREE = "the grids do not agree"


def friction_scale(layer: Solution) -> float:
    """Return the scale of the friction. A moving wall may have almost none."""
    if not layer.problem.wall_velocity:
        return layer.totals["friction"]
    least = least_shear(layer.estimate.marches[-1])[-1] * layer.totals["area"]
    return float(max(abs(layer.totals["friction"]), least))


def _left_by_the_layer(layer: Solution, name: str) -> float:
    """Return the residual of an integral equation: what the layer carries, less what was put in."""
    estimate = layer.estimate
    last = np.flatnonzero(estimate.judged)[-1]
    residual = estimate.wall[f"carried_{name}"][last] - estimate.totals[f"{name}_gain"][last]
    least = friction_scale(layer) if name == "momentum" and layer.problem.wall_velocity else 0
    return float(abs(residual) / (max(estimate.totals[f"{name}_turnover"][last], least) or np.inf))


def _left_by_the_wall(layer: Solution) -> tuple[float, float]:
    """Return the heat supplied to the wall less all that leaves it, and the size of those terms."""
    heat, totals = layer.problem.heat, layer.totals
    assert heat
    imbalance_of_heat, scale = 0.0, totals["heat_turnover"]
    for side in heat.walls:
        if (supplied := totals.get(f"{side}heat_supplied")) is not None:
            lost = [totals[side + name] for name in layer.problem.losses(side)]
            imbalance_of_heat += abs(supplied - totals[f"{side}heat"] - sum(lost))
            scale = max(scale, abs(supplied), *map(abs, lost))
    return imbalance_of_heat, scale


def _heat_over_that_of_dew(layer: Solution) -> float:
    """Return the total heat over the latent heat of dew, so that a trace of dew is not measured against itself."""
    latent = sum(abs(layer.totals.get(f"{side}heat_latent", 0)) for side in layer.problem.sides)
    if not latent or any(map(layer.problem.is_wet, layer.problem.sides)):
        return 1.0
    return float(max(layer.totals["heat_turnover"] / latent, 1))


def _no_result(layer: Solution, name: str, error: float, causes: dict[str, float]) -> SolverError:
    # A later cause in the list brings the earlier ones about.
    cause = [each for each, size in causes.items() if size > MOST_ERROR][-1]
    remedy = remedies(layer, cause == _GRIDS_DISAGREE)
    return SolverError(f"There is no result: the {name} is uncertain by {100 * error:.0f} %, since {cause}. {remedy}.")


def self_checked(layer: Solution) -> Solution:
    totals, errors, estimated = layer.totals, dict(layer.totals_error), not np.isnan(layer.error)
    balances = {"momentum": _left_by_the_layer(layer, "momentum")}
    # The user chooses the error of a fixed grid, and the layer's own balances are part of that error.
    checks = {"friction": ("drag", friction_scale(layer), balances["momentum"] * estimated)}
    if layer.problem.heat:
        imbalance_of_heat, scale = _left_by_the_wall(layer)
        wall, fluid = imbalance_of_heat / (scale or np.inf), _left_by_the_layer(layer, "heat")
        balances["heat"] = max(wall, fluid)
        checks["heat"] = "heat rate", scale, max(wall, fluid * estimated * totals["heat_turnover"] / (scale or np.inf))
    if layer.problem.species:
        balances["species"] = _left_by_the_layer(layer, "species")
        more = _heat_over_that_of_dew(layer)
        checks["transferred"] = (
            "rate of mass transfer",
            more * totals["species_turnover"],
            balances["species"] * estimated / more,
        )
    for total, (name, scale, imbalance) in checks.items():
        causes = {
            _GRIDS_DISAGREE: errors[total] / (scale or np.inf),
            "its balance does not close": imbalance,
            "the iteration between the layer, its wall and its properties does not settle": layer.residual,
        }
        if (worst := np.fmax.reduce(list(causes.values()))) > MOST_ERROR:
            raise _no_result(layer, name, worst, causes)
        errors[total] = float(np.maximum(errors[total], max(imbalance * scale, layer.residual * abs(totals[total]))))
    # Totals that are extrapolated to separation need not meet the tolerance, and neither does their balance.
    error = float(np.max([layer.error, layer.residual, *(each[2] for each in checks.values() if not layer.separation)]))
    return replace(layer, totals_error=errors, error=error, balances=balances)
