"""The wall as a system of ordinary differential equations, C dθ/dt = F(t, θ).

θ is on (cosine across the width, station, node in depth), and is counted from the stream's first temperature.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.fft import dct, idct
from scipy.linalg import cholesky_banded, lu_factor
from scipy.linalg.lapack import dgetrs, dpbtrs

from bl_march.arrays import Array
from bl_march.features.transient.flows import CorrelatedFluid, MarchedFluid
from bl_march.features.transient.loads import Instant, Loads
from bl_march.physics.walls.wall import Loss, Wall
from bl_march.solver.solid_cells import SolidCells
from bl_march.solver.strips import NO_UNDERFLOW

Fluid = MarchedFluid | CorrelatedFluid
_PERFECT_LINK = 1e10  # This multiple of the conductance to the surroundings is as good as infinite.
# A back that exchanges heat has a skin of its own, so the last layer is cut into these shares.
_TOWARDS_THE_BACK = (0.7, 0.24, 0.06)
_ONE_ELEMENT = 1e3  # A first element of this multiple of the thickness leaves each solid layer whole.
_MOST_FACTORS = 64  # So many factorisations are kept. Each is for one length of step.


class Rates(NamedTuple):
    gain: Array  # This is F.
    fluxes: dict[str, Array]  # These are means across the width, by their names in a result.
    back_h: float


class _Factors(NamedTuple):
    """The solid alone, with a local h at its face, and the correction for the rest of what the fluid does."""

    solid: Array
    rest: Array  # This is G less that local h.
    coupled: tuple[Array, Array]


def with_a_skin_at_the_back(wall: Wall) -> Wall:
    if not any(each.on_back for each in wall.exchanges):
        return wall
    *others, last = wall.layers
    return replace(
        wall, layers=(*others, *(last._replace(thickness=share * last.thickness) for share in _TOWARDS_THE_BACK))
    )


def _face_response(factor: Array, count: int) -> Array:
    """Return the face's entries of the inverse of L Lᵀ, where L is this banded Cholesky factor.

    L has a block for each station and one under it. So the inverse follows from the last station backwards, by products
    of small matrices. That is many times quicker than one solve for each station.
    """
    bands = factor.reshape(len(factor), count, -1)
    row, column = np.indices((bands.shape[2],) * 2)
    own = np.where(row >= column, bands[(row - column).clip(0), :, column].transpose(2, 0, 1), 0)
    under = np.where(
        row <= column, bands[(len(row) + row - column).clip(max=len(row)), :, column].transpose(2, 0, 1), 0
    )
    inverse = np.linalg.inv(own)
    alone, passed_on = inverse.transpose(0, 2, 1) @ inverse, -(under @ inverse).transpose(0, 2, 1)
    response, block, columns = np.zeros((count, count)), np.zeros(row.shape), np.zeros((len(row), count))
    for station in range(count - 1, -1, -1):
        step = passed_on[station]
        block = alone[station] + step @ block @ step.T
        columns[:, station + 1 :] = step @ columns[:, station + 1 :]
        columns[:, station] = block[:, 0]
        response[station] = columns[0]
    return np.asarray(response + np.triu(response, 1).T)


class WallSystem:
    def __init__(
        self,
        fluid: Fluid,
        loads: Loads,
        thinnest: float,
        degree: int,
        width: float,
        factors: tuple[float, float] = (1, 1),
    ) -> None:
        """The `factors` multiply the h of the stream and that of a correlated back."""
        self.fluid, self.loads, self.factors, self.areas = fluid, loads, factors, fluid.areas
        self.modes = len(loads.supply((0.0, True)))
        wall = with_a_skin_at_the_back(loads.wall) if np.isfinite(thinnest) else loads.wall
        perfect = _PERFECT_LINK * float(self.areas.sum()) * max(1.0, 1 / float(wall.resistance(loads.x).max()) / 1e6)
        self.cells = cells = SolidCells(
            wall, loads.x, fluid.radius, self.areas, min(thinnest, _ONE_ELEMENT * wall.thickness), degree, perfect
        )
        self.capacity = self.areas[:, None] * ((cells.longer * cells.wider) @ cells.elements.capacity)
        wavenumbers = np.pi / width * np.arange(self.modes)
        self.sideways = wavenumbers[:, None, None] ** 2 * self.areas[:, None] * cells.elements.along.sum(axis=0)
        self.is_linear = fluid.is_linear and loads.is_linear
        self._factorised: dict[float, _Factors] = {}
        self._lender = self

    def _back_h(self, instant: Instant, excess: Array) -> float:
        return self.factors[1] * self.loads.back_h(instant, float(self.areas @ excess[0, :, -1] / self.areas.sum()))

    def _lost(self, loss: Loss, excess: Array) -> Array:
        """Radiation is not linear, so it is found strip by strip."""
        if self.modes == 1:
            return loss.at(excess, self.loads.zero)
        return np.asarray(dct(loss.at(idct(excess, axis=0, norm="forward"), self.loads.zero), axis=0, norm="forward"))

    def rates(self, instant: Instant, excess: Array) -> Rates:
        stream, back_h, supply = self.loads.stream(instant), self._back_h(instant, excess), self.loads.supply(instant)
        difference = excess[..., 0].copy()
        difference[0] -= stream
        flux = self.factors[0] * sum(
            factor * (difference @ matrix.T) for matrix, factor in self.fluid.matrices(difference[0], stream)
        )
        gain, fluxes = self.cells.conducted_in(excess), {"q_supplied": supply[0], "q_wall": flux[0]}  # type: ignore[index]
        if self.modes > 1:
            gain -= self.sideways * excess
        gain[..., 0] += self.areas * (supply - flux)
        for exchange, loss in self.loads.losses(instant, back_h).items():
            node = -exchange.on_back
            lost = self._lost(loss, excess[..., node]) * (self.cells.back_area if exchange.on_back else 1)
            gain[..., node] -= self.areas * lost
            fluxes[exchange.names[0]] = lost[0]
        return Rates(gain, fluxes, back_h)

    def _factorise(self, rate: float, instant: Instant, excess: Array) -> _Factors:
        stream, count = self.loads.stream(instant), len(self.areas)
        matrices = self.fluid.matrices(excess[0, :, 0] - stream, stream)
        matrix = self.factors[0] * np.sum([factor * each for each, factor in matrices], axis=0)
        local, slopes = matrix.sum(axis=1).clip(min=0), np.zeros((2, count))
        for exchange, loss in self.loads.losses(instant, self._back_h(instant, excess)).items():
            slopes[int(exchange.on_back)] += loss.slope(excess[0, :, -exchange.on_back], self.loads.zero)
        diagonals = self.cells.diagonals(local + slopes[0], slopes[1])
        bands = np.zeros((max(diagonals) + 1, *excess.shape))
        for offset, diagonal in diagonals.items():
            bands[offset] = diagonal
        bands[0] += rate * self.capacity + self.sideways
        solid = cholesky_banded(bands.reshape(len(bands), -1), lower=True, check_finite=False)
        # The face's response to a flux at each station in turn gives the exact coupling, for the mean across the width.
        response = _face_response(solid[:, : excess[0].size], count) * self.areas
        rest = matrix - np.diag(local)
        return _Factors(solid, rest, lu_factor(np.eye(count) + response @ rest, check_finite=False))

    def borrow_from(self, other: "WallSystem") -> None:
        """Use the factorisations of a system whose h is nearly the same. The iteration makes up the difference."""
        self._factorised, self.is_linear, self._lender = other._factorised, False, other

    def refresh(self) -> None:
        """Forget the factorisations, since the state has moved far from those that they were made at."""
        self._factorised.clear()

    def correction(self, rate: float, instant: Instant, excess: Array, residual: Array) -> Array:
        """Solve (rate C - ∂F/∂θ) δ = residual. It is exact for a linear wall that is even across its width."""
        key = float(f"{rate:.11g}")
        factors = self._factorised.pop(key, None) or self._lender._factorise(rate, instant, excess)
        self._factorised[key] = factors
        if len(self._factorised) > _MOST_FACTORS:
            del self._factorised[next(iter(self._factorised))]

        def alone(gain: Array) -> Array:
            right = gain.ravel() + NO_UNDERFLOW
            return np.asarray(
                dpbtrs(factors.solid[:, : gain.size], right, lower=1, overwrite_b=1)[0].reshape(gain.shape)
            )

        face = dgetrs(*factors.coupled, alone(residual)[..., 0].T)[0]
        gain = residual.copy()
        gain[..., 0] -= self.areas * (factors.rest @ face).T
        return alone(gain)
