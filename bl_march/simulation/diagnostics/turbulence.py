"""Warnings about the turbulence model's limits: free-stream turbulence, liquid metals and rough walls."""

from collections.abc import Iterator

import numpy as np

from bl_march.arrays import Array
from bl_march.case.schema import KAYS_CRAWFORD
from bl_march.correlations.ducts import LIQUID_METAL
from bl_march.physics.turbulence.heat import ROUGH_KS_PLUS, SMOOTH_KS_PLUS
from bl_march.physics.turbulence.interface import stream_eddy
from bl_march.records.diagnostic import Finding, Severity, warning
from bl_march.records.uncertainty import Deviation, Uncertainty, bias
from bl_march.simulation.diagnostics.quantities import first_place
from bl_march.simulation.solve import Quantities, Run

_TOO_HIGH = 0.2  # In a liquid metal, Nu is this much over Skupinski's.
_MEASURED_EDDY_RATIO = 4.0  # This is νt / ν at Tu √Re_D = 50 on a cylinder, where the measured law ends.
_COMMERCIAL = 0.2  # Between smooth and fully rough, a commercial pipe has up to this share more friction than sand.
_FELT = 1.0  # Roughness has an effect from this ks+ on.
_TALL = 0.2  # Grains over this share of δ99 leave no logarithmic layer.
_TRIPPING = 600  # Grains trip a layer at this Re, based on their size and the speed at their top (Braslow).


def _stream_eddy_ratio(run: Run) -> Array:
    """Return the νt / ν that free-stream turbulence gives a laminar layer, at the layer's own scale."""
    layer, stream = run.layer, run.prepared.case.stream
    if not (stream.turbulence_intensity and layer.problem.edge_velocity) or layer.problem.duct:
        return np.zeros(len(layer.x))
    stations = layer.stations
    per_height = stream_eddy(
        stream.turbulence_intensity * layer.problem.stream_speed, stations["pressure"] / stations["edge_speed"] ** 2
    )
    return np.asarray(per_height * np.sqrt(layer.x * layer.edge.density / (layer.edge_velocity * layer.edge.viscosity)))


def gain_by_stream_turbulence(run: Run, laminar: Array) -> float:
    """Estimate the largest gain of h from free-stream turbulence. That of the friction is a third of it."""
    if not (stirred := _stream_eddy_ratio(run) * laminar).any():
        return 0.0
    gain = np.sqrt(1 + 0.5 * stirred) - 1
    felt = run.areas @ (gain > gain.max() / 2) > 0.01  # A gain only at a sharp nose does not count.
    return float(gain.max() * felt / (1 if run.layer.problem.prandtl_numbers else 3))


def _from_stream_turbulence(run: Run, laminar: Array) -> Uncertainty:
    shear = np.abs(run.layer.wall["shear"]) * run.areas
    gain = float((np.sqrt(1 + 0.5 * _stream_eddy_ratio(run) * laminar) - 1) @ shear / shear.sum())
    return bias("the stream's turbulence is left out", Deviation(gain / 3, gain))


def is_a_metal_left_out(run: Run) -> bool:
    model, problem = run.prepared.case.model, run.layer.problem
    return bool(
        problem.heat
        and problem.turbulence
        and problem.fluid.prandtl < LIQUID_METAL
        and model.turbulent_prandtl == KAYS_CRAWFORD
    )


