"""Liquid mercury, which CoolProp lacks. mercury.csv gives the source of its data."""

from functools import cache
from importlib.resources import files

import numpy as np

from bl_march.arrays import Array
from bl_march.errors import RefusedKeyError
from bl_march.physics.fluids.properties import BOILS, Phase
from bl_march.physics.fluids.stated_phase import stated


def is_mercury(typed: str) -> bool:
    return stated(typed).substance.strip().lower() in ("mercury", "hg")


@cache
def _table() -> Array:
    with files(__package__).joinpath("mercury.csv").open(encoding="utf-8") as file:
        return np.loadtxt(file, delimiter=",").T


def mercury_vapour_pressure(temperature: Array) -> Array:
    """Interpolate ln p against 1/T, in which it is nearly straight."""
    return np.asarray(np.exp(np.interp(-1 / temperature, -1 / _table()[0], np.log(_table()[-1]))))


def mercury_phases(pressure: float) -> list[Phase]:
    rows = _table()[:, _table()[-1] < pressure]
    if rows.shape[1] < 2:
        raise RefusedKeyError("stream.pressure", f"mercury boils at {pressure:g} Pa.", "Give a higher pressure.")
    no_data = "the data for mercury end"
    above = no_data if rows.shape == _table().shape else f"mercury {BOILS} at {pressure:g} Pa"
    columns = np.vstack((rows[1:-1], np.full(rows.shape[1], np.nan)))
    return [Phase("liquid mercury (from the package thermo)", rows[0], columns, no_data, above)]
