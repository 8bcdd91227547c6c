"""What time adds to the summary. The result is that at the last time."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from bl_march.features.interface import Display
from bl_march.records.text import Quantity, text
from bl_march.report.tables import Row, quantity


class TransientDisplay(Display):
    def label(self, result: xr.Dataset, name: str) -> str | None:
        return "final wall" if name in ("T_wall_max", "T_wall_whole") else None

    def rows(self, result: xr.Dataset) -> Iterator[Row]:
        if np.isfinite(result["time_to_63"]):
            times = {key: quantity(result, f"time_to_{share}", 3) for key, share in (("most", 63), ("all", 95))}
            yield "time to change", text("{most} for 63 % of the greatest change, and {all} for 95 %", **times)
        if "T_junction_peak" in result:
            part = result.isel(heater=int(np.nanargmax(result["T_junction_peak"].values)))
            name = " ".join(str(part["heater"].item()).split())
            yield "peak junction", text("{peak}, of {name}", peak=quantity(part, "T_junction_peak"), name=name)
        yield "final time", text("{time}, which all other values are for", time=Quantity(float(result["time"]), "s"))

    def detailed_rows(self, result: xr.Dataset) -> Iterator[Row]:
        yield "heat stored", quantity(result, "heat_stored")
        yield "error in time", text("{error:.0e} of the wall's greatest change", error=float(result["T_wall_error"]))


DISPLAY = TransientDisplay()
