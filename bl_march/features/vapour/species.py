"""The data of a named vapour, which are tabulated from CoolProp and kept on disk after their first use."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from bl_march.arrays import Array
from bl_march.errors import RefusedKeyError
from bl_march.physics.fluids.cache import remembered
from bl_march.physics.fluids.properties import FREEZING
from bl_march.physics.vapour import GAS_CONSTANT, Molecule, Saturation, diffusion_volume

# With this step in kelvin, linear interpolation of ln p is good to 2e-7. Water's latent heat turns into ice's over one
# step.
_STEP = 0.05
_COLDEST_ICE = 140.0  # This is in kelvin.
_SUBCRITICAL = 0.995  # CoolProp's saturation data are noisy above this share of the critical temperature.
_ROOM = 300.0  # This is in kelvin.
_COLDEST_SHARE = 0.5  # At this share of the triple point's temperature, next to no vapour is left over the solid.


class Species(NamedTuple):
    molecule: Molecule
    specific_heat: float
    saturation: Saturation

    @property
    def freezing_point(self) -> float:
        """The data of every substance but water end at its triple point."""
        return FREEZING if self.molecule.name == "Water" else self.saturation.coldest_data


def _over_ice(temperature: Array) -> Array:
    """Return ln p over ice, and the heat of sublimation from its slope, by Clapeyron's equation."""
    from CoolProp import CoolProp  # It is slow to import.

    log_pressure = np.log([CoolProp.HAProps_Aux("p_ws", each, 101325, 0)[0] for each in temperature])
    slope = np.gradient(log_pressure, temperature, edge_order=2)
    return np.array([log_pressure, GAS_CONSTANT / CoolProp.PropsSI("M", "Water") * temperature**2 * slope])


def _with_supercooled_liquid(rows: Array, molar_mass: float) -> Array:
    """Extend the rows below the triple point by the Clausius-Clapeyron equation, at a constant latent heat.

    CoolProp has no solids but ice. A solid's vapour pressure is lower than this, so the frost is underestimated.
    """
    triple, log_pressure, latent = rows[:, 0]
    temperature = triple - _STEP * np.arange(int((1 - _COLDEST_SHARE) * triple / _STEP), 0, -1)
    log_pressure += latent * molar_mass / GAS_CONSTANT * (1 / triple - 1 / temperature)
    return np.hstack(([temperature, log_pressure, np.full(len(temperature), latent)], rows))


def _saturation(name: str) -> Array:
    """Return rows of T, ln p and the latent heat."""
    from CoolProp import CoolProp  # It is slow to import.

    coldest = _COLDEST_ICE if name == "Water" else CoolProp.PropsSI("Ttriple", name)
    ends = (np.array([coldest, _SUBCRITICAL * CoolProp.PropsSI("Tcrit", name)]) - FREEZING) / _STEP
    temperature = FREEZING + _STEP * np.arange(np.ceil(ends[0]), ends[1])
    frozen = temperature < (FREEZING if name == "Water" else 0)
    pressure, liquid, vapour = (
        CoolProp.PropsSI(output, "T", temperature[~frozen], "Q", quality, name)
        for output, quality in (("P", 1), ("H", 0), ("H", 1))
    )
    known = np.isfinite(pressure + liquid + vapour) & (pressure > 0)
    columns = [np.log(pressure[known]), vapour[known] - liquid[known]]
    rows = np.array([np.interp(temperature[~frozen], temperature[~frozen][known], each) for each in columns])
    return np.vstack((temperature, np.hstack((_over_ice(temperature[frozen]), rows)) if frozen.any() else rows))


def _tabulated(typed: str) -> tuple[Molecule, float, float, Array]:
    """Return the molecule, its cp as an ideal gas at room temperature, where its data end, and its saturation rows."""
    from CoolProp import CoolProp  # It is slow to import.

    from bl_march.physics.fluids.names import substance

    fluid = substance(typed)
    if fluid.is_fit:
        raise RefusedKeyError("fluid.name", f"CoolProp has {fluid.code} only as a liquid.")
    formula, smiles = (CoolProp.get_fluid_param_string(fluid.name, each) for each in ("formula", "SMILES"))
    molecule = Molecule(fluid.name, CoolProp.PropsSI("M", fluid.name), diffusion_volume(fluid.name, formula, smiles))
    specific_heat, rows = CoolProp.PropsSI("Cp0mass", "T", _ROOM, "Dmass", 1e-3, fluid.name), _saturation(fluid.name)
    extended = rows if fluid.name == "Water" else _with_supercooled_liquid(rows, molecule.molar_mass)
    return molecule, specific_heat, float(rows[0, 0]), extended


@lru_cache(maxsize=16)
def named_species(name: str) -> Species:
    def tabulated() -> tuple[Any, list[Array]]:
        molecule, specific_heat, coldest_data, rows = _tabulated(name)
        return [molecule, specific_heat, coldest_data], [rows]

    (molecule, specific_heat, coldest_data), (rows,) = remembered(f"{name.strip().lower()} as a vapour", tabulated)
    return Species(Molecule(*molecule), specific_heat, Saturation.of(rows[0], rows[1], rows[2], coldest_data))
