"""A second stream behind the wall, which warms or cools as it exchanges heat with the first."""

from collections.abc import Iterator

from bl_march.case import schema
from bl_march.case.distributions import Constant
from bl_march.case.schema import DUCTS, Tables
from bl_march.case.wall_rules import moves
from bl_march.features.interface import Rules

_FLOWS = ("mass_flow", "volume_flow", "velocity")


def _of_the_second_stream(case: Tables, back: schema.Back) -> Iterator[str]:
    flows, in_a_bore = back.given(*_FLOWS), case.body.shape == "annulus"
    if not back.direction:
        yield f'wall.back.direction: missing, and wall.back.{flows[0]} needs it. Add "counter" or "parallel".'
    if len(flows) > 1:
        yield f"{' and '.join(f'wall.back.{key}' for key in flows)}: these contradict each other. Keep one."
    elif not (back.mass_flow or back.volume_flow or (in_a_bore and back.velocity)):
        yield 'wall.back.mass_flow: missing, and a second stream needs it. Add it, like mass_flow = "0.3 kg/s".'
    if not (back.h or in_a_bore):
        yield "wall.back.h: missing. It is found only in the inner tube of an annulus. Add it, like h = 3000."
    if not isinstance(back.temperature, Constant):
        yield "wall.back.temperature: with a second stream it is the temperature at its inlet. Give one value."
    if back.emissivity:
        yield "wall.back.emissivity: the back of an exchanger faces the second stream, and not a room. Remove it."
    if case.body.shape not in ("plate", *DUCTS) or case.dimensionless or moves(case.wall) or case.start:
        yield "wall.back.direction: a second stream runs along a duct or a plain plate at rest, in a case with [fluid]."


class ExchangerRules(Rules):
    def applies(self, case: Tables) -> bool:
        return bool(case.wall.back and case.wall.back.direction)

    def faults(self, case: Tables) -> Iterator[str]:
        keys = "direction", "mass_flow", "volume_flow"
        if (back := case.wall.back) and back.given(*keys):
            yield from _of_the_second_stream(case, back)
        for key in case.far_wall.back.given(*keys) if case.far_wall and case.far_wall.back else ():
            yield f"far_wall.back.{key}: a second stream can run only behind [wall]. Remove it."


RULES = ExchangerRules()
