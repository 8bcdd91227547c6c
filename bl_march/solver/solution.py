"""The solver's answer, back in SI."""

from dataclasses import dataclass

import numpy as np

from bl_march.arrays import Array
from bl_march.solver.coefficients import excess_from_enthalpy
from bl_march.solver.extrapolation import Estimate
from bl_march.solver.grid.plan import SAME_PLACE, Plan
from bl_march.solver.kernel import arrays as k
from bl_march.solver.march import Wall
from bl_march.solver.totals import Totals, tail_to_separation


@dataclass(frozen=True)
class Solution:
    """Stresses are over ρ∞, heat fluxes over ρ∞ cp∞, and temperatures are less T∞. Errors are absolute."""

    plan: Plan
    x: Array
    eta: Array
    y: Array
    u: Array
    v: Array
    excess: Array
    edge_velocity: Array
    pressure_gradient: Array  # m = (x / Ue) dUe/dx
    intermittency: Array
    shear: Array
    shear_error: Array
    flux: Array
    flux_error: Array
    wall_excess: Array
    wall_excess_error: Array
    delta_99: Array
    delta_thermal: Array
    displacement: Array
    momentum: Array
    judged: Array  # stations to which the tolerance applies
    totals: Totals
    totals_error: Totals
    momentum_balance: float
    energy_balance: float
    separation: float | None
    error: float  # relative, as held against the tolerance; NaN on a fixed grid
    grid: tuple[int, int]  # intervals of the finest march


def _balances(estimate: Estimate) -> tuple[float, float]:
    """Residuals of the integral equations: what the layer carries, less what the surface has put in."""
    finest, last = estimate.finest, np.flatnonzero(estimate.judged)[-1]
    surface, at = finest.surface, (last + 1) * finest.parts
    totals = Totals(*estimate.totals[:, last])
    flow = surface.speed[at] * surface.scale[at] * surface.radius[at]
    momentum = flow * surface.speed[at] * estimate.wall.momentum[last] - totals.momentum_gain
    energy = flow * surface.steps.amplitude[at] * estimate.wall.enthalpy[last] - totals.heat_gain
    return float(abs(momentum) / totals.momentum_turnover), float(abs(energy) / (totals.heat_turnover or np.inf))


def _final_totals(estimate: Estimate) -> tuple[Totals, Totals]:
    end = np.flatnonzero(estimate.shown)[-1] + 1
    totals, errors = estimate.totals[:, end - 1], estimate.totals_error[:, end - 1]
    if estimate.separation and end >= 3:
        tail = tail_to_separation(estimate.x[:end], estimate.totals[:, :end], estimate.separation)
        totals, errors = totals + tail, errors + 0.1 * np.abs(tail)
    return Totals(*totals), Totals(*errors)


def _as_asked(x: Array, stations: tuple[float, ...]) -> Array:
    """A wanted station that fell on a step, but for rounding, keeps the number that it was asked by."""
    if not stations:
        return x
    wanted, x = np.array(stations), x.copy()
    nearest = x.searchsorted(wanted * (1 - SAME_PLACE)).clip(max=len(x) - 1)
    same = np.abs(x[nearest] - wanted) <= SAME_PLACE * wanted
    x[nearest[same]] = wanted[same]
    return x


def solution(plan: Plan, estimate: Estimate, profiles: Array, error: float) -> Solution:
    """Scales `profiles`, which may be large, in place."""
    problem, finest = plan.problem, estimate.finest
    shown = np.flatnonzero(estimate.shown)
    surface, at = finest.surface, (shown + 1) * finest.parts
    x, speed, scale, amplitude = (surface.x[at], surface.speed[at], surface.scale[at], surface.steps.amplitude[at])
    wall, wall_error = (Wall(*np.array(each)[:, shown]) for each in (estimate.wall, estimate.wall_error))
    shear_unit, flux_unit = problem.viscosity * speed / scale, problem.viscosity * amplitude / scale

    profiles *= np.array([scale, speed, speed * scale / x, amplitude])[:, :, None]
    excess = excess_from_enthalpy(profiles[k.HEAT], problem.heat.table if problem.heat else None)
    flux = wall.flux * flux_unit
    if problem.heat and problem.heat.flux:
        flux = problem.heat.wall(x)
    elif problem.heat:
        excess[:, 0] = problem.heat.wall(x)
    profiles[k.V, :, 0] = surface.steps.blowing[at] * speed
    totals, totals_error = _final_totals(estimate)
    momentum_balance, energy_balance = _balances(estimate)
    return Solution(
        plan=plan,
        x=_as_asked(x, problem.stations),
        eta=finest.eta,
        y=profiles[k.HEIGHT],
        u=profiles[k.U],
        v=profiles[k.V],
        excess=excess,
        edge_velocity=speed,
        pressure_gradient=surface.steps.pressure[at],
        intermittency=surface.steps.intermittency[at],
        shear=wall.shear * shear_unit,
        shear_error=wall_error.shear * shear_unit,
        flux=flux,
        flux_error=wall_error.flux * flux_unit,
        wall_excess=excess[:, 0].copy(),
        wall_excess_error=wall_error.heat * amplitude,
        delta_99=wall.delta_99 * scale,
        delta_thermal=np.maximum(wall.delta_thermal, 0) * scale,
        displacement=wall.displacement * scale,
        momentum=wall.momentum * scale,
        judged=estimate.judged[shown],
        totals=totals,
        totals_error=totals_error,
        momentum_balance=momentum_balance,
        energy_balance=energy_balance,
        separation=estimate.separation,
        error=error,
        grid=(len(surface.x) - 1, (len(finest.eta) - 1) * max(finest.parts // 2, 1)),
    )
