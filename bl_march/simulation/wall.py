"""A case's [wall] as the solver's wall."""

import numpy as np

from bl_march.arrays import Array, Curve
from bl_march.case.distributions import Constant
from bl_march.case.model import Case
from bl_march.case.rules import thermal_keys
from bl_march.physics.walls.wall import Wall


def wall_key(case: Case) -> str | None:
    """The key that heats the wall; None in a flow-only case."""
    keys = thermal_keys(case.wall) or ["temperature"] * bool(case.dimensionless and case.dimensionless.prandtl)
    return keys[0] if keys else None


def wall_of(case: Case, stream_temperature: float) -> Wall:
    given, held = case.wall, wall_key(case) == "temperature"
    temperature, start = given.temperature or Constant(1.0), given.unheated_length

    def excess(x: Array) -> Array:
        return temperature(x) - stream_temperature

    curve: Curve = excess if held else given.heat_flux or Constant(0.0)
    return Wall((lambda x: np.where(x > start, curve(x), 0.0)) if start else curve, held)
