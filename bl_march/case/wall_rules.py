"""Which keys of [wall] go together."""

from collections.abc import Iterator

from bl_march.case import schema
from bl_march.case.keys import part_name

_LOADS = ("heat_flux", "power", "heater")


def thermal_keys(wall: schema.Wall) -> list[str]:
    """Those that make the case one of heat transfer, the one that says most first."""
    keys = wall.given("temperature", *_LOADS) + ["adiabatic"] * wall.adiabatic
    return keys + wall.given("back", "surroundings")


def _heaters(wall: schema.Wall) -> Iterator[str]:
    names = [part_name(each, number) for number, each in enumerate(wall.heater, 1)]
    for index, (name, heater) in enumerate(zip(names, wall.heater, strict=True)):
        if name in names[:index]:
            yield f"wall.heater.{name}: two heaters have this name. Give each its own."
        if len(heater.given("power", "heat_flux")) != 1:
            yield f'wall.heater.{name}: give one of power and heat_flux, like power = "1.8 W".'
        if heater.to <= getattr(heater, "from") * (1 + 1e-6):
            yield f"wall.heater.{name}.to: it must lie behind `from`, {getattr(heater, 'from'):g}. Check both."
        if getattr(heater, "from") < wall.unheated_length * (1 - 1e-9):
            yield (
                f"wall.heater.{name}.from: it lies within wall.unheated_length. Remove that key; "
                "heaters have their own places."
            )


def wall_faults(wall: schema.Wall, dimensionless: bool) -> Iterator[str]:
    given = wall.given("temperature", "heat_flux", "power") + ["adiabatic"] * wall.adiabatic
    given += wall.given("heater") * bool(wall.temperature or wall.adiabatic) + wall.given("back") * wall.adiabatic
    if len(given) > 1:
        yield f"{' and '.join(f'wall.{key}' for key in given)}: these contradict each other. Keep one."
    if wall.temperature and wall.layer:
        yield (
            "wall.temperature and wall.layer: a wetted face that is held leaves the layers nothing to change. "
            "To hold their far face, give wall.back.temperature instead."
        )
    if wall.back and not (wall.back.h or wall.layer):
        yield "wall.back.h: missing. Add it, or a [[wall.layer]]; a wall of no thickness is held by wall.temperature."
    if wall.surroundings and not wall.emissivity:
        yield "wall.surroundings: nothing radiates to them. Add wall.emissivity, like 0.9."
    if dimensionless and wall.emissivity:
        yield "wall.emissivity: radiation needs real temperatures. Write the case with [fluid]."
    if (idle := wall.given("emissivity", "layer")) and not thermal_keys(wall):
        yield f"wall.{idle[0]}: nothing heats the wall. Add wall.power, a [[wall.heater]] or wall.temperature."
    if wall.unheated_length and wall.adiabatic:
        yield "wall.unheated_length: an adiabatic wall is unheated everywhere. Remove one of the two."
    elif wall.unheated_length and not wall.given("temperature", *_LOADS) and (thermal_keys(wall) or not dimensionless):
        yield "wall.unheated_length: nothing heats the wall behind it. Add wall.temperature or wall.heat_flux."
    yield from _heaters(wall)
