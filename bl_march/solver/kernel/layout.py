"""The arrays that the kernel reads, works in and fills. docs/method.md writes its equations in these names.

Speeds are in units of U(x), heights in g(x), enthalpy in A(x), and properties in those at the edge.
Entry j of a face quantity lies between nodes j and j + 1.

A duct with two unlike walls has nodes all the way across. Those beyond the core mirror those ahead of it: their η and
height count from the far wall, and their f too.
"""

from typing import NamedTuple

import numpy as np

from bl_march.arrays import Array, records
from bl_march.columns import Columns
from bl_march.jit import inlined

COMPLETE, FLOW_REVERSED, DIVERGED = range(3)
NO_HEAT, HELD_WALL, LOADED_WALL = range(3)
NEAR, FAR = range(2)  # the walls
DRY, WET, GIVEN = range(3)  # what a wall does to a vapour: gather dew if it is cold, saturate it, or hold a value
# Planes of `Record.profiles`. A turbulence model's own fields follow, and a vapour comes last.
HEIGHT, U, V, HEAT, EDDY = range(5)
VAPOUR = -1

STATION = records(
    # The step that reaches this station. Entry 0 is the start.
    "weight",  # w, of the new station: 1/2 is Crank-Nicolson, 1 fully implicit
    "rate",  # x ∂/∂x ≈ rate × (new - old), within the step
    "end_rate",  # the same at the step's end
    "step_ratio",  # this step over the one before; 0 where there is no history to go by
    "inverse_rate",  # those two, for steps in 1/√x
    "inverse_ratio",
    "to_station",  # takes means over this step and the one before on to the station
    "flow_growth",  # p = d ln(ρe U g r) / d ln x
    "thickening",  # d ln g / d ln x
    "pressure_shift",  # added to P at both ends of the step
    "acceleration_shift",  # likewise to m
    "new_ring_shift",  # added to w m and to (1 - w) m, round a rod
    "old_ring_shift",
    "inherited",  # f at the wall = inherited × its old value - blown × ρw/ρe
    "blown",
    # The flow at the station.
    "diffusion",  # D = νe x / (U g²)
    "edge_speed",  # Ue / U
    "wall_speed",  # Uw / U
    "wall_acceleration",  # d ln Uw / d ln x
    "acceleration",  # m = d ln U / d ln x
    "pressure",  # P = -x (dp/dx) / (ρe U²)
    "gravity",  # B = x g_x / U²
    "blowing",  # vw g / νe
    "half_gap",  # of a duct, over g
    "curvature",  # a ring at the height y has 1 + curvature y times the near wall's area
    "far_ring",  # that, at the far wall
    "flow_rate",  # through the whole grid; 0 at the inlet, and outside a duct
    # Where the layer displaces its outer flow, `edge_speed` is found: it is outer_speed + coupling × Ue δ* / (U g).
    "coupling",
    "outer_speed",
    "wake",  # 1 behind a trailing edge, where the first node slips
    # Energy. Enthalpy is over the stream's cp, so in kelvin: (h - h∞) / cp = datum + A t - kinetic u².
    "amplitude",  # A
    "amplitude_growth",  # n = d ln A / d ln x
    "datum",
    "kinetic",  # U² / 2cp with dissipation, else 0
    "rebase",  # added to t on the way to this station, where the datum jumps
    "edge_enthalpy",
    "edge_volume",  # the property table's entries at the edge
    "edge_viscosity",
    "edge_work",
    # The wall: t there or, if it is loaded, -e t' = wall - loss θ - emission (T⁴ - Td⁴), with θ = T - Td.
    "wall",
    "loss",
    "emission",
    "far_wall",
    "far_loss",
    "far_emission",
    "datum_temperature",  # Td
    # A vapour. A wall's mole fraction is X = moles + per_kelvin T, or the saturation pressure times per_pascal.
    "schmidt",
    "per_pascal",
    "per_latent",  # turns L into units of t
    "wetness",  # DRY, WET or GIVEN
    "moles",
    "per_kelvin",
    "far_wetness",
    "far_moles",
    "far_per_kelvin",
    # For turbulence models, in SI.
    "intermittency",
    "tripping",
    "stirring",  # the stream's turbulence makes νt / νe = stirring ℓ tanh(y / ℓ) / g, with ℓ = √(νe x / U)
    "x",
    "speed",
    "scale",
    "density",
    "viscosity",
    "roughness",
    "commercial",  # 1 if that is a commercial pipe's, and 0 if it is sand
    "far_roughness",
    "far_commercial",
)

