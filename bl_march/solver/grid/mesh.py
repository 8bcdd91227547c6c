"""One grid, frozen: all that a march needs besides its problem."""

from collections.abc import Callable
from dataclasses import dataclass

from bl_march.arrays import Array
from bl_march.solver.grid.stations import Level
from bl_march.solver.problem import Numerics
from bl_march.solver.scales import Inputs


@dataclass(frozen=True)
class Grid:
    inputs: Inputs
    numerics: Numerics
    level: Level
    eta: Array
    scale: Callable[[Array, Array], Array]  # g, from x and √(νe x / U)
    fineness: int  # times the coarsest grid's intervals, in the direction that has most
    station_stride: int  # steps in each base interval
    node_stride: int  # intervals between the nodes that are kept
    approach: float  # see Needs
