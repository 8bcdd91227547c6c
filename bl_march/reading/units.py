"""Quantities with units, as textbooks print them.

Unit text is split here and Pint is asked about one symbol at a time, because Pint alone reads
"2,5 m/s" as 25, "60 C" as coulombs and "W/m.K" as W·K/m. Plain SI never loads Pint, which is slow to start.
"""

import itertools
import math
import numbers
import re
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, NamedTuple

from bl_march import limits
from bl_march.errors import CaseError
from bl_march.reading.numerals import NUMBER, number_value, plain_signs
from bl_march.reading.text import shown

Dimensions = tuple[int, ...]  # These are the powers of kg, m, s and K.
LOWEST_BARE_TEMPERATURE = 200.0


@dataclass(frozen=True)
class Kind:
    name: str
    dimensions: Dimensions
    example: str
    si: str = "1"  # This is its SI unit, in CF's spelling.


LENGTH = Kind("a length", (0, 1, 0, 0), '"0.5 m"', "m")
THICKNESS = Kind("a length", LENGTH.dimensions, '"1.6 mm", or for copper "1 oz"', "m")
AREA = Kind("an area", (0, 2, 0, 0), '"4 cm^2"', "m2")
SPEED = Kind("a speed", (0, 1, -1, 0), '"2 m/s"', "m s-1")
TEMPERATURE = Kind("a temperature", (0, 0, 0, 1), '"20 degC"', "K")
PRESSURE = Kind("a pressure", (1, -1, -2, 0), '"1 atm"', "Pa")
DENSITY = Kind("a density", (1, -3, 0, 0), '"1.2 kg/m^3"', "kg m-3")
VISCOSITY = Kind("a dynamic viscosity", (1, -1, -1, 0), '"1.8e-5 Pa s"', "Pa s")
KINEMATIC_VISCOSITY = Kind("a kinematic viscosity", (0, 2, -1, 0), '"1.5e-5 m^2/s"', "m2 s-1")
CONDUCTIVITY = Kind("a thermal conductivity", (1, 1, -3, -1), '"0.026 W/(m K)"', "W m-1 K-1")
SPECIFIC_HEAT = Kind("a specific heat", (0, 2, -2, -1), '"1007 J/(kg K)"', "J kg-1 K-1")
HEAT_FLUX = Kind("a heat flux", (1, 0, -3, 0), '"500 W/m^2"', "W m-2")
FORCE = Kind("a force", (1, 1, -2, 0), '"0.86 N"', "N")
TRANSFER_COEFFICIENT = Kind("a heat transfer coefficient", (1, 0, -3, -1), '"12.7 W/(m^2 K)"', "W m-2 K-1")
POWER = Kind("a power", (1, 2, -3, 0), '"1.8 W"', "W")
MASS_FLOW = Kind("a mass flow", (1, 0, -1, 0), '"0.02 kg/s"', "kg s-1")
VOLUME_FLOW = Kind("a volume flow", (0, 3, -1, 0), '"20 L/min"', "m3 s-1")
# This is the volume that a gas would have at 0 °C and 1 atm, per second.
STANDARD_FLOW = Kind("a flow of gas at standard conditions", (0, 3, -1, 0), '"100 Nm³/h" or "60 scfm"', "m3 s-1")
TIME = Kind("a time", (0, 0, 1, 0), '"90 s"', "s")
ENERGY = Kind("an energy", (1, 2, -2, 0), '"5 kJ"', "J")
HEAT_PER_LENGTH = Kind("a heat rate per length", (1, 1, -3, 0), '"15 W/m"', "W m-1")
RESISTANCE = Kind("a thermal resistance", (-1, -2, 3, 1), '"4 K/W"', "K W-1")
ACCELERATION = Kind("an acceleration", (0, 1, -2, 0), '"9.81 m/s^2"', "m s-2")
EXPANSION = Kind("an expansion coefficient", (0, 0, 0, -1), '"2.1e-4 1/K"', "K-1")
DIFFUSIVITY = Kind("a diffusivity", (0, 2, -1, 0), '"2.5e-5 m^2/s"', "m2 s-1")
LATENT_HEAT = Kind("a latent heat", (0, 2, -2, 0), '"2450 kJ/kg"', "J kg-1")
MASS_FLUX = Kind("a mass flux", (1, -2, -1, 0), '"0.1 g/(m^2 s)"', "kg m-2 s-1")
MOLAR_MASS = Kind("a molar mass", (0, 0, 0, 0), '"18 g/mol"', "kg mol-1")
PURE = Kind("a pure number", (0, 0, 0, 0), "0.7")
FRACTION = Kind("a fraction", (0, 0, 0, 0), '"3 %"')
ANGLE = Kind("an angle", (0, 0, 0, 0), '"30 deg"', "rad")
DIMENSIONAL_KINDS = (
    LENGTH, SPEED, TEMPERATURE, PRESSURE, DENSITY, VISCOSITY, KINEMATIC_VISCOSITY, CONDUCTIVITY, SPECIFIC_HEAT,
    HEAT_FLUX, FORCE, TRANSFER_COEFFICIENT, POWER, MASS_FLOW, VOLUME_FLOW, RESISTANCE, ACCELERATION, EXPANSION,
    LATENT_HEAT, TIME, ENERGY,
)  # fmt: skip
_KINDS_BY_DIMENSIONS = {kind.dimensions: kind for kind in DIMENSIONAL_KINDS}
_MIXED_UP = {(KINEMATIC_VISCOSITY, VISCOSITY): "viscosity", (VISCOSITY, KINEMATIC_VISCOSITY): "kinematic_viscosity"}


