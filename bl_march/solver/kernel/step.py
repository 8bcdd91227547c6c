"""One Crank-Nicolson step of the boundary-layer equations, from the old station to the new one.

The equations are in the scaled variables of `layout.py`. A prime is ∂/∂η.

    continuity   f' = u,   C = p f + x ∂f/∂x                     C is the flow towards the wall
    momentum     D (b u')' + C u' + P c + B buoyancy - m u² = u x ∂u/∂x
    a scalar     (Γ φ')'   + C φ' + source - sink φ         = u x ∂φ/∂x

The weight w of the new station is 1/2, which makes the scheme second order in x. A term's mean over the step is

    ⟨a⟩ = w a + (1 - w) a_old,     and     x ∂a/∂x = rate (a - a_old).

Behind a jump in the input, w = 1/2 would leave an oscillation. There `step_weights` raises w towards 1.

Across the layer the equations are balanced over finite volumes. Node j has a cell, and face j lies above it.

    f[j]          = f[j-1] + width u[j]
    convection[j] = p ⟨f[j]⟩ + rate (f[j] - f_old[j])
    storage[j]    = rate ((1 - w) width u[j] + w width_old u_old[j])
    Δu[j]         = u[j+1] - u[j]
    stress[j]     = ⟨D viscous[j] Δu[j]⟩
    carried[j]    = convection[j] ⟨Δu[j]⟩ / 2

    stress[j] - stress[j-1] + carried[j] + carried[j-1] + ⟨width (P c + B buoyancy - m u²)⟩ = storage[j] (u - u_old)

The swapped weights in `storage` conserve momentum and energy exactly, for any w. A scalar obeys the same balance,
with its own Γ in place of D b, and with its source and sink in place of the forces.

The algorithm of a step is as follows. `predict` does 1, and `iterate` does the rest.

1. Make the new station the old one, and extrapolate a first guess.
2. Update the properties and the cells from the latest temperature, and f from the latest u.
3. If the flow is turbulent, update the eddy viscosity.
4. Correct u and f together by one step of Newton's method, which is one tridiagonal solve.
5. If there is a vapour, solve its equation.
6. If there is heat, solve the energy equation.
7. If anything still changes, go back to 2.

Each optional term enters in one place.

    variable properties       b, c and Γ, in step 2                   properties.py
    a duct, or a thick rod    width and the faces' areas, in step 2   properties.py
    suction and blowing       f at the wall, in step 2                `update_flow`
    turbulence                viscous and Γ, in step 3                eddies.py
    buoyancy                  B buoyancy, in step 4                   momentum.py
    a duct's pressure         P is one more unknown, in step 4        momentum.py
    interaction               P and Ue are unknown, in step 4         momentum.py and outer.py
    a moving wall             u at the wall, in step 1                `predict`
    evaporation               f at the wall, from step 5              vapour.py
    viscous heating           the source, in step 6                   energy.py
    radiation and a solid     the wall's row, in step 6               energy.py

`lessons/plain_marcher.py` is the same scheme in plain NumPy, without the optional terms.
"""

from math import sqrt
from typing import Any

import numpy as np

from bl_march.arrays import Array
from bl_march.jit import compiled, inlined
from bl_march.solver.kernel import layout
from bl_march.solver.kernel.eddies import (
    Eddies,
    EddyRelaxation,
    advance_fields,
    is_active,
    next_relaxation,
    update_eddies,
)
from bl_march.solver.kernel.energy import solve_energy
from bl_march.solver.kernel.layout import FAR_INDEX, NEAR_INDEX, Layer, Options, Step
from bl_march.solver.kernel.momentum import continuity, newton_step, regularisation
from bl_march.solver.kernel.outer import carry_past_bubbles
from bl_march.solver.kernel.properties import (
    update_duct_cells,
    update_heights,
    update_properties,
    update_rings,
    update_stream_turbulence,
    update_viscous,
)
from bl_march.solver.kernel.transport import Relaxation, aitken_relaxation, take_solution
from bl_march.solver.kernel.vapour import solve_vapour, update_blowing

