"""Buoyancy, where the case leaves it out, and where its model falls short."""

from collections.abc import Iterator

import numpy as np

from bl_march.case.schema import STANDARD_GRAVITY
from bl_march.correlations.free_convection import churchill_chu_laminar, churchill_chu_plate
from bl_march.errors import CaseError, SolverError
from bl_march.simulation import what_if
from bl_march.simulation.quantities.collect import Quantities
from bl_march.simulation.solve import Run
from bl_march.simulation.validity.caution import SLIGHT, UNSIZED, Caution

LEAST_RAYLEIGH, TURBULENT_RAYLEIGH = 1e4, 1e9
_LIQUID, _GROWN_RAYLEIGH = 2, 1e12  # Pr; and Ra
_NOTABLE_CHANGE = 0.05
_FELT_RICHARDSON = 0.02  # Gr/Re²: under it no forced layer is changed by that much
_NOTABLE_HEAD = 0.3  # of the dynamic pressure; on a level plate that changes Nu by a few per cent
_TYPICAL_LIQUID_EXPANSION = 2e-4  # 1/K: water's at room temperature; most liquids expand more


def _marched_effect(run: Run, known: bool) -> float | None:
    """On the heat transfer, with the flow in the direction that buoyancy aids; against it the layer may separate."""
    totals, vapour = run.layer.totals, run.layer.problem.vapour
    lift = totals["excess"] * (run.properties.expansion or 1) + (vapour.lift * totals["vapour_rise"] if vapour else 0)
    changes: dict[str, object] = {"buoyancy.direction": "up" if lift > 0 else "down"}
    try:
        gaps = what_if.gaps(run, changes if known else changes | {"fluid.expansion": _TYPICAL_LIQUID_EXPANSION}, SLIGHT)
    except (CaseError, SolverError):
        return None
    return max((abs(1 / (1 + gap) - 1) for name, gap in gaps.items() if name in what_if.OF_HEAT), default=0.0)


def _left_out(run: Run) -> Iterator[Caution]:
    """A first guess is free convection's Nu against the marched one, blended by their cubes."""
    layer, fluid, geometry, case = run.layer, run.properties, run.posed.geometry, run.posed.case
    excess = float(np.abs(layer.wall["rise"] * layer.wall.get("size", 1)) @ run.areas)
    known = bool(run.posed.fluid.phase or fluid.expansion or case.fluid.given("expansion"))
    lift = (abs(fluid.expansion) if known else _TYPICAL_LIQUID_EXPANSION) * excess
    if table := layer.problem.table:
        lift = float(np.abs(table.at("volume", table.enthalpy(layer.wall["excess"])) - 1) @ run.areas)
    flux = layer.totals["heat_turnover"] / layer.totals["area"]
    if layer.problem.vapour:
        lift = abs(layer.mean_lift) if run.posed.fluid.is_gas else lift
        if not flux and lift:  # by the analogy
            flux, excess = abs(layer.totals["diffused"]) * fluid.specific_heat, abs(layer.totals["vapour_rise"])
    length = geometry.shape.reference_length
    richardson = STANDARD_GRAVITY * lift * length / (geometry.speed or geometry.velocity) ** 2
    # Beside a laminar h that a real flow would not have, anything looks large.
    wrong_regime = not layer.problem.turbulence and run.highest_reynolds > run.posed.critical_reynolds
    if richardson < _FELT_RICHARDSON or wrong_regime or not flux:
        return
    rayleigh = STANDARD_GRAVITY * lift * length**3 / fluid.kinematic_viscosity**2 * fluid.prandtl
    moving, still = churchill_chu_laminar.unchecked([rayleigh, 0], fluid.prandtl)
    free = moving - still  # less mere conduction
    change = np.cbrt(1 + (free * fluid.conductivity * excess / (flux * length)) ** 3) - 1
    if change < _NOTABLE_CHANGE:
        return
    # The blend is good for a whole round body; elsewhere it is severalfold too high, and only says when to march.
    found = change if case.body.shape in ("cylinder", "sphere") else _marched_effect(run, known)
    guessed = "" if known else " if the fluid expands as water does"
    remedy = 'Add [buoyancy] with direction = "up" or "down", or gravity = 0.'
    if found is None:
        yield Caution(f"Buoyancy is left out, but Gr/Re² is {richardson:.2g}{guessed}. {remedy}")
    elif found:
        yield Caution(
            f"Buoyancy is left out, but Gr/Re² is {richardson:.2g}{guessed}: upright, it changes the heat transfer by "
            f"about {float(f'{100 * found:.2g}'):.0f} %. {remedy}",
            found,
        )


