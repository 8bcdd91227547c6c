"""Finding where transition starts, and marching through it.

The places are fixed before the grids are refined, since the stations are laid out from them.
"""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from bl_march.arrays import Array
from bl_march.physics.transition import LaminarLayer, Onset, Transition
from bl_march.solver.accuracy.refine import Refinement, solve_layer
from bl_march.solver.coupling.coupled_march import coupled_march
from bl_march.solver.coupling.fixed_point import Residual, fixed_point
from bl_march.solver.edge import edge_state
from bl_march.solver.grid.stations import MOST_KNOTS
from bl_march.solver.march import March
from bl_march.solver.needs.collect import planned
from bl_march.solver.problem import Numerics, Problem, Turbulence
from bl_march.solver.solution import Solution

# The laminar solution is singular at separation itself, so the trip stands just ahead of it.
TRIP_FRACTION = 0.99
_MOST_TRIPS = 4  # The place of the trip is tried at most so often. A second try is rare.
_COMPLETE = 1 - 1e-4  # From this intermittency on, a jump to 1 needs no stations of its own.
_FULLY_TURBULENT = 0.99  # This is an intermittency.
# A layer is tripped in part if its shear dips under this share of a plate's, or of its own at x = 0. So the results
# pass smoothly from a layer that just stays attached to one that just separates.
_NEARLY_SEPARATED = 0.2
_BLASIUS_SHEAR = 0.332
_SURVEY_MARGIN = 1.3  # A coarse march may misjudge the dip by this factor.
# The marches that place the onset use this tolerance, since a criterion amplifies errors up to 25-fold.
_PLACING_TOLERANCE = 1e-5
# These are relative errors of x from interpolating a criterion between stations. The second is for an input table, with
# a kink at each row.
_INTERPOLATED, _BETWEEN_ROWS = 3e-6, 1e-5
_PAST_THE_ONSET = 1.15  # The laminar march goes to this multiple of a coarse march's onset.
_ONSET_PER_KELVIN = 0.01  # The onset moves by about this share per kelvin, through the viscosity.


def place_of_reynolds(problem: Problem, reynolds: float) -> float | None:
    """Return the first x at which Re_x reaches `reynolds`."""
    assert problem.forced_speed
    if reynolds == 0:
        return 0.0
    low, high = 0.0, problem.length
    for _ in range(5):
        x = np.linspace(low, high, 1025)
        speed = problem.forced_speed(x[1:])
        edge = edge_state(problem, speed)
        reached = speed * x[1:] * edge.density >= reynolds * edge.viscosity
        if not reached.any():
            return None
        low, high = x[reached.argmax()], x[reached.argmax() + 1]
    return float(high)


def _placing(problem: Problem, numerics: Numerics) -> tuple[Problem, Numerics]:
    """Return the cheapest problem with the same flow, and numerics that do not depend on an ordinary tolerance."""
    coupled = problem.table or problem.gravity or problem.species
    heat = replace(problem.heat, film=None) if problem.heat and coupled else None
    tight = numerics.tolerance < _PLACING_TOLERANCE
    placing = Numerics(numerics.tolerance) if tight else Numerics(_PLACING_TOLERANCE, most_grids=3)
    return replace(problem, heat=heat, stations=(), edge_of=None if heat else problem), placing


def laminar_layer(layer: Solution | March) -> LaminarLayer:
    stations = layer.stations if isinstance(layer, Solution) else layer.at_base(layer.along.stations)
    speed, wall = stations["speed"] * stations["edge_speed"], layer.wall
    x, rayleigh = stations["x"], np.zeros(0)
    if layer.problem.gravity:
        fluid, buoyancy = layer.problem.fluid, layer.problem.buoyancy(wall["rise"], wall.get("species", 0 * x))
        grashof = np.abs(stations["gravity"] * buoyancy) * (stations["speed"] * x / fluid.kinematic_viscosity) ** 2
        rayleigh = grashof * fluid.prandtl
    if layer.problem.edge_velocity is None:
        return LaminarLayer(x, rayleigh=rayleigh)
    return LaminarLayer(
        x,
        speed,
        stations["viscosity"] / stations["density"],
        stations["pressure"] / stations["edge_speed"] ** 2,
        wall["momentum"],
        wall["displacement"] / wall["momentum"],
        rayleigh,
    )


def _between_rows(problem: Problem) -> Problem:
    """Add a station between each two rows of a table. Stations on the rows alone see a biased pressure gradient."""
    knots = np.array(problem.knots)
    return replace(problem, stations=tuple((knots[1:] + knots[:-1]) / 2)) if len(knots) <= MOST_KNOTS else problem


