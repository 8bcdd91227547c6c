"""Reports of progress from long work. The library prints nothing, and the command line listens."""

from collections.abc import Callable
from contextvars import ContextVar

listener: ContextVar[Callable[[str, float], None] | None] = ContextVar("listener", default=None)


def report_progress(task: str, share: float) -> None:
    """Say that so large a share of the task is done. A share of 1 ends the task."""
    if listen := listener.get():
        listen(task, share)
