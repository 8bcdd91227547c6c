"""All the warnings about a run, and everything that widens its ranges."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from bl_march.records.diagnostic import Diagnostic, Finding, largest_first
from bl_march.records.uncertainty import Uncertainty
from bl_march.simulation.diagnostics.accuracy import accuracy_warnings
from bl_march.simulation.diagnostics.buoyancy import buoyancy_warnings, buoyant_layer_warnings
from bl_march.simulation.diagnostics.duct import duct_warnings
from bl_march.simulation.diagnostics.flow import extent_warnings, outer_flow_warnings, thin_layer_warnings
from bl_march.simulation.diagnostics.fluid import film_warnings, fluid_warnings
from bl_march.simulation.diagnostics.horizontal import cross_buoyancy_warnings
from bl_march.simulation.diagnostics.inputs import inputs_warnings, likely_mistake_warnings
from bl_march.simulation.diagnostics.pressure import pressure_warnings
from bl_march.simulation.diagnostics.speed import speed_warnings
from bl_march.simulation.diagnostics.transition import regime_warnings, transition_warnings
from bl_march.simulation.diagnostics.turbulence import roughness_warnings, turbulence_model_warnings
from bl_march.simulation.diagnostics.wall import (
    radiation_warnings,
    separated_wall_warnings,
    sweating_warnings,
    wall_warnings,
)
from bl_march.simulation.solve import Quantities, Run
from bl_march.simulation.uncertainty.model_errors import BEYOND_THE_MODEL, model_errors
from bl_march.simulation.uncertainty.regimes import regime_doubts


class _Topic(NamedTuple):
    find: Callable[[Run, Quantities], Iterable[Finding]]
    needs_units: bool = False
    is_of_the_march: bool = False  # It does not apply to a correlation that stands in for the march.


_TOPICS = (
    _Topic(likely_mistake_warnings),
    _Topic(extent_warnings, is_of_the_march=True),
    _Topic(outer_flow_warnings, is_of_the_march=True),
    _Topic(regime_warnings, is_of_the_march=True),
    _Topic(duct_warnings),
    _Topic(pressure_warnings, needs_units=True),
    _Topic(transition_warnings, is_of_the_march=True),
    _Topic(turbulence_model_warnings),
    _Topic(roughness_warnings),
    _Topic(inputs_warnings),
    _Topic(wall_warnings),
    _Topic(sweating_warnings),
    _Topic(separated_wall_warnings, is_of_the_march=True),
    _Topic(buoyancy_warnings, needs_units=True),
    _Topic(buoyant_layer_warnings, is_of_the_march=True),
    _Topic(cross_buoyancy_warnings, needs_units=True, is_of_the_march=True),
    _Topic(radiation_warnings, needs_units=True),
    _Topic(speed_warnings, needs_units=True),
    _Topic(fluid_warnings, needs_units=True),
    _Topic(film_warnings, needs_units=True, is_of_the_march=True),
    _Topic(thin_layer_warnings, is_of_the_march=True),
    _Topic(accuracy_warnings, is_of_the_march=True),
    _Topic(lambda run, _: model_errors(run), is_of_the_march=True),
    _Topic(lambda run, _: run.once(regime_doubts), is_of_the_march=True),
)
# These warnings say that a model is used where nothing has tested it. Each has the cause that the summary gives.
_BEYOND_THE_MODEL = {
    "tripped_by_separation": "the separation bubble is left out",
    "laminar_separation_under_gamma": "the separation bubble is left out",
    "bubble_left_out": "the separation bubble is left out",
    "hiemenz_reynolds": "the outer flow is not the real one",
    "hiemenz_angle": "the outer flow is not the real one",
    "noisy_table": "the table of the edge speed is noisy",
    "turbulence_not_sustained": "the layer is too thin to stay turbulent",
    "turbulent_layer_thicker_than_body": "the layer is thicker than the body",
    "stream_turbulence_out_of_range": "the stream's turbulence is very strong",
    "roughness_too_tall": "the roughness is very tall",
    "roughness_would_trip": "the roughness may trip the layer",
    "envelope_ignores_heating": "the place of transition",
    "bypass_transition": "the place of transition",
    "michel_ignores_turbulence": "the place of transition",
    "bow_shock": "shocks are left out",
    "shock_on_the_surface": "shocks are left out",
    "dissociation": "the gas dissociates",
    "dense_gas": "the gas is not ideal",
    "flashing": "the liquid boils",
}


class Findings(NamedTuple):
    diagnostics: list[Diagnostic]
    of_the_march: list[Uncertainty]  # These widen the ranges of marched values only.
    of_the_case: list[Uncertainty]  # These widen every range.

    def add(self, found: Iterable[Finding], is_of_the_march: bool = False, aside: bool = False) -> None:
        for each in found:
            uncertainty = each if isinstance(each, Uncertainty) else each.uncertainty
            if isinstance(each, Diagnostic):
                self.diagnostics.append(replace(each, aside=True) if aside else each)
                if each.code in _BEYOND_THE_MODEL:
                    uncertainty = BEYOND_THE_MODEL.scatter(_BEYOND_THE_MODEL[each.code])
            if uncertainty:
                (self.of_the_march if is_of_the_march else self.of_the_case).append(uncertainty)


def findings_about(run: Run, values: Quantities) -> Findings:
    features, found = run.prepared.problem.features, Findings([], [], [])
    correlated = any(feature.replaces_the_march(run) for feature in features)
    for topic in _TOPICS:
        if not (topic.needs_units and run.prepared.case.dimensionless):
            found.add(topic.find(run, values), topic.is_of_the_march, aside=correlated and topic.is_of_the_march)
    for feature in features:
        found.add(feature.diagnostics(run, values))
    return found._replace(diagnostics=largest_first(found.diagnostics))


def findings_of_both(run: Run, upper: Findings, lower: Findings) -> Findings:
    """A warning that both sides of an airfoil have is given once, for the side where its effect is larger."""
    same = {each.message for each in upper.diagnostics} & {each.message for each in lower.diagnostics}
    kept = dict[object, Diagnostic]()
    for each, side in [(each, side) for side, own in (("Upper", upper), ("Lower", lower)) for each in own.diagnostics]:
        prefix = "" if each.message in same else f"{side} side: "
        if each.subject not in kept or each.rank > kept[each.subject].rank:
            kept[each.subject] = replace(each, text=replace(each.text, template=prefix + each.text.template))
    found = Findings(list(kept.values()), [], [each.uncertainty for each in kept.values() if each.uncertainty])
    for feature in run.prepared.problem.features:
        found.add(feature.diagnostics_of_both_sides(run))
    return found._replace(diagnostics=largest_first(found.diagnostics))