def _laminar_to_onset(problem: Problem, numerics: Numerics, transition: Transition) -> tuple[Solution, LaminarLayer]:
    flow, placing = _placing(problem, numerics)
    if transition.criterion == "e^n":  # The e^N fits are for the shape factors of unheated wedge flows.
        flow = replace(flow.flow_alone(), fluctuation=0.0, edge_of=problem)
    survey = coupled_march(flow, planned(flow, placing).grid(1, 1), [])
    if survey.reached > 3 and (rough := transition.met_at(laminar_layer(survey))):
        # There is no need to march far behind the onset, or to resolve separation there.
        end = _PAST_THE_ONSET * rough
        if end < survey.at_base(survey.along.x)[-1]:
            ahead: dict[str, Any] = {
                name: tuple(x for x in getattr(flow, name) if x < 0.999 * end)
                for name in ("breaks", "knots", "details")
            }
            laminar = solve_layer(_between_rows(replace(flow, length=end, **ahead)), placing)
            if transition.met_at(seen := laminar_layer(laminar)):
                return laminar, seen
        flow = _between_rows(flow)
    laminar = solve_layer(flow, placing)
    return laminar, laminar_layer(laminar)


def _place_of_criterion(laminar: Solution, seen: LaminarLayer, transition: Transition) -> tuple[float | None, float]:
    """Return where the laminar layer meets the criterion, and the error of that place."""
    place = transition.met_at(seen)
    if place is None:
        return None, 0.0
    # The error after the second extrapolation is far less than its difference from the first.
    middle, fine = (transition.met_at(laminar_layer(each)) or place for each in laminar.estimate.marches[-2:])
    least = _BETWEEN_ROWS if laminar.problem.knots else _INTERPOLATED
    return place, max(0.1 * abs(place - (4 * fine - middle) / 3), least * place)


def _dip(layer: Solution | March) -> tuple[float, float]:
    """Return the least shear ahead of full turbulence, over the shear at which tripping begins, and its place."""
    stations = layer.stations if isinstance(layer, Solution) else layer.at_base(layer.along.stations)
    separation = layer.separation if isinstance(layer, Solution) else layer.stop and layer.stop.x
    x, exposed = stations["x"], stations["intermittency"] < _FULLY_TURBULENT
    if not exposed.any() or layer.problem.duct or layer.problem.wall_velocity or not layer.problem.edge_velocity:
        return np.inf, 0.0
    if separation and exposed[-1]:
        return 0.0, separation
    dynamic = stations["density"] * stations["speed"] ** 2
    shear = layer.wall["shear"] / dynamic * np.sqrt(dynamic * x / (stations["speed"] * stations["viscosity"]))
    least = int(np.where(exposed, shear, np.inf).argmin())
    depth, place = shear[least], x[least]
    if 0 < least < len(x) - 1 and shear[least + 1] > depth:
        parabola = np.polyfit(x[least - 1 : least + 2] - place, shear[least - 1 : least + 2], 2)
        offset = -parabola[1] / (2 * parabola[0])
        depth, place = max(np.polyval(parabola, offset), 0), place + offset
    return float(depth / (_NEARLY_SEPARATED * min(shear[0], _BLASIUS_SHEAR))), float(place)


def _behind_the_onset(
    problem: Problem, transition: Transition, template: Turbulence, onset: float | None, error: float
) -> Turbulence | None:
    if onset is None or onset >= problem.length * (1 - 1e-9):
        return None
    if transition.abrupt or onset == 0 or not problem.forced_speed:
        return replace(
            template, onset=onset, intermittency=lambda x: (x > onset) * 1.0, jumps=(onset,), uncertainty=error
        )
    edge = edge_state(problem, problem.forced_speed(np.array([onset])))
    at = Onset(onset, float(np.mean(edge.viscosity / edge.density)), float(np.mean(edge.excess)))
    ramp = transition.ramp(at, problem.length, problem.forced_speed, problem.radius)
    return replace(template, onset=onset, intermittency=ramp, uncertainty=error)


def _ramped(
    problem: Problem, transition: Transition, template: Turbulence, onset: float | None, error: float
) -> Turbulence | None:
    """Return the turbulence behind the onset. If transition has a latest place, it is complete from there on."""
    has_a_limit = transition.criterion and transition.reynolds is not None
    latest = place_of_reynolds(problem, transition.reynolds or 0) if has_a_limit else None
    if latest is None:
        return _behind_the_onset(problem, transition, template, onset, error)
    gradual = _behind_the_onset(problem, transition, template, onset, error)
    if not gradual or gradual.onset >= latest:
        return _behind_the_onset(problem, replace(transition, abrupt=True), template, latest, 0.0)
    ramp = gradual.intermittency
    jumps = (latest,) * bool(ramp(np.array([latest]))[0] < _COMPLETE)
    return replace(gradual, intermittency=lambda x: np.maximum(ramp(x), x > latest), jumps=gradual.jumps + jumps)


