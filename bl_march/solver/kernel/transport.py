"""The transport equation, which every scalar that the flow carries obeys.

(Γ φ')' + C φ' + source - sink φ = u x ∂φ/∂x
"""

from math import sqrt
from typing import Any, NamedTuple

from bl_march.columns import Columns
from bl_march.jit import compiled, inlined
from bl_march.physics.turbulence.heat import eddy_conductivity, rough_resistance, sublayer_eddy, with_sublayer
from bl_march.solver.kernel.elimination import solve_rows
from bl_march.solver.kernel.layout import FAR_INDEX, NEAR_INDEX, Layer, Options, Step, face_from, node_from


class Solved(NamedTuple):
    change: float  # This is the largest change, over the size of φ.
    drift: float  # This is the sum of the changes, with their signs.
    flux: float  # This is the mean flux through the wall over the step.
    far_flux: float


class End(NamedTuple):
    """The boundary condition a φ + b flux = c, where the flux is into the grid."""

    a: float
    b: float
    c: float


class Boundaries(NamedTuple):
    near: End
    far: End
    pinned: int  # This node keeps the stream's value, whatever its row says. It may be NOWHERE.
    stream: float
    least: float  # Changes of φ are measured against at least this.


class Relaxation(NamedTuple):
    """The relaxation factor of a scalar, and the signed size of its last correction."""

    share: float
    drift: float


_BUFFER_LAYER = 7.0  # At this y+, the eddies of every model have overtaken those of the sublayer's law.
SEALED, NOWHERE = End(0.0, 1.0, 0.0), -1
# The relaxation factor is at least the first number, and grows by at most the second in one iteration.
_LEAST_SHARE, _RECOVERY = 0.2, 1.1


@compiled
def undisturbed_node(step: Step, options: Options) -> int:
    """Return the node that has the stream's value. It is the edge, or a duct's core at the inlet alone."""
    return NOWHERE if options.duct and step.rate > 0.0 else options.core


@compiled
def upwinding(convection: float, conductance: float) -> float:
    """Return the extra conductance that keeps a face's cell Péclet number at 2 or less, so that nothing overshoots.

    It is zero wherever the grid resolves the profile, and acts only in the flat far field.
    """
    return max(0.5 * abs(convection) - conductance, 0.0)


@compiled
def through_wall(conductance: float, blowing: float) -> float:
    """Return the flux through a wall for a unit difference across the first cell, including suction or blowing."""
    return conductance - 0.5 * blowing + upwinding(blowing, conductance)


@inlined
def _near_a_wall(layer: Layer, station: Any, side: int, j: int) -> tuple[float, float]:
    """Return y+ and νt / ν at the j-th face from a wall. In the sublayer u+ = y+, so y+ is the root of u y / ν."""
    low, high = layer.now[node_from(layer.now, side, j)], layer.now[node_from(layer.now, side, j + 1)]
    speed, height = 0.5 * (low.u + high.u) - station.wall_speed, 0.5 * (low.height + high.height)
    viscosity = station.viscosity / station.density * low.viscosity * low.volume**2
    eddy = layer.now[face_from(layer.now, side, j)].eddy / low.viscosity
    return sqrt(abs(speed) * station.speed * height * station.scale / viscosity), eddy


@compiled
def _add_sublayer(scalar: Columns, layer: Layer, station: Any, side: int, faces: int, turbulent_prandtl: float) -> int:
    """Add the eddies next to a wall, as far as `sublayer_eddy` is over the model's. Return the number of those faces.

    That law is for a turbulent layer. So it is reduced where the model's own eddies are weak at the buffer layer.
    """
    at_the_buffer = 0.0
    for j in range(faces):
        y_plus, eddy = _near_a_wall(layer, station, side, j)
        at_the_buffer = max(at_the_buffer, eddy * min(_BUFFER_LAYER / (y_plus + 1e-30), 1.0) ** 4)
        if y_plus > 2.0 * _BUFFER_LAYER:
            break
    share = min(at_the_buffer / sublayer_eddy(_BUFFER_LAYER), 1.0)
    for j in range(faces):
        y_plus, eddy = _near_a_wall(layer, station, side, j)
        least = share * sublayer_eddy(y_plus)
        if least <= eddy:
            return j
        face, viscosity = scalar[face_from(layer.now, side, j)], layer.now[node_from(layer.now, side, j)].viscosity
        mixing = with_sublayer(eddy, least, viscosity / face.conductance) * viscosity
        face.conductance += eddy_conductivity(mixing, face.conductance, turbulent_prandtl)
    return faces


