"""Warnings about a duct: its regime, its entrance, and whether its pressure stays where the fluid can stand it."""

from collections.abc import Iterator

import numpy as np

from bl_march.correlations.ducts import colebrook, jones_factor, pipe_friction
from bl_march.errors import CaseError, SolverError
from bl_march.records.diagnostic import Diagnostic, Finding, Severity, warning
from bl_march.records.text import joined, text
from bl_march.records.uncertainty import Deviation, bias, scatter
from bl_march.records.units import TEMPERATURE_DIFFERENCE
from bl_march.simulation import reruns
from bl_march.simulation.answers import RISE, answers, gaps, in_words, largest, scales
from bl_march.simulation.diagnostics.buoyancy import unsuited_model
from bl_march.simulation.diagnostics.quantities import add_auto_or, place, quantity
from bl_march.simulation.natural_transition import (
    TURBULENT_DUCT_REYNOLDS,
    has_separate_layers,
    turbulent_duct,
    wall_layer_onset,
)
from bl_march.simulation.setup.duct import aspect_ratio
from bl_march.simulation.setup.prepare import CRITICAL_DUCT_REYNOLDS
from bl_march.simulation.solve import Quantities, Run
from bl_march.simulation.uncertainty.model_errors import BEYOND_THE_MODEL, MODEL_ERRORS
from bl_march.simulation.uncertainty.regimes import regime_doubts
from bl_march.simulation.uncertainty.response import response

_LEAST_PECLET, _LEAST_REYNOLDS = 100, 100
_CREEPING_INLET = 38.0  # The entrance loss of a pipe grows by this over Re (Chen, 1973).
_AXIAL_CONDUCTION = 2  # Near the inlet, axial conduction moves a share of the heat that is about this over Pe.
_WIDE = 8  # In a channel narrower than so many gaps, the side walls add over a tenth to the friction.


def _both_bounds(run: Run, reynolds: float, turbulent: bool) -> Diagnostic:
    lead = "At Re = {reynolds:.0f} the flow may be laminar or turbulent"
    try:
        other = reruns.rerun(
            run, reruns.laminar(run.prepared.case) if turbulent else {"transition.x": 0}, reruns.Effort.QUICK
        )
    except (CaseError, SolverError):
        return warning(
            "either_regime",
            lead + ", and if it is {other} the case has no answer.",
            Severity.WRONG,
            reynolds=reynolds,
            other="laminar" if turbulent else "turbulent",
        )
    bounds = (other, run) if turbulent else (run, other)
    names = {
        "pressure_drop_outlet": ("pressure drop", "Pa"),
        "heat_rate": ("heat rate", "W"),
        RISE: ("wall's temperature rise", TEMPERATURE_DIFFERENCE),
    }
    ranges = []
    for name in [each for each in run.once(scales) if each in names][:2]:
        label, units = names[name]
        low, high = (quantity(run, abs(each.once(answers)[name]), units, 3) for each in bounds)
        ranges.append(text("the {name} is {laminar} or {turbulent}", name=label, laminar=low, turbulent=high))
    effect = largest(gaps(run, reruns.difference(run, other), 0))
    return warning("either_regime", lead + ": {bounds}.", effect, reynolds=reynolds, bounds=joined(", and ", ranges))


def _as_a_pipe(run: Run, reynolds: float) -> Diagnostic:
    """Jones' Reynolds number gives the friction of a turbulent rectangle."""
    aspect = aspect_ratio(run.prepared.case)
    gap = float(colebrook.unchecked(reynolds) / colebrook.unchecked(jones_factor(aspect) * reynolds)) - 1
    return warning(
        "rectangle_as_pipe",
        "The rectangle is marched as the pipe of its hydraulic diameter. In developed flow {gaps}, against Jones.",
        abs(gap),
        gaps=in_words({"friction factor": gap}),
    ).widening(bias("the rectangle is marched as a pipe", Deviation(friction=1 / (1 + gap) - 1)))


def _effect_of_the_regime(run: Run) -> float | Severity:
    return max(map(run.once(response).effect, run.once(regime_doubts)), default=Severity.UNKNOWN)


def _of_wall_layers(run: Run) -> Iterator[Finding]:
    """In a wide chimney, the Rayleigh number of the walls decides the regime, and not the Reynolds number."""
    case, onset = run.prepared.case, wall_layer_onset(run)
    if onset and not case.transition:
        yield warning(
            "free_convection_left_laminar",
            "The Ra_x of the walls passes 1e9 at x = {x}: real layers turn turbulent there, but these stay laminar. "
            + add_auto_or(run, "[transition]"),
            _effect_of_the_regime(run),
            turbulent_duct(run, onset),
            x=place(run, onset),
        )
    elif run.layer.problem.turbulence and case.model.turbulence != "cebeci-smith":
        yield unsuited_model()


