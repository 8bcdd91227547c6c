"""The corners of a laminar rectangular duct, which is marched as a pipe or as two parallel plates.

The marched shape has the rectangle's hydraulic diameter. Its viscosity and conductivity are multiplied by factors that
make its friction and its h those of the rectangle, both far downstream and in Lévêque's thin thermal layer.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from bl_march.arrays import Array
from bl_march.correlations import ALL

FLAT = 0.15  # Under this ratio of its sides, a rectangle is nearer to two plates than to a pipe.
# In a pipe, the second term of Graetz's series dies out over this x / (Dh Re Pr). The corners take effect over the
# same length, and for the flow over the same x / (Dh Re).
_ENTRANCE = 0.0134


class Corners(NamedTuple):
    """Ratios of the rectangle's values to those of the marched shape."""

    friction: float
    developed_h: float
    leveque_h: float  # This is in a thin thermal layer, under a developed flow.

    def factors(self, distance: Array, prandtl: float, developed: bool) -> tuple[Array, Array]:
        """Return the factors on the viscosity and on the diffusivity, at these x / (Dh Re)."""
        filled = np.ones(len(distance)) if developed else -np.expm1(-distance / _ENTRANCE)
        # In Lévêque's layer h goes as the diffusivity to the power 2/3.
        thin = 1 + (self.leveque_h**1.5 - 1) * filled
        diffusivity = self.developed_h + (thin - self.developed_h) * np.exp(-distance / (prandtl * _ENTRANCE))
        return 1 + (self.friction - 1) * filled, diffusivity


def _unevenness(aspect: float) -> float:
    """Return the mean of τ^⅓ round the wall over the cube root of the mean τ, from the Fourier series of the flow."""
    odd, place = np.arange(1, 400, 2)[:, None], (np.arange(200) + 0.5) / 200
    # The short half side is 1. `place` runs from the middle of each side to the corner.
    half, wave = 1 / aspect, odd * np.pi / 2
    fading = np.exp(wave * half * (place - 1)) * (1 + np.exp(-2 * wave * half * place)) / (1 + np.exp(-2 * wave * half))
    on_the_long = ((1 - fading) / odd**2).sum(axis=0)
    on_the_short = ((-1.0) ** (odd // 2) * np.tanh(wave * half) * np.cos(wave * place) / odd**2).sum(axis=0)
    shear, weights = np.r_[on_the_long, on_the_short], np.repeat([half, 1], len(place))
    return float(np.average(np.cbrt(shear), weights=weights) / np.cbrt(np.average(shear, weights=weights)))


@cache
def corners_of(aspect: float, uniform_flux: bool) -> Corners:
    """The developed values are Shah and London's."""
    marched = "channel" if aspect < FLAT else "pipe"
    friction, h = (
        float(ALL[f"rectangle_{law}"].unchecked(1.0, aspect) / ALL[f"{marched}_{law}"].unchecked(1.0))
        for law in ("friction", "flux_nusselt" if uniform_flux else "nusselt")
    )
    return Corners(friction, h, friction ** (1 / 3) * _unevenness(aspect))
