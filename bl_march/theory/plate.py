"""The flat-plate correlations that apply, station by station and for the means."""

import numpy as np
import xarray as xr

from bl_march.arrays import Array
from bl_march.correlations import Correlation
from bl_march.theory.layer_kind import LayerKind
from bl_march.theory.picks import Book, Pick, by_regime, named_pick, objecting, pick

LEAST_PECLET = 100  # under it, conduction along the stream matters
_FORGOTTEN = 10  # onsets downstream, a layer is as thick as one that was turbulent from the start
_COLBURN_FALLS_SHORT = 2  # Pr above which Petukhov's form is offered beside Colburn's


def past_onset(result: xr.Dataset) -> Array:
    return result["x"].values > np.nan_to_num(float(result["x_transition"]), nan=np.inf)


def _laminar_nusselt(book: Book, kind: LayerKind, prandtl: float) -> Correlation:
    if kind.flux_wall:
        return book["laminar_flux_nusselt"]
    usual = (
        "laminar_nusselt"
        if prandtl >= 0.6 or kind.unheated_length
        else "liquid_metal_nusselt"
        if prandtl <= 0.05
        else "churchill_ozoe"
    )
    others = ("laminar_nusselt", "high_prandtl_nusselt", "liquid_metal_nusselt", "churchill_ozoe")
    return book[book.choice(usual, *others)]


def _local_nusselt(result: xr.Dataset, kind: LayerKind, book: Book) -> Pick:
    x, re, prandtl, start = result["x"].values, result["Re_x"].values, float(result["Pr"]), kind.unheated_length
    heated, turbulent = np.where(x > start, 1, np.nan), past_onset(result)
    found = pick(
        _laminar_nusselt(book, kind, prandtl),
        kind.heat_objection,
        re,
        prandtl,
        factor=heated * (book["unheated_start"].unchecked(start / x) if start else 1),
        label="{} / [1 - (x0/x)^3/4]^1/3" if start else "{}",
    )
    if turbulent.any():
        law = book[book.choice("turbulent_flux_nusselt" if kind.flux_wall else "turbulent_nusselt", "petukhov_nusselt")]
        objection = kind.heat_objection or "unheated start" * bool(start)
        found = by_regime(
            turbulent, found, pick(law, objection, re, prandtl, factor=heated), result["intermittency"].values
        )
    return objecting(found, re * prandtl < LEAST_PECLET, f"needs Re Pr ≥ {LEAST_PECLET}")


def _local_picks(result: xr.Dataset, kind: LayerKind, book: Book) -> dict[str, Pick]:
    x, re, turbulent = result["x"].values, result["Re_x"].values, past_onset(result)
    picks = {}
    for name, law, factor in (("cf", "cf", 1), ("delta_99", "thickness", x)):
        picks[name] = pick(book[f"laminar_{law}"], kind.flow_objection, re, factor=factor)
        if turbulent.any():
            behind = pick(book[f"turbulent_{law}"], kind.flow_objection, re, factor=factor)
            picks[name] = by_regime(turbulent, picks[name], behind, result["intermittency"].values)
    young = turbulent & (x < _FORGOTTEN * float(result["x_transition"]))
    picks["delta_99"] = objecting(picks["delta_99"], young, "needs a layer turbulent from near the leading edge")
    return picks | ({"Nu": _local_nusselt(result, kind, book)} if kind.heated else {})


def _laminar_mean_nusselt(book: Book, kind: LayerKind, re: float, prandtl: float, length: float) -> Pick | None:
    """From the mean of h, not of Nu; under uniform flux, from the mean wall temperature."""
    local, objection = _laminar_nusselt(book, kind, prandtl), kind.heat_objection
    if kind.flux_wall:
        return None if kind.unheated_length else pick(local, objection, re, prandtl, factor=1.5, label="1.5 × [{}]")
    law, factor, label = (
        (book[f"{local.name}_mean"], 1.0, "{}")
        if local.name.endswith(("laminar_nusselt", "prandtl_nusselt"))
        else (local, 2.0, "2 × [{}]")
    )
    if start := kind.unheated_length / length:
        factor, label = (
            factor * (1 - start**0.75) ** (2 / 3) / (1 - start),
            label + " [1 - (x0/L)^3/4]^2/3 / (1 - x0/L)",
        )
    return pick(law, objection, re, prandtl, factor=factor, label=label)


def _mean_picks(result: xr.Dataset, kind: LayerKind, book: Book) -> dict[str, Pick]:
    re, length, onset = (float(result[name]) for name in ("Re_L", "reference_length", "x_transition"))
    regime = "laminar" if np.isnan(onset) else "mixed" if onset else "turbulent"
    critical = (re * onset / length,) if regime == "mixed" else ()
    picks = {"cf_mean": pick(book[f"{regime}_cf_mean"], kind.flow_objection, re, *critical)}
    if kind.heated and regime == "laminar":
        if found := _laminar_mean_nusselt(book, kind, re, float(result["Pr"]), length):
            picks["Nu_mean"] = objecting(
                found, re * float(result["Pr"]) < LEAST_PECLET, f"needs Re Pr ≥ {LEAST_PECLET}"
            )
    elif kind.heated:
        objection = kind.heat_objection or "needs an isothermal wall" * bool(kind.flux_wall or kind.unheated_length)
        arguments = objection, re, float(result["Pr"])
        if book.choice("turbulent_nusselt", "petukhov_nusselt") == "petukhov_nusselt":
            picks["Nu_mean"] = pick(book["petukhov_nusselt_mean"], *arguments, re * onset / length)
        else:
            picks["Nu_mean"] = pick(book[f"{regime}_nusselt_mean"], *arguments, *critical)
            if result["Pr"] > _COLBURN_FALLS_SHORT:
                picks["Nu_alternative"] = named_pick(book["petukhov_nusselt_mean"], *arguments, re * onset / length)
    other_speed = bool(abs(result["u_edge"][-1] / result["u_stream"] - 1) > 1e-9)
    return {name: objecting(each, other_speed, "edge speed is not the stream's") for name, each in picks.items()}


def plate_picks(result: xr.Dataset, kind: LayerKind, book: Book) -> dict[str, Pick]:
    """Means are for a whole plate only."""
    whole = kind.shape == "plate" and result.attrs["status"] == "complete" and not kind.known_start
    return _local_picks(result, kind, book) | (_mean_picks(result, kind, book) if whole else {})
