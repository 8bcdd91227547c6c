"""Picking the correlation that applies, station by station and for the means."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from bl_march import correlations
from bl_march.arrays import Array
from bl_march.errors import CaseError
from bl_march.reading.text import suggestion
from bl_march.theory.formula import Correlation
from bl_march.theory.layer_kind import LayerKind

Catalogue = Mapping[str, Correlation]


class Pick(NamedTuple):
    value: Array
    formula: Array
    objection: Array  # why it is out of range; empty if it is not


def catalogue(variants: Mapping[str, float]) -> Catalogue:
    chosen = dict(correlations.ALL)
    for name, constant in variants.items():
        if name not in chosen:
            rounded = [each.name for each in chosen.values() if len(each.variants) > 1]
            raise CaseError(
                f"{name!r} is not a correlation.{suggestion(name, chosen)} Those with variants: {', '.join(rounded)}."
            )
        try:
            chosen[name] = chosen[name].variant(constant)
        except ValueError as error:
            raise CaseError(str(error)) from None
    return chosen


def _pick(correlation: Correlation, objection: Any, *arguments: Any, factor: Any = 1, label: str = "{}") -> Pick:
    outside = np.where(correlation.in_range(*arguments), "", f"needs {correlation.range}")
    objection = np.where(np.asarray(objection) == "", outside, objection)
    return Pick(
        factor * correlation.unchecked(*arguments), np.full(outside.shape, label.format(correlation.formula)), objection
    )


def _by_regime(intermittency: Array, laminar: Pick, turbulent: Pick) -> Pick:
    value, formula, objection = (np.where(intermittency < 0.5, *pair) for pair in zip(laminar, turbulent, strict=True))
    transitional = (intermittency > 0.01) & (intermittency < 0.99) & (objection == "")
    return Pick(value, formula, np.where(transitional, "in transition", objection))


def _laminar_nusselt(book: Catalogue, kind: LayerKind, prandtl: float) -> Correlation:
    if kind.flux_wall:
        return book["laminar_flux_nusselt"]
    if prandtl >= 0.6 or kind.unheated_length:
        return book["laminar_nusselt"]
    return book["liquid_metal_nusselt" if prandtl <= 0.05 else "churchill_ozoe"]


def local_picks(result: xr.Dataset, kind: LayerKind, book: Catalogue) -> dict[str, Pick]:
    x, re, intermittency = result["x"].values, result["Re_x"].values, result["intermittency"].values
    regimes = ("laminar", "turbulent")
    picks = {
        "cf": _by_regime(intermittency, *(_pick(book[f"{each}_cf"], kind.flow_objection, re) for each in regimes)),
        "delta_99": _by_regime(
            intermittency, *(_pick(book[f"{each}_thickness"], kind.flow_objection, re, factor=x) for each in regimes)
        ),
    }
    if not kind.heated:
        return picks
    prandtl, start = float(result["Pr"]), kind.unheated_length
    heated = np.where(x > start, 1, np.nan)
    laminar = _pick(
        _laminar_nusselt(book, kind, prandtl),
        kind.heat_objection,
        re,
        prandtl,
        factor=heated * book["unheated_start"].unchecked(start / x),
        label="{} / [1 - (x0/x)^3/4]^1/3" if start else "{}",
    )
    turbulent = book["turbulent_flux_nusselt" if kind.flux_wall else "turbulent_nusselt"]
    objection = kind.heat_objection or "unheated start" * bool(start)
    picks["Nu"] = _by_regime(intermittency, laminar, _pick(turbulent, objection, re, prandtl, factor=heated))
    return picks


def _laminar_mean_nusselt(book: Catalogue, kind: LayerKind, re: float, prandtl: float, length: float) -> Pick | None:
    """From the mean of h, not of Nu; under uniform flux, from the mean wall temperature."""
    local, objection = _laminar_nusselt(book, kind, prandtl), kind.heat_objection
    if kind.flux_wall:
        return None if kind.unheated_length else _pick(local, objection, re, prandtl, factor=1.5, label="1.5 × [{}]")
    if start := kind.unheated_length / length:
        factor = (1 - start**0.75) ** (2 / 3) / (1 - start)
        label = "{} [1 - (x0/L)^3/4]^2/3 / (1 - x0/L)"
        return _pick(book["laminar_nusselt_mean"], objection, re, prandtl, factor=factor, label=label)
    if local.name == "laminar_nusselt":
        return _pick(book["laminar_nusselt_mean"], objection, re, prandtl)
    return _pick(local, objection, re, prandtl, factor=2, label="2 × [{}]")


def mean_picks(result: xr.Dataset, kind: LayerKind, book: Catalogue) -> dict[str, Pick]:
    """For a whole plate only."""
    if kind.shape != "plate" or result.attrs["status"] != "complete":
        return {}
    re, length, onset = (float(result["Re_L"]), float(result["reference_length"]), float(result["x_transition"]))
    regime = "laminar" if np.isnan(onset) else "mixed" if onset else "turbulent"
    critical = (re * onset / length,) if regime == "mixed" else ()
    objection = "edge speed is not the stream's" if abs(result["u_edge"][-1] / result["u_stream"] - 1) > 1e-9 else ""
    picks = {"cf_mean": _pick(book[f"{regime}_cf_mean"], kind.flow_objection or objection, re, *critical)}
    if kind.heated and regime == "laminar":
        if pick := _laminar_mean_nusselt(book, kind, re, float(result["Pr"]), length):
            picks["Nu_mean"] = pick._replace(objection=np.asarray(str(pick.objection) or objection))
    elif kind.heated:
        objection = (
            kind.heat_objection
            or objection
            or "needs an isothermal wall" * bool(kind.flux_wall or kind.unheated_length)
        )
        picks["Nu_mean"] = _pick(book[f"{regime}_nusselt_mean"], objection, re, float(result["Pr"]), *critical)
    return picks


def whole_cylinder(result: xr.Dataset, book: Catalogue) -> Pick:
    return _pick(book["zukauskas"], "", *(float(result[name]) for name in ("Re_stream", "Pr_stream", "Pr_wall")))
