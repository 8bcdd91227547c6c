"""What a solve against time adds to a steady result."""

from typing import NamedTuple

from bl_march.arrays import Array
from bl_march.records.diagnostic import Diagnostic


class History(NamedTuple):
    changing: dict[str, Array]  # These have the time as their first axis, and include `time` itself.
    fixed: dict[str, Array | float]
    steady_only: set[str]  # These values of the steady result do not hold.
    diagnostics: list[Diagnostic]
