"""A warning about a result, as a record."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any

from bl_march.records.text import Part, Text, as_json, from_json, rendered
from bl_march.records.uncertainty import Uncertainty

Changes = dict[str, Any]  # These are values by dotted key, as `load_case` takes them. None removes a key.
NOTABLE = 0.05  # A warning whose effect is under this share of an answer is shown only on request.


class Severity(Enum):
    """The rank of a warning whose effect cannot be worked out. It is sorted as if this were its effect."""

    SLIGHT = 0.02
    UNKNOWN = 0.1
    SERIOUS = 0.3
    WRONG = 100.0  # The answer is probably not the one that the user meant to ask for.


@dataclass(frozen=True)
class Diagnostic:
    """One warning about a result.

    Attributes:
        code: A name for the kind of warning, which stays the same in later releases.
        message: The warning in English, with its quantities in SI.
        quantities: The values that the message mentions, by name. One that has a unit has `value` and `units`.
        effect: How far an answer may be off, as a share of it. It is None if that is not known.
        remedy: Changes to the case that deal with the cause, as `load_case` takes them. It may be empty.
    """

    code: str
    text: Text
    size: float | Severity
    remedy: Changes
    aside: bool = False  # It is about values that the summary does not lead with.
    # This is what the warning adds to the ranges. It is not stored in the file, since the ranges are.
    uncertainty: Uncertainty | None = field(default=None, compare=False)

    @property
    def message(self) -> str:
        return rendered(self.text)

    @property
    def quantities(self) -> Mapping[str, Part]:
        return self.text.values

    @property
    def effect(self) -> float | None:
        return None if isinstance(self.size, Severity) else self.size

    @property
    def rank(self) -> float:
        return self.size.value if isinstance(self.size, Severity) else self.size

    @property
    def subject(self) -> tuple[str, ...]:
        """Return what the warning is about. Two warnings that differ only in their numbers have the same subject."""
        return self.code, *(each for each in self.quantities.values() if isinstance(each, str))

    @property
    def is_notable(self) -> bool:
        """Return whether the short summary shows it."""
        return not (self.aside or self.rank < NOTABLE)

    def widening(self, uncertainty: Uncertainty) -> "Diagnostic":
        """Return the warning with what it adds to the ranges."""
        return replace(self, uncertainty=uncertainty)

    def __repr__(self) -> str:
        return f"Diagnostic(code={self.code!r}, message={self.message!r}, effect={self.effect}, remedy={self.remedy})"


Finding = Diagnostic | Uncertainty  # An uncertainty alone widens the ranges, but is not worth a warning.


def warning(
    code: str,
    template: str,
    size: float | Severity = Severity.UNKNOWN,
    remedy: Changes | None = None,
    /,
    **values: Part,
) -> Diagnostic:
    """Make a record. `size` is its relative effect on the answers, or a severity if that is not known."""
    return Diagnostic(code, Text(template, values), size if isinstance(size, Severity) else float(size), remedy or {})


def largest_first(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    return sorted(diagnostics, key=lambda each: -each.rank)


def dumps(diagnostics: Iterable[Diagnostic]) -> str:
    """Write records as JSON. The message is there for readers of the file who do not have bl-march."""
    stored = [
        {"code": each.code, "message": each.message, "effect": each.effect, "remedy": each.remedy}
        | {"severity": each.size.name.lower() if isinstance(each.size, Severity) else None, "text": as_json(each.text)}
        | ({"aside": True} if each.aside else {})
        for each in diagnostics
    ]
    return json.dumps(stored)


def as_attributes(diagnostics: Sequence[Diagnostic]) -> dict[str, str]:
    """Return the attributes in which a Dataset holds its warnings, both as sentences and as records."""
    return {
        "warnings": "\n".join(each.message for each in diagnostics),
        "warning_effects": " ".join(f"{each.rank:.2g}" for each in diagnostics),
        "diagnostics": dumps(diagnostics),
    }


def loads(stored: str) -> list[Diagnostic]:
    found = []
    for each in json.loads(stored):
        message = from_json(each["text"])
        assert isinstance(message, Text)
        size = Severity[each["severity"].upper()] if each["severity"] else float(each["effect"])
        found.append(Diagnostic(each["code"], message, size, each["remedy"], bool(each.get("aside"))))
    return found
