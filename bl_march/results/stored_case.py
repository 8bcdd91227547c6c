"""The case that a result was solved from: what kind of case it is, and which units it is shown in."""

import tomllib
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import xarray as xr

from bl_march.case.keys import quantity_of
from bl_march.case.kind import CaseKind, case_kind
from bl_march.case.loading import load_case
from bl_march.case.model import Case
from bl_march.reading.toml_text import TomlTable
from bl_march.reading.units import parse_unit
from bl_march.records.units import DIGITS, ShownUnit, Units

Attributes = Mapping[Any, Any]


@lru_cache(maxsize=8)
def parsed_case(text: str) -> TomlTable:
    return tomllib.loads(text)


@lru_cache(maxsize=8)
def _loaded(text: str) -> tuple[Case, CaseKind]:
    case = load_case(parsed_case(text))
    return case, case_kind(case)


def stored_case(result: xr.Dataset) -> TomlTable:
    """Return the case's tables as they are written in the result."""
    return parsed_case(result.attrs["case"])


def case_of(result: xr.Dataset) -> Case:
    return _loaded(result.attrs["case"])[0]


def kind_of(result: xr.Dataset) -> CaseKind:
    """Return the kind of a result. That of a sweep is the kind of the case that was varied."""
    return _loaded(result.attrs["case"])[1]


def shown_in(result: xr.Dataset, system: str | None) -> xr.Dataset:
    """Return the result, marked to be printed and drawn in "si" or "us" units."""
    return result.assign_attrs(shown_in=system.lower()) if system else result


def units_of(attributes: Attributes) -> Units:
    """Return the units of the result with these attributes. Its temperatures are in the unit that its case used."""
    own = parsed_case(attributes.get("case", "")).get("output", {}).get("temperature_unit", "K")
    return Units(attributes.get("shown_in", ""), attributes.get("temperatures_in", own))


def with_units_of(result: xr.Dataset, other: xr.Dataset) -> xr.Dataset:
    return result.assign_attrs(temperatures_in=units_of(other.attrs).temperature)


def is_us(attributes: Attributes) -> bool:
    return attributes.get("shown_in") == "us"


def shown_unit(units: str, attributes: Attributes) -> ShownUnit:
    return units_of(attributes).of(units)


def stored_unit(units: str, attributes: Attributes) -> ShownUnit:
    """Programs read JSON and CSV, so those are in SI and in kelvin unless US units are asked for."""
    return shown_unit(units, attributes) if is_us(attributes) else ShownUnit(units)


def in_words(value: float, units: str, attributes: Attributes, digits: int = DIGITS) -> str:
    return units_of(attributes).text(value, units, digits)


def typed_unit(sweep: xr.Dataset, key: str) -> ShownUnit | None:
    """Return the unit in which a sweep's key was typed. There is none if a system of units is asked for."""
    label, kind = sweep[key].attrs.get("typed_in"), quantity_of(key)
    if not (label and kind) or sweep.attrs.get("shown_in"):
        return None
    return ShownUnit(label, *parse_unit(label, kind))
