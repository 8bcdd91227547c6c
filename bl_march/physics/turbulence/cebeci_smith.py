"""The Cebeci-Smith eddy viscosity and the Kays-Crawford turbulent Prandtl number.

The kernel calls `eddy_viscosity` and `eddy_conductivity` and knows nothing else of the model.
Lengths are in the layer's scale g(x), speeds in Ue, and properties in the stream's.

Sources of the constants:
  [CS] Cebeci & Smith, Analysis of Turbulent Boundary Layers (1974).
  [KC] Kays & Crawford, Convective Heat and Mass Transfer, 3rd edition (1993).
"""

from math import exp, sqrt
from typing import NamedTuple

from bl_march.arrays import Array
from bl_march.jit import compiled

KARMAN = 0.41  # [KC]; [CS] pair 0.40 with a damping length of 26
DAMPING_LENGTH = 25.0  # van Driest's A+, [KC]
SUBLAYER_EDGE = 11.8  # y+ at which pressure gradient and transpiration act on A+, [CS]
CLAUSER = 0.0168  # [CS]
KLEBANOFF = 5.5  # [CS]
FULL_WAKE = 0.55  # Coles' wake strength at high Reynolds number, [CS]
WAKE_ONSET = 425.0  # Re_theta below which there is no wake, [CS]
CORE_PRANDTL = 0.85  # [KC]
EDDY_CONDUCTION = 0.3  # [KC]


class Surroundings(NamedTuple):
    """What the model needs to know of a station besides its profile."""

    reynolds: float  # Ue g / ν
    intermittency: float
    acceleration: float  # ν Ue' / Ue²
    blowing: float  # vw / Ue
    wall_shear: float  # τw g / (μe Ue)


@compiled
def _damping_rate(friction: float, wall_properties: float, local: Surroundings) -> float:
    """N / A+, with N² = exp(11.8 v+) + p+ (1 - exp(11.8 v+)) / v+, from [CS]."""
    pressure = local.acceleration * wall_properties / friction**3
    blowing = min(SUBLAYER_EDGE * local.blowing / friction, 50.0)
    growth = exp(blowing)
    mean_growth = (growth - 1.0) / blowing if abs(blowing) > 1e-8 else 1.0
    return sqrt(max(growth - SUBLAYER_EDGE * pressure * mean_growth, 0.0)) / DAMPING_LENGTH


@compiled
def _outer_coefficient(re_theta: float) -> float:
    """Clauser's constant, raised at low Reynolds number where the wake is weak, from [CS]."""
    excess = max(re_theta / WAKE_ONSET - 1.0, 0.0)
    wake = FULL_WAKE * (1.0 - exp(-0.243 * sqrt(excess) - 0.298 * excess))
    return CLAUSER * (1.0 + FULL_WAKE) / (1.0 + wake)


@compiled
def eddy_viscosity(
    u: Array, spacing: Array, volume: Array, viscosity: Array, local: Surroundings, eddy: Array, stiffening: Array
) -> None:
    """Fill `eddy` with ρ μt on the faces, and `stiffening` with u' ∂eddy/∂u' for Newton's method.

    `volume` is ρe/ρ at the nodes, `viscosity` is ρ μ on the faces.
    """
    faces = len(spacing)
    y = displacement = momentum = thickness = 0.0
    for j in range(faces):
        dy = spacing[j] * 0.5 * (volume[j] + volume[j + 1])
        mean = 0.5 * (u[j] + u[j + 1])
        displacement += (1.0 - mean) * dy
        momentum += mean * (1.0 - mean) * dy
        if thickness == 0.0 and u[j + 1] >= 0.995:
            thickness = y + dy * (0.995 - u[j]) / (u[j + 1] - u[j])
        y += dy
    outer = _outer_coefficient(local.reynolds * momentum) * local.reynolds * abs(displacement)

    wall_properties = viscosity[0] * volume[0] ** 3  # νw / ρw
    # p+ grows without bound at separation; it is held at -1 by a floor on the friction velocity.
    pressure_velocity = max(-local.acceleration * wall_properties, 1e-30) ** (1.0 / 3.0)
    friction = max(sqrt(max(local.wall_shear, 0.0) * volume[0] / local.reynolds), pressure_velocity)
    damping = _damping_rate(friction, wall_properties, local) * local.reynolds * friction / sqrt(volume[0])

    # The inner formula holds up to where it meets the outer one. Its running peak stands in for it, so
    # that the meeting place cannot jump when the profile has an inflection.
    y = peak = 0.0
    for j in range(faces):
        c = 0.5 * (volume[j] + volume[j + 1])
        middle = y + 0.5 * spacing[j] * c
        y += spacing[j] * c
        cap, inner = outer / (1.0 + KLEBANOFF * (middle / thickness) ** 6), 0.0
        if peak < cap:
            length = KARMAN * middle * (1.0 - exp(-damping * middle / (viscosity[j] * c * sqrt(c))))
            inner = local.reynolds * length * length * abs(u[j + 1] - u[j]) / (spacing[j] * c)
            peak = max(peak, inner)
        eddy[j] = local.intermittency * min(peak, cap) / (c * c)
        stiffening[j] = eddy[j] if peak == inner < cap else 0.0


@compiled
def eddy_conductivity(eddy: float, conductivity: float, fixed_prandtl: float) -> float:
    """ρ μt / Prt, from ρ μt and ρ k / cp. Prt is `fixed_prandtl` or, if that is 0, from [KC]."""
    if fixed_prandtl > 0.0:
        return eddy / fixed_prandtl
    if eddy < 1e-12 * conductivity:
        return 0.5 * eddy / CORE_PRANDTL
    # 1/Prt = [1/2 + (z - 1 + exp(-z)) / z²] / Prt∞, with z = 1 / (C Pet √Prt∞).
    z = conductivity / (EDDY_CONDUCTION * sqrt(CORE_PRANDTL) * eddy)
    share = 0.5 - z / 6.0 + z * z / 24.0 - z**3 / 120.0 if z < 0.03 else (z - 1.0 + exp(-z)) / (z * z)
    return eddy * (0.5 + share) / CORE_PRANDTL
