"""A grey wall that sees only its surroundings, through a transparent fluid."""

from dataclasses import dataclass

from bl_march.arrays import Array, Curve
from bl_march.physics.walls.wall import Loss

STEFAN_BOLTZMANN = 5.670374419e-8


@dataclass(frozen=True)
class Radiation:
    emissivity: Curve
    surroundings: float
    names: tuple[str, str] = ("q_radiation", "heat_radiated")
    on_back: bool = False

    def loss(self, x: Array, stream_temperature: float) -> Loss:
        """ε σ (T⁴ - Ts⁴)."""
        emission = STEFAN_BOLTZMANN * self.emissivity(x)
        return Loss(constant=emission * (stream_temperature**4 - self.surroundings**4), quartic=emission)
