"""Reading a distribution in any of the forms that a case may give it."""

import re
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from bl_march import limits
from bl_march.arrays import Array
from bl_march.case.distributions import Constant, Distribution, Expression, Function, Table
from bl_march.case.noise import smoothed
from bl_march.errors import CaseError
from bl_march.reading import context, units, values
from bl_march.reading.expression import parse_expression
from bl_march.reading.tables.blocks import Block, choose_block, decimal_of, file_blocks, without_unused_rows
from bl_march.reading.tables.columns import POSITION, Role, choose_pair, column_in_si
from bl_march.reading.tables.curves import holds_two_curves
from bl_march.reading.text import shown
from bl_march.reading.toml_text import TomlTable
from bl_march.reading.units import Unit, parse_unit

EDGE_VELOCITY = Role(units.SPEED, ("u", "ue", "uedge", "edgevelocity", "velocity", "speed", "v"))
PRESSURE_COEFFICIENT = Role(units.PURE, ("cp", "pressurecoefficient"))
RADIUS = Role(units.LENGTH, ("r", "radius"))
WALL_TEMPERATURE = Role(units.TEMPERATURE, ("t", "tw", "ts", "twall", "temp", "temperature", "walltemperature"))
HEAT_FLUX = Role(units.HEAT_FLUX, ("q", "qw", "qwall", "flux", "heatflux"))
NORMAL_VELOCITY = Role(units.SPEED, ("v", "vw", "vwall", "normalvelocity", "velocity"))
WALL_VELOCITY = Role(units.SPEED, ("u", "uw", "uwall", "wallvelocity", "velocity", "speed"))
EMISSIVITY = Role(units.PURE, ("e", "eps", "epsilon", "emissivity"))
TRANSFER_COEFFICIENT = Role(units.TRANSFER_COEFFICIENT, ("h", "htc", "alpha"))
ROUGHNESS = Role(units.LENGTH, ("k", "ks", "roughness"))
EDGE_MACH = Role(units.PURE, ("m", "ma", "me", "mach", "machnumber", "edgemach"))
EDGE_PRESSURE = Role(units.PRESSURE, ("p", "pe", "pw", "pressure", "staticpressure", "edgepressure"))
VAPOUR_FRACTION = Role(units.FRACTION, ("y", "yw", "massfraction", "vapourfraction", "vaporfraction"))
VAPOUR_PRESSURE = Role(units.PRESSURE, ("p", "pv", "pressure", "vapourpressure", "vaporpressure"))
VAPOUR_DENSITY = Role(units.DENSITY, ("rho", "c", "density", "concentration", "vapourdensity", "vapordensity"))

FILE_KEYS = ("file", "columns", "block", "decimal", "unit", "x_unit")
_FORMS = {
    "expression": ("expression", "unit", "x_unit"),
    "file": (*FILE_KEYS, "smooth"),
    "values": ("x", "values", "unit", "x_unit", "smooth"),
}
_KEYS = tuple(dict.fromkeys(key for keys in _FORMS.values() for key in keys))


def _optional_text(spec: dict[str, object], key: str) -> str | None:
    return values.text(spec[key]) if key in spec else None


class Columns(NamedTuple):
    """Two columns of a file, in SI and in the file's order."""

    block: Block
    x_name: str
    x: Array
    values: Array
    x_has_unit: bool
    has_unit: bool


def file_columns(spec: TomlTable, role: Role, position: Role = POSITION) -> Columns:
    block, decimal = choose_block(file_blocks(context.input_file(spec["file"])), spec.get("block")), decimal_of(spec)
    wanted = values.listed(spec["columns"], 100) if "columns" in spec else None
    if wanted is not None and len(wanted) != 2:
        raise CaseError('columns takes two entries, that of x and that of the values, as in ["x", "q"].')
    first, second = choose_pair(block, role, wanted, position)
    block, x_unit = without_unused_rows(block, (first, second)), _optional_text(spec, "x_unit")
    if context.dimensionless.get() and x_unit is None and re.fullmatch(r"\w+/[cCL]", block.name(first)):
        x, x_has_unit = block.column(first, decimal), True
    else:
        x, x_has_unit = column_in_si(
            block, first, values.effective(position.kind), x_unit, decimal, (*position.names, "length", "coordinate")
        )
    y, has_unit = column_in_si(
        block, second, values.effective(role.kind), _optional_text(spec, "unit"), decimal, role.names
    )
    if not (np.abs([x, y]) <= limits.MAGNITUDE_RANGE[1]).all():
        raise CaseError(f"{block.file} holds a number over {limits.MAGNITUDE_RANGE[1]:g}. Remove that row.")
    return Columns(block, block.name(first), x, y, x_has_unit, has_unit)


