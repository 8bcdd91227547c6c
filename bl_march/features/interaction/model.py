"""How the displaced outer flow takes part in a solve."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bl_march.case.model import Case
from bl_march.features.interaction.diagnostics import bubbles, interaction_warnings, of_the_whole
from bl_march.features.interaction.layer import IntegralLayer, log_spline
from bl_march.features.interaction.outer_flow import solve_sides
from bl_march.features.interface import LayerSolver, Model
from bl_march.records.diagnostic import Finding
from bl_march.simulation.setup.body_side import BodySide
from bl_march.simulation.setup.prepare import PreparedCase
from bl_march.simulation.solve import Quantities, Run
from bl_march.solver.problem import Numerics, Problem
from bl_march.solver.solution import Solution

_DISPLACED_GRIDS = 4  # A fifth grid would be more accurate than the outer flow is.
_OUTER_FLOW_TOLERANCE = 2e-2  # Each finer grid of the outer flow costs seconds, and the model is no better than this.


def _displaced(problem: Problem, case: Case, face: BodySide, integrals: IntegralLayer) -> Problem:
    """Return the problem with the defect and the transition that its outer flow was found with."""
    assert face.speed
    speed, turbulence, wall = face.speed, None, integrals.on_the_wall
    if problem.turbulence and case.transition and integrals.onset < integrals.end:
        ramp, abrupt = integrals.ramp, case.transition.abrupt
        turbulence = replace(
            problem.turbulence,
            onset=integrals.onset,
            intermittency=lambda x: (
                1.0 * (x > integrals.onset) if abrupt else -np.expm1(-(((x - integrals.onset).clip(0) / ramp) ** 2))
            ),
            jumps=(integrals.onset,) * abrupt,
            uncertainty=face.onset_error,
        )
    defect = log_spline(integrals.x[wall], integrals.defect[wall], lambda x: np.sqrt(x * speed(x)))
    return replace(problem, defect=defect, turbulence=turbulence)


def _with_outer_flow(layer: Solution, face: BodySide) -> Solution:
    """Add the outer flow's error and this march's departure from that flow, and the N that placed the onset."""
    if not (integrals := face.integrals):
        return layer
    compliance = np.abs(layer.stations["edge_speed"] - 1) * (not layer.problem.table)
    # The departure peaks where a bubble closes. A local value may feel that peak, but a total feels only the mean.
    local, summed = (
        face.error + compliance.max(),
        face.error + float(np.average(compliance, weights=np.gradient(layer.x))),
    )
    errors = {name: each + local * np.abs(layer.wall[name]) for name, each in layer.wall_error.items()}
    totals = {name: each + summed * abs(layer.totals[name]) for name, each in layer.totals_error.items()}
    grown = np.interp(layer.x, integrals.x[integrals.on_the_wall], integrals.n_factor[integrals.on_the_wall])
    return replace(
        layer,
        wall_error=errors,
        totals_error=totals,
        error=max(layer.error, face.error, float(compliance.max())),
        n_factor=grown if integrals.may_trip else None,
    )


def _reversals(run: Run) -> Quantities:
    """Return the ends of the first bubble, and where the layer leaves the wall for good."""
    none = math.nan, math.nan
    found = bubbles(run)
    first, last = (found[0], found[-1]) if found else (none, none)
    return {
        "x_separation": first[0],
        "x_reattachment": first[1] if first[1] < math.inf else math.nan,
        "x_trailing_separation": last[0] if last[1] == math.inf else math.nan,
    }


class InteractionModel(Model):
    def prepare(self, prepared: PreparedCase) -> Problem:
        face = prepared.face
        return _displaced(prepared.problem, prepared.case, face, face.integrals) if face.integrals else prepared.problem

    def default_tolerance(self, prepared: PreparedCase) -> float:
        return _OUTER_FLOW_TOLERANCE if prepared.case.model.interaction else 0.0

    def solve_case(self, prepared: PreparedCase) -> Run:
        return solve_sides(prepared)

    def solve_layer(self, prepared: PreparedCase, solve: LayerSolver, problem: Problem, numerics: Numerics) -> Solution:
        if prepared.face.integrals:
            numerics = replace(numerics, most_grids=min(numerics.most_grids, _DISPLACED_GRIDS))
        return _with_outer_flow(solve(problem, numerics), prepared.face)

    def outputs(self, run: Run, known: Quantities) -> Quantities:
        return _reversals(run) if run.layer.problem.defect else {}

    def diagnostics(self, run: Run, values: Quantities) -> Iterator[Finding]:
        return interaction_warnings(run, values)

    def diagnostics_of_both_sides(self, run: Run) -> Iterator[Finding]:
        return of_the_whole(run)


MODEL = InteractionModel()
