"""Each wall variable of a result as a function of x."""

import numpy as np
import xarray as xr

from bl_march.arrays import Array
from bl_march.case.kind import case_kind
from bl_march.numerical import ratio
from bl_march.physics.walls.wall import is_one_temperature
from bl_march.records.variable import Between
from bl_march.results.splines import SAME_PLACE, Segments, through_stations
from bl_march.results.stored_case import case_of, kind_of
from bl_march.simulation.setup.body_side import AIRFOIL_SIDES, BodySide
from bl_march.simulation.setup.prepare import PreparedCase, prepare
from bl_march.simulation.setup.wall import wall_of
from bl_march.variables import MASS, VARIABLES

# A trip is a rise of the intermittency by this much, which is so many times the rise before it.
_TRIP_STEP, _TRIP_SUDDENNESS = 0.02, 10
_RESOLVED_DIFFERENCE = 1e-7  # Under this share of the temperature, an h from q and ΔT would be mostly rounding.


def _trips(result: xr.Dataset) -> Array:
    """Return where transition starts, and where separation cuts it short."""
    x, share = result["x"].values, result["intermittency"].values
    rise = np.diff(share)
    sudden = (rise > _TRIP_STEP) & ((rise > _TRIP_SUDDENNESS * np.r_[0, rise[:-1]]) | (share[1:] == 1))
    return np.r_[float(result["x_transition"]), x[:-1][sudden]]


def prepared_from(result: xr.Dataset) -> PreparedCase:
    """Return the case of one side's result, with that side's own stagnation point."""
    case, face = (
        case_of(result),
        BodySide(str(result.get("side", xr.DataArray("upper")).item())),
    )
    if case.body.side == "both" and case.model.interaction:
        around = sum(prepare(case, BodySide(side)).geometry.shape.length for side in AIRFOIL_SIDES)
        face = face._replace(length=(length := float(result["x"][-1])), other_length=around - length)
        face = face._replace(speed=lambda x: np.interp(x, np.r_[0, result["x"]], np.r_[0, result["u_edge"]]))
    return prepare(case, face)


