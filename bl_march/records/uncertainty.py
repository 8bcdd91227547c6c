"""One reason why a real value may differ from the computed one, and by how much."""

from collections.abc import Mapping
from enum import Enum, auto
from types import MappingProxyType
from typing import NamedTuple

_MOST_LOST = 0.9  # No coefficient falls by more than this share, however uncertain it is.


class Deviation(NamedTuple):
    """How the real problem may differ from the one that was solved. A coefficient changes by a share of itself."""

    friction: float = 0.0
    h: float = 0.0  # This changes the coefficients of heat transfer and of mass transfer alike.
    h_mass: float = 0.0  # This changes that of mass transfer alone.
    h_back: float = 0.0
    temperature: float = 0.0  # Friction and pressure work make the fluid warmer by so many kelvin.
    profile_drag: float = 0.0
    lift: float = 0.0  # This is added to the lift coefficient.
    answers: Mapping[str, float] = MappingProxyType({})  # These are added to the answers, by name and in SI.

    def opposite(self) -> "Deviation":
        """Return the same deviation in the other direction."""
        friction, h, h_mass, h_back, temperature, profile_drag, lift, answers = self
        return Deviation(
            -min(friction, _MOST_LOST),
            -min(h, _MOST_LOST),
            -min(h_mass, _MOST_LOST),
            -min(h_back, _MOST_LOST),
            -temperature,
            -min(profile_drag, _MOST_LOST),
            -lift,
            {name: -change for name, change in answers.items()},
        )


class Nature(Enum):
    """How an uncertainty combines with the others."""

    SCATTER = auto()  # It is independent of the others, so their squares add.
    BIAS = auto()  # The effect is known to be there, so it adds in full.
    REGIME = auto()  # The flow may be of another kind altogether. The range spans that answer too.


class Uncertainty(NamedTuple):
    cause: str  # The summary gives these few words after a wide range.
    nature: Nature
    ends: tuple[Deviation, ...]  # The real problem lies among these and the one that was solved.


def scatter(cause: str, size: Deviation) -> Uncertainty:
    """Return an uncertainty of this size in both directions."""
    return Uncertainty(cause, Nature.SCATTER, (size, size.opposite()))


def bias(cause: str, *ends: Deviation) -> Uncertainty:
    """Return the uncertainty from an effect that is left out."""
    return Uncertainty(cause, Nature.BIAS, ends)
