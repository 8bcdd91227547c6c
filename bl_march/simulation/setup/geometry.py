"""A case's body and distributions as SI curves, checked along the whole surface."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from bl_march import limits
from bl_march.arrays import Array, Curve
from bl_march.case.distributions import COVERAGE_SLACK, Distribution, Table
from bl_march.case.loading import distributions
from bl_march.case.model import Case
from bl_march.case.schema import DUCTS, EDGE_KEYS, WALLS
from bl_march.case.wall_rules import VALUE_RANGES, moves, walls
from bl_march.errors import CaseError
from bl_march.physics.bodies import shapes
from bl_march.physics.bodies.shapes import Shape
from bl_march.reading import units
from bl_march.simulation.setup.airfoil import airfoil_side
from bl_march.simulation.setup.body_side import BodySide
from bl_march.simulation.setup.duct import duct_of, perimeter
from bl_march.simulation.setup.edge_speed import check_limiting_speed, edge_velocity_of, stream_speed
from bl_march.simulation.setup.fluid import CaseFluid

_PROBE = np.r_[1e-9, 1e-7, (np.arange(1, 401) / 400) ** 2]
_LEAD_IN = 1e-7  # The march starts this share of the length ahead of a known layer that is wanted as a station.
_MOST_KINKS = 100
_STAGNANT = 1e-3  # The march ends where the edge speed or the radius falls to this share of its largest value so far.
_UNDER_A_PLUME = 0.02  # This is the same for a buoyant layer on a body of revolution, which thickens into a plume.


@dataclass(frozen=True)
class Geometry:
    shape: Shape
    span: float  # This is the width of all sides together, or 2π on a body of revolution.
    velocity: float  # This is the stream's.
    end: float  # The march ends here: at the body's length, or where the edge speed or the radius vanishes.
    edge_velocity: Curve | None  # This is None in still fluid.
    breaks: tuple[float, ...]  # An input jumps or has a kink at these places.
    knots: tuple[float, ...]
    details: tuple[float, ...]
    stations: tuple[float, ...]
    smooth: bool
    inputs: dict[str, Distribution]  # These are all inputs that may vary along the surface, by dotted key.
    probe: Array  # They are inspected at these x.
    start: float = 0.0  # The layer starts here.
    other_length: float = 0.0  # This is the length of an airfoil's other side, which shares every power.
    speed: float = 0.0  # The groups use this speed: the stream's, or a moving wall's highest if that is more.


def _shape(case: Case, fluid: CaseFluid, velocity: float, face: BodySide) -> Shape:
    body = case.body
    if body.outer_flow == "hiemenz":
        shape = shapes.hiemenz_cylinder(body.diameter or 1)
    elif body.shape in ("cylinder", "sphere"):
        shape = shapes.round_body(body.diameter or 1, body.shape == "sphere")
    elif body.shape == "airfoil":
        shape = airfoil_side(case, fluid, velocity, face.side if body.side == "both" else body.side, face.length)
    elif duct := duct_of(case):
        return replace(shapes.plate(body.length or 1), reference_length=duct.hydraulic_diameter)
    elif body.shape == "rod":
        return shapes.rod(body.length or 1, body.diameter or 1)
    elif body.radius:
        return shapes.revolution(body.length or 1, body.radius)
    elif body.shape == "wedge":
        return shapes.wedge(
            body.length or 1, shapes.wedge_exponent(body.angle or 0) if body.exponent is None else body.exponent
        )
    else:
        return shapes.plate(body.length or 1)
    if body.length and body.length > shape.length * (1 + 1e-4):
        raise CaseError(
            f"body.length: the surface is only {shape.length:.6g} long. Shorten it, or leave it out; "
            "a span is body.width."
        )
    return replace(shape, length=min(body.length or math.inf, shape.length))


def _check_coverage(key: str, table: Table, start: float, length: float) -> None:
    first, last = table.x[0], table.x[-1]
    if table.is_face_centred(length):
        return
    if first > start + COVERAGE_SLACK * length or last < (1 - COVERAGE_SLACK) * length:
        raise CaseError(
            f"{key}: the table covers x from {first:g} to {last:g}, but the surface runs from {start:g} to {length:g}, "
            "and tables are not extrapolated. Add rows that cover it, or check x_unit and body.length."
        )


def _end_of_positive(key: str, curve: Curve, x: Array, least: float) -> float:
    """Return where a curve that must be positive falls to nearly zero, or the last x if it does not."""
    values = curve(x)
    if values.min() > least * values.max():
        return float(x[-1])
    if not (values[1:3] > 0).any() or (values[:3] < 0).any() or not np.isfinite(values[2]):
        remedy = (
            "below 1"
            if key.endswith("coefficient")
            else "below the total pressure"
            if "pressure" in key
            else "positive and finite"
        )
        raise CaseError(
            f"{key}: it must be {remedy} just behind x = 0, where the layer starts. Check its sign and form."
        )
    floor = least * np.fmax.accumulate(np.where(x >= x[2], values, 0))
    failing = np.flatnonzero(~(values[2:] > floor[2:])) + 2
    if not len(failing):
        return float(x[-1])
    fine = np.linspace(x[failing[0] - 1], x[failing[0]], 1001)
    last = int(np.argmin(curve(fine) > floor[failing[0] - 1])) - 1
    if not curve(fine[last : last + 1])[0] < 0.1 * floor[failing[0] - 1] / least and np.isnan(values[failing[0]]):
        raise CaseError(
            f"{key}: it is not a number beyond x = {fine[last]:.4g}. Check the expression, or shorten the body."
        )
    return float(fine[max(last, 0)])


def _check_values(case: Case, key: str, distribution: Distribution, x: Array) -> None:
    values = distribution(x)
    usable = np.abs(values) < limits.MAGNITUDE_RANGE[1]
    if not usable.all():
        raise CaseError(
            f"{key}: it is {values[~usable][0]:g} at x = {x[~usable][0]:.4g}, and must be a finite number under "
            f"{limits.MAGNITUDE_RANGE[1]:g} all along the surface. Check the expression or function."
        )
    if key == "wall.velocity" and values.min() < 0:
        raise CaseError(
            f"{key}: it is {values.min():g}, against the stream. Such a wall carries fluid upstream, which no march "
            "downstream can follow. Give zero or more; in still fluid, let x run the way that the wall moves."
        )
    low, high = VALUE_RANGES.get(key.rpartition(".")[2], (-math.inf, math.inf))
    if (outside := (values < low) | (values > high)).any():
        allowed = f"from {low:g} to {high:g}" if high < math.inf else "of zero or more"
        raise CaseError(f"{key}: it is {values[outside][0]:g}, which is out of range. Give values {allowed}.")
    if key.endswith(".temperature") and not case.dimensionless:
        try:
            if not distribution.unit_given:
                units.refuse_bare_temperature(values.min())
        except CaseError as error:
            raise CaseError(f"{key}: {error}") from None
        if values.min() <= 0:
            raise CaseError(f"{key}: it falls to {values.min():g} K, below absolute zero. Check its values and unit.")


def _breaks(case: Case, given: dict[str, Distribution], length: float, end: float) -> tuple[float, ...]:
    edges = (
        edge for wall in walls(case).values() for heater in wall.heater for edge in (getattr(heater, "from"), heater.to)
    )
    steps = {*(wall.unheated_length for wall in walls(case).values()), *edges} - {0.0}
    for key, distribution in given.items():
        places = distribution.steps(length)
        places = places[(places < end) & (places > (case.start.x if case.start else 0))]
        if len(places) and (key == "wall.velocity" or not key.startswith(WALLS)):
            raise CaseError(
                f"{key}: it jumps at x = {places[0]:g}, which a boundary layer cannot follow. "
                "Give each x one value, and spread the change over a distance."
            )
        if len(places) > limits.STEPS:
            raise CaseError(f"{key}: it has {len(places):,} steps, over the limit of {limits.STEPS:,}. Merge some.")
        # The layer is singular behind a kink too. But very many kinks are the corners of a table, and get no segments.
        kinks = distribution.kinks(length)
        steps.update(places.tolist(), kinks.tolist() if len(kinks) <= _MOST_KINKS else ())
    # Of steps that differ only by rounding, the last is kept, so that all of them have happened behind it.
    ordered = [*sorted(step for step in steps if step < end), end]
    return tuple(step for step, following in pairwise(ordered) if following > step * (1 + 1e-9))


def _stations(case: Case, length: float, end: float) -> tuple[float, ...]:
    stations = case.output.stations
    if stations and stations[-1] > length * (1 + 1e-9):
        raise CaseError(
            f"output.stations: {stations[-1]:g} lies beyond the surface, which ends at {length:g}. Remove it."
        )
    if stations and stations[0] < 1e-9 * length:
        raise CaseError(
            f"output.stations: {stations[0]:g} is all but on the leading edge. Start at 1e-9 of the length."
        )
    return tuple(station for station in stations if station <= end)


def geometry_of(case: Case, fluid: CaseFluid, face: BodySide) -> Geometry:
    velocity = stream_speed(case, fluid)
    shape, given = _shape(case, fluid, velocity, face), distributions(case)
    start = case.start.x if case.start else 0.0
    if start >= shape.length * (1 - 1e-6):
        raise CaseError(
            f"start.x: it leaves nothing of a surface {shape.length:g} long. body.length is counted from x = 0, too."
        )
    for name in (name for name, wall in walls(case).items() if wall.unheated_length >= shape.length):
        raise CaseError(
            f"{name}.unheated_length: it leaves nothing of a surface {shape.length:g} long to heat. Shorten it."
        )
    for key, distribution in given.items():
        if isinstance(distribution, Table):
            _check_coverage(key, distribution, start, shape.length)
    own_edge = case.stream.given(*EDGE_KEYS)
    tabulated = [each.knots for each in given.values() if len(each.knots)] + [np.array(shape.knots)] * (
        not (own_edge or face.speed)
    )
    knots = np.concatenate([[], *tabulated])
    knots = knots[(knots > start + 1e-9 * shape.length) & (knots < shape.length)]
    details = np.concatenate([[], *(each.details(shape.length) for each in given.values())])
    probe, details = start + (shape.length - start) * _PROBE, details[details > start]
    if len(knots) or len(details):
        details, probe = np.unique(details), np.unique(np.r_[probe, knots, details])

    edge = face.speed or (edge_velocity_of(case, fluid, shape, velocity, probe) if velocity else None)
    least = _UNDER_A_PLUME if shape.radius and case.buoyancy and case.buoyancy.gravity else _STAGNANT
    edge_key = f"stream.{own_edge[0]}" if own_edge else "body"
    end = _end_of_positive(edge_key, edge, probe, least) if edge else shape.length
    if case.wall.velocity and moves(case.wall) and not edge:
        end = (
            _end_of_positive("wall.velocity", case.wall.velocity, probe, least)
            if case.wall.velocity(probe).min() >= 0
            else end
        )
    if shape.radius:
        end = min(end, _end_of_positive("body.radius", shape.radius, probe, least))
    if case.output.stations and abs(case.output.stations[-1] / end - 1) < 1e-9:
        end = case.output.stations[-1]
    probe = np.append(probe[probe < end], end)
    for key, distribution in given.items():
        _check_values(case, key, distribution, probe)

    if edge and case.model.dissipation and case.body.shape not in DUCTS:
        check_limiting_speed(edge_key if own_edge else "stream.velocity", edge(probe).max(), fluid, velocity)
    breaks = _breaks(case, given, shape.length, end)
    return Geometry(
        shape=shape,
        span=perimeter(case)
        if case.body.shape in DUCTS
        else 2 * math.pi
        if shape.radius
        else case.body.width * case.body.sides,
        velocity=velocity,
        end=end,
        edge_velocity=edge,
        breaks=breaks,
        details=tuple(details[details < end].tolist()),
        knots=tuple(np.setdiff1d(knots[knots < end], breaks).tolist()) if len(knots) else (),
        stations=_stations(case, shape.length, end),
        smooth=not (breaks or len(knots) or any(isinstance(each, Table) for each in given.values())),
        inputs=given,
        probe=probe,
        start=start - _LEAD_IN * end * (start in case.output.stations),
        speed=max(velocity, float(case.wall.velocity(probe).max()) if case.wall.velocity else 0),
        other_length=face.other_length or shape.length * (case.body.side == "both"),
    )
