"""The march: predict, iterate and record, station after station.

numba drops every branch on `eddies is not None` from a laminar kernel, so that none of it is compiled there.
"""

from math import sqrt
from typing import Any

from bl_march.arrays import Array
from bl_march.jit import compiled, inlined
from bl_march.solver.kernel import layout
from bl_march.solver.kernel.eddies import (
    Eddies,
    Pace,
    advance_fields,
    is_active,
    next_pace,
    record_eddies,
    update_eddies,
)
from bl_march.solver.kernel.energy import loaded_flux, solve_energy
from bl_march.solver.kernel.layout import FAR, NEAR, Layer, Options, Record, Step
from bl_march.solver.kernel.momentum import ballast, continuity, newton_step
from bl_march.solver.kernel.outer import Outer, carry_past_bubbles, hear_outer_flow, start_attached, tell_outer_flow
from bl_march.solver.kernel.properties import (
    update_duct_cells,
    update_heights,
    update_properties,
    update_rings,
    update_stirred,
    update_viscous,
)
from bl_march.solver.kernel.record import (
    far_wall_shear,
    held_flux,
    normal_velocity,
    record_across,
    record_profiles,
    record_state,
    record_step,
    record_vapour,
    wall_shear,
)
from bl_march.solver.kernel.transport import Calm, calmed, take_solution
from bl_march.solver.kernel.vapour import solve_vapour, update_blowing

_USUAL_ITERATIONS, _MOST_ITERATIONS = 5, 120  # forty are needed behind a trip
_LAGGED_SHARE = 0.01  # of the tolerance: lagged terms only shrink the last correction
_NEWTON_SHARE = 0.03  # of the tolerance's root: Newton's method squares it
_OVERFLOW, _ROUNDING = 1e300, 1e-12  # the second of u, in fluid that is at rest
# Far down a duct t fades towards the wall's value. It is kept from underflow, at a size that is zero to any user.
_FADED, _REFRESHED = 1e-100, 1e50


@compiled
def _refresh(last: Any) -> float:
    return _REFRESHED if 0.0 < abs(last.bulk) + last.spread < _FADED else 1.0


@inlined
def _foreseen(trend: Any, value: float, rise: float, smooth: bool) -> float:
    """The straight line through the last two stations, bent by the smaller of what the last two such lines missed.

    If those differ in sign the profile rings, and the line stays straight.
    """
    miss = (value - trend.line) * smooth
    bend = max(min(miss, trend.miss), min(max(miss, trend.miss), 0.0))
    trend.line, trend.miss = value + rise, miss
    return float(trend.line + bend)


@compiled
def _predict(
    layer: Layer, step: Step, station: Any, previous: Any, last: Any, options: Options, eddies: Eddies | None
) -> None:
    """The new station becomes the old one, and their trend gives the next guess."""
    ratio, rebase, refresh = station.step_ratio, station.rebase, _refresh(last)
    smooth = ratio * previous.step_ratio > 0.0
    if eddies is not None:
        advance_fields(eddies, layer, station)
        smooth &= len(eddies.inverse) == 0  # a model's scalars are judged by how they move u, which a bend would hide
    for j in range(len(layer.now)):
        now, before = layer.now[j], layer.before[j]
        rise, moving = ratio * (now.u - before.u), now.u > step.ballast
        before.u, now.u = now.u, _foreseen(layer.trends[0, j], now.u, rise, smooth & moving)
        before.f, before.width, before.height, before.circling = now.f, now.width, now.height, now.circling
        before.volume, before.lift, before.viscous = now.volume, now.lift, now.viscous
    layer.now[0].u = station.wall_speed
    for j in range(len(layer.now) if options.wall != layout.NO_HEAT else 0):
        heat = layer.heat[j]
        heat.conductance_old, heat.source_old = heat.conductance, heat.source - heat.sink * heat.value
        old, rise = refresh * heat.value + rebase, refresh * ratio * (heat.value - heat.old)
        heat.old, heat.value = old, _foreseen(layer.trends[1, j], old, rise, smooth)
    for j in range(len(layer.now) if options.mixture.present else 0):
        vapour = layer.vapour[j]
        vapour.old, vapour.conductance_old = vapour.value, vapour.conductance
    for wall in layer.walls:
        wall.old_f, wall.old_blowing = wall.f, wall.blowing


