"""What `run` and `compare` are asked besides the summary. It is all read and checked before anything is solved."""

import contextlib
from typing import TYPE_CHECKING

from bl_march.cli import options
from bl_march.errors import CaseError, SolverError

if TYPE_CHECKING:
    import xarray as xr

    from bl_march.case.model import Case
    from bl_march.report.airfoil import AirfoilReply
    from bl_march.report.reply import Reply


def _is_an_angle(text: str) -> bool:
    return text.strip().lower().endswith(("deg", "degrees", "°", "rad"))


class ReplyOptions:
    def __init__(
        self, at: list[str] | None, between: list[str] | None, variants: list[str] | None, as_json: bool, full: bool
    ) -> None:
        from bl_march.theory.chosen_correlation import Catalogue

        self.as_json, self.full = as_json, full
        self.places: list[float | str] = [
            text if _is_an_angle(text) else options.quantity("--at", text, "LENGTH") for text in at or ()
        ]
        ends = [options.quantity("--between", text, "LENGTH", or_zero=True) for text in between or ()]
        self.stretches = list(zip(ends[::2], ends[1::2], strict=True))
        self.variants = {
            name.strip(): options.quantity("--variant", constant, "PURE") if equals else None
            for name, equals, constant in (text.partition("=") for text in variants or ())
        }
        Catalogue(self.variants)

    def reply(self, result: "xr.Dataset") -> "Reply | AirfoilReply":
        from bl_march.report.airfoil import AirfoilReply
        from bl_march.results.netcdf import layers_of

        replies = {side: self._of_one_layer(each) for side, each in layers_of(result).items()}
        return replies[""] if "" in replies else AirfoilReply(result, replies)

    def _of_one_layer(self, result: "xr.Dataset") -> "Reply":
        from bl_march.report.reply import Reply
        from bl_march.theory.comparison import compare

        if not (self.places or self.stretches):
            return Reply(result, compare(result, self.variants))
        from bl_march.results.places import at, between

        stretches = tuple(between(result, *pair) for pair in self.stretches)
        return Reply(
            result, compare(result, self.variants), at(result, self.places) if self.places else None, stretches
        )


def with_auto(case: "Case", result: "xr.Dataset") -> "xr.Dataset | None":
    """Return the case's result under `model.auto`, if a warning says that it could differ much."""
    from bl_march.api import load_case, solve
    from bl_march.results.diagnostics import shown_warnings
    from bl_march.results.netcdf import at_the_end

    if not case.model.auto and shown_warnings(result, result):
        with contextlib.suppress(CaseError, SolverError):
            return at_the_end(solve(load_case(case, {"model.auto": True})))
    return None
