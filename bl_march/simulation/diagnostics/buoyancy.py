"""Warnings about buoyancy, where the case leaves it out, and where its model falls short."""

from collections.abc import Iterator

import numpy as np

from bl_march.case.schema import STANDARD_GRAVITY
from bl_march.correlations.free_convection import churchill_chu_laminar, churchill_chu_plate
from bl_march.errors import CaseError, SolverError
from bl_march.physics.bodies.whole_body import RoundBody, best_of
from bl_march.records.diagnostic import Changes, Diagnostic, Finding, Severity, warning
from bl_march.records.uncertainty import Deviation, Uncertainty, bias, scatter
from bl_march.simulation import reruns
from bl_march.simulation.answers import OF_HEAT, Answers, gaps
from bl_march.simulation.diagnostics.quantities import add_auto_or
from bl_march.simulation.natural_transition import CRITICAL_RAYLEIGH, has_separate_layers
from bl_march.simulation.solve import Quantities, Run
from bl_march.simulation.uncertainty.model_errors import BEYOND_THE_MODEL

LEAST_RAYLEIGH = 1e4
# A fluid above this Pr counts as a liquid. Its turbulent layer is developed above this Ra.
_LIQUID, _GROWN_RAYLEIGH = 2, 1e12
_NOTABLE_CHANGE = 0.05
_FELT_RICHARDSON = 0.02  # Under this Gr/Re², no forced layer is changed by that much.
# Weak buoyancy changes a laminar plate's mean h by the first number times Gr/Re², and its friction by the second
# number times as much. Both are slopes of the march itself, at Pr = 0.7.
_WEAK_BUOYANCY, _ON_THE_FRICTION = 0.28, 4.0
_MOST_OPPOSED = 0.25  # An opposed layer has lost about this share of its h when it separates.
_BUOYANCY = "buoyancy is left out"
_TYPICAL_LIQUID_EXPANSION = 2e-4  # This is water's at room temperature, in 1/K. Most liquids expand more.


def with_aiding_buoyancy(run: Run, known: bool = True) -> Changes:
    """Return the changes that turn the flow the way that buoyancy aids. Against it the layer may separate."""
    totals, species = run.layer.totals, run.layer.problem.species
    lighter_by = totals["excess"] * (run.properties.expansion or 1) + (
        species.buoyancy * totals["species_rise"] if species else 0
    )
    changes: Changes = {"buoyancy.direction": "up" if lighter_by > 0 else "down"}
    return changes if known else changes | {"fluid.expansion": _TYPICAL_LIQUID_EXPANSION}


def _upright(run: Run, known: bool) -> Answers | None:
    """Return what aiding buoyancy adds to the answers, or None if the case cannot have it."""
    try:
        return reruns.effect_of(run, with_aiding_buoyancy(run, known), Severity.SLIGHT.value)
    except (CaseError, SolverError):
        return None


def _on_the_heat(run: Run, changes: Answers) -> float:
    """Return the largest share by which these changes alter the heat transfer. It is 0 if that is slight."""
    found = gaps(run, changes, Severity.SLIGHT.value)
    return max((abs(1 / (1 + gap) - 1) for name, gap in found.items() if name in OF_HEAT), default=0.0)


def _free_nusselt(rayleigh: float, prandtl: float) -> float:
    """Return Ostrach's mean Nu, as Churchill and Chu fit it, without the part that pure conduction gives."""
    return churchill_chu_laminar.constant * rayleigh**0.25 / (1 + (0.492 / prandtl) ** (9 / 16)) ** (4 / 9)


def gain_of_a_round_body(run: Run) -> float:
    """Return the share that free convection adds to the h of a whole cylinder or sphere. It is 0 for other bodies."""
    prepared, totals = run.prepared, run.layer.totals
    shape, fluid, geometry = prepared.case.body.shape, prepared.fluid, prepared.geometry
    if shape not in ("cylinder", "sphere") or not run.layer.problem.heat:
        return 0.0
    diameter = geometry.shape.reference_length
    body = RoundBody(shape == "sphere", diameter, fluid.stream, fluid.at, geometry.velocity, STANDARD_GRAVITY)
    excess = totals["excess"] / totals["area"]
    return body.coefficients(excess)[0].value / best_of(body.forced(excess))[0].value - 1


def _left_out(run: Run) -> Iterator[Finding]:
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
    if wrong_regime or not flux:
        return
    change = 0.0
    if richardson >= _FELT_RICHARDSON:
        rayleigh = STANDARD_GRAVITY * lighter_by * length**3 / fluid.kinematic_viscosity**2 * fluid.prandtl
        free = _free_nusselt(rayleigh, fluid.prandtl)
        change = ((1 + (free * fluid.conductivity * excess / (flux * length)) ** 3) ** (1 / 3)) - 1
    if change < _NOTABLE_CHANGE:
        laminar = 1 - float(layer.stations["intermittency"] @ run.areas) if layer.problem.turbulence else 1.0
        slight = max(
            change, min(_WEAK_BUOYANCY * richardson / max(fluid.prandtl, 1) ** (1 / 3), _NOTABLE_CHANGE) * laminar
        )
        yield scatter(_BUOYANCY, Deviation(friction=slight, h=slight))
        return
    cause = "Buoyancy is left out, but Gr/Re² is {richardson:.2g}" + " if the fluid expands as water does" * (not known)
    advice = 'Add [buoyancy] with direction = "up" or "down", or gravity = 0.'
    # On other bodies the first guess is several times too high, and only says when to march again.
    if case.body.shape in ("cylinder", "sphere"):
        found = gain_of_a_round_body(run) or change
        aided = Deviation(h=found)
    elif (changes := _upright(run, known)) is None:
        unsized = warning("buoyancy_left_out", f"{cause}. {advice}", richardson=richardson)
        yield unsized.widening(bias(_BUOYANCY, Deviation(h=change), Deviation(h=-min(change, _MOST_OPPOSED))))
        return
    else:
        found, aided = _on_the_heat(run, changes), Deviation(answers=changes)
    # Buoyancy against the flow takes away about as much as buoyancy with it adds, until the layer separates.
    opposed = Deviation(
        h=-min(found, _MOST_OPPOSED), friction=-min(_ON_THE_FRICTION * found, 2 * _MOST_OPPOSED) * bool(aided.answers)
    )
    if not found:
        yield scatter(_BUOYANCY, aided)
        return
    yield warning(
        "buoyancy_left_out",
        f"{cause}: upright, it changes the heat transfer by about {{change:.0%}}. {advice}",
        found,
        with_aiding_buoyancy(run, known),
        richardson=richardson,
        change=float(f"{found:.2g}"),
    ).widening(bias(_BUOYANCY, aided, opposed))


