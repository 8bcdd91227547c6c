"""Warnings about whether the layer is laminar or turbulent, and about the chosen criterion of transition."""

from collections.abc import Iterator

import numpy as np

from bl_march.arrays import Array
from bl_march.correlations import CRITICAL_REYNOLDS
from bl_march.correlations.plates import laminar_cf_mean, mixed_cf_mean
from bl_march.records.diagnostic import Finding, Severity, warning
from bl_march.records.text import Quantity
from bl_march.records.uncertainty import Deviation, Uncertainty, bias
from bl_march.simulation.diagnostics.quantities import add_auto_or, first_place, place
from bl_march.simulation.diagnostics.speed import MACH_LIMIT
from bl_march.simulation.natural_transition import critical_reynolds
from bl_march.simulation.solve import Quantities, Run

RELAMINARISING_ACCELERATION, RELAMINARISING_PRESSURE = 3e-6, -0.018  # These are K, and p+ after Patel and Head.
STRONG_CLAUSER_GRADIENT = 2.5  # The models keep too much shear, so a marched β is about half the real one.
LEAST_TURBULENT_RE_THETA = 320.0
MOST_TESTED_PRANDTL = 2000  # Gnielinski's and Petukhov's data end here.
_DOUBT = 0.3  # Where the model is out of its range, the friction is uncertain by this share.
_LOST = 0.5  # In Back's nozzle and in Stanford's flow 1200, the measured values are down to half of the model's.
_SHORT = 0.08  # This is a share of the area.
# Stratford's Cp √(x dCp/dx) (Re_x / 1e6)^-0.1 is 0.39 where a turbulent layer separates. This is two thirds of the way.
STRONG_STRATFORD_GRADIENT = 0.26
LOW_TURBULENCE = 0.01
_QUIET = 0.003  # The tunnels that Michel's data came from had at most this turbulence.
EARLIEST_BYPASS = 6e4  # A plate's Re_θ is 163 at this Re_x. No criterion trips a layer before that.
_NOTABLE_HEATING = 0.03  # This is a share of a gas's temperature. A third of it changes a liquid's viscosity as much.
_BUBBLY_REYNOLDS = 2e6  # This is based on the chord.
_WALL_JET = 1.01  # A layer that is faster than its stream by this factor is driven by buoyancy.
_STEEP_ERROR = 0.05


def _strongly_retarded(run: Run, values: Quantities) -> Array:
    """Mark a strong adverse gradient, also by the edge speed alone, since a model with too much shear would hide it."""
    layer, speed, gradient = run.layer, run.layer.edge_velocity, run.layer.stations["pressure"]
    clauser = -2 * layer.wall["displacement"] * gradient / (layer.x * values["cf"])
    remaining = (speed / np.maximum.accumulate(speed)) ** 2
    reynolds = np.asarray(values["Re_x"]) / np.sqrt(remaining)
    stratford = (1 - remaining) * np.sqrt(np.maximum(-2 * gradient * remaining, 0)) * (reynolds / 1e6) ** -0.1
    return (clauser > STRONG_CLAUSER_GRADIENT) | (stratford > STRONG_STRATFORD_GRADIENT)


def _too_high(run: Run, where: Array, cause: str) -> Uncertainty:
    """Return the uncertainty from a stretch on which the real friction and h may be only half of the model's."""
    shear = np.abs(run.layer.wall["shear"]) * run.areas
    share = _LOST * float(shear @ where / shear.sum())
    return bias(cause, Deviation(-share, -share))


def _accelerated(run: Run, values: Quantities, turbulent: Array) -> Iterator[Finding]:
    acceleration = run.layer.stations["pressure"] / np.asarray(values["Re_x"])
    # p+ = ν p' / (ρ uτ³), with p' = -K ρe Ue³ / νe.
    pressure = -2 * run.layer.stations["pressure"] * values["viscous_length"] / (run.layer.x * values["cf"])
    fast = turbulent & ((acceleration > RELAMINARISING_ACCELERATION) | (pressure < RELAMINARISING_PRESSURE))
    if fast.any():
        follows = run.prepared.case.model.turbulence == "launder-sharma"
        advice = "which this model follows roughly" if follows else 'and this one does not. Try "launder-sharma"'
        advice = "and this one does not" if run.layer.problem.defect else advice
        yield warning(
            "relaminarisation",
            "From x = {x} the acceleration is strong (K over 3e-6, or p+ under -0.018): a real layer "
            f"relaminarises, {advice}.",
            _doubt(run, fast) / (2 if follows else 1),
            x=first_place(run, fast),
        ).widening(_too_high(run, fast, "the layer may turn laminar again"))


def _doubt(run: Run, where: Array) -> float:
    """Return the effect on the friction. Local values matter too, so even a short stretch gets a warning."""
    return max(_DOUBT * float(run.areas @ where), Severity.UNKNOWN.value * bool(run.areas @ where > _SHORT))


