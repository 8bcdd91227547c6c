"""What high speed does that the case leaves out."""

from collections.abc import Iterator

import numpy as np

from bl_march.simulation.quantities import Quantities
from bl_march.simulation.solve import Run

MACH_LIMIT = 0.3
_NOTABLE_HEATING = 0.05  # of the wall's temperature difference


def warnings(run: Run, values: Quantities) -> Iterator[str]:
    layer, fluid, heat = run.layer, run.properties, run.layer.problem.heat
    fastest = layer.edge_velocity.max()
    mach = fastest / run.posed.fluid.sound_speed
    if mach > MACH_LIMIT and np.ptp(layer.edge_velocity) > 1e-6 * fastest:
        yield (
            f"The edge speed varies and reaches Mach {mach:.2f}, past 0.3: the change of density and temperature "
            "along the edge is not modelled."
        )
    if heat and not heat.dissipation:
        # The laminar recovery factor is about √Pr, and 1.9 Pr^⅓ in oils.
        rise = min(fluid.prandtl**0.5, 1.9 * fluid.prandtl ** (1 / 3)) * fastest**2 / (2 * fluid.specific_heat)
        if rise > _NOTABLE_HEATING * np.abs(layer.wall["excess"]).max():
            yield (
                f"Viscous heating, about {rise:.3g} K at an insulated wall, matters but is off. "
                "Set model.dissipation = true."
            )
    elif not heat and mach > MACH_LIMIT:
        yield (
            f"At Mach {mach:.2f} viscous heating changes the properties. "
            "Add a wall condition and model.dissipation = true."
        )
