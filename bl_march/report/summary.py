"""A result in text: its answer, the textbook's beside that, the warnings, and what it assumes."""

from collections.abc import Iterator, Sequence

import numpy as np
import xarray as xr

from bl_march.correlations import ALL
from bl_march.reading.text import printable
from bl_march.records.text import Part, joined, text
from bl_march.report import comparison_tables
from bl_march.report.answer import answer, answer_row, displays, events, value_of
from bl_march.report.assumptions import assumptions
from bl_march.report.tables import Row, Table, aligned, quantity, wrapped
from bl_march.results.diagnostics import auto_switches, shown_warnings
from bl_march.results.headline import is_correlated
from bl_march.results.stored_case import kind_of, stored_case, units_of
from bl_march.theory.layer_kind import layer_kind
from bl_march.variables import MASS

_SCREEN = 22  # So many lines fill a terminal, with a blank one and the name of the file that was written.
_FEWEST_COMPARED, _MOST_COMPARED = 2, 8  # These are numbers of rows.
_PROPERTY_TEMPERATURES = {
    "film": "at the film temperature",
    "stream": "at the stream's",
    "variable": "vary; groups use those at",
}


def _extent(result: xr.Dataset) -> Part:
    body = stored_case(result)["body"]
    words = ("one half", "both halves") if body["shape"] == "cylinder" else ("one side", "both sides")
    parts: list[Part] = [body["shape"], *([words[body["sides"] - 1]] if "sides" in body else [])]
    if "x_start" in result:
        parts.append(text("from x = {x_start}", x_start=quantity(result, "x_start")))
    if result.attrs["status"] == "separated":
        parts.append(
            text(
                "from the front to {separation_angle}", separation_angle=quantity(result, "separation_angle", digits=3)
            )
            if kind_of(result).round_body
            else "attached part only"
        )
    return text("{area} ({parts})", area=quantity(result, "area"), parts=joined(", ", parts))


def _groups(result: xr.Dataset) -> Part:
    kind = layer_kind(result)
    length = "D" if kind.round_body or kind.duct else "L"
    names = [name for name in ("Re_L", "Ra_L", "Pr", "Sc") if name in result]
    return joined(", ", (joined(" = ", [name.replace("L", length), quantity(result, name)]) for name in names))


def switched_on(result: xr.Dataset) -> Iterator[Row]:
    for index, switch in enumerate(auto_switches(result)):
        yield "" if index else "auto set", switch.text


def film_temperature(result: xr.Dataset) -> Part:
    if result.attrs["properties"] != "film":
        return ""
    return text("properties at {film}", film=quantity(result, "T_properties"))


def _brief_setting(result: xr.Dataset) -> Iterator[Row]:
    if apart := kind_of(result).round_body or is_correlated(result):
        names = MASS.rate if result.get(MASS.rate, 0) else "heat_rate", "drag"
        marched = [value_of(result, name, full=True) for name in names if np.isfinite(result.get(name, np.nan))]
        yield "marched", joined(" on ", [joined(" and ", marched), _extent(result)])
    extent = "" if apart else _extent(result)
    yield "case", joined("; ", [_groups(result), film_temperature(result), extent])
    yield from switched_on(result)
    yield "assumes", assumptions(result)


def _setting(result: xr.Dataset) -> Iterator[Row]:
    yield "assumes", assumptions(result)
    if "T_properties" in result:
        named = f"{result.attrs['fluid']}; " if "fluid" in result.attrs else ""
        where = (
            "at the mean bulk temperature"
            if kind_of(result).duct and result.attrs["properties"] == "film"
            else _PROPERTY_TEMPERATURES[result.attrs["properties"]]
        )
        yield (
            "fluid",
            text(
                "{named}properties {where} {T_properties}",
                named=named,
                where=where,
                T_properties=quantity(result, "T_properties"),
            ),
        )
        symbols = {"density": "ρ", "viscosity": "μ", "conductivity": "k", "specific_heat": "cp"}
        yield (
            "",
            joined(
                ", ",
                (
                    text("{symbol} = {value}", symbol=symbol, value=quantity(result, name))
                    for name, symbol in symbols.items()
                ),
            ),
        )
    yield "groups", _groups(result)
    yield from switched_on(result)


def _heat(result: xr.Dataset) -> Iterator[Row]:
    others = [name for name in ("heat_latent", "heat_radiated", "heat_back") if name in result]
    yield from (answer_row(result, name, True) for name in (*["heat_supplied"] * bool(others), "heat_rate", *others))
    if np.isfinite(result["h_mean"]):
        yield "mean h", quantity(result, "h_mean")
    if np.ptp(result["T_wall"].values) > 0 or kind_of(result).dissipation:
        yield "mean wall", quantity(result, "T_wall_mean")
        yield "hottest wall", quantity(result, "T_wall_max")


def _thickness(result: xr.Dataset) -> Row:
    at = result.isel(x=comparison_tables.representative_station(result))
    parts = [text("δ99 = {thickness}", thickness=quantity(at, "delta_99", 3))]
    if at.get("delta_thermal", 0) > 0:
        ratio = float(at["delta_99"] / at["delta_thermal"])
        parts.append(
            text("δt = {thickness}, δ/δt = {ratio:.3g}", thickness=quantity(at, "delta_thermal", 3), ratio=ratio)
        )
    return "thickness", text("{thicknesses} at x = {x}", thicknesses=joined(", ", parts), x=quantity(at, "x"))


def _of_the_features(result: xr.Dataset) -> Iterator[Row]:
    return (row for display in displays(result) for row in display.detailed_rows(result))


def feature_tables(result: xr.Dataset, full: bool) -> list[Table]:
    return [table for display in displays(result) for table in display.tables(result, full)]


