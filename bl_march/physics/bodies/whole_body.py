"""The correlations for a whole cylinder or sphere, including its wake."""

import math
from collections.abc import Callable
from typing import NamedTuple

from bl_march.correlations import ALL
from bl_march.physics.fluids.properties import Properties

_NEARLY = 0.97  # Several ranges end at Pr = 0.7. Air's Pr dips under that, but not under this share of it.


class Law(NamedTuple):
    """A correlation at its arguments, and the factor that turns its value into SI."""

    name: str
    arguments: tuple[float, ...]
    factor: float

    @property
    def value(self) -> float:
        return self.factor * float(ALL[self.name].unchecked(*self.arguments))

    @property
    def holds(self) -> bool:
        law = ALL[self.name]
        eased = [
            value / _NEARLY if name == "Pr" else value
            for name, value in zip(law.arguments, self.arguments, strict=False)
        ]
        return bool(law.in_range(*self.arguments) or law.in_range(*eased))


def best_of(laws: list[Law]) -> tuple[Law, float]:
    """Return the first law that holds, and the relative spread of all that hold. The spread is NaN unless two do."""
    holding = [each for each in laws if each.holds]
    best, values = (holding or laws)[0], [each.value for each in holding]
    return best, (max(values) - min(values)) / best.value if len(values) > 1 else math.nan


class RoundBody(NamedTuple):
    sphere: bool
    diameter: float
    stream: Properties
    at: Callable[[float], Properties]  # This gives the fluid at another temperature.
    speed: float
    gravity: float  # This drives the flow if there is no speed.

    def drags(self) -> list[Law]:
        """Return the laws for the drag per unit of frontal area."""
        shape, reynolds = (
            "sphere" if self.sphere else "cylinder",
            self.speed * self.diameter / self.stream.kinematic_viscosity,
        )
        dynamic = 0.5 * self.stream.density * self.speed**2
        return [Law(name, (reynolds,), dynamic) for name in (f"{shape}_drag", f"white_{shape}_drag")]

    def for_mass_transfer(self, schmidt: Callable[[Properties], float]) -> "RoundBody":
        """Return the body in a fluid with cp = 1 and Pr = Sc, whose h is the ρ h_mass of mass transfer."""

        def alike(fluid: Properties) -> Properties:
            return fluid._replace(specific_heat=1.0, conductivity=fluid.viscosity / schmidt(fluid))

        return self._replace(stream=alike(self.stream), at=lambda temperature: alike(self.at(temperature)))

    def coefficients(self, excess: float, buoyancy: float = 0.0) -> list[Law]:
        """Return the laws for the mean h of a wall so much above the stream.

        Each law takes the properties where its authors did. `buoyancy` is that from the composition of the fluid.
        """
        stream, diameter = self.stream, self.diameter
        film, wall = self.at(stream.temperature + excess / 2), self.at(stream.temperature + excess)
        on_film, on_stream = film.conductivity / diameter, stream.conductivity / diameter
        if not self.speed:
            rayleigh = (
                self.gravity
                * abs(film.expansion * excess + buoyancy)
                * diameter**3
                * film.prandtl
                / film.kinematic_viscosity**2
            )
            if self.sphere:
                return [Law(name, (rayleigh, film.prandtl), on_film) for name in ("churchill_sphere", "yuge_sphere")]
            return [
                Law("churchill_chu_cylinder", (rayleigh, film.prandtl), on_film),
                Law("morgan_cylinder", (rayleigh,), on_film),
            ]
        of_film, of_stream = (
            (self.speed * diameter / each.kinematic_viscosity, each.prandtl) for each in (film, stream)
        )
        if self.sphere:
            return [
                Law("whitaker_sphere", (*of_stream, stream.viscosity / wall.viscosity), on_stream),
                Law("gnielinski_sphere", of_film, on_film),
            ]
        return [Law("churchill_bernstein", of_film, on_film), Law("zukauskas", (*of_stream, wall.prandtl), on_stream)]
