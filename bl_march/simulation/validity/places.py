"""Places along the surface, in a warning's words."""

from bl_march.arrays import Array
from bl_march.simulation.solve import Run


def place(run: Run, x: float) -> str:
    """`x` is the solver's."""
    return f"x = {run.posed.geometry.start + x:.5g}{'' if run.posed.case.dimensionless else ' m'}"


def first_place(run: Run, where: Array) -> str:
    return place(run, run.layer.x[where.argmax()])