def _across_the_surface(run: Run, values: Quantities) -> Iterator[Caution]:
    """Gravity's other part sets up a pressure across the layer, g cos(angle) β ΔT δt."""
    buoyancy, layer = run.posed.case.buoyancy, run.layer
    if not buoyancy or buoyancy.angle is None:
        return
    lift = np.abs(run.layer.lift)
    if (duct := layer.problem.duct) and not layer.problem.turbulence:
        across = buoyancy.gravity * np.cos(buoyancy.angle) * float(lift @ run.areas) * duct.hydraulic_diameter**3
        if (rayleigh := across * run.properties.prandtl / run.properties.kinematic_viscosity**2) > LEAST_RAYLEIGH:
            yield Caution(
                "Only gravity's part along the duct is modelled, but this one is near horizontal: "
                f"at Ra = {rayleigh:.2g} "
                "across it, a secondary flow raises the heat transfer."
            )
        return
    thickness = np.maximum(layer.wall["delta_thermal"], layer.wall.get("delta_vapour", 0))
    head = buoyancy.gravity * np.cos(buoyancy.angle) * lift * thickness
    share = head @ run.areas / (np.asarray(values.get("u_max", layer.edge_velocity)) ** 2 @ run.areas)
    if share > _NOTABLE_HEAD:
        yield Caution(
            "Only gravity's part along the surface is modelled, but it is near horizontal: the rest makes a "
            f"pressure of {share:.2g} ρu² across the layer, so this is a rough guide.",
            min(share, 1),
        )


def _in_still_fluid(run: Run, prandtl: float, rayleigh: float) -> Caution:
    """docs/validation.md has these gaps."""
    if run.posed.case.model.turbulence != "cebeci-smith":
        return Caution('In still fluid this model is up to 50 % low in h. Use the default, "cebeci-smith".', 0.5)
    if prandtl > _LIQUID and rayleigh < _GROWN_RAYLEIGH:
        return Caution(
            "In a liquid under Ra = 1e12 the mean h is 15 to 25 % under Churchill and Chu's correlation.", 0.2
        )
    return Caution("Turbulent free convection is good to about 15 %.", SLIGHT)


def _modelled(run: Run, values: Quantities) -> Iterator[Caution]:
    layer, own = run.layer, run.properties
    film = run.posed.fluid.at(run.posed.fluid.temperature + layer.totals["excess"] / layer.totals["area"] / 2)
    per_kelvin = [abs(each.expansion) * each.prandtl / each.kinematic_viscosity**2 for each in (film, own)]
    rayleigh = float(values["Ra_L"]) * per_kelvin[0] / (per_kelvin[1] or np.nan)
    if layer.problem.turbulence and not layer.problem.forced_speed:
        yield _in_still_fluid(run, film.prandtl, rayleigh)
    elif layer.problem.turbulence:
        richardson = np.max(values["Gr_x"] / np.asarray(values["Re_x"]) ** 2)
        if layer.problem.duct:  # its eddies are as large as it is wide, however long it is
            richardson = values["Ra_L"] / (own.prandtl * values["Re_L"] ** 2)
        yield Caution(
            "Buoyancy acts on the mean flow only. In a turbulent layer it also damps or feeds the eddies, "
            "which is left out.",
            SLIGHT if richardson < _FELT_RICHARDSON else UNSIZED,
        )
    elif (
        rayleigh > TURBULENT_RAYLEIGH
        and not (layer.problem.duct or run.posed.case.transition)
        and np.asarray(values["u_max"])[-1] > 1.001 * layer.speed[-1]
    ):
        lacking = (
            float(
                churchill_chu_plate.unchecked(rayleigh, film.prandtl)
                / churchill_chu_laminar.unchecked(rayleigh, film.prandtl)
            )
            - 1
        )
        yield Caution(
            f"Ra is {rayleigh:.2g} at the film temperature, above 1e9: a real layer turns turbulent, and by Churchill "
            f"and Chu has a mean h {100 * lacking:.0f} % higher. Add [model] with auto = true, or [transition].",
            lacking,
        )
    elif rayleigh < LEAST_RAYLEIGH and not layer.problem.forced_speed:
        yield Caution(
            f"Ra is only {rayleigh:.2g}, under 1e4: the layer is not thin, and conduction that is left out adds to the "
            "heat transfer. Churchill and Chu's correlation covers that range.",
            SLIGHT
            if "heat_rate_whole" in values
            else float(churchill_chu_laminar.unchecked(0, 1) / (values["Nu_mean"] or 1)),
        )


def warnings(run: Run, values: Quantities) -> Iterator[Caution]:
    if run.layer.problem.heat:
        yield from _across_the_surface(run, values) if run.posed.case.buoyancy else _left_out(run)
    if run.layer.problem.gravity:
        yield from _modelled(run, values)
