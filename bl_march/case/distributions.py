"""A quantity along the surface: a constant, an expression, a table or a Python function."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from bl_march.arrays import Array
from bl_march.case.sampled_curves import find_details, find_jumps, find_kinks
from bl_march.errors import CaseError
from bl_march.reading.expression import parse_expression
from bl_march.reading.toml_text import TomlTable
from bl_march.reading.units import Unit

COVERAGE_SLACK = 1e-5  # A table's first and last x may be rounded by this share of the length.
_HALF_A_CELL = 0.62  # This share of the distance between two centres allows for cells that grow by half.


class Distribution:
    """A curve that takes x in metres and gives values in SI. At a step it gives the upstream value."""

    unit_given = True  # This is False where the values are bare numbers.
    knots: Array = np.zeros(0)

    def __call__(self, x: Array) -> Array:
        raise NotImplementedError

    def steps(self, length: float) -> Array:
        """Return where it jumps, between 0 and `length`."""
        return np.zeros(0)

    def kinks(self, length: float) -> Array:
        """Return where its slope jumps."""
        return np.zeros(0)

    def details(self, length: float) -> Array:
        """Return places that trace its narrow features, other than the rows of a table."""
        return np.zeros(0)

    def as_toml(self, length: float) -> object:
        raise NotImplementedError


@dataclass(frozen=True)
class Constant(Distribution):
    value: float

    def __call__(self, x: Array) -> Array:
        return np.full(x.shape, self.value)

    def as_toml(self, length: float) -> object:
        return self.value


@dataclass(frozen=True)
class Expression(Distribution):
    spec: TomlTable  # This is as the case gave it.
    unit: Unit
    x_scale: float
    _details: dict[float, Array] = field(default_factory=dict, compare=False)

    @property
    def unit_given(self) -> bool:  # type: ignore[override]
        return "unit" in self.spec

    def __call__(self, x: Array) -> Array:
        with np.errstate(all="ignore"):
            values = parse_expression(self.spec["expression"]).evaluate(x if self.x_scale == 1 else x / self.x_scale)
            if self.unit_given:
                values = values * self.unit.scale + self.unit.offset
        return values if np.ndim(values) else np.full(x.shape, values)

    def steps(self, length: float) -> Array:
        return (
            np.zeros(0)
            if parse_expression(self.spec["expression"]).smooth
            else find_jumps(self, length, self.details(length))
        )

    def kinks(self, length: float) -> Array:
        return np.zeros(0) if parse_expression(self.spec["expression"]).smooth else find_kinks(self, length)

    def details(self, length: float) -> Array:
        formula = parse_expression(self.spec["expression"])
        if formula.polynomial:
            return np.zeros(0)
        if length not in self._details:
            sums = [lambda x, part=part: part(x / self.x_scale) for part in formula.sums]
            self._details[length] = find_details(self, length, sums)
        return self._details[length]

    def as_toml(self, length: float) -> object:
        return self.spec


@dataclass(frozen=True, eq=False)
class Table(Distribution):
    """A table in ascending x, where a repeated x is a step. Monotone cubics join the rows, so nothing overshoots."""

    x: Array
    values: Array
    x_unit_given: bool = True

    @cached_property
    def knots(self) -> Array:  # type: ignore[override]
        return np.unique(self.x)

    @cached_property
    def _cubics(self) -> Array:
        """Return the coefficients of each interval between the knots, with the highest power first."""
        pieces = []
        cuts = np.flatnonzero(np.diff(self.x) == 0) + 1
        for x, values in zip(np.split(self.x, cuts), np.split(self.values, cuts), strict=True):
            if len(x) == 2:
                pieces.append(np.array([[0], [0], [(values[1] - values[0]) / (x[1] - x[0])], [values[0]]]))
            elif len(x) > 2:
                from scipy.interpolate import PchipInterpolator

                with np.errstate(all="ignore"):
                    pieces.append(PchipInterpolator(x, values).c)
        return np.concatenate(pieces, axis=1)

    def __call__(self, x: Array) -> Array:
        x = x.clip(self.knots[0], self.knots[-1])
        interval = np.maximum(self.knots.searchsorted(x) - 1, 0)
        a, b, c, d = self._cubics[:, interval]
        offset = x - self.knots[interval]
        return ((a * offset + b) * offset + c) * offset + d

    def is_face_centred(self, length: float) -> bool:
        """Return whether the rows stop about half a cell short of each end.

        Their end values then hold up to those ends.
        """
        x = self.x
        if len(x) < 3 or x[0] <= COVERAGE_SLACK * length:
            return False
        return bool(
            0.25 * (x[1] - x[0]) <= x[0] <= _HALF_A_CELL * (x[1] - x[0])
            and length - x[-1] <= _HALF_A_CELL * (x[-1] - x[-2])
        )

    def steps(self, length: float) -> Array:
        places = self.x[1:][np.diff(self.x) == 0]
        return places[(places > 0) & (places < length)]

    def as_toml(self, length: float) -> object:
        return {"x": self.x.tolist(), "values": self.values.tolist()}


@dataclass(frozen=True)
class Function(Distribution):
    """A Python function of x, for arrays or for one number at a time."""

    function: Callable[[Any], Any]
    key: str
    unit_given = False

    def __call__(self, x: Array) -> Array:
        with np.errstate(all="ignore"):
            try:
                return np.broadcast_to(np.asarray(self.function(x.copy()), dtype=float), x.shape).copy()
            except Exception:  # The function is written for one number, as with math.sin or an `if`.
                pass
            try:
                return np.array([float(self.function(each)) for each in x.tolist()])
            except Exception as error:
                raise CaseError(
                    f"{self.key}: the function failed with {error!r}. It must give a number for every x on the body."
                ) from error

    def steps(self, length: float) -> Array:
        return find_jumps(self, length, self.details(length))

    def kinks(self, length: float) -> Array:
        return find_kinks(self, length)

    def details(self, length: float) -> Array:
        return find_details(self, length)

    def as_toml(self, length: float) -> object:
        """A case file cannot hold code, so it gets a dense table of the function instead."""
        steps = self.steps(length)
        x = length * np.r_[np.geomspace(1e-10, 0.01, 400, endpoint=False), np.linspace(0.01, 1, 1000)]
        x = np.union1d(x, self.details(length))
        x = np.sort(np.r_[x[~np.isin(x, steps)], steps, steps])
        behind = np.r_[False, np.diff(x) == 0]
        values = self(np.where(behind, x * (1 + 1e-12), x))
        return Table(x[np.isfinite(values)], values[np.isfinite(values)]).as_toml(length)