def _tripped(ramped: Turbulence | None, template: Turbulence, untripped: Solution) -> Turbulence | None:
    """Trip a layer that comes near separation. The nearer it comes, the larger the share that turns turbulent."""
    depth, place = _dip(untripped)
    if depth >= 1:
        return ramped
    share, trip = (1 - depth**2) ** 3, TRIP_FRACTION * place
    ramp = ramped if ramped and (share < 1 or ramped.onset < trip) else None

    def intermittency(x: Array) -> Array:
        return 1 - (1 - (ramp.intermittency(x) if ramp else 0.0)) * (1 - share * (x > trip))

    error = untripped.estimate.separation_error + (ramp.uncertainty if ramp else 0)
    onset, jumps = min(ramp.onset, trip) if ramp else trip, (*(ramp.jumps if ramp else ()), trip)
    return replace(template, onset=onset, intermittency=intermittency, jumps=jumps, trip=trip, uncertainty=error)


def _at_known_viscosity(problem: Problem, numerics: Numerics, transition: Transition) -> Solution:
    if not transition.criterion:
        onset = transition.x if transition.reynolds is None else place_of_reynolds(problem, transition.reynolds)
        return _through_transition(problem, numerics, transition, None, onset, 0.0)
    laminar, seen = _laminar_to_onset(replace(problem, turbulence=None), numerics, transition)
    layer = _through_transition(problem, numerics, transition, laminar, *_place_of_criterion(laminar, seen, transition))
    if transition.criterion == "e^n":
        onset = layer.problem.turbulence.onset if layer.problem.turbulence else np.inf
        return replace(layer, n_factor=np.interp(np.minimum(layer.x, onset), *seen.amplification))
    return layer


def _leaves_out(plain: Problem, problem: Problem) -> bool:
    """Return whether the plain problem leaves out something that acts on the flow."""
    return bool(
        ((problem.table or problem.gravity) and not plain.heat)
        or (problem.species and not plain.species)
        or problem.fluctuation != plain.fluctuation
    )


def _through_transition(
    problem: Problem,
    numerics: Numerics,
    transition: Transition,
    laminar: Solution | None,
    onset: float | None,
    error: float,
) -> Solution:
    template = problem.turbulence
    assert template
    problem = replace(problem, turbulence=_ramped(problem, transition, template, onset, error))

    if problem.turbulence or not laminar or _leaves_out(laminar.problem, problem):
        refinement = Refinement(problem, replace(numerics, fixed_grid=None))
        survey = refinement.marches[0]
        if survey.reached < 3 or _dip(survey)[0] > _SURVEY_MARGIN:
            return solve_layer(problem, numerics) if numerics.fixed_grid else refinement.refined()
        laminar = solve_layer(*_placing(problem, numerics))
    for _ in range(_MOST_TRIPS):
        # Grids disagree near separation, so the layer may still separate ahead of its trip. The trip then moves there.
        tripped = _tripped(problem.turbulence, template, laminar)
        laminar = solve_layer(replace(problem, turbulence=tripped), numerics)
        if _dip(laminar)[0] > 0:
            break
    return laminar


def solve_with_transition(problem: Problem, numerics: Numerics, transition: Transition) -> Solution:
    """Find the onset and the intermittency, and solve. `problem.turbulence` gives the model and the free stream."""
    if not (problem.heat and problem.heat.film):
        return _at_known_viscosity(problem, numerics, transition)

    # With a sudden onset at a given place, the onset does not depend on the film temperature.
    sudden = transition.x is not None and (transition.abrupt or transition.x == 0)

    def attempt(numerics: Numerics, temperature: Array) -> tuple[Solution, Residual]:
        layer = _at_known_viscosity(problem.at_film(float(temperature[0])), numerics, transition)
        fixed = sudden and not (layer.problem.turbulence and layer.problem.turbulence.trip)
        step = np.zeros(1) if fixed else layer.problem.fluid.temperature - temperature
        return layer, Residual(step, _ONSET_PER_KELVIN * abs(step[0]))

    def roughly(temperature: Array) -> tuple[Solution, Residual]:
        """Make a coarse attempt. It gives only a guess at the film temperature, which depends weakly on the onset."""
        layer, miss = attempt(replace(numerics, most_grids=1), temperature)
        share = min(_ONSET_PER_KELVIN * abs(layer.problem.fluid.temperature - stream_temperature), 1)
        return layer, Residual(miss.step, share * miss.error)

    guess, stream_temperature = problem.fluid.temperature, problem.heat.stream_temperature
    # Otherwise the first guess is good already.
    if not sudden and (problem.heat.dissipation or not problem.heat.wall.fixed_temperature):
        guess = fixed_point(roughly, np.array([guess]), numerics.tolerance / 2)[0].problem.fluid.temperature
    layer, residual = fixed_point(partial(attempt, numerics), np.array([guess]), numerics.tolerance / 2)
    return replace(layer, residual=max(layer.residual, residual))
