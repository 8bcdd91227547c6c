"""A power law through a sweep's mean Nusselt numbers."""

import math
from typing import NamedTuple

import numpy as np
import xarray as xr

from bl_march.errors import CaseError
from bl_march.floating_point import quiet_numpy
from bl_march.results.netcdf import Result, is_sweep, opened
from bl_march.results.sides import as_a_whole

# A film temperature moves Re and Pr a little. A group whose logarithm spans less than this gets no exponent.
_LEAST_SPAN = 0.02
_FEWEST_POINTS = 3  # A line through two points says nothing about how well it fits.
# These keys act on Nu mainly through Re and Pr.
_SETTING_RE_OR_PR = (
    "fluid.",
    "dimensionless.",
    "stream.velocity",
    "stream.mass_flow",
    "stream.volume_flow",
    "stream.standard_flow",
    "body.length",
    "body.chord",
    "body.diameter",
)


def varies_only_re_and_pr(sweep: xr.Dataset) -> bool:
    """Return whether a power law describes the sweep. The effect of any other key would be credited to Re or Pr."""
    return all(key.startswith(_SETTING_RE_OR_PR) for key in sweep.attrs["parameters"].split())


def fitted_name(sweep: xr.Dataset) -> str:
    """Return the Nu that goes with the sweep's table. That of a cylinder or sphere is the whole body's."""
    return "Nu_whole" if "Nu_whole" in sweep else "Nu_mean"


class NusseltFit(NamedTuple):
    """Nu = C Re^m Pr^n. An exponent is NaN if its number does not vary; C then includes that factor."""

    C: float
    m: float
    n: float
    deviation: float  # This is the largest relative deviation of any point.


@quiet_numpy()
def fit_nusselt(sweep: Result) -> NusseltFit:
    """Fit Nu_mean = C Re_L^m Pr^n to three or more points of a sweep, by least squares in the logarithms.

    For a cylinder or a sphere it fits `Nu_whole`, which comes from a correlation.

    Args:
        sweep: The sweep of a heated case, or the path of its netCDF file.

    Returns:
        The constants `C`, `m` and `n`, and the largest relative `deviation` of any point from the fit.

    Example:
        >>> import bl_march
        >>> case = {"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}}
        >>> swept = bl_march.sweep(case, {"dimensionless.reynolds": [1e4, 3e4, 1e5]}, workers=1)
        >>> round(bl_march.fit_nusselt(swept).m, 3)
        0.5
    """
    sweep = as_a_whole(opened(sweep))
    if not is_sweep(sweep) or not {"Nu_mean", "Re_L"} <= sweep.keys():
        raise CaseError("The fit needs a sweep of a heated case. Give the result of bl_march.sweep.")
    values = np.array([sweep[name].values.ravel() for name in (fitted_name(sweep), "Re_L", "Pr")])
    nusselt, *groups = np.log(values[:, (values > 0).all(axis=0)])
    varies = [len(group) > 1 and np.ptp(group) > _LEAST_SPAN for group in groups]
    design = np.column_stack(
        [np.ones(len(nusselt)), *(group for group, used in zip(groups, varies, strict=True) if used)]
    )
    if not any(varies) or np.linalg.matrix_rank(design, 1e-6) < design.shape[1]:
        raise CaseError("The fit needs points that differ in Re_L, or in Pr, or in each on its own. Widen the sweep.")
    if len(nusselt) < max(_FEWEST_POINTS, design.shape[1] + 1):
        raise CaseError("The fit needs at least three points, and one more than it has constants. Add points.")
    solution = np.linalg.lstsq(design, nusselt)[0]
    exponents = iter(solution[1:].tolist())
    m, n = (next(exponents) if used else math.nan for used in varies)
    return NusseltFit(math.exp(solution[0]), m, n, float(np.abs(np.expm1(design @ solution - nusselt)).max()))