@compiled
def _step(layer: Layer, station: Any, previous: Any, options: Options) -> Step:
    w, o = station.weight, 1.0 - station.weight
    return Step(
        w,
        station.rate,
        w * (station.pressure + station.pressure_shift),
        o * (previous.pressure + station.pressure_shift),
        w * (station.acceleration + station.acceleration_shift) + station.new_ring_shift,
        o * (previous.acceleration + station.acceleration_shift) + station.old_ring_shift,
        w * station.gravity,
        o * previous.gravity,
        w * station.flow_growth + station.rate,
        o * station.flow_growth - station.rate,
        w * station.diffusion,
        o * previous.diffusion,
        options.smoothness,
        ballast(layer, station),
        options.core,
        station.flow_rate,
        station.coupling,
        station.wake > 0.0,
        w * station.curvature + o * previous.curvature,
        station.gravity != 0.0 or (station.wall_speed > 0.0 and station.edge_speed == 0.0),
    )


@compiled
def _update_cells(layer: Layer, station: Any, table: Array, options: Options) -> None:
    if len(table) > 0 or options.buoyant:
        update_properties(layer, station, table, options)
    if options.duct:
        update_duct_cells(layer.now, station, options.core)
    elif len(table) > 0:
        update_heights(layer.now)
    ringed = station.curvature > 0.0 and not options.duct
    if ringed:
        update_rings(layer.now, station.curvature)
    stirred = station.stirring + layer.now[0].stirred > 0.0
    if stirred:
        update_stirred(layer.now, station)
    if len(table) > 0 or options.duct or stirred or ringed:
        update_viscous(layer.now)


@compiled
def _update_flow(layer: Layer, step: Step, station: Any, options: Options) -> None:
    """f on the walls, from what crosses them: a given flow, or a vapour. Then f in the layer."""
    near, far = layer.walls[NEAR], layer.walls[FAR]
    if options.mixture.present:
        for wall, inward in ((near, -1.0), (far, station.far_ring)):
            convection = inward * (step.new_diffusion * wall.blowing + step.old_diffusion * wall.old_blowing)
            wall.f = (convection - step.old_f * wall.old_f) / step.new_f if step.new_f > 0.0 else 0.0
    else:
        wall_density = station.weight / layer.now[0].volume + (1.0 - station.weight) / layer.before[0].volume
        near.f = station.inherited * near.old_f - station.blown * wall_density
        near.blowing = station.blowing / layer.now[0].volume
    continuity(layer, step)


@compiled
def _iterate(
    layer: Layer,
    step: Step,
    stations: Array,
    i: int,
    table: Array,
    options: Options,
    eddies: Eddies | None,
    at_wall: Array,
) -> bool:
    """Solve the station's equations in turn until none changes. Whatever acts on the flow lags by one turn."""
    station, out, last = stations[i], at_wall[i], at_wall[max(i - 1, 0)]
    heated, humid = options.wall != layout.NO_HEAT, options.mixture.present
    coupled, turbulent = len(table) > 0 or options.buoyant or humid, False
    circles = step.coupling > 0.0 and (heated or humid)
    if eddies is not None:
        turbulent = i > 0 and is_active(eddies, station) and not step.wake
    enough = _LAGGED_SHARE * options.tolerance if coupled or turbulent else _NEWTON_SHARE * sqrt(options.tolerance)
    edge_speed = 1.0 if options.duct else station.outer_speed if step.coupling > 0.0 else station.edge_speed
    radiating = station.emission + station.far_emission > 0.0
    old_fluxes = _refresh(last) * last.flux, _refresh(last) * last.far_flux
    out.pressure, change, pace = last.pressure, 0.0, Pace(1.0, 1.0, _OVERFLOW)
    of_heat = of_vapour = Calm(1.0, 0.0)
    for iteration in range(_MOST_ITERATIONS):
        out.iterations, lagging = iteration + 1.0, 0.0
        if iteration == 0 or coupled or circles:
            _update_cells(layer, station, table, options)
            _update_flow(layer, step, station, options)
        if eddies is not None:  # noqa: SIM102 (numba drops a branch only on the bare test)
            if turbulent:
                pace = next_pace(eddies, pace, iteration, change)
                lagging = update_eddies(eddies, layer, step, stations, i, out.pressure, pace.share)
        change, out.pressure = newton_step(layer, step, edge_speed, out.pressure)
        change, allowed = change + lagging, enough * pace.slack
        continuity(layer, step)
        if circles:
            carry_past_bubbles(layer, step)
        if humid:
            vapour = solve_vapour(layer, step, station, table, options)
            change += vapour.change
            of_vapour = calmed(of_vapour, vapour.drift, options.buoyant and change >= allowed)
            take_solution(layer.vapour, layer.rows, of_vapour.share)
        if heated and (coupled or change < allowed):
            heat = solve_energy(layer, step, station, table, options, old_fluxes)
            change += heat.change if coupled or radiating else 0.0
            see_saws = options.buoyant or (humid and iteration > _USUAL_ITERATIONS)  # as about the freezing point
            of_heat = calmed(of_heat, heat.drift, see_saws and change >= allowed)
            take_solution(layer.heat, layer.rows, of_heat.share)
            out.step_flux, out.step_far_flux = heat.flux, heat.far_flux
        if humid:
            change += update_blowing(layer, station, table, options, iteration)
        if not change >= allowed:
            return change < _OVERFLOW and abs(layer.heat[0].value + layer.heat[1].value) < _OVERFLOW
    return False


