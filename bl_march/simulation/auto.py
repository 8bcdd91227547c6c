"""`model.auto`: switching on what matters and needs no further input. A key that the case gives always wins."""

import contextlib
import json
from functools import partial

import numpy as np

from bl_march.case.loading import load_case
from bl_march.case.model import Case
from bl_march.case.schema import EDGE_KEYS
from bl_march.case.wall_rules import walls
from bl_march.errors import CaseError, SolverError
from bl_march.records.diagnostic import Changes, Diagnostic, Severity, warning
from bl_march.records.text import Part, Quantity, text
from bl_march.records.units import TEMPERATURE_DIFFERENCE
from bl_march.simulation import reruns
from bl_march.simulation.answers import gaps, in_words
from bl_march.simulation.diagnostics import speed, transition
from bl_march.simulation.diagnostics.buoyancy import gain_of_a_round_body, with_aiding_buoyancy
from bl_march.simulation.diagnostics.flow import HIEMENZ_REYNOLDS, gain_by_curvature
from bl_march.simulation.diagnostics.fluid import variable_properties, with_variable_properties
from bl_march.simulation.diagnostics.pressure import share_of_pressure_lost, with_pressure_work
from bl_march.simulation.diagnostics.turbulence import gain_by_stream_turbulence, is_a_metal_left_out
from bl_march.simulation.natural_transition import (
    CRITICAL_RAYLEIGH,
    can_turn_by_rayleigh,
    critical_reynolds,
    has_separate_layers,
    has_suction,
    highest_rayleigh,
    turbulent_duct,
    wall_layer_onset,
)
from bl_march.simulation.setup.prepare import PreparedCase, prepare
from bl_march.simulation.solve import Run, solve_case, solve_unchecked
from bl_march.simulation.uncertainty.response import response

_MATTERS = 0.03  # An effect matters if it is this share of an answer, which is about the accuracy of the models.
_FELT_WARMING = 0.3  # A duct's outlet temperature is wanted to within this many kelvin.


def _switch(changes: Changes, reason: str, /, **values: Part) -> Diagnostic:
    """Record what is switched on as the remedy, and say why."""
    settings = (
        f"{key} = {f'{value:g}'.replace('e+0', 'e') if isinstance(value, float) else json.dumps(value)}"
        for key, value in changes.items()
    )
    return warning(
        "auto",
        "{settings}: {reason}",
        Severity.UNKNOWN,
        changes,
        settings=", ".join(settings),
        reason=text(reason, **values),
    )


def _measured_outer_flow(prepared: PreparedCase) -> Diagnostic | None:
    case, geometry = prepared.case, prepared.geometry
    if case.body.shape != "cylinder" or case.body.outer_flow or case.stream.given(*EDGE_KEYS):
        return None
    low, high = HIEMENZ_REYNOLDS
    reynolds = geometry.velocity * geometry.shape.reference_length / prepared.problem.fluid.kinematic_viscosity
    return (
        _switch(
            {"body.outer_flow": "hiemenz"},
            "at Re_D = {reynolds:.0f} the wake changes the outer flow",
            reynolds=reynolds,
        )
        if low <= reynolds <= high
        else None
    )


def _fast_gas(prepared: PreparedCase) -> Diagnostic | None:
    case, fluid = prepared.case, prepared.fluid
    if not (fluid.phase and prepared.problem.heat) or prepared.problem.duct or case.fluid.given("properties"):
        return None
    mach = prepared.geometry.velocity / float(fluid.sound_speed()[0])
    if mach <= speed.MACH_LIMIT or fluid.method == "variable":
        return None
    return _switch({"fluid.properties": "variable"}, "the gas is at Mach {mach:.2f}", mach=mach)


def _turbulence(prepared: PreparedCase, laminar: Run | None = None) -> Diagnostic | None:
    """Switch turbulence on, for a quiet stream. Without a laminar run, this is judged from the inputs."""
    case = prepared.case
    if case.transition or case.start or not prepared.problem.forced_speed or case.body.outer_flow == "hiemenz":
        return None
    if laminar and has_separate_layers(laminar):
        onset = wall_layer_onset(laminar)
        return _switch(turbulent_duct(laminar, onset), "the Ra_x of the walls reaches 1e9 there") if onset else None
    if laminar:
        reynolds, critical = laminar.highest_reynolds, laminar.once(critical_reynolds)
    elif (prepared.problem.duct and prepared.problem.duct.chimney) or has_suction(prepared):
        return None  # Only a march gives a chimney's flow, or shows how much suction stabilises a layer.
    else:
        reynolds, critical = prepared.highest_reynolds, prepared.critical_reynolds
    if prepared.problem.duct:
        return (
            _switch({"transition.x": 0.0}, "Re_D is {reynolds:.0f}, over 2300", reynolds=reynolds)
            if reynolds > critical
            else None
        )
    if prepared.problem.wall_velocity or np.isinf(critical):
        return (
            _switch({"transition.reynolds": critical}, "Re_x reaches {reynolds}", reynolds=Quantity(reynolds, digits=2))
            if reynolds > critical
            else None
        )
    if case.model.interaction and reynolds > transition.EARLIEST_BYPASS:
        return _switch({"transition.criterion": "e^n"}, "a layer that leaves its wall soon turns turbulent")
    if case.body.shape == "airfoil" and reynolds > transition.EARLIEST_BYPASS:
        return _switch({"transition.criterion": "e^n"}, "an airfoil's layer turns turbulent where its pressure rises")
    changes = {"transition.reynolds": critical, "transition.abrupt": True}
    return (
        _switch(changes, "Re_x reaches {reynolds}", reynolds=Quantity(reynolds, digits=2))
        if reynolds > critical
        else None
    )


