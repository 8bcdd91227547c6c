"""A problem whose layer starts some way along the surface, with x counted from there."""

from dataclasses import replace

import numpy as np

from bl_march.arrays import Array, Curve
from bl_march.physics.walls.wall import Exchange, Loss, Wall
from bl_march.solver.problem import Problem
from bl_march.solver.scales import power_start

_LOST = 1e-11  # A distance from the start that is under this share of its x is lost to rounding.


class _Moved:
    def __init__(self, exchange: Exchange, start: float) -> None:
        self.names, self.on_back, self._exchange, self._start = exchange.names, exchange.on_back, exchange, start

    def loss(self, x: Array, stream_temperature: float) -> Loss:
        return self._exchange.loss(self._start + np.maximum(x, _LOST * self._start), stream_temperature)


def _moved_wall(wall: Wall, given: Curve, start: float) -> Wall:
    wall, bends = wall.with_each(lambda exchanges: tuple(_Moved(each, start) for each in exchanges)), wall.bends
    return replace(wall, given=given, bends=(lambda x: bends(start + x)) if bends else None)


def counted_from(problem: Problem, start: float) -> Problem:
    if not start:
        return problem
    places = {
        name: tuple(x - start for x in getattr(problem, name) if x > start * (1 + 1e-9))
        for name in ("breaks", "knots", "details", "stations")
    }
    reach = min((*places["breaks"], problem.length - start))

    def moved(curve: Curve) -> Curve:
        return lambda x: curve(start + np.maximum(x, _LOST * start))

    curves = {
        name: moved(curve)
        for name in ("edge_velocity", "radius", "alignment", "curvature", "normal_velocity", "gravity")
        if (curve := getattr(problem, name))
    }
    if rough := problem.roughness:
        problem = replace(problem, roughness=rough._replace(height=moved(rough.height)))
    if problem.species:
        problem = replace(problem, species=problem.species.counted_from(start, moved))
    heat = problem.heat
    if heat:
        given = moved(heat.wall.given)
        # The wall's excess temperature may rise from zero there, as a power of the distance.
        if problem.edge_velocity is None:
            rising = power_start(lambda x: np.where(x > _LOST * start, moved(heat.wall.given)(x), np.nan), reach)
            given = rising if rising.trusted else given
        problem = replace(problem, heat=replace(heat, wall=_moved_wall(heat.wall, given, start)))
    return replace(problem, length=problem.length - start, origin=start, **places, **curves)  # type: ignore[arg-type]
