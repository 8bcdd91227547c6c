"""Parsing a case file's TOML; where it is broken, showing the line as it should be."""

import re
import tomllib
from collections.abc import Iterator
from typing import Any

from bl_march import limits
from bl_march.errors import CaseError
from bl_march.reading.numerals import NUMBER, number_value, plain_signs
from bl_march.reading.text import printable

TomlTable = dict[str, Any]  # This is a table as a case file has it. Only the schema knows the types of its values.
_PATH = re.compile(r'(?i)(\b(?:file|table|coordinates)\s*=\s*")([^"\n]*\\[^"\n]*)"')
_CURLY = str.maketrans("“”„«»″‘’‚", '""""""\'\'\'')
_ASSIGNMENT = re.compile(r"\s*([\w. -]+?)\s*[=:]\s*(.*?)\s*(#[^\"']*)?")


def _with_forward_slashes(text: str) -> str:
    r"""TOML would read the \t of "data\table.csv" as a tab."""
    return _PATH.sub(lambda found: found[1] + re.sub(r"\\\\|\\(?!u[0-9a-fA-F]{4})", "/", found[2]) + '"', text)


def _mended_values(value: str) -> Iterator[str]:
    bare = value.strip("\"';")
    yield value
    if bare.lower() in ("true", "yes", "on", "false", "no", "off"):
        yield "true" if bare.lower() in ("true", "yes", "on") else "false"
    if value.startswith(("{", "[")):
        value = re.sub(r"(?<![\w.])\.(?=\d)", "0.", value)
        yield value
        yield re.sub(r"(=\s*)([^\s\"'\[{=][^,}=]*?)(\s*[,}])", r'\1"\2"\3', value)
        yield re.sub(r"(?<=[\[,])\s*([^\"',\[\]]*[a-zA-Z°][^\"',\[\]]*?)\s*(?=[,\]])", r' "\1"', value).replace(
            "[ ", "["
        )
        return
    if number := NUMBER.match(plain_signs(bare)):
        rest = plain_signs(bare)[number.end() :]
        digits = f"{number_value(number):.15g}" if "," in number[0] or not rest else number[0]
        yield f'"{digits}{rest}"' if rest else digits
    yield f"'{bare}'" if "\\" in bare or '"' in bare else f'"{bare}"'


def _mended(line: str) -> str | None:
    """Return the line as it was probably meant, if a small change makes it parse."""
    straight = line.translate(_CURLY).strip()
    candidates = [straight, straight + "]", re.sub(r"^(;|//|%)", "#", straight)]
    if (assignment := _ASSIGNMENT.fullmatch(straight)) and assignment[2]:
        key = re.sub(r"[ -]+", "_", assignment[1])
        candidates = [f"{key} = {value}" for value in _mended_values(assignment[2])]
    for candidate in candidates:
        try:
            tomllib.loads(candidate)
        except ValueError:
            continue
        return candidate if candidate != line.strip() else None
    return None


def _explained(error: tomllib.TOMLDecodeError, text: str) -> CaseError:
    lines = text.rstrip().split("\n")
    place = re.search(r"\(at line (\d+)", str(error))
    number = min(int(place[1]), len(lines)) if place else len(lines)
    line, cause = lines[number - 1][:300], str(error).partition(" (at ")[0]
    visible = printable(line.strip())
    if "overwrite" in cause or "twice" in cause:
        return CaseError(f"line {number}: `{visible}` repeats a key or table given above. Keep one.")
    try:
        mended = _mended(line)
    except CaseError as ambiguity:
        return CaseError(f"line {number}: `{visible}`: {ambiguity}")
    remedy = f"Write it as: {mended}" if mended else 'A line is a [table] or key = value, with text in "quotes".'
    return CaseError(f"line {number}: `{visible}` is not valid TOML ({cause.lower()}). {remedy}")


def parse_toml(text: str) -> dict[str, object]:
    # This is checked first, since parsing such a list would itself take many seconds.
    if (
        text.count(",") > limits.TABLE_ROWS
        and max(part.count(",") for part in text.split("[")) > limits.TABLE_ROWS + 10
    ):
        raise CaseError(f"a list has more entries than the limit of {limits.TABLE_ROWS:,} rows. Thin the table.")
    try:
        return tomllib.loads(_with_forward_slashes(text) if "\\" in text else text)
    except tomllib.TOMLDecodeError as error:
        raise _explained(error, text) from None
    except (RecursionError, ValueError):
        raise CaseError("the TOML nests too deeply or holds too long a number. Simplify it.") from None


def parse_value(text: str) -> Any:
    """Read a value from the command line. It is TOML if it can be, and else plain text such as 3 m/s."""
    try:
        return parse_toml(f"value = {text}")["value"]
    except CaseError:
        if text.lstrip().startswith(("{", "[")):
            raise
        return text.strip()
