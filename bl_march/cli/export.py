"""`bl-march export`: a result as CSV, or for ParaView."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bl_march.cli import options
from bl_march.cli.options import Force, ResultFile, output_option
from bl_march.errors import CaseError

if TYPE_CHECKING:
    import xarray as xr


def export(
    file: ResultFile,
    output: Annotated[
        Path | None,
        output_option("A .csv; a .vts or .vtk for the fields; a .pvd for their history; a .pol for a polar."),
    ] = None,
    profiles: Annotated[bool, typer.Option("--profiles", help="Write profiles rather than wall values.")] = False,
    brief: Annotated[bool, typer.Option("--brief", help="Write only the headline values and their ranges.")] = False,
    at: options.Places = None,
    units: options.Units = None,
    force: Force = False,
) -> None:
    """Write wall values, profiles or a sweep as CSV, the fields for ParaView, or a polar as XFOIL does."""
    from bl_march.results import csv_export
    from bl_march.results.netcdf import is_sweep, layers_of
    from bl_march.results.polar import POLAR_ENDINGS, write_polar
    from bl_march.results.stored_case import kind_of
    from bl_march.results.vtk_export import series_files, write_series, write_vtk

    result, inputs = options.read_result(file, units)
    profiles = profiles or bool(at)
    ending = "-brief.csv" if brief else "-profiles.csv" if profiles else ".csv" if is_sweep(result) else "-wall.csv"
    is_history = "time" in result.dims and not (brief or profiles)
    target = options.target_for(file, output, "-history.csv" if is_history else ending, inputs, force)
    if brief and (profiles or target.suffix.lower() != ".csv"):
        raise CaseError(
            "--brief: it writes one table of answers. End the name in .csv, and leave out --profiles and --at."
        )
    if target.suffix.lower() in (".vts", ".vtk", ".pvd") and units and units.lower() == "us":
        raise CaseError("--units us: a VTK file holds no units, so it is written in SI only. Leave the option out.")
    if target.suffix.lower() == ".pvd" and is_history:
        for name in series_files(result, target):
            options.guard_output(name, inputs, force)
        write_series(result, target, board=kind_of(result).narrow_parts)
    elif target.suffix.lower() in (".vts", ".vtk") and not profiles:
        files: dict[Path, tuple[xr.Dataset, bool]] = {}
        for side, layer in layers_of(result).items():
            name = target.with_stem(target.stem + f"-{side}" * bool(side))
            files |= {name.with_stem(f"{name.stem}-layer"): (layer, False)} if kind_of(layer).narrow_parts else {}
            files[name] = layer, kind_of(layer).narrow_parts  # A board's map gets the name itself.
        for name in files.keys() - {target}:
            options.guard_output(name, inputs, force)
        for name, (layer, board) in files.items():
            write_vtk(layer, name, board=board)
        *others, target = files
        print("".join(f"Wrote {name}\n" for name in others), end="")
    elif target.suffix.lower() in POLAR_ENDINGS and is_sweep(result) and not profiles:
        write_polar(result, target)
    elif target.suffix.lower() != ".csv":
        raise CaseError(f"-o {target}: end the name in .csv, in .vts or .vtk for the fields, or in .pvd for a history.")
    elif brief:
        csv_export.write_brief(result, target)
    elif is_history:
        csv_export.write_history(result, target)
    elif profiles:
        csv_export.write_profiles(result, target, at or ())
    else:
        (csv_export.write_sweep if is_sweep(result) else csv_export.write_wall)(result, target)
    options.wrote(target, result)
