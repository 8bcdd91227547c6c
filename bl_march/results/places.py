"""`at` and `between`: wall values at any place, and the totals of any stretch."""

import math
from collections.abc import Iterable
from itertools import pairwise

import numpy as np
import xarray as xr

from bl_march.arrays import Array
from bl_march.errors import CaseError
from bl_march.floating_point import quiet_numpy
from bl_march.results.netcdf import Result, single
from bl_march.results.sampling import place_on
from bl_march.results.splines import SAME_PLACE
from bl_march.results.stored_case import kind_of
from bl_march.results.wall_curves import WallCurves
from bl_march.variables import HEAT, MASS

Place = float | str
_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(6)
# These shares of the first station cut the integral finely enough for any integrable power of x.
_TOWARDS_THE_EDGE = 4.0 ** -np.arange(60.0)


def _carried_over(result: xr.Dataset) -> dict[str, object]:
    return {name: result.attrs[name] for name in ("title", "status", "warnings")}


def wall_names(result: xr.Dataset) -> list[str]:
    return [str(name) for name in result.data_vars if result[name].dims == ("x",)]


def wall_values(curves: WallCurves, x: Array) -> xr.Dataset:
    """Return the wall values at x. They are NaN off the marched surface."""
    result, stations, origins = curves.result, curves.x, curves.segments.origins
    nearest = stations.searchsorted(x * (1 - SAME_PLACE)).clip(max=len(stations) - 1)
    marched = np.abs(stations[nearest] - x) <= SAME_PLACE * x
    wanted = ~marched & (x > origins[0]) & (x < stations[-1])
    jump = origins[curves.segments.index(x[wanted])]
    places = np.where(x[wanted] - jump <= SAME_PLACE * jump, jump, x[wanted])
    variables = {}
    for name in wall_names(result):
        values = np.where(marched, result[name].values[nearest], np.nan)
        values[wanted] = curves(name, places) if wanted.any() else 0
        variables[name] = ("x", values, result[name].attrs)
    return xr.Dataset(variables, {"x": ("x", x, result["x"].attrs)}, _carried_over(result))


def _off_the_surface(result: xr.Dataset, place: float, start: float, end: float) -> CaseError:
    reason = ", where the layer separates" * (result.attrs["status"] == "separated")
    return CaseError(
        f"x = {place:.6g} is off the marched surface, which runs from behind {start:.6g} up to {end:.6g}{reason}. "
        "Give a place on it; a bare number is in metres."
    )


@quiet_numpy()
def at(result: Result, x: Place | Iterable[Place]) -> xr.Dataset:
    """Return the wall values at any place, also between the stations.

    Args:
        result: A result, or the path of its netCDF file.
        x: One place or several, in metres or with a unit, such as "20 cm".

    Returns:
        A Dataset of wall values in SI. Exactly on a step, they are the values just upstream of it.

    Example:
        >>> import bl_march
        >>> result = bl_march.solve({"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}})
        >>> round(float(bl_march.at(result, 0.25).cf), 5)
        0.01328
    """
    curves = WallCurves(single(result))
    one = isinstance(x, str) or not isinstance(x, Iterable) or getattr(x, "ndim", 1) == 0
    places = np.array([place_on(curves.result, each) for each in ([x] if one else x)])  # type: ignore[union-attr]
    # The physical frame does not resolve the leading edge.
    start, end = curves.x[0] * (1 - SAME_PLACE) if curves.fixed_frame else curves.segments.origins[0], curves.x[-1]
    asked = places
    if curves.geometry.velocity and curves.geometry.start:  # A known layer exists at its start already.
        places = np.where(np.abs(places / start - 1) < SAME_PLACE, start * (1 + 3 * SAME_PLACE), places)
    if len(off := places[(places <= start) | (places > end * (1 + SAME_PLACE))]):
        raise _off_the_surface(curves.result, off[0], start, end)
    found = wall_values(curves, places).assign_coords(x=("x", asked, curves.result["x"].attrs))
    return found.isel(x=0) if one else found


