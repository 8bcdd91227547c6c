"""Rows of text, for the terminal and the report alike."""

import math
import textwrap
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import xarray as xr

from bl_march.records.text import Part, Quantity, rendered, text
from bl_march.records.units import DIGITS, SI, Units

Row = tuple[Part, ...]
WIDTH, _LEAST_ROOM = 100, 20  # These are the columns of a terminal, and the fewest that a cell is wrapped into.


class Table(NamedTuple):
    """Rows whose numbers keep their units until the table is shown."""

    title: Part
    rows: Sequence[Row]
    headed: bool = False  # The first row names the columns.
    notes: Sequence[Part] = ()

    def cells(self, units: Units = SI) -> list[tuple[str, ...]]:
        return [tuple(rendered(cell, units) for cell in row) for row in self.rows]

    def shown(self, units: Units) -> "Table":
        """Return the table with all its parts written out in these units."""
        notes = [rendered(note, units) for note in self.notes]
        return Table(rendered(self.title, units), self.cells(units), self.headed, notes)

    def text(self, units: Units = SI) -> str:
        notes = (wrapped(rendered(note, units), "  ") for note in self.notes)
        return "\n".join(filter(None, [rendered(self.title, units), aligned(self.cells(units), WIDTH), *notes]))


def wrapped(text: str, lead: str, indent: int = 2) -> str:
    return textwrap.fill(text, WIDTH, initial_indent=lead, subsequent_indent=" " * indent, break_on_hyphens=False)


def aligned(rows: Sequence[Sequence[str]], most: int | None = None) -> str:
    """Align the rows. A last cell that is too long for `most` columns is wrapped under itself."""
    if not rows:
        return ""
    widths, lines = [max(map(len, column)) for column in zip(*rows, strict=True)], []
    for row in rows:
        lead = "  " + "".join(cell.ljust(width + 2) for cell, width in zip(row[:-1], widths, strict=False))
        too_long = most and len(lead + row[-1]) > most > len(lead) + _LEAST_ROOM
        lines.append(wrapped(row[-1], lead, len(lead)) if too_long else (lead + row[-1]).rstrip())
    return "\n".join(lines)


def quantity(result: xr.Dataset, name: str, digits: int = DIGITS) -> Quantity:
    """Return one number of a result, with its unit. An angle is given in degrees."""
    variable = result[name]
    if variable.attrs["units"] == "rad":
        return Quantity(math.degrees(variable), "degree", digits)
    return Quantity(float(variable), variable.attrs["units"], digits)


def remarked(value: Part, remark: Part) -> Part:
    """Return a value with a remark in brackets after it, if there is one."""
    return text("{value}  ({remark})", value=value, remark=remark) if remark else value


def without_empty_columns(rows: Sequence[Row]) -> list[Row]:
    """Drop the empty columns of a table that has a heading."""
    kept = [any(cell not in ("", "-") for cell in column[1:]) for column in zip(*rows, strict=True)]
    return [tuple(cell for cell, keep in zip(row, kept, strict=True) if keep) for row in rows]


def numerical_error(result: xr.Dataset, name: str) -> Part:
    """Return a remark on a variable's numerical error, if it has one. That of the lift coefficient is absolute."""
    if not ((error := float(result.get(f"{name}_error", 0))) > 0 and result[name]):
        return ""
    return f"numerical error ± {error:.1g}" if name == "lift_coefficient" else f"numerical error {percent(error)}"


def percent(share: float) -> str:
    """Write a small share as a percentage with one significant digit, and without an exponent."""
    return f"{np.format_float_positional(float(f'{100 * share:.1g}'), trim='-')} %"


def with_error(result: xr.Dataset, name: str) -> Part:
    return remarked(quantity(result, name), numerical_error(result, name))
