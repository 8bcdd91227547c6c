"""What the commands have in common: options, failures, and keeping outputs off inputs."""

import json
import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from bl_march.errors import CaseError, SolverError
from bl_march.reading.text import find_file, printable

if TYPE_CHECKING:
    import xarray as xr

RESULTS = Path("results")
# These endings promise a format, and each has the command that writes it.
_WRITERS = (
    dict.fromkeys((".csv", ".tsv", ".txt", ".dat", ".xls", ".xlsx", ".vts", ".vtk"), "`bl-march export` writes tables")
    | dict.fromkeys((".png", ".svg", ".pdf", ".jpg", ".jpeg"), "`bl-march plot` writes pictures")
    | dict.fromkeys((".html", ".htm"), "`bl-march report` writes a page")
    | {".json": "--json prints JSON", ".nc": "`bl-march run` writes netCDF"}
)


def _system(text: str | None) -> str | None:
    if text and text.lower() not in ("si", "us"):
        raise typer.BadParameter("give si or us.")
    return text


ResultFile = Annotated[Path, typer.Argument(metavar="FILE", help="A netCDF result, or a case file to solve first.")]
Force = Annotated[bool, typer.Option("--force", help="Allow the output to replace an input or a case file.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON instead of text.")]
Units = Annotated[
    str | None,
    typer.Option("--units", metavar="si|us", callback=_system, help="The units to show. netCDF files stay in SI."),
]
At = Annotated[
    list[str] | None,
    typer.Option("--at", metavar="X", help='Also give the wall values there, as in "0.3 m" or "60 deg". Repeatable.'),
]
Places = Annotated[
    list[str] | None,
    typer.Option("--at", metavar="X", help='Where to take a profile, as in "0.3 m" or "60 deg". Repeatable.'),
]
Between = Annotated[
    list[str] | None, typer.Option("--between", metavar="A B", help="Also give the totals of that stretch. Repeatable.")
]
Full = Annotated[bool, typer.Option("--full", help="Show every comparison and every warning.")]
Variants = Annotated[
    list[str] | None,
    typer.Option(
        "--variant",
        metavar="NAME[=CONSTANT]",
        help="Compare with this correlation, or with a rounded constant as in laminar_thickness=5.0.",
    ),
]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help='Change a key, as in stream.velocity="3 m/s".')
]


def output_option(text: str) -> Any:
    return typer.Option("-o", "--output", metavar="FILE", help=text)


def report_failure(error: Exception, source: Path | None = None) -> int:
    """Print the error a line at a time, and return the exit status that it calls for."""
    if isinstance(error, CaseError | SolverError | OSError):
        message = str(error)
    elif isinstance(error, MemoryError):
        message = "there is not enough memory. Use a coarser grid or a smaller sweep."
    elif os.environ.get("BL_MARCH_DEBUG"):
        raise error
    else:
        message = (
            f"a fault in bl-march: {error!r}. Please report it with the input; BL_MARCH_DEBUG=1 shows where it is."
        )
    for line in printable(message).splitlines():
        print(f"error: {f'{source}: ' if source and str(source) not in line else ''}{line}", file=sys.stderr)
    return 2 if isinstance(error, CaseError) else 1


def warn(lines: Iterable[str]) -> None:
    for line in lines:
        print(f"warning: {printable(line)}", file=sys.stderr)


def assignments(texts: list[str] | None, option: str) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for text in texts or ():
        key, equals, value = (part.strip() for part in text.partition("="))
        if not (key and equals and value) or key in pairs:
            raise CaseError(f"{option} {text}: write KEY=VALUE, and each key once.")
        pairs[key] = value
    return pairs


def settings(texts: list[str] | None) -> dict[str, object]:
    from bl_march.reading.toml_text import parse_value

    return {key: parse_value(value) for key, value in assignments(texts, "--set").items()}


def quantity(option: str, text: str, kind_name: str, or_zero: bool = False) -> float:
    from bl_march.reading import units, values

    try:
        return float(values.positive(getattr(units, kind_name), or_zero=or_zero)(text))
    except CaseError as error:
        raise CaseError(f"{option}: {error}") from None


def is_among(path: Path, others: Iterable[Path]) -> bool:
    return path.exists() and any(other.exists() and path.samefile(other) for other in others)


def guard_output(path: Path, inputs: Iterable[Path], force: bool) -> None:
    if not force and (is_among(path, inputs) or (path.suffix.lower() == ".toml" and path.exists())):
        raise CaseError(
            f"{path} is an input file, and the output would replace it. Choose another with -o, or add --force."
        )


def target_for(file: Path, output: Path | None, ending: str, inputs: list[Path], force: bool) -> Path:
    """Return the output path. By default it is beside a netCDF file, and in results/ for a case file."""
    if output is None or output.is_dir():
        output = (output or (RESULTS if file.suffix.lower() == ".toml" else file.parent)) / (file.stem + ending)
    guard_output(output, inputs, force)
    return output


def wrote(target: Path, *results: "xr.Dataset") -> None:
    from bl_march.results.diagnostics import shown_warnings

    warn(dict.fromkeys(line for result in results for line in shown_warnings(result, result)))
    print(f"Wrote {target}")


def check_ending(output: Path | None, *own: str) -> None:
    """Refuse a name that promises another format than the command writes."""
    ending = output.suffix.lower() if output and not output.is_dir() else ""
    if ending in _WRITERS and ending not in own:
        raise CaseError(
            f"-o {output}: this command does not write that format. End the name in {own[0]}; {_WRITERS[ending]}."
        )


def check_sources(sources: list[Path]) -> None:
    """A word that is no file is most likely the unit of an unquoted value, which would then be taken in SI."""
    for source in sources if len(sources) > 1 else ():
        try:
            find_file(source)
        except CaseError:
            if source.suffix.lower() not in (".toml", ".nc"):
                raise CaseError(
                    f"{str(source)!r} is not a file. If it belongs to a value, put quotes round the whole of that, "
                    'as in --set stream.velocity="30 ft/s". Nothing was solved.'
                ) from None


def read_result(path: Path, units: str | None = None) -> tuple["xr.Dataset", list[Path]]:
    """Return the result in a netCDF file or of a case file, and the files that were read for it."""
    from bl_march.api import load_case, solve
    from bl_march.case.model import files_read
    from bl_march.results.netcdf import is_netcdf, load
    from bl_march.results.stored_case import shown_in

    path = find_file(path)
    if is_netcdf(path):
        return shown_in(load(path), units), [path]
    case = load_case(path)
    return shown_in(solve(case), units), [path, *files_read(case)]


def print_json(data: object) -> None:
    print(json.dumps(data, indent=2))
