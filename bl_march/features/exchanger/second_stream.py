"""The temperature of the second stream, as an unknown of the outer iteration."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import solve_banded

from bl_march.arrays import Array
from bl_march.errors import CaseError
from bl_march.physics.fluids.properties import Phase
from bl_march.physics.fluids.table import PropertyTable
from bl_march.physics.walls.back_flow import BackFlow
from bl_march.physics.walls.exchanges import Back
from bl_march.physics.walls.wall import Outside, Wall, felt_at_the_face
from bl_march.solver.coupling.fixed_point import Residual
from bl_march.solver.coupling.inlet import set_up
from bl_march.solver.march import March, Setup, predicted, resampled
from bl_march.solver.scales import conductance

BULK = "back_bulk"  # This is the second stream's temperature, less that at the first stream's inlet.


@dataclass(frozen=True)
class SecondStream:
    phase: Phase
    table: PropertyTable  # Its temperatures and enthalpies are counted from this stream's inlet.
    capacity: float  # This is ṁ cp at the inlet, per unit of span.
    counter: bool
    bore: BackFlow | None  # This gives the h, if the case does not.

    @property
    def inlet(self) -> float:
        return self.table.stream_temperature

    def wall_at(self, wall: Wall, x: Array, temperature: Array) -> Wall:
        """Return the wall with this stream behind it. In a bore, h is taken at the mean of inlet and outlet."""

        def curve(at: Array) -> Array:
            return np.interp(at, x, temperature)

        wall = wall.with_each(
            lambda exchanges: tuple(
                replace(each, temperature=curve) if isinstance(each, Back) else each for each in exchanges
            )
        )
        if not (self.bore and wall.outside):
            return wall
        h = self.bore.in_a_bore(self.phase.at(float(temperature[0] + temperature[-1]) / 2)).value
        return replace(wall, outside=Outside(lambda _: h, *wall.outside[1:])).with_back_at(wall.outside.temperature)


def _exchanged(passing: Array, first: float, second: float, counter: bool, gains: Array) -> Array:
    """Return the temperatures of the second stream in a plain exchanger, whose two inlets are at zero.

    Each step has the conductance `passing`, and gives the second stream the further heat `gains`. The streams have the
    capacity rates `first` and `second`. The unknowns are their two temperatures at each station in turn.
    """
    count, sign = len(passing), -1 if counter else 1
    # In each step, the difference between the streams decays as an exponential.
    units = passing * (1 / first + sign / second)
    new = np.where(np.abs(units) < 1e-3, 0.5, 1 / -np.expm1(-units.clip(-50, 50) - 1e-300) - 1 / (units + 1e-300))
    heat = np.array([1 - new, new - 1, new, -new]) * passing
    balances = heat / first + np.array([[-1], [0], [1], [0]]), -heat / second + sign * np.array([[0], [-1], [0], [1]])
    # The inlet of the first stream is the first row. That of the second is the next row, or else the last.
    bands, right, steps = np.zeros((7, 2 * count + 2)), np.zeros(2 * count + 2), 2 * np.arange(count)
    offset = 1 if counter else 2
    for row, terms in enumerate(balances, offset):
        for column, term in enumerate(terms):
            bands[3 + row - column, steps + column] = term
    bands[3, [0, -1 if counter else 1]] = 1
    right[steps + offset + 1] = gains / second
    return np.asarray(solve_banded((3, 3), bands, right)[1::2])


class BackBulk:
    def __init__(self, stream: SecondStream, setup: Setup, earlier: list[March]) -> None:
        problem, x = setup.problem, setup.along.x
        assert problem.heat
        self.stream, self.zero, self.per_station = stream, problem.heat.stream_temperature, len(x) ** -0.5
        duct = problem.duct
        self.first = duct.mass_flux * duct.section * problem.fluid.specific_heat if duct else np.inf
        if known := [each for each in earlier[-2:] if BULK in each.every]:
            found = predicted([resampled(each.every[BULK][None], each, x)[0] for each in known], known, setup.grid)
        else:
            stations, difference = setup.along.stations, stream.inlet - self.zero
            passing = self._passing(setup, conductance(problem, stations["speed"], x, stations["intermittency"]))
            # Only the difference between the two inlets matters, so the first one is moved to the second's.
            both = _exchanged(passing, self.first, stream.capacity, stream.counter, -passing * difference)
            found = difference + both / (1 + stream.capacity / self.first * min(passing.sum() / stream.capacity, 1))
            found = found.clip(min(difference, 0), max(difference, 0))
        self.guess = found * self.per_station

    def _passing(self, setup: Setup, h: Array) -> Array:
        """Return the conductance between the two streams over each step."""
        assert setup.problem.heat
        x, wall = setup.along.x, setup.problem.heat.wall
        behind = felt_at_the_face(replace(wall, fixed_temperature=False), x, self.zero).slope(0 * x, self.zero)
        overall = behind if wall.fixed_temperature else behind * h / (behind + h)
        return np.asarray((overall * setup.rule.area)[1:])

    def apply(self, setup: Setup, values: Array) -> Setup:
        problem = setup.problem
        assert problem.heat
        wall = self.stream.wall_at(problem.heat.wall, setup.along.x, self.zero + values / self.per_station)
        return set_up(replace(problem, heat=replace(problem.heat, wall=wall)), setup.grid)

    def answer(self, march: March, values: Array) -> tuple[March, Residual | None]:
        if march.stop:
            if march.stop.separation is None:
                return march, None
            raise CaseError(
                "wall.back.direction: the first stream separates, so the exchanger cannot be marched to its end."
            )
        stream, assumed = self.stream, values / self.per_station
        given = march.setup.rule.heat(march.every["q_back"])[1:]
        # Beyond its table the enthalpy goes on with the inlet's cp. Such a stream is refused when it has converged.
        excess = assumed + self.zero - stream.inlet
        enthalpy = stream.table.enthalpy(excess) + excess - excess.clip(*stream.table.columns["excess"][[0, -1]])
        # In each step the wall gives this much more heat than the assumed temperatures take up.
        surplus = given - stream.capacity * np.diff(enthalpy) * (-1 if stream.counter else 1)
        with np.errstate(all="ignore"):
            h = np.nan_to_num(np.abs(march.every["flux"] / march.every["rise"]), nan=1.0).clip(1e-6, 1e8)
        step = _exchanged(self._passing(march.setup, h), self.first, stream.capacity, stream.counter, surplus)
        off = stream.inlet - self.zero - assumed[-1 if stream.counter else 0]
        error = max(np.abs(surplus.cumsum()).max(), abs(off) * stream.capacity) / (np.abs(given).sum() or np.inf)
        march = march.with_flux("", BULK, BULK, assumed)
        # The totals carry the temperature at x = 0, so that it is extrapolated with the others.
        march = replace(march, totals=march.totals | {BULK: assumed[0] + 0 * march.totals[BULK]})
        return march, Residual((step + off) * self.per_station, float(error))
