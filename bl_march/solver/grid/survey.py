"""Revising a plan by what a coarse march measures: room for the layer, its growth, a front, and where it stops."""

from dataclasses import replace

import numpy as np

from bl_march.arrays import Array
from bl_march.solver.grid.needs import Growth
from bl_march.solver.grid.plan import Plan, thinnest_sublayer
from bl_march.solver.grid.stations import GRADATION, Cluster
from bl_march.solver.kernel import layout
from bl_march.solver.march import March

FOLLOWED_THICKNESS = 7.0  # A grid that follows a layer keeps the layer's edge at this η.
# Its top is then at least at this η, and at this many thermal thicknesses.
_FOLLOWED_TOP, _FOLLOWED_THERMAL_ROOM = 14, 2.6
_SPARE = 1.2  # On a finer grid a layer may get this much thicker, or further, before the plan is revised.
LIFTED = 9  # A layer that is this thick in η has its shear away from the wall.
_SHEAR_HEIGHT = 0.6  # A layer that lifts off or separates needs evenly spaced nodes up to this share of δ99.
_WORTH_MOVING = 1.5  # A spacing or a height that is right within this factor is left as it is.
_SEPARATION_SPACING = 4e-4  # At separation, the base grid's spacing is this share of x.
_LEAST_SPACING = 1e-7  # A march that fails on steps of this share of x will never pass.
_AT_THE_START = 1e-14  # A march that fails within this share of the length has no first step to shorten.
# Where a march stops, the spacing shrinks by the first factor down to that at separation, and then by the second.
_FIRST_CLOSING, _LATER_CLOSING = 12, 8
_MOST_STOP_MOVES = 14  # This is enough to go from the longest step to the shortest twice.
_SEPARATION_GRADATION = 0.15  # This is gentler than elsewhere, since the error grows as 1 / (xs - x).
_SAME_STOP, _SAME_FRONT = 0.15, 0.06  # Two stops, or two fronts, within this share of x are the same.
_ONWARD = 0.15  # A front still has about this share of its last move to go.
_MOST_FRONT_MOVES = 4  # Two moves are usual.
_NO_DEPARTURE = 0.1  # The iterations leave this share of the tolerance, so a smaller departure means nothing.
_FEWEST_STATIONS = 3  # Nothing can be measured from fewer stations.


def _thicknesses(survey: March) -> tuple[Array, Array]:
    """Return the thickness of the velocity layer in η, and that of the thickest scalar."""
    scale, heights = survey.at_base(survey.along.stations["scale"]), survey.profiles[layout.HEIGHT]
    expansion = heights[:, -1] / scale - survey.grid.eta[-1]
    thermal = np.maximum(*(survey.wall.get(name, 0 * scale) for name in ("delta_thermal", "delta_species")))
    return survey.wall["delta_99"] / scale - expansion, np.maximum(thermal / scale - expansion, 0)


def _with_room(plan: Plan, survey: March) -> Plan | None:
    """Raise the top of the grid if the layer comes near it, since refinement cannot detect that error."""
    velocity, thermal = (float(each.max()) for each in _thicknesses(survey))
    needed = max(room(survey, velocity, thermal) for room in plan.needs.rooms)
    coarsest, nodes = survey.grid.fineness == 1, plan.nodes
    if needed > nodes.top * (1 if coarsest else _SPARE):
        nodes = replace(nodes, top=_SPARE * needed)
    lifted = not plan.needs.shear_stays_low and (velocity > LIFTED or (survey.stop and survey.stop.separation))
    if lifted and (coarsest or nodes is not plan.nodes) and _SHEAR_HEIGHT * velocity > _WORTH_MOVING * nodes.edge:
        nodes = replace(nodes, edge=_SHEAR_HEIGHT * velocity)
    return None if nodes is plan.nodes else replace(plan, nodes=nodes)


