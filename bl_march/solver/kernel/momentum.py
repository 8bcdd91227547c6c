"""Continuity and momentum, solved together by Newton's method.

f' = u,     D (b u')' + C u' + P c + B buoyancy - m u² = u x ∂u/∂x
"""

from typing import Any, NamedTuple

from bl_march.jit import compiled, inlined
from bl_march.solver.kernel.elimination import solve_with_continuity
from bl_march.solver.kernel.layout import FAR_INDEX, NEAR_INDEX, Layer, Step
from bl_march.solver.kernel.transport import upwinding

LARGEST_CORRECTION = 0.3  # A Newton step larger than this share of U can land on the solution with reversed flow.
_BACKFLOW = 0.2  # In reversed flow, u ∂u/∂x is replaced by this share of |u| ∂u/∂x (Reyhner and Flügge-Lotz, 1968).
_FAINT_SLOPE = 0.1  # Where u' at the wall may pass through zero, its change is measured against at least this.
_STILL_SHARE = 0.015  # Fluid that is slower than this share of the layer's highest speed counts as still.


class FaceTerm(NamedTuple):
    """The term that a face adds to the residual of the cell above it, and the derivatives of that term."""

    term: float
    by_u: float  # This is the derivative by u at the node under the face.
    by_f: float


@compiled
def _integrate_flow(layer: Layer, step: Step) -> None:
    """Integrate f' = u. From the core on, f counts from the far wall."""
    now, f = layer.now, layer.walls[NEAR_INDEX].f
    for j in range(len(now)):
        now[j].f = f = f + now[j].width * now[j].u
    shift = -step.flow_rate if step.flow_rate > 0.0 else layer.walls[FAR_INDEX].f - f
    for j in range(step.core, len(now)):
        now[j].f += shift


@compiled
def continuity(layer: Layer, step: Step) -> None:
    """Find f from u, and from f the convection and the storage of each cell over the step."""
    w, o, backflow = step.weight, 1.0 - step.weight, _BACKFLOW if step.coupling > 0.0 else 0.0
    _integrate_flow(layer, step)
    for j in range(len(layer.now)):
        now, before, carrier = layer.now[j], layer.before[j], layer.carrier[j]
        carrier.convection = step.new_f * now.f + step.old_f * before.f
        # With the weights swapped, the scheme conserves exactly for any w. Where u is negative, nothing is carried
        # upstream.
        mass = o * now.width * now.u + w * before.width * before.u
        carrier.storage = step.rate * max(mass, -backflow * mass)
    layer.carrier[-1].convection = 0.0


@compiled
def regularisation(layer: Layer, station: Any) -> float:
    highest = 0.0
    for j in range(len(layer.now) if station.gravity != 0.0 or station.wall_speed > 0.0 else 0):
        highest = max(highest, layer.now[j].u)
    return _STILL_SHARE * highest


@inlined
def driving_force(now: Any, before: Any, step: Step) -> float:
    """Return the force of pressure and gravity on one cell."""
    new = step.new_pressure * now.volume + step.new_gravity * now.buoyancy
    return now.width * new + before.width * (step.old_pressure * before.volume + step.old_gravity * before.buoyancy)


@inlined
def inertia(now: Any, before: Any, storage: float, step: Step) -> float:
    """Return m u² + u x ∂u/∂x for one cell."""
    own = step.new_acceleration * now.width * now.u**2 + step.old_acceleration * before.width * before.u**2
    return own + storage * (now.u - before.u)


@inlined
def pressure_area(now: Any, before: Any, step: Step) -> float:
    """Return the area on which an unknown pressure acts.

    The weights are swapped, so that the core obeys Bernoulli exactly.
    """
    return (1.0 - step.weight) * now.width * now.volume + step.weight * before.width * before.volume


