"""The coefficients of a problem on a grid, as one row of numbers for each station of the kernel."""

from dataclasses import dataclass

import numpy as np

from bl_march.arrays import Array
from bl_march.numerical import step_means
from bl_march.physics.turbulence.interface import stream_eddy
from bl_march.physics.walls.wall import Wall, total_loss
from bl_march.solver import mass_transfer
from bl_march.solver.edge import Edge, duct_state, edge_state
from bl_march.solver.grid.mesh import Grid
from bl_march.solver.kernel.layout import STATION
from bl_march.solver.kernel.step import CRANK_NICOLSON, step_weights
from bl_march.solver.problem import FAR, NEAR, Problem
from bl_march.solver.scales import PowerStart

START = 1e-6  # The march starts at this share of the first station's x.
# The weight is w = 1/2 + c Δx / (x - origin), with these values of c. That damps the oscillation of Crank-Nicolson
# behind a singularity. It exceeds 1/2 only by O(Δx), so the march stays second order.
LEADING_DAMPING, JUMP_DAMPING = 0.25, 0.5
_ANYWHERE_DAMPING = 1.5  # This c is used where a transition front may come at any place.
_GRAINS_TO_GROW = 20  # A layer is about one grain thick at this many grain sizes behind the leading edge.
_TRIPPED = 1.5e5  # A model that needs help to turn turbulent gets it over this Re on the distance behind the onset.
_APPROACHED = 0.1  # With fewer transfer units of loss, a duct's fluid stays far from its equilibrium temperature.
_MOST_STEP_RATIO = 3  # The predictor extrapolates over at most this many times the last step.
_KINK = 3e-3  # A step whose two ends miss more than this of the mean m holds a kink.
# With interaction, the edge speed yields by the first share of the defect's departure from its given value. That takes
# the march through reversed flow, and changes nothing where the two agree. Over the second share of the length it does
# not yield, as x = 0 needs.
_EDGE_COMPLIANCE, _RIGID = 0.2, 0.005
_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(3)
# In any duct Tw - T_bulk decays at least at 4 Nu α / (U Dh²) with Nu = 8, or at 4 St / Dh with St = 0.005.
_LAMINAR_FADING, _TURBULENT_FADING = 32, 0.02


@dataclass(frozen=True)
class Coefficients:
    """The stations of one march, including the start, and the factors that turn the kernel's numbers into SI."""

    stations: Array  # The records are STATION.
    x: Array
    log_x: Array
    radius: Array | float
    edge: Edge
    stress_unit: Array
    flux_unit: Array


def _log_slopes(values: Array, log_step: Array) -> Array:
    """Return d ln(row) / d ln x over each step."""
    slopes = np.empty_like(values)
    slopes[:, 1:] = np.log(values[:, 1:] / values[:, :-1]) / log_step
    slopes[:, 0] = slopes[:, 1]
    return slopes


def _differencing(stations: Array, x: Array, problem: Problem, grid: Grid, fading: Array | float) -> Array:
    """Set the differences in x, and return the weights.

    Steps are in √x, or in x if the layer starts with a thickness.
    """
    level, weight = grid.level, np.ones(len(x))
    fixed_scale = grid.numerics.physical_frame or problem.starts_grown
    if grid.numerics.damping:
        strength = JUMP_DAMPING if fixed_scale else np.where(level.origin > 0, JUMP_DAMPING, LEADING_DAMPING)
        if problem.turbulence and (problem.turbulence.has_transition_front or problem.defect):
            strength = np.maximum(strength, _ANYWHERE_DAMPING)
        damping = strength / (0.5 * (x[1:] + x[:-1]) - level.origin) + 0.5 * fading
        weight[1:] = step_weights(damping * (x[1:] - x[:-1]), level.first)
    else:
        weight[1:] = CRANK_NICOLSON
    power, sigma = (1.0, x) if fixed_scale else (0.5, np.sqrt(x))
    step = sigma[1:] - sigma[:-1]
    centre = sigma[:-1] + weight[1:] * step
    stations["weight"] = weight
    stations["rate"][1:] = power * centre / step
    if problem.duct and not fixed_scale:
        # Once the grid has stopped growing, steps in x keep a developed flow exact, however long they are.
        filled = (stations["scale"][1:] * grid.eta[-1] / problem.duct.half_gap) ** 4
        stations["rate"][1:] += filled * (step_means(x, weight)[1:] / np.diff(x) - stations["rate"][1:])
    if problem.turbulence:
        stations["end_rate"][1:] = power * sigma[1:] / step
    stations["step_ratio"][2:] = np.minimum(step[1:] / step[:-1], _MOST_STEP_RATIO) * ~(
        level.first[1:] | level.first[:-1]
    )
    if problem.turbulence:
        shrink = np.ones(len(x)) if fixed_scale else np.r_[1, sigma[:-1] / sigma[1:]]
        stations["inverse_rate"] = stations["end_rate"] * shrink
        stations["inverse_ratio"] = stations["step_ratio"] * shrink * np.r_[1, shrink[:-1]]
    stations["to_station"][2:] = (sigma[2:] - centre[1:]) / (centre[1:] - centre[:-1]) * ~level.first[1:]
    return weight