def _following(plan: Plan, survey: March, growth: Growth) -> Plan:
    """Let g grow with the layer, so that its edge stays among the same nodes, and resolve its sublayer."""
    from scipy.interpolate import PchipInterpolator

    log_x, sublayer = survey.at_base(survey.along.log_x), growth.measured_sublayer(survey)
    plan, thinnest = replace(plan, followed_to=float(np.exp(log_x[-1]))), thinnest_sublayer(plan.needs)
    if plan.needs.confined:
        return replace(plan, nodes=replace(plan.nodes, wall=min(sublayer.min(), thinnest)))
    earlier = np.exp(plan.log_growth(log_x)) if plan.log_growth else 1
    velocity, thermal = (earlier * each for each in _thicknesses(survey))
    log_factor = np.log(np.maximum(velocity / FOLLOWED_THICKNESS, 1))
    log_factor[1:-1] = (log_factor[1:-1] + np.interp(log_x[1:-1], log_x[::2], log_factor[::2])) / 2
    curve, factor = PchipInterpolator(log_x, log_factor), np.exp(log_factor)
    top = max(_FOLLOWED_TOP, _FOLLOWED_THERMAL_ROOM * float((thermal / factor).max()))
    nodes = replace(
        plan.nodes,
        wall=min((sublayer * earlier / factor).min(), thinnest),
        top=max(top, growth.reach),
        edge=_SPARE * FOLLOWED_THICKNESS,
        dense=plan.needs.dense or growth.steepening is not None,
        sparse=growth.reach > top,
    )
    return replace(plan, nodes=nodes, log_growth=lambda at: curve(at.clip(log_x[0], log_x[-1])))


def _closing_in(plan: Plan, survey: March) -> Plan | None:
    """Cluster stations where the march stopped, until it passes or shows the shear falling to zero."""
    stop, clusters = survey.stop, plan.request.clusters
    if stop is None or stop.x < _AT_THE_START * plan.request.length or plan.stop_moves >= _MOST_STOP_MOVES:
        return None
    x, spacing = stop.separation or stop.x, plan.stations.spacing_at(stop.x)
    if spacing > 4 * _SEPARATION_SPACING * x:
        crowd = Cluster(x, max(spacing / _FIRST_CLOSING, _SEPARATION_SPACING * x))
    elif stop.separation is None and spacing > _LEAST_SPACING * x:
        crowd = Cluster(x, spacing / _LATER_CLOSING)
    else:
        return None
    if stop.separation:
        # Separation has been found, so one cluster there replaces those that looked for it.
        clusters = tuple(each for each in clusters if not each.at_a_stop or abs(each.x - x) > _SAME_STOP * x)
        gradation = GRADATION if plan.needs.growth and not stop.singular else _SEPARATION_GRADATION
        crowd = Cluster(x, _SEPARATION_SPACING * x, gradation, at_a_stop=True)
    return replace(plan, stop_moves=plan.stop_moves + 1).restationed(reach=x, clusters=(*clusters, crowd))


def _at_the_front(plan: Plan, survey: March, growth: Growth) -> Plan | None:
    """Move a cluster of stations with a transition front until it stays.

    Long steps move a front up to a quarter forward.
    """
    if not (growth.steepening and plan.front_moves < _MOST_FRONT_MOVES and (front := growth.steepening(survey))):
        return None
    if old := plan.request.front:
        slack = 1 if survey.grid.fineness == 1 else 2  # It costs more to throw a finer march away.
        stayed = abs(old.x - front.x) < slack * _SAME_FRONT * front.x
        if stayed and old.spacing < slack * _WORTH_MOVING * front.spacing:
            return None
        onward = (front.x / old.x) ** _ONWARD
        front = front._replace(x=onward * front.x, spacing=onward * front.spacing)
    return replace(plan, front_moves=plan.front_moves + 1).restationed(front=front)


def keeps_its_shape(survey: March) -> bool:
    """Return whether every value and total is a power of x. Steps of any length then leave no error."""
    if survey.stop or survey.problem.details or survey.problem.knots:  # Such features may hide between the stations.
        return False
    # The terms of the balances count from the first station, and not from x = 0.
    named = (*survey.wall.items(), *survey.totals.items())
    rows = np.array([row for name, row in named if not (name.startswith("carried_") or name.endswith("_gain"))])
    logs, log_x = np.log(np.abs(rows) + 1e-300), survey.at_base(survey.along.log_x)
    straight = logs[:, :1] + (logs[:, -1:] - logs[:, :1]) * ((log_x - log_x[0]) / (log_x[-1] - log_x[0]))
    return bool(np.abs(logs - straight).max() < _NO_DEPARTURE * survey.grid.numerics.tolerance)


def revised(plan: Plan, survey: March) -> Plan | None:
    """Return a better plan in the light of a march, or None if this one will do."""
    if survey.reached >= _FEWEST_STATIONS:
        if not plan.needs.confined and (roomier := _with_room(plan, survey)):
            return _closing_in(roomier, survey) or roomier
        if growth := plan.needs.growth:
            if crowded := _at_the_front(plan, survey, growth):
                return _following(crowded, survey, growth)
            if survey.at_base(survey.along.x)[-1] > max(growth.start, _SPARE * plan.followed_to):
                return _following(plan, survey, growth)
    return _closing_in(plan, survey)
