"""The power laws that the inputs follow towards x = 0."""

from dataclasses import dataclass

import numpy as np

from bl_march.arrays import Array, Curve
from bl_march.errors import CaseError
from bl_march.solver.problem import Problem

STEEPEST_POWER = 10  # a steeper one underflows at the first station
_STENCIL, _THIRD_ORDER = -np.arange(4.0)[:, None], np.array([11, -7, 2]) / 6
_DECADES = 10.0 ** np.arange(-16, -1)


@dataclass(frozen=True)
class PowerStart:
    """A curve that continues as c xⁿ below `trusted`, where its formula is lost to rounding.

    `300 + 50 x` less the stream's 300, or √(1 - Cp) at a stagnation point, are noise at x = 1e-16.
    """

    curve: Curve
    exponent: float = 0.0
    trusted: float = 0.0
    vanishes: bool = False  # zero on a stretch from the leading edge

    def __call__(self, x: Array) -> Array:
        if x.min() >= self.trusted:
            return self.curve(x)
        held = np.maximum(x, self.trusted)
        return self.curve(held) * (x / held) ** self.exponent

    def log_slope(self, x: Array) -> Array:
        """d ln(curve) / d ln x at ascending x, from upstream, over a span that shrinks with the spacing."""
        span = np.full(len(x), 0.01)
        span[1:] = (np.log(x[1:] / x[:-1]) / 16).clip(1e-7, 0.01)
        values = self((x * np.exp(_STENCIL * span)).ravel()).reshape(4, -1)
        return _THIRD_ORDER @ np.log(values[:-1] / values[1:]) / span


def power_start(curve: Curve, reach: float) -> PowerStart:
    """Find the decade, within `reach` of the leading edge, in which the exponent is steadiest."""
    x = reach * _DECADES
    values = curve(x)
    if values[0] == values[-1]:
        return PowerStart(curve, vanishes=values[0] == 0)
    with np.errstate(all="ignore"):
        exponents = np.log10(values[1:] / values[:-1])
        drift = np.maximum(np.abs(exponents[1:] - exponents[:-1]), 1e-13)
    drift[~np.isfinite(drift)] = np.inf
    best = int(drift.argmin())
    if drift[best] > 0.5:
        return PowerStart(curve, vanishes=values[0] == 0)
    return PowerStart(curve, float(exponents[best]), float(x[best]))


@dataclass(frozen=True)
class Inputs:
    """A problem's curves, safe to evaluate at any x > 0."""

    edge_velocity: PowerStart
    radius: PowerStart | None
    normal_velocity: PowerStart | None
    wall: PowerStart | None
    heat_exponent: float  # the enthalpy is marched in units of (x / length)^this


def continued_inputs(problem: Problem) -> Inputs:
    reach = min((*problem.steps, problem.length))
    edge = power_start(problem.edge_velocity, reach)
    radius = power_start(problem.radius, reach) if problem.radius else None
    blowing = power_start(problem.normal_velocity, reach) if problem.normal_velocity else None
    wall = power_start(problem.heat.wall, reach) if problem.heat else None

    if radius and not -1e-6 < radius.exponent < STEEPEST_POWER:
        raise CaseError("body.radius: it must start at x = 0 finite, or from zero like a power of x below 10.")
    if not -0.999 < edge.exponent < STEEPEST_POWER + 1e-6:
        raise CaseError(
            f"stream.edge_velocity: it starts as x^{edge.exponent:.3g}, which no boundary layer can follow. "
            f"Use a power from -0.09 to {STEEPEST_POWER}."
        )
    similar_blowing = (edge.exponent - 1) / 2
    if blowing and not blowing.vanishes and blowing.exponent < similar_blowing - 1e-3:
        raise CaseError(
            f"wall.normal_velocity: it starts as x^{blowing.exponent:.3g} and swamps the layer at x = 0. "
            f"Let it start no more steeply than x^{similar_blowing:.3g}, or with a step a little downstream."
        )

    exponents = []
    if problem.heat and wall and not wall.vanishes:
        exponents.append(wall.exponent - similar_blowing * problem.heat.flux)
        if exponents[0] + (edge.exponent + 1) / 2 + (radius.exponent if radius else 0) < 1e-3:
            raise CaseError(
                f"wall.{'heat_flux' if problem.heat.flux else 'temperature'}: it starts as "
                f"x^{wall.exponent:.3g}, so the heat released at x = 0 is infinite. Use a weaker singularity."
            )
    if problem.heat and problem.heat.dissipation:
        exponents.append(2 * edge.exponent)
    return Inputs(edge, radius, blowing, wall, min(min(exponents, default=0.0), STEEPEST_POWER))
