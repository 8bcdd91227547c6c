"""How turbulent the layer is along the surface, and where that begins."""

import math

import numpy as np

from bl_march.arrays import Array
from bl_march.simulation.solve import Run

_TRIGGERED = 0.5  # Transition has begun at this γ in the inner half of the layer.
_SURELY_TURBULENT = 10  # The layer is surely turbulent at this μt/μ there.


def onset_of_the_model(run: Run) -> tuple[Array, float]:
    """Find transition as experiments do.

    It runs from the least cf to the next peak, and the rise of cf is the intermittency.
    """
    layer = run.layer
    inner = layer.fields["y"] < 0.5 * layer.wall["delta_99"][:, None]
    triggered = (layer.fields["gamma"] * inner).max(axis=1) > _TRIGGERED
    turbulent = (layer.fields["eddy_viscosity"] * inner).max(axis=1) > _SURELY_TURBULENT * layer.edge.viscosity
    cf, share = 2 * layer.wall["shear"] / (layer.edge.density * layer.edge_velocity**2), np.zeros(len(layer.x))
    rising = np.r_[np.diff(cf) > 0, False]
    if not (began := triggered & (rising | turbulent)).any():
        return share, math.nan
    first = int(began.argmax())
    peak = first + int(rising[first:].argmin())
    top = cf[peak]
    # The surface ends while cf is on its way to the power law's 0.0256 Re_θ^-1/4.
    if peak == len(cf) - 1 and not turbulent[peak]:
        top = max(
            top,
            0.0256
            * (layer.edge.density * layer.edge_velocity * layer.wall["momentum"] / layer.edge.viscosity)[peak] ** -0.25,
        )
    share[first + 1 :] = 1
    share[first + 1 : peak + 1] = (cf[first + 1 : peak + 1] - cf[first]) / (top - cf[first] or 1)
    return share, float(layer.x[first])


def turbulence_quantities(run: Run) -> dict[str, Array | float]:
    layer, turbulence = run.layer, run.layer.problem.turbulence
    share = layer.stations["intermittency"].copy()
    onset = turbulence.onset if turbulence and turbulence.onset < (layer.separation or math.inf) else math.nan
    if turbulence and turbulence.finds_onset:
        share, onset = onset_of_the_model(run)
    values: dict[str, Array | float] = {"intermittency": share, "x_transition": run.prepared.geometry.start + onset}
    return values if layer.n_factor is None else values | {"n_factor": layer.n_factor}
