"""An assessment as a table, with or without bars."""

import numpy as np
import xarray as xr

from bl_march.report.tables import Row, Table, without_empty_columns

_BAR_WIDTH = 20
_HEADINGS = {
    "drag": "drag",
    "heat_rate": "heat rate",
    "temperature_rise": "wall's rise",
    "pressure_drop": "pressure drop",
}
_SLIGHT = 5e-4  # A smaller change rounds to 0.0 %.


def _percent(change: float) -> str:
    return "-" if np.isnan(change) else "0.0 %" if abs(change) < _SLIGHT else f"{100 * change:+.1f} %"


def assessment_table(assessment: xr.Dataset, bars: bool = False) -> Table:
    largest = np.nan_to_num(np.abs(assessment["change"].values)).max(axis=1, initial=0)
    rows: list[Row] = [
        ("with", *(_HEADINGS[name] for name in assessment["quantity"].values), "largest", "add to the case")
    ]
    notes = []
    for index, name in enumerate(assessment["assumption"].values):
        each = assessment.isel(assumption=index)
        if reason := each["reason"].item():
            notes.append(f"{name.capitalize()}: {reason}")
            continue
        bar = "#" * round(_BAR_WIDTH * largest[index] / max(largest.max(), _SLIGHT)) * bool(largest[index] > _SLIGHT)
        rows.append((name, *map(_percent, each["change"].values), bar * bars, each["lines"].item().replace("\n", " ")))
        if largest[index] > _SLIGHT or name == "black wall":
            notes += [f"With {name}: {line}" for line in each["warnings"].item().splitlines()[:1]]
    shown = without_empty_columns(rows) if rows[1:] else [("No assumption is left that a key could lift.",)]
    return Table("What each assumption is worth:", shown, headed=True, notes=notes)
