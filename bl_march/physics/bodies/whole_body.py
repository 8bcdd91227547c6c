"""The correlations for a whole cylinder, sphere or plate, in free, forced and mixed convection."""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from bl_march.correlations import ALL, CRITICAL_REYNOLDS
from bl_march.physics.fluids.properties import Properties

Body = TypeVar("Body", "HorizontalPlate", "UprightPlate", "RoundBody")

_BLEND = 4  # This is Churchill's exponent for forced and free convection at right angles.
# Without any flow, the correlations for a cylinder and for a sphere give this Nu. A blend counts it only once.
_CONDUCTION = {False: 0.3, True: 2.0}
_NEARLY = 0.97  # Several ranges end at Pr = 0.7. Air's Pr dips under that, but not under this share of it.


def blend(one: float, other: float, conduction: float = 0.0) -> float:
    """Return the h of mixed convection, from those of forced and of free convection alone."""
    weaker, stronger = sorted((one, other))
    if weaker <= conduction:
        return stronger
    return float(conduction + ((weaker - conduction) ** _BLEND + (stronger - conduction) ** _BLEND) ** (1 / _BLEND))


class Law(NamedTuple):
    """A correlation at its arguments, and the factor that turns its value into SI."""

    name: str
    arguments: tuple[float, ...]
    factor: float
    # In mixed convection, these are the h that the other kind of convection gives, and the part that both share.
    beside: float = 0.0
    conduction: float = 0.0
    other_source: str = ""

    @property
    def alone(self) -> float:
        return self.factor * float(ALL[self.name].unchecked(*self.arguments))

    @property
    def value(self) -> float:
        return blend(self.alone, self.beside, self.conduction) if self.beside else self.alone

    @property
    def source(self) -> str:
        own = ALL[self.name].source
        return f"{own}, blended with {self.other_source}" if self.other_source else own

    @property
    def holds(self) -> bool:
        law = ALL[self.name]
        eased = [
            value / _NEARLY if name == "Pr" else value
            for name, value in zip(law.arguments, self.arguments, strict=False)
        ]
        return bool(law.in_range(*self.arguments) or law.in_range(*eased))


def mixed(forced: Law, free: Law, conduction: float = 0.0) -> Law:
    """Return the stronger of two laws, with the weaker one blended in."""
    weaker, stronger = sorted((forced, free), key=lambda law: law.alone)
    return stronger._replace(beside=weaker.alone, conduction=conduction, other_source=weaker.source)


def best_of(laws: list[Law]) -> tuple[Law, float]:
    """Return the first law that holds, and the relative spread of all that hold. The spread is NaN unless two do."""
    holding = [each for each in laws if each.holds]
    best, values = (holding or laws)[0], [each.value for each in holding]
    return best, (max(values) - min(values)) / best.value if len(values) > 1 else math.nan


def rayleigh_number(film: Properties, gravity: float, length: float, excess: float, buoyancy: float = 0.0) -> float:
    return gravity * abs(film.expansion * excess + buoyancy) * length**3 * film.prandtl / film.kinematic_viscosity**2


def for_mass_transfer(body: Body, schmidt: Callable[[Properties], float]) -> Body:
    """Return the body in a fluid with cp = 1 and Pr = Sc, whose h is the ρ h_mass of mass transfer."""

    def alike(fluid: Properties) -> Properties:
        return fluid._replace(specific_heat=1.0, conductivity=fluid.viscosity / schmidt(fluid))

    return body._replace(stream=alike(body.stream), at=lambda temperature: alike(body.at(temperature)))


class HorizontalPlate(NamedTuple):
    length: float  # This is the area over the perimeter.
    stream: Properties
    at: Callable[[float], Properties]
    gravity: float
    both_faces: bool  # Otherwise it is the upper face alone.
    marched: float  # This is the h that the march gives, over k Pr^⅓. It is 0 without a stream.

    def faces(self, excess: float, buoyancy: float = 0.0) -> tuple[Law, Law]:
        """Return the laws of free convection for the upper and for the lower face."""
        film = self.at(self.stream.temperature + excess / 2)
        rayleigh = rayleigh_number(film, self.gravity, self.length, excess, buoyancy)
        names = ("hot_face_up", "hot_face_down")[:: 1 if film.expansion * excess + buoyancy >= 0 else -1]
        marched = self.marched * film.conductivity * film.prandtl ** (1 / 3)
        upper, lower = (
            Law(name, (rayleigh,), film.conductivity / self.length, marched, 0.0, "the march" * bool(marched))
            for name in names
        )
        return upper, lower

    def coefficients(self, excess: float, buoyancy: float = 0.0) -> list[Law]:
        upper, lower = self.faces(excess, buoyancy)
        share = (1 + lower.value / upper.value) / 2 if self.both_faces and upper.value else 1.0
        return [upper._replace(factor=share * upper.factor, beside=share * upper.beside)]


