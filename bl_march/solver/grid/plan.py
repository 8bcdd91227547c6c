"""A plan: where stations and nodes stand at every level of refinement, from the singular places and the `Needs`."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bl_march.arrays import Array, Curve
from bl_march.solver.grid.mesh import Grid
from bl_march.solver.grid.needs import Needs
from bl_march.solver.grid.nodes import Nodes
from bl_march.solver.grid.stations import MOST_KNOTS, SAME_PLACE, Request, Stations, place_stations
from bl_march.solver.problem import Numerics, Problem
from bl_march.solver.scales import Inputs

_PLAIN_SUBLAYER = 3.0  # η up to which Blasius' profile is nearly straight
_SAME_ROW = 1e-5  # of x: a table's row this near another station needs none of its own
_CROWDED_SPACING = 0.03  # of x: closer stations thin the sublayer, by the cube root…
_QUICK_CHANGE = 0.5  # …once they are under this share of it, which only a quick change brings about
_CROWD = 5  # stations: fewer are a chance of the spacing
_NEVER_REACHED = -2  # d ln U / d ln x: no layer stays attached this far, so a crowd behind it does not count
_FEWEST_TO_RESOLVE = 30  # intervals across: a fixed grid with fewer cannot spare any for the sublayer


@dataclass(frozen=True)
class Plan:
    inputs: Inputs
    numerics: Numerics
    needs: Needs
    request: Request
    stations: Stations
    nodes: Nodes
    across: int  # times the nodes' own number of intervals, on the coarsest grid
    along: int = 1  # likewise, steps in a base interval
    log_growth: Curve | None = None  # ln of what g is multiplied by, against ln x, once a layer is followed
    followed_to: float = 0.0
    stop_moves: int = 0  # times that stations were crowded where a march stopped
    front_moves: int = 0  # likewise at a front

    def restationed(self, **changes: Any) -> "Plan":
        """With these changes to the request."""
        request = replace(self.request, **changes)
        return replace(self, request=request, stations=place_stations(request))

    def scale(self, x: Array, laminar: Array) -> Array:
        """g, given √(νe x / U)."""
        scale = laminar
        for change in self.needs.scales:
            scale = change(x, scale, self.nodes.top)
        return scale * np.exp(self.log_growth(np.log(x))) if self.log_growth else scale

    def grid(self, along: int, across: int) -> Grid:
        """The grid with so many times the coarsest one's intervals."""
        eta, stride = self.nodes.eta(self.nodes.base_intervals * self.across * across), self.along * along
        level = self.stations.subdivided(stride) if stride > 1 else self.stations.level
        node_stride = max(across // (4 if self.nodes.halved else 2), 1)  # a result has as many nodes either way
        fineness = max(along, across)
        return Grid(
            self.inputs, self.numerics, level, eta, self.scale, fineness, stride, node_stride, self.needs.approach
        )

    def fixed_grid(self, nx: int, ny: int) -> Grid:
        nodes = self.nodes
        if self.needs.growth and ny >= _FEWEST_TO_RESOLVE:
            # Keep the first node as close to the wall as the automatic grid's result has it.
            closest = nodes.eta(2 * nodes.base_intervals)[1]
            while nodes.eta(ny)[1] > closest:
                nodes = replace(nodes, wall=0.9 * nodes.wall)
        level = place_stations(self.request, nx).level
        return Grid(self.inputs, self.numerics, level, nodes.eta(ny), self.scale, 1, 1, 1, self.needs.approach)


def thinnest_sublayer(needs: Needs) -> float:
    return min(_PLAIN_SUBLAYER * needs.thinning, needs.sublayer)


def _distinct(places: Array, taken: Array, closeness: float) -> Array:
    """The ascending `places` within the span of `taken` that crowd neither those nor each other."""
    if not len(places):
        return places
    after = taken.searchsorted(places).clip(1, len(taken) - 1)
    gap = np.minimum(places - taken[after - 1], taken[after] - places)
    return places[np.minimum(gap, np.diff(places, prepend=0)) > closeness * places]


def _request(problem: Problem, numerics: Numerics, needs: Needs) -> Request:
    length, knots = problem.length, np.array(problem.knots)
    origins = _distinct(np.array(sorted((*problem.jumps, *needs.origins))), np.array([0, length]), SAME_PLACE)
    edges = np.concatenate(([0], origins, [length]))
    required = _distinct(np.array(problem.stations), edges, SAME_PLACE)
    if 0 < len(knots) <= MOST_KNOTS and not numerics.fixed_grid:
        required = np.union1d(required, _distinct(knots, np.union1d(required, edges), _SAME_ROW))
    return Request(
        length=length,
        reach=length,
        similar=needs.similar,
        origins=origins,
        required=required,
        knots=knots,
        details=np.array(problem.details),
        clusters=needs.clusters,
        monitors=needs.monitors,
        starts_with_jump=problem.starts_grown,
        approach=needs.approach,
    )


def _thinning_by_crowds(x: Array, inputs: Inputs) -> float:
    """A quick change in an input, which crowds the stations, starts a sublayer as a jump does."""

    def crowding(spacing: Array) -> float:
        return float(np.partition(spacing, _CROWD - 1)[_CROWD - 1] / _CROWDED_SPACING)

    spacing = 1 - x[:-1] / x[1:]
    if crowding(spacing) < _QUICK_CHANGE:
        reached = int(np.argmax(np.append(inputs.speed.log_slope(x), -np.inf) < _NEVER_REACHED))
        spacing = spacing[: max(reached, _CROWD + 1)]
    return crowding(spacing) ** (1 / 3) if crowding(spacing) < _QUICK_CHANGE else 1.0


def first_plan(problem: Problem, numerics: Numerics, inputs: Inputs, needs: Needs) -> Plan:
    """Before any march has measured anything."""
    request = _request(problem, numerics, needs)
    stations, wall, top = place_stations(request), thinnest_sublayer(needs), needs.height
    if growth := needs.growth:
        wall, top = min(wall, growth.sublayer), max(top, growth.height)
    elif not needs.confined and (problem.details or not problem.breaks):
        wall *= _thinning_by_crowds(stations.x, inputs)
    nodes = Nodes(wall, top, numerics.tolerance, needs.even_to, wide=bool(growth), dense=needs.dense)
    return Plan(inputs, numerics, needs, request, stations, nodes, needs.more_nodes)
