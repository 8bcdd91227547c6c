"""The energy equation for the total enthalpy t, written as a case of the transport equation.

D (e t' + E (b - e) u u')' + C t' - n u t - E P u work = u x ∂t/∂x,     E = 2 kinetic / A
"""

from typing import Any

from bl_march.arrays import Array
from bl_march.jit import compiled
from bl_march.solver.kernel.layout import FAR_INDEX, FIXED_TEMPERATURE, NEAR_INDEX, NO_HEAT, Layer, Options, Step
from bl_march.solver.kernel.properties import wall_rise
from bl_march.solver.kernel.transport import (
    SEALED,
    Boundaries,
    End,
    Solved,
    add_eddies,
    solve_transport,
    undisturbed_node,
)
from bl_march.solver.kernel.vapour import evaporation

_FELT_BY_A_VAPOUR = 0.01  # On a wet wall, a change of temperature is measured against at least this many kelvin.


@compiled
def _move_friction_heat(layer: Layer, station: Any) -> None:
    """Put the heat of a duct's friction where the shear makes it. `rebase` has spread the net heat evenly."""
    nodes, top, scale = layer.now, len(layer.now) - 1, 0.5 * station.friction_heating * station.diffusion
    made = flow = from_below = 0.0
    for j in range(top + 1):  # Each node takes half of what its two faces make.
        from_above = scale * nodes[j].viscous * (nodes[min(j + 1, top)].u - nodes[j].u) ** 2
        layer.heat[j].source += from_below + from_above
        made, flow, from_below = made + 2.0 * from_above, flow + nodes[j].width * nodes[j].u, from_above
    for j in range(len(nodes)):
        layer.heat[j].source -= made * nodes[j].width * nodes[j].u / flow


@compiled
def _fill_terms(layer: Layer, station: Any, options: Options) -> None:
    nodes, top, diffusion, growth = layer.now, len(layer.now) - 1, station.diffusion, station.amplitude_growth
    kinetic, pressure = station.kinetic / station.amplitude, station.pressure
    for j in range(top):
        layer.heat[j].conductance = 0.5 * station.conduction * (nodes[j].conductivity + nodes[j + 1].conductivity)
    add_eddies(layer.heat, layer, station, options.turbulent_prandtl)
    for j in range(top + 1):
        now, heat = nodes[j], layer.heat[j]
        mass = now.width * now.u - now.recirculating
        heat.source, heat.sink = -2.0 * kinetic * pressure * mass * now.work, growth * mass
    from_below = 0.0
    for j in range(top if kinetic > 0.0 else 0):
        # Viscous stress does work, and conduction moves only the static part of t.
        now, heat = nodes[j], layer.heat[j]
        from_above = (diffusion * now.viscous - heat.conductance) * kinetic * (nodes[j + 1].u ** 2 - now.u**2)
        heat.source += from_above - from_below
        from_below = from_above
    layer.heat[top].source -= from_below
    if station.friction_heating > 0.0:
        _move_friction_heat(layer, station)


@compiled
def given_flux(layer: Layer, station: Any, table: Array, options: Options, side: int) -> tuple[float, float]:
    """Return the flux from a heat-flux wall to the fluid at its present temperature, and how fast it falls with t."""
    load, loss, emission = station.wall, station.loss, station.emission
    if side == FAR_INDEX:
        load, loss, emission = station.far_wall, station.far_loss, station.far_emission
    if loss == 0.0 and emission == 0.0 and not options.mixture.present:
        return load, 0.0
    rise, per_t = wall_rise(layer, station, table, side)
    cold = station.datum_temperature
    hot = max(cold + rise, 0.0)
    flux, falling = (
        load - (loss + emission * (hot + cold) * (hot * hot + cold * cold)) * rise,
        loss + 4.0 * emission * hot**3,
    )
    if options.mixture.present:
        leaving = evaporation(layer, station, options.mixture, side, hot)
        flux, falling = flux - leaving.latent, falling + leaving.latent_slope
    return flux, falling * per_t


@compiled
def _wall_row(
    layer: Layer, step: Step, station: Any, table: Array, options: Options, side: int, old_flux: float
) -> End:
    kind = options.far_wall if side == FAR_INDEX else options.wall
    if kind == NO_HEAT:
        return SEALED
    if kind == FIXED_TEMPERATURE:
        return End(1.0, 0.0, station.far_wall if side == FAR_INDEX else station.wall)
    flux, falling = given_flux(layer, station, table, options, side)
    a = step.new_diffusion * falling
    c = step.new_diffusion * flux + step.old_diffusion * old_flux + a * layer.heat[-side].value
    return End(a, 1.0 / station.far_ring if side == FAR_INDEX else 1.0, c)


@compiled
def solve_energy(
    layer: Layer, step: Step, station: Any, table: Array, options: Options, old_fluxes: tuple[float, float]
) -> Solved:
    _fill_terms(layer, station, options)
    # Changes are measured against at least this. At Pr = 1 an insulated wall leaves only rounding errors in t, and so
    # does a wet wall in a saturated stream.
    least = 0.1 * station.kinetic + (_FELT_BY_A_VAPOUR if station.wetness + station.far_wetness > 0.0 else 0.0)
    ends = Boundaries(
        _wall_row(layer, step, station, table, options, NEAR_INDEX, old_fluxes[NEAR_INDEX]),
        _wall_row(layer, step, station, table, options, FAR_INDEX, old_fluxes[FAR_INDEX]),
        undisturbed_node(step, options),
        layer.heat[options.core].old,
        least / station.amplitude,
    )
    return solve_transport(layer.heat, layer.carrier, step.weight, ends, layer.rows)