def _turbulence_after_all(run: Run) -> Diagnostic | None:
    return _turbulence(run.prepared, run)


def _free_turbulence(run: Run, given: Case) -> Diagnostic | None:
    """Add the onset by Ra_x. Beside a stream the onset by Re_x stays, and the earlier of the two counts."""
    case = run.prepared.case
    if given.transition or not can_turn_by_rayleigh(run):
        return None
    if case.transition and not case.transition.abrupt:  # Another criterion is in charge, and only one can be.
        return None
    highest = highest_rayleigh(run)
    changes = {"transition.rayleigh": CRITICAL_RAYLEIGH}
    return (
        _switch(changes, "Ra_x reaches {rayleigh}", rayleigh=Quantity(highest, digits=2))
        if highest > CRITICAL_RAYLEIGH
        else None
    )


def _free_convection(run: Run) -> Diagnostic | None:
    case = run.prepared.case
    if case.buoyancy or case.dimensionless or gain_of_a_round_body(run) <= _MATTERS:
        return None
    return _switch(with_aiding_buoyancy(run), "free convection adds to the heat transfer in so slow a stream")


def _stream_turbulence(run: Run) -> Diagnostic | None:
    gain = gain_by_stream_turbulence(run, 1 - run.layer.stations["intermittency"])
    if run.prepared.case.model.given("stream_turbulence") or gain <= _MATTERS:
        return None
    return _switch({"model.stream_turbulence": True}, "it stirs the laminar layer where that accelerates")


def _transverse_curvature(run: Run) -> Diagnostic | None:
    case = run.prepared.case
    if (
        case.body.shape != "revolution"
        or case.body.internal
        or case.model.given("transverse_curvature")
        or gain_by_curvature(run) <= _MATTERS
    ):
        return None
    return _switch({"model.transverse_curvature": True}, "the layer is thick against the body's radius")


def _liquid_metal(run: Run) -> Diagnostic | None:
    wanted = is_a_metal_left_out(run) and not run.prepared.case.model.given("turbulent_prandtl")
    return _switch({"model.turbulent_prandtl": "kays"}, "the fluid is a liquid metal") if wanted else None


def _commercial_roughness(run: Run) -> Diagnostic | None:
    case = run.prepared.case
    rough = [name for name, wall in walls(case).items() if wall.roughness and not wall.given("roughness_kind")]
    if not (rough and run.layer.problem.duct and case.transition) or case.wall.given("roughness_kind"):
        return None
    return _switch({f"{name}.roughness_kind": "commercial" for name in rough}, "tables for pipes give that kind")


def _viscous_heating(run: Run) -> Diagnostic | None:
    case, problem = run.prepared.case, run.layer.problem
    if case.dimensionless or problem.duct or case.model.given("dissipation") or not problem.edge_velocity:
        return None
    rise, uncertainty = speed.neglected_heating(run)
    return (
        _switch(
            {"model.dissipation": True},
            "friction warms the wall by {rise}",
            rise=Quantity(rise, TEMPERATURE_DIFFERENCE, 2),
        )
        if run.once(response).effect(uncertainty) > _MATTERS
        else None
    )


def _pressure_work(run: Run) -> Diagnostic | None:
    case, duct, fluid = run.prepared.case, run.layer.problem.duct, run.prepared.fluid
    if not duct or duct.chimney or case.dimensionless or case.time or case.model.given("dissipation"):
        return None
    changes = {
        key: value
        for key, value in with_pressure_work(run).items()
        if key != "fluid.properties" or not case.fluid.given("properties")
    }
    if fluid.phase and fluid.is_gas and not case.fluid.given("properties") and share_of_pressure_lost(run) > _MATTERS:
        return _switch(changes, "the gas thins as its pressure falls")
    rise, uncertainty = speed.neglected_heating(run)
    if abs(rise) > _FELT_WARMING or (
        rise and run.once(response).effect(uncertainty) > _MATTERS and abs(rise) > _FELT_WARMING / 10
    ):
        return _switch(
            changes,
            "the loss of pressure changes the temperature by {rise}",
            rise=Quantity(rise, TEMPERATURE_DIFFERENCE, 2),
        )
    return None


