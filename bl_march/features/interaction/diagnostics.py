"""The limits of a layer that displaces its outer flow, and of a whole airfoil."""

import math
from collections.abc import Iterator

import numpy as np

from bl_march.features.interaction.layer import reversed_stretches
from bl_march.records.diagnostic import Finding, Severity, warning
from bl_march.records.uncertainty import Deviation, Uncertainty, bias, scatter
from bl_march.simulation.diagnostics.quantities import place
from bl_march.simulation.outputs.airfoil import mach_number
from bl_march.simulation.solve import Quantities, Run
from bl_march.simulation.uncertainty.model_errors import BEYOND_THE_MODEL, MODEL_ERRORS, ModelError

_NEAR_STALL = 0.1  # With this share of a side separated while turbulent, the eddy viscosity keeps too much shear.
# A bubble with the first share of a side's length, that begins within the second, is about to burst.
_LONG_BUBBLE, _NOSE = 0.06, 0.1
# Plain sections stall soon after this angle in degrees, or this lift coefficient.
_HIGHEST_ANGLE, _HIGH_LIFT = 12.01, 1.6
_THICK_EDGE = 0.01  # This is a share of the chord.
_HEAT_CAPACITY_RATIO = 1.4
_STRONG_HEATING = 0.1  # This is a share of a gas's temperature. A third of it changes a liquid's viscosity as much.
_LOW_REYNOLDS = 5e5  # Under this Re on the chord, bubbles decide the drag.
_AIRFOIL_MODEL = "the models of transition and turbulence"
# The lift coefficient differs from measurements by up to the first number. Inviscid flow gives up to the second more.
_LIFT_ERROR, _INVISCID_LIFT = 0.06, 0.25
_WAVE_DRAG = 1.0  # Soon after the critical Mach number, a shock doubles the drag.
_BASE_PRESSURE = 0.2  # The pressure coefficient behind a blunt edge is about minus this.
_TRAPPED = 0.05  # A bubble over this share of a side affects the heat transfer.


def _of_an_airfoil(run: Run) -> ModelError:
    geometry = run.prepared.geometry
    is_slow = geometry.velocity * geometry.shape.reference_length < _LOW_REYNOLDS * run.properties.kinematic_viscosity
    return MODEL_ERRORS["airfoil under Re = 5e5" if is_slow else "airfoil from Re = 5e5 on"]


def _near_stall(share: float) -> Uncertainty:
    """With this share of a side separated, the lift may fall by that share, and the drag may rise by twice that."""
    return bias("the airfoil is near stall", Deviation(lift=-share, profile_drag=2 * share), Deviation(lift=share / 2))


def interaction_warnings(run: Run, values: Quantities) -> Iterator[Finding]:
    layer, case, integrals = run.layer, run.prepared.case, run.prepared.face.integrals
    if not integrals:
        return
    yield _of_an_airfoil(run).scatter("the place of transition")
    airfoil, found = case.body.side == "both", [(start, min(end, integrals.end)) for start, end in bubbles(run)]
    for start, end in found:
        share = (end - start) / integrals.end
        if end == integrals.end and not airfoil:
            yield warning(
                "separated_to_the_end",
                "From x = {x} the layer is separated up to the end, where it depends on the flow that "
                "follows. Lengthen the plate until it reattaches.",
                share if share > Severity.UNKNOWN.value else Severity.UNKNOWN,
                x=place(run, start),
            )
        elif end == integrals.end and share > _NEAR_STALL and integrals.onset < start:
            yield warning(
                "trailing_edge_stall",
                "The last {share:.0%} is separated. The airfoil is near stall, where the method ends: "
                "its lift is too high there, and its drag too low.",
                share,
                share=share,
            ).widening(_near_stall(share))
        elif airfoil and start < _NOSE * integrals.end and share > _LONG_BUBBLE:
            yield warning(
                "long_nose_bubble",
                "The bubble behind the nose is {share:.0%} long and may burst. The airfoil is near stall, "
                "where the method ends.",
                share=share,
            ).widening(_near_stall(share))
    if layer.problem.heat and sum(end - start for start, end in found) > _TRAPPED * integrals.end:
        yield warning(
            "heat_in_reversed_flow",
            "In reversed flow heat only diffuses here, so h is on the low side there.",
            Severity.SLIGHT,
        )
    fluid = run.prepared.fluid
    if layer.problem.table and np.abs(layer.wall["excess"]).max() > _STRONG_HEATING * fluid.temperature / (
        1 if fluid.is_gas else 3
    ):
        yield warning(
            "outer_flow_unheated",
            "The outer flow and transition are those of an unheated layer, and this wall would change both.",
        )
    trip = case.transition and not case.transition.criterion
    if trip and layer.n_factor is not None and layer.n_factor.max() >= (1 - 1e-6) * run.prepared.n_factor:
        yield warning(
            "transition_ahead_of_trip",
            "The layer turns turbulent by itself at x = {x}, ahead of its trip.",
            Severity.SLIGHT,
            x=place(run, integrals.onset),
        )


def of_the_whole(run: Run) -> Iterator[Finding]:
    assert run.lower
    yield scatter(_AIRFOIL_MODEL, Deviation(profile_drag=_of_an_airfoil(run).friction, lift=_LIFT_ERROR))
    if not run.outer:
        yield warning(
            "inviscid_lift",
            "Without model.interaction the lift and moment are those of inviscid flow, and too large.",
            Severity.UNKNOWN,
            {"model.interaction": True},
        ).widening(
            bias(
                "the layers do not act on the outer flow",
                Deviation(lift=-_INVISCID_LIFT),
                Deviation(profile_drag=-BEYOND_THE_MODEL.friction),
                Deviation(profile_drag=BEYOND_THE_MODEL.friction),
            )
        )
        return
    flow, mach = run.outer.finest, mach_number(run.prepared)
    speed = max(each.speed.max() for each in flow.integral_layers) / flow.airfoil.velocity
    if (speed * mach) ** 2 > 1 + (_HEAT_CAPACITY_RATIO - 1) / 2 * mach**2 * (1 - speed**2):
        yield warning(
            "supercritical",
            "Mach {mach:.2f} is past the critical one at this angle: the flow turns supersonic. Its shock and wave "
            "drag are left out, so the drag is too low.",
            Severity.SERIOUS,
            mach=mach,
        ).widening(bias("shocks are left out", Deviation(profile_drag=_WAVE_DRAG), Deviation(lift=-_LIFT_ERROR)))
    if abs(np.degrees(flow.airfoil.incidence)) > _HIGHEST_ANGLE or abs(flow.coefficients[0]) > _HIGH_LIFT:
        yield warning(
            "near_stall",
            "Above 12°, or a lift coefficient of 1.6, an airfoil is near stall, where the method ends. "
            "It cannot find the highest lift.",
            Severity.SERIOUS,
        ).widening(_near_stall(_NEAR_STALL))
    if (gap := abs(flow.airfoil.points[0] - flow.airfoil.points[-1]) / flow.airfoil.chord) > _THICK_EDGE:
        yield warning(
            "blunt_trailing_edge",
            "The trailing edge is {gap:.1%} of the chord thick, and the drag of its base is left out.",
            gap=gap,
        ).widening(
            bias(
                "the drag of the base is left out", Deviation(profile_drag=_BASE_PRESSURE * gap / flow.coefficients[1])
            )
        )


def bubbles(run: Run) -> list[tuple[float, float]]:
    finest = run.layer.estimate.marches[-1]
    return reversed_stretches(finest.along.x, finest.every["shear"], math.inf)
