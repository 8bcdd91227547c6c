"""Laminar cases with known answers: plates, wedges, rods, moving walls, and free and mixed convection.

Unless credited, the references were computed independently of the marcher, by Chebyshev collocation
with Radau IIA steps or by a boundary-value solver. F is cf √Re_x / 2, and N is Nu_x / √Re_x.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import xarray as xr

from bl_march.api import load_case, solve
from bl_march.reading.toml_text import TomlTable
from bl_march.studies.verification.check import Check

REYNOLDS = 1e4
BLASIUS_SHEAR = 0.664114672 / 2
# This is N by Pr, on an isothermal wall and under a uniform flux.
PRANDTL_TABLE = {
    0.001: (0.017315682, 0.026761950),
    0.01: (0.051588518, 0.077558351),
    0.1: (0.140029401, 0.200653883),
    0.7: (0.292680223, 0.405893707),
    1: (0.332057336, 0.458970243),
    7: (0.645921979, 0.885618452),
    100: (1.571831753, 2.151966266),
    2962: (4.86438055, 6.65900645),
    1e5: (15.72180, 21.52200),
}
# This is f''(0) by β for f''' + f f'' + β (1 - f'²) = 0, from Inglis (1962), DTIC AD0481404.
INGLIS = {-0.19: 0.0856997, -0.14: 0.23973594, 0.2: 0.68670818, 0.8: 1.120267657, 1.6: 1.5215139959}
_ROOT = 100  # This is the square root of Re.
_STILL = {"stream.velocity": 0}
# Each has the keys, F and N at the end for Pr = 0.7, and the limit that the reference's digits allow.
LAYERS: dict[str, tuple[dict[str, object], float, float, float]] = {
    "rod, √(νx/U) = 0.25 radii": ({"body": {"shape": "rod", "diameter": 0.08}}, 0.4793941, 0.43354539, 1e-6),
    "rod, 1 radius": ({"body": {"shape": "rod", "diameter": 0.02}}, 0.8063754, 0.74672057, 1e-6),
    "rod, 10 radii": ({"body": {"shape": "rod", "diameter": 0.002}}, 3.2621, 3.1156, 2e-5),
    "Sakiadis' sheet": (_STILL | {"wall.velocity": 1}, -0.44374831, 0.34923585, 1e-6),
    "wall at half speed": ({"wall.velocity": 0.5}, 0.23245508, 0.39546877, 1e-6),
}
# These are F and N at Pr = 0.7, by Ri = Gr_x / Re_x².
MIXED = {1: (1.2033534, 0.4087348), 10: (5.6781307, 0.6548004), -0.1: (0.1958743, 0.2614316)}
# These are the wall shear and the heat flux of Ostrach's problem by Pr, at x = 1 with ΔT = ν = k = g β = 1.
OSTRACH = {
    0.01: (1.3968956, 0.0569880),
    0.72: (0.9560360, 0.3568303),
    7: (0.6374998, 0.7455123),
    100: (0.3559477, 1.5495357),
}
# These are the same on a cylinder of radius 1 at Pr = 1 (Merkin's problem) by the angle from the bottom, with the limit
# of each.
MERKIN = {1e-4: (None, 0.4214313, 1e-6), math.pi / 2: (0.9577572, 0.3746358, 1e-6), math.pi: (0.3388, 0.1942, 2.6e-4)}


class Flow(NamedTuple):
    tables: TomlTable
    stations: dict[float, tuple[float | None, float]]  # These are F and N by x, at Pr = 0.7.
    limit: float = 1e-6


_HOWARTH: TomlTable = {"stream": {"edge_velocity": {"expression": "1 - x"}}}


_CYLINDER: TomlTable = {"body": {"shape": "cylinder", "diameter": 2}}


FLOWS = {
    "wedge, m = -0.05": Flow({"body": {"shape": "wedge", "exponent": -0.05}}, {1: (0.213483741, 0.265375881)}),
    "wedge, m = 1/3": Flow({"body": {"shape": "wedge", "exponent": 1 / 3}}, {1: (0.757447581, 0.384155955)}),
    "wedge, m = 1": Flow({"body": {"shape": "wedge", "exponent": 1}}, {1: (1.232587657, 0.495865685)}),
    "Howarth": Flow(_HOWARTH, {0.05: (0.244073046, 0.269389304), 0.1: (0.116231443, 0.226923697)}),
    "cylinder": Flow(_CYLINDER, {math.pi / 6: (1.183065325, 0.486462471), math.pi / 2: (0.595274143, 0.372469958)}),
    "sphere": Flow(
        {"body": {"shape": "sphere", "diameter": 2}},
        {1e-4: (1.311937694, 0.665377632), math.pi / 3: (1.075854035, 0.586845772)},
    ),
    # At this Reynolds number (vw/U)² Re_x is x.
    "suction": Flow(
        {"wall": {"normal_velocity": -0.01}}, {0.25: (0.680481827, 0.537850838), 1: (1.092597004, 0.816430709)}
    ),
    "blowing": Flow({"wall": {"normal_velocity": 0.01}, "body": {"length": 0.1}}, {0.075: (0.1802668, 0.1772744)}),
    "sucked cone": Flow(
        {"body": {"shape": "revolution", "radius": {"expression": "x / 4"}}, "wall": {"normal_velocity": -0.01}},
        {0.25: (0.9394840, 0.7662335)},
    ),
    "Tw - T∞ ∝ x": Flow({"wall": {"temperature": {"expression": "x"}}}, {0.5: (None, 0.4803361)}),
    "heated from 0.25": Flow(
        {"wall": {"unheated_length": 0.25}},
        {0.3: (None, 0.59500842), 0.5: (None, 0.40176756), 1: (None, 0.34138751)},
        1e-4,
    ),
    "flux from 0.25": Flow(
        {"wall": {"unheated_length": 0.25, "heat_flux": 1}},
        {0.3: (None, 0.72868809), 0.5: (None, 0.50732912), 1: (None, 0.44477816)},
        1e-4,
    ),
}


def scaled(prandtl: float = 0.7, **tables: Any) -> xr.Dataset:
    """Solve a dimensionless case, and add F and N to its result."""
    result = solve({"dimensionless": {"reynolds": REYNOLDS, "prandtl": prandtl}, **tables})
    return with_groups(result)


def with_groups(result: xr.Dataset) -> xr.Dataset:
    root = result["Re_x"] ** 0.5
    return result.assign(F=result["cf"] * root / 2, N=result["Nu"] / root)


def blasius() -> Iterator[Check]:
    end = scaled().isel(x=-1)
    yield Check("F", float(end["F"]), BLASIUS_SHEAR, 1e-6)
    for name, reference, limit in (
        ("displacement_thickness", 1.720787658, 1e-6),
        ("momentum_thickness", 0.664114672, 1e-6),
        ("delta_99", 4.910, 1e-3),
    ):
        yield Check(f"{name} √Re", float(end[name]) * REYNOLDS**0.5, reference, limit)
    yield Check("v √Re at the edge", float(end["v"][-1]) * REYNOLDS**0.5, 1.720787658 / 2, 1e-5)
    yield Check("F, physical frame", float(scaled(numerics={"frame": "physical"})["F"][-1]), BLASIUS_SHEAR, 5e-3)


def prandtl_numbers() -> Iterator[Check]:
    for prandtl, references in PRANDTL_TABLE.items():
        for (name, wall), reference in zip((("isothermal", {}), ("flux", {"heat_flux": 1})), references, strict=True):
            value = float(scaled(prandtl, wall=wall)["N"][-1])
            yield Check(f"N, Pr = {prandtl:g}, {name}", value, reference, 1e-5 if prandtl == 1e5 else 1e-6)


def surfaces() -> Iterator[Check]:
    for name, flow in FLOWS.items():
        result = scaled(output={"stations": list(flow.stations)}, **flow.tables)
        for x, references in flow.stations.items():
            for group, reference in zip("FN", references, strict=True):
                if reference:
                    yield Check(f"{group}, {name}, x = {x:.4g}", float(result[group].sel(x=x)), reference, flow.limit)
    for beta, reference in INGLIS.items():
        shear = float(scaled(body={"shape": "wedge", "angle": beta * math.pi})["F"][-1]) * math.sqrt(2 - beta)
        yield Check(f"f''(0), Inglis, β = {beta}", shear, reference, 1e-5)


def separation() -> Iterator[Check]:
    measured = scaled(body={"shape": "cylinder", "outer_flow": "hiemenz"})
    yield Check("cylinder in Hiemenz's flow, degrees", float(measured["separation_angle"]), 79.6, 0.05, absolute=True)
    yield Check("Howarth, x", float(scaled(**_HOWARTH)["x_separation"]), 0.11978, 5e-5, absolute=True)
    yield Check(
        "cylinder, degrees (Terrill 1960)", float(scaled(**_CYLINDER)["separation_angle"]), 104.45, 0.03, absolute=True
    )


def _at_the_end(changes: dict[str, object]) -> tuple[float, float]:
    end = solve(load_case({"dimensionless": {"reynolds": _ROOT**2, "prandtl": 0.7}}, changes)).isel(x=-1)
    return float(end["cf"]) * _ROOT / 2, float(end["Nu"]) / _ROOT


def rods_and_moving_walls() -> Iterator[Check]:
    for name, (changes, *references, limit) in LAYERS.items():
        for symbol, value, reference in zip("FN", _at_the_end(changes), references, strict=True):
            yield Check(f"{symbol}, {name}", value, reference, limit)
    stretched = _at_the_end(_STILL | {"wall.velocity": {"expression": "x"}, "dimensionless.prandtl": 1})
    yield Check("F, Crane's sheet", stretched[0], -1, 1e-6)
    yield Check("N, Crane's sheet at Pr = 1", stretched[1], 1 / (math.e - 1), 1e-6)


def buoyant_case(prandtl: float, speed: float = 0, direction: str = "up", **tables: object) -> dict[str, object]:
    return {
        "fluid": {"density": 1, "kinematic_viscosity": 1, "conductivity": 1, "prandtl": prandtl, "expansion": 1},
        "stream": {"velocity": speed, "temperature": 300},
        "body": {"length": 1},
        "wall": {"temperature": 301},
        "buoyancy": {"direction": direction, "gravity": 1},
    } | tables


def mixed_convection() -> Iterator[Check]:
    """At unit speed, Ri is x."""
    for richardson, (friction, heat) in MIXED.items():
        case = buoyant_case(0.7, 1, "up" if richardson > 0 else "down", body={"length": abs(richardson)})
        end = with_groups(solve(case)).isel(x=-1)
        yield Check(f"F, Ri = {richardson}", float(end["F"]), friction, 1e-6)
        yield Check(f"N, Ri = {richardson}", float(end["N"]), heat, 1e-6)
    opposed = with_groups(solve(buoyant_case(1, 1, "down", output={"stations": [0.18, 0.191]})))
    yield Check("F, Ri = -0.18, Pr = 1", float(opposed["F"].sel(x=0.18)), 0.05810, 5e-6, absolute=True)
    yield Check("F, Ri = -0.191, Pr = 1", float(opposed["F"].sel(x=0.191)), 0.0150, 5e-5, absolute=True)
    yield Check("-Ri at separation", float(opposed["x_separation"]), 0.192, 1e-3, absolute=True)


def _at_the_wall(
    name: str, at: xr.Dataset, shear: float | None, flux: float | None, limit: float = 1e-6
) -> Iterator[Check]:
    for variable, reference in (("tau_wall", shear), ("q_wall", flux)):
        if reference:
            yield Check(f"{variable}, {name}", float(at[variable]), reference, limit)


def free_convection() -> Iterator[Check]:
    for prandtl, references in OSTRACH.items():
        yield from _at_the_wall(f"Pr = {prandtl}", solve(buoyant_case(prandtl)).isel(x=-1), *references)
    end = solve(buoyant_case(0.72, wall={"heat_flux": 1})).isel(x=-1)
    yield from _at_the_wall("uniform flux", end, 1.5500202, None)
    yield Check("ΔT, uniform flux", float(end["T_wall"]) - 300, 2.0520877, 1e-6)
    end = solve(buoyant_case(0.72, wall={"temperature": {"expression": "301 + x"}})).isel(x=-1)
    yield from _at_the_wall("ΔT = 1 + x", end, 1.4636844, 1.0790120)
    cylinder = solve(buoyant_case(1, body={"shape": "cylinder", "diameter": 2}, output={"stations": list(MERKIN)}))
    for angle, row in MERKIN.items():
        yield from _at_the_wall(f"cylinder at {math.degrees(angle):.0f}°", cylinder.sel(x=angle), *row)
