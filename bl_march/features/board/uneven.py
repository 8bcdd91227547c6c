"""How far each strip of a wall is from the mean across its width, on one march of that mean.

Fluid and solid are coupled as in `solid/conjugate.py`. Radiation is not linear, so it is found strip by strip.
"""

from typing import NamedTuple

import numpy as np

from bl_march.arrays import Array
from bl_march.features.board.slab import Slab
from bl_march.physics.walls.heaters import as_cosines, coverage, uneven_flux
from bl_march.physics.walls.spreading import STIFFEST, admittance, spreading_length
from bl_march.physics.walls.wall import FIXING_CONDUCTANCE, Loss
from bl_march.solver.coupling.fixed_point import Residual, fixed_point
from bl_march.solver.march import March, resampled
from bl_march.solver.scales import conductance
from bl_march.solver.strips import Strips

_DEGREE = 3  # This is the degree of the elements in depth.
_THINNEST = 0.25  # The first element is this share of a strip's width.
# Under a part h is about this many times that of an even wall. The value affects only the rate of convergence.
_UNDER_A_PART = 2.0
_STEEPER = 2.0  # On a hot part, the slope of radiation is at most about this many times that at the mean temperature.


class Uneven(NamedTuple):
    excess: dict[str, Array]  # This is by the wall's side, on (station, strip).
    # This is what the uneven temperature adds to each mean loss, by side and flux.
    losses: dict[tuple[str, str], Array]
    under_parts: dict[str, list[Array]]  # These are the strips' weights in each heater's mean, by side.
    smooth: dict[str, bool]  # This says for each side whether T is a short series of cosines.
    residual: float  # The iteration left this relative error.
    march: March
    flux: dict[str, Array]  # This is the flux into the fluid, less its mean.


class _StripWall:
    """One wall. Its unknowns are the fluid's load, and the back's temperature."""

    def __init__(self, march: March, side: str, strips: int, fewest: int) -> None:
        problem, count = march.problem, len(march.every["shear"])
        assert problem.heat
        self.wall, self.stream, self.width = problem.heat.walls[side], problem.heat.stream_temperature, problem.width
        stations = march.along.stations[:count]
        self.x = x = stations["x"]
        face = march.every[f"{side}excess"]
        back = march.solid[side]["back"][:count] if self.wall.layers else face
        self.means = np.array([face, back])[..., None]
        self.losses = [self._loss(on_back) for on_back in (False, True)]
        slopes = [each.slope(mean, self.stream)[:, 0] for each, mean in zip(self.losses, self.means, strict=True)]
        h, areas = (
            conductance(problem, stations["speed"], x, stations["intermittency"]),
            march.setup.rule.heat_areas(count),
        )
        # Where heat spreads over less than a strip, T almost jumps at a part's edge, and cosines would oscillate.
        reach = spreading_length(self.wall.layers, np.array(areas @ h / areas.sum())) if self.wall.layers else 0
        self.smooth = bool(reach > self.width / fewest)
        self.shares = [(as_cosines if self.smooth else coverage)(each, strips) for each in self.wall.heaters]
        self.supply = (
            uneven_flux(self.wall.heaters, problem.origin + x, self.shares)
            if self.shares
            else np.zeros((count, strips))
        )
        self.slab, self.admittance = None, _STEEPER * slopes[0] if np.any(self.losses[0].quartic) else slopes[0]
        h = _UNDER_A_PART * h
        self.h = float(areas @ (h + slopes[0]) / areas.sum())
        if self.wall.layers:
            self.back = float(min(slopes[1].max(), FIXING_CONDUCTANCE))
            thinnest, wavenumbers = _THINNEST * self.width / strips, np.pi / self.width * np.arange(strips)
            self.slab = Slab(self.wall.layers, x, areas, self.h, self.back, thinnest, _DEGREE, wavenumbers)
            self.admittance = np.minimum(slopes[0] + admittance(self.wall.layers, 1 / np.gradient(x)), STIFFEST * h)
        self.both = (h + self.admittance)[:, None]
        # The back is an unknown only if its loss differs from the uniform one that the slab has.
        self.lagging = bool(self.slab and (np.ptp(slopes[1]) or np.any(self.losses[1].quartic)))
        self.guess = np.zeros((1 + self.lagging, count, strips))
        self.guess[0] = self.supply / self.both
        if self.slab:
            self.guess = self.slab.temperatures(np.array([self.supply, 0 * self.supply][: 1 + self.lagging]))

    def start_from(self, coarser: Uneven, side: str) -> None:
        """Take the first guess from a solution with half the strips."""
        excess, flux = (
            resampled(each[side].T, coarser.march, self.x).T.repeat(2, axis=1)
            for each in (coarser.excess, coarser.flux)
        )
        self.guess[0] = (flux + self.admittance[:, None] * excess) / self.both

    def flux(self, values: Array, excess: Array) -> Array:
        return np.asarray(self.both * values[0] - self.admittance[:, None] * excess)

    def _loss(self, on_back: bool) -> Loss:
        return Loss(*((term + 0 * self.x)[:, None] for term in self.wall.loss_at(on_back, self.x, self.stream)))

    def _more(self, loss: Loss, which: int, excess: Array) -> Array:
        """Return what a face loses beyond its mean loss, which the march already has."""
        more = loss.at(np.maximum(self.means[which] + excess, -self.stream), self.stream)
        return np.asarray(more - more.mean(axis=1, keepdims=True))

    def step(self, values: Array, excess: Array) -> Array:
        """Return the residual of the values in kelvin, given the fluid's temperature at the wall."""
        left = self.supply - self.flux(values, excess) - self._more(self.losses[0], 0, excess)
        self.behind = excess
        if not self.slab:
            return np.array([left / self.both])
        loads = [left + self.h * excess]
        if self.lagging:
            loads.append(self.back * values[1] - self._more(self.losses[1], 1, values[1]))
        found = self.slab.temperatures(np.array(loads))
        self.behind = found[-1]
        return np.array([(found[0] - excess) * (self.h + self.admittance[:, None]) / self.both, *(found - values)[1:]])

    def added_losses(self, excess: Array) -> dict[str, Array]:
        added = {}
        for each in self.wall.exchanges:
            emission, back = each.loss(self.x, self.stream).quartic, int(each.on_back)
            if np.any(emission):
                hot = self.stream + self.means[back] + (self.behind if back else excess)
                added[each.names[0]] = emission * ((hot**4).mean(axis=1) - hot.mean(axis=1) ** 4)
        return added


