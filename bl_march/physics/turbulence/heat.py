"""How eddies carry heat. The constants are from Kays & Crawford, Convective Heat and Mass Transfer (1993)."""

from math import log, sqrt

from bl_march.jit import compiled, inlined
from bl_march.physics.turbulence.exponential import one_minus_exp

CORE_PRANDTL = 0.85
EDDY_CONDUCTION = 0.3
KAYS_CRAWFORD, KAYS = 0.0, -1.0  # These values stand for those formulas, in place of a fixed Prt.
# Kays, J. Heat Transfer 116 (1994) 284. It is also quoted as 0.7; docs/method.md says why this value is used.
METAL_CONDUCTION = 2.0
SUBLAYER_EDGE = 5.0  # The viscous sublayer ends at this y+.
SMOOTH_KS_PLUS, ROUGH_KS_PLUS = 5.0, 70.0  # These are values of ks+.


@inlined
def eddy_conductivity(eddy: float, conductivity: float, fixed_prandtl: float) -> float:
    """Return ρ μt / Prt, from ρ μt and ρ k / cp."""
    if fixed_prandtl > 0.0:
        return eddy / fixed_prandtl
    if fixed_prandtl == KAYS:  # Prt = 0.85 + 2 / Pet
        return eddy * eddy / (CORE_PRANDTL * eddy + METAL_CONDUCTION * conductivity)
    # 1/Prt = [1/2 + (z - 1 + exp(-z)) / z²] / Prt∞, with z = 1 / (C Pet √Prt∞).
    z = conductivity / (EDDY_CONDUCTION * sqrt(CORE_PRANDTL) * eddy + 1e-100)
    share = 0.5 - z * (1 / 6) if z < 1e-5 else (z - one_minus_exp(z)) / (z * z)
    return eddy * (0.5 + share) * (1.0 / CORE_PRANDTL)


@compiled
def rough_resistance(ks_plus: float, prandtl: float) -> float:
    """Return T+ across the roughness. Heat transfer has no counterpart to the pressure drag on the grains.

    Dipprey & Sabersky (1963) give it for fully rough sand. It fades out towards the smooth wall.
    """
    if ks_plus <= SMOOTH_KS_PLUS:
        return 0.0
    share = min(log(ks_plus / SMOOTH_KS_PLUS) / log(ROUGH_KS_PLUS / SMOOTH_KS_PLUS), 1.0)
    return share * share * (3.0 - 2.0 * share) * max(5.19 * ks_plus**0.2 * prandtl**0.44 - 8.48 * CORE_PRANDTL, 0.0)


@inlined
def sublayer_eddy(y_plus: float) -> float:
    """Return the eddy diffusivity over ν in the viscous sublayer, by Notter & Sleicher, Chem. Eng. Sci. 26 (1971) 161.

    Continuity makes it go as y³ at the wall, so that h goes as Pr^⅓ in oils. In most models it goes as y⁴.
    """
    y_plus = min(y_plus, SUBLAYER_EDGE)
    return 0.0009 * y_plus**3 / sqrt(1.0 + 0.0067 * y_plus**2)


@inlined
def with_sublayer(eddy: float, sublayer: float, prandtl: float) -> float:
    """Raise a model's eddy viscosity towards the sublayer's law, which is for Pr > 1.

    The change fades out at Pr = 1, so that Reynolds' analogy still holds there.
    """
    return eddy + max(sublayer - eddy, 0.0) * max(1.0 - 1.0 / prandtl, 0.0)
