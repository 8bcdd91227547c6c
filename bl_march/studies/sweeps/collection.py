"""Gathering a sweep's rows into its Dataset."""

from collections import defaultdict
from typing import Any

import numpy as np
import xarray as xr

from bl_march.arrays import Array
from bl_march.case.keys import quantity_of
from bl_march.results.dataset import provenance
from bl_march.studies.sweeps.points import ROW_DIMENSION, Points
from bl_march.studies.sweeps.workers import Row
from bl_march.variables import VARIABLES, describe

# These are present, as NaN, even if no point has a result.
_ALWAYS = ("Re_L", "drag", "cf_mean", "x_separation", "x_transition")


class Collection:
    def __init__(self, points: Points) -> None:
        self.points = points
        self.status, self.warnings, self.diagnostics = np.full((3, points.count), "", dtype=object)
        self.scalars: dict[str, Array] = defaultdict(self._blank)
        self.curves: dict[str, dict[int, Array]] = defaultdict(dict)
        # These are by their dimension and name, and then by their label on it.
        self.parts: dict[tuple[str, str], dict[str, Array]] = defaultdict(lambda: defaultdict(self._blank))

    def _blank(self) -> Array:
        return np.full(self.points.count, np.nan)

    def add(self, row: Row) -> None:
        index = row["index"]
        self.status[index], self.warnings[index] = row["status"], row["warnings"]
        self.diagnostics[index] = row.get("diagnostics", "")  # An older release may have begun the sweep.
        for name, value in row["scalars"].items():
            self.scalars[name][index] = value
        for name, curve in row["curves"].items():
            self.curves[name][index] = np.array(curve)
        for dimension in ("heater", "side"):
            for name, by_label in row.get(f"{dimension}s", {}).items():
                for label, value in by_label.items():
                    self.parts[dimension, name][label][index] = value

    def missing(self) -> list[int]:
        return np.flatnonzero(self.status == "").tolist()

    def _padded(self, name: str) -> Array:
        """Each point has stations of its own, and fewer than the longest are filled up with NaN."""
        padded = np.full((self.points.count, *max(each.shape for each in self.curves["x"].values())), np.nan)
        for index, curve in self.curves[name].items():
            padded[index, ..., : curve.shape[-1]] = curve
        return padded

    def _coordinates(self, dimensionless: bool) -> dict[str, Any]:
        coordinates = {}
        for key in self.points.values:
            values, kind = self.points.coordinate(key), quantity_of(key)
            measured = kind and values.dtype == float and not (dimensionless and any(kind.dimensions))
            attributes = {"units": kind.si if kind and measured else "1", "long_name": key}
            if measured and (unit := self.points.typed_unit(key)):
                attributes["typed_in"] = unit
            coordinates[key] = (ROW_DIMENSION if self.points.paired else key, values, attributes)
        return coordinates

    def dataset(self, attributes: dict[str, str], dimensionless: bool) -> xr.Dataset:
        dimensions, shape = tuple(self.points.sizes), tuple(self.points.sizes.values())
        variables: dict[str, object] = {
            "status": (
                dimensions,
                self.status.reshape(shape),
                {"units": "1", "long_name": "complete, separated, refused or failed"},
            ),
            "warnings": (
                dimensions,
                self.warnings.reshape(shape),
                {"units": "1", "long_name": "warnings, or why there is no result"},
            ),
            "diagnostics": (
                dimensions,
                self.diagnostics.reshape(shape),
                {"units": "1", "long_name": "the warnings as records, in JSON"},
            ),
        }
        for name in VARIABLES:
            if name in self.curves:
                values = self._padded(name)
                axes, values = ("side", "station")[1 - values.ndim :], values.reshape(*shape, *values.shape[1:])
                variables[name] = ((*dimensions, *axes), values, describe(name, dimensionless))
            elif name in self.scalars or name in _ALWAYS:
                variables[name] = (dimensions, self.scalars[name].reshape(shape), describe(name, dimensionless))
        for (own, name), by_label in self.parts.items():
            values = np.array(list(by_label.values())).T.reshape(*shape, -1)
            variables[name] = ((*dimensions, own), values, describe(name, dimensionless))
            variables[own] = (own, np.array(list(by_label), dtype=object), describe(own, dimensionless))
        attrs = attributes | {"parameters": " ".join(self.points.values)} | provenance()
        dataset = xr.Dataset(variables, self._coordinates(dimensionless), attrs)
        return dataset.set_coords("x") if self.curves else dataset
