"""Warnings about the fluid: whether it is the one that was meant, and whether constant properties will do."""

from collections.abc import Iterator

import numpy as np

from bl_march.errors import CaseError, SolverError
from bl_march.records.diagnostic import Changes, Finding, Severity, warning
from bl_march.records.uncertainty import Deviation, Nature, Uncertainty, bias, scatter
from bl_march.simulation import reruns
from bl_march.simulation.answers import Answers, gaps, in_words, largest
from bl_march.simulation.solve import Quantities, Run
from bl_march.simulation.uncertainty.model_errors import BEYOND_THE_MODEL

_NOTABLE_GAP = 0.05
_PROPERTIES_VARY = "the properties vary across the layer"
_PER_SPREAD = 0.2  # The film temperature errs by under this share of the change in those logarithms.
# A second march is not needed if the properties' logarithms change by less than this across the layer. A laminar plate
# depends only on ρ μ, Pr and cp, and at most on their square root. Otherwise ρ and ν count too, and transition or
# separation can turn a small change into a large one.
_ON_A_PLATE, _OTHERWISE, _AT_AN_ONSET = 0.1, 0.05, 0.015


def fluid_warnings(run: Run, values: Quantities) -> Iterator[Finding]:
    phase = run.prepared.fluid.phase
    if not phase:
        return
    hottest = run.prepared.fluid.temperature + (run.excess_range[1] if run.layer.problem.heat else 0)
    yield from (
        warning("fluid_doubtful", "{doubt}", Severity.WRONG, doubt=text)
        for above, text in phase.cautions
        if hottest > above
    )
    if "T_adiabatic" in values and (limit := phase.limit_passed(np.fmax.reduce(values["T_adiabatic"]))):
        yield warning(
            "adiabatic_wall_out_of_range",
            "The adiabatic wall temperature, on which h is based, is only an estimate: it is {limit}.",
            Severity.SLIGHT,
            limit=limit,
        )


def _spread(run: Run) -> tuple[float, float]:
    """Return how much the logarithms of the properties change across the layer, and the change that is harmless."""
    problem, phase = run.layer.problem, run.prepared.fluid.phase
    assert phase
    temperatures = run.prepared.fluid.temperature + np.linspace(
        min(run.excess_range[0], 0), max(run.excess_range[1], 0), 17
    )
    density, viscosity, conductivity, specific_heat = np.log(phase.sample(temperatures)[:4])
    spreads = np.ptp(
        [density + viscosity, viscosity + specific_heat - conductivity, specific_heat, density, viscosity - density],
        axis=1,
    )
    if problem.gravity and np.ptp(expansion := phase.expansion(temperatures)) > _ON_A_PLATE * np.abs(expansion).max():
        return float(spreads.max()), 0.0
    if run.prepared.case.transition:
        return float(spreads.max()), _AT_AN_ONSET
    plain = not (run.layer.stations["pressure"].any() or problem.normal_velocity or problem.gravity or problem.duct)
    return (float(spreads[:3].max()), _ON_A_PLATE) if plain else (float(spreads.max()), _OTHERWISE)


def _has_one_temperature(run: Run) -> bool:
    return bool(run.layer.problem.heat and run.prepared.fluid.phase and run.prepared.fluid.method != "variable")


def with_variable_properties(run: Run, least: float, same_onset: bool) -> Answers:
    """Return what a march with variable properties adds to the answers. It is empty if that is surely under `least`."""
    case, layer = run.prepared.case, run.layer
    if not _has_one_temperature(run) or (spread := run.once(_spread))[0] * _NOTABLE_GAP <= spread[1] * least:
        return {}
    changes = variable_properties(run) if same_onset else {"fluid.properties": "variable"}
    if case.start:  # The start's shape factor is that of constant density.
        cf = 2 * layer.wall["shear"][0] / (run.properties.density * layer.edge_velocity[0] ** 2)
        changes |= {"start.shape_factor": None, "start.cf": float(cf)}
    return reruns.effect_of(run, changes, least)


def variable_properties(run: Run) -> Changes:
    """Return the changes that let the properties vary, and leave transition in its place.

    Re_x is then based on the stream's viscosity, so the same place has another Re_x.
    """
    changes: Changes = {"fluid.properties": "variable"}
    if (transition := run.prepared.case.transition) and transition.reynolds:
        ratio = run.properties.kinematic_viscosity / run.prepared.fluid.stream.kinematic_viscosity
        if (same := float(f"{ratio * transition.reynolds:.3g}")) != transition.reynolds:
            changes["transition.reynolds"] = same
    return changes


def film_warnings(run: Run, values: Quantities) -> Iterator[Finding]:
    if not _has_one_temperature(run):
        return
    transition = run.prepared.case.transition
    if run.prepared.case.time:  # A history cannot have variable properties.
        size = min(_PER_SPREAD * run.once(_spread)[0], BEYOND_THE_MODEL.h)
        yield scatter(_PROPERTIES_VARY, Deviation(size, size))
        return
    try:
        changes = moved = with_variable_properties(run, _NOTABLE_GAP, same_onset=True)
        if changes and transition and transition.reynolds and not run.prepared.case.model.auto:
            moved = with_variable_properties(run, _NOTABLE_GAP, same_onset=False)
    except (CaseError, SolverError):
        yield warning(
            "properties_vary",
            'Properties change across the layer, but with fluid.properties = "variable" the case has no result.',
        ).widening(BEYOND_THE_MODEL.scatter(_PROPERTIES_VARY))
        return
    if not changes:
        size = _PER_SPREAD * run.once(_spread)[0]
        yield scatter(_PROPERTIES_VARY, Deviation(size, size))
        return
    uncertainty = bias(_PROPERTIES_VARY, Deviation(answers=changes))
    if own := gaps(run, changes, _NOTABLE_GAP):
        yield warning(
            "properties_vary",
            "With properties at one temperature {gaps}, against a march in which they vary. "
            'Set fluid.properties = "variable".',
            largest(own),
            variable_properties(run),
            gaps=in_words(own),
        ).widening(uncertainty)
    else:
        yield uncertainty
    by_the_onset = {name: moved[name] - changes.get(name, 0.0) for name in moved}
    if shifted := gaps(run, by_the_onset if own else moved, _NOTABLE_GAP):
        # Either convention is as good as the other.
        yield warning(
            "onset_depends_on_viscosity",
            "The onset moves if Re_x is based on the stream's viscosity, and not on that at one temperature. "
            "Against that case {gaps}.",
            largest(shifted),
            gaps=in_words(shifted),
        ).widening(Uncertainty("the place of transition", Nature.REGIME, (Deviation(answers=by_the_onset),)))
