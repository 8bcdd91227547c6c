"""A user's own table of fluid properties against temperature."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from bl_march.arrays import Array
from bl_march.case.distribution_forms import block_of
from bl_march.errors import CaseError
from bl_march.reading import context, units, values
from bl_march.reading.tables.columns import Role, column_in_si, named

_ROLES = {
    "temperature": Role(units.TEMPERATURE, ("temperature", "t", "temp")),
    "density": Role(units.DENSITY, ("density", "rho", "ρ")),
    "viscosity": Role(units.VISCOSITY, ("viscosity", "dynamicviscosity", "mu", "μ", "µ")),
    "kinematic_viscosity": Role(units.KINEMATIC_VISCOSITY, ("kinematicviscosity", "nu", "ν")),
    "conductivity": Role(units.CONDUCTIVITY, ("conductivity", "thermalconductivity", "k", "lambda", "λ")),
    "specific_heat": Role(units.SPECIFIC_HEAT, ("specificheat", "heatcapacity", "specificheatcapacity", "cp")),
    "prandtl": Role(units.PURE, ("prandtl", "prandtlnumber", "pr")),
}
_NEEDED = (
    ("temperature",),
    ("density",),
    ("viscosity", "kinematic_viscosity"),
    ("conductivity",),
    ("specific_heat", "prandtl"),
)


@dataclass(frozen=True, eq=False)
class FluidTable:
    """SI columns in ascending temperature."""

    temperature: Array
    density: Array
    viscosity: Array
    conductivity: Array
    specific_heat: Array

    def as_toml(self) -> dict[str, Any]:
        columns = {name: column.tolist() for name, column in vars(self).items()}
        return columns | {"temperature": [f"{value!r} K" for value in columns["temperature"]]}


def _one_of_each(present: Mapping[str, Any], where: str) -> list[str]:
    for options in _NEEDED:
        if not any(option in present for option in options):
            raise CaseError(
                f"no column for {' or '.join(options)}{where}. Head the columns T, density, viscosity "
                "(or kinematic_viscosity), conductivity and specific_heat (or prandtl), with units in brackets."
            )
    return [next(option for option in options if option in present) for options in _NEEDED]


def _file_columns(spec: dict[str, Any]) -> dict[str, tuple[Array, bool]]:
    block, decimal = block_of(spec)
    found = {name: columns for name, role in _ROLES.items() if (columns := named(block, role))}
    names = _one_of_each(found, f" among those of {block.file} ({block.listing()})")
    if doubled := [name for name in names if len(found[name]) > 1]:
        raise CaseError(f"{block.file} has several columns for {doubled[0]}: {block.listing()}. Keep one.")
    return {name: column_in_si(block, found[name][0], _ROLES[name].kind, None, decimal) for name in names}


def read_fluid_table(raw: Any) -> FluidTable:
    if isinstance(raw, FluidTable):
        return raw
    spec = context.plain_keys(raw, ("file", "block", "decimal", *_ROLES)) if isinstance(raw, Mapping) else {"file": raw}
    if "file" in spec:
        read = _file_columns(context.plain_keys(spec, ("file", "block", "decimal")))
    else:
        read = {name: values.numbers(spec[name], _ROLES[name].kind) for name in _one_of_each(spec, "")}
    columns = {name: column for name, (column, _) in read.items()}
    temperature = columns["temperature"]
    if len(temperature) < 2 or any(len(column) != len(temperature) for column in columns.values()):
        raise CaseError("the table needs two or more rows, and columns of equal length. Complete it.")
    if not read["temperature"][1] and temperature.min() < units.LOWEST_BARE_TEMPERATURE:
        raise CaseError(f"a temperature of {temperature.min():g} needs its unit. Head the column T [degC] or T [K].")
    for name, column in columns.items():
        if not ((column > 1e-30) & (column < 1e30)).all():
            raise CaseError(f"{name} must be positive in every row. Mend row {np.argmin(column) + 1} of the data.")
    if "viscosity" not in columns:
        columns["viscosity"] = columns.pop("kinematic_viscosity") * columns["density"]
    if "specific_heat" not in columns:
        columns["specific_heat"] = columns.pop("prandtl") * columns["conductivity"] / columns["viscosity"]
    rows = np.unique(np.array([columns[name] for name in FluidTable.__annotations__]), axis=1)
    if rows.shape[1] < 2 or (np.diff(rows[0]) == 0).any():
        raise CaseError("a temperature stands in two rows. Give each temperature once.")
    return FluidTable(*rows)
