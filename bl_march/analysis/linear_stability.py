"""Linear stability of the marched profiles: where waves grow, and by how much."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from scipy.integrate import cumulative_trapezoid
from scipy.interpolate import Akima1DInterpolator, CubicSpline, make_interp_spline
from scipy.optimize import brentq

from bl_march.analysis import orr_sommerfeld
from bl_march.analysis.common import described, refuse_unless_plain
from bl_march.analysis.derivatives import Stencil
from bl_march.analysis.orr_sommerfeld import MOST_DAMPED, Profile, Wave
from bl_march.arrays import Array
from bl_march.errors import CaseError
from bl_march.floating_point import quiet_numpy
from bl_march.results.netcdf import Result, single
from bl_march.results.stored_case import kind_of
from bl_march.simulation.one_thread import one_blas_thread

_LEAST_REYNOLDS = 40.0  # On δ*, even a separating layer is stable under this Re.
_MOST_STATIONS = 60  # The equation is solved at so many stations at most.
# From one of them to the next, ln Re and the shape factor together change by about this much.
_SPACING = 0.06
_PLACES, _FREQUENCIES, _SHOWN_FREQUENCIES = 400, 200, 16
_SCANNED = 2000  # The neutral frequencies are read from so many samples of a spline.
_FEWEST_WAVES = 4  # A spline needs so many points.
_MOST_ASKED = 10_000  # More frequencies than this would only fill the memory.


class _Station:
    """The waves at one place."""

    def __init__(self, result: xr.Dataset, x: float) -> None:
        stencil = Stencil(result, x, result["u"].values)
        y, u, v = (stencil.value(result[name].values) for name in "yuv")
        self.x, self.speed = x, float(u[-1])
        self.thickness = float(stencil.value(result["displacement_thickness"].values))
        spline, heights = make_interp_spline(y / self.thickness, u / self.speed, 5), orr_sommerfeld.grid()[0]
        inside = heights < y[-1] / self.thickness
        self.profile = Profile(
            self.speed * self.thickness / float(result["kinematic_viscosity"]),
            np.where(inside, spline(heights), 1),
            np.where(inside, spline(heights, 2), 0),
            float(v[0] / self.speed) * kind_of(result).transpiration,
        )
        self.waves = orr_sommerfeld.waves_of(self.profile)
        self._log_hertz = np.log([each.frequency * self.speed / (2 * np.pi * self.thickness) for each in self.waves])
        known = [each.wavenumber for each in self.waves]
        self._alpha = CubicSpline(self._log_hertz, known, extrapolate=False) if len(known) >= _FEWEST_WAVES else None

    def wavenumber(self, frequencies: Array) -> Array:
        """Return the complex α in 1/m. It is NaN where the wave is too strongly damped to follow."""
        if self._alpha is None:
            return np.full(len(frequencies), complex(np.nan, np.nan))
        return np.asarray(self._alpha(np.log(frequencies)) / self.thickness)

    def scan(self) -> tuple[Array, Array]:
        """Return closely spaced frequencies, and their growth rates."""
        frequencies = np.exp(
            np.linspace(self._log_hertz[0], self._log_hertz[-1], _SCANNED)[1:-1] if self.waves else [0.0]
        )
        return frequencies, np.nan_to_num(-self.wavenumber(frequencies).imag, nan=-MOST_DAMPED / self.thickness)

    @property
    def highest_growth(self) -> float:
        return float(self.scan()[1].max() * self.thickness)

    def neutral_frequencies(self) -> Array:
        frequencies, growth = self.scan()
        return np.asarray(frequencies[growth > 0][[0, -1]] if growth.max() > 0 else np.full(2, np.nan))

    def wave(self, frequency: float) -> Wave:
        nearest = self.waves[int(np.abs(self._log_hertz - np.log(frequency)).argmin())]
        guess = nearest._replace(frequency=2 * np.pi * frequency * self.thickness / self.speed)
        return orr_sommerfeld.spatial_wave(self.profile, guess) or nearest


def _laminar_part(result: xr.Dataset) -> xr.Dataset:
    kind = kind_of(result)
    varies = kind.variable and np.ptp(result["T"].values) > 0
    refuse_unless_plain(result, "The stability analysis", {"has properties that vary across the layer": varies})
    onset = float(np.nan_to_num(result["x_transition"], nan=np.inf))
    laminar = result.isel(x=result["x"].values <= onset)
    if laminar.sizes["x"] < 2 * _FEWEST_WAVES:
        raise CaseError(
            "The stability analysis is for a laminar layer, but this one is turbulent from its start. "
            "Solve the case without [transition] and [start]."
        )
    return laminar


def _places(result: xr.Dataset, reynolds: Array) -> Array:
    """Return places that are evenly spread over the change of the layer."""
    x = result["x"].values
    first = min(max(int(np.argmax(reynolds > _LEAST_REYNOLDS)) - 1, 0), len(x) - 2)
    changes = np.abs(np.diff([np.log(reynolds), result["shape_factor"].values, x / x[-1]]))[:, first:].sum(axis=0)
    changed = np.r_[0, changes.cumsum()]
    count = int(np.clip(changed[-1] / _SPACING, 2 * _FEWEST_WAVES, _MOST_STATIONS))
    return np.exp(np.interp(np.linspace(0, changed[-1], count), changed, np.log(x[first:]))).clip(x[0], x[-1])


def _critical_station(result: xr.Dataset, stations: list[_Station]) -> _Station | None:
    first = next((index for index, each in enumerate(stations) if each.highest_growth > 0), None)
    if not first:
        return None if first is None else stations[0]
    ends = stations[first - 1].x, stations[first].x
    return _Station(result, brentq(lambda x: _Station(result, x).highest_growth, *ends, rtol=1e-4))


def _along_x(stations: list[_Station], frequencies: Array, x: Array) -> tuple[Array, Array, Array]:
    """Return the growth rate, the wavenumber and N, on (frequency, x)."""
    places, alpha = (
        np.array([each.x for each in stations]),
        np.array([each.wavenumber(frequencies) for each in stations]),
    )
    thickness = np.array([each.thickness for each in stations])[:, None]

    def between(values: Array) -> Array:
        return np.asarray(Akima1DInterpolator(np.log(places), values)(np.log(x.clip(places[0], places[-1]))).T)

    # Where a wave was not followed, it is damped at least as strongly as where it was given up.
    growth = between(np.nan_to_num(-alpha.imag * thickness, nan=-MOST_DAMPED)) / between(thickness)
    known = np.array([np.interp(x, places, each, left=np.nan) for each in (alpha.real * thickness).T])
    gained = cumulative_trapezoid(growth, x, initial=0)
    return growth + 0 * known, known / between(thickness), gained - np.minimum.accumulate(gained, axis=1)


def _asked(frequencies: Sequence[float] | float) -> Array:
    try:
        found = np.unique(np.asarray(frequencies, dtype=float))
    except (TypeError, ValueError):
        found = np.zeros(0)
    if not (0 < len(found) <= _MOST_ASKED and (found > 0).all() and np.isfinite(found).all()):
        raise CaseError(f"frequencies: give from 1 to {_MOST_ASKED} positive numbers, in Hz.")
    return found


def _eigenfunction(result: xr.Dataset, x: float, frequency: float) -> xr.Dataset:
    station, (heights, derivatives) = _Station(result, x), orr_sommerfeld.grid()
    if not station.waves:
        return xr.Dataset()
    wave = station.wave(frequency)
    along, across = np.abs(derivatives[1] @ wave.shape), np.abs(wave.wavenumber * wave.shape)
    where = {"x": x, "frequency": frequency}
    return xr.Dataset(
        {
            f"eigenfunction_{name}": (
                "y",
                size / along.max(),
                described(result, "1", f"amplitude of {name} in the wave") | where,
            )
            for name, size in (("u", along), ("v", across))
        },
        {"y": ("y", heights * station.thickness, result["y"].attrs)},
    )


@one_blas_thread()
@quiet_numpy()
def stability(result: Result, frequencies: Sequence[float] | float | None = None) -> xr.Dataset:
    """Find the growth of Tollmien-Schlichting waves in the marched profiles, by the spatial Orr-Sommerfeld equation.

    The flow is taken as parallel at each place. A layer that turns turbulent is analysed up to its onset.

    Args:
        result: A result, or the path of its netCDF file.
        frequencies: The frequencies in Hz, or in U/L for a dimensionless case. The default spans those that grow.

    Returns:
        A Dataset. On (frequency, x) it has `growth_rate`, `wavenumber`, and `n_factor`, which is the logarithm of a
        wave's amplitude over that at its lower neutral point. The first two are NaN where a wave is strongly damped.
        On x it has `n_envelope`, the highest N of any frequency; `Re_displacement`; and the neutral curve, as
        `frequency_neutral_low` and `frequency_neutral_high`. `x_critical`, and `Re_critical` on δ*, are NaN if the
        layer is stable. `eigenfunction_u` and `eigenfunction_v`, on y, are for the wave that has grown most.

    Example:
        >>> import bl_march
        >>> result = bl_march.solve({"dimensionless": {"reynolds": 1e6}})
        >>> round(float(bl_march.analysis.stability(result).Re_critical))
        519
    """
    asked = None if frequencies is None else _asked(frequencies)
    result = _laminar_part(single(result))
    marched = result["x"].values
    reynolds = (result["u_edge"] * result["displacement_thickness"] / result["kinematic_viscosity"]).values
    stations = [_Station(result, x) for x in _places(result, reynolds)]
    critical = _critical_station(result, stations)
    x = np.unique(np.r_[marched, np.linspace(marched[0], marched[-1], _PLACES), [critical.x] if critical else []])
    unstable = [each for each in stations if each.highest_growth > 0]
    least_stable = max(stations, key=lambda each: each.highest_growth)
    neutral = np.array([each.neutral_frequencies() for each in stations])
    band = (np.nanmin(neutral), np.nanmax(neutral)) if unstable else least_stable.scan()[0][[0, -1]]
    dense = np.geomspace(band[0], band[1], _FREQUENCIES)
    n_factors = _along_x(stations, dense, x)[2]
    chosen = np.unique(np.geomspace(band[0], band[1], _SHOWN_FREQUENCIES + 2)[1:-1]) if asked is None else asked
    growth, wavenumber, n_factor = _along_x(stations, chosen, x)

    places = np.array([each.x for each in stations])
    if critical and critical is not stations[0]:  # The two branches of the neutral curve meet there.
        tip, at = critical.scan()[0][critical.scan()[1].argmax()], places.searchsorted(critical.x)
        places, neutral = np.insert(places, at, critical.x), np.insert(neutral, at, tip, axis=0)
    low, high = (np.exp(np.interp(np.log(x), np.log(places), np.log(each), left=np.nan)) for each in neutral.T)
    best, furthest = np.unravel_index(n_factors.argmax(), n_factors.shape)
    strongest = (
        (float(x[furthest]), float(dense[best])) if unstable else (least_stable.x, float(dense[len(dense) // 2]))
    )
    both = ("frequency", "x")
    variables = {
        "growth_rate": (both, growth, "m-1", "spatial growth rate of the wave"),
        "wavenumber": (both, wavenumber, "m-1", "wavenumber of the wave"),
        "n_factor": (both, n_factor, "1", "amplification factor N of the wave"),
        "n_envelope": (("x",), np.maximum(n_factors.max(axis=0), n_factor.max(axis=0)), "1", "highest N of any wave"),
        "Re_displacement": (
            ("x",),
            np.exp(np.interp(np.log(x), np.log(marched), np.log(reynolds))),
            "1",
            "Reynolds number on δ*",
        ),
        "frequency_neutral_low": (("x",), low, "s-1", "lowest frequency that grows"),
        "frequency_neutral_high": (("x",), high, "s-1", "highest frequency that grows"),
        "x_critical": ((), critical.x if critical else np.nan, "m", "place where the first wave grows"),
        "Re_critical": ((), critical.profile.reynolds if critical else np.nan, "1", "critical Reynolds number on δ*"),
    }
    found = xr.Dataset(
        {name: (on, values, described(result, *words)) for name, (on, values, *words) in variables.items()},
        {"x": ("x", x, result["x"].attrs), "frequency": ("frequency", chosen, described(result, "s-1", "frequency"))},
    )
    return found.merge(_eigenfunction(result, *strongest))
