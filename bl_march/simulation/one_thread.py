"""Our matrices are small. BLAS's other threads would only spin, on the cores that a sweep's workers need."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from functools import cache

from threadpoolctl import ThreadpoolController


@cache
def _libraries(_with_scipy: bool) -> ThreadpoolController:
    """Finding them takes as long as a solve. SciPy brings its own, when a case first needs that."""
    return ThreadpoolController().select(user_api="blas")


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """The limit may hold for the whole process, so threads that each set and lifted it would leave it wrong."""
    on_main = threading.current_thread() is threading.main_thread()
    with _libraries("scipy.linalg" in sys.modules).limit(limits=1) if on_main else nullcontext():
        yield