def unsuited_model() -> Diagnostic:
    return warning(
        "model_unsuited_to_still_fluid",
        'In still fluid this model is up to 50 % low in h. Use "cebeci-smith".',
        0.5,
        {"model.turbulence": "cebeci-smith"},
    ).widening(bias("this turbulence model gives too little heat in still fluid", Deviation(h=1.0)))


def _in_still_fluid(run: Run, prandtl: float, rayleigh: float) -> Diagnostic:
    """Warn of the errors of turbulent free convection, which docs/validation.md lists."""
    if run.prepared.case.model.turbulence != "cebeci-smith":
        return unsuited_model()
    if prandtl > _LIQUID and rayleigh < _GROWN_RAYLEIGH:
        return warning(
            "turbulent_free_convection",
            "In a liquid under Ra = 1e12 the mean h is 15 to 25 % under Churchill and Chu's correlation.",
            0.2,
        ).widening(bias("the turbulence model gives too little heat in a liquid", Deviation(h=0.2)))
    return warning("turbulent_free_convection", "Turbulent free convection is good to about 15 %.", Severity.SLIGHT)


def _measured_above_theory(run: Run, rayleigh: float, prandtl: float) -> Uncertainty:
    """Churchill and Chu fitted one law to laminar theory and one to all measurements. Their gap is the uncertainty."""
    groups = min(rayleigh, CRITICAL_RAYLEIGH), prandtl
    gap = max(float(churchill_chu_plate.unchecked(*groups) / churchill_chu_laminar.unchecked(*groups)) - 1, 0)
    laminar = 1 - float(run.layer.stations["intermittency"] @ run.areas)
    return bias("measurements in still fluid lie above laminar theory", Deviation(h=laminar * gap))


def buoyant_layer_warnings(run: Run, values: Quantities) -> Iterator[Finding]:
    layer, own = run.layer, run.properties
    if not layer.problem.gravity:
        return
    if run.is_free_convection and values["Nu_mean"] > 0:
        conducted = float(churchill_chu_laminar.unchecked(0, 1) / values["Nu_mean"])
        yield bias("conduction at the edges is left out", Deviation(h=conducted))
    film = run.prepared.fluid.at(run.prepared.fluid.temperature + layer.totals["excess"] / layer.totals["area"] / 2)
    per_kelvin = [abs(each.expansion) * each.prandtl / each.kinematic_viscosity**2 for each in (film, own)]
    rayleigh = float(values["Ra_L"]) * per_kelvin[0] / (per_kelvin[1] or np.nan)
    if run.prepared.case.body.shape == "plate" and run.is_free_convection and rayleigh > 0:
        yield _measured_above_theory(run, rayleigh, film.prandtl)
    if layer.problem.turbulence and run.is_free_convection:
        yield _in_still_fluid(run, film.prandtl, rayleigh)
    elif layer.problem.turbulence and not has_separate_layers(run):
        richardson = np.max(values["Gr_x"] / np.asarray(values["Re_x"]) ** 2)
        if layer.problem.duct:  # A duct's eddies are as large as it is wide, however long it is.
            richardson = values["Ra_L"] / (own.prandtl * values["Re_L"] ** 2)
        yield warning(
            "buoyancy_on_eddies",
            "Buoyancy acts on the mean flow only. In a turbulent layer it also damps or feeds the eddies, "
            "which is left out.",
            Severity.SLIGHT if richardson < _FELT_RICHARDSON else Severity.UNKNOWN,
        ).widening(BEYOND_THE_MODEL.scatter("buoyancy acts on the turbulence", min(float(richardson), 1)))
    elif (
        rayleigh > CRITICAL_RAYLEIGH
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
            "and Chu has a mean h {gain:.0%} higher. " + add_auto_or(run, "[transition]"),
            lacking,
            {} if layer.problem.wall_velocity else {"transition.rayleigh": CRITICAL_RAYLEIGH},
            rayleigh=rayleigh,
            gain=lacking,
        )
    elif rayleigh < LEAST_RAYLEIGH and not layer.problem.forced_speed:
        yield warning(
            "low_rayleigh",
            "Ra is only {rayleigh:.2g}, under 1e4: the layer is not thin, and conduction that is left out adds to the "
            "heat transfer. Churchill and Chu's correlation covers that range.",
            float(churchill_chu_laminar.unchecked(0, 1) / (values["Nu_mean"] or 1)),
            rayleigh=rayleigh,
        )


def buoyancy_warnings(run: Run, values: Quantities) -> Iterator[Finding]:
    if run.layer.problem.heat and not run.prepared.case.buoyancy:
        yield from _left_out(run)
