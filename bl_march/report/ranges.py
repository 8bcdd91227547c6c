"""A value with its range, as "246 W ± 2 %" or as "313 W (real value 300 to 560 W: the layer may be turbulent)"."""

import math
from typing import NamedTuple

import xarray as xr

from bl_march.records.text import Part, Quantity, Text, joined, text
from bl_march.records.units import TEMPERATURE_DIFFERENCE

RANGED_DIGITS = 3  # No range is so narrow that a fourth digit means anything.
# A range is given by its ends if one of them is over the first share away, or if they differ by the second.
_WIDE, _LOPSIDED = 0.205, 0.08
_UNSEEN_SHARE, _UNSEEN_KELVIN = 5e-4, 0.05
_WIDE_KELVIN = 1.0  # A range of under so many kelvin is never wide.


class ShownRange(NamedTuple):
    """A range, for a value that is shown without its sign if `sign` is -1."""

    value: float
    low: float
    high: float
    units: str
    scale: float  # The range is judged against this size.

    @classmethod
    def of(cls, result: xr.Dataset, name: str, sign: int = 1) -> "ShownRange | None":
        """Return the range of a variable. A result of an older release has none."""
        if f"{name}_low" not in result:
            return None
        value, *ends = (sign * float(result[name + suffix]) for suffix in ("", "_low", "_high"))
        origin = float(result["T_stream"]) if name.startswith("T_") else 0.0
        scale = 1.0 if name == "lift_coefficient" else abs(value - origin)
        units = result[name].attrs["units"]
        return cls(value, min(ends), max(ends), units, scale) if math.isfinite(sum(ends)) else None

    @property
    def reach(self) -> float:
        return max(self.value - self.low, self.high - self.value)

    @property
    def is_wide(self) -> bool:
        lopsided = abs(self.low + self.high - 2 * self.value)
        if self.units == "K" and self.reach < _WIDE_KELVIN:
            return False
        return bool(self.scale) and (self.reach > _WIDE * self.scale or lopsided > _LOPSIDED * self.scale)

    def plus_or_minus(self, absolute: bool) -> Part:
        """Return the narrow form. It is empty where the value is as good as exact."""
        if self.units == "K":
            kelvin = Quantity(round(self.reach, 1) or 0.1, TEMPERATURE_DIFFERENCE, 2)
            return text("± {kelvin}", kelvin=kelvin) if self.reach > _UNSEEN_KELVIN else ""
        if not self.reach > _UNSEEN_SHARE * self.scale > 0:
            return ""
        if absolute:
            return text("± {reach}", reach=Quantity(self.reach, self.units, 1 if self.reach < 0.1 else 2))
        return f"± {max(round(100 * self.reach / self.scale), 1)} %"

    def ends(self, shown: Part) -> Part:
        """Return the two ends, in the unit that the value itself is shown in."""
        while isinstance(shown, Text):
            shown = next(iter(shown.values.values()))
        factor, units = (
            (shown.value / self.value if self.value else 1.0, shown.units)
            if isinstance(shown, Quantity)
            else (1.0, self.units)
        )
        low, high = sorted(factor * each + 0.0 for each in (self.low, self.high))
        return text(
            "{low:bare} to {high}", low=Quantity(low, units, RANGED_DIGITS), high=Quantity(high, units, RANGED_DIGITS)
        )


def with_range(result: xr.Dataset, name: str, shown: Part, sign: int = 1, brief: bool = False) -> Part:
    """Return the value that is `shown`, followed by its range. Unless it is `brief`, a wide range names its cause."""
    if (found := ShownRange.of(result, name, sign)) is None:
        return shown
    if not found.is_wide:
        return joined(" ", [shown, found.plus_or_minus(absolute=name.startswith(("T_", "lift")))])
    ends = found.ends(shown)
    if brief:
        return text("{value} ({ends})", value=shown, ends=ends)
    cause = result[f"{name}_high"].attrs.get("largest_cause", "")
    return text("{value} (real value {range})", value=shown, range=joined(": ", [ends, cause]))
