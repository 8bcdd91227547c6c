"""March the 2D boundary-layer equations from the leading edge.

>>> import bl_march
>>> result = bl_march.solve({"dimensionless": {"reynolds": 1e4, "prandtl": 0.7}})
>>> round(float(result.cf_mean), 6)
0.013282

The names in `__all__` are the public interface; every other module is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from bl_march.errors import CaseError, SolverError, WriteError
from bl_march.version import __version__

if TYPE_CHECKING:
    from bl_march import analysis, correlations, plots, similarity
    from bl_march.api import load_case, solve
    from bl_march.case.model import Case
    from bl_march.results.diagnostics import diagnostics
    from bl_march.results.netcdf import load, save
    from bl_march.results.places import at, between
    from bl_march.results.sampling import profile, regrid
    from bl_march.results.stacking import stack
    from bl_march.studies.assess import assess
    from bl_march.studies.find.driver import find
    from bl_march.studies.sweeps.driver import sweep
    from bl_march.studies.sweeps.fit import fit_nusselt
    from bl_march.theory.comparison import compare

__all__ = [
    "Case",
    "CaseError",
    "SolverError",
    "WriteError",
    "__version__",
    "analysis",
    "assess",
    "at",
    "between",
    "compare",
    "correlations",
    "diagnostics",
    "find",
    "fit_nusselt",
    "load",
    "load_case",
    "plots",
    "profile",
    "regrid",
    "save",
    "similarity",
    "solve",
    "stack",
    "sweep",
]

# These are imported on first use, so that `bl-march --help` loads no numerics.
_HOMES = {
    "Case": "case.model",
    "assess": "studies.assess",
    "at": "results.places",
    "between": "results.places",
    "compare": "theory.comparison",
    "diagnostics": "results.diagnostics",
    "find": "studies.find.driver",
    "fit_nusselt": "studies.sweeps.fit",
    "load": "results.netcdf",
    "load_case": "api",
    "profile": "results.sampling",
    "regrid": "results.sampling",
    "save": "results.netcdf",
    "solve": "api",
    "stack": "results.stacking",
    "sweep": "studies.sweeps.driver",
}


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(import_module(f"bl_march.{_HOMES[name]}"), name)
    if name in __all__:
        return import_module(f"bl_march.{name}")
    raise AttributeError(f"module 'bl_march' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