NODE = (
    "eta",
    "cell",  # the node's share of η
    "height",  # y / g
    "width",  # mass that the node's cell carries, per unit of u
    "metric",  # face: conductance per unit of ρ μ
    "u",
    "f",  # face: the stream function
    "circling",  # the part of width × u that only goes round in a bubble
    "enthalpy",  # the static one, in kelvin
    "volume",  # c = ρe/ρ
    "lift",  # (ρe - ρ)/ρ, on which gravity acts
    "work",  # (β T - 1) c, the pressure work that total enthalpy leaves over
    "viscosity",  # ρ μ
    "conductivity",  # ρ k / cp
    "eddy",  # face: ρ μt
    "stirred",  # face: the same, from the stream's turbulence
    "viscous",  # face: stress per unit of Δu
    "tangent",  # face: ∂(stress) / ∂(Δu)
    "table_row",  # where the last look-up ended
)

# What a step needs of the old station.
OLD_NODE = ("u", "f", "width", "height", "circling", "volume", "lift", "viscous", "table_row")

# How the flow carries a scalar over one step.
CARRIER = (
    "convection",  # face: C = p f + x ∂f/∂x, positive towards the wall
    "storage",  # multiplies the node's change over the step
)

# A transported scalar φ. The cell gains source - sink φ.
SCALAR = ("value", "old", "conductance", "conductance_old", "source", "source_old", "sink")

# What the iterations find at a wall. Fluxes are for its own area.
WALL = records(
    "blowing",  # ρw vw g / μe
    "old_blowing",
    "f",  # there
    "old_f",
    "grain",  # ks+
    "per_t_plus",  # turns the grains' T+ into a resistance
    "dry",  # the Y - Y∞ at which no vapour would cross it
    "film",  # G, in blowing = G ln(1 + B)
    "share",  # of what the blowing last lacked, that it took
    "lacking",
)

# Row j: lower x[j-1] + diagonal x[j] + upper x[j+1] + by_flow δf[j-1] = right.
ROW = (
    "lower", "diagonal", "upper", "by_flow", "right", "by_pressure",
    "slope", "offset",  # filled by the elimination
    "solution", "unforced",  # the second before P is corrected, where that is unknown
)  # fmt: skip

# Of one quantity: its last straight-line guess, and by how much the one before that missed.
TREND = ("line", "miss")

# What one step leaves for the next.
HISTORY = ("v", "convection")

AT_WALL = records(
    "shear", "flux", "heat",  # b u', -e t' and t at the wall
    "step_shear", "step_flux", "step_inflow", "step_force", "step_source",  # the integral equations' terms
    "pressure", "core", "bulk", "spread",  # P found over the step; a duct's central u, its mean t and its scatter
    "far_shear", "far_flux", "far_heat", "step_far_flux",
    "vapour", "blowing", "latent", "bulk_vapour",  # Y - Y∞ at the wall, its flux, and the heat which that takes
    "far_vapour", "far_blowing", "far_latent", "step_far_inflow",
    "iterations",
)  # fmt: skip

# The energy equation's terms at one node of one station, for whatever else the same flow is to carry.
CARRIED = records("conductance", "sink", "convection", "storage")

ACROSS = records(
    "delta_99", "delta_thermal", "delta_vapour", "displacement", "momentum", "peak_speed",
    "carried_momentum", "carried_heat", "carried_vapour", "flow",
)  # fmt: skip


