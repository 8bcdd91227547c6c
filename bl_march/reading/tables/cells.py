"""A table file as lines of cells: delimited text in any dialect, or the sheets of a workbook."""

import csv
import io
import re
import warnings
import zipfile
from collections import Counter, defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from bl_march import limits
from bl_march.errors import CaseError
from bl_march.reading.numerals import NUMBER, plain_signs
from bl_march.reading.text import FULL_WIDTH, decode, read_bytes

_DELIMITERS = (";", "\t", "|", ",", " ")
_COMMENT = re.compile(r"\s*\"?(?!#[A-Z/0]+[!?]|#N/A|#+\"?[,;\t]\s*-?\d)(#+|%+|!+|//)")  # not #DIV/0!
_FLUENT_BLOCK = re.compile(r'\(\(xy/key/label\s+"(.*)"\)')
_FLUENT_LABELS = re.compile(r"\(labels\s+(.*)\)")
_TECPLOT_ZONE = re.compile(r'\s*zone\b(?:.*?\bt\s*=\s*(?:"([^"]*)"|([^,\s]+))|[\s,]+\w+\s*=|\s*$)', re.IGNORECASE)
_TECPLOT_BY_VARIABLE = re.compile(r"\b(datapacking|f)\s*=\s*(fe)?block\b", re.IGNORECASE)
_TECPLOT_VARIABLES = re.compile(r'(?im)^(\s*variables\s*=.*)((?:\n\s*"[^"\n]*"[ ,]*$)+)')
_RUN_TOGETHER = re.compile(r"(?<![^\s])-?\d*\.\d{4,}(?:-?\d*\.\d{4,})+(?![^\s])")
_WITH_UNIT = re.compile(r"([-+]?[\d.,]+(?:[eE][-+]?\d+)?) ?((?:[^\W\d_]|[°%℃])[^,;]{0,24})")
_MOST_COLUMNS = 1000
_MOST_LINES = limits.TABLE_ROWS + 1000  # with room for titles and comments


class Line(NamedTuple):
    number: int
    cells: list[str]
    text: str = ""
    comment: bool = False
    label: str | None = None  # of a block that the file itself marks as starting here


class Sheet(NamedTuple):
    name: str
    delimiter: str  # empty in a workbook
    lines: list[Line]


def is_number(cell: str) -> bool:
    return len(cell) < 100 and NUMBER.fullmatch(plain_signs(cell)) is not None


def _is_quantity(cell: str) -> bool:
    return is_number(cell) or bool((found := _WITH_UNIT.fullmatch(cell)) and not re.search(r"\s[-+]?\d", found[2]))


def _parted(run: re.Match[str]) -> str:
    """Fixed-width numbers that fill their fields, as in 0.00126-10.14013. Each has as many decimals as the last."""
    numbers = re.findall(rf"-?\d*\.\d{{{len(run[0].rpartition('.')[2])}}}", run[0])
    return " ".join(numbers if "".join(numbers) == run[0] else re.split(r"(?<=\d)(?=-)", run[0]))


