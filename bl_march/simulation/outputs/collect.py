"""The result's variables, by name, from a solved case."""

import math

import numpy as np

from bl_march.arrays import Array
from bl_march.numerical import ratio
from bl_march.physics.walls.wall import is_one_temperature
from bl_march.simulation.outputs.airfoil import airfoil_quantities
from bl_march.simulation.outputs.duct import duct_quantities
from bl_march.simulation.outputs.peaks import peaks
from bl_march.simulation.outputs.turbulence import turbulence_quantities
from bl_march.simulation.outputs.wall import wall_quantities
from bl_march.simulation.solve import Quantities, Run
from bl_march.solver.accuracy.extrapolation import is_alive, least_shear
from bl_march.solver.accuracy.self_check import friction_scale
from bl_march.solver.problem import NEAR
from bl_march.variables import VARIABLES

_LOST_IN_NOISE = 0.02  # Far down a duct, an h with a larger relative error is not given.
_ROUNDING = 4e-16  # Two temperatures that differ by a smaller share are equal.


def _at_the_wall(run: Run) -> tuple[Array | float, Array | float]:
    """Return the density and the viscosity at the wall."""
    layer, fluid, table = run.layer, run.properties, run.layer.problem.table
    if not table:
        return fluid.density, fluid.viscosity
    enthalpy = table.enthalpy(layer.wall["excess"])
    volume = table.at("volume", enthalpy)
    return fluid.density * layer.edge.pressure_ratio / volume, fluid.viscosity * table.at(
        "viscosity", enthalpy
    ) * volume


def _flow(run: Run) -> Quantities:
    layer, geometry = run.layer, run.prepared.geometry
    wall, totals = layer.wall, layer.totals
    density, viscosity = _at_the_wall(run)
    friction_velocity = np.sqrt(np.abs(wall["shear"]) / density)
    least = (
        least_shear(layer.estimate.marches[-1])[np.flatnonzero(layer.estimate.shown)]
        if layer.problem.wall_velocity
        else 0
    )
    if "mass_flux" in wall:
        layer.fields["v"][:, 0] = wall["mass_flux"] / density
    return {name: field for name, field in layer.fields.items() if name not in ("excess", "species")} | {
        "x": run.x,
        "eta": layer.eta,
        "tau_wall": wall["shear"],
        "friction_velocity": friction_velocity,
        "viscous_length": ratio(viscosity / density, friction_velocity),
        "delta_99": wall["delta_99"],
        "cf_error": np.maximum(
            layer.wall_error["shear"] / np.maximum(np.abs(wall["shear"]), least), run.property_error
        ),
        "drag": geometry.span * totals["drag"],
        "drag_error": np.maximum(layer.totals_error["friction"] / friction_scale(layer), run.property_error),
        "x_separation": geometry.start + (layer.separation or math.nan),
        "momentum_balance": layer.balances["momentum"],
        "u_stream": geometry.velocity,
        "reference_length": geometry.shape.reference_length,
        "area": geometry.span * totals["area"] * (1 + (layer.problem.duct.far_ring if layer.problem.duct else 0)),
    }


def _on_the_edge_speed(run: Run) -> Quantities:
    """Local groups use the local edge state."""
    layer, wall, speed = run.layer, run.layer.wall, run.layer.speed
    unit_reynolds = layer.edge.density * speed / layer.edge.viscosity
    geometry = run.prepared.geometry
    dynamic = 0.5 * run.properties.density * geometry.speed**2
    values: Quantities = {
        "u_edge": layer.edge_velocity,
        "Re_L": geometry.speed * geometry.shape.reference_length / run.properties.kinematic_viscosity,
        "Re_x": unit_reynolds * run.x,
        "cf": 2 * wall["shear"] / (layer.edge.density * speed**2),
        "cf_mean": layer.totals["friction"] / (layer.totals["area"] * dynamic),
    }
    if geometry.velocity and (fastest := float(layer.edge_velocity.max())) != geometry.velocity:
        values["pressure_coefficient_min"] = 1 - (fastest / geometry.velocity) ** 2
    if layer.problem.wall_velocity:
        values["u_wall"] = layer.stations["speed"] * layer.stations["wall_speed"]
    if "momentum" not in wall:
        return values
    return values | {
        "Re_theta": unit_reynolds * np.abs(wall["momentum"])
        if "u_wall" in values
        else unit_reynolds * wall["momentum"],
        "displacement_thickness": wall["displacement"],
        "momentum_thickness": wall["momentum"],
        "shape_factor": ratio(wall["displacement"], wall["momentum"]),
    }