CRANK_NICOLSON, FULLY_IMPLICIT = 0.5, 1.0  # These are values of the weight w.
_OVERFLOW = 1e300  # A larger change means that the iteration has diverged.
_USUAL_ITERATIONS, _MOST_ITERATIONS = 5, 120  # About forty iterations are needed behind a trip.
_LAGGED_SHARE = 0.01  # Lagged terms converge linearly, so the last correction must be this share of the tolerance.
# Newton's method squares the error, so the last correction may be this share of the tolerance's square root.
_NEWTON_SHARE = 0.03
# Far down a duct t decays towards the wall's value. Under the first size it is multiplied by the second, to prevent
# underflow. It is still zero for any practical purpose.
_FADED, _REFRESHED = 1e-100, 1e50


def step_weights(damping: Array, follows_a_jump: Array) -> Array:
    """Return w for each step. `damping` is proportional to the step's length, so the scheme stays second order."""
    return np.where(follows_a_jump, FULLY_IMPLICIT, np.minimum(CRANK_NICOLSON + damping, FULLY_IMPLICIT))


@compiled
def _refresh(last: Any) -> float:
    return _REFRESHED if 0.0 < abs(last.bulk) + last.spread < _FADED else 1.0


@inlined
def _extrapolated(trend: Any, value: float, rise: float, smooth: bool) -> float:
    """Extrapolate linearly from the last two stations, and add the smaller of the last two errors of doing so.

    If those errors differ in sign, the profile oscillates, and nothing is added.
    """
    miss = (value - trend.line) * smooth
    bend = max(min(miss, trend.miss), min(max(miss, trend.miss), 0.0))
    trend.line, trend.miss = value + rise, miss
    return float(trend.line + bend)


@compiled
def predict(
    layer: Layer, step: Step, station: Any, previous: Any, last: Any, options: Options, eddies: Eddies | None
) -> None:
    """Make the new station the old one, and extrapolate a first guess for the next."""
    ratio, rebase, refresh = station.step_ratio, station.rebase, _refresh(last)
    smooth = ratio * previous.step_ratio > 0.0
    if eddies is not None:
        advance_fields(eddies, layer, station)
        # A model's convergence is judged by the change of u, which a better guess would hide.
        smooth &= len(eddies.inverse) == 0
    for j in range(len(layer.now)):
        now, before = layer.now[j], layer.before[j]
        rise, moving = ratio * (now.u - before.u), now.u > step.regularisation
        before.u, now.u = now.u, _extrapolated(layer.trends[0, j], now.u, rise, smooth & moving)
        before.f, before.width, before.height, before.recirculating = now.f, now.width, now.height, now.recirculating
        before.volume, before.buoyancy, before.viscous = now.volume, now.buoyancy, now.viscous
    layer.now[0].u = station.wall_speed
    for j in range(len(layer.now) if options.wall != layout.NO_HEAT else 0):
        heat = layer.heat[j]
        heat.conductance_old, heat.source_old = heat.conductance, heat.source - heat.sink * heat.value
        old, rise = refresh * heat.value + rebase, refresh * ratio * (heat.value - heat.old)
        heat.old, heat.value = old, _extrapolated(layer.trends[1, j], old, rise, smooth)
    for j in range(len(layer.now) if options.mixture.present else 0):
        vapour = layer.vapour[j]
        vapour.old, vapour.conductance_old = vapour.value, vapour.conductance
    for wall in layer.walls:
        wall.old_f, wall.old_blowing = wall.f, wall.blowing


@compiled
def step_coefficients(layer: Layer, station: Any, previous: Any, options: Options) -> Step:
    """Weight the coefficients of the new station by w, and those of the old station by o = 1 - w."""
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
        regularisation(layer, station),
        options.core,
        options.slipping if station.flow_rate > 0.0 else layout.NO_WALL,
        station.flow_rate,
        station.coupling,
        station.wake > 0.0,
        w * station.curvature + o * previous.curvature,
        station.gravity != 0.0 or (station.wall_speed > 0.0 and station.edge_speed == 0.0),
    )


