"""Every turbulence model, by the name that a case gives it."""

from bl_march.physics.turbulence import cebeci_smith, gamma, launder_sharma, spalart_allmaras, sst

MODELS = {
    "cebeci-smith": cebeci_smith.MODEL,
    "spalart-allmaras": spalart_allmaras.MODEL,
    "sst": sst.MODEL,
    "launder-sharma": launder_sharma.MODEL,
    "gamma": gamma.MODEL,
}