class Unit(NamedTuple):
    """SI = scale × value + offset."""

    scale: float = 1.0
    offset: float = 0.0


class Typed(float):
    """A value in SI that remembers its unit, empty if it had none. A temperature's is K, degC, degF or degR."""

    unit: str

    def __new__(cls, value: float, unit: str = "") -> "Typed":
        typed = super().__new__(cls, value)
        typed.unit = unit
        return typed


_THERMOMETERS = {"K": Unit(), "degC": Unit(1.0, 273.15), "degF": Unit(5 / 9, 459.67 * 5 / 9), "degR": Unit(5 / 9)}
_STANDARD_CUBIC_FOOT = 0.3048**3 * 273.15 / (519.67 * 5 / 9)  # It is measured at 60 °F and 1 atm.
_STANDARD_FLOWS = {"scfm": _STANDARD_CUBIC_FOOT / 60, "scfh": _STANDARD_CUBIC_FOOT / 3600} | {
    f"nm{cubed}/{name}": 1 / seconds
    for cubed in ("3", "^3", "³")
    for name, seconds in (("s", 1), ("min", 60), ("h", 3600), ("hr", 3600))
}
_PURE_UNITS = {
    STANDARD_FLOW: _STANDARD_FLOWS,
    PURE: {"-": 1.0, "1": 1.0},
    FRACTION: {"-": 1.0, "1": 1.0, "%": 0.01, "percent": 0.01, "%rh": 0.01, "% rh": 0.01, "kg/kg": 1.0, "g/kg": 1e-3},
    MOLAR_MASS: {"kg/mol": 1.0} | dict.fromkeys(("g/mol", "kg/kmol", "lb/lbmol", "lbm/lbmol", "g mol-1"), 1e-3),
    ANGLE: dict.fromkeys(("°", "deg", "degree", "degrees"), math.pi / 180)
    | dict.fromkeys(("rad", "radian", "radians"), 1.0),
}
_SI: dict[str, tuple[float, Dimensions]] = {
    "kg": (1, (1, 0, 0, 0)), "m": (1, (0, 1, 0, 0)), "s": (1, (0, 0, 1, 0)), "N": (1, FORCE.dimensions),
    "Pa": (1, PRESSURE.dimensions), "J": (1, (1, 2, -2, 0)), "W": (1, (1, 2, -3, 0)),
} | {name: (unit.scale, TEMPERATURE.dimensions) for name, unit in _THERMOMETERS.items()}  # fmt: skip
_FOOT_A_MINUTE = (0.3048 / 60, SPEED.dimensions)
_OUNCE_OF_COPPER = 35e-6  # Foil that weighs one ounce per square foot has this nominal thickness, in metres.
_GALLON = 231 * 0.0254**3  # This is the US gallon.
# Pint lacks these units, or takes them for something else.
_TRADE: dict[str, tuple[float, Dimensions]] = dict.fromkeys(("fpm", "lfm", "lfpm", "sfpm"), _FOOT_A_MINUTE) | {
    "fps": (0.3048, SPEED.dimensions), "ips": (0.0254, SPEED.dimensions), "ipm": (0.0254 / 60, SPEED.dimensions),
    "mpm": (1 / 60, SPEED.dimensions), "psf": (0.45359237 * 9.80665 / 0.3048**2, PRESSURE.dimensions),
    "mil": (25.4e-6, LENGTH.dimensions), "mils": (25.4e-6, LENGTH.dimensions),
} | {
    name: (size, VOLUME_FLOW.dimensions) for name, size in {
        "gpm": _GALLON / 60, "gph": _GALLON / 3600, "lpm": 1e-3 / 60, "lph": 1e-3 / 3600, "lps": 1e-3, "cmh": 1 / 3600,
        "cfs": 0.3048**3, "cfm": 0.3048**3 / 60, "cfh": 0.3048**3 / 3600,
    }.items()
}  # fmt: skip
# Pint puts any prefix on any unit, and so reads kmph as 1000 mph and MBtu as a million Btu.
_PREFIXES = ("nano", "micro", "milli", "centi", "deci", "hecto", "kilo", "mega", "giga")
_METRIC = (
    "meter", "gram", "second", "pascal", "bar", "watt", "joule", "newton", "poise", "stokes", "liter", "calorie",
    "meter_per_second", "watt_hour", "torr", "force_gram", "meter_Hg", "meter_H2O",
)  # fmt: skip
_IN_THOUSANDS = ("british_thermal_unit", "pound_force_per_square_inch", "force_pound")
_AMBIGUOUS = ("ton", "tons", "Mm", "pc")  # A ton may be short or long. A megametre and a parsec are typing mistakes.
_GAUGE_OR_ABSOLUTE = re.compile(
    r"(?i)(.*?(?:pa|bar|psi|psf|atm|torr|hg))[\s_,-]*[(\[]?(g|gauge|gage|a|abs|absolute)\.?[)\]]?"
)
ATMOSPHERE = 101325.0
# These symbols are often run together, as in W/mK, Pas and ms-1, or are in the wrong letter case.
_COMMON = (
    *_SI,
    "kW",
    "kJ",
    "kPa",
    "cm",
    "mm",
    "km",
    "g",
    "h",
    "ft",
    "Btu",
    "lb",
    "cP",
    "cSt",
    "mph",
    "atm",
    "bar",
    "psi",
)
_SPELLINGS = {symbol.lower(): symbol for symbol in _COMMON} | {
    "c": "degC", "f": "degF", "r": "degR", "celsius": "degC", "fahrenheit": "degF", "rankine": "degR",
    "kelvin": "K", "degk": "K", "lbm": "lb", "kmh": "kph", "kmph": "kph", "kph": "kph", "cps": "cP", "cs": "cSt",
    "gr": "g", "gm": "g", "gms": "g", "mb": "mbar", "mbar": "mbar", "hpa": "hPa", "kt": "knot", "kts": "knot",
    "kcal": "kcal", "torr": "torr", "mmhg": "mmHg", "inhg": "inHg", "hr": "h", "sec": "s", "min": "min", "in": "in",
}  # fmt: skip
_DEGREES = re.compile(r"(?:°|deg(?:rees?)?[ _.]?)\s*(celsius|fahrenheit|[CFKR])(?![a-z])", re.IGNORECASE)
_FACTOR = re.compile(r"([^\W\d]+)(?:\s*(?:\^|\*\*)\s*[({]?([+-]?\d)[)}]?|(-?\d))?(?!\d)")


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@lru_cache(maxsize=512)
def _symbol(symbol: str) -> tuple[float, Dimensions] | None:
    if symbol in _SI:
        return _SI[symbol]
    if symbol.lower() in _TRADE:
        return _TRADE[symbol.lower()]
    try:
        prefix, name, _ = _registry().parse_unit_name(symbol)[0]
        usual = name in _METRIC or (prefix == "kilo" and name in _IN_THOUSANDS)
        if symbol in _AMBIGUOUS or (prefix and not (prefix in _PREFIXES and usual)):
            return None
        quantity = _registry().Quantity(1.0, symbol).to_base_units()
    except Exception:  # Pint has many ways to say that it does not know a word.
        return None
    powers = dict(quantity.dimensionality)
    dimensions = tuple(powers.pop(f"[{name}]", 0) for name in ("mass", "length", "time", "temperature"))
    unusable = powers or not any(dimensions) or dimensions == TEMPERATURE.dimensions
    return None if unusable else (float(quantity.magnitude), dimensions)


