"""What a feature can do. Every method but `Rules.applies` has a default that does nothing."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import xarray as xr

    from bl_march.case.schema import Tables
    from bl_march.records.diagnostic import Finding
    from bl_march.records.history import History
    from bl_march.records.text import Part
    from bl_march.records.uncertainty import Uncertainty
    from bl_march.report.tables import Row, Table
    from bl_march.simulation.setup.prepare import PreparedCase
    from bl_march.simulation.solve import Quantities, Run
    from bl_march.simulation.uncertainty.ranges import Range
    from bl_march.solver.coupling.fixed_point import Unknown
    from bl_march.solver.grid.needs import Needs
    from bl_march.solver.march import March, Setup
    from bl_march.solver.problem import Numerics, Problem
    from bl_march.solver.scales import Inputs
    from bl_march.solver.solution import Solution

LayerSolver = Callable[["Problem", "Numerics"], "Solution"]
OF_THE_DATASET = ""  # In `Model.attributes`, this key stands for the dataset itself.


class Rules(ABC):
    @abstractmethod
    def applies(self, case: Tables) -> bool:
        """Return whether the case uses this feature."""

    def faults(self, case: Tables) -> Iterable[str]:
        """Yield a message for each mistake in the feature's keys. This is asked of every case."""
        return ()


class Model:
    """The methods are in the order in which a solve calls them."""

    def prepare(self, prepared: PreparedCase) -> Problem:
        """Return the problem with this feature added. The flow and the thermal conditions are already in it."""
        return prepared.problem

    def default_tolerance(self, prepared: PreparedCase) -> float:
        """Return the tightest tolerance that is worth its time, for a case that gives none."""
        return 0.0

    def solve_case(self, prepared: PreparedCase) -> Run | None:
        """Solve the whole case, if it needs more than the solve of one boundary layer."""
        return None

    def solve_layer(self, prepared: PreparedCase, solve: LayerSolver, problem: Problem, numerics: Numerics) -> Solution:
        """Call `solve`, and do whatever the feature needs before and after it."""
        return solve(problem, numerics)

    def grid_needs(self, problem: Problem, inputs: Inputs) -> Iterable[Needs]:
        """Yield what the feature asks of the grid. The problem may be a simplified copy, without the feature."""
        return ()

    def unknowns(self, setup: Setup, earlier: list[March]) -> Iterable[Unknown]:
        """Yield the values that must be iterated together with the march. The problem may be simplified here too."""
        return ()

    def outputs(self, run: Run, known: Quantities) -> Quantities:
        """Return the feature's result variables. `known` has those of the boundary layer itself."""
        return {}

    def attributes(self, run: Run) -> dict[str, dict[str, str]]:
        """Return further netCDF attributes, by the name of the variable that gets them."""
        return {}

    def replaces_the_march(self, run: Run) -> bool:
        """Return whether the feature gives the main answer, so that warnings about the march matter little."""
        return False

    def diagnostics(self, run: Run, values: Quantities) -> Iterable[Finding]:
        """Yield the warnings and the uncertainties of one boundary layer."""
        return ()

    def diagnostics_of_both_sides(self, run: Run) -> Iterable[Finding]:
        """Yield the warnings and the uncertainties of a whole airfoil."""
        return ()

    def ranges(self, run: Run, values: Quantities, uncertainties: list[Uncertainty]) -> dict[str, Range]:
        """Return the ranges of the feature's own answers. The uncertainties are those that hold beyond the march."""
        return {}

    def history(self, run: Run, values: Quantities, uncertainties: list[Uncertainty]) -> History | None:
        """Return the values against time, if the case has any. The run and its values are those of a steady case."""
        return None


class Display:
    def tables(self, result: xr.Dataset, full: bool) -> Iterable[Table]:
        """Yield the tables that come before the answer."""
        return ()

    def label(self, result: xr.Dataset, name: str) -> str | None:
        """Return the label of a headline variable, if the usual one does not fit."""
        return None

    def value(self, result: xr.Dataset, name: str, value: float, digits: int) -> Part | None:
        """Return the value of a headline variable, if it is better shown in units of its own."""
        return None

    def rows(self, result: xr.Dataset) -> Iterable[Row]:
        """Yield the rows that follow the answer."""
        return ()

    def detailed_rows(self, result: xr.Dataset) -> Iterable[Row]:
        """Yield the rows that only the full summary has."""
        return ()
