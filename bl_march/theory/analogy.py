"""Heat transfer from a measured drag or loss of mass, or the reverse, by the Chilton-Colburn analogy."""

import xarray as xr

from bl_march.correlations.plates import colburn_analogy
from bl_march.errors import CaseError
from bl_march.results.stored_case import kind_of
from bl_march.theory.layer_kind import layer_kind
from bl_march.theory.round_bodies import whole_areas
from bl_march.variables import describe

_OF_HEAT, _OF_MASS = (0.6, 60), (0.55, 3000)  # These are the textbook's ranges, widened for water vapour's Sc of 0.6.


def _found(values: dict[str, float], result: xr.Dataset, warnings: list[str]) -> xr.Dataset:
    variables = {name: ((), value, describe(name, kind_of(result).dimensionless)) for name, value in values.items()}
    return xr.Dataset(variables, attrs={"status": "correlation", "warnings": "\n".join(warnings)})


def _from_mass(result: xr.Dataset, rate: float | None, h: float | None) -> xr.Dataset:
    """Apply h = h_mass ρ cp (Sc/Pr)^⅔. The case's own rate and h_mass give the driving force."""
    kind, schmidt, prandtl = layer_kind(result), float(result["Sc"]), float(result["Pr"])
    area, own_rate, own = (float(result[name]) for name in ("area", "evaporation_rate", "h_mass_mean"))
    per_sherwood = float(result["diffusivity"] / result["reference_length"])
    if kind.round_body:
        area, own_rate, own = (
            whole_areas(result)[0],
            float(result["evaporation_rate_whole"]),
            float(result["Sh_whole"]) * per_sherwood,
        )
    if not own_rate > 0:
        raise CaseError("wall: nothing evaporates in this case. Give wall.wet, vapour_pressure or vapour_density.")
    per_mass = float(result["density"] * result["specific_heat"]) * (schmidt / prandtl) ** (2 / 3)
    h_mass = own * rate / own_rate if rate else (h or 0) / per_mass
    warnings = [
        f"{name} = {value:.4g} is out of range: the analogy holds from {low:g} to {high:g}."
        for name, value, (low, high) in (("Pr", prandtl, _OF_HEAT), ("Sc", schmidt, _OF_MASS))
        if not low <= value <= high
    ]
    if kind.duct:
        warnings.append("In a duct the driving force is taken as the march has it, however much is really lost.")
    values = {
        "area": area,
        "Pr": prandtl,
        "Sc": schmidt,
        "evaporation_rate": own_rate * h_mass / own,
        "h_mass_mean": h_mass,
        "Sh_mean": h_mass / per_sherwood,
        "h_mean": h_mass * per_mass,
    }
    return _found(values, result, warnings)


def by_analogy(
    result: xr.Dataset, drag: float | None = None, h: float | None = None, rate: float | None = None
) -> xr.Dataset:
    """Find the others from one of the three.

    The result supplies only the area, the speed, the properties and any driving force.
    """
    if "Pr" not in result or "specific_heat" not in result:
        raise CaseError(
            "fluid: the analogy needs thermal properties. Add two of conductivity, prandtl and specific_heat."
        )
    if rate and not kind_of(result).mass_transfer:
        raise CaseError("vapour: missing, and a loss of mass needs it. Add [vapour], and say what the wall holds.")
    if kind_of(result).mass_transfer and not drag:
        return _from_mass(result, rate, h)
    if kind_of(result).still or kind_of(result).duct:
        raise CaseError("The analogy is for a surface in a stream, not for still fluid or a duct. Use `bl-march run`.")
    density, speed, area, prandtl, heat = (
        float(result[name]) for name in ("density", "u_stream", "area", "Pr", "specific_heat")
    )
    drag_per_cf, h_per_stanton = 0.5 * density * speed**2 * area, density * heat * speed
    stanton_per_cf = float(colburn_analogy.unchecked(1, prandtl))
    cf = drag / drag_per_cf if drag else (h or 0) / h_per_stanton / stanton_per_cf

    kind, warnings = layer_kind(result), []
    if not colburn_analogy.in_range(cf, prandtl):
        warnings.append(f"Pr = {prandtl:.4g} is out of range: the analogy holds for {colburn_analogy.range}.")
    if violation := kind.flow_violation:
        warnings.append(f"Out of range ({violation}): the analogy is for the friction drag of a plain flat plate.")
    stanton = cf * stanton_per_cf
    values = {
        "area": area,
        "Pr": prandtl,
        "drag": cf * drag_per_cf,
        "cf_mean": cf,
        "St": stanton,
        "h_mean": stanton * h_per_stanton,
    }
    return _found(values, result, warnings)
