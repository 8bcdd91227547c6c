"""Building the result Dataset."""

from collections.abc import Mapping

import numpy as np
import xarray as xr

from bl_march.arrays import Array
from bl_march.results.sides import PER_SIDE
from bl_march.results.variables import describe
from bl_march.version import __version__

FORMAT_VERSION = 1
_DIMENSIONS = ((), ("x",), ("x", "eta"))
_OWN_DIMENSIONS = {"eta": ("eta",), "depth": ("depth",), "T_solid": ("x", "depth"), "z": ("z",)}
_OWN_DIMENSIONS |= dict.fromkeys(("heater", "T_heater_max", "T_heater_min", "T_heater_mean", "T_junction"), ("heater",))
_OWN_DIMENSIONS |= dict.fromkeys(("T_surface", "T_far_surface"), ("x", "z"))
_COORDINATES = ("x", "eta", "y", "depth", "z", "heater", "side")
_PLAIN_ARRAY = None, None, True  # the last arguments of xr.Variable: no attrs, no encoding, and nothing to convert


def provenance() -> dict[str, str | np.int32]:
    """The attributes that mark a Dataset as ours."""
    source = f"bl-march {__version__}"
    return {
        "Conventions": "CF-1.8",
        "source": source,
        "history": f"made by {source}",
        "format_version": np.int32(FORMAT_VERSION),
    }


def _dimensions(name: str, count: int, sided: bool) -> tuple[str, ...]:
    own = _OWN_DIMENSIONS.get(name)
    if not (sided and count) or own == ("heater",):
        return own or _DIMENSIONS[count]
    return ("side", *(PER_SIDE[each] for each in own or _DIMENSIONS[count - 1]))


def build_dataset(
    values: Mapping[str, Array | float],
    attributes: Mapping[str, str],
    dimensionless: bool,
    notes: Mapping[str, Mapping[str, str]],
) -> xr.Dataset:
    """`notes` are more attributes of some variables."""
    variables, sided = {}, "side" in values
    for name, value in values.items():
        data = np.asarray(value, None if name in ("heater", "side") else float)
        variables[name] = _dimensions(name, data.ndim, sided), data, *_PLAIN_ARRAY
    coordinates = {name: variables.pop(name) for name in _COORDINATES if name in variables}
    result = xr.Dataset(variables, coordinates, {**attributes, **provenance()})
    for key, variable in result.variables.items():  # only now, or xarray would copy them twice
        variable.attrs = describe(str(key), dimensionless)
    for name in notes.keys() & values.keys():
        result.variables[name].attrs.update(notes[name])
    return result
