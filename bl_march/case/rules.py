"""Which keys a case needs, and which contradict each other."""

import math
from collections.abc import Iterator

from bl_march import limits
from bl_march.case import schema
from bl_march.case.conflicts import conflicts
from bl_march.case.distributions import Constant
from bl_march.case.fluid_rules import fluid_faults, is_perfect_gas
from bl_march.case.schema import DUCTS, EDGE_KEYS, Tables
from bl_march.case.wall_rules import (
    has_unheated_start,
    is_heated,
    motion_faults,
    moves,
    saturates,
    source_keys,
    thermal_keys,
    wall_faults,
    walls,
)
from bl_march.errors import CaseError
from bl_march.features import all_rules

# Each shape takes these keys, besides `shape`.
SHAPE_KEYS = {
    "plate": ("length", "width", "sides"),
    "wedge": ("length", "width", "sides", "exponent", "angle"),
    "cylinder": ("diameter", "length", "width", "sides", "outer_flow"),
    "sphere": ("diameter", "length", "outer_flow"),
    "revolution": ("radius", "length", "internal"),
    "rod": ("diameter", "length"),
    "airfoil": ("file", "coordinates", "columns", "block", "chord", "side", "angle", "length", "width", "sides"),
    "pipe": ("diameter", "length", "inlet", "minor_losses"),
    "channel": ("gap", "length", "width", "inlet", "minor_losses"),
    "annulus": ("diameter", "inner_diameter", "length", "inlet", "minor_losses"),
    "rectangle": ("gap", "width", "length", "inlet", "minor_losses"),
}
ONSET_KEYS = ("reynolds", "x", "x_chord", "criterion", "rayleigh")
_SPEED_KEYS = ("velocity", "mach", "mass_flow", "volume_flow", "standard_flow")
_GAS_KEYS = ("mach", "edge_mach", "edge_pressure")
_TWO_SIZES = {"rod": ("diameter",), "annulus": ("diameter", "inner_diameter"), "rectangle": ("gap", "width")}
_THINNEST_RING = 1e-4  # The inner diameter and the gap are at least this share of the outer diameter.
_SIZE_KEY = {"cylinder": "diameter", "sphere": "diameter", "airfoil": "chord", "pipe": "diameter", "channel": "gap"}


def _clash(table: str, keys: list[str]) -> Iterator[str]:
    if len(keys) > 1:
        yield f"{' and '.join(f'{table}.{key}' for key in keys)}: these contradict each other. Keep one."


def implied_transition(case: Tables) -> schema.Transition | None:
    """Return [transition], with the e^N criterion filled in where it names no onset and only that one can be meant."""
    # A wholly laminar airfoil would only stall, so it has a transition even if the case gives none.
    transition = case.transition or (schema.Transition() if case.body.side == "both" else None)
    if not transition or transition.given(*ONSET_KEYS) or case.body.shape in DUCTS or case.stream.velocity == 0:
        return transition
    if not (transition.n_factor or case.body.side == "both" or case.model.interaction):
        return transition
    return schema.Transition.model_construct(transition.model_fields_set, **vars(transition) | {"criterion": "e^n"})


def implied_model(case: Tables) -> dict[str, object]:
    """Return the defaults of [model] that follow from other keys.

    A case in the terms of a fast gas is taken to be one.
    """
    fast = is_perfect_gas(case.fluid) or case.stream.given(*_GAS_KEYS)
    possible = (
        is_heated(case)
        and case.stream.velocity != 0
        and case.body.shape not in DUCTS
        and not (case.dimensionless or moves(case.wall))
    )
    implied: dict[str, object] = {"dissipation": True} if fast and possible else {}
    if case.transition and (case.transition.criterion == "gamma" or case.body.shape in DUCTS):
        implied["turbulence"] = "sst" if case.transition.criterion == "gamma" else "spalart-allmaras"
    return implied | ({"interaction": True} if case.body.side == "both" else {})


def _still_fluid(case: Tables) -> Iterator[str]:
    if moves(case.wall):
        return
    if not (case.buoyancy and case.buoyancy.gravity):
        yield (
            "stream.velocity: 0 is still fluid, which only buoyancy or wall.velocity moves. Give a speed, "
            'or add [buoyancy] with direction = "up".'
        )
        return
    if case.time:  # The wall may start warm or cold.
        return
    if not any(source_keys(wall) or (thermal_keys(wall) and not wall.adiabatic) for wall in walls(case).values()):
        yield "wall: in still fluid only a warm or cold wall drives a flow. Give wall.temperature, or a load."


