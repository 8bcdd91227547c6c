"""Walls that lose and conduct heat, a chip on a board, and a wet plate.

The references were computed independently of the marcher, as in `laminar`. That of the chip is a sum of 100 cosine
modes, each solved as a board of the full width.
"""

from collections.abc import Iterator

from bl_march.api import solve
from bl_march.reading.toml_text import TomlTable
from bl_march.studies.verification.check import Check
from bl_march.studies.verification.ducts import GAS

CHIP = {"from": 0.05, "to": 0.077, "power": 3}
BOARD: TomlTable = {
    "fluid": GAS,
    "stream": {"velocity": 3, "temperature": 300},
    "body": {"length": 0.16, "width": 0.1},
    "wall": {"layer": [{"thickness": 0.0016, "conductivity": 25, "conductivity_across": 1e6}]},
}
PLATE = {
    "fluid": {"density": 1.2, "kinematic_viscosity": 1.5e-5, "conductivity": 0.026, "prandtl": 0.7},
    "stream": {"velocity": 3, "temperature": 300},
    "body": {"length": 0.2},
}
_BOARD = {"thickness": 0.002, "conductivity": 25, "conductivity_across": 0.3}
# Each has the wall, and Tw - T∞ by x.
WALLS: dict[str, tuple[dict[str, object], dict[float, float]]] = {
    "cooled back": ({"heat_flux": 520, "back": {"h": 10, "temperature": 300}}, {0.2: 26.65229}),
    "radiation": ({"heat_flux": 2000, "emissivity": 0.8}, {0.2: 112.17700}),
    "heated back": ({"back": {"h": 1 / 0.045, "temperature": 350}}, {0.2: 35.67697}),
    "board": ({"heat_flux": 520, "layer": [_BOARD]}, {0.02: 21.4959, 0.1: 34.7163, 0.2: 43.0639}),
    "metal": (
        {"heat_flux": 520, "layer": [{"thickness": 0.002, "conductivity": 200}]},
        {0.02: 30.3911, 0.1: 34.3447, 0.2: 36.7076},
    ),
}
# These are F, N and m x / (μ √Re_x) at Pr = 0.7 and Sc = 0.6, by Y at the wall and in the stream.
WET_PLATE = {
    (0.1, 0.01): (0.30137057, 0.27022961, 0.04288864),
    (0.5, 0): (0.15574518, 0.15911259, 0.26449419),
    (0.01, 0.3): (0.4638592, 0.38711859, -0.17519326),
}
_ROOT = 100  # This is the square root of Re.


def narrow_chips() -> Iterator[Check]:
    for label, edges, references in (
        ("the full width", {}, (16.2455, 17.0110)),
        ("27 mm wide", {"left": 0.02, "right": 0.047}, (23.474, 26.301)),
    ):
        result = solve(BOARD | {"wall": BOARD["wall"] | {"heater": [CHIP | edges]}})
        for name, reference in zip(("mean", "max"), references, strict=True):
            yield Check(f"{name} rise, {label}", result[f"T_heater_{name}"].item() - 300, reference, 1e-3)


def real_walls() -> Iterator[Check]:
    for name, (wall, rises) in WALLS.items():
        result = solve(PLATE | {"wall": wall, "output": {"stations": list(rises)}})
        for x, rise in rises.items():
            found = float(result["T_wall"].sel(x=x)) - 300
            yield Check(f"Tw - T∞, {name}, x = {x}", found, rise, 1e-4 if "layer" in wall else 1e-6)


def wet_plates() -> Iterator[Check]:
    for (wall, stream), references in WET_PLATE.items():
        case = {
            "dimensionless": {"reynolds": _ROOT**2, "prandtl": 0.7},
            "vapour": {"schmidt": 0.6, "mass_fraction": stream},
            "wall": {"vapour_fraction": wall},
        }
        end = solve(case).isel(x=-1)
        values = {"F": end["cf"] * _ROOT / 2, "N": end["Nu"] / _ROOT, "mass flux": end["mass_flux"] * _ROOT}
        for (name, value), reference in zip(values.items(), references, strict=True):
            yield Check(f"{name}, Y from {wall} to {stream}", float(value), reference, 1e-6)
        yield Check(f"balance, Y from {wall} to {stream}", float(end["vapour_balance"]), 0, 1e-6, absolute=True)
