"""The layer that the kernel starts from. It is either given, or a rough guess at the similar profile at x = 0."""

import numpy as np

from bl_march.arrays import Array
from bl_march.columns import Columns
from bl_march.numerical import running_integral
from bl_march.physics.turbulence.interface import POINT, RATES
from bl_march.solver import mass_transfer
from bl_march.solver.kernel.cache import compiled_model
from bl_march.solver.kernel.eddies import CELL, Eddies
from bl_march.solver.kernel.layout import CARRIER, SCALAR, Layer, new_layer
from bl_march.solver.problem import Problem

State = tuple[Layer, Eddies | None]
_INSTANT = 1e-8  # A derivative is taken over this share of the travel time.
_WEAK_BUOYANCY = 0.3  # Buoyancy under this share of that in the scale U gives a slower and wider jet.


def _eddies(problem: Problem, stations: Array, eta: Array) -> Eddies | None:
    """Return the turbulence model's arrays, filled with the stream's values."""
    if not (turbulence := problem.turbulence):
        return None
    nodes, sides = len(eta), 2 if problem.duct and problem.duct.two_walls else 1
    x, speed = stations["x"], stations["speed"]
    stream, model = turbulence.stream, turbulence.model
    time = stream.age(x, speed)
    outside = np.array(model.outside(stream, time)).reshape(-1, len(x))
    # Where the fluid is slow, a source sustains its turbulence (Spalart & Rumsey 2007). Otherwise the turbulence at the
    # layer's edge would depend on how far out the grid reaches.
    instant = _INSTANT * time[-1]
    decay = (outside - np.array(model.outside(stream, time + instant)).reshape(-1, len(x))) / instant
    sustaining = decay * (1 - speed / stream.ageing_speed(speed))
    fields = Columns(SCALAR, sides, len(outside), nodes)
    # The start is too near x = 0 for any eddies. So the first step's values are used: the stream's, above a laminar
    # sublayer.
    calm = model.in_equilibrium(stations["scale"][1] * eta, 0 * eta, 0 * eta, stream.viscosity)
    fields["value"] = np.maximum(outside[:, :1], np.reshape(calm, (-1, nodes)))
    fields["value"][..., -1] = outside[:, 0]  # In a duct this node is the whole core.
    rates = np.array([name in RATES for name in model.field_names], dtype=bool)
    points, cells, carrier = Columns(POINT, sides, nodes), Columns(CELL, nodes), Columns(CARRIER, nodes)
    last, claims = np.zeros((sides, len(outside), nodes)), np.zeros((2, len(outside), 2))
    outside, sustaining = outside.T.copy(), sustaining.T.copy()
    return Eddies(points, fields, last, outside, sustaining, cells, carrier, rates, claims, *compiled_model(model))


def _guess(layer: Layer, problem: Problem, first: Array, eta: Array) -> None:
    suction = max(-first["flow_growth"] * first["blown"], 0)
    steepness = max(1 + 8 * first["acceleration"], 1) ** 0.5 / 3 + suction
    edge = 1.0 if problem.duct else first["edge_speed"]
    layer.now["u"] = edge * np.tanh(steepness * eta)
    if problem.species:
        mass_transfer.guess_wet_walls(layer, problem, first)
    if edge < 1 and problem.heat:
        # In free convection there is a wall jet, inside a thermal layer that is about 2 / √Pr thick.
        decay, wall = 0.5 * problem.fluid.prandtl**0.5, first["wall"]
        if problem.starts_wet:
            wall = layer.heat["value"][0]
        elif not problem.heat.wall.fixed_temperature:
            wall /= decay / problem.fluid.prandtl + first["loss"] * first["amplitude"]
        # Where the wall starts far cooler than it is on the whole, the jet is slower and wider than the scales say.
        fraction = mass_transfer.profile_of(layer)
        buoyancy = problem.buoyancy(first["amplitude"] * wall, fraction[0])
        buoyancy = abs(first["gravity"] * buoyancy) / (1 + problem.fluid.prandtl)
        weak = min(buoyancy / _WEAK_BUOYANCY, 1) ** 0.5 or 1
        eta = eta * weak**0.5
        layer.now["u"] += 0.6 * weak * (1 - edge) * np.tanh(max(decay, 1) * eta) * np.exp(-0.5 * min(decay, 0.5) * eta)
        layer.heat["value"][:-1] = wall * np.exp(-decay * eta[:-1])
        fraction[:-1] = fraction[0] * np.exp(-decay * eta[:-1])


def _known(state: State, problem: Problem, first: Array, eta: Array) -> None:
    (layer, eddies), known, table = state, problem.known_layer, problem.table
    assert known and eddies and problem.turbulence
    y = first["scale"] * eta
    for _ in range(20 if table else 1):  # The nodes' heights and their densities depend on each other.
        u = np.interp(y, known.y, known.speed)
        t = np.interp(y, known.y, known.heat)
        if table:
            volume = table.at("volume", first["datum"] + t - first["kinetic"] * u**2) / first["edge_volume"]
            y = (y + first["scale"] * running_integral(volume, eta)) / 2
    layer.now["u"], layer.heat["value"] = u, t
    eddy, strain = np.interp(y, known.y, known.eddy), np.abs(np.gradient(u * first["speed"], y))
    viscosity = first["viscosity"] / first["density"]
    layer.now["eddy"][:-1] = (eddy[1:] + eddy[:-1]) / (2 * viscosity)
    settled = problem.turbulence.model.in_equilibrium(y, eddy, strain, viscosity)
    for field, inside, outside in zip(eddies.fields["value"][0], settled, eddies.outside[0], strict=True):
        field[:] = np.maximum(inside, outside * np.minimum(y / known.thickness, 1) ** 2)


def first_state(problem: Problem, stations: Array, eta: Array, uniform: bool, upstream: State | None) -> State:
    """Return the first layer and its turbulence. `upstream` is the end of a march that leads up to this one."""
    across = np.r_[eta, eta[-2::-1]] if problem.duct and problem.duct.two_walls else eta
    layer = new_layer(across, problem.fluid.prandtl if problem.heat else 1.0, mass_transfer.saturation_rows(problem))
    eddies, first = _eddies(problem, stations, eta), stations[0]
    if upstream:
        layer.now["u"], layer.now["eddy"] = upstream[0].now["u"], upstream[0].now["eddy"]
        if eddies and upstream[1]:
            eddies.fields["value"] = upstream[1].fields["value"]
    elif problem.known_layer:
        _known((layer, eddies), problem, first, eta)
    elif uniform:
        layer.now["u"] = across > 0
        if eddies:  # The stream arrives undisturbed. On this wide grid, the ω of a sublayer would destroy its k.
            eddies.fields["value"][..., 1:] = eddies.outside[0][:, None]
    else:
        _guess(layer, problem, first, across)
    for side, wall in problem.heat.walls.items() if problem.heat else ():
        if wall.fixed_temperature:
            layer.heat["value"][-1 if side else 0] = first[f"{side}wall"] - first["rebase"]
    return layer, eddies
