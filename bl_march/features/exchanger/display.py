"""The rows that an exchanger adds to the summary."""

from collections.abc import Iterator

import xarray as xr

from bl_march.features.interface import Display
from bl_march.records.text import text
from bl_march.report.tables import Row, quantity


class ExchangerDisplay(Display):
    def rows(self, result: xr.Dataset) -> Iterator[Row]:
        if "effectiveness" in result:
            yield (
                "effectiveness",
                text(
                    "{share:.3f} at NTU = {units}",
                    share=float(result["effectiveness"]),
                    units=quantity(result, "NTU", 3),
                ),
            )


DISPLAY = ExchangerDisplay()