def _readings(word: str) -> list[tuple[str, ...]]:
    """Return what a word may stand for, with the likeliest first: itself, a respelling, or two symbols run together."""
    respelt = None if word in _AMBIGUOUS else _SPELLINGS.get(word.lower())
    readings: list[tuple[str, ...]] = [(respelt,)] if respelt and (len(word) == 1 or word.islower()) else []
    readings += [(word,), *([(respelt,)] if respelt else [])]
    for cut in range(1, len(word)):
        first, second = word[:cut], "degC" if word[cut:] == "C" else "K" if word[cut:] == "k" else word[cut:]
        if first != second and first in (*_COMMON, "mPa") and second in _COMMON:
            readings.append((first, second))
    return readings


def _factors(text: str) -> list[tuple[str, int, int]] | None:
    """Return the word, the sign and the power of each factor. As in print, all that follows the first slash divides."""
    numerator, _, denominator = text.partition("/")
    if (
        text.count("(") != text.count(")")
        or re.search(r"\([^)]*/", denominator)
        or re.search(r"\)\s*[\d^]|\)\*\*", text)
    ):
        return None
    factors = []
    for part, sign in ((numerator, 1), (denominator, -1)):
        factors += [(found[1], sign, int(found[2] or found[3] or 1)) for found in _FACTOR.finditer(part)]
        if re.sub(r"[\s*./()-]", "", _FACTOR.sub("", part)):
            return None
    return factors if 0 < len(factors) <= 6 and not text.startswith("-") else None


