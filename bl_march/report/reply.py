"""A result with its comparison and any places that were asked for, as text or as JSON."""

import math
from dataclasses import dataclass

import numpy as np
import xarray as xr

from bl_march.records.diagnostic import as_attributes
from bl_march.records.text import text
from bl_march.report.summary import summary
from bl_march.report.tables import Row, Table, quantity
from bl_march.results.diagnostics import auto_switches, records_of
from bl_march.results.stored_case import is_us, stored_unit
from bl_march.variables import MASS, VARIABLES

_AT_A_PLACE = {
    "u_edge": "edge speed",
    "Re_x": "Re_x",
    "Gr_x": "Gr_x",
    "tau_wall": "wall shear",
    "cf": "cf",
    "pressure_drop": "pressure drop",
    "T_bulk": "bulk temperature",
    "T_wall": "wall temperature",
    "q_wall": "heat flux",
    "h": "h",
    "Nu": "Nu",
    "mass_flux": "mass flux",
    "Sh": "Sh",
    "delta_99": "δ99",
    "delta_thermal": "δt",
    "friction_velocity": "friction velocity",
    "viscous_length": "height of y+ = 1",
}
_OF_A_STRETCH = {
    "area": "area",
    "drag": "friction drag",
    "heat_rate": "heat rate",
    "h_mean": "mean h",
    "T_wall_mean": "mean wall",
    MASS.rate: VARIABLES[MASS.rate].label,
}
_TEXTBOOK = ("pressure_drop", "drag", "heat_rate", "h_mean")


def _numbers(dataset: xr.Dataset, result: xr.Dataset) -> dict[str, object]:
    """Return the scalars, in the units that `result` is shown in. JSON has null where the Dataset has NaN."""
    found: dict[str, object] = {}
    for name, variable in dataset.reset_coords().data_vars.items():
        if not variable.ndim:
            found[str(name)] = value = variable.item()
            if isinstance(value, float):
                unit = stored_unit(variable.attrs.get("units", "1"), result.attrs)
                found[str(name)] = unit.from_si(value) if math.isfinite(value) else None
    return found


def record(dataset: xr.Dataset, result: xr.Dataset) -> dict[str, object]:
    found = _numbers(dataset, result) | {
        "status": dataset.attrs["status"],
        "warnings": [each.message for each in records_of(dataset)],
    }
    if "auto" in dataset.attrs:
        found["auto"] = [each.message for each in auto_switches(dataset)]
    if is_us(result.attrs):
        units = {str(name): each.attrs.get("units", "1") for name, each in dataset.variables.items()}
        found["units"] = {name: stored_unit(each, result.attrs).label for name, each in units.items() if each != "1"}
    return found


@dataclass(frozen=True)
class Reply:
    result: xr.Dataset
    comparison: xr.Dataset
    at: xr.Dataset | None = None
    between: tuple[xr.Dataset, ...] = ()

    def _places(self) -> list[xr.Dataset]:
        return [] if self.at is None else [self.at.isel(x=index) for index in range(self.at.sizes["x"])]

    def asked_tables(self) -> list[Table]:
        places, more = self._places(), []
        rows: list[Row]
        if self.at is not None:
            names = {"x": "x"} | {
                name: label for name, label in _AT_A_PLACE.items() if np.isfinite(self.at.get(name, np.nan)).any()
            }
            rows = [(label, *(quantity(each, name) for each in places)) for name, label in names.items()]
            more.append(Table("At the places asked for:", rows, headed=True))
        for stretch in self.between:
            rows = [
                (label, quantity(stretch, name))
                for name, label in _OF_A_STRETCH.items()
                if np.isfinite(stretch.get(name, np.nan))
            ]
            more.append(
                Table(
                    text(
                        "From x = {x_from} to {x_to}:",
                        x_from=quantity(stretch, "x_from"),
                        x_to=quantity(stretch, "x_to"),
                    ),
                    rows,
                )
            )
        return more

    def text(self, full: bool, analogies: bool = False, with_auto: xr.Dataset | None = None) -> str:
        asked = self.asked_tables()
        return summary(self.result, self.comparison, asked=asked, analogies=analogies, full=full, with_auto=with_auto)

    def asked_numbers(self) -> dict[str, object]:
        asked: dict[str, object] = (
            {} if self.at is None else {"at": [_numbers(each, self.result) for each in self._places()]}
        )
        stretches = [_numbers(each, self.result) for each in self.between]
        return asked | {"between": stretches if stretches[1:] else stretches[0]} if stretches else asked

    def of_result(self) -> dict[str, object]:
        """Return the result's scalars, and the textbook's answer beside them."""
        textbook = {name: each for name, each in self.comparison.data_vars.items() if str(name).startswith(_TEXTBOOK)}
        both = self.result.assign(textbook).assign_attrs(as_attributes(records_of(self.comparison)))
        return record(both, self.result) | self.asked_numbers()

    def of_comparison(self) -> dict[str, object]:
        """Return the comparison at the last station."""
        return record(self.comparison.isel(x=-1), self.result) | self.asked_numbers()
