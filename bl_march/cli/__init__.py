"""The command line: parse, call, print. Commands import their numerics late, so that --help is quick."""

import os
import sys
import warnings
from collections.abc import Callable
from itertools import islice
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from bl_march import progress
from bl_march.cli import (
    analogy,
    assess,
    compare,
    correlate,
    export,
    find,
    learn,
    new,
    plot,
    report,
    run,
    startup,
    sweep,
    verify,
)
from bl_march.cli.console import spell_out_missing_signs
from bl_march.cli.options import report_failure
from bl_march.cli.progress_bar import ProgressBar
from bl_march.version import __version__


class _ByPurpose(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        for purpose, commands in _PURPOSES.items():
            names = [each.__name__ for each in commands]
            with formatter.section(purpose):
                formatter.write_dl([(f"{name:9}", self.commands[name].get_short_help_str(100)) for name in names])


class _WithPairs(TyperCommand):
    """Typer repeats only an option of one value, so `--between A B` is read as `--between A --between B`."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        words, spread = iter(args), []
        for word in words:
            spread.append(word)
            if word.partition("=")[0] == "--between":
                spread += [*islice(words, "=" not in word), "--between"]
        return super().parse_args(ctx, spread)


app = typer.Typer(
    cls=_ByPurpose,
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
_PURPOSES: dict[str, tuple[Callable[..., None], ...]] = {
    "Start": (new.new, learn.learn),
    "Solve": (run.run, find.find, sweep.sweep),
    "Show": (plot.plot, report.report, export.export),
    "Judge": (assess.assess, compare.compare, verify.verify),
    "Correlations alone": (correlate.correlate, analogy.analogy),
}
for _commands in _PURPOSES.values():
    for _command in _commands:
        app.command(cls=_WithPairs)(_command)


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
    spell_out_missing_signs()
    startup.trim()
    if not os.environ.get("BL_MARCH_DEBUG"):  # NumPy's warnings name lines of our code, which helps no user.
        warnings.simplefilter("ignore", RuntimeWarning)
    progress.listener.set(bar := ProgressBar())
    try:
        app(prog_name="bl-march")
    except Exception as error:
        sys.exit(report_failure(error))
    finally:
        bar.close()
