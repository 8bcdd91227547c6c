"""A case's fluid: its properties at a chosen temperature, and the limits it must stay within."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from bl_march.arrays import Array
from bl_march.case import schema
from bl_march.case.fluid_rules import implied_density, property_method
from bl_march.case.fluid_table import FluidTable
from bl_march.case.model import Case
from bl_march.errors import CaseError, RefusedKeyError
from bl_march.physics.fluids.properties import GAS_DENSITY, Phase, Properties, kelvin_and_celsius, perfect_gas
from bl_march.physics.fluids.stated_phase import stated
from bl_march.physics.fluids.table import PropertyTable, property_table

DISSOCIATING = 2000.0  # Oxygen, steam and carbon dioxide begin to dissociate at this many kelvin.
_SATURATED = 0.5  # A boiling point is usually quoted to within this many kelvin.
_ROOM_TEMPERATURE = 293.15  # This gives the speed of sound in a case without a temperature.
_GAS_VISCOSITY, _GAS_PRANDTL = 2e-6, 1.5  # A liquid with more than this ν, in m²/s, has a far higher Pr.


@dataclass(frozen=True)
class CaseFluid:
    stream: Properties  # Its temperature is 0 in a dimensionless case, and NaN where none is needed.
    pressure: float
    phase: Phase | None = None  # This is None for constant properties.
    method: str = "constant"  # It may also be "film", "stream" or "variable".
    knows_density: bool = True

    @property
    def temperature(self) -> float:
        return self.stream.temperature

    @property
    def is_gas(self) -> bool:
        return self.stream.density < GAS_DENSITY and self.temperature != 0 and not (self.phase and self.phase.boils)

    @property
    def as_gas(self) -> Phase:
        """Return the fluid's own phase, or else the perfect gas with these constants.

        That is diatomic unless cp says otherwise.
        """
        if self.phase:
            return self.phase
        stream, temperature = self.stream, self.temperature if self.temperature > 0 else _ROOM_TEMPERATURE
        gas_constant = self.pressure / (stream.density * temperature)
        gamma = stream.specific_heat / (stream.specific_heat - gas_constant)
        return perfect_gas(
            gas_constant, gamma if 1 < gamma < 1.7 else 1.4, 1.0, stream.viscosity, temperature, 0.0, self.pressure
        )

    def sound_speed(self, excess: Array | float = 0.0) -> Array:
        """Return the speed of sound at so much above the stream's temperature."""
        temperature = np.atleast_1d((self.temperature if self.temperature > 0 else _ROOM_TEMPERATURE) + excess)
        return self.as_gas.sound_speed(temperature) if self.phase or self.is_gas else np.inf * temperature

    def at(self, temperature: float) -> Properties:
        return self.phase.at(temperature) if self.phase else self.stream

    def guard(self, key: str, coldest: float, hottest: float, remedy: str = "") -> None:
        """Refuse a layer that leaves the fluid's phase or its data."""
        for temperature in (coldest, hottest):
            if self.phase and (limit := self.phase.limit_passed(temperature)):
                raise CaseError(
                    f"{key}: the layer would reach {kelvin_and_celsius(temperature)}, which is {limit}. "
                    + "Most gases also begin to dissociate there. " * (temperature > DISSOCIATING)
                    + (remedy or "Keep it within that limit, or change the fluid or stream.pressure.")
                )
        if coldest <= 0 and self.temperature > 0:
            raise CaseError(f"{key}: it would cool the wall below absolute zero, 0 K. Draw less heat.")

    def table(self) -> PropertyTable:
        phase = self.as_gas
        # R = β p / ρ, rather than p / ρ T, makes the isentrope's first slope right for a real gas.
        gas_constant = float(phase.expansion(self.temperature)) * self.pressure / self.stream.density
        return property_table(phase, self.temperature, gas_constant if self.is_gas and gas_constant > 0 else None)


def _stand_in_density(fluid: schema.Fluid) -> float:
    """Guess a density. Heat transfer does not depend on it, but the warnings must know a gas from a liquid."""
    return 1.0 if (fluid.kinematic_viscosity or 0) > _GAS_VISCOSITY and (fluid.prandtl or 1) < _GAS_PRANDTL else 1000.0


