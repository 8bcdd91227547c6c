"""Where a vapour is more than a trace in its carrier, or does what the march leaves out."""

from collections.abc import Iterator

import numpy as np

from bl_march.physics.fluids.properties import FREEZING
from bl_march.physics.vapour import Diffusivity
from bl_march.records.diagnostic import Finding, Severity, warning
from bl_march.records.text import Quantity
from bl_march.records.uncertainty import Deviation, scatter
from bl_march.simulation.diagnostics.quantities import first_place, place
from bl_march.simulation.solve import Quantities, Run

_MUCH = 0.1  # At this share of the mass or of the density, a flux is off by about half as much.
_DIFFUSIVITY_ERROR = 0.05  # Measured diffusivities scatter by this share, and the flux goes as D^⅔.
_FOG = 1.02  # Fog may form at this multiple of saturation.
_FITTED = 280, 450  # Marrero and Mason's formula was fitted over this range, in kelvin.
_FEW_KELVIN = 30  # A power of T cannot go far wrong within so many kelvin beyond that range.


def _too_much(run: Run, values: Quantities) -> Iterator[Finding]:
    vapour = run.layer.problem.species
    assert vapour
    most = float(np.max(values["vapour_fraction"]))
    denser = 1 / (1 + (1 / vapour.mass_ratio - 1) * most) - 1
    size = max(most, abs(denser)) / 2
    uncertainty = scatter("the vapour changes the fluid's properties", Deviation(size, size))
    if max(most, abs(denser)) > _MUCH:
        change = ", which changes the density by {denser:+.0%}" * bool(denser)
        yield warning(
            "vapour_not_dilute",
            "The vapour is up to {fraction:.0%} of the mass" + change + ", but the layer has the carrier's own "
            "properties. The fluxes are uncertain by about half that.",
            size,
            fraction=most,
            denser=denser,
        ).widening(uncertainty)
    else:
        yield uncertainty


def _fog(run: Run, values: Quantities) -> Iterator[Finding]:
    vapour = run.layer.problem.species
    assert vapour
    if "T" in values and vapour.saturation.is_known:
        excess = (np.asarray(values["vapour_fraction"]) / vapour.saturated(values["T"])).max(axis=1)
        if (foggy := (excess > _FOG) & run.layer.judged).any():
            yield warning(
                "fog",
                "From x = {x} the layer holds up to {saturation:.2f} times the vapour that saturates "
                "it. Fog may form, which is left out: it shifts some latent heat to sensible.",
                Severity.SLIGHT,
                x=first_place(run, foggy),
                saturation=excess[foggy].max(),
            )


def _frost(run: Run, values: Quantities) -> Iterator[Finding]:
    vapour = run.layer.problem.species
    assert vapour
    if vapour.name != "Water" or "T_wall" not in values:
        return
    if (frosted := (np.asarray(values["mass_flux"]) < 0) & (np.asarray(values["T_wall"]) < FREEZING)).any():
        yield warning(
            "frost",
            "Frost grows from x = {x}. These values hold for the bare wall, and the frost soon insulates it.",
            x=first_place(run, frosted),
        )


def vapour_warnings(run: Run, values: Quantities) -> Iterator[Finding]:
    problem, case = run.layer.problem, run.prepared.case
    if not (vapour := problem.species):
        return
    yield from _too_much(run, values)
    yield from _fog(run, values)
    yield from _frost(run, values)
    if isinstance(vapour.diffusion, Diffusivity) and vapour.diffusion.source:
        yield scatter("the vapour's diffusivity", Deviation(h_mass=2 / 3 * _DIFFUSIVITY_ERROR))
    if isinstance(vapour.diffusion, Diffusivity) and vapour.diffusion.source == "Fuller":
        yield warning(
            "diffusivity_estimated",
            "The diffusivity is Fuller's estimate, good to about 5 %. Give vapour.diffusivity if you know it.",
            Severity.SLIGHT,
        )
    elif isinstance(vapour.diffusion, Diffusivity) and vapour.diffusion.source:
        film = vapour.temperature + (run.layer.totals.get("excess", 0) / run.layer.totals["area"]) / 2
        if not _FITTED[0] - _FEW_KELVIN < film < _FITTED[1] + _FEW_KELVIN:
            yield warning(
                "diffusivity_out_of_range",
                "The diffusivity's formula is for {low} to {high}, and the layer is at {film}.",
                low=Quantity(_FITTED[0], "K"),
                high=Quantity(_FITTED[1], "K"),
                film=Quantity(film, "K"),
            )
    if case.dimensionless:
        return
    if dry := run.prepared.dry_start:
        yield warning(
            "dry_leading_edge",
            "The leading edge of the wet wall would drive the fluid backwards, so the wall is taken as dry up to "
            "x = {x}. It is too hot there, which T_wall_max leaves out.",
            dry / problem.length,
            x=place(run, dry),
        )
    loaded = problem.heat and any(not problem.heat.walls[side].fixed_temperature for side in vapour.sources)
    if loaded and not (vapour.saturation.rows["latent"].any() or (case.vapour and case.vapour.given("latent_heat"))):
        yield warning(
            "latent_heat_unknown",
            "The vapour's latent heat is unknown, so it does not cool the wall. Add vapour.latent_heat; "
            "0 says that it was considered.",
        )
    if problem.gravity and not run.prepared.fluid.is_gas:
        yield warning(
            "solute_buoyancy",
            "In a liquid, what a solute does to the density is unknown, so only heat drives the buoyancy.",
        )
    walls = [np.min(values[name]) for name in ("T_wall", "T_far_wall") if name in values]
    if vapour.saturation.is_known and min([vapour.temperature, *walls]) < vapour.saturation.coldest_data:
        yield warning(
            "below_triple_point",
            "The layer is colder than {coldest}, where the data for {name} end. "
            "The vapour pressure and the latent heat are extrapolated there, without the heat of freezing, "
            "so more frost may form than is shown.",
            coldest=Quantity(vapour.saturation.coldest_data, "K"),
            name=vapour.name,
        )
