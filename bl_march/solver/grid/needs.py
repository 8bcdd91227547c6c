"""What a part of a problem may ask of the grids. It is all that the planner knows of the physics."""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from bl_march.arrays import Array, Curve
from bl_march.solver.grid.stations import Cluster
from bl_march.solver.march import March


class Growth(NamedTuple):
    """A layer that outgrows √x, so that the grid must follow what a coarse march measures of it."""

    start: float  # the x from which it does
    sublayer: float  # first guesses, in η: of its thinnest part…
    height: float  # …and of the room that it takes
    measured_sublayer: Callable[[March], Array]  # at each base station
    reach: float  # the η from within which the stream tells on it
    steepening: Callable[[March], Cluster | None] | None  # finds a front whose place only a march can tell


def _joined(join: Callable[[Any, Any], Any], default: Any) -> Any:
    return field(default=default, metadata={"join": join})


def _finer(one: float, other: float) -> float:
    return min(one, other) or max(one, other)


@dataclass(frozen=True)
class Needs:
    """The defaults ask for nothing. `a | b` asks for all that either does."""

    # Along the surface.
    monitors: tuple[Curve, ...] = _joined(operator.add, ())  # of order one, or rows of such: the stations follow them
    origins: tuple[float, ...] = _joined(operator.add, ())  # singular places, besides the inputs' jumps
    clusters: tuple[Cluster, ...] = _joined(operator.add, ())
    similar: float = _joined(min, math.inf)  # how far the layer keeps the shape that it starts with, at most
    approach: float = _joined(_finer, 0.0)  # spacing ahead of each jump and of the end, where news travels upstream

    # Across the layer, in η.
    scales: tuple[Callable[[Array, Array, float], Array], ...] = _joined(operator.add, ())  # g, from x, g and the top
    thinning: float = _joined(operator.mul, 1.0)  # of the sublayer, against a plain layer's
    sublayer: float = _joined(min, math.inf)
    height: float = _joined(max, 0.0)
    even_to: float = _joined(max, 0.0)  # more nodes, evenly spaced up to here
    rooms: tuple[Callable[[March, float, float], float], ...] = _joined(operator.add, ())  # the top, from δ99 and δt
    more_nodes: int = _joined(max, 1)  # times the usual number
    dense: bool = _joined(max, False)  # see Nodes
    confined: bool = _joined(max, False)  # the top is fixed, and its place is the body's own
    shear_stays_low: bool = _joined(max, False)  # even as the layer swells towards separation
    growth: Growth | None = field(default=None, metadata={"join": lambda one, other: one or other})

    # Error control.
    unsettled: tuple[Callable[[Array, float], Array], ...] = _joined(operator.add, ())  # see `is_clear`
    first_shown: float = _joined(max, 0.0)  # share of the run that is not reported
    ragged: bool = _joined(max, False)  # the error has other terms beside its even powers of the step

    def __or__(self, other: "Needs") -> "Needs":
        return Needs(*map(operator.call, _JOINS, vars(self).values(), vars(other).values()))

    def is_clear(self, x: Array, end: float) -> Array:
        """Whether the tolerance applies at each x, in a march that gets to `end`."""
        clear = x > 0
        for unsettled in self.unsettled:
            clear &= ~unsettled(x, end)
        return clear


_JOINS = [each.metadata["join"] for each in fields(Needs)]
