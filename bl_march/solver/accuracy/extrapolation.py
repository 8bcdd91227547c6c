"""Richardson extrapolation of marches, each on a grid twice as fine as the last."""

from dataclasses import dataclass
from statistics import median

import numpy as np

from bl_march.arrays import Array
from bl_march.numerical import romberg
from bl_march.solver import mass_transfer
from bl_march.solver.accuracy import moving_front
from bl_march.solver.grid.plan import Plan
from bl_march.solver.kernel import layout
from bl_march.solver.march import March
from bl_march.solver.needs.surface import SINGULAR_ZONE
from bl_march.solver.problem import FAR, Problem
from bl_march.solver.separation import FITS, at_zero_shear, fitted_shears

# The two second-order extrapolations differ by 15 times the finer one's error if the next term is h⁴, and by just that
# error if it is h. These shares of their difference are reported as the error.
_SMOOTH_SHARE, _FAIR_SHARE, _ROUGH_SHARE = 1 / 3, 1 / 2, 1.0
_NEXT_GRID_SHARE = 1 / 7  # If the next term is h³, this share of the change from one more grid remains as error.
_ITERATION_SHARE = 0.1  # Iterations stop at this share of the tolerance, so no smaller error is claimed.
_RESIDUAL_GAIN = 2  # Extrapolation multiplies the residuals of the outer iteration by about this.
_START_UP_STATIONS = 2  # So many stations behind the leading edge or a jump are marched, but not reported.
_TRUSTED_SHEAR = 0.05  # Near separation, stations are dropped once the shear's relative error is over this.
# A quantity that falls under this share of its largest size has its error measured against its typical size.
_NEAR_ZERO = 0.05
_NEAR_ADIABATIC = 0.2  # A heat flux is measured against at least this share of τ Ue.
_FADED = 1e-3  # Under this share of a duct's largest temperature difference, hardly any heat is transferred.
# These are interpolated, so their error is not smooth, and they are extrapolated only once.
_INTERPOLATED = ("delta_99", "delta_thermal", "delta_species", "peak_speed")


@dataclass(frozen=True)
class Estimate:
    """The best values at the base stations, with their absolute errors."""

    marches: list[March]
    x: Array
    wall: dict[str, Array]
    wall_error: dict[str, Array]
    totals: dict[str, Array]
    totals_error: dict[str, Array]
    separation: float | None
    separation_error: float
    shown: Array  # These stations go into the result.
    judged: Array  # These stations must meet the tolerance.


def _rows(march: March, count: int) -> Array:
    return np.array([*march.wall.values(), *march.totals.values()])[:, :count]


def _zones(plan: Plan, problem: Problem, x: Array, separation: float | None) -> tuple[Array, Array]:
    """Return which stations are shown, and which are clear of every singularity."""
    shown, clear = x >= plan.needs.first_shown * x[-1], plan.needs.is_clear(x, separation or problem.length)
    for first in (0, *x.searchsorted(problem.jumps, "right")):
        shown[first : first + _START_UP_STATIONS] = False
    if separation:
        clear &= x <= (1 - SINGULAR_ZONE) * separation
    if problem.stations:
        shown |= np.isin(x, problem.stations)
    return shown, clear if (shown & clear).any() else shown


def _spread_to_neighbours(error: Array, values: Array, usable: Array) -> Array:
    """Give each station at least its neighbours' error, since an estimate is too small where it changes sign."""
    size = np.abs(values)
    spread = error.copy()
    for own, other in ((slice(1, None), slice(None, -1)), (slice(None, -1), slice(1, None))):
        # A much larger neighbour passes on only its relative error.
        shrink = np.minimum(size[:, own] / (size[:, other] + 1e-300), 1)
        np.fmax(spread[:, own], error[:, other] * shrink * usable[other], out=spread[:, own])
    return spread


