"""The first lines of a summary: the numbers that the case is run for, and what `model.auto` would make of them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import xarray as xr

from bl_march.features import displays_of
from bl_march.features.interface import Display
from bl_march.records.text import Part, joined, text
from bl_march.records.units import DIGITS
from bl_march.report.ranges import RANGED_DIGITS, with_range
from bl_march.report.tables import Row, Table, numerical_error, quantity, remarked
from bl_march.results.diagnostics import auto_switches
from bl_march.results.headline import headline
from bl_march.results.stored_case import case_of, kind_of
from bl_march.theory.layer_kind import layer_kind
from bl_march.variables import MASS, VARIABLES

_MUCH_CHANGED = 0.1  # This is a share of an answer, or of a temperature's distance from the stream's.
_DIRECTED = "heat_rate", "heat_latent", "q_wall_max"  # These are followed by their direction, in place of a sign.
# These words are for a positive and for a negative value, on an open surface and in a duct.
_DIRECTIONS = {False: ("the wall's loss", "the wall's gain"), True: ("the fluid's gain", "the fluid's loss")}
_WHEN_NEGATIVE = {
    "heat_back": "gained at the back",
    "heat_radiated": "gained by radiation",
    "heat_radiated_whole": "gained by radiation",
    "heat_loss_per_length": "gain per length",
    "heat_supplied": "heat withdrawn",
    "heat_released": "heat taken up",
}
_UNSEEN_DIFFERENCE = 0.05  # A temperature is shown to a tenth of a kelvin.
_FELT_PART = 1e-3  # This is a share of a pressure drop.


def displays(result: xr.Dataset) -> tuple[Display, ...]:
    return displays_of(case_of(result))


def _from_a_correlation(result: xr.Dataset, name: str) -> str:
    kind, notes = kind_of(result), result[name].attrs
    what = notes.get("face", f"{'horizontal' if kind.horizontal else 'whole'} {kind.shape}")
    return f"{what}, correlation of {notes['correlation']}"


def _parts_of_the_drop(result: xr.Dataset) -> list[Part]:
    """Return the parts of the pressure drop, or none if it is all friction."""
    sizes = {
        part: abs(float(result.get(f"pressure_drop_{part}", 0)))
        for part in ("friction", "minor", "acceleration", "buoyancy")
    }
    felt = [part for part, size in sizes.items() if size > _FELT_PART * max(sizes.values())]
    return (
        [
            text(
                "{part} {value}",
                part=part.replace("minor", "fittings"),
                value=quantity(result, f"pressure_drop_{part}"),
            )
            for part in felt
        ]
        if felt[1:]
        else []
    )


def _of_a_duct(result: xr.Dataset) -> Iterator[Row]:
    if "T_outer_max" in result:
        coldest, hottest = (quantity(result, f"T_outer_{end}") for end in ("min", "max"))
        is_even = hottest.value - coldest.value < _UNSEEN_DIFFERENCE
        yield "outer surface", hottest if is_even else joined(" to ", [coldest, hottest])
    if "pumping_power" in result and not kind_of(result).chimney:
        outlet = text("outlet pressure {outlet}", outlet=quantity(result, "p_outlet"))
        yield (
            "pumping power",
            joined("; ", [quantity(result, "pumping_power"), outlet if np.isfinite(result["p_outlet"]) else ""]),
        )


def _scale_of(result: xr.Dataset, name: str) -> Part:
    """State the unit of a dimensionless answer, and the coefficient that a textbook would give in its place."""
    length = "D" if kind_of(result).round_body or kind_of(result).duct else "L"
    if name == "drag" and "cf_mean" in result:
        return text(f"in units of ρ U² {length}²; mean cf = {{cf}}", cf=quantity(result, "cf_mean"))
    if name == "heat_rate" and np.isfinite(result["Nu_mean"]):
        return text(f"in units of k ΔT {length}; mean Nu = {{nusselt}}", nusselt=quantity(result, "Nu_mean"))
    return {"drag_whole": "in units of ρ U² D²", "pressure_drop_outlet": "in units of ρ U²"}.get(name, "")


def direction_of(result: xr.Dataset, name: str) -> str:
    """Return whether a heat rate is a gain or a loss, and whose. It is empty for any other value."""
    if not name.startswith(_DIRECTED) or result[name] == 0 or kind_of(result).dimensionless:
        return ""
    return _DIRECTIONS[kind_of(result).duct and name.startswith("heat_rate")][bool(result[name] < 0)]


def _remarks(result: xr.Dataset, name: str) -> Iterator[Part]:
    yield direction_of(result, name)
    if kind_of(result).dimensionless:
        yield _scale_of(result, name)
    if name == "T_wall_whole" and kind_of(result).duct:
        yield "the mean round the pipe, where it is hottest"
    if source := result[name].attrs.get("correlation"):
        first = next((each for each in headline(result) if result[each].attrs.get("correlation") == source), name)
        yield _from_a_correlation(result, name) if name == first else "correlated"
    elif name == "profile_drag":
        yield "of this side, by Squire and Young's formula on the marched layer"
    elif name == "pressure_drop_outlet":
        yield joined(", ", _parts_of_the_drop(result))
    elif name == "T_outlet" and kind_of(result).moving_solid:
        yield "the mean of the wall's layers"
    elif f"x_{name}" in result:
        yield text("at x = {x}", x=quantity(result, f"x_{name}", 3))
    elif name == "T_wall_peak":
        yield text("at t = {time}", time=quantity(result, "time_of_peak", 3))
    elif name == "dew_margin":
        verdict = "it sweats" if result[name] < 0 else "it stays dry"
        yield text(f"{verdict}, at a dew point of {{dew_point}}", dew_point=quantity(result, "T_back_dew_point"))
    elif name == "moment_coefficient":
        yield "about the quarter chord"


def label_of(result: xr.Dataset, name: str) -> str:
    for label in filter(None, (display.label(result, name) for display in displays(result))):
        return label
    reversed_flow = bool(result[name] < 0)
    if name.startswith("heat_rate") and "heat_latent" in result and result["heat_latent"]:
        return "sensible heat"
    if name.startswith("heat_rate") and {"heat_radiated", "heat_back"} & set(result.data_vars):
        return "heat from the fluid" if reversed_flow else "heat to the fluid"
    return _WHEN_NEGATIVE[name] if reversed_flow and name in _WHEN_NEGATIVE else VARIABLES[name].label


def sign_of(result: xr.Dataset, name: str) -> int:
    """Return -1 for a negative value that is shown as a size, since words give its direction."""
    in_words = name.startswith((*_DIRECTED, MASS.rate)) or name in _WHEN_NEGATIVE
    return -1 if in_words and result[name] < 0 and not kind_of(result).dimensionless else 1


def value_of(result: xr.Dataset, name: str, source: xr.Dataset | None = None, full: bool = False) -> Part:
    """Return a headline value of the result, or of another `source` for the same case."""
    source = result if source is None else source
    is_rough = name.endswith("_whole") or (f"{name}_low" in source and not full)
    found = quantity(source, name, RANGED_DIGITS if is_rough else DIGITS)
    for own in filter(None, (display.value(result, name, found.value, found.digits) for display in displays(result))):
        return own
    if name in ("lift_coefficient", "moment_coefficient"):  # Either may be zero but for rounding.
        return text("{coefficient:.4f}", coefficient=round(found.value, 4) + 0)
    return replace(found, value=sign_of(source, name) * found.value)


def answer_row(result: xr.Dataset, name: str, full: bool, *more: Part) -> Row:
    """Return a value with its range and its remarks. The full summary adds the numerical error."""
    value = with_range(result, name, value_of(result, name, full=full), sign_of(result, name))
    return label_of(result, name), joined(
        "; ", [value, *more, *_remarks(result, name), numerical_error(result, name) if full else ""]
    )


def _is_much_changed(result: xr.Dataset, other: xr.Dataset, name: str) -> bool:
    zero = float(result["T_stream"]) if name.startswith("T_") else 0
    return name in other and bool(abs(other[name] - result[name]) > _MUCH_CHANGED * abs(result[name] - zero))


def events(result: xr.Dataset) -> Iterator[Row]:
    """Yield where the layer turns turbulent, and where it leaves the wall."""
    kind = layer_kind(result)
    names = {"x_transition": "transition", "x_separation": "flow reverses" if kind.duct else "separation"}
    names |= {"x_reattachment": "reattachment"} if kind_of(result).interaction else {}
    for name, label in names.items():
        if np.isfinite(result[name]) and not (name == "x_transition" and (kind.known_start or not result[name])):
            also: Part = quantity(result, "separation_angle") if label == "separation" and kind.round_body else ""
            if kind_of(result).airfoil:
                also = text("x/c = {chord:.3f}", chord=float(np.interp(result[name], result["x"], result["x_chord"])))
            yield label, joined(", ", [text("x = {x}", x=quantity(result, name)), also])


def _further(result: xr.Dataset) -> Iterator[Row]:
    """Yield the rows that follow the headline numbers."""
    if "T_wall_mean" in headline(result) and result["T_wall_mean"] < result["T_stream"]:
        yield "coldest wall", quantity(result.isel(x=int(result["T_wall"].values.argmin())), "T_wall")
    if kind_of(result).dissipation and (known := result["T_adiabatic"].notnull().values).any():
        last = result.isel(x=np.flatnonzero(known)[-1])
        factor = text("recovery factor {recovery_factor}", recovery_factor=quantity(last, "recovery_factor"))
        yield (
            "adiabatic wall",
            text(
                "{T_adiabatic} at x = {x}, {factor}",
                T_adiabatic=quantity(last, "T_adiabatic"),
                x=quantity(last, "x"),
                factor=factor,
            ),
        )
    yield from (row for display in displays(result) for row in display.rows(result))
    yield from _of_a_duct(result)
    if case_of(result).stream.standard_flow:
        conditions = "Nm³ are at 0 °C, scf are at 60 °F, and both are at 1 atm"
        yield "mass flow", remarked(quantity(result, "mass_flow"), conditions)
    if kind_of(result).shape == "rectangle" and not case_of(result).transition:
        yield "corners", "The march is corrected for them, to Shah and London's values far from the inlet."
    for name, label in (("h_back", "h at the back"), ("h_far_back", "h at the far back")):
        if name in result:
            yield label, remarked(quantity(result, name, 3), f"correlation of {result[name].attrs['correlation']}")
    if not kind_of(result).round_body:
        yield from events(result)


def headline_table(result: xr.Dataset, with_auto: xr.Dataset | None = None, full: bool = False) -> Table:
    names = headline(result)
    changed = [name for name in names if with_auto is not None and _is_much_changed(result, with_auto, name)]
    others = {name: text("{value} with auto", value=value_of(result, name, with_auto)) for name in changed}
    rows = [answer_row(result, name, full, others.get(name, "")) for name in names]
    notes = []
    if changed and with_auto is not None:
        keys = ", ".join(str(switch.quantities["settings"]) for switch in auto_switches(with_auto))
        notes = [f"Add `auto = true` under [model] for those values. It sets {keys}."]
    return Table("", rows, notes=notes)


def answer(result: xr.Dataset, with_auto: xr.Dataset | None = None, full: bool = False) -> Table:
    table = headline_table(result, with_auto, full)
    return table._replace(rows=[*table.rows, *_further(result)])
