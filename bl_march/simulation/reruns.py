"""Solving a case again with changes. `model.auto`, the warnings and `assess` all do that here."""

from enum import Enum, auto

from bl_march.case.loading import load_case
from bl_march.case.model import Case
from bl_march.case.wall_rules import walls
from bl_march.records.diagnostic import Changes
from bl_march.simulation.answers import Answers, answers, gaps
from bl_march.simulation.setup.prepare import prepare
from bl_march.simulation.solve import Run, solve_case, solve_prepared

_TOLERANCE = 3e-3  # This will do, since a change is quoted to a per cent.
_MOST_GRIDS = 4  # Only local values need more grids than this.
ROUGH_ERROR = 0.015  # This is the error of one coarse march.


class Effort(Enum):
    ROUGH = auto()  # The coarsest grid alone is marched, which is good to about a per cent.
    QUICK = auto()  # The headline answers are found well enough to quote their change to a per cent.
    FULL = auto()  # The case is solved to its own tolerance, with its outer flow and all its sides.


def laminar(case: Case) -> Changes:
    """Return the changes that make a case laminar. Roughness must go too, since it acts only on a turbulent layer."""
    rough = (f"{name}.{key}" for name, wall in walls(case).items() for key in wall.given("roughness", "roughness_kind"))
    return dict.fromkeys(("transition", *rough))


def rerun(run: Run, changes: Changes, effort: Effort, case: Case | None = None) -> Run:
    """Solve the run's case, or else `case`, with these changes. A lesser effort keeps the run's side and outer flow.

    Raises CaseError if the changed case is refused, and SolverError if its march fails.
    """
    case = case or run.prepared.case
    if effort is Effort.FULL:
        return solve_case(prepare(load_case(case, changes)))
    changes = {"numerics": {"tolerance": _TOLERANCE}, "output.stations": None} | changes
    return solve_prepared(prepare(load_case(case, changes), run.prepared.face), effort is Effort.ROUGH, _MOST_GRIDS)


def difference(run: Run, other: Run) -> Answers:
    """Return what must be added to the answers of one run to give those of the other."""
    theirs = other.once(answers)
    return {name: theirs[name] - value for name, value in run.once(answers).items() if name in theirs}


def effect_of(run: Run, changes: Changes, least: float) -> Answers:
    """Return what the changes add to each answer. Finer grids are marched only if that may be more than `least`."""
    found = difference(run, rerun(run, changes, Effort.ROUGH))
    return difference(run, rerun(run, changes, Effort.QUICK)) if gaps(run, found, least - ROUGH_ERROR) else found
