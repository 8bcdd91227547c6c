"""A sweep in text: the numbers that `run` leads with, a row for each point."""

from dataclasses import replace

import numpy as np
import xarray as xr

from bl_march.reading.text import printable
from bl_march.records.text import Part, Quantity, joined
from bl_march.records.units import rounded
from bl_march.report.answer import direction_of, label_of, sign_of, value_of
from bl_march.report.ranges import with_range
from bl_march.report.tables import Row, Table, quantity
from bl_march.results.headline import headline
from bl_march.results.polar import is_polar
from bl_march.results.sides import as_a_whole
from bl_march.results.stored_case import kind_of, typed_unit, units_of
from bl_march.variables import VARIABLES

_MOST_ROWS, _MOST_ANSWERS, _MOST_ANGLES = 16, 4, 45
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
    """A varied value is shown in the unit in which it was typed, unless a system of units is asked for."""
    if point[key].dtype.kind not in "fi":
        return printable(str(point[key].item()))[:30]
    unit = typed_unit(sweep, key)
    return f"{rounded(unit.from_si(float(point[key])))} {unit.label}" if unit else quantity(point, key)


def _answer(sweep: xr.Dataset, point: xr.Dataset, name: str) -> Part:
    """A column that holds both directions keeps its signs."""
    sign = sign_of(point, name)
    keeps_sign = sign < 0 and bool((sweep[name] > 0).any())
    shown = value_of(sweep, name, point)
    if keeps_sign and isinstance(shown, Quantity):
        return with_range(point, name, replace(shown, value=-shown.value), brief=True)
    return joined("", ["-" * keeps_sign, with_range(point, name, shown, sign, brief=True)])


def _heading(sweep: xr.Dataset, name: str) -> str:
    """A column in one direction says which, as the summary of one case does."""
    known = sweep[name].notnull().values.ravel()
    label = VARIABLES[name].label
    if known.any() and not ((sweep[name] > 0).any() and (sweep[name] < 0).any()):
        point = point_of(sweep, int(known.argmax()))
        way = "gain" if (point[name] < 0) != (kind_of(sweep).duct and name == "heat_rate") else "loss"
        label = f"{label} ({way})" if direction_of(point, name) else label_of(point, name)
    return label + "*" * name.endswith("_whole")


def sweep_table(sweep: xr.Dataset) -> Table:
    keys, status, labels, most = sweep.attrs["parameters"].split(), sweep["status"], dict[str, str](), _MOST_ROWS
    if polar := is_polar(sweep):
        laminar_to = sweep["x_chord_transition"].fillna(1)
        sweep = sweep.assign({side: laminar_to.sel(side=side, drop=True) for side in ("upper", "lower")})
        labels, most = _OF_A_POLAR, _MOST_ANGLES
    sweep = as_a_whole(sweep)
    names = [*_OF_A_POLAR, *headline(sweep)[:1] * ("heat_rate" in sweep)] if polar else headline(sweep)[:_MOST_ANSWERS]
    rows: list[Row] = [(*keys, *(labels.get(name) or _heading(sweep, name) for name in names))]
    shown = np.unique(np.linspace(0, status.size - 1, most).round().astype(int))
    for index in shown:
        point = point_of(sweep, index)
        outcome = point["status"].item()
        answers = (outcome if outcome in ("refused", "failed") else _answer(sweep, point, name) for name in names)
        rows.append((*(_setting(sweep, point, key) for key in keys), *answers))
    notes = ["* of the whole body, from correlations"] * any(name.endswith("_whole") for name in names)
    notes += [f"These are {len(shown)} of the points; `bl-march export` gives all."] * (len(shown) < status.size)
    return Table("", rows, headed=True, notes=notes).shown(units_of(sweep.attrs))
