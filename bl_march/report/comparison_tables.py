"""The comparison's tables. Each is None where it has nothing to say."""

import math
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby, islice

import numpy as np
import xarray as xr

from bl_march.correlations import ALL
from bl_march.records.text import Part, Quantity, text
from bl_march.report.second_opinion import TOTALS, second_opinions
from bl_march.report.tables import WIDTH, Row, Table, aligned, percent, quantity, without_empty_columns
from bl_march.results.headline import is_correlated
from bl_march.results.stored_case import kind_of, units_of
from bl_march.theory.layer_kind import layer_kind

_LABELS = {
    "friction_factor": "f",
    "tau_wall": "wall shear",
    "cf": "cf",
    "Nu": "Nu",
    "delta_99": "δ99",
    "cf_mean": "mean cf",
    "Nu_mean": "mean Nu",
    "Sh": "Sh",
    "Sh_mean": "mean Sh",
}
_ANSWERS = {
    "T_wall_max": "hottest wall",
    "pressure_drop_outlet": "pressure drop",
    "drag": "drag",
    "heat_rate": "heat rate",
    "h_mean": "mean h",
}
_COMPARED_DIGITS = 5
_MOST_OPINIONS = 2
_SHARES_OF_THE_LENGTH = np.array([0.02, 0.1, 0.25, 0.5, 0.75, 0.9, 1])


def representative_station(result: xr.Dataset) -> int:
    """Return the station at which local values are quoted. It is the last heated one, but not next to separation."""
    x, separation = result["x"].values, float(result["x_separation"])
    wanted = x[-1] if math.isnan(separation) else separation / 2
    if kind_of(result).round_body and math.isnan(separation):
        wanted = min(wanted, math.pi / 4 * float(result["reference_length"]))  # This is the shoulder of the body.
    heated = np.any(
        [x < 0, *(np.nan_to_num(result[name].values) != 0 for name in ("h", "h_mass") if name in result)], axis=0
    )
    return int(np.where(heated | (not heated.any()), np.abs(x - wanted), np.inf).argmin())


def _difference(marched: float, other: float) -> str:
    difference = marched / other - 1 if other else math.nan
    if not math.isfinite(difference):
        return ""
    return (
        f"{difference:+.0e}"
        if abs(difference) < 1e-4
        else f"{100 * difference:+.{1 if abs(difference) > 0.01 else 2}f} %"
    )


def _gap(result: xr.Dataset, name: str, other: xr.DataArray) -> str:
    zero = float(result["T_stream"]) if name.startswith("T_") else 0
    return _difference(float(result[name]) - zero, float(other) - zero)


def _size(dataset: xr.Dataset, name: str) -> Quantity:
    """Return a value. A heat rate loses its sign, since the answer says whether it is a gain or a loss."""
    found = quantity(dataset, name)
    return replace(found, value=abs(found.value)) if name.startswith("heat_rate") else found


def _labelled_once(rows: Iterable[Row]) -> list[Row]:
    """Leave out the label and the marched value of a row that only adds another correlation to the row above."""
    return [
        row if index == 0 else ("", "", *row[2:])
        for _, same in groupby(rows, key=lambda row: row[0])
        for index, row in enumerate(same)
    ]


def _formula(at: xr.Dataset, stem: str) -> str:
    formula, remark = at[f"{stem}_formula"].item(), at[f"{stem}_remark"].item()
    return f"{formula}  [out of range: {remark}]" if remark and formula else formula


def _restates_the_input(result: xr.Dataset, name: str) -> bool:
    """Return whether a total is only the sum of the given heat flux, so that there is nothing to compare."""
    return name == "heat_rate" and layer_kind(result).heat_is_given


def _answers(comparison: xr.Dataset) -> Iterator[tuple[str, str, str]]:
    """Yield the name of each total that a correlation gives, the name of its value, and its formula."""
    for suffix, stem in (("correlation", "{}"), ("alternative", "{}_alternative")):
        for name in _ANSWERS:
            if np.isfinite(comparison.get(f"{name}_{suffix}", np.nan)):
                yield name, f"{name}_{suffix}", _formula(comparison, stem.format(name))


def whole_body(result: xr.Dataset, comparison: xr.Dataset) -> Table | None:
    kind = layer_kind(result)
    if not kind.round_body:
        return None
    rows = [
        ("total drag" if name == "drag" else _ANSWERS[name], replace(_size(comparison, value), digits=3), formula)
        for name, value, formula in sorted(_answers(comparison), key=lambda answer: answer[0] == "drag")
    ]
    return (
        Table(f"The whole {kind.shape}{', wake included' * (not kind.still)}, from correlations:", rows)
        if rows
        else None
    )