def turbulence_model_warnings(run: Run, values: Quantities) -> Iterator[Finding]:
    case, laminar = run.prepared.case, 1 - np.asarray(values["intermittency"])
    if case.model.stream_turbulence and (_stream_eddy_ratio(run) * laminar).max() > _MEASURED_EDDY_RATIO:
        yield warning(
            "stream_turbulence_out_of_range",
            "The stream's turbulence is beyond the range in which its effect was measured: h is likely too high.",
        )
    elif not case.model.stream_turbulence and (gain := gain_by_stream_turbulence(run, laminar)) > Severity.SLIGHT.value:
        found = case.transition and case.transition.criterion == "gamma"
        remedy = 'Use "abu-ghannam-shaw" with' if found else "Set"
        yield warning(
            "stream_turbulence_left_out",
            "Stream turbulence raises {name} by up to {gain:.0%} where the laminar layer accelerates, which is left "
            f"out. {remedy} model.stream_turbulence = true.",
            gain,
            {"model.stream_turbulence": True} | ({"transition.criterion": "abu-ghannam-shaw"} if found else {}),
            name="h" if run.layer.problem.prandtl_numbers else "friction",
            gain=gain,
        ).widening(_from_stream_turbulence(run, laminar))
    elif not case.model.stream_turbulence and gain:
        yield _from_stream_turbulence(run, laminar)
    if is_a_metal_left_out(run):
        yield warning(
            "liquid_metal",
            "In a liquid metal this turbulent Prandtl number gives a Nu about 20 % over measurements. "
            'Set model.turbulent_prandtl = "kays".',
            _TOO_HIGH,
            {"model.turbulent_prandtl": "kays"},
        ).widening(bias("the turbulent Prandtl number is too low", Deviation(h=-_TOO_HIGH / (1 + _TOO_HIGH))))


def roughness_warnings(run: Run, values: Quantities) -> Iterator[Finding]:
    layer = run.layer
    if not (layer.problem.turbulence and (ks := layer.stations["roughness"]).any()):
        return
    turbulent, in_wall_units = layer.stations["intermittency"] > 0, ks / values["viscous_length"]
    if layer.problem.heat and (turbulent & (in_wall_units > SMOOTH_KS_PLUS)).any():
        yield warning(
            "rough_wall_heat_transfer",
            "Heat transfer on the rough wall rests on Dipprey and Sabersky's correction for sand in pipes. It depends "
            "on the grains' shape, and is not checked against measurements.",
            Severity.SLIGHT
            if layer.problem.duct and not layer.problem.heat.wall.fixed_temperature
            else Severity.UNKNOWN,
        )
    if (
        layer.problem.duct
        and _FELT < in_wall_units[-1] < ROUGH_KS_PLUS
        and not run.prepared.case.wall.given("roughness_kind")
    ):
        yield warning(
            "roughness_kind",
            "At ks+ = {ks_plus:.2g} the wall is between smooth and fully rough, where a real pipe has "
            'up to a fifth more friction than sand. Set wall.roughness_kind = "commercial", or "sand".',
            Severity.UNKNOWN,
            {"wall.roughness_kind": "commercial"} if run.prepared.case.wall.roughness else {},
            ks_plus=in_wall_units[-1],
        ).widening(bias("the kind of roughness", Deviation(friction=_COMMERCIAL)))
    elif (
        layer.stations["commercial"].any() and run.prepared.case.model.turbulence == "sst" and in_wall_units[-1] > _FELT
    ):
        yield warning(
            "commercial_roughness_under_sst",
            "Commercial roughness is calibrated for Spalart and Allmaras' model. Under SST the friction is up to 12 % "
            'under Colebrook\'s. Set model.turbulence = "spalart-allmaras".',
            Severity.UNKNOWN if in_wall_units[-1] < ROUGH_KS_PLUS else Severity.SLIGHT,
            {"model.turbulence": "spalart-allmaras"},
        ).widening(bias("the kind of roughness", Deviation(friction=_COMMERCIAL / 2)))
    if (tall := turbulent & (ks > _TALL * layer.wall["delta_99"]) & (layer.x > layer.x[-1] / 2)).any():
        yield warning(
            "roughness_too_tall",
            "At x = {x} the roughness is over a fifth of the layer's thickness, beyond the sand-grain models.",
            x=first_place(run, tall),
        )
    reynolds = in_wall_units * np.minimum(in_wall_units, layer.speed / values["friction_velocity"])
    if (tripping := ~turbulent & (reynolds > _TRIPPING)).any():
        yield warning(
            "roughness_would_trip",
            "The roughness does not act on the laminar layer, but would trip it near x = {x}. "
            "Set transition.x to that.",
            Severity.UNKNOWN,
            {"transition": {"x": first_place(run, tripping).value}},
            x=first_place(run, tripping),
        )
