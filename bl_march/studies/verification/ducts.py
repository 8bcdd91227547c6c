"""Pipes, channels, annuli and chimneys. The laminar references are independent of the march."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.optimize import brentq

from bl_march.api import solve
from bl_march.case.schema import STANDARD_GRAVITY
from bl_march.correlations import ALL
from bl_march.reading.toml_text import TomlTable
from bl_march.studies.verification.check import Check

_REYNOLDS = 1000
# By x / (Dh Re), these are f Re, Δp / (ρ U²/2), the central over the mean speed, and Nu when isothermal and under a
# uniform flux.
ENTRANCE = {
    "pipe": {
        0.001: (138.126, 0.43607, 1.19836, 10.9946, 14.9316),
        0.01: (77.2725, 1.53635, 1.59113, 4.69530, 6.14780),
        0.3: (64, 20.4473, 2, 3.656793, 48 / 11),
    },
    "channel": {
        0.001: (151.676, 0.44053, 1.20022, 12.5773, 16.3309),
        0.01: (98.2319, 1.60916, 1.48088, 7.57769, 8.54402),
        0.1: (96, 10.2694, 1.5, 7.540701, 140 / 17),
    },
}
GRAETZ = {0.001: 10.1302, 0.01: 4.91607}  # This is Nu by x / (D Re Pr).
HALF_ANNULUS: TomlTable = {"diameter": 2, "inner_diameter": 1}
# By x / (Dh Re), these are Nu when isothermal and under a uniform flux, then f Re on each wall, and Δp / (ρ U²/2).
ONE_WALL_HEATED: dict[str, dict[float, tuple[float, ...]]] = {
    "annulus": {
        0.001: (12.8203, 16.5253, 163.347, 145.585, 0.440746),
        0.01: (6.59816, 7.751892, 112.4055, 90.4026, 1.610482),
        0.3: (5.738103, 6.181015, 110.87524, 87.43762, 29.25739),
    },
    "channel": {0.001: (11.7952, 15.6029), 0.01: (5.65051, 6.89813), 0.3: (4.860737, 70 / 13)},
}
# These are Nu and U b² / (ν L), by the Elenbaas number.
CHIMNEYS = {3: (0.118708, 0.339165), 50: (1.17236, 3.48394), 1000: (3.44792, 18.00196)}
GAS = {"density": 1.2, "kinematic_viscosity": 1.5e-5, "conductivity": 0.026, "prandtl": 0.7}


def duct_case(shape: str, reynolds: float, length: float, prandtl: float = 0.7, **tables: Any) -> TomlTable:
    body = {"shape": shape, "length": length} | tables.pop("body", {})
    return {"dimensionless": {"reynolds": reynolds, "prandtl": prandtl}, "body": body} | tables


def laminar_ducts() -> Iterator[Check]:
    for shape, rows in ENTRANCE.items():
        stations = [_REYNOLDS * place for place in rows]
        case = duct_case(shape, _REYNOLDS, stations[-1], output={"stations": stations})
        held, loaded = solve(case), solve(case | {"wall": {"heat_flux": 1}})
        for x, (place, references) in zip(stations, rows.items(), strict=True):
            at = held.sel(x=x)
            found = {
                "f Re": at["friction_factor"] * _REYNOLDS,
                "Δp": 2 * at["pressure_drop"],
                "centre speed": at["u_edge"],
            }
            found |= {"Nu": at["Nu"], "Nu under a flux": loaded["Nu"].sel(x=x)}
            for (name, value), reference in zip(found.items(), references, strict=True):
                developed = x == stations[-1] and name != "Δp"
                yield Check(
                    f"{name}, {shape}, x/(Dh Re) = {place}", float(value), reference, 1e-6 if developed else 1e-4
                )
    stations = [0.7 * _REYNOLDS * place for place in GRAETZ]
    result = solve(
        duct_case("pipe", _REYNOLDS, stations[-1], body={"inlet": "developed"}, output={"stations": stations})
    )
    for x, (place, reference) in zip(stations, GRAETZ.items(), strict=True):
        yield Check(f"Nu, Graetz, x/(D Re Pr) = {place}", float(result["Nu"].sel(x=x)), reference, 1e-4)


def turbulent_pipes() -> Iterator[Check]:
    """Check the default model, which is Spalart-Allmaras."""
    for reynolds in (1e4, 1e5, 1e6):
        # This is Prandtl's law for 1/√f.
        root = brentq(lambda root, re=reynolds: root - 2 * np.log10(re / root) + 0.8, 1, 30)
        end = solve(duct_case("pipe", reynolds, 150, body={"inlet": "developed"}, transition={"x": 0})).isel(x=-1)
        yield Check(f"f against Prandtl, Re = {reynolds:.0e}", float(end["friction_factor"]), root**-2, 0.04)


def two_walls() -> Iterator[Check]:
    for shape, rows in ONE_WALL_HEATED.items():
        stations, body = [_REYNOLDS * place for place in rows], HALF_ANNULUS if shape == "annulus" else {}
        case = duct_case(
            shape, _REYNOLDS, stations[-1], body=body, far_wall={"adiabatic": True}, output={"stations": stations}
        )
        held, loaded = (solve(case | {"wall": {key: 1}}) for key in ("temperature", "heat_flux"))
        for x, (place, references) in zip(stations, rows.items(), strict=True):
            at = held.sel(x=x)
            found = {
                "Nu": at["Nu"],
                "Nu under a flux": loaded["Nu"].sel(x=x),
                "f Re, inner wall": 8 * _REYNOLDS * at["tau_wall"],
                "f Re, outer wall": 8 * _REYNOLDS * at["tau_far_wall"],
                "Δp": 2 * at["pressure_drop"],
            }
            for (name, value), reference in zip(found.items(), references, strict=False):
                yield Check(f"{name}, {shape}, x/(Dh Re) = {place}", float(value), reference, 1e-4)
    for reynolds in (3e4, 1e5):
        body = HALF_ANNULUS | {"inlet": "developed"}
        at = solve(duct_case("annulus", reynolds, 200, body=body, transition={"x": 0})).isel(x=-1)
        friction = ALL["colebrook"](64 / ALL["annulus_friction"].unchecked(reynolds, 0.5))
        yield Check(f"f, annulus, Re = {reynolds:g}", float(at["friction_factor"]), float(friction), 0.05)


def chimney_case(elenbaas: float, gap: float = 0.02, excess: float = 20) -> dict[str, object]:
    rayleigh = STANDARD_GRAVITY * excess / 300 * gap**3 * GAS["prandtl"] / GAS["kinematic_viscosity"] ** 2
    return {
        "fluid": GAS,
        "stream": {"velocity": 0, "temperature": 300},
        "body": {"shape": "channel", "gap": gap, "length": rayleigh * gap / elenbaas},
        "wall": {"temperature": 300 + excess},
        "buoyancy": {"direction": "up"},
    }


def chimneys() -> Iterator[Check]:
    gap, excess = 0.02, 20
    for elenbaas, (nusselt, speed) in CHIMNEYS.items():
        result = solve(chimney_case(elenbaas, gap, excess))
        found = result["heat_rate"] * gap / (result["area"] * excess * GAS["conductivity"])
        yield Check(f"Nu, El = {elenbaas}", float(found), nusselt, 1e-4)
        found = result["u_stream"] * gap**2 / (GAS["kinematic_viscosity"] * result["x"][-1])
        yield Check(f"U b²/(ν L), El = {elenbaas}", float(found), speed, 1e-4)


def lagged_pipes() -> Iterator[Check]:
    """Check the cooling of the whole flow against resistances in series.

    That of the inside is a thousandth of their sum.
    """
    bore, lagging, conductivity, h, flow, specific_heat = 0.05, 0.05, 0.04, 10, 0.5, 4200
    for length in (0.1, 100, 1e4):
        result = solve(
            {
                "fluid": {"density": 965, "viscosity": 3.2e-4, "conductivity": 0.67, "specific_heat": specific_heat},
                "stream": {"mass_flow": flow, "temperature": 360, "pressure": 1e6},
                "body": {"shape": "pipe", "diameter": bore, "length": length},
                "wall": {
                    "layer": [{"thickness": lagging, "conductivity": conductivity}],
                    "back": {"temperature": 280, "h": h},
                },
                "transition": {"x": 0},
            }
        )
        outer = bore + 2 * lagging
        resistance = (
            math.log(outer / bore) / (2 * conductivity) + 1 / (h * outer) + 1 / (result["h_mean"] * bore)
        ) / math.pi
        loss = -flow * specific_heat * 80 * math.expm1(-length / (resistance * flow * specific_heat))
        yield Check(f"loss of a lagged pipe, {length:g} m", float(result["heat_back"]), loss, 1e-3)
    for reynolds, roughness in ((1e4, 0.01), (1e5, 1e-3), (1e6, 1e-4), (1e7, 0.01)):
        wall = {"roughness": roughness, "roughness_kind": "commercial"}
        result = solve(duct_case("pipe", reynolds, 10, body={"inlet": "developed"}, wall=wall, transition={"x": 0}))
        colebrook = float(ALL["colebrook"](reynolds, roughness))
        yield Check(f"f, Re = {reynolds:g}, k/D = {roughness:g}", float(result["friction_factor"][-1]), colebrook, 0.05)
