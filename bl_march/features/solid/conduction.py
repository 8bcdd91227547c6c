"""Steady conduction in the wall.

∂/∂x (r k_along (b/a) ∂θ/∂x) + r ∂/∂z (k_across a b ∂θ/∂z) = r b ρ c Uw ∂θ/∂x

At the depth z a curved wall is a times as long as its face, and b times as wide. A moving wall brings in the heat of
its feed at x = 0.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg import cho_solve_banded, cholesky_banded
from scipy.linalg.lapack import dgbtrf, dgbtrs

from bl_march.arrays import Array
from bl_march.physics.walls.wall import FIXING_CONDUCTANCE, Loss, Wall
from bl_march.solver.solid_cells import Diagonals, SolidCells

# A band's cost grows as the cube of the number of nodes in depth. Beyond this many, a sparse factorisation is quicker.
_WIDEST_BAND = 120
# A conductance of this multiple of that to the surroundings is as good as perfect. A larger one would only lose the
# surroundings in rounding.
_PERFECT_LINK = 1e11
_STALE = 0.03  # If the back's loss per kelvin changes by this share, the matrix is factorised again.
# Newton's method on the back's loss takes at most so many steps, and stops at this share of θ.
_MOST_CORRECTIONS, _CORRECTED = 60, 1e-9
_BAND_WORK = 1 / 30  # This is a solve's work for each number in the factors, in iterations of one node of the fluid.


class Factors(NamedTuple):
    solve: Callable[[Array], Array]
    size: int  # This many numbers are stored.


def _cholesky(symmetric: Diagonals) -> Factors:
    bands = np.zeros((max(symmetric) + 1, len(symmetric[0])), order="F")
    for offset, diagonal in symmetric.items():
        bands[offset] = diagonal
    factor = cholesky_banded(bands, overwrite_ab=True, lower=True, check_finite=False)
    return Factors(lambda right: cho_solve_banded((factor, True), right, check_finite=False), factor.size)


def _banded_lu(diagonals: Diagonals) -> Factors:
    under, over = max(diagonals), -min(diagonals)
    bands = np.zeros((2 * under + over + 1, len(diagonals[0])), order="F")  # LAPACK needs room for its pivoting.
    for offset, diagonal in diagonals.items():
        bands[under + over + offset] = diagonal
    factors, pivots, _ = dgbtrf(bands, under, over, overwrite_ab=True)
    return Factors(lambda right: dgbtrs(factors, under, over, right, pivots)[0], factors.size)


def _sparse_lu(diagonals: Diagonals) -> Factors:
    from scipy.sparse import dia_array
    from scipy.sparse.linalg import splu

    size = len(diagonals[0])
    matrix = dia_array((list(diagonals.values()), [-offset for offset in diagonals]), shape=(size, size))
    # The diagonal is a safe pivot in a conduction problem, and keeping to it keeps the factors sparse.
    factors = splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    return Factors(factors.solve, factors.nnz)


def factorised(symmetric: Diagonals, extra: Diagonals) -> Factors:
    """Factorise a symmetric, positive definite matrix plus some `extra` diagonals. Both give those from 0 on."""
    is_narrow = max(symmetric) <= _WIDEST_BAND
    if is_narrow and not extra:
        return _cholesky(symmetric)
    whole = symmetric | {-offset: np.roll(diagonal, offset) for offset, diagonal in symmetric.items()}
    whole |= {offset: whole.get(offset, 0) + diagonal for offset, diagonal in extra.items()}
    return _banded_lu(whole) if is_narrow else _sparse_lu(whole)


class Conduction:
    """The solid's equations.

    Its wetted face gains `supply - face θ`, and its back loses `back`, per unit area of the face.
    """

    def __init__(
        self,
        wall: Wall,
        x: Array,
        radius: Array,
        areas: Array,
        face: Array,
        stream: float,
        thinnest: float,
        degree: int,
        onward: Array,
    ) -> None:
        """`onward` is how far each cell ends behind its station, over the step that reaches that station."""
        self.cells = SolidCells(wall, x, radius, areas, thinnest, degree, _PERFECT_LINK * float(areas @ face))
        self.elements, self.back_area = self.cells.elements, self.cells.back_area
        self.areas, self.face, self.stream = areas, face, stream
        self.feed, self.onward = wall.feed, onward[:, None]
        self.flows = radius[0] * (self.cells.wider @ self.elements.capacity)[0] * (wall.feed.speed if wall.feed else 0)
        self.excess, self._back_slope, self.work = np.zeros(self.cells.shape), np.full(len(x), np.nan), 0.0

    def _factorise(self, back_slope: Array) -> None:
        """Assemble and factorise the matrix. The nodes of one station are numbered next to each other."""
        diagonals = {offset: each.ravel() for offset, each in self.cells.diagonals(self.face, back_slope).items()}
        self._factors = factorised(diagonals, self._motion() if self.feed else {})
        self._back_slope = back_slope

    def _motion(self) -> dict[int, Array]:
        """Return the diagonals of the moving wall's term. Each cell passes on θ, extrapolated to the cell's end."""
        nodes = len(self.flows)
        own, behind = (1 + self.onward) * self.flows, np.r_[self.onward[1:], [[0]]] * self.flows
        return {0: own.ravel(), nodes: -(own + behind).ravel(), 2 * nodes: behind.ravel()}

    def released(self) -> Array:
        """Return the heat that a moving wall has released from x = 0 up to each station."""
        assert self.feed
        return np.asarray((self.feed.excess - self.excess) @ self.flows)

    def _conducted_in(self) -> Array:
        """Return the heat that is conducted or carried into each cell."""
        excess = self.excess
        gain = self.cells.conducted_in(excess)
        if self.feed:
            passed = excess + self.onward * np.diff(excess, axis=0, prepend=excess[:1])
            gain -= self.flows * np.diff(passed, axis=0, prepend=self.feed.excess)
        return gain

    def _solved(self, gain: Array) -> Array:
        self.work += _BAND_WORK * self._factors.size
        return self._factors.solve(gain.ravel()).reshape(gain.shape)

    def solve(self, supply: Array, back: Loss) -> Array:
        """Correct θ for this supply, and return it at the wetted face."""
        for _ in range(_MOST_CORRECTIONS):
            outer = np.maximum(self.excess[:, -1], -self.stream) if np.any(back.quartic) else self.excess[:, -1]
            slope = back.slope(outer, self.stream)
            if not (np.abs(slope - self._back_slope) <= _STALE * slope).all():
                self._factorise(slope)
            gain = self._conducted_in()
            gain[:, 0] += self.areas * (supply - self.face * self.excess[:, 0])
            gain[:, -1] -= self.areas * self.back_area * back.at(outer, self.stream)
            self.excess = self.excess + (correction := self._solved(gain))
            exact = not np.any(back.quartic) and (slope == self._back_slope).all()
            if exact or not np.abs(correction).max() > _CORRECTED * np.abs(self.excess).max():
                break
        return self.excess[:, 0]

    def response(self, supply: Array) -> Array:
        """Return the rise of the wetted face for so much more supply."""
        gain = np.zeros(self.excess.shape)
        gain[:, 0] = self.areas * supply
        return self._solved(gain)[:, 0]

    def lost_at_back(self, losses: list[Loss]) -> list[Array]:
        """Return each loss at the back. One that fixes the back's temperature takes all the remaining heat."""
        holding = [np.max(each.linear) >= FIXING_CONDUCTANCE for each in losses]
        lost = [self.back_area * each.at(self.excess[:, -1], self.stream) for each in losses]
        if any(holding):
            others = sum(each for each, holds in zip(lost, holding, strict=True) if not holds)
            lost[holding.index(True)] = self._conducted_in()[:, -1] / self.areas - others
        return lost
