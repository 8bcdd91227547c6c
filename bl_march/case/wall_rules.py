"""Which keys of a wall go together, and what a moving wall needs."""

import math
from collections.abc import Iterator

from bl_march import limits
from bl_march.case import schema
from bl_march.case.distributions import Constant
from bl_march.case.keys import part_name
from bl_march.case.schema import Tables

LOADS = ("heat_flux", "power", "heater")
_WITH_A_WIDTH = ("plate", "wedge", "airfoil", "channel")
# A key of a wall that varies along x must stay within these limits everywhere.
VALUE_RANGES = {"emissivity": (0, 1), "h": (0, math.inf), "roughness": (0, math.inf), "vapour_fraction": (0, 1)}


def thermal_keys(wall: schema.Wall) -> list[str]:
    """Return the keys that make the case one of heat transfer, with the most telling first."""
    keys = wall.given("temperature", *LOADS) + ["adiabatic"] * wall.adiabatic
    return keys + wall.given("feed_temperature", "back", "surroundings")


def walls(case: Tables) -> dict[str, schema.Wall]:
    """Return the walls by their tables' names. An annulus has a far wall even if the case says nothing of it."""
    far = case.far_wall or (schema.Wall() if case.body.shape == "annulus" else None)
    return {"wall": case.wall} | ({"far_wall": far} if far else {})


def source_keys(wall: schema.Wall) -> list[str]:
    """Return the keys that set the vapour on a wall."""
    return ["wet"] * wall.wet + wall.given("vapour_fraction", "vapour_pressure", "vapour_density")


def moves(wall: schema.Wall) -> bool:
    return wall.velocity not in (None, Constant(0.0))


def is_heated(case: Tables) -> bool:
    """Return whether the energy equation is marched. A wet wall cools itself, if the fluid's properties are known."""
    tables, fluid = walls(case).values(), case.fluid
    conducts = fluid.given("name", "table", "prandtl", "conductivity")
    weighs = case.buoyancy and case.buoyancy.gravity and case.vapour
    return bool(
        any(map(thermal_keys, tables)) or case.time or weighs or (conducts and any(wall.wet for wall in tables))
    )


def saturates(case: Tables) -> bool:
    """Return whether the vapour on a wall depends on the temperature."""
    by_density = any(wall.vapour_density for wall in walls(case).values())
    return bool(case.vapour and (case.vapour.name or (by_density and case.vapour.molar_mass)))


def has_unheated_start(case: Tables) -> bool:
    """Return whether `unheated_length` is about heat. With a vapour it may only say where the wall is dry."""
    return bool(case.wall.unheated_length and not case.vapour)


def _back(table: str, back: schema.Back, wall: schema.Wall, dimensionless: bool) -> Iterator[str]:
    if back.h and back.velocity is not None:
        yield f"{table}.back.h and {table}.back.velocity: each gives the back's h. Keep one."
    elif not back.given("h", "velocity", "mass_flow", "volume_flow") and (back.emissivity or not wall.layer):
        yield (
            f"{table}.back.h: missing. Add it (0 for a vacuum), or {table}.back.velocity (0 for still air). "
            f"Without them the back has a fixed temperature, which needs a [[{table}.layer]] and no emissivity."
        )
    if back.given("fluid") and not back.given("velocity", "mass_flow", "volume_flow"):
        yield f"{table}.back.fluid: it serves only to find h from {table}.back.velocity. Add that, or remove it."
    if back.relative_humidity and (dimensionless or not back.given("h", "velocity") or back.direction):
        yield (
            f"{table}.back.relative_humidity: it is for the air round the wall. That needs {table}.back.h or "
            f"{table}.back.velocity, real temperatures, and no {table}.back.direction."
        )
    if back.surroundings and not back.emissivity:
        yield f"{table}.back.surroundings: nothing radiates to them. Add {table}.back.emissivity, like 0.9."
    for key in back.given("emissivity", "velocity") * dimensionless:
        yield f"{table}.back.{key}: it needs real sizes and temperatures. Write the case with [fluid]."


def _heaters(table: str, wall: schema.Wall) -> Iterator[str]:
    names = [part_name(each, number) for number, each in enumerate(wall.heater, 1)]
    for index, (name, heater) in enumerate(zip(names, wall.heater, strict=True)):
        if name in names[:index]:
            yield f"{table}.heater.{name}{heater._origin}: two heaters have this name. Give each its own."
        if len(heater.given("power", "heat_flux")) != 1:
            yield f'{table}.heater.{name}{heater._origin}: give one of power and heat_flux, like power = "1.8 W".'
        if heater.to <= getattr(heater, "from") * (1 + 1e-6):
            start = getattr(heater, "from")
            yield f"{table}.heater.{name}.to{heater._origin}: it must lie behind `from`, {start:g}. Check both."
        if heater.right and heater.right <= heater.left * (1 + 1e-6):
            right = f"{table}.heater.{name}.right{heater._origin}"
            yield f"{right}: it must lie beyond `left`, {heater.left:g}. Check both."
        if getattr(heater, "from") < wall.unheated_length * (1 - 1e-9):
            yield (
                f"{table}.heater.{name}.from: it lies within {table}.unheated_length. Remove that key; "
                "heaters have their own places."
            )


