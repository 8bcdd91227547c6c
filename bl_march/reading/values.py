"""Readers for the plain values of a case. Each raises CaseError with the cause and the remedy."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from bl_march import limits
from bl_march.arrays import Array
from bl_march.errors import CaseError
from bl_march.reading import context, units
from bl_march.reading.text import shown, suggestion
from bl_march.reading.units import Kind, parse_quantity


@dataclass(frozen=True)
class Reader:
    """The reader of one key's value. It knows what kind of quantity that is, if it is one."""

    read: Callable[[Any], Any]
    kind: Kind | None = None

    def __call__(self, raw: object) -> Any:
        return self.read(raw)


def effective(kind: Kind) -> Kind:
    """In a dimensionless case every quantity is a pure number."""
    return units.PURE if context.dimensionless.get() and any(kind.dimensions) else kind


def quantity(raw: object, kind: Kind) -> float:
    if effective(kind) != kind and isinstance(raw, str) and units.split_quantity(raw, units.PURE)[1]:
        raise CaseError(f"{shown(raw)} has a unit, but the case is [dimensionless]. Give a pure number.")
    value = parse_quantity(raw, effective(kind))
    if effective(kind) == units.TEMPERATURE and value <= 0:
        raise CaseError(f"{shown(raw)} is not above absolute zero. Check the number and its unit.")
    return value


def positive(kind: Kind, or_zero: bool = False) -> Reader:
    def read(raw: object) -> float:
        value = quantity(raw, kind)
        if value < 0 or (value == 0 and not or_zero):
            wanted = "zero or positive" if or_zero else "positive"
            raise CaseError(f"{shown(raw)} must be {wanted}. Write it like {effective(kind).example}.")
        return value

    return Reader(read, kind)


def signed(kind: Kind) -> Reader:
    return Reader(lambda raw: quantity(raw, kind), kind)


def within(kind: Kind, low: float, high: float, remedy: str = "") -> Reader:
    def read(raw: object) -> float:
        value = quantity(raw, kind)
        if not low <= value <= high:
            raise CaseError(f"{shown(raw)} is out of range. {remedy or f'Give a value from {low:g} to {high:g}.'}")
        return value

    return Reader(read, kind)


def angle(raw: object) -> float:
    value = quantity(raw, units.ANGLE)
    if abs(value) >= 2 * math.pi:
        raise CaseError(
            f'{shown(raw)} is a full turn or more; a bare angle is in radians. Write degrees like "30 deg".'
        )
    return value


def whole(low: int, high: int) -> Reader:
    def read(raw: object) -> int:
        value = quantity(raw, units.PURE)
        if value != round(value) or not low <= value <= high:
            raise CaseError(f"{shown(raw)} is outside the limits. Give a whole number from {low} to {high:,}.")
        return round(value)

    return Reader(read, units.PURE)


def flag(raw: object) -> bool:
    if isinstance(raw, bool | np.bool_):
        return bool(raw)
    if isinstance(raw, str) and raw.strip().lower() in ("true", "false"):
        return raw.strip().lower() == "true"
    raise CaseError(f"{shown(raw)} is not a switch. Write true or false.")


def text(raw: object) -> str:
    if (
        not isinstance(raw, str | int | float)
        or isinstance(raw, bool)
        or len(shown(raw) if isinstance(raw, int) else str(raw)) > 1000
    ):
        raise CaseError(f"{shown(raw)} is not text of at most 1,000 characters. Put short text in quotes.")
    return str(raw).encode("utf-8", "replace").decode().replace("\0", "")


def choice(*options: str) -> Callable[[object], str]:
    by_spelling = {context.plain_key(option): option for option in options}

    def read(raw: object) -> str:
        if isinstance(raw, str) and context.plain_key(raw) in by_spelling:
            return by_spelling[context.plain_key(raw)]
        close = suggestion(raw, options) if isinstance(raw, str) else ""
        raise CaseError(f"{shown(raw)} is not a choice here.{close} Use one of {', '.join(options)}.")

    return read


def listed(raw: Any, most: int) -> list[object]:
    if isinstance(raw, str | Mapping) or not isinstance(raw, Iterable) or getattr(raw, "ndim", 1) != 1:
        raise CaseError(f"{shown(raw)} is not a list. Write it like [0.1, 0.5].")
    items = list(np.asarray(raw).tolist() if hasattr(raw, "ndim") else raw)
    if len(items) > most:
        raise CaseError(f"the list has {len(items):,} entries, over the limit of {most:,}. Thin it.")
    return items


def numbers(raw: Any, kind: Kind, unit: str | None = None) -> tuple[Array, bool]:
    """Return a list in SI, and whether units were given, for the list or for each entry."""
    items = listed(raw, limits.TABLE_ROWS)
    if unit is None and items and all(isinstance(item, str) for item in items):
        return np.array([quantity(item, kind) for item in items]), True
    if all(type(item) is float for item in items):
        values = np.array(items, dtype=float)
    else:
        values = np.array([parse_quantity(item, units.PURE) for item in items], dtype=float)
    if not (np.abs(values) <= limits.MAGNITUDE_RANGE[1]).all():
        raise CaseError("the list holds an entry that is not a finite number. Mend or remove it.")
    scale, offset = units.Unit() if unit is None else units.parse_unit(unit, effective(kind))
    return values * scale + offset if unit else values, unit is not None


def stations(raw: object) -> tuple[float, ...]:
    items = [raw] if isinstance(raw, str | int | float) else listed(raw, limits.OUTPUT_STATIONS)
    return tuple(sorted(set(map(positive(units.LENGTH), items))))