def _variable_properties(run: Run) -> Diagnostic | None:
    if (
        run.prepared.case.fluid.given("properties")
        or not run.prepared.fluid.phase
        or not run.layer.problem.heat
        or run.prepared.case.time
    ):
        return None
    changes = variable_properties(run)
    kept = "; the onset keeps its place on the stream's viscosity" * ("transition.reynolds" in changes)
    if run.layer.problem.table is None and speed.expands(run):
        return _switch(changes, "the gas expands as it speeds up" + kept)
    found = gaps(run, with_variable_properties(run, _MATTERS, same_onset=True), _MATTERS)
    return _switch(changes, "at one temperature {gaps}" + kept, gaps=in_words(found)) if found else None


def _bypass_transition(run: Run, given: Case) -> Diagnostic | None:
    """Let the stream's turbulence bring transition forward. The onset of a quiet stream stays as the latest one."""
    prepared, intensity = run.prepared, given.stream.turbulence_intensity or 0
    is_open = prepared.problem.edge_velocity and not (prepared.problem.duct or prepared.problem.wall_velocity)
    if given.transition or given.start or given.model.interaction or prepared.case.body.outer_flow == "hiemenz":
        return None
    if prepared.case.transition and prepared.case.transition.rayleigh:
        return None
    if not is_open or intensity <= transition.LOW_TURBULENCE or np.isinf(prepared.critical_reynolds):
        return None
    if run.highest_reynolds <= transition.EARLIEST_BYPASS:
        return None
    changes: Changes = {"transition.criterion": "abu-ghannam-shaw"}
    quiet = prepared.case.transition
    if quiet and quiet.abrupt:
        changes["transition.abrupt"] = False
    if quiet and quiet.criterion and (turbulence := run.layer.problem.turbulence):
        speed_there = np.interp(turbulence.onset, run.layer.x, run.layer.speed)
        changes["transition.reynolds"] = float(
            f"{speed_there * turbulence.onset / run.properties.kinematic_viscosity:.3g}"
        )
    return _switch(changes, "the stream's turbulence brings transition forward")


_FROM_THE_INPUTS = (_measured_outer_flow, _fast_gas, _turbulence)
_FROM_A_MARCH = (
    _free_convection,
    _transverse_curvature,
    _liquid_metal,
    _commercial_roughness,
    _pressure_work,
    _viscous_heating,
    _variable_properties,
)


def _changes(switches: list[Diagnostic]) -> Changes:
    return {key: value for each in switches for key, value in each.remedy.items()}


def _in_its_regime(case: Case, prepared: PreparedCase, switches: list[Diagnostic]) -> tuple[Run, list[Diagnostic]]:
    """Solve the case in the regime that a first march shows.

    That march may be laminar where the real flow is not. So if its wall boils, that is not yet a reason to refuse.
    """
    rules, refusal = (_turbulence_after_all, partial(_free_turbulence, given=case)), None
    try:
        first = solve_case(prepared)
    except CaseError as error:
        if not prepared.fluid.phase or case.transition or case.model.interaction:
            raise
        refusal = error
        try:
            first = solve_unchecked(prepared, most_grids=1)
        except SolverError:
            raise error from None
    found = [switch for rule in rules if (switch := rule(first))]
    while found:
        try:
            return reruns.rerun(first, _changes(switches + found), reruns.Effort.FULL, case), switches + found
        except (CaseError, SolverError) as error:  # What cannot be run stays off, and gets a warning.
            refusal, found = refusal and (error if isinstance(error, CaseError) else refusal), found[:-1]
    if refusal:
        raise refusal
    return first, switches


def solve_with_auto(case: Case) -> tuple[Run, list[Diagnostic]]:
    prepared = prepare(case)
    switches: list[Diagnostic] = []
    for rule in _FROM_THE_INPUTS:
        if switch := rule(prepared):
            prepared, switches = prepare(load_case(prepared.case, switch.remedy)), [*switches, switch]
    run, switches = _in_its_regime(case, prepared, switches)
    # The stream's turbulence comes last. So it changes no other choice, and more of it never gives less heat.
    for later_rule in (*_FROM_A_MARCH, partial(_bypass_transition, given=case), _stream_turbulence):
        # What cannot be run stays off, and gets a warning. But a duct that chokes has no answer at all.
        with contextlib.suppress(SolverError, *[CaseError] * (later_rule is not _pressure_work)):
            if switch := later_rule(run):
                wanted = [*switches, switch]
                run, switches = reruns.rerun(run, _changes(wanted), reruns.Effort.FULL, case), wanted
    return run, switches