def _combined(
    factors: list[tuple[str, int, int]], readings: tuple[tuple[str, ...], ...]
) -> tuple[float, Dimensions] | None:
    scale, dimensions = 1.0, PURE.dimensions
    for (_, sign, power), symbols in zip(factors, readings, strict=True):
        for symbol in symbols:
            if not (known := _symbol(symbol)):
                return None
            exponent = sign * (power if symbol == symbols[-1] else 1)
            if not 1e-40 < known[0] < 1e34:
                return None
            scale *= known[0] ** exponent if abs(exponent) < 5 else math.nan
            dimensions = tuple(have + exponent * add for have, add in zip(dimensions, known[1], strict=True))
    return (scale, dimensions) if 0 < scale < math.inf else None


def _wrong_unit(text: str, kind: Kind, found: Dimensions | None) -> CaseError:
    other = _KINDS_BY_DIMENSIONS.get(found) if found else None
    if other and (kind, other) in _MIXED_UP:
        return CaseError(
            f"{shown(text)} is the unit of {other.name}, not of {kind.name}. "
            f"Give this value as {_MIXED_UP[kind, other]} instead."
        )
    cause = f"the unit of {other.name}, not of {kind.name}" if other and other != kind else f"not a unit of {kind.name}"
    return CaseError(f"{shown(text)} is {cause}. Write it like {kind.example}.")


@lru_cache(maxsize=512)
def _bare_unit(text: str, kind: Kind) -> Unit:
    if kind in _PURE_UNITS:
        if text.lower() not in _PURE_UNITS[kind]:
            raise _wrong_unit(text, kind, None)
        return Unit(_PURE_UNITS[kind][text.lower()])
    if kind == THICKNESS and re.fullmatch(r"(?i)(oz|ounces?)(\s*/\s*(ft\^?2|sq ?ft))?(\s+(cu|copper))?", text):
        return Unit(_OUNCE_OF_COPPER)
    if kind == PRESSURE and (marked := _GAUGE_OR_ABSOLUTE.fullmatch(text)):
        return Unit(_bare_unit(marked[1], kind).scale, ATMOSPHERE if marked[2][0] in "gG" else 0.0)
    if kind == PRESSURE and text in ("mPa", "mpa"):
        raise CaseError(f"{shown(text)} would be millipascals. Write MPa for megapascals, or else Pa.")
    text = "MPa" if kind == PRESSURE and text in ("Mpa", "MPA") else re.sub(r"^1\s*/", "/", text)
    spelt = _DEGREES.sub(lambda found: f" deg{found[1][0].upper()} ", text).strip()
    if kind == TEMPERATURE and (name := _SPELLINGS.get(spelt.lower())) in _THERMOMETERS:
        return _THERMOMETERS[str(name)]
    found = None
    if factors := _factors(spelt):
        for readings in itertools.product(*(_readings(word) for word, _, _ in factors)):
            if combined := _combined(factors, readings):
                if combined[1] == kind.dimensions and kind != TEMPERATURE:
                    return Unit(combined[0])
                if found not in _KINDS_BY_DIMENSIONS:
                    found = combined[1]
    raise _wrong_unit(text, kind, found)


