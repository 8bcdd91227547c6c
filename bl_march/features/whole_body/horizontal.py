"""The correlated values of a horizontal plate or laminar pipe. Free convection is blended with the marched h."""

import math
from collections.abc import Iterator

from bl_march.arrays import Array
from bl_march.features.whole_body.balance import WholeBody, transfer
from bl_march.physics.bodies.whole_body import HorizontalPlate, Law
from bl_march.records.diagnostic import NOTABLE, Finding, Severity, warning
from bl_march.records.uncertainty import Deviation, Uncertainty
from bl_march.simulation.answers import RISE
from bl_march.simulation.diagnostics.horizontal import stirring_of_a_duct
from bl_march.simulation.solve import Run
from bl_march.simulation.uncertainty.model_errors import MODEL_ERRORS, model_errors
from bl_march.simulation.uncertainty.ranges import Range, combined
from bl_march.simulation.uncertainty.regimes import regime_doubts
from bl_march.simulation.uncertainty.response import response
from bl_march.solver.problem import NEAR

_OF_A_PIPE = {"heat_rate": "heat_rate_whole", "T_outlet": "T_outlet_whole", "T_wall_max": "T_wall_whole"}


def _gravity(run: Run) -> float:
    buoyancy = run.prepared.case.buoyancy
    assert buoyancy
    return buoyancy.gravity * math.cos(buoyancy.angle or 0)


def _marched_h(run: Run) -> float:
    totals = run.layer.totals
    if run.layer.problem.species or not totals["rise"]:  # The mean difference may pass through zero on a wet wall.
        return run.once(response).nodes[NEAR].conductance / (run.prepared.geometry.span * totals["area"])
    return abs(totals["heat"] / totals["rise"])


def _plate(run: Run) -> HorizontalPlate:
    body, fluid, length = run.prepared.case.body, run.prepared.fluid, run.prepared.geometry.shape.length
    marched = 0.0
    if run.layer.problem.forced_speed:
        film = fluid.at(fluid.temperature + run.layer.totals["excess"] / run.layer.totals["area"] / 2)
        marched = _marched_h(run) / (film.conductivity * film.prandtl ** (1 / 3))
    size = length * body.width / (2 * (length + body.width))
    return HorizontalPlate(size, fluid.stream, fluid.at, _gravity(run), body.sides == 2, marched)


def of_a_plate(run: Run) -> WholeBody:
    geometry = run.prepared.geometry
    return transfer(run.prepared, _plate(run), geometry.span * geometry.shape.length)


def of_a_pipe(run: Run) -> WholeBody:
    respond, stream, duct = run.once(response), run.prepared.fluid.temperature, run.layer.problem.duct
    assert duct
    rayleigh, gain = stirring_of_a_duct(run, _gravity(run))
    change, h = respond(Deviation(h=gain)), _marched_h(run)
    values: dict[str, Array | float] = {
        whole: respond.own[name] + change.get(name, 0.0) + stream * name.startswith("T_")
        for name, whole in _OF_A_PIPE.items()
        if name != "T_wall_max" or RISE in respond.own
    }
    values["h_whole"] = (1 + gain) * h
    values["Nu_whole"] = (1 + gain) * h * duct.hydraulic_diameter / run.properties.conductivity
    per_nusselt = run.properties.conductivity / duct.hydraulic_diameter
    law = Law("ghajar_tam", (0, 1, 1, rayleigh), per_nusselt, h, 0.0, "the march")
    return WholeBody(values, dict.fromkeys(values, law))


def pipe_ranges(run: Run, whole: WholeBody, uncertainties: list[Uncertainty]) -> dict[str, Range]:
    respond, stream = run.once(response), run.prepared.fluid.temperature
    gain = float(whole.values["h_whole"]) / _marched_h(run) - 1
    base = respond(Deviation(h=gain))
    own = {name: float(value) - stream * name.startswith("T_") for name, value in whole.values.items()}

    def beside_the_stirring(deviation: Deviation) -> dict[str, float]:
        found = respond(deviation._replace(h=(1 + gain) * (1 + deviation.h) - 1))
        changes = {new: found.get(name, 0.0) - base.get(name, 0.0) for name, new in _OF_A_PIPE.items()}
        return changes | {name: deviation.h * own[name] for name in ("h_whole", "Nu_whole")}

    # Another regime takes the place of the secondary flow, and does not add to it.
    regimes = [
        each._replace(ends=tuple(end._replace(h=-gain / (1 + gain)) for end in each.ends))
        for each in run.once(regime_doubts)
    ]
    return combined(own, [*scatter_of(run, whole), *regimes, *uncertainties], beside_the_stirring)


def free_share(law: Law) -> float:
    """Return how much of a blended h rests on the correlation, and not on the march."""
    return law.alone**4 / (law.alone**4 + law.beside**4 or 1)


def scatter_of(run: Run, whole: WholeBody) -> Iterator[Uncertainty]:
    share = free_share(whole.laws["h_whole"])
    yield MODEL_ERRORS["horizontal plate or tube"].scatter("the scatter of the correlation", share)
    yield from model_errors(run) if run.layer.problem.forced_speed else ()


def face_of(run: Run) -> str:
    return "both faces" if run.prepared.case.body.sides == 2 else "upper face"


def plate_remarks(run: Run, whole: WholeBody) -> Iterator[Finding]:
    plate = _plate(run)
    if not run.layer.problem.forced_speed and run.prepared.case.buoyancy and not run.prepared.case.buoyancy.angle:
        yield warning(
            "marched_upright",
            "No layer runs along a horizontal plate in still fluid. So the profiles and the marched values are for the "
            "same plate standing upright. Only the values whose names end in _whole are for the horizontal one.",
        )
    upper, lower = (law.value for law in plate.faces(whole.excess))
    if not plate.both_faces and upper and abs(lower / upper - 1) > NOTABLE:
        yield warning(
            "upper_face",
            "The correlated values are for the upper face. On the lower face h is {ratio:.2f} times as high.",
            Severity.SLIGHT,
            ratio=lower / upper,
        )
