"""Pipes and channels. Re and Nu are on the hydraulic diameter, f is Darcy's, and properties are the bulk's."""

from typing import Any

import numpy as np

from bl_march.arrays import Array
from bl_march.correlations.formula import Correlation, add

LIQUID_METAL = 0.1  # Under this Pr, conduction outweighs the eddies, and the usual laws fail.
_LAMINAR, _SHAH = (0, 2300), "Shah & London 1978"


def _developed(name: str, constants: tuple[float, ...], wall: str) -> Correlation:
    return add(name, f"Nu = {{c}}, developed, {wall}", constants, lambda c, Re: c + 0 * Re, _SHAH, Re=_LAMINAR)


def _colebrook(c: float, Re: Array, roughness: Array | float = 0) -> Any:
    root = 7.0  # This is 1/√f.
    for _ in range(40):
        root = -2 * np.log10(roughness / 3.7 + c * np.maximum(root, 0.1) / Re)
    return root**-2


def _gnielinski(c: float, Re: Array, Pr: Array) -> Array:
    eighth = (0.79 * np.log(Re) - 1.64) ** -2 / 8  # This is an eighth of Petukhov's f.
    return eighth * (Re - 1000) * Pr / (1 + c * np.sqrt(eighth) * (Pr ** (2 / 3) - 1))


def _graetz(c: float, Re: Array, Pr: Array, x_over_d: Array) -> Array:
    from bl_march.correlations import graetz  # SciPy is slow to import.

    return c * graetz.nusselt(x_over_d / (Re * Pr))


def _hausen(c: float, Re: Array, Pr: Array, x_over_d: Array) -> Array:
    graetz = Re * Pr / x_over_d
    return 3.66 + c * graetz / (1 + 0.04 * graetz ** (2 / 3))


pipe_friction = add("pipe_friction", "f = {c}/Re, developed", (64,), lambda c, Re: c / Re, _SHAH, Re=_LAMINAR)
channel_friction = add("channel_friction", "f = {c}/Re, developed", (96,), lambda c, Re: c / Re, _SHAH, Re=_LAMINAR)
pipe_nusselt = _developed("pipe_nusselt", (3.657, 3.66), "isothermal")
pipe_flux_nusselt = _developed("pipe_flux_nusselt", (4.364, 4.36), "uniform flux")
channel_nusselt = _developed("channel_nusselt", (7.541, 7.54), "isothermal")
channel_flux_nusselt = _developed("channel_flux_nusselt", (8.235, 8.24), "uniform flux")
graetz_nusselt = add(
    "graetz_nusselt",
    "Nu = Graetz's series in x / (D Re Pr)",
    (1,),
    _graetz,
    "Graetz 1883",
    Re=_LAMINAR,
    Re_Pr=(100, np.inf),
)
hausen = add(
    "hausen",
    "mean Nu = 3.66 + {c} Gz / (1 + 0.04 Gz^2/3), Gz = Re Pr D/L",
    (0.0668, 0.065),
    _hausen,
    "Hausen 1943",
    Re=_LAMINAR,
)
colebrook = add(
    "colebrook",
    "1/√f = -2 log10[ks/(3.7 D) + {c}/(Re √f)]",
    (2.51,),
    _colebrook,
    "Colebrook 1939",
    Re=(4000, 1e8),
    roughness=(0, 0.05),
)
gnielinski = add(
    "gnielinski",
    "Nu = (f/8) (Re - 1000) Pr / [1 + {c} (f/8)^1/2 (Pr^2/3 - 1)]",
    (12.7,),
    _gnielinski,
    "Gnielinski 1976",
    Re=(3000, 5e6),
    Pr=(0.5, 2000),
)
dittus_boelter = add(
    "dittus_boelter",
    "Nu = {c} Re^4/5 Pr^n, n = 0.4 heated, 0.3 cooled",
    (0.023,),
    lambda c, Re, Pr, heated=1: c * Re**0.8 * Pr ** np.where(heated, 0.4, 0.3),
    "Dittus & Boelter 1930",
    Re=(1e4, np.inf),
    Pr=(0.6, 160),
)


def _in_aspect(c: float, aspect: Array, terms: tuple[float, ...]) -> Array:
    return c * np.polynomial.polynomial.polyval(aspect, (1, *terms))


