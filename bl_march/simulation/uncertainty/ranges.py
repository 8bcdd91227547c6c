"""Combining uncertainties into the range in which a real value lies, nine times in ten."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from bl_march.records.uncertainty import Deviation, Nature, Uncertainty


class Range(NamedTuple):
    """What must be added to a value to give the two ends of its range."""

    below: float
    above: float
    cause: str  # This uncertainty adds most to the range.


class _Side:
    """The uncertainties on one side of a value, as distances from it."""

    __slots__ = ("biases", "regime", "squares")

    def __init__(self) -> None:
        self.squares, self.biases, self.regime = 0.0, list[float](), 0.0

    def add(self, nature: Nature, distance: float) -> None:
        if nature is Nature.SCATTER:
            self.squares += distance * distance
        elif nature is Nature.BIAS:
            self.biases.append(distance)
        else:
            self.regime = max(self.regime, distance)

    def total(self, room: float) -> float:
        """Return the distance to the end of the range.

        `room` is the distance to zero on this side. Several losses that each leave something cannot together leave
        less than nothing, so they are multiplied as shares of that room.
        """
        parts = [*self.biases, max(math.sqrt(self.squares), self.regime)]
        if not max(parts) <= room < math.inf:
            return sum(parts)
        return room * (1 - math.prod(1 - each / room for each in parts))


def combined(
    values: Mapping[str, float],
    uncertainties: Iterable[Uncertainty],
    respond: Callable[[Deviation], Mapping[str, float]],
) -> dict[str, Range]:
    """Return the range of each value. `respond` gives what a deviation adds to the values."""
    sides = {name: (_Side(), _Side()) for name in values}
    causes = dict.fromkeys(values, (0.0, ""))
    for cause, nature, ends in uncertainties:
        changes = [respond(each) for each in ends]
        for name, (below, above) in sides.items():
            least = most = 0.0
            for each in changes:
                change = each.get(name, 0.0)  # A change that is NaN fails both of these tests.
                if change < least:
                    least = change
                elif change > most:
                    most = change
            if least or most:
                below.add(nature, -least)
                above.add(nature, most)
                causes[name] = max(causes[name], (max(-least, most), cause))
    return {
        name: Range(
            -below.total(values[name] if values[name] > 0 else math.inf),
            above.total(-values[name] if values[name] < 0 else math.inf),
            causes[name][1],
        )
        for name, (below, above) in sides.items()
    }
