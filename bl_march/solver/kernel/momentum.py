"""Continuity and momentum, solved together by Newton's method:

f' = u,     D (b u')' + C u' + P c + B lift - m u² = u x ∂u/∂x
"""

from typing import Any, NamedTuple

from bl_march.jit import compiled, inlined
from bl_march.solver.kernel.elimination import solve_with_continuity
from bl_march.solver.kernel.layout import FAR, NEAR, Layer, Step
from bl_march.solver.kernel.transport import upwinding

LARGEST_CORRECTION = 0.3  # of U; a larger Newton step can land on the reversed-flow branch
_BACKFLOW = 0.2  # in a bubble u ∂u/∂x is this share of |u| ∂u/∂x, after Reyhner and Flügge-Lotz (1968)
_FAINT_SLOPE = 0.1  # u' at the wall: where it may pass through zero, its change is held against this as well
_BALLAST = 0.015  # of the layer's highest speed: slower fluid is taken for still


class Face(NamedTuple):
    """What a face adds to the residual of the cell over it, and that term's derivatives."""

    term: float
    by_u: float  # at the node under the face
    by_f: float


@compiled
def _integrate_flow(layer: Layer, step: Step) -> None:
    """f' = u. From the core on, f counts from the far side."""
    now, f = layer.now, layer.walls[NEAR].f
    for j in range(len(now)):
        now[j].f = f = f + now[j].width * now[j].u
    shift = -step.flow_rate if step.flow_rate > 0.0 else layer.walls[FAR].f - f
    for j in range(step.core, len(now)):
        now[j].f += shift


@compiled
def continuity(layer: Layer, step: Step) -> None:
    """f from u, and with it how the flow carries things over the step."""
    w, o, backflow = step.weight, 1.0 - step.weight, _BACKFLOW if step.coupling > 0.0 else 0.0
    _integrate_flow(layer, step)
    for j in range(len(layer.now)):
        now, before, carrier = layer.now[j], layer.before[j], layer.carrier[j]
        carrier.convection = step.new_f * now.f + step.old_f * before.f
        # Swapped weights conserve exactly, for any weight. Nothing is carried upstream, where u dips under 0.
        mass = o * now.width * now.u + w * before.width * before.u
        carrier.storage = step.rate * max(mass, -backflow * mass)
    layer.carrier[-1].convection = 0.0


@compiled
def ballast(layer: Layer, station: Any) -> float:
    highest = 0.0
    for j in range(len(layer.now) if station.gravity != 0.0 or station.wall_speed > 0.0 else 0):
        highest = max(highest, layer.now[j].u)
    return _BALLAST * highest


@inlined
def driving_force(now: Any, before: Any, step: Step) -> float:
    """Pressure and gravity on one cell."""
    new = step.new_pressure * now.volume + step.new_gravity * now.lift
    return now.width * new + before.width * (step.old_pressure * before.volume + step.old_gravity * before.lift)


@inlined
def inertia(now: Any, before: Any, storage: float, step: Step) -> float:
    """m u² + u x ∂u/∂x, of one cell."""
    own = step.new_acceleration * now.width * now.u**2 + step.old_acceleration * before.width * before.u**2
    return own + storage * (now.u - before.u)


@inlined
def pressed_room(now: Any, before: Any, step: Step) -> float:
    """What an unknown pressure acts on. With the storage's swapped weights, the core obeys Bernoulli exactly."""
    return (1.0 - step.weight) * now.width * now.volume + step.weight * before.width * before.volume


@inlined
def _assemble(layer: Layer, step: Step, pressure: float, j: int, above: int, below: Face) -> Face:
    """Row j of Newton's method: the cell's residual, and its derivatives by u and f."""
    now, before, row = layer.now[j], layer.before[j], layer.rows[j]
    w, o, convection, storage = step.weight, 1.0 - step.weight, layer.carrier[j].convection, layer.carrier[j].storage

    # The face over the cell: the stress D b u', and half of C u' for the cell on either side.
    rise, rise_old = layer.now[above].u - now.u, layer.before[above].u - before.u
    mean_rise = w * rise + o * rise_old
    new, old = step.new_diffusion * now.viscous, step.old_diffusion * before.viscous
    extra = upwinding(convection, (new + old) * step.smoothness)
    stress, carried = new * rise + old * rise_old + extra * mean_rise, 0.5 * convection * mean_rise

    # The cell itself: P c + B lift, against m u² + u x ∂u/∂x.
    room = pressed_room(now, before, step)
    force = driving_force(now, before, step) + pressure * room
    residual = stress + carried + below.term + force - inertia(now, before, storage, step)

    stress_by_u = step.new_diffusion * now.tangent + w * extra
    upwind = 0.0 if extra == 0.0 else (0.5 if convection > 0.0 else -0.5)  # ∂extra/∂C
    by_u_above, by_f = stress_by_u + 0.5 * w * convection, step.new_f * mean_rise * (0.5 + upwind)
    # Found before the row is written, or the compiler keeps the caller's loop to one node at a time.
    face = Face(carried - stress, stress_by_u - 0.5 * w * convection, step.new_f * mean_rise * (0.5 - upwind))
    way = -_BACKFLOW if step.coupling > 0.0 and o * now.u + w * before.u < 0.0 else 1.0
    inertia_by_u = storage + now.width * (
        2.0 * step.new_acceleration * now.u + way * step.rate * o * (now.u - before.u)
    )
    if step.ballast > 0.0:
        # Where still fluid is barely drawn in, its row has no terms left. Ballast steadies Newton, and not the answer.
        inertia_by_u += max(step.ballast * step.rate * now.width - abs(convection) - stress_by_u - storage, 0.0)
    row.diagonal = now.width * by_f - by_u_above - below.by_u - inertia_by_u
    row.lower, row.upper, row.by_flow = below.by_u, by_u_above, by_f + below.by_f
    row.right, row.by_pressure = -residual, -room
    return face


