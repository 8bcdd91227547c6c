"""A whole airfoil in text and as JSON: its coefficients, and its two sides in columns."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import xarray as xr

from bl_march.reading.text import printable
from bl_march.records.text import joined, text
from bl_march.report import summary
from bl_march.report.answer import headline_table
from bl_march.report.assumptions import assumptions
from bl_march.report.reply import Reply, record
from bl_march.report.tables import Row, Table, quantity
from bl_march.results.diagnostics import shown_warnings
from bl_march.results.sides import as_a_whole
from bl_march.results.stored_case import kind_of, units_of
from bl_march.variables import VARIABLES

_EVENTS = {
    "transition": "transition",
    "separation": "separation",
    "reattachment": "reattachment",
    "trailing_separation": "separated from",
}
_IN_FULL = ("heat_rate", "T_wall_mean", "h_mean", "heat_radiated", "heat_back", "heat_latent", "drag", "profile_drag")
_SLOW = 0.005  # A lower Mach number is not worth showing.


def _forces(result: xr.Dataset) -> Iterator[Row]:
    if np.isfinite(result["drag_coefficient"]):
        share = 1 - float(result["pressure_drag_coefficient"] / result["drag_coefficient"])
        yield "lift over drag", f"{float(result['lift_to_drag']):.1f}  (friction is {100 * share:.0f} % of the drag)"
    if np.isfinite(result["total_drag"]) and result["lift"].attrs["units"] != "1":
        lift = result.assign(lift=result["lift"].where(abs(result["lift_coefficient"]) > 5e-5, 0))
        yield (
            "lift and drag",
            text(
                "{lift} and {total_drag}",
                lift=quantity(lift, "lift", digits=3),
                total_drag=quantity(result, "total_drag", digits=3),
            ),
        )


def _sides(result: xr.Dataset, full: bool) -> Table:
    rows: list[Row] = [("", "upper", "lower")]
    open_from = result.get("x_chord_trailing_separation", np.nan)
    for name, label in _EVENTS.items():
        if (places := result.get(f"x_chord_{name}")) is not None:
            places = places.where(places != open_from) if name == "separation" else places
            if name == "transition" or places.notnull().any():
                rows.append((f"{label}, x/c", *("none" if np.isnan(each) else f"{each:.3f}" for each in places.values)))
    brief = "T_wall_max" if kind_of(result).heated and np.ptp(result["T_wall"].values) else "heat_rate"
    names = ("T_wall_max", *_IN_FULL) if full else (brief,)
    for name in (name for name in names if name in result and result[name].notnull().all()):
        rows.append((VARIABLES[name].label, *(quantity(result.isel(side=index), name) for index in range(2))))
    return Table("", rows, headed=True)


def _setting(result: xr.Dataset, upper: xr.Dataset) -> Iterator[Row]:
    mach = f", Mach {float(result['mach_stream']):.2f}" * bool(result["mach_stream"] > _SLOW)
    groups = text("Re = {reynolds} on the chord{mach}", reynolds=quantity(result, "Re_L"), mach=mach)
    yield "case", joined("; ", [groups, summary.film_temperature(result)])
    yield from summary.switched_on(result)
    yield "assumes", assumptions(upper)


def airfoil_tables(
    result: xr.Dataset, upper: xr.Dataset, full: bool, with_auto: xr.Dataset | None = None
) -> list[Table]:
    """Return an airfoil's tables. The one that describes the case comes last."""
    whole = as_a_whole(result)
    first = headline_table(whole, None if with_auto is None else as_a_whole(with_auto), full)
    tables = [
        *summary.feature_tables(whole, full),
        first._replace(rows=[*first.rows, *(_forces(result) if full or not kind_of(result).heated else ())]),
        _sides(result, full),
    ]
    return [*tables, Table("", list(_setting(result, upper)))]


@dataclass(frozen=True)
class AirfoilReply:
    result: xr.Dataset
    sides: dict[str, Reply]

    @property
    def comparison(self) -> xr.Dataset:
        return self.sides["upper"].comparison

    def text(self, full: bool, analogies: bool = False, with_auto: xr.Dataset | None = None) -> str:
        result, every = self.result, shown_warnings(self.comparison, self.result, every=True)
        asked = [
            table._replace(title=text("{side} side. {title}", side=name.capitalize(), title=table.title))
            for name, reply in self.sides.items()
            for table in reply.asked_tables()
        ]
        *tables, setting = airfoil_tables(result, self.sides["upper"].result, full, with_auto)
        shown = every if full else shown_warnings(self.comparison, result)
        setting = Table("", [*setting.rows, *summary.lesser_warnings(len(every) - len(shown))])
        parts = [
            *(table.text(units_of(result.attrs)) for table in (*asked, *tables)),
            summary.warning_text(shown),
            setting.text(units_of(result.attrs)),
        ]
        return printable(f"{result.attrs['title']} ({result.attrs['status']})\n" + "\n\n".join(filter(None, parts)))

    def of_result(self) -> dict[str, object]:
        """Return the whole airfoil's scalars, and each side's own under its name."""
        found = record(as_a_whole(self.result), self.result)
        own = [name for name, each in self.result.data_vars.items() if each.dims == ("side",)]
        for side, reply in self.sides.items():
            numbers = record(reply.result, self.result)
            found[side] = {name: numbers[str(name)] for name in own} | reply.asked_numbers()
        return found

    def of_comparison(self) -> dict[str, object]:
        return {side: reply.of_comparison() for side, reply in self.sides.items()}