class WallCurves:
    def __init__(self, result: xr.Dataset) -> None:
        self.result, self.x = result, result["x"].values
        prepared = prepared_from(result)
        case, self.geometry = prepared.case, (geometry := prepared.geometry)
        self._stream = float(result.get("T_stream", 0))
        self._wall = wall_of(case, geometry, self._stream) if kind_of(result).heated else None
        self._far_wall = (
            wall_of(case, geometry, self._stream, "far_wall") if self._wall and case_kind(case).two_walls else None
        )
        self.far_ring = prepared.problem.duct.far_ring if prepared.problem.duct else 0.0
        jumps = np.unique(np.r_[geometry.breaks, _trips(result) if case.transition else ()])
        jumps = jumps[
            (jumps > geometry.start) & (jumps < self.x[-1]) & (np.diff(jumps, prepend=0) > SAME_PLACE * jumps)
        ]
        self.unheated_length = case.wall.unheated_length
        self.is_isothermal_duct = bool(
            prepared.problem.duct
            and self._wall
            and self._wall.fixed_temperature
            and is_one_temperature(self._wall.given(self.x))
            and not np.any(result.get("q_far_wall", 0))
        )
        self.fixed_frame = case.numerics.frame == "physical"
        smooth = not (geometry.knots or case.transition)
        self.segments = Segments(
            np.r_[geometry.start, jumps], 3 if prepared.problem.starts_grown else 2, 5 if smooth else 3
        )

    def _powers(self, name: str) -> Array | None:
        """Return the power that a flux starts with at each jump. It is -1/3 behind a step in the wall's temperature."""
        jumps, wall = self.segments.origins[1:], self._far_wall if name == "q_far_wall" else self._wall
        if VARIABLES[name].between is Between.MASS_TRANSFER:
            return np.where(self._wetness_steps(jumps), -1 / 3, np.nan)
        if not (wall and (name.startswith("q_") or name == "h")):
            return None
        if not wall.fixed_temperature and name == "q_wall" and kind_of(self.result).mass_transfer:
            return np.where(self._wetness_steps(jumps), -1 / 3, 0)  # Where a wall turns wet, its temperature jumps.
        if not (wall.fixed_temperature and name in ("q_wall", "q_far_wall", "h")):
            return np.zeros(len(jumps))
        step = np.abs(wall.given(jumps * (1 + SAME_PLACE)) - wall.given(jumps * (1 - SAME_PLACE)))
        return np.where(step > 1e-5 * np.abs(wall.given(self.x)).max(), -1 / 3, np.nan)

    def _wetness_steps(self, jumps: Array) -> Array:
        """Return whether the wall's mass fraction changes far more at each jump than from there to the next station."""
        fraction, first = self.result[MASS.at_wall].values, self.x.searchsorted(jumps * (1 + SAME_PLACE))
        changes = np.abs(np.diff(fraction, prepend=fraction[0], append=fraction[-1]))
        return np.asarray(changes[first] > _TRIP_SUDDENNESS * changes[np.minimum(first + 1, len(fraction))])

    def _splined(self, name: str, at: Array, less: float = 0.0) -> Array:
        return through_stations(self.x, self.result[name].values - less, self.segments, self._powers(name))(at)

    def _excess(self, name: str, at: Array) -> Array:
        fixed_temperature = name == "T_wall" and self._wall and self._wall.fixed_temperature
        return self._wall.given(at) if fixed_temperature and self._wall else self._splined(name, at, self._stream)

    def difference(self, at: Array) -> Array:
        """Return the temperature difference that h is based on."""
        bases = [name for name in ("T_adiabatic", "T_bulk") if name in self.result]
        return self._excess("T_wall", at) - (self._excess(bases[0], at) if bases else 0)

    def _coefficient(self, at: Array) -> Array:
        difference = self.difference(at)
        h = ratio(self("q_wall", at), difference)
        # Where a duct's difference has faded, or there is no adiabatic wall, the stations' own h is followed.
        lost = np.isnan(difference)
        if kind_of(self.result).duct:
            lost |= np.abs(difference) <= _RESOLVED_DIFFERENCE * (self._stream or 1)
        return np.where(lost, self._splined("h", at), h) if lost.any() else h

    def __call__(self, name: str, at: Array) -> Array:
        wall, result = self._wall, self.result
        if name not in VARIABLES:  # The user has added it to the result.
            return through_stations(self.x, result[name].values, self.segments)(at)
        if VARIABLES[name].between is Between.LINEAR:
            # Between a jump and the next station, that station's value holds.
            after = self.x.searchsorted(at).clip(max=len(self.x) - 1)
            fresh = self.segments.index(self.x[np.maximum(after - 1, 0)] * (1 - SAME_PLACE)) < self.segments.index(at)
            return np.where(fresh, result[name].values[after], np.interp(at, self.x, result[name].values))
        if VARIABLES[name].between is Between.MASS_TRANSFER and (dry := result[name].values == 0).any():
            # Dew begins and ends between stations, where no spline can follow it.
            after = self.x.searchsorted(at).clip(max=len(self.x) - 1)
            near = np.convolve(dry, np.ones(3), "same")[after] > 0
            fresh = self.segments.index(self.x[np.maximum(after - 1, 0)] * (1 - SAME_PLACE)) < self.segments.index(at)
            straight = np.interp(at, self.x, result[name].values)
            return np.where(near & ~fresh, straight, self._splined(name, at))
        if name.startswith("T_"):
            return self._stream + self._excess(name, at)
        if wall and not wall.fixed_temperature and name == ("q_supplied" if "q_supplied" in result else "q_wall"):
            return wall.given(at)
        if name == "h":
            return self._coefficient(at)
        if name in ("Nu", "St"):
            h = result["h"].values
            per_h = ratio(result[name].values, h)
            if np.isnan(per_h).all():
                return 0 * self._coefficient(at)
            whole = Segments(self.segments.origins[:1], 2, 3)
            known = np.isfinite(per_h)
            return self._coefficient(at) * through_stations(self.x[known], per_h[known], whole)(at)
        return self._splined(name, at)