def without_cell_units(sheet: Sheet) -> tuple[Sheet, dict[int, str]]:
    """Where a column's cells each carry the same unit, it is taken out of them."""
    found: dict[int, Counter[str]] = defaultdict(Counter)
    for line in sheet.lines[:: len(sheet.lines) // 200 + 1] if sheet.delimiter != " " else ():
        for column, cell in enumerate(line.cells):
            if _is_quantity(cell):
                found[column]["" if is_number(cell) else _WITH_UNIT.sub(r"\2", cell)] += 1
    commonest = {column: counts.most_common(1)[0] for column, counts in found.items()}
    units = {column: unit for column, (unit, count) in commonest.items() if unit and count > 1}

    def bare(cells: list[str]) -> list[str]:
        split = [(cell, _WITH_UNIT.fullmatch(cell)) for cell in cells]
        return [
            parts[1] if parts and parts[2] == units.get(column) else cell for column, (cell, parts) in enumerate(split)
        ]

    return sheet._replace(
        lines=[line._replace(cells=bare(line.cells)) for line in sheet.lines]
    ) if units else sheet, units


def split_cells(text: str, delimiter: str) -> list[str]:
    """Trimmed cells, less empty ones at the end."""
    if delimiter == " ":
        cells = re.findall(r'"[^"]*"|\S+', text) if '"' in text else text.split()
    elif '"' in text:
        try:
            cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            cells = [text]
    else:
        cells = text.split(delimiter, _MOST_COLUMNS)
    cells = [cell.strip().strip("\"'").strip() for cell in cells[:_MOST_COLUMNS]]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _delimiter(texts: list[str]) -> str:
    """The one that yields the most rows of numbers, and in those the fewest cells that are not."""
    texts = [text for text in texts if text.strip() and not _COMMENT.match(text)]
    sample = texts[:: len(texts) // 200 + 1]

    def score(delimiter: str) -> tuple[int, int]:
        rows = [
            [(is_number if delimiter == " " else _is_quantity)(cell) for cell in split_cells(text, delimiter)]
            for text in sample
        ]
        rows = [row for row in rows if sum(row) >= 2]
        return len(rows), -sum(row.count(False) for row in rows)

    scores = {delimiter: score(delimiter) for delimiter in _DELIMITERS}
    # These are never there by chance, whatever decimal commas or spaces make of the same lines.
    deliberate = ";|" if any("\t\t" in text for text in sample) else ";|\t"
    best = max(scores, key=scores.__getitem__)
    return next((each for each in deliberate if scores[each][0] > len(sample) / 2), best)


def too_many_rows(name: str) -> CaseError:
    return CaseError(f"{name} has more rows than the limit of {limits.TABLE_ROWS:,}. Thin the table.")


def text_sheet(text: str, name: str, delimiter_of: Callable[[list[str]], str] = _delimiter) -> Sheet:
    if text.count("\n") > _MOST_LINES:
        raise too_many_rows(name)
    if _TECPLOT_BY_VARIABLE.search(text):
        raise CaseError(f"{name} is in Tecplot's block format. Write it in the point format, a row for each point.")
    # Tecplot may put each name on a line of its own; empty lines keep the others' numbers.
    text = _TECPLOT_VARIABLES.sub(lambda names: names[0].replace("\n", " ") + "\n" * names[2].count("\n"), text)
    text = _RUN_TOGETHER.sub(_parted, text)
    texts = (text if text.isascii() else text.translate(FULL_WIDTH)).split("\n")
    data = [each if _COMMENT.match(each) else re.sub(r"\s#\s.*", "", each) if "#" in each else each for each in texts]
    delimiter = delimiter_of(data)
    lines = []
    for number, each in enumerate(data, 1):
        if comment := _COMMENT.match(each):
            lines.append(Line(number, [], each[comment.end() :].strip(), comment=True))
        elif block := _FLUENT_BLOCK.match(each):
            lines.append(Line(number, [], label=block[1]))
        elif zone := _TECPLOT_ZONE.match(each):
            lines.append(Line(number, [], label=zone[1] or zone[2] or ""))
        elif labels := _FLUENT_LABELS.match(each):
            lines.append(Line(number, [], labels[1], comment=True))
        else:
            lines.append(Line(number, split_cells(each, delimiter), each))
    return Sheet("", delimiter, lines)


def _cell_text(value: object) -> str:
    # An exponent keeps a stored 1.234 from ever looking like a grouped 1234.
    return "" if value is None else f"{value:.17e}" if isinstance(value, float) else str(value).strip()


def _workbook_sheets(data: bytes, name: str) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > 3 * limits.FILE_BYTES:
            raise CaseError(f"{name} unpacks to over {3 * limits.FILE_BYTES // 10**6} MB. Keep only what is needed.")
        if any(archive.read(entry).count(b"<row ") > _MOST_LINES for entry in archive.infolist()):
            raise too_many_rows(name)
    import openpyxl

    sheets = []
    for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
        sheet.reset_dimensions()
        lines = []
        for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
            if number > _MOST_LINES:
                raise too_many_rows(name)
            cells = [_cell_text(value) for value in row[:_MOST_COLUMNS]]
            while cells and not cells[-1]:
                cells.pop()
            comment = bool(cells) and bool(_COMMENT.match(cells[0])) and len(cells) == 1
            lines.append(Line(number, [] if comment else cells, comment=comment))
        sheets.append(Sheet(sheet.title, "", lines))
    return sheets


def read_sheets(path: Path, delimiter_of: Callable[[list[str]], str] = _delimiter) -> list[Sheet]:
    data = read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise CaseError(f"{path.name} is an old or protected Excel workbook. Save it as .xlsx or .csv.")
    if not data.startswith(b"PK\x03\x04"):
        return [text_sheet(decode(data, path.name), path.name, delimiter_of)]
    try:
        with warnings.catch_warnings(action="ignore"):
            return _workbook_sheets(data, path.name)
    except CaseError:
        raise
    except Exception:  # openpyxl passes on whatever its zip and XML readers raise
        raise CaseError(f"{path.name} is not a readable .xlsx workbook. Save it again, or as .csv.") from None
