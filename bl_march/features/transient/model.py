"""How time takes part in a solve.

A steady case of about the same temperatures is solved first. It gives the grids, the flow, the warnings and the
uncertainty of h. The wall is then stepped through time on that flow.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bl_march.arrays import Array
from bl_march.case.model import Case
from bl_march.errors import CaseError
from bl_march.features.interface import Model
from bl_march.features.transient import schedules_of
from bl_march.features.transient.ensemble import Ensemble
from bl_march.features.transient.flows import driven
from bl_march.features.transient.loads import Loads
from bl_march.features.transient.outputs import changing_values
from bl_march.features.transient.ranges import spreads_of, with_ranges, with_steady_ranges
from bl_march.features.transient.record import Record, integrate
from bl_march.physics.walls.wall import felt_at_the_face
from bl_march.records.diagnostic import Diagnostic, warning
from bl_march.records.history import History
from bl_march.records.uncertainty import Uncertainty
from bl_march.simulation.setup.prepare import PreparedCase
from bl_march.simulation.solve import Quantities, Run, solve_unchecked
from bl_march.solver.accuracy.self_check import self_checked
from bl_march.solver.problem import Problem
from bl_march.solver.scales import conductance

_USUAL_OUTPUTS, _MOST_ROWS_SHOWN = 41, 60  # By default the outputs are so many, with the rows of short schedules.
_TOLERANCE = 1e-3
_SAME_TIME = 1e-10  # Two times within this share of the duration are the same.
_TYPICAL_SPEED = 0.2  # This speed in m/s gives a first h to a wall in still fluid.
_LEAST_CHANGE = 1e-3  # The steady case is at least so many kelvin from the stream, so that it has an h.
_EARLY = 0.1  # Errors are measured against at least this share of the expected change.
_SHARES = {"time_to_63": 1 - 1 / math.e, "time_to_95": 0.95}
# These describe the steady case alone.
_STEADY_ONLY = {
    "q_wall_max",
    "x_q_wall_max",
    "x_T_wall_max",
    "dew_margin",
    "heat_per_footprint",
    "T_surface_error",
}


def rows_of(case: Case) -> Array:
    """Return the times at which some schedule has a row, from 0 to the duration."""
    assert case.time
    duration = case.time.duration
    times = np.unique(
        np.concatenate([[0, duration], *(each.rows_within(duration) for each in schedules_of(case).values())])
    )
    return np.r_[0, times[1:][np.diff(times, append=np.inf)[1:] > _SAME_TIME * duration]]


def _outputs(case: Case, rows: Array) -> Array:
    assert case.time
    duration, asked = case.time.duration, case.time.outputs
    if isinstance(asked, tuple):
        return np.array([*(each for each in asked if each < duration * (1 - 1e-9)), duration])
    times = np.linspace(0, duration, asked or _USUAL_OUTPUTS)
    if asked or len(rows) > _MOST_ROWS_SHOWN:
        return times
    return np.union1d(rows, times[np.abs(times[:, None] - rows).min(axis=1) > 1e-6 * duration])


def _initial(prepared: PreparedCase) -> float:
    time = prepared.case.time
    return (
        time.initial_temperature if time and time.initial_temperature else prepared.fluid.temperature
    ) - prepared.fluid.temperature


def _like_the_history(prepared: PreparedCase) -> Problem:
    """Return a steady problem whose wall is about as far from the stream's temperature as the real one gets."""
    problem, case, x = prepared.problem, prepared.case, prepared.geometry.probe
    assert problem.heat and case.time
    wall, zero, shares = problem.heat.wall, prepared.fluid.temperature, np.diff(x, prepend=0) / x[-1]
    speed = problem.forced_speed(x) if problem.forced_speed else 0 * x
    loss = felt_at_the_face(wall, x, zero)
    h = float(
        (conductance(problem, np.maximum(speed, _TYPICAL_SPEED * (not speed.any())), x) + loss.slope(0 * x, zero))
        @ shares
    )
    steady = float((wall.given(x) - loss.constant) @ shares) / h
    stream = schedules_of(case).get("stream.temperature")
    start = max(_initial(prepared) - (stream.values - zero if stream else np.zeros(1)), key=abs)
    # No wall gets hotter than its supply would make it without any loss.
    loads, rows = Loads(prepared, x), rows_of(case)
    some = rows[:: len(rows) // 200 + 1]
    supplied = np.array([abs(loads.supply((t, after))[0] @ shares) for t in some for after in (False, True)]).max()
    capacity = sum(each.capacity * each.thickness for each in wall.layers) / 3  # A solid sphere has a third.
    most = abs(start) + (supplied + abs(float((loss.constant + 0 * x) @ shares))) * case.time.duration / capacity
    if abs(steady) > most:
        return driven(problem, most / abs(steady))
    if abs(steady) < max(abs(start) / 2, _LEAST_CHANGE):
        return driven(problem, 1.0, h * ((start or _LEAST_CHANGE) - steady))
    return problem


def _milestones(record: Record, zero: float, rows: Array) -> Quantities:
    time, hottest = np.array(record.peaks).T[:2]
    top, change = int(hottest.argmax()), hottest - hottest[0]
    peak, when = hottest[top], time[top]
    if 0 < top < len(time) - 1 and np.abs(rows - when).min() > _SAME_TIME * rows[-1]:
        bend, slope, _ = np.polyfit(time[top - 1 : top + 2] - when, hottest[top - 1 : top + 2] - peak, 2)
        peak, when = (peak - slope**2 / (4 * bend), when - slope / (2 * bend)) if bend < 0 else (peak, when)
    found: Quantities = {"T_wall_peak": zero + peak, "time_of_peak": when}
    made = change / (change[np.abs(change).argmax()] or np.nan)
    for name, share in _SHARES.items():
        after = max(int(np.argmax(made >= share)), 1)
        near = slice(max(after - 2, 0), after + 1)
        is_smooth = (np.diff(made[near]) > 0).all() and after > 1
        found[name] = float(
            np.polyval(np.polyfit(made[near] - share, time[near], 2), 0)
            if is_smooth
            else np.interp(share, made[after - 1 : after + 1], time[after - 1 : after + 1])
        )
    return found


def _accuracy_warnings(run: Run, error: float) -> Iterator[Diagnostic]:
    if error > run.prepared.tolerance * (1 + 9 * run.prepared.kind.narrow_parts):
        yield warning(
            "tolerance_missed",
            "The tolerance of {tolerance:g} was not met: the history of the wall temperature reached {error:.1g}.",
            error,
            tolerance=run.prepared.tolerance,
            error=error,
        )


class TransientModel(Model):
    def prepare(self, prepared: PreparedCase) -> Problem:
        zero, stream = prepared.fluid.temperature, schedules_of(prepared.case).get("stream.temperature")
        initial = zero + _initial(prepared)
        prepared.fluid.guard("time.initial_temperature", initial, initial)
        if stream:
            prepared.fluid.guard("stream.temperature", stream.values.min(), stream.values.max())
        return _like_the_history(prepared)

    def default_tolerance(self, prepared: PreparedCase) -> float:
        return _TOLERANCE

    def solve_case(self, prepared: PreparedCase) -> Run:
        """The steady case may boil where the real one does not, so the fluid's limits are checked at each step."""
        run = solve_unchecked(prepared)
        if run.layer.separation and not prepared.kind.round_body:
            raise CaseError("time: the layer separates, and the solid behind that place has no h. Shorten body.length.")
        return replace(run, layer=self_checked(run.layer))

    def history(self, run: Run, values: Quantities, uncertainties: list[Uncertainty]) -> History:
        case, zero, rows = run.prepared.case, run.prepared.fluid.temperature, rows_of(run.prepared.case)
        spreads = spreads_of(run, values, uncertainties)
        ensemble, outputs = Ensemble(run, _initial(run.prepared), spreads), _outputs(case, rows)
        expected = float(np.abs(run.layer.wall["excess"]).max())
        record, time_error = integrate(ensemble, rows, outputs, _EARLY * expected)
        changing, fixed = changing_values(run, values, record), _milestones(record, zero, rows)
        change = max(*(abs(each - ensemble.leader.initial) for each in record.extremes), _EARLY * expected)
        fixed["T_wall_error"] = error = ensemble.space_error + time_error / change + ensemble.error_across
        fixed |= {"depth": ensemble.leader.system.cells.elements.depth, "energy_balance": record.imbalance}
        fixed["heat_rate_error"] = max(float(values["heat_rate_error"]), error)
        if "T_surface" in changing:
            strips = changing["T_surface"].shape[2]
            fixed["z"] = case.body.width * (np.arange(strips) + 0.5) / strips
        if "T_junction" in changing and record.junctions is not None:
            fixed["T_junction_peak"] = zero + record.junctions
        lag = with_ranges(run, record, rows, changing, fixed)
        with_steady_ranges(values, changing)
        return History({"time": outputs} | changing, fixed, _STEADY_ONLY, [*lag, *_accuracy_warnings(run, error)])


MODEL = TransientModel()
