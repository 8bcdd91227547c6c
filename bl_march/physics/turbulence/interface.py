"""What a turbulence model sees and gives. Everything is in SI.

A model is a NamedTuple of its settings, with the members of `Model`, and compiled functions that `register` files
under it. The kernel is compiled for each model on its first use.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from numba.extending import overload

from bl_march.arrays import Array
from bl_march.columns import Columns
from bl_march.jit import OPTIONS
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


class Model(Protocol):
    def field_names(self) -> tuple[str, ...]:
        """The scalars that it transports, by their names in a result, in the order in which they are solved."""

    def outside(self, stream: FreeStream, time: Array) -> list[Array]:
        """Those scalars in the stream, after it has travelled for `time`."""

    def in_equilibrium(self, y: Array, eddy: Array, strain: Array, viscosity: float) -> list[Array]:
        """Those scalars in a settled layer with this kinematic eddy viscosity."""


def eddy_viscosity(model: Any, points: Columns, fields: Columns, local: Conditions) -> None:
    """Fill `eddy` and `stiffening`. `fields[i, j].value` is scalar i at node j."""
    raise NotImplementedError


def equation(model: Any, index: int, points: Columns, fields: Columns, local: Conditions) -> tuple[float, float, float]:
    """Fill the terms of scalar `index`. Returns a, b and c of its wall row, a φ - b diffusivity φ' = c."""
    raise NotImplementedError


_IMPLEMENTATIONS: dict[type, tuple[Callable[..., Any], Callable[..., Any]]] = {}


def _no_equation(
    model: Any, index: int, points: Columns, fields: Columns, local: Conditions
) -> tuple[float, float, float]:
    return 1.0, 0.0, 0.0


def register(model: type, eddies: Callable[..., Any], equations: Callable[..., Any] = _no_equation) -> None:
    _IMPLEMENTATIONS[model] = eddies, equations


@overload(eddy_viscosity, jit_options=OPTIONS, strict=False)
def _eddy_viscosity_of(model: Any, *_: Any) -> Callable[..., Any]:
    return _IMPLEMENTATIONS[model.instance_class][0]


@overload(equation, jit_options=OPTIONS, strict=False)
def _equation_of(model: Any, *_: Any) -> Callable[..., Any]:
    return _IMPLEMENTATIONS[model.instance_class][1]
