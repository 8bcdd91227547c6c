"""A result's headline figures and its comparison, as rows of text."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import xarray as xr

from bl_march.correlations import colburn_analogy, laminar_nusselt
from bl_march.output.variables import printed
from bl_march.reading.text import printable
from bl_march.theory.layer_kind import stored_case

Row = tuple[str, ...]
COMPARISON_HEADER = ("", "marched", "exact", "diff.", "correlation", "diff.", "")
ANALOGY_HEADER = ("x", "Re_x", "2 St/cf", "2 j/cf")


def aligned(rows: Sequence[Row]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(("  " + "  ".join(map(str.ljust, row, widths))).rstrip() for row in rows)


def with_unit(variable: xr.DataArray, digits: int = 6) -> str:
    value, unit = float(variable), printed(variable.attrs["units"])
    if math.isnan(value):
        return "undefined"
    text = f"{value:.{digits}g}{'' if unit == '°' else ' '}{unit}".strip()
    return f"{text} ({value - 273.15:.2f} °C)" if unit == "K" else text


def _with_error(result: xr.Dataset, name: str) -> str:
    error = float(result[f"{name}_error"])
    return with_unit(result[name]) + (f"  (relative error {error:.0e})" if error > 0 else "")


def _extent(result: xr.Dataset) -> str:
    body = stored_case(result)["body"]
    sides = {1: ", one side", 2: ", both sides"}.get(body.get("sides"), "")
    attached = ", attached part only" if result.attrs["status"] == "separated" else ""
    return f"{with_unit(result['area'])} ({body['shape']}{sides}{attached})"


def _properties(result: xr.Dataset) -> Iterator[Row]:
    if "T_properties" not in result:
        return
    method = {
        "film": "at the film temperature",
        "stream": "at the stream's",
        "variable": "vary; groups use the stream's at",
    }
    yield "properties", f"{method[result.attrs['properties']]} {with_unit(result['T_properties'])}"
    symbols = {"density": "ρ", "viscosity": "μ", "conductivity": "k", "specific_heat": "cp"}
    yield "", ", ".join(f"{symbol} = {with_unit(result[name], 5)}" for name, symbol in symbols.items())


def headline_rows(result: xr.Dataset) -> list[Row]:
    rows: list[Row] = [(name, with_unit(result[name])) for name in ("Re_L", "Pr") if name in result]
    rows += [*_properties(result), ("area", _extent(result)), ("drag", _with_error(result, "drag"))]
    if "heat_rate" in result:
        rows += [("heat rate", _with_error(result, "heat_rate")), ("mean h", with_unit(result["h_mean"]))]
        if np.ptp(result["T_wall"].values) > 0 or "T_adiabatic" in result:
            rows += [("mean wall", with_unit(result["T_wall_mean"])), ("hottest wall", with_unit(result["T_wall_max"]))]
    if "T_adiabatic" in result:
        factor = float(result["recovery_factor"][-1])
        rows.append(
            ("adiabatic wall", f"{with_unit(result['T_adiabatic'][-1])} at the end, recovery factor {factor:.5g}")
        )
    for name, label in (("x_transition", "transition"), ("x_separation", "separation")):
        if np.isfinite(result[name]):
            angle = (
                f", {with_unit(result['separation_angle'], 5)}"
                if label == "separation" and "separation_angle" in result
                else ""
            )
            rows.append((label, f"x = {with_unit(result[name], 5)}{angle}"))
    return rows


def _beside(marched: float, other: float) -> Row:
    """The other value, and by how much the marched one differs from it."""
    if math.isnan(other):
        return "-", ""
    difference = marched / other - 1
    text = (
        ""
        if math.isnan(difference)
        else f"{difference:+.0e}"
        if abs(difference) < 1e-4
        else f"{100 * difference:+.2f} %"
    )
    return f"{other:.7g}", text


def _formula(formula: object, remark: object) -> str:
    return f"{formula}  [out of range: {remark}]" if str(remark) and str(formula) else str(formula)


def _compared(label: str, at: xr.Dataset, name: str) -> Row:
    marched, exact, correlated = (float(at[f"{name}_{source}"]) for source in ("marched", "exact", "correlation"))
    formula = _formula(at[f"{name}_formula"].item(), at[f"{name}_remark"].item())
    return label, f"{marched:.7g}", *_beside(marched, exact), *_beside(marched, correlated), formula


def comparison_rows(result: xr.Dataset, comparison: xr.Dataset) -> tuple[str, list[Row]]:
    """Where the local values are taken, and the table. Next to separation they would say nothing."""
    separation = float(result["x_separation"])
    station = -1 if math.isnan(separation) else int(np.abs(result["x"].values - separation / 2).argmin())
    at, length = comparison.isel(x=station), printed(result["x"].attrs["units"])
    labels = {
        "cf": "cf",
        "Nu": "Nu",
        "delta_99": f"δ99 ({length})" if length else "δ99",
        "cf_mean": "mean cf",
        "Nu_mean": "mean Nu",
    }
    rows = {
        name: _compared(label, at, name)
        for name, label in labels.items()
        if np.isfinite(at.get(f"{name}_marched", np.nan))
    }
    table = list(rows.values())
    if "Nu" in rows and float(result["Pr"]) < 0.6 and not at["Nu_remark"].item():
        # The formula that everyone knows, to show how far off it is here.
        usual = float(laminar_nusselt.unchecked(at["Re_x"], result["Pr"]))
        remark = _formula(laminar_nusselt.formula, f"needs {laminar_nusselt.range}")
        table.insert(2, ("", "", "", "", *_beside(float(at["Nu_marched"]), usual), remark))
    if "Nu_whole_correlation" in at:
        formula = _formula("Zukauskas, front and wake together", at["Nu_whole_remark"].item())
        table.append(("whole cylinder: mean Nu", "-", "-", "", f"{float(at['Nu_whole_correlation']):.5g}", "", formula))
        table.append(
            ("whole cylinder: heat rate", "-", "-", "", with_unit(at["heat_rate_whole_correlation"], 5), "", formula)
        )
    errors = {name: float(result[f"{name}_error"][station]) for name in ("cf", "Nu") if name in rows}
    estimates = ", ".join(f"{name} {error:.0e}" for name, error in errors.items() if error > 0)
    return f"x = {with_unit(at['x'], 5)}{f' (estimated error: {estimates})' if estimates else ''}", table


def analogy_rows(comparison: xr.Dataset) -> list[Row]:
    """2 St/cf and 2 j/cf at stations spread along the surface; each is 1 where its analogy holds."""
    if "reynolds_analogy" not in comparison:
        return []
    x = comparison["x"].values
    stations = np.unique(np.abs(x[:, None] - x[-1] * np.array([0.02, 0.1, 0.25, 0.5, 0.75, 0.9, 1])).argmin(axis=0))
    names = ("x", "Re_x", "reynolds_analogy", "colburn_analogy")
    return [tuple(with_unit(comparison[name][station], 4) for name in names) for station in stations]


def warning_lines(dataset: xr.Dataset) -> list[str]:
    return str(dataset.attrs.get("warnings", "")).splitlines()


def summary(result: xr.Dataset, comparison: xr.Dataset, analogies: bool = False) -> str:
    place, table = comparison_rows(result, comparison)
    parts = [
        f"{result.attrs['title']} ({result.attrs['status']})\n{aligned(headline_rows(result))}",
        f"At {place}, and the means; diff. is marched / other - 1:\n{aligned([COMPARISON_HEADER, *table])}",
    ]
    if analogies and (rows := analogy_rows(comparison)):
        parts.append(f"Reynolds and Colburn analogies (1 where they hold):\n{aligned([ANALOGY_HEADER, *rows])}")
    if lines := warning_lines(result):
        parts.append("\n".join(f"warning: {line}" for line in lines))
    return printable("\n\n".join(parts))


def analogy_summary(found: xr.Dataset, given: str) -> str:
    labels = {"area": "area", "Pr": "Pr", "drag": "drag", "cf_mean": "mean cf", "St": "St", "h_mean": "mean h"}
    notes = {"drag": "by the analogy", "h_mean": "by the analogy"} | {given: "given"}
    rows = [
        (label, with_unit(found[name], 3 if name != "Pr" else 4), notes.get(name, "")) for name, label in labels.items()
    ]
    heading = f"Chilton-Colburn analogy, {colburn_analogy.formula}: a correlation, not a marched value."
    return "\n".join([heading, aligned(rows), *(f"warning: {line}" for line in warning_lines(found))])
