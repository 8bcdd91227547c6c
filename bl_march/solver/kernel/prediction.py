"""The first guess at a station. The better it is, the fewer iterations follow; the answer does not depend on it."""

from typing import Any

from bl_march.jit import inlined

TREND = ("line", "miss")  # of one quantity: its last straight-line guess, and by how much the one before that missed


@inlined
def foreseen(trend: Any, value: float, change: float, ratio: float, last_ratio: float) -> float:
    """The straight line through the last two stations, bent by the smaller of what the last two such lines missed.

    If those differ in sign the profile rings, and the line stays straight.
    """
    miss = value - trend.line if ratio * last_ratio > 0.0 else 0.0
    bend = max(min(miss, trend.miss), min(max(miss, trend.miss), 0.0))
    trend.line, trend.miss = value + ratio * change, miss
    return float(trend.line + bend)
