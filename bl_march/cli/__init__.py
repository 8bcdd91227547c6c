"""The command line: parse, call, print. Commands import their numerics late, so that --help is quick."""

import io
import sys
from typing import Annotated

import typer

from bl_march.cli import compare_and_verify, new_and_learn, plot_report_export, run_and_sweep, startup
from bl_march.cli.shared import report_failure
from bl_march.version import __version__

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _command in (
    new_and_learn.new,
    run_and_sweep.run,
    compare_and_verify.compare,
    compare_and_verify.analogy,
    plot_report_export.plot,
    plot_report_export.report,
    plot_report_export.export,
    run_and_sweep.sweep,
    compare_and_verify.verify,
    new_and_learn.learn,
):
    app.command()(_command)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"bl-march {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """March the 2D boundary-layer equations for drag, heat transfer and wall temperature.

    Exit status: 0 with a result, 2 for bad input, 1 if the solver or a write fails.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows code page has no δ
    startup.trim()
    try:
        app(prog_name="bl-march")
    except Exception as error:
        sys.exit(report_failure(error))
