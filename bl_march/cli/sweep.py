"""`bl-march sweep`: one case over many values."""

import contextlib
import math
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bl_march.cli import options
from bl_march.cli.options import RESULTS, Force, Settings, output_option
from bl_march.errors import CaseError
from bl_march.reading.text import printable

if TYPE_CHECKING:
    import xarray as xr


def _print_sweep(result: "xr.Dataset", output: Path) -> None:
    from collections import Counter

    from bl_march.report.sweep_table import point_of, sweep_table
    from bl_march.results.diagnostics import shown_warnings
    from bl_march.studies.sweeps.fit import fit_nusselt, fitted_name, varies_only_re_and_pr

    status, warnings = result["status"].values.ravel(), result["warnings"].values.ravel()
    counts = ", ".join(f"{count} {name}" for name, count in Counter(status).items())
    print(f"{len(status)} points: {counts}; {int((warnings != '').sum())} with warnings.")
    print(sweep_table(result).text())
    for name in dict.fromkeys(status[warnings != ""]):
        index = int(((status == name) & (warnings != "")).argmax())
        first = shown_warnings(point_of(result, index), result, every=True)[0].splitlines()[0]
        what = "warning" if name in ("complete", "separated") else f"point {name}"
        print(f"First {what}: {printable(first)}")
    if varies_only_re_and_pr(result):
        with contextlib.suppress(CaseError):
            fit = fit_nusselt(result)
            exponents = {"Re_L": fit.m, "Pr": fit.n}
            powers = "".join(f" {name}^{power:.4g}" for name, power in exponents.items() if not math.isnan(power))
            whose = " of the whole body" * (fitted_name(result) == "Nu_whole")
            print(f"Power-law fit: mean Nu{whose} = {fit.C:.4g}{powers}, within {100 * fit.deviation:.2f} %.")
    print(f"Wrote {output}")


def sweep(
    case: Annotated[Path, typer.Argument(metavar="CASE", help="The case file to vary.")],
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KEY=VALUES", help='A list, "1,2,5 m/s"; or a range, START:STOP:COUNT, perhaps with :log.'
        ),
    ] = None,
    table: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A table with keys as headings and a row for each case.")
    ] = None,
    output: Annotated[Path | None, output_option("Where to write. Default: results/NAME-sweep.nc.")] = None,
    set_: Settings = None,
    curves: Annotated[
        str | None, typer.Option(metavar="NAMES", help="Wall curves to keep too, as in cf,T_wall.")
    ] = None,
    workers: Annotated[int | None, typer.Option(help="Processes to use. Default: one for each core.")] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this dask.distributed scheduler.")
    ] = None,
    units: options.Units = None,
    force: Force = False,
) -> None:
    """Solve a case over many values of its keys. The same command resumes an interrupted sweep."""
    from bl_march.case.model import files_read
    from bl_march.results.stored_case import shown_in
    from bl_march.studies.sweeps.points import grid_points
    from bl_march.studies.sweeps.table import table_points

    options.check_ending(output, ".nc")
    if bool(vary) == bool(table):
        raise CaseError("Give either --vary, as in --vary stream.velocity=1:20:40, or --table FILE.")
    points = table_points(table) if table else grid_points(options.assignments(vary, "--vary"))
    from bl_march.studies.sweeps import driver

    base = driver.base_case(case, points, options.settings(set_))
    output = output or RESULTS / f"{case.stem}-sweep.nc"
    options.guard_output(output, [case, *files_read(base), *([table] if table else [])], force)
    names = [name.strip() for name in curves.split(",")] if curves else []
    try:
        result = driver.sweep(
            base,
            points.values,
            paired=points.paired,
            curves=names,
            workers=workers,
            scheduler=scheduler,
            output=output,
            progress=True,
        )
    except KeyboardInterrupt:
        print("Interrupted. Run the same command again to resume.", file=sys.stderr)
        raise typer.Exit(130) from None
    _print_sweep(shown_in(result, units), output)
    if result["drag"].isnull().all():
        raise typer.Exit(2 if (result["status"] == "refused").all() else 1)
