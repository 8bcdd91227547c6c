"""Finding the jumps and kinks of a function that is known only by its values."""

import numpy as np

from bl_march.arrays import Array, Curve

_COMB = (np.arange(1, 4097) / 4096) ** 2
_SLOPE_SPAN = 1e-7


def _brackets(curve: Curve, x: Array, noise: Array, halvings: int) -> tuple[Array, Array]:
    """Bisect each interval whose change stands out from both its neighbours', and keep those that hold a jump."""
    values = curve(x)
    change = np.diff(values)
    odd = np.abs(np.diff(np.r_[change[1], change, change[-2]]))
    noise = noise[1:] + noise[:-1]
    suspects = np.flatnonzero(np.minimum(odd[1:], odd[:-1]) > np.maximum(0.5 * np.abs(change), noise))
    low, high, at_low, at_high = x[suspects], x[suspects + 1], values[suspects], values[suspects + 1]
    for _ in range(halvings if len(suspects) else 0):
        middle = (low + high) / 2
        at_middle = curve(middle)
        upstream = np.abs(at_middle - at_low) > np.abs(at_high - at_middle)
        high, at_high = np.where(upstream, middle, high), np.where(upstream, at_middle, at_high)
        low, at_low = np.where(upstream, low, middle), np.where(upstream, at_low, at_middle)
    jump, suspected = np.abs(at_high - at_low), np.abs(change[suspects])
    # Far more than was suspected is a pole, not a jump.
    found = (jump > np.maximum(0.1 * suspected, noise[suspects])) & (jump < 1e6 * suspected)
    return low[found], high[found]


def find_jumps(curve: Curve, length: float, details: Array) -> Array:
    """The last x, to the bit, before each jump. `details` are more places to look at."""
    x = np.union1d(length * _COMB, details)
    with np.errstate(all="ignore"):
        return _brackets(curve, x, 1e-6 * np.abs(curve(x)), 60)[0]


def find_kinks(curve: Curve, length: float) -> Array:
    """Where the slope jumps: the crossing of the tangents on either side."""

    def slope(at: Array) -> Array:
        return (curve(at) - curve(at * (1 - _SLOPE_SPAN))) / (at * _SLOPE_SPAN)

    x = length * _COMB[40:]
    with np.errstate(all="ignore"):
        low, high = _brackets(slope, x, 1e-5 * np.nanmax(np.abs(curve(x)), initial=0) / x, 8)
        if not len(low):
            return low
        low, high = 2 * low - high, np.minimum(2 * high - low, length)
        places = low + (curve(high) - curve(low) - slope(high) * (high - low)) / (slope(low) - slope(high))
    return places[(places > low) & (places < high)]
