"""Richardson extrapolation of three marches, each on a grid twice as fine as the last."""

from dataclasses import dataclass

import numpy as np

from bl_march.arrays import Array
from bl_march.solver.grid.plan import SINGULAR_ZONE, Plan
from bl_march.solver.kernel import arrays as k
from bl_march.solver.march import March, Wall
from bl_march.solver.totals import Totals

# The two second-order extrapolations differ by 15 times the finer one's error if the next term is h⁴,
# and by once its error if it is h. These shares of the difference are reported.
_SMOOTH_SHARE, _ROUGH_SHARE = 1 / 3, 1.0
_ITERATION_SHARE = 0.1  # of the tolerance: where iterations stop, no smaller error is claimed
_START_UP_STATIONS = 2  # behind the leading edge or a jump; marched, but not reported
_PHYSICAL_START_UP = 0.01  # of the run: the layer is thinner there than the fixed grid resolves
_PHYSICAL_ZONE = 0.1


@dataclass(frozen=True)
class Estimate:
    """Best values at the base stations, in the kernel's scales, with their absolute errors."""

    finest: March
    x: Array
    wall: Wall
    wall_error: Wall
    totals: Array
    totals_error: Array
    separation: float | None
    shown: Array  # stations that go into the result
    judged: Array  # stations that must meet the tolerance


def romberg(coarse: Array, middle: Array, fine: Array) -> tuple[Array, Array]:
    """The value with the h² and h⁴ errors removed, and the gap between the two h² extrapolations."""
    first, second = (4 * middle - coarse) / 3, (4 * fine - middle) / 3
    return second + (second - first) / 15, np.abs(second - first)


def _zones(plan: Plan, x: Array, separation: float | None) -> tuple[Array, Array]:
    """Which stations are shown, and which are clear of every singularity."""
    problem = plan.problem
    shown, clear = np.ones((2, len(x)), dtype=bool)
    shown[:_START_UP_STATIONS] = False
    jumps = problem.jumps
    for jump, end in zip(jumps, np.append(jumps, problem.length)[1:], strict=True):
        first = x.searchsorted(jump, "right")
        shown[first : first + _START_UP_STATIONS] = False
        clear[first : x.searchsorted(jump + SINGULAR_ZONE * (end - jump) * (1 - 1e-9))] = False
    if separation:
        clear &= x <= (1 - SINGULAR_ZONE) * separation
    if plan.numerics.physical_frame:
        shown &= x >= _PHYSICAL_START_UP * x[-1]
        clear &= x >= _PHYSICAL_ZONE * x[-1]
    if problem.stations:
        shown |= np.isin(x, problem.stations)
    return shown, clear


def _spread_to_neighbours(error: Array, values: Array, usable: Array) -> Array:
    """An estimate is small by chance where it changes sign, so each takes on its neighbours'."""
    size = np.abs(values)
    spread = error.copy()
    for own, other in ((slice(1, None), slice(None, -1)), (slice(None, -1), slice(1, None))):
        # A much larger neighbour lends its relative error only.
        shrink = np.minimum(size[:, own] / (size[:, other] + 1e-300), 1)
        np.maximum(spread[:, own], error[:, other] * shrink * usable[other], out=spread[:, own])
    return spread


def extrapolate(plan: Plan, marches: list[March]) -> Estimate:
    finest = marches[-1]
    count = min(each.reached for each in marches)
    stacked = [np.concatenate((each.wall[:, :count], each.totals[:, :count])) for each in marches]
    values, gap = romberg(*stacked)
    x = plan.stations.x[:count]

    separation = None
    if finest.stop and marches[1].stop:
        middle, fine = marches[1].stop.separation or 0, finest.stop.separation or 0
        separation = max((4 * fine - middle) / 3, x[-1] * (1 + 1e-9))
    shown, clear = _zones(plan, x, separation)

    rows = len(Wall._fields)
    rough = plan.problem.knots or plan.problem.turbulence or plan.numerics.physical_frame
    error = gap * (_ROUGH_SHARE if rough else np.where(clear, _SMOOTH_SHARE, _ROUGH_SHARE))
    error = np.maximum(error, _ITERATION_SHARE * plan.numerics.tolerance * np.abs(values))
    wall_error = _spread_to_neighbours(error[:rows], values[:rows], shown & clear)
    if not clear.all():
        wall_error = np.where(clear, wall_error, 2 * _spread_to_neighbours(wall_error, values[:rows], shown))
    # The 99 % heights are interpolated, so their error is too ragged for the second extrapolation.
    values[3:5] = (4 * stacked[2][3:5] - stacked[1][3:5]) / 3
    if separation:
        # The last stations lie within the coarse grid's own error of the singular point.
        trusted = wall_error[0] < 0.05 * values[0]
        shown[np.flatnonzero(trusted | clear)[-1] + 1 :] = False
    return Estimate(
        finest,
        x,
        Wall(*values[:rows]),
        Wall(*wall_error),
        values[rows:],
        error[rows:],
        separation,
        shown,
        shown & clear,
    )


def unextrapolated(plan: Plan, only: March) -> Estimate:
    """A single march as it stands, with no estimate of its error."""
    x = only.at_base(only.surface.x)
    separation = only.stop.separation if only.stop else None
    unknown = np.full((len(Totals._fields), len(x)), np.nan)
    everywhere, clear = np.ones(len(x), dtype=bool), _zones(plan, x, separation)[1]
    clear[0] = True
    return Estimate(
        only,
        x,
        Wall(*only.wall),
        Wall(*unknown[: len(Wall._fields)]),
        only.totals,
        unknown,
        separation,
        everywhere,
        clear,
    )


def _worst(values: Array, errors: Array) -> float:
    """Largest relative error. Where a value passes through zero, its size elsewhere is the measure."""
    size = np.abs(values)
    largest = size.max()
    if largest == 0:
        return 0.0
    if size.min() < 0.05 * largest:
        size = np.maximum(size, max(0.05 * np.median(size), 1e-4 * largest))
    return float((errors / size).max())


def reached_error(estimate: Estimate) -> float:
    """The error that is held against the tolerance: of wall shear, and of flux plus wall temperature."""
    at = estimate.judged
    shear, flux, heat = (_worst(estimate.wall[row][at], estimate.wall_error[row][at]) for row in range(3))
    last = np.flatnonzero(at)[-1]
    totals, errors = Totals(*estimate.totals[:, last]), Totals(*estimate.totals_error[:, last])
    of_totals = max(float(errors.friction / totals.friction), float(errors.heat / (totals.heat_turnover or np.inf)))
    return float(max(shear, flux + heat, of_totals))


def extrapolated_profiles(middle: March, fine: March, estimate: Estimate) -> Array:
    """Profiles at the shown stations, extrapolated once and kept from gaining new extrema."""
    shown = np.flatnonzero(estimate.shown)
    finest = fine.profiles[:, shown]
    profiles = (4 * finest - middle.profiles[:, shown]) / 3
    wall = estimate.wall.heat[shown, None]
    profiles[k.HEAT, :, :1] = wall
    profiles[k.HEAT] = profiles[k.HEAT].clip(
        np.minimum(finest[k.HEAT, :, 1:].min(axis=1, keepdims=True), wall),
        np.maximum(finest[k.HEAT, :, 1:].max(axis=1, keepdims=True), wall),
    )
    profiles[k.U] = profiles[k.U].clip(0, finest[k.U].max(axis=1, keepdims=True))
    return profiles