def duct_warnings(run: Run, values: Quantities) -> Iterator[Finding]:
    problem, case = run.layer.problem, run.prepared.case
    if not (duct := problem.duct):
        return
    _, viscosity, conductivity, specific_heat = run.bulk_properties
    flow = duct.mass_flux * duct.hydraulic_diameter
    reynolds, turbulent = flow / viscosity, np.max(values["intermittency"]) > 0.5
    if duct.slipping is not None:
        yield warning(
            "backflow",
            "Near the top, cold fluid flows back into the chimney along the {wall}. No march can follow that, so this "
            "wall is taken to have no friction. The heat rate is less sure, and the flow rate is too high.",
            BEYOND_THE_MODEL.h / 2,
            wall="far wall" if duct.slipping else "wall",
        ).widening(BEYOND_THE_MODEL.scatter("the flow turns back near the top", 0.5))
    if has_separate_layers(run):
        yield from _of_wall_layers(run)
    elif case.model.auto and reynolds.max() > CRITICAL_DUCT_REYNOLDS and reynolds.min() < TURBULENT_DUCT_REYNOLDS:
        yield _both_bounds(run, float(reynolds.mean()), bool(turbulent))
    elif not turbulent and reynolds.max() > CRITICAL_DUCT_REYNOLDS * (1 + 1e-9):
        yield warning(
            "duct_left_laminar",
            "Re reaches {reynolds:.0f}, above 2300: a real flow is likely to be turbulent, "
            "but this case is laminar. " + add_auto_or(run, "[transition] with x = 0"),
            float(colebrook.unchecked(reynolds.max()) / pipe_friction.unchecked(reynolds.max())) - 1,
            {"transition": {"x": 0.0}},
            reynolds=reynolds.max(),
        )
    elif turbulent and reynolds.min() < TURBULENT_DUCT_REYNOLDS * (1 - 1e-9):
        yield warning(
            "duct_not_fully_turbulent",
            "Re is only {reynolds:.0f}, under 4000: a real flow is not fully turbulent there, "
            "and under 2300 it is laminar. Remove [transition] for that.",
            _effect_of_the_regime(run),
            reruns.laminar(case) if reynolds.max() < CRITICAL_DUCT_REYNOLDS else {},
            reynolds=reynolds.min(),
        )
    if reynolds.min() < _LEAST_REYNOLDS * (1 - 1e-9) and not duct.developed:
        yield warning(
            "short_entrance",
            "Re is only {reynolds:.3g}: the entrance is no longer than the duct is wide, "
            "and is only roughly right. Developed values hold.",
            duct.hydraulic_diameter / problem.length,
            reynolds=reynolds.min(),
        )
    if not (duct.developed or turbulent):
        # A real inlet feels the duct ahead of it, which adds to the loss at the entrance.
        extra = _CREEPING_INLET / float(reynolds[0]) * duct.mass_flux**2 / (2 * run.properties.density)
        yield bias("the flow ahead of the inlet is left out", Deviation(answers={"pressure_drop_outlet": extra}))
    if problem.heat:
        share = _AXIAL_CONDUCTION / float((flow * specific_heat / conductivity).min())
        yield scatter("conduction along the stream is left out", Deviation(h=share))
    if problem.heat and (peclet := (flow * specific_heat / conductivity).min()) < _LEAST_PECLET * (1 - 1e-9):
        yield warning(
            "low_peclet",
            "The Péclet number is only {peclet:.3g}, under 100: conduction along the stream, which is left out, "
            "matters.",
            _AXIAL_CONDUCTION / peclet,
            peclet=peclet,
        )
    if case.body.shape == "channel" and case.body.given("width") and case.body.width < _WIDE * 2 * duct.half_gap:
        yield warning(
            "narrow_channel",
            "The channel is under 8 gaps wide, but is marched as two plates with no side walls. "
            'Try shape = "rectangle".',
            2 * duct.half_gap / case.body.width,
        )
    if case.body.shape == "channel" and case.body.given("width"):
        aspect = min(2 * duct.half_gap / case.body.width, 1)
        yield bias("the side walls are left out", Deviation(friction=aspect), Deviation(h=-aspect / (1 + aspect)))
    if duct.corners:
        yield MODEL_ERRORS["laminar rectangle"].scatter("the correction for the corners")
    elif case.body.shape == "rectangle":
        yield _as_a_pipe(run, float(reynolds.mean()))
