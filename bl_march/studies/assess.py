"""`assess`, which solves a case again without each of its assumptions."""

import json
from typing import NamedTuple

import numpy as np
import xarray as xr

from bl_march.api import Source, dataset_of, load_case
from bl_march.arrays import Array
from bl_march.case.model import Case
from bl_march.errors import CaseError, SolverError
from bl_march.floating_point import quiet_numpy
from bl_march.results.diagnostics import records_of
from bl_march.results.netcdf import at_the_end
from bl_march.results.sides import as_a_whole
from bl_march.results.stored_case import kind_of
from bl_march.simulation.one_thread import one_blas_thread
from bl_march.simulation.reruns import Effort, rerun
from bl_march.simulation.result import result_of, simulate
from bl_march.simulation.solve import Run
from bl_march.studies.assumptions import Assumption, assumptions_of

_NO_RESULT = "With this change the case has no result, so the assumption may matter a great deal."
_ROUND_OFF = 1e-9  # A smaller value, in K or W, is the zero of an adiabatic or unheated wall.


class _Row(NamedTuple):
    assumption: Assumption
    change: Array
    reason: str = ""
    warnings: str = ""


def _answers(result: xr.Dataset) -> dict[str, float]:
    kind, result = kind_of(result), at_the_end(result)
    result = as_a_whole(result).assign(result[["T_wall"]] if kind.heated else {})
    found = {
        "drag": float(result.get("drag_coefficient", result["drag"])),
        "heat_rate": np.nan,
        "temperature_rise": np.nan,
    }
    if kind.heated:
        extremes = np.array([result["T_wall_max"], result["T_wall"].min()]) - float(result.get("T_stream", 0))
        if kind.transient:
            extremes[0] = result["T_wall_peak"] - result["T_stream"]
        found |= {"heat_rate": float(result["heat_rate"]), "temperature_rise": float(max(extremes, key=abs))}
    return found | ({"pressure_drop": float(result["pressure_drop_outlet"])} if kind.duct else {})


def _lines(changes: dict[str, object]) -> str:
    """Return the changes as TOML. A key that must go is named in a comment."""
    tables: dict[str, list[str]] = {}
    for dotted, value in changes.items():
        table, _, key = dotted.partition(".")
        text = f"{value:.8g}" if isinstance(value, float) else json.dumps(value)
        tables.setdefault(table, []).append(f"# remove {key or 'this table'}" if value is None else f"{key} = {text}")
    return "\n".join(line for table, lines in tables.items() for line in (f"[{table}]", *lines))


def _applies(assumption: Assumption, case: Case) -> bool:
    """Return whether the case's rules allow the change."""
    try:
        load_case(case, assumption.changes)
    except CaseError:
        return False
    return True


def _row(assumption: Assumption, run: Run, case: Case, base: xr.Dataset) -> _Row:
    before = np.array(list(_answers(base).values()))
    try:
        lifted = dataset_of(result_of(rerun(run, assumption.changes, Effort.FULL, case), []))
    except (CaseError, SolverError):
        return _Row(assumption, np.nan * before, _NO_RESULT)
    after = np.array(list(_answers(lifted).values()))
    before[1:3][np.abs(before[1:3]) < _ROUND_OFF] = np.nan
    known = {each.subject for each in records_of(base)}
    new = [each.message for each in records_of(lifted) if each.subject not in known]
    if case.wall.temperature and "wall.emissivity" in assumption.changes:
        radiated = float(lifted["heat_radiated"].sum())
        new.insert(0, f"The wall also radiates {radiated:.3g} W, beside the {after[1]:.3g} W that the fluid takes.")
    return _Row(assumption, after / before - 1, warnings="\n".join(new))


@quiet_numpy()
@one_blas_thread()
def assess(case: Source) -> xr.Dataset:
    """Solve a case again without each of its assumptions in turn, to see which of them matter.

    Args:
        case: Anything that `load_case` takes.

    Returns:
        A Dataset on the dimension `assumption`, with the largest effect first. `change` is the relative change in each
        `quantity`: the drag, the heat rate, the wall's greatest difference from the stream's temperature, and a duct's
        pressure drop. `lines` is what to add to the case, and `warnings` has the new warnings of that run. Only the
        assumptions that apply to the case are listed. Where a run has no result, `change` is NaN and `reason` says so.

    Example:
        >>> import bl_march
        >>> case = {
        ...     "fluid": {"name": "air"},
        ...     "stream": {"velocity": "5 m/s", "temperature": "20 degC"},
        ...     "body": {"length": "0.5 m", "width": "1 m"},
        ...     "wall": {"heat_flux": "200 W/m^2"},
        ... }
        >>> bl_march.assess(case).change.dims
        ('assumption', 'quantity')
    """
    solved = simulate(load_case(case))
    base, case = dataset_of(solved), solved.run.prepared.case
    if case.model.auto:  # What it has switched on stays as it is.
        case = load_case(
            case, {"model.auto": False} | ({} if case.transition or case.start else {"wall.roughness": None})
        )
    rows = [
        _row(assumption, solved.run, case, base)
        for assumption in assumptions_of(case, at_the_end(base))
        if _applies(assumption, case)
    ]
    rows.sort(key=lambda row: -np.nan_to_num(np.abs(row.change), nan=-1).max())
    quantities = list(_answers(base))
    change = {"units": "1", "long_name": "relative change when the assumption is lifted"}
    return xr.Dataset(
        {
            "change": (
                ("assumption", "quantity"),
                np.reshape([row.change for row in rows], (-1, len(quantities))),
                change,
            ),
            "lines": ("assumption", [_lines(row.assumption.changes) for row in rows]),
            "reason": ("assumption", [row.reason for row in rows]),
            "warnings": ("assumption", [row.warnings for row in rows]),
        },
        {"assumption": [row.assumption.name for row in rows], "quantity": quantities},
        {"title": base.attrs["title"]},
    )
