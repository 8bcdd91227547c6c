"""The envelope of the amplified Tollmien-Schlichting waves, by Drela & Giles, AIAA J. 25 (1987) 1347."""

import numpy as np

from bl_march.arrays import Array

QUIET_N = 9.0
_POINTS = 4000


def mack(intensity: float) -> float:
    """The N at which a stream of this turbulence trips the layer (Mack 1977). It is zero at 3 %."""
    return max(-8.43 - 2.4 * float(np.log(intensity)), 0.01)


def amplification(
    x: Array, unit_reynolds: Array, momentum_thickness: Array, shape_factor: Array
) -> tuple[Array, Array]:
    """N on a fine grid of its own, which is returned first."""
    from scipy.interpolate import PchipInterpolator

    fine = np.unique(np.r_[np.geomspace(x[0], x[-1], _POINTS // 4), np.linspace(x[0], x[-1], _POINTS)])
    logs = PchipInterpolator(np.log(x), np.log([unit_reynolds, momentum_thickness, shape_factor]).T)(np.log(fine))
    unit_reynolds, theta, shape = np.exp(logs.T)
    h = 1 / (np.maximum(shape, 1.05) - 1)
    critical = (1.415 * h - 0.489) * np.tanh(20 * h - 12.9) + 3.295 * h + 0.44  # log10 Re_θ
    per_reynolds = 0.01 * np.hypot(2.4 * shape - 3.7 + 2.5 * np.tanh(1.5 * shape - 4.65), 0.5)
    # dRe_θ/dx = (m + 1)/2 l/θ, with l and m l of the Falkner-Skan layer that has this shape.
    growth = ((6.54 * shape - 14.07) / shape**2 + 0.058 * (shape - 4) ** 2 * h - 0.068) / 2
    rate, margin = per_reynolds * growth.clip(min=0) / theta, np.log10(unit_reynolds * theta) - critical
    # The share of each interval in which the layer is unstable.
    unstable = np.diff(margin.clip(min=0)) / np.where(np.diff(margin) == 0, 1, np.diff(margin))
    unstable = np.where(np.minimum(margin[1:], margin[:-1]) > 0, 1, unstable)
    return fine, np.r_[0, (np.diff(fine) * unstable * (rate[1:] + rate[:-1]) / 2).cumsum()]
