"""The textbook's gas: constant cp and Pr, p = ρ R T, and Sutherland's viscosity."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from bl_march.arrays import Array
from bl_march.physics.fluids.properties import Phase

_RANGE = np.geomspace(1, 1e5, 200)  # K


@dataclass(frozen=True, eq=False)
class _PerfectGas(Phase):
    sutherland: float = 0.0

    def sample(self, temperature: Array) -> Array:
        """Exactly, from the state in its first column."""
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
    """`viscosity` is at `temperature`."""
    coldest, specific_heat = _RANGE[0], gamma * gas_constant / (gamma - 1)
    viscosity *= (coldest / temperature) ** 1.5 * (temperature + sutherland) / (coldest + sutherland)
    state = pressure / (gas_constant * coldest), viscosity, viscosity * specific_heat / prandtl, specific_heat
    columns = np.array([*state, np.sqrt(gamma * gas_constant * coldest)])[:, None]
    return _PerfectGas("a perfect gas", _RANGE, columns, "no gas stays one", "no gas stays one", sutherland=sutherland)