def _faults(table: str, wall: schema.Wall, dimensionless: bool, heated: bool) -> Iterator[str]:
    # A power and a heat flux add up, as a heater and sunshine do.
    given = wall.given("temperature") + wall.given("heat_flux", "power")[:1] + ["adiabatic"] * wall.adiabatic
    given += wall.given("heater") * bool(wall.temperature or wall.adiabatic) + wall.given("back") * wall.adiabatic
    if len(given) > 1:
        yield f"{' and '.join(f'{table}.{key}' for key in given)}: these contradict each other. Keep one."
    if wall.temperature and wall.layer:
        yield (
            f"{table}.temperature and {table}.layer: layers change nothing if the surface's temperature is fixed. "
            f"To fix the temperature of their back face, give {table}.back.temperature instead."
        )
    if wall.back:
        yield from _back(table, wall.back, wall, dimensionless)
    if wall.surroundings and not wall.emissivity:
        yield f"{table}.surroundings: nothing radiates to them. Add {table}.emissivity, like 0.9."
    if dimensionless and wall.emissivity:
        yield f"{table}.emissivity: radiation needs real temperatures. Write the case with [fluid]."
    if (idle := wall.given("emissivity", "layer")) and not heated:
        remedy = f"Add {table}.power, a [[{table}.heater]] or {table}.temperature."
        yield f"{table}.{idle[0]}: nothing heats the wall. {remedy}"
    if wall.unheated_length and not source_keys(wall):  # On a wet wall that length is dry.
        if wall.adiabatic:
            yield f"{table}.unheated_length: an adiabatic wall is unheated everywhere. Remove one of the two."
        elif not wall.given("temperature", *LOADS) and (thermal_keys(wall) or not dimensionless):
            remedy = f"Add {table}.temperature or {table}.heat_flux."
            yield f"{table}.unheated_length: nothing heats the wall behind it. {remedy}"
    yield from _heaters(table, wall)


def _in_a_duct(table: str, wall: schema.Wall, outermost: bool) -> Iterator[str]:
    if wall.emissivity and not outermost:
        yield (
            f"{table}.emissivity: in a duct it belongs to the outer face, and the inner tube of an annulus has none. "
            "Remove it."
        )
    elif wall.emissivity and wall.back and wall.back.emissivity:
        yield f"{table}.emissivity and {table}.back.emissivity: in a duct both belong to the outer face. Keep one."


def wall_faults(case: Tables) -> Iterator[str]:
    shape, names = case.body.shape, [each.name for wall in walls(case).values() for each in wall.heater if each.name]
    for table, wall in walls(case).items():
        faults = [*_faults(table, wall, bool(case.dimensionless), is_heated(case))]
        if shape not in _WITH_A_WIDTH and any(each.given("left", "right") for each in wall.heater):
            faults.append(
                f'{table}.heater: left and right need a flat wall with a width, and body.shape is "{shape}". '
                f"Remove them, or choose from {', '.join(_WITH_A_WIDTH)}."
            )
        if shape in schema.DUCTS:
            faults += _in_a_duct(table, wall, (shape, table) != ("annulus", "wall"))
        if wall.given("roughness_kind") and not (wall.roughness or case.wall.roughness):
            faults.append(f"{table}.roughness_kind: there is no {table}.roughness. Add it, or remove the kind.")
        yield from faults
    heaters = [each for wall in walls(case).values() for each in wall.heater]
    edges = {f"{edge:.9g}" for each in heaters for edge in (getattr(each, "from"), each.to)}
    if len(edges) > limits.NARROW_PART_EDGES and any(each.given("left", "right") for each in heaters):
        yield (
            f"wall.heater: the parts begin or end at {len(edges):,} different x, and with narrow parts the limit is "
            f"{limits.NARROW_PART_EDGES:,}. Merge small parts, or round their edges, such as to 0.5 mm."
        )
    for each in case.far_wall.heater if case.far_wall else ():
        if names.count(each.name) > 1:
            yield f"far_wall.heater.{each.name}: two heaters have this name. Give each its own."


def wall_key(case: Tables, table: str = "wall") -> str | None:
    """Return the key that heats the wall, or None in a case without heat."""
    if keys := thermal_keys(walls(case)[table]):
        return keys[0]
    if not (is_heated(case) or (case.dimensionless and case.dimensionless.prandtl)):
        return None
    if case.vapour and not (case.dimensionless or any(thermal_keys(each) or each.wet for each in walls(case).values())):
        # The wall is at the stream's temperature. Only the vapour's weight brings the energy equation in.
        return "temperature"
    return "adiabatic" if is_heated(case) or table == "far_wall" else "temperature"


def _layers(wall: schema.Wall) -> Iterator[str]:
    if wall.feed_temperature and not (moves(wall) and wall.layer):
        yield (
            "wall.feed_temperature: it is that of a moving wall's layers. "
            "Add wall.velocity and a [[wall.layer]], or give wall.temperature."
        )
    if not (moves(wall) and wall.layer):
        return
    for number, layer in enumerate(wall.layer, 1):
        for key, example in (("density", "2500 kg/m^3"), ("specific_heat", "840 J/(kg K)")):
            if not layer.given(key):
                name = f"wall.layer.{part_name(layer, number)}.{key}"
                yield f'{name}: missing, and wall.velocity needs it. Add it, like "{example}".'
    if not isinstance(wall.velocity, Constant):
        yield (
            "wall.velocity and wall.layer: layers of a fixed thickness cannot stretch. "
            "Give one speed, or wall.temperature in their place."
        )


def motion_faults(case: Tables) -> Iterator[str]:
    yield from _layers(case.wall)
    if case.far_wall and case.far_wall.given("velocity", "feed_temperature"):
        yield "far_wall.velocity: a duct's walls cannot move. Remove it, and any feed_temperature."