def at_separation(marches: list[March], name: str) -> tuple[float, float]:
    """Return x or a wall value at laminar separation, and its error. The value is NaN if it cannot be fitted."""
    finest = marches[-1]
    if not (finest.stop and finest.stop.singular and finest.stop.separation):
        return np.nan, np.nan
    shear, jumps, separation = finest.every["shear"], finest.problem.jumps, finest.stop.separation
    room = 1 - jumps[jumps < finest.stop.x].max(initial=0) / separation
    best = np.nan, np.inf
    for near, far, terms in (fit for fit in FITS if fit[1] < room / 2):
        within = fitted_shears(finest.along.x[: len(shear)], shear, separation, near, far)
        fits = [
            at_zero_shear(
                each.along.x if name == "x" else each.every[name],
                each.every["shear"],
                within,
                2 if name == "x" else 1,
                terms,
            )
            for each in marches[-3:]
        ]
        value, gap = romberg(*np.array(fits)[:, 0]) if len(fits) == 3 else (fits[0][0], 0)
        if (error := float(gap * _SMOOTH_SHARE + fits[-1][1])) < best[1]:
            best = float(value), error
    return best


def _separation(marches: list[March], last_station: float) -> tuple[float | None, float]:
    places = [each.stop.separation if each.stop else None for each in marches[-3:]]
    if None in places:
        return None, 0.0
    coarse, middle, fine = np.array(places)
    place, error = (4 * fine - middle) / 3, max(abs(fine - middle), abs(middle - coarse) / 4)
    fitted, fit_error = at_separation(marches, "x")
    if fit_error < error and abs(fitted - place) < 2 * error:
        place, error = fitted, fit_error
    return max(float(place), last_station * (1 + 1e-9)), float(error)


def extrapolate(plan: Plan, marches: list[March]) -> Estimate:
    """Extrapolate from the last three marches. A fourth, before them, sharpens the estimate of the error."""
    finest, problem = marches[-1], marches[-1].problem
    count = min(each.reached for each in marches[-3:])
    stacked = [_rows(each, count) for each in marches[-3:]]
    values, gap = romberg(*stacked)
    x = plan.stations.x[:count]
    separation, separation_error = _separation(marches, x[-1])
    shown, clear = _zones(plan, problem, x, separation)
    if problem.species:
        clear &= ~mass_transfer.at_the_edge_of_dew(finest, x)

    smooth: Array | float = _FAIR_SHARE if finest.solid else _SMOOTH_SHARE
    if self_tripping := bool(problem.turbulence and problem.turbulence.finds_onset):
        # Such a model has no imposed ramp or trip, so its error is smooth for as long as cf falls.
        frictions = np.array(stacked)[:, 0] / plan.inputs.speed(x) ** 2
        laminar = moving_front.still_laminar(frictions[-1])
        smooth = np.where(laminar, smooth, _FAIR_SHARE)
    irregular_error = bool(problem.knots) if self_tripping else plan.needs.irregular_error
    error = gap * (_ROUGH_SHARE if irregular_error else np.where(clear, smooth, _ROUGH_SHARE))
    if len(marches) > 3 and marches[-4].totals.keys() == finest.totals.keys() and not plan.needs.irregular_error:
        oldest = marches[-4]
        known = min(oldest.reached, count)
        older = _rows(oldest, known)
        moved = np.abs(romberg(older, stacked[0][:, :known], stacked[1][:, :known])[0] - values[:, :known])
        error[:, :known] = np.where(
            clear[:known], np.fmin(error[:, :known], moved * _NEXT_GRID_SHARE), error[:, :known]
        )
    if self_tripping:
        # A transition front that moves from grid to grid cannot be extrapolated.
        moving, rows = moving_front.in_transition(x, frictions), len(finest.wall)
        moving[-1] &= bool((shown & clear & ~moving).any())
        values[:rows, moving], clear = stacked[2][:rows, moving], clear & ~moving
        error[:rows, moving] = np.abs(stacked[2] - stacked[1])[:rows, moving]
    iterated = max(
        _ITERATION_SHARE * plan.numerics.tolerance, *(_RESIDUAL_GAIN * each.residual for each in marches[-2:])
    )
    error = np.maximum(error, iterated * np.abs(values))

    rows = len(finest.wall)
    wall_error = _spread_to_neighbours(error[:rows], values[:rows], shown & clear)
    if self_tripping:
        wall_error = moving_front.with_switching_noise(wall_error, values[:rows], shown & clear & ~laminar)
    if not clear.all():
        wall_error = np.where(clear, wall_error, 2 * _spread_to_neighbours(wall_error, values[:rows], shown))
    for row, name in enumerate(finest.wall):
        if name in _INTERPOLATED:
            values[row] = (4 * stacked[2][row] - stacked[1][row]) / 3
    if separation:
        shown[np.flatnonzero((wall_error[0] < _TRUSTED_SHEAR * values[0]) | clear)[-1] + 1 :] = False
    return Estimate(
        marches[-3:],
        x,
        dict(zip(finest.wall, values, strict=False)),
        dict(zip(finest.wall, wall_error, strict=False)),
        dict(zip(finest.totals, values[rows:], strict=True)),
        dict(zip(finest.totals, error[rows:], strict=True)),
        separation,
        separation_error,
        shown,
        shown & clear,
    )


