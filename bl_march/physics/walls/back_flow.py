"""The mean h of a wall's back, in a stream or in still fluid, from the textbook's correlations."""

from collections.abc import Callable
from typing import NamedTuple

from bl_march.physics.bodies.whole_body import Law, RoundBody, UprightPlate, mixed, rayleigh_number
from bl_march.physics.fluids.properties import Properties

_LEAST_RAYLEIGH = 1.0  # The factor for a slender tube grows without bound as Ra goes to zero.
_TURBULENT_BORE = 2300  # The flow in a bore is turbulent above this Re.


class BackFlow(NamedTuple):
    fluid: Properties
    at: Callable[[float], Properties]
    speed: float
    gravity: float
    length: float
    diameter: float  # This is a tube's outer diameter. It is negative for a bore, and 0 for a flat back.
    upright: bool  # This is for a tube. A flat back is always taken as upright.

    def in_a_bore(self, fluid: Properties) -> Law:
        """Return the law for a bulk with these properties. The regime is that of the inlet."""
        bore = -self.diameter
        at_the_inlet = self.speed * bore / self.fluid.kinematic_viscosity
        reynolds = at_the_inlet * self.fluid.viscosity / fluid.viscosity
        if at_the_inlet > _TURBULENT_BORE:
            reynolds = max(reynolds, _TURBULENT_BORE)
            return Law("gnielinski", (reynolds, fluid.prandtl), fluid.conductivity / bore)
        return Law("hausen", (reynolds, fluid.prandtl, self.length / bore), fluid.conductivity / bore)

    def _upright_tube(self, excess: float) -> Law:
        """A slender tube's layer is thick against its radius, so it carries more heat than a plate's."""
        film = self.at(self.fluid.temperature + excess / 2)
        rayleigh = max(rayleigh_number(film, self.gravity, self.length, excess), _LEAST_RAYLEIGH)
        groups = rayleigh, film.prandtl, self.length / self.diameter
        return Law("popiel_churchill", groups, film.conductivity / self.length)

    def law(self, temperature: float) -> Law:
        """Return the law for the h of a back at this temperature."""
        excess, surroundings = temperature - self.fluid.temperature, (self.fluid, self.at, self.speed, self.gravity)
        if self.diameter < 0:
            return self.in_a_bore(self.fluid)
        if not self.diameter:
            return UprightPlate(self.length, *surroundings).coefficients(excess)[0]
        tube = RoundBody(False, self.diameter, *surroundings)
        free = self._upright_tube(excess) if self.upright else tube.free(excess)[0]
        return mixed(tube.forced(excess)[0], free) if self.speed else free

    def h(self, temperature: float) -> float:
        return self.law(temperature).value
