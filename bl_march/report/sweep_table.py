"""A sweep in text: the numbers that `run` leads with, a row for each point."""

import numpy as np
import xarray as xr

from bl_march.reading.text import printable
from bl_march.records.text import Part, joined
from bl_march.report.answer import value_of
from bl_march.report.tables import Row, Table, quantity
from bl_march.results.headline import headline
from bl_march.results.polar import is_polar
from bl_march.results.sides import as_a_whole
from bl_march.results.stored_case import units_of
from bl_march.variables import MASS, VARIABLES

_MOST_ROWS, _MOST_ANSWERS, _MOST_ANGLES = 16, 4, 45
_LABELS = {name: each.label for name, each in VARIABLES.items()}
_OF_A_POLAR = {
    "lift_coefficient": "lift",
    "drag_coefficient": "drag",
    "moment_coefficient": "moment",
    "lift_to_drag": "L/D",
    "upper": "laminar to x/c: upper",
    "lower": "lower",
}


def point_of(sweep: xr.Dataset, index: int) -> xr.Dataset:
    status = sweep["status"]
    return sweep.isel(dict(zip(status.dims, np.unravel_index(index, status.shape), strict=True)))


def _setting(sweep: xr.Dataset, point: xr.Dataset, key: str) -> Part:
    return quantity(point, key) if point[key].dtype.kind in "fi" else printable(str(point[key].item()))[:30]


def _answer(sweep: xr.Dataset, point: xr.Dataset, name: str) -> Part:
    """One column holds the mass transfer in both directions, so a rate keeps its sign there."""
    condenses = name.startswith(MASS.rate) and point[name] < 0
    return joined("", ["-" * bool(condenses), value_of(sweep, name, point)])


def sweep_table(sweep: xr.Dataset) -> Table:
    keys, status, labels, most = sweep.attrs["parameters"].split(), sweep["status"], _LABELS, _MOST_ROWS
    if polar := is_polar(sweep):
        laminar_to = sweep["x_chord_transition"].fillna(1)
        sweep = sweep.assign({side: laminar_to.sel(side=side, drop=True) for side in ("upper", "lower")})
        labels, most = _LABELS | _OF_A_POLAR, _MOST_ANGLES
    sweep = as_a_whole(sweep)
    names = [*_OF_A_POLAR, *headline(sweep)[:1] * ("heat_rate" in sweep)] if polar else headline(sweep)[:_MOST_ANSWERS]
    rows: list[Row] = [(*keys, *(labels[name] + "*" * name.endswith("_whole") for name in names))]
    shown = np.unique(np.linspace(0, status.size - 1, most).round().astype(int))
    for index in shown:
        point = point_of(sweep, index)
        outcome = point["status"].item()
        answers = (outcome if outcome in ("refused", "failed") else _answer(sweep, point, name) for name in names)
        rows.append((*(_setting(sweep, point, key) for key in keys), *answers))
    notes = ["* of the whole body, from correlations"] * any(name.endswith("_whole") for name in names)
    notes += [f"These are {len(shown)} of the points; `bl-march export` gives all."] * (len(shown) < status.size)
    return Table("", rows, headed=True, notes=notes).shown(units_of(sweep.attrs))