@inlined
def _hold(row: Any, correction: float) -> None:
    row.lower = row.upper = row.by_flow = row.by_pressure = 0.0
    row.diagonal, row.right = 1.0, correction


@compiled
def _find_pressure(layer: Layer, step: Step, outer_speed: float) -> tuple[float, float]:
    """Add as much of the response to P as gives a duct its flow rate, or the edge the speed that its outer flow has.

    Returns that much, and the largest correction.
    """
    rows, edge = layer.rows, layer.now[-1]
    missing, room, largest = layer.walls[FAR].f - edge.f, 0.0, 0.0
    for j in range(len(rows)):
        missing -= layer.now[j].width * rows[j].solution
        room += layer.now[j].width * layer.now[j].volume
        rows[j].unforced, rows[j].right = rows[j].solution, rows[j].by_pressure
    response = solve_with_continuity(rows, layer.now)[1]
    if step.coupling > 0.0:
        # The flow that is wanted is then the edge's own, less the defect (u - outer_speed) / coupling.
        by_edge = room / edge.volume - 1.0 / step.coupling
        missing += by_edge * (edge.u + rows[-1].unforced) + outer_speed / step.coupling
        missing -= layer.now[-2].f + edge.width * edge.u - layer.walls[NEAR].f
        response -= by_edge * rows[-1].solution
    for j in range(len(rows)):
        rows[j].solution = rows[j].unforced + missing / response * rows[j].solution
        largest = max(largest, abs(rows[j].solution))
    return missing / response, largest


@compiled
def _keep_still_fluid_at_rest(layer: Layer) -> float:
    """Outside a wall jet rounding may turn u negative, where marching is unstable. Returns the largest correction."""
    largest, outside = 0.0, False
    for j in range(1, len(layer.now)):
        row = layer.rows[j]
        outside = outside or layer.before[j].u < layer.before[j - 1].u
        if outside and row.solution < -layer.now[j].u:
            row.solution = -layer.now[j].u
        largest = max(largest, abs(row.solution))
    return largest


@compiled
def newton_step(layer: Layer, step: Step, edge_speed: float, pressure: float) -> tuple[float, float]:
    """Correct u. With a flow rate or a coupling the core is free, and `pressure`, the unknown P, is corrected too.

    Returns the size of the correction, and that P.
    """
    now, rows, core, top = layer.now, layer.rows, step.core, len(layer.now) - 1
    term, by_u, by_f, free = 0.0, 0.0, 0.0, step.flow_rate + step.coupling > 0.0
    for j in range(top):
        term, by_u, by_f = _assemble(layer, step, pressure, j, j + 1, Face(term, by_u, by_f))
    _assemble(layer, step, pressure, top, top, Face(term, by_u, by_f))
    if not step.wake:
        _hold(rows[0], 0.0)
    for j in range(max(top, core + 1) if free else core, top + 1):  # the edge, or a far wall
        _hold(rows[j], edge_speed - now[j].u if j == core else 0.0)
    more_pressure, largest = 0.0, solve_with_continuity(rows, now)[0]
    if free:
        more_pressure, largest = _find_pressure(layer, step, edge_speed)
    elif step.entrains:
        largest = _keep_still_fluid_at_rest(layer)

    share = 1.0 if largest < LARGEST_CORRECTION else LARGEST_CORRECTION / largest
    for j in range(top + 1):
        now[j].u += share * rows[j].solution
    for j in range(top - core if step.flow_rate == 0.0 else 0):  # at the very inlet both walls have the same layer
        now[top - j].u = now[j].u
    first = abs(now[1].u) + (_FAINT_SLOPE * now[1].height if step.coupling > 0.0 else 0.0)
    # The wall gradient must settle too, however small it is. A sum, so that NaN comes through.
    return largest + abs(rows[1].solution) / first, pressure + share * more_pressure
