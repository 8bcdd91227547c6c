"""The fields as a VTK structured grid, for ParaView, whose netCDF reader ignores a 2-D y."""

from collections.abc import Iterator
from pathlib import Path
from xml.sax.saxutils import quoteattr

import numpy as np
import xarray as xr

from bl_march.arrays import Array
from bl_march.files import replacing
from bl_march.results.sampling import field_names


def _arrays(result: xr.Dataset) -> tuple[Array, dict[str, Array]]:
    """Return the points and the fields with a row for each node, and with x running fastest."""

    def rows(*names: str) -> Array:
        columns = [result[name].broadcast_like(result["u"]).transpose("eta", "x").values.ravel() for name in names]
        return np.column_stack(columns + [np.zeros(result["u"].size)] * (len(names) == 2))

    scalars = {name: rows(name) for name in field_names(result)}
    return rows("x", "y"), scalars | {"velocity": rows("u", "v")}


def _map(result: xr.Dataset) -> tuple[Array, dict[str, Array]]:
    """Return the same for a board's face, which lies in the plane y = 0."""
    x, z = np.meshgrid(result["x"], result["z"])
    faces = {name: result[name].values.T.reshape(-1, 1) for name in ("T_surface", "T_far_surface") if name in result}
    return np.column_stack((x.ravel(), 0 * x.ravel(), z.ravel())), faces


def _xml(nx: int, ny: int, points: Array, fields: dict[str, Array]) -> Iterator[str | Array]:
    def array(name: str, values: Array) -> Iterator[str | Array]:
        yield f'<DataArray type="Float64" Name="{name}" NumberOfComponents="{values.shape[1]}" format="ascii">'
        yield values
        yield "</DataArray>"

    extent = f"0 {nx - 1} 0 {ny - 1} 0 0"
    yield '<?xml version="1.0"?>\n<VTKFile type="StructuredGrid" version="1.0">'
    yield (
        f'<StructuredGrid WholeExtent="{extent}">\n<Piece Extent="{extent}">\n'
        + ('<PointData Scalars="u" Vectors="velocity">' if "u" in fields else '<PointData Scalars="T_surface">')
    )
    for name, values in fields.items():
        yield from array(name, values)
    yield "</PointData>\n<Points>"
    yield from array("points", points)
    yield "</Points>\n</Piece>\n</StructuredGrid>\n</VTKFile>"


def _legacy(nx: int, ny: int, points: Array, fields: dict[str, Array]) -> Iterator[str | Array]:
    yield f"# vtk DataFile Version 3.0\nbl-march\nASCII\nDATASET STRUCTURED_GRID\nDIMENSIONS {nx} {ny} 1"
    yield f"POINTS {len(points)} double"
    yield points
    yield f"POINT_DATA {len(points)}\nFIELD fields {len(fields)}"
    for name, values in fields.items():
        yield f"{name} {values.shape[1]} {len(values)} double"
        yield values


def write_vtk(result: xr.Dataset, path: Path, board: bool = False) -> None:
    """Write XML for a .vts path, and the legacy format for a .vtk one.

    With `board`, write its map in place of the fields.
    """
    layout = _legacy if path.suffix.lower() == ".vtk" else _xml
    with replacing(path) as scratch, scratch.open("w", encoding="ascii") as file:
        for part in layout(
            result.sizes["x"], result.sizes["z" if board else "eta"], *(_map if board else _arrays)(result)
        ):
            if isinstance(part, str):
                file.write(part + "\n")
            else:
                np.savetxt(file, part, fmt="%.12g")


def series_files(result: xr.Dataset, path: Path) -> list[Path]:
    """Return the files that a ParaView time series names, one for each time."""
    return [path.with_name(f"{path.stem}-{index:04d}.vts") for index in range(result.sizes["time"])]


def write_series(result: xr.Dataset, path: Path, board: bool = False) -> None:
    """Write a .pvd file, and the .vts file of each time beside it."""
    rows = []
    for index, file in enumerate(series_files(result, path)):
        write_vtk(now := result.isel(time=index), file, board)
        rows.append(f'<DataSet timestep="{float(now["time"]):.12g}" file={quoteattr(file.name)}/>\n')
    with replacing(path) as scratch:
        head = '<?xml version="1.0" encoding="UTF-8"?>\n<VTKFile type="Collection" version="1.0">\n<Collection>\n'
        scratch.write_text(head + "".join(rows) + "</Collection>\n</VTKFile>\n", encoding="utf-8")
