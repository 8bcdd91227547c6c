"""The arrays that the kernel reads, works in and fills. `step.py` writes the equations in these names.

Speeds are in units of U(x), heights in units of g(x), and enthalpy in units of A(x). Properties are divided by their
values at the edge. Entry j of a face quantity lies between the nodes j and j + 1.

A duct with two unlike walls has nodes all the way across. The nodes beyond the core mirror those ahead of it: their
η, their height and their f count from the far wall.

The comment beside a name gives its symbol and its definition.
"""

from typing import NamedTuple

import numpy as np

from bl_march.arrays import Array, records
from bl_march.columns import Columns
from bl_march.jit import inlined

NO_WALL = -1
COMPLETE, FLOW_REVERSED, DIVERGED = range(3)
NO_HEAT, FIXED_TEMPERATURE, GIVEN_FLUX = range(3)
NEAR_INDEX, FAR_INDEX = range(2)  # These index the two walls.
# A dry wall gathers dew if it is cold. A wet wall is saturated. Otherwise the vapour at the wall is given.
DRY, WET, GIVEN = range(3)
# These index the planes of `Record.profiles`. A turbulence model's own fields follow, and the vapour comes last.
HEIGHT, U, V, HEAT, EDDY = range(5)
VAPOUR = -1

STATION = records(
    # These describe the step that reaches this station. Entry 0 is the start.
    "weight",  # w is the weight of the new station: 1/2 is Crank-Nicolson, and 1 is fully implicit.
    "rate",  # x ∂/∂x ≈ rate × (new - old) within the step.
    "end_rate",  # This is the same rate at the end of the step.
    "step_ratio",  # This is the length of this step over the one before, or 0 where there is no history.
    "inverse_rate",  # This and the next are the rate and the ratio for steps in 1/√x.
    "inverse_ratio",
    "to_station",  # This factor extrapolates the means over the last two steps to the station.
    "flow_growth",  # p = d ln(ρe U g r) / d ln x
    "thickening",  # d ln g / d ln x
    "pressure_shift",  # This is added to P at both ends of the step.
    "acceleration_shift",  # This is added to m in the same way.
    "new_ring_shift",  # Around a rod, this and the next are added to w m and to (1 - w) m.
    "old_ring_shift",
    "inherited",  # f at the wall = inherited × its old value - blown × ρw/ρe
    "blown",
    # These describe the flow at the station.
    "diffusion",  # D = νe x / (U g²)
    "edge_speed",  # Ue / U
    "wall_speed",  # Uw / U
    "wall_acceleration",  # d ln Uw / d ln x
    "acceleration",  # m = d ln U / d ln x
    "pressure",  # P = -x (dp/dx) / (ρe U²)
    "gravity",  # B = x g_x / U²
    "blowing",  # vw g / νe
    "half_gap",  # This is half of a duct's gap, divided by g.
    "curvature",  # A ring at the height y has (1 + curvature y) times the area of the near wall.
    "far_ring",  # This is that factor at the far wall.
    "flow_rate",  # This is the flow through the whole grid. It is 0 at the inlet, and outside a duct.
    # With viscous-inviscid interaction the edge speed is unknown: it is outer_speed + coupling × Ue δ* / (U g).
    "coupling",
    "outer_speed",
    "wake",  # This is 1 behind a trailing edge, where the first node slips.
    # These are for the energy equation. Enthalpy is divided by the stream's cp, so it is in kelvin:
    # (h - h∞) / cp = datum + A t - kinetic u².
    "amplitude",  # A
    "amplitude_growth",  # n = d ln A / d ln x
    "datum",
    "kinetic",  # This is U² / 2cp with viscous dissipation, and 0 without.
    "rebase",  # This is added to t on the way to this station, where the datum jumps or a duct's pressure does work.
    "friction_heating",  # This is U² / cp in a duct with viscous dissipation, and else 0.
    "conduction",  # This multiplies the fluid's conductivity, to allow for the corners of a rectangle.
    "edge_enthalpy",
    "edge_volume",  # This and the next two are the property table's entries at the edge.
    "edge_viscosity",
    "edge_work",
    # `wall` is t at a fixed-temperature wall. At a heat-flux wall, -e t' = wall - loss θ - emission (T⁴ - Td⁴), with θ
    # = T - Td.
    "wall",
    "loss",
    "emission",
    "far_wall",
    "far_loss",
    "far_emission",
    "datum_temperature",  # Td
    # These are for the vapour. Its mole fraction at a wall is X = moles + per_kelvin T, or else the saturation pressure
    # times per_pascal.
    "schmidt",
    "per_pascal",
    "per_latent",  # This factor turns the latent heat into units of t.
    "wetness",  # This is DRY, WET or GIVEN.
    "moles",
    "per_kelvin",
    "far_wetness",
    "far_moles",
    "far_per_kelvin",
    # These are for the turbulence models, and are in SI.
    "intermittency",
    "tripping",
    "stream_eddy",  # Free-stream turbulence gives νt / νe = stream_eddy ℓ tanh(y / ℓ) / g, with ℓ = √(νe x / U).
    "x",
    "speed",
    "scale",
    "density",
    "viscosity",
    "roughness",
    "commercial",  # This is 1 for the roughness of a commercial pipe, and 0 for sand grains.
    "far_roughness",
    "far_commercial",
)

