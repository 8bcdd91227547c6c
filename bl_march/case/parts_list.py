"""A list of heaters from a table file: by their edges, by centre and size, or as a placement file has them."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from bl_march.errors import CaseError
from bl_march.reading import context, units
from bl_march.reading.tables.blocks import Block, choose_block, decimal_of
from bl_march.reading.tables.cells import Line, Sheet, UncalculatedFormula, is_number, is_quantity, split_cells
from bl_march.reading.tables.columns import Role, column_in_si, heading, squeezed
from bl_march.reading.tables.sheets import read_sheets
from bl_march.reading.text import listing
from bl_march.reading.toml_text import TomlTable


def _lengths(axes: str, *patterns: str) -> Role:
    return Role(units.LENGTH, tuple(pattern.replace("#", axis) for axis in axes for pattern in patterns))


_FIRST, _LAST = ("#min", "min#", "#start", "start#", "#from", "#1"), ("#max", "max#", "#end", "end#", "#to", "#2")
_CENTRE = ("#", "#c", "c#", "#centre", "#center", "centre#", "center#", "mid#", "#mid", "pos#", "#pos")
_SIZE = ("d#", "l#", "size#", "#size")
_ROLES = {
    "name": Role(
        units.PURE, ("name", "part", "ref", "refdes", "reference", "designator", "component", "label", "id", "chip")
    ),
    "from": _lengths("x", "from", "start", *_FIRST),
    "to": _lengths("x", "to", "end", *_LAST),
    "left": _lengths("yz", "left", *_FIRST),
    "right": _lengths("yz", "right", *_LAST),
    "x": _lengths("x", *_CENTRE),
    "z": _lengths("yz", *_CENTRE),
    "length": _lengths("x", "length", "len", "l", *_SIZE),
    "width": _lengths("yz", "width", "w", *_SIZE),
    "size": _lengths("x", "size", "side"),
    "rotation": Role(units.ANGLE, ("rotation", "rot", "orientation")),
    "face": Role(units.PURE, ("layer", "tb", "side")),
    "power": Role(units.POWER, ("power", "p", "q", "dissipation", "pd", "tdp", "heat", "load", "watts")),
    "heat_flux": Role(units.HEAT_FLUX, ("heatflux", "flux")),
    "resistance": Role(
        units.RESISTANCE, ("resistance", "thermalresistance", "r", "rth", "rjb", "rthjb", "thetajb", "θjb", "rθjb")
    ),
}
_WORDS = ("name", "face")  # These columns hold no numbers.
_EXTENTS = (("from", "to", "x", "length"), ("left", "right", "z", "width"))
_FEWEST_COLUMNS = 3  # A part needs two edges and a power.
_MOST_TITLES = 60  # The headings stand among so many first lines.
_SUMS = ("total", "totals", "sum")
_SAME_SUM = 0.01  # A total may be rounded.
_NOTHING = ("", "-", "n/a", "na", "none")
_BOTTOM = re.compile(r"b|bot|bottom(layer|side)?|bcu|back")
_SPACED_HEADING = re.compile(r'"[^"]*"|(?:(?:Mid|Ref|Pad) [XY]\b|\S+)(?:\s*[\[(][^\])]*[\])])?')
_ROUNDING = 1e-9  # An edge that is within this share of a part's size from zero is at zero.
_MILLIMETRE = 1e-3
_LARGEST_BOARD = 1.0  # This is in metres. A placement file's bare numbers are millimetres if they are larger than this.
_LARGEST_IN_INCHES = 20.0  # Bare coordinates that all stay under this might be inches.
_SQUARE_ENOUGH = 0.05  # A part that is turned by less than this, in radians, counts as aligned with the flow.

Part = TomlTable  # These are the keys of a [[wall.heater]] table, and at first the file's other columns.


def _columns(names: list[str]) -> dict[str, list[int]]:
    found = {
        key: [column for column, name in enumerate(names) if squeezed(heading(name, role.kind).name) in role.names]
        for key, role in _ROLES.items()
    }
    return {key: columns for key, columns in found.items() if columns}


def _names(line: Line, delimiter: str) -> list[str]:
    """Between spaces a unit belongs to the heading before it. The cells of a comment have not been split yet."""
    if delimiter == " ":
        return [each.strip('"') for each in _SPACED_HEADING.findall(line.text)]
    return line.cells or (split_cells(line.text, delimiter) if delimiter else [])


def _delimiter(texts: list[str]) -> str:
    """Choose the one that parts the most headings. The rows cannot tell, since they hold names and empty cells."""

    def headings(delimiter: str) -> int:
        lines = (
            Line(0, split_cells(text, delimiter), text)
            for text in texts[:_MOST_TITLES]
            if "\t\t" not in text or delimiter != "\t"
        )
        return max((len(_columns(_names(line, delimiter))) for line in lines), default=0)

    return max(";\t|, ", key=headings)


def _cell(row: Line, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""


def _is_a_sum(row: Line, found: dict[str, list[int]]) -> bool:
    """A row that is named Total and has no place. One with a place is judged by its power, in `_without_sums`."""
    places = [column for key in ("from", "x") for column in found.get(key, ())]
    return squeezed(row.cells[0]) in _SUMS and not any(is_quantity(_cell(row, column)) for column in places)


def _block(sheet: Sheet, file: str) -> Block | None:
    """Return the rows under the first line that reads as headings, and under any line of units there."""
    for index, line in enumerate(sheet.lines[:_MOST_TITLES]):
        names = _names(line, sheet.delimiter)
        found = _columns(names)
        if len(found.keys() - set(_WORDS)) < _FEWEST_COLUMNS:
            continue
        numeric = sorted(column for key in found.keys() - set(_WORDS) for column in found[key])
        rows = [each for each in sheet.lines[index + 1 :] if each.cells and each.cells != line.cells]
        if rows and not any(is_quantity(_cell(rows[0], column)) for column in numeric):
            written = (cell.strip("[]()") for cell in rows.pop(0).cells)
            names = [f"{name} [{unit}]" if unit else name for name, unit in zip_longest(names, written, fillvalue="")]
        rows = [row for row in rows if not _is_a_sum(row, found)]
        # Between spaces, a row that ends early is a part whose last cells are empty.
        delimiter = "" if sheet.delimiter == " " and "rotation" in found else sheet.delimiter
        block = Block(file, delimiter, numeric, len(names), sheet.name, sheet.lines[: index + 1], rows, key="heater")
        block.names = names
        return block if rows else None
    return None


def _chosen_columns(block: Block) -> dict[str, int]:
    found = _columns(block.names)
    # "Side" heads the size of a square part if it has numbers, and else the face of the board.
    for column in set(found.get("size", ())) & set(found.get("face", ())):
        found["face" if any(is_quantity(_cell(row, column)) for row in block.rows) else "size"].remove(column)
    if doubled := [key for key, columns in found.items() if columns[1:] and key not in _WORDS]:
        raise CaseError(f"{block.file} has several columns for {doubled[0]}: {block.listing()}. Rename all but one.")
    return {key: columns[0] for key, columns in found.items() if columns}


def _bare_scale(block: Block, column: int, kind: units.Kind, largest: float, is_placement: bool) -> float:
    """Return the size in SI of a bare 1. KiCad writes millimetres and degrees, and does not say so."""
    if kind == units.ANGLE:
        return math.radians(1)
    if not (is_placement and kind == units.LENGTH and largest > _LARGEST_BOARD):
        return 1.0
    if squeezed(block.name(column)) in _ROLES["x"].names and largest < _LARGEST_IN_INCHES:
        context.note(f"{block.file} gives no unit for its positions, so they are taken as millimetres.", True)
    return _MILLIMETRE


def _values(block: Block, column: int, role: Role, decimal: str | None, is_placement: bool) -> list[float | None]:
    """Return a column in SI. A cell may be empty, or carry a unit of its own."""
    found: dict[int, float] = {}
    if bare := [row for row in block.rows if is_number(_cell(row, column))]:
        numbered = replace(block, rows=bare)
        numbered.names, numbered.proven_marks = block.names, block.proven_marks
        values, has_unit = column_in_si(numbered, column, role.kind, None, decimal, role.names)
        scale = 1.0 if has_unit else _bare_scale(block, column, role.kind, abs(values).max(), is_placement)
        found = dict(zip((row.number for row in bare), (scale * values).tolist(), strict=True))
    for row in block.rows:
        if row.number not in found and (cell := _cell(row, column)).lower() not in _NOTHING:
            try:
                found[row.number] = units.parse_quantity(cell, role.kind)
            except CaseError as error:
                raise CaseError(f"{block.file}, line {row.number}, column {column + 1}: {error}") from None
    return [found.get(row.number) for row in block.rows]


def _words(block: Block, column: int) -> list[str | None]:
    for row in block.rows:
        if isinstance(cell := _cell(row, column), UncalculatedFormula):
            raise CaseError(f"{block.file}: {cell.refusal()}")
    return [_cell(row, column) or None for row in block.rows]


def _turned(part: Part, rotation: float) -> None:
    """Turn a part about its centre. At a slant it keeps its area, and takes the proportions of its bounding box."""
    if not {"x", "length", "width"} <= part.keys() or part["length"] <= 0 or part["width"] <= 0:
        return
    cosine, sine = (round(abs(each(rotation)), 12) for each in (math.cos, math.sin))
    along, across = cosine * part["length"] + sine * part["width"], sine * part["length"] + cosine * part["width"]
    shrink = math.sqrt(part["length"] * part["width"] / (along * across))
    part["length"], part["width"] = shrink * along, shrink * across


def _by_edges(part: Part, origin: str, is_placement: bool) -> Part:
    side = part.pop("size", None)
    for first, last, centre, size in _EXTENTS:
        middle, extent = part.pop(centre, None), part.pop(size, side)
        if first in part and extent is not None:
            part.setdefault(last, part[first] + extent)
        elif first not in part and (middle, extent) != (None, None):
            if middle is None or extent is None:
                raise CaseError(f"{origin}: it needs both its centre, {centre}, and its {size}; or {first} and {last}.")
            part[first], part[last] = middle - extent / 2, middle + extent / 2
            part[first] *= abs(part[first]) > _ROUNDING * extent
        if part.get(first, 0) < 0:
            remedy = " The file's origin must be at a corner of the board." * is_placement
            raise CaseError(
                f"{origin}: its edge `{first}` is at {part[first]:g} m, off the board. "
                f"Move it, or check its size.{remedy}"
            )
    return part


def _placed(parts: dict[int, Part], file: str) -> dict[int, Part]:
    """Apply what a placement file says of its parts, which are given by their line, and tell what is left out."""
    names = {line: part.get("name", f"line {line}") for line, part in parts.items()}
    heated = {line: part for line, part in parts.items() if part.get("power") or part.get("heat_flux")}
    sized = {line for line, part in parts.items() if part.keys() & {"size", "length", "to"}}
    # A placement file lists every resistor and capacitor too, and users give power to a few parts only.
    kept = {
        line: part
        for line, part in parts.items()
        if line in heated or not heated or (line in sized and part.keys() & {"power", "heat_flux"})
    }
    if idle := sorted(parts.keys() - kept.keys(), key=lambda line: (line not in sized, line)):
        # If a part was given a size, its power was probably forgotten.
        shown = listing([names[line] for line in idle])
        context.note(f"In {file}, these parts have no power and are left out: {shown}.", idle[0] in sized)
    # KiCad counts y upwards from the origin, so under an origin at the upper corner it is negative.
    is_mirrored = all(part.get("z", 0) < 0 for part in parts.values())
    bottom, slanted = [], []
    for line, part in kept.items():
        if is_mirrored:
            part["z"] = -part["z"]
        if _BOTTOM.fullmatch(squeezed(part.pop("face", ""))):
            bottom.append(names[line])
        _turned(part, rotation := part.pop("rotation", 0.0))
        if abs(math.remainder(rotation, math.pi / 2)) > _SQUARE_ENOUGH:
            slanted.append(names[line])
    if bottom:
        context.note(
            f"In {file}, these parts are on the bottom of the board: {listing(bottom)}. Their heat is put into the "
            "top face at the same place, so they may run hotter than is shown.",
            True,
        )
    if slanted:
        context.note(
            f"In {file}, these parts stand at a slant: {listing(slanted)}. Each is taken as a rectangle of the same "
            "area that is aligned with the flow.",
            False,
        )
    return kept


def _without_sums(parts: dict[int, Part], file: str) -> dict[int, Part]:
    """Drop a row that is named Total and has the power of all the others. A spreadsheet may sum their places too."""
    kept, whole = dict(parts), sum(part.get("power", 0) for part in parts.values())
    for line, part in parts.items():
        if squeezed(part.get("name", "")) in _SUMS and math.isclose(2 * part.get("power", 0), whole, rel_tol=_SAME_SUM):
            context.note(f"{file}, line {line} is taken for the sum of the other rows, and is left out.", False)
            del kept[line]
    return kept


def names_a_file(raw: object) -> bool:
    return isinstance(raw, Mapping) and "file" in map(context.plain_key, raw)


def read_parts(raw: Mapping[str, Any]) -> list[tuple[str, Part]]:
    """Return each part's place in the file, and its keys."""
    spec = context.plain_keys(raw, ("file", "block", "decimal"))
    path = context.input_file(spec["file"])
    if not (blocks := [block for sheet in read_sheets(path, _delimiter) if (block := _block(sheet, path.name))]):
        raise CaseError(
            f"{path.name} has no rows under headings that are known. Head its columns name, power and either "
            "from, to, left, right or x, z, length, width, with units as in x [mm]."
        )
    block = choose_block(blocks, spec.get("block"))
    chosen, decimal = _chosen_columns(block), decimal_of(spec)
    is_placement = bool(chosen.keys() & {"rotation", "face"})
    columns = {
        key: _words(block, column) if key in _WORDS else _values(block, column, _ROLES[key], decimal, is_placement)
        for key, column in chosen.items()
    }
    parts = {
        row.number: {key: each[index] for key, each in columns.items() if each[index] is not None}
        for index, row in enumerate(block.rows)
    }
    parts, found = _without_sums(parts, path.name), []
    for number, (line, part) in enumerate((_placed(parts, path.name) if is_placement else parts).items(), 1):
        origin = f"{path.name}, line {line}"
        found.append((origin, _by_edges(part, f"{origin}, part {part.get('name', number)}", is_placement)))
    return found
