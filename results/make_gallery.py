"""Draw the examples in results/gallery, which the README and the docs show. Run it as `make gallery`."""

from pathlib import Path

from matplotlib.figure import Figure

import bl_march
from bl_march import plots
from bl_march.plots.airfoil import along_the_chord
from bl_march.plots.saving import save_figure
from bl_march.plots.sheets import sheet

HERE = Path(__file__).resolve().parent


def case(name: str) -> Path:
    return HERE.parent / "cases" / f"{name}.toml"


def jobs() -> Figure:
    """The README's picture: the main jobs, each by the plot that answers it."""
    figure = Figure(figsize=(16, 9), layout="constrained")
    (board, pipe), (wing, fibre) = figure.subplots(2, 2)
    plots.board_map(bl_march.solve(case("real_board")), ax=board).set_title("real_board", fontsize=18)
    plots.field(bl_march.solve(case("lagged_pipe")), "T", ax=pipe).set_title("lagged_pipe", fontsize=18)
    along_the_chord(bl_march.solve(case("whole_airfoil")), "pressure_coefficient", wing).set_title(
        "whole_airfoil", fontsize=18
    )
    plots.wall(bl_march.solve(case("glass_fibre")), "T_wall", ax=fibre).set_title("glass_fibre", fontsize=18)
    return figure


def main() -> None:
    figures = {"jobs": jobs()} | {name: sheet(bl_march.solve(case(name))) for name in ("cylinder", "heated_pipe")}
    for name, figure in figures.items():
        save_figure(figure, HERE / "gallery" / f"{name}.png", dpi=80)
        print(f"Wrote results/gallery/{name}.png")


if __name__ == "__main__":
    main()
