"""Whole cylinders and spheres in a stream, wake included. Re and Nu are on the diameter."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bl_march.arrays import Array
from bl_march.correlations.formula import add
from bl_march.correlations.plates import laminar_nusselt_mean, petukhov_nusselt_mean

_WHITE = "White, Viscous Fluid Flow"


def equivalent_diameter(area: ArrayLike, perimeter: ArrayLike) -> Any:
    """Return D = 4 A / P, with which `zukauskas` serves for a section that is not a circle.

    Args:
        area: The area of the cross-section, in m².
        perimeter: Its perimeter, in metres.

    Returns:
        The diameter, in metres.

    Example:
        >>> from bl_march import correlations
        >>> float(correlations.equivalent_diameter(area=0.25, perimeter=2.0))
        0.5
    """
    return 4 * np.divide(area, perimeter)


def _zukauskas(c: float, Re: Array, Pr: Array, Pr_wall: Array | None = None) -> Any:
    band = np.searchsorted([40, 1e3, 2e5], Re, side="right")
    factor, power = np.array([0.75, 0.51, 0.26, c])[band], np.array([0.4, 0.5, 0.6, 0.7])[band]
    return factor * Re**power * Pr ** np.where(Pr > 10, 0.36, 0.37) * (1 if Pr_wall is None else (Pr / Pr_wall) ** 0.25)


zukauskas = add(
    "zukauskas",
    "mean Nu = C Re^m Pr^n (Pr/Pr_wall)^1/4, C = 0.75, 0.51, 0.26 or {c}",
    (0.076, 0.08),
    _zukauskas,
    "Zukauskas 1972",
    Re=(1, 1e6),
    Pr=(0.7, 500),
)
churchill_bernstein = add(
    "churchill_bernstein",
    "mean Nu = 0.3 + {c} Re^1/2 Pr^1/3 [1 + (Re/282000)^5/8]^4/5 / [1 + (0.4/Pr)^2/3]^1/4",
    (0.62,),
    lambda c, Re, Pr: (
        0.3 + c * Re**0.5 * np.cbrt(Pr) * (1 + (Re / 282000) ** 0.625) ** 0.8 / (1 + (0.4 / Pr) ** (2 / 3)) ** 0.25
    ),
    "Churchill & Bernstein 1977",
    Re_Pr=(0.2, np.inf),
)
whitaker_sphere = add(
    "whitaker_sphere",
    "mean Nu = 2 + ({c} Re^1/2 + 0.06 Re^2/3) Pr^0.4 (μ/μ_wall)^1/4",
    (0.4,),
    lambda c, Re, Pr, viscosity_ratio=1: 2 + (c * Re**0.5 + 0.06 * Re ** (2 / 3)) * Pr**0.4 * viscosity_ratio**0.25,
    "Whitaker 1972",
    Re=(3.5, 8e4),
    Pr=(0.7, 380),
)
cylinder_drag = add(
    "cylinder_drag",
    "C_D = {c} + 6.8 Re^-0.89 + 1.96 Re^-1/2 - 0.0004 Re / (1 + 3.64e-7 Re^2)",
    (1.18,),
    lambda c, Re: c + 6.8 * Re**-0.89 + 1.96 * Re**-0.5 - 4e-4 * Re / (1 + 3.64e-7 * Re**2),
    "Sucker & Brauer 1975",
    Re=(0, 2e5),
)
sphere_drag = add(
    "sphere_drag",
    "C_D = 24/Re + 2.6 r / (1 + r^1.52) + {c} s^-7.94 / (1 + s^-8) + Re^0.8/461000, r = Re/5, s = Re/263000",
    (0.411,),
    lambda c, Re: (
        24 / Re
        + 0.52 * Re / (1 + (Re / 5) ** 1.52)
        + c * (Re / 263000) ** 0.06 / (1 + (Re / 263000) ** 8)
        + Re**0.8 / 461000
    ),
    "Morrison 2013",
    Re=(0, 1e6),
)
white_cylinder_drag = add(
    "white_cylinder_drag", "C_D = 1 + {c} Re^-2/3", (10,), lambda c, Re: 1 + c * Re ** (-2 / 3), _WHITE, Re=(1, 2e5)
)
white_sphere_drag = add(
    "white_sphere_drag",
    "C_D = 24/Re + 6 / (1 + Re^1/2) + {c}",
    (0.4,),
    lambda c, Re: 24 / Re + 6 / (1 + Re**0.5) + c,
    _WHITE,
    Re=(0, 2e5),
)
gnielinski_sphere = add(
    "gnielinski_sphere",
    "mean Nu = {c} + (Nu_lam² + Nu_turb²)^1/2, those of a plate by Pohlhausen and Petukhov",
    (2,),
    lambda c, Re, Pr: c + np.hypot(laminar_nusselt_mean.unchecked(Re, Pr), petukhov_nusselt_mean.unchecked(Re, Pr)),
    "Gnielinski, VDI Heat Atlas",
    Re=(1, 1e6),
    Pr=(0.7, 600),
)