def _entrance(result: xr.Dataset, name: str) -> Part:
    if np.isnan(result[name]):
        return "not reached"
    diameters = float(result[name] / result["reference_length"])
    return text("{length} ({diameters:.3g} diameters)", length=quantity(result, name, 3), diameters=diameters)


def _duct(result: xr.Dataset) -> Iterator[Row]:
    """Yield a duct's rows, with the most wanted first."""
    yield "pressure drop", quantity(result, "pressure_drop_outlet")
    if heated := "T_outlet" in result:
        yield "outlet temperature", quantity(result, "T_outlet")
        yield from _heat(result)
    yield from _of_the_features(result)
    for part in (part for part in ("friction", "acceleration", "buoyancy") if result.get(f"pressure_drop_{part}", 0)):
        yield f"drop by {part}", quantity(result, f"pressure_drop_{part}")
    yield "entrance length", _entrance(result, "entrance_length")
    if heated:
        yield "thermal entrance", _entrance(result, "thermal_entrance_length")
    yield (
        "flow",
        text(
            "{mass_flow}, {u_stream} at the inlet",
            mass_flow=quantity(result, "mass_flow"),
            u_stream=quantity(result, "u_stream"),
        ),
    )
    yield answer_row(result, "drag", True)


def _marched(result: xr.Dataset) -> Iterator[Row]:
    yield "area", _extent(result)
    if np.isfinite(result["drag"]):
        yield answer_row(result, "drag", True)
    if np.isfinite(result.get("profile_drag", np.nan)):
        yield (
            "profile drag",
            text(
                "{profile_drag} (Squire and Young's formula on the marched layer)",
                profile_drag=quantity(result, "profile_drag"),
            ),
        )
    if kind_of(result).heated:
        yield from _heat(result)
    yield from _of_the_features(result)
    yield _thickness(result)
    yield from events(result)


def full_tables(result: xr.Dataset, comparison: xr.Dataset, with_auto: xr.Dataset | None = None) -> list[Table]:
    """Return all tables that apply, in the order of reading."""
    first, whole = answer(result, with_auto, full=True), comparison_tables.whole_body(result, comparison)
    marched = list(_duct(result) if kind_of(result).duct else _marched(result))
    said = set() if whole else {row[0] for row in first.rows}
    found = [
        *feature_tables(result, full=True),
        first,
        whole,
        Table("The attached part, marched:" * bool(whole), [row for row in marched if row[0] not in said]),
        None if whole else comparison_tables.textbook(result, comparison),
        comparison_tables.local(result, comparison),
        comparison_tables.analogies(result, comparison),
        Table("", list(_setting(result))),
    ]
    return [table for table in found if table]


def warning_text(lines: list[str]) -> str:
    return "\n".join(wrapped(line, "warning: ") for line in lines)


def lesser_warnings(count: int) -> list[Row]:
    return [("also", f"--full shows {count} more warning{'s' * (count > 1)}")] * bool(count)


def summary(
    result: xr.Dataset,
    comparison: xr.Dataset,
    *,
    asked: Sequence[Table] = (),
    analogies: bool = False,
    full: bool = False,
    with_auto: xr.Dataset | None = None,
) -> str:
    """Return the summary. The `asked` tables come first. `with_auto` is the same case's result under `model.auto`."""

    def page(parts: list[Table | str | None]) -> str:
        texts = [part if isinstance(part, str) else part.text(units_of(result.attrs)) for part in parts if part]
        return printable(f"{result.attrs['title']} ({result.attrs['status']})\n" + "\n\n".join(texts))

    every = shown_warnings(comparison, result, every=True)
    if full:
        return page([*asked, *full_tables(result, comparison, with_auto), warning_text(every)])
    notable, setting = shown_warnings(comparison, result), list(_brief_setting(result))
    setting += lesser_warnings(len(every) - len(notable))
    head: list[Table | str | None] = [
        *asked,
        *[*feature_tables(result, full=False), answer(result, with_auto)][:: -1 if kind_of(result).transient else 1],
    ]
    tail: list[Table | str | None] = [warning_text(notable), Table("", setting)]
    if analogies:
        compared = comparison_tables.brief(result, comparison, 2 * _MOST_COMPARED)
        return page([*head, compared, comparison_tables.analogies(result, comparison), *tail])
    room = _SCREEN - len(page(head + tail).splitlines()) - 2  # The table needs a blank line and a heading.
    return page(
        [*head, comparison_tables.brief(result, comparison, min(max(room, _FEWEST_COMPARED), _MOST_COMPARED)), *tail]
    )


def analogy_summary(found: xr.Dataset, given: str) -> str:
    labels = {"area": "area", "Pr": "Pr", "Sc": "Sc", "drag": "drag", "cf_mean": "mean cf", "St": "St"}
    labels |= {
        MASS.rate: "loss of mass",
        "h_mass_mean": "mean h of mass",
        "Sh_mean": "mean Sh",
        "h_mean": "mean h",
    }
    notes = dict.fromkeys(("drag", "h_mean", MASS.rate), "by the analogy") | {given: "given"}
    rows = [
        (label, quantity(found, name, digits=4 if name == "Pr" else 3), notes.get(name, ""))
        for name, label in labels.items()
        if name in found
    ]
    formula = "h = h_mass ρ cp (Sc/Pr)^2/3" if "Sc" in found else ALL["colburn_analogy"].formula
    heading = f"Chilton-Colburn analogy, {formula}: a correlation, not a marched value."
    return "\n".join(
        filter(
            None,
            [
                heading,
                aligned(Table("", rows).cells(units_of(found.attrs))),
                warning_text(shown_warnings(found, found)),
            ],
        )
    )