def jones_factor(aspect: float) -> float:
    """Jones (1976): a rectangle has the turbulent friction of a pipe at this many times its Re."""
    return 2 / 3 + 11 / 24 * aspect * (2 - aspect)


rectangle_friction = add(
    "rectangle_friction",
    "f = {c}/Re × a quintic in the aspect ratio, developed",
    (96,),
    lambda c, Re, aspect: _in_aspect(c / Re, aspect, (-1.3553, 1.9467, -1.7012, 0.9564, -0.2537)),
    _SHAH,
    Re=_LAMINAR,
    aspect=(0, 1),
)
rectangle_nusselt = add(
    "rectangle_nusselt",
    "Nu = {c} × a quintic in the aspect ratio, developed, isothermal",
    (7.541,),
    lambda c, Re, aspect: _in_aspect(c + 0 * Re, aspect, (-2.610, 4.970, -5.119, 2.702, -0.548)),
    _SHAH,
    Re=_LAMINAR,
    aspect=(0, 1),
)
rectangle_flux_nusselt = add(
    "rectangle_flux_nusselt",
    "Nu = {c} × a quintic in the aspect ratio, developed, uniform flux",
    (8.235,),
    lambda c, Re, aspect: _in_aspect(c + 0 * Re, aspect, (-2.0421, 3.0853, -2.4765, 1.0578, -0.1861)),
    _SHAH,
    Re=_LAMINAR,
    aspect=(0, 1),
)
annulus_friction = add(
    "annulus_friction",
    "f = {c}/Re × (1 - a)² / [1 + a² + (1 - a²)/ln a], developed",
    (64,),
    lambda c, Re, aspect: c / Re * (1 - aspect) ** 2 / (1 + aspect**2 + (1 - aspect**2) / np.log(aspect)),
    _SHAH,
    Re=_LAMINAR,
    aspect=(0, 0.999),
)
annulus_nusselt = add(
    "annulus_nusselt",
    "Nu = 3.66 + {c} a^-0.8, developed, inner wall isothermal",
    (1.2,),
    lambda c, Re, aspect: 3.66 + c * aspect**-0.8 + 0 * Re,
    "Gnielinski, VDI Heat Atlas",
    Re=_LAMINAR,
    aspect=(0.05, 1),
)
petukhov_roizen = add(
    "petukhov_roizen",
    "Nu = {c} a^-0.16 × Gnielinski's, inner wall heated",
    (0.86,),
    lambda c, Re, Pr, aspect: c * aspect**-0.16 * gnielinski.unchecked(Re, Pr),
    "Petukhov & Roizen 1964",
    Re=(1e4, 1e6),
    Pr=(0.5, 100),
    aspect=(0.07, 1),
)
one_wall_nusselt = _developed("one_wall_nusselt", (4.861, 4.86), "one wall of a channel isothermal")
one_wall_flux_nusselt = _developed("one_wall_flux_nusselt", (5.385, 5.39), "uniform flux on one wall of a channel")
chimney_nusselt = add(
    "chimney_nusselt",
    "mean Nu = ({c} walls²/El² + 2.87/El^1/2)^-1/2, on the gap; El = Ra gap/L",
    (144,),
    lambda c, El, walls=2: (c * walls**2 / El**2 + 2.87 / np.sqrt(El)) ** -0.5,
    "Bar-Cohen & Rohsenow 1984",
    El=(0, 1e5),
)
chimney_flux_nusselt = add(
    "chimney_flux_nusselt",
    "Nu = ({c} walls/El + 2.51/El^2/5)^-1/2, at the top; El = Ra gap/L, on the flux",
    (24,),
    lambda c, El, walls=2: (c * walls / El + 2.51 / El**0.4) ** -0.5,
    "Bar-Cohen & Rohsenow 1984",
    El=(0, 1e6),
)
skupinski = add(
    "skupinski",
    "Nu = 4.82 + {c} (Re Pr)^0.827, liquid metals, uniform flux",
    (0.0185,),
    lambda c, Re, Pr: 4.82 + c * (Re * Pr) ** 0.827,
    "Skupinski, Tortel & Vautrey 1965",
    Re=(3600, 9.05e5),
    Pr=(0.003, 0.05),
    Re_Pr=(100, 1e4),
)