def uneven(march: March, strips: int, fewest: int, accuracy: float, coarser: Uneven | None = None) -> Uneven:
    """Solve the strips on one march. The coarsest march has `fewest` strips."""
    assert march.problem.heat
    faces = {
        side: _StripWall(march, side, strips, fewest)
        for side, wall in march.problem.heat.walls.items()
        if not wall.fixed_temperature
    }
    for side, face in faces.items():
        if coarser and face.slab:  # A bare wall's load is known from the start.
            face.start_from(coarser, side)
    fluid = Strips(march, {side: face.admittance for side, face in faces.items()})
    cuts = np.cumsum([len(face.guess) for face in faces.values()])[:-1]
    guess, given = np.concatenate([face.guess for face in faces.values()]), fluid.even[0].all()

    def attempt(flat: Array) -> tuple[tuple[dict[str, Array], ...], Residual]:
        values = dict(zip(faces, np.split(flat.reshape(guess.shape), cuts), strict=True))
        excess = fluid.temperatures({side: face.both * values[side][0] for side, face in faces.items()})
        step = np.concatenate([face.step(values[side], excess[side]) for side, face in faces.items()])
        step[:, 0] *= not given
        size = max(np.abs(face.means[0] + excess[side]).max() for side, face in faces.items())
        flux = {side: face.flux(values[side], excess[side]) for side, face in faces.items()}
        return (excess, flux), Residual(step.ravel(), float(np.abs(step).max() / (size or 1)))

    (excess, flux), residual = fixed_point(attempt, guess.ravel(), accuracy)
    losses = {
        (side, name): each for side, face in faces.items() for name, each in face.added_losses(excess[side]).items()
    }
    under = {
        side: [each if face.smooth else each >= 0.999 * each.max() for each in face.shares]
        for side, face in faces.items()
    }
    return Uneven(excess, losses, under, {side: face.smooth for side, face in faces.items()}, residual, march, flux)
