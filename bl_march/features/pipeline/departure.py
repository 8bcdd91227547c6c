"""How a fluid at another pressure departs from the same fluid, at the same temperature, at the inlet's pressure."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.interpolate import RectBivariateSpline

from bl_march.arrays import Array
from bl_march.simulation.setup.fluid import CaseFluid

# A table's temperatures are this far apart in ln T, and its pressures by this share of the inlet's.
_TEMPERATURE_STEP, _PRESSURE_STEP = 0.01, 0.05
_MOST_ROWS = 40  # A table over a very wide range has larger steps.
LEAST_PRESSURE = 0.02  # This share of the inlet's pressure is as good as none.


class Departure(NamedTuple):
    enthalpy: Array  # This is a difference, in J/kg.
    density: Array  # This and the next are ratios.
    viscosity: Array


def _states(name: str, temperatures: Array, pressures: Array, inlet: float) -> Array:
    """Return h, ρ and μ on (temperature, pressure), for the phase that the fluid has at the inlet's pressure."""
    from CoolProp import CoolProp

    state, found = CoolProp.AbstractState("HEOS", name), np.full((3, len(temperatures), len(pressures)), np.nan)
    for row, temperature in enumerate(temperatures):
        state.unspecify_phase()
        if temperature < state.T_critical():
            state.update(CoolProp.QT_INPUTS, 0, temperature)
            state.specify_phase(CoolProp.iphase_liquid if inlet > state.p() else CoolProp.iphase_gas)
        for column, pressure in enumerate(pressures):
            try:
                state.update(CoolProp.PT_INPUTS, pressure, temperature)
                found[:, row, column] = state.hmass(), state.rhomass(), state.viscosity()
            except ValueError:  # The phase does not exist there. Such a change of phase is refused elsewhere.
                continue
        for values in found[:, row]:
            known = np.isfinite(values)
            values[:] = np.interp(pressures, np.sort(pressures[known]), values[known][pressures[known].argsort()])
    return found


@lru_cache(maxsize=32)
def _splines(
    name: str, inlet: float, temperatures: tuple[float, float], shares: tuple[float, float]
) -> list[RectBivariateSpline]:
    rows = min(4 + round(math.log(temperatures[1] / temperatures[0]) / _TEMPERATURE_STEP), _MOST_ROWS)
    columns = min(4 + round((shares[1] - shares[0]) / _PRESSURE_STEP), _MOST_ROWS)
    temperature, share = np.linspace(*temperatures, rows), np.linspace(*shares, columns)
    enthalpy, density, viscosity = _states(name, temperature, inlet * np.r_[share, 1], inlet)
    departures = enthalpy - enthalpy[:, -1:], density / density[:, -1:], viscosity / viscosity[:, -1:]
    return [RectBivariateSpline(temperature, share, each[:, :-1]) for each in departures]


def _rounded_outward(values: Array, step: float) -> Array:
    return step * np.array([np.floor(values.min() / step - 0.5), np.ceil(values.max() / step + 0.5)])


def departure(fluid: CaseFluid, name: str | None, temperature: Array, pressure: Array) -> Departure:
    """`name` is CoolProp's, if it has an equation of state. Any other fluid is an ideal gas, or incompressible."""
    share = pressure / fluid.pressure
    if name and fluid.phase:
        limits = fluid.phase.temperature[[0, -1]]
        temperature = temperature.clip(*limits)
        cold, hot = np.exp(_rounded_outward(np.log(temperature), 2 * _TEMPERATURE_STEP)).clip(*limits).tolist()
        low, high = _rounded_outward(share, 2 * _PRESSURE_STEP).clip(LEAST_PRESSURE).tolist()
        splines = _splines(name, fluid.pressure, (cold, hot), (low, high))
        enthalpy, density, viscosity = (each.ev(temperature, share) for each in splines)
        at_the_inlet = [each.ev(temperature, 1.0) for each in splines]
        return Departure(enthalpy - at_the_inlet[0], density / at_the_inlet[1], viscosity / at_the_inlet[2])
    if fluid.is_gas and fluid.phase:
        return Departure(0 * share, share, np.ones(len(share)))
    # At a constant temperature, dh = (1 - β T) dp / ρ.
    work, density = fluid.stream.expansion_work, fluid.stream.density
    if fluid.phase:
        work, density = fluid.phase.expansion(temperature) * temperature, fluid.phase.sample(temperature)[0]  # type: ignore[assignment]
    return Departure((1 - work) * (pressure - fluid.pressure) / density, np.ones(len(share)), np.ones(len(share)))
