"""Walls that warm and cool with time."""

from collections.abc import Iterator

import numpy as np
from scipy.optimize import brentq
from scipy.special import j0, j1

from bl_march.api import solve
from bl_march.studies.verification.check import Check

_GAS = {"density": 1.2, "kinematic_viscosity": 1.5e-5, "conductivity": 0.026, "prandtl": 0.7}
# By t k √Re / (C L), this is (Tw - T∞) k √Re / (q L) at the end of a foil that conducts nothing along x.
FOIL = {0.5: 0.463751, 1: 0.857602, 2: 1.459054, 5: 2.267043}
_FOURIER_NUMBERS = (0.05, 0.2, 1.0)
# Each shape has the equation of its eigenvalues z for a Biot number b, and the weight of each in the centre's series.
_SERIES = {
    "plate": (lambda z, b: z * np.sin(z) - b * np.cos(z), lambda z: 4 * np.sin(z) / (2 * z + np.sin(2 * z))),
    "cylinder": (lambda z, b: z * j1(z) - b * j0(z), lambda z: 2 * j1(z) / (z * (j0(z) ** 2 + j1(z) ** 2))),
    "sphere": (
        lambda z, b: (1 - b) * np.sin(z) - z * np.cos(z),
        lambda z: 4 * (np.sin(z) - z * np.cos(z)) / (2 * z - np.sin(2 * z)),
    ),
}


def foil() -> Iterator[Check]:
    conductance = _GAS["conductivity"] * (3 * 0.3 / _GAS["kinematic_viscosity"]) ** 0.5 / 0.3
    layer = {"thickness": 1e-4, "conductivity": 1e-4, "conductivity_across": 1e3, "density": 1e3, "specific_heat": 1e3}
    times = [each * 100 / conductance for each in FOIL]
    result = solve(
        {
            "fluid": _GAS,
            "stream": {"velocity": 3, "temperature": 300},
            "body": {"length": 0.3},
            "wall": {"heat_flux": 100, "layer": [layer]},
            "time": {"duration": times[-1], "outputs": times},
        }
    )
    for (time, reference), found in zip(FOIL.items(), result["T_wall"].values[:, -1], strict=True):
        yield Check(f"rise of a foil at t = {time}", (found - 300) * conductance / 100, reference, 1e-3)


def _centre(shape: str, biot: float, fourier: float) -> float:
    equation, weight = _SERIES[shape]
    places = np.linspace(1e-3, 40, 2000)
    signs = np.flatnonzero(np.diff(np.sign(equation(places, biot))))
    roots = np.array([brentq(equation, places[each], places[each + 1], (biot,)) for each in signs])
    return float(weight(roots) @ np.exp(-(roots**2) * fourier))


def quenching() -> Iterator[Check]:
    """Check the middle of a slab, a cylinder and a sphere. The slab is cooled at its back alone."""
    layer = {"thickness": 0.01, "conductivity": 0.2, "density": 1e3, "specific_heat": 2e3}
    times = [each * 1e3 for each in _FOURIER_NUMBERS]
    for shape in _SERIES:
        is_slab = shape == "plate"
        result = solve(
            {
                "fluid": _GAS | ({"conductivity": 1e-9} if is_slab else {}),
                "stream": {"velocity": 5, "temperature": 300},
                "body": {"length": 0.3} if is_slab else {"shape": shape, "diameter": 0.02},
                "wall": {"layer": [layer]} | ({"back": {"temperature": 300, "h": 60}} if is_slab else {}),
                "time": {"duration": times[-1], "outputs": times, "initial_temperature": 400},
            }
        )
        biot = (60 if is_slab else float(result["h_whole"][0])) * 0.01 / 0.2
        for fourier, found in zip(_FOURIER_NUMBERS, result["T_solid"].values[:, -1, 0 if is_slab else -1], strict=True):
            name = f"middle of a {'slab' if is_slab else shape}, Bi = {biot:.2g}, Fo = {fourier}"
            yield Check(name, (found - 300) / 100, _centre(shape, biot, fourier), 1e-3, absolute=True)
