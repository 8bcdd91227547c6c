"""Pictures of a result that changes with time."""

import io
from pathlib import Path

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bl_march.case.schedules import Schedule
from bl_march.errors import CaseError
from bl_march.files import replacing
from bl_march.floating_point import quiet_numpy
from bl_march.plots import style
from bl_march.plots.positions import abscissa_of
from bl_march.plots.saving import rendered
from bl_march.results.netcdf import Result, at_the_end, opened
from bl_march.results.stored_case import case_of, kind_of

_TEMPERATURES = {
    "T_wall_max": ("hottest wall", style.VERMILION, "-"),
    "T_wall_whole": ("wall, by a correlation", style.VERMILION, "-"),
    "T_wall_mean": ("mean wall", style.BLUE, "-"),
    "T_outlet": ("outlet", style.GREEN, "-"),
    "T_stream": ("stream", style.GREY, "--"),
}
_HEAT_RATES = {
    "heat_supplied": ("supplied", "black", "-"),
    "heat_rate": ("to the fluid", style.BLUE, "-"),
    "heat_rate_whole": ("to the fluid, by a correlation", style.BLUE, "-"),
    "heat_radiated": ("radiated", style.ORANGE, "--"),
    "heat_back": ("at the back", style.GREEN, "-."),
}
_MOST_FRAMES, _FRAME_MILLISECONDS = 60, 120


def _against_time(result: Result) -> xr.Dataset:
    if "time" not in (dataset := opened(result)).dims:
        raise CaseError("This result has no history. Add [time] to its case, and do not select one time of it.")
    return dataset


def _supply_only_steps(result: xr.Dataset) -> bool:
    """Return whether the power is constant between the stored times. It is then drawn as steps, and not as ramps."""
    wall = case_of(result).wall
    powers = [each for each in (wall.power, *(part.power for part in wall.heater)) if isinstance(each, Schedule)]
    return not any(each.has_ramps for each in powers)


@quiet_numpy()
def history(result: Result, name: str = "temperature", *, ax: Axes | None = None) -> Axes:
    """Draw the temperatures or the heat rates against time.

    Args:
        result: A result with a dimension `time`, or the path of its netCDF file.
        name: "temperature" or "heat".
        ax: The axes to draw on. The default is a new figure.

    Returns:
        The axes.

    Example:
        >>> import bl_march
        >>> layer = {"thickness": "2 mm", "conductivity": 200, "density": 2700, "specific_heat": 900}
        >>> case = {"fluid": {"name": "air"}, "stream": {"velocity": 3, "temperature": 293}, "body": {"length": 0.3}}
        >>> result = bl_march.solve(case | {"wall": {"power": 100, "layer": [layer]}, "time": {"duration": "30 min"}})
        >>> ax = bl_march.plots.history(result)
    """
    result = _against_time(result)
    if name not in ("temperature", "heat"):
        raise CaseError(f'There is no history {name!r}. Choose "temperature" or "heat".')
    ax, time, curves = style.axes(ax), result["time"].values, _TEMPERATURES if name == "temperature" else _HEAT_RATES
    marched = ("T_wall_max", "T_wall_mean", "heat_rate") if kind_of(result).round_body else ()
    unit = style.unit(result, "T_wall_max" if name == "temperature" else "heat_rate")
    for key, (text, colour, dashes) in curves.items():
        if key in result and key not in marched and result[key].any():
            values = unit.from_si(result[key].values) + 0 * time
            joined = "steps-pre" if key == "heat_supplied" and _supply_only_steps(result) else "default"
            ax.plot(time, values, dashes, color=colour, drawstyle=joined, linewidth=style.LINE_WIDTH, label=text)
            if f"{key}_low" in result and name == "temperature":
                low, high = (unit.from_si(result[f"{key}_{end}"].values) for end in ("low", "high"))
                ax.fill_between(time, low, high, color=colour, alpha=0.2, linewidth=0)
    if name == "temperature" and "T_junction" in result:
        part = result.isel(heater=int(np.nanargmax(result["T_junction_peak"].values)))
        text = f"junction of {style.literal(part['heater'].item(), 20)}"
        ax.plot(time, unit.from_si(part["T_junction"].values), color=style.PURPLE, linewidth=2, label=text)
    bottom, top = ax.get_ylim()
    ax.set(xlim=(0, time[-1]), ylim=(bottom, top + 0.3 * (top - bottom)))  # This leaves room for the legend.
    style.finish(ax, "time (s)", f"{'temperature' if name == 'temperature' else 'heat rate'} ({unit.label})", None)
    ax.legend(loc="upper center", ncols=2, fontsize=style.TICK_SIZE - 1, framealpha=0.85)
    return ax


def _frame(result: xr.Dataset, index: int, figure: Figure) -> None:
    """Draw the history with a mark at one time, and beside it the wall at that time. All scales stay fixed."""
    (left, right), now, unit = figure.subplots(1, 2), result.isel(time=index), style.unit(result, "T_wall")
    history(result, ax=left).axvline(float(now["time"]), color="black", linewidth=1.5)
    if kind_of(result).round_body:
        name, places, label = "T_solid", 1e3 * result["depth"].values, "depth (mm)"
        values = now[name].isel(x=0)
    else:
        abscissa, name = abscissa_of(at_the_end(result)), "T_surface" if "T_surface" in result else "T_wall"
        places, label, values = (
            abscissa.values,
            abscissa.label,
            now[name].max("z") if "z" in now[name].dims else now[name],
        )
    style.axes(right).plot(places, unit.from_si(values), color=style.VERMILION, linewidth=style.LINE_WIDTH)
    low, high = unit.from_si(np.array([result[name].min(), result[name].max()]))
    right.set_ylim(low - 0.05 * (high - low or 1), high + 0.05 * (high - low or 1))
    style.finish(right, label, f"wall temperature ({unit.label})")
    figure.suptitle(
        f"{style.literal(result.attrs['title'])}, at t = {float(now['time']):.4g} s", fontsize=style.LABEL_SIZE
    )


def save_animation(result: Result, path: Path) -> None:
    from PIL import Image

    result, frames = _against_time(result), []
    for index in np.unique(np.linspace(0, result.sizes["time"] - 1, _MOST_FRAMES).round().astype(int)):
        figure = Figure(figsize=(12, 4.8))
        figure.subplots_adjust(left=0.08, right=0.98, bottom=0.15, top=0.88, wspace=0.25)
        _frame(result, index, figure)
        frames.append(Image.open(io.BytesIO(rendered(figure, ".png", 75))))
    with replacing(path) as scratch:
        frames[0].save(scratch, "GIF", save_all=True, append_images=frames[1:], duration=_FRAME_MILLISECONDS, loop=0)
