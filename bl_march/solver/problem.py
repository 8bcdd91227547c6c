"""The problem that the solver is given: a boundary layer, described by curves in SI."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from bl_march.arrays import Array, Curve
from bl_march.features import interface
from bl_march.physics.bodies.rectangle import Corners
from bl_march.physics.fluids.properties import Properties
from bl_march.physics.fluids.table import PropertyTable
from bl_march.physics.turbulence.heat import KAYS_CRAWFORD
from bl_march.physics.turbulence.interface import FreeStream, Model
from bl_march.physics.vapour import Vapour
from bl_march.physics.walls.wall import Wall

NEAR, FAR = "", "far_"
Value = TypeVar("Value", float, Array)


@dataclass(frozen=True)
class Heat:
    stream_temperature: float
    wall: Wall
    dissipation: bool = False  # This also brings in pressure work and an isentropic edge.
    table: PropertyTable | None = None  # This is set for variable properties.
    # This gives constant properties at the film temperature, which the march must find.
    film: Callable[[float], Properties] | None = None
    far_wall: Wall | None = None

    @property
    def is_uneven(self) -> bool:
        """Return whether the heating varies across the width."""
        return any(each.right - each.left < 1 for wall in self.walls.values() for each in wall.heaters)

    @cached_property
    def walls(self) -> dict[str, Wall]:
        """Return the walls by their side, which is the prefix of the names of their values."""
        return {NEAR: self.wall} | ({FAR: self.far_wall} if self.far_wall else {})


@dataclass(frozen=True)
class Turbulence:
    model: Model
    stream: FreeStream
    onset: float
    intermittency: Curve
    jumps: tuple[float, ...] = ()  # The intermittency jumps at these places.
    trip: float | None = None  # Laminar separation, or its approach, tripped the layer here.
    uncertainty: float = 0.0  # This is the error of those places.
    finds_onset: bool = False  # The model finds its own onset of transition.
    prandtl: float = KAYS_CRAWFORD  # This turbulent Prandtl number serves for every scalar.

    @property
    def has_transition_front(self) -> bool:
        """Return whether the model's turbulence sets in as a front, at a place that is not known beforehand."""
        return len(self.model.field_names) > 1


class Line(NamedTuple):
    """How a duct's falling pressure changes its fluid along x."""

    density: Curve  # This and the next are over their values at the inlet's pressure.
    viscosity: Curve
    warming: Curve  # This enthalpy, in kelvin, is gained from the inlet on, besides the heat from the walls.


class Duct(NamedTuple):
    """A duct's section. Areas are divided by that of the near wall."""

    half_gap: float  # In a pipe this is the radius.
    curvature: float  # A ring at y from the near wall has the area 1 + curvature y.
    two_walls: bool  # The two walls differ. Otherwise the middle is an axis, or a plane of symmetry.
    developed: bool  # The flow is developed at the inlet.
    mass_flux: float = 0.0
    chimney: bool = False  # The mass flux is only a guess. The right one lets the fluid leave at the ambient pressure.
    # The flow has left the wall on this side of a chimney, so that the wall exerts no friction on it.
    slipping: str | None = None
    minor_losses: float = 0.0  # This is the sum of the fittings' loss coefficients. They are spread along the duct.
    corners: Corners | None = None  # This is set for a laminar rectangle.
    line: Line | None = None  # This is set if the energy equation includes friction and pressure work.

    @property
    def far_ring(self) -> float:
        return 1 + 2 * self.curvature * self.half_gap if self.two_walls else 0.0

    @property
    def section(self) -> float:
        depth = self.half_gap * (1 + self.two_walls)
        return depth * (1 + self.curvature * depth / 2)

    @property
    def hydraulic_diameter(self) -> float:
        return 4 * self.section / (1 + self.far_ring)


class Roughness(NamedTuple):
    height: Curve
    commercial: bool = False  # Otherwise the roughness is of sand grains.

    def __call__(self, x: Array) -> Array:
        return self.height(x)


class KnownLayer(NamedTuple):
    """A turbulent layer at x = 0, against the distance from the wall."""

    y: Array
    speed: Array  # u / Ue
    heat: Array  # This is the total enthalpy less that of the edge, in kelvin.
    insulated: Array  # This is the same for a wall that has taken no heat.
    eddy: Array  # This is the kinematic eddy viscosity.
    thickness: float
    refitted: Callable[["Problem"], "KnownLayer"]  # This fits the same integrals in another fluid.


