"""A vapour in a carrier fluid: its saturation pressure, its diffusivity, and its mass fraction at a wall."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from bl_march.arrays import Array, Curve, records
from bl_march.physics.fluids.properties import Properties

SATURATION_ROW = records("temperature", "log_pressure", "latent")
GAS_CONSTANT = 8.314462618  # This is in J/(mol K).
_NEVER_SATURATED = 100.0  # This is the logarithm of a pressure in Pa that nothing reaches.
# These are from Fuller, Ensley & Giddings, J. Phys. Chem. 73 (1969) 3679, as Poling, Prausnitz & O'Connell list them.
_ATOMS = {"C": 15.9, "H": 2.31, "O": 6.11, "N": 4.54, "F": 14.7, "Cl": 21.0, "S": 22.9}
_RING = -18.3  # This is added for each aromatic or heterocyclic ring. A saturated ring of carbon adds nothing.
_MOLECULES = {
    "Air": 19.7, "Water": 13.1, "CarbonDioxide": 26.9, "Ammonia": 20.7, "Nitrogen": 18.5, "Oxygen": 16.3,
    "Hydrogen": 6.12, "Deuterium": 6.84, "Helium": 2.67, "Neon": 5.98, "Argon": 16.2, "Krypton": 24.5, "Xenon": 32.7,
    "CarbonMonoxide": 18.0, "NitrousOxide": 35.9, "SulfurHexafluoride": 71.3, "SulfurDioxide": 41.8,
}  # fmt: skip
FULLER_POWER = 1.75
ALL_VAPOUR = 0.9995  # A wall is taken to boil at this mole fraction.
_WET_BULB_ROWS = 2001


@dataclass(frozen=True, eq=False)
class Saturation:
    """Evenly spaced rows, joined by straight lines. Beyond them the end rows hold."""

    rows: Array
    coldest_data: float = 0.0  # The rows below this temperature are extrapolated.

    @classmethod
    def of(cls, temperature: Array, log_pressure: Array, latent: Array, coldest_data: float = 0.0) -> "Saturation":
        rows = np.array(np.rec.fromarrays((temperature, log_pressure, latent), dtype=SATURATION_ROW))
        return cls(rows, coldest_data)

    @classmethod
    def unknown(cls) -> "Saturation":
        """Return the data of a vapour that never condenses, and takes no heat."""
        return cls.of(np.arange(2.0), np.full(2, _NEVER_SATURATED), np.zeros(2))

    @property
    def is_known(self) -> bool:
        return bool(self.rows["log_pressure"][0] < _NEVER_SATURATED)

    @property
    def coldest(self) -> float:
        return float(self.rows["temperature"][0])

    def with_latent(self, latent: float) -> "Saturation":
        rows = self.rows
        return self.of(rows["temperature"], rows["log_pressure"], np.full(len(rows), latent), self.coldest_data)

    def _at(self, name: str, temperature: Array | float) -> Array:
        rows = self.rows
        place = np.clip((temperature - self.coldest) / (rows["temperature"][1] - self.coldest), 0, len(rows) - 1)
        row = np.minimum(place.astype(int), len(rows) - 2)
        return np.asarray(rows[name][row] + (place - row) * (rows[name][row + 1] - rows[name][row]))

    def pressure(self, temperature: Array | float) -> Array:
        return np.asarray(np.exp(self._at("log_pressure", temperature)))

    def latent(self, temperature: Array | float) -> Array:
        return self._at("latent", temperature)

    def temperature(self, pressure: float) -> float:
        """Return the saturation temperature, or NaN beyond the rows."""
        if pressure <= 0:
            return math.nan
        return float(np.interp(math.log(pressure), self.rows["log_pressure"], self.rows["temperature"], np.nan, np.nan))


class Molecule(NamedTuple):
    name: str  # This is CoolProp's name.
    molar_mass: float  # This is in kg/mol.
    volume: float  # This is Fuller's diffusion volume, or NaN if there is none.


AIR = Molecule("Air", 0.02896546, _MOLECULES["Air"])  # The molar mass is CoolProp's.


class Diffusivity(NamedTuple):
    """D = size T^power, at the stream's pressure."""

    size: float
    power: float
    source: str


def _counted_rings(smiles: str) -> int:
    """Count the aromatic and the heterocyclic rings.

    In SMILES a digit opens a ring and the same digit closes it, an aromatic atom is in lower case, and a side chain
    stands in round brackets.
    """
    count = 0
    for first, inside in re.findall(r"([A-Za-z])\]?(?=(\d.*))", smiles):
        ring, closed, _ = inside[1:].partition(inside[0])
        while (without_a_chain := re.sub(r"\([^()]*\)", "", ring)) != ring:
            ring = without_a_chain
        count += bool(closed and set(re.findall("[A-Za-z]", first + ring)) - {"C", "H"})
    return count


def diffusion_volume(name: str, formula: str, smiles: str) -> float:
    """Return Fuller's volume of a molecule. `formula` is written as in "C_{2}H_{6}O_{1}"."""
    atoms = re.findall(r"([A-Z][a-z]?)(?:_\{)?(\d*)", formula) if formula != "N/A" else [("", "")]
    added = sum(_ATOMS.get(atom, math.nan) * int(count or 1) for atom, count in atoms)
    return _MOLECULES.get(name, added + _RING * _counted_rings(smiles))


