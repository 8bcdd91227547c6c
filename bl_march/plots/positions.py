"""Positions along the surface: the horizontal axis of a plot, and where to take profiles."""

import math
from typing import NamedTuple

import numpy as np
import xarray as xr
from matplotlib import ticker
from matplotlib.axes import Axes

from bl_march.arrays import Array, Curve
from bl_march.errors import CaseError
from bl_march.numerical import true_runs
from bl_march.plots import style
from bl_march.results.stored_case import kind_of

_LOGARITHMIC = ("Re_x", "Re_theta", "Gr_x")
_MOST_PLACES = 5
_APART = 0.06  # This is a share of the length.
_SPREAD = (0.25, 0.75, 0.5, 0.05)  # These are shares of the length, in order of preference.


class Abscissa(NamedTuple):
    name: str
    label: str
    of_x: Curve
    values: Array  # These are at the stations.

    @property
    def logarithmic(self) -> bool:
        return self.name in _LOGARITHMIC


def abscissa_of(result: xr.Dataset, along: str | None = None) -> Abscissa:
    """Return the abscissa. By default it is x, or the angle on a cylinder or a sphere."""
    x, is_round = result["x"].values, kind_of(result).round_body
    choices = [*["angle"] * is_round, "x", *(name for name in ("x_chord", *_LOGARITHMIC) if name in result)]
    name = along or choices[0]
    if name not in choices:
        raise CaseError(f"Wall values cannot be plotted along {name!r}. Choose from {', '.join(choices)}.")

    def of_x(places: Array) -> Array:
        if name == "angle":
            return np.degrees(2 * places / float(result["reference_length"]))
        return style.unit(result, "x").from_si(places) if name == "x" else np.interp(places, x, result[name].values)

    start = "the stagnation point" if not kind_of(result).still else "where the layer starts"
    return Abscissa(name, f"angle from {start} (°)" if name == "angle" else style.label(result, name), of_x, of_x(x))


def scale_axis(ax: Axes, result: xr.Dataset, abscissa: Abscissa) -> Array:
    """Set the axis' limits, wide enough for what it already shows, and return which stations are in view."""
    values = abscissa.values
    if abscissa.logarithmic:
        start = max(values.min(), min(values.max() / (30 if abscissa.name == "Re_theta" else 1e3), 1e5))
        ax.set_xscale("log")
        style.widen(ax, "x", start, 1.1 * values.max())
        if abscissa.name == "Re_theta":
            style.plain_log_ticks(ax.xaxis, (1, 2, 5))
        return values >= start
    end = np.fmax(result["x"].values[-1:], 1.03 * float(result["x_separation"]))
    style.widen(ax, "x", 0, float(abscissa.of_x(end)[0]))
    if abscissa.name == "angle":
        ax.xaxis.set_major_locator(ticker.MaxNLocator(7, steps=[1.5, 3, 4.5, 6, 10]))
    return np.ones(len(values), dtype=bool)


def mark_events(
    ax: Axes, result: xr.Dataset, abscissa: Abscissa, colour: str | None = None, labelled: bool = True
) -> None:
    """Draw vertical lines at transition and separation."""
    taken = ax.get_legend_handles_labels()[1]
    for name, (text, own_colour, dashes) in style.EVENTS.items():
        place = float(result[name])
        if math.isfinite(place) and place > result.get("x_start", 0):
            shade, width = colour or own_colour, 1.3 if colour else 2
            line = ax.axvline(abscissa.of_x(np.array([place]))[0], linestyle=dashes, color=shade, linewidth=width)
            if labelled and text not in taken:  # An entry that stands for the lines of several results is grey.
                (ax.plot([], [], linestyle=dashes, color=style.GREY)[0] if colour else line).set_label(text)


def _on_heaters(result: xr.Dataset) -> list[float]:
    """Return the middle of each heated stretch if there are cold ones too, and else the hottest place."""
    if not kind_of(result).heated:
        return []
    x, excess = result["x"].values, np.abs(result["T_wall"].values - float(result["T_stream"]))
    flux = result.get("q_supplied", result["q_wall"]).values
    heated = (flux != 0) if (flux == 0).sum() >= (excess == 0).sum() else (excess != 0)
    if heated.all() or not heated.any():
        return [x[excess.argmax()]] * bool(np.ptp(excess) > 0.1 * excess.max())
    edges = true_runs(heated)
    middles = (x[edges[:, 0]] + x[edges[:, 1] - 1]) / 2
    return middles[np.unique(np.linspace(0, len(middles) - 1, _MOST_PLACES - 1).round().astype(int))].tolist()


def representative_places(result: xr.Dataset, usable: Array | None = None) -> list[float]:
    """Return places on heaters, at and in transition, at the end, and then spread along the `usable` stations."""
    stations, share = result["x"].values, result["intermittency"].values
    x = stations[usable] if usable is not None and usable.any() else stations
    length, places = x[-1] - x[0], _on_heaters(result)
    events = [float(result["x_transition"]), stations[np.abs(share - 0.5).argmin()] if share.max() > 0.5 else np.nan]
    for place in (x[-1], *events, *(float(f"{x[0] + each * length:.2g}") for each in _SPREAD)):
        if (
            len(places) < _MOST_PLACES
            and all(abs(place - other) > _APART * length for other in places)
            and x[0] <= place <= x[-1]
        ):
            places.append(place)
    return sorted(place for place in places if x[0] <= place <= x[-1])


def place_in_words(result: xr.Dataset, x: float, digits: int = 3) -> str:
    """Return a place for a legend. On a round body it is an angle."""
    abscissa = abscissa_of(result)
    shown = f"{abscissa.of_x(np.array([x]))[0]:.{digits}g}"
    return f"{shown}°" if abscissa.name == "angle" else f"$x$ = {shown} {style.unit(result, 'x').label}".strip()