def textbook(result: xr.Dataset, comparison: xr.Dataset) -> Table | None:
    if layer_kind(result).far_from_the_textbook:
        return None
    rows = [
        (
            _ANSWERS[name],
            _size(result, name),
            _size(comparison, value),
            _gap(result, name, comparison[value]),
            formula,
        )
        for name, value, formula in _answers(comparison)
        if not _restates_the_input(result, name) and np.isfinite(result[name]) and result[name] != 0
    ]
    header = ("", "marched", "textbook", "diff.", "")
    return (
        Table(
            "Beside the textbook's correlations:",
            [header, *_labelled_once(rows)],
            True,
            second_opinions(result, comparison, TOTALS),
        )
        if rows
        else None
    )


def _local_row(result: xr.Dataset, at: xr.Dataset, name: str) -> Row | None:
    marched, exact, correlated = (float(at[f"{name}_{source}"]) for source in ("marched", "exact", "correlation"))
    if layer_kind(result).far_from_the_textbook:
        correlated = math.nan
    if not (math.isfinite(marched) and marched) or (math.isnan(exact) and math.isnan(correlated)):
        return None

    def cells(value: float) -> Row:
        shown = Quantity(value, result[name].attrs["units"], _COMPARED_DIGITS)
        return ("-", "") if math.isnan(value) else (shown, _difference(marched, value))

    formula = "" if math.isnan(correlated) else _formula(at, name)
    return _LABELS[name], cells(marched)[0], *cells(exact), *cells(correlated), formula


def _analogous(
    result: xr.Dataset, at: xr.Dataset, stems: tuple[str, ...] = ("chilton_colburn", "lewis")
) -> Iterator[Row]:
    """Yield the mean Sh beside other estimates of it, in the columns of `_brief_rows`."""
    for stem in stems:
        name = "Sh_mean" if stem == "correlation" else f"Sh_mean_{stem}"
        if at.get(f"{name}_in_range", False) and np.nan_to_num(marched := float(at["Sh_mean_marched"])):
            other = float(at[f"Sh_mean_{stem}"])
            cells = Quantity(marched, digits=_COMPARED_DIGITS), "", Quantity(other, digits=_COMPARED_DIGITS)
            yield "mean Sh", *cells, _difference(marched, other), at[f"{name}_formula"].item()


def local(result: xr.Dataset, comparison: xr.Dataset) -> Table | None:
    station = representative_station(result)
    at = comparison.isel(x=station)
    found = {name: row for name in _LABELS if f"{name}_marched" in at and (row := _local_row(result, at, name))}
    rows = list(found.values())
    if "Nu" in found and result["Pr"] < 0.6 and at["Nu_in_range"] and "Re_L" in result and not kind_of(result).duct:
        # The best-known formula is added, to show how far off it is here.
        law = ALL["laminar_nusselt"]
        usual = float(law.unchecked(at["Re_x"], result["Pr"]))
        cells = Quantity(usual, digits=_COMPARED_DIGITS), _difference(float(at["Nu_marched"]), usual)
        rows.insert(
            list(found).index("Nu") + 1, ("", "", "", "", *cells, f"{law.formula}  [out of range: needs {law.range}]")
        )
    for name in [name for name in found if f"{name}_alternative" in at][::-1]:
        if np.isfinite(other := float(at[f"{name}_alternative"])) and other != at[f"{name}_correlation"]:
            cells = Quantity(other, digits=_COMPARED_DIGITS), _difference(float(at[f"{name}_marched"]), other)
            rows.insert(rows.index(found[name]) + 1, ("", "", "", "", *cells, _formula(at, f"{name}_alternative")))
    for _, marched, _, *rest in _analogous(result, at):
        rows.append(
            ("", "", "", "", *rest)
            if "Sh_mean" in found or (rows[-1:] and rows[-1][0] == "mean Sh")
            else ("mean Sh", marched, "", "", *rest)
        )
    errors = {name: float(result[f"{name}_error"][station]) for name in ("cf", "Nu", "Sh") if name in found}
    estimates = ", ".join(f"{name} {percent(error)}" for name, error in errors.items() if error > 0)
    title = text(
        "At x = {x}{errors}; diff. is marched / other - 1:",
        x=quantity(at, "x"),
        errors=f" (numerical error: {estimates})" if estimates else "",
    )
    header = ("", "marched", "exact", "diff.", "correlation", "diff.", "")
    why = (
        []
        if layer_kind(result).far_from_the_textbook
        else second_opinions(result, at, ("friction_factor", "cf", "Nu", "Sh", "delta_99"))
    )
    return Table(title, without_empty_columns([header, *rows]), True, why) if rows else None


