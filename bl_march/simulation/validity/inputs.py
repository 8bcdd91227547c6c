"""Distributions that are noisy, in a doubtful unit, or finer than the march followed."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from bl_march.case.distributions import Distribution, Function, Table
from bl_march.case.loading import distributions
from bl_march.case.noise import slope_scatter
from bl_march.simulation.quantities import Quantities
from bl_march.simulation.solve import Run
from bl_march.simulation.validity.places import place

NOISY_SLOPE = 0.02
_FAR_BEYOND = 20  # lengths
_CHECK_POINTS = 50_021  # a prime, so that none falls on a point that placed the stations
_LEAST_MISSED = 1e-5  # of the input's integral: the check's own interpolation is no better


def _missed(run: Run, distribution: Distribution) -> tuple[float, float]:
    """The share of an input's integral that a spline through the marched stations misses, and where most of it is."""
    from scipy.interpolate import CubicSpline

    marched, geometry = run.layer.estimate.marches[-1].along.x, run.posed.geometry
    marched = marched[(marched <= run.layer.x[-1]) & (marched >= run.layer.x[0])]
    x = np.union1d(run.layer.x[-1] * (np.arange(_CHECK_POINTS) + 0.5) / _CHECK_POINTS, geometry.details)
    given, misses = distribution(x), np.zeros(len(x))
    for start, end in pairwise(np.r_[0, geometry.breaks, np.inf]):
        stations = marched[(marched > start) & (marched <= end)]
        if len(stations) > 3:
            inside = (x > stations[1]) & (x < stations[-1])
            misses[inside] = np.abs(CubicSpline(stations, distribution(stations))(x[inside]) - given[inside])
    size = np.trapezoid(
        np.abs(given - (run.posed.fluid.temperature if distribution is run.posed.case.wall.temperature else 0)), x
    )
    return float(np.trapezoid(misses, x) / (size or np.inf)), float(x[misses.argmax()])


def warnings(run: Run, values: Quantities) -> Iterator[str]:
    geometry = run.posed.geometry
    for key, given in distributions(run.posed.case).items():
        if not isinstance(given, Table):
            if isinstance(given, Function) or len(given.details(geometry.shape.length)):
                share, x = _missed(run, given)
                if share > max(run.posed.tolerance, _LEAST_MISSED):
                    yield (
                        f"{key} has a feature near {place(run, x)} that is too narrow for the stations: they miss "
                        f"{share:.1e} of its integral. Give it as a table, with rows across that feature."
                    )
            continue
        edge = geometry.edge_velocity
        if key.startswith("stream.") and isinstance(edge, Table) and (scatter := slope_scatter(edge)) > NOISY_SLOPE:
            yield (
                f"{key} is noisy: its slope, which drives the layer, scatters by {scatter:.2g} in (x/Ue) dUe/dx, "
                "and -0.09 separates a laminar layer. Add smooth = true to it."
            )
        if not given.x_unit_given and given.x[-1] > _FAR_BEYOND * geometry.shape.length:
            yield f"{key} runs to x = {given.x[-1]:g}, far beyond the body. If x is not in metres, give x_unit."
