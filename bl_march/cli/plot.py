"""`bl-march plot`: a picture of a result or a sweep."""

from pathlib import Path
from typing import Annotated, Any

import typer

from bl_march.cli import options
from bl_march.cli.options import Force, output_option
from bl_march.errors import CaseError
from bl_march.reading.text import find_file


def _measured(text: str, columns: str | None) -> dict[str, Any]:
    from bl_march.reading.context import plain_key
    from bl_march.reading.toml_text import parse_value

    spec: dict[str, Any] = (
        {plain_key(key): value for key, value in parse_value(text).items()}
        if text.lstrip().startswith("{")
        else {"file": text}
    )
    if columns:
        spec["columns"] = [int(name) if name.strip().isdecimal() else name for name in columns.split(",")]
    return spec


def plot(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="netCDF results, or case files to solve first.")
    ],
    output: Annotated[
        Path | None, output_option("A .png, .svg or .pdf file, or a .gif of a history. Default: NAME.png.")
    ] = None,
    kind: Annotated[
        str,
        typer.Option(
            help="overview; body; a field: u, v, T, vapour_fraction, k, ...; a wall variable: cf, Nu, T_wall, ...; "
            "profiles, T-profiles, vapour-profiles, collapse, T-collapse, thicknesses, heat, analogies, "
            "law-of-the-wall, crocco, integral, budget, streamlines, stability, history or convergence. "
            " For a sweep, a scalar such as drag."
        ),
    ] = "overview",
    at: options.Places = None,
    along: Annotated[
        str | None, typer.Option(help="The abscissa: x, angle, x_chord, Re_x or Re_theta; for a sweep, a key.")
    ] = None,
    measured: Annotated[
        str | None, typer.Option(metavar="FILE", help="A table of points to lay over a wall or profile plot.")
    ] = None,
    columns: Annotated[str | None, typer.Option(metavar="X,VALUE", help="Which columns of --measured to use.")] = None,
    label: Annotated[
        list[str] | None, typer.Option(metavar="TEXT", help="The legend of each file in turn. Default: its title.")
    ] = None,
    units: options.Units = None,
    force: Force = False,
) -> None:
    """Draw a result or a sweep, or several results in one plot."""
    from bl_march.plots.saving import check_format, save_figure
    from bl_march.plots.sheets import shared_sheet, sheet
    from bl_march.results.netcdf import layers_of
    from bl_march.results.stacking import distinct_labels

    options.check_sources(files)
    is_animation = bool(output and output.suffix.lower() == ".gif")
    if output and not (output.is_dir() or is_animation):
        check_format(output)
    if is_animation and (len(files) > 1 or kind not in ("overview", "history") or at or along or measured or label):
        raise CaseError("-o: a .gif is the animated history of one result. Give one file, and no other options.")
    if label and not len(label) == len(set(label)) == len(files):
        raise CaseError(f"--label: give a different one for each of the {len(files)} files, or none.")
    read = [options.read_result(file, units) for file in files]
    results, inputs = [result for result, _ in read], [path for _, paths in read for path in paths]
    points = _measured(measured, columns) if measured else None
    if points:
        inputs.append(find_file(str(points.get("file"))))
    settings: dict[str, Any] = {"x": at, "along": along, "measured": points}
    if is_animation:
        from bl_march.plots.history import save_animation

        save_animation(results[0], target := options.target_for(files[0], output, ".gif", inputs, force))
        options.wrote(target, *results)
        return
    if len(files) > 1 or label:
        labels = label or distinct_labels(list(files), results)
        layers = {
            name + f", {side}" * bool(side): layer
            for name, result in zip(labels, results, strict=True)
            for side, layer in layers_of(result).items()
        }
        figure = shared_sheet(layers, kind, **settings)
    else:
        figure = sheet(results[0], kind, **settings)
    ending = "-compared" * (len(files) > 1) + f"-{kind}" * (kind != "overview") + ".png"
    target = options.target_for(files[0], output, ending, inputs, force)
    save_figure(figure, target)
    options.wrote(target, *results)
