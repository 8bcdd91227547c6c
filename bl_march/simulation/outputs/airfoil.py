"""The variables of an airfoil: of one side, of both sides together, and of the whole."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from bl_march.arrays import Array
from bl_march.physics.bodies.airfoil import compressed_pressure, lift_and_moment, slow_speed, squire_young
from bl_march.physics.transition import Transition
from bl_march.records.variable import Sides
from bl_march.simulation.setup.airfoil import inviscid
from bl_march.simulation.setup.body_side import AIRFOIL_SIDES
from bl_march.simulation.setup.prepare import PreparedCase
from bl_march.simulation.solve import Quantities, Run
from bl_march.solver.coupling.onset import place_of_reynolds
from bl_march.variables import VARIABLES

NEAR_THE_EDGE = 0.85  # From this share of the chord on, the Squire-Young formula hardly depends on where it is applied.
EVENTS = "transition", "separation", "reattachment", "trailing_separation"
_COMBINATIONS: dict[Sides, Callable[..., Array]] = {
    Sides.GREATEST: np.fmax,
    Sides.LEAST: np.fmin,
    Sides.MEAN: lambda upper, lower: (upper + lower) / 2,
}


def _far_wake(run: Run) -> float:
    """Return this side's part of the momentum thickness in the far wake."""
    layer, geometry = run.layer, run.prepared.geometry
    assert geometry.shape.chord_fraction
    displacement, momentum = (layer.wall[name][-1] for name in ("displacement", "momentum"))
    wake = squire_young(momentum, layer.edge_velocity[-1] / geometry.velocity, displacement / momentum)
    return wake if geometry.shape.chord_fraction(run.x[-1:])[0] > NEAR_THE_EDGE else math.nan


def _pressure_coefficient(run: Run) -> Array:
    mach = mach_number(run.prepared) * bool(run.prepared.face.integrals)
    return compressed_pressure(slow_speed(run.layer.edge_velocity / run.prepared.geometry.velocity, mach), mach)


def airfoil_quantities(run: Run, known: Quantities) -> Quantities:
    geometry = run.prepared.geometry
    assert geometry.shape.chord_fraction
    dynamic = geometry.span * run.properties.density * geometry.velocity**2
    values: Quantities = {"x_chord": geometry.shape.chord_fraction(run.x), "profile_drag": dynamic * _far_wake(run)}
    if run.prepared.case.body.side != "both":
        return values
    places = {name: known[f"x_{name}"] for name in EVENTS if f"x_{name}" in known}
    values |= {f"x_chord_{name}": float(geometry.shape.chord_fraction(np.array(x))) for name, x in places.items()}
    return values | {"pressure_coefficient": _pressure_coefficient(run)}


def whole_airfoil(run: Run) -> Quantities:
    assert run.lower
    body, sides, chord = run.prepared.case.body, (run, run.lower), run.prepared.geometry.shape.reference_length
    if run.outer:
        (lift, drag, moment), errors = run.outer.finest.coefficients, run.outer.errors
    else:
        assert body.coordinates
        (x, y, speeds), angle = inviscid(body.coordinates), body.angle or 0.0
        lift, moment = lift_and_moment(x + 1j * y, 1 - (speeds @ [math.cos(angle), math.sin(angle)]) ** 2, angle)
        drag, errors = 2 * sum(map(_far_wake, sides)) / chord, np.full(2, np.nan)
    dynamic = 0.5 * run.properties.density * run.prepared.geometry.velocity**2
    friction = sum(each.layer.totals["drag"] for each in sides) / (dynamic * chord)
    force = dynamic * chord * body.width if run.prepared.fluid.knows_density else math.nan
    return {
        "lift_coefficient": lift,
        "drag_coefficient": drag,
        "moment_coefficient": moment,
        "pressure_drag_coefficient": drag - friction,
        "lift_to_drag": lift / drag,
        "lift": lift * force,
        "total_drag": drag * force,
        "pressure_coefficient_min": min(float(_pressure_coefficient(each).min()) for each in sides),
        "mach_stream": mach_number(run.prepared),
    } | ({"lift_coefficient_error": errors[0], "drag_coefficient_error": errors[1]} if run.outer else {})


def mach_number(prepared: PreparedCase) -> float:
    return 0.0 if prepared.case.dimensionless else float(prepared.geometry.velocity / prepared.fluid.sound_speed()[0])


def transition_with_trip(prepared: PreparedCase) -> Transition | None:
    if (given := prepared.transition) and given.reynolds is not None:
        return replace(given, x=place_of_reynolds(prepared.problem, given.reynolds))
    return given


def trip_on_the_chord(prepared: PreparedCase) -> float:
    """Return the x/c at which one side of an airfoil is tripped, or 1 if transition is free all along it."""
    transition, shape = transition_with_trip(prepared), prepared.geometry.shape
    assert shape.chord_fraction
    if transition is None or transition.x is None or transition.x >= shape.length:
        return 1.0
    return float(shape.chord_fraction(np.array(transition.x)))


def _padded(values: Array, shape: Array) -> Array:
    """Repeat the last station or node, so that nothing is NaN and an integral gains nothing."""
    return np.pad(values, [(0, lacking) for lacking in shape - values.shape], mode="edge") if values.ndim else values


def both_sides(upper: Quantities, lower: Quantities) -> Quantities:
    joined: Quantities = {"side": np.array(AIRFOIL_SIDES, dtype=object)}
    for name in upper | lower:
        known = np.asarray(upper[name] if name in upper else lower[name])
        if VARIABLES[name].sides is Sides.SHARED:
            joined[name] = known
        elif VARIABLES[name].dimensions == ("heater",):  # A heater lies on both sides.
            joined[name] = _COMBINATIONS[VARIABLES[name].sides](upper[name], lower[name])
        else:  # A side that stays laminar has no turbulence fields.
            pair = [np.asarray(each.get(name, 0 * each["u"] if known.ndim else np.nan)) for each in (upper, lower)]
            joined[name] = np.array([_padded(each, np.maximum(pair[0].shape, pair[1].shape)) for each in pair])
    return joined
