"""All the warnings about a run, the weightiest first. Each topic has a function `warnings(run, values)`."""

from bl_march.simulation.quantities import Quantities
from bl_march.simulation.solve import Run
from bl_march.simulation.validity import accuracy, extent, fluid, inputs, regime, speed, thin_layer

_TOPICS = (extent, regime, inputs, speed, fluid, thin_layer, accuracy)
_NEED_UNITS = (speed, fluid)


def warnings_about(run: Run, values: Quantities) -> list[str]:
    topics = [topic for topic in _TOPICS if not (run.posed.case.dimensionless and topic in _NEED_UNITS)]
    return [line for topic in topics for line in topic.warnings(run, values)]
