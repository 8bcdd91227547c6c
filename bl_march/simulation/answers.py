"""The answers of a run, in the form in which two runs are compared."""

import numpy as np

from bl_march.records.text import Text, joined, text
from bl_march.simulation.solve import Run
from bl_march.variables import MASS, VARIABLES

# They have the names of the result's variables and are in SI, but a temperature is counted from the stream's.
Answers = dict[str, float]
RISE = "rise"  # This is the wall's greatest distance from the stream's temperature, be it hot or cold.
OF_HEAT = ("heat_rate", RISE, MASS.rate)
_WORDS = {
    "drag": "drag",
    "pressure_drop_outlet": "pressure drop",
    "heat_rate": "heat rate",
    RISE: "wall's temperature rise",
    MASS.rate: VARIABLES[MASS.rate].label,
}
_LEAST_RISE = 1.0  # A change is measured against at least this many kelvin, so that 0.002 K does not count as large.


def walls_that_find_their_temperature(run: Run) -> list[str]:
    """Return the sides of the walls whose temperature is a result. An unheated far wall only follows the fluid."""
    heat = run.layer.problem.heat
    return [
        side
        for side, wall in (heat.walls.items() if heat else ())
        if not wall.fixed_temperature and (not side or wall.given(run.layer.x).any())
    ]


def answers(run: Run) -> Answers:
    layer, span = run.layer, run.prepared.geometry.span
    found = {"drag": span * layer.totals["drag"]}
    if layer.problem.duct:
        found["pressure_drop_outlet"] = layer.totals["pressure_drop"]
    if heat := layer.problem.heat:
        found |= {"heat_rate": span * layer.of_all_walls("heat"), "T_wall_max": run.hottest[0]}
        if sides := walls_that_find_their_temperature(run):
            found[RISE] = max(float(np.abs(layer.wall[f"{side}excess"][layer.judged]).max()) for side in sides)
        if layer.problem.duct:
            found["T_outlet"] = float(layer.wall["bulk"][-1])
        elif heat.wall.feed:
            found["T_outlet"] = layer.totals["outlet_excess"]
    if layer.problem.species:
        found[MASS.rate] = span * layer.of_all_walls("transferred")
    return found


def scales(run: Run) -> Answers:
    """Return the answers that a warning is judged by, each with the size that its change is measured against."""
    layer, own, span = run.layer, run.once(answers), run.prepared.geometry.span
    if duct := layer.problem.duct:  # Buoyancy may take the drop through zero, but not the part that friction takes.
        by_friction = layer.totals["friction"] / duct.section
        found = {"pressure_drop_outlet": max(abs(own["pressure_drop_outlet"]), by_friction)}
    else:
        found = {"drag": abs(own["drag"])}
    if heat := layer.problem.heat:
        if any(wall.fixed_temperature or wall.exchanges or wall.feed for wall in heat.walls.values()):
            found["heat_rate"] = abs(own["heat_rate"]) + span * abs(layer.of_all_walls("heat_latent"))
        if RISE in own:
            found[RISE] = max(own[RISE], 0 if run.prepared.case.dimensionless else _LEAST_RISE)
    if layer.problem.species:
        found[MASS.rate] = abs(own[MASS.rate])
    return {name: size for name, size in found.items() if size > 0}


def gaps(run: Run, changes: Answers, least: float) -> dict[str, float]:
    """Return the share by which each answer is over the one with these changes, where that is more than `least`."""
    own, found = run.once(answers), {}
    for name, size in run.once(scales).items():
        growth = np.sign(own[name]) * changes.get(name, 0.0)
        if size + growth and abs(gap := float(-growth / (size + growth))) > least:
            found[name] = gap
    return found


def largest(found: dict[str, float]) -> float:
    return max(map(abs, found.values()), default=0.0)


def in_words(found: dict[str, float]) -> Text:
    phrases = (
        text(f"the {_WORDS.get(name, name)} is {{gap:.0%}} {'high' if gap > 0 else 'low'}", gap=abs(gap))
        for name, gap in found.items()
    )
    return joined(" and ", phrases)
