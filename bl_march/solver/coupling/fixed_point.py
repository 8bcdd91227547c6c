"""The one outer iteration: finding values that an attempt gives back unchanged, by Anderson's mixing."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np

from bl_march.arrays import Array

Outcome = TypeVar("Outcome")

_ROUNDING = 1e-12  # of a step
_PROGRESS = 0.8  # of the least error so far
_MOST_RETREATS = 5  # in a row, each halfway back to the last attempt that worked
# One value alone: the most and the least that its own step is multiplied by, and the rounds before bisection.
_BOLDEST, _SHYEST, _SECANT_ROUNDS = 5.0, 0.05, 5


class Miss(NamedTuple):
    step: Array  # what the values lack, if nothing else moved with them
    error: float  # relative, that this leaves in the results
    is_last: bool = False  # the outcome is not needed any better


Attempt = Callable[[Array], tuple[Outcome, Miss | None]]  # one that failed has no `Miss`


class Patience(NamedTuple):
    rounds: int = 60  # the hardest walls known take 25
    idle: int = 8  # rounds without progress: the noise of the attempts has set the floor
    memory: int = 30
    reach: float = np.inf  # the most that mixing may add to a value's own step
    fresh_starts: int = 0  # from the best attempt, where a switch makes the earlier ones mislead the mixing


_USUAL = Patience()


class _History:
    """Where each attempt points, and its step in an orthonormal basis, so that long ones are mixed quickly."""

    def __init__(self, rounds: int) -> None:
        self.aims, self.basis, self.steps = list[Array](), list[Array](), np.zeros((rounds, rounds))

    def add(self, values: Array, step: Array) -> None:
        own, rest = self.steps[len(self.aims)], np.array(step, float)
        for _ in range(2):  # Gram and Schmidt's method: twice is enough
            for index, direction in enumerate(self.basis):
                own[index] += (share := direction @ rest)
                rest -= share * direction
        if (size := np.linalg.norm(rest)) > _ROUNDING * np.linalg.norm(step):
            own[len(self.basis)] = size
            self.basis.append(rest / size)
        self.aims.append(values + step)

    def mixed(self, memory: int, reach: float) -> Array:
        """The blend of the last attempts whose steps blend to the least."""
        aims, steps = self.aims[-memory:], self.steps[: len(self.aims), : len(self.basis)][-memory:]
        blend = np.linalg.lstsq((steps[:-1] - steps[-1]).T, -steps[-1], rcond=_ROUNDING)[0]
        leap = sum((share * (aim - aims[-1]) for share, aim in zip(blend, aims, strict=False)), 0 * aims[-1])
        return aims[-1] + leap / max(np.abs(leap).max() / reach, 1)


def _bracketed(values: Array, steps: Array) -> float:
    """For one value that is the secant method. Between two that step towards each other, it can always bisect."""
    low, high = values[steps > 0].max(initial=-np.inf), values[steps < 0].min(initial=np.inf)
    with np.errstate(all="ignore"):
        gain = np.nan_to_num((values[-2] - values[-1]) / (steps[-1] - steps[-2]), nan=1)
    secant = values[-1] + steps[-1] * (np.clip(gain, _SHYEST, _BOLDEST) if gain > 0 else _BOLDEST)
    trusted = low < secant < high and len(values) <= _SECANT_ROUNDS
    return float(secant if trusted or np.isinf(high - low) else (low + high) / 2)


def _best_attempt(
    attempt: Attempt[Outcome], values: Array, wanted: float, patience: Patience
) -> tuple[Outcome, float, Array]:
    """Its outcome, its error, and the values that it asks for."""
    history, tried = _History(patience.rounds), list[tuple[float, float]]()
    best: tuple[Outcome, float, Array] | None = None
    idle, retreats, worked = 0, 0, values
    for _ in range(patience.rounds):
        outcome, miss = attempt(values)
        if miss is None:
            if not best or (retreats := retreats + 1) > _MOST_RETREATS:
                break
            values = (values + worked) / 2
            continue
        idle, retreats, worked = idle + 1 if best and miss.error > _PROGRESS * best[1] else 0, 0, values
        if best is None or miss.error < best[1]:
            best = outcome, miss.error, values + miss.step
        if miss.error <= wanted or miss.is_last or idle > patience.idle:
            break
        if len(values) == 1:
            tried.append((values[0], miss.step[0]))
            values = np.array([_bracketed(*np.array(tried[-patience.memory :]).T)]) if tried[1:] else values + miss.step
        else:
            history.add(values, miss.step)
            values = history.mixed(patience.memory, patience.reach)
    return best or (outcome, np.inf, values)


def fixed_point(
    attempt: Attempt[Outcome], values: Array, wanted: float, patience: Patience = _USUAL
) -> tuple[Outcome, float]:
    """Returns the best outcome, and the error that is left in it."""
    found = []
    for _ in range(1 + patience.fresh_starts):
        outcome, error, values = _best_attempt(attempt, values, wanted, patience)
        found.append((outcome, error))
        if not wanted < error < np.inf:
            break
    return min(found, key=lambda each: each[1])
