"""One answer for a whole body, from the correlations, with warnings where they do not hold."""

import math
from collections.abc import Iterator
from dataclasses import replace

from bl_march.case.distributions import Constant
from bl_march.correlations import ALL
from bl_march.errors import SolverError
from bl_march.features.interface import LayerSolver, Model
from bl_march.features.whole_body import horizontal
from bl_march.features.whole_body.balance import WholeBody, transfer
from bl_march.features.whole_body.ranges import of_the_correlations, whole_body_ranges
from bl_march.physics.bodies.whole_body import RoundBody, UprightPlate, best_of
from bl_march.records.diagnostic import Finding, Severity, warning
from bl_march.records.uncertainty import Uncertainty
from bl_march.simulation.setup.prepare import PreparedCase
from bl_march.simulation.solve import Quantities, Run
from bl_march.simulation.uncertainty.ranges import Range
from bl_march.simulation.uncertainty.regimes import regime_doubts
from bl_march.solver.problem import Numerics, Problem
from bl_march.solver.solution import Solution

_AHEAD_OF_THE_PLUME = 0.9  # This is a share of the way round the body.
_RESTS_ON_IT = 0.5  # A correlation's range matters if it gives more than this share of a blend.


def _whole_body(run: Run) -> WholeBody:
    shape = run.prepared.case.body.shape
    if shape in ("cylinder", "sphere"):
        return _round_body(run)
    if run.prepared.kind.horizontal:
        return (horizontal.of_a_pipe if shape == "pipe" else horizontal.of_a_plate)(run)
    return _opposed_plate(run)


def _opposed_plate(run: Run) -> WholeBody:
    """Buoyancy against the stream soon separates the layer. With the stream, the march needs no correlation."""
    prepared, layer = run.prepared, run.layer
    if not (layer.problem.gravity and (layer.stations["gravity"] * layer.buoyancy) @ run.areas < 0):
        return WholeBody({}, {})
    length, fluid = prepared.geometry.shape.length, prepared.fluid
    gravity = abs(float(layer.problem.gravity(layer.x)[-1]))
    plate = UprightPlate(length, fluid.stream, fluid.at, prepared.geometry.velocity, gravity)
    return transfer(prepared, plate, prepared.geometry.span * length)


def _rests_on_correlations(run: Run) -> bool:
    """Return whether the main answer rests mostly on a correlation."""
    laws = run.once(_whole_body).laws
    if run.prepared.kind.horizontal:
        return horizontal.free_share(laws["h_whole"]) > _RESTS_ON_IT
    return bool(laws) and (run.prepared.kind.round_body or bool(run.layer.separation))


def _round_body(run: Run) -> WholeBody:
    prepared = run.prepared
    case, fluid, speed = prepared.case, prepared.fluid, prepared.geometry.velocity
    sphere, diameter = case.body.shape == "sphere", prepared.geometry.shape.reference_length
    body = RoundBody(sphere, diameter, fluid.stream, fluid.at, speed, case.buoyancy.gravity if case.buoyancy else 0.0)
    wetted = math.pi * diameter * (diameter if sphere else case.body.width)
    found = transfer(prepared, body, wetted) if prepared.problem.prandtl_numbers else WholeBody({}, {})
    if speed:
        found.laws["drag_whole"], found.values["drag_whole_spread"] = best_of(body.drags())
        frontal = wetted / (4 if sphere else math.pi) if fluid.knows_density else math.nan
        found.values["drag_whole"] = found.laws["drag_whole"].value * frontal
    return found


def _is_a_horizontal_plate(run: Run) -> bool:
    return run.prepared.kind.horizontal and not run.prepared.kind.duct


def _unlike_theirs(run: Run) -> str:
    case, problem = run.prepared.case, run.layer.problem
    uneven = any(not isinstance(each, Constant) for each in run.prepared.geometry.inputs.values())
    differences = {
        "suction or blowing": problem.normal_velocity,
        "roughness": problem.roughness,
        "viscous heating": case.model.dissipation,
        "inputs that vary round it": uneven or case.wall.heater or case.wall.unheated_length,
    }
    return next((name for name, there in differences.items() if there), "")


def _range_warnings(run: Run, whole: WholeBody) -> Iterator[Finding]:
    if whole.laws and (difference := _unlike_theirs(run)):
        yield warning(
            "whole_body_not_plain",
            "The whole body's values are from correlations for a plain one, and this has {difference}.",
            difference=difference,
        )
    for name in ("heat_rate_whole", "evaporation_rate_whole", "drag_whole"):
        if (law := whole.laws.get(name)) and not law.holds:
            aside = name == "drag_whole" and run.layer.problem.prandtl_numbers
            correlation = ALL[law.name]

            yield warning(
                "whole_body_out_of_range",
                "{name} is from outside the range of its correlation: {source} needs {range}.",
                Severity.SLIGHT if aside else Severity.SERIOUS,
                name=name,
                source=correlation.source,
                range=correlation.range,
            )


class WholeBodyModel(Model):
    def solve_layer(self, prepared: PreparedCase, solve: LayerSolver, problem: Problem, numerics: Numerics) -> Solution:
        """In a faint stream the layer may fail where it leaves the body as a plume. It then ends ahead of that."""
        try:
            return solve(problem, numerics)
        except SolverError:
            if not (prepared.kind.round_body and problem.gravity) or problem.stations or problem.breaks:
                raise
            return solve(replace(problem, length=_AHEAD_OF_THE_PLUME * problem.length), numerics)

    def outputs(self, run: Run, known: Quantities) -> Quantities:
        return run.once(_whole_body).values

    def attributes(self, run: Run) -> dict[str, dict[str, str]]:
        face = {"face": horizontal.face_of(run)} if _is_a_horizontal_plate(run) else {}
        return {name: {"correlation": law.source} | face for name, law in run.once(_whole_body).laws.items()}

    def replaces_the_march(self, run: Run) -> bool:
        if run.prepared.kind.horizontal:
            return not run.layer.problem.forced_speed
        return _rests_on_correlations(run) and not _unlike_theirs(run)

    def diagnostics(self, run: Run, values: Quantities) -> Iterator[Finding]:
        whole = run.once(_whole_body)
        if _rests_on_correlations(run):
            yield from _range_warnings(run, whole)
        if _is_a_horizontal_plate(run):
            yield from horizontal.plate_remarks(run, whole)

    def ranges(self, run: Run, values: Quantities, uncertainties: list[Uncertainty]) -> dict[str, Range]:
        whole = run.once(_whole_body)
        if not whole.values:
            return {}
        if run.layer.problem.duct:
            return horizontal.pipe_ranges(run, whole, uncertainties)
        if run.prepared.kind.horizontal:
            own = [
                *horizontal.scatter_of(run, whole),
                *(run.once(regime_doubts) if run.layer.problem.forced_speed else ()),
            ]
        else:
            own = list(of_the_correlations(run, whole, _unlike_theirs(run)))
        return whole_body_ranges(run, whole, [*own, *uncertainties])


MODEL = WholeBodyModel()
