"""Solving a case: the film temperature, the adiabatic reference, and the fluid's limits."""

from dataclasses import dataclass, replace

import numpy as np

from bl_march.case.distributions import Constant
from bl_march.errors import SolverError
from bl_march.physics.fluids.properties import Properties
from bl_march.simulation.posing import Setup
from bl_march.solver.onset import solve_with_transition
from bl_march.solver.refine import solve_beside, solve_layer
from bl_march.solver.solution import Solution

_FILM_ITERATIONS = 30


@dataclass(frozen=True)
class Run:
    setup: Setup
    properties: Properties  # those that the dimensionless groups are built on
    property_temperature: float
    layer: Solution
    adiabatic: Solution | None  # the same flow over an insulated wall, with dissipation


def _march(setup: Setup, properties: Properties) -> Solution:
    problem, transition = setup.problem(properties), setup.transition
    if transition:
        return solve_with_transition(problem, setup.numerics, transition)
    return solve_layer(problem, setup.numerics)


def _at_film_temperature(setup: Setup, film: float) -> tuple[float, Solution]:
    """Find the film temperature that the march itself returns, by the secant method."""
    medium, tried = setup.medium, list[tuple[float, float]]()
    for _ in range(_FILM_ITERATIONS):
        layer = _march(setup, medium.at(film))
        half_excess = float(layer.totals.excess / layer.totals.area) / 2
        miss = medium.temperature + half_excess - film
        # Properties change by a few per cent a kelvin at most, and the mean is no better than the march.
        accuracy = np.nan_to_num(layer.error) * abs(half_excess)
        if abs(miss) <= max(10 * min(setup.numerics.tolerance, 1e-4), accuracy):
            return film, layer
        slope = (miss - tried[-1][1]) / (film - tried[-1][0]) if tried else -1.0
        tried.append((film, miss))
        film -= miss / np.clip(slope, -20, -0.2)
    medium.guard(f"wall.{setup.wall_key}", *_extremes(setup, layer))
    raise SolverError('The film temperature did not settle. Set fluid.properties = "variable".')


def _extremes(setup: Setup, layer: Solution) -> tuple[float, float]:
    return setup.medium.temperature + float(layer.excess.min()), setup.medium.temperature + float(layer.excess.max())


def _adiabatic_reference(setup: Setup, layer: Solution) -> Solution | None:
    problem = layer.plan.problem
    if not (problem.heat and problem.heat.dissipation):
        return None
    if setup.wall_key == "adiabatic":
        return layer
    return solve_beside(layer, replace(problem, heat=replace(problem.heat, wall=Constant(0.0), flux=True)))


def execute(setup: Setup) -> Run:
    medium, key = setup.medium, f"wall.{setup.wall_key}"
    temperature = first_guess = medium.temperature
    if setup.wall_key == "temperature" and medium.phase:
        x, excess = setup.surface.probe, setup.wall_excess(setup.surface.probe)
        medium.guard(key, temperature + excess.min(), temperature + excess.max())
        first_guess += float(np.trapezoid(excess, x) / (x[-1] - x[0])) / 2
    if medium.method == "film" and setup.wall_key:
        temperature, layer = _at_film_temperature(setup, first_guess)
    else:
        layer = _march(setup, medium.stream)
    if setup.wall_key:
        medium.guard(key, *_extremes(setup, layer))
    return Run(setup, medium.at(temperature), temperature, layer, _adiabatic_reference(setup, layer))
