"""Horizontal plates and laminar horizontal tubes, where buoyancy drives a flow that no march can follow."""

import numpy as np

from bl_march.correlations.formula import add

_MCADAMS = "McAdams 1954"

# A plate's Ra and Nu are on its area over its perimeter, with properties at the film temperature. A cold face that
# looks down acts as a hot one that looks up. The first two laws cross at Ra = 5e6.
hot_face_up = add(
    "hot_face_up",
    "mean Nu = max({c} Ra^1/4, 0.15 Ra^1/3), horizontal plate",
    (0.54,),
    lambda c, Ra: np.maximum(c * Ra**0.25, 0.15 * np.cbrt(Ra)),
    _MCADAMS,
    Ra=(1e4, 1e11),
)
hot_face_down = add(
    "hot_face_down",
    "mean Nu = {c} Ra^1/4, horizontal plate",
    (0.27,),
    lambda c, Ra: c * Ra**0.25,
    _MCADAMS,
    Ra=(1e5, 1e10),
)
# A tube's groups are on its diameter and the bulk's properties. Ra is on the wall's temperature less the bulk's.
ghajar_tam = add(
    "ghajar_tam",
    "Nu = {c} (Re Pr D/x + 0.025 Ra^3/4)^1/3 (μ/μ_wall)^0.14, horizontal tube, uniform flux",
    (1.24,),
    lambda c, Re, Pr, x_over_d, Ra, viscosity_ratio=1: (
        c * np.cbrt(Re * Pr / x_over_d + 0.025 * Ra**0.75) * viscosity_ratio**0.14
    ),
    "Ghajar & Tam 1994",
    Re=(0, 3800),
    Ra=(1e4, 1e8),
)
