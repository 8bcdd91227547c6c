"""Pipelines, exchangers and rectangular passages."""

import math
from collections.abc import Iterator

from bl_march.api import solve
from bl_march.studies.verification.check import Check

# These are by the ratio of the sides: f Re, and the mean Nu of isothermal walls at each of `_GRAETZ_LENGTHS`. They are
# from a Galerkin solution over the section, with a developed flow, and are good to 0.2 %.
RECTANGLES = {
    1: (56.91, 11.18, 6.473, 4.032, 3.032),
    0.5: (62.19, 11.69, 6.866, 4.461, 3.451),
    0.25: (72.93, 12.75, 7.732, 5.456, 4.510),
    0.125: (82.34, 13.71, 8.549, 6.441, 5.669),
}
_GRAETZ_LENGTHS = (0.002, 0.01, 0.05, 1)  # x / (Dh Re Pr)
_OIL = {"density": 900, "viscosity": 0.5, "conductivity": 0.14, "specific_heat": 1900}


def rectangle_case(
    aspect: float, graetz_length: float, prandtl: float = 0.7, inlet: str = "developed"
) -> dict[str, object]:
    """Return a rectangle at Re = 1000."""
    diameter = 2 * aspect / (1 + aspect)
    size = {"gap": aspect, "width": 1, "length": graetz_length * diameter * 1000 * prandtl}
    return {
        "dimensionless": {"reynolds": 1000 / diameter, "prandtl": prandtl},
        "body": {"shape": "rectangle", "inlet": inlet} | size,
    }


def rectangles() -> Iterator[Check]:
    for aspect, (friction, *nusselts) in RECTANGLES.items():
        for length, nusselt in zip(_GRAETZ_LENGTHS, nusselts, strict=True):
            result = solve(rectangle_case(aspect, length))
            yield Check(f"mean Nu, sides 1 : {aspect}, x* = {length}", float(result["Nu_mean"]), nusselt, 0.05)
        yield Check(f"f Re, sides 1 : {aspect}", 1000 * float(result["friction_factor"][-1]), friction, 0.05)


def friction_heat() -> Iterator[Check]:
    """Far down a laminar pipe at one temperature, the wall takes all the heat of friction, and Nu is 48/5."""
    pipe = {
        "fluid": _OIL,
        "stream": {"velocity": 1, "temperature": 300, "pressure": 1e9},
        "body": {"shape": "pipe", "diameter": 0.004, "length": 300, "inlet": "developed"},
        "model": {"dissipation": True},
    }
    end = solve(pipe | {"wall": {"temperature": 300}}).isel(x=-1)
    yield Check("Nu of friction heat alone", float(end["Nu"]), 48 / 5, 2e-3)
    yield Check("wall flux of friction heat", float(end["q_wall"]), -8 * _OIL["viscosity"] / 0.004, 2e-3)
    insulated = solve(pipe | {"wall": {"adiabatic": True}})
    rise = float(insulated["pressure_drop_outlet"]) / (_OIL["density"] * _OIL["specific_heat"])
    yield Check("warming of an insulated line", float(insulated["T_outlet"]) - 300, rise, 1e-3)


def effectiveness(transfer_units: float, ratio: float, direction: str) -> float:
    if direction == "parallel":
        return -math.expm1(-transfer_units * (1 + ratio)) / (1 + ratio)
    if abs(1 - ratio) < 1e-6:
        return transfer_units / (1 + transfer_units)
    left = math.exp(-transfer_units * (1 - ratio))
    return (1 - left) / (1 - ratio * left)


def exchangers() -> Iterator[Check]:
    for direction in ("counter", "parallel"):
        for length, ratio in ((0.1, 1), (10, 1), (190, 1), (10, 0.5), (20, 0.1)):
            back = {"fluid": "water", "temperature": 300, "h": 4000, "mass_flow": 0.3 * ratio, "direction": direction}
            result = solve(
                {
                    "fluid": {"name": "water"},
                    "stream": {"mass_flow": 0.3, "temperature": 302, "pressure": 3e5},
                    "body": {"shape": "pipe", "diameter": 0.02, "length": length},
                    "wall": {"back": back},
                    "transition": {"x": 0},
                }
            )
            units = float(result["NTU"])
            name = f"effectiveness, {direction}, NTU = {units:.2g}, capacity ratio {ratio}"
            yield Check(name, float(result["effectiveness"]), effectiveness(units, ratio, direction), 0.01)
