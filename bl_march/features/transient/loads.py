"""What heats and cools the wall at each time, apart from the stream. Temperatures are less the stream's first one."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
from scipy.fft import dct

from bl_march.arrays import Array, Curve
from bl_march.case.distributions import Constant
from bl_march.case.schedules import Schedule, at_time
from bl_march.physics.walls.exchanges import Back, Radiation
from bl_march.physics.walls.heaters import as_cosines, coverage
from bl_march.physics.walls.wall import Exchange, Loss, Wall
from bl_march.simulation.setup.prepare import PreparedCase
from bl_march.simulation.setup.wall import back_flow, exchanges_of, heated_area, wall_of

Instant = tuple[float, bool]  # This is a time, and whether it is just behind any step there.
# A back whose temperature is fixed gets an h of this multiple of the solid's own conductance.
_FIXING = 1e5
_ROUND_THE_BODY = 200  # A whole body's supply is averaged over so many places.


def _now(curve: Curve, instant: Instant) -> Curve:
    return Constant(at_time(curve.value, *instant)) if isinstance(curve, Constant) else curve


def _exchange_now(exchange: Exchange, instant: Instant) -> Exchange:
    if isinstance(exchange, Radiation):
        return replace(exchange, surroundings=_now(exchange.surroundings, instant))
    assert isinstance(exchange, Back)
    radiation = exchange.radiation and replace(
        exchange.radiation, surroundings=_now(exchange.radiation.surroundings, instant)
    )
    return replace(exchange, temperature=_now(exchange.temperature, instant), radiation=radiation)


class Loads:
    """The loads at the places x. Across the width they are series of `modes` cosines, whose first term is the mean."""

    def __init__(
        self, prepared: PreparedCase, x: Array, modes: int = 1, is_smooth: bool = True, is_whole: bool = False
    ) -> None:
        """A whole body has one cell, which takes the mean of the supply."""
        case, geometry = prepared.case, prepared.geometry
        self.x, self.zero, self.stream_schedule = x, float(prepared.fluid.temperature), case.stream.temperature or 0.0
        self.wall: Wall = wall_of(case, geometry, self.zero)
        self._exchanges = exchanges_of(case, "wall", self.stream_schedule, 0.0 if self.wall.outside else None)
        self._flow = back_flow(case, geometry, "wall")
        self._most_h = _FIXING / float(self.wall.resistance(x).min())
        self._supply = np.zeros((modes, len(x)))
        places = np.linspace(0, geometry.shape.length, _ROUND_THE_BODY + 1)[1:-1] if is_whole else x
        rings = geometry.shape.radius(places) if geometry.shape.radius else None
        self._supply[0] = np.average(self.wall.given(places), weights=rings) if is_whole else self.wall.given(x)
        self._scheduled: list[tuple[Schedule, Array]] = []  # Each schedule has the flux that one watt of it gives.
        if isinstance(case.wall.power, Schedule):
            start = max(case.wall.unheated_length, geometry.start)
            per_watt = (x > start) / heated_area(case, geometry, "wall", start, geometry.shape.length)
            self._scheduled.append((case.wall.power, np.eye(modes, 1) * per_watt))
        for given, part in zip(case.wall.heater, self.wall.heaters, strict=True):
            across = dct((as_cosines if is_smooth else coverage)(part, modes), norm="forward") / (
                part.right - part.left
            )
            shape = across[:, None] * ((x > part.start * (1 + 1e-12)) & (x <= part.end * (1 + 1e-12)))
            self._supply[1:] += part.flux * shape[1:]
            if isinstance(given.power, Schedule):
                self._scheduled.append((given.power, shape / heated_area(case, geometry, "wall", part.start, part.end)))
        self.supply, self._given_losses = lru_cache(4)(self._supply_at), lru_cache(4)(self._losses_at)
        self.is_linear = not (self._flow or any(np.any(each.quartic) for each in self.losses((0, True), 0).values()))

    @property
    def largest_supply(self) -> float:
        """Return a bound on the mean flux across the width, at any place and time."""
        more = (np.abs(each.values - each).max() * shape[0] for each, shape in self._scheduled)
        return float(np.max(sum(more, np.abs(self._supply[0]))))

    def stream(self, instant: Instant) -> float:
        return at_time(self.stream_schedule, *instant) - self.zero

    def _supply_at(self, instant: Instant) -> Array:
        return sum(((each.at(*instant) - each) * shape for each, shape in self._scheduled), self._supply)

    def _losses_at(self, instant: Instant) -> dict[Exchange, Loss]:
        now = {each: _exchange_now(each, instant).loss(self.x, self.zero) for each in self._exchanges}
        for exchange, (constant, linear, quartic) in now.items():
            share = self._most_h / np.maximum(linear, self._most_h)
            now[exchange] = Loss(share * constant, share * linear, quartic)
        return now

    def back_h(self, instant: Instant, excess: float) -> float:
        """Return the h that a correlation gives a back at this mean temperature."""
        if not self._flow:
            return 0.0
        behind = next(each for each in self._exchanges if isinstance(each, Back)).temperature
        flow = self._flow
        if isinstance(behind, Constant) and isinstance(behind.value, Schedule):
            flow = flow._replace(fluid=flow.at(behind.value.at(*instant)))
        return flow.h(self.zero + excess)

    def losses(self, instant: Instant, back_h: float) -> dict[Exchange, Loss]:
        found = dict(self._given_losses(instant))
        for exchange in (each for each in found if back_h and isinstance(each, Back)):
            behind, given = _now(exchange.temperature, instant)(self.x) - self.zero, found[exchange]
            found[exchange] = Loss(given.constant - back_h * behind, given.linear + back_h, given.quartic)
        return found
