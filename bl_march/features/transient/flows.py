"""The boundary layer as the wall feels it: a matrix that turns the wall's temperatures into its heat fluxes.

On a given flow the energy equation is linear, so that matrix is the march itself. The flow changes with the film
temperature, and with buoyancy. So it is marched at several levels, and interpolated between them.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.linalg import solve_triangular

from bl_march.arrays import Array
from bl_march.errors import CaseError, SolverError
from bl_march.physics.bodies.whole_body import RoundBody, best_of
from bl_march.physics.walls.wall import Exchange, Loss, Wall
from bl_march.simulation.solve import Run
from bl_march.solver.accuracy.extrapolation import extrapolate
from bl_march.solver.accuracy.self_check import self_checked
from bl_march.solver.coupling.coupled_march import coupled_march
from bl_march.solver.march import March
from bl_march.solver.problem import NEAR, Problem
from bl_march.solver.scales import scaled_inputs
from bl_march.solver.solution import solution
from bl_march.solver.strips import Strips

# From one film temperature to the next, ln ν changes by the first number, or the temperature by the second.
_VISCOSITY_STEP, _LARGEST_STEP = 0.15, 60.0
_LOAD_STEP, _MOST_LEVELS = 3.0, 5  # With buoyancy the load changes by this factor, at most so often each way.
_REVERSED = 0.05  # A wall may pass the stream's temperature by this share of its usual difference.


@dataclass(frozen=True)
class _Scaled:
    """An exchange whose surroundings drive the wall so many times as hard."""

    exchange: Exchange
    factor: float
    names: tuple[str, str]
    on_back: bool

    def loss(self, x: Array, stream_temperature: float) -> Loss:
        own = self.exchange.loss(x, stream_temperature)
        return own._replace(constant=self.factor * own.constant)


def driven(problem: Problem, factor: float, flux: float = 0.0) -> Problem:
    """Return the problem with all that drives its wall multiplied by a factor, and with this further heat flux."""
    assert problem.heat
    wall = problem.heat.wall
    scaled: Wall = wall.with_each(
        lambda exchanges: tuple(_Scaled(each, factor, each.names, each.on_back) for each in exchanges)
    )
    heaters = tuple(each._replace(flux=factor * each.flux) for each in wall.heaters)
    scaled = replace(scaled, given=lambda x: factor * wall.given(x) + flux, heaters=heaters)
    return replace(problem, heat=replace(problem.heat, wall=scaled))


class Operator:
    """The heat flux q = G θ of one march, where θ is the wall's temperature less the stream's."""

    def __init__(self, march: March) -> None:
        self.march, self.count = march, len(march.along.x)
        # The matrix is found from the response to a heat flux, so any h will do as the admittance.
        self.admittance = abs(march.totals["heat"][-1] / (march.totals["rise"][-1] or math.inf)) or 1.0
        self.strips = Strips(
            march, {side: np.full(self.count, self.admittance * (side == NEAR)) for side in march.problem.sides}
        )

    @cached_property
    def matrix(self) -> Array:
        response = self.strips.temperatures({NEAR: np.eye(self.count)})[NEAR]
        own = slice(int(self.strips.even[0].all()), None)  # A profile that is given at the start takes no heat there.
        matrix, one = np.zeros(response.shape), np.eye(self.count)[own, own]
        matrix[own, own] = solve_triangular(response[own, own], one, lower=True) - self.admittance * one
        return matrix

    def profiles(self, excess: Array, stations: Array) -> Array:
        """Return θ on (time, station, node), for the wall's θ on (time, station)."""
        loads = self.matrix @ excess.T + self.admittance * excess.T
        return self.strips.profiles({NEAR: loads}, stations).transpose(2, 0, 1)


class Level:
    """The steady flow at one film temperature, or at one strength of the buoyancy."""

    def __init__(self, run: Run) -> None:
        self.run, totals = run, run.layer.totals
        self.excess = totals["excess"] / totals["area"]
        self.h = totals["heat"] / totals["excess"] if totals["excess"] else math.nan
        self._operators: dict[int, Operator] = {}

    def operator(self, grid: int) -> Operator:
        if grid not in self._operators:
            self._operators[grid] = Operator(self.run.layer.estimate.marches[grid])
        return self._operators[grid]


Weights = list[tuple[Level, float, float]]  # Each level has its weight, and a factor on its h.


