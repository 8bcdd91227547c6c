"""One march on one grid: a pure function of the two, with its result in SI."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from bl_march.arrays import Array
from bl_march.physics.fluids.table import NO_TABLE
from bl_march.solver.coefficients import Coefficients
from bl_march.solver.first_profile import State, first_state
from bl_march.solver.grid.mesh import Grid
from bl_march.solver.kernel import layout
from bl_march.solver.kernel.cache import run_kernel
from bl_march.solver.problem import Problem
from bl_march.solver.separation import LEAST_SHEAR, Stop, locate_stop
from bl_march.solver.totals import Quadrature, flow_increments, heat_increments

_EVENED_OUT = 1e-9  # of a duct's bulk enthalpy: under this, differences across it are rounding


class Raw(NamedTuple):
    """What the kernel left, in its own units."""

    record: layout.Record
    done: int
    stop: Stop | None
    state: State


@dataclass(frozen=True)
class March:
    """`wall` and `totals` are at the base stations that it reached, and `every` at all stations, from the start."""

    problem: Problem
    grid: Grid
    along: Coefficients
    every: dict[str, Array]
    wall: dict[str, Array]
    totals: dict[str, Array]
    profiles: Array
    stop: Stop | None
    solid: dict[str, Array] = field(default_factory=dict)
    mismatch: float = 0.0  # relative, left between the wall temperatures of a solid and of the fluid

    @property
    def reached(self) -> int:
        return len(self.wall["shear"])

    def at_base(self, values: Array) -> Array:
        """Pick the base stations out of an array over all stations."""
        return values[self.grid.station_stride :: self.grid.station_stride][: self.reached]


def _options(problem: Problem, grid: Grid) -> layout.Options:
    heat, duct, given = problem.heat, problem.duct, grid.numerics.physical_frame or problem.starts_grown
    return layout.Options(
        wall=layout.NO_HEAT if heat is None else layout.HELD_WALL if heat.wall.held else layout.LOADED_WALL,
        given_start=given,
        buoyant=problem.gravity is not None,
        duct=duct is not None,
        round=bool(duct and duct.round),
        expansion=float(problem.fluid.expansion),
        smoothness=float(max(1 / problem.fluid.prandtl, 1)) if problem.gravity else 1.0,
        turbulent_prandtl=float(heat.turbulent_prandtl or 0) if heat else 0.0,
        tolerance=float(grid.numerics.tolerance),
        least_shear=0.0 if given or duct or grid.inputs.speed is not grid.inputs.edge_velocity else LEAST_SHEAR,
        station_stride=grid.station_stride,
    )


def run(problem: Problem, grid: Grid, along: Coefficients, upstream: State | None = None) -> Raw:
    stations, table = along.stations, problem.table
    layer, eddies = first_state(problem, stations, grid.eta, grid.numerics.physical_frame, upstream)
    kept, planes = (
        (len(stations) - 1) // grid.station_stride + 1,
        layout.EDDY + (1 + len(eddies.fields) if eddies else 0),
    )
    record = layout.Record(
        np.zeros(len(stations), layout.AT_WALL),
        np.zeros(kept, layout.ACROSS),
        np.zeros((planes, kept, (len(grid.eta) - 1) // grid.node_stride + 1)),
    )
    done, reason = run_kernel(
        layer, stations, table.rows if table else NO_TABLE, _options(problem, grid), eddies, record
    )
    stop = None
    if reason != layout.COMPLETE:
        last, wall = stations[max(done - 1, 0)], layer.before[0]
        retarded = last["pressure"] < 0 or last["gravity"] * wall["lift"] < 0
        stop = locate_stop(stations, record.at_wall, done, reason, bool(retarded))
        record.at_wall[done:] = 0
    return Raw(record, done, stop, (layer, eddies))


def _warmer(problem: Problem, base: Array | float, gain: Array) -> Array:
    return problem.table.rise(base, gain) if problem.table else gain


def wall_temperature(problem: Problem, along: Coefficients, at_wall: Array) -> tuple[Array | float, Array]:
    """Tw - T∞ in two parts: the edge's or a duct's bulk excess, and the wall's rise over that."""
    stations, edge = along.stations, along.edge
    if problem.duct:
        bulk = stations["datum"] + at_wall["bulk"]
        return _warmer(problem, 0.0, bulk), _warmer(problem, bulk, at_wall["heat"] - at_wall["bulk"])
    gain = stations["amplitude"] * at_wall["heat"]
    if problem.heat and problem.heat.dissipation:
        gain += stations["kinetic"] * stations["edge_speed"] ** 2
    return edge.excess, _warmer(problem, edge.enthalpy, gain)


