"""Pictures of a result, from a Dataset or a netCDF path.

Each function draws on `ax`, or on a new pyplot figure, and returns the axes. `overview` returns a figure.
"""

from bl_march.plots.across import field
from bl_march.plots.along import analogies, heat_paths, thicknesses, wall, wall_error
from bl_march.plots.analysis import budget, integral, stability, streamlines
from bl_march.plots.board import board_map
from bl_march.plots.body import body
from bl_march.plots.history import history
from bl_march.plots.profile_plots import collapse, crocco, law_of_the_wall, profiles
from bl_march.plots.sheets import overview
from bl_march.plots.studies import convergence, sweep

__all__ = [
    "analogies",
    "board_map",
    "body",
    "budget",
    "collapse",
    "convergence",
    "crocco",
    "field",
    "heat_paths",
    "history",
    "integral",
    "law_of_the_wall",
    "overview",
    "profiles",
    "stability",
    "streamlines",
    "sweep",
    "thicknesses",
    "wall",
    "wall_error",
]