NODE = (
    "eta",
    "cell",  # This is the node's share of η.
    "height",  # y / g
    "width",  # This is the mass flow through the node's cell, per unit of u.
    "metric",  # This is the conductance of the face, per unit of ρ μ.
    "u",
    "f",  # This is the stream function at the face.
    "recirculating",  # This part of width × u only recirculates in a separation bubble.
    "enthalpy",  # This is the static enthalpy, in kelvin.
    "volume",  # c = ρe/ρ
    "buoyancy",  # Gravity acts on this, which is (ρe - ρ)/ρ.
    "work",  # (β T - 1) c is the pressure work that remains in the equation for total enthalpy.
    "viscosity",  # ρ μ
    "conductivity",  # ρ k / cp
    "eddy",  # This is ρ μt at the face.
    "stream_turbulent",  # This is the same, from free-stream turbulence.
    "viscous",  # This is the stress at the face, per unit of Δu.
    "tangent",  # This is ∂(stress) / ∂(Δu) at the face.
    "table_row",  # The last search in the property table ended at this row.
)

# A step needs these values of the old station.
OLD_NODE = ("u", "f", "width", "height", "recirculating", "volume", "buoyancy", "viscous", "table_row")

# These say how the flow carries a scalar over one step.
CARRIER = (
    "convection",  # C = p f + x ∂f/∂x at the face. It is positive towards the wall.
    "storage",  # This multiplies the node's change over the step.
)

# These describe a transported scalar φ. A cell gains source - sink φ.
SCALAR = ("value", "old", "conductance", "conductance_old", "source", "source_old", "sink")

# The iterations find these values at a wall. Fluxes are per unit of that wall's own area.
WALL = records(
    "blowing",  # ρw vw g / μe
    "old_blowing",
    "f",  # This is the stream function at the wall.
    "old_f",
    "ks_plus",  # ks+
    "per_t_plus",  # This factor turns the T+ of the roughness into a thermal resistance.
    "dry",  # At this Y - Y∞ no vapour would cross the wall.
    "film",  # This is the conductance G in blowing = G ln(1 + B).
    "share",  # This is the last relaxation factor of the blowing, and the next is its last residual.
    "lacking",
)

# Row j is lower x[j-1] + diagonal x[j] + upper x[j+1] + by_flow δf[j-1] = right.
ROW = (
    "lower", "diagonal", "upper", "by_flow", "right", "by_pressure",
    "slope", "offset",  # The elimination fills these.
    "solution", "unforced",  # Where P is unknown, `unforced` is the solution before P is corrected.
)  # fmt: skip

# The predictor keeps its last linear extrapolation, and the error of the one before.
TREND = ("line", "miss")

# One step leaves these for the next.
HISTORY = ("v", "convection")

