"""Which keys of [fluid] go together."""

import math
from collections.abc import Iterator

from bl_march.case import schema

_ROW_AGREEMENT = 0.03
_CONSTANTS = ("density", "viscosity", "kinematic_viscosity", "conductivity", "prandtl", "specific_heat", "expansion")
_PERFECT_GAS = ("gas_constant", "heat_capacity_ratio", "sutherland")


def is_perfect_gas(fluid: schema.Fluid) -> bool:
    return bool(fluid.given(*_PERFECT_GAS))


def implied_density(fluid: schema.Fluid) -> float | None:
    """Return the density as it is given, or from μ/ν, or from Pr k / (ν cp)."""
    if fluid.density or not fluid.kinematic_viscosity:
        return fluid.density
    if fluid.viscosity:
        return fluid.viscosity / fluid.kinematic_viscosity
    if fluid.prandtl and fluid.conductivity and fluid.specific_heat:
        return fluid.prandtl * fluid.conductivity / (fluid.specific_heat * fluid.kinematic_viscosity)
    return None


def _disagreements(fluid: schema.Fluid, density: float) -> Iterator[str]:
    """Yield the contradictions in a row of a textbook's table, which gives some things twice and rounds each."""
    viscosity = fluid.viscosity or density * (fluid.kinematic_viscosity or math.nan)
    implied_prandtl = viscosity * (fluid.specific_heat or math.nan) / (fluid.conductivity or math.nan)
    for keys, formula, implied, given in (
        ("fluid.viscosity and fluid.kinematic_viscosity", "μ/ρ", viscosity / density, fluid.kinematic_viscosity),
        ("fluid.prandtl and fluid.specific_heat", "μ cp/k", implied_prandtl, fluid.prandtl),
    ):
        if given and (gap := abs(implied / given - 1)) > _ROW_AGREEMENT:
            yield (
                f"{keys}: they disagree by {100 * gap:.1f} %, since {formula} is {implied:.4g} and not {given:.4g}; "
                f"{100 * _ROW_AGREEMENT:g} % is allowed. Check the units, or keep one."
            )


def _constant_fluid(fluid: schema.Fluid, heated: bool, needs_density: bool) -> Iterator[str]:
    if not fluid.given(*_CONSTANTS):
        yield 'fluid: missing. Add [fluid] with name = "air", or with density, viscosity, conductivity and prandtl.'
        return
    if fluid.properties == "variable":
        yield 'fluid.properties: constants cannot be "variable". Give fluid.name or fluid.table instead of them.'
    if density := implied_density(fluid):
        yield from _disagreements(fluid, density)
    elif needs_density or not (heated and fluid.kinematic_viscosity and fluid.conductivity and fluid.prandtl):
        yield 'fluid.density: missing. Add it, like density = "1.2 kg/m^3".'
    if not fluid.given("viscosity", "kinematic_viscosity"):
        yield 'fluid.viscosity: missing. Add it, like viscosity = "1.8e-5 Pa s", or add fluid.kinematic_viscosity.'
    thermal = fluid.given("conductivity", "prandtl", "specific_heat")
    if heated and len(thermal) < 2:
        if "conductivity" not in thermal:
            yield (
                'fluid.conductivity: missing, and heat transfer needs it. Add it, like conductivity = "0.026 W/(m K)".'
            )
        if thermal in ([], ["conductivity"]):
            yield (
                "fluid.prandtl: missing, and heat transfer needs it. "
                "Add it, like prandtl = 0.7, or add fluid.specific_heat."
            )


def _perfect_gas(fluid: schema.Fluid, heated: bool) -> Iterator[str]:
    needed = {"gas_constant": '"287 J/(kg K)"', "heat_capacity_ratio": "1.4", "viscosity": '"1.8e-5 Pa s"'}
    for key, example in (needed | ({"prandtl": "0.72"} if heated else {})).items():
        if not fluid.given(key):
            yield f"fluid.{key}: missing for a perfect gas. Add it, like {key} = {example}."
    for key in fluid.given("density", "kinematic_viscosity", "conductivity", "specific_heat", "expansion"):
        yield f"fluid.{key}: for a perfect gas it follows from the other keys. Remove it."


def fluid_faults(fluid: schema.Fluid, heated: bool, needs_density: bool) -> Iterator[str]:
    if fluid.given("columns") and not fluid.table:
        yield "fluid.columns: it is for fluid.table, which is not given. Remove it."
    if source := fluid.given("name", "table"):
        if len(keys := source + fluid.given(*_CONSTANTS, *_PERFECT_GAS)[:1]) > 1:
            yield f"{' and '.join(f'fluid.{key}' for key in keys)}: these contradict each other. Keep one."
    elif is_perfect_gas(fluid):
        yield from _perfect_gas(fluid, heated)
    else:
        yield from _constant_fluid(fluid, heated, needs_density)


def property_method(case: schema.Tables) -> str:
    """Return how the properties are taken: "constant", "film", "stream" or "variable"."""
    fluid = case.fluid
    is_supersonic = (case.stream.mach or 0) > 1 and case.model.dissipation and fluid.given("name", "table")
    if is_perfect_gas(fluid) or is_supersonic:
        return fluid.properties if fluid.given("properties") else "variable"
    return fluid.properties if fluid.given("name", "table") else "constant"
