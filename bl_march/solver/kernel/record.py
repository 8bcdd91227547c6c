"""Reading wall values, thicknesses and profiles off a converged station."""

from math import sqrt
from typing import Any

import numpy as np

from bl_march.arrays import Array
from bl_march.columns import Columns
from bl_march.jit import compiled
from bl_march.solver.kernel import layout
from bl_march.solver.kernel.layout import FAR_INDEX, NEAR_INDEX, Layer, Options, Step
from bl_march.solver.kernel.momentum import driving_force, inertia, pressure_area
from bl_march.solver.kernel.properties import position, static_enthalpy
from bl_march.solver.kernel.transport import through_wall, upwinding
from bl_march.solver.kernel.vapour import leaving

_ON_THE_AXIS = 1e-3  # Nearer to a pipe's axis than this share of the radius, the formula for v is 0 / 0, and v is zero.


@compiled
def _outflow(layer: Layer, station: Any, side: int) -> float:
    """Return the flow out of a wall's half cell: the blowing, less what a moving wall drags along in that half cell."""
    wall, growth = layer.now[-side], station.flow_growth + station.wall_acceleration - station.acceleration
    return float(layer.walls[side].blowing - wall.width * wall.u * growth / station.diffusion)


@compiled
def wall_shear(layer: Layer, station: Any, found_pressure: float) -> float:
    """Return b u' at the wall, from the momentum balance of the half cell on it."""
    wall = layer.now[0]
    force = wall.width * ((station.pressure + found_pressure) * wall.volume + station.gravity * wall.buoyancy)
    force -= wall.width * station.wall_acceleration * wall.u**2
    return (
        through_wall(wall.viscous, _outflow(layer, station, NEAR_INDEX)) * (layer.now[1].u - wall.u)
        + force / station.diffusion
    )


@compiled
def far_wall_shear(layer: Layer, station: Any, found_pressure: float) -> float:
    wall, next_to_it = layer.now[-1], layer.now[-2]
    force = wall.width * (found_pressure * wall.volume + station.gravity * wall.buoyancy)
    conductance = through_wall(next_to_it.viscous / station.far_ring, layer.walls[FAR_INDEX].blowing)
    return float(conductance * next_to_it.u + force / (station.diffusion * station.far_ring))


@compiled
def fixed_temperature_flux(layer: Layer, step: Step, station: Any, side: int) -> float:
    """Return -e t' at a fixed-temperature wall, from the energy balance of the half cell on it."""
    heat, unit = layer.heat, station.diffusion * (station.far_ring if side == FAR_INDEX else 1.0)
    conductance = through_wall(heat[-2 * side].conductance / unit, _outflow(layer, station, side))
    wall, mass = heat[-side], layer.now[-side].width * layer.now[-side].u
    gain = wall.source - wall.sink * wall.value - mass * step.rate * (wall.value - wall.old)
    return float(conductance * (wall.value - heat[1 - 3 * side].value) - gain / unit)


@compiled
def record_step(layer: Layer, step: Step, station: Any, previous: Any, out: Any) -> None:
    """Store the step's terms of the integral equations of momentum and energy."""
    w, o = step.weight, 1.0 - step.weight
    # The term (Ue'/Ue) x Ue / U acts on the layer's mass defect.
    found = out.pressure if step.coupling > 0.0 else 0.0
    new_pull = (step.new_pressure + o * found) / station.edge_speed if station.edge_speed > 0.0 else 0.0
    old_pull = (step.old_pressure + w * found) / previous.edge_speed if previous.edge_speed > 0.0 else 0.0
    force = source = 0.0
    forced = step.new_pressure != 0.0 or step.old_pressure != 0.0 or step.new_gravity != 0.0 or out.pressure != 0.0
    for j in range(len(layer.now) if forced else 0):
        now, before = layer.now[j], layer.before[j]
        pulled = new_pull * now.width * now.u + old_pull * before.width * before.u
        layer.rows[j].right = driving_force(now, before, step) - pulled + found * pressure_area(now, before, step)
    for j in range(len(layer.now) if forced else 0):
        now = layer.now[j]
        force, source = force + layer.rows[j].right, source + (now.width * now.u - now.recirculating) * now.work
    inflow = layer.carrier[0].convection
    new, old = step.new_diffusion * layer.now[0].viscous, step.old_diffusion * layer.before[0].viscous
    now, before = layer.now[0], layer.before[0]
    u, u_old = layer.now[1].u - now.u, layer.before[1].u - before.u
    out.step_shear = new * u + old * u_old + (0.5 * inflow + upwinding(inflow, new + old)) * (w * u + o * u_old)
    out.step_shear += driving_force(now, before, step) + out.pressure * pressure_area(now, before, step)
    out.step_shear -= inertia(now, before, layer.carrier[0].storage, step)
    if step.core < len(layer.now) - 1 and step.slipping != FAR_INDEX:
        now, before = layer.now[-2], layer.before[-2]
        out.step_shear += step.new_diffusion * now.viscous * now.u + step.old_diffusion * before.viscous * before.u
        out.step_far_inflow = -layer.carrier[-2].convection
        out.step_shear += 0.5 * out.step_far_inflow * (w * now.u + o * before.u)
        now, before = layer.now[-1], layer.before[-1]
        out.step_shear += driving_force(now, before, step) + out.pressure * pressure_area(now, before, step)
    wall = layer.walls[NEAR_INDEX]
    out.step_inflow, out.step_force = step.new_f * wall.f + step.old_f * wall.old_f, force
    out.step_source = -2.0 * station.kinetic / station.amplitude * station.pressure * source