def _buoyancy(buoyancy: schema.Buoyancy, case: Tables) -> Iterator[str]:
    yield from _clash("buoyancy", buoyancy.given("direction", "angle"))
    if not buoyancy.gravity:
        return
    if not buoyancy.given("direction", "angle"):
        yield 'buoyancy.direction: missing. Add "up" or "down", the way x runs, or an angle; or set gravity = 0.'
    if buoyancy.angle is not None and case.body.shape not in ("plate", "wedge", *DUCTS):
        yield 'buoyancy.angle: it is for a flat surface or a duct. Give direction = "up" or "down", that of the flow.'
    if buoyancy.angle is not None and abs(buoyancy.angle) > math.pi / 2 * (1 + 1e-4):
        yield 'buoyancy.angle: give it from "-90 deg" (down) to "90 deg" (up); a bare number is in radians.'


def _dimensional(case: Tables) -> Iterator[str]:
    fluid, heated = case.fluid, is_heated(case)
    source = fluid.given("name", "table") or is_perfect_gas(fluid) or case.stream.given("mach", "edge_mach")
    yield from fluid_faults(
        fluid, heated, case.model.dissipation or case.body.shape in DUCTS or bool(case.stream.edge_pressure)
    )
    yield from _clash("stream", case.stream.given(*_SPEED_KEYS))
    if not case.stream.given(*_SPEED_KEYS):
        yield 'stream.velocity: missing. Add it under [stream], like velocity = "2 m/s".'
    if case.stream.temperature is None and (heated or source or saturates(case)):
        yield 'stream.temperature: missing. Add it under [stream], like temperature = "20 degC".'
    size = _SIZE_KEY.get(case.body.shape, "length")
    if not case.body.given(size):
        yield f'body.{size}: missing. Add it under [body], like {size} = "0.5 m".'
    if case.model.dissipation and not heated:
        yield (
            "model.dissipation: viscous heating needs a wall condition. Add wall.temperature or wall.adiabatic = true."
        )


def _dimensionless(case: Tables, prandtl: float | None) -> Iterator[str]:
    dimensional = [f"fluid.{key}" for key in sorted(case.fluid.model_fields_set)[:1]]
    # There is no other way to say that the fluid is still.
    keys = _SPEED_KEYS[case.stream.velocity == 0 and moves(case.wall) :]
    for key in dimensional + [
        f"stream.{key}" for key in case.stream.given(*keys, *_GAS_KEYS[1:], "temperature", "pressure")
    ]:
        yield f"{key}: [dimensionless] stands in for the fluid and the stream's values. Remove one or the other."
    if prandtl is None and (is_heated(case) or has_unheated_start(case)):
        yield "dimensionless.prandtl: missing, and heat transfer needs it. Add it, like prandtl = 0.7."


def _body(body: schema.Body) -> Iterator[str]:
    keys = SHAPE_KEYS[body.shape]
    for key in sorted(body.model_fields_set - {"shape", *keys}):
        yield f'body.{key}: shape = "{body.shape}" takes only {", ".join(keys)}. Remove it, or change body.shape.'
    for key in (key for key in _TWO_SIZES.get(body.shape, ()) if not body.given(key)):
        yield f'body.{key}: missing for shape = "{body.shape}". Add it under [body], like {key} = "25 mm".'
    if (
        body.diameter
        and body.inner_diameter
        and not _THINNEST_RING <= body.inner_diameter / body.diameter <= 1 - _THINNEST_RING
    ):
        yield (
            f"body.inner_diameter and body.diameter: the inner one, {body.inner_diameter:g}, must be smaller than the "
            f"outer, {body.diameter:g}, and over 1e-4 of it. Check both, and their units."
        )
    if body.shape in DUCTS and not body.length:
        yield 'body.length: missing. Add it under [body], like length = "2 m".'
    if body.shape == "revolution" and not body.radius:
        yield 'body.radius: missing for shape = "revolution". Add it, like radius = { expression = "0.2 * x" }.'
    if body.shape == "airfoil" and not body.file:
        if not body.coordinates:
            yield (
                'body.file: missing for shape = "airfoil". Add it, like file = "dump.txt", '
                'or add coordinates = "NACA 2412".'
            )
        yield from (
            f"body.{key}: it is for body.file, which is not given. Remove it." for key in body.given("columns", "block")
        )
    if body.shape == "sphere" and body.outer_flow == "hiemenz":
        yield "body.outer_flow: Hiemenz measured a cylinder. For a sphere give stream.pressure_coefficient instead."
    if body.shape == "wedge":
        yield from _clash("body", body.given("exponent", "angle"))
        if not body.given("exponent", "angle"):
            yield 'body.exponent: missing for a wedge. Add it (m in Ue ∝ x^m), or body.angle, like angle = "90 deg".'
        if body.angle is not None and body.angle > math.radians(325):
            yield 'body.angle: too wide. Give the included angle, up to "325 deg"; a bare number is in radians.'
    elif body.angle is not None and abs(body.angle) > math.pi / 4:
        yield 'body.angle: too steep an angle of attack. A bare number is in radians; write degrees like "5 deg".'


