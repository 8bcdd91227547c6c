"""A duct's developed inlet: the end of an unheated march through a long duct of the same section, on the same nodes."""

from dataclasses import replace

import numpy as np

from bl_march.arrays import PowerLaw
from bl_march.errors import SolverError
from bl_march.numerical import running_integral
from bl_march.physics.turbulence.spalart_allmaras import ROUGH_SHIFT
from bl_march.solver.first_profile import State, first_state
from bl_march.solver.grid.mesh import Grid
from bl_march.solver.grid.stations import Level
from bl_march.solver.march import Setup, run
from bl_march.solver.problem import Problem
from bl_march.solver.scales import scaled_inputs

# These are the stations of that march, in diameters. Long implicit steps forget the start quickly, but a turbulence
# model needs short ones to develop.
_LAMINAR_LEAD, _TURBULENT_LEAD = np.geomspace(0.01, 1e6, 8), np.geomspace(0.01, 1e4, 90)
_NEARLY_DEVELOPED_LEAD = np.geomspace(1, 1e4, 30)
_KARMAN, _DAMPING, _CORE_EDDY = 0.41, 17, 0.08  # The first guess is νt = κ uτ y (1 - exp(-y+/17))², up to 0.08 uτ R.


def _nearly_developed(problem: Problem, grid: Grid) -> State:
    """Return a turbulent profile to start from. At a high Re, the iteration does not reach it from a uniform stream."""
    stations, duct, viscosity = Setup(problem, grid).along.stations, problem.duct, problem.fluid.kinematic_viscosity
    layer, eddies = first_state(problem, stations, grid.eta, True, None)
    assert duct and eddies and problem.turbulence
    y, speed, ks = stations["scale"][0] * grid.eta, stations["speed"][0], stations["roughness"][0]
    friction = 0.05 * speed
    for _ in range(5):
        mixing = _KARMAN * (y * np.expm1(-y * friction / (_DAMPING * viscosity)) ** 2 + ROUGH_SHIFT * ks)
        eddy = friction * np.minimum(mixing, _CORE_EDDY * duct.half_gap)
        strain = friction**2 * (1 - y / y[-1]) / (viscosity + eddy)
        u = running_integral(strain, y)
        ring = 1 + min(duct.curvature, 0) * y
        friction *= (scaled := speed * np.trapezoid(ring, y) / np.trapezoid(u * ring, y))
    across = np.arange(len(layer.now))
    own = np.minimum(across, 2 * len(y) - 2 - across)  # This is each node's index, counted from its own wall.
    layer.now["u"], faces = scaled * u[own] / speed, eddy[own] / (2 * viscosity)
    layer.now["eddy"][:-1] = faces[1:] + faces[:-1]
    strain = np.maximum(strain, friction / y[-1])
    eddies.fields["value"] = problem.turbulence.model.in_equilibrium(y, eddy, strain, viscosity)
    return layer, eddies


def _developed_inlet(problem: Problem, grid: Grid) -> State | None:
    if not (problem.duct and problem.duct.developed):
        return None
    duct, turbulence, inlet = problem.duct, problem.turbulence, grid.level.x[:1]
    reynolds = duct.mass_flux * duct.hydraulic_diameter / problem.fluid.viscosity
    awake = bool(turbulence and turbulence.intermittency(inlet)[0] == 1)
    diameters = _NEARLY_DEVELOPED_LEAD if awake else _TURBULENT_LEAD if turbulence else reynolds * _LAMINAR_LEAD
    x = duct.hydraulic_diameter * diameters
    if turbulence:
        x[-1] *= max(reynolds, 1)  # A flow that is still laminar at the inlet needs this length to develop.
        turbulence = replace(turbulence, intermittency=PowerLaw(float(turbulence.intermittency(inlet)[0])))
    near, far = (
        each._replace(height=PowerLaw(float(each(inlet)[0]))) if each else None
        for each in (problem.roughness, problem.far_roughness)
    )
    lead = replace(
        problem.flow_alone(),
        length=x[-1],
        duct=duct._replace(line=None),
        turbulence=turbulence,
        roughness=near,
        far_roughness=far,
        breaks=(),
    )
    level = Level(x, np.zeros(len(x)), np.ones(len(x), dtype=bool))
    numerics = replace(grid.numerics, damping=True)
    grid = replace(grid, inputs=scaled_inputs(lead), numerics=numerics, level=level, station_stride=len(x))
    raw = run(Setup(lead, grid, lambda: _nearly_developed(lead, grid) if awake else None))
    if raw.stop:
        raise SolverError(
            'The developed flow at the inlet did not converge. Use body.inlet = "uniform", with an unheated length.'
        )
    return raw.state


def set_up(problem: Problem, grid: Grid) -> Setup:
    return Setup(problem, grid, lambda: _developed_inlet(problem, grid))
