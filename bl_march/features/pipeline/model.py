"""How a duct's pressure takes part in a solve."""

from collections.abc import Iterator

from bl_march.case.kind import slope_of
from bl_march.errors import CaseError
from bl_march.features.interface import Model
from bl_march.features.pipeline.line import Pipeline, Pressure
from bl_march.physics.fluids.mercury import is_mercury
from bl_march.records.text import rendered
from bl_march.simulation.diagnostics.pressure import where_it_vanishes
from bl_march.simulation.outputs.duct import pressures
from bl_march.simulation.setup.prepare import MEDIUM_TOLERANCE, PreparedCase
from bl_march.simulation.solve import Quantities, Run
from bl_march.solver.coupling.fixed_point import Unknown
from bl_march.solver.march import March, Setup
from bl_march.solver.problem import Problem


def _equation_of_state(typed: str | None) -> str | None:
    if not typed or is_mercury(typed):
        return None
    from bl_march.physics.fluids.names import substance

    return None if (found := substance(typed)).is_fit else found.name


class PipelineModel(Model):
    def __init__(self, pipeline: Pipeline | None = None) -> None:
        self.pipeline = pipeline

    def prepare(self, prepared: PreparedCase) -> Problem:
        case, fluid = prepared.case, prepared.fluid
        lift = case.buoyancy.gravity * slope_of(case) if case.buoyancy else 0.0
        pipeline = Pipeline(fluid, _equation_of_state(case.fluid.name), lift, fluid.method == "variable")
        return prepared.problem.with_feature(self, PipelineModel(pipeline))

    def default_tolerance(self, prepared: PreparedCase) -> float:
        return MEDIUM_TOLERANCE

    def unknowns(self, setup: Setup, earlier: list[March]) -> Iterator[Unknown]:
        if self.pipeline and setup.problem.heat:
            yield Pressure(self.pipeline, setup, earlier)

    def outputs(self, run: Run, known: Quantities) -> Quantities:
        """Refuse a fluid that crosses its saturation line. Above its critical point it has none."""
        if self.pipeline and self.pipeline.name:
            from bl_march.physics.fluids.boiling import vapour_pressure

            margin = pressures(run) - vapour_pressure(
                self.pipeline.name, run.prepared.fluid.temperature + run.layer.wall["bulk"]
            )
            if (crosses := margin[1:] * margin[:-1] < 0).any():
                is_liquid = margin[crosses.argmax()] > 0
                place = where_it_vanishes(run, margin * (1 if is_liquid else -1))
                raise CaseError(
                    f"stream.pressure: the fluid would {'flash' if is_liquid else 'condense'} "
                    f"at x = {rendered(place)}, "
                    "and only one phase can be marched. Change the pressure or the temperature."
                )
        return {}


MODEL = PipelineModel()