def _transition(transition: schema.Transition, case: Tables) -> Iterator[str]:
    onset, criterion = transition.given(*ONSET_KEYS), transition.criterion
    # Beside these, `reynolds` is the latest place, from which the layer is fully turbulent in any case.
    has_a_limit = criterion == "abu-ghannam-shaw" or transition.rayleigh is not None
    yield from _clash("transition", [key for key in onset if not (key == "reynolds" and has_a_limit)])
    if not (onset or criterion) and case.body.shape not in DUCTS:
        example = 'reynolds = 5e5, criterion = "michel"' if case.stream.velocity != 0 else "rayleigh = 1e9"
        example = "reynolds = 5e6" if moves(case.wall) else example
        yield f'transition: no onset is given. Add one of {example} and x = "0.2 m".'
    if transition.rayleigh is not None and (not case.buoyancy or case.body.shape in DUCTS or moves(case.wall)):
        yield (
            "transition.rayleigh: it is for an open surface at rest, with [buoyancy]. "
            "Give transition.reynolds or transition.x."
        )
    if transition.x_chord is not None and case.body.shape != "airfoil":
        yield "transition.x_chord: only an airfoil has a chord. Give transition.x."
    if criterion in ("abu-ghannam-shaw", "gamma") and case.stream.turbulence_intensity is None:
        yield 'stream.turbulence_intensity: missing, and the criterion needs it. Add it, like "3 %".'
    # With interaction, a layer that reaches this N ahead of its trip turns turbulent there.
    if transition.n_factor and criterion != "e^n" and not case.model.interaction:
        yield 'transition.n_factor: it is for criterion = "e^n", which this case does not use. Remove it.'
    if criterion == "gamma" and not case.stream.viscosity_ratio:
        yield (
            'stream.viscosity_ratio: missing, and criterion = "gamma" needs it for the decay of the turbulence. '
            "Add it, like 10."
        )


def _turbulence(case: Tables) -> Iterator[str]:
    if case.transition:
        yield from _transition(case.transition, case)
    elif not (case.start or case.model.auto):
        for name in (name for name, wall in walls(case).items() if wall.roughness not in (None, Constant(0.0))):
            yield (
                f"{name}.roughness: it acts on a turbulent layer only. "
                "Add [transition], with x = 0 if the roughness trips it."
            )
    if case.model.stream_turbulence and case.stream.turbulence_intensity is None:
        yield 'stream.turbulence_intensity: missing, and model.stream_turbulence needs it. Add it, like "3 %".'
    if start := case.start:
        yield from _clash("start", start.given("shape_factor", "cf"))
        if not start.given("shape_factor", "cf"):
            yield "start.shape_factor: missing. Add it, like shape_factor = 1.4, or add start.cf."


def _numerics(numerics: schema.Numerics) -> Iterator[str]:
    grid = numerics.given("nx", "ny")
    if len(grid) == 1:
        yield f"numerics.{'ny' if numerics.nx else 'nx'}: missing. A fixed grid needs both nx and ny."
    if grid and numerics.tolerance:
        yield "numerics.tolerance: a fixed grid (nx, ny) is not refined. Remove the tolerance, or nx and ny."
    if numerics.nx and numerics.ny and numerics.nx * numerics.ny > limits.GRID_NODES:
        yield f"numerics.nx: nx × ny is over the limit of {limits.GRID_NODES:,} nodes. Use a coarser grid."
    if not numerics.damping and not grid:
        yield "numerics.damping: an undamped march rings and cannot be extrapolated. Add nx and ny, or remove the key."


def check(case: Tables) -> None:
    faults = [
        *(_dimensionless(case, case.dimensionless.prandtl) if case.dimensionless else _dimensional(case)),
        *_clash("stream", case.stream.given(*EDGE_KEYS)),
        *_body(case.body),
        *wall_faults(case),
        *(fault for rules in all_rules() for fault in rules.faults(case)),
        *motion_faults(case),
        *_turbulence(case),
        *conflicts(case),
        *(_buoyancy(case.buoyancy, case) if case.buoyancy else ()),
        *(_still_fluid(case) if case.stream.velocity == 0 else ()),
        *_numerics(case.numerics),
    ]
    for key in case.stream.given("mass_flow", "volume_flow", "standard_flow") * (case.body.shape not in DUCTS):
        faults.append(f'stream.{key}: it is for a duct, such as a "pipe" or a "channel". Give stream.velocity.')
    if faults:
        raise CaseError("\n".join(faults))
