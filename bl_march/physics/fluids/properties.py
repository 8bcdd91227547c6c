"""Fluid properties at one temperature, across the range of one phase, and of the textbook's perfect gas."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from bl_march.arrays import Array

# Linear interpolation in a table is this accurate, which is well under the default tolerance.
FREEZING = 273.15  # Water freezes at this many kelvin.
INTERPOLATION_ERROR = 2e-7
GAS_DENSITY = 100.0  # Anything lighter than this, in kg/m³, is taken for a gas.
# These words stand in a `Phase`'s `below` and `above`.
BOILS, FREEZES, CONDENSES = "would boil", "would freeze", "would condense"
_RANGE = np.geomspace(1, 1e5, 200)  # These are in kelvin.


class Properties(NamedTuple):
    """Properties at one temperature. Conductivity and specific heat are NaN if a case without heat leaves them out."""

    density: float
    viscosity: float
    conductivity: float
    specific_heat: float
    expansion: float = 0.0  # β
    temperature: float = math.nan  # The properties hold at this temperature.

    @property
    def kinematic_viscosity(self) -> float:
        return self.viscosity / self.density

    @property
    def prandtl(self) -> float:
        return self.viscosity * self.specific_heat / self.conductivity

    @property
    def expansion_work(self) -> float:
        """Return β T, which is 1 for an ideal gas, and small for a liquid."""
        return self.expansion * self.temperature if self.expansion else 0.0


def kelvin_and_celsius(temperature: float) -> str:
    return f"{temperature:.2f} K ({temperature - 273.15:.2f} degC)"


@dataclass(frozen=True, eq=False)
class Phase:
    """Properties against ascending temperature, and what happens beyond each end."""

    name: str  # This is the substance's full name.
    temperature: Array
    columns: Array  # These are the rows of `Properties` up to cp, and then the speed of sound or NaN.
    below: str  # This completes the words "…, below which".
    above: str
    # Each warning applies to a layer that gets hotter than its temperature.
    cautions: tuple[tuple[float, str], ...] = ()
    # These are the errors of interpolation behind each row, or None if the rows are the only data.
    errors: Array | None = None
    margin: float = (
        # A phase is extended by so many kelvin. Textbooks give water 0 to 100 °C, and it really has 0.003 to 99.97.
        0.05
    )

    def sample(self, temperature: Array) -> Array:
        """Return the columns at each temperature.

        Viscosity is interpolated in its logarithm, since it falls steeply in liquids.
        """
        rows = self.temperature.searchsorted(temperature).clip(1, len(self.temperature) - 1)
        low, high = self.temperature[rows - 1], self.temperature[rows]
        return blend(self.columns[:, rows - 1], self.columns[:, rows], ((temperature - low) / (high - low)).clip(0, 1))

    def at(self, temperature: float) -> Properties:
        density, viscosity, conductivity, specific_heat = self.sample(np.array([temperature]))[:4, 0].tolist()
        expansion = float(self.expansion(temperature))
        return Properties(density, viscosity, conductivity, specific_heat, expansion, temperature)

    @cached_property
    def _expansions(self) -> Array:
        slope = np.gradient(self.columns[0], self.temperature, edge_order=2 if len(self.temperature) > 2 else 1)
        return np.asarray(-slope / self.columns[0])

    def expansion(self, temperature: Array | float) -> Array:
        """Return β, from the slope of the density."""
        return np.asarray(np.interp(temperature, self.temperature, self._expansions))

    def error(self, temperature: Array) -> Array:
        if self.errors is None:
            return np.zeros(len(temperature))
        return self.errors[(self.temperature.searchsorted(temperature, "right") - 1).clip(0)]

    def sound_speed(self, temperature: Array) -> Array:
        """Return the speed of sound. It is infinite in a liquid whose data lack it."""
        density, _, _, specific_heat, known = self.sample(temperature)
        # A tabulated gas is taken for a diatomic one, with a² = (γ - 1) cp T.
        return np.where(
            np.isnan(known), np.where(density < GAS_DENSITY, np.sqrt(0.4 * specific_heat * temperature), np.inf), known
        )

    def _slack(self, beyond: str) -> float:
        return self.margin if any(change in beyond for change in (BOILS, FREEZES, CONDENSES)) else 1e-6

    @property
    def boils(self) -> bool:
        return BOILS in self.above

    def limit_passed(self, temperature: float) -> str | None:
        """Describe the limit that this temperature lies beyond, if there is one."""
        if temperature < self.temperature[0] - self._slack(self.below):
            return f"under {kelvin_and_celsius(self.temperature[0])}, below which {self.below}"
        if temperature > self.temperature[-1] + self._slack(self.above):
            return f"over {kelvin_and_celsius(self.temperature[-1])}, above which {self.above}"
        return None


def blend(low: Array, high: Array, share: Array | float) -> Array:
    columns = low + share * (high - low)
    columns[1] = low[1] * (high[1] / low[1]) ** share
    return columns


@dataclass(frozen=True, eq=False)
class _PerfectGas(Phase):
    sutherland: float = 0.0

    def sample(self, temperature: Array) -> Array:
        """Compute the columns exactly, from the state in the first one."""
        first, temperature = self.temperature[0], temperature.clip(self.temperature[0], self.temperature[-1])
        warmer = temperature / first
        thicker = warmer**1.5 * (first + self.sutherland) / (temperature + self.sutherland)
        return self.columns[:, :1] * np.array([1 / warmer, thicker, thicker, np.ones(len(warmer)), np.sqrt(warmer)])

    def expansion(self, temperature: Array | float) -> Array:
        return 1 / np.asarray(temperature)


@lru_cache(maxsize=16)
def perfect_gas(
    gas_constant: float,
    gamma: float,
    prandtl: float,
    viscosity: float,
    temperature: float,
    sutherland: float,
    pressure: float,
) -> Phase:
    """Return a gas with constant cp and Pr, p = ρ R T, and Sutherland's law. `viscosity` is at `temperature`."""
    coldest, specific_heat = _RANGE[0], gamma * gas_constant / (gamma - 1)
    viscosity *= (coldest / temperature) ** 1.5 * (temperature + sutherland) / (coldest + sutherland)
    state = pressure / (gas_constant * coldest), viscosity, viscosity * specific_heat / prandtl, specific_heat
    columns = np.array([*state, np.sqrt(gamma * gas_constant * coldest)])[:, None]
    return _PerfectGas("a perfect gas", _RANGE, columns, "no gas stays one", "no gas stays one", sutherland=sutherland)
