"""The march: it takes one step after another, and records each station.

numba drops every branch on `eddies is not None` from a laminar kernel, so no turbulence code is compiled there.
"""

from math import sqrt
from typing import Any

from bl_march.arrays import Array
from bl_march.jit import compiled
from bl_march.solver.kernel import layout
from bl_march.solver.kernel.eddies import (
    Eddies,
    record_eddies,
)
from bl_march.solver.kernel.energy import given_flux
from bl_march.solver.kernel.layout import FAR_INDEX, NEAR_INDEX, Layer, Options, Record, Step
from bl_march.solver.kernel.momentum import continuity
from bl_march.solver.kernel.outer import Outer, apply_interaction_law, start_attached, update_defect
from bl_march.solver.kernel.record import (
    far_wall_shear,
    fixed_temperature_flux,
    normal_velocity,
    record_across,
    record_profiles,
    record_state,
    record_step,
    record_vapour,
    wall_shear,
)
from bl_march.solver.kernel.step import iterate, predict, step_coefficients, update_cells, update_flow

_ROUNDING = 1e-12  # A smaller negative u is rounding, in fluid that is at rest.


@compiled
def _record_wall(
    layer: Layer, step: Step, station: Any, previous: Any, table: Array, options: Options, out: Any, last: Any
) -> bool:
    """Store the wall values of a station. Return whether the flow is still forward, so that the march can go on."""
    if step.coupling > 0.0:
        station.edge_speed = layer.now[-1].u
    pressure = out.pressure + station.to_station * (out.pressure - last.pressure)
    out.shear = wall_shear(layer, station, pressure)
    if options.slipping == NEAR_INDEX:
        out.shear = 0.0
    if options.wall == layout.FIXED_TEMPERATURE:
        out.flux = fixed_temperature_flux(layer, step, station, NEAR_INDEX)
    elif options.wall == layout.GIVEN_FLUX:
        out.flux = given_flux(layer, station, table, options, NEAR_INDEX)[0]
    if options.core < len(layer.now) - 1 and options.slipping != FAR_INDEX:
        out.far_shear = far_wall_shear(layer, station, pressure)
    if options.far_wall == layout.FIXED_TEMPERATURE:
        out.far_flux = fixed_temperature_flux(layer, step, station, FAR_INDEX)
    elif options.far_wall == layout.GIVEN_FLUX:
        out.far_flux = given_flux(layer, station, table, options, FAR_INDEX)[0]
    if options.mixture.present:
        record_vapour(layer, station, table, options, out)
    record_step(layer, step, station, previous, out)
    if step.coupling > 0.0:
        return bool(station.edge_speed > 0.0)
    if station.wall_speed > 0.0:  # Over a moving wall, the flow reverses away from the wall, if it does so at all.
        slowest = 0.0
        for j in range(len(layer.now)):
            slowest = min(slowest, layer.now[j].u)
        return slowest >= -_ROUNDING
    if step.slipping != layout.NO_WALL:  # The fluid is slowest on that wall, so that speed stands in for the core's.
        out.core = min(out.core, layer.now[-step.slipping].u)
    reversed_core = options.duct and (out.core <= 0.0 or out.far_shear < 0.0)
    return not (reversed_core or layer.now[1].u <= 0.0 or out.shear * sqrt(station.diffusion) < options.least_shear)


@compiled
def _record_layer(
    layer: Layer, step: Step, station: Any, i: int, options: Options, eddies: Eddies | None, record: Record
) -> None:
    for j in range(len(layer.now) if len(record.carried) > 0 else 0):
        terms, heat, carrier = record.carried[i, j], layer.heat[j], layer.carrier[j]
        terms.conductance, terms.sink = heat.conductance, heat.sink
        terms.convection, terms.storage = carrier.convection, carrier.storage
    if step.coupling > 0.0:
        continuity(layer, step)
    kept, left_over = divmod(i, options.station_stride)
    if left_over == 0 or left_over == options.station_stride - 1:
        normal_velocity(layer, step, station, options)
    if left_over == 0:
        record_profiles(layer, station, options, record.profiles, kept)
        record_across(layer, station, options, record.across[kept])
        if eddies is not None:
            record_eddies(eddies, layer, station, record.profiles, kept)


def march_kernel(
    layer: Layer, stations: Array, table: Array, options: Options, eddies: Eddies | None, record: Record, outer: Outer
) -> tuple[int, int]:
    """March through all stations. Return the number of stations done, and why the march ended."""
    update_cells(layer, stations[0], table, options)
    for i in range(len(stations)):
        station, previous = stations[i], stations[max(i - 1, 0)]
        out, last = record.at_wall[i], record.at_wall[max(i - 1, 0)]
        step, given = step_coefficients(layer, station, previous, options), i == 0 and options.given_start

        predict(layer, step, station, previous, last, options, eddies)
        if given:
            update_cells(layer, station, table, options)
            update_flow(layer, step, station, options)
        for attempt in range(0 if given else 2):
            if i > 0 and len(outer.defects) > 0:
                apply_interaction_law(outer, layer, stations, i, record.across[i - 1])
            if iterate(layer, step, stations, i, table, options, eddies, record.at_wall):
                break
            if attempt > 0 or step.coupling == 0.0:
                return i, layout.DIVERGED
            start_attached(layer)

        record_state(layer, options, out)
        if not (given or _record_wall(layer, step, station, previous, table, options, out, last)):
            return i, layout.FLOW_REVERSED
        _record_layer(layer, step, station, i, options, eddies, record)
        if i > 0 and len(outer.defects) > 0:
            update_defect(outer, station, i, record.across[i])
    return len(stations), layout.COMPLETE
