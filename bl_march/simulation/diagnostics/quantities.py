"""The quantities that warnings mention, and the typical heat transfer by which they judge what is left out."""

from bl_march.arrays import Array
from bl_march.records.text import Quantity
from bl_march.simulation.solve import Run


def quantity(run: Run, value: float, units: str, digits: int) -> Quantity:
    return Quantity(float(value), "1" if run.prepared.case.dimensionless else units, digits)


def place(run: Run, x: float) -> Quantity:
    """Return the place on the surface. The solver's `x` counts from where the layer starts."""
    return quantity(run, run.prepared.geometry.start + x, "m", 5)


def first_place(run: Run, where: Array) -> Quantity:
    return place(run, run.layer.x[where.argmax()])


def mean_flux(run: Run) -> float:
    """Return the mean size of the heat flux in either direction, including latent heat and the work of friction."""
    totals = run.layer.totals
    return (totals["heat_turnover"] + abs(totals.get("heat_latent", 0))) / totals["area"]


def add_auto_or(run: Run, by_hand: str) -> str:
    """Return the advice to add `auto` or some keys. If `auto` is on already, only the keys can help."""
    return f"Add {by_hand}." if run.prepared.case.model.auto else f"Add [model] with auto = true, or {by_hand}."
