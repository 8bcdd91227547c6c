"""`bl-march run`: march cases and print their summaries."""

import contextlib
import itertools
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bl_march.cli import options, startup
from bl_march.cli.options import RESULTS, Force, Json, Settings, output_option
from bl_march.cli.reply_options import ReplyOptions, with_auto
from bl_march.errors import CaseError
from bl_march.reading.text import find_file

if TYPE_CHECKING:
    from bl_march.case.model import Case


def _free_name(folder: Path, source: Path, inputs: list[Path], taken: list[Path]) -> Path:
    """Return NAME.nc, or NAME-2.nc and so on if that is an input or belongs to another case of this run."""
    used = {str(path).casefold() for path in taken}
    names = (folder / f"{source.stem}{f'-{number}' if number > 1 else ''}.nc" for number in itertools.count(1))
    return next(path for path in names if str(path).casefold() not in used and not options.is_among(path, inputs))


def _run_one(
    case: "Case", target: Path, picture: Path | None, asked: ReplyOptions, units: str | None
) -> dict[str, object]:
    from bl_march.api import solve
    from bl_march.results.diagnostics import shown_warnings
    from bl_march.results.netcdf import save
    from bl_march.results.stored_case import shown_in

    result = solve(case)
    shown = shown_in(result, units)
    reply = asked.reply(shown)
    save(result, target)
    if picture:
        from bl_march.plots.saving import save_figure
        from bl_march.plots.sheets import sheet

        save_figure(sheet(shown), picture)
    if not asked.as_json:
        print(
            reply.text(asked.full, with_auto=with_auto(case, result)),
            f"Wrote {target}{f' and {picture}' if picture else ''}",
            sep="\n\n",
        )
        return {}
    options.warn(shown_warnings(reply.comparison, shown, asked.full))
    return reply.of_result() | {"file": str(target)}


def run(
    cases: Annotated[
        list[Path], typer.Argument(metavar="CASE...", help="Case files, or results whose stored case is rerun.")
    ],
    output: Annotated[
        Path | None, output_option("Where to write; with several cases, a folder. Default: results/NAME.nc.")
    ] = None,
    set_: Settings = None,
    as_json: Json = False,
    full: options.Full = False,
    plot: Annotated[bool, typer.Option("--plot", help="Also write an overview picture, NAME.png.")] = False,
    at: options.At = None,
    between: options.Between = None,
    variant: options.Variants = None,
    units: options.Units = None,
    force: Force = False,
) -> None:
    """March cases, write each as netCDF and print a summary."""
    options.check_sources(cases)
    options.check_ending(output, ".nc")
    startup.spare_idle_imports()
    from bl_march.api import load_case
    from bl_march.case.model import files_read

    asked = ReplyOptions(at, between, variant, as_json, full)
    changes, into_folder = options.settings(set_), output is None or output.is_dir() or len(cases) > 1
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
            options.guard_output(taken[-1], inputs, force)
            if index and not as_json:
                print()
            printed.append(_run_one(case, taken[-1], picture, asked, units))
        except Exception as error:
            status = max(status, options.report_failure(error, source))
    if as_json and printed:
        options.print_json(printed if len(cases) > 1 else printed[0])
    raise typer.Exit(status)
