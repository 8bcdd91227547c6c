"""The vapour's result variables. Its groups are based on the diffusive flux m (1 - Yw), as heat's are on conduction."""

import math

import numpy as np

from bl_march.arrays import Array
from bl_march.physics.vapour import Diffusivity
from bl_march.simulation.solve import Run
from bl_march.solver.accuracy.extrapolation import is_alive

_ROUNDING = 1e-14  # A smaller difference of Y is zero.
_EVEN = 1e-6  # A wall whose Yw - Y∞ varies by less than this share is uniform.


def _local_properties(run: Run) -> tuple[Array | float, Array | float]:
    """Return ρ and ρ D, at the edge or in a duct's bulk."""
    layer, vapour = run.layer, run.layer.problem.species
    assert vapour
    if not layer.problem.duct:
        return layer.edge.density, layer.edge.viscosity / layer.stations["schmidt"]
    density, viscosity = run.bulk_properties[:2]
    if layer.problem.table and isinstance(vapour.diffusion, Diffusivity):
        return density, density * vapour.diffusion.size * (
            vapour.temperature + layer.wall["bulk"]
        ) ** vapour.diffusion.power
    return density, viscosity / layer.stations["schmidt"]


def _mean_conductance(run: Run) -> float:
    """Return the mean flux over the mean difference. In a duct with one Yw that is the log-mean difference."""
    layer, totals = run.layer, run.layer.totals
    wet = layer.wall["species"][layer.wall["species"] != 0]
    if not len(wet):
        return math.nan
    if layer.problem.duct and np.ptp(wet) <= _EVEN * np.abs(wet).max() and not totals.get("far_transferred"):
        return totals["conductance"] / (totals["area"] - run.prepared.case.wall.unheated_length)
    return totals["diffused"] / totals["species_rise"]


def _of_the_stream(run: Run) -> dict[str, Array | float]:
    vapour, fluid = run.layer.problem.species, run.properties
    assert vapour
    wet_bulb = vapour.wet_bulb(run.prepared.fluid.stream.specific_heat) if vapour.saturation.is_known else math.nan
    values = {
        "Sc": vapour.schmidt(fluid),
        "diffusivity": fluid.kinematic_viscosity / vapour.schmidt(fluid),
        "vapour_fraction_stream": vapour.stream,
        "T_dew_point": vapour.dew_point,
        "T_wet_bulb": wet_bulb,
    }
    return {name: value for name, value in values.items() if not math.isnan(value)}


def vapour_quantities(run: Run) -> dict[str, Array | float]:
    layer, geometry, vapour, duct = run.layer, run.prepared.geometry, run.layer.problem.species, run.layer.problem.duct
    assert vapour
    wall, errors, (density, diffusion) = layer.wall, layer.wall_error, _local_properties(run)
    flux, fraction, rise = wall["mass_flux"], vapour.stream + wall["species"], wall["species_rise"]
    resolved = (np.abs(rise) > _ROUNDING) & (is_alive(np.abs(rise)) if duct else True)
    conductance = flux * (1 - fraction) / np.where(resolved, rise, np.nan)
    mean, rate = _mean_conductance(run), layer.of_all_walls("transferred")
    error = errors["mass_flux"] / np.where(flux == 0, np.inf, np.abs(flux))
    rate_error = layer.totals_error["transferred"] + layer.totals_error.get("far_transferred", 0)
    length = geometry.shape.reference_length
    values: dict[str, Array | float] = {
        "vapour_fraction": layer.fields["species"],
        "mass_flux": flux,
        "vapour_fraction_wall": fraction,
        "h_mass": conductance / density,
        "Sh": conductance * (length if duct else run.x) / diffusion,
        "Sh_error": error + errors["species_rise"] / np.where(resolved, np.abs(rise), np.nan),
        "delta_vapour": wall["delta_species"],
        "evaporation_rate": geometry.span * rate,
        "evaporation_rate_error": np.maximum(
            rate_error / (abs(rate) or math.inf),
            run.property_error,
        ),
        "h_mass_mean": mean / run.properties.density,
        "Sh_mean": mean * length * vapour.schmidt(run.properties) / run.properties.viscosity,
        "vapour_balance": layer.balances["species"],
    }
    if vapour.saturation.rows["latent"].any() and not layer.problem.heat:
        latent = float(vapour.saturation.latent(vapour.temperature))
        values |= {"q_latent": latent * flux, "heat_latent": latent * geometry.span * rate}
    if duct:
        values["vapour_fraction_bulk"] = fraction - rise
    if duct and duct.two_walls:
        values["mass_flux_far_wall"] = wall["far_mass_flux"]
    return values | _of_the_stream(run)