def analogies(result: xr.Dataset, comparison: xr.Dataset) -> Table | None:
    """Return 2 St/cf and 2 j/cf at heated stations that are spread along the surface."""
    if "reynolds_analogy" not in comparison:
        return None
    heated = np.flatnonzero(np.nan_to_num(comparison["reynolds_analogy"].values) != 0)
    if not len(heated):
        return None
    x = comparison["x"].values[heated]
    stations = heated[np.unique(np.abs(x[:, None] - x[-1] * _SHARES_OF_THE_LENGTH).argmin(axis=0))]
    names = ("x", "Re_x", "reynolds_analogy", "colburn_analogy")
    rows = [tuple(quantity(comparison.isel(x=station), name) for name in names) for station in stations]
    return Table(
        "Reynolds and Colburn analogies (1 where they hold):", [("x", "Re_x", "2 St/cf", "2 j/cf"), *rows], True
    )


def _brief_rows(result: xr.Dataset, comparison: xr.Dataset, at: xr.Dataset) -> Iterator[Row]:
    """Yield rows of label, marched, exact, textbook, difference and formula, with the most wanted first."""
    yield from islice(_analogous(result, at, ("correlation", "chilton_colburn", "lewis")), 1)
    kind = kind_of(result)
    friction = () if kind.circuit_board else ("cf_mean", "cf", "friction_factor", "tau_wall")[not kind.dimensionless :]
    totals = ["pressure_drop_outlet"] if kind.duct else ["drag"] * (not (kind.circuit_board or kind.dimensionless))
    for name in ("T_wall_max", "heat_rate", *totals):
        for value, stem in ((f"{name}_correlation", name), (f"{name}_alternative", f"{name}_alternative")):
            holds = comparison.get(f"{stem}_in_range", False) and np.isfinite(result[name]) and result[name] != 0
            if holds and not _restates_the_input(result, name):
                formula = comparison[f"{stem}_formula"].item()
                difference = _gap(result, name, comparison[value])
                yield (
                    _ANSWERS[name],
                    _size(result, name),
                    "",
                    _size(comparison, value),
                    difference,
                    formula,
                )
    for name in ("Nu_mean", *friction, "Nu", "Sh", "delta_99"):
        if f"{name}_marched" in at:
            values = [float(at[f"{name}_{source}"]) for source in ("marched", "exact", "correlation")]
            values[2] = values[2] if at[f"{name}_in_range"] else math.nan
            if np.nan_to_num(values[0]) and np.isfinite(values[1:]).any():
                units = result[name].attrs["units"]
                cells = (Quantity(each, units, _COMPARED_DIGITS) if math.isfinite(each) else "" for each in values)
                formula = at[f"{name}_formula"].item() * math.isfinite(values[2])
                yield _LABELS[name], *cells, _difference(values[0], values[2]), formula


def brief(result: xr.Dataset, comparison: xr.Dataset, most: int) -> Table | None:
    """Return up to `most` lines on what is exact, or correlated within its range, and why the two differ."""
    kind, at = layer_kind(result), comparison.isel(x=representative_station(result))
    if kind.round_body or kind.transient or is_correlated(result):
        return None
    rows, why = list(_brief_rows(result, comparison, at)), list[Part]()
    for count in () if kind.far_from_the_textbook else range(most, 0, -1):
        # Local values are explained only if they are shown. A sentence takes the room of two rows.
        shown = [name for name, label in _LABELS.items() if any(row[0] == label for row in rows[:count])]
        why = second_opinions(result, at, [*TOTALS, *shown])[:_MOST_OPINIONS]
        if min(count, len(rows)) + 2 * len(why) <= most:
            break
    rows = _labelled_once(rows[: most if kind.far_from_the_textbook else count])
    if not rows:
        return Table("", [], notes=why) if why else None
    header = ("", "marched", "exact", "textbook", "diff.", text("(local values at x = {x})", x=quantity(at, "x")))
    rows = without_empty_columns([header, *rows])
    cells = Table("", rows).cells(units_of(result.attrs))
    room = WIDTH - len(aligned([(*row[:-1], "|") for row in cells]).split("\n")[0]) + 1
    formulas = (textwrap.shorten(row[-1], room, placeholder=" …") for row in cells)
    return Table("", [(*row[:-1], formula) for row, formula in zip(rows, formulas, strict=True)], True, why)
