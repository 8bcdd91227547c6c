"""The textbook correlations, vectorised. Each carries `formula`, `range`, `source` and `variants`.

>>> round(float(laminar_nusselt_mean(40241, 2962)))
1913
>>> laminar_thickness.variant(5.0).formula
'δ/x = 5 Re^-1/2'

Plate correlations take properties at the film temperature. docs/correlations.md lists them all.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bl_march.theory.formula import Correlation, RangeWarning

CRITICAL_REYNOLDS = 5e5
"""By convention. Transition begins between 3.5e5 and 1e6, and is complete by about 3e6."""

ALL: dict[str, Correlation] = {}

_LAMINAR, _TURBULENT, _MIXED = (0, CRITICAL_REYNOLDS), (CRITICAL_REYNOLDS, 1e7), (0, 1e8)
_GASES_AND_LIQUIDS, _COLBURN_RANGE = (0.6, math.inf), (0.6, 60)
_BLASIUS, _POHLHAUSEN, _PRANDTL, _COLBURN = "Blasius 1908", "Pohlhausen 1921", "Prandtl 1927", "Colburn 1933"
_KAYS, _TEXTBOOK = "Kays & Crawford, Convective Heat and Mass Transfer", "Çengel, Heat and Mass Transfer"


def _add(
    name: str,
    formula: str,
    constants: tuple[float, ...],
    function: Callable[..., Any],
    source: str,
    **limits: tuple[float, float],
) -> Correlation:
    ALL[name] = Correlation(name, source, constants[0], constants, formula, function, limits)
    return ALL[name]


def _friction(name: str, symbol: str, constants: tuple[float, ...], root: int, source: str) -> Correlation:
    """c Re^(-1/root): laminar for a root of 2, turbulent for 5."""
    formula, limits = f"{symbol} = {{c}} Re^-1/{root}", _LAMINAR if root == 2 else _TURBULENT
    return _add(name, formula, constants, lambda c, Re: c * Re ** (-1 / root), source, Re=limits)


def _laminar_heat(name: str, symbol: str, constant: float, source: str, prandtl: tuple[float, float]) -> Correlation:
    formula = f"{symbol} = {{c}} Re^1/2 Pr^1/3"
    return _add(
        name, formula, (constant,), lambda c, Re, Pr: c * Re**0.5 * np.cbrt(Pr), source, Re=_LAMINAR, Pr=prandtl
    )


def _turbulent_heat(name: str, symbol: str, constants: tuple[float, ...], source: str) -> Correlation:
    formula = f"{symbol} = {{c}} Re^4/5 Pr^1/3"
    return _add(
        name, formula, constants, lambda c, Re, Pr: c * Re**0.8 * np.cbrt(Pr), source, Re=_TURBULENT, Pr=_COLBURN_RANGE
    )


def mixed_offset(critical_reynolds: Any = CRITICAL_REYNOLDS, constant: float = 0.037) -> Any:
    """A of the mixed plate: what the laminar stretch takes off the turbulent mean.

    >>> round(float(mixed_offset()))
    871
    """
    return constant * np.power(critical_reynolds, 0.8) - 0.664 * np.sqrt(critical_reynolds)


def _mixed_mean(constant: float, reynolds: Any, critical: Any) -> Any:
    """Mean Nu / Pr^⅓, which is also Re × mean cf / 2. A plate that ends before transition is laminar."""
    return constant * reynolds**0.8 - mixed_offset(np.minimum(critical, reynolds), constant)


def _zukauskas(c: Any, Re: Any, Pr: Any, Pr_wall: Any = None) -> Any:
    band = np.searchsorted([40, 1e3, 2e5], Re, side="right")
    factor, power = np.array([0.75, 0.51, 0.26, c])[band], np.array([0.4, 0.5, 0.6, 0.7])[band]
    return factor * Re**power * Pr**0.37 * (1 if Pr_wall is None else (Pr / Pr_wall) ** 0.25)


def flux_wall_temperature(stream_temperature: ArrayLike, heat_flux: ArrayLike, h: ArrayLike) -> Any:
    """Tw = T∞ + q/h, with h from one of the uniform-flux correlations."""
    return np.add(stream_temperature, np.divide(heat_flux, h))


def equivalent_diameter(area: ArrayLike, perimeter: ArrayLike) -> Any:
    """D = 4 A / P, to use `zukauskas` on a section that is not a circle."""
    return 4 * np.divide(area, perimeter)


laminar_thickness = _friction("laminar_thickness", "δ/x", (4.91, 4.99, 5.0), 2, _BLASIUS)
laminar_cf = _friction("laminar_cf", "cf", (0.664,), 2, _BLASIUS)
laminar_cf_mean = _friction("laminar_cf_mean", "mean cf", (1.328, 1.33), 2, _BLASIUS)
laminar_nusselt = _laminar_heat("laminar_nusselt", "Nu", 0.332, _POHLHAUSEN, _GASES_AND_LIQUIDS)
laminar_nusselt_mean = _laminar_heat("laminar_nusselt_mean", "mean Nu", 0.664, _POHLHAUSEN, _GASES_AND_LIQUIDS)
thickness_ratio = _add(
    "thickness_ratio", "δ/δt = Pr^1/3", (1,), lambda c, Pr: c * np.cbrt(Pr), _POHLHAUSEN, Pr=_GASES_AND_LIQUIDS
)
# The limit of large Pr; from Pr = 10 on it is within half a per cent of the exact solution.
high_prandtl_nusselt = _laminar_heat("high_prandtl_nusselt", "Nu", 0.339, _KAYS, (10, math.inf))
high_prandtl_nusselt_mean = _laminar_heat("high_prandtl_nusselt_mean", "mean Nu", 0.678, _KAYS, (10, math.inf))
liquid_metal_nusselt = _add(
    "liquid_metal_nusselt",
    "Nu = {c} (Re Pr)^1/2",
    (0.565,),
    lambda c, Re, Pr: c * np.sqrt(Re * Pr),
    _KAYS,
    Re=_LAMINAR,
    Pr=(0, 0.05),
)
churchill_ozoe = _add(
    "churchill_ozoe",
    "Nu = {c} Re^1/2 Pr^1/3 / [1 + (0.0468/Pr)^2/3]^1/4",
    (0.3387,),
    lambda c, Re, Pr: c * Re**0.5 * np.cbrt(Pr) / (1 + (0.0468 / Pr) ** (2 / 3)) ** 0.25,
    "Churchill & Ozoe 1973",
    Re=_LAMINAR,
)
laminar_flux_nusselt = _laminar_heat("laminar_flux_nusselt", "Nu", 0.453, _KAYS, _GASES_AND_LIQUIDS)
unheated_start = _add(
    "unheated_start",
    "Nu / Nu(x0 = 0) = [1 - (x0/x)^3/4]^-1/3",
    (1,),
    lambda c, x0_over_x: c * (1 - x0_over_x**0.75) ** (-1 / 3),
    _KAYS,
    x0_over_x=(0, 1),
)

turbulent_thickness = _friction("turbulent_thickness", "δ/x ≈ δt/x", (0.37, 0.38), 5, _PRANDTL)
turbulent_cf = _friction("turbulent_cf", "cf", (0.0592, 0.059), 5, _PRANDTL)
turbulent_cf_mean = _friction("turbulent_cf_mean", "mean cf", (0.074, 0.072), 5, _PRANDTL)
turbulent_nusselt = _turbulent_heat("turbulent_nusselt", "Nu", (0.0296, 0.029), _COLBURN)
turbulent_nusselt_mean = _turbulent_heat("turbulent_nusselt_mean", "mean Nu", (0.037, 0.036), _COLBURN)
turbulent_flux_nusselt = _turbulent_heat("turbulent_flux_nusselt", "Nu", (0.0308,), _KAYS)

mixed_cf_mean = _add(
    "mixed_cf_mean",
    "mean cf = {c} Re^-1/5 - 2A/Re",
    (0.074, 0.072),
    lambda c, Re, Re_critical=CRITICAL_REYNOLDS: 2 * _mixed_mean(c / 2, Re, Re_critical) / Re,
    _TEXTBOOK,
    Re=_MIXED,
)
mixed_nusselt_mean = _add(
    "mixed_nusselt_mean",
    "mean Nu = ({c} Re^4/5 - A) Pr^1/3",
    (0.037, 0.036),
    lambda c, Re, Pr, Re_critical=CRITICAL_REYNOLDS: _mixed_mean(c, Re, Re_critical) * np.cbrt(Pr),
    _TEXTBOOK,
    Re=_MIXED,
    Pr=_COLBURN_RANGE,
)

# Both analogies also assume that there is no pressure gradient.
reynolds_analogy = _add(
    "reynolds_analogy", "St = cf/2", (0.5,), lambda c, cf, Pr: c * cf + 0 * Pr, "Reynolds 1874", Pr=(1, 1)
)
colburn_analogy = _add(
    "colburn_analogy",
    "St Pr^2/3 = cf/2",
    (0.5,),
    lambda c, cf, Pr: c * cf / Pr ** (2 / 3),
    "Chilton & Colburn 1934",
    Pr=_COLBURN_RANGE,
)
zukauskas = _add(
    "zukauskas",
    "mean Nu = C Re^m Pr^0.37 (Pr/Pr_wall)^1/4, C = 0.75, 0.51, 0.26 or {c}",
    (0.076, 0.08),
    _zukauskas,
    "Zukauskas 1972",
    Re=(1, 1e6),
    Pr=(0.7, 500),
)

__all__ = [
    "ALL",
    "CRITICAL_REYNOLDS",
    "Correlation",
    "RangeWarning",
    "equivalent_diameter",
    "flux_wall_temperature",
    "mixed_offset",
    *ALL,
]
