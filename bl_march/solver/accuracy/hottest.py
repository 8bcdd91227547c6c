"""The wall's highest temperature, between stations and up to separation."""

import numpy as np

from bl_march.arrays import Array
from bl_march.numerical import peak_along, peak_of_curve
from bl_march.solver.accuracy.extrapolation import at_separation
from bl_march.solver.problem import NEAR
from bl_march.solver.solution import Solution

_UNBOUNDED = -1e-3  # A wall temperature that starts as a lower power of x is infinite at x = 0.


def end_of_the_first_fall(values: Array) -> int:
    """Return the index at which the values stop falling from their start. It is the last one if they never do."""
    return int(np.argmax(np.r_[np.diff(values) > 0, True]))


def hottest_wall(
    layer: Solution, start: float = 0.0, end: float = np.inf, side: str = NEAR, sign: int = 1
) -> tuple[float, float]:
    """Return the greatest `sign` × (Tw - T∞) from `start` to `end`, and its error."""
    heat, estimate = layer.problem.heat, layer.estimate
    assert heat
    wall, excess = heat.walls[side], f"{side}excess"
    finest, last = estimate.marches[-1], layer.x[-1] * (1 + 1e-9)
    x = finest.along.x[: len(finest.every[excess])]
    # A given first profile need not suit the wall, so the first steps behind it are not trusted. The same holds for a
    # bare wall under a layer that is turbulent from x = 0. Where h is infinite at x = 0, a bare heat-flux wall starts
    # at the stream's temperature.
    problem, exponent = layer.problem, finest.grid.inputs.amplitude.exponent
    # Ahead of the first station that is shown, the cooled skin of a moving wall is thinner than its elements.
    given = problem.starts_grown or finest.grid.numerics.physical_frame or bool(wall.feed)
    given |= bool(problem.turbulence and problem.turbulence.onset == 0 and not wall.layers)
    starts_cold = (problem.duct or exponent > -_UNBOUNDED) and not (
        wall.layers or heat.dissipation or problem.is_wet(side)
    )
    unsettled = ((given or starts_cold) and not wall.fixed_temperature) or exponent < _UNBOUNDED
    inside = (x >= max(start, layer.x[0] if unsettled else x[0])) & (x <= min(end, last))
    if wall.fixed_temperature:
        reach = min(end, layer.separation or last, layer.problem.length)
        return peak_of_curve(lambda at: sign * wall.given(at), np.append(x[inside], reach)), 0.0
    if not inside.any():
        return np.nan, np.nan

    # The finest march resolves the curve, and the correction from extrapolation varies slowly.
    correction = layer.wall[excess] - np.interp(layer.x, x, finest.every[excess])
    x, values = x[inside], finest.every[excess][inside]
    values = sign * (values + np.interp(x, layer.x, correction))
    hottest = peak_along(x, values, problem.jumps)
    hottest = max(hottest, 0.0) if starts_cold and start <= 0 else hottest
    error = float(np.interp(x[values.argmax()], layer.x, layer.wall_error[excess]))
    if layer.separation and end > last and values[-1] > values[-2:].min():
        final, final_error = at_separation(estimate.marches, excess)
        if not (final := sign * final) >= values[-1]:
            # The singular series did not fit, so the wall's last rate of warming is continued.
            gain = (values[-1] - values[-2]) / (x[-1] - x[-2]) * (layer.separation - x[-1])
            final, final_error = values[-1] + gain, gain + layer.wall_error[excess][-1]
        if final > hottest:
            hottest, error = final, final_error
    return float(hottest), float(error)
