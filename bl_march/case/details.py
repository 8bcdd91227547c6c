"""Finding the narrow features of a function that is known only by its values, so that stations can follow them."""

from collections.abc import Sequence

import numpy as np

from bl_march.arrays import Array, Curve

_POINTS = 16384
_COMB = (np.arange(_POINTS) + 1) / _POINTS
# Stations are placed from a coarser look, which sees anything this wide, in shares of the length.
_SEEN = np.minimum(np.minimum(0.01, 0.1 * _COMB**0.75), 0.3 * _COMB)[2:-2]
_SMOOTH_FOURTH_DIFFERENCE = (1 / (_POINTS * _SEEN)) ** 4
_AROUND = np.r_[-np.geomspace(3e-4, 1e-8, 46), 0, np.geomspace(1e-8, 3e-4, 46)]  # of the length
_STANDS_OUT = 1e-6  # of the function's range
_MOST_DETAILS = 4000


def _zeros(part: Curve, length: float) -> Array:
    x = length * np.r_[1e-9, _COMB[63::64]]
    values = part(x)
    crossing = np.flatnonzero(values[1:] * values[:-1] <= 0)[:50]
    low, high = x[crossing], x[crossing + 1]
    for _ in range(32 if len(crossing) else 0):
        middle = (low + high) / 2
        ahead = part(middle) * values[crossing] > 0
        low, high = np.where(ahead, middle, low), np.where(ahead, high, middle)
    return low


def find_details(curve: Curve, length: float, parts: Sequence[Curve] = ()) -> Array:
    """Places that trace whatever is narrow. `parts` are the sums within a formula: a spot sits where one is zero."""
    x = length * _COMB
    with np.errstate(all="ignore"):
        values = curve(x)
        finite = values[_POINTS // 100 :][np.isfinite(values[_POINTS // 100 :])]
        if not len(finite):
            return np.zeros(0)
        size = max(np.ptp(finite), 1e-5 * np.abs(finite).max())
        early = np.where(_COMB[2:-2] < 0.01, np.abs(values[2:-2]), 0)  # a power of x may be large there
        narrow = np.flatnonzero(np.abs(np.diff(values, 4)) > _SMOOTH_FOURTH_DIFFERENCE * (size + early))
        places = [x[np.unique(narrow[:, None] + np.arange(5))]]
        if len(places[0]) > _MOST_DETAILS:
            places = [places[0][:: len(places[0]) // _MOST_DETAILS + 1]]
        for zero in np.unique(np.concatenate([[], *(_zeros(part, length) for part in parts)])):
            near = zero + length * _AROUND
            near = near[(near > x[0]) & (near < length)]
            if len(near) > 3:
                ends = near[[0, 2, -3, -1]]
                smooth = np.polynomial.Polynomial.fit(ends, np.nan_to_num(curve(ends)), 3)
                places += [near] * bool((np.abs(curve(near) - smooth(near)) > _STANDS_OUT * size).any())
    return np.unique(np.concatenate(places))
