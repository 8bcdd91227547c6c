"""The stored values and their derivatives along x, at any place."""

import numpy as np
import xarray as xr
from numpy.polynomial import polynomial

from bl_march.arrays import Array
from bl_march.results.sampling import layer_start

_STENCIL = 6  # A polynomial through so many stations is about as accurate as the stations themselves.
_APART = 1e-4  # Stations that are nearer than this in ln x lie on the two sides of a jump.


class Stencil:
    """Interpolation in ln x, through the stations near one place among which `guide` is smoothest.

    That choice keeps the stencil on one side of a jump, such as the edge of a heater.
    """

    def __init__(self, result: xr.Dataset, place: float, guide: Array) -> None:
        start = layer_start(result)
        self._distance = place - start
        along = np.log((result["x"].values - start).clip(1e-300) / self._distance)
        count, behind = min(_STENCIL, len(along)), int(np.clip(along.searchsorted(0), 1, len(along) - 1))
        first, last = behind - 1, behind + 1
        while last - first < count:
            choices = [(a, b) for a, b in ((first - 1, last), (first, last + 1)) if a >= 0 and b <= len(along)]
            first, last = min(choices, key=lambda ends: _roughness(along[slice(*ends)], guide[slice(*ends)]))
        self._stations, self._size = slice(first, last), np.abs(along[first:last]).max()
        self._weights = np.linalg.inv(polynomial.polyvander(along[first:last] / self._size, count - 1))

    def _term(self, order: int, values: Array) -> Array:
        return np.asarray(self._weights[order] @ values[self._stations] / self._size**order)

    def value(self, values: Array) -> Array:
        return self._term(0, values)

    def slope(self, values: Array) -> Array:
        return self._term(1, values) / self._distance

    def second_derivative(self, values: Array) -> Array:
        return (2 * self._term(2, values) - self._term(1, values)) / self._distance**2


def _roughness(along: Array, values: Array) -> float:
    """Return the size of the next term of Newton's interpolation formula at 0."""
    gaps = along[:, None] - along + np.eye(len(along))
    if np.abs(gaps).min() < _APART:
        return np.inf
    return float(np.abs(1 / gaps.prod(axis=1) @ values).max() * np.sort(np.abs(along) + _APART)[:-1].prod())
