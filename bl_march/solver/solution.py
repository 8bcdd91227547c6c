"""The solution in SI units: the wall values, the totals and the fields."""

from dataclasses import dataclass, field, replace

import numpy as np

from bl_march.arrays import Array
from bl_march.numerical import romberg
from bl_march.solver import mass_transfer
from bl_march.solver.accuracy.extrapolation import Estimate, extrapolated_profiles
from bl_march.solver.edge import Edge, duct_state, edge_state
from bl_march.solver.grid.plan import Plan
from bl_march.solver.grid.stations import SAME_PLACE
from bl_march.solver.kernel import layout
from bl_march.solver.problem import FAR, NEAR, Problem
from bl_march.solver.totals import tail_to_separation

_TAIL_ERROR = 0.1  # The error is this share of what the totals gain between the last station and separation.


@dataclass(frozen=True)
class Solution:
    """A solution in SI. Temperatures are less T∞, totals are per unit of span, and errors are absolute.

    `wall` has `shear` and the thicknesses. If it is heated, it also has `flux`, `excess` = Tw - T∞, and `rise` = Tw
    - Te. In a duct `rise` is over the bulk, and it and `flux` are divided by `size`, which decays with them.
    """

    problem: Problem  # Its fluid is at the film temperature that was found.
    plan: Plan
    estimate: Estimate
    x: Array
    eta: Array
    stations: Array  # These are the kernel's coefficients at x.
    edge: Edge
    fields: dict[str, Array]
    wall: dict[str, Array]
    wall_error: dict[str, Array]
    totals: dict[str, float]
    totals_error: dict[str, float]
    judged: Array  # The tolerance applies to these stations.
    separation: float | None
    solid: tuple[Array, Array] | None  # These are the depths, and the excess temperature on (x, depth).
    error: float  # This relative error is compared with the tolerance. It is NaN on a fixed grid.
    residual: float  # The outer iterations left this relative error.
    # These are the relative residuals of the integral equations.
    balances: dict[str, float] = field(default_factory=dict)
    n_factor: Array | None = None  # This is N of the e^N method. It stays constant from the onset on.

    @property
    def edge_velocity(self) -> Array:
        """Return Ue, which in a duct is the speed at the centre."""
        return self.wall["core"] if self.problem.duct else self.stations["speed"] * self.stations["edge_speed"]

    @property
    def speed(self) -> Array:
        """Return the speed of the local groups, which is the larger of the edge's and the wall's."""
        return np.maximum(self.edge_velocity, self.stations["speed"] * self.stations["wall_speed"])

    @property
    def buoyancy(self) -> Array:
        """Return the share by which the fluid at the wall is lighter than that at the edge, or than a duct's bulk."""
        rise = self.wall["rise"] * self.wall.get("size", 1)
        return self.problem.buoyancy(rise, self.wall.get("species_rise", 0 * rise))

    @property
    def mean_buoyancy(self) -> float:
        return self.problem.buoyancy(self.totals["rise"], self.totals.get("species_rise", 0.0)) / self.totals["area"]

    def of_all_walls(self, total: str) -> float:
        return self.totals.get(total, 0.0) + self.totals.get(FAR + total, 0.0)

    @property
    def grid(self) -> tuple[int, int]:
        """Return the intervals of the finest march."""
        finest = self.estimate.marches[-1]
        return len(finest.along.x) - 1, len(finest.grid.eta) - 1


def _final_totals(estimate: Estimate) -> tuple[dict[str, float], dict[str, float]]:
    end = np.flatnonzero(estimate.shown)[-1] + 1
    running = np.array(list(estimate.totals.values()))[:, :end]
    totals, errors = running[:, -1], np.array([each[end - 1] for each in estimate.totals_error.values()])
    if estimate.separation and end >= 3:
        tail = tail_to_separation(estimate.x[:end], running, estimate.separation)
        totals, errors = totals + tail, errors + _TAIL_ERROR * np.abs(tail)
    return dict(zip(estimate.totals, totals.tolist(), strict=True)), dict(
        zip(estimate.totals, errors.tolist(), strict=True)
    )


def as_asked(x: Array, stations: tuple[float, ...]) -> Array:
    """Return x with the wanted stations exactly as they were given, also where rounding put one on a jump."""
    if not stations:
        return x
    wanted, x = np.array(stations), x.copy()
    nearest = x.searchsorted(wanted * (1 - SAME_PLACE)).clip(max=len(x) - 1)
    same = np.abs(x[nearest] - wanted) <= SAME_PLACE * wanted
    x[nearest[same]] = wanted[same]
    return x


