"""Doubt about the regime: the answers that the case would have if transition came earlier or later."""

import math
from collections.abc import Iterator
from dataclasses import replace

from bl_march.errors import CaseError, SolverError
from bl_march.records.diagnostic import Changes
from bl_march.records.uncertainty import Deviation, Nature, Uncertainty
from bl_march.simulation import reruns
from bl_march.simulation.natural_transition import (
    CRITICAL_RAYLEIGH,
    TURBULENT_DUCT_REYNOLDS,
    can_turn_by_rayleigh,
    critical_reynolds,
    has_separate_layers,
    highest_rayleigh,
    turbulent_duct,
    wall_layer_onset,
)
from bl_march.simulation.outputs.turbulence import onset_of_the_model
from bl_march.simulation.setup.prepare import STABLE_ROD
from bl_march.simulation.solve import Run
from bl_march.simulation.uncertainty.model_errors import BEYOND_THE_MODEL, model_errors
from bl_march.simulation.uncertainty.response import response
from bl_march.solver.coupling.onset import laminar_layer

# A plate's transition begins between Re = 3.5e5 and 1e6. These are the two ends, over the usual 5e5.
_EARLIEST, _LATEST = 0.7, 2.0
_RAYLEIGH_SPREAD = 3.0  # Free convection turns turbulent within this factor of the usual Rayleigh number.
# A criterion places the onset within this factor in x. Under the intensity that follows, a criterion for bypass
# transition may be as early as it is in T3A-.
_CRITERION_SPREAD, _WEAK_TURBULENCE, _WEAK_TURBULENCE_SPREAD = 1.35, 0.015, 2.5
_LEAST_TURBULENT_DUCT = 2000.0  # Under this Re, turbulence in a pipe dies out.
_NEARLY_WIDE = 2.0  # Within this factor of its limiting gap, a chimney is neither clearly narrow nor clearly wide.
MAY_BE_TURBULENT, MAY_BE_LAMINAR = "the {} may be turbulent", "the {} may be laminar"
_ONSET = "the place of transition"


def other_regime(run: Run, cause: str, changes: Changes) -> Uncertainty:
    """Return the uncertainty that spans the answers with these changes, together with their own model error."""
    try:
        other = reruns.rerun(run, changes, reruns.Effort.ROUGH)
    except (CaseError, SolverError):
        return BEYOND_THE_MODEL.scatter(cause)
    shift, respond = reruns.difference(run, other), other.once(response)
    errors = [[respond(end) for end in each.ends] for each in model_errors(other)]
    ends = []
    for sign in (-1, 1):
        found = {}
        for name, change in shift.items():
            parts = [max(sign * end.get(name, 0.0) for end in each) for each in errors]
            found[name] = change + sign * math.hypot(*parts, reruns.ROUGH_ERROR * abs(change))
        ends.append(Deviation(answers=found))
    return Uncertainty(cause, Nature.REGIME, tuple(ends))


def _in_a_wide_chimney(run: Run) -> Iterator[tuple[str, Changes]]:
    case = run.prepared.case
    if case.transition and not case.model.auto:
        return
    if early := wall_layer_onset(run, CRITICAL_RAYLEIGH / _RAYLEIGH_SPREAD):
        yield _ONSET if case.transition else MAY_BE_TURBULENT.format("layer"), turbulent_duct(run, early)
    if case.transition:
        late = wall_layer_onset(run, CRITICAL_RAYLEIGH * _RAYLEIGH_SPREAD)
        yield (_ONSET, turbulent_duct(run, late)) if late else (MAY_BE_LAMINAR.format("layer"), reruns.laminar(case))


def _in_a_duct(run: Run) -> Iterator[tuple[str, Changes]]:
    duct, case = run.layer.problem.duct, run.prepared.case
    assert duct
    if has_separate_layers(run):
        yield from _in_a_wide_chimney(run)
    elif not run.layer.problem.turbulence:
        if run.highest_reynolds > _LEAST_TURBULENT_DUCT:
            yield MAY_BE_TURBULENT.format("flow"), {"transition": {"x": 0.0}}
    elif duct.mass_flux * duct.hydraulic_diameter < TURBULENT_DUCT_REYNOLDS * run.bulk_properties[1].max():
        yield MAY_BE_LAMINAR.format("flow"), reruns.laminar(case)
    if duct.chimney and case.transition and case.model.auto:
        # Between a narrow chimney and a wide one, either model may be the better.
        others = {"cebeci-smith", "spalart-allmaras"} - {case.model.turbulence}
        if has_separate_layers(run, _NEARLY_WIDE) != has_separate_layers(run, 1 / _NEARLY_WIDE):
            yield from (("the turbulence model", {"model.turbulence": each}) for each in sorted(others))


