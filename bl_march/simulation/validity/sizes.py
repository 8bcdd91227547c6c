"""Typical sizes of a layer's heat transfer, by which what it leaves out is judged."""

import numpy as np

from bl_march.arrays import Array
from bl_march.simulation.solve import Run


def station_areas(run: Run) -> Array:
    """Each station's share of the area, roughly."""
    layer = run.layer
    areas = np.ediff1d(layer.x, to_begin=layer.x[0]) * (layer.problem.radius(layer.x) if layer.problem.radius else 1)
    return areas / areas.sum()


def mean_flux(run: Run) -> float:
    """The mean size of the heat flux, whichever way it goes; with latent heat, and friction's work."""
    totals = run.layer.totals
    return (totals["heat_turnover"] + abs(totals.get("heat_latent", 0))) / totals["area"]
