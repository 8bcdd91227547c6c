"""The vapour of a case, and how much of it its walls hold."""

import math

import numpy as np

from bl_march import limits
from bl_march.arrays import Array, Curve
from bl_march.case import schema
from bl_march.case.model import Case
from bl_march.case.wall_rules import source_keys, walls
from bl_march.errors import CaseError, RefusedKeyError
from bl_march.features.vapour.species import Species, named_species
from bl_march.physics.fluids.properties import kelvin_and_celsius
from bl_march.physics.vapour import (
    AIR,
    ALL_VAPOUR,
    FULLER_POWER,
    GAS_CONSTANT,
    Diffusivity,
    Molecule,
    Saturation,
    Source,
    Vapour,
    by_mass,
    diffusivity,
)
from bl_march.simulation.setup.fluid import CaseFluid
from bl_march.simulation.setup.wall import WALL_SIDES

_LIKE_AIR = 0.25  # A textbook's air is at the film temperature, so its density may be this far from the stream's.
_ROUNDED_SATURATION = 1.01


def _species(name: str) -> Species:
    try:
        return named_species(name)
    except RefusedKeyError as error:
        raise CaseError(
            f"vapour.name: {error.cause} For a vapour that it lacks, leave the name out, and give vapour.diffusivity, "
            "vapour.molar_mass and wall.vapour_pressure."
        ) from None


def _carrier(case: Case, fluid: CaseFluid) -> Molecule:
    """Return the carrier gas. One without a name is known by its density alone."""
    if case.fluid.name and case.fluid.name.strip().lower() != "air":
        return named_species(case.fluid.name).molecule
    molar_mass = fluid.stream.density * GAS_CONSTANT * fluid.temperature / fluid.pressure
    unlike = fluid.knows_density and not case.fluid.name and abs(molar_mass / AIR.molar_mass - 1) > _LIKE_AIR
    return Molecule("", molar_mass, math.nan) if unlike else AIR


def _diffusion(given: schema.Vapour, fluid: CaseFluid, pair: list[Molecule], film: float) -> Diffusivity | float:
    if given.schmidt:
        return given.schmidt
    if given.diffusivity:
        power = FULLER_POWER if fluid.method == "variable" and fluid.is_gas else 0.0
        return Diffusivity(given.diffusivity / (film**power if power else 1), power, "")
    if len(pair) < 2 or math.isnan((law := diffusivity(pair[0], pair[1], fluid.pressure)).size):
        raise CaseError(
            f"vapour.diffusivity: missing, and there is no estimate for {pair[0].name} in this "
            f'{"gas" if pair[1:] else "liquid"}. Add it, like "2.5e-5 m^2/s", or add vapour.schmidt.'
        )
    return law if fluid.phase else Diffusivity(law.size * film**law.power, 0.0, law.source)


def _source(wall: schema.Wall, molar_mass: float, mass_ratio: float, density: float) -> Source:
    def scaled(curve: Curve, factor: float) -> Curve:
        return lambda x: factor * curve(x)

    start = wall.unheated_length
    if fraction := wall.vapour_fraction:
        return Source(start, moles=lambda x: by_mass(fraction(x), 1 / mass_ratio))
    if wall.vapour_density and math.isnan(molar_mass):
        return Source(start, moles=scaled(wall.vapour_density, 1 / density))
    if wall.vapour_density:
        return Source(start, per_kelvin=scaled(wall.vapour_density, GAS_CONSTANT / molar_mass))
    return Source(start, pressure=wall.vapour_pressure)


def _in_the_stream(given: schema.Vapour, saturation: Saturation, fluid: CaseFluid, mass_ratio: float) -> float:
    if given.relative_humidity and not fluid.is_gas:
        raise CaseError(
            "vapour.relative_humidity: the stream is a liquid, which has no humidity. "
            "For the air round a cold pipe, remove [vapour] and give wall.back.relative_humidity."
        )
    saturated = float(saturation.pressure(np.nan_to_num(fluid.temperature))) / fluid.pressure
    if given.relative_humidity:
        if (moles := given.relative_humidity * saturated) >= ALL_VAPOUR:
            raise CaseError(
                f"vapour.relative_humidity: that is {moles * fluid.pressure:.4g} Pa of vapour, which leaves no room "
                f"for the fluid at {fluid.pressure:g} Pa. Lower it, or give vapour.mass_fraction."
            )
        return float(by_mass(moles, mass_ratio))
    if by_mass(given.mass_fraction, 1 / mass_ratio) > _ROUNDED_SATURATION * saturated:
        raise CaseError(
            f"vapour.mass_fraction: the stream holds only {by_mass(saturated, mass_ratio):.3g} at its temperature, and "
            "the rest would be fog. Lower it, or check stream.temperature."
        )
    return given.mass_fraction


