"""One self-contained HTML page about a result."""

from collections.abc import Iterator
from importlib.resources import files
from pathlib import Path

import jinja2
import xarray as xr

from bl_march.case.schema import KINDS, LISTED_PARTS, WALLS
from bl_march.errors import CaseError, SolverError
from bl_march.files import write_text
from bl_march.plots.saving import data_url
from bl_march.plots.sheets import applicable_kinds, sheet
from bl_march.plots.studies import assessment_chart
from bl_march.reading.toml_text import TomlTable
from bl_march.report import summary
from bl_march.report.airfoil import airfoil_tables
from bl_march.report.assessment_table import assessment_table
from bl_march.report.assumptions import assumptions
from bl_march.report.tables import Table
from bl_march.results.diagnostics import shown_warnings
from bl_march.results.netcdf import layers_of
from bl_march.results.stored_case import kind_of, shown_unit, stored_case, units_of
from bl_march.studies.assess import assess
from bl_march.theory.comparison import compare

_DPI = 100


def _assumptions(result: xr.Dataset) -> Iterator[str]:
    case = stored_case(result)
    yield f"This result assumes: {assumptions(result)}."
    if not (kind_of(result).duct or case["model"].get("interaction")):
        yield "The layer is thin and attached, and does not act back on the stream. Marched drag is friction only."
    if "dimensionless" in case:
        yield "Dimensionless: lengths are in L, speeds in U, and T is (T - T∞)/(Tw - T∞)."
    yield (
        f"Crank-Nicolson march in the {case['numerics']['frame']} frame, on {result.attrs['grid']} intervals at the "
        "finest. A numerical error is that of the grid, not of the physical model."
    )
    if "drag_low" in result:
        yield "A range holds the real value nine times in ten. It does not include the uncertainty of the inputs."


def _input_text(key: str, value: object, dimensionless: bool) -> str:
    kind = KINDS.get(key)
    if isinstance(value, dict):
        rows = next((len(column) for column in value.values() if isinstance(column, list)), 0)
        return f"a table of {rows} rows" if rows else ", ".join(f"{part} = {text}" for part, text in value.items())
    if isinstance(value, float) and kind:
        return f"{value:.8g} {'' if dimensionless and any(kind.dimensions) else shown_unit(kind.si, {}).label}"
    return str(value).lower() if isinstance(value, bool) else str(value)


def _rows(prefix: str, table: TomlTable, dimensionless: bool) -> Iterator[tuple[str, str]]:
    for name, value in table.items():
        key = f"{prefix}.{name}"
        if prefix in WALLS and name in LISTED_PARTS:
            for number, part in enumerate(value, 1):
                texts = (f"{each} = {_input_text(f'{key}.{each}', part[each], dimensionless)}" for each in part)
                yield f"{key}.{number}", ", ".join(texts)
        elif key == "wall.back":
            yield from _rows(key, value, dimensionless)
        else:
            yield key, _input_text(key, value, dimensionless)


def _inputs(result: xr.Dataset) -> Iterator[tuple[str, str]]:
    case = stored_case(result)
    for name, table in case.items():
        yield from _rows(name, table, "dimensionless" in case) if isinstance(table, dict) else ()


def _figures(result: xr.Dataset) -> Iterator[tuple[str, str]]:
    for kind, caption in applicable_kinds(result).items():
        yield caption, data_url(sheet(result, kind, titled=False), _DPI)


def _assessed(result: xr.Dataset) -> dict[str, object]:
    try:
        assessment = assess(result)
    except (CaseError, SolverError):
        return {"worth": Table("", (), notes=["This release cannot solve the stored case again."]), "chart": ""}
    any_run = assessment["change"].notnull().any()
    return {
        "worth": assessment_table(assessment),
        "chart": data_url(assessment_chart(assessment), _DPI) if any_run else "",
    }


def write_report(result: xr.Dataset, path: Path) -> None:
    layers = layers_of(result)
    first = next(iter(layers.values()))
    whole = airfoil_tables(result, first, full=True) if "upper" in layers else None
    template = files("bl_march.report").joinpath("page.html").read_text(encoding="utf-8")
    page = (
        jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
        .from_string(template)
        .render(
            attrs=result.attrs,
            warnings=shown_warnings(result, result, every=True),
            tables=[each.shown(units_of(result.attrs)) for each in whole or summary.full_tables(first, compare(first))],
            assumptions=_assumptions(first),
            inputs=_inputs(result),
            figures=_figures(result),
            **_assessed(result),
        )
    )
    write_text(path, page)