@compiled
def _record_wall(
    layer: Layer, step: Step, station: Any, previous: Any, table: Array, options: Options, out: Any, last: Any
) -> bool:
    """Returns whether the march can go on."""
    if step.coupling > 0.0:
        station.edge_speed = layer.now[-1].u
    pressure = out.pressure + station.to_station * (out.pressure - last.pressure)
    out.shear = wall_shear(layer, station, pressure)
    if options.wall == layout.HELD_WALL:
        out.flux = held_flux(layer, step, station, NEAR)
    elif options.wall == layout.LOADED_WALL:
        out.flux = loaded_flux(layer, station, table, options, NEAR)[0]
    if options.core < len(layer.now) - 1:
        out.far_shear = far_wall_shear(layer, station, pressure)
    if options.far_wall == layout.HELD_WALL:
        out.far_flux = held_flux(layer, step, station, FAR)
    elif options.far_wall == layout.LOADED_WALL:
        out.far_flux = loaded_flux(layer, station, table, options, FAR)[0]
    if options.mixture.present:
        record_vapour(layer, station, table, options, out)
    record_step(layer, step, station, previous, out)
    if step.coupling > 0.0:
        return bool(station.edge_speed > 0.0)
    if station.wall_speed > 0.0:  # the fluid then comes to rest away from the wall, if anywhere
        slowest = 0.0
        for j in range(len(layer.now)):
            slowest = min(slowest, layer.now[j].u)
        return slowest >= -_ROUNDING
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
    """Returns the number of stations done, and why the march ended."""
    _update_cells(layer, stations[0], table, options)
    for i in range(len(stations)):
        station, previous = stations[i], stations[max(i - 1, 0)]
        out, last = record.at_wall[i], record.at_wall[max(i - 1, 0)]
        step, given = _step(layer, station, previous, options), i == 0 and options.given_start

        _predict(layer, step, station, previous, last, options, eddies)
        if given:
            _update_cells(layer, station, table, options)
            _update_flow(layer, step, station, options)
        for attempt in range(0 if given else 2):
            if i > 0 and len(outer.defects) > 0:
                hear_outer_flow(outer, layer, stations, i, record.across[i - 1])
            if _iterate(layer, step, stations, i, table, options, eddies, record.at_wall):
                break
            if attempt > 0 or step.coupling == 0.0:
                return i, layout.DIVERGED
            start_attached(layer)

        record_state(layer, options, out)
        if not (given or _record_wall(layer, step, station, previous, table, options, out, last)):
            return i, layout.FLOW_REVERSED
        _record_layer(layer, step, station, i, options, eddies, record)
        if i > 0 and len(outer.defects) > 0:
            tell_outer_flow(outer, station, i, record.across[i])
    return len(stations), layout.COMPLETE
