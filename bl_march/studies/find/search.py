"""The key that is varied, and the search for roots and minima of a function that has no value at some places."""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from bl_march.api import load_case
from bl_march.case.distributions import Constant, Distribution
from bl_march.case.keys import is_whole_key, quantity_of, split_key, value_at
from bl_march.case.model import Case
from bl_march.case.schedules import Schedule
from bl_march.errors import CaseError
from bl_march.reading import units

_DECADES = 4  # The search goes so many decades each way from the case's own value.
_WHOLE_NUMBERS = ("body.sides", "numerics.nx", "numerics.ny")
_KELVIN, _RADIANS = 30.0, 0.1  # These are a large change of a temperature, and of an angle.
_NEXT_TO_NOTHING = 0.01  # A value that may change its sign is stepped evenly under this share of its own size.
# These are in units of the variable's own scale, which for most is a factor of e.
_FIRST_STEP, _STEP_GROWTH = 0.35, 1.5
_SCANNED = 7  # A range that is given is scanned at so many points.
_TO_THE_BRINK = 10  # The gap between a point with a value and one without is halved so often.
_ROOT_ACCURACY, _MINIMUM_ACCURACY = 1e-7, 2e-3  # A minimum is flat, so noise blurs its place.
_ASIDE = (0.5, 0.25, 0.75, 0.1, 0.9)  # When a point in a bracket has no value, these shares of the bracket are tried.


def numeric_key(key: str) -> tuple[str, units.Kind]:
    dotted, kind = ".".join(split_key(key)), quantity_of(key)
    if not (is_whole_key(key) and kind) or dotted in _WHOLE_NUMBERS:
        raise CaseError(f"{key}: find varies a key that takes any number, such as stream.velocity. Sweep this one.")
    return dotted, kind


class Variable:
    """The varied key. Its value is centre + unit × sinh(place) if it may cross zero, and else unit × exp(place)."""

    def __init__(self, case: Case, key: str, within: tuple[object, object] | None) -> None:
        self.case, (self.key, kind) = case, numeric_key(key)
        self.kind = units.PURE if case.dimensionless and any(kind.dimensions) else kind
        own = value_at(case, self.key)
        if isinstance(own, Distribution) and not isinstance(own, Constant):
            raise CaseError(f"{self.key}: it is a distribution, and find varies one number. Give it as one.")
        own = own.value if isinstance(own, Constant) else own if isinstance(own, float) else None
        self.schedule = own if isinstance(own, Schedule) else None
        if self.schedule is not None:
            if kind == units.TEMPERATURE or not self.schedule.peak:
                raise CaseError(
                    f"{self.key}: find can scale the schedule of a power, but not this one. Give one value."
                )
            own = self.schedule.peak
        ends = self._ends(within) if within else None
        if ends and (own is None or not ends[0] < own < ends[1]):
            own = math.sqrt(ends[0] * ends[1]) if ends[0] > 0 else sum(ends) / 2
        if own is None or not (own or ends or self.kind == units.ANGLE):
            raise CaseError(f"{self.key}: the case gives no value to start from. Give one, or a range with --within.")
        self.centre, self.unit, self.signed = 0.0, abs(own) or max(map(abs, ends or [1])), True
        if self.kind in (units.TEMPERATURE, units.ANGLE):
            self.centre, self.unit = float(own), _KELVIN if self.kind == units.TEMPERATURE else _RADIANS
        elif ends[0] > 0 if ends else own > 0 and not self._takes(-own):
            self.signed = False
        else:
            self.unit *= _NEXT_TO_NOTHING
        self.start, reach = self.place(own), _DECADES * math.log(10)
        if self.centre:
            reach /= 2
        self.low, self.high = map(self.place, ends) if ends else (-abs(self.start) - reach, abs(self.start) + reach)

    def _ends(self, within: tuple[object, object]) -> list[float]:
        try:
            ends = sorted({float(units.parse_quantity(each, self.kind)) for each in within})
        except (CaseError, TypeError) as error:
            raise CaseError(f"within: {error}") from None
        if len(ends) != 2:
            raise CaseError("within: give two different values of the key, as in --within 1 20.")
        return ends

    def _takes(self, value: float) -> bool:
        try:
            self.case_at(value)
        except CaseError:
            return False
        return True

    def place(self, value: float) -> float:
        return math.asinh((value - self.centre) / self.unit) if self.signed else math.log(value / self.unit)

    def value(self, place: float) -> float:
        return self.centre + self.unit * (math.sinh(place) if self.signed else math.exp(place))

    def case_at(self, value: float) -> Case:
        """A temperature keeps the unit that the case shows it in. A schedule is scaled to have this peak."""
        if self.schedule is not None:
            rows = self.schedule.values * value / self.schedule.peak
            return load_case(self.case, {self.key: self.schedule.as_toml() | {"values": rows.tolist()}})
        own = value_at(self.case, self.key)
        unit = getattr(getattr(own, "value", own), "unit", "") or self.kind.si
        typed = self.kind in (units.TEMPERATURE, units.PRESSURE)
        return load_case(self.case, {self.key: units.Typed(value, unit) if typed else value})


