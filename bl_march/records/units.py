"""The units that values are shown in. The values themselves are always in SI."""

import math
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from bl_march.arrays import Array

if TYPE_CHECKING:
    from xarray import DataArray

Values = TypeVar("Values", float, Array, "DataArray")

_FOOT, _POUND, _HOUR, _RANKINE = 0.3048, 0.45359237, 3600.0, 5 / 9
_POUND_FORCE, _BTU = _POUND * 9.80665, 1055.05585262  # This is the International Table's Btu.
DIGITS = 4  # The physical model is rarely good to more digits.
TEMPERATURE_DIFFERENCE = "kelvin"  # Unlike a temperature, in "K", this is converted without an offset.


class ShownUnit(NamedTuple):
    """SI = scale × shown + offset."""

    label: str
    scale: float = 1.0
    offset: float = 0.0

    def from_si(self, values: Values) -> Values:
        return (values - self.offset) / self.scale


# For each unit in CF's spelling, this gives its spelling in a textbook and the US customary unit.
_UNITS = {
    "1": ("", None),
    "degree": ("°", None),
    "m": ("m", ShownUnit("ft", _FOOT)),
    "s": ("s", None),
    "J": ("J", ShownUnit("Btu", _BTU)),
    "m2": ("m²", ShownUnit("ft²", _FOOT**2)),
    "m s-1": ("m/s", ShownUnit("ft/s", _FOOT)),
    "K s-1": ("K/s", ShownUnit("°F/s", 5 / 9)),
    "m s-2": ("m/s²", ShownUnit("ft/s²", _FOOT)),
    "m2 s-1": ("m²/s", ShownUnit("ft²/s", _FOOT**2)),
    "m2 s-2": ("m²/s²", ShownUnit("ft²/s²", _FOOT**2)),
    "m2 s-3": ("m²/s³", ShownUnit("ft²/s³", _FOOT**2)),
    "s-1": ("1/s", None),
    "kg s-1": ("kg/s", ShownUnit("lb/s", _POUND)),
    "kg h-1": ("kg/h", ShownUnit("lb/h", _POUND)),
    "g h-1": ("g/h", ShownUnit("lb/h", 1000 * _POUND)),
    "mm day-1": ("mm/day", ShownUnit("in/day", 1000 * _FOOT / 12)),
    "kg m-2 s-1": ("kg/(m² s)", ShownUnit("lb/(ft² s)", _POUND / _FOOT**2)),
    "J kg-1": ("J/kg", ShownUnit("Btu/lb", _BTU / _POUND)),
    "m3 s-1": ("m³/s", ShownUnit("ft³/s", _FOOT**3)),
    "W m-1": ("W/m", ShownUnit("Btu/(h ft)", _BTU / _HOUR / _FOOT)),
    "kg m-3": ("kg/m³", ShownUnit("lb/ft³", _POUND / _FOOT**3)),
    "N": ("N", ShownUnit("lbf", _POUND_FORCE)),
    "Pa": ("Pa", ShownUnit("lbf/ft²", _POUND_FORCE / _FOOT**2)),
    "Pa s": ("Pa s", ShownUnit("lb/(ft s)", _POUND / _FOOT)),
    "W": ("W", ShownUnit("Btu/h", _BTU / _HOUR)),
    "W m-2": ("W/m²", ShownUnit("Btu/(h ft²)", _BTU / _HOUR / _FOOT**2)),
    "W m-2 K-1": ("W/(m² K)", ShownUnit("Btu/(h ft² °F)", _BTU / _HOUR / _FOOT**2 / _RANKINE)),
    "W m-1 K-1": ("W/(m K)", ShownUnit("Btu/(h ft °F)", _BTU / _HOUR / _FOOT / _RANKINE)),
    "J kg-1 K-1": ("J/(kg K)", ShownUnit("Btu/(lb °F)", _BTU / _POUND / _RANKINE)),
    "K-1": ("1/K", ShownUnit("1/°F", 1 / _RANKINE)),
}
_TEMPERATURES = {
    "K": ShownUnit("K"),
    "degC": ShownUnit("°C", 1.0, 273.15),
    "degF": ShownUnit("°F", _RANKINE, 459.67 * _RANKINE),
    "degR": ShownUnit("°R", _RANKINE),
}
# When a system is asked for, a case's own temperature unit gives way to these.
_TEMPERATURES_IN = {"us": {"K": "degF", "degC": "degF"}, "si": {"degF": "degC", "degR": "K"}}
INCH = ShownUnit("in", _FOOT / 12)


def rounded(value: float, digits: int = DIGITS) -> str:
    """Write so many significant digits, with an exponent only where the zeros would be hard to count."""
    if not math.isfinite(value):
        return "undefined"
    text = f"{value:.{digits}g}"
    if 10**digits <= abs(float(text)) < min(1e6, 10 ** (digits + 3)):
        return f"{float(text):.0f}"
    return text.replace("e+0", "e").replace("e-0", "e-")


class Units(NamedTuple):
    """A choice of units for display."""

    system: str = ""  # It is "si" or "us" if the user has asked for one.
    temperature: str = "K"  # The case was written in this unit.

    def of(self, units: str) -> ShownUnit:
        """Return the unit in which a value is shown, given its SI unit in CF's spelling."""
        if units == "K":
            return _TEMPERATURES[_TEMPERATURES_IN.get(self.system, {}).get(self.temperature, self.temperature)]
        if units == TEMPERATURE_DIFFERENCE:
            label, scale, _ = self.of("K")
            return ShownUnit("K" if scale == 1 else label, scale)
        label, customary = _UNITS.get(units, (units, None))
        return customary if customary and self.system == "us" else ShownUnit(label)

    def number(self, value: float, units: str, digits: int = DIGITS) -> str:
        """Write an SI value in these units, without the unit. A temperature gets one decimal."""
        shown = self.of(units).from_si(value)
        return f"{shown:.1f}" if units == "K" and math.isfinite(value) else rounded(shown, digits)

    def text(self, value: float, units: str, digits: int = DIGITS) -> str:
        label = self.of(units).label * math.isfinite(value)
        return f"{self.number(value, units, digits)}{'' if label == '°' else ' '}{label}".strip()


SI = Units()
