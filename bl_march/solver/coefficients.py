"""Turn a problem and a row of stations into the kernel's coefficient arrays."""

from dataclasses import dataclass

import numpy as np

from bl_march.arrays import Array, Curve
from bl_march.solver.grid.leading_edge import Inputs, PowerStart
from bl_march.solver.grid.stations import Level
from bl_march.solver.kernel.arrays import Steps
from bl_march.solver.problem import Numerics, Problem, PropertyTable

# The implicit weight is 1/2 + c Δx / (x - origin): it damps the ringing of Crank-Nicolson behind
# a singularity, yet exceeds 1/2 only by O(Δx), so the march stays second order.
LEADING_DAMPING, STEP_DAMPING = 0.25, 0.5
_KINK = 3e-3
_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(3)


@dataclass(frozen=True)
class Surface:
    """The stations of one march, the start included, and the scales of the layer at them."""

    x: Array
    log_x: Array
    speed: Array
    scale: Array  # g
    radius: Array
    steps: Steps


def _log_slopes(values: Array, log_step: Array) -> Array:
    """d ln(row) / d ln x over each step."""
    slopes = np.empty_like(values)
    slopes[:, 1:] = np.log(values[:, 1:] / values[:, :-1]) / log_step
    slopes[:, 0] = slopes[:, 1]
    return slopes


def step_means(values: Array, weight: Array) -> Array:
    means = weight * values
    means[1:] += (1 - weight[1:]) * values[:-1]
    return means


def _pressure_shift(missed: Array) -> Array:
    """Restore the pressure change that m at a step's two ends misses where Ue has a kink between them.

    Where Ue is smooth the shift is O(Δx⁶): a mean over the step would spoil the wall shear's extrapolation.
    """
    return missed**3 / (missed**2 + _KINK**2)


def _weights(x: Array, level: Level, numerics: Numerics) -> Array:
    weight = np.ones(len(x))
    if numerics.damping:
        strength = np.where(
            level.origin > 0, STEP_DAMPING, STEP_DAMPING if numerics.physical_frame else LEADING_DAMPING
        )
        weight[1:] = np.minimum(0.5 + strength * (x[1:] - x[:-1]) / (0.5 * (x[1:] + x[:-1]) - level.origin), 1)
        weight[1:][level.first] = 1
    else:
        weight[1:] = 0.5
    return weight


def _differencing(x: Array, weight: Array, level: Level, numerics: Numerics) -> tuple[Array, Array, Array]:
    """`rate`, `stretch` and `lead` for steps in √x, or in x on the textbook's grid."""
    power = 1.0 if numerics.physical_frame else 0.5
    sigma = x**power
    step = sigma[1:] - sigma[:-1]
    centre = sigma[:-1] + weight[1:] * step
    rate, stretch, lead = np.zeros((3, len(x)))
    rate[1:] = power * centre / step
    stretch[2:] = np.minimum(step[1:] / step[:-1], 3) * ~(level.first[1:] | level.first[:-1])
    lead[2:] = (sigma[2:] - centre[1:]) / (centre[1:] - centre[:-1]) * ~level.first[1:]
    return rate, stretch, lead


def _blown_volumes(x: Array, velocity: PowerStart, radius: PowerStart | None) -> Array:
    """∫ vw r dx up to the start and over each step."""
    middle, half = (x[1:] + x[:-1]) / 2, (x[1:] - x[:-1]) / 2
    points = np.concatenate((x[:2], (middle[1:, None] + half[1:, None] * _GAUSS_POINTS).ravel()))
    flux = velocity(points) * (radius(points) if radius else 1)
    from_zero = flux[:2] * x[:2] / (1 + velocity.exponent + (radius.exponent if radius else 0))
    return np.concatenate((from_zero[:1], np.diff(from_zero), flux[2:].reshape(-1, 3) @ _GAUSS_WEIGHTS * half[1:]))


def enthalpy_from_excess(excess: Array, table: PropertyTable | None) -> Array:
    # Interpolating the ratio keeps full relative precision as the excess tends to zero.
    return excess * np.interp(excess, table.excess, table.enthalpy / table.excess) if table else excess


def excess_from_enthalpy(enthalpy: Array, table: PropertyTable | None) -> Array:
    return enthalpy * np.interp(enthalpy, table.enthalpy, table.excess / table.enthalpy) if table else enthalpy


def surface(problem: Problem, inputs: Inputs, numerics: Numerics, level: Level, scale_of: Curve) -> Surface:
    x = np.concatenate((1e-6 * level.x[:1], level.x))
    log_x = np.log(x)
    zeros = np.zeros(len(x))
    speed, scale = inputs.edge_velocity(x), scale_of(x)
    radius = inputs.radius(x) if inputs.radius else zeros + 1
    mean_pressure, thickening, widening = _log_slopes(np.array([speed, scale, radius]), log_x[1:] - log_x[:-1])
    weight = _weights(x, level, numerics)
    rate, stretch, lead = _differencing(x, weight, level, numerics)
    reynolds = speed * scale / problem.viscosity

    carried = blown = blowing = zeros
    if inputs.normal_velocity:
        stream_scale = speed * scale * radius
        carried = np.concatenate(([0.0], stream_scale[:-1] / stream_scale[1:]))
        blown = _blown_volumes(x, inputs.normal_velocity, inputs.radius) / stream_scale
        blowing = inputs.normal_velocity(x) / speed

    wall = heating = zeros
    amplitude = (x / problem.length) ** inputs.heat_exponent
    if problem.heat and inputs.wall:
        if problem.heat.flux:
            wall = inputs.wall(x) * scale / (problem.viscosity * amplitude)
        else:
            wall = enthalpy_from_excess(inputs.wall(x), problem.heat.table) / amplitude
        if problem.heat.dissipation:
            heating = problem.heat.dissipation * speed * (speed / amplitude)

    intermittency = problem.turbulence.intermittency(x) if problem.turbulence else zeros
    pressure = inputs.edge_velocity.log_slope(x)
    shift = _pressure_shift(mean_pressure - step_means(pressure, weight))

    steps = Steps(
        weight, rate, stretch, mean_pressure + thickening + widening, pressure, shift, thickening,
        x / (reynolds * scale), carried, blown, wall, amplitude, heating, reynolds, intermittency, blowing, lead,
    )  # fmt: skip
    return Surface(x, log_x, speed, scale, radius, steps)
