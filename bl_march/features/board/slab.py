"""The solid under the strips of a board.

The solid's temperature is a sum of cosines across the width, and of its own modes in depth. Each pair of them is a
fin along x:

(1 + μ β²) c - μ ∂²c/∂x² = load
"""

import numpy as np
from scipy.fft import dct, idct
from scipy.linalg import eigh
from scipy.linalg.lapack import dpttrf, dpttrs

from bl_march.arrays import Array
from bl_march.physics.walls.wall import SolidLayer
from bl_march.solver.strips import NO_UNDERFLOW
from bl_march.solver.wall_elements import elements

# A conductance over this multiple of the face's h is as good as perfect, and would only cost digits.
_PERFECT_LINK = 1e10
_BEST_LINK_ALONG = 1e11  # This multiple of the length limits the conductance between two stations in the same way.


class Slab:
    """A flat solid with insulated ends and edges. Its face loses `face θ`, and its back loses `back θ`."""

    def __init__(
        self,
        layers: tuple[SolidLayer, ...],
        x: Array,
        areas: Array,
        face: float,
        back: float,
        thinnest: float,
        degree: int,
        wavenumbers: Array,
    ) -> None:
        own = elements(layers, 0.0, thinnest, degree, _PERFECT_LINK * face)
        across = own.slopes.T @ (own.across[:, None] * own.slopes)
        across[0, 0] += face
        across[-1, -1] += min(back, _PERFECT_LINK * face)
        # Each mode's μ is the square of the distance over which it spreads.
        reaches, modes = eigh(np.diag(own.along.sum(axis=0)), across)
        self.faces, self.areas, self.fins = modes[[0, -1]].T, areas, []
        for reach in reaches.clip(0):
            links = np.append(np.minimum(reach / np.diff(x), _BEST_LINK_ALONG * areas.sum()), 0)
            diagonal = reach * wavenumbers[:, None] ** 2 * areas + (areas + links + np.roll(links, 1))
            # The factorisation is in place.
            self.fins.append(dpttrf(diagonal.ravel(), np.tile(-links, len(wavenumbers))[:-1], 1, 1)[:2])

    def temperatures(self, loads: Array) -> Array:
        """Return the temperatures.

        They and the loads are on (face or back, station, strip), or are of the face alone.
        """
        waves = np.ascontiguousarray(dct(loads, axis=-1).transpose(0, 2, 1)) * self.areas
        found = np.zeros((len(loads), waves[0].size))
        for fin, faces in zip(self.fins, self.faces[:, : len(loads)], strict=True):
            right = faces @ waves.reshape(found.shape) + NO_UNDERFLOW
            found += faces[:, None] * dpttrs(*fin, right, overwrite_b=True)[0]
        return np.asarray(idct(found.reshape(waves.shape).transpose(0, 2, 1), axis=-1))
