"""The pressure of a long duct: friction warms a liquid, and a gas thins and cools as it expands."""

from bl_march.case.schema import DUCTS, Tables
from bl_march.features.interface import Rules


class PipelineRules(Rules):
    def applies(self, case: Tables) -> bool:
        return case.model.dissipation and case.body.shape in DUCTS


RULES = PipelineRules()
