"""The state of the stream outside the layer."""

from typing import NamedTuple

from bl_march.arrays import Array
from bl_march.solver.problem import Problem


class Edge(NamedTuple):
    """The state of the stream outside the layer. Each value is one number if it does not change along x."""

    enthalpy: Array | float  # (he - h∞) / cp∞
    excess: Array | float  # Te - T∞
    density: Array | float
    viscosity: Array | float
    pressure_ratio: Array | float = 1.0  # This is p/p∞ of a gas on its isentrope.


def edge_state(problem: Problem, speed: Array) -> Edge:
    """Return the edge state. With dissipation the stream cools as it speeds up, by cp dT = -β T Ue dUe."""
    problem = problem.edge_of or problem
    fluid, table = problem.fluid, problem.table
    if not (problem.heat and problem.heat.dissipation):
        return Edge(0.0, 0.0, fluid.density, fluid.viscosity)
    work = 1.0 if table and table.isentropic else fluid.expansion_work
    enthalpy = work * (problem.stream_speed**2 - speed**2) / (2 * fluid.specific_heat)
    if table is None:
        return Edge(enthalpy, enthalpy, fluid.density, fluid.viscosity)
    volume = table.at("volume", enthalpy)
    pressure = table.pressure_ratio(enthalpy) if table.isentropic else 1.0
    viscosity = fluid.viscosity * table.at("viscosity", enthalpy) * volume
    return Edge(enthalpy, table.at("excess", enthalpy), fluid.density * pressure / volume, viscosity, pressure)


def duct_state(problem: Problem, x: Array) -> Edge:
    """Return the state that a duct's coefficients are based on. It is at the inlet's temperature."""
    assert problem.duct
    fluid, line = problem.fluid, problem.duct.line
    if not line:
        return Edge(0.0, 0.0, fluid.density, fluid.viscosity)
    return Edge(0.0, 0.0, fluid.density * line.density(x), fluid.viscosity * line.viscosity(x), line.density(x))
