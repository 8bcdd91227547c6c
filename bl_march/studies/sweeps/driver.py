"""`sweep`: one case, solved over many values of its keys."""

import contextlib
import hashlib
import logging
import os
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
import xarray as xr

from bl_march import limits
from bl_march.api import Source, load_case
from bl_march.case.loading import as_toml
from bl_march.case.model import Case
from bl_march.errors import CaseError
from bl_march.reading.text import suggestion
from bl_march.results.netcdf import save
from bl_march.studies.sweeps.collection import Collection
from bl_march.studies.sweeps.journal import Journal
from bl_march.studies.sweeps.points import Points, frame_points, grid_points
from bl_march.studies.sweeps.table import table_points
from bl_march.studies.sweeps.workers import Job, solved_rows
from bl_march.variables import ALONG_THE_WALL
from bl_march.version import __version__

_log = logging.getLogger("bl_march")
_USUAL_CURVES = ("cf", "tau_wall", "Re_x", "Nu", "h", "q_wall", "T_wall")


def base_case(case: Source, points: Points, changes: Mapping[str, object] | None = None) -> Case:
    """Return the case by itself or, if it lacks a key that the sweep supplies, at a point that completes it."""
    try:
        return load_case(case, changes)
    except CaseError:
        for index in {0, points.count // 2, points.count - 1}:
            with contextlib.suppress(CaseError):
                return load_case(case, {**(changes or {}), **points.changes(index)})
        raise


def _curves(wanted: bool | str | Sequence[str], points: Points) -> tuple[str, ...]:
    names = _USUAL_CURVES if wanted is True else [wanted] if isinstance(wanted, str) else wanted or ()
    for name in names:
        if name not in ALONG_THE_WALL:
            raise CaseError(f"curves: {name!r} is not a wall variable.{suggestion(name, ALONG_THE_WALL)}")
    if len(names) * points.count > limits.SWEEP_POINTS:
        raise CaseError(f"curves: points × curves is over the limit of {limits.SWEEP_POINTS:,}. Keep fewer.")
    return tuple(dict.fromkeys(("x", *names))) if names else ()


def _case_text(case: Case) -> str:
    body = case.body
    return as_toml(case, body.length or 1.6 * (body.diameter or body.chord or 0) or 1.6, None)


def _fingerprint(job: Job, points: Points) -> str:
    """Return a hash of everything that could change a row, including the contents of data files."""
    digest = hashlib.sha256(repr((__version__, _case_text(job.base), job.curves, points.paired)).encode())
    for key, values in points.values.items():
        digest.update(repr((key, [value for value in values if not callable(value)])).encode())
        if points.coordinate(key).dtype == object:
            for value in {id(value) if callable(value) else repr(value): value for value in values}.values():
                with contextlib.suppress(CaseError):
                    digest.update(_case_text(load_case(job.base, {key: value})).encode())
    return digest.hexdigest()[:20]


@contextlib.contextmanager
def _progress_bar(total: int, done: int, shown: bool) -> Iterator[Callable[[int], None]]:
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    # The bar is redrawn by hand, since a drawing thread would make forking unsafe.
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), auto_refresh=False, disable=not shown) as bar:
        task, drawn = bar.add_task("sweep", total=total, completed=done), 0.0

        def advance(count: int) -> None:
            nonlocal drawn
            bar.advance(task, count)
            if time.monotonic() > drawn + 0.2:
                bar.refresh()
                drawn = time.monotonic()

        yield advance


def sweep(
    case: Source,
    vary: Mapping[str, Any] | pd.DataFrame | str | os.PathLike[str],
    *,
    paired: bool = False,
    curves: bool | Sequence[str] = False,
    workers: int | None = None,
    scheduler: str | None = None,
    output: str | os.PathLike[str] | None = None,
    progress: bool = False,
) -> xr.Dataset:
    """Solve a case at every combination of some values. docs/sweeps.md has more.

    Args:
        case: Anything that `load_case` takes.
        vary: Dotted keys, each with a list of values or a range such as "1:20:40". Values are in SI or have a unit. It
            may also be a DataFrame, or the path of a table file, with a row for each case.
        paired: Take the first value of every list together, then the second, and so on.
        curves: The names of wall values to keep along x, or True for all of them.
        workers: The number of processes. The default is one for each core.
        scheduler: The address of a dask scheduler, whose workers then solve the cases.
        output: A netCDF file to save the sweep in. If the sweep is interrupted, the same call continues it.
        progress: Show a progress bar.

    Returns:
        A Dataset of the scalar results in SI, with a dimension for each varied key, or one for all rows.

    Example:
        >>> import bl_march
        >>> case = {"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}}
        >>> swept = bl_march.sweep(case, {"dimensionless.reynolds": [1e4, 4e4]}, workers=1)
        >>> swept.cf_mean.round(5).values.tolist()
        [0.01328, 0.00664]
    """
    if isinstance(vary, str | os.PathLike):
        points = table_points(Path(vary))
    else:
        points = frame_points(vary) if isinstance(vary, pd.DataFrame) else grid_points(vary, paired)
    if workers is not None and not 1 <= workers <= limits.WORKERS:
        raise CaseError(f"workers: {workers} is out of range. Give a number from 1 to {limits.WORKERS}.")
    job, collection = Job(base_case(case, points), _curves(curves, points)), Collection(points)
    journal = Journal(Path(output), _fingerprint(job, points)) if output else None
    for row in journal.recorded() if journal else ():
        collection.add(row)
    missing = collection.missing()
    if done := points.count - len(missing):
        _log.warning("Resuming: %d of %d points are done.", done, points.count)
    elif journal and journal.path.exists():
        _log.warning("%s is from a different case or sweep; starting afresh.", journal.path)
        journal.remove()

    batches = solved_rows(job, points, missing, workers, scheduler)
    with _progress_bar(points.count, done, progress) as advance, contextlib.closing(batches):
        for rows in batches:
            if journal:
                journal.append(rows)
            for row in rows:
                collection.add(row)
            advance(len(rows))

    attributes = {"title": job.base.title or "Sweep", "case": _case_text(job.base)}
    result = collection.dataset(attributes, job.base.dimensionless is not None)
    if output and journal:
        save(result, output)
        journal.remove()
    return result
