"""Gravity along the surface, and where a layer begins that only gravity drives."""

from dataclasses import replace

import numpy as np

from bl_march.arrays import Array, Curve, PowerLaw
from bl_march.case.kind import slope_of
from bl_march.case.model import Case
from bl_march.errors import CaseError
from bl_march.physics.walls.spreading import spreading_length
from bl_march.physics.walls.wall import felt_at_the_face
from bl_march.simulation.setup.fluid import CaseFluid
from bl_march.simulation.setup.geometry import Geometry
from bl_march.solver.problem import NEAR, Problem
from bl_march.solver.scales import buoyant_speed, conductance
from bl_march.solver.wet_wall import stiffening, wet_wall

_FELT_UPSTREAM = 8  # More spreading lengths ahead of its first heater, a solid is too cool to move the fluid.
# A solid's warmth must outweigh an opposite force by this factor, since its spreading length is only an estimate.
_OUTWEIGHS = 3
_UNFELT = 1e-5  # A stretch with under this share of the strongest force changes the layer behind it by 1e-4.
_FAINT = 0.05  # This is a share of the whole buoyant force.
_AT_THE_EDGE = 1e-3  # A force that sets in within this share of the length starts at x = 0.
_NOSE = 0.01  # This share of the length has 1e-4 of a stagnation flow's drag.
_FELT_RICHARDSON = 0.02  # This is (buoyant speed / edge speed)². An opposed layer stays attached at five times that.
# The first multiplies a wall's h at its leading edge. At most the second share of a wet wall may be taken as dry.
_UNBOUNDED, _LONGEST_DRY = 1e3, 0.15
_LEAST_SPEED = 1e-6  # This speed in m/s gives a wall some h, even where nothing drives a flow.


def gravity_of(case: Case, geometry: Geometry, fluid: CaseFluid) -> Curve | None:
    """Return gravity's pull along x on fluid that is lighter than the stream."""
    if not (case.buoyancy and (pull := case.buoyancy.gravity * slope_of(case))):
        return None
    if not (fluid.phase or fluid.stream.expansion or case.fluid.given("expansion")):
        raise CaseError(
            'fluid.expansion: missing, and buoyancy in a liquid needs it. Add it, like expansion = "2.1e-4 1/K".'
        )
    alignment = geometry.shape.alignment if case.buoyancy.angle is None else None
    if isinstance(alignment, PowerLaw) or not alignment:
        return PowerLaw(pull * (alignment.size if alignment else 1))
    return lambda x: pull * alignment(x)


def drive(problem: Problem, side: str, x: Array) -> Array:
    """Return what warms the fluid, in kelvin or W/m², with the wall at the stream's temperature.

    A wet wall gives its buoyancy.
    """
    assert problem.heat
    if problem.is_wet(side):
        return wet_wall(problem, side, x, conductance(problem, buoyant_speed(problem)(x) + _LEAST_SPEED, x)).buoyancy
    wall = problem.heat.walls[side]
    return wall.given(x) - felt_at_the_face(wall, x, problem.heat.stream_temperature).constant


def check_density(fluid: CaseFluid, coldest: float, hottest: float, still: bool) -> None:
    """Refuse a density maximum inside the layer where it cannot be marched. Water has one near 4 °C."""
    if not fluid.phase or coldest == hottest == 0:
        return
    temperature = fluid.temperature + np.linspace(min(coldest, 0), max(hottest, 0), 101)
    expansion, lighter_by = (
        fluid.phase.expansion(temperature),
        fluid.stream.density - fluid.phase.sample(temperature)[0],
    )
    if not expansion.min() < 0 < expansion.max():
        return
    cause = (
        f"buoyancy: the fluid is densest at {temperature[np.abs(expansion).argmin()] - 273.15:.1f} degC, "
        "inside the layer"
    )
    if still and lighter_by.min() < -1e-3 * lighter_by.max() and lighter_by.max() > -1e-3 * lighter_by.min():
        raise CaseError(
            f"{cause}, so part of it would rise and part sink, which cannot be marched. "
            "Keep the stream and the wall on one side of that."
        )
    if fluid.method != "variable":
        raise CaseError(f'{cause}, so no one expansion coefficient holds. Set fluid.properties = "variable".')


