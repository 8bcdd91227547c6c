"""The stream function of a result."""

import numpy as np
import xarray as xr
from scipy.integrate import cumulative_simpson

from bl_march.analysis.common import curvature_across, described, edge_pressure, local_properties
from bl_march.arrays import Array
from bl_march.floating_point import quiet_numpy
from bl_march.results.netcdf import Result, single
from bl_march.results.sampling import layer_start
from bl_march.results.stored_case import kind_of
from bl_march.results.wall_curves import prepared_from


def _through_the_wall(distance: Array, flux: Array) -> Array:
    """Integrate along x. In the root of x, the integrand stays finite at a leading edge."""
    root = np.sqrt(distance)
    # Up to the first station, the flux goes as a power of x.
    power = np.log(flux[1] / flux[0]) / np.log(distance[1] / distance[0]) if flux[0] * flux[1] > 0 else 0.0
    first = flux[0] * distance[0] / (1 + max(power, -0.5))
    return np.asarray(first + 2 * cumulative_simpson(flux * root, x=root, initial=0))


def flow_per_height(result: xr.Dataset) -> tuple[Array, Array]:
    """Return ∂ψ/∂y, and ψ on the wall."""
    prepared, x, y = prepared_from(result), result["x"].values, result["y"].values
    density = np.ones(y.shape)
    if kind_of(result).variable:
        pressure = edge_pressure(result, prepared)[:, None]
        density = local_properties(result, prepared, result["T"].values, pressure)[0] / prepared.fluid.stream.density
    radius = prepared.geometry.shape.radius
    perimeter = radius(x) / radius(x).max() if radius else np.ones(len(x))
    ring = perimeter[:, None] * (1 + curvature_across(prepared, x)[:, None] * y)
    blown = perimeter * density[:, 0] * result["v"].values[:, 0]
    return density * ring * result["u"].values, -_through_the_wall(x - layer_start(result), blown)


@quiet_numpy()
def stream_function(result: Result) -> xr.DataArray:
    """Return the stream function ψ, whose contours are the streamlines.

    It is defined by ∂ψ/∂y = ρ u / ρ∞, and is zero on a wall that nothing flows through. On a body of revolution or in
    a pipe, it is the volume flow divided by the wall's largest perimeter.

    Args:
        result: A result, or the path of its netCDF file.

    Returns:
        ψ in m²/s, on (x, eta) and with the coordinate y.

    Example:
        >>> import bl_march
        >>> result = bl_march.solve({"dimensionless": {"reynolds": 1e4}})
        >>> top = bl_march.analysis.stream_function(result)[-1, -1]
        >>> round(float(top.y - top), 5)  # This is the displacement thickness.
        0.01721
    """
    from scipy.interpolate import CubicSpline

    result = single(result)
    flow, on_the_wall = flow_per_height(result)
    across = [CubicSpline(y, row).antiderivative()(y) for y, row in zip(result["y"].values, flow, strict=True)]
    found = result["u"].copy(data=np.array(across) + on_the_wall[:, None]).rename("stream_function")
    found.attrs = described(result, "m2 s-1", "stream function")
    return found
