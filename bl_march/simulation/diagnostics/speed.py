"""Warnings about the effects of high speed that the case leaves out."""

from collections.abc import Iterator

import numpy as np

from bl_march.case.schema import EDGE_KEYS
from bl_march.records.diagnostic import Finding, Severity, warning
from bl_march.records.text import Quantity
from bl_march.records.uncertainty import Deviation, Uncertainty, bias, scatter
from bl_march.records.units import TEMPERATURE_DIFFERENCE
from bl_march.simulation.diagnostics.pressure import with_pressure_work
from bl_march.simulation.diagnostics.quantities import add_auto_or, first_place
from bl_march.simulation.setup.edge_speed import is_compressible
from bl_march.simulation.setup.fluid import DISSOCIATING
from bl_march.simulation.solve import Quantities, Run
from bl_march.simulation.uncertainty.response import response, sized

MACH_LIMIT = 0.3
_NOTABLE_HEATING = 0.05  # This is a share of an answer.
_LEAST_HEATING = 0.05  # Temperatures are shown to a tenth of a kelvin, so less heating than this is not seen.
_DRAG_PER_MACH_SQUARED = 0.07  # Viscous heating lowers a turbulent plate's friction by this times Mach².
_NEARLY_IDEAL = 0.03  # β T of a nearly ideal gas differs from 1 by less than this.
_MONATOMIC = ("Helium", "Argon", "Neon", "Krypton", "Xenon")


def _compressibility(mach: float) -> Uncertainty:
    """The density of a stream changes by about Mach² / 2 where it comes to rest."""
    size = min(mach**2 / 2, 1)
    return scatter("the stream is taken as incompressible", Deviation(size, size, profile_drag=size))


def _outer_flow(run: Run, mach: float) -> Iterator[Finding]:
    case, local = run.prepared.case, run.layer.edge_velocity / run.prepared.fluid.sound_speed(run.layer.edge.excess)
    stream_mach, shape = run.prepared.geometry.velocity / run.prepared.fluid.sound_speed()[0], case.body.shape
    if case.stream.given(*EDGE_KEYS) or case.body.file:
        by_pressure = case.stream.pressure_coefficient or (case.body.file and case.body.file.pressure is not None)
        if by_pressure and not is_compressible(case, run.prepared.fluid):
            yield warning(
                "pressure_by_bernoulli",
                "The pressure coefficient is converted by Bernoulli's equation, as at low speed. "
                "Give stream.mach for the compressible relation.",
                Severity.UNKNOWN,
                {"stream.velocity": None, "stream.mach": float(stream_mach)},
            )
    elif (
        shape in ("cylinder", "sphere")
        or (shape == "airfoil" and not case.model.interaction)
        or (shape == "wedge" and np.ptp(local))
    ):
        yield warning(
            "incompressible_edge_speed",
            "The {shape}'s edge speed is that of incompressible flow, which does not hold at Mach {mach:.2f}"
            + ", and shocks are not modelled" * bool(mach > 1)
            + ". Give stream.edge_mach or stream.edge_pressure.",
            mach**2 / 2,
            shape=shape,
            mach=mach,
        ).widening(_compressibility(mach))
    elif shape == "revolution" and stream_mach > 1:
        yield warning(
            "bow_shock",
            "Shocks are not modelled, so the stream is taken as the state on the surface, behind the body's own shock. "
            "If that is what you gave, confirm it by giving stream.edge_mach too.",
        )
    if (slowed := (local < 1) & (np.maximum.accumulate(local) > 1)).any():
        yield warning(
            "shock_on_the_surface",
            "The edge falls back through Mach 1 at x = {x}. A real flow does so in a shock, which is not modelled.",
            x=first_place(run, slowed),
        )


def _real_gas(run: Run) -> Iterator[Finding]:
    fluid, edge = run.prepared.fluid, run.layer.edge
    assert fluid.phase
    temperatures = fluid.temperature + np.array([0, np.min(edge.excess), np.max(edge.excess)])
    # A gas departs from the ideal in proportion to its pressure, and the data are at the stream's.
    departure = np.abs(fluid.phase.expansion(temperatures) * temperatures - 1)
    departure *= np.array([1, np.min(edge.pressure_ratio), np.max(edge.pressure_ratio)])
    if departure.max() > _NEARLY_IDEAL and np.ptp(temperatures):
        yield warning(
            "real_gas",
            "The gas is expanded as an ideal one, but is not close to that: β T differs from 1 by up to {gap:.2g}.",
            departure.max(),
            gap=departure.max(),
        ).widening(scatter("the gas is not ideal", Deviation(departure.max(), departure.max())))


def neglected_heating(run: Run) -> tuple[float, Uncertainty]:
    """Return by how many kelvin friction would warm an insulated wall, and the uncertainty from leaving that out."""
    layer, fluid, heat, duct = run.layer, run.properties, run.layer.problem.heat, run.layer.problem.duct
    cause = "the heat of friction is left out"
    if not heat or run.prepared.case.model.dissipation:
        return 0.0, bias(cause)
    # The laminar recovery factor is about √Pr, and 1.9 Pr^⅓ in oils.
    recovery = min(fluid.prandtl**0.5, 1.9 * fluid.prandtl ** (1 / 3))
    if not duct:
        rise = recovery * float(layer.edge_velocity.max()) ** 2 / (2 * fluid.specific_heat)
        return rise, bias(cause, Deviation(temperature=rise))
    # At constant enthalpy a fluid warms by (1 - β T) Δp / (ρ cp). That is zero for an ideal gas.
    by_throttling = (1 - fluid.expansion_work) * layer.totals["friction"] / (duct.section * fluid.density)
    at_the_wall = recovery * (duct.mass_flux / fluid.density) ** 2 / 2
    rises = [each / fluid.specific_heat for each in (by_throttling, by_throttling + at_the_wall)]
    return max(rises, key=abs), bias(cause, *(Deviation(temperature=each) for each in rises))


