"""The Case: every table read, checked and in SI."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from bl_march import limits
from bl_march.case import schema
from bl_march.case.keys import part_name
from bl_march.case.parts_list import names_a_file, read_parts
from bl_march.case.rules import check, implied_model, implied_transition
from bl_march.case.schema import SECTIONS, Section, Tables
from bl_march.case.wall_rules import walls
from bl_march.errors import CaseError
from bl_march.reading import context, values
from bl_march.reading.text import shown
from bl_march.reading.units import is_standard_flow

S = TypeVar("S", bound=Section)


def _home(key: str) -> str | None:
    """Return where a key belongs that stands in the wrong table."""
    homes = [
        f"{name}.{key}" for name, section in SECTIONS.items() if key in section.model_fields and name != "far_wall"
    ]
    return " or ".join(homes) or (f"{key}, on the first line, above every [table]" if key == "title" else None)


def _section(name: str, kind: type[S], raw: object, faults: list[str]) -> S:
    try:
        if not isinstance(raw, Mapping):
            example = next(iter(kind.model_fields))
            raise CaseError(
                f"{name}: {shown(raw)} is not a table. Write [{name}], and under it keys such as {example}."
            )
        return kind.model_validate(context.plain_keys(raw, kind.model_fields, f"{name}.", _home))
    except CaseError as error:
        faults.append(str(error))
    except ValidationError as error:
        for fault in error.errors():
            cause = (
                "missing. Add it." if fault["type"] == "missing" else fault.get("ctx", {}).get("error", fault["msg"])
            )
            faults.append(f"{name}.{fault['loc'][0]}: {cause}")
    return kind.model_construct()


def _heaters_in_a_file(wall: str, raw: Any, faults: list[str]) -> tuple[Any, ...] | None:
    try:
        parts = read_parts(raw)
        if len(parts) > (most := limits.WALL_PARTS["heater"]):
            raise CaseError(f"there are over {most:,}, which is the limit. Merge some.")
    except CaseError as error:
        faults.append(f"{wall}.heater: {error}")
        return None
    heaters = []
    for number, (origin, keys) in enumerate(parts, 1):
        own: list[str] = []
        heaters.append(_section(f"{wall}.heater.{part_name(keys, number)}", schema.Heater, keys, own))
        heaters[-1]._origin = f" ({origin})"
        faults += [f"{fault} ({origin})" for fault in own]
    return tuple(heaters)


def _with_parts_read(name: str, wall: object, faults: list[str]) -> object:
    """Return a wall with its heaters, its solid layers and its back read."""
    if not isinstance(wall, Mapping):
        return wall
    read = dict(wall)
    for key, raw in wall.items():
        if (part := context.plain_key(key)) not in schema.WALL_PARTS or raw is None:
            continue
        kind = schema.WALL_PARTS[part]
        if part == "heater" and names_a_file(raw):
            read[key] = _heaters_in_a_file(name, raw, faults)
        elif part not in schema.LISTED_PARTS:
            read[key] = _section(f"{name}.{part}", kind, raw, faults)
        elif len(tables := raw if isinstance(raw, list | tuple) else [raw]) > limits.WALL_PARTS[part]:
            faults.append(f"{name}.{part}: there are over {limits.WALL_PARTS[part]:,}, which is the limit. Merge some.")
        else:
            parts = (
                _section(f"{name}.{part}.{part_name(each, number)}", kind, each, faults)
                for number, each in enumerate(tables, 1)
            )
            read[key] = tuple(parts) or None
    return read


def _with_standard_flow(stream: object) -> object:
    """A volume flow in scfm or Nm³/h is an amount of gas, and not the volume that flows. So it has a key of its own."""
    if not isinstance(stream, Mapping):
        return stream
    return {
        "standard_flow" if context.plain_key(key) == "volume_flow" and is_standard_flow(raw) else key: raw
        for key, raw in stream.items()
    }


class Case(Tables):
    """A checked case, from `load_case`. Its tables are read-only attributes, with values in SI."""

    def __init__(self, /, **tables: object) -> None:
        raw = context.plain_keys(tables, ("title", *SECTIONS), home=_home)
        faults: list[str] = []
        files: list[Path] = []
        reset = context.dimensionless.set("dimensionless" in raw), context.files_read.set(files)
        try:
            self.fluid = _section("fluid", schema.Fluid, raw.get("fluid", {}), faults)
            self.stream = _section("stream", schema.Stream, _with_standard_flow(raw.get("stream", {})), faults)
            self.body = _section("body", schema.Body, raw.get("body", {}), faults)
            self.wall = _section("wall", schema.Wall, _with_parts_read("wall", raw.get("wall", {}), faults), faults)
            far = _section(
                "far_wall", schema.Wall, _with_parts_read("far_wall", raw.get("far_wall", {}), faults), faults
            )
            self.far_wall = far if far.model_fields_set else None
            self.model = _section("model", schema.Model, raw.get("model", {}), faults)
            self.numerics = _section("numerics", schema.Numerics, raw.get("numerics", {}), faults)
            self.output = _section("output", schema.Output, raw.get("output", {}), faults)

            def optional(name: str, kind: type[S]) -> S | None:
                return _section(name, kind, raw[name], faults) if name in raw else None

            self.dimensionless = optional("dimensionless", schema.Dimensionless)
            self.vapour = optional("vapour", schema.Vapour)
            self.transition = optional("transition", schema.Transition)
            self.start = optional("start", schema.Start)
            self.buoyancy = optional("buoyancy", schema.Buoyancy)
            self.time = optional("time", schema.Time)
        finally:
            context.dimensionless.reset(reset[0])
            context.files_read.reset(reset[1])
        try:
            self.title = values.text(raw.get("title", ""))
        except CaseError as error:
            faults.append(f"title: {error}")
        if faults:
            raise CaseError("\n".join(faults))
        self._files = tuple(files)
        self._folder = context.folder.get()
        self._notes = tuple(context.notes.get() or ())
        # These defaults follow from other keys. They do not count as given.
        self.transition = implied_transition(self)
        implied = {key: value for key, value in implied_model(self).items() if not self.model.given(key)}
        if implied:
            self.model = schema.Model.model_construct(self.model.model_fields_set, **vars(self.model) | implied)
        check(self)

    def __repr__(self) -> str:
        return f"<Case {self.title!r}: {self.body.shape}>"


def sections(case: Case) -> dict[str, Section]:
    return {name: section for name in SECTIONS if (section := getattr(case, name)) is not None}


def all_tables(case: Case) -> dict[str, Section]:
    """Return all tables, including the backs of the walls, which hold distributions too."""
    return sections(case) | {f"{name}.back": wall.back for name, wall in walls(case).items() if wall.back}


def files_read(case: Case) -> tuple[Path, ...]:
    """Return the data files that the case was built from."""
    return case._files


def notes_of(case: Case) -> tuple[context.Note, ...]:
    """Return what the user should know about the way its files were read."""
    return case._notes


def folder_of(case: Case) -> Path:
    return case._folder