def _quadrature(curves: WallCurves, first: float, last: float) -> tuple[Array, Array]:
    """Return points and weights for ∫ dx, by Gauss's rule in ζ between each two stations."""
    segments, points, weights = curves.segments, [np.zeros(0)], [np.zeros(0)]
    start = segments.origins[0]
    cuts = np.r_[curves.x, start + (curves.x[0] - start) * _TOWARDS_THE_EDGE[: 12 if start else None]]
    for index, (origin, end) in enumerate(pairwise([*segments.origins, np.inf])):
        low, high, root = max(origin, first), min(end, last), segments.root(index)
        if high > low * (1 + SAME_PLACE):
            inside = cuts[(cuts > low * (1 + SAME_PLACE)) & (cuts < high)]
            edges = (np.unique(np.r_[low, inside, high]) - origin) ** (1 / root)
            half = np.diff(edges)[:, None] / 2
            zeta = edges[:-1, None] + half * (1 + _GAUSS_POINTS)
            points.append(np.maximum(origin + zeta.ravel() ** root, np.nextafter(origin, np.inf)))
            weights.append((half * _GAUSS_WEIGHTS * root * zeta ** (root - 1)).ravel())
    return np.concatenate(points), np.concatenate(weights)


def _mean_coefficient(curves: WallCurves, x: Array, areas: Array) -> float:
    """Return the mean h as the result's own `h_mean` is defined: the mean flux over the mean temperature difference.

    In a duct with an isothermal wall the difference is the log-mean one, which makes this the mean of h.
    """
    if curves.is_isothermal_duct:
        heated = x > curves.unheated_length
        return float(np.average(curves("h", x[heated]), weights=areas[heated])) if heated.any() else math.nan
    difference = areas @ curves.difference(x)
    return float(areas @ curves("q_wall", x) / difference) if difference else math.nan


@quiet_numpy()
def between(result: Result, a: Place, b: Place) -> xr.Dataset:
    """Return the totals of a part of the surface.

    Args:
        result: A result, or the path of its netCDF file.
        a: The x at which the part begins, in metres or with a unit.
        b: The x at which it ends.

    Returns:
        A Dataset with `area` in m² and `drag` in N. Where the case has them, it also has `heat_rate` in W, `h_mean` in
        W/(m² K), `T_wall_mean` in K and the rate of mass transfer in kg/s, under the result's own names.

    Example:
        The first quarter of a laminar plate has half of its drag.

        >>> import bl_march
        >>> result = bl_march.solve({"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}})
        >>> round(float(bl_march.between(result, 0, 0.25).drag / result.drag), 3)
        0.5
    """
    result = single(result)
    curves, first, last = WallCurves(result), place_on(result, a), place_on(result, b)
    geometry, start, end = (
        curves.geometry,
        curves.segments.origins[0],
        np.fmax(curves.x[-1], float(result["x_separation"])),
    )
    if kind_of(result).still and last > start:
        first = max(first, start)  # Still fluid is at rest ahead of the layer.
    if not last > first * (1 + SAME_PLACE):
        raise CaseError(f"The stretch from {first:g} to {last:g} has no length. Give its upstream end first.")
    if first < start * (1 - SAME_PLACE) or last > end * (1 + SAME_PLACE):
        raise _off_the_surface(result, first if first < start else last, start, end)
    x, weights = _quadrature(curves, first, last)
    areas = geometry.span * weights * (geometry.shape.radius(x) if geometry.shape.radius else 1)
    alignment = geometry.shape.alignment(x) if geometry.shape.alignment else 1
    totals = {"area": areas.sum(), "drag": areas @ (curves("tau_wall", x) * alignment)}
    if kind_of(result).heated:
        totals |= {
            "heat_rate": areas @ curves("q_wall", x),
            "h_mean": _mean_coefficient(curves, x, areas),
            "T_wall_mean": areas @ curves("T_wall", x) / totals["area"],
        }
    if kind_of(result).mass_transfer:
        totals[MASS.rate] = areas @ curves(MASS.flux, x)
    if curves.far_ring:
        totals["area"] *= 1 + curves.far_ring
        for total, name in (
            ("drag", "tau_far_wall"),
            (HEAT.rate, HEAT.far_flux),
            (MASS.rate, MASS.far_flux),
        ):
            totals |= {total: totals[total] + curves.far_ring * areas @ curves(name, x)} if name in result else {}
    ends = {"x_from": ((), first, result["x"].attrs), "x_to": ((), last, result["x"].attrs)}
    return xr.Dataset(
        {name: ((), value, result[name].attrs) for name, value in totals.items()}, ends, _carried_over(result)
    )
