"""The few headline numbers that a result or a sweep is run for."""

import xarray as xr

from bl_march.case.wall_rules import LOADS, walls
from bl_march.results.stored_case import case_of, kind_of
from bl_march.variables import MASS

_SECONDARY_FLOW = (
    1.05  # If free convection raises a horizontal surface's h by this factor, the march is not the answer.
)
COEFFICIENTS = "lift_coefficient", "drag_coefficient", "moment_coefficient"


def _has_values(result: xr.Dataset, name: str) -> bool:
    """Return whether the result, or any point of the sweep, has a value that is not zero."""
    return name in result and bool(result[name].fillna(0).any())


def _of_a_duct(result: xr.Dataset, humid: bool) -> list[str]:
    hottest = [f"T_{name}_max" for name, wall in walls(case_of(result)).items() if wall.given(*LOADS)]
    if kind_of(result).chimney:
        return [*hottest, "heat_rate", "mass_flow", "T_outlet"]
    if kind_of(result).exchanger:
        return ["heat_rate", "T_outlet", "T_back_outlet", "h_mean", "pressure_drop_outlet"]
    last = "heat_loss_per_length" if "heat_loss_per_length" in result else "h_mean"
    head = ["static_head"] * _has_values(result, "static_head")
    return ["T_outlet", *hottest, "heat_rate", *["heat_latent"] * humid, last, "pressure_drop_outlet", *head]


def is_correlated(result: xr.Dataset) -> bool:
    """Return whether the main answers are from correlations, and not from the march."""
    kind = kind_of(result)
    if not any(str(name).endswith("_whole") for name in result):  # Older releases gave fewer of these values.
        return False
    if kind.round_body or kind.at_rest:
        return True
    if not kind.horizontal:
        return bool(result["x_separation"].notnull().any())
    return bool((result["h_whole"] > _SECONDARY_FLOW * result["h_mean"]).any())


def headline(result: xr.Dataset) -> list[str]:
    """Return the names of the headline numbers, the most wanted first."""
    kind, wall, humid = kind_of(result), case_of(result).wall, _has_values(result, MASS.rate)
    finds_temperature = bool(wall.given(*LOADS) or wall.adiabatic or (wall.wet and not wall.temperature))
    losses = [name for name in (*["heat_latent"] * humid, "heat_radiated", "heat_back") if name in result]
    if correlated := is_correlated(result):
        whole = ["T_wall_whole", "heat_rate_whole", "heat_latent_whole", "heat_radiated_whole", "h_whole", "drag_whole"]
        names = [*["T_wall_max"] * kind.has_heaters, "T_outlet_whole", *whole, "pressure_drop_outlet"]
    elif kind.duct:
        names = _of_a_duct(result, humid)
    elif kind.moving_solid:
        names = [
            "T_outlet",
            *["T_wall_max"] * finds_temperature,
            "heat_released",
            "heat_rate",
            *losses,
            "h_mean",
            "drag",
        ]
    elif finds_temperature:
        names = ["T_wall_max", "T_wall_mean", "heat_rate", *losses, "h_mean", "drag"]
    elif wall.back and not wall.temperature:
        names = ["heat_back", "heat_rate", *losses, "T_wall_mean", "h_mean", "drag"]
    else:
        names = [*["heat_supplied"] * bool(losses), "heat_rate", *losses, "h_mean", "profile_drag", "drag"]
    if kind.internal:
        names = ["q_wall_max", *["T_wall_max"] * kind.flux_wall, *(name for name in names if name != "drag")]
    if kind.exchanger:
        names = [*names, "T_back_outlet"]
    if kind.transient:
        final, heat = ("T_wall_whole", "heat_rate_whole") if correlated else ("T_wall_max", "heat_rate")
        names = ["T_wall_peak", final, "T_outlet", heat]
    names = ["dew_margin", *names]
    if kind.circuit_board:
        names = [name for name in names if name != "drag"]
    if kind.whole_airfoil:
        spare = {"drag", "profile_drag", *["h_mean"] * finds_temperature}
        names = [*(name for name in names if name not in spare), *COEFFICIENTS]
    if humid:  # The mass transfer leads, and the least wanted numbers make room for it.
        rate, coefficient = (f"{MASS.rate}_whole", "Sh_whole") if correlated else (MASS.rate, MASS.coefficient)
        unheated = not _has_values(result, "heat_rate")
        spare = {"heat_rate", "heat_rate_whole", "h_whole"} if unheated else {"drag", "drag_whole", "h_mean", "h_whole"}
        names = [rate, *[coefficient] * unheated, *(name for name in names if name not in spare)]
    return [name for name in dict.fromkeys(names) if name in result and result[name].notnull().any()]
