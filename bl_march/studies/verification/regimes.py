"""Checks across the regimes: from gases to oils, and from still air to wind."""

from collections.abc import Iterator
from itertools import product

from bl_march.api import solve
from bl_march.bundled import case_file
from bl_march.case.loading import load_case
from bl_march.correlations import ALL
from bl_march.studies.verification.check import Check
from bl_march.studies.verification.ducts import HALF_ANNULUS, duct_case

_PRANDTL_NUMBERS = (0.5, 0.7, 5, 20, 100, 1000)
_DUCT_REYNOLDS_NUMBERS = (1e4, 1e5, 1e6)
_TURBULENT_DUCT = {"transition": {"x": 0}, "wall": {"heat_flux": 1}}
# These are the temperature rises of the bundled conductor, by the wind's speed in m/s. They follow IEEE Standard 738,
# and were computed with Statnett's package linerate.
IEEE_738 = {
    0: 79.68,
    0.05: 79.68,
    0.1: 79.68,
    0.15: 79.68,
    0.2: 78.27,
    0.3: 70.99,
    0.6: 58.15,
    1: 48.93,
    2: 36.19,
    5: 22.70,
    10: 15.55,
}
# docs/validation.md explains these known gaps, which are shown and not judged.
_GAP_IN_A_PIPE, _STRONG_WIND = (1e6, 0.5), 10


def turbulent_pipes() -> Iterator[Check]:
    for reynolds, prandtl in product(_DUCT_REYNOLDS_NUMBERS, _PRANDTL_NUMBERS):
        case = duct_case("pipe", reynolds, 150, prandtl, body={"inlet": "developed"}, **_TURBULENT_DUCT)
        reference = float(ALL["gnielinski"](reynolds, prandtl))
        limit = None if (reynolds, prandtl) == _GAP_IN_A_PIPE else 0.1
        yield Check(f"Nu, Re = {reynolds:.0e}, Pr = {prandtl}", float(solve(case)["Nu"][-1]), reference, limit)


def turbulent_annuli() -> Iterator[Check]:
    for reynolds, prandtl in product(_DUCT_REYNOLDS_NUMBERS, _PRANDTL_NUMBERS):
        body = HALF_ANNULUS | {"inlet": "developed"}
        case = duct_case("annulus", reynolds, 150, prandtl, body=body, **_TURBULENT_DUCT)
        reference = float(ALL["petukhov_roizen"].unchecked(reynolds, prandtl, 0.5))
        limit = 0.15 if ALL["petukhov_roizen"].in_range(reynolds, prandtl, 0.5) else None
        yield Check(f"Nu, Re = {reynolds:.0e}, Pr = {prandtl}", float(solve(case)["Nu"][-1]), reference, limit)


def turbulent_plates() -> Iterator[Check]:
    for reynolds, prandtl in product((1e6, 1e7), _PRANDTL_NUMBERS):
        result = solve({"dimensionless": {"reynolds": reynolds, "prandtl": prandtl}, "transition": {"x": 0}})
        reference = float(ALL["petukhov_nusselt"].unchecked(reynolds, prandtl))
        yield Check(f"Nu, Re = {reynolds:.0e}, Pr = {prandtl}", float(result["Nu"][-1]), reference, 0.15)


def overhead_conductor() -> Iterator[Check]:
    for speed, reference in IEEE_738.items():
        result = solve(load_case(case_file("overhead_conductor"), {"stream.velocity": speed}))
        rise = float(result["T_wall_whole"] - result["T_stream"])
        yield Check(
            f"correlated temperature rise at {speed} m/s", rise, reference, None if speed >= _STRONG_WIND else 0.1
        )