def unextrapolated(plan: Plan, only: March) -> Estimate:
    """Return a single march as it is, with no estimate of its error."""
    x, separation = only.at_base(only.along.x), only.stop.separation if only.stop else None
    wall_error, totals_error = (dict.fromkeys(each, np.full(len(x), np.nan)) for each in (only.wall, only.totals))
    everywhere, clear = np.ones(len(x), dtype=bool), _zones(plan, only.problem, x, separation)[1]
    clear[0] = True
    return Estimate([only], x, only.wall, wall_error, only.totals, totals_error, separation, np.nan, everywhere, clear)


def _worst(values: Array, errors: Array) -> float:
    """Return the largest relative error. A value that passes through zero is measured against its size elsewhere."""
    size = np.abs(values)
    largest = size.max(initial=0)
    if largest == 0:
        return 0.0
    if size.min() < _NEAR_ZERO * largest:
        size = np.maximum(size, max(_NEAR_ZERO * median(size.tolist()), 1e-4 * largest))
    return float((errors / size).max())


def is_alive(size: Array) -> Array:
    """Mark where a duct's temperature differences are still large enough to transfer heat."""
    return np.asarray(size > _FADED * size.max())


def _typical(estimate: Estimate, size: Array, at: Array) -> Array:
    """Return each size, but at least the typical size. That is their mean, weighted by the sizes themselves."""
    weights = size * np.diff(estimate.x, prepend=0)[at]
    return np.asarray(np.maximum(size, size @ weights / weights.sum()))


def _of_the_mass_flux(estimate: Estimate, side: str) -> float:
    """Return the error of the mass flux, which decays down a duct and towards a dry stretch."""
    at, problem = estimate.judged, estimate.marches[-1].problem
    size, error = np.abs(estimate.wall[f"{side}mass_flux"][at]), estimate.wall_error[f"{side}mass_flux"][at]
    if (problem.is_wet(side) and not problem.duct) or not size.any():
        return _worst(size, error)
    return float((error / _typical(estimate, size, at)).max())


def least_shear(march: March) -> Array:
    """Return the least size against which a moving wall's shear is measured, at the base stations."""
    return _NEAR_ZERO * march.at_base(march.along.stress_unit * np.sqrt(march.along.stations["diffusion"]) ** -1)


