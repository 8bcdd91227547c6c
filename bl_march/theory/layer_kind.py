"""What kind of layer a result holds, which decides what it may be compared with."""

import tomllib
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr

from bl_march.arrays import Array


@dataclass(frozen=True)
class LayerKind:
    shape: str
    dimensionless: bool
    speed_exponent: float | None  # m, if Ue ∝ x^m
    wall_exponent: float | None  # likewise of the heated wall's given temperature excess or flux
    heated: bool
    flux_wall: bool
    unheated_length: float
    transpiration: bool
    variable: bool
    dissipation: bool

    @property
    def planar(self) -> bool:
        return self.shape not in ("sphere", "revolution")

    @property
    def flow_objection(self) -> str:
        """Why flat-plate friction laws do not hold here; empty if they do."""
        objections = {
            "pressure gradient": self.speed_exponent != 0,
            "body of revolution": not self.planar,
            "suction or blowing": self.transpiration,
            "variable properties": self.variable,
        }
        return next((reason for reason, holds in objections.items() if holds), "")

    @property
    def heat_objection(self) -> str:
        return self.flow_objection or ("wall not uniformly heated" if self.wall_exponent != 0 else "")


def _exponent(x: Array, values: Array, rounding: float) -> float | None:
    """p if the values are c x^p at every station."""
    middle = int(x.searchsorted(0.25 * x[-1]).clip(0, len(x) - 2))
    if len(x) < 3 or values[-1] * values[middle] <= 0:
        return None
    power = round(float(np.log(values[-1] / values[middle]) / np.log(x[-1] / x[middle])), 11) + 0.0
    return power if np.allclose(values, values[-1] * (x / x[-1]) ** power, rtol=1e-8, atol=rounding) else None


def _has_step(distribution: Any) -> bool:
    return isinstance(distribution, dict) and "x" in distribution and bool((np.diff(distribution["x"]) == 0).any())


def stored_case(result: xr.Dataset) -> dict[str, Any]:
    return tomllib.loads(result.attrs["case"])


def layer_kind(result: xr.Dataset) -> LayerKind:
    case, x = stored_case(result), result["x"].values
    wall, heated = case.get("wall", {}), "T_wall" in result
    flux_wall, start = "heat_flux" in wall or wall.get("adiabatic", False), wall.get("unheated_length", 0.0)
    wall_exponent = None
    if heated and (x > start).sum() > 2 and not _has_step(wall.get("heat_flux", wall.get("temperature"))):
        stream = float(result["T_stream"])
        given = result["q_wall"].values if flux_wall else result["T_wall"].values - stream
        wall_exponent = _exponent(x[x > start], given[x > start], 0 if flux_wall else 1e-14 * stream)
    return LayerKind(
        shape=case["body"]["shape"],
        dimensionless="dimensionless" in case,
        speed_exponent=_exponent(x, result["u_edge"].values, 0),
        wall_exponent=wall_exponent,
        heated=heated,
        flux_wall=flux_wall,
        unheated_length=start,
        transpiration=wall.get("normal_velocity", 0) != 0,
        variable=result.attrs["properties"] == "variable" and heated,
        dissipation=case["model"]["dissipation"],
    )
