"""A result beside the exact solution, the correlations and the analogies."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from bl_march.output.netcdf import Result, single
from bl_march.theory import applicable
from bl_march.theory.applicable import Catalogue, Pick
from bl_march.theory.exact import exact_values
from bl_march.theory.layer_kind import layer_kind, stored_case

COMPARED = ("cf", "Nu", "delta_99", "cf_mean", "Nu_mean")
_Variables = dict[str, tuple[Any, ...]]


def _correlated(name: str, pick: Pick, dimensions: Any, units: str, long_name: str) -> _Variables:
    def entry(values: Any, description: str, own_units: str = "1") -> tuple[Any, ...]:
        return dimensions, values, {"units": own_units, "long_name": description}

    inside = (pick.objection == "") & np.isfinite(pick.value)
    return {
        f"{name}_correlation": entry(pick.value, f"{long_name}, from a correlation", units),
        f"{name}_formula": entry(pick.formula, f"the correlation used for {name}"),
        f"{name}_in_range": entry(inside, f"whether the correlation for {name} is within its range"),
        f"{name}_remark": entry(pick.objection, f"why the correlation for {name} is out of range"),
    }


def _side_by_side(marched: xr.DataArray, exact: Any, pick: Pick | None) -> _Variables:
    name, units, long_name = str(marched.name), marched.attrs["units"], marched.attrs["long_name"]
    blank = np.full(marched.shape, "")
    pick = pick or Pick(np.full(marched.shape, np.nan), blank, blank)
    return {
        f"{name}_marched": (marched.dims, marched.values, {"units": units, "long_name": f"{long_name}, marched"}),
        f"{name}_exact": (
            marched.dims,
            np.full(marched.shape, exact),
            {"units": units, "long_name": f"{long_name}, from the similarity solution"},
        ),
    } | _correlated(name, pick, marched.dims, units, long_name)


def _whole_cylinder(result: xr.Dataset, book: Catalogue) -> _Variables:
    pick = applicable.whole_cylinder(result, book)
    excess = float(result["T_wall_mean"] - result["T_stream"])
    # h π D w ΔT, with h = Nu k / D.
    heat_rate = (
        pick.value * float(result["conductivity_stream"]) * np.pi * stored_case(result)["body"]["width"] * excess
    )
    attributes = {
        "units": result["heat_rate"].attrs["units"],
        "long_name": "heat rate of the whole cylinder, from a correlation",
    }
    variables = _correlated("Nu_whole", pick, (), "1", "mean Nusselt number of the whole cylinder")
    return variables | {"heat_rate_whole_correlation": ((), heat_rate, attributes)}


def compare(result: Result, variants: Mapping[str, float] | None = None) -> xr.Dataset:
    """Marched, exact and correlated values of cf, Nu, delta_99, cf_mean and Nu_mean; see docs/correlations.md.

    `variants` picks rounded constants by name, as in ``{"laminar_thickness": 5.0}``.
    """
    result = single(result)
    kind, book = layer_kind(result), applicable.catalogue(variants or {})
    exact = exact_values(result, kind)
    picks = applicable.local_picks(result, kind, book) | applicable.mean_picks(result, kind, book)
    variables: _Variables = {"Re_x": ("x", result["Re_x"].values, result["Re_x"].attrs)}
    for name in COMPARED:
        if name in result:
            variables |= _side_by_side(result[name], exact.get(name, np.nan), picks.get(name))
    if kind.heated:
        ratio = 2 * result["St"].values / result["cf"].values
        variables["reynolds_analogy"] = ("x", ratio, {"units": "1", "long_name": "2 St / cf"})
        colburn = ratio * float(result["Pr"]) ** (2 / 3)
        variables["colburn_analogy"] = ("x", colburn, {"units": "1", "long_name": "2 j / cf, with j = St Pr^(2/3)"})
    if "Pr_wall" in result:
        variables |= _whole_cylinder(result, book)
    attributes = {name: result.attrs[name] for name in ("title", "status", "warnings")}
    return xr.Dataset(variables, {"x": result["x"].variable}, attributes)