@compiled
def record_state(layer: Layer, options: Options, out: Any) -> None:
    """Store t at the wall.

    In a duct, also store the speed at the centre, the bulk t, and the spread of t about the wall's.
    """
    out.heat = layer.heat[0].value
    if not options.duct:
        return
    flow = carried = scatter = vapour = 0.0
    for j in range(len(layer.now)):
        mass, t = layer.now[j].width * layer.now[j].u, layer.heat[j].value
        flow, carried, scatter = flow + mass, carried + mass * t, scatter + mass * (t - layer.heat[0].value) ** 2
        vapour += mass * layer.vapour[j].value
    out.core, out.bulk, out.spread = layer.now[options.core].u, carried / flow, sqrt(scatter / flow)
    out.far_heat, out.bulk_vapour = layer.heat[-1].value, vapour / flow


@compiled
def record_vapour(layer: Layer, station: Any, table: Array, options: Options, out: Any) -> None:
    out.vapour, out.blowing = layer.vapour[0].value, layer.walls[NEAR_INDEX].blowing
    out.latent = leaving(layer, station, table, options.mixture, NEAR_INDEX).latent
    if options.core < len(layer.now) - 1:
        out.far_vapour, out.far_blowing = layer.vapour[-1].value, layer.walls[FAR_INDEX].blowing
        out.far_latent = leaving(layer, station, table, options.mixture, FAR_INDEX).latent


@compiled
def _thickness(now: Columns, rows: Columns, core: int) -> float:
    """Return the height above which `rows.solution` stays under 1 % of its peak, by inverse interpolation."""
    margin = 0.0
    for j in range(core + 1):
        margin = max(margin, 0.01 * rows[j].solution)
    j = core - 1
    while j > 0 and rows[j].solution < margin:
        j -= 1
    inside, outside = rows[j].solution, rows[j + 1].solution
    if inside <= outside:
        return 0.0
    # The eighth root of a Gaussian or exponential tail is nearly straight, so it interpolates better.
    inside, outside = sqrt(sqrt(sqrt(inside))), sqrt(sqrt(sqrt(max(outside, 1e-3 * inside))))
    share = (inside - sqrt(sqrt(sqrt(margin)))) / (inside - outside)
    return now[j].height + (now[j + 1].height - now[j].height) * min(max(share, 0.0), 1.0)


@compiled
def _peak_speed(now: Columns) -> float:
    """Return the top of the parabola through the fastest node and its neighbours."""
    j = 0
    for each in range(len(now)):
        if now[each].u > now[j].u:
            j = each
    if j == 0 or j == len(now) - 1:
        return now[j].u
    below, above = abs(now[j].eta - now[j - 1].eta), abs(now[j + 1].eta - now[j].eta)
    rising, falling = (now[j].u - now[j - 1].u) / below, (now[j].u - now[j + 1].u) / above
    slope = (rising * above - falling * below) / (below + above)
    return now[j].u + 0.25 * slope * slope * (below + above) / (rising + falling)


