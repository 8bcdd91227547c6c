"""The table of things that one case cannot have together, each with its reason. docs/choosing.md sums it up."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from bl_march.case.distributions import Constant
from bl_march.case.schema import DUCTS, EDGE_KEYS, Tables
from bl_march.case.wall_rules import moves, walls

# A trait returns the keys by which a case has it, as a message names them. The list is empty if the case lacks it.
Trait = Callable[[Tables], list[str]]


class Conflict(NamedTuple):
    first: Trait
    second: Trait
    reason: str
    remedy: str = "Remove one"


def when(name: str, holds: Callable[[Tables], object]) -> Trait:
    return lambda case: [name.format(shape=case.body.shape)] if holds(case) else []


def given(table: str, *keys: str) -> Trait:
    return lambda case: [f"{table}.{key}" for key in each.given(*keys)] if (each := getattr(case, table)) else []


def _on_a_wall(key: str, zero_counts: bool = False) -> Trait:
    absent = (None,) if zero_counts else (None, Constant(0.0))
    return lambda case: [f"{name}.{key}" for name, wall in walls(case).items() if getattr(wall, key) not in absent]


def _shape(holds: Callable[[str], bool]) -> Trait:
    return when('body.shape = "{shape}"', lambda case: holds(case.body.shape))


def _criterion(case: Tables) -> str | None:
    return case.transition.criterion if case.transition else None


def _narrow_parts(case: Tables) -> list[str]:
    narrow = (name for name, wall in walls(case).items() if any(each.given("left", "right") for each in wall.heater))
    return [f"{name}.heater" for name in narrow]


def _interaction(case: Tables) -> list[str]:
    implied = not case.model.given("interaction")
    return ["model.interaction" + ', which body.side = "both" sets' * implied] * case.model.interaction


def _is_buoyant(case: Tables) -> bool:
    return bool(case.buoyancy and case.buoyancy.gravity)


def _is_driven_by_buoyancy(case: Tables) -> bool:
    return case.stream.velocity == 0 and _is_buoyant(case) and not moves(case.wall)


def _onset_by_reynolds(case: Tables) -> list[str]:
    return given("transition", "criterion", *["reynolds"] * (case.body.shape not in DUCTS))(case)


DUCT = _shape(lambda shape: shape in DUCTS)
NO_STREAM = when("stream.velocity = 0", lambda case: case.stream.velocity == 0)
FREE_CONVECTION = when("stream.velocity = 0", _is_driven_by_buoyancy)
EDGE_SPEED = given("stream", *EDGE_KEYS)
DISSIPATION = when("model.dissipation", lambda case: case.model.dissipation)
STREAM_TURBULENCE = when("model.stream_turbulence", lambda case: case.model.stream_turbulence)
KNOWN_START = when("start", lambda case: case.start)
PHYSICAL_FRAME = when("numerics.frame", lambda case: case.numerics.frame == "physical")
CRITERION = when("transition.criterion", _criterion)
GAMMA = when("transition.criterion", lambda case: _criterion(case) == "gamma")
MOVING_WALL = when("wall.velocity", lambda case: moves(case.wall))
WHOLE_AIRFOIL = when('body.side = "both"', lambda case: case.body.side == "both")
VAPOUR = when("[vapour]", lambda case: case.vapour)
DIMENSIONLESS = when("[dimensionless]", lambda case: case.dimensionless)

_NEEDS_A_STREAM = "it needs a stream"
_IN_A_DUCT = "it has no meaning in a duct, since "
_REMOVE_IT = "Remove it"

CONFLICTS = (
    # These need a stream.
    Conflict(EDGE_SPEED, NO_STREAM, _NEEDS_A_STREAM),
    Conflict(
        when('body.inlet = "developed"', lambda case: case.body.inlet == "developed"), FREE_CONVECTION, _NEEDS_A_STREAM
    ),
    Conflict(KNOWN_START, FREE_CONVECTION, _NEEDS_A_STREAM),
    Conflict(DISSIPATION, FREE_CONVECTION, _NEEDS_A_STREAM),
    Conflict(given("body", "outer_flow"), FREE_CONVECTION, _NEEDS_A_STREAM),
    Conflict(PHYSICAL_FRAME, FREE_CONVECTION, _NEEDS_A_STREAM),
    Conflict(_shape(lambda shape: shape == "airfoil"), FREE_CONVECTION, _NEEDS_A_STREAM),
    Conflict(STREAM_TURBULENCE, FREE_CONVECTION, _NEEDS_A_STREAM),
    Conflict(_onset_by_reynolds, FREE_CONVECTION, _NEEDS_A_STREAM, "Give transition.rayleigh, like 1e9"),
    Conflict(given("body", "outer_flow"), EDGE_SPEED, "each gives the edge speed", "Keep one"),
    # These are for open surfaces.
    Conflict(EDGE_SPEED, DUCT, _IN_A_DUCT + "its speed and pressure follow from the mass flow", _REMOVE_IT),
    Conflict(
        _on_a_wall("normal_velocity", zero_counts=True),
        DUCT,
        _IN_A_DUCT + "its mass flow is the same all along",
        _REMOVE_IT,
    ),
    Conflict(
        when("body.internal", lambda case: case.body.internal),
        when("model.transverse_curvature", lambda case: case.model.transverse_curvature),
        "the layer inside a nozzle is marched as thin against the radius",
    ),
    Conflict(STREAM_TURBULENCE, DUCT, _IN_A_DUCT + "it is for a layer under an open stream", _REMOVE_IT),
    Conflict(KNOWN_START, DUCT, _IN_A_DUCT + "its flow starts from body.inlet", _REMOVE_IT),
    Conflict(PHYSICAL_FRAME, DUCT, _IN_A_DUCT + "its grid follows its own entrance", _REMOVE_IT),
    Conflict(CRITERION, DUCT, _IN_A_DUCT + "the criteria are for open surfaces", _REMOVE_IT),
    Conflict(
        when("model.turbulence", lambda case: case.transition and case.model.turbulence == "cebeci-smith"),
        lambda case: DUCT(case) if case.stream.velocity != 0 else [],
        _IN_A_DUCT + "Cebeci and Smith's needs a free stream",
        _REMOVE_IT,
    ),
    Conflict(
        when("far_wall", lambda case: case.far_wall),
        _shape(lambda shape: shape not in ("annulus", "channel")),
        'only an "annulus" or a "channel" has a second wall',
        _REMOVE_IT,
    ),
    Conflict(
        when("model.transverse_curvature", lambda case: case.model.transverse_curvature),
        _shape(lambda shape: shape not in ("revolution", "rod")),
        "it is for a body of revolution",
        _REMOVE_IT,
    ),
    # These are for a wall at rest.
    Conflict(
        MOVING_WALL,
        _shape(lambda shape: shape not in ("plate", "rod")),
        'only a "plate" or a "rod" can move along itself',
    ),
    Conflict(MOVING_WALL, VAPOUR, "the vapour's flux is found on a wall at rest"),
    Conflict(MOVING_WALL, DISSIPATION, "the wall's work is left out"),
    Conflict(MOVING_WALL, _interaction, "the outer flow is found over a wall at rest"),
    Conflict(MOVING_WALL, STREAM_TURBULENCE, "its effect was measured on walls at rest"),
    Conflict(MOVING_WALL, KNOWN_START, "the starting profile is that of a wall at rest"),
    Conflict(MOVING_WALL, PHYSICAL_FRAME, "that frame starts from a uniform stream"),
    Conflict(MOVING_WALL, CRITERION, "the criteria are for walls at rest"),
    Conflict(MOVING_WALL, _narrow_parts, "parts must span the width of a moving wall"),
    # These are limits of the models of turbulence and transition.
    Conflict(
        when("model.turbulence", lambda case: case.model.turbulence != "sst"),
        GAMMA,
        '"gamma" is a part of "sst"',
        "Remove model.turbulence",
    ),
    Conflict(_on_a_wall("roughness"), GAMMA, '"gamma" knows only smooth walls', "Give the onset as transition.x"),
    Conflict(STREAM_TURBULENCE, GAMMA, '"gamma" has its own', 'Use "abu-ghannam-shaw"'),
    Conflict(
        when("transition.abrupt", lambda case: case.transition and case.transition.abrupt),
        GAMMA,
        '"gamma" finds its own length of transition',
    ),
    Conflict(
        _on_a_wall("roughness"),
        when("model.turbulence", lambda case: case.model.turbulence == "launder-sharma"),
        '"launder-sharma" knows only smooth walls',
        'Use "sst"',
    ),
    Conflict(
        KNOWN_START, when("transition", lambda case: case.transition), "the layer is turbulent from start.x on already"
    ),
    Conflict(KNOWN_START, PHYSICAL_FRAME, 'a known layer is marched in the "similarity" frame', "Remove the frame"),
    # These are limits of a whole airfoil and of viscous-inviscid interaction.
    Conflict(
        given("body", "file"),
        WHOLE_AIRFOIL,
        "a file has the outer flow already",
        "Run each side, or give body.coordinates alone",
    ),
    Conflict(
        given("body", "length"), WHOLE_AIRFOIL, "both run to the trailing edge", "Remove it; the span is body.width"
    ),
    Conflict(
        when("body.sides", lambda case: case.body.sides == 2), WHOLE_AIRFOIL, "they are counted already", _REMOVE_IT
    ),
    Conflict(EDGE_SPEED, WHOLE_AIRFOIL, "the outer flow follows from the shape", _REMOVE_IT),
    Conflict(
        _interaction,
        when("body.side", lambda case: case.body.shape == "airfoil" and case.body.side != "both"),
        "the flow round an airfoil feels both layers",
        'Set body.side = "both"',
    ),
    Conflict(_interaction, _shape(lambda shape: shape not in ("plate", "airfoil")), "it is for a plate or an airfoil"),
    Conflict(NO_STREAM, _interaction, "there is no stream to displace"),
    Conflict(when("buoyancy", _is_buoyant), _interaction, "the outer flow is found without heat"),
    Conflict(KNOWN_START, _interaction, "it needs the layer from its leading edge"),
    Conflict(PHYSICAL_FRAME, _interaction, 'it is marched in the "similarity" frame', "Remove the frame"),
    Conflict(given("numerics", "nx"), _interaction, "it chooses its own grids", "Give numerics.tolerance"),
    Conflict(
        when("model.turbulence", lambda case: case.model.turbulence != "cebeci-smith"),
        _interaction,
        'only "cebeci-smith" passes through bubbles',
        "Use that",
    ),
    Conflict(
        when("transition.criterion", lambda case: _criterion(case) not in (None, "e^n")),
        _interaction,
        'only "e^n" holds in a bubble',
        "Use that, or a trip",
    ),
    # These are limits of the vapour.
    Conflict(_on_a_wall("normal_velocity"), VAPOUR, "only the vapour may cross the wall, by itself"),
    Conflict(_narrow_parts, VAPOUR, "the vapour is marched as even across the width", "Remove left and right"),
    # These need real sizes and temperatures.
    Conflict(
        when("buoyancy", _is_buoyant),
        DIMENSIONLESS,
        "it needs real lengths and temperatures",
        "Write the case with [fluid]",
    ),
    Conflict(
        DISSIPATION, DIMENSIONLESS, "viscous heating needs real speeds and temperatures", "Write the case with [fluid]"
    ),
)


def conflicts(case: Tables) -> Iterator[str]:
    """Yield a message for each conflict that the case has."""
    for first, second, reason, remedy in CONFLICTS:
        for other in second(case):
            yield from (f"{key} and {other}: {reason}. {remedy}." for key in first(case))
