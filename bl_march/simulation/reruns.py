"""Solving a case again with changes. `model.auto`, the warnings and `assess` all do that here."""

from enum import Enum, auto

import numpy as np

from bl_march.case.loading import load_case
from bl_march.case.model import Case
from bl_march.case.wall_rules import walls
from bl_march.records.diagnostic import Changes
from bl_march.records.text import Text, joined, text
from bl_march.simulation.setup.prepare import prepare
from bl_march.simulation.solve import Run, solve_case, solve_prepared
from bl_march.variables import MASS, VARIABLES

OF_HEAT = ("heat rate", "wall's temperature rise", VARIABLES[MASS.rate].label)
_TOLERANCE = 3e-3  # This will do, since a change is quoted to a per cent.
_MOST_GRIDS = 4  # Only local values need more grids than this.
_ROUGH_ERROR = 0.015  # This is the error of one coarse march.


class Effort(Enum):
    ROUGH = auto()  # The coarsest grid alone is marched, which is good to about a per cent.
    QUICK = auto()  # The headline answers are found well enough to quote their change to a per cent.
    FULL = auto()  # The case is solved to its own tolerance, with its outer flow and all its sides.


def laminar(case: Case) -> Changes:
    """Return the changes that make a case laminar. Roughness must go too, since it acts only on a turbulent layer."""
    rough = (f"{name}.{key}" for name, wall in walls(case).items() for key in wall.given("roughness", "roughness_kind"))
    return dict.fromkeys(("transition", *rough))


def answers(run: Run) -> dict[str, float]:
    problem, totals = run.layer.problem, run.layer.totals
    by_friction = problem.gravity or not problem.duct  # Buoyancy may take a pressure drop through zero.
    found = {"drag": totals["friction"]} if by_friction else {"pressure drop": totals["pressure_drop"]}
    if heat := problem.heat:
        if any(wall.fixed_temperature or wall.exchanges or wall.feed for wall in heat.walls.values()):
            found["heat rate"] = run.layer.of_all_walls("heat")
        if loaded := [
            side
            for side, wall in heat.walls.items()
            if not wall.fixed_temperature and (not side or wall.given(run.layer.x).any())
        ]:
            found["wall's temperature rise"] = max(
                np.abs(run.layer.wall[f"{side}excess"][run.layer.judged]).max() for side in loaded
            )
    return found | ({VARIABLES[MASS.rate].label: run.layer.of_all_walls("transferred")} if problem.species else {})


def rerun(run: Run, changes: Changes, effort: Effort, case: Case | None = None) -> Run:
    """Solve the run's case, or else `case`, with these changes. A lesser effort keeps the run's side and outer flow.

    Raises CaseError if the changed case is refused, and SolverError if its march fails.
    """
    case = case or run.prepared.case
    if effort is Effort.FULL:
        return solve_case(prepare(load_case(case, changes)))
    changes = {"numerics": {"tolerance": _TOLERANCE}, "output.stations": None} | changes
    return solve_prepared(prepare(load_case(case, changes), run.prepared.face), effort is Effort.ROUGH, _MOST_GRIDS)


def gaps(run: Run, changes: Changes, least: float) -> dict[str, float]:
    """Return how far each answer is over that with the changes, where it is off by more than `least`."""

    def against(other: Run, least: float) -> dict[str, float]:
        theirs = answers(other)
        found = {name: value / theirs[name] - 1 for name, value in answers(run).items() if theirs.get(name)}
        return {name: gap for name, gap in found.items() if abs(gap) > least}

    if not against(rerun(run, changes, Effort.ROUGH), least - _ROUGH_ERROR):
        return {}
    return against(rerun(run, changes, Effort.QUICK), least)


def largest(found: dict[str, float]) -> float:
    return max(map(abs, found.values()), default=0.0)


def in_words(found: dict[str, float]) -> Text:
    phrases = (
        text(f"the {name} is {{gap:.0%}} {'high' if gap > 0 else 'low'}", gap=abs(gap)) for name, gap in found.items()
    )
    return joined(" and ", phrases)
