"""Wall values, profiles and sweeps as CSV, with the unit in each heading."""

import csv
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import xarray as xr

from bl_march.arrays import Array
from bl_march.files import replacing
from bl_march.records.units import ShownUnit
from bl_march.results.headline import headline
from bl_march.results.netcdf import at_the_end, layers_of
from bl_march.results.sampling import field_names, profile
from bl_march.results.sides import as_a_whole
from bl_march.results.stored_case import shown_unit, stored_unit, typed_unit


def _text(value: str) -> str:
    text = " | ".join(value.splitlines())
    # A spreadsheet would run such text as a formula.
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _cells(column: Array) -> list[object]:
    """A missing number leaves its cell empty."""
    cells = np.where(column != column, "", column.astype(object)).tolist()
    return cells if column.dtype.kind == "f" else [_text(each) if isinstance(each, str) else each for each in cells]


def _write(
    path: Path,
    parts: list[xr.Dataset],
    names: Sequence[str],
    dimensions: Sequence[str],
    own_units: Mapping[str, ShownUnit] | None = None,
) -> None:
    """Write a row for each point of `dimensions`, with one part after the other."""
    columns, headings = [], []
    for name in names:
        spread = (each[name].variable.set_dims({own: each.sizes[own] for own in dimensions}) for each in parts)
        values, units = np.concatenate([each.values.ravel() for each in spread]), parts[0][name].attrs.get("units")
        unit = stored_unit(units, parts[0].attrs) if units and values.dtype.kind in "fi" else None
        unit = (own_units or {}).get(name, unit)
        converted = unit.from_si(values) if unit and unit[1:] != (1, 0) else values
        # A conversion leaves noise in the last digit, as in 59.99999999999999 °C.
        columns.append(
            np.array([float(f"{each:.12g}") for each in converted]) if name in (own_units or {}) else converted
        )
        headings.append(f"{name} [{unit.label or '1'}]" if unit else name)
    with replacing(path) as scratch, scratch.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(headings)
        for start in range(0, len(columns[0]), 10_000):
            writer.writerows(zip(*(_cells(column[start : start + 10_000]) for column in columns), strict=True))


def write_wall(result: xr.Dataset, path: Path) -> None:
    layers = list(layers_of(result).values())
    names = [str(name) for name in layers[0].data_vars if layers[0][name].dims == ("x",)]
    _write(path, layers, [*["side"] * (len(layers) - 1), "x", *names], ["x"])


def write_history(result: xr.Dataset, path: Path) -> None:
    """Write a row for each time. Each heater has columns of its own."""
    table, names = result, [str(name) for name in result.data_vars if result[name].dims == ("time",)]
    for name in (str(name) for name in result.data_vars if result[name].dims == ("time", "heater")):
        columns = {f"{name}.{label}": result[name].sel(heater=label, drop=True) for label in result["heater"].values}
        table, names = table.assign(columns), [*names, *columns]
    _write(path, [table], ["time", *names], ["time"])


def write_profiles(result: xr.Dataset, path: Path, places: Sequence[float | str]) -> None:
    """Write the profiles at `places`, or at every station if there are none."""
    layers = list(layers_of(result).values())
    names = [*["side"] * (len(layers) - 1), "x", "eta", "y", *field_names(layers[0])]
    for index, layer in enumerate(layers if places else ()):
        profiles = xr.concat([profile(layer, x) for x in places], "x", data_vars="all", coords="all", join="exact")
        layers[index] = profiles.assign_coords(side=layer.get("side", "")).assign_attrs(result.attrs)
    _write(path, layers, names, ["x", "eta"])


def write_sweep(sweep: xr.Dataset, path: Path) -> None:
    dimensions, table = [str(dimension) for dimension in sweep["status"].dims], as_a_whole(sweep)
    scalars = [
        str(name) for name in table.data_vars if set(table[name].dims) == set(dimensions) and name != "diagnostics"
    ]
    for name, values in sweep.data_vars.items():
        if (own := set(values.dims) - set(dimensions)) in ({"heater"}, {"side"}):
            part = own.pop()
            columns = {f"{name}.{label}": values.sel({part: label}, drop=True) for label in sweep[part].values}
            table, scalars = table.assign(columns), [*scalars, *columns]
    _write(path, [table], [*sweep.attrs["parameters"].split(), *scalars], dimensions)


def write_brief(result: xr.Dataset, path: Path) -> None:
    """Write the varied keys and the headline values with their ranges, in the units that the user typed."""
    table, keys = as_a_whole(at_the_end(result)), result.attrs.get("parameters", "").split()
    answers = [name + end for name in headline(table) for end in ("", "_low", "_high") if name + end in table]
    units = {name: shown_unit(table[name].attrs["units"], result.attrs) for name in answers}
    for key in (key for key in keys if table[key].dtype.kind in "fi"):
        units[key] = typed_unit(result, key) or shown_unit(table[key].attrs["units"], result.attrs)
    dimensions = [str(each) for each in table["status"].dims] if keys else []
    _write(path, [table], [*keys, *answers, *["status"] * bool(keys)], dimensions, units)