def _sorted_rows(block: Block, x: Array, y: Array) -> tuple[Array, Array]:
    """Return the rows in ascending x. Sorting must not swap the two rows of a step, or merge two curves into one."""
    if (np.diff(x) >= 0).all():
        return x, y
    if (np.diff(x) <= 0).all():
        return x[::-1], y[::-1]
    order = np.argsort(x, kind="stable")
    clashes = np.flatnonzero((np.diff(x[order]) == 0) & (np.diff(y[order]) != 0))
    if len(clashes):
        first, second = (block.rows[row].number for row in order[clashes[0] : clashes[0] + 2])
        raise CaseError(
            f"{block.file}, lines {first} and {second}: one x has two values, and the rows are not in order of x. "
            "Sort the rows if this is a step; if the file holds several curves, keep one."
        )
    turns = np.count_nonzero(np.diff(np.sign(np.diff(x))))
    if turns <= len(x) / 5 and np.abs(np.diff(y[order])).sum() > 1.5 * np.abs(np.diff(y)).sum():
        raise CaseError(
            f"{block.file}: x runs over the same stretch more than once, as round both sides of a body. "
            "Keep one curve, or put an empty line between the curves and choose one with block."
        )
    return x[order], y[order]


def _table(x: Array, y: Array, x_has_unit: bool) -> Table:
    if len(x) != len(y):
        raise CaseError(f"x has {len(x)} entries and values has {len(y)}. Give one value for each x.")
    if (np.diff(x) < 0).any():
        raise CaseError(f"x falls after {x[np.argmax(np.diff(x) < 0)]:g}. List x in ascending order.")
    if len(np.unique(x)) < 2:
        raise CaseError("a table needs two or more different x. For a uniform value give just the quantity.")
    distinct = np.r_[True, (np.diff(x) != 0) | (np.diff(y) != 0)]
    x, y = x[distinct], y[distinct]
    if (x[2:] == x[:-2]).any():
        raise CaseError(f"x = {x[2:][x[2:] == x[:-2]][0]:g} has three values. A step repeats an x just once.")
    return Table(x, y, x_has_unit)


def _from_rows(spec: dict[str, object], role: Role) -> Table:
    if "file" in spec:
        block, _, x, y, x_has_unit, has_unit = file_columns(spec, role)
        x, y = _sorted_rows(block, x, y)
    elif "x" in spec:
        x, x_has_unit = values.numbers(spec["x"], units.LENGTH, _optional_text(spec, "x_unit"))
        y, has_unit = values.numbers(spec["values"], role.kind, _optional_text(spec, "unit"))
    else:
        raise CaseError("values needs x beside it, as in { x = [0, 1], values = [300, 350] }.")
    table = _table(x, y, x_has_unit)
    if ("file" in spec or role in (EDGE_VELOCITY, PRESSURE_COEFFICIENT)) and holds_two_curves(table.x, table.values):
        raise CaseError(
            "the rows zigzag between two curves, like both sides of a body sorted by x. Keep one curve. "
            'For an airfoil, give x, y and Cp as body.file with shape = "airfoil".'
        )
    if values.effective(role.kind) == units.TEMPERATURE and not has_unit:
        units.refuse_bare_temperature(y.min())
    return smoothed(table) if values.flag(spec.get("smooth", False)) else table


def _from_expression(spec: dict[str, object], role: Role) -> Expression:
    if not isinstance(spec["expression"], str):
        raise CaseError('the expression must be in quotes, as in expression = "10 * (1 - x / 2)".')
    parse_expression(spec["expression"])
    unit, x_unit = (
        Unit() if key not in spec else parse_unit(values.text(spec[key]), values.effective(kind))
        for key, kind in (("unit", role.kind), ("x_unit", units.LENGTH))
    )
    return Expression(spec, unit, x_unit.scale)


def _from_spec(raw: Mapping[str, object], role: Role) -> Distribution:
    spec = context.plain_keys(raw, _KEYS)
    forms = [form for form in _FORMS if form in spec]
    if len(forms) != 1:
        raise CaseError("a distribution takes exactly one of expression, file, or x with values. Give one.")
    if stray := [key for key in spec if key not in _FORMS[forms[0]]]:
        raise CaseError(f"{stray[0]} does not go with {forms[0]}. Remove it.")
    return _from_expression(spec, role) if forms == ["expression"] else _from_rows(spec, role)


def read_distribution(raw: object, role: Role, key: str) -> Distribution:
    if isinstance(raw, Distribution):
        return raw
    if isinstance(raw, Mapping):
        return _from_spec(raw, role)
    if callable(raw):
        return Function(raw, key)
    try:
        return Constant(values.quantity(raw, role.kind))
    except CaseError:
        if isinstance(raw, str) and re.search(r"\.(csv|txt|dat|tsv|xy|xlsx)$", raw, re.IGNORECASE):
            raise CaseError(f"{shown(raw)} is not a quantity. For a file write {{ file = {shown(raw)} }}.") from None
        if isinstance(raw, str) and re.search(r"\bx\b(?!\s*10)", raw):
            raise CaseError(f"{shown(raw)} is not a quantity. Write {{ expression = {shown(raw)} }}.") from None
        raise
