"""A progress bar on the terminal, for work that takes long."""

import sys
import time
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.progress import Progress

_DELAY = 1.0  # A task that ends within so many seconds shows no bar.
_REDRAW = 0.2  # The bar is redrawn at most once in so many seconds.


class ProgressBar:
    """This listens to `bl_march.progress`. The bar goes away when its task ends."""

    def __init__(self) -> None:
        self._bar: Progress | None = None
        self._next_draw = 0.0

    def __call__(self, task: str, share: float) -> None:
        now = time.monotonic()
        if share >= 1:
            self.close()
        elif not self._next_draw:
            self._next_draw = now + _DELAY
        elif now >= self._next_draw and sys.stderr.isatty():
            self._draw(task, share)
            self._next_draw = now + _REDRAW

    def _draw(self, task: str, share: float) -> None:
        if not self._bar:
            from rich.console import Console
            from rich.progress import Progress

            self._bar = Progress(console=Console(stderr=True), auto_refresh=False, transient=True)
            self._bar.add_task(task, total=1)
            self._bar.start()
        self._bar.update(self._bar.task_ids[0], description=task, completed=share, refresh=True)

    def close(self) -> None:
        if self._bar:
            self._bar.stop()
        self._bar, self._next_draw = None, 0.0