class Mixture(NamedTuple):
    """A vapour's constants. The defaults are for a layer without one."""

    present: bool = False
    stream: float = 0.0  # Y∞
    mass_ratio: float = 1.0  # its molar mass over the carrier's
    lift: float = 0.0  # for a unit of Y - Y∞
    power: float = 0.0  # of T in a gas's diffusivity; 0 where Sc is the same across the layer


class Options(NamedTuple):
    wall: int  # NO_HEAT, HELD_WALL or LOADED_WALL
    far_wall: int  # likewise
    given_start: bool  # the layer arrives filled in, rather than as the profile that is steady at x = 0
    buoyant: bool
    duct: bool
    core: int  # the node in the middle of a duct, or at the edge
    expansion: float  # β, for Boussinesq's approximation
    smoothness: float  # 1/Pr where buoyancy makes u as smooth as a thicker thermal layer, else 1
    turbulent_prandtl: float  # or KAYS_CRAWFORD, or KAYS
    tolerance: float  # asked of the wall values; sets where iterations stop
    least_shear: float  # under this b u' √D the layer has left the wall
    station_stride: int  # profiles are kept at every so many stations
    mixture: Mixture


class Step(NamedTuple):
    """The step being taken. Each new_ and old_ holds its station's weight."""

    weight: float
    rate: float
    new_pressure: float
    old_pressure: float
    new_acceleration: float
    old_acceleration: float
    new_gravity: float
    old_gravity: float
    new_f: float  # C = new_f f + old_f f_old
    old_f: float
    new_diffusion: float
    old_diffusion: float
    smoothness: float  # as in Options
    ballast: float  # a speed that steadies Newton's method in still fluid
    core: int  # as in Options
    flow_rate: float  # as in STATION, like the next two
    coupling: float
    wake: bool
    curvature: float  # its mean over the step
    entrains: bool  # the layer draws in fluid that may be at rest


class Layer(NamedTuple):
    """The state at the new and the old station, and room to work in."""

    now: Columns  # NODE
    before: Columns  # OLD_NODE
    heat: Columns  # SCALAR
    carrier: Columns
    rows: Columns
    history: Columns
    vapour: Columns  # SCALAR, of Y - Y∞
    trends: Columns  # TREND, of u and of t
    walls: Array  # WALL, near and far
    saturation: Array  # SATURATION_ROW


class Record(NamedTuple):
    at_wall: Array  # every station
    across: Array  # kept stations
    profiles: Array  # (plane, kept station, kept node)
    carried: Array  # CARRIED, (station, node); or with no stations


@inlined
def node_from(nodes: Columns, side: int, j: int) -> int:
    """The index of the j-th node from that wall."""
    return len(nodes) - 1 - j if side == FAR else j


@inlined
def face_from(nodes: Columns, side: int, j: int) -> int:
    """Likewise of the face beyond it."""
    return len(nodes) - 2 - j if side == FAR else j


def new_layer(eta: Array, prandtl: float, saturation: Array) -> Layer:
    """A laminar, constant-property layer on the nodes `eta`, with no profile in it yet."""
    columns = [Columns(kind, len(eta)) for kind in (NODE, OLD_NODE, SCALAR, CARRIER, ROW, HISTORY, SCALAR)]
    layer = Layer._make((*columns, Columns(TREND, 2, len(eta)), np.zeros(2, WALL), saturation))
    now, spacing = layer.now, np.abs(eta[1:] - eta[:-1])
    now["eta"] = now["height"] = eta
    now["cell"][1:] = spacing / 2
    now["cell"][:-1] += spacing / 2
    now["width"] = now["cell"]
    now["metric"][:-1] = now["viscous"][:-1] = now["tangent"][:-1] = 1 / spacing
    now["volume"] = now["viscosity"] = 1
    now["conductivity"] = 1 / prandtl
    return layer