def _tidy(text: str) -> str:
    if len(text) > limits.QUANTITY_CHARACTERS:
        raise CaseError(f"{shown(text)} is over the limit of {limits.QUANTITY_CHARACTERS} characters for a quantity.")
    degree_signs = str.maketrans({"º": "°", "˚": "°", "℃": "°C", "℉": "°F", "\u212a": "K", "μ": "u", "µ": "u"})
    return plain_signs(text).translate(degree_signs).strip()


def parse_unit(text: str, kind: Kind) -> Unit:
    """Read a unit, perhaps behind a factor, as in "1e-6 m2/s" or an `x_unit` of "0.3 m"."""
    text = _tidy(text)
    factor = NUMBER.match(text) if kind not in (TEMPERATURE, *_PURE_UNITS) else None
    if factor is None:
        return _bare_unit(text, kind)
    scale = number_value(factor) * _bare_unit(text[factor.end() :].strip(), kind).scale
    if not 0 < scale < math.inf:
        raise _wrong_unit(text, kind, None)
    return Unit(scale)


def is_standard_flow(raw: object) -> bool:
    return isinstance(raw, str) and raw.strip().lower().endswith(tuple(_STANDARD_FLOWS))


def is_unit(text: str, kind: Kind) -> bool:
    try:
        parse_unit(text, kind)
    except CaseError:
        return False
    return True


def split_quantity(text: str, kind: Kind) -> tuple[float, str]:
    """Return the number that starts the text, and what follows it."""
    text = _tidy(text)
    if not (number := NUMBER.match(text)):
        raise CaseError(f"{shown(text)} does not start with a number. Write {kind.name} like {kind.example}.")
    value, rest = number_value(number), text[number.end() :].strip()
    if fraction := re.match(r"/\s*([1-9][0-9]*)(?![\d.,])", rest):
        value, rest = value / int(fraction[1]), rest[fraction.end() :].strip()
    return value, rest


def refuse_bare_temperature(lowest: float) -> None:
    if lowest < LOWEST_BARE_TEMPERATURE:
        raise CaseError(
            f"a bare temperature is in kelvin, and {lowest:g} is under the limit of {LOWEST_BARE_TEMPERATURE:g} K "
            f'for one. Give the unit: "{lowest:g} degC" or "{lowest:g} K" (in a distribution, unit = "degC").'
        )


def _as_float(raw: object, kind: Kind) -> float:
    if getattr(raw, "shape", None) == () and not hasattr(raw, "magnitude"):
        raw = raw.item()  # type: ignore[attr-defined]
    if isinstance(raw, bool) or not isinstance(raw, numbers.Real):
        raise CaseError(f"{shown(raw)} is not {kind.name}. Write it like {kind.example}.")
    try:
        return float(raw)
    except OverflowError:
        return math.inf


def parse_quantity(raw: object, kind: Kind) -> float:
    """Return the SI value of a number, or of a string with or without a unit."""
    if isinstance(raw, Typed):
        return raw
    value, rest = split_quantity(raw, kind) if isinstance(raw, str) else (_as_float(raw, kind), "")
    if rest:
        if rest[0].isdigit() and not re.match(r"1\s*/\s*\D", rest):
            raise CaseError(f"{shown(raw)} holds more than one number. Write {kind.name} like {kind.example}.")
        unit = _bare_unit(rest, kind)
        value = value * unit.scale + unit.offset
        rest = next((name for name, known in _THERMOMETERS.items() if kind == TEMPERATURE and known == unit), rest)
    elif kind == TEMPERATURE:
        refuse_bare_temperature(value)
    smallest, largest = limits.MAGNITUDE_RANGE
    if not (value == 0 or smallest <= abs(value) <= largest):
        raise CaseError(f"{shown(raw)} is not a finite number from {smallest:g} to {largest:g} in size. Check it.")
    return Typed(value, rest) if kind in (TEMPERATURE, PRESSURE) else value
