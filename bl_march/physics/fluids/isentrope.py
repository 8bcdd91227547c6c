"""The speed of a gas that expands from the stream's state without loss: Ue² = U² + 2 (h∞ - h), ds = 0."""

import numpy as np
from scipy.interpolate import CubicSpline

from bl_march.arrays import Array
from bl_march.physics.fluids.properties import Phase
from bl_march.physics.fluids.table import PropertyTable

_KNOT_SPACING = 0.02  # This step in ln T bridges the corners of a table, so that the slope of the speed is smooth.


class Isentrope:
    def __init__(self, phase: Phase, table: PropertyTable, speed: float, specific_heat: float) -> None:
        stream = table.stream_temperature
        low, high = np.log(phase.temperature[[0, -1]] / stream) / _KNOT_SPACING
        steps = np.unique(np.r_[low, 0, np.arange(np.ceil(low + 0.3), high - 0.3), high])
        temperature = stream * np.exp(_KNOT_SPACING * steps)
        enthalpy = table.enthalpy(temperature - stream)
        squared, log_pressure = speed**2 - 2 * specific_heat * enthalpy, np.log(table.pressure_ratio(enthalpy))
        self._squared = CubicSpline(log_pressure, squared)
        self.least_pressure_ratio = float(np.exp(log_pressure[0]))
        self.limiting_speed = float(np.sqrt(squared[0]))
        # The speed of sound is interpolated against the Mach number, which keeps a stagnation point exact.
        sound = phase.sound_speed(temperature)
        moving = np.flatnonzero(squared > 0)[-1] + 4
        # Near its critical point a gas's speed of sound rises again, so the coldest rows may have to go.
        mach_squared = (squared / sound**2)[:moving]
        first = np.flatnonzero(np.r_[True, np.diff(mach_squared) >= 0])[-1]
        self._sound = CubicSpline(mach_squared[first:][::-1], sound[first:moving][::-1])
        self.greatest_mach = float(np.sqrt(mach_squared[first]))

    @property
    def total_pressure_ratio(self) -> float:
        """Return p0/p∞. It is infinite if the gas would pass the end of its data in coming to rest."""
        return float(np.exp(min(self._squared.roots(extrapolate=False), default=np.inf)))

    def speed_squared(self, pressure_ratio: Array) -> Array:
        """Return Ue². It is negative above the total pressure."""
        return np.asarray(self._squared(np.log(pressure_ratio)))

    def speed_at_mach(self, mach: Array) -> Array:
        return np.asarray(mach * self._sound(mach**2))
