"""What a turbulence model sees and gives. Everything is in SI."""

from collections.abc import Callable
from typing import NamedTuple

from bl_march.arrays import Array
from bl_march.columns import Columns
from bl_march.physics.turbulence.stream import FreeStream

RATES = ("omega",)  # fields in 1/s

# One entry a node. Entry j of a face quantity lies between nodes j and j + 1.
POINT = (
    "y",
    "u",
    "density",
    "viscosity",  # kinematic
    "rise",  # face: ∂u/∂y. This and the next two are there for a model with scalars
    "strain",  # |∂u/∂y|
    "outflow",  # ∂v/∂y
    # Given by `eddy_viscosity`.
    "eddy",  # face: μt
    "stiffening",  # face: u' ∂μt/∂u', for Newton's method
    # Given by `equation`, for Dφ/Dt = ∂(diffusivity φ')/∂y / ρ + drift φ' + source - sink φ.
    "diffusivity",
    "drift",  # face
    "source",
    "sink",
    # A model's own notes: Cebeci and Smith's two νt, on a face.
    "inner",
    "outer",
    # SST's.
    "blending",  # F1
    "ratio",  # νt / k
    "response",  # -d ln S / d ln νt
    "last_k",
    "singular",  # the sublayer's ω
    "supplied",  # its diffusion on these nodes, over the true one
    # Launder and Sharma's.
    "production",
    "slope",  # face: of √k
    "bend",  # ∂²u/∂y²
    "tripped_k",
    "tripped_epsilon",
)


class Conditions(NamedTuple):
    """What a model may know of a station besides its profile."""

    edge_speed: float
    edge_viscosity: float  # kinematic
    pressure_gradient: float  # dp/dx
    friction_velocity: float
    blowing: float  # vw
    roughness: float  # equivalent sand grain
    lift: float  # gravity's pull on the fluid at the wall, along x
    prandtl: float  # there
    intermittency: float  # the ramp's; the kernel multiplies μt by it
    tripping: float  # 1 up to the case's onset, and 0 some way behind it
    per_step: float  # 1 / Δx, for Newton's method


def _no_equation(index: int, points: Columns, fields: Columns, local: Conditions) -> tuple[float, float, float]:
    return 1.0, 0.0, 0.0


class Model(NamedTuple):
    """`eddy_viscosity` and `equation` are compiled on first use. In both, `fields[i, j].value` is scalar i at j."""

    eddy_viscosity: Callable[[Columns, Columns, Conditions], None]
    """Given points, fields and conditions, fill `eddy` and `stiffening`."""

    field_names: tuple[str, ...] = ()
    """The scalars that it transports, by their names in a result, in the order in which they are solved."""

    equation: Callable[[int, Columns, Columns, Conditions], tuple[float, float, float]] = _no_equation
    """Fill the terms of the scalar with this index. Returns a, b and c of its wall row, a φ - b diffusivity φ' = c."""

    outside: Callable[[FreeStream, Array], list[Array]] = lambda stream, time: []
    """Those scalars in the stream, after it has travelled for some time."""

    in_equilibrium: Callable[[Array, Array, Array, float], list[Array]] = lambda y, eddy, strain, viscosity: []
    """Those scalars in a settled layer with this kinematic eddy viscosity."""