def diffusivity(one: Molecule, other: Molecule, pressure: float) -> Diffusivity:
    # This is from J. Phys. Chem. Ref. Data 1 (1972) 3, for 280 to 450 K.
    if {one.name, other.name} == {"Water", "Air"}:
        return Diffusivity(1.87e-10 * 101325 / pressure, 2.072, "Marrero & Mason")
    grams = 2000 / (1 / one.molar_mass + 1 / other.molar_mass)
    reach = (one.volume ** (1 / 3) + other.volume ** (1 / 3)) ** 2
    return Diffusivity(1.43e-7 * 1e5 / (pressure * math.sqrt(grams) * reach), FULLER_POWER, "Fuller")


class Source(NamedTuple):
    """A wall that holds X = moles + (pressure + per_kelvin T) / p behind `start`.

    With none of these given, it is wet.
    """

    start: float = 0.0
    moles: Curve | None = None
    pressure: Curve | None = None
    per_kelvin: Curve | None = None

    @property
    def is_wet(self) -> bool:
        return not (self.moles or self.pressure or self.per_kelvin)

    def terms(self, x: Array) -> list[Array]:
        return [curve(x) if curve else np.zeros(x.shape) for curve in (self.moles, self.pressure, self.per_kelvin)]


def by_mass(moles: Array | float, mass_ratio: float) -> Array:
    """Return Y from X. `mass_ratio` is the vapour's molar mass over the carrier's, and its inverse gives X from Y."""
    return np.asarray(moles * mass_ratio / (1 + moles * (mass_ratio - 1)))


@dataclass(frozen=True)
class Vapour:
    stream: float  # Y∞
    temperature: float  # This is the stream's, or 0 if the case has none.
    pressure: float
    mass_ratio: float  # This is as in `by_mass`.
    saturation: Saturation
    sources: dict[str, Source]  # These are by side. Any other wall is dry, or gathers dew.
    diffusion: Diffusivity | float  # A plain number is the Schmidt number.
    name: str = ""
    specific_heat: float = math.nan

    def counted_from(self, start: float, moved: Callable[[Curve], Curve]) -> "Vapour":
        """Return the vapour with x counted from `start`. `moved` does the same to a curve."""
        sources = {
            side: Source(
                each.start - start, *(curve and moved(curve) for curve in (each.moles, each.pressure, each.per_kelvin))
            )
            for side, each in self.sources.items()
        }
        return replace(self, sources=sources)

    def wet_from(self, side: str, start: float) -> "Vapour":
        """Return the vapour of one wall that is dry ahead of `start`."""
        return replace(self, sources={side: self.sources[side]._replace(start=start)})

    def schmidt(self, fluid: Properties) -> float:
        if isinstance(self.diffusion, Diffusivity):
            return float(fluid.kinematic_viscosity / (self.diffusion.size * fluid.temperature**self.diffusion.power))
        return self.diffusion

    @property
    def buoyancy(self) -> float:
        """Return (ρ∞ - ρ) / ρ for a unit of Y - Y∞."""
        lighter = 1 / self.mass_ratio - 1
        return lighter / (1 + lighter * self.stream)

    def saturated(self, temperature: Array | float) -> Array:
        return by_mass(np.minimum(self.saturation.pressure(temperature) / self.pressure, ALL_VAPOUR), self.mass_ratio)

    def moles_at(self, side: str, x: Array, temperature: Array) -> Array:
        """Return X on a wall at this temperature. A dry wall has the stream's X."""
        saturated = self.saturation.pressure(temperature) / self.pressure
        dry = np.minimum(saturated, by_mass(self.stream, 1 / self.mass_ratio))
        if (source := self.sources.get(side)) is None:
            return np.asarray(dry + 0 * x)
        moles, pressure, per_kelvin = source.terms(x)
        own = saturated if source.is_wet else moles + (pressure + per_kelvin * temperature) / self.pressure
        return np.where(x > source.start, own, dry)

    def fraction_at(self, side: str, x: Array, temperature: Array) -> Array:
        return by_mass(np.minimum(self.moles_at(side, x, temperature), ALL_VAPOUR), self.mass_ratio)

    def driving_force(self, fraction: Array) -> Array:
        """Return ln(1 + B), with Spalding's B = (Yw - Y∞) / (1 - Yw). In a film it is m over the dilute conductance."""
        return np.asarray(np.log1p((fraction - self.stream) / (1 - fraction)))

    @cached_property
    def dew_point(self) -> float:
        """Return the dew point, or NaN if there is none. Under freezing it is water's frost point."""
        return self.saturation.temperature(float(self.pressure * by_mass(self.stream, 1 / self.mass_ratio)))

    def wet_bulb(self, carrier_specific_heat: float) -> float:
        """Return the temperature of adiabatic saturation, at which cp (T∞ - T) = L B with the mixture's cp."""
        specific_heat = carrier_specific_heat + self.stream * (self.specific_heat - carrier_specific_heat)
        highest = np.fmin(self.temperature, self.saturation.temperature(ALL_VAPOUR * self.pressure))
        temperature = np.linspace(np.fmax(self.dew_point, self.saturation.coldest), highest, _WET_BULB_ROWS)
        taken = self.saturation.latent(temperature) * np.expm1(self.driving_force(self.saturated(temperature)))
        # Just under freezing both ice and water may balance. Water is the one that a thermometer finds.
        surplus = np.minimum.accumulate((taken - specific_heat * (self.temperature - temperature))[::-1])[::-1]
        return float(np.interp(0, surplus, temperature, left=np.nan if np.isnan(self.dew_point) else None))
