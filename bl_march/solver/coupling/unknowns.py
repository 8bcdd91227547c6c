"""The unknowns of the outer iteration: the film temperature, a chimney's flow, the back and the adiabatic wall."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bl_march.arrays import Array
from bl_march.physics.walls.wall import Outside, Wall
from bl_march.solver.coupling.fixed_point import CONVERGED, UNMOVED, Residual, Unknown
from bl_march.solver.coupling.inlet import set_up
from bl_march.solver.march import March, Setup, halve_in_turn, marched, predicted
from bl_march.solver.problem import Problem
from bl_march.solver.scales import scaled_inputs

_ECKERT_RECOVERY_SHARE = 0.22  # T* = Te + 0.5 (Tw - Te) + 0.22 (Taw - Te)
_PER_KELVIN = 0.03  # Properties change by at most this share per kelvin.
# The film temperature meets at least this tolerance, since users expect the same properties from the same temperatures.
_LOOSEST = 1e-4
_NOISE = 0.05  # A march's own iterations fix a temperature difference to this share of the tolerance.
_GAIN = 0.5  # d ln(flow) / d ln(buoyancy over resistance) is 1 in a long chimney, and 1/3 in a short one.
# These are the largest step in ln(flow), and the step past a flow that reverses.
_LARGEST_STEP, _PAST_REVERSAL = 0.7, 0.03
POISEUILLE = 32  # This is a pipe's dp/dx in units of μ U / D². Other ducts have more.
# Between walls that are far apart the core keeps its total pressure, so Bernoulli's equation gives the speed that it
# should have at the outlet. That is used if the core is slower than this share of the mean speed.
_SLOW_CORE = 0.7
# A step goes the first share of the way to that speed. The flow in the wall jets grows as the second power of x.
_TOWARDS_REST, _ENTRAINMENT = 0.7, 0.75
_START_UP = 2  # So many stations are not reported.
_INSULATED = Wall(np.zeros_like, fixed_temperature=False)


def film_temperature(march: March) -> float:
    """Return the mean of the edge and wall temperatures.

    With dissipation it is Eckert's, and in a duct the mean bulk.
    """
    problem, totals = march.problem, march.totals
    assert problem.heat
    if not march.reached:
        return problem.fluid.temperature
    if problem.duct:
        return float(problem.heat.stream_temperature + march.every["bulk"][-1] / 2)
    excess, rise = (totals[name][-1] / totals["area"][-1] for name in ("excess", "rise"))
    film = problem.heat.stream_temperature + excess - rise / 2
    if "adiabatic" in totals and len(known := np.flatnonzero(np.isfinite(totals["adiabatic"]))):
        film += _ECKERT_RECOVERY_SHARE * totals["adiabatic"][known[-1]] / totals["area"][known[-1]]
    return float(film)


def _accuracy(problem: Problem, tolerance: float) -> float:
    assert problem.heat
    excess = abs(problem.fluid.temperature - problem.heat.stream_temperature)
    return max(CONVERGED * min(tolerance, _LOOSEST) / _PER_KELVIN, _NOISE * tolerance * excess)


class Film:
    def __init__(self, setup: Setup, earlier: list[March]) -> None:
        self.tolerance = setup.grid.numerics.tolerance
        found = [np.array([film_temperature(each)]) for each in earlier[-2:]]
        self.guess = predicted(found, earlier, setup.grid) if found else np.array([setup.problem.fluid.temperature])

    def apply(self, setup: Setup, values: Array) -> Setup:
        problem = setup.problem
        if abs(values[0] - problem.fluid.temperature) <= UNMOVED * _accuracy(problem, self.tolerance):
            return setup
        return set_up(problem.at_film(float(values[0])), setup.grid)

    def answer(self, march: March, values: Array) -> tuple[March, Residual]:
        found, problem = film_temperature(march), march.problem
        error = CONVERGED * self.tolerance * abs(found - problem.fluid.temperature) / _accuracy(problem, self.tolerance)
        return march, Residual(found - values, error)


def _typical_excess(problem: Problem) -> float:
    """Return the temperature difference that drives this flow. It scales ln(flow) to kelvin."""
    assert problem.duct and problem.gravity
    fluid, speed = problem.fluid, problem.duct.mass_flux / problem.fluid.density
    needed = (
        speed**2 / problem.length + POISEUILLE * fluid.kinematic_viscosity * speed / problem.duct.hydraulic_diameter**2
    )
    return float(needed / (abs(problem.gravity(np.array([problem.length]))[0] * fluid.expansion) or 1))


class ChimneyFlow:
    def __init__(self, setup: Setup, earlier: list[March]) -> None:
        problems = [each.problem for each in earlier[-2:]] or [setup.problem]
        found = [np.log([each.duct.mass_flux]) for each in problems if each.duct]
        self.log_flux, self.kelvin = float(predicted(found, earlier, setup.grid)[0]), _typical_excess(setup.problem)
        self.guess, self.passed = np.array([self.kelvin * self.log_flux]), False

    def apply(self, setup: Setup, values: Array) -> Setup:
        assert setup.problem.duct
        self.log_flux += float(np.clip(values[0] / self.kelvin - self.log_flux, -_LARGEST_STEP, _LARGEST_STEP))
        return set_up(
            replace(setup.problem, duct=setup.problem.duct._replace(mass_flux=np.exp(self.log_flux))), setup.grid
        )

    def _residual(self, step: float, values: Array, error: float) -> Residual:
        return Residual(self.kelvin * (self.log_flux + np.clip(step, -_LARGEST_STEP, _LARGEST_STEP)) - values, error)

    def answer(self, march: March, values: Array) -> tuple[March, Residual | None]:
        duct, density = march.problem.duct, march.problem.fluid.density
        assert duct
        if march.stop:  # With too little flow, the wall jets draw the core to a standstill.
            short = -np.log(max(march.stop.x / march.problem.length, 1e-9))
            return march, None if self.passed else self._residual(
                _PAST_REVERSAL + _ENTRAINMENT * short, values, 1 + short
            )
        self.passed, buoyancy, core = True, march.totals["buoyancy"][-1] / duct.section, march.every["core"][-1]
        lacking = march.totals["pressure_drop"][-1] + duct.mass_flux**2 / (2 * density)
        step = _GAIN * np.log(buoyancy / (buoyancy + lacking)) if buoyancy > 0 else -_LARGEST_STEP
        error, share = abs(step) / _GAIN, core * density / duct.mass_flux
        if share < _SLOW_CORE:
            wanted = np.sqrt(max(share**2 - 2 * lacking * density / duct.mass_flux**2, 0))
            step = max(step, np.log1p(_TOWARDS_REST * (wanted - share)), key=abs)
        return march, self._residual(step, values, error)


class BackTemperature:
    def __init__(self, setup: Setup, earlier: list[March], side: str) -> None:
        self.side = side
        self.guess = np.array([self._mean(earlier[-1]) if earlier else self._outside(setup.problem).temperature])

    def _outside(self, problem: Problem) -> Outside:
        outside = problem.heat.walls[self.side].outside if problem.heat else None
        assert outside
        return outside

    def _mean(self, march: March) -> float:
        problem, totals = march.problem, march.totals
        assert problem.heat
        if not march.reached:
            return self._outside(problem).temperature
        summed = totals.get(f"{self.side}back_excess", totals[f"{self.side}excess"])
        return float(problem.heat.stream_temperature + summed[-1] / (problem.ring(self.side) * totals["area"][-1]))

    def _change(self, problem: Problem, temperature: float) -> float:
        outside = self._outside(problem)
        return abs(outside.h(temperature) / outside.h(outside.temperature) - 1)

    def apply(self, setup: Setup, values: Array) -> Setup:
        if self._change(setup.problem, values[0]) <= UNMOVED * CONVERGED * setup.grid.numerics.tolerance:
            return setup
        return set_up(setup.problem.with_back_at(self.side, float(values[0])), setup.grid)

    def answer(self, march: March, values: Array) -> tuple[March, Residual]:
        found = self._mean(march)
        return march, Residual(found - values, self._change(march.problem, found))


def _insulated(march: March) -> March:
    problem, heat = march.problem, march.problem.heat
    assert heat
    if not (heat.wall.fixed_temperature or heat.wall.exchanges or heat.wall.layers or march.every["flux"].any()):
        return replace(march, work=0.0)
    problem = problem.with_heat_alone(replace(heat, wall=_INSULATED))
    if known := problem.known_layer:  # An insulated wall took no heat ahead of the start either.
        problem = replace(problem, known_layer=known._replace(heat=known.insulated))
    return marched(set_up(problem, replace(march.grid, inputs=scaled_inputs(problem))))


class AdiabaticWall:
    """The adiabatic wall temperature, on which h is based with viscous heating.

    It comes from a second march with an insulated wall, and is NaN where that layer has separated.
    """

    guess = np.zeros(0)

    def __init__(self, setup: Setup, earlier: list[March]) -> None:
        self.problem: Problem | None = None
        self.rise = self._converged(setup, earlier[-2:])
        self.marches = self.rise is None

    @staticmethod
    def _converged(setup: Setup, last: list[March]) -> Array | None:
        """Predict the values from two grids that agree within the tolerance, which saves the march on a third."""
        if not halve_in_turn(last, setup.grid) or any(each.stop for each in last):
            return None
        coarse, fine = (np.array([each.wall["adiabatic"], each.totals["adiabatic"]]) for each in last)
        allowed = setup.grid.numerics.tolerance * np.minimum(np.abs(fine[0]), np.abs(last[1].wall["rise"] - fine[0]))
        agree = (np.abs(fine[0] - coarse[0]) <= allowed)[_START_UP:].all()
        return predicted([coarse, fine], last, setup.grid) if agree else None

    def apply(self, setup: Setup, values: Array) -> Setup:
        return setup

    def answer(self, march: March, values: Array) -> tuple[March, Residual]:
        work = march.work
        if self.rise is None or (self.marches and self.problem is not march.problem):
            insulated = _insulated(march)
            self.problem, work = march.problem, work + insulated.work
            self.rise = np.array([insulated.wall["rise"], insulated.totals["rise"]])
        lacking = np.full((2, max(march.reached - self.rise.shape[1], 0)), np.nan)
        rise, total = np.hstack((self.rise[:, : march.reached], lacking))
        wall, totals = march.wall | {"adiabatic": rise}, march.totals | {"adiabatic": total}
        return replace(march, wall=wall, totals=totals, work=work), Residual(values, 0.0)


def unknowns_of(setup: Setup, earlier: list[March]) -> Iterator[Unknown]:
    if not (heat := setup.problem.heat):
        return
    if heat.film:
        yield Film(setup, earlier)
    if setup.problem.duct and setup.problem.duct.chimney:
        yield ChimneyFlow(setup, earlier)
    yield from (BackTemperature(setup, earlier, side) for side, wall in heat.walls.items() if wall.outside)
    if heat.dissipation:
        yield AdiabaticWall(setup, earlier)
    # The solid must come last, since it writes its wall condition into the stations that the others have set up.
    for feature in setup.problem.features:
        yield from feature.unknowns(setup, earlier)
