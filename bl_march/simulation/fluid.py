"""A case's fluid: its properties at a chosen temperature, and the limits it must stay within."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from bl_march.case import schema
from bl_march.case.fluid_table import FluidTable
from bl_march.case.model import Case
from bl_march.errors import CaseError
from bl_march.physics.fluids.properties import GAS_DENSITY, Phase, Properties, kelvin_and_celsius
from bl_march.physics.fluids.table import PropertyTable, property_table


@dataclass(frozen=True)
class CaseFluid:
    stream: Properties  # its temperature is 0 in a dimensionless case, and NaN where none is needed
    pressure: float
    phase: Phase | None = None  # None: constant properties
    method: str = "constant"  # or "film", "stream", "variable"

    @property
    def temperature(self) -> float:
        return self.stream.temperature

    @property
    def is_gas(self) -> bool:
        return self.stream.density < GAS_DENSITY and self.temperature != 0

    @property
    def sound_speed(self) -> float:
        """The fluid's own; or, for one as light as a gas, that of a diatomic gas."""
        known = self.phase.sound_speed(self.temperature) if self.phase else math.nan
        diatomic = math.sqrt(1.4 * self.pressure / self.stream.density) if self.is_gas else math.inf
        return diatomic if math.isnan(known) else known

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

    def table(self) -> PropertyTable:
        assert self.phase
        # R = β p / ρ, rather than p / ρ T, makes the isentrope's first slope right for a real gas.
        gas_constant = self.stream.expansion * self.pressure / self.stream.density if self.is_gas else None
        return property_table(self.phase, self.temperature, gas_constant)


def _constants(fluid: schema.Fluid, temperature: float) -> Properties:
    density = fluid.density or math.nan
    viscosity = fluid.viscosity or density * (fluid.kinematic_viscosity or math.nan)
    prandtl = fluid.prandtl or math.nan
    conductivity = fluid.conductivity or viscosity * (fluid.specific_heat or math.nan) / prandtl
    specific_heat = fluid.specific_heat or prandtl * conductivity / viscosity
    expansion = 1 / temperature if density < GAS_DENSITY and temperature > 0 else 0.0
    return Properties(density, viscosity, conductivity, specific_heat, expansion, temperature)


def _phase(case: Case, temperature: float) -> Phase | None:
    if table := case.fluid.table:
        return _tabulated_phase(table)
    if case.fluid.name is None:
        return None
    from bl_march.physics.fluids.cache import named_phases

    phases = named_phases(case.fluid.name, case.stream.pressure)
    return min(phases, key=lambda phase: max(phase.temperature[0] - temperature, temperature - phase.temperature[-1]))


@lru_cache(maxsize=8)
def _tabulated_phase(table: FluidTable) -> Phase:
    unknown = np.full(len(table.temperature), np.nan)
    columns = np.array([table.density, table.viscosity, table.conductivity, table.specific_heat, unknown])
    return Phase("from fluid.table", table.temperature, columns, "fluid.table has no rows", "fluid.table has no rows")


def fluid_of(case: Case) -> CaseFluid:
    pressure = case.stream.pressure
    if groups := case.dimensionless:
        # Unit length, speed, density and conductivity: so q is in k ΔT / L, and h in k / L.
        specific_heat = (groups.prandtl or math.nan) * groups.reynolds
        return CaseFluid(Properties(1.0, 1 / groups.reynolds, 1.0, specific_heat, 0.0, 0.0), pressure)
    temperature = case.stream.temperature or math.nan
    if not (phase := _phase(case, temperature)):
        return CaseFluid(_constants(case.fluid, temperature), pressure)
    fluid = CaseFluid(phase.at(temperature), pressure, phase, case.fluid.properties)
    fluid.guard("stream.temperature", temperature, temperature)
    return fluid
