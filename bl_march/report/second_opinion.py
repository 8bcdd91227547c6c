"""Where a correlation is far from the march, one sentence gives the reason and says which to believe."""

from collections.abc import Iterable

import numpy as np
import xarray as xr

from bl_march.records.text import Part, text
from bl_march.results.stored_case import case_of
from bl_march.theory.layer_kind import layer_kind

_FAR = 0.15  # A correlation that differs from the march by more than this share is explained.
_SHORT_DUCT = 60  # In a duct of fewer diameters, the entrance adds much to the mean.
_LIQUID, _GAS = 2.0, 1.0  # These are Prandtl numbers.
_NAMES = {
    "T_wall_max": "wall's rise",
    "heat_rate": "heat rate",
    "h_mean": "mean h",
    "pressure_drop_outlet": "pressure drop",
    "drag": "drag",
    "cf_mean": "mean cf",
    "Nu_mean": "mean Nu",
    "Sh_mean": "mean Sh",
    "friction_factor": "f",
    "tau_wall": "wall shear",
    "delta_99": "δ99",
}
TOTALS = ("T_wall_max", "heat_rate", "h_mean", "pressure_drop_outlet", "drag")
_OF_FRICTION = ("drag", "pressure_drop_outlet", "cf_mean", "cf", "friction_factor", "tau_wall")
_THE_MARCH, _THE_RANGE = "so believe the march", "so believe the range, and not either number"


def _in_a_duct(result: xr.Dataset, name: str) -> str:
    kind = layer_kind(result)
    if kind.chimney:
        return f"the correlation is a fit for laminar flow and another inlet, {_THE_RANGE}"
    if kind.rough and name not in _OF_FRICTION:
        return f"the correlation is for a smooth wall, {_THE_MARCH}"
    if kind.rough:
        return f"Colebrook's formula is for commercial pipe and not for sand, {_THE_RANGE}"
    if result["intermittency"].max() == 0 or result["x"][-1] < _SHORT_DUCT * result["reference_length"]:
        return f"the correlation leaves out all or part of the entrance, {_THE_MARCH}"
    if kind.variable:
        return f"the correlation leaves out the change of the properties at the wall, {_THE_MARCH}"
    return f"the correlation is a fit to scattered data and the march has a turbulence model, {_THE_RANGE}"


def _on_an_open_wall(result: xr.Dataset, name: str) -> str:
    kind, transition, onset = layer_kind(result), case_of(result).transition, float(result["x_transition"])
    prandtl = float(result.get("Sc" if name.startswith("Sh") else "Pr", np.nan))
    if kind.still:
        if np.isnan(onset) and result["Ra_L"] > 1e9:
            return "the correlation includes turbulence and this march does not, so believe the correlation"
        return "the correlation includes conduction at the edges and measured turbulence, so believe the correlation"
    if kind.rough:
        return f"the correlation is for a smooth wall, {_THE_MARCH}"
    if np.isnan(onset):
        return f"the correlation is a fit for a plainer wall and fluid, {_THE_MARCH}"
    if name == "delta_99":
        return f"0.37 Re^-1/5 is the full thickness of a one-seventh power law, and not δ99, {_THE_MARCH}"
    if name not in _OF_FRICTION and prandtl > _LIQUID:
        return "Colburn's Pr^1/3 is too weak for a turbulent liquid, so believe the march or Petukhov's form"
    if onset > 0 and transition and not transition.abrupt:
        return (
            f"the textbook makes transition sudden (transition.abrupt = true) and a real one is gradual, {_THE_MARCH}"
        )
    if name not in _OF_FRICTION and prandtl < _GAS:
        return f"Colburn's Pr^-2/3 overstates the effect of Pr in a turbulent gas, {_THE_MARCH}"
    return f"the one-fifth power law is a rough fit at this Reynolds number, {_THE_MARCH}"


def _gap(result: xr.Dataset, comparison: xr.Dataset, name: str) -> float:
    """Return the march's relative difference from the correlation, or NaN if the two cannot be compared.

    A correlation that is out of range only for a rough wall or a duct's entrance is what a reader would use by hand.
    So it is compared too.
    """
    if f"{name}_correlation" not in comparison:
        return np.nan
    kind, other = layer_kind(result), comparison[f"{name}_correlation"]
    is_total = name in TOTALS
    by_hand = is_total and (kind.rough or (kind.duct and not kind.buoyant and result["intermittency"].max() > 0))
    if not (comparison.get(f"{name}_in_range", False) or by_hand):
        return np.nan
    if (name == "heat_rate" and kind.heat_is_given) or (name == "drag" and (kind.duct or kind.circuit_board)):
        return np.nan
    origin = float(result["T_stream"]) if name.startswith("T_") else 0.0
    marched = float(result[name] if is_total else comparison[f"{name}_marched"])
    return (marched - origin) / (float(other) - origin or np.nan) - 1 if marched else np.nan


def second_opinions(result: xr.Dataset, comparison: xr.Dataset, names: Iterable[str]) -> list[Part]:
    """Return a sentence for each different reason. Local values are compared if `comparison` is at one station."""
    found: dict[str, Part] = {}
    for name in names:
        if abs(gap := _gap(result, comparison, name)) > _FAR:
            reason = (_in_a_duct if layer_kind(result).duct else _on_an_open_wall)(result, name)
            template = (
                f"The marched {{name}} is {{gap:.0%}} {'over' if gap > 0 else 'under'} the textbook's: {{reason}}."
            )
            found.setdefault(reason, text(template, name=_NAMES.get(name, name), gap=abs(gap), reason=reason))
    return list(found.values())
