"""What a column's heading says: which quantity it is, and in what unit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import NamedTuple

from bl_march.arrays import Array
from bl_march.errors import CaseError
from bl_march.reading import units
from bl_march.reading.tables.blocks import Block
from bl_march.reading.text import shown, suggestion
from bl_march.reading.units import Kind, Unit, parse_unit


@dataclass(frozen=True)
class Role:
    """A quantity that a column may hold, and the names it goes by (in lower case, without spaces)."""

    kind: Kind
    names: tuple[str, ...]


POSITION = Role(units.LENGTH, ("x", "s", "position", "distance", "arclength", "xcoordinate", "station"))
_BRACKETS = re.compile(r"(.*?)\s*(?:\[(.*)\]|\((.*)\))")
_GROUP = re.compile(r"\[[^\]]*\]|\((?:[^()]|\([^()]*\))*\)")
_UNIT_NOTE = re.compile(r"(?i)(.*?)\bunits?\b(.*?)(?:[:=]|\bis\b|\bare\b|\s)(.*)")
_SEPARATORS = (r"\s+in\s+", r"\s*,\s*", r"\s*/\s*", r"\s+", "_", "(?=°)")
_OTHER_BRACKETS = str.maketrans("{}<>", "[][]")


class Heading(NamedTuple):
    name: str
    unit: str | None


def squeezed(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.lower())


def _suffix_unit(name: str, suffix: str, kind: Kind) -> str | None:
    """Return the unit that a suffix such as mm, m_s or W_m2 spells, if it is one of this kind."""
    # T_f and T_c are as likely a film or a cold side as a unit; "in" may be an inlet.
    if kind in (units.PURE, units.FRACTION) or (
        kind == units.TEMPERATURE and suffix in tuple("cfr") and len(name) == 1
    ):
        return None
    spaced = suffix.replace("_per_", "/")
    for text in (spaced.replace("_", " "), spaced.replace("_", "/", 1).replace("_", " ")):
        if units.is_unit(text, kind):
            return text
    return None


def heading(text: str, kind: Kind) -> Heading:
    """Read `x [mm]`, `T (°C)`, `x / mm`, `x in mm`, `x, mm` or `x_mm`."""
    text = " ".join(text.translate(_OTHER_BRACKETS).split())  # A spreadsheet's heading may have a line break.
    for group in _GROUP.finditer(text) if any(kind.dimensions) else ():
        # More may follow the unit, as in COMSOL's `T (degC) @ U0=5`.
        if units.is_unit(group[0][1:-1], kind):
            return Heading(text[: group.start()].strip(), group[0][1:-1].strip())
    text = text.partition("@")[0].strip()
    for separator in _SEPARATORS:
        for cut in list(re.finditer(separator, text))[:6]:
            if unit := _suffix_unit(text[: cut.start()], text[cut.end() :], kind) or "":
                return Heading(text[: cut.start()], unit)
    if bracketed := _BRACKETS.fullmatch(text):
        unit = (bracketed[2] or bracketed[3] or "").strip()
        return Heading(bracketed[1], None if unit in ("", "-", "1", "x") else unit)
    if kind == units.LENGTH and re.fullmatch(r"\w+\s*/\s*\w+", text):
        # As in x/c, the unit is unknown, and the user is asked for it.
        return Heading(*(part.strip() for part in text.split("/")))
    return Heading(text, None)


def named(block: Block, role: Role) -> list[int]:
    """Return the columns whose heading is one of the role's names."""
    return [column for column in block.numeric if squeezed(heading(block.name(column), role.kind).name) in role.names]


def _alike(block: Block, role: Role) -> list[int]:
    """Return the columns that a reader might take for the role, such as T1, T_inf and Temperature (top) for T."""
    coordinates = ("y", "z") if role == POSITION else ()
    words = {
        column: re.findall(r"[^\W\d_]+", heading(block.name(column), role.kind).name.lower())
        for column in block.numeric
    }
    return sorted(
        {*named(block, role), *(column for column, own in words.items() if set(own) & {*role.names, *coordinates})}
    )


def chosen_column(block: Block, wanted: object, kind: Kind) -> int:
    if isinstance(wanted, Integral) and not isinstance(wanted, bool):
        matches = [int(wanted) - 1] if 1 <= int(wanted) <= max(block.width, len(block.names)) else []
    else:
        text, columns = str(wanted).strip(), range(len(block.names))
        matches = [column for column in columns if block.name(column) == text] or [
            column
            for column in columns
            if text.lower() in (block.name(column).lower(), heading(block.name(column), kind).name.lower())
        ]
    if len(matches) != 1:
        raise CaseError(
            f"{block.file} has {'several columns' if matches else 'no column'} {shown(wanted)}."
            f"{'' if matches else suggestion(str(wanted), block.names)} Its columns are {block.listing()}; "
            "give one of them, by name or by number from 1."
        )
    return matches[0]