@dataclass(frozen=True)
class Problem:
    length: float
    fluid: Properties
    stream_speed: float
    edge_velocity: Curve | None  # This is None in still fluid, and the mean speed in a duct.
    radius: Curve | None = None
    alignment: Curve | None = None  # This is the cosine of the angle between the surface and the stream.
    # This is the transverse curvature, for a layer that is thick compared with the radius.
    curvature: Curve | None = None
    wall_velocity: Curve | None = None
    normal_velocity: Curve | None = None
    roughness: Roughness | None = None
    far_roughness: Roughness | None = None
    gravity: Curve | None = None  # This is the pull along x on lighter fluid.
    heat: Heat | None = None
    turbulence: Turbulence | None = None
    fluctuation: float = 0.0  # This is u' of the stream, where it acts on a laminar layer.
    species: Vapour | None = None  # The flow carries this substance, which may cross the wall.
    duct: Duct | None = None
    known_layer: KnownLayer | None = None
    defect: Curve | None = None  # This is Ue δ* of a layer whose displacement is already in `edge_velocity`.
    breaks: tuple[float, ...] = ()  # An input jumps or has a kink at these places.
    knots: tuple[float, ...] = ()  # These are the rows of input tables.
    details: tuple[float, ...] = ()  # These places trace the narrow features of the inputs.
    stations: tuple[float, ...] = ()  # The result must have exactly these stations.
    edge_of: "Problem | None" = None  # An unheated copy of a problem takes its edge state from this original.
    nose: float = 0.0  # Gravity is brought in over this length behind a stagnation point.
    width: float = 1.0  # This is the width of a wall with narrow heaters.
    origin: float = 0.0  # This is where x = 0 lies on the whole surface.
    features: tuple[interface.Model, ...] = ()  # These add their own grid needs and unknowns.

    def with_feature(self, old: interface.Model, new: interface.Model) -> "Problem":
        """Return the problem with a feature's model replaced by one that holds the data of this case."""
        return replace(self, features=tuple(new if each is old else each for each in self.features))

    def flow_alone(self) -> "Problem":
        """Return the problem without anything that the flow carries, and so without buoyancy."""
        return replace(self, heat=None, gravity=None, species=None)

    def with_heat_alone(self, heat: Heat) -> "Problem":
        """Return the flow with these thermal conditions, and with nothing else that it carries."""
        return replace(self.flow_alone(), heat=heat)

    def at_film(self, temperature: float) -> "Problem":
        """Return the problem with the properties of this film temperature."""
        assert self.heat and self.heat.film
        problem = replace(self, fluid=self.heat.film(temperature))
        return replace(problem, known_layer=self.known_layer.refitted(problem)) if self.known_layer else problem

    def with_back_at(self, side: str, temperature: float) -> "Problem":
        """Return the problem with the h of a back at this mean temperature."""
        assert self.heat
        wall = self.heat.walls[side].with_back_at(temperature)
        return replace(self, heat=replace(self.heat, far_wall=wall) if side == FAR else replace(self.heat, wall=wall))

    @property
    def forced_speed(self) -> Curve | None:
        """Return the larger of the edge speed and the wall speed, or None where gravity alone drives the flow."""
        edge, wall = self.edge_velocity, self.wall_velocity
        return (lambda x: np.maximum(edge(x), wall(x))) if edge and wall else edge or wall

    @property
    def sides(self) -> tuple[str, ...]:
        return (NEAR, FAR) if self.duct and self.duct.two_walls else (NEAR,)

    @property
    def prandtl_numbers(self) -> list[float]:
        """Return the Prandtl or Schmidt number of each scalar that the flow carries."""
        return [self.fluid.prandtl] * bool(self.heat) + ([self.species.schmidt(self.fluid)] if self.species else [])

    def buoyancy(self, excess: Value, fraction: Value) -> Value:
        """Return the share by which the fluid is lighter, for so much more temperature and mass fraction."""
        return self.fluid.expansion * excess + (self.species.buoyancy * fraction if self.species else 0.0)

    def is_wet(self, side: str = NEAR) -> bool:
        """Return whether that wall gives off vapour, and does not only gather dew."""
        return bool(self.species and side in self.species.sources)

    @property
    def wet_from(self) -> float:
        """Return the x at which the near wall begins to give off vapour, or 0 if it never does."""
        return self.species.sources[NEAR].start if self.species and self.is_wet() else 0.0

    @property
    def starts_wet(self) -> bool:
        """Return whether the wall is wet from x = 0 on."""
        return bool(self.species and NEAR in self.species.sources and self.species.sources[NEAR].start <= 0)

    def losses(self, side: str) -> list[str]:
        """Return the names of the totals of heat that a wall loses, besides that which warms the fluid."""
        assert self.heat
        return [each.names[1] for each in self.heat.walls[side].exchanges] + ["heat_latent"] * bool(self.species)

    def ring(self, side: str) -> float:
        """Return a wall's area over that of the near wall."""
        return self.duct.far_ring if self.duct and side == FAR else 1.0

    @cached_property
    def jumps(self) -> Array:
        """Return every place behind which the solution is singular."""
        places = np.array(sorted({*self.breaks, *(self.turbulence.jumps if self.turbulence else ())}))
        return places[(places > 0) & (places < self.length)]

    @property
    def table(self) -> PropertyTable | None:
        return self.heat.table if self.heat else None

    @property
    def starts_grown(self) -> bool:
        """Return whether the velocity layer has a thickness at x = 0 already."""
        return bool(self.known_layer or (self.duct and self.duct.developed))


@dataclass(frozen=True)
class Numerics:
    tolerance: float
    fixed_grid: tuple[int, int] | None = None  # These are the intervals along and across the layer.
    physical_frame: bool = False
    damping: bool = True
    most_grids: int = 99  # No more grids are marched, whatever their error. An estimate of the error needs three.