def vapour_of(case: Case, fluid: CaseFluid, film: float) -> Vapour:
    """Return the case's vapour. Constant properties are taken at the temperature `film`."""
    given, is_gas = case.vapour, fluid.is_gas
    assert given
    species, carrier = _species(given.name) if given.name else None, _carrier(case, fluid) if is_gas else None
    needing_a_gas = [f"{name}.{key}" for name, wall in walls(case).items() for key in source_keys(wall)]
    for key in [key for key in needing_a_gas if key.endswith(("wet", "pressure"))] * (not is_gas):
        raise CaseError(f"{key}: it needs a gas, and the fluid is a liquid. For a solute give wall.vapour_density.")
    molar_mass = (given.molar_mass or (species.molecule.molar_mass if species else math.nan)) if is_gas else math.nan
    mass_ratio = molar_mass / carrier.molar_mass if carrier and molar_mass > 0 else 1.0
    saturation = species.saturation if species and is_gas else Saturation.unknown()
    saturation = saturation if given.latent_heat is None else saturation.with_latent(given.latent_heat)
    vapour = Vapour(
        stream=_in_the_stream(given, saturation, fluid, mass_ratio),
        temperature=float(np.nan_to_num(fluid.temperature)),
        pressure=fluid.pressure,
        mass_ratio=mass_ratio,
        saturation=saturation,
        sources={
            WALL_SIDES[table]: _source(wall, molar_mass, mass_ratio, fluid.at(film).density)
            for table, wall in walls(case).items()
            if source_keys(wall)
        },
        diffusion=_diffusion(given, fluid, [each for each in (species and species.molecule, carrier) if each], film),
        name=species.molecule.name if species else "",
        specific_heat=species.specific_heat if species else math.nan,
    )
    low, high = limits.PRANDTL_RANGE
    if not low <= (schmidt := vapour.schmidt(fluid.at(film))) <= high:
        raise CaseError(
            f"vapour.diffusivity: it gives Sc = {schmidt:.3g}, outside {low:g} to {high:g}. Check its unit."
        )
    return vapour


def check_source(case: Case, vapour: Vapour, table: str, x: Array, excess: Array, most: float = ALL_VAPOUR) -> None:
    """Refuse a wall that would boil at these temperatures, or freeze where there are no data for that."""
    if not (keys := source_keys(walls(case)[table])):
        return
    temperature, key = vapour.temperature + excess, f"{table}.{keys[0]}"
    moles = vapour.moles_at(WALL_SIDES[table], x, temperature)
    if keys[0] != "wet":
        if moles.max() >= ALL_VAPOUR or moles.min() < 0:
            raise CaseError(f"{key}: it must lie from zero to under that of the pure vapour. Check its value and unit.")
        return
    wetted = x > vapour.sources[WALL_SIDES[table]].start
    if moles.max() >= most or temperature[wetted].max(initial=0) > vapour.saturation.rows["temperature"][-1]:
        boiling = vapour.saturation.temperature(vapour.pressure)
        where = (
            f"at {kelvin_and_celsius(boiling)} under {vapour.pressure:g} Pa" if boiling > 0 else "at any temperature"
        )
        raise CaseError(
            f"{key}: the wall would boil, as {vapour.name} does {where}, and boiling is not modelled. "
            "Keep the wall cooler, or raise stream.pressure."
        )
    if temperature[wetted].min(initial=np.inf) < (coldest := vapour.saturation.coldest_data):
        raise CaseError(
            f"{key}: the wall would be under {kelvin_and_celsius(coldest)}, where the data for "
            f"{vapour.name} end. Keep it warmer, or give {table}.vapour_pressure."
        )