def reached_error(estimate: Estimate) -> float:
    """Return the error that must meet the tolerance: that of the shear, flux, wall temperature and totals."""
    at, wall, wall_error = estimate.judged, estimate.wall, estimate.wall_error
    last = np.flatnonzero(at)[-1]

    def worst(name: str) -> float:
        size, error = np.abs(wall[name][at]), wall_error[name][at]
        # A far wall has no h, so the larger value of the two walls is the measure.
        if name in ("far_flux", "far_rise"):
            size = np.maximum(size, np.abs(wall[name.removeprefix(FAR)][at]))
        if "size" in wall and not name.endswith("shear"):
            error = error * is_alive(wall["size"])[at]
        finest = estimate.marches[-1]
        has_own_heat = finest.solid or (finest.problem.duct and finest.problem.duct.line)
        if (finest.problem.defect or (has_own_heat and not name.endswith("shear"))) and size.any():
            # Ahead of a heater a solid's temperature decays exponentially. In a bubble the shear passes through zero,
            # and in a pipeline the heat flux may. So the error is measured against the typical size.
            if "size" in wall:
                size, error = size * wall["size"][at], error * wall["size"][at]
            return float((error / _typical(estimate, size, at)).max())
        if name == "flux" and "adiabatic" in wall and not estimate.marches[-1].problem.duct:
            # Near the adiabatic temperature the flux is a small difference of larger terms, such as the heat of
            # friction.
            speed = estimate.marches[-1].grid.inputs.speed(estimate.x[at])
            size = np.maximum(size, _NEAR_ADIABATIC * wall["shear"][at] * speed * size.any())
        return _worst(size, error)

    def of_total(name: str, scale: str) -> float:
        return float(estimate.totals_error[name][last] / (abs(estimate.totals[scale][last]) or np.inf))

    problem = estimate.marches[-1].problem
    errors = [worst("shear"), of_total("friction", "friction")]
    if problem.wall_velocity:  # The shear on a moving wall may pass through zero, or be zero all along.
        size = np.maximum(np.abs(wall["shear"]), least_shear(estimate.marches[-1])[: len(at)])
        errors = [float((wall_error["shear"] / size)[at].max())]
    errors += [worst(name) for name in wall.keys() & {"far_shear"}]
    for side in problem.sides if problem.species else ():
        errors += [_of_the_mass_flux(estimate, side), of_total(f"{side}transferred", "species_turnover")]
    for side in problem.heat.walls if problem.heat else ():
        errors += [worst(f"{side}flux") + worst(f"{side}rise"), of_total(f"{side}heat", "heat_turnover")]
    if "pressure_drop" in estimate.totals:
        errors.append(of_total("pressure_drop", "pressure_drop") if estimate.marches[-1].problem.gravity is None else 0)
    if "size" in wall:
        errors += [wall_error[name][at].max() / (np.abs(wall[name][at]).max() or np.inf) for name in ("size", "bulk")]
    return float(max(errors))


def extrapolated_profiles(estimate: Estimate) -> Array:
    """Return the profiles at the shown stations.

    They are extrapolated once, and limited so that they gain no extrema.
    """
    if len(estimate.marches) == 1:
        return estimate.marches[0].profiles
    shown = np.flatnonzero(estimate.shown)
    middle, profiles = (each.profiles.take(shown, axis=1) for each in estimate.marches[-2:])
    problem, stride = estimate.marches[-1].problem, 1 if middle.shape == profiles.shape else 2
    u, heat, eddies = (
        profiles[layout.U],
        profiles[layout.HEAT],
        profiles[layout.EDDY : len(profiles) - bool(problem.species)],
    )
    slowest = u.min(initial=0) if problem.defect else 0
    fastest = np.inf if problem.gravity or problem.duct else u.max(axis=1, keepdims=True)
    lowest, highest = heat[:, 1:].min(axis=1, keepdims=True), heat[:, 1:].max(axis=1, keepdims=True)
    # Turbulence ends in a sharp front, across which extrapolation would only add oscillations.
    least_eddies, most_eddies = 0.9 * eddies, 1.1 * eddies

    correction = (profiles[..., ::stride] - middle) * (1 / 3)
    profiles[..., ::stride] += correction
    if stride > 1:  # The finest grid has one more node between each two.
        profiles[..., 1::2] += (correction[..., 1:] + correction[..., :-1]) / 2
    coldest, hottest = np.minimum(lowest, heat[:, :1]), np.maximum(highest, heat[:, :1])
    for field, least, most in ((u, slowest, fastest), (heat, coldest, hottest), (eddies, least_eddies, most_eddies)):
        np.minimum(np.maximum(field, least, out=field), most, out=field)
    return profiles
