"""Inputs that change with time."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from bl_march import limits
from bl_march.arrays import Array
from bl_march.case import distribution_forms as forms
from bl_march.case.distributions import Constant
from bl_march.errors import CaseError
from bl_march.reading import context, units, values
from bl_march.reading.tables.columns import Role
from bl_march.reading.toml_text import TomlTable

POWER = Role(units.POWER, ("p", "power", "q", "load", "watts"))
TEMPERATURE = Role(units.TEMPERATURE, ("temp", "temperature", "ambient"))
_TIME = Role(units.TIME, ("t", "time", "seconds", "elapsed"))
_KEYS = ("t", "values", "unit", "t_unit", "period", "file", "columns", "block", "decimal")
_ROUNDING = 1e-9  # Two times within this share of the period are the same.


class Schedule(float):
    """A value against time. Its rows are joined by straight lines, and a repeated time is a step.

    As a plain number it is the value that a steady case would have: its mean over a period, or else its last value.
    If that is zero, it is the largest value.
    """

    t: Array
    values: Array
    period: float | None
    unit: str

    @classmethod
    def of(cls, t: Array, rows: Array, period: float | None, unit: str = "", steady: float | None = None) -> "Schedule":
        if steady is None:
            steady = np.trapezoid(np.r_[rows[0], rows, rows[-1]], np.r_[0, t, period]) / period if period else rows[-1]
        schedule = cls(steady or rows[np.abs(rows).argmax()])
        schedule.t, schedule.values, schedule.period, schedule.unit = t, rows, period, unit
        return schedule

    @property
    def peak(self) -> float:
        return float(self.values[np.abs(self.values).argmax()])

    @property
    def has_ramps(self) -> bool:
        return bool((np.diff(self.t) * np.diff(self.values)).any())

    def at(self, time: float, after: bool = False) -> float:
        """At a step, return the value ahead of it, or with `after` that behind it."""
        slack = _ROUNDING * (self.period or time) * (1 if after else -1)
        if self.period and time > 0:
            time -= self.period * np.floor((time + slack) / self.period)
        row = int(self.t.searchsorted(time + slack, "right" if after else "left"))
        if not 0 < row < len(self.t):
            return float(self.values[min(row, len(self.t) - 1)])
        share = (time - self.t[row - 1]) / (self.t[row] - self.t[row - 1])
        return float(self.values[row - 1] + share * (self.values[row] - self.values[row - 1]))

    def count(self, duration: float) -> float:
        """Return about how many times `rows_within` gives."""
        if not self.period:
            return float((self.t < duration).sum())
        return len(np.unique(np.r_[0, self.t[self.t < self.period]])) * duration / self.period

    def rows_within(self, duration: float) -> Array:
        """Return the times of all rows, in all periods."""
        starts = self.period * np.arange(np.ceil(duration / self.period)) if self.period else np.zeros(1)
        times = (starts[:, None] + np.unique(np.r_[0, self.t])).ravel()
        return times[times < duration]

    def as_toml(self) -> TomlTable:
        return {"t": self.t.tolist(), "values": self.values.tolist()} | ({"period": self.period} if self.period else {})


def at_time(value: float, time: float, after: bool = False) -> float:
    return value.at(time, after) if isinstance(value, Schedule) else value


def _rows(spec: TomlTable, role: Role) -> tuple[Array, Array, bool]:
    if "file" in spec:
        found = forms.file_columns(spec | ({"x_unit": spec["t_unit"]} if "t_unit" in spec else {}), role, _TIME)
        return found.x, found.values, found.has_unit
    if not {"t", "values"} <= spec.keys():
        raise CaseError('a schedule needs t and values, as in { t = [0, 10, 10], values = [5, 5, 0], unit = "W" }.')
    t_unit, unit = (values.text(spec[key]) if key in spec else None for key in ("t_unit", "unit"))
    return values.numbers(spec["t"], units.TIME, t_unit)[0], *values.numbers(spec["values"], role.kind, unit)


def _read(raw: Mapping[Any, Any], role: Role, from_the_start: bool) -> Schedule:
    spec = context.plain_keys(raw, _KEYS)
    t, rows, has_unit = _rows(spec, role)
    if len(t) != len(rows) or not len(t):
        raise CaseError(f"t has {len(t)} entries and values has {len(rows)}. Give one value for each time.")
    if t[0] < 0 or (np.diff(t) < 0).any():
        where = f"falls after {t[np.argmax(np.diff(t) < 0)]:g} s" if t[0] >= 0 else "is negative"
        raise CaseError(f"the time {where}. List the times in ascending order, from 0 on.")
    if (t[2:] == t[:-2]).any():
        raise CaseError(f"t = {t[2:][t[2:] == t[:-2]][0]:g} s has three values. A step repeats a time just once.")
    if values.effective(role.kind) == units.TEMPERATURE:
        if not has_unit:
            units.refuse_bare_temperature(rows.min())
        values.quantity(f"{float(rows.min())!r} K", role.kind)
    period = None
    if "period" in spec:
        given = spec["period"]
        with_unit = f"{given} {spec['t_unit']}" if "t_unit" in spec and not isinstance(given, str) else given
        if (period := float(values.positive(units.TIME)(with_unit))) * (1 + _ROUNDING) < t[-1]:
            raise CaseError(f"the rows run to {t[-1]:g} s, past the period of {period:g} s. Lengthen the period.")
    shown_in = getattr(values.quantity(f"300 {spec['unit']}", role.kind), "unit", "") if "unit" in spec else ""
    return Schedule.of(t, rows, period, shown_in, rows[0] if from_the_start else None)


def or_scheduled(read: values.Reader, role: Role, from_the_start: bool = False) -> values.Reader:
    """Return a reader that also takes a schedule. `from_the_start` makes its first value the steady one."""

    def read_either(raw: object) -> object:
        if isinstance(raw, Schedule):
            return raw
        return _read(raw, role, from_the_start) if isinstance(raw, Mapping) else read(raw)

    return values.Reader(read_either, read.kind)


def along_x_or_scheduled(raw: object) -> object:
    """Read the temperature behind a wall. A file is a schedule if its first column is a time."""
    keys = {context.plain_key(key) for key in raw} if isinstance(raw, Mapping) else set()
    if isinstance(raw, Mapping) and (keys & {"t", "t_unit", "period"} or ("file" in keys and _has_times(raw))):
        return Constant(_read(raw, TEMPERATURE, False))
    return forms.read_distribution(raw, forms.WALL_TEMPERATURE, "wall.back.temperature")


def _has_times(raw: Mapping[Any, Any]) -> bool:
    try:
        found = forms.file_columns(context.plain_keys(raw, _KEYS), TEMPERATURE, _TIME)
    except CaseError:
        return False
    return found.x_has_unit or found.x_name.strip().lower() in _TIME.names


def read_outputs(raw: object) -> int | tuple[float, ...]:
    """Read a count of evenly spaced times, or a list of times."""
    if not isinstance(raw, list | tuple | np.ndarray):
        return int(values.whole(2, limits.OUTPUT_TIMES)(raw))
    return tuple(
        sorted(
            {float(values.positive(units.TIME, or_zero=True)(each)) for each in values.listed(raw, limits.OUTPUT_TIMES)}
        )
    )
