"""Thomas' algorithm on assembled rows. Nothing here knows the physics.

The way up leaves x[j] = slope x[j+1] + offset in each row, and the way back down fills `solution`.
"""

from bl_march.columns import Columns
from bl_march.jit import compiled, multiply_add


@compiled
def _substitute_back(rows: Columns, top: int) -> float:
    value = largest = 0.0
    for below_top in range(top + 1):
        row = rows[top - below_top]
        row.solution = value = multiply_add(row.slope, value, row.offset)
        largest = max(largest, abs(value))
    return largest


@compiled
def solve_rows(rows: Columns, top: int) -> float:
    """lower x[j-1] + diagonal x[j] + upper x[j+1] = right, up to row `top`. Returns the largest size of x."""
    slope = offset = 0.0
    for j in range(top + 1):
        row = rows[j]
        pivot = multiply_add(row.lower, slope, row.diagonal)
        row.slope = slope = -row.upper / pivot
        row.offset = offset = (row.right - row.lower * offset) * (1.0 / pivot)
    return _substitute_back(rows, top)


@compiled
def solve_with_continuity(rows: Columns, nodes: Columns) -> tuple[float, float]:
    """For rows that also hold by_flow δf[j-1], where δf[j] = δf[j-1] + width x[j]. Also returns the last δf."""
    slope = offset = flow_per_x = flow = 0.0  # δf[j] = flow_per_x slope x[j+1] + flow
    for j in range(len(rows)):
        row = rows[j]
        pivot = multiply_add(row.lower + row.by_flow * flow_per_x, slope, row.diagonal)
        flow_per_x = multiply_add(flow_per_x, slope, nodes[j].width)
        row.slope = slope = -row.upper / pivot
        row.offset = offset = multiply_add(-row.by_flow, flow, row.right - row.lower * offset) * (1.0 / pivot)
        flow = multiply_add(flow_per_x, offset, flow)
    return _substitute_back(rows, len(rows) - 1), flow