def _at_the_edge(run: Run) -> tuple[Array | float, Array | float]:
    """Return the conductivity and the specific heat at the edge."""
    fluid, edge, phase = run.properties, run.layer.edge, run.prepared.fluid.phase
    if not (run.layer.problem.table and phase and np.any(edge.excess)):
        return fluid.conductivity, fluid.specific_heat
    conductivity, specific_heat = phase.sample(np.asarray(fluid.temperature + edge.excess))[2:4]
    return conductivity, specific_heat


def _mean_coefficient(run: Run, largest_difference: float) -> float:
    """Return the mean flux over the mean temperature difference, up to where the adiabatic wall is known."""
    layer = run.layer
    totals = layer.totals
    if "h" in totals and not totals.get("far_heat") and is_one_temperature(layer.wall["excess"]):
        # An isothermal duct uses the log-mean difference, which makes this the mean of h.
        return totals["h"] / (totals["area"] - run.prepared.case.wall.unheated_length)
    if math.isnan(totals.get("adiabatic", 0)):
        known = np.flatnonzero(np.isfinite(layer.estimate.totals["adiabatic"]) & layer.estimate.judged)
        if not len(known):
            return math.nan
        totals = {name: running[known[-1]] for name, running in layer.estimate.totals.items()}
    difference = totals["rise"] - totals.get("adiabatic", 0)
    return totals["heat"] / difference if abs(difference) > 1e-12 * largest_difference * totals["area"] else math.nan


def last_recovery(recovery: Array, judged: Array) -> float:
    """Return the last recovery factor that was marched, if any was."""
    return float(np.r_[np.nan, recovery[judged & np.isfinite(recovery)]][-1])


def _heat(run: Run) -> Quantities:
    layer, geometry, stream = run.layer, run.prepared.geometry, run.prepared.fluid.temperature
    wall, wall_error, totals = layer.wall, layer.wall_error, layer.totals
    conductivity, specific_heat = _at_the_edge(run)
    difference, difference_error = wall["rise"], wall_error["rise"]
    extra: Quantities = {}
    if "adiabatic" in wall:
        kinetic = layer.edge_velocity**2 / (2 * specific_heat)
        recovery = wall["adiabatic"] / kinetic
        extra = {"T_adiabatic": stream + layer.edge.excess + wall["adiabatic"], "recovery_factor": recovery}
        # Cooling can keep a layer attached where an insulated wall's has separated. A warning says so.
        carried = last_recovery(recovery, layer.judged) * kinetic
        difference = difference - np.where(np.isnan(recovery), carried, wall["adiabatic"])
        difference_error = difference_error + np.nan_to_num(wall_error["adiabatic"])
    flux = wall["flux"]
    if not layer.problem.duct:
        difference = np.where(np.abs(difference) <= _ROUNDING * stream, 0, difference)
    elif (given := layer.problem.heat and layer.problem.heat.wall) and (
        given.fixed_temperature or layer.problem.losses(NEAR) or given.layers
    ):
        flux = flux * wall["size"]
    elif given:
        flux = given.given(layer.x)
    h, h_mean = ratio(wall["flux"], difference), _mean_coefficient(run, np.fmax.reduce(np.abs(difference)))
    flux_error = wall_error["flux"] / np.where(wall["flux"] == 0, np.inf, np.abs(wall["flux"]))
    error = np.maximum(flux_error + ratio(difference_error, np.abs(difference)), run.property_error)
    if layer.problem.duct:
        h = np.where(is_alive(wall["size"]) | (error < _LOST_IN_NOISE), h, np.nan)
    if layer.problem.forced_speed and not layer.problem.duct:  # A duct's St is based on its mass flux.
        extra["St"] = h / (layer.edge.density * specific_heat * layer.speed)
    return (
        extra
        | wall_quantities(run, flux)
        | peaks(run, flux)
        | {
            "T": stream + layer.fields["excess"],
            "T_wall": stream + wall["excess"],
            "q_wall": flux,
            "h": h,
            "Nu": h * run.x / conductivity,
            "delta_thermal": wall["delta_thermal"],
            "Nu_error": error,
            "heat_rate": geometry.span * layer.of_all_walls("heat"),
            "heat_rate_error": np.maximum(
                (layer.totals_error["heat"] + layer.totals_error.get("far_heat", 0))
                / (abs(layer.of_all_walls("heat")) or math.inf),
                run.property_error,
            ),
            "h_mean": h_mean,
            "Nu_mean": h_mean * geometry.shape.reference_length / run.properties.conductivity,
            "T_wall_mean": stream + totals["excess"] / totals["area"],
            "T_wall_max": stream + run.hottest[0],
            "energy_balance": layer.balances["heat"],
        }
    )


