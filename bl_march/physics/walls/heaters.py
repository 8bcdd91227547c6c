"""Strips of the surface, each with a uniform heat flux."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bl_march.arrays import Curve

_ROUNDING = 1e-14  # of x: 35 mm and 0.035 m are one edge


class Heater(NamedTuple):
    name: str
    start: float
    end: float
    flux: float


def combined_flux(heaters: Sequence[Heater]) -> Curve:
    """Where heaters overlap they add."""
    starts, ends, fluxes = np.array([each[1:] for each in heaters]).T
    edges = np.unique(np.r_[starts, ends])
    between = np.r_[0, ((edges[:, None] >= starts) & (edges[:, None] < ends)) @ fluxes]
    return lambda x: between[edges.searchsorted(x * (1 - _ROUNDING))]
