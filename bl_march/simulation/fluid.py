"""A case's fluid: its properties at a chosen temperature, and the limits it must stay within."""

import math
from dataclasses import dataclass

import numpy as np

from bl_march.case import schema
from bl_march.case.model import Case
from bl_march.errors import CaseError
from bl_march.physics.fluids.properties import Phase, Properties, kelvin_and_celsius
from bl_march.solver.problem import PropertyTable

_TABLE_ROWS = 4096


@dataclass(frozen=True)
class Medium:
    temperature: float  # of the stream; 0 in a dimensionless case, NaN where it is not needed
    stream: Properties
    phase: Phase | None = None  # None: constant properties
    method: str = "constant"  # or "film", "stream", "variable"

    def at(self, temperature: float) -> Properties:
        return self.phase.at(temperature) if self.phase else self.stream

    def guard(self, key: str, coldest: float, hottest: float) -> None:
        """Refuse a layer that leaves the fluid's phase or its data."""
        for temperature in (coldest, hottest):
            if self.phase and (limit := self.phase.limit_passed(temperature)):
                raise CaseError(
                    f"{key}: the layer would reach {kelvin_and_celsius(temperature)}, which is {limit}. "
                    "Keep it within that limit, or change the fluid or stream.pressure."
                )
        if coldest <= 0 and self.temperature > 0:
            raise CaseError(f"{key}: it would cool the wall below absolute zero, 0 K. Draw less heat.")

    def property_table(self, coldest: float, hottest: float) -> PropertyTable:
        """The kernel's table for a layer between these temperatures."""
        assert self.phase
        known = self.phase.temperature
        low, high = (
            max(min(coldest, self.temperature) - 0.5, known[0]),
            min(max(hottest, self.temperature) + 0.5, known[-1]),
        )
        temperature = np.union1d(np.linspace(low, high, _TABLE_ROWS), [self.temperature])
        heat = self.phase.sample(temperature)[3] / self.stream.specific_heat
        enthalpy = np.r_[0, (np.diff(temperature) * (heat[1:] + heat[:-1]) / 2).cumsum()]
        enthalpy -= np.interp(self.temperature, temperature, enthalpy)
        even = np.linspace(enthalpy[0], enthalpy[-1], _TABLE_ROWS)
        even[np.abs(even) < 1e-9] = 1e-9  # the solver divides by this column
        excess = np.interp(even, enthalpy, temperature - self.temperature)
        excess[excess == 0] = 1e-9
        density, viscosity, conductivity, specific_heat, _ = self.phase.sample(self.temperature + excess)
        scale = density / (self.stream.density * self.stream.viscosity)
        coefficients = np.array(
            [self.stream.density / density, scale * viscosity, scale * conductivity / specific_heat]
        )
        return PropertyTable(even, excess, np.ascontiguousarray(coefficients.T))


def _constants(fluid: schema.Fluid) -> Properties:
    density = fluid.density or math.nan
    viscosity = fluid.viscosity or density * (fluid.kinematic_viscosity or math.nan)
    prandtl = fluid.prandtl or math.nan
    conductivity = fluid.conductivity or viscosity * (fluid.specific_heat or math.nan) / prandtl
    return Properties(density, viscosity, conductivity, fluid.specific_heat or prandtl * conductivity / viscosity)


def _phase(case: Case, temperature: float) -> Phase | None:
    if table := case.fluid.table:
        unknown = np.full(len(table.temperature), np.nan)
        columns = np.array([table.density, table.viscosity, table.conductivity, table.specific_heat, unknown])
        return Phase("the fluid", table.temperature, columns, "fluid.table has no rows", "fluid.table has no rows")
    if case.fluid.name is None:
        return None
    from bl_march.physics.fluids.cache import named_phases

    phases = named_phases(case.fluid.name, case.stream.pressure)
    return min(phases, key=lambda phase: max(phase.temperature[0] - temperature, temperature - phase.temperature[-1]))


def medium_of(case: Case) -> Medium:
    if groups := case.dimensionless:
        # Unit length, speed, density and conductivity: so q is in k ΔT / L, and h in k / L.
        return Medium(0.0, Properties(1.0, 1 / groups.reynolds, 1.0, (groups.prandtl or math.nan) * groups.reynolds))
    temperature = case.stream.temperature or math.nan
    if not (phase := _phase(case, temperature)):
        return Medium(temperature, _constants(case.fluid))
    medium = Medium(temperature, phase.at(temperature), phase, case.fluid.properties)
    medium.guard("stream.temperature", temperature, temperature)
    return medium