def _highest_mach(run: Run) -> float:
    return float((run.layer.edge_velocity / run.prepared.fluid.sound_speed(run.layer.edge.excess)).max())


def expands(run: Run) -> bool:
    """Return whether the edge speed is so high, and changes so much, that a gas's density follows it."""
    speeds = np.r_[run.layer.edge_velocity, run.layer.problem.stream_speed]
    return not run.layer.problem.duct and _highest_mach(run) > MACH_LIMIT and bool(np.ptp(speeds) > 1e-6 * speeds.max())


def is_fast_and_uniform(run: Run) -> bool:
    """Return whether a fast gas is marched at one density, although its properties are known."""
    heat, fluid = run.layer.problem.heat, run.prepared.fluid
    return bool(heat and heat.dissipation and not heat.table and fluid.phase and _highest_mach(run) > MACH_LIMIT)


def _heating(run: Run, mach: float) -> Iterator[Finding]:
    layer, heat, (rise, uncertainty) = run.layer, run.layer.problem.heat, neglected_heating(run)
    if rise and abs(rise) > _LEAST_HEATING and run.once(response).effect(uncertainty) > _NOTABLE_HEATING:
        can_have_it = not (layer.problem.wall_velocity or run.prepared.kind.chimney or run.prepared.case.time)
        found = warning(
            "viscous_heating_left_out",
            "Viscous heating, about {rise} at an insulated wall, matters but is off. "
            + (
                "Set model.dissipation = true."
                if can_have_it
                else "A chimney, a moving wall or a history cannot have it."
            ),
            Severity.UNKNOWN,
            {"model.dissipation": True} if can_have_it else {},
            rise=Quantity(rise, TEMPERATURE_DIFFERENCE, 3),
        )
        yield sized(run, found, uncertainty)
    elif rise:
        yield uncertainty
    elif not heat and mach > MACH_LIMIT and not layer.problem.duct:
        yield warning(
            "viscous_heating_changes_properties",
            "At Mach {mach:.2f} viscous heating changes the properties. "
            "Add a wall condition and model.dissipation = true.",
            _DRAG_PER_MACH_SQUARED * mach**2,
            mach=mach,
        ).widening(bias("the heat of friction is left out", Deviation(1 / (1 + _DRAG_PER_MACH_SQUARED * mach**2) - 1)))


def speed_warnings(run: Run, values: Quantities) -> Iterator[Finding]:
    layer, fluid, heat = run.layer, run.prepared.fluid, run.layer.problem.heat
    if (
        heat
        and fluid.is_gas
        and fluid.temperature + run.excess_range[1] > DISSOCIATING
        and not (fluid.phase and fluid.phase.name.startswith(_MONATOMIC))
    ):
        yield warning(
            "dissociation",
            "The layer reaches {hottest}, where air and most gases begin to dissociate, which is left out.",
            hottest=Quantity(fluid.temperature + run.excess_range[1], "K"),
        )
    if not layer.problem.edge_velocity:
        return
    mach = _highest_mach(run)
    isentropic = heat and heat.dissipation and heat.table and heat.table.isentropic
    if mach > MACH_LIMIT:
        if layer.problem.duct and run.prepared.kind.pipeline and run.prepared.kind.variable:
            yield _compressibility(
                mach / 2
            )  # The acceleration flattens the profile, which the models follow only in part.
        elif layer.problem.duct:
            yield warning(
                "compressible_duct",
                "The centre reaches Mach {mach:.2f}, past 0.3, but the fluid is not compressed or expanded here. "
                + add_auto_or(run, "model.dissipation and variable properties"),
                mach**2 / 2,
                with_pressure_work(run) if fluid.phase and not run.prepared.kind.chimney else {},
                mach=mach,
            ).widening(_compressibility(mach))
        elif expands(run) and not isentropic and (heat or not layer.problem.defect):
            yield warning(
                "edge_density_constant",
                "The edge speed varies and reaches Mach {mach:.2f}, but the edge keeps the stream's density. "
                'For a gas, set fluid.properties = "variable" and model.dissipation = true.',
                mach**2 / 2,
                {"fluid.properties": "variable", "model.dissipation": True} if heat and fluid.phase else {},
                mach=mach,
            ).widening(_compressibility(mach))
        elif is_fast_and_uniform(run):
            yield warning(
                "fast_gas_constant_density",
                "At Mach {mach:.2f} friction heats the layer, but its density is constant here. The thicknesses and "
                'the profiles are wrong. Set fluid.properties = "variable".',
                Severity.UNKNOWN,
                {"fluid.properties": "variable"},
                mach=mach,
            )
        yield from _outer_flow(run, mach)
    if isentropic:
        yield from _real_gas(run)
    elif heat and heat.dissipation and heat.table and fluid.stream.expansion_work > 0.5 and np.ptp(layer.edge.excess):
        yield warning(
            "dense_gas",
            "This fluid is too dense to be expanded as an ideal gas, "
            "so its edge keeps the stream's pressure and density.",
        )
    yield from _heating(run, mach)
