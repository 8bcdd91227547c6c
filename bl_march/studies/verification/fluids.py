"""Real fluids, and a fast perfect gas with γ = 1.4 and Pr = 0.72. The references are independent of the march."""

import math
from collections.abc import Iterator
from typing import Any

import xarray as xr

from bl_march.api import solve
from bl_march.reading.toml_text import TomlTable
from bl_march.studies.verification.check import Check
from bl_march.studies.verification.laminar import with_groups

# These are cf √Re_x and Nu_x / √Re_x by fluid, T∞ and Tw. The properties are CoolProp's at 1 atm, and the groups use
# the stream's.
VARIABLE = {
    ("water", 293.15, 353.15): (0.541291, 0.832202),
    ("water", 353.15, 293.15): (0.753680, 0.354488),
    ("air", 300, 900): (0.603476, 0.280659),
}
RECOVERY_FACTORS = {0.71: 0.841736, 1: 1.0, 7: 2.527228}
AIR = {"gas_constant": 287.05, "heat_capacity_ratio": 1.4, "prandtl": 0.72, "viscosity": 1.8e-5}
# The keys are the Mach number, T∞, the slope of Ue/U, x and Tw, which is None if adiabatic. The values are cf √Re_x,
# and Tw or q x / (k √Re_x) in kelvin.
LAMINAR = {
    (2, 220, 0, 0.1, None): (0.6377489, 368.8415),
    (5, 220, 0, 0.1, 300): (0.6137537, -232.5757),
    (2, 220, -1, 0.05, None): (0.4124622, 372.0208),
    (2, 220, -1, 0.06, 300): (0.4173418, -20.31027),
    (1, 300, 1, 0.6, 200): (1.3527832, -35.92978),
}


def _plate(fluid: TomlTable, velocity: float, temperature: float, wall: TomlTable, length: float = 0.005) -> xr.Dataset:
    tables = {"fluid": fluid, "stream": {"velocity": velocity, "temperature": temperature}, "body": {"length": length}}
    return with_groups(solve(tables | {"wall": wall, "model": {"dissipation": "adiabatic" in wall}})).isel(x=-1)


def engine_oil() -> Iterator[Check]:
    """Check example 7-1 of Çengel, Heat and Mass Transfer, with the exact solution in place of its correlations."""
    oil = {"density": 876, "kinematic_viscosity": 2.485e-4, "conductivity": 0.1444, "prandtl": 2962}
    result = _plate(oil, 2, 333.15, {"temperature": 293.15}, length=5)
    for name, reference in (("drag", 58.0017), ("Nu_mean", 1951.62), ("heat_rate", -11272.5)):
        yield Check(name, float(result[name]), reference, 5e-6)  # The references have six digits.


def variable_properties() -> Iterator[Check]:
    for (name, stream, wall), (friction, heat) in VARIABLE.items():
        end = _plate({"name": name, "properties": "variable"}, 1, stream, {"temperature": wall})
        yield Check(f"2F, {name}, {stream:g} K over {wall:g} K", 2 * float(end["F"]), friction, 2e-4)
        yield Check(f"N, {name}, {stream:g} K over {wall:g} K", float(end["N"]), heat, 2e-4)


def viscous_heating() -> Iterator[Check]:
    end = _plate({"name": "air", "properties": "variable"}, 600, 250, {"adiabatic": True})
    yield Check("2F, air at 600 m/s", 2 * float(end["F"]), 0.638641, 2e-4)
    yield Check("adiabatic wall, K", float(end["T_wall"]), 399.17, 0.1, absolute=True)
    for prandtl, reference in RECOVERY_FACTORS.items():
        fluid = {"density": 1, "viscosity": 2e-5, "conductivity": 0.03, "prandtl": prandtl}
        yield Check(
            f"recovery factor, Pr = {prandtl}",
            float(_plate(fluid, 100, 300, {"adiabatic": True})["recovery_factor"]),
            reference,
            2e-4,
        )


def gas_case(mach: float, temperature: float, wall: float | None, **tables: Any) -> TomlTable:
    return {
        "fluid": AIR,
        "stream": {"mach": mach, "temperature": f"{temperature} K"} | tables.pop("stream", {}),
        "body": {"length": 1},
        "wall": {"temperature": f"{wall} K"} if wall else {"adiabatic": True},
    } | tables


def gases_at_speed() -> Iterator[Check]:
    for (mach, temperature, slope, x, wall), (friction, heat) in LAMINAR.items():
        speed = mach * math.sqrt(1.4 * 287.05 * temperature)
        edge = {"edge_velocity": {"expression": f"{speed!r} * (1 + {slope} * x)"}}
        end = solve(gas_case(mach, temperature, wall, stream=edge, body={"length": x})).isel(x=-1)
        name, root = (
            f"Mach {mach}, Ue/U = 1 {slope:+} x, {f'{wall} K' if wall else 'adiabatic'}",
            math.sqrt(end["Re_x"]),
        )
        yield Check(f"2F, {name}", float(end["cf"]) * root, friction, 1e-5)
        if wall:
            yield Check(f"Q, {name}", float(end["Nu"] * (wall - end["T_adiabatic"])) / root, heat, 1e-5)
        else:
            yield Check(f"Tw, {name}", float(end["T_wall"]), heat, 1e-5)
