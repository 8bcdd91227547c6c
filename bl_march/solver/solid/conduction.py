"""Conduction in the wall, in finite volumes round the march's own stations, with insulated ends:

∂/∂x (r k_along (b/a) ∂θ/∂x) + r ∂/∂z (k_across a b ∂θ/∂z) = r b ρ c Uw ∂θ/∂x

At the depth z a curved wall is a times as long as its face, and b times as wide. A moving wall brings in the heat of
its feed at x = 0.
"""

import numpy as np
from scipy.linalg import cho_solve_banded, cholesky_banded
from scipy.linalg.lapack import dgbtrf, dgbtrs

from bl_march.arrays import Array
from bl_march.physics.walls.wall import HOLDING, Loss, Wall
from bl_march.solver.solid.elements import elements

# Of the whole wall's conductance to its surroundings. A link this good is as good as perfect, and a better one would
# only push the surroundings out of the matrix by rounding.
_PERFECT_LINK = 1e11
_STALE = 0.03  # a back whose loss per kelvin has changed by more than this is worth a new factorisation
_MOST_CORRECTIONS, _CORRECTED = 60, 1e-9  # of Newton's method on the back's loss, and the share of θ at which it stops
_BAND_WORK = 1 / 30  # a solve's work for each number in the factors, in iterations of one of the fluid's nodes


class Conduction:
    """The wetted face gains `supply - face θ`, and the far one loses `back`. All is for a unit area of the face."""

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
        """`onward` is how far behind its station each cell ends, over the step that reaches that station."""
        perfect = _PERFECT_LINK * float(areas @ face)
        bends = np.array([np.median(each) for each in wall.bends(x)]) if wall.bends else np.zeros(1)
        self.elements = elements(wall.layers, bends[np.abs(bends).argmax()], thinnest, degree, perfect / areas.max())
        self.areas, self.face, self.stream, self.degree = areas, face, stream, degree
        longer, wider = wall.stretches(x, self.elements.points)
        sheets = radius[:, None] * ((wider / longer) @ self.elements.along)
        self.links = np.minimum((sheets[1:] + sheets[:-1]) / (2 * np.diff(x)[:, None]), perfect)
        self.across, self.back_area = longer * wider * self.elements.across, wall.back_area(x)
        self.feed, self.onward = wall.feed, onward[:, None]
        self.flows = radius[0] * (wider @ self.elements.capacity)[0] * (wall.feed.speed if wall.feed else 0)
        self.excess, self._back_slope, self.work = np.zeros(sheets.shape), np.full(len(x), np.nan), 0.0

    def _factorise(self, back_slope: Array) -> None:
        """LAPACK's lower bands, with the nodes of a station next to each other."""
        slopes, areas, nodes = self.elements.slopes, self.areas, len(self.excess[0])
        pairs = np.zeros((len(slopes), nodes, nodes + 1))  # what each point's conductance adds to the bands
        for offset in range(self.degree + 1):
            pairs[:, : nodes - offset, offset] = slopes[:, : nodes - offset] * slopes[:, offset:]
        bands = np.tensordot(areas[:, None] * self.across, pairs, 1)
        bands[:-1, :, nodes] = -self.links
        bands[:-1, :, 0] += self.links
        bands[1:, :, 0] += self.links
        bands[:, 0, 0] += areas * self.face
        bands[:, -1, 0] += areas * self.back_area * back_slope
        self._back_slope = back_slope
        lower = bands.reshape(-1, nodes + 1).T
        self._factor = (
            self._with_motion(lower)
            if self.feed
            else cholesky_banded(lower, overwrite_ab=True, lower=True, check_finite=False)
        )

    def _with_motion(self, lower: Array) -> tuple[Array, Array]:
        """The LU factors. Each cell passes on θ carried on to its end, by the slope from the station before."""
        nodes, size = len(self.flows), lower.shape[1]
        bands, middle = np.zeros((5 * nodes + 1, size), order="F"), 3 * nodes
        bands[middle : middle + nodes + 1] = lower
        for offset in range(1, nodes + 1):
            bands[middle - offset, offset:] = lower[offset, :-offset]
        own, behind = (1 + self.onward) * self.flows, np.r_[self.onward[1:], [[0]]] * self.flows
        bands[middle] += own.ravel()
        bands[middle + nodes] -= (own + behind).ravel()
        bands[middle + 2 * nodes] += behind.ravel()
        factors, pivots, _ = dgbtrf(bands, 2 * nodes, nodes, overwrite_ab=True)
        return factors, pivots

    def released(self) -> Array:
        """By a moving wall, from x = 0 up to each station."""
        assert self.feed
        return np.asarray((self.feed.excess - self.excess) @ self.flows)

    def _conducted_in(self) -> Array:
        """From differences of θ, so that a good conductor loses nothing to rounding."""
        excess, slopes = self.excess, self.elements.slopes
        gain = -self.areas[:, None] * ((self.across * ((excess - excess[:, :1]) @ slopes.T)) @ slopes)
        upstream = self.links * (excess[1:] - excess[:-1])
        gain[:-1] += upstream
        gain[1:] -= upstream
        if self.feed:
            passed = excess + self.onward * np.diff(excess, axis=0, prepend=excess[:1])
            gain -= self.flows * np.diff(passed, axis=0, prepend=self.feed.excess)
        return gain

    def _solved(self, gain: Array) -> Array:
        self.work += _BAND_WORK * np.size(self._factor[0] if self.feed else self._factor)
        if self.feed:
            (factors, pivots), nodes = self._factor, len(self.flows)
            return np.asarray(dgbtrs(factors, 2 * nodes, nodes, gain.ravel(), pivots)[0].reshape(gain.shape))
        return cho_solve_banded((self._factor, True), gain.ravel(), check_finite=False).reshape(gain.shape)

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
        """What so much more supply would add at the wetted face."""
        gain = np.zeros(self.excess.shape)
        gain[:, 0] = self.areas * supply
        return self._solved(gain)[:, 0]

    def lost_at_back(self, losses: list[Loss]) -> list[Array]:
        """Each one's share. That which holds the face takes whatever else arrives."""
        holding = [np.max(each.linear) >= HOLDING for each in losses]
        lost = [self.back_area * each.at(self.excess[:, -1], self.stream) for each in losses]
        if any(holding):
            others = sum(each for each, holds in zip(lost, holding, strict=True) if not holds)
            lost[holding.index(True)] = self._conducted_in()[:, -1] / self.areas - others
        return lost
