"""Integrals along the surface, exact through a power-law singularity at the leading edge.

They are per unit of span, or per radian on a body of revolution.
"""

from functools import cached_property

import numpy as np

from bl_march.arrays import Array
from bl_march.numerical import step_means
from bl_march.solver.coefficients import Coefficients
from bl_march.solver.problem import Problem


def _measures(log_weights: Array, log_x: Array) -> Array:
    """Return ∫ W d(ln x) up to the start and over each step, for each row of ln W. W is taken as a power of x."""
    rise = log_weights[:, 1:] - log_weights[:, :-1]
    rise[rise == 0] = 1e-300
    measures = np.exp(log_weights)
    measures[:, 1:] *= -np.expm1(-rise) / rise * (log_x[1:] - log_x[:-1])
    measures[:, 0] *= (log_x[1] - log_x[0]) / rise[:, 0]
    return measures


class Quadrature:
    """The kernel's own rule for summing over steps, so that conserved quantities add up exactly."""

    def __init__(self, along: Coefficients, heated: bool) -> None:
        stations = along.stations
        self.along, self.weight = along, np.ascontiguousarray(stations["weight"])
        units = [along.stress_unit, *([along.flux_unit, stations["amplitude"]] if heated else [])]
        log_weights = np.log([along.x * along.radius, *units])
        log_weights[1:] += log_weights[0]
        self.area, *measures = _measures(log_weights, along.log_x)
        diffusion = step_means(stations["diffusion"], self.weight)
        self.momentum = measures[0] / diffusion
        if heated:
            self.energy, self._amplitude = measures[1] / diffusion, measures[2]

    @cached_property
    def mass(self) -> Array:
        """Return the factor that turns a step's convection into a mass flow."""
        along = self.along
        unit = np.log([along.x * along.radius * along.stress_unit / along.stations["speed"]])
        return _measures(unit, along.log_x)[0] / step_means(along.stations["diffusion"], self.weight)

    def heat(self, flux: Array) -> Array:
        """Integrate a heat flux, given at the stations, over each step."""
        return self.energy * step_means(flux * self.along.stations["diffusion"] / self.along.flux_unit, self.weight)

    def heat_areas(self, count: int) -> Array:
        """Return the area that the flux at each of the first stations has in `heat`."""
        areas = (self.energy * self.weight)[:count]
        areas[:-1] += (self.energy * (1 - self.weight))[1:count]
        return areas * (self.along.stations["diffusion"] / self.along.flux_unit)[:count]

    def temperature(self, rise: Array) -> Array:
        """Integrate a temperature over each step's area. It may follow the amplitude to zero or to infinity."""
        return self._amplitude * step_means(rise / self.along.stations["amplitude"], self.weight)

    def mean(self, values: Array | float) -> Array:
        """Integrate a finite quantity over each step's area."""
        return self.area * (step_means(values, self.weight) if isinstance(values, np.ndarray) else values)


def flow_increments(problem: Problem, rule: Quadrature, at_wall: Array) -> dict[str, Array]:
    """Return what each step adds.

    `gain` is the sum of an integral equation's sources, and `turnover` that of their sizes.
    """
    stations, x = rule.along.stations, rule.along.x
    friction, force = rule.momentum * at_wall["step_shear"], -rule.momentum * at_wall["step_force"]
    drag, gain, turnover = friction, friction + force, np.abs(friction) + np.abs(force)
    if problem.alignment:
        drag = friction * problem.alignment(np.concatenate((x[:1], (x[1:] + x[:-1]) / 2)))
    if problem.normal_velocity or problem.species:
        blowing = (
            -rule.momentum
            * at_wall["step_inflow"]
            * step_means(stations["edge_speed"] - stations["wall_speed"], rule.weight)
        )
        gain, turnover = gain + blowing, turnover + np.abs(blowing)
    gain[0] = 0
    steps = {
        "area": rule.area,
        "friction": friction,
        "drag": drag,
        "momentum_gain": gain,
        "momentum_turnover": turnover,
    }
    if problem.duct:
        dynamic = stations["density"] * stations["speed"] ** 2
        steps["pressure_drop"] = np.r_[
            0, (step_means(dynamic, rule.weight) * at_wall["pressure"])[1:] / stations["rate"][1:]
        ]
        push, steps["buoyancy"] = steps["pressure_drop"] * problem.duct.section, -force
        steps["momentum_gain"], steps["momentum_turnover"] = gain - push, turnover + np.abs(push)
        if per_length := problem.duct.minor_losses / problem.length:
            steps["minor_drop"] = per_length * rule.mean(dynamic / 2)
            steps["pressure_drop"] = steps["pressure_drop"] + steps["minor_drop"]
    return steps


def heat_increments(problem: Problem, rule: Quadrature, at_wall: Array) -> dict[str, Array]:
    heat = rule.energy * at_wall["step_flux"]
    gain, turnover, steps = heat.copy(), np.abs(heat), {"heat": heat}
    if problem.heat and problem.heat.far_wall:
        steps["far_heat"] = far = rule.energy * at_wall["step_far_flux"]
        gain, turnover = gain + far, turnover + np.abs(far)
    for side in problem.sides if problem.normal_velocity or problem.species else ():
        enthalpy = at_wall[f"{side}heat"] + (rule.along.stations["datum"] if problem.duct else 0)
        blown = -rule.energy * at_wall[f"step_{side}inflow"] * step_means(enthalpy, rule.weight)
        gain, turnover = gain + blown, turnover + np.abs(blown)
    if problem.heat and problem.heat.dissipation:
        gain += rule.energy * step_means(at_wall["step_source"], rule.weight)
        # This is the work of friction.
        turnover += rule.momentum * at_wall["step_shear"] * rule.along.stations["speed"]
    if (duct := problem.duct) and duct.line:
        capacity = duct.mass_flux * duct.section * problem.fluid.specific_heat
        work = capacity * np.r_[0, np.diff(duct.line.warming(rule.along.x))]
        gain, turnover = gain + work, turnover + np.abs(work)
    gain[0] = 0
    return steps | {"heat_gain": gain, "heat_turnover": turnover}


def tail_to_separation(x: Array, totals: Array, separation: float) -> Array:
    """Return what each total gains between the last station and separation, with its rate as a power of the gap."""
    rates = np.diff(totals[:, -3:]) / np.diff(x[-3:])
    far, near = separation - (x[-2:] + x[-3:-1]) / 2
    gap = separation - x[-1]
    with np.errstate(all="ignore"):
        power = np.clip(np.nan_to_num(np.log(rates[:, 0] / rates[:, 1]) / np.log(far / near)), -0.5, 1)
    return rates[:, 1] * (gap / near) ** power * gap / (1 + power)
