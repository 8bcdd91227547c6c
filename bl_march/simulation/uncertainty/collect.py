"""The ends of the ranges, as variables of the result."""

import math
from collections.abc import Mapping

from bl_march.records.uncertainty import Deviation, Uncertainty, scatter
from bl_march.simulation.answers import RISE
from bl_march.simulation.solve import Quantities, Run
from bl_march.simulation.uncertainty.ranges import Range, combined
from bl_march.simulation.uncertainty.response import response
from bl_march.variables import MASS


def marched_ranges(run: Run, values: Quantities, uncertainties: list[Uncertainty]) -> dict[str, Range]:
    respond = run.once(response)
    found = combined({name: value for name, value in respond.own.items() if name != RISE}, uncertainties, respond)
    if (mean := respond.own.get("T_wall_max")) and "T_surface" in values:
        # The hottest point of a board is as uncertain as the mean across its width is, in proportion.
        factor, (below, above, cause) = (
            abs((float(values["T_wall_max"]) - run.prepared.fluid.temperature) / mean),
            found["T_wall_max"],
        )
        found["T_wall_max"] = Range(factor * below, factor * above, cause)
    if (species := run.layer.problem.species) and not species.sources:  # A dry wall cannot give anything off.
        found[MASS.rate] = found[MASS.rate]._replace(above=min(found[MASS.rate].above, -respond.own[MASS.rate]))
    return found


def airfoil_ranges(values: Quantities, uncertainties: list[Uncertainty]) -> dict[str, Range]:
    lift, drag = (float(values[name]) for name in ("lift_coefficient", "drag_coefficient"))

    def respond(deviation: Deviation) -> dict[str, float]:
        """A positive change of the lift is one away from zero."""
        return {
            "lift_coefficient": deviation.lift * (1 if lift >= 0 else -1),
            "drag_coefficient": deviation.profile_drag * drag,
        }

    errors = [float(values.get(f"{name}_coefficient_error", 0)) for name in ("drag", "lift")]
    numerical = scatter("the numerical error", Deviation(profile_drag=errors[0], lift=errors[1]))
    return combined({"lift_coefficient": math.nan, "drag_coefficient": drag}, [numerical, *uncertainties], respond)


def ends_of(values: Quantities, ranges: Mapping[str, Range]) -> Quantities:
    found: Quantities = {}
    for name, (below, above, _) in ranges.items():
        found[f"{name}_low"], found[f"{name}_high"] = values[name] + below, values[name] + above
    return found
