"""Flat plates in a stream, with properties at the film temperature."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bl_march.arrays import Array
from bl_march.correlations.formula import Correlation, add

CRITICAL_REYNOLDS = 5e5
"""By convention. Transition begins between 3.5e5 and 1e6, and is complete by about 3e6."""

_LAMINAR, _TURBULENT, _MIXED = (0, CRITICAL_REYNOLDS), (CRITICAL_REYNOLDS, 1e7), (0, 1e8)
_GASES_AND_LIQUIDS, _COLBURN_RANGE = (0.6, math.inf), (0.6, 60)
_BLASIUS, _POHLHAUSEN, _PRANDTL, _COLBURN = "Blasius 1908", "Pohlhausen 1921", "Prandtl 1927", "Colburn 1933"
_PETUKHOV = "Petukhov's form, VDI Heat Atlas"
_KAYS, _TEXTBOOK = "Kays & Crawford, Convective Heat and Mass Transfer", "Çengel, Heat and Mass Transfer"


def _friction(name: str, symbol: str, constants: tuple[float, ...], root: int, source: str) -> Correlation:
    """Add the law c Re^(-1/root). It is laminar for a root of 2, and turbulent for 5."""
    formula, limits = f"{symbol} = {{c}} Re^-1/{root}", _LAMINAR if root == 2 else _TURBULENT
    return add(name, formula, constants, lambda c, Re: c * Re ** (-1 / root), source, Re=limits)


def _laminar_heat(name: str, symbol: str, constant: float, source: str, prandtl: tuple[float, float]) -> Correlation:
    formula = f"{symbol} = {{c}} Re^1/2 Pr^1/3"
    return add(name, formula, (constant,), lambda c, Re, Pr: c * Re**0.5 * np.cbrt(Pr), source, Re=_LAMINAR, Pr=prandtl)


def _turbulent_heat(name: str, symbol: str, constants: tuple[float, ...], source: str) -> Correlation:
    formula = f"{symbol} = {{c}} Re^4/5 Pr^1/3"
    return add(
        name, formula, constants, lambda c, Re, Pr: c * Re**0.8 * np.cbrt(Pr), source, Re=_TURBULENT, Pr=_COLBURN_RANGE
    )


def mixed_offset(critical_reynolds: Array | float = CRITICAL_REYNOLDS, constant: float = 0.037) -> Any:
    """Return the constant A in the mean Nu = (0.037 Re^0.8 - A) Pr^⅓ of a plate that is laminar at first.

    Args:
        critical_reynolds: The Reynolds number at which the layer becomes turbulent.
        constant: The factor of the turbulent law.

    Returns:
        A, which is what the laminar part takes off the turbulent mean. It has no unit.

    Example:
        >>> from bl_march import correlations
        >>> round(float(correlations.mixed_offset()))
        871
    """
    return constant * np.power(critical_reynolds, 0.8) - 0.664 * np.sqrt(critical_reynolds)


def _mixed_mean(constant: float, reynolds: Array, critical: Array) -> Any:
    """Return mean Nu / Pr^⅓, which is also Re × mean cf / 2. A plate that ends before transition is laminar."""
    return constant * reynolds**0.8 - mixed_offset(np.minimum(critical, reynolds), constant)


def _petukhov(constant: float, sublayer: float, Re: Array, Pr: Array) -> Any:
    """Return Nu from St = (cf/2) / [1 + 12.7 √(cf/2) (Pr^⅔ - 1)], with cf from the one-fifth power law."""
    return constant * Re**0.8 * Pr / (1 + sublayer * Re**-0.1 * (Pr ** (2 / 3) - 1))


def _petukhov_mean(c: float, Re: Array, Pr: Array, Re_critical: Array | float = 0) -> Any:
    """Return the mean Nu with a laminar stretch ahead of `Re_critical`, as in the mixed plate."""
    critical = np.clip(Re_critical, 1e-30, Re)
    return _petukhov(c, 2.443, Re, Pr) - _petukhov(c, 2.443, critical, Pr) + 0.664 * np.sqrt(critical) * np.cbrt(Pr)


def flux_wall_temperature(stream_temperature: ArrayLike, heat_flux: ArrayLike, h: ArrayLike) -> Any:
    """Return Tw = T∞ + q/h for a wall with a given heat flux.

    Args:
        stream_temperature: T∞, in K.
        heat_flux: q, in W/m².
        h: The heat transfer coefficient from a correlation for uniform flux, in W/(m² K).

    Returns:
        The wall's temperature, in K.

    Example:
        >>> from bl_march import correlations
        >>> float(correlations.flux_wall_temperature(300, heat_flux=500, h=25))
        320.0
    """
    return np.add(stream_temperature, np.divide(heat_flux, h))


laminar_thickness = _friction("laminar_thickness", "δ/x", (4.91, 4.99, 5.0), 2, _BLASIUS)
laminar_cf = _friction("laminar_cf", "cf", (0.664,), 2, _BLASIUS)
laminar_cf_mean = _friction("laminar_cf_mean", "mean cf", (1.328, 1.33), 2, _BLASIUS)
laminar_nusselt = _laminar_heat("laminar_nusselt", "Nu", 0.332, _POHLHAUSEN, _GASES_AND_LIQUIDS)
laminar_nusselt_mean = _laminar_heat("laminar_nusselt_mean", "mean Nu", 0.664, _POHLHAUSEN, _GASES_AND_LIQUIDS)
thickness_ratio = add(
    "thickness_ratio", "δ/δt = Pr^1/3", (1,), lambda c, Pr: c * np.cbrt(Pr), _POHLHAUSEN, Pr=_GASES_AND_LIQUIDS
)
# This is the limit of large Pr. From Pr = 10 on, it is within half a per cent of the exact solution.
high_prandtl_nusselt = _laminar_heat("high_prandtl_nusselt", "Nu", 0.339, _KAYS, (10, math.inf))
high_prandtl_nusselt_mean = _laminar_heat("high_prandtl_nusselt_mean", "mean Nu", 0.678, _KAYS, (10, math.inf))
liquid_metal_nusselt = add(
    "liquid_metal_nusselt",
    "Nu = {c} (Re Pr)^1/2",
    (0.565,),
    lambda c, Re, Pr: c * np.sqrt(Re * Pr),
    _KAYS,
    Re=_LAMINAR,
    Pr=(0, 0.05),
    Re_Pr=(100, math.inf),
)
churchill_ozoe = add(
    "churchill_ozoe",
    "Nu = {c} Re^1/2 Pr^1/3 / [1 + (0.0468/Pr)^2/3]^1/4",
    (0.3387,),
    lambda c, Re, Pr: c * Re**0.5 * np.cbrt(Pr) / (1 + (0.0468 / Pr) ** (2 / 3)) ** 0.25,
    "Churchill & Ozoe 1973",
    Re=_LAMINAR,
    Re_Pr=(100, math.inf),
)
laminar_flux_nusselt = _laminar_heat("laminar_flux_nusselt", "Nu", 0.453, _KAYS, _GASES_AND_LIQUIDS)
unheated_start = add(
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
petukhov_nusselt = add(
    "petukhov_nusselt",
    "Nu = {c} Re^4/5 Pr / [1 + 2.185 Re^-1/10 (Pr^2/3 - 1)]",
    (0.0296,),
    lambda c, Re, Pr: _petukhov(c, 2.185, Re, Pr),
    _PETUKHOV,
    Re=_TURBULENT,
    Pr=(0.6, 2000),
)
petukhov_nusselt_mean = add(
    "petukhov_nusselt_mean",
    "mean Nu = {c} Re^4/5 Pr / [1 + 2.443 Re^-1/10 (Pr^2/3 - 1)]",
    (0.037,),
    _petukhov_mean,
    _PETUKHOV,
    Re=_TURBULENT,
    Pr=(0.6, 2000),
)

mixed_cf_mean = add(
    "mixed_cf_mean",
    "mean cf = {c} Re^-1/5 - 2A/Re",
    (0.074, 0.072),
    lambda c, Re, Re_critical=CRITICAL_REYNOLDS: 2 * _mixed_mean(c / 2, Re, Re_critical) / Re,
    _TEXTBOOK,
    Re=_MIXED,
)
mixed_nusselt_mean = add(
    "mixed_nusselt_mean",
    "mean Nu = ({c} Re^4/5 - A) Pr^1/3",
    (0.037, 0.036),
    lambda c, Re, Pr, Re_critical=CRITICAL_REYNOLDS: _mixed_mean(c, Re, Re_critical) * np.cbrt(Pr),
    _TEXTBOOK,
    Re=_MIXED,
    Pr=_COLBURN_RANGE,
)

# Both analogies also assume that there is no pressure gradient.
reynolds_analogy = add(
    "reynolds_analogy", "St = cf/2", (0.5,), lambda c, cf, Pr: c * cf + 0 * Pr, "Reynolds 1874", Pr=(1, 1)
)
colburn_analogy = add(
    "colburn_analogy",
    "St Pr^2/3 = cf/2",
    (0.5,),
    lambda c, cf, Pr: c * cf / Pr ** (2 / 3),
    "Chilton & Colburn 1934",
    Pr=_COLBURN_RANGE,
)
