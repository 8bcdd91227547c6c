"""A wall: held at a temperature, or loaded with heat that it shares between the fluid and its other losses."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

from bl_march.arrays import Array, Curve

HOLDING = 1e20  # W/(m² K): a loss this steep holds its face at a temperature


class Loss(NamedTuple):
    """A heat flux of constant + linear θ + quartic (T⁴ - T∞⁴), with θ = T - T∞."""

    constant: Array | float = 0.0
    linear: Array | float = 0.0
    quartic: Array | float = 0.0

    def at(self, excess: Array, stream: float) -> Array:
        hot = stream + excess
        return self.constant + (self.linear + self.quartic * (hot + stream) * (hot**2 + stream**2)) * excess

    def slope(self, excess: Array, stream: float) -> Array:
        return self.linear + 4 * self.quartic * (stream + excess) ** 3


class Exchange(Protocol):
    """A way to lose heat. A new one needs only these members."""

    @property
    def names(self) -> tuple[str, str]:
        """Of its flux and of its total, in a result."""

    @property
    def on_back(self) -> bool:
        """Whether it acts on the far face of any layers. There it must be linear."""

    def loss(self, x: Array, stream_temperature: float) -> Loss: ...


class SolidLayer(NamedTuple):
    thickness: float
    conductivity: float  # along the surface
    conductivity_across: float


@dataclass(frozen=True)
class Wall:
    given: Curve  # Tw - T∞ if it is held, else the heat supplied, in W/m²
    held: bool
    exchanges: tuple[Exchange, ...] = ()
    layers: tuple[SolidLayer, ...] = ()  # the wetted one first


def total_loss(exchanges: tuple[Exchange, ...], x: Array, stream_temperature: float) -> Loss:
    losses = [Loss(), *(each.loss(x, stream_temperature) for each in exchanges)]
    return Loss(*(sum(terms) for terms in zip(*losses, strict=True)))


def felt_at_the_face(wall: Wall, x: Array, stream_temperature: float) -> Loss:
    """All the losses of a loaded wall, with any layers as a plain resistance. It sets scales only."""
    if wall.held or not wall.layers:
        return total_loss(() if wall.held else wall.exchanges, x, stream_temperature)
    front, back = (
        total_loss(tuple(each for each in wall.exchanges if each.on_back == side), x, stream_temperature)
        for side in (False, True)
    )
    through = 1 + back.linear * sum(each.thickness / each.conductivity_across for each in wall.layers)
    return Loss(front.constant + back.constant / through, front.linear + back.linear / through, front.quartic)