AT_WALL = records(
    "shear", "flux", "heat",  # These are b u', -e t' and t at the wall.
    "step_shear", "step_flux", "step_inflow", "step_force", "step_source",  # These are terms of the integral equations.
    # These are the P found over the step, and a duct's central u, bulk t and spread of t.
    "pressure", "core", "bulk", "spread",
    "far_shear", "far_flux", "far_heat", "step_far_flux",
    # These are Y - Y∞ at the wall, its flux, the latent heat, and the bulk Y - Y∞.
    "vapour", "blowing", "latent", "bulk_vapour",
    "far_vapour", "far_blowing", "far_latent", "step_far_inflow",
    "iterations",
)  # fmt: skip

# These are the energy equation's terms at one node of one station. A board's strips use them after the march.
CARRIED = records("conductance", "sink", "convection", "storage")

ACROSS = records(
    "delta_99", "delta_thermal", "delta_vapour", "displacement", "momentum", "peak_speed",
    "carried_momentum", "carried_heat", "carried_vapour", "flow",
)  # fmt: skip


class Mixture(NamedTuple):
    """The constants of a vapour. The defaults are for a layer without one."""

    present: bool = False
    stream: float = 0.0  # This is the mass fraction Y∞.
    mass_ratio: float = 1.0  # This is its molar mass over that of the carrier.
    buoyancy: float = 0.0  # This is the buoyancy per unit of Y - Y∞.
    power: float = 0.0  # A gas's diffusivity grows with this power of T. It is 0 where Sc is constant.


class Options(NamedTuple):
    wall: int  # This is NO_HEAT, FIXED_TEMPERATURE or GIVEN_FLUX.
    far_wall: int
    given_start: bool  # The first profile is given, and is not the similar profile at x = 0.
    buoyant: bool
    duct: bool
    core: int  # This is the index of the node in the middle of a duct, or at the edge.
    slipping: int  # The fluid slips freely along the wall with this index. It is NO_WALL if there is none.
    expansion: float  # This is β, for the Boussinesq approximation.
    smoothness: float  # This is 1/Pr where buoyancy makes u as smooth as a thicker thermal layer, and else 1.
    turbulent_prandtl: float  # This is a number, or KAYS_CRAWFORD, or KAYS.
    tolerance: float  # This is asked of the wall values, and sets where iterations stop.
    least_shear: float  # The layer has separated when b u' √D falls under this.
    station_stride: int  # Profiles are kept at every so many stations.
    mixture: Mixture


class Step(NamedTuple):
    """The coefficients of one step. A name with new_ includes the weight w, and one with old_ includes 1 - w."""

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
    smoothness: float  # This is as in `Options`.
    regularisation: float  # This speed regularises the Jacobian in still fluid.
    core: int  # This is as in `Options`.
    slipping: int  # This is as in `Options`.
    flow_rate: float  # This and the next two are as in STATION.
    coupling: float
    wake: bool
    curvature: float  # This is the mean over the step.
    entrains: bool  # The layer draws in fluid that may be at rest.


class Layer(NamedTuple):
    """The state at the new and the old station, and the work arrays."""

    now: Columns  # The columns are NODE.
    before: Columns  # The columns are OLD_NODE.
    heat: Columns  # The columns are SCALAR, for t.
    carrier: Columns
    rows: Columns
    history: Columns
    vapour: Columns  # The columns are SCALAR, for Y - Y∞.
    trends: Columns  # The columns are TREND, for u and for t.
    walls: Array  # The records are WALL, for the near and the far wall.
    saturation: Array  # The records are SATURATION_ROW.


class Record(NamedTuple):
    at_wall: Array  # This has every station.
    across: Array  # This has the stations that are kept.
    profiles: Array  # This is on (plane, kept station, kept node).
    carried: Array  # The records are CARRIED, on (station, node). It is empty unless a board needs it.


@inlined
def node_from(nodes: Columns, side: int, j: int) -> int:
    """Return the index of the j-th node from that wall."""
    return len(nodes) - 1 - j if side == FAR_INDEX else j


@inlined
def face_from(nodes: Columns, side: int, j: int) -> int:
    """Return the index of the j-th face from that wall."""
    return len(nodes) - 2 - j if side == FAR_INDEX else j


def new_layer(eta: Array, prandtl: float, saturation: Array) -> Layer:
    """Return a laminar layer with constant properties on the nodes `eta`, with no profile in it yet."""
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
