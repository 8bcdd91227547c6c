"""Measured points that a user lays over a plot."""

import os
from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from bl_march.arrays import Array
from bl_march.case import distribution_forms
from bl_march.reading import context, units
from bl_march.reading.tables.columns import POSITION, Role

Measured = str | os.PathLike[str] | Mapping[str, Any] | tuple[ArrayLike, ArrayLike]
_KINDS = {kind.si: kind for kind in units.DIMENSIONAL_KINDS}
_OTHER_NAMES = {
    "T_wall": distribution_forms.WALL_TEMPERATURE.names,
    "q_wall": distribution_forms.HEAT_FLUX.names,
    "Nu": ("nux",),
    "shape_factor": ("h",),
    "u": ("velocity", "speed"),
    "u+": ("uplus",),
    "T": ("temperature",),
}


def read_points(
    measured: Measured, variable: xr.DataArray, position: Role = POSITION
) -> tuple[str | None, Array, Array]:
    """Return the heading of the places, the places, and the values in SI. Two plain sequences have no heading."""
    if isinstance(measured, tuple):
        return None, np.asarray(measured[0], dtype=float), np.asarray(measured[1], dtype=float)
    spec = (
        context.plain_keys(measured, distribution_forms.FILE_KEYS)
        if isinstance(measured, Mapping)
        else {"file": os.fspath(measured)}
    )
    name, kind = str(variable.name), _KINDS.get(variable.attrs["units"], units.PURE)
    role = Role(kind, (name.lower().replace("_", ""), *_OTHER_NAMES.get(name, ())))
    columns = distribution_forms.file_columns({"file": None} | spec, role, position)
    if kind == units.TEMPERATURE and not columns.has_unit:
        units.refuse_bare_temperature(columns.values.min())
    return columns.x_name, columns.x, columns.values


def draw_points(ax: Axes, x: Array, y: Array) -> None:
    ax.plot(x, y, "o", color="black", markerfacecolor="white", markersize=7, label="measured", zorder=5)
