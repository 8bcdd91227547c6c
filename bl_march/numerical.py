"""Small numerical routines that know no physics.

SciPy takes longer to import than a simple case takes to solve. So it is imported only inside the routines that use it,
and the one-line routines that every case needs are written with NumPy.
"""

import warnings
from collections.abc import Callable
from functools import cache
from itertools import pairwise

import numpy as np

from bl_march.arrays import Array, Curve

_FIRST_SECANT_STEP = 0.02
_ZOOMS = 4  # Each pass narrows the peak of a given curve 16-fold.
_MOST_CRESTS = 20  # More crests than this are ripples.
_RIVAL = 0.02  # A station within this share of the range from the highest may stand beside the true peak.
# These matrices take five stations' values to those of the quartic on either side of each one.
_QUARTICS = [np.vander(at + np.linspace(-1, 1, 401), 5) @ np.linalg.inv(np.vander(np.arange(5))) for at in range(5)]


def running_integral(values: Array, x: Array) -> Array:
    """Integrate from the first x up to each, by the trapezoidal rule."""
    return np.r_[0, (np.diff(x) * (values[1:] + values[:-1]) / 2).cumsum()]


def arc_length(points: Array) -> Array:
    """Return the distance along a polygon up to each of its points, which are complex numbers."""
    return np.r_[0, np.abs(np.diff(points)).cumsum()]


def true_runs(flags: Array) -> Array:
    """Return a row for each run of true flags: its first index, and the index behind its last."""
    return np.flatnonzero(np.diff(np.r_[False, flags, False])).reshape(-1, 2)


def monotone_cubic(x: Array, values: Array, at: Array) -> Array:
    """Interpolate along the first axis without overshoot."""
    from scipy.interpolate import PchipInterpolator

    with np.errstate(all="ignore"):  # SciPy divides by the slopes of flat stretches.
        return PchipInterpolator(x, values)(at)


def rising_root(function: Callable[[float], float], low: float, high: float, near: float, error: float) -> float | None:
    """Find the root of a rising function between `low` and `high`, or return None if it has none there.

    The secant method from `near` finds most roots in a few steps, and Brent's method finds the rest.
    """
    from scipy.optimize import brentq, root_scalar

    @cache
    def bounded(value: float) -> float:
        return function(min(max(value, low), high))

    if abs(bounded(near)) < error**2:
        return near
    with warnings.catch_warnings(action="ignore"):
        found = root_scalar(bounded, x0=near, x1=near + _FIRST_SECANT_STEP, xtol=error, maxiter=8)
    if found.converged and low <= found.root <= high:
        return float(found.root)
    return float(brentq(bounded, low, high, xtol=error)) if bounded(low) <= 0 <= bounded(high) else None


def romberg(coarse: Array, middle: Array, fine: Array) -> tuple[Array, Array]:
    """Return the value with the h² and h⁴ errors removed, and the gap between the two h² extrapolations."""
    first, second = (4 * middle - coarse) / 3, (4 * fine - middle) / 3
    return second + (second - first) / 15, np.abs(second - first)


def ratio(top: Array | float, bottom: Array | float) -> Array:
    """Divide, and return NaN where the divisor is zero."""
    return top / np.where(bottom == 0, np.nan, bottom)


def turning_points(along: Array) -> int:
    """Return how often a row of places changes direction."""
    direction = np.sign(np.diff(along))
    return int(np.count_nonzero(np.diff(direction[direction != 0])))


def power_of_x(x: Array, values: Array, rounding: float) -> float | None:
    """Return p if the values are c x^p at every station, and else None."""
    middle = int(x.searchsorted(0.25 * x[-1]).clip(0, len(x) - 2))
    if len(x) < 3 or values[-1] * values[middle] <= 0:
        return None
    power = round(float(np.log(values[-1] / values[middle]) / np.log(x[-1] / x[middle])), 11) + 0.0
    return power if np.allclose(values, values[-1] * (x / x[-1]) ** power, rtol=1e-8, atol=rounding) else None


def peak_of_curve(curve: Curve, x: Array) -> float:
    values = curve(x)
    for _ in range(_ZOOMS if values.min() < values.max() else 0):
        best = int(values.argmax())
        x = np.union1d(np.linspace(x[max(best - 1, 0)], x[min(best + 1, len(x) - 1)], 33), x[best])
        values = curve(x)
    return float(values.max())


def _peak_between_stations(values: Array) -> float:
    """Return the highest top of the quartics through the five stations around each crest."""
    highest = float(values.max())
    crests = np.flatnonzero((values[1:-1] > values[:-2]) & (values[1:-1] >= values[2:])) + 1
    for crest in crests[values[crests] >= highest - _RIVAL * np.ptp(values)][:_MOST_CRESTS] if len(values) >= 5 else ():
        first = min(max(crest - 2, 0), len(values) - 5)
        top = float((_QUARTICS[crest - first] @ values[first : first + 5]).max())
        # A parabola passes its highest station by an eighth of the greater drop beside that, at most.
        drop = values[crest] - min(values[crest - 1], values[crest + 1])
        highest = max(highest, min(top, values[crest] + drop / 4))
    return highest


def peak_along(x: Array, values: Array, jumps: Array) -> float:
    """Return the peak of a curve that is smooth from each jump to the next."""
    cuts = sorted({0, *x.searchsorted(jumps, "right").tolist(), len(x)})
    return max(_peak_between_stations(values[first:stop]) for first, stop in pairwise(cuts))


def of_order_one(curve: Curve, x: Array) -> Array:
    values = curve(x) + 0 * x
    largest = np.abs(values).max(axis=-1, keepdims=True)
    return np.asarray(values / np.where(largest > 0, largest, 1))


def step_means(values: Array, weight: Array) -> Array:
    """Return the mean over each step, in which the step's end has this weight."""
    means = weight * values
    means[1:] += (1 - weight[1:]) * values[:-1]
    return means
