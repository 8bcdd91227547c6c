"""The fields between the stations and nodes of a result."""

import contextlib

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from bl_march import limits
from bl_march.arrays import Array
from bl_march.errors import CaseError
from bl_march.floating_point import quiet_numpy
from bl_march.numerical import monotone_cubic
from bl_march.reading.units import ANGLE, LENGTH, parse_quantity
from bl_march.results.netcdf import Result, single
from bl_march.results.stored_case import kind_of
from bl_march.variables import HEAT, MASS


def layer_start(result: xr.Dataset) -> float:
    return float(result.get("x_start", 0))


def place_on(result: xr.Dataset, place: object) -> float:
    """Return a place as x. On a cylinder or a sphere it may be given as an angle, with its unit."""
    try:
        return parse_quantity(place, LENGTH)
    except CaseError as error:
        if not kind_of(result).round_body:
            raise
        with contextlib.suppress(CaseError):
            return parse_quantity(place, ANGLE) * float(result["reference_length"]) / 2
        raise error from None


def speed_scale(result: xr.Dataset) -> Array:
    """Return the larger of the edge and wall speeds, or the layer's highest speed in still fluid."""
    return (
        np.asarray(np.maximum(result["u_edge"], result.get("u_wall", 0)))
        if not kind_of(result).still
        else result["u_max"].values
    )


def field_names(result: xr.Dataset) -> list[str]:
    """Return the names of the fields, with u, v and T first."""
    fields = {str(name): each for name, each in result.data_vars.variables.items() if each.dims == ("x", "eta")}
    names = [name for name, each in fields.items() if not np.isnan(each.values).all()]
    return sorted(names, key=lambda name: name not in ("u", "v", "T"))


def _profiles_at(result: xr.Dataset, x: Array) -> dict[str, Array]:
    """Return y and the fields on (x, eta).

    They are interpolated in the layer's own scales, in which they vary slowly.
    """
    stations = result["x"].values
    if not ((x > (start := layer_start(result))) & (x <= stations[-1] * (1 + 1e-9))).all():
        raise CaseError(f"x must lie on the marched surface: above {start:.6g}, and up to {stations[-1]:.6g}.")
    stations = stations - start
    known, wanted = np.log(stations), np.log(x - start)
    inside = wanted.clip(known[0], known[-1])

    height, speed, names = result["y"].values[:, -1], speed_scale(result), ("y", *field_names(result))
    own = {"y": height, "u": speed, "v": speed * height / stations}
    scales = np.stack([own.get(name, np.ones(len(stations))) for name in names], axis=-1)[:, None]
    logs = np.log(scales)
    # Ahead of the first station each scale goes as a power of x.
    ahead = (wanted - inside)[:, None, None] * (logs[1] - logs[0]) / (known[1] - known[0])
    shapes = np.stack([result.variables[name].values for name in names], axis=-1) / scales
    fields = np.exp(monotone_cubic(known, logs, inside) + ahead) * monotone_cubic(known, shapes, inside)
    return dict(zip(names, np.moveaxis(fields, -1, 0), strict=True))


@quiet_numpy()
def profile(result: Result, x: float | str) -> xr.Dataset:
    """Return the profiles across the layer at any place, also between the stations.

    Args:
        result: A result, or the path of its netCDF file.
        x: The place, in metres or with a unit, such as "20 cm".

    Returns:
        A Dataset of the fields, such as u in m/s and T in K, against the distance y from the wall in metres.

    Example:
        >>> import bl_march
        >>> result = bl_march.solve({"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}})
        >>> u = bl_march.profile(result, 0.5).u
        >>> round(float(u[0]), 3), round(float(u[-1]), 3)
        (0.0, 1.0)
    """
    result = single(result)
    place = place_on(result, x)
    fields = {
        name: ("eta", values[0], result[name].attrs) for name, values in _profiles_at(result, np.array([place])).items()
    }
    coordinates = {"eta": result["eta"].variable, "y": fields.pop("y"), "x": ((), place, result["x"].attrs)}
    return xr.Dataset(fields, coordinates)


def layer_height(result: xr.Dataset) -> float:
    """Return the greatest thickness of any layer, or the height of the grid in a duct."""
    if kind_of(result).duct:
        return float(result["y"].max())
    return max(float(result[name].max()) for name in ("delta_99", HEAT.thickness, MASS.thickness) if name in result)


def _count_or_places(name: str, axis: int | ArrayLike) -> int | ArrayLike:
    """A whole number counts points, whether it is Python's or NumPy's."""
    if np.ndim(axis) or not np.issubdtype(np.asarray(axis).dtype, np.integer):
        return axis
    if (count := int(np.asarray(axis))) < 1:
        raise CaseError(f"{name}: {count} is not a number of points. Give 1 or more, or a list of places in metres.")
    return count


@quiet_numpy()
def regrid(result: Result, x: int | ArrayLike = 200, y: int | ArrayLike = 100) -> xr.Dataset:
    """Interpolate the fields to a rectangular grid. The march's own grid grows with the layer.

    Args:
        result: A result, or the path of its netCDF file.
        x: The number of points along the surface, or their places in metres.
        y: The number of points across the layer, or their distances from the wall in metres.

    Returns:
        A Dataset of the fields on the dimensions x and y, in SI.

    Example:
        >>> import bl_march
        >>> result = bl_march.solve({"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}})
        >>> bl_march.regrid(result, x=20, y=10).u.shape
        (20, 10)
    """
    result, x, y = single(result), _count_or_places("x", x), _count_or_places("y", y)
    if np.prod([float(axis) if isinstance(axis, int) else np.size(axis) for axis in (x, y)]) > limits.GRID_NODES:
        raise CaseError(f"x by y is over the limit of {limits.GRID_NODES:,} points. Ask for fewer.")
    along = (
        np.linspace(layer_start(result), float(result["x"][-1]), x + 1)[1:]
        if isinstance(x, int)
        else np.array(x, float, ndmin=1)
    )
    across = (
        np.linspace(0, layer_height(result) * (1 if kind_of(result).duct else 1.5), y)
        if isinstance(y, int)
        else np.array(y, float, ndmin=1)
    )
    if not (across >= 0).all():
        raise CaseError("y must be zero or positive: it is the distance from the wall.")
    fields = _profiles_at(result, along)
    heights, wanted, side = fields.pop("y"), across, np.ones(len(across))
    if kind_of(result).duct and not kind_of(result).two_walls:  # The far half mirrors the near one.
        centre = layer_height(result)
        wanted, side = (centre - np.abs(centre - across)).clip(0), np.sign(centre - across)
    stacked = np.stack(list(fields.values()), axis=-1)
    values = np.array(
        [
            monotone_cubic(nodes, each, np.minimum(wanted, nodes[-1]))
            for nodes, each in zip(heights, stacked, strict=True)
        ]
    )
    grids = dict(zip(fields, np.moveaxis(values, -1, 0), strict=True))
    # Above the marched grid u and T are the stream's, and continuity carries v on in a straight line.
    slope = (fields["v"][:, -1:] - fields["v"][:, -2:-1]) / (heights[:, -1:] - heights[:, -2:-1])
    grids["v"] = side * (grids["v"] + slope * np.maximum(wanted - heights[:, -1:], 0))
    return xr.Dataset(
        {name: (("x", "y"), grid, result[name].attrs) for name, grid in grids.items()},
        {"x": ("x", along, result["x"].attrs), "y": ("y", across, result["y"].attrs)},
    )
