"""The edge speed, from whichever key gives it, and the limits of a gas that expands to that speed."""

from typing import TYPE_CHECKING

import numpy as np

from bl_march.arrays import Array, Curve, PowerLaw
from bl_march.case.distributions import Distribution, Table
from bl_march.case.model import Case
from bl_march.errors import CaseError, RefusedKeyError
from bl_march.physics.bodies.shapes import Shape
from bl_march.physics.fluids.properties import FREEZING, GAS_DENSITY
from bl_march.reading.surfaces.exports import speed_from_pressure
from bl_march.reading.units import ATMOSPHERE
from bl_march.simulation.setup.duct import section
from bl_march.simulation.setup.fluid import CaseFluid, named_phase

if TYPE_CHECKING:
    from bl_march.physics.fluids.isentrope import Isentrope

_SCATTER = 0.005  # Computed or measured data may pass the total pressure by this share of their range.
# These are a share of the total pressure, as from four digits, and a share of the greatest Ue².
_ROUNDED_PRESSURE, _STAGNANT = 2e-4, 2e-3
# Cp may pass its stagnation value by this much, since it may come from an incompressible program.
_COEFFICIENT_SCATTER = 0.1
AIRFOIL_RECIPE = (
    'For an airfoil, give the file as body.file with shape = "airfoil", and body.coordinates if it has no y.'
)
NEAR_STAGNATION = 0.9  # This is a Cp.
_NOSE = 0.15  # This is a share of the length.


def _isentrope(fluid: CaseFluid, velocity: float) -> "Isentrope":
    from bl_march.physics.fluids.isentrope import Isentrope  # SciPy is slow to import.

    phase = fluid.as_gas
    return Isentrope(phase, fluid.table(), velocity, phase.at(fluid.temperature).specific_heat)


def _too_fast(key: str, fluid: CaseFluid, limit: str) -> CaseError:
    phase = fluid.as_gas
    return CaseError(
        f"{key}: the edge passes {limit}, where the expansion has cooled the gas to {phase.temperature[0]:.4g} K, "
        f"below which {phase.below}. Lower the speed, or raise stream.temperature."
    )


def check_limiting_speed(key: str, fastest: float, fluid: CaseFluid, velocity: float) -> None:
    """Refuse a speed that would take more than all of the gas's enthalpy."""
    if fluid.is_gas and fastest > velocity:
        spare = fluid.as_gas.at(fluid.temperature).specific_heat * -fluid.table().columns["enthalpy"][0]
        if fastest >= (limit := np.sqrt(velocity**2 + 2 * spare)):
            raise _too_fast(key, fluid, f"the limiting speed of {limit:.5g} m/s")


def speed_from_mach(mach: Curve, fluid: CaseFluid, velocity: float, probe: Array) -> Curve:
    if not fluid.is_gas:
        raise CaseError("stream.edge_mach: it is for a gas. Give stream.edge_velocity or stream.edge_pressure instead.")
    isentrope = _isentrope(fluid, velocity)
    if np.fmax.reduce(mach(probe)) >= isentrope.greatest_mach:
        raise _too_fast("stream.edge_mach", fluid, f"Mach {isentrope.greatest_mach:.3g}")
    return lambda x: isentrope.speed_at_mach(mach(x))


def is_compressible(case: Case, fluid: CaseFluid) -> bool:
    """Return whether a pressure coefficient is converted by the isentrope, and not by Bernoulli's equation."""
    return fluid.is_gas and bool(case.stream.mach or (case.model.dissipation and fluid.method == "variable"))


def equivalent_coefficient(key: str, given: Array, case: Case, fluid: CaseFluid, velocity: float) -> Curve:
    """Return the function that turns the key's values into 1 - (Ue/U)². `given` are some of them, from x = 0 on."""
    absolute, dynamic = key == "edge_pressure", 0.5 * fluid.stream.density * velocity**2
    if not (absolute or is_compressible(case, fluid)):
        return lambda values: values

    def pressure(values: Array) -> Array:
        return values if absolute else fluid.pressure + dynamic * values

    isentrope = _isentrope(fluid, velocity) if fluid.is_gas and fluid.temperature > 0 else None
    total = fluid.pressure * isentrope.total_pressure_ratio if isentrope else fluid.pressure + dynamic
    lowest, highest = np.fmin.reduce(pressure(given)), np.fmax.reduce(pressure(given))
    if highest > total + (_SCATTER * (highest - lowest) if absolute else _COEFFICIENT_SCATTER * dynamic):
        raise RefusedKeyError(
            f"stream.{key}",
            f"the pressure reaches {highest:.6g} Pa, "
            f"above the stream's total pressure of {total:.6g} Pa. "
            "Check its unit, and that stream.pressure and the stream's speed are those of one place.",
        )
    if lowest <= fluid.pressure * (isentrope.least_pressure_ratio if isentrope else 0):
        raise RefusedKeyError(
            f"stream.{key}",
            f"the pressure falls to {lowest:.4g} Pa, past the limiting speed of this fluid's expansion. "
            "Check its unit, and that pressures are absolute.",
        )

    def squared(values: Array) -> Array:
        """Return (Ue/U)²."""
        if isentrope:
            return isentrope.speed_squared(pressure(values) / fluid.pressure) / velocity**2
        return 1 - (values - fluid.pressure) / dynamic

    # A first pressure that is the total pressure but for rounding is made exactly that. Otherwise the stagnation point
    # would become a sharp edge in a very slow stream.
    first, at_rest = float(squared(given[:1])[0]), abs(pressure(given[0]) / total - 1) < _ROUNDED_PRESSURE
    at_rest &= abs(first) < _STAGNANT * np.fmax.reduce(squared(given))
    return lambda values: 1 - (squared(values) - first * at_rest)


