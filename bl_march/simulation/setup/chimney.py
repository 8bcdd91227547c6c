"""A first guess at the speed in a chimney. It errs high, since the march fails with too little flow."""

import math

import numpy as np

from bl_march.case.kind import slope_of
from bl_march.case.model import Case
from bl_march.physics.walls.wall import felt_at_the_face
from bl_march.simulation.setup.buoyancy import drive, driving
from bl_march.simulation.setup.fluid import CaseFluid
from bl_march.simulation.setup.geometry import Geometry
from bl_march.solver.coupling.unknowns import POISEUILLE
from bl_march.solver.problem import Problem


def first_speed(case: Case, geometry: Geometry, fluid: CaseFluid, problem: Problem) -> float:
    heat, duct, own = problem.heat, problem.duct, problem.fluid
    assert heat and duct and case.buoyancy
    x = np.union1d(geometry.probe, np.array(geometry.breaks) * (1 + 1e-6))
    shares, stream = np.diff(x, prepend=0) / x[-1], fluid.temperature
    drives = {side: drive(problem, side, x) for side in heat.walls}

    def warming(side: str, speed: float) -> float:
        """Return the most that this wall alone can warm the fluid."""
        wall, size = heat.walls[side], float(np.abs(drives[side]) @ shares)
        if problem.is_wet(side):
            return size / (abs(own.expansion) or 1)
        taken = own.density * own.specific_heat * speed * duct.section / (problem.ring(side) * problem.length)
        return (
            size
            if wall.fixed_temperature
            else size / (taken + float(felt_at_the_face(wall, x, stream).slope(0 * x, stream) @ shares))
        )

    speed = 1.0
    strongest = max(heat.walls, key=lambda side: warming(side, speed))
    # Unlike a plate's layer, a chimney's flow follows the total force.
    mean = np.full(len(x), drives[strongest] @ shares)
    driving(case, fluid, problem, strongest, mean, shares)
    for _ in range(20):
        excess = math.copysign(sum(warming(side, speed) for side in heat.walls), mean[0])
        lighter = abs(1 - fluid.at(stream + excess).density / fluid.stream.density) or abs(own.expansion * excess)
        pull = case.buoyancy.gravity * abs(slope_of(case)) * lighter
        viscous = pull * duct.hydraulic_diameter**2 / (POISEUILLE * own.kinematic_viscosity)
        speed = math.sqrt(speed * min(viscous, math.sqrt(pull * problem.length)))
    return speed
