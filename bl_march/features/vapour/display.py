"""A vapour's rate in everyday units, and where dew gathers."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from bl_march.features.interface import Display
from bl_march.features.vapour.species import named_species
from bl_march.numerical import true_runs
from bl_march.records.text import Part, Quantity, joined, text
from bl_march.report.comparison_tables import representative_station
from bl_march.report.tables import Row, quantity, with_error
from bl_march.results.stored_case import stored_case
from bl_march.theory.round_bodies import whole_areas

_HOUR, _DAY = 3600, 86400
_SHOWN_IN_GRAMS = 0.1  # A rate under this many kg/h is shown in g/h.
_MOST_STRETCHES = 3
_RATES = ("evaporation_rate", "evaporation_rate_whole")


def _is_water(result: xr.Dataset) -> bool:
    return bool(result.attrs.get("vapour") == "Water")


def _is_frozen(result: xr.Dataset, flux: str) -> bool:
    """Return whether the wall is below the freezing point wherever this mass flux is towards it."""
    wall = "T_wall" if flux == "mass_flux" else "T_far_wall"
    if not (wall in result and "vapour" in result.attrs and (result[flux] < 0).any()):
        return False
    return bool((result[wall][result[flux] < 0] < named_species(result.attrs["vapour"]).freezing_point).all())


def _everyday_rate(result: xr.Dataset, rate: float, digits: int, whole: bool) -> Part:
    """Give the size of a rate by the hour, and for water also as a depth per day."""
    if "dimensionless" in stored_case(result):
        return Quantity(abs(rate), digits=digits)
    hourly = abs(rate) * _HOUR
    mass = Quantity(1000 * hourly, "g h-1", digits) if hourly < _SHOWN_IN_GRAMS else Quantity(hourly, "kg h-1", digits)
    if not _is_water(result):
        return mass
    # A kilogram of water on a square metre is a millimetre deep.
    depth = abs(rate) * _DAY / (whole_areas(result)[0] if whole else float(result["area"]))
    return joined(", ", [mass, Quantity(depth, "mm day-1", 3)])


def _stretches(result: xr.Dataset, name: str) -> Part:
    """Describe where that flux is towards the wall. Each stretch begins between two stations."""
    x, dewy = result["x"].values, result[name].values < 0
    if dewy.all():
        return "all along"
    places = np.r_[result.get("x_start", 0), (x[1:] + x[:-1]) / 2, x[-1]]
    ends = places[true_runs(dewy)]
    spans = [joined(" to ", (Quantity(each, "m", 2) for each in pair)) for pair in ends]
    more = "and more" * (len(spans) > _MOST_STRETCHES)
    return text("from x = {spans}", spans=joined(", ", [*spans[:_MOST_STRETCHES], more]))


def _dew_rows(result: xr.Dataset) -> Iterator[Row]:
    points = [
        joined(" ", [label, quantity(result, name)])
        for name, label in (("T_dew_point", "dew point"), ("T_wet_bulb", "wet bulb"))
        if name in result
    ]
    dewy = {
        name: label
        for name, label in (("mass_flux", "dew lies"), ("mass_flux_far_wall", "on the far wall"))
        if np.any(result.get(name, 0) < 0)
    }
    for name, label in dewy.items():
        shown = label.replace("dew", "frost") if _is_frozen(result, name) else label
        yield shown, joined("; ", [_stretches(result, name), "its film's own resistance is left out"])
    if not np.any([result.get(name, xr.DataArray(0)).any() for name in ("mass_flux", "mass_flux_far_wall")]):
        wet = any(stored_case(result).get(table, {}).get("wet") for table in ("wall", "far_wall"))
        yield "evaporation" if wet else "dew", "none"
    if points:
        yield "the stream's", joined(", ", points)


class VapourDisplay(Display):
    def label(self, result: xr.Dataset, name: str) -> str | None:
        if name not in _RATES:
            return None
        return (
            "evaporation"
            if result[name] > 0
            else "frost"
            if "mass_flux" in result and _is_frozen(result, "mass_flux")
            else "dew"
        )

    def value(self, result: xr.Dataset, name: str, value: float, digits: int) -> Part | None:
        return _everyday_rate(result, value, digits, name.endswith("_whole")) if name in _RATES else None

    def rows(self, result: xr.Dataset) -> Iterator[Row]:
        return _dew_rows(result)

    def detailed_rows(self, result: xr.Dataset) -> Iterator[Row]:
        yield "mass rate", with_error(result, "evaporation_rate")
        yield "mean h of mass", quantity(result, "h_mass_mean")
        yield "diffusivity", quantity(result, "diffusivity")
        if (at := result.isel(x=representative_station(result)))["delta_vapour"] > 0:
            thickness = quantity(at, "delta_vapour", 3)
            yield "vapour layer", text("{thickness} thick at x = {x}", thickness=thickness, x=quantity(at, "x"))


DISPLAY = VapourDisplay()