def _to_the_ends(speed: Distribution, length: float) -> Distribution:
    """Extend speeds at face centres linearly to the ends, since they may rise from a stagnation point."""
    if not (isinstance(speed, Table) and speed.is_face_centred(length)):
        return speed
    x, values = speed.x, speed.values
    first = values[0] - x[0] * (values[1] - values[0]) / (x[1] - x[0])
    x, values = np.r_[0, x], np.r_[first if first > 0.1 * values[0] else 0, values]
    if x[-1] < length:
        last = values[-1] + (length - x[-1]) * (values[-1] - values[-2]) / (x[-1] - x[-2])
        x, values = np.r_[x, length], np.r_[values, max(last, 0)]
    return Table(x, values)


def _from_pressure_table(key: str, table: Table, velocity: float, length: float) -> Table:
    """Turn a table of Cp into one of speed. The speed is linear at a stagnation point, so it interpolates better."""
    x, pressure = table.x, table.values
    try:
        speed = speed_from_pressure(x, pressure)
    except CaseError as error:
        raise CaseError(f"stream.{key}: {error}") from None
    top = int(pressure.argmax())
    if 0 < x[top] < _NOSE * length and pressure[top] > NEAR_STAGNATION > pressure[0] and pressure[top:].min() < 0.7:
        raise CaseError(
            f"stream.{key}: its stagnation point lies at x = {x[top]:g}, inside the table, so the flow "
            f"ahead of that runs the other way. {AIRFOIL_RECIPE}"
        )
    if pressure[0] >= NEAR_STAGNATION and pressure[top] >= 1 and 0 < x[top] < _NOSE * length:
        # The data scatter in the stagnation region, so the speed rises linearly through it.
        kept = np.r_[0, top + 1 : len(x)]
        x, speed = x[kept], np.r_[0, speed[top + 1 :]]
    return Table(x, velocity * speed)


def stream_speed(case: Case, fluid: CaseFluid) -> float:
    if case.stream.mach:
        if not np.isfinite(sound := fluid.sound_speed()[0]):
            raise CaseError("stream.mach: this fluid's speed of sound is not known. Give stream.velocity instead.")
        return float(case.stream.mach * sound)
    if case.stream.mass_flow:
        return case.stream.mass_flow / (fluid.stream.density * section(case))
    if case.stream.standard_flow:
        return case.stream.standard_flow * _standard_density(case, fluid) / (fluid.stream.density * section(case))
    if case.stream.volume_flow:
        return case.stream.volume_flow / section(case)
    return 1.0 if case.stream.velocity is None else case.stream.velocity


def _standard_density(case: Case, fluid: CaseFluid) -> float:
    """Return the density at 0 °C and 1 atm. A gas that has no data there is taken as ideal."""
    phase = named_phase(case.fluid.name, ATMOSPHERE, FREEZING) if case.fluid.name else None
    if phase and not phase.limit_passed(FREEZING) and phase.at(FREEZING).density < GAS_DENSITY:
        return phase.at(FREEZING).density
    if not (fluid.is_gas and fluid.temperature > 0):
        raise CaseError(
            "stream.standard_flow: scfm and Nm³/h are for a gas with a known stream.temperature. "
            "Add that, or give stream.mass_flow."
        )
    return fluid.stream.density * ATMOSPHERE / fluid.pressure * fluid.temperature / FREEZING


def edge_velocity_of(case: Case, fluid: CaseFluid, shape: Shape, velocity: float, probe: Array) -> Curve:
    stream = case.stream
    if stream.edge_velocity:
        return _to_the_ends(stream.edge_velocity, shape.length)
    if stream.edge_mach:
        return speed_from_mach(_to_the_ends(stream.edge_mach, shape.length), fluid, velocity, probe)
    if given := stream.pressure_coefficient or stream.edge_pressure:
        key = "edge_pressure" if stream.edge_pressure else "pressure_coefficient"
        coefficient = equivalent_coefficient(
            key, given(np.r_[0, probe] if probe[0] < _NOSE * shape.length * 1e-6 else probe), case, fluid, velocity
        )
        if isinstance(given, Table):
            table = Table(given.x, coefficient(given.values))
            return _to_the_ends(_from_pressure_table(key, table, velocity, shape.length), shape.length)
        return lambda x: velocity * np.sqrt(np.maximum(1 - coefficient(given(x)), 0))
    if isinstance(shape.speed, PowerLaw):
        return PowerLaw(velocity * shape.speed.size, shape.speed.length, shape.speed.exponent)
    return lambda x: velocity * shape.speed(x)
