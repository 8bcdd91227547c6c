"""Warnings about buoyancy, where the case leaves it out, and where its model falls short."""

from collections.abc import Iterator

import numpy as np

from bl_march.case.schema import STANDARD_GRAVITY
from bl_march.correlations.free_convection import churchill_chu_laminar, churchill_chu_plate
from bl_march.errors import CaseError, SolverError
from bl_march.records.diagnostic import Changes, Diagnostic, Severity, warning
from bl_march.simulation import reruns
from bl_march.simulation.solve import Quantities, Run

LEAST_RAYLEIGH, TURBULENT_RAYLEIGH = 1e4, 1e9
# A fluid above this Pr counts as a liquid. Its turbulent layer is developed above this Ra.
_LIQUID, _GROWN_RAYLEIGH = 2, 1e12
_NOTABLE_CHANGE = 0.05
_FELT_RICHARDSON = 0.02  # Under this Gr/Re², no forced layer is changed by that much.
_NOTABLE_HEAD = 0.3  # At this share of the dynamic pressure, Nu on a level plate changes by a few per cent.
_TYPICAL_LIQUID_EXPANSION = 2e-4  # This is water's at room temperature, in 1/K. Most liquids expand more.


def _with_buoyancy(run: Run, known: bool) -> Changes:
    """Return the changes that turn the flow the way that buoyancy aids. Against it the layer may separate."""
    totals, species = run.layer.totals, run.layer.problem.species
    lighter_by = totals["excess"] * (run.properties.expansion or 1) + (
        species.buoyancy * totals["species_rise"] if species else 0
    )
    changes: Changes = {"buoyancy.direction": "up" if lighter_by > 0 else "down"}
    return changes if known else changes | {"fluid.expansion": _TYPICAL_LIQUID_EXPANSION}


def _marched_effect(run: Run, known: bool) -> float | None:
    """Return the change in the heat transfer, or None if the case cannot have buoyancy."""
    try:
        gaps = reruns.gaps(run, _with_buoyancy(run, known), Severity.SLIGHT.value)
    except (CaseError, SolverError):
        return None
    return max((abs(1 / (1 + gap) - 1) for name, gap in gaps.items() if name in reruns.OF_HEAT), default=0.0)


def _left_out(run: Run) -> Iterator[Diagnostic]:
    """Warn of buoyancy that is left out. A first guess blends the cubes of the free and the marched Nu."""
    layer, fluid, geometry, case = run.layer, run.properties, run.prepared.geometry, run.prepared.case
    excess = float(np.abs(layer.wall["rise"] * layer.wall.get("size", 1)) @ run.areas)
    known = bool(run.prepared.fluid.phase or fluid.expansion or case.fluid.given("expansion"))
    lighter_by = (abs(fluid.expansion) if known else _TYPICAL_LIQUID_EXPANSION) * excess
    if table := layer.problem.table:
        lighter_by = float(np.abs(table.at("volume", table.enthalpy(layer.wall["excess"])) - 1) @ run.areas)
    flux = layer.totals["heat_turnover"] / layer.totals["area"]
    if layer.problem.species:
        lighter_by = abs(layer.mean_buoyancy) if run.prepared.fluid.is_gas else lighter_by
        if not flux and lighter_by:  # Mass transfer stands in for heat, by the analogy.
            flux, excess = abs(layer.totals["diffused"]) * fluid.specific_heat, abs(layer.totals["species_rise"])
    length = geometry.shape.reference_length
    richardson = STANDARD_GRAVITY * lighter_by * length / (geometry.speed or geometry.velocity) ** 2
    # A real flow would not have this laminar h, and beside it any effect looks large.
    wrong_regime = not layer.problem.turbulence and run.highest_reynolds > run.prepared.critical_reynolds
    if richardson < _FELT_RICHARDSON or wrong_regime or not flux:
        return
    rayleigh = STANDARD_GRAVITY * lighter_by * length**3 / fluid.kinematic_viscosity**2 * fluid.prandtl
    moving, still = churchill_chu_laminar.unchecked([rayleigh, 0], fluid.prandtl)
    free = moving - still  # Pure conduction is taken off.
    change = np.cbrt(1 + (free * fluid.conductivity * excess / (flux * length)) ** 3) - 1
    if change < _NOTABLE_CHANGE:
        return
    # The blend is good for a whole round body. Elsewhere it is several times too high, and only says when to march
    # again.
    found = change if case.body.shape in ("cylinder", "sphere") else _marched_effect(run, known)
    cause = "Buoyancy is left out, but Gr/Re² is {richardson:.2g}" + " if the fluid expands as water does" * (not known)
    advice = 'Add [buoyancy] with direction = "up" or "down", or gravity = 0.'
    if found is None:
        yield warning("buoyancy_left_out", f"{cause}. {advice}", richardson=richardson)
    elif found:
        yield warning(
            "buoyancy_left_out",
            f"{cause}: upright, it changes the heat transfer by about {{change:.0%}}. {advice}",
            found,
            _with_buoyancy(run, known),
            richardson=richardson,
            change=float(f"{found:.2g}"),
        )