def choose_pair(
    block: Block, role: Role, wanted: Sequence[object] | None, position: Role = POSITION
) -> tuple[int, int]:
    """Return the columns of x and of the value. Where the file leaves a choice, the user must make it."""
    if wanted is not None:
        first, second = chosen_column(block, wanted[0], position.kind), chosen_column(block, wanted[1], role.kind)
        if first == second:
            raise CaseError("columns names the same column twice. Give that of x, then that of the values.")
        return first, second
    places, values = _alike(block, position), _alike(block, role)
    for column in (each for each in range(len(block.names)) if each not in block.numeric and not values):
        if squeezed(heading(block.name(column), role.kind).name) in role.names:
            raise CaseError(f"{block.file}: its column {shown(block.name(column))} holds no numbers. Fill it in.")
    if len(block.numeric) == 2:
        first, second = block.numeric
        swapped = named(block, position) == [second] or (values == [first] and first not in places)
        return (second, first) if swapped else (first, second)
    if len(places) == len(values) == 1 and places != values and named(block, position) and named(block, role):
        return places[0], values[0]
    raise CaseError(
        f"{block.file} has several columns that could be meant: {block.listing()}. "
        "Name that of x and that of the values, as in columns = [1, 2]."
    )


def _noted_unit(block: Block, kind: Kind, names: Sequence[str]) -> str | None:
    """Return a unit from the text above the numbers, as in `Length unit: mm`, `Units: mm, degC` or `x in mm`."""
    found = set()
    for line in block.preamble[-30:] if any(kind.dimensions) else ():
        text = line.text or ", ".join(line.cells)
        if note := _UNIT_NOTE.fullmatch(text):
            words = [word.strip("[]().\"' ") for word in re.split(r"[,;:=]|\s{2,}|\band\b", note[3])]
            found |= {word for word in words if not word[:1].isdigit() and units.is_unit(word, kind)}
        for part in re.split(r"[,;]|:\s(?=\S+\s+(?:in\b|[\[(]))|\band\b", text):
            name, unit = heading(re.sub(r"\s*[:=]\s*", " in ", part.strip(" .")), kind)
            if (
                unit
                and squeezed(re.sub(r"(?i)\b(all|is|are|given)\b", "", name)).removesuffix("s")
                in {each.removesuffix("s") or "s" for each in names}
                and not unit[0].isdigit()
                and units.is_unit(unit, kind)
            ):
                found.add(unit)
    if len({parse_unit(unit, kind) for unit in found}) > 1:
        raise CaseError(
            f"{block.file} mentions several units for {kind.name}: {', '.join(sorted(found))}. "
            "Put the right one in the heading."
        )
    return found.pop() if found else None


def column_in_si(
    block: Block, column: int, kind: Kind, stated: str | None, decimal: str | None, names: Sequence[str] = ()
) -> tuple[Array, bool]:
    """Return the column's values, and whether the case or the file gave their unit. It may go by any of `names`."""
    name, written = heading(block.name(column), kind)
    if (
        column in block.cell_units
        and written
        and units.is_unit(written, kind)
        and parse_unit(written, kind) != parse_unit(block.cell_units[column], kind)
    ):
        raise CaseError(
            f"{block.file}: the heading {shown(block.name(column))} and its cells differ in unit. Mend one."
        )
    written = block.cell_units.get(column, written)
    if written is None and stated is None:
        written = _noted_unit(block, kind, (squeezed(name) or "?", *names))
    unit = None if stated is None else parse_unit(stated, kind)
    try:
        from_heading = None if written is None else parse_unit(written, kind)
    except CaseError as error:
        if unit is None:
            key = 'x_unit (for x/c, the chord: "0.3 m")' if kind == units.LENGTH else "unit"
            remedy = f", or give {key}" if block.key == "" else ""
            raise CaseError(
                f"{block.file}, heading {shown(block.name(column))}: {error} Mend the heading{remedy}."
            ) from None
        from_heading = None
    if (
        unit
        and from_heading
        and abs(unit.scale / from_heading.scale - 1) + abs(unit.offset - from_heading.offset) > 1e-9
    ):
        raise CaseError(
            f"{block.file} gives the unit as {shown(written)} and the case as {shown(stated)}. Remove the wrong one."
        )
    scale, offset = unit or from_heading or Unit()
    return block.column(column, decimal) * scale + offset, bool(unit or from_heading)
