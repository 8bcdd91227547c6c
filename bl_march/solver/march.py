"""One march on one grid, with its result in SI."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from bl_march.arrays import Array
from bl_march.physics.fluids.table import NO_TABLE
from bl_march.physics.walls.wall import Wall
from bl_march.solver import mass_transfer
from bl_march.solver.coefficients import Coefficients, coefficients
from bl_march.solver.first_profile import State, first_state
from bl_march.solver.grid.mesh import Grid
from bl_march.solver.kernel import layout
from bl_march.solver.kernel.cache import run_kernel
from bl_march.solver.kernel.outer import Outer
from bl_march.solver.problem import FAR, NEAR, Problem
from bl_march.solver.separation import LEAST_SHEAR, Stop, locate_stop
from bl_march.solver.totals import Quadrature, flow_increments, heat_increments

_UNMOVED = Outer()
_EVENED_OUT = 1e-9  # Differences across a duct that are under this share of its bulk enthalpy are rounding.


@dataclass(frozen=True)
class Setup:
    """A problem on a grid. What follows from them is computed once, when it is first needed."""

    problem: Problem
    grid: Grid
    lead_in: Callable[[], State | None] = lambda: None  # This gives the end of a march that leads up to this one.
    like: "Setup | None" = None  # This has the same problem and stations, so its coefficients are reused.

    @cached_property
    def along(self) -> Coefficients:
        return self.like.along if self.like else coefficients(self.problem, self.grid)

    @cached_property
    def rule(self) -> Quadrature:
        return self.like.rule if self.like else Quadrature(self.along, bool(self.problem.heat))

    @cached_property
    def upstream(self) -> State | None:
        return self.lead_in()


class Raw(NamedTuple):
    """The kernel's output, in its own units."""

    record: layout.Record
    done: int
    stop: Stop | None
    state: State
    work: float


@dataclass(frozen=True)
class March:
    """The result of one march.

    `wall` and `totals` are at the base stations that it reached, and `every` is at all stations.
    """

    setup: Setup
    every: dict[str, Array]
    wall: dict[str, Array]
    totals: dict[str, Array]
    profiles: Array
    stop: Stop | None
    work: float  # This is counted in iterations of one laminar node.
    solid: dict[str, dict[str, Any]] = field(default_factory=dict)  # This is by the wall's side.
    residual: float = 0.0  # The outer iteration left this relative error.

    @property
    def problem(self) -> Problem:
        return self.setup.problem

    @property
    def grid(self) -> Grid:
        return self.setup.grid

    @property
    def along(self) -> Coefficients:
        return self.setup.along

    @property
    def reached(self) -> int:
        return len(self.wall["shear"])

    def at_base(self, values: Array) -> Array:
        """Pick the base stations out of an array over all stations."""
        return values[self.grid.station_stride :: self.grid.station_stride][: self.reached]

    def with_flux(self, side: str, name: str, total: str, flux: Array) -> "March":
        """Return the march with one more flux on a wall, given at all stations, and with its integral."""
        summed = self.problem.ring(side) * self.at_base(self.setup.rule.heat(flux).cumsum())
        every, wall = self.every | {side + name: flux}, self.wall | {side + name: self.at_base(flux)}
        return replace(self, every=every, wall=wall, totals=self.totals | {side + total: summed})


def halve_in_turn(marches: list[March], grid: Grid) -> bool:
    """Return whether each of the last two marches and this grid is twice as fine as the one before."""
    return [each.grid.fineness for each in marches[-2:]] == [grid.fineness / 4, grid.fineness / 2]


def predicted(values: list[Array], marches: list[March], grid: Grid) -> Array:
    """Predict the value on this grid from the last marches.

    Their error falls fourfold with each halving of the steps.
    """
    return values[-1] + (values[-1] - values[-2]) / 4 if halve_in_turn(marches, grid) else values[-1]


def resampled(rows: Array, march: March, x: Array) -> Array:
    """Interpolate rows of values from the stations of a march to other x, by parabolas in ζ within each segment."""
    level = march.grid.level
    origins = level.origin[level.first]

    def place(at: Array) -> Array:
        segment = origins.searchsorted(at) - 1
        return segment + np.cbrt((at - origins[segment]) / level.x[-1]) / 2

    known, wanted = place(march.along.x[: rows.shape[1]]), place(x)
    # Ahead of a segment's first station, that station's value holds.
    wanted = np.maximum(wanted, known[known.searchsorted(np.floor(wanted)).clip(max=len(known) - 1)])
    wanted, bends = np.minimum(wanted, known[-1]), np.zeros(rows.shape)
    within = np.floor(known[2:]) == np.floor(known[:-2])
    bends[:, 1:-1] = within * np.diff(np.diff(rows) / np.diff(known)) / (known[2:] - known[:-2])
    ends = np.flatnonzero(np.diff(np.floor(known), append=np.inf))
    bends[:, ends] = bends[:, ends - 1]
    after = known.searchsorted(wanted).clip(1)
    sag = (wanted - known[after - 1]) * (wanted - known[after])
    return np.array(
        [
            np.interp(wanted, known, row) + sag * np.interp(wanted, known, bend)
            for row, bend in zip(rows, bends, strict=True)
        ]
    )


