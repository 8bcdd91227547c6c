"""A case's result as plain arrays, before it becomes a Dataset."""

from dataclasses import dataclass

from bl_march.case.loading import as_toml
from bl_march.case.model import Case
from bl_march.simulation.posing import set_up
from bl_march.simulation.quantities import Quantities, quantities
from bl_march.simulation.solve import Run, execute
from bl_march.simulation.validity.collect import advisories


@dataclass(frozen=True)
class Outcome:
    run: Run
    values: Quantities
    warnings: list[str]

    @property
    def status(self) -> str:
        return "separated" if self.run.layer.separation else "complete"

    def attributes(self) -> dict[str, str]:
        setup, (nx, ny) = self.run.setup, self.run.layer.grid
        return {
            "title": setup.case.title or "Boundary layer",
            "case": as_toml(setup.case, setup.surface.shape.length, setup.tolerance),
            "status": self.status,
            "warnings": "\n".join(self.warnings),
            "properties": setup.medium.method,
            "grid": f"{nx} x {ny}",
        }


def outcome(case: Case) -> Outcome:
    run = execute(set_up(case))
    values = quantities(run)
    return Outcome(run, values, advisories(run, values))
