"""Choosing the grid: a first plan from the inputs, revised by what coarse marches find."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bl_march.arrays import Array, Curve
from bl_march.solver.grid.leading_edge import Inputs, continued_inputs
from bl_march.solver.grid.nodes import Nodes
from bl_march.solver.grid.stations import MOST_KNOTS, Cluster, Request, Stations, place_stations
from bl_march.solver.kernel import arrays as k
from bl_march.solver.march import March, Wall, march
from bl_march.solver.problem import Numerics, Problem

SINGULAR_ZONE = 0.02  # share of a segment behind a step, or of the run before separation
SAME_PLACE = 1e-9  # of x: 35 mm and 0.035 m differ by rounding, and no step fits between them
TURBULENT_THICKNESS = 7.0  # η at which the grid holds the edge of a turbulent layer
_SEPARATION_SPACING = 4e-4  # of x, on the base grid
_CROWDED_SPACING = 0.03  # of x
_MOST_CLUSTERS = 14


@dataclass(frozen=True)
class Plan:
    problem: Problem
    inputs: Inputs
    numerics: Numerics
    reach: float
    clusters: tuple[Cluster, ...]
    nodes: Nodes
    fixed_scale: float = 0.0  # g in the physical frame
    log_growth: Curve | None = None  # ln(g / √(νx/Ue)) against ln x, once a turbulent layer is followed
    followed_to: float = 0.0

    def scale(self, x: Array) -> Array:
        if self.fixed_scale:
            return np.full(len(x), self.fixed_scale)
        scale = np.sqrt(self.problem.viscosity * x / self.inputs.edge_velocity(x))
        return scale * np.exp(self.log_growth(np.log(x))) if self.log_growth else scale

    def monitors(self, x: Array) -> Array:
        """The inputs, each scaled so that a change of about 0.15 deserves a station."""
        problem, inputs = self.problem, self.inputs
        speed = inputs.edge_velocity(x)
        re_x = speed * x / problem.viscosity
        rows = [0.5 * np.arcsinh(10 * inputs.edge_velocity.log_slope(x))]
        if inputs.radius:
            rows.append(0.5 * np.arcsinh(2 * inputs.radius.log_slope(x)))
        if inputs.normal_velocity:
            rows.append(np.arcsinh(3 * inputs.normal_velocity(x) / speed * np.sqrt(re_x)))
        if problem.heat and inputs.wall:
            wall = inputs.wall(x)
            scaled = wall / (x / problem.length) ** inputs.wall.exponent
            rows += [each / (np.abs(each).max() or 1) for each in (scaled, *[wall] * (inputs.wall.exponent > 0.01))]
        if problem.turbulence:
            intermittency = problem.turbulence.intermittency(x)
            rows += [intermittency, 0.5 * np.arcsinh(intermittency * re_x / 2e4)]
        return np.array(rows)

    @cached_property
    def request(self) -> Request:
        problem = self.problem
        onset = (problem.turbulence.onset,) if problem.turbulence else ()
        origins = _distinct(np.array(sorted((*problem.jumps, *onset))), np.array([0, problem.length]), SAME_PLACE)
        edges = np.concatenate(([0], origins, [problem.length]))
        knots, required = np.array(problem.knots), _distinct(np.array(problem.stations), edges, SAME_PLACE)
        if 0 < len(knots) <= MOST_KNOTS and not self.numerics.fixed_grid:
            required = np.union1d(required, _distinct(knots, np.union1d(required, edges), 1e-5))
        return Request(problem.length, self.reach, origins, required, knots, self.clusters, self.monitors)

    @cached_property
    def stations(self) -> Stations:
        return place_stations(self.request)

    def march(self, parts: int) -> March:
        eta = self.nodes.eta(self.nodes.base_intervals * parts)
        return march(self.problem, self.inputs, self.numerics, self.stations, eta, self.scale, parts)

    def fixed_march(self, nx: int, ny: int) -> March:
        nodes = self.nodes
        if self.problem.turbulence and ny >= 30:
            # Keep the first node as close to the wall as the automatic grid's result has it.
            closest = nodes.eta(2 * nodes.base_intervals)[1]
            while nodes.eta(ny)[1] > closest:
                nodes = replace(nodes, wall=0.9 * nodes.wall)
        stations = place_stations(self.request, nx)
        return march(self.problem, self.inputs, self.numerics, stations, nodes.eta(ny), self.scale, 1)


def _distinct(places: Array, taken: Array, closeness: float) -> Array:
    """The ascending `places` within the span of `taken` that crowd neither those nor each other."""
    if not len(places):
        return places
    after = taken.searchsorted(places).clip(1, len(taken) - 1)
    gap = np.minimum(places - taken[after - 1], taken[after] - places)
    return places[np.minimum(gap, np.diff(places, prepend=0)) > closeness * places]


def _stations_behind_jumps(problem: Problem) -> list[tuple[float, float]]:
    """(x, distance from the jump) of the closest place behind each jump that must be resolved."""
    jumps, wanted = problem.jumps, np.array([*problem.stations, np.inf])
    zones = SINGULAR_ZONE * np.diff(jumps, append=problem.length)
    distances = np.minimum(zones, wanted[wanted.searchsorted(jumps * (1 + SAME_PLACE), "right")] - jumps)
    return list(zip(jumps + distances, distances, strict=True))


def _prandtl_range(problem: Problem) -> tuple[float, float]:
    if problem.heat is None:
        return 1.0, 1.0
    if problem.heat.table is None:
        return problem.heat.prandtl, problem.heat.prandtl
    _, viscosity, conductivity = problem.heat.table.coefficients.T
    return problem.heat.prandtl, float((viscosity / conductivity).max())


def _wall_unit_scale(problem: Problem) -> float:
    """`Nodes.wall` in wall units. It puts the result's first node near y+ = 0.6, or closer at high Pr."""
    return 5 / max(_prandtl_range(problem)[1], 1) ** (1 / 3)