def _heat(
    problem: Problem, rule: Quadrature, at_wall: Array, losses: dict[str, Array]
) -> tuple[dict[str, Array], dict[str, Array]]:
    """Values at every station, and what each step adds to the totals. `losses` are those that a solid has found."""
    assert problem.heat
    along, wall, stream = rule.along, problem.heat.wall, problem.heat.stream_temperature
    base, rise = wall_temperature(problem, along, at_wall)
    every = {"flux": at_wall["flux"] * along.flux_unit, "rise": rise, "excess": base + rise}
    steps = heat_increments(problem, rule, at_wall) | {
        "excess": rule.temperature(rise, base),
        "rise": rule.temperature(rise, 0.0),
    }
    for exchange in wall.exchanges:
        flux, total = exchange.names
        every[flux] = losses[flux] if flux in losses else exchange.loss(along.x, stream).at(every["excess"], stream)
        steps[total] = rule.heat(every[flux])
    if (wall.layers or wall.exchanges) and not wall.held:
        steps["heat_supplied"] = rule.heat(wall.given(along.x))
    if problem.duct:
        # Flux and rise fade together, by far more than any grid's error. Over the profile's own size they do not.
        size = np.hypot(at_wall["spread"], _EVENED_OUT * at_wall["bulk"])
        every |= {name: every[name] / np.where(size > 0, size, 1) for name in ("flux", "rise")}
        if wall.held:
            steps["h"] = rule.heat(every["flux"] / np.where(every["rise"] == 0, np.inf, every["rise"]))
        every |= {"size": size, "bulk": np.asarray(base)}
    return every, steps


def _across(problem: Problem, along: Coefficients, across: Array, stride: int) -> dict[str, Array]:
    """Thicknesses at the base stations, and what the layer has come to carry since the start."""
    kept = along.stations[::stride][: len(across)]
    scale, speed = kept["scale"], kept["speed"]
    flow = kept["density"] * speed * scale * (along.radius[::stride][: len(across)] if problem.radius else 1)  # type: ignore[index]
    values = {name: (across[name] * scale)[1:] for name in ("delta_99", "displacement", "momentum")}
    carried = {"carried_momentum": flow * speed * across["carried_momentum"]}
    if problem.heat:
        values["delta_thermal"] = (across["delta_thermal"] * scale)[1:]
        enthalpy = kept["amplitude"] * across["carried_heat"] + (kept["datum"] * across["flow"] if problem.duct else 0)
        carried["carried_heat"] = flow * problem.fluid.specific_heat * enthalpy
    if problem.gravity:
        values["peak_speed"] = (across["peak_speed"] * speed)[1:]
    if problem.edge_velocity is None:
        del values["displacement"], values["momentum"]
    if problem.duct:
        values["flow"] = (flow * across["flow"])[1:]
    return values | {name: each[1:] - each[0] for name, each in carried.items()}


def measured(problem: Problem, grid: Grid, rule: Quadrature, raw: Raw, losses: dict[str, Array] | None = None) -> March:
    along, at_wall, stride = rule.along, raw.record.at_wall, grid.station_stride
    every, steps = {"shear": at_wall["shear"] * along.stress_unit}, flow_increments(problem, rule, at_wall)
    if problem.duct:
        every["core"] = at_wall["core"] * along.stations["speed"]
    if problem.heat:
        heat = _heat(problem, rule, at_wall, losses or {})
        every, steps = every | heat[0], steps | heat[1]
    base, kept = slice(stride, raw.done, stride), max(raw.done - 1, 0) // stride + 1
    wall = {name: values[base] for name, values in every.items()} | _across(
        problem, along, raw.record.across[:kept], stride
    )
    totals = dict(zip(steps, np.array(list(steps.values())).cumsum(axis=1)[:, base], strict=True))
    every = {name: values[: raw.done] for name, values in every.items()}
    return March(problem, grid, along, every, wall, totals, raw.record.profiles[:, 1:kept], raw.stop)
