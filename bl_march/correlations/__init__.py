"""The textbook correlations, vectorised. Each carries `formula`, `range`, `source` and `variants`.

>>> round(float(laminar_nusselt_mean(40241, 2962)))
1913
>>> laminar_thickness.variant(5.0).formula
'δ/x = 5 Re^-1/2'

Plate correlations take properties at the film temperature. docs/correlations.md lists them all.
"""

from bl_march.correlations.compressible import *  # noqa: F403
from bl_march.correlations.ducts import *  # noqa: F403
from bl_march.correlations.formula import ALL, Correlation, RangeWarning
from bl_march.correlations.free_convection import *  # noqa: F403
from bl_march.correlations.horizontal import *  # noqa: F403
from bl_march.correlations.plates import *  # noqa: F403
from bl_march.correlations.plates import (
    CRITICAL_REYNOLDS,
    flux_wall_temperature,
    laminar_nusselt_mean,
    laminar_thickness,
    mixed_offset,
)
from bl_march.correlations.round_bodies import *  # noqa: F403
from bl_march.correlations.round_bodies import equivalent_diameter

__all__ = [
    "ALL",
    "CRITICAL_REYNOLDS",
    "Correlation",
    "RangeWarning",
    "equivalent_diameter",
    "flux_wall_temperature",
    "laminar_nusselt_mean",
    "laminar_thickness",
    "mixed_offset",
]
__all__ += [name for name in ALL if name not in __all__]
