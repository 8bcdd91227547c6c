"""Text whose numbers keep their units until it is shown."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from string import Formatter
from typing import Any, TypeAlias

from bl_march.records.units import DIGITS, SI, Units


@dataclass(frozen=True)
class Quantity:
    """A value in SI, with its unit in CF's spelling and the number of significant digits to show."""

    value: float
    units: str = "1"
    digits: int = DIGITS

    def __float__(self) -> float:
        return float(self.value)


@dataclass(frozen=True)
class Text:
    """A template with named fields, as for `str.format`, and their values.

    A user's own words, such as a heater's name, are always values. So they are never taken for fields or for units.
    """

    template: str
    values: Mapping[str, "Part"]

    def __bool__(self) -> bool:
        """An empty text is false, as an empty string is."""
        return bool(self.template)


Part: TypeAlias = str | float | Quantity | Text
WITHOUT_UNIT = "bare"  # This format of a quantity leaves its unit out, as in "{low:bare} to {high}".


def text(template: str, /, **values: Part) -> Text:
    return Text(template, values)


def joined(separator: str, parts: Iterable[Part]) -> Text:
    """Join the parts that are not empty."""
    filled = (each for each in parts if each or not isinstance(each, str | Text))
    values = {f"part_{number}": part for number, part in enumerate(filled, 1)}
    return Text(separator.join(f"{{{name}}}" for name in values), values)


def rendered(part: Part, units: Units = SI, form: str = "") -> str:
    """Write a part out in the given units. `form` is the format of a pure number, in which % gets a space before it."""
    if isinstance(part, Quantity):
        return (units.number if form == WITHOUT_UNIT else units.text)(part.value, part.units, part.digits)
    if isinstance(part, Text):
        # A template may come from a file, so its fields are only looked up, and never evaluated.
        return "".join(
            literal + ("" if name is None else rendered(part.values[name], units, field_form or ""))
            for literal, name, field_form, _ in Formatter().parse(part.template)
        )
    return format(part, form).replace("%", " %") if form.endswith("%") else format(part, form)


def as_json(part: Part) -> object:
    if isinstance(part, Quantity):
        return {"value": float(part.value), "units": part.units, "digits": part.digits}
    if isinstance(part, Text):
        return {"template": part.template, "values": {name: as_json(each) for name, each in part.values.items()}}
    return part if isinstance(part, str | int) else float(part)


def from_json(stored: Any) -> Part:
    if not isinstance(stored, dict):
        return stored
    if "template" in stored:
        return Text(stored["template"], {name: from_json(each) for name, each in stored["values"].items()})
    return Quantity(stored["value"], stored["units"], stored["digits"])