def _kind(wall: Wall | None) -> int:
    return layout.NO_HEAT if wall is None else layout.FIXED_TEMPERATURE if wall.fixed_temperature else layout.GIVEN_FLUX


def _options(problem: Problem, grid: Grid) -> layout.Options:
    heat, duct, given = problem.heat, problem.duct, grid.numerics.physical_frame or problem.starts_grown
    return layout.Options(
        wall=_kind(heat.wall if heat else None),
        far_wall=_kind(heat.far_wall if heat else None),
        given_start=given,
        buoyant=problem.gravity is not None,
        duct=duct is not None,
        core=len(grid.eta) - 1,
        slipping=(NEAR, FAR).index(duct.slipping) if duct and duct.slipping is not None else layout.NO_WALL,
        expansion=float(problem.fluid.expansion),
        smoothness=float(max(1 / min(problem.prandtl_numbers), 1)) if problem.gravity else 1.0,
        turbulent_prandtl=float(problem.turbulence.prandtl) if problem.turbulence else 0.0,
        tolerance=float(grid.numerics.tolerance),
        least_shear=0.0 if given or duct or grid.inputs.driven else LEAST_SHEAR,
        station_stride=grid.station_stride,
        mixture=mass_transfer.mixture(problem),
    )


def run(setup: Setup, with_terms: bool = False, outer: Outer = _UNMOVED) -> Raw:
    problem, grid, stations, table = setup.problem, setup.grid, setup.along.stations, setup.problem.table
    layer, eddies = first_state(problem, stations, grid.eta, grid.numerics.physical_frame, setup.upstream)
    kept, planes = (
        (len(stations) - 1) // grid.station_stride + 1,
        layout.EDDY + (1 + len(eddies.inverse) if eddies else 0) + bool(problem.species),
    )
    record = layout.Record(
        np.zeros(len(stations), layout.AT_WALL),
        np.zeros(kept, layout.ACROSS),
        np.zeros((planes, kept, (len(layer.now) - 1) // grid.node_stride + 1)),
        np.zeros((len(stations) * with_terms, len(layer.now)), layout.CARRIED),
    )
    done, reason = run_kernel(
        layer, stations, table.rows if table else NO_TABLE, _options(problem, grid), eddies, record, outer
    )
    # Each quantity that is iterated with the momentum costs about as much again.
    cost = (
        1 + bool(table or problem.gravity) + 2 * bool(problem.species) + (1 + 2 * len(eddies.inverse) if eddies else 0)
    )
    stop, work = None, cost * len(layer.now) * float(record.at_wall["iterations"].sum())
    if reason != layout.COMPLETE:
        last = stations[max(done - 1, 0)]
        retarded = last["pressure"] < 0 or last["gravity"] * layer.before["buoyancy"][0] < 0
        stop = locate_stop(stations, record.at_wall, done, reason, bool(retarded), layer.before["u"])
        record.at_wall[done:] = 0
    return Raw(record, done, stop, (layer, eddies), work)


def _warmer(problem: Problem, base: Array | float, gain: Array) -> Array:
    return problem.table.rise(base, gain) if problem.table else gain


def wall_temperature(
    problem: Problem, along: Coefficients, at_wall: Array, side: str = NEAR
) -> tuple[Array | float, Array]:
    """Return Tw - T∞ in two parts: the excess of the edge or of a duct's bulk, and the wall's rise above that."""
    stations, edge = along.stations, along.edge
    if problem.duct:
        bulk = stations["datum"] + at_wall["bulk"]
        return _warmer(problem, 0.0, bulk), _warmer(problem, bulk, at_wall[f"{side}heat"] - at_wall["bulk"])
    gain = stations["amplitude"] * at_wall["heat"]
    if problem.heat and problem.heat.dissipation:
        gain += stations["kinetic"] * stations["edge_speed"] ** 2
    return edge.excess, _warmer(problem, edge.enthalpy, gain)


def _of_a_wall(problem: Problem, rule: Quadrature, at_wall: Array, side: str) -> tuple[dict[str, Array], ...]:
    """Return a wall's values at every station, and what each step adds to its totals."""
    assert problem.heat
    along, wall, stream = rule.along, problem.heat.walls[side], problem.heat.stream_temperature
    base, rise = wall_temperature(problem, along, at_wall, side)
    every = {"flux": at_wall[f"{side}flux"] * along.flux_unit, "rise": rise, "excess": base + rise}
    steps = {"rise": rule.temperature(rise)}
    steps["excess"] = steps["rise"] + rule.mean(base)
    # A solid adds the losses at its back itself.
    for exchange in (each for each in wall.exchanges if not (each.on_back and wall.layers)):
        flux, total = exchange.names
        every[flux] = exchange.loss(along.x, stream).at(every["excess"], stream)
        steps[total] = rule.heat(every[flux])
    if problem.species:
        every["q_latent"] = at_wall[f"{side}latent"] * along.flux_unit
        steps["heat_latent"] = rule.heat(every["q_latent"])
    if (wall.layers or problem.losses(side)) and not wall.fixed_temperature:
        steps["heat_supplied"] = rule.heat(wall.given(along.x))
    if problem.duct:
        # Down a duct, flux and rise decay together by far more than any grid's error. Divided by the profile's size
        # they do not.
        size = _size(at_wall)
        every |= {name: every[name] / np.where(size > 0, size, 1) for name in ("flux", "rise")}
        if wall.fixed_temperature:
            steps["h"] = rule.heat(every["flux"] / np.where(every["rise"] == 0, np.inf, every["rise"]))
    return every, steps


def _size(at_wall: Array) -> Array:
    return np.hypot(at_wall["spread"], _EVENED_OUT * at_wall["bulk"])


def _heat(problem: Problem, rule: Quadrature, at_wall: Array) -> tuple[dict[str, Array], dict[str, Array]]:
    assert problem.heat
    every, steps = dict[str, Array](), heat_increments(problem, rule, at_wall)
    for side in problem.heat.walls:
        values, increments = _of_a_wall(problem, rule, at_wall, side)
        every |= {side + name: each for name, each in values.items()}
        steps |= {side + name: problem.ring(side) * each for name, each in increments.items()}
    if problem.duct:
        every |= {"size": _size(at_wall), "bulk": np.asarray(wall_temperature(problem, rule.along, at_wall)[0])}
    return every, steps


def _across(problem: Problem, along: Coefficients, across: Array, stride: int) -> dict[str, Array]:
    """Return the thicknesses at the base stations, and the momentum and scalars that the layer has gained."""
    kept = along.stations[::stride][: len(across)]
    scale, speed = kept["scale"], kept["speed"]
    flow = kept["density"] * speed * scale * (along.radius[::stride][: len(across)] if problem.radius else 1)  # type: ignore[index]
    values = {name: (across[name] * scale)[1:] for name in ("delta_99", "displacement", "momentum")}
    carried = {"carried_momentum": flow * speed * across["carried_momentum"]}
    if problem.heat:
        values["delta_thermal"] = (across["delta_thermal"] * scale)[1:]
        enthalpy = kept["amplitude"] * across["carried_heat"] + (kept["datum"] * across["flow"] if problem.duct else 0)
        carried["carried_heat"] = flow * problem.fluid.specific_heat * enthalpy
    if problem.species:
        thickness, amount = mass_transfer.across_the_layer(across)
        values["delta_species"], carried["carried_species"] = (thickness * scale)[1:], flow * amount
    if problem.gravity:
        values["peak_speed"] = (across["peak_speed"] * speed)[1:]
    if problem.edge_velocity is None:
        del values["displacement"], values["momentum"]
    if problem.duct:
        values["flow"] = (flow * across["flow"])[1:]
    return values | {name: each[1:] - each[0] for name, each in carried.items()}


def marched(setup: Setup) -> March:
    problem, along, rule, raw = setup.problem, setup.along, setup.rule, run(setup)
    at_wall, stride = raw.record.at_wall, setup.grid.station_stride
    every, steps = {"shear": at_wall["shear"] * along.stress_unit}, flow_increments(problem, rule, at_wall)
    if problem.duct:
        every["core"] = at_wall["core"] * along.stations["speed"]
        every |= {f"{FAR}shear": at_wall["far_shear"] * along.stress_unit} if problem.duct.two_walls else {}
    if problem.heat:
        heat = _heat(problem, rule, at_wall)
        every, steps = every | heat[0], steps | heat[1]
    if problem.species:
        every |= mass_transfer.wall_values(problem, along, at_wall)
        steps |= mass_transfer.increments(problem, rule, at_wall)
    base, kept = slice(stride, raw.done, stride), max(raw.done - 1, 0) // stride + 1
    wall = {name: values[base] for name, values in every.items()} | _across(
        problem, along, raw.record.across[:kept], stride
    )
    totals = dict(zip(steps, np.array(list(steps.values())).cumsum(axis=1)[:, base], strict=True))
    every = {name: values[: raw.done] for name, values in every.items()}
    return March(setup, every, wall, totals, raw.record.profiles[:, 1:kept], raw.stop, raw.work)