def _by_a_threshold(
    run: Run, key: str, reached: float, usual: float, spread: tuple[float, float]
) -> Iterator[tuple[str, Changes]]:
    """Move the onset to each end of its usual range. `reached` is the highest value of the key on the surface."""
    earliest, latest = (factor * usual for factor in spread)
    is_laminar, kept = not run.layer.problem.turbulence, {"transition.abrupt": True} if key == "reynolds" else {}
    if reached > earliest:
        yield MAY_BE_TURBULENT.format("layer") if is_laminar else _ONSET, {f"transition.{key}": earliest} | kept
    if not is_laminar:
        gradual = dict.fromkeys(kept, False)
        yield MAY_BE_LAMINAR.format("layer") if reached < latest else _ONSET, {f"transition.{key}": latest} | gradual


def _by_a_criterion(run: Run) -> Iterator[tuple[str, Changes]]:
    case, layer, transition = run.prepared.case, run.layer, run.prepared.transition
    assert case.transition

    def at(onset: float) -> Changes:
        return {"transition": {"x": run.prepared.geometry.start + onset}, "model.turbulence": case.model.turbulence}

    turbulence = layer.problem.turbulence
    if turbulence and turbulence.finds_onset:
        onset = onset_of_the_model(run)[1]
    else:
        onset = turbulence.onset if turbulence else math.nan
    if onset > 0:
        is_weak = case.transition.criterion in ("abu-ghannam-shaw", "gamma") and (
            (case.stream.turbulence_intensity or 0) < _WEAK_TURBULENCE
        )
        yield _ONSET, at(onset / _CRITERION_SPREAD)
        yield _ONSET, at(onset * (_WEAK_TURBULENCE_SPREAD if is_weak else _CRITERION_SPREAD))
    elif transition:
        # The criterion is not met. It may be by a layer that is as thick as this one is a little further on.
        seen = laminar_layer(layer)
        thicker = replace(seen, momentum_thickness=math.sqrt(_CRITERION_SPREAD) * seen.momentum_thickness)
        eager = replace(transition, n_factor=transition.n_factor / _CRITERION_SPREAD)
        if early := eager.met_at(seen if transition.criterion == "e^n" else thicker):
            yield MAY_BE_TURBULENT.format("layer"), at(early)


def _by_buoyancy(run: Run) -> Iterator[tuple[str, Changes]]:
    given = run.prepared.case.transition
    if not (given and given.rayleigh):
        if highest_rayleigh(run) > (earliest := CRITICAL_RAYLEIGH / _RAYLEIGH_SPREAD):
            yield _ONSET if given else MAY_BE_TURBULENT.format("layer"), {"transition.rayleigh": earliest}
        return
    highest = float(laminar_layer(run.layer).rayleigh.max())
    yield from _by_a_threshold(run, "rayleigh", highest, given.rayleigh, (1 / _RAYLEIGH_SPREAD, _RAYLEIGH_SPREAD))
    if not run.is_free_convection:
        # An aiding stream damps the turbulence that buoyancy makes, so that only Re_x may start it.
        undisturbed: Changes = {"transition": {"reynolds": run.prepared.usual_critical_reynolds}}
        yield "the stream may keep the layer laminar", undisturbed


def _by_reynolds(run: Run) -> Iterator[tuple[str, Changes]]:
    case, rod = run.prepared.case, run.prepared.rod_reynolds
    usual = (case.transition and case.transition.reynolds) or run.once(critical_reynolds)
    if math.isinf(usual) and _EARLIEST * STABLE_ROD < rod < STABLE_ROD:
        usual = run.prepared.usual_critical_reynolds
    yield from _by_a_threshold(run, "reynolds", run.highest_reynolds, usual, (_EARLIEST, _LATEST))
    if run.layer.problem.turbulence and rod < _LATEST * STABLE_ROD:
        yield MAY_BE_LAMINAR.format("layer"), reruns.laminar(case)


def _alternatives(run: Run) -> Iterator[tuple[str, Changes]]:
    case, problem = run.prepared.case, run.layer.problem
    given = case.transition
    if problem.duct:
        yield from _in_a_duct(run)
    elif case.start or case.model.interaction or case.body.outer_flow == "hiemenz":
        return
    elif given and given.criterion:
        yield from _by_a_criterion(run)
    elif given and not (case.model.auto and given.given("reynolds", "rayleigh")):
        return  # A place of transition that the case gives is an input. `auto` gives only the usual one.
    else:
        if can_turn_by_rayleigh(run):
            yield from _by_buoyancy(run)
        if problem.forced_speed and not (given and given.rayleigh):
            yield from _by_reynolds(run)


def regime_doubts(run: Run) -> list[Uncertainty]:
    return [other_regime(run, *each) for each in _alternatives(run)]
