"""Isothermal bodies in still fluid, with properties at the film temperature. Ra is on the height or the diameter."""

import numpy as np

from bl_march.arrays import Array
from bl_march.correlations.formula import add

_CHURCHILL_CHU = "Churchill & Chu 1975"


def _prandtl_part(constant: float, Pr: Array) -> Array:
    return 1 + (constant / Pr) ** (9 / 16)


free_plate_nusselt = add(
    "free_plate_nusselt",
    "Nu = {c} Ra^1/4 / [1 + (0.492/Pr)^9/16]^4/9",
    (0.503,),
    lambda c, Ra, Pr: c * Ra**0.25 / _prandtl_part(0.492, Pr) ** (4 / 9),
    _CHURCHILL_CHU,
    Ra=(1e4, 1e9),
)
churchill_chu_laminar = add(
    "churchill_chu_laminar",
    "mean Nu = 0.68 + {c} Ra^1/4 / [1 + (0.492/Pr)^9/16]^4/9",
    (0.67,),
    lambda c, Ra, Pr: 0.68 + c * Ra**0.25 / _prandtl_part(0.492, Pr) ** (4 / 9),
    f"{_CHURCHILL_CHU}, laminar",
    Ra=(0, 1e9),
)
churchill_chu_plate = add(
    "churchill_chu_plate",
    "mean Nu = (0.825 + {c} Ra^1/6 / [1 + (0.492/Pr)^9/16]^8/27)^2",
    (0.387,),
    lambda c, Ra, Pr: (0.825 + c * Ra ** (1 / 6) / _prandtl_part(0.492, Pr) ** (8 / 27)) ** 2,
    f"{_CHURCHILL_CHU}, any regime",
    Ra=(0.1, 1e12),
)


def _slender_tube(c: float, Ra: Array, Pr: Array, x_over_d: Array) -> Array:
    size = c + 0.20305 * Pr**-0.43
    power = 0.9165 - 0.0043 * Pr**0.5 + 0.01333 * np.log(Pr) + 0.0004809 / Pr
    return churchill_chu_plate.unchecked(Ra, Pr) * (1 + size * (32**0.5 * (Ra / Pr) ** -0.25 * x_over_d) ** power)


popiel_churchill = add(
    "popiel_churchill",
    "mean Nu = a plate's times [1 + B (√32 Gr^-1/4 x/D)^C], B = {c} + 0.203 Pr^-0.43, C ≈ 0.91; upright tube",
    (0.0571322,),
    _slender_tube,
    "Popiel & Churchill, in Popiel 2008",
    Ra=(0.1, 1e12),
    Pr=(0.01, 100),
)
churchill_chu_cylinder = add(
    "churchill_chu_cylinder",
    "mean Nu = (0.6 + {c} Ra^1/6 / [1 + (0.559/Pr)^9/16]^8/27)^2",
    (0.387,),
    lambda c, Ra, Pr: (0.6 + c * Ra ** (1 / 6) / _prandtl_part(0.559, Pr) ** (8 / 27)) ** 2,
    _CHURCHILL_CHU,
    Ra=(0, 1e12),
)
churchill_sphere = add(
    "churchill_sphere",
    "mean Nu = 2 + {c} Ra^1/4 / [1 + (0.469/Pr)^9/16]^4/9",
    (0.589,),
    lambda c, Ra, Pr: 2 + c * Ra**0.25 / _prandtl_part(0.469, Pr) ** (4 / 9),
    "Churchill 1983",
    Ra=(0, 1e11),
    Pr=(0.7, np.inf),
)


def _morgan(c: float, Ra: Array) -> Array:
    band = np.searchsorted([1e-2, 1e2, 1e4, 1e7], Ra, side="right")
    return np.array([0.675, 1.02, 0.85, c, 0.125])[band] * Ra ** np.array([0.058, 0.148, 0.188, 0.25, 0.333])[band]


morgan_cylinder = add(
    "morgan_cylinder",
    "mean Nu = C Ra^n, in five bands; {c} Ra^1/4 from 1e4 to 1e7",
    (0.48,),
    _morgan,
    "Morgan 1975",
    Ra=(0, 1e12),
)
yuge_sphere = add(
    "yuge_sphere",
    "mean Nu = 2 + {c} Ra^1/4, in a gas",
    (0.43,),
    lambda c, Ra, Pr: 2 + c * Ra**0.25 + 0 * Pr,
    "Yuge 1960",
    Ra=(1, 1e5),
    Pr=(0.6, 1.1),
)