class UprightPlate(NamedTuple):
    length: float
    stream: Properties
    at: Callable[[float], Properties]
    speed: float
    gravity: float

    def coefficients(self, excess: float, buoyancy: float = 0.0) -> list[Law]:
        film = self.at(self.stream.temperature + excess / 2)
        rayleigh = rayleigh_number(film, self.gravity, self.length, excess, buoyancy)
        per_nusselt, reynolds = film.conductivity / self.length, self.speed * self.length / film.kinematic_viscosity
        free = Law("churchill_chu_plate", (rayleigh, film.prandtl), per_nusselt)
        name = "mixed_nusselt_mean" if reynolds > CRITICAL_REYNOLDS else "laminar_nusselt_mean"
        return [mixed(Law(name, (reynolds, film.prandtl), per_nusselt), free) if self.speed else free]


class RoundBody(NamedTuple):
    sphere: bool
    length: float  # This is the diameter.
    stream: Properties
    at: Callable[[float], Properties]  # This gives the fluid at another temperature.
    speed: float
    gravity: float

    def drags(self) -> list[Law]:
        """Return the laws for the drag per unit of frontal area."""
        shape, reynolds = (
            "sphere" if self.sphere else "cylinder",
            self.speed * self.length / self.stream.kinematic_viscosity,
        )
        dynamic = 0.5 * self.stream.density * self.speed**2
        return [Law(name, (reynolds,), dynamic) for name in (f"{shape}_drag", f"white_{shape}_drag")]

    def free(self, excess: float, buoyancy: float = 0.0) -> list[Law]:
        film = self.at(self.stream.temperature + excess / 2)
        rayleigh = rayleigh_number(film, self.gravity, self.length, excess, buoyancy)
        groups, per_nusselt = (rayleigh, film.prandtl), film.conductivity / self.length
        if self.sphere:
            return [Law(name, groups, per_nusselt) for name in ("churchill_sphere", "yuge_sphere")]
        return [Law("churchill_chu_cylinder", groups, per_nusselt), Law("morgan_cylinder", (rayleigh,), per_nusselt)]

    def forced(self, excess: float) -> list[Law]:
        """Each law takes the properties where its authors did."""
        stream, diameter = self.stream, self.length
        film, wall = self.at(stream.temperature + excess / 2), self.at(stream.temperature + excess)
        on_film, on_stream = film.conductivity / diameter, stream.conductivity / diameter
        of_film, of_stream = (
            (self.speed * diameter / each.kinematic_viscosity, each.prandtl) for each in (film, stream)
        )
        if self.sphere:
            return [
                Law("whitaker_sphere", (*of_stream, stream.viscosity / wall.viscosity), on_stream),
                Law("gnielinski_sphere", of_film, on_film),
            ]
        return [Law("churchill_bernstein", of_film, on_film), Law("zukauskas", (*of_stream, wall.prandtl), on_stream)]

    def coefficients(self, excess: float, buoyancy: float = 0.0) -> list[Law]:
        """Return the laws for the mean h of a wall so much above the stream, with the preferred one first.

        `buoyancy` is that from the composition of the fluid.
        """
        if not self.speed:
            return self.free(excess, buoyancy)
        forced = self.forced(excess)
        if not self.gravity:
            return forced
        free = self.free(excess, buoyancy)
        conduction = _CONDUCTION[self.sphere] * forced[0].factor
        # Each kind's best law is chosen first. So no law is changed for another where the two kinds are equal.
        forced, free = (sorted(laws, key=lambda law: not law.holds) for laws in (forced, free))
        return [mixed(*pair, conduction) for pair in zip(forced, free, strict=True)]