def _laminar_wall_scale(problem: Problem, inputs: Inputs, x: Array) -> float:
    """The thinnest sublayer that Prandtl number, acceleration, suction or a step will make, in η."""
    prandtl = max(_prandtl_range(problem)[1], 1)
    speed = inputs.edge_velocity(x)
    wall = 3 / prandtl ** (1 / 3) / np.sqrt(1 + 2 * max(inputs.edge_velocity.log_slope(x).max(), 0))
    if len(problem.jumps):
        wall *= min(1, min(distance / place for place, distance in _stations_behind_jumps(problem)) ** (1 / 3))
    if inputs.normal_velocity:
        suction = (-inputs.normal_velocity(x) * np.sqrt(x / (speed * problem.viscosity))).max()
        wall = min(wall, 1 / (prandtl * suction)) if suction > 0 else wall
    return float(wall)


def first_plan(problem: Problem, numerics: Numerics) -> Plan:
    inputs = continued_inputs(problem)
    x = problem.length * (np.arange(1, 65) / 65) ** 2
    if problem.steps:
        x = np.union1d(x, problem.steps)
    wall, top = _laminar_wall_scale(problem, inputs, x), max(14, 11.7 / np.sqrt(_prandtl_range(problem)[0]))
    speed = inputs.edge_velocity(x)
    if problem.turbulence:
        # Only for the survey: the one-seventh power law puts δ at η = 0.37 Re^0.3 and y+ at 0.17 Re^0.4 η.
        reynolds = (speed * x).max() / problem.viscosity
        wall, top = (min(wall, _wall_unit_scale(problem) / (0.17 * reynolds**0.4)), max(top, 1.5 * reynolds**0.3))
    clusters = []
    if problem.stations and len(problem.jumps):
        wanted = set(problem.stations)
        clusters = [
            Cluster(place, distance / 2) for place, distance in _stations_behind_jumps(problem) if place in wanted
        ]
    if problem.turbulence and problem.turbulence.trip:
        clusters.append(Cluster(problem.turbulence.trip, 2e-3 * problem.turbulence.trip))
    nodes, fixed_scale = Nodes(wall, top, turbulent=bool(problem.turbulence)), 0.0
    if numerics.physical_frame:
        nodes, fixed_scale = Nodes(wall / 20, top), np.sqrt(problem.viscosity * problem.length / speed.max())
    return _with_thin_sublayers(Plan(problem, inputs, numerics, problem.length, tuple(clusters), nodes, fixed_scale))


def _with_thin_sublayers(plan: Plan) -> Plan:
    """A quick change in an input, which crowds the stations, starts a sublayer as a step does."""
    problem, x = plan.problem, plan.stations.x
    if problem.steps or problem.turbulence:
        return plan
    crowding = np.sort(1 - x[:-1] / x[1:])[4] / _CROWDED_SPACING
    return (
        replace(plan, nodes=replace(plan.nodes, wall=plan.nodes.wall * crowding ** (1 / 3))) if crowding < 0.5 else plan
    )


