"""The commands that march: run and sweep."""

import contextlib
import itertools
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from bl_march.cli import shared, startup
from bl_march.cli.question import Question
from bl_march.cli.shared import RESULTS, Force, Json, Settings, output_option
from bl_march.errors import CaseError
from bl_march.reading.text import find_file, printable

if TYPE_CHECKING:
    from bl_march.case.model import Case


def _free_name(folder: Path, source: Path, inputs: list[Path], taken: list[Path]) -> Path:
    """NAME.nc; or NAME-2.nc and so on, if that is an input or belongs to another case of this run."""
    used = {str(path).casefold() for path in taken}
    names = (folder / f"{source.stem}{f'-{number}' if number > 1 else ''}.nc" for number in itertools.count(1))
    return next(path for path in names if str(path).casefold() not in used and not shared.is_among(path, inputs))


def _run_one(case: "Case", target: Path, picture: Path | None, question: Question, units: str | None) -> dict[str, Any]:
    from bl_march.api import solve
    from bl_march.output.display import shown_in
    from bl_march.output.netcdf import save

    result = solve(case)
    shown = shown_in(result, units)
    answer = question.answer(shown)
    save(result, target)
    if picture:
        from bl_march.plots.sheets import save_figure, sheet

        save_figure(sheet(shown), picture)
    if not question.as_json:
        print(answer.text(), f"Wrote {target}{f' and {picture}' if picture else ''}", sep="\n\n")
        return {}
    shared.warn(answer.comparison.attrs["warnings"].splitlines())
    return answer.of_result() | {"file": str(target)}


def run(
    cases: Annotated[
        list[Path], typer.Argument(metavar="CASE...", help="Case files, or results whose stored case is rerun.")
    ],
    output: Annotated[
        Path | None, output_option("Where to write; with several cases, a folder. Default: results/NAME.nc.")
    ] = None,
    set_: Settings = None,
    as_json: Json = False,
    plot: Annotated[bool, typer.Option("--plot", help="Also write an overview picture, NAME.png.")] = False,
    at: shared.At = None,
    between: shared.Between = None,
    variant: shared.Variants = None,
    units: shared.Units = None,
    force: Force = False,
) -> None:
    """March cases, write each as netCDF and print a summary."""
    shared.check_sources(cases)
    shared.check_ending(output, ".nc")
    startup.spare_idle_imports()
    from bl_march.api import load_case
    from bl_march.case.model import files_read

    question = Question(at, between, variant, as_json)
    changes, into_folder = shared.settings(set_), output is None or output.is_dir() or len(cases) > 1
    if output and len(cases) > 1 and output.suffix and not output.is_dir():
        raise CaseError(f"-o {output} names one file, but there are {len(cases)} cases. Give a folder.")
    status, inputs, taken, printed = 0, list[Path](), list[Path](), []
    for source in cases:
        with contextlib.suppress(CaseError):
            inputs.append(find_file(source))
    for index, source in enumerate(cases):
        try:
            case = load_case(source, changes)
            inputs += files_read(case)
            taken.append(_free_name(output or RESULTS, source, inputs, taken) if into_folder or not output else output)
            picture = taken[-1].with_suffix(".png") if plot else None
            shared.guard_output(taken[-1], inputs, force)
            if index and not as_json:
                print()
            printed.append(_run_one(case, taken[-1], picture, question, units))
        except Exception as error:
            status = max(status, shared.report_failure(error, source))
    if as_json and printed:
        shared.print_json(printed if len(cases) > 1 else printed[0])
    raise typer.Exit(status)


def _print_sweep(result: Any, output: Path) -> None:
    from collections import Counter

    from bl_march.sweeps.fit import fit_nusselt

    status, warnings = result["status"].values.ravel(), result["warnings"].values.ravel()
    counts = ", ".join(f"{count} {name}" for name, count in Counter(status).items())
    print(f"{len(status)} points: {counts}; {int((warnings != '').sum())} with warnings.")
    for name in dict.fromkeys(status[warnings != ""]):
        first = warnings[(status == name) & (warnings != "")][0].splitlines()[0]
        print(f"First {'warning' if name in ('complete', 'separated') else f'point {name}'}: {printable(first)}")
    with contextlib.suppress(CaseError):
        fit = fit_nusselt(result)
        powers = "".join(f" {name}^{power:.4g}" for name, power in (("Re_L", fit.m), ("Pr", fit.n)) if power == power)
        print(f"Power-law fit: mean Nu = {fit.C:.4g}{powers}, within {100 * fit.deviation:.2f} %.")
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
    force: Force = False,
) -> None:
    """Solve a case over many values of its keys. The same command resumes an interrupted sweep."""
    from bl_march.case.model import files_read
    from bl_march.sweeps.points import grid_points
    from bl_march.sweeps.table import table_points

    shared.check_ending(output, ".nc")
    if bool(vary) == bool(table):
        raise CaseError("Give either --vary, as in --vary stream.velocity=1:20:40, or --table FILE.")
    points = table_points(table) if table else grid_points(shared.assignments(vary, "--vary"))
    from bl_march.sweeps import driver

    base = driver.base_case(case, points, shared.settings(set_))
    output = output or RESULTS / f"{case.stem}-sweep.nc"
    shared.guard_output(output, [case, *files_read(base), *([table] if table else [])], force)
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
    _print_sweep(result, output)
    if result["drag"].isnull().all():
        raise typer.Exit(2 if (result["status"] == "refused").all() else 1)
