"""The points of a sweep: lists and ranges crossed into a grid."""

import math
import re
from collections.abc import Mapping, Sized
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from bl_march import limits
from bl_march.arrays import Array
from bl_march.case.keys import is_whole_key, quantity_of, split_key
from bl_march.errors import CaseError
from bl_march.reading import units, values
from bl_march.reading.numerals import NUMBER
from bl_march.reading.text import shown

if TYPE_CHECKING:
    from pandas import DataFrame

ROW_DIMENSION = "case"


@dataclass(frozen=True)
class Points:
    values: dict[str, list[Any]]  # These are by dotted key, as a case file would give them.
    paired: bool  # The lists are the columns of a table, and not the axes of a grid.

    @property
    def sizes(self) -> dict[str, int]:
        sizes = {key: len(each) for key, each in self.values.items()}
        return {ROW_DIMENSION: next(iter(sizes.values()))} if self.paired else sizes

    @property
    def count(self) -> int:
        return math.prod(self.sizes.values())

    def changes(self, index: int) -> dict[str, Any]:
        places: Any = [index] * len(self.values) if self.paired else np.unravel_index(index, tuple(self.sizes.values()))
        return {key: each[place] for (key, each), place in zip(self.values.items(), places, strict=True)}

    def coordinate(self, key: str) -> Array:
        """Return the key's values in SI, or as text if they are not all quantities."""
        try:
            if kind := quantity_of(key):
                return np.array([_in_si(value, kind) for value in self.values[key]], dtype=float)
        except CaseError:
            pass
        return np.array(
            [getattr(value, "__name__", None) or str(value)[:200] for value in self.values[key]], dtype=object
        )

    def typed_unit(self, key: str) -> str:
        """Return the unit of the key's first value, as it was typed. It is empty for a bare number."""
        first, kind = self.values[key][0], quantity_of(key)
        return units.split_quantity(first, kind)[1] if kind and isinstance(first, str) else ""


def _in_si(value: object, kind: units.Kind) -> float:
    """A number is taken as it is, even one that its point will be refused for."""
    if isinstance(value, float):
        return value
    has_unit = isinstance(value, str) and units.split_quantity(value, kind)[1]
    return units.parse_quantity(value, kind if has_unit else units.PURE)


def _too_many(count: float) -> CaseError:
    return CaseError(
        f"The sweep has {count:,.0f} points, over the limit of {limits.SWEEP_POINTS:,}. Take fewer values."
    )


def with_unit(number: float, unit: str) -> float | str:
    return f"{number!r} {unit}" if unit else number


def _range(text: str, kind: units.Kind) -> list[object]:
    """Read START:STOP:COUNT, perhaps followed by :log. A unit may follow each end, or the whole."""
    found = re.fullmatch(r"([^:]+):([^:]+):([^:]+)(?::\s*(log|lin)\b(.*))?", text, re.IGNORECASE)
    if not found:
        raise CaseError(f"{shown(text)} is not a range. Write START:STOP:COUNT, or START:STOP:COUNT:log.")
    (start, start_unit), (stop, stop_unit), (count, unit) = (
        units.split_quantity(part, kind) for part in found.groups()[:3]
    )
    unit = stop_unit or unit or (found[5] or "").strip() or start_unit
    if count > limits.SWEEP_POINTS:
        raise _too_many(count)
    if count < 2 or count != round(count):
        raise CaseError(f"the last number of {shown(text)} counts the points. Give a whole number from 2.")
    if unit:
        scale, offset = units.parse_unit(unit, kind)
        start = (units.parse_quantity(found[1], kind) - offset) / scale if start_unit not in ("", unit) else start
    logarithmic = (found[4] or "").lower() == "log"
    if logarithmic and start * stop <= 0:
        raise CaseError("a log range cannot reach or cross zero. Give two ends of the same sign.")
    numbers = (np.geomspace if logarithmic else np.linspace)(start, stop, round(count))
    return [with_unit(float(f"{number:.14g}"), unit) for number in numbers]


def _typed_values(text: str, kind: units.Kind | None) -> list[Any]:
    """Read a range, or a list with commas, in which a unit after the last number serves them all."""
    if kind and ":" in text:
        return _range(text, kind)
    items = [item.strip().strip("\"'") for item in text.strip().removeprefix("[").removesuffix("]").split(",")]
    if not all(items) or (kind and any(re.match(r"0\d", item) for item in items)):
        raise CaseError(f"{shown(text)} is not a list. Commas separate the values; write numbers like 1000 and 2.5.")
    if not kind or not all(NUMBER.match(item) for item in items):
        return items
    numbers = [units.split_quantity(item, kind) for item in items]
    return [with_unit(number, unit or numbers[-1][1]) for number, unit in numbers]


def _dotted(key: str) -> str:
    parts = split_key(key)
    if not is_whole_key(key):
        raise CaseError(f"{key}: a sweep varies keys such as stream.velocity, each as a whole.")
    return ".".join(parts)


def frame_points(frame: "DataFrame") -> Points:
    """Return the rows of a DataFrame. A heading is a dotted key, perhaps with a unit, as in "body.length [mm]"."""
    columns: dict[str, object] = {}
    for heading, column in frame.items():
        key, _, unit = (part.strip() for part in str(heading).strip().removesuffix("]").partition("["))
        if key in columns or column.isna().any():
            raise CaseError(f"{key}: its column is given twice, or has an empty cell. Give each case one value.")
        columns[key] = [with_unit(each, unit) if isinstance(each, int | float) else each for each in column.tolist()]
    return grid_points(columns, paired=True)


def grid_points(vary: Mapping[str, object], paired: bool = False) -> Points:
    if not isinstance(vary, Mapping) or not vary:
        raise CaseError('There is nothing to vary. Give keys and values, as in {"stream.velocity": [1, 2, 5]}.')
    lists: dict[str, list[object]] = {}
    for name, given in vary.items():
        key = _dotted(name)
        try:
            if key in lists:
                raise CaseError("it is varied twice. Keep one.")
            if isinstance(given, Sized) and getattr(given, "shape", None) != () and len(given) > limits.SWEEP_POINTS:
                raise _too_many(len(given))
            lists[key] = (
                _typed_values(given, quantity_of(key))
                if isinstance(given, str)
                else values.listed(given, limits.SWEEP_POINTS)
            )
            if not lists[key]:
                raise CaseError("the list is empty. Give one value or more.")
        except CaseError as error:
            raise CaseError(f"{key}: {error}") from None
        if not paired and (count := Points(lists, paired).count) > limits.SWEEP_POINTS:
            raise _too_many(count)
    if paired and len({len(each) for each in lists.values()}) > 1:
        raise CaseError("Paired lists must be equally long. Give each key one value for each case.")
    return Points(lists, paired)