def _thicknesses(survey: March) -> tuple[Array, Array]:
    """Velocity and thermal thickness in η."""
    wall, expansion = Wall(*survey.wall), survey.profiles[k.HEIGHT, :, -1] - survey.eta[-1]
    return wall.delta_99 - expansion, wall.delta_thermal - expansion


def _with_room(plan: Plan, survey: March) -> Plan | None:
    """Raise the top of the grid if the layer comes near it: refinement cannot see that error."""
    velocity, thermal = (float(each.max()) for each in _thicknesses(survey))
    # A laminar tail is Gaussian; a turbulent layer ends more sharply.
    margin = 1.6 if plan.problem.turbulence else 2.0
    needed = max(margin * velocity, (margin if thermal < 1.3 * velocity else 2.2) * thermal)
    if needed <= plan.nodes.top:
        return None
    lifted = velocity > 9 and not plan.problem.turbulence
    return replace(plan, nodes=replace(plan.nodes, top=1.2 * needed, edge=velocity if lifted else plan.nodes.edge))


def _following(plan: Plan, survey: March) -> Plan:
    """Let g grow with the turbulent layer, so that its edge stays among the same nodes."""
    from scipy.interpolate import PchipInterpolator

    log_x = survey.at_base(survey.surface.log_x)
    earlier = np.exp(plan.log_growth(log_x)) if plan.log_growth else 1
    velocity, thermal = (earlier * each for each in _thicknesses(survey))
    log_growth = np.log(np.maximum(velocity / TURBULENT_THICKNESS, 1))
    log_growth[1:-1] = (log_growth[1:-1] + np.interp(log_x[1:-1], log_x[::2], log_growth[::2])) / 2
    curve, growth = PchipInterpolator(log_x, log_growth), np.exp(log_growth)

    steps, problem = survey.surface.steps, plan.problem
    # Per unit η. Where blowing takes the shear away, ν / vw is the length that matters.
    reynolds = survey.at_base(steps.reynolds)
    by_blowing = 3 * reynolds * np.abs(survey.at_base(steps.blowing))
    wall_units = np.maximum(np.sqrt(reynolds * Wall(*survey.wall).shear), by_blowing) * growth / earlier
    if problem.heat and problem.heat.table:
        volume, viscosity, _ = problem.heat.table.coefficients.T
        wall_units = wall_units / (viscosity * np.sqrt(volume)).min()
    wall = min(_wall_unit_scale(problem) / wall_units.max(), _laminar_wall_scale(problem, plan.inputs, np.exp(log_x)))
    nodes = Nodes(wall, max(14, 2.6 * float((thermal / growth).max())), 1.2 * TURBULENT_THICKNESS, turbulent=True)
    return replace(
        plan, nodes=nodes, log_growth=lambda at: curve(at.clip(log_x[0], log_x[-1])), followed_to=np.exp(log_x[-1])
    )


def _closing_in(plan: Plan, survey: March) -> Plan | None:
    """Crowd stations where the march stopped, until it passes or shows the shear falling to zero."""
    if survey.stop is None or survey.stop.x == 0 or len(plan.clusters) >= _MOST_CLUSTERS + len(plan.problem.stations):
        return None
    x, spacing = survey.stop.separation or survey.stop.x, plan.stations.spacing_at(survey.stop.x)
    if spacing > 4 * _SEPARATION_SPACING * x:
        spacing = max(spacing / 12, _SEPARATION_SPACING * x)
    elif survey.stop.separation is None and spacing > 1e-7 * x:
        spacing /= 8
    else:
        return None
    return replace(plan, reach=x, clusters=(*plan.clusters, Cluster(x, spacing)))


def revised(plan: Plan, survey: March) -> Plan | None:
    """A better plan in the light of a march, or None if this one will do."""
    if survey.reached >= 3:
        if roomier := _with_room(plan, survey):
            return roomier
        turbulence = plan.problem.turbulence
        end = survey.at_base(survey.surface.x)[-1]
        if turbulence and not plan.fixed_scale and end > max(turbulence.onset, 1.2 * plan.followed_to):
            return _following(plan, survey)
    return _closing_in(plan, survey)