def eased_at_the_nose(problem: Problem) -> Problem:
    """Bring gravity in gradually behind a stagnation point.

    Even weak buoyancy outweighs a stream that starts from rest, and moves its stagnation point a little. This is
    done only where that affects a negligible part of the surface.
    """
    edge, gravity = problem.edge_velocity, problem.gravity
    if not (edge and gravity) or problem.starts_grown:
        return problem
    x = problem.length * np.geomspace(1e-12, _NOSE, 200)
    richardson = (buoyant_speed(problem)(x) / np.maximum(edge(x), 1e-300)) ** 2
    if not richardson[0] > 2 * richardson[len(x) // 2] or richardson[-1] > _FELT_RICHARDSON:
        return problem
    nose = x[np.argmax(richardson < _FELT_RICHARDSON)]
    return replace(problem, gravity=lambda at: gravity(at) * (at * at / (at * at + nose**2)) ** 2, nose=nose)


def _wrong_way(case: Case, does: str, rises: bool) -> CaseError:
    way, edge = ("up", "lower") if rises else ("down", "upper")
    key = "direction" if case.buoyancy and case.buoyancy.angle is None else "angle"
    remedy = f'direction = "{way}"' if key == "direction" else f"a {'positive' if rises else 'negative'} angle"
    return CaseError(
        f"buoyancy.{key}: the wall {does} the fluid and drives it {way}, so x must "
        f"start from the {edge} edge. Set {remedy}, and measure x from there."
    )


def driving(case: Case, fluid: CaseFluid, problem: Problem, side: str, warming: Array, areas: Array) -> Array:
    """Return the buoyant force along x at each place. On the whole it must point downstream."""
    assert problem.heat
    wall, verbs = problem.heat.walls[side], ("cools", "warms")
    if not (warming.any() and problem.gravity):
        cause = (
            "buoyancy.angle: along a horizontal surface gravity drives no layer, "
            "the correlations need a plate that is heated evenly"
            if warming.any()
            else "wall: it neither warms nor cools the fluid"
        )
        raise CaseError(f"{cause}, and stream.velocity is 0. Change one of them.")
    first = int(np.argmax(np.abs(warming) * areas.sum() > _FAINT * (np.abs(warming) @ areas)))
    expansion = fluid.stream.expansion
    if problem.is_wet(side):
        expansion, verbs = 1.0, ("weighs down", "lightens")
    elif fluid.phase:
        nearby = fluid.temperature + (
            warming[np.abs(warming).argmax()] if wall.fixed_temperature else np.sign(warming[first])
        )
        expansion = (fluid.stream.density - fluid.at(nearby).density) / (nearby - fluid.temperature)
    if not expansion:
        raise CaseError(
            "fluid.expansion: this fluid's density does not change, so nothing drives a flow. Give it, or a speed."
        )
    forward = np.sign(expansion * problem.gravity(np.array([problem.length / 2]))[0])
    if max(forward * warming[first], forward * warming @ areas) <= 0:
        raise _wrong_way(case, verbs[bool(warming[first] > 0)], warming[first] * expansion > 0)
    return np.asarray(forward * warming)


def turned_to_its_flow(case: Case, geometry: Geometry, fluid: CaseFluid, problem: Problem) -> Problem:
    """A horizontal plate is marched upright for comparison. Let x run downwards if its fluid sinks."""
    if not (case.buoyancy and case.buoyancy.angle == 0 and problem.gravity):
        return problem
    x = geometry.probe
    try:
        driving(case, fluid, problem, NEAR, drive(problem, NEAR, x), np.diff(x, prepend=0))
    except CaseError:
        return replace(problem, gravity=PowerLaw(-case.buoyancy.gravity))
    return problem


def dry_start(problem: Problem) -> float:
    """Return the x up to which a wet wall in still fluid is taken as dry.

    At the leading edge h is infinite, so a wet wall is at the wet-bulb temperature there, whatever heats it. If that
    would drive the fluid backwards, the wall is dry until its layer is thick enough for the heating to win.
    """
    heat, species, gravity = problem.heat, problem.species, problem.gravity
    if (
        not (heat and species and gravity and problem.is_wet())
        or heat.wall.fixed_temperature
        or species.sources[NEAR].start
    ):
        return 0.0
    x = problem.length * np.geomspace(_AT_THE_EDGE / 10, 1, 100)
    dry = replace(problem, species=None)
    h = conductance(dry, buoyant_speed(dry)(x) + _LEAST_SPEED, x)
    first, lighter_by = (wet_wall(problem, NEAR, x, each).buoyancy * gravity(x) for each in (_UNBOUNDED * h, h))
    if first[0] > 0:
        return 0.0
    start = float(x[np.argmax(np.r_[lighter_by[:-1] > 0, True])])
    if heat.wall.layers and spreading_length(heat.wall.layers, (h * stiffening(problem, NEAR, x, 0 * x))[-1]) > start:
        return 0.0
    if start > _LONGEST_DRY * problem.length:
        raise CaseError(
            "wall: near its leading edge evaporation drives the fluid one way, and further on the heat drives it the "
            "other. One layer cannot do both. Give wall.temperature, or give the stream a speed."
        )
    return start


def check_drawn_with_gravity(case: Case, geometry: Geometry, fluid: CaseFluid, problem: Problem) -> None:
    """Refuse buoyancy against a moving wall, since far from the wall it would turn the still fluid back."""
    assert problem.heat and problem.gravity
    feed, x = problem.heat.wall.feed, geometry.probe
    warming = drive(problem, NEAR, x) if not (feed and feed.excess) else feed.excess + 0 * x
    if (warming * problem.gravity(x) * (problem.fluid.expansion or 1)) @ np.diff(x, prepend=0) < 0:
        raise CaseError(
            "buoyancy and wall.velocity: the wall drags still fluid one way and buoyancy drives it the other, so its "
            "outer part would flow against x. Set buoyancy.gravity = 0, or give the stream a speed."
        )


def start_in_still_fluid(case: Case, geometry: Geometry, fluid: CaseFluid, problem: Problem) -> float:
    """Return the first place from which buoyancy drives the flow along x. Any weak force ahead of it is left out."""
    assert problem.heat
    wall, x = problem.heat.wall, np.union1d(geometry.probe, np.array(geometry.breaks) * (1 + 1e-6))
    areas = np.diff(x, prepend=0)
    forward = driving(case, fluid, problem, NEAR, drive(problem, NEAR, x), areas)
    if problem.starts_wet and not wall.fixed_temperature:
        return 0.0  # `dry_start` deals with this wall.
    segment = np.searchsorted(geometry.breaks, x)
    strongest = np.maximum.reduceat(forward, segment.searchsorted(np.arange(segment[-1] + 1)))
    first = int(np.argmax((forward > 0) & (strongest[segment] > _UNFELT * forward.max())))
    if x[first] < _AT_THE_EDGE * geometry.end:
        return 0.0
    start = max(
        (place for place in (*geometry.breaks, *geometry.knots) if place < x[first]), default=float(x[first - 1])
    )
    if wall.layers:  # A solid conducts heat upstream, and the layer starts where that outweighs any opposite force.
        place = np.array([geometry.end / 4])
        h = conductance(problem, buoyant_speed(problem)(place), place)
        h += felt_at_the_face(wall, place, fluid.temperature).slope(0 * place, fluid.temperature)
        reach, against = float(spreading_length(wall.layers, h)[0]), -forward[:first].min(initial=0)
        felt = (forward * areas * np.exp(-np.abs(x - start) / reach))[first:].sum() / reach
        start -= reach * np.clip(np.log(max(felt, 1e-300) / (_OUTWEIGHS * against or 1e-300)), 0, _FELT_UPSTREAM)
    if -(forward * areas)[x <= start].sum() > _FAINT * (forward.clip(0) @ areas):
        raise CaseError(
            f"wall: ahead of x = {start:.4g} it drives the fluid against x, and behind that along x. One layer cannot "
            "do both. Solve each part as a case of its own, or give the stream a speed."
        )
    return max(float(start), 0.0)


def with_dry_start(geometry: Geometry, problem: Problem) -> tuple[Geometry, Problem]:
    """Make the wall dry over the short stretch that `dry_start` finds, if there is one."""
    if not ((dry := dry_start(problem)) and (species := problem.species)):
        return geometry, problem
    geometry = replace(geometry, breaks=tuple(sorted((*geometry.breaks, dry))), smooth=False)
    return geometry, replace(problem, species=species.wet_from(NEAR, dry), breaks=geometry.breaks)
