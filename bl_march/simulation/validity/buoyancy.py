"""Buoyancy, where the case leaves it out."""

from collections.abc import Iterator

import numpy as np

from bl_march.case.schema import STANDARD_GRAVITY
from bl_march.simulation.quantities import Quantities
from bl_march.simulation.solve import Run
from bl_march.simulation.validity.sizes import mean_flux, station_areas

_NOTABLE_CHANGE = 0.05
_TYPICAL_LIQUID_EXPANSION = 2e-4  # 1/K: water's at room temperature; most liquids expand more


def _left_out(run: Run) -> Iterator[str]:
    """Free convection's Nu (Churchill & Chu 1975, laminar) against the marched one, blended by their cubes."""
    fluid, geometry, phase = run.properties, run.posed.geometry, run.posed.fluid.phase
    excess = float(np.abs(run.layer.wall["rise"] * run.layer.wall.get("size", 1)) @ station_areas(run))
    known = bool(phase or fluid.expansion or run.posed.case.fluid.given("expansion"))
    lift = (abs(fluid.expansion) if known else _TYPICAL_LIQUID_EXPANSION) * excess
    if table := run.layer.problem.table:
        lift = float(np.abs(table.at("volume", table.enthalpy(run.layer.wall["excess"])) - 1) @ station_areas(run))
    if not (lift and (flux := mean_flux(run))):
        return
    length = geometry.shape.reference_length
    rayleigh = STANDARD_GRAVITY * lift * length**3 / fluid.kinematic_viscosity**2 * fluid.prandtl
    free = 0.670 * rayleigh**0.25 / (1 + (0.492 / fluid.prandtl) ** (9 / 16)) ** (4 / 9)
    change = np.cbrt(1 + (free * fluid.conductivity * excess / (flux * length)) ** 3) - 1
    if change > _NOTABLE_CHANGE:
        guessed = "" if known else " if the fluid expands as water does (fluid.expansion)"
        yield (
            f"Buoyancy is left out, but Gr/Re² is {STANDARD_GRAVITY * lift * length / geometry.velocity**2:.2g}{guessed}: "
            f"on an upright surface it would change Nu by about {float(f'{100 * change:.2g}'):.0f} %. "
            'Add [buoyancy] with direction = "up" or "down"; gravity = 0 there says that it was considered.'
        )


def warnings(run: Run, values: Quantities) -> Iterator[str]:
    if run.layer.problem.heat and not run.posed.case.buoyancy:
        yield from _left_out(run)
