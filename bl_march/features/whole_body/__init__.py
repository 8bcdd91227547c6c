"""Correlated values of a whole body, where the march cannot give them.

The march ends at separation on a cylinder or sphere, and on a plate whose buoyancy opposes its stream.
On a horizontal plate or pipe it leaves out the secondary flow.
"""

from bl_march.case.kind import has_buoyant_correlations, is_plain_and_horizontal
from bl_march.case.schema import Tables
from bl_march.features.interface import Rules


class WholeBodyRules(Rules):
    def applies(self, case: Tables) -> bool:
        in_a_stream = case.body.shape == "plate" and case.stream.velocity != 0 and has_buoyant_correlations(case)
        return case.body.shape in ("cylinder", "sphere") or in_a_stream or is_plain_and_horizontal(case)


RULES = WholeBodyRules()
