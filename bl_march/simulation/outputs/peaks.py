"""The peak heat flux and its place, apart from the singularity of a leading edge."""

import math

import numpy as np

from bl_march.arrays import Array
from bl_march.numerical import peak_along
from bl_march.simulation.solve import Quantities, Run
from bl_march.solver.accuracy.hottest import end_of_the_first_fall

_SINGULAR = 0.2  # A flux that starts as a lower power of x than minus this is infinite at x = 0.


def _place_of_the_peak(x: Array, values: Array) -> float:
    """Return the place of the top of the parabola through the highest value and its neighbours."""
    at = int(values.argmax())
    if not 0 < at < len(x) - 1:
        return float(x[at])
    bend, slope, _ = np.polyfit(x[at - 1 : at + 2] - x[at], values[at - 1 : at + 2] - values[at], 2)
    return float(np.clip(x[at] - slope / (2 * bend), x[at - 1], x[at + 1]) if bend < 0 else x[at])


def peaks(run: Run, flux: Array) -> Quantities:
    """If the flux falls from a leading edge to the very end, it has no peak."""
    x, size, found = run.x, np.abs(flux), Quantities()
    is_singular = size[1] < size[0] * (run.layer.x[1] / run.layer.x[0]) ** -_SINGULAR
    first = end_of_the_first_fall(size) if is_singular or run.prepared.kind.internal else 0
    if first < len(x) - 1 and np.isfinite(size).all():
        sign = math.copysign(1, flux[first + size[first:].argmax()])
        peak = peak_along(x[first:], size[first:], np.array(run.prepared.geometry.breaks))
        found["q_wall_max"] = sign * peak
        if run.prepared.kind.internal:
            found["x_q_wall_max"] = _place_of_the_peak(x[first:], size[first:])
    if run.prepared.kind.internal and run.prepared.kind.flux_wall:
        first = min(end_of_the_first_fall(excess := run.layer.wall["excess"]), len(x) - 1)
        found["x_T_wall_max"] = _place_of_the_peak(x[first:], excess[first:])
    return found
