"""The ranges of a whole body's values, from the scatter of their correlations and from what the case leaves out."""

from collections.abc import Iterator

import numpy as np

from bl_march.features.whole_body.balance import WholeBody
from bl_march.records.uncertainty import Deviation, Uncertainty, scatter
from bl_march.simulation.answers import answers
from bl_march.simulation.solve import Run
from bl_march.simulation.uncertainty.model_errors import BEYOND_THE_MODEL, MODEL_ERRORS
from bl_march.simulation.uncertainty.ranges import Range, combined
from bl_march.variables import MASS, RANGED

_MASS_RATE = f"{MASS.rate}_whole"
_DRAG_CRISIS = 0.75  # Past the range of its correlation, a body's drag may fall by this share.


def of_the_correlations(run: Run, whole: WholeBody, difference: str) -> Iterator[Uncertainty]:
    """A correlation is as uncertain as its own data scatter, or as it differs from the others if that is more."""
    values, laws = whole.values, whole.laws
    row = MODEL_ERRORS[f"whole body in {'a stream' if run.prepared.geometry.velocity else 'still fluid'}"]
    of_drag, of_heat, of_mass = (
        float(values.get(f"{name}_spread", 0)) for name in ("drag_whole", "heat_rate_whole", _MASS_RATE)
    )
    friction, h = np.fmax(row, [of_drag, np.fmax(of_heat, of_mass)]).tolist()
    yield scatter(
        "the scatter of the correlation", Deviation(friction, h, h_back=MODEL_ERRORS["correlation for a back"].h)
    )
    if (law := laws.get("h_whole")) and law.beside:
        # The blend holds for a stream across gravity. An opposing stream gives less, and an aiding one more.
        yield MODEL_ERRORS["whole body in mixed convection"].scatter(
            "free and forced convection mix", (law.beside / law.alone) ** 2
        )
    failing = {name for name, law in laws.items() if not law.holds}
    outside = Deviation(_DRAG_CRISIS * ("drag_whole" in failing), BEYOND_THE_MODEL.h * bool(failing - {"drag_whole"}))
    yield scatter("the correlation is out of its range", outside)
    if difference:
        yield BEYOND_THE_MODEL.scatter(f"the correlation is for a body without {difference}")


def whole_body_ranges(run: Run, whole: WholeBody, uncertainties: list[Uncertainty]) -> dict[str, Range]:
    values, node = whole.values, whole.node
    stream, marched = run.prepared.fluid.temperature, run.once(answers)
    own = {name: float(value) - stream * name.startswith("T_") for name, value in values.items() if name in RANGED}

    def respond(deviation: Deviation) -> dict[str, float]:
        of_mass = (1 + deviation.h) * (1 + deviation.h_mass) - 1
        shares = {
            "drag_whole": deviation.friction,
            "h_whole": deviation.h,
            "Nu_whole": deviation.h,
            "Sh_whole": of_mass,
        }
        found = {}
        if node:
            change = node.change(deviation)
            of_mass = change.latent / node.latent if node.latent else of_mass
            found = {"T_wall_whole": change.temperature, "heat_rate_whole": change.sensible}
            if marched.get("heat_rate"):  # What a rerun adds to the marched heat holds for the whole in proportion.
                found["heat_rate_whole"] += node.sensible * deviation.answers.get("heat_rate", 0) / marched["heat_rate"]
            if "heat_radiated_whole" in own and "T_wall_whole" in own:
                hot = stream + own["T_wall_whole"]
                shares["heat_radiated_whole"] = ((hot + change.temperature) ** 4 - hot**4) / (
                    hot**4 - stream**4 or np.inf
                )
        shares |= {_MASS_RATE: of_mass, "heat_latent_whole": of_mass}
        return found | {name: share * own[name] for name, share in shares.items() if name in own}

    return combined(own, uncertainties, respond)