def regime_warnings(run: Run, values: Quantities) -> Iterator[Finding]:
    if "Re_x" not in values or run.layer.problem.duct:
        return
    layer, re_x = run.layer, np.asarray(values["Re_x"])
    is_left_laminar = not (run.prepared.case.transition or run.prepared.case.start)
    if is_left_laminar and re_x.max() > (critical := run.once(critical_reynolds)) * (1 + 1e-9):
        after = int((re_x > critical).argmax())
        x, passed = np.r_[0, layer.x][after : after + 2], np.r_[0, re_x][after : after + 2]
        yield warning(
            "left_laminar",
            "Re_x passes {critical} at x = {x}: a real layer is likely to turn "
            "turbulent there, but this one stays laminar. " + add_auto_or(run, "[transition]"),
            float(
                mixed_cf_mean.unchecked(re_x.max(), min(critical, CRITICAL_REYNOLDS))
                / laminar_cf_mean.unchecked(re_x.max())
            )
            - 1,
            {"transition.reynolds": critical},
            critical=Quantity(critical, digits=1),
            x=place(run, np.interp(critical, passed, x)),
        )
    turbulent = np.asarray(values["intermittency"]) > 0.5
    is_a_wall_jet = layer.problem.gravity and np.asarray(values["u_max"])[-1] > _WALL_JET * layer.speed[-1]
    if not turbulent.any() or layer.problem.wall_velocity or is_a_wall_jet:
        return
    yield from _accelerated(run, values, turbulent & (np.asarray(values["cf"]) > 0))
    if not layer.problem.defect and (adverse := turbulent & _strongly_retarded(run, values)).any():
        yield warning(
            "strong_adverse_gradient",
            "From x = {x} the adverse pressure gradient is strong, by Clauser's β or Stratford's "
            "limit: the turbulence model is weak there, and separation uncertain.",
            _doubt(run, adverse),
            x=first_place(run, adverse),
        ).widening(_too_high(run, adverse, "the turbulence model is weak in an adverse gradient"))
    if np.max(values["Re_theta"]) < LEAST_TURBULENT_RE_THETA:
        yield warning(
            "turbulence_not_sustained",
            "Re_θ stays under 320, too low for turbulence to sustain itself; the turbulence model is out of its range.",
        )
    if max(layer.problem.prandtl_numbers, default=0) > MOST_TESTED_PRANDTL:
        yield warning(
            "high_prandtl",
            "Above Pr or Sc = 2000 the turbulent transfer rests on the model's damping at the wall, and is untested.",
        )


def _envelope(run: Run, values: Quantities) -> Iterator[Finding]:
    case, layer, fluid = run.prepared.case, run.layer, run.prepared.fluid
    if not case.dimensionless:
        heated = layer.problem.heat and np.abs(layer.wall["excess"]).max() > _NOTABLE_HEATING * fluid.temperature / (
            1 if fluid.is_gas else 3
        )
        speed = run.prepared.geometry.velocity if layer.problem.defect else layer.edge_velocity.max()
        if heated or speed > MACH_LIMIT * fluid.sound_speed()[0]:
            yield warning(
                "envelope_ignores_heating",
                "The e^N method does not see wall heating or compressibility, "
                "which move transition severalfold either way.",
            )
    if (case.stream.turbulence_intensity or 0) > LOW_TURBULENCE:
        yield warning(
            "bypass_transition",
            "Above 1 % of turbulence in the stream, transition bypasses the waves that e^N follows. "
            + ("Give a trip." if case.model.interaction else 'Use criterion = "gamma".'),
        )
    if case.body.shape == "airfoil" and values["Re_L"] < _BUBBLY_REYNOLDS and not case.model.interaction:
        yield warning(
            "bubble_left_out",
            "Under Re = 2e6 transition comes in a bubble, which one side alone cannot have: the profile drag is 11 to "
            '28 % high on a NACA 0012 at 5e5. Set body.side = "both".',
        )


def _gamma(run: Run, values: Quantities) -> Iterator[Finding]:
    layer = run.layer
    if layer.separation and np.isnan(values["x_transition"]):
        yield warning(
            "laminar_separation_under_gamma",
            "The layer separates while laminar. A real one may reattach turbulent, "
            'which criterion = "e^n" or "michel" lets it do.',
            Severity.UNKNOWN,
            {"transition.criterion": "michel"},
        )
    elif (error := np.asarray(values["cf_error"]) * (np.asarray(values["intermittency"]) < 1)).max() > _STEEP_ERROR:
        yield warning(
            "sudden_transition",
            "Transition near x = {x} is so sudden that a slight shift of it changes the "
            "values there widely; see cf_error. The totals hold.",
            Severity.SLIGHT,
            x=place(run, layer.x[error.argmax()]),
        )


def transition_warnings(run: Run, values: Quantities) -> Iterator[Finding]:
    case = run.prepared.case
    criterion = case.transition and case.transition.criterion
    if criterion == "e^n":
        yield from _envelope(run, values)
    elif criterion == "gamma":
        yield from _gamma(run, values)
    elif (
        criterion == "abu-ghannam-shaw"
        and not case.stream.viscosity_ratio
        and (intensity := case.stream.turbulence_intensity or 0) <= LOW_TURBULENCE
    ):
        yield warning(
            "stream_turbulence_does_not_decay",
            "Stream turbulence is held at {percent:g} %, which under 1 % puts transition far too early. "
            'Give stream.viscosity_ratio, to let it decay, or use criterion = "gamma" or "e^n".',
            0.5,
            {"transition.criterion": "e^n"},
            percent=100 * intensity,
        )
    elif criterion == "michel" and (case.stream.turbulence_intensity or 0) > _QUIET:
        yield warning(
            "michel_ignores_turbulence",
            "Michel's criterion is for a quiet stream, and does not see stream.turbulence_intensity: "
            'the real onset is earlier. Use "abu-ghannam-shaw".',
            0.5,
            {"transition.criterion": "abu-ghannam-shaw"},
        )
    elif case.model.given("turbulence") and not (case.transition or case.start):
        yield warning(
            "turbulence_model_unused",
            "model.turbulence has no effect, since the layer stays laminar. Add [transition], "
            "with x = 0 for turbulence from the start.",
            Severity.SLIGHT if case.model.auto else Severity.UNKNOWN,
            {"model.turbulence": None},
        )