class Flows:
    """The levels, which are marched when they are first needed, on the grids of the steady run."""

    def __init__(self, run: Run) -> None:
        self.run, problem = run, run.layer.problem
        assert problem.heat
        self.is_buoyant, self.film = bool(problem.gravity), problem.heat.film
        self.is_fixed = not (self.is_buoyant or self.film)
        self._levels: dict[int, Level | None] = {0: Level(run)}

    @cached_property
    def _film_step(self) -> float:
        assert self.film
        middle = self.run.properties.temperature
        colder, hotter = (self.film(middle + each).kinematic_viscosity for each in (-1, 1))
        return min(2 * _VISCOSITY_STEP / (abs(math.log(hotter / colder)) + 1e-9), _LARGEST_STEP)

    def _marched(self, problem: Problem) -> Level | None:
        layer, marches = self.run.layer, list[March]()
        plan = replace(layer.plan, inputs=scaled_inputs(problem)) if self.is_buoyant else layer.plan
        try:
            for grid in (each.grid for each in layer.estimate.marches):
                marches.append(
                    coupled_march(
                        marches[-1].problem if marches else problem, replace(grid, inputs=plan.inputs), marches
                    )
                )
                if marches[-1].stop:
                    return None
            found = self_checked(solution(plan, extrapolate(plan, marches), math.nan))
        except SolverError:
            return None
        return Level(Run(replace(self.run.prepared, problem=replace(problem, features=())), found))

    def level(self, index: int) -> Level | None:
        if index not in self._levels:
            problem = self.run.layer.problem
            assert problem.heat
            if self.is_buoyant:
                changed = driven(problem, _LOAD_STEP**index)
            else:  # The flow does not depend on the wall, so a bare one will do.
                problem = problem.at_film(problem.fluid.temperature + index * self._film_step)
                assert problem.heat
                bare = Wall(problem.heat.wall.given, fixed_temperature=False)
                changed = replace(problem, heat=replace(problem.heat, wall=bare, film=None), features=())
            self._levels[index] = None if self.is_buoyant and abs(index) > _MOST_LEVELS else self._marched(changed)
        return self._levels[index]

    def _by_the_film(self, temperature: float) -> Weights:
        below, share = divmod((temperature - self.run.properties.temperature) / self._film_step, 1)
        found = [
            (self.level(int(below) + step), weight) for step, weight in ((0, 1 - share), (1, share)) if weight > 1e-6
        ]
        if not all(level for level, _ in found):
            raise SolverError(
                "The layer could not be marched at one of the film temperatures that the wall passes through."
            )
        return [(level, weight, 1.0) for level, weight in found if level]

    def _by_buoyancy(self, excess: float) -> Weights:
        """Between two levels, and beyond the last, h goes as a power of the temperature difference."""
        index, near = 0, self._levels[0]
        assert near
        if excess / near.excess < -_REVERSED:
            raise CaseError(
                "time and buoyancy: the wall passes the stream's temperature, so the buoyant flow would change its "
                "direction. Solve the two stretches of time as cases of their own."
            )
        size = max(excess / near.excess, 1e-12) * near.excess
        step = 1 if size / near.excess > 1 else -1
        far = self.level(step)
        while far and (size / far.excess - 1) * step > 0 and (further := self.level(index + 2 * step)):
            index, near, far = index + step, far, further
        if not far:
            return [(near, 1.0, 1.0)]
        span = math.log(far.excess / near.excess)
        power, share = math.log(far.h / near.h) / span, min(max(math.log(size / near.excess) / span, 0), 1)
        return [
            (each, weight, (size / each.excess) ** power)
            for each, weight in ((near, 1 - share), (far, share))
            if weight
        ]

    def weights(self, excess: float, film: float) -> Weights:
        """Return the levels for this mean difference between wall and stream, and this film temperature."""
        if self.is_buoyant:
            return self._by_buoyancy(excess)
        first = self._levels[0]
        assert first
        return self._by_the_film(film) if self.film else [(first, 1.0, 1.0)]


class MarchedFluid:
    """The fluid on one grid."""

    def __init__(self, flows: Flows, grid: int) -> None:
        run, march = flows.run, flows.run.layer.estimate.marches[grid]
        self.flows, self.grid, self.is_linear, self.x = flows, grid, flows.is_fixed, march.along.x
        self.areas, self.radius = march.setup.rule.heat_areas(len(self.x)), march.along.radius + 0 * self.x
        self.stations = (np.flatnonzero(run.layer.estimate.shown) + 1) * march.grid.station_stride
        self._zero, self._shares, duct = (
            run.prepared.fluid.temperature,
            self.areas / self.areas.sum(),
            march.problem.duct,
        )
        # A duct's properties are at the mean of its inlet's and its outlet's temperature.
        self._to_the_film = self._shares / 2
        if duct and (first := flows.level(0)):
            capacity = duct.mass_flux * duct.section * march.problem.fluid.specific_heat
            self._to_the_film = self.areas @ first.operator(grid).matrix / (2 * capacity)

    def weights(self, excess: Array, stream: float) -> Weights:
        """`excess` is the wall's temperature less the stream's, and `stream` is the stream's less its first."""
        return self.flows.weights(float(self._shares @ excess), self._zero + stream + float(self._to_the_film @ excess))

    def matrices(self, excess: Array, stream: float) -> list[tuple[Array, float]]:
        """Return the matrices that add up to G, each with its factor."""
        return [
            (level.operator(self.grid).matrix, weight * factor)
            for level, weight, factor in self.weights(excess, stream)
        ]


class CorrelatedFluid:
    """The fluid round a whole cylinder or sphere, whose wall is one cell."""

    is_linear = False

    def __init__(self, run: Run) -> None:
        self.prepared, geometry = run.prepared, run.prepared.geometry
        diameter, case = geometry.shape.reference_length, run.prepared.case
        is_sphere, gravity = case.body.shape == "sphere", case.buoyancy.gravity if case.buoyancy else 0.0
        self.body = RoundBody(
            is_sphere, diameter, run.prepared.fluid.stream, run.prepared.fluid.at, geometry.velocity, gravity
        )
        self.x, self.radius, self.stations = np.array([math.pi * diameter / 4]), np.ones(1), np.zeros(1, dtype=int)
        self.areas = np.array([math.pi * diameter * (diameter if is_sphere else case.body.width) / geometry.span])

    def matrices(self, excess: Array, stream: float) -> list[tuple[Array, float]]:
        temperature = self.prepared.fluid.temperature + stream
        body = self.body._replace(stream=self.prepared.fluid.at(temperature)._replace(temperature=temperature))
        return [(np.ones((1, 1)), best_of(body.coefficients(float(excess[0])))[0].value)]
