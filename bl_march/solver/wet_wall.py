"""An estimate of a wet wall's state from a rough h. It is good to a few kelvin, for scales and first guesses."""

from typing import NamedTuple

import numpy as np

from bl_march.arrays import Array
from bl_march.physics.walls.wall import Loss, felt_at_the_face
from bl_march.solver.problem import Problem

_FARTHEST = 3000.0  # The heat balance is searched up to this many kelvin above the stream.
_ROWS, _ZOOMS = np.linspace(0, 1, 17)[:, None], 4  # Each pass narrows the search 16-fold.
_INSTANT = 0.01  # A derivative is taken over this many kelvin.


class WetWall(NamedTuple):
    excess: Array  # Tw - T∞
    vapour: Array  # Yw - Y∞
    buoyancy: Array  # This is from heat and vapour together.


def latent_per_h(problem: Problem, side: str, x: Array, excess: Array) -> Array:
    """Return the latent flux over h, in kelvin, by the Chilton-Colburn analogy."""
    vapour, fluid = problem.species, problem.fluid
    assert vapour
    temperature, per_h = vapour.temperature + excess, (fluid.prandtl / vapour.schmidt(fluid)) ** (2 / 3)
    force = vapour.driving_force(vapour.fraction_at(side, x, temperature))
    return np.asarray(per_h * force * vapour.saturation.latent(temperature) / fluid.specific_heat)


def stiffening(problem: Problem, side: str, x: Array, excess: Array) -> Array | float:
    """Return the factor by which evaporation raises the flux per kelvin of wall temperature."""
    if not problem.species:
        return 1.0
    low, high = (latent_per_h(problem, side, x, excess + shift) for shift in (-_INSTANT, 0))
    return 1 + np.maximum(high - low, 0) / _INSTANT


def _balanced(problem: Problem, side: str, x: Array, h: Array, load: Array, loss: Loss) -> Array:
    assert problem.species
    stream, columns = problem.species.temperature, np.arange(len(x))
    low, high = np.full(len(x), -(stream or _FARTHEST)), np.full(len(x), _FARTHEST)
    for _ in range(_ZOOMS):
        excess = low + _ROWS * (high - low)
        lacking = loss.at(excess, stream) + h * (excess + latent_per_h(problem, side, x, excess)) - load
        row = (lacking < 0).sum(axis=0).clip(1, len(_ROWS) - 1)
        low, high = excess[row - 1, columns], excess[row, columns]
    under, over = lacking[row - 1, columns], lacking[row, columns]
    return np.asarray(low + (high - low) * (under / (under - over)).clip(0, 1))


def wet_wall(problem: Problem, side: str, x: Array, h: Array) -> WetWall:
    heat, vapour, excess = problem.heat, problem.species, 0 * x
    assert vapour
    if heat:
        wall = heat.walls[side]
        given, loss = wall.given(x), felt_at_the_face(wall, x, heat.stream_temperature)
        excess = given if wall.fixed_temperature else _balanced(problem, side, x, h, given, loss)
    more = vapour.fraction_at(side, x, vapour.temperature + excess) - vapour.stream
    return WetWall(excess, more, problem.buoyancy(excess, more))