def _across_the_surface(run: Run, values: Quantities) -> Iterator[Diagnostic]:
    """Warn of gravity's normal part, which sets up a pressure g cos(angle) β ΔT δt across the layer."""
    buoyancy, layer = run.prepared.case.buoyancy, run.layer
    if not buoyancy or buoyancy.angle is None:
        return
    lighter_by = np.abs(run.layer.buoyancy)
    if (duct := layer.problem.duct) and not layer.problem.turbulence:
        across = buoyancy.gravity * np.cos(buoyancy.angle) * float(lighter_by @ run.areas) * duct.hydraulic_diameter**3
        if (rayleigh := across * run.properties.prandtl / run.properties.kinematic_viscosity**2) > LEAST_RAYLEIGH:
            yield warning(
                "secondary_flow",
                "Only gravity's part along the duct is modelled, but this duct is near horizontal. "
                "At Ra = {rayleigh:.2g} across it, a secondary flow raises the heat transfer.",
                rayleigh=rayleigh,
            )
        return
    thickness = np.maximum(layer.wall["delta_thermal"], layer.wall.get("delta_species", 0))
    head = buoyancy.gravity * np.cos(buoyancy.angle) * lighter_by * thickness
    share = head @ run.areas / (np.asarray(values.get("u_max", layer.edge_velocity)) ** 2 @ run.areas)
    if share > _NOTABLE_HEAD:
        yield warning(
            "near_horizontal",
            "Only gravity's part along the surface is modelled, but the surface is near horizontal. The other part "
            "makes a pressure of {share:.2g} ρu² across the layer, so this result is only a rough guide.",
            min(share, 1),
            share=share,
        )


def _in_still_fluid(run: Run, prandtl: float, rayleigh: float) -> Diagnostic:
    """Warn of the errors of turbulent free convection, which docs/validation.md lists."""
    if run.prepared.case.model.turbulence != "cebeci-smith":
        return warning(
            "model_unsuited_to_still_fluid",
            'In still fluid this model is up to 50 % low in h. Use the default, "cebeci-smith".',
            0.5,
            {"model.turbulence": "cebeci-smith"},
        )
    if prandtl > _LIQUID and rayleigh < _GROWN_RAYLEIGH:
        return warning(
            "turbulent_free_convection",
            "In a liquid under Ra = 1e12 the mean h is 15 to 25 % under Churchill and Chu's correlation.",
            0.2,
        )
    return warning("turbulent_free_convection", "Turbulent free convection is good to about 15 %.", Severity.SLIGHT)


def _modelled(run: Run, values: Quantities) -> Iterator[Diagnostic]:
    layer, own = run.layer, run.properties
    film = run.prepared.fluid.at(run.prepared.fluid.temperature + layer.totals["excess"] / layer.totals["area"] / 2)
    per_kelvin = [abs(each.expansion) * each.prandtl / each.kinematic_viscosity**2 for each in (film, own)]
    rayleigh = float(values["Ra_L"]) * per_kelvin[0] / (per_kelvin[1] or np.nan)
    if layer.problem.turbulence and not layer.problem.forced_speed:
        yield _in_still_fluid(run, film.prandtl, rayleigh)
    elif layer.problem.turbulence:
        richardson = np.max(values["Gr_x"] / np.asarray(values["Re_x"]) ** 2)
        if layer.problem.duct:  # A duct's eddies are as large as it is wide, however long it is.
            richardson = values["Ra_L"] / (own.prandtl * values["Re_L"] ** 2)
        yield warning(
            "buoyancy_on_eddies",
            "Buoyancy acts on the mean flow only. In a turbulent layer it also damps or feeds the eddies, "
            "which is left out.",
            Severity.SLIGHT if richardson < _FELT_RICHARDSON else Severity.UNKNOWN,
        )
    elif (
        rayleigh > TURBULENT_RAYLEIGH
        and not (layer.problem.duct or run.prepared.case.transition)
        and np.asarray(values["u_max"])[-1] > 1.001 * layer.speed[-1]
    ):
        lacking = (
            float(
                churchill_chu_plate.unchecked(rayleigh, film.prandtl)
                / churchill_chu_laminar.unchecked(rayleigh, film.prandtl)
            )
            - 1
        )
        yield warning(
            "free_convection_left_laminar",
            "Ra is {rayleigh:.2g} at the film temperature, above 1e9: a real layer turns turbulent, and by Churchill "
            "and Chu has a mean h {gain:.0%} higher. Add [model] with auto = true, or [transition].",
            lacking,
            {} if layer.problem.forced_speed else {"transition.rayleigh": TURBULENT_RAYLEIGH},
            rayleigh=rayleigh,
            gain=lacking,
        )
    elif rayleigh < LEAST_RAYLEIGH and not layer.problem.forced_speed:
        yield warning(
            "low_rayleigh",
            "Ra is only {rayleigh:.2g}, under 1e4: the layer is not thin, and conduction that is left out adds to the "
            "heat transfer. Churchill and Chu's correlation covers that range.",
            Severity.SLIGHT
            if run.prepared.case.body.shape in ("cylinder", "sphere")
            else float(churchill_chu_laminar.unchecked(0, 1) / (values["Nu_mean"] or 1)),
            rayleigh=rayleigh,
        )


def buoyancy_warnings(run: Run, values: Quantities) -> Iterator[Diagnostic]:
    if run.layer.problem.heat:
        yield from _across_the_surface(run, values) if run.prepared.case.buoyancy else _left_out(run)
    if run.layer.problem.gravity:
        yield from _modelled(run, values)
