"""The result's variables, by name, from a solved case."""

import math

import numpy as np

from bl_march.arrays import Array
from bl_march.simulation.solve import Run

Quantities = dict[str, Array | float]


def _ratio(top: Array | float, bottom: Array | float) -> Array:
    """NaN where the divisor is zero."""
    return top / np.where(bottom == 0, np.nan, bottom)


def _flow(run: Run) -> Quantities:
    layer, surface, fluid = run.layer, run.setup.surface, run.properties
    speed, turbulence = layer.edge_velocity, layer.plan.problem.turbulence
    began = turbulence and turbulence.onset < (layer.separation or math.inf)
    return {
        "x": layer.x,
        "eta": layer.eta,
        "y": layer.y,
        "u": layer.u,
        "v": layer.v,
        "u_edge": speed,
        "Re_x": speed * layer.x / fluid.kinematic_viscosity,
        "Re_theta": speed * layer.momentum / fluid.kinematic_viscosity,
        "tau_wall": fluid.density * layer.shear,
        "cf": 2 * layer.shear / speed**2,
        "delta_99": layer.delta_99,
        "displacement_thickness": layer.displacement,
        "momentum_thickness": layer.momentum,
        "shape_factor": _ratio(layer.displacement, layer.momentum),
        "intermittency": layer.intermittency,
        "cf_error": layer.shear_error / layer.shear,
        "Re_L": surface.velocity * surface.shape.reference_length / fluid.kinematic_viscosity,
        "drag": fluid.density * surface.span * layer.totals.drag,
        "drag_error": layer.totals_error.friction / layer.totals.friction,
        "cf_mean": 2 * layer.totals.friction / (layer.totals.area * surface.velocity**2),
        "x_separation": layer.separation or math.nan,
        "x_transition": turbulence.onset if turbulence and began else math.nan,
        "momentum_balance": layer.momentum_balance,
        "u_stream": surface.velocity,
        "reference_length": surface.shape.reference_length,
        "area": surface.span * layer.totals.area,
    }


def _heat(run: Run) -> Quantities:
    layer, surface, fluid, stream = run.layer, run.setup.surface, run.properties, run.setup.medium.temperature
    capacity, totals = fluid.density * fluid.specific_heat, layer.totals
    driving, driving_error, total_driving = layer.wall_excess, layer.wall_excess_error, totals.excess
    recovery: Quantities = {}
    if insulated := run.adiabatic:
        rise, rise_error = (
            np.interp(layer.x, insulated.x, each) for each in (insulated.wall_excess, insulated.wall_excess_error)
        )
        driving, driving_error = driving - rise, driving_error + rise_error
        total_driving = total_driving - insulated.totals.excess * (totals.area / insulated.totals.area)
        recovery = {
            "T_adiabatic": stream + rise,
            "recovery_factor": 2 * fluid.specific_heat * rise / layer.edge_velocity**2,
        }
    # A difference that is lost in the rounding of the two temperatures is zero.
    driving = np.where(np.abs(driving) > 4e-16 * stream, driving, 0)
    h = capacity * _ratio(layer.flux, driving)
    h_mean = capacity * _ratio(
        totals.heat, total_driving if abs(total_driving) > 1e-12 * np.abs(driving).max() * totals.area else 0
    )
    flux_error = layer.flux_error / np.where(layer.flux == 0, np.inf, np.abs(layer.flux))
    return recovery | {
        "T": stream + layer.excess,
        "T_wall": stream + layer.wall_excess,
        "q_wall": capacity * layer.flux,
        "h": h,
        "Nu": h * layer.x / fluid.conductivity,
        "St": h / (capacity * layer.edge_velocity),
        "delta_thermal": layer.delta_thermal,
        "Nu_error": flux_error + _ratio(driving_error, np.abs(driving)),
        "heat_rate": capacity * surface.span * totals.heat,
        "heat_rate_error": layer.totals_error.heat / (abs(totals.heat) or math.inf),
        "h_mean": h_mean,
        "Nu_mean": h_mean * surface.shape.reference_length / fluid.conductivity,
        "T_wall_mean": stream + totals.excess / totals.area,
        "T_wall_max": stream + layer.wall_excess.max(),
        "energy_balance": layer.energy_balance,
    }


def _fluid(run: Run) -> Quantities:
    fluid, medium = run.properties, run.setup.medium
    values = fluid._asdict() | {
        "kinematic_viscosity": fluid.kinematic_viscosity,
        "Pr": run.setup.case.fluid.prandtl or getattr(run.setup.case.dimensionless, "prandtl", None) or fluid.prandtl,
        "T_stream": medium.temperature,
        "T_properties": run.property_temperature if medium.phase else math.nan,
    }
    return {name: value for name, value in values.items() if not math.isnan(value)}


def _body(run: Run) -> Quantities:
    layer, medium, shape, kind = (run.layer, run.setup.medium, run.setup.surface.shape, run.setup.case.body.shape)
    values: Quantities = {}
    if shape.chord_fraction:
        values["x_chord"] = shape.chord_fraction(layer.x)
    if kind in ("cylinder", "sphere"):
        values["separation_angle"] = math.degrees(2 * (layer.separation or math.nan) / shape.reference_length)
    if kind == "cylinder" and run.setup.wall_key:
        values |= {
            "Re_stream": run.setup.surface.velocity * shape.reference_length / medium.stream.kinematic_viscosity,
            "Pr_stream": medium.stream.prandtl,
            "Pr_wall": medium.at(medium.temperature + float(layer.totals.excess / layer.totals.area)).prandtl,
            "conductivity_stream": medium.stream.conductivity,
        }
    return values


def quantities(run: Run) -> Quantities:
    return _flow(run) | (_heat(run) if run.setup.wall_key else {}) | _fluid(run) | _body(run)
