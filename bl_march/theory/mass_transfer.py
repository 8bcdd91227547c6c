"""Mass transfer as the analogous heat transfer, so that the same correlations serve."""

from dataclasses import replace

import numpy as np
import xarray as xr

from bl_march.arrays import Array
from bl_march.numerical import power_of_x
from bl_march.theory.chosen_correlation import Evaluation
from bl_march.theory.layer_kind import LayerKind
from bl_march.variables import MASS

_EVEN = 0.01  # A wall whose Yw - Y∞ varies by less than this share is uniform to any correlation.
_ALIKE = 0.25  # Two wall conditions that differ by less than this share have the same h, to a few per cent.
_DEVELOPED = 0.05  # Sh is developed within this share, as Nu is.


def as_heat(result: xr.Dataset, kind: LayerKind) -> tuple[xr.Dataset, LayerKind]:
    """Return the result with Sc for Pr, Y for T and Sh for Nu."""
    x, fraction, stream = result["x"].values, result[MASS.at_wall], result[MASS.in_stream]
    wet = x > kind.unheated_length
    excess, sherwood = (fraction - stream).values[wet], result["Sh"].values
    even = len(excess) and np.ptp(excess) <= _EVEN * np.abs(excess).max()
    developing = x[np.abs(sherwood / sherwood[np.isfinite(sherwood)][-1:].sum() - 1) > _DEVELOPED]
    alike = result.assign(
        Pr=result["Sc"],
        Nu=result["Sh"],
        T_wall=fraction,
        T_stream=stream,
        heat_rate=xr.DataArray(0.0),
        thermal_entrance_length=xr.DataArray(developing.max(initial=0) - kind.unheated_length),
    )
    if "Ra_L" in result:
        alike["Ra_L"] = result["Ra_L"] * result["Sc"] / result["Pr"]
    return alike, replace(
        kind,
        heated=True,
        wall_exponent=0.0 if even else power_of_x(x[wet], excess, 0) if wet.sum() > 2 else None,
        flux_wall=False,
        variable=False,
        dissipation=False,
        real_wall=False,
        at_rest=kind.at_rest and not kind.duct,  # A chimney's correlations are for heat alone.
        far_wall_heated=bool(np.any(result.get("mass_flux_far_wall", 0))),
    )


def in_its_own_terms(found: Evaluation) -> Evaluation:
    formula, violation = found.formula, found.violation
    for heat, mass in (
        ("Nu", "Sh"),
        ("Pr", "Sc"),
        ("uniformly heated", "uniformly wet"),
        ("an isothermal", "a uniform"),
    ):
        formula, violation = np.char.replace(formula, heat, mass), np.char.replace(violation, heat, mass)
    return Evaluation(found.value, formula, violation)


def _are_alike(one: Array, other: Array) -> bool:
    one, other = (each / (each[np.abs(each).argmax()] or 1) for each in (one, other))
    return bool(np.abs(one - other).max() < _ALIKE)


def by_the_analogies(result: xr.Dataset, kind: LayerKind) -> dict[str, Evaluation]:
    """Return the mean Sh from the marched heat transfer, or else from the marched friction."""
    schmidt, excess = float(result["Sc"]), (result[MASS.at_wall] - result[MASS.in_stream]).values
    if np.isfinite(nusselt := float(result.get("Nu_mean", np.nan))):
        lewis, warmer = schmidt / float(result["Pr"]), (result["T_wall"] - result["T_stream"]).values
        holds = np.asarray("" if _are_alike(excess, warmer) else "the wall's Y and T run differently")
        return {
            "chilton_colburn": Evaluation(
                np.asarray(nusselt * lewis ** (1 / 3)), np.asarray("Chilton-Colburn: Nu (Sc/Pr)^1/3"), holds
            ),
            "lewis": Evaluation(np.asarray(nusselt * lewis), np.asarray("Lewis: h_mass = h / (ρ cp)"), holds),
        }
    if kind.still or kind.duct:
        return {}
    value = float(result["cf_mean"] * result["Re_L"]) / 2 * schmidt ** (1 / 3)
    violation = kind.flow_violation or "wall not uniformly wet" * (not _are_alike(excess, np.ones(len(excess))))
    formula = np.asarray("Chilton-Colburn: (cf/2) Re Sc^1/3")
    return {"chilton_colburn": Evaluation(np.asarray(value), formula, np.asarray(violation))}