def _fluid(run: Run) -> Quantities:
    fluid, case = run.properties, run.prepared.case
    values = {name: getattr(fluid, name) for name in ("density", "viscosity", "conductivity", "specific_heat")} | {
        "kinematic_viscosity": fluid.kinematic_viscosity,
        "Pr": case.fluid.prandtl or getattr(case.dimensionless, "prandtl", None) or fluid.prandtl,
        "T_stream": run.prepared.fluid.temperature,
        "T_properties": fluid.temperature if run.prepared.fluid.phase else math.nan,
    }
    return {name: value for name, value in values.items() if not math.isnan(value)}


def _body(run: Run) -> Quantities:
    layer, fluid, geometry, kind = run.layer, run.prepared.fluid, run.prepared.geometry, run.prepared.case.body.shape
    shape, values = geometry.shape, Quantities({"x_start": geometry.start} if geometry.start else {})
    if kind in ("cylinder", "sphere"):
        values["separation_angle"] = math.degrees(
            2 * (geometry.start + (layer.separation or math.nan)) / shape.reference_length
        )
    if kind == "cylinder" and layer.problem.heat and geometry.velocity:
        values |= {
            "Re_stream": geometry.velocity * shape.reference_length / fluid.stream.kinematic_viscosity,
            "Pr_stream": fluid.stream.prandtl,
            "Pr_wall": fluid.at(fluid.temperature + layer.totals["excess"] / layer.totals["area"]).prandtl,
            "conductivity_stream": fluid.stream.conductivity,
        }
    return values


def _buoyancy(run: Run) -> Quantities:
    """Return the buoyant groups. They use gravity's part along a flat surface, and all of it around a body."""
    layer, fluid, case, length = (
        run.layer,
        run.properties,
        run.prepared.case,
        run.prepared.geometry.shape.reference_length,
    )
    assert case.buoyancy and layer.problem.gravity
    flat = case.body.shape in ("plate", "wedge", "rod")
    gravity = abs(float(layer.problem.gravity(layer.x[-1:])[0])) if flat else case.buoyancy.gravity
    per_buoyancy = gravity / fluid.kinematic_viscosity**2
    return {
        "Gr_x": per_buoyancy * np.abs(layer.buoyancy) * run.x**3,
        "Ra_L": per_buoyancy * abs(layer.mean_buoyancy) * length**3 * fluid.prandtl,
        "u_max": layer.wall["peak_speed"],
    }


def _gas(run: Run) -> Quantities:
    layer, fluid, speed = run.layer, run.prepared.fluid, run.layer.edge_velocity
    values: Quantities = {"T_edge": fluid.temperature + layer.edge.excess + 0 * speed}
    if not fluid.is_gas:
        return values
    pressure = fluid.pressure + 0.5 * run.properties.density * (run.prepared.geometry.velocity**2 - speed**2)
    if layer.problem.table and layer.problem.table.isentropic:
        pressure = fluid.pressure * np.asarray(layer.edge.pressure_ratio)
    return values | {"p_edge": pressure, "mach_edge": speed / fluid.sound_speed(layer.edge.excess)}


def quantities(run: Run) -> Quantities:
    problem, values = run.layer.problem, _flow(run)
    topics = {
        turbulence_quantities: True,
        _on_the_edge_speed: problem.forced_speed and not problem.duct,
        _heat: problem.heat,
        _buoyancy: problem.gravity,
        _gas: problem.heat and problem.heat.dissipation,
        _fluid: True,
        _body: True,
    }
    for topic in (topic for topic, applies in topics.items() if applies):
        values |= topic(run)
    for feature in run.prepared.problem.features:
        values |= feature.outputs(run, values)
    if run.prepared.geometry.shape.chord_fraction:
        values |= airfoil_quantities(run, values)
    if problem.duct:
        values |= duct_quantities(run, values)
    if not run.prepared.fluid.knows_density:
        values |= {name: values[name] * math.nan for name in values if VARIABLES[name].needs_density}
    return values