def _pressure(stations: Array, x: Array, grid: Grid, weight: Array, edge_speed: Array, mean_slope: Array) -> None:
    """Set P and m. `mean_slope` is d ln Ue / d ln x over each step."""
    edge, speed = grid.inputs.edge_velocity, grid.inputs.speed
    if edge is None:
        stations["acceleration"] = speed.log_slope(x)
        return
    slope = edge.log_slope(x)
    # Where Ue has a kink within a step, the step's two ends miss some of the pressure change, and this restores it.
    # Where Ue is smooth it is O(Δx⁶). A plain mean over the step would spoil the extrapolation of the wall shear.
    missed = mean_slope - step_means(slope, weight)
    shift = missed * missed * missed / (missed * missed + _KINK**2)
    if speed is edge:
        stations["edge_speed"] = 1
        stations["pressure"] = stations["acceleration"] = slope
        stations["pressure_shift"] = stations["acceleration_shift"] = shift
        return
    ratio, acceleration = edge_speed / stations["speed"], speed.log_slope(x)
    stations["edge_speed"], stations["acceleration"] = ratio, acceleration
    stations["pressure"], stations["pressure_shift"] = slope * ratio**2, shift * ratio**2
    # Shift m so that the stream outside the layer solves the step exactly.
    carried = np.zeros(len(x))
    carried[1:] = stations["rate"][1:] * step_means(ratio, 1 - weight)[1:] * np.diff(ratio)
    unbalanced = step_means((slope - acceleration) * ratio**2, weight) + shift * ratio**2 - carried
    stations["acceleration_shift"] = unbalanced / step_means(ratio**2, weight)
    if stations["curvature"].any():
        # A rod's rings grow over the step, and their area is huge far out. So the terms of each end must balance alone.
        own = weight * (slope + shift - acceleration - stations["acceleration_shift"]) * ratio**2
        own[1:] -= (stations["rate"] * (1 - weight) * ratio)[1:] * np.diff(ratio)
        stations["new_ring_shift"][1:], stations["old_ring_shift"][1:] = (
            own[1:] / ratio[1:] ** 2,
            -own[1:] / ratio[:-1] ** 2,
        )


def _blown_mass(x: Array, velocity: PowerStart, radius: PowerStart | None, density: Array) -> Array:
    """Return ∫ ρe vw r dx up to the start and over each step.

    Gauss's rule is applied in √x, so that it is exact for uniform blowing and for the similar vw ∝ 1/√x alike.
    """
    root = np.sqrt(x[1:])
    middle, half = (root[1:] + root[:-1]) / 2, (root[1:] - root[:-1]) / 2
    roots = middle[:, None] + half[:, None] * _GAUSS_POINTS
    points = np.concatenate((x[:2], roots.ravel() ** 2))
    flux = velocity(points) * (radius(points) if radius else 1)
    from_zero = flux[:2] * x[:2] / (1 + velocity.exponent + (radius.exponent if radius else 0))
    over_steps = (2 * roots * flux[2:].reshape(roots.shape)) @ _GAUSS_WEIGHTS * half
    volumes = np.concatenate((from_zero[:1], np.diff(from_zero), over_steps))
    return volumes * step_means(density, np.r_[1, np.full(len(x) - 1, 0.5)])


def _equilibrium(problem: Problem, wall: Wall, given: Array, x: Array) -> Array:
    """Return the excess temperature to which one wall would bring a duct's fluid, or NaN if there is none."""
    assert problem.heat and problem.duct
    if problem.duct.line:  # The work of the pressure keeps the fluid from any one temperature.
        return np.full(len(x), np.nan)
    if wall.fixed_temperature or wall.layers or problem.species or not wall.exchanges:
        return given if wall.fixed_temperature else np.full(len(x), np.nan)
    stream, settled = problem.heat.stream_temperature, np.zeros(len(x))
    loss = total_loss(wall.exchanges, x, stream)
    with np.errstate(all="ignore"):
        for _ in range(60):  # Newton's method converges, since the function is convex.
            settled += (step := (given - loss.at(settled, stream)) / loss.slope(settled, stream))
            if not np.abs(step).max() > 0:
                break
    # With a very small loss, the fluid never comes near that temperature.
    capacity = problem.duct.mass_flux * problem.fluid.specific_heat * problem.duct.section
    return np.where(loss.slope(settled, stream) * problem.length < _APPROACHED * capacity, np.nan, settled)


