"""`bl-march learn`: the lessons."""

import contextlib
import os
import sys
from importlib.util import find_spec
from typing import Annotated

import typer

from bl_march.errors import CaseError


def learn(
    lesson: Annotated[
        int | None, typer.Argument(min=1, max=15, help="The lesson to open. Default: the list of all.")
    ] = None,
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, help="Port on 127.0.0.1. Default: 2718, or any free one.")
    ] = None,
    browser: Annotated[bool, typer.Option(help="Open a web browser.")] = True,
) -> None:
    """Serve the interactive lessons on this machine only, until Ctrl-C."""
    if find_spec("marimo") is None:
        raise CaseError(
            'The lessons need the extra "teach" (marimo). In the bl-march folder, run: pip install ".[teach]"'
        )
    with contextlib.suppress(KeyboardInterrupt):
        from bl_march.lessons.server import serve

        serve(lesson, port, browser)
    # Python would wait for ever for the threads of open lessons, which marimo cannot be asked to stop.
    # The lessons have nothing to save, so the process ends here.
    sys.stdout.flush()
    os._exit(0)
