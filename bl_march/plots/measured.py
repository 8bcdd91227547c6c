"""Measured points to lay over a wall plot."""

import os
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from bl_march.arrays import Array
from bl_march.case import distribution_forms
from bl_march.errors import CaseError
from bl_march.reading import context, units
from bl_march.reading.tables.columns import Role, heading

Measured = str | os.PathLike[str] | Mapping[str, Any] | tuple[Any, Any]

_KINDS = {kind.si: kind for kind in units.DIMENSIONAL_KINDS}
_OTHER_NAMES = {
    "T_wall": distribution_forms.WALL_TEMPERATURE.names,
    "q_wall": distribution_forms.HEAT_FLUX.names,
    "Nu": ("nux",),
    "shape_factor": ("h",),
}
_REYNOLDS = {"rex": "Re_x", "re": "Re_x", "retheta": "Re_theta"}


def _carried(result: xr.Dataset, places: Array, source: str, target: str) -> Array:
    """Places given in one abscissa, in another; NaN beyond the result."""
    if source == target:
        return places
    if not (np.diff(result[source].values) > 0).all():
        raise CaseError(f"{source} does not rise all along this surface. Give the measured points against x.")
    return np.interp(places, result[source].values, result[target].values, left=np.nan, right=np.nan)


def measured_points(result: xr.Dataset, name: str, measured: Measured, abscissa: str) -> tuple[Array, Array]:
    """In SI, from a table file, a dict like a distribution's ``{file, columns, ...}``, or a pair of arrays."""
    if isinstance(measured, tuple):
        return np.asarray(measured[0], dtype=float), np.asarray(measured[1], dtype=float)
    spec = (
        context.plain_keys(measured, distribution_forms.FILE_KEYS)
        if isinstance(measured, Mapping)
        else {"file": os.fspath(measured)}
    )
    kind = _KINDS.get(result[name].attrs["units"], units.PURE)
    role = Role(kind, (name.lower().replace("_", ""), *_OTHER_NAMES.get(name, ())))
    columns = distribution_forms.file_columns({"file": None} | spec, role)
    if kind == units.TEMPERATURE and not columns.has_unit:
        units.refuse_bare_temperature(columns.values.min())
    source = _REYNOLDS.get(re.sub(r"[\W_]", "", heading(columns.x_name, units.PURE).name.lower()), "x")
    return _carried(result, columns.x, source, abscissa), columns.values