@compiled
def update_cells(layer: Layer, station: Any, table: Array, options: Options) -> None:
    """Update the properties, the sizes of the cells and the conductances of the faces, where they can change."""
    if len(table) > 0 or options.buoyant:
        update_properties(layer, station, table, options)
    if options.duct:
        update_duct_cells(layer.now, station, options.core)
    elif len(table) > 0:
        update_heights(layer.now)
    ringed = station.curvature > 0.0 and not options.duct
    if ringed:
        update_rings(layer.now, station.curvature)
    stream_turbulent = station.stream_eddy + layer.now[0].stream_turbulent > 0.0
    if stream_turbulent:
        update_stream_turbulence(layer.now, station)
    if len(table) > 0 or options.duct or stream_turbulent or ringed:
        update_viscous(layer.now)


@compiled
def update_flow(layer: Layer, step: Step, station: Any, options: Options) -> None:
    """Find f at the walls from the given blowing or the vapour's flux. Then integrate continuity across the layer."""
    near, far = layer.walls[NEAR_INDEX], layer.walls[FAR_INDEX]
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
def iterate(
    layer: Layer,
    step: Step,
    stations: Array,
    i: int,
    table: Array,
    options: Options,
    eddies: Eddies | None,
    at_wall: Array,
) -> bool:
    """Solve the equations of one station in turn, until none of them changes. Return whether they converged."""
    station, out, last = stations[i], at_wall[i], at_wall[max(i - 1, 0)]
    heated, humid = options.wall != layout.NO_HEAT, options.mixture.present
    coupled, turbulent = len(table) > 0 or options.buoyant or humid, False
    recirculates = step.coupling > 0.0 and (heated or humid)
    if eddies is not None:
        turbulent = i > 0 and is_active(eddies, station) and not step.wake
    enough = _LAGGED_SHARE * options.tolerance if coupled or turbulent else _NEWTON_SHARE * sqrt(options.tolerance)
    edge_speed = 1.0 if options.duct else station.outer_speed if step.coupling > 0.0 else station.edge_speed
    radiating = station.emission + station.far_emission > 0.0
    old_fluxes = _refresh(last) * last.flux, _refresh(last) * last.far_flux
    out.pressure, change, relaxation = last.pressure, 0.0, EddyRelaxation(1.0, 1.0, _OVERFLOW)
    of_heat = of_vapour = Relaxation(1.0, 0.0)
    for iteration in range(_MOST_ITERATIONS):
        out.iterations, lagging = iteration + 1.0, 0.0
        # 2. Update the properties, the cells and f.
        if iteration == 0 or coupled or recirculates:
            update_cells(layer, station, table, options)
            update_flow(layer, step, station, options)
        # 3. Update the eddy viscosity.
        if eddies is not None:  # noqa: SIM102 (numba drops a branch only on the bare test)
            if turbulent:
                relaxation = next_relaxation(eddies, relaxation, iteration, change)
                lagging = update_eddies(eddies, layer, step, stations, i, out.pressure, relaxation.share)
        # 4. Correct u and f.
        change, out.pressure = newton_step(layer, step, edge_speed, out.pressure)
        change, allowed = change + lagging, enough * relaxation.slack
        continuity(layer, step)
        if recirculates:
            carry_past_bubbles(layer, step)
        # 5. Solve for the vapour.
        if humid:
            vapour = solve_vapour(layer, step, station, table, options)
            change += vapour.change
            of_vapour = aitken_relaxation(of_vapour, vapour.drift, options.buoyant and change >= allowed)
            take_solution(layer.vapour, layer.rows, of_vapour.share)
        # 6. Solve for the enthalpy. If it does not act on the flow, this waits until the flow has converged.
        if heated and (coupled or change < allowed):
            heat = solve_energy(layer, step, station, table, options, old_fluxes)
            change += heat.change if coupled or radiating else 0.0
            # A wall near the freezing point oscillates too.
            oscillates = options.buoyant or (humid and iteration > _USUAL_ITERATIONS)
            of_heat = aitken_relaxation(of_heat, heat.drift, oscillates and change >= allowed)
            take_solution(layer.heat, layer.rows, of_heat.share)
            out.step_flux, out.step_far_flux = heat.flux, heat.far_flux
        if humid:
            change += update_blowing(layer, station, table, options, iteration)
        # 7. Stop if nothing changes. Written in this way, the test also stops on NaN.
        if not change >= allowed:
            return change < _OVERFLOW and abs(layer.heat[0].value + layer.heat[1].value) < _OVERFLOW
    return False
