"""`load_case` and `solve`: the way from a case to its Dataset."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import xarray as xr

from bl_march.case import loading
from bl_march.case.model import Case
from bl_march.reading.text import find_file
from bl_march.reading.toml_text import parse_toml
from bl_march.results import netcdf
from bl_march.results.dataset import build_dataset

if TYPE_CHECKING:
    from bl_march.simulation.result import CaseResult

Source = loading.Source | xr.Dataset


def load_case(source: Source, changes: Mapping[str, object] | None = None) -> Case:
    """Read a case and check it.

    Args:
        source: The path of a TOML file, a dict with the same tables, a Case, or a result, which holds its case.
        changes: New values by dotted key. A number is in SI, a string may have a unit, and None removes the key.

    Returns:
        The checked case, with all values in SI.

    Raises:
        CaseError: The input is wrong. The message names the key, the cause and the remedy.

    Example:
        >>> import bl_march
        >>> case = {
        ...     "fluid": {"name": "air"},
        ...     "stream": {"velocity": "5 m/s", "temperature": "20 degC"},
        ...     "body": {"length": "0.5 m", "width": "1 m"},
        ...     "wall": {"heat_flux": "200 W/m^2"},
        ... }
        >>> bl_march.load_case(case, {"body.length": "20 cm"}).body.length
        0.2
    """
    if isinstance(source, str | os.PathLike) and netcdf.is_netcdf(path := find_file(Path(source))):
        source = netcdf.load(path)
    if isinstance(source, xr.Dataset):
        source = parse_toml(netcdf.opened(source).attrs["case"])
    return loading.load_case(source, changes)


def dataset_of(result: "CaseResult") -> xr.Dataset:
    return build_dataset(
        result.values | result.history,
        result.attributes(),
        result.run.prepared.case.dimensionless is not None,
        result.notes,
    )


def solve(case: Source) -> xr.Dataset:
    """March a case. It prints nothing, and may be called from several threads.

    Args:
        case: Anything that `load_case` takes.

    Returns:
        A Dataset with the wall values along x, the fields and the totals. Each variable is in SI and has a `units`
        attribute. Separation is a result and not an error: see the attribute `status`, and `diagnostics(result)`.

    Raises:
        CaseError: The input is wrong.
        SolverError: The march failed.

    Example:
        >>> import bl_march
        >>> result = bl_march.solve({"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}})
        >>> result.status, round(float(result.cf_mean), 6)
        ('complete', 0.013282)
    """
    case = load_case(case)
    # The solver is imported only now, so that bad input is refused without waiting for numba.
    from bl_march.simulation.result import simulate

    return dataset_of(simulate(case))
