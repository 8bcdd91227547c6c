"""The commands that hold marched values against others: compare, analogy and verify."""

from pathlib import Path
from typing import Annotated

import typer

from bl_march.cli import shared
from bl_march.cli.question import Question
from bl_march.cli.shared import Json, ResultFile, Settings
from bl_march.errors import CaseError


def compare(
    file: ResultFile,
    at: shared.At = None,
    between: shared.Between = None,
    variant: shared.Variants = None,
    units: shared.Units = None,
    as_json: Json = False,
) -> None:
    """Show a result beside the exact solution, the correlations and the analogies."""
    question = Question(at, between, variant, as_json)
    answer = question.answer(shared.read_result(file, units)[0])
    if as_json:
        shared.print_json(answer.of_comparison())
    else:
        print(answer.text(analogies=True))


def analogy(
    case: Annotated[Path, typer.Argument(metavar="CASE", help="A case file, for the area, speed and properties.")],
    drag: Annotated[str | None, typer.Option(metavar="FORCE", help='Measured friction drag, as in "0.86 N".')] = None,
    h: Annotated[str | None, typer.Option("--h", metavar="H", help='Measured mean h, as in "12.7 W/(m2 K)".')] = None,
    set_: Settings = None,
    units: shared.Units = None,
    as_json: Json = False,
) -> None:
    """Get h from a measured drag, or drag from h, by the Chilton-Colburn analogy."""
    from bl_march.api import load_case, solve
    from bl_march.output.display import shown_in
    from bl_march.report.answer import record
    from bl_march.report.summary import analogy_summary
    from bl_march.theory.analogy import by_analogy

    if (drag is None) == (h is None):
        raise CaseError('Give one of --drag and --h, as in --drag "0.86 N".')
    given = (
        {"drag": shared.quantity("--drag", drag, "FORCE")}
        if drag is not None
        else {"h": shared.quantity("--h", h or "", "TRANSFER_COEFFICIENT")}
    )
    result = solve(load_case(case, shared.settings(set_)))
    found = shown_in(by_analogy(result, **given), units)
    if as_json:
        shared.print_json(record(found, found))
    else:
        print(analogy_summary(found, given="drag" if "drag" in given else "h_mean"))


def verify() -> None:
    """Rerun the reference cases, and print value, reference, error and verdict. Exits 1 on a miss."""
    from bl_march.report.tables import aligned
    from bl_march.verification.groups import GROUPS

    verdicts = []
    for title, group in GROUPS.items():
        rows = [("", "value", "reference", "error", "limit", "verdict")]
        for check in group():
            limit = "-" if check.limit is None else f"{check.limit:g}"
            rows.append(
                (
                    check.name,
                    f"{check.value:.9g}",
                    f"{check.reference:.9g}",
                    f"{check.error:+.1e}",
                    limit,
                    check.verdict,
                )
            )
            verdicts.append(check.verdict)
        print(title, aligned(rows), sep="\n", end="\n\n", flush=True)
    print(
        f"{verdicts.count('ok')} checks ok, {verdicts.count('MISS')} missed. "
        "Errors are relative, except of places and temperatures."
    )
    raise typer.Exit(int("MISS" in verdicts))
