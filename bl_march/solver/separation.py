"""Telling separation from a failure, placing it, and carrying wall values on to it."""

from typing import NamedTuple

import numpy as np

from bl_march.arrays import Array
from bl_march.solver.kernel.layout import FLOW_REVERSED

# At blow-off the shear fades without changing sign; under this f''(0) the layer has left the wall.
LEAST_SHEAR = 2e-5
_FEWEST_STATIONS = 4  # to see a trend in the shear
_BLOWN_OFF = 3e-3  # of the largest shear: what is left fades within the next…
_BLOW_OFF_REACH = 0.005  # …share of x
_COLLAPSED = 0.25  # of the largest shear over the last half of the run
_COLLAPSED_TURBULENT = 0.04  # the same, where the last steps ripple too much to extrapolate
_ESTABLISHED = 0.97  # of x: turbulent from here on, rather than just tripped
_MOSTLY_TURBULENT = 0.5  # intermittency from which the eddies, more than Goldstein's law, govern the shear
_NEAR_STEPS = 4  # a zero further ahead than this is not what stopped the march…
_NEAR_SHARE = 0.005  # …or than this share of x: under opposing buoyancy, short steps run away that much sooner
_AT_REST = 0.01  # of the speeds on either side; over a moving wall, which may be slow itself, of the stream's
# The stretches ahead of laminar separation that are fitted, in shares of x, each with its number of terms. The
# nearest is best, unless the steps there are too long for it.
FITS = ((2e-4, 0.01, 7), (5e-4, 0.02, 6), (2e-3, 0.04, 5))


class Stop(NamedTuple):
    """An early end. `separation` is None unless the flow was seen to come to rest."""

    x: float
    separation: float | None
    singular: bool = False  # Goldstein's kind: laminar, under a force against the flow
    backflow: bool = False  # away from the wall, which is no separation from it


def _has_a_pocket(u: Array) -> bool:
    """Buoyancy can keep a jet on the wall, while a rising pressure stops the fluid between that and the stream."""
    return bool(u[-1] > 0 and (u < _AT_REST * np.minimum(np.maximum.accumulate(u), u[-1])).any())


def locate_stop(stations: Array, at_wall: Array, done: int, reason: int, retarded: bool, u: Array) -> Stop:
    """Call it separation only if the shear has collapsed and points at a zero a step or so ahead.

    `u` is the last profile that was found.
    """
    x = stations["x"]
    if stations["wall_speed"][done] > 0:
        at_rest = retarded and bool(u.min() < _AT_REST * u[-1])  # the march gives out just short of reversal
        return Stop(float(x[max(done - 1, 0)]) * bool(done), None, backflow=reason == FLOW_REVERSED or at_rest)
    if done < _FEWEST_STATIONS:
        return Stop(float(x[done]) if done else 0.0, None)
    shear = at_wall["shear"][:done] * np.sqrt(stations["diffusion"][:done])
    last, step = done - 1, x[done] - x[done - 1]
    if stations["half_gap"][last]:
        # In a duct the pressure gives way, so the shear or the centre's speed passes through zero in a straight line.
        pairs = [at_wall[name][last : done + 1] for name in ("shear", "far_shear", "core")]
        shares = [before / (before - after) for before, after in pairs if after <= 0 < before]
        return Stop(float(x[last]), float(x[last] + min(shares, default=1) * step) if reason == FLOW_REVERSED else None)
    # Goldstein: in retarded flow the square of the shear falls linearly. At blow-off the shear itself fades.
    power = 2 if retarded else 1
    # Two steps back, so that any odd-even ripple cancels.
    before, now = shear[last - 2] ** power, shear[last] ** power
    ahead = now * (x[last] - x[last - 2]) / (before - now) if now < before else np.inf
    remaining = shear[last] / shear[x[:done].searchsorted(0.5 * x[last]) :].max()
    if not retarded and stations["blowing"].max() > 0 and shear[last] < _BLOWN_OFF * shear.max():
        ahead = min(ahead, _BLOW_OFF_REACH * x[last])
    elif reason == FLOW_REVERSED and remaining < _COLLAPSED:
        ahead = min(ahead, step)
    elif (
        remaining < _COLLAPSED_TURBULENT
        and stations["intermittency"][x.searchsorted(_ESTABLISHED * x[last]) - 1] > _MOSTLY_TURBULENT
    ):
        ahead = min(ahead, _NEAR_STEPS * step)
    elif remaining > _COLLAPSED or ahead > max(_NEAR_STEPS * step, _NEAR_SHARE * x[last] * retarded):
        return Stop(float(x[last]), None, backflow=_has_a_pocket(u))
    return Stop(float(x[last]), float(x[last] + ahead), retarded and stations["intermittency"][last] == 0)


def fitted_shears(x: Array, shear: Array, separation: float, near: float, far: float) -> tuple[float, float]:
    """The least and the greatest shear of a stretch that `at_zero_shear` should fit."""
    low, high = np.interp(separation * (1 - np.array([near, far])), x, shear)
    return float(low), float(high)


def at_zero_shear(
    values: Array, shear: Array, within: tuple[float, float], first_power: int, terms: int
) -> tuple[float, float]:
    """A value at Goldstein's singular point, and how much one term fewer changes it. NaN if it cannot be fitted.

    The shear goes as (xs - x)^½ and the layer in powers of (xs - x)^¼, so the value is a series in the shear's root.
    Against the shear, rather than x, grids that separate at slightly different places still extrapolate.
    """
    low, high = within
    start = int(np.flatnonzero(shear > high)[-1]) + 1 if (shear > high).any() else 0
    used = start + np.flatnonzero(shear[start:] >= low)
    powers = np.r_[0, first_power + np.arange(terms - 1) / 2]
    if len(used) < len(powers) + 2 or not (np.diff(shear[used]) < 0).all():
        return np.nan, np.nan
    series = (shear[used, None] / high) ** powers
    full, shorter = (np.linalg.lstsq(each, values[used])[0][0] for each in (series, series[:, :-1]))
    return float(full), float(abs(full - shorter))
