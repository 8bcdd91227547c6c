"""Time: the solid layers store heat, and the boundary layer follows the wall at each instant."""

from collections.abc import Iterator

from bl_march import limits
from bl_march.case import schema
from bl_march.case.distributions import Constant
from bl_march.case.fluid_rules import property_method
from bl_march.case.keys import part_name
from bl_march.case.schedules import Schedule
from bl_march.case.schema import Tables
from bl_march.case.wall_rules import moves, thermal_keys, walls
from bl_march.features.interface import Rules


def schedules_of(case: Tables) -> dict[str, Schedule]:
    """Return the inputs that change with time, by their dotted keys."""
    found: dict[str, object] = {"stream.temperature": case.stream.temperature}
    for table, wall in walls(case).items():
        found |= {f"{table}.power": wall.power, f"{table}.surroundings": wall.surroundings}
        found |= {
            f"{table}.heater.{part_name(each, number)}.power": each.power for number, each in enumerate(wall.heater, 1)
        }
        if back := wall.back:
            found[f"{table}.back.temperature"] = (
                back.temperature.value if isinstance(back.temperature, Constant) else None
            )
            found[f"{table}.back.surroundings"] = back.surroundings
    return {key: value for key, value in found.items() if isinstance(value, Schedule)}


def _unsupported(case: Tables) -> Iterator[str]:
    is_round, back = case.body.shape in ("cylinder", "sphere"), case.wall.back
    found = {
        "dimensionless": case.dimensionless,
        'body.shape = "airfoil"': case.body.shape == "airfoil",
        'fluid.properties = "variable"': property_method(case) == "variable",
        "vapour": case.vapour,
        "model.dissipation": case.model.dissipation,
        "model.interaction": case.model.interaction,
        "start": case.start,
        "wall.velocity": moves(case.wall),
        "wall.back.direction": back and back.direction,
        "far_wall": case.far_wall
        and (case.far_wall.layer or case.far_wall.emissivity or set(thermal_keys(case.far_wall)) - {"adiabatic"}),
        "wall.heater": is_round and case.wall.heater,
        "numerics.nx": case.numerics.nx,
        "numerics.frame": case.numerics.frame == "physical",
    }
    for key in (key for key, is_there in found.items() if is_there):
        yield f"time and {key}: this combination can be solved only in a steady state. Remove one of the two."


def _of_the_time(case: Tables, time: schema.Time) -> Iterator[str]:
    yield from _unsupported(case)
    if not case.wall.layer:
        yield (
            "wall.layer: missing, and [time] needs a solid that stores heat. "
            "Add [[wall.layer]] with thickness, conductivity, density and specific_heat."
        )
    for number, layer in enumerate(case.wall.layer, 1):
        for key, example in (("density", '"2700 kg/m^3"'), ("specific_heat", '"900 J/(kg K)"')):
            if not layer.given(key):
                yield f"wall.layer.{number}.{key}: missing, and [time] needs it. Add it, like {key} = {example}."
    if isinstance(time.outputs, tuple) and not (time.outputs and time.outputs[-1] <= time.duration * (1 + 1e-9)):
        yield f"time.outputs: give times from 0 to the duration, {time.duration:g} s, or a count."
    counts = {key: each.count(time.duration) for key, each in schedules_of(case).items()}
    if sum(counts.values()) > limits.SCHEDULE_INTERVALS:
        yield (
            f"time.duration and {max(counts, key=counts.__getitem__)}: the schedules have {sum(counts.values()):,.0f} "
            f"rows in that time, and the limit is {limits.SCHEDULE_INTERVALS:,}. Shorten the duration. Cycles that are "
            "far shorter than the warm-up act as their mean value, so give that instead."
        )


class TransientRules(Rules):
    def applies(self, case: Tables) -> bool:
        return case.time is not None

    def faults(self, case: Tables) -> Iterator[str]:
        if case.time:
            yield from _of_the_time(case, case.time)
            return
        for key in schedules_of(case):
            yield f'{key}: a schedule needs [time]. Add that, with a duration like "10 min", or give one value.'


RULES = TransientRules()
