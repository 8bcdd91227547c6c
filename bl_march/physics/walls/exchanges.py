"""The ways in which a wall loses heat other than to the stream: by radiation, and through its back."""

from dataclasses import dataclass

from bl_march.arrays import Array, Curve
from bl_march.physics.walls.wall import FIXING_CONDUCTANCE, Loss

STEFAN_BOLTZMANN = 5.670374419e-8


def radiated(emissivity: Array, surroundings: Array | float, stream_temperature: float) -> Loss:
    """Return ε σ (T⁴ - Ts⁴)."""
    emission = STEFAN_BOLTZMANN * emissivity
    # In factors, the difference of the fourth powers is exactly zero if the two temperatures are equal.
    difference = (stream_temperature - surroundings) * (stream_temperature + surroundings)
    return Loss(constant=emission * difference * (stream_temperature**2 + surroundings**2), quartic=emission)


@dataclass(frozen=True)
class Radiation:
    """A grey wall that sees only its surroundings, through a transparent fluid."""

    emissivity: Curve
    surroundings: Curve
    on_back: bool = False
    names: tuple[str, str] = ("q_radiation", "heat_radiated")

    def loss(self, x: Array, stream_temperature: float) -> Loss:
        return radiated(self.emissivity(x), self.surroundings(x), stream_temperature)


@dataclass(frozen=True)
class Back:
    """The far side of the wall. Another fluid cools or heats it, or it is held at a temperature."""

    temperature: Curve
    h: Curve | None
    radiation: Radiation | None = None
    names: tuple[str, str] = ("q_back", "heat_back")
    on_back: bool = True

    def loss(self, x: Array, stream_temperature: float) -> Loss:
        """Return h (T - Tb) plus the radiation."""
        h = self.h(x) if self.h else FIXING_CONDUCTANCE + 0 * x
        radiated = self.radiation.loss(x, stream_temperature) if self.radiation else Loss()
        return Loss(radiated.constant + h * (stream_temperature - self.temperature(x)), h, radiated.quartic)
