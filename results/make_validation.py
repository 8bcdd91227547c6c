"""Draw results/gallery/validation.png and print the table of docs/validation.md, from the whole data sets.

    python results/make_validation.py FOLDER

The data are their authors', and are not in this repository. FOLDER holds them as CSV, named and headed as below.
"""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from bl_march.arrays import Array
from bl_march.plots import style
from bl_march.plots.saving import save_figure
from bl_march.studies.verification import experiments as cases
from bl_march.studies.verification.experiments import MODELS, read_off

NAMES = dict(zip(MODELS, ("Cebeci-Smith", "Spalart-Allmaras", "SST"), strict=True))
NAMES |= {cases.LS: "Launder-Sharma", "abu-ghannam-shaw": "Abu-Ghannam-Shaw", "gamma": "SST with γ"}
COLOURS = dict(
    zip(NAMES, (style.BLUE, style.VERMILION, style.GREEN, style.GREY, style.ORANGE, style.PURPLE), strict=True)
)


class Panel(NamedTuple):
    title: str
    axes: tuple[str, str]
    x: Array
    measured: Array
    marched: Callable[[str], Array]
    models: tuple[str, ...] = (*MODELS, cases.LS)


def plates(read: Callable[[str], pd.DataFrame]) -> Iterator[Panel]:
    dns, grunow, kth = (
        read("schlatter_orlu_dns"),
        read("schultz_grunow_cf"),
        read("kth_stanton_dns").query("Re_theta == 1070"),
    )
    for title, name, column, data, along, reynolds in (
        ("Schlatter and Örlü (DNS)", "cf", "cf", dns, "Re_theta", 3.5e6),
        ("Schlatter and Örlü (DNS)", "shape_factor", "H", dns, "Re_theta", 3.5e6),
        ("Schultz-Grunow", "cf", "cf", grunow, "Re_x", 2e7),
    ):
        x = data[along].to_numpy()

        def marched(
            model: str, reynolds: float = reynolds, names: tuple[str, str] = (name, along), x: Array = x
        ) -> Array:
            return read_off(cases.turbulent_plate(reynolds, model=model), *names, x)

        yield Panel(title, (along.replace("_theta", "_θ"), column), x, data[column].to_numpy(), marched)
    prandtls = np.array([1, 2, 4, 6])
    yield Panel(
        "KTH (DNS), Re_θ = 1070",
        ("Pr", "St"),
        prandtls,
        kth[[f"St_Pr{each}" for each in prandtls]].to_numpy()[0],
        lambda model: np.array(
            [read_off(cases.turbulent_plate(1e6, each, model=model), "St", "Re_theta", 1070) for each in prandtls]
        ),
    )


def gradients(read: Callable[[str], pd.DataFrame]) -> Iterator[Panel]:
    """Each from its first measured θ."""
    edge, stations = read("stanford_1300_edge"), read("stanford_1300_stations")
    speeds, x = dict(zip(edge.x_m, edge.Ue_m_s, strict=True)), stations.x_m.to_numpy()
    speeds[x[-1]] = stations.Ue_m_s.iloc[-1]  # the last station lies past the table
    yield Panel(
        "Stanford 1300",
        ("x (m)", "cf"),
        x,
        stations.cf.to_numpy(),
        lambda model: read_off(cases.stanford_1300(model, speeds), "cf", "x", x),
    )
    edge, friction = read("samuel_joubert_edge"), read("samuel_joubert_cf").query("x_m >= 0.855").sort_values("x_m")
    pressure, places = dict(zip(edge.x_m, edge.Cp, strict=True)), friction.x_m.to_numpy()
    yield Panel(
        "Samuel and Joubert",
        ("x (m)", "cf"),
        places,
        friction.cf.to_numpy(),
        lambda model: read_off(cases.samuel_joubert(model, pressure), "cf_inlet", "x", places),
    )


