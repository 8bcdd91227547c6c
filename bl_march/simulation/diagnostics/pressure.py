"""Whether the pressure stays where the fluid can stand it: flashing, cavitation, and a gas that thins in a duct."""

import math
from collections.abc import Iterator

import numpy as np

from bl_march.arrays import Array
from bl_march.errors import CaseError
from bl_march.reading.units import ATMOSPHERE, Typed
from bl_march.records.diagnostic import Changes, Finding, Severity, warning
from bl_march.records.text import Quantity, rendered
from bl_march.records.uncertainty import Deviation, bias
from bl_march.simulation.diagnostics.quantities import add_auto_or, first_place
from bl_march.simulation.outputs.duct import pressures
from bl_march.simulation.solve import Quantities, Run
from bl_march.simulation.uncertainty.model_errors import BEYOND_THE_MODEL

_MOST_LOST = 0.1  # This is a share of a gas's pressure.
# In any liquid, ln(p_sat / p) is under this times 1 - Tb/T. Trouton's rule has 10.5, and the critical point has 6.
_LEAST_TROUTON = 5.0

_MARGIN = 1.2  # A remedy gives this multiple of the least pressure that would do.
# A cavity can multiply the drag of a hydrofoil several times, and take half of its lift.
_CAVITATING_DRAG, _CAVITATING_LIFT = 4.0, 0.5


def where_it_vanishes(run: Run, margin: Array) -> Quantity:
    """Return where the margin first falls to zero."""
    x, last = run.layer.x, int(np.argmax(margin < 0))
    return Quantity(float(np.interp(0, margin[[last, last - 1]], x[[last, last - 1]])) if last else 0.0, "m")


def _over_vapour_pressure(run: Run, pressure: Array, values: Quantities) -> Array:
    """Return the margin over the vapour pressure. It is NaN where that is unknown, or surely far away."""
    fluid, name = run.prepared.fluid, run.prepared.case.fluid.name
    bulk = np.asarray(values.get("T_bulk", fluid.temperature + 0 * pressure))
    if fluid.is_gas or not (name and fluid.phase):
        return np.nan * pressure
    if (pressure > fluid.pressure * np.exp(_LEAST_TROUTON * (1 - fluid.phase.temperature[-1] / bulk))).all():
        return np.nan * pressure  # This avoids the slow import of CoolProp.
    from bl_march.physics.fluids.boiling import vapour_pressure

    return pressure - vapour_pressure(name, bulk)


def _enough(run: Run, margin: Array) -> float:
    """Return a pressure of the stream at which this margin stays above zero."""
    return float(f"{_MARGIN * (run.prepared.fluid.pressure - margin.min()):.2g}")


def with_pressure_work(run: Run) -> Changes:
    """Return the changes that put a duct's pressure into its energy equation, and into its fluid's properties."""
    changes: Changes = {"model.dissipation": True} | ({} if run.layer.problem.heat else {"wall.adiabatic": True})
    return changes | ({"fluid.properties": "variable"} if run.prepared.fluid.phase else {})


def share_of_pressure_lost(run: Run) -> float:
    return float(np.abs(pressures(run) / run.prepared.fluid.pressure - 1).max())


def _in_a_duct(run: Run, values: Quantities) -> Iterator[Finding]:
    fluid, given = run.prepared.fluid, run.prepared.case.stream.pressure
    pressure, follows = pressures(run), run.prepared.kind.pipeline and run.prepared.kind.variable
    margin = _over_vapour_pressure(run, pressure, values)
    flashes = f"The liquid would flash at x = {rendered(where_it_vanishes(run, margin))}" if (margin < 0).any() else ""
    if pressure.min() <= 0:
        needed = f"duct takes {fluid.pressure - pressure.min():.4g} Pa"
        # Unless the fluid's density depends on it, the default pressure is no reason to refuse.
        if (fluid.is_gas and fluid.phase) or given != ATMOSPHERE or (isinstance(given, Typed) and given.unit):
            raise CaseError(
                f"stream.pressure: the {needed}, and the inlet has {fluid.pressure:.4g} Pa, "
                f"so the pressure would be negative from x = {rendered(where_it_vanishes(run, pressure))}. "
                f"{flashes}{'. ' * bool(flashes)}Raise it, or lessen the flow or the length."
            )
        yield warning(
            "inlet_pressure_too_low",
            "The duct takes {drop}, so from an inlet at the default 1 atm "
            + ("the liquid would flash" if flashes else "no pressure is left")
            + " by x = {x}. The drop holds for a higher one: set stream.pressure.",
            Severity.UNKNOWN,
            {"stream.pressure": _enough(run, np.fmin(margin, pressure))},
            drop=Quantity(fluid.pressure - pressure.min(), "Pa"),
            x=where_it_vanishes(run, np.fmin(margin, pressure)),
        )
    elif flashes:
        yield warning(
            "flashing",
            "The liquid would flash at x = {x}, where it falls to its vapour pressure. Raise stream.pressure.",
            Severity.WRONG,
            {"stream.pressure": _enough(run, margin)},
            x=where_it_vanishes(run, margin),
        )
    elif follows:
        return
    elif fluid.is_gas and (lost := 1 - pressure / fluid.pressure).max() > _MOST_LOST:
        yield warning(
            "gas_expands_in_duct",
            "The gas has lost a tenth of its pressure at x = {x}, and {lost:.0%} in all, but keeps the inlet's "
            "density here. It would lose more. " + add_auto_or(run, "model.dissipation and variable properties"),
            lost.max(),
            with_pressure_work(run) if fluid.phase else {},
            x=where_it_vanishes(run, _MOST_LOST - lost),
            lost=lost.max(),
        )
    if fluid.is_gas and pressure.min() > 0 and not follows:
        # At one temperature p² falls as p does here. That has no solution beyond a half, where the duct chokes.
        share = max(1 - float(pressure[-1]) / fluid.pressure, 0)
        more = fluid.pressure * (1 - share - math.sqrt(max(1 - 2 * share, 0)))
        yield bias("the gas thins along the duct", Deviation(answers={"pressure_drop_outlet": more}))


def _cavitation(run: Run, values: Quantities) -> Iterator[Finding]:
    fluid, stream = run.prepared.fluid, run.prepared.geometry.velocity
    pressure = fluid.pressure + 0.5 * fluid.stream.density * (stream**2 - run.layer.edge_velocity**2)
    margin = np.fmin(_over_vapour_pressure(run, pressure, values), pressure)
    if (margin < 0).any():
        needed = _enough(run, margin)
        yield warning(
            "cavitation",
            "The liquid cavitates from x = {x}, where it would fall under its vapour pressure. The cavity is left out. "
            "Slow the stream, or raise stream.pressure to {needed}.",
            Severity.WRONG,
            {"stream.pressure": needed},
            x=first_place(run, margin < 0),
            needed=Quantity(needed, "Pa", 2),
        ).widening(
            bias(
                "the liquid cavitates",
                Deviation(*BEYOND_THE_MODEL, profile_drag=_CAVITATING_DRAG),
                Deviation(*BEYOND_THE_MODEL, lift=_CAVITATING_LIFT).opposite(),
            )
        )


def pressure_warnings(run: Run, values: Quantities) -> Iterator[Finding]:
    fluid = run.prepared.fluid
    if run.layer.problem.duct:
        yield from _in_a_duct(run, values)
    elif "pressure_coefficient_min" in values and fluid.knows_density and not fluid.is_gas:
        yield from _cavitation(run, values)