@inlined
def _assemble(layer: Layer, step: Step, pressure: float, j: int, above: int, below: FaceTerm) -> FaceTerm:
    """Fill row j of Newton's method with the cell's residual, and its derivatives by u and f."""
    now, before, row = layer.now[j], layer.before[j], layer.rows[j]
    w, o, convection, storage = step.weight, 1.0 - step.weight, layer.carrier[j].convection, layer.carrier[j].storage

    # The face above the cell gives the stress D b u', and half of C u' to the cell on either side.
    rise, rise_old = layer.now[above].u - now.u, layer.before[above].u - before.u
    mean_rise = w * rise + o * rise_old
    new, old = step.new_diffusion * now.viscous, step.old_diffusion * before.viscous
    extra = upwinding(convection, (new + old) * step.smoothness)
    stress, carried = new * rise + old * rise_old + extra * mean_rise, 0.5 * convection * mean_rise

    # In the cell itself, P c + B buoyancy acts against m u² + u x ∂u/∂x.
    room = pressure_area(now, before, step)
    force = driving_force(now, before, step) + pressure * room
    residual = stress + carried + below.term + force - inertia(now, before, storage, step)

    stress_by_u = step.new_diffusion * now.tangent + w * extra
    upwind = 0.0 if extra == 0.0 else (0.5 if convection > 0.0 else -0.5)  # This is ∂extra/∂C.
    by_u_above, by_f = stress_by_u + 0.5 * w * convection, step.new_f * mean_rise * (0.5 + upwind)
    # This must come before the row is written, or the compiler cannot vectorise the caller's loop.
    face = FaceTerm(carried - stress, stress_by_u - 0.5 * w * convection, step.new_f * mean_rise * (0.5 - upwind))
    way = -_BACKFLOW if step.coupling > 0.0 and o * now.u + w * before.u < 0.0 else 1.0
    inertia_by_u = storage + now.width * (
        2.0 * step.new_acceleration * now.u + way * step.rate * o * (now.u - before.u)
    )
    if step.regularisation > 0.0:
        # Where still fluid is barely drawn in, its row is nearly singular. This term regularises the Jacobian. It is
        # not in the residual, so it does not change the answer.
        inertia_by_u += max(step.regularisation * step.rate * now.width - abs(convection) - stress_by_u - storage, 0.0)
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
    """Correct the unknown P, so that a duct has its flow rate, or so that the edge obeys the interaction law.

    Return the correction of P, and the largest correction of u.
    """
    rows, edge = layer.rows, layer.now[-1]
    missing, room, largest = layer.walls[FAR_INDEX].f - edge.f, 0.0, 0.0
    for j in range(len(rows)):
        missing -= layer.now[j].width * rows[j].solution
        room += layer.now[j].width * layer.now[j].volume
        rows[j].unforced, rows[j].right = rows[j].solution, rows[j].by_pressure
    response = solve_with_continuity(rows, layer.now)[1]
    if step.coupling > 0.0:
        # The wanted flow is then that at the edge speed, less the mass defect (u - outer_speed) / coupling.
        by_edge = room / edge.volume - 1.0 / step.coupling
        missing += by_edge * (edge.u + rows[-1].unforced) + outer_speed / step.coupling
        missing -= layer.now[-2].f + edge.width * edge.u - layer.walls[NEAR_INDEX].f
        response -= by_edge * rows[-1].solution
    for j in range(len(rows)):
        rows[j].solution = rows[j].unforced + missing / response * rows[j].solution
        largest = max(largest, abs(rows[j].solution))
    return missing / response, largest


@compiled
def _keep_still_fluid_at_rest(layer: Layer) -> float:
    """Keep u from turning negative outside a wall jet, where the march would be unstable.

    Return the largest correction.
    """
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
    """Take one Newton step for u. In a duct, or with interaction, the unknown P in `pressure` is corrected too.

    Return the size of the correction, and the new P.
    """
    now, rows, core, top = layer.now, layer.rows, step.core, len(layer.now) - 1
    term, by_u, by_f, free = 0.0, 0.0, 0.0, step.flow_rate + step.coupling > 0.0
    for j in range(top):
        term, by_u, by_f = _assemble(layer, step, pressure, j, j + 1, FaceTerm(term, by_u, by_f))
    _assemble(layer, step, pressure, top, top, FaceTerm(term, by_u, by_f))
    if not (step.wake or step.slipping == NEAR_INDEX):
        _hold(rows[0], 0.0)
    last = top - 1 if step.slipping == FAR_INDEX else top
    for j in range(max(top, core + 1) if free else core, last + 1):  # These rows are the edge, or a far wall.
        _hold(rows[j], edge_speed - now[j].u if j == core else 0.0)
    more_pressure, largest = 0.0, solve_with_continuity(rows, now)[0]
    if free:
        more_pressure, largest = _find_pressure(layer, step, edge_speed)
    elif step.entrains:
        largest = _keep_still_fluid_at_rest(layer)

    share = 1.0 if largest < LARGEST_CORRECTION else LARGEST_CORRECTION / largest
    for j in range(top + 1):
        now[j].u += share * rows[j].solution
    for j in range(top - core if step.flow_rate == 0.0 else 0):  # At the inlet itself, both walls have the same layer.
        now[top - j].u = now[j].u
    first = abs(now[1].u) + (_FAINT_SLOPE * now[1].height if step.coupling > 0.0 else 0.0)
    # The wall gradient must converge too, however small it is. A sum, unlike a maximum, lets NaN through.
    return largest + abs(rows[1].solution) / first, pressure + share * more_pressure