def nozzle(read: Callable[[str], pd.DataFrame]) -> Iterator[Panel]:
    taps = read("back_nozzle_pressure").dropna()
    taps = taps[np.diff(taps.z_m, prepend=0) > 1e-3]  # of two taps at one z, the first
    wall = {row.z_m: (row.r_m, row.p_over_p0) for row in taps.itertuples()}
    for test, rows in read("back_nozzle_heat_transfer").groupby("test"):
        z, held = rows.z_m.to_numpy(), rows.groupby("z_m").Tw_K.mean().to_dict()

        def marched(model: str, test: int = test, z: Array = z, held: dict[float, float] = held) -> Array:
            return np.interp(z, list(held), cases.nozzle_h(model, test, wall, held))

        yield Panel(f"Back's nozzle, test {test}", ("z (m)", "h (W/(m² K))"), z, rows.h_W_m2K.to_numpy(), marched)


def transition(read: Callable[[str], pd.DataFrame]) -> Iterator[Panel]:
    for name, data in (("T3A", read("ercoftac_t3a")), ("T3A-", read("ercoftac_t3a_minus"))):
        x = data.Re_x.to_numpy()

        def marched(criterion: str, name: str = name, x: Array = x) -> Array:
            return read_off(cases.bypass_plate(name, criterion), "cf", "Re_x", x)

        yield Panel(name, ("Re_x", "cf"), x, data.cf.to_numpy(), marched, ("abu-ghannam-shaw", "gamma"))


def supersonic(read: Callable[[str], pd.DataFrame]) -> Iterator[str]:
    for (mach, ratio, cooling), rows in read("tmr_supersonic_cf").groupby(["Mach", "Tw_Tinf", "Tw_Taw"]):
        errors = [
            100
            * (read_off(cases.supersonic_plate(mach, ratio, model), "cf", "Re_theta", rows.Re_theta) / rows[column] - 1)
            for model, column in zip(MODELS, ("cf_vanDriestII", "cf_SA", "cf_SST"), strict=True)
        ]
        cells = " | ".join(f"{abs(each).mean():.1f} ({abs(each).max():.1f})" for each in errors)
        yield f"| Mach {mach}, Tw/Taw = {cooling:g} | cf | {len(rows)} | {cells} | | | |"


def main() -> None:
    def read(name: str) -> pd.DataFrame:
        return pd.read_csv(Path(sys.argv[1]) / f"{name}.csv")

    figure = Figure(figsize=(13, 19), layout="constrained")
    print("| data | of | points |", " | ".join(NAMES.values()), "|\n" + "|---" * (3 + len(NAMES)) + "|")
    panels = [panel for group in (plates, gradients, nozzle, transition) for panel in group(read)]
    lines = {}
    for panel, ax in zip(panels, figure.subplots(5, 2).ravel(), strict=True):
        style.axes(ax).plot(
            panel.x, panel.measured, "o", color="black", markerfacecolor="white", label="data", zorder=5
        )
        cells = dict.fromkeys(NAMES, "")
        for model, dashes in zip(panel.models, ("-", "--", "-.", ":"), strict=False):
            found = panel.marched(model)
            errors = 100 * np.abs(found / panel.measured - 1)
            cells[model] = f"{errors.mean():.1f} ({errors.max():.1f})"
            ax.plot(panel.x, found, dashes, color=COLOURS[model], linewidth=2.2, label=NAMES[model])
        style.finish(ax, *panel.axes).set_title(panel.title, fontsize=16)
        lines |= dict(zip(*ax.get_legend_handles_labels()[::-1], strict=True))
        ax.legend().remove()
        print(f"| {panel.title} | {panel.axes[1].split()[0]} | {len(panel.x)} | {' | '.join(cells.values())} |")
    figure.legend(lines.values(), lines, loc="outside upper center", ncols=4, fontsize=15, frameon=False)
    print(*supersonic(read), sep="\n")
    save_figure(figure, Path(__file__).parent / "gallery" / "validation.png", dpi=75)


if __name__ == "__main__":
    main()