def _at_its_best(estimate: Estimate) -> Problem:
    """Return the problem with the values of the outer iteration, extrapolated from all grids."""
    problems = [each.problem for each in estimate.marches]
    problem = problems[-1]
    if not problem.heat or len(problems) < 3:
        return problem

    def best(values: list[float]) -> float:
        return float(romberg(*np.array(values))[0]) if len(set(values)) > 1 else values[0]

    if problem.heat.film:
        problem = replace(problem, fluid=problem.heat.film(best([each.fluid.temperature for each in problems])))
    if problem.duct:
        flux = best([each.duct.mass_flux for each in problems if each.duct])
        problem = replace(problem, duct=problem.duct._replace(mass_flux=flux))
    for side in (NEAR, FAR):
        walls = [each.heat.walls.get(side) for each in problems if each.heat]
        if backs := [wall.outside.temperature for wall in walls if wall and wall.outside]:
            problem = problem.with_back_at(side, best(backs))
    return problem


def _with_onset_error(problem: Problem, x: Array, wall: dict[str, Array], error: dict[str, Array]) -> None:
    """Add the error behind an onset of transition that the march found.

    It is the slope times the error of the onset.
    """
    if not (problem.turbulence and (shift := problem.turbulence.uncertainty)):
        return
    behind = x > problem.turbulence.onset - shift
    for name in wall.keys() & {"shear", "flux", "rise"}:
        slopes = np.abs(np.diff(wall[name]) / np.diff(x))
        steepest = np.maximum(np.r_[slopes, 0], np.r_[0, slopes])
        error[name] = error[name] + behind * 2 * shift * steepest


def _solid(estimate: Estimate, shown: Array, face: Array) -> tuple[Array, Array]:
    """Return the solid's depths and temperatures. Their differences from the wetted face are extrapolated once."""
    below = [(each.solid[NEAR]["excess"] - each.solid[NEAR]["excess"][:, :1])[shown] for each in estimate.marches[-2:]]
    return estimate.marches[-1].solid[NEAR]["depth"], face[:, None] + (4 * below[-1] - below[0]) / 3


def solution(plan: Plan, estimate: Estimate, error: float) -> Solution:
    problem, finest, shown = _at_its_best(estimate), estimate.marches[-1], np.flatnonzero(estimate.shown)
    stations = finest.along.stations.take((shown + 1) * finest.grid.station_stride)
    x = stations["x"].copy()
    edge = duct_state(problem, x) if problem.duct else edge_state(problem, stations["speed"] * stations["edge_speed"])
    wall, wall_error = (
        {name: row[shown] for name, row in each.items()} for each in (estimate.wall, estimate.wall_error)
    )
    _with_onset_error(problem, x, wall, wall_error)

    profiles = extrapolated_profiles(estimate)
    fields = {"y": profiles[layout.HEIGHT], "u": profiles[layout.U], "v": profiles[layout.V]}
    fields["v"][:, 0] = plan.inputs.normal_velocity(x) if plan.inputs.normal_velocity else 0
    eta = finest.grid.eta[:: finest.grid.node_stride]
    if problem.duct:
        fields["y"][:, -1] = problem.duct.half_gap * (1 + problem.duct.two_walls)
        eta = np.r_[eta, 2 * eta[-1] - eta[-2::-1]] if problem.duct.two_walls else eta
    if "size" in wall:
        # Far down a duct the size has almost vanished. The finest grid's value is then as good, and is positive.
        finest_size = finest.wall["size"][shown]
        wall["size"] = wall["size"].clip(finest_size / 2, 2 * finest_size)
    if heat := problem.heat:
        # What the case gives is returned as it was given.
        if heat.wall.fixed_temperature:
            wall["excess"] = heat.wall.given(x)
        if heat.wall.fixed_temperature and not problem.duct:
            wall["rise"] = wall["excess"] - edge.excess
        elif not problem.duct:
            wall["excess"] = edge.excess + wall["rise"]
            if not (problem.losses(NEAR) or heat.wall.layers):
                wall["flux"] = heat.wall.given(x)
        fields["excess"] = heat.table.at("excess", profiles[layout.HEAT]) if heat.table else profiles[layout.HEAT]
        fields["excess"][:, 0] = wall["excess"]
        if heat.far_wall:
            wall["far_excess"] = fields["excess"][:, -1] = (
                heat.far_wall.given(x) if heat.far_wall.fixed_temperature else wall["far_excess"]
            )
        wall["delta_thermal"] = np.maximum(wall["delta_thermal"], 0)
    if problem.turbulence:
        fields |= dict(
            zip(("eddy_viscosity", *problem.turbulence.model.field_names), profiles[layout.EDDY :], strict=False)
        )
    if problem.species:
        mass_transfer.keep_dry_walls_dry(problem, finest, shown, wall)
        fields["species"] = mass_transfer.mass_fractions(problem, profiles, wall)
    return Solution(
        problem,
        plan,
        estimate,
        as_asked(x, problem.stations),
        eta,
        stations,
        edge,
        fields,
        wall,
        wall_error,
        *_final_totals(estimate),
        estimate.judged[shown],
        estimate.separation,
        _solid(estimate, shown, wall["excess"]) if NEAR in finest.solid else None,
        error,
        max(each.residual for each in estimate.marches[-2:]),
    )
