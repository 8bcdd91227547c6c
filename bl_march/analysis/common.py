"""What the analyses share: the attributes of their variables, their refusals, and the state of the fluid."""

from collections.abc import Mapping

import numpy as np
import xarray as xr

from bl_march.arrays import Array
from bl_march.errors import CaseError
from bl_march.results.stored_case import kind_of
from bl_march.simulation.setup.prepare import PreparedCase

_COMPRESSIBLE = 0.3  # This is a Mach number.


def described(result: xr.Dataset, units: str, long_name: str) -> dict[str, str]:
    return {"units": "1" if kind_of(result).dimensionless else units, "long_name": long_name}


def refuse_unless_plain(result: xr.Dataset, method: str, further: Mapping[str, object]) -> None:
    """Refuse all but a thin, incompressible layer on a wall at rest in a stream, and also what `further` lists."""
    kind = kind_of(result)
    reasons = {
        "is a duct": kind.duct,
        "has no stream": kind.at_rest,
        "has a moving wall": kind.moving,
        "has buoyancy": kind.buoyant,
        "is a rod, whose layer is not thin": kind.shape == "rod",
        "is above Mach 0.3": "mach_edge" in result and result["mach_edge"].max() > _COMPRESSIBLE,
    }
    for reason in (reason for reason, holds in {**reasons, **further}.items() if holds):
        raise CaseError(f"{method} is for a plain, incompressible boundary layer in a stream, but this case {reason}.")


def local_properties(result: xr.Dataset, prepared: PreparedCase, temperature: Array, pressure: Array) -> Array:
    """Return the density, viscosity, conductivity and specific heat with which the layer was marched.

    A case without a density has 1 for it.
    """
    fluid = prepared.fluid
    if kind_of(result).variable and fluid.phase:
        found = fluid.phase.sample(temperature.ravel())[:4].reshape(4, *temperature.shape)
        found[0] *= pressure / fluid.pressure if fluid.is_gas else 1
        return found
    density = float(np.nan_to_num(result["density"], nan=1.0))
    viscosity = density * float(result["kinematic_viscosity"])
    conductivity, prandtl = (float(result.get(name, np.nan)) for name in ("conductivity", "Pr"))
    return np.multiply.outer(
        [density, viscosity, conductivity, prandtl * conductivity / viscosity], np.ones(temperature.shape)
    )


def edge_pressure(result: xr.Dataset, prepared: PreparedCase) -> Array:
    """Return the pressure that the properties follow, along x."""
    follows = prepared.problem.table and prepared.problem.table.isentropic and "p_edge" in result
    return result["p_edge"].values if follows else np.full(result.sizes["x"], prepared.fluid.pressure)


def curvature_across(prepared: PreparedCase, x: Array) -> Array:
    """Return c, such that a ring at y from the wall has the area 1 + c y."""
    problem = prepared.problem
    if problem.duct:
        return np.full(len(x), problem.duct.curvature)
    return problem.curvature(x - prepared.geometry.start) if problem.curvature else 0 * x
