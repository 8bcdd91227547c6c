"""Building the result Dataset."""

from collections.abc import Mapping

import numpy as np
import xarray as xr

from bl_march.arrays import Array
from bl_march.results.sides import PER_SIDE
from bl_march.variables import VARIABLES, describe
from bl_march.version import __version__

FORMAT_VERSION = 1
_COORDINATES = ("x", "eta", "y", "depth", "z", "heater", "side", "time")
# These last arguments of xr.Variable mean no attrs, no encoding, and nothing to convert.
_PLAIN_ARRAY = None, None, True


def provenance() -> dict[str, str | np.int32]:
    """Return the attributes that mark a Dataset as bl-march's."""
    source = f"bl-march {__version__}"
    return {
        "Conventions": "CF-1.8",
        "source": source,
        "history": f"made by {source}",
        "format_version": np.int32(FORMAT_VERSION),
    }


def _dimensions(name: str, sided: bool) -> tuple[str, ...]:
    """Each side of a whole airfoil has stations and nodes of its own, so their dimensions have other names."""
    own = VARIABLES[name].dimensions
    if not sided or own in (("heater",), ("side",)):
        return own
    return ("side", *(PER_SIDE[each] for each in own))


def build_dataset(
    values: Mapping[str, Array | float],
    attributes: Mapping[str, str],
    dimensionless: bool,
    notes: Mapping[str, Mapping[str, str]],
) -> xr.Dataset:
    """Return the Dataset of these values. `notes` are further attributes of some variables."""
    variables, sided = {}, "side" in values
    for name, value in values.items():
        data = np.asarray(value, None if name in ("heater", "side") else float)
        dimensions = _dimensions(name, sided and data.ndim > 0)
        variables[name] = ("time",) * (data.ndim - len(dimensions)) + dimensions, data, *_PLAIN_ARRAY
    coordinates = {name: variables.pop(name) for name in _COORDINATES if name in variables}
    result = xr.Dataset(variables, coordinates, {**attributes, **provenance()})
    for key, variable in result.variables.items():  # The attributes are set only now, or xarray would copy them twice.
        variable.attrs = describe(str(key), dimensionless)
    for name in notes.keys() & values.keys():
        result.variables[name].attrs.update(notes[name])
    return result
