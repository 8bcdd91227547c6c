"""How turbulent the layer is along the surface, and where that begins."""

import math

import numpy as np

from bl_march.arrays import Array
from bl_march.simulation.solve import Run

_SUBLAYER_SHARE = 0.25  # of the inner half of the layer, in which γ stays laminar even in a turbulent layer
_UNDER_WAY, _HALFWAY = 0.02, 0.5


def _found_by_the_model(run: Run) -> tuple[Array, float]:
    """The share of the stress that eddies carry, where that is greatest in the inner layer; and the least shear ahead of its rise."""
    layer = run.layer
    inner = layer.fields["y"] < 0.5 * layer.wall["delta_99"][:, None]
    share = (layer.fields["gamma"] * inner).max(axis=1)
    share = np.maximum.accumulate(
        np.where(layer.x > layer.x[share.argmin()], (share - share.min()) / (1 - share.min() or 1), 0)
    )
    shear, rising = layer.wall["shear"] / layer.edge_velocity**2, np.flatnonzero(share > _UNDER_WAY)
    if not len(rising):
        return 0 * share, math.nan
    return share, float(layer.x[rising[0]])


def turbulence_quantities(run: Run) -> dict[str, Array | float]:
    layer, turbulence = run.layer, run.layer.problem.turbulence
    share = layer.stations["intermittency"].copy()
    onset = turbulence.onset if turbulence and turbulence.onset < (layer.separation or math.inf) else math.nan
    if turbulence and turbulence.finds_onset:
        share, onset = _found_by_the_model(run)
    values: dict[str, Array | float] = {"intermittency": share, "x_transition": run.posed.geometry.start + onset}
    return values if layer.n_factor is None else values | {"n_factor": layer.n_factor}