class _NoValueError(Exception):
    pass


class Search:
    """`function` gives NaN where it has no value. `tried` keeps all that it gave."""

    def __init__(self, function: Callable[[float], float], start: float, low: float, high: float) -> None:
        self.function, self.start, self.low, self.high = function, start, low, high
        self.tried: dict[float, float] = {}

    def __call__(self, place: float) -> float:
        if place not in self.tried:
            self.tried[float(place)] = self.function(float(place))
        return self.tried[place]

    def _strictly(self, place: float) -> float:
        if math.isnan(value := self(place)):
            raise _NoValueError
        return value

    def known(self) -> list[tuple[float, float]]:
        return sorted(each for each in self.tried.items() if not math.isnan(each[1]))

    def _outward(self, size: Callable[[float], float]) -> Iterator[None]:
        """Try ever more distant places, first on the side where `size` of the value has been falling."""
        self(self.start)
        ends, steps = [self.start, self.start], [-_FIRST_STEP, _FIRST_STEP]
        while open_sides := [side for side in (1, 0) if ends[side] != (self.low, self.high)[side]]:
            yield
            side = min(
                open_sides, key=lambda each: (np.nan_to_num(size(self(ends[each])), nan=np.inf), abs(steps[each]))
            )
            ends[side] = min(max(ends[side] + steps[side], self.low), self.high)
            steps[side] *= _STEP_GROWTH
            self(ends[side])
        yield

    def _towards_the_gaps(self) -> Iterator[None]:
        """Close in on each place where the values end."""
        for (one, first), (other, second) in list(pairwise(sorted(self.tried.items()))):
            if math.isnan(first) != math.isnan(second):
                good, bad = (other, one) if math.isnan(first) else (one, other)
                for _ in range(_TO_THE_BRINK):
                    middle = (good + bad) / 2
                    good, bad = (good, middle) if math.isnan(self(middle)) else (middle, bad)
                    yield

    def bracket(self) -> tuple[float, float] | None:
        """Return the neighbours between which the value changes its sign, nearest to the start."""
        found = [(one, other) for (one, first), (other, second) in pairwise(self.known()) if first * second <= 0]
        return min(found, key=lambda ends: abs(sum(ends) / 2 - self.start), default=None)

    def root(self) -> float | None:
        """Return where the sign changes. That may be a jump, or the edge of a stretch without values."""
        if not any(self.bracket() for stage in (self._outward(abs), self._towards_the_gaps()) for _ in stage):
            return None
        for _ in range(_TO_THE_BRINK):
            low, high = self.bracket() or (0, 0)
            try:
                return float(brentq(self._strictly, low, high, xtol=_ROOT_ACCURACY, maxiter=60, disp=False))
            except _NoValueError:
                for share in _ASIDE:
                    self(low + share * (high - low))
                if self.bracket() == (low, high):
                    break
        return min(self.bracket() or (), key=lambda each: abs(self(each)))

    def _dip(self) -> tuple[float, float] | None:
        """Return the neighbours of the least value, if it has both."""
        known = self.known()
        least = int(np.argmin([value for _, value in known])) if known else 0
        return (known[least - 1][0], known[least + 1][0]) if 0 < least < len(known) - 1 else None

    def minimum(self, everywhere: bool) -> tuple[float, bool] | None:
        """Return the place of the least value, and whether it lies between others.

        `everywhere` scans the range first.
        """
        for place in np.linspace(self.low, self.high, _SCANNED) if everywhere else ():
            self(place)
        stages = (self._towards_the_gaps(),) if everywhere else (self._outward(float), self._towards_the_gaps())
        if not (self._dip() or any(self._dip() for stage in stages for _ in stage) or self.known()):
            return None
        places = [place for place, _ in self.known()]
        best = places.index(min(places, key=self))
        worst = max(value for _, value in self.known())
        minimize_scalar(
            lambda place: np.nan_to_num(self(place), nan=worst),
            bounds=(places[max(best - 1, 0)], places[min(best + 1, len(places) - 1)]),
            options={"xatol": _MINIMUM_ACCURACY},
        )
        return min(self.known(), key=lambda each: each[1])[0], self._dip() is not None