@compiled
def add_eddies(scalar: Columns, layer: Layer, station: Any, turbulent_prandtl: float) -> None:
    """Turn the molecular ρ k / cp or ρ² D in `conductance` into the total Γ of each face, with turbulence and
    roughness.
    """
    now, top, diffusion = layer.now, len(layer.now) - 1, station.diffusion
    at_the_walls = scalar[0].conductance, scalar[top - 1].conductance
    if station.intermittency > 0.0:
        faces = top // 2 if station.far_ring > 0.0 else top
        first = _add_sublayer(scalar, layer, station, NEAR_INDEX, faces, turbulent_prandtl)
        last = top - _add_sublayer(scalar, layer, station, FAR_INDEX, top - faces, turbulent_prandtl)
        for j in range(first, last):
            scalar[j].conductance += eddy_conductivity(now[j].eddy, scalar[j].conductance, turbulent_prandtl)
    for j in range(top):
        scalar[j].conductance = diffusion * (scalar[j].conductance + now[j].stream_turbulent) * now[j].metric
    for side in range(2):
        wall, face = layer.walls[side], scalar[-2 * side]
        t_plus = rough_resistance(wall.ks_plus, now[-side].viscosity / at_the_walls[side])
        face.conductance /= 1.0 + wall.per_t_plus * t_plus * face.conductance / diffusion


@inlined
def _assemble(
    node: Any, above: Any, carrier: Any, weight: float, below: tuple[float, float], row: Any
) -> tuple[float, float]:
    """Fill one cell's balance. `below` is what the face under it takes from it. Return the same for the next cell."""
    w, o = weight, 1.0 - weight
    # A face gives the cell under it (Γ + C/2) Δφ, and takes (Γ - C/2) Δφ from the cell over it.
    new, old, half = w * node.conductance, o * node.conductance_old, 0.5 * carrier.convection
    extra, rise_old = upwinding(carrier.convection, new + old), above.old - node.old
    given, given_old = new + w * (extra + half), (old + o * (extra + half)) * rise_old
    # This must come before the row is written, so that the loop is vectorised.
    face = new + w * (extra - half), (old + o * (extra - half)) * rise_old
    taken, taken_old = below
    known = carrier.storage * node.old + w * node.source + o * node.source_old + given_old - taken_old
    row.lower, row.diagonal, row.upper, row.right = (
        -taken,
        taken + given + carrier.storage + w * node.sink,
        -given,
        known,
    )
    return face


@inlined
def _close(row: Any, end: End) -> None:
    """Turn the balance of a boundary cell, whose residual is the flux into it, into the boundary condition."""
    row.lower, row.upper = end.b * row.lower, end.b * row.upper
    row.diagonal, row.right = end.a + end.b * row.diagonal, end.c + end.b * row.right


@inlined
def _flux(end: End, value: float, residual: float) -> float:
    return (end.c - end.a * value) / end.b if end.b > 0.0 else residual


@compiled
def solve_transport(scalar: Columns, carrier: Columns, weight: float, ends: Boundaries, rows: Columns) -> Solved:
    """Solve one step of the transport equation. φ is left in `rows.solution`, for `take_solution`."""
    top, taken, taken_old = len(scalar) - 1, 0.0, 0.0
    for j in range(top):
        taken, taken_old = _assemble(scalar[j], scalar[j + 1], carrier[j], weight, (taken, taken_old), rows[j])
    _assemble(scalar[top], scalar[top], carrier[top], weight, (taken, taken_old), rows[top])
    wall, far = rows[0], rows[top]
    diagonal, upper, right = wall.diagonal, wall.upper, wall.right
    far_diagonal, far_lower, far_right = far.diagonal, far.lower, far.right
    _close(wall, ends.near)
    if ends.pinned != top:
        _close(far, ends.far)
    if ends.pinned != NOWHERE:
        _close(rows[ends.pinned], End(1.0, 0.0, ends.stream))
    size, change, drift = solve_rows(rows, top + 1) + ends.least + 1e-300, 0.0, 0.0

    for j in range(top + 1):
        move = rows[j].solution - scalar[j].value
        change, drift = max(change, abs(move)), drift + move
    return Solved(
        change / size,
        drift,
        _flux(ends.near, wall.solution, diagonal * wall.solution + upper * rows[1].solution - right),
        _flux(ends.far, far.solution, far_diagonal * far.solution + far_lower * rows[top - 1].solution - far_right),
    )


@compiled
def take_solution(scalar: Columns, rows: Columns, share: float) -> None:
    """Move φ towards the solution, with the relaxation factor `share`."""
    for j in range(len(scalar)):
        scalar[j].value = share * rows[j].solution + (1.0 - share) * scalar[j].value


@compiled
def aitken_relaxation(last: Relaxation, drift: float, needed: bool) -> Relaxation:
    """Return the factor of Aitken relaxation.

    It is needed because a lighter layer rises faster, which thins and cools it.
    """
    if not needed:
        return Relaxation(1.0, drift)
    if drift * last.drift >= 0.0:
        return Relaxation(min(1.0, _RECOVERY * last.share), drift)
    return Relaxation(max(last.share * last.drift / (last.drift - drift), _LEAST_SHARE), drift)