def _constants(fluid: schema.Fluid, temperature: float) -> Properties:
    """Return constant properties.

    If a whole textbook row is given, ν, k and Pr are kept, since its answer rests on them.
    """
    density = implied_density(fluid) or _stand_in_density(fluid)
    viscosity = density * fluid.kinematic_viscosity if fluid.kinematic_viscosity else fluid.viscosity or math.nan
    prandtl, specific_heat = fluid.prandtl or math.nan, fluid.specific_heat or math.nan
    conductivity = fluid.conductivity or viscosity * specific_heat / prandtl
    if fluid.conductivity and fluid.prandtl:
        specific_heat = prandtl * conductivity / viscosity
    expansion = 1 / temperature if density < GAS_DENSITY and temperature > 0 else 0.0
    expansion = expansion if fluid.expansion is None else fluid.expansion
    return Properties(density, viscosity, conductivity, specific_heat, expansion, temperature)


def _phase(case: Case, temperature: float) -> Phase | None:
    if (gas := case.fluid).gas_constant and gas.heat_capacity_ratio and gas.viscosity:
        constants = gas.gas_constant, gas.heat_capacity_ratio, gas.prandtl or 1.0, gas.viscosity
        return perfect_gas(*constants, temperature, gas.sutherland, case.stream.pressure)
    if table := case.fluid.table:
        return _nearest(_tabulated_phases(table), temperature)
    return None if case.fluid.name is None else named_phase(case.fluid.name, case.stream.pressure, temperature)


def named_phase(name: str, pressure: float, temperature: float) -> Phase:
    from bl_march.physics.fluids.cache import named_phases

    phases, (substance, state, saturated) = named_phases(name, pressure), stated(name)
    if not (state or saturated):
        return _nearest(phases, temperature)
    liquid = len(phases) > 1 or phases[0].boils or phases[0].at(temperature).density > GAS_DENSITY
    if len(phases) == 1:  # This is a liquid's fit, or a pressure at which nothing boils.
        if saturated or (
            liquid != (state == "liquid") and not (state == "gas" and np.isfinite(phases[0].columns[4]).all())
        ):
            raise RefusedKeyError(
                "fluid.name",
                f"CoolProp has no {name!r} at {pressure:g} Pa. Check stream.pressure, or write {substance!r}.",
            )
        return phases[0]
    boiling, phase = phases[state == "gas"].temperature[-(state != "gas")], phases[state == "gas"]
    above = temperature - boiling
    if abs(above) > _SATURATED if saturated else (-above if state == "gas" else above) > _SATURATED:
        raise CaseError(
            f"fluid.name and stream.temperature: {name!r} contradicts {kelvin_and_celsius(temperature)}, since at "
            f"{pressure:g} Pa it boils at {kelvin_and_celsius(boiling)}. Change the temperature, or stream.pressure."
        )
    return replace(phase, margin=_SATURATED) if abs(above) <= _SATURATED else phase


def _nearest(phases: list[Phase], temperature: float) -> Phase:
    """Return the phase nearest to a temperature. On the boiling point, it is the one that the name usually means."""

    def distance(phase: Phase) -> tuple[float, int]:
        off = max(phase.temperature[0] - temperature, temperature - phase.temperature[-1])
        return off * bool(phase.limit_passed(temperature)), len(phase.cautions)

    return min(phases, key=distance)


@lru_cache(maxsize=8)
def _tabulated_phases(table: FluidTable) -> list[Phase]:
    """Split a table into its phases. A repeated temperature marks a change of phase."""
    rows = np.array(
        [
            table.temperature,
            table.density,
            table.viscosity,
            table.conductivity,
            table.specific_heat,
            np.nan * table.temperature,
        ]
    )
    parts = np.split(rows, np.flatnonzero(np.diff(table.temperature) == 0) + 1, axis=1)
    ends = ["fluid.table has no rows", *["the fluid changes its phase"] * (len(parts) - 1), "fluid.table has no rows"]
    return [
        Phase("from fluid.table", part[0], part[1:], ends[index], ends[index + 1])
        for index, part in enumerate(parts)
        if part.shape[1] > 1
    ]


def fluid_of(case: Case) -> CaseFluid:
    pressure = case.stream.pressure
    if groups := case.dimensionless:
        # Length, speed, density and conductivity are 1. So q is in units of k ΔT / L, and h in units of k / L.
        specific_heat = (groups.prandtl or math.nan) * groups.reynolds
        return CaseFluid(Properties(1.0, 1 / groups.reynolds, 1.0, specific_heat, 0.0, 0.0), pressure)
    temperature = case.stream.temperature or math.nan
    if not (phase := _phase(case, temperature)):
        return CaseFluid(_constants(case.fluid, temperature), pressure, knows_density=bool(implied_density(case.fluid)))
    fluid = CaseFluid(phase.at(temperature), pressure, phase, property_method(case))
    fluid.guard("stream.temperature", temperature, temperature)
    return fluid