def _duct_datum(problem: Problem, grid: Grid, x: Array) -> tuple[Array, Array]:
    """Return the excess temperature that the fluid tends to, and where it does so. That needs uniform walls."""
    assert problem.heat
    walls = [(wall, grid.inputs.walls[side](x)) for side, wall in problem.heat.walls.items()]
    acting = [
        (wall, given) for wall, given in walls if wall.fixed_temperature or wall.exchanges or wall.layers or given.any()
    ]
    settled, *others = (_equilibrium(problem, wall, given, x) for wall, given in acting or walls)
    for other in others:
        settled = np.where(settled == other, settled, np.nan)
    starts = np.r_[0, np.flatnonzero(grid.level.first)[1:] + 1]
    uniform = np.maximum.reduceat(settled, starts) == np.minimum.reduceat(settled, starts)
    if table := problem.table:
        uniform &= (settled[starts] > table.columns["excess"][0]) & (settled[starts] < table.columns["excess"][-1])
    uniform = np.repeat(uniform & np.isfinite(settled[starts]), np.diff(starts, append=len(x)))
    return np.where(uniform, settled, 0), uniform


def _energy(
    stations: Array, x: Array, problem: Problem, grid: Grid, edge: Edge, flux_unit: Array, settles: Array | None
) -> None:
    """Set the scales of t and the wall condition.

    `settles` marks where a duct's datum is its equilibrium temperature.
    """
    heat, table, inputs = problem.heat, problem.table, grid.inputs
    assert heat
    amplitude, datum = stations["amplitude"], stations["datum"]
    stations["amplitude_growth"] = inputs.amplitude.log_slope(x)
    if heat.dissipation:
        stations["kinetic"] = stations["speed"] ** 2 / (2 * problem.fluid.specific_heat)
        stations["edge_enthalpy"] = edge.enthalpy
        datum[:] = edge.enthalpy + stations["kinetic"] * stations["edge_speed"] ** 2
    if table:
        for name in ("volume", "viscosity", "work"):
            stations[f"edge_{name}"] = table.at(name, edge.enthalpy)
    for side, wall in heat.walls.items():
        given = inputs.walls[side](x)
        if wall.fixed_temperature:
            stations[f"{side}wall"] = ((table.enthalpy(given) if table else given) - datum) / amplitude
            continue
        if wall.exchanges and not wall.layers:
            stream, excess = heat.stream_temperature, table.at("excess", datum) if table else datum
            loss = total_loss(wall.exchanges, x, stream)
            given = (given - loss.at(excess, stream)) * (1 if settles is None else ~settles)
            stations[f"{side}loss"], stations[f"{side}emission"] = loss.linear / flux_unit, loss.quartic / flux_unit
            stations["datum_temperature"] = stream + excess
        stations[f"{side}wall"] = given / flux_unit


def _in_a_duct(stations: Array, x: Array, problem: Problem) -> Edge:
    """Return a duct's state along x, and set what its corners and its pressure add."""
    duct, edge = problem.duct, duct_state(problem, x)
    assert duct
    if duct.line:
        stations["rebase"][1:] = np.diff(duct.line.warming(x))
        stations["friction_heating"] = (duct.mass_flux / edge.density) ** 2 / problem.fluid.specific_heat
    if not duct.corners:
        return edge
    distance = x * problem.fluid.viscosity / (duct.mass_flux * duct.hydraulic_diameter**2)
    viscosity, diffusivity = duct.corners.factors(distance, (*problem.prandtl_numbers, 1.0)[0], duct.developed)
    stations["conduction"] = diffusivity / viscosity
    return edge._replace(viscosity=edge.viscosity * viscosity)


