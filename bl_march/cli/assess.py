"""`bl-march assess`: what each assumption of a case is worth."""

import math
from pathlib import Path
from typing import Annotated

import typer

from bl_march.cli import options


def assess(
    file: Annotated[Path, typer.Argument(metavar="CASE", help="A case file, or a netCDF result.")],
    set_: options.Settings = None,
    output: Annotated[Path | None, options.output_option("Also draw the bar chart, as .png, .svg or .pdf.")] = None,
    force: options.Force = False,
    as_json: options.Json = False,
) -> None:
    """Rerun a case with each assumption lifted, and show what each is worth."""
    from bl_march.api import load_case
    from bl_march.case.model import files_read
    from bl_march.report.assessment_table import assessment_table
    from bl_march.studies.assess import assess as assessed

    if output:
        from bl_march.plots.saving import check_format, save_figure
        from bl_march.plots.studies import assessment_chart

        check_format(output)
    case = load_case(file, options.settings(set_))
    if output:
        options.guard_output(output, [file, *files_read(case)], force)
    found = assessed(case)
    if output:
        save_figure(assessment_chart(found), output, dpi=150)
    if not as_json:
        print(assessment_table(found, bars=True).text(), *[f"Wrote {output}"] * bool(output), sep="\n")
        return
    records = {}
    for index, name in enumerate(found["assumption"].values.tolist()):
        each = found.isel(assumption=index)
        values = [None if math.isnan(value) else value for value in each["change"].values.tolist()]
        texts = {key: each[key].item() for key in ("lines", "reason", "warnings")}
        records[name] = {"change": dict(zip(found["quantity"].values.tolist(), values, strict=True))} | texts
    options.print_json(records)
