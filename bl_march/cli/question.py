"""What `run` and `compare` are asked besides the summary. It is all read and checked before anything is solved."""

from typing import TYPE_CHECKING

from bl_march.cli import shared

if TYPE_CHECKING:
    import xarray as xr

    from bl_march.report.answer import Answer


class Question:
    def __init__(
        self, at: list[str] | None, between: tuple[str, str] | None, variants: list[str] | None, as_json: bool
    ) -> None:
        from bl_march.theory.picks import Book

        self.as_json = as_json
        self.places = [shared.quantity("--at", text, "LENGTH") for text in at or ()]
        self.stretch = [shared.quantity("--between", text, "LENGTH", or_zero=True) for text in between or ()]
        self.variants = {
            name.strip(): shared.quantity("--variant", constant, "PURE") if equals else None
            for name, equals, constant in (text.partition("=") for text in variants or ())
        }
        Book(self.variants)

    def answer(self, result: "xr.Dataset") -> "Answer":
        from bl_march.report.answer import Answer
        from bl_march.theory.comparison import compare

        comparison, at_places, of_stretch = compare(result, self.variants), None, None
        if self.places or self.stretch:
            from bl_march.surface.places import at, between

            at_places = at(result, self.places) if self.places else None
            of_stretch = between(result, *self.stretch) if self.stretch else None
        return Answer(result, comparison, at_places, of_stretch)