def coefficients(problem: Problem, grid: Grid) -> Coefficients:
    inputs, fluid, duct = grid.inputs, problem.fluid, problem.duct
    x = np.concatenate((START * grid.level.x[:1], grid.level.x))
    stations, log_x = np.zeros(len(x), STATION), np.log(x)
    stations["conduction"] = 1
    if duct:
        edge = _in_a_duct(stations, x, problem)
        edge_speed = speed = duct.mass_flux / edge.density + 0 * x
    else:
        speed = inputs.speed(x)
        edge_speed = (
            inputs.edge_velocity(x) if inputs.edge_velocity and inputs.speed is not inputs.edge_velocity else speed
        )
        edge = edge_state(problem, edge_speed)
    laminar_scale = np.sqrt(edge.viscosity / edge.density * x / speed)
    scale, radius = grid.scale(x, laminar_scale), inputs.radius(x) if inputs.radius else 1.0
    flow = edge.density * radius * speed * scale
    stations["x"], stations["speed"], stations["scale"] = x, speed, scale
    stations["density"], stations["viscosity"] = edge.density, edge.viscosity
    stations["diffusion"] = (laminar_scale / scale) ** 2
    slopes = _log_slopes(np.array([edge_speed, scale, flow]), log_x[1:] - log_x[:-1])
    stations["thickening"], stations["flow_growth"] = slopes[1:]

    fading: Array | float = 0.0
    settles = None
    if duct and problem.heat:
        datum, settles = _duct_datum(problem, grid, x)
        stations["datum"] = problem.table.enthalpy(datum) if problem.table else datum
        stations["rebase"] -= np.diff(stations["datum"], prepend=0)
    if duct and problem.prandtl_numbers:
        peclet = duct.mass_flux * duct.hydraulic_diameter * min(problem.prandtl_numbers) / fluid.viscosity
        fading = (
            (1 if problem.species or settles is None else settles[1:])
            * (_LAMINAR_FADING / peclet + _TURBULENT_FADING * bool(problem.turbulence))
            / duct.hydraulic_diameter
        )
    weight = _differencing(stations, x, problem, grid, fading)
    if problem.curvature:
        stations["curvature"] = problem.curvature(x) * scale
    if duct:
        stations["half_gap"] = duct.half_gap / scale
        stations["curvature"], stations["far_ring"] = duct.curvature * scale, duct.far_ring
        stations["flow_rate"][1:] = duct.section / scale[1:]
        stations["acceleration_shift"][1:] = stations["rate"][1:] * np.diff(np.log(speed))
    else:
        _pressure(stations, x, grid, weight, edge_speed, slopes[0])
    if wall := inputs.wall_velocity:
        stations["wall_speed"] = wall(x) / speed
        with np.errstate(all="ignore"):  # The slope is undefined where the wall is at rest.
            stations["wall_acceleration"] = np.nan_to_num(wall.log_slope(x), posinf=0, neginf=0)
    if problem.defect:
        compliance = _EDGE_COMPLIANCE / (1 + (_RIGID * problem.length / x[1:]) ** 2)
        stations["coupling"][1:], stations["outer_speed"][1:] = (
            compliance * (speed * scale)[1:] / problem.defect(x[1:]),
            1 - compliance,
        )
    if inputs.normal_velocity:
        stations["inherited"][1:] = flow[:-1] / flow[1:]
        stations["blown"] = _blown_mass(x, inputs.normal_velocity, inputs.radius, stations["density"]) / flow
        stations["blowing"] = inputs.normal_velocity(x) * scale * edge.density / edge.viscosity
    if problem.gravity:
        stations["gravity"] = problem.gravity(x) * x / speed**2
    if problem.turbulence:
        stations["intermittency"] = problem.turbulence.intermittency(x)
        behind = (x - problem.turbulence.onset).clip(0) * speed * edge.density / (edge.viscosity * _TRIPPED)
        still_on = np.where(behind < 3, np.exp(-(behind**2)) - np.exp(-9), 0) * (
            not problem.starts_grown or problem.turbulence.onset > 0
        )
        stations["tripping"] = 1 - stations["intermittency"] * (1 - still_on)
        for side, rough in ((NEAR, problem.roughness), (FAR, problem.far_roughness)):
            if rough:
                # No model holds for grains that are taller than the layer, so they grow with it from the leading edge.
                ks = rough(x)
                grown = 1 if problem.starts_grown else x / np.hypot(x, _GRAINS_TO_GROW * ks)
                stations[f"{side}roughness"], stations[f"{side}commercial"] = ks * grown, rough.commercial
    if problem.fluctuation:
        per_height = stream_eddy(problem.fluctuation, stations["pressure"] / stations["edge_speed"] ** 2)
        stations["stream_eddy"] = per_height * (1 - stations["intermittency"]) * scale * edge.density / edge.viscosity

    stations["amplitude"] = amplitude = inputs.amplitude(x)
    conductance = edge.viscosity / scale
    flux_unit = conductance * fluid.specific_heat * amplitude
    if problem.heat:
        _energy(stations, x, problem, grid, edge, flux_unit, settles)
    if problem.species:
        mass_transfer.fill_stations(stations, x, problem, edge)
    return Coefficients(stations, x, log_x, radius, edge, conductance * speed, flux_unit)