@compiled
def record_across(layer: Layer, station: Any, options: Options, out: Any) -> None:
    """Store the thicknesses of the near wall's layer, and the momentum and the scalars that the whole grid carries."""
    core = options.core
    now, rows, edge, two_walls = layer.now, layer.rows, layer.now[core], core < len(layer.now) - 1
    room = flow = momentum = heat = 0.0
    for j in range(len(now)):
        node, lag = now[j], edge.u - now[j].u
        mass = node.width * node.u
        room, flow = room + node.width * node.volume, flow + mass
        momentum, heat = momentum + mass * lag, heat + (mass - node.recirculating) * layer.heat[j].value
        rows[j].solution = abs(lag)
    out.displacement, out.momentum = room - flow * edge.volume / edge.u, momentum * edge.volume / edge.u**2
    out.flow, out.carried_momentum, out.carried_heat = flow, momentum + (station.edge_speed - edge.u) * flow, heat
    out.peak_speed = _peak_speed(now) if station.gravity != 0.0 or two_walls else edge.u
    for j in range(len(now) if two_walls else 0):  # Between unlike walls, the fastest place is off the centre.
        rows[j].solution = min(max(out.peak_speed - now[j].u, 0.0), rows[j - 1].solution if j else out.peak_speed)
    out.delta_99 = _thickness(now, rows, core)
    for j in range(len(now)):
        rise = station.amplitude * (layer.heat[j].value - layer.heat[core].value)
        rows[j].solution = abs(rise + station.kinetic * (edge.u**2 - now[j].u ** 2))
    out.delta_thermal = _thickness(now, rows, core)
    if options.mixture.present:
        for j in range(len(now)):
            out.carried_vapour += (now[j].width * now[j].u - now[j].recirculating) * layer.vapour[j].value
            rows[j].solution = abs(layer.vapour[j].value - layer.vapour[core].value)
        out.delta_vapour = _thickness(now, rows, core)


@compiled
def _convection_at_nodes(layer: Layer) -> None:
    """Put C at the nodes into `rows.right`, by linear interpolation between the faces."""
    now, carrier, rows, top = layer.now, layer.carrier, layer.rows, len(layer.now) - 1
    for j in range(top - 1):
        slope = (carrier[j + 1].convection - carrier[j].convection) / now[j + 1].cell
        rows[j + 1].right = carrier[j].convection + 0.5 * abs(now[j + 1].eta - now[j].eta) * slope
    slope = (carrier[top - 1].convection - carrier[top - 2].convection) / now[top - 1].cell
    rows[top].right = carrier[top - 1].convection + 0.5 * abs(now[top].eta - now[top - 1].eta) * slope
    rows[0].right = carrier[0].convection


@compiled
def normal_velocity(layer: Layer, step: Step, station: Any, options: Options) -> None:
    """Put v x / (U g) at the station into `rows.solution`, and its mean over the step into `history`.

    v = -c C + u (x/g) ∂y/∂x, where the second term comes from the slope of the grid line.
    """
    w, o, top, core = step.weight, 1.0 - step.weight, len(layer.now) - 1, options.core
    thickening, to_station, curvature = station.thickening, station.to_station, station.curvature
    half_gap = station.half_gap
    _convection_at_nodes(layer)
    for j in range(top + 1):
        now, before, row = layer.now[j], layer.before[j], layer.rows[j]
        height = w * now.height + o * before.height
        along_line = (w * now.u + o * before.u) * (thickening * height + step.rate * (now.height - before.height))
        through = (w * now.volume + o * before.volume) * row.right
        if options.duct:
            ring = 1.0 + curvature * position(now, j, half_gap, core)
            # This is the direction in which the node's grid line moves.
            way = 1.0 if j < core else -1.0 if j > core else 0.0
            v = way * along_line - through / ring if ring > _ON_THE_AXIS and j < top else 0.0
        else:
            v = along_line - through / (1.0 + (step.curvature * height if curvature > 0.0 else 0.0))
        row.solution, layer.history[j].v = v + to_station * (v - layer.history[j].v), v


@compiled
def record_profiles(layer: Layer, station: Any, options: Options, profiles: Array, kept: int) -> None:
    """Store the profiles of a station. `normal_velocity` must have been called first."""
    stride, half_gap = (len(layer.now) - 1) // (profiles.shape[2] - 1), station.half_gap
    scale, speed, unit_of_v = station.scale, station.speed, station.speed * station.scale / station.x
    for node in range(profiles.shape[2]):
        j = np.uintp(node * stride)
        now = layer.now[j]
        profiles[layout.HEIGHT, kept, node] = position(now, node * stride, half_gap, options.core) * scale
        profiles[layout.U, kept, node] = now.u * speed
        profiles[layout.V, kept, node] = layer.rows[j].solution * unit_of_v
        profiles[layout.HEAT, kept, node] = static_enthalpy(station, layer.heat[j].value, now.u)
        if options.mixture.present:
            profiles[layout.VAPOUR, kept, node] = layer.vapour[j].value
