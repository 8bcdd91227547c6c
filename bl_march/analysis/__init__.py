"""Analysis of a result: integral methods, the terms of the equations, the stream function and linear stability.

Each function takes a result, or the path of its netCDF file, and returns xarray objects with units.
"""

from bl_march.analysis.budgets import budget
from bl_march.analysis.integral_methods import integral_method
from bl_march.analysis.linear_stability import stability
from bl_march.analysis.streamlines import stream_function

__all__ = ["budget", "integral_method", "stability", "stream_function"]
