"""Results and sweeps as netCDF-4 files."""

import os
import threading
from importlib.util import find_spec
from pathlib import Path
from typing import Literal

import numpy as np
import xarray as xr

from bl_march.errors import CaseError
from bl_march.files import replacing, write_failure
from bl_march.reading.text import find_file
from bl_march.results.dataset import FORMAT_VERSION
from bl_march.results.sides import has_sides, unpadded

Result = xr.Dataset | str | os.PathLike[str]

_SIGNATURES = (b"\x89HDF", b"CDF\x01", b"CDF\x02", b"CDF\x05")
_ESSENTIALS = (
    "x",
    "eta",
    "y",
    "u",
    "v",
    "drag",
    "x_separation",
    "x_transition",
    "tau_wall",
    "delta_99",
    "intermittency",
    "cf_error",
    "area",
    "density",
)
_IN_A_STREAM = ("u_edge", "Re_x", "cf", "Re_L", "cf_mean")
# netCDF4 has no wheel for Apple silicon before macOS 14, so Macs get h5netcdf. Both write the same format.
ENGINE: Literal["netcdf4", "h5netcdf"] = "netcdf4" if find_spec("netCDF4") else "h5netcdf"
_library_lock = threading.Lock()  # HDF5 is not safe to enter from two threads.


def is_netcdf(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return path.suffix.lower() == ".nc" or file.read(4) in _SIGNATURES
    except OSError:
        return False


def is_sweep(dataset: xr.Dataset) -> bool:
    return "parameters" in dataset.attrs


def save(result: xr.Dataset, path: str | os.PathLike[str]) -> None:
    """Write a result or a sweep as a netCDF file.

    Args:
        result: The Dataset that `solve`, `find` or `sweep` returned.
        path: The file to write. One that exists is replaced.

    Raises:
        WriteError: The file could not be written. Whatever was at `path` is then unchanged.

    Example:
        >>> import bl_march
        >>> result = bl_march.solve({"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}})
        >>> bl_march.save(result, "plate.nc")
    """
    stored = result.copy()
    for name in stored.indexes:
        stored[name].encoding["_FillValue"] = None  # CF forbids a fill value on a coordinate.
    for name in {"heater", "side"} & set(stored.indexes):
        stored[name].encoding["dtype"] = "S1"  # CF takes names as characters, and not as a coordinate of strings.
    with _library_lock, replacing(path) as scratch:
        try:
            stored.to_netcdf(scratch, engine=ENGINE)
        except (TypeError, ValueError) as error:  # There is an attribute or a name that netCDF cannot hold.
            raise write_failure(Path(path), error) from error


def _check_ours(dataset: xr.Dataset, name: str) -> None:
    version = dataset.attrs.get("format_version")
    ours = str(dataset.attrs.get("source", "")).startswith("bl-march") and isinstance(version, int | np.integer)
    if ours and int(version or 0) > FORMAT_VERSION:
        raise CaseError(
            f"{name} has format_version {version}, and this bl-march reads up to {FORMAT_VERSION}. Upgrade bl-march."
        )
    essentials = ("status",) if is_sweep(dataset) else _ESSENTIALS + _IN_A_STREAM * ("u_max" not in dataset)
    if not (
        ours and isinstance(dataset.attrs.get("case"), str) and all(each in dataset.variables for each in essentials)
    ):
        raise CaseError(f"{name} is not a bl-march result, or not a whole one. Give one that `bl-march run` wrote.")


def load(path: str | os.PathLike[str]) -> xr.Dataset:
    """Read a result or a sweep into memory, and close its file.

    Args:
        path: The netCDF file, which may be from any earlier release.

    Returns:
        The Dataset, in SI.

    Example:
        >>> import bl_march
        >>> result = bl_march.solve({"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}})
        >>> bl_march.save(result, "plate.nc")
        >>> bl_march.load("plate.nc").status
        'complete'
    """
    found = find_file(Path(path))
    try:
        with _library_lock:
            dataset = xr.load_dataset(found, engine=ENGINE, decode_times=False, decode_timedelta=False)
    except (OSError, ValueError, RuntimeError, KeyError, AttributeError, MemoryError) as error:
        cause = getattr(error, "strerror", None) or error
        raise CaseError(
            f"{found} is not a readable netCDF result: it may be cut short, damaged or another kind of file ({cause}). "
            "Run its case again with `bl-march run`."
        ) from None
    _check_ours(dataset, str(found))
    return dataset


def opened(result: Result) -> xr.Dataset:
    if not isinstance(result, xr.Dataset):
        return load(result)
    _check_ours(result, "This Dataset")
    return result


def at_the_end(result: xr.Dataset) -> xr.Dataset:
    return result.isel(time=-1) if "time" in result.dims else result


def single(result: Result) -> xr.Dataset:
    """Return the result of one case, from a Dataset or a file. If it changes with time, that is the last time."""
    dataset = at_the_end(opened(result))
    if is_sweep(dataset):
        raise CaseError("This is a sweep, and one case's result is needed. Of a sweep, use plot or export.")
    if has_sides(dataset):
        raise CaseError('This result has both sides of an airfoil, and one is needed: take result.sel(side="upper").')
    return unpadded(dataset) if "station" in dataset.dims else dataset


def layers_of(result: Result) -> dict[str, xr.Dataset]:
    """Return each side of a whole airfoil by its name, or the one layer of any other case by an empty name."""
    dataset = opened(result)
    if has_sides(dataset):
        return {str(side): single(dataset.sel(side=side)) for side in dataset["side"].values}
    return {"": single(dataset)}
