"""From a path, a dict or a Case to a Case; and from a Case back to TOML."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import tomli_w

from bl_march.case.distributions import Constant, Distribution
from bl_march.case.fluid_rules import property_method
from bl_march.case.fluid_table import FluidTable
from bl_march.case.keys import split_key, with_value
from bl_march.case.model import Case, all_tables, folder_of, notes_of, sections
from bl_march.case.rules import SHAPE_KEYS
from bl_march.case.schedules import Schedule
from bl_march.case.schema import LISTED_PARTS, LOWEST_USUAL_PRESSURE, Section
from bl_march.errors import CaseError
from bl_march.reading import context, units
from bl_march.reading.surfaces.coordinates import Outline
from bl_march.reading.surfaces.exports import Contour
from bl_march.reading.text import find_file, read_text, shown
from bl_march.reading.toml_text import parse_toml

Source = str | os.PathLike[str] | Mapping[str, object] | Case


def _unmistakable(case: Case, key: str, value: Any) -> Any:
    """Return a value in a form that reads back unchanged.

    A small bare temperature would be refused, and a pressure doubted.
    """
    if key == "pressure" and value < LOWEST_USUAL_PRESSURE and getattr(value, "unit", ""):
        return f"{value!r} Pa"
    if key not in ("temperature", "surroundings", "initial_temperature") or case.dimensionless:
        return value
    if isinstance(value, float) and not isinstance(value, Schedule) and value < units.LOWEST_BARE_TEMPERATURE:
        return f"{value!r} K"
    return value | {"unit": "K"} if isinstance(value, dict) and "values" in value else value


def _written(case: Case, key: str, value: Any, plain: Callable[[Any], Any]) -> Any:
    if isinstance(value, Section):
        keys = value.given(*type(value).model_fields)
        return {each: _written(case, each, getattr(value, each), plain) for each in keys}
    if key in LISTED_PARTS:
        return [_written(case, "", each, plain) for each in value]
    return _unmistakable(case, key, plain(value))


def given_tables(case: Case) -> dict[str, object]:
    """Return the keys that the case sets, as a dict that builds it again without its files."""
    return {"title": case.title} | {
        name: _written(case, name, section, lambda value: value) for name, section in sections(case).items()
    }


def _tables_and_folder(source: Source) -> tuple[Mapping[str, object], Path]:
    if isinstance(source, Case):
        return given_tables(source), folder_of(source)
    if isinstance(source, Mapping):
        return source, Path()
    if not isinstance(source, str | os.PathLike):
        raise CaseError(f"{shown(source)} is not a case. Give the path of a case file, a dict or a Case.")
    path = find_file(Path(source))
    return parse_toml(read_text(path)), path.resolve().parent


def load_case(source: Source, changes: Mapping[str, object] | None = None) -> Case:
    if isinstance(source, Case) and not changes:
        return source
    tables, folder = _tables_and_folder(source)
    # A Case holds the contents of its files, so the notes about them must be carried over.
    reset = context.folder.set(folder), context.notes.set(list(notes_of(source)) if isinstance(source, Case) else [])
    try:
        for key, value in (changes or {}).items():
            tables = with_value(tables, split_key(key), value)
        return Case(**{str(name): table for name, table in tables.items()})
    finally:
        context.folder.reset(reset[0])
        context.notes.reset(reset[1])


def _applicable(case: Case, name: str, section: Section, undecided: bool) -> list[str]:
    """Return the keys that are set, and those whose default matters in this case."""
    defaults = {
        "fluid": ("properties",) * (property_method(case) == "film"),
        "stream": ("pressure",) * (not case.dimensionless),
        "body": ("shape", *(key for key in SHAPE_KEYS[case.body.shape] if key not in ("minor_losses", "internal"))),
        "transition": ("criterion", "abrupt"),
        "buoyancy": ("gravity",),
        "model": (
            "dissipation",
            *("interaction",) * (case.body.side == "both"),
            *("turbulence", "turbulent_prandtl") * bool(case.transition or case.start),
        ),
        "numerics": ("frame",),
    }
    # The contents of their file are written into the case.
    wanted = {*section.model_fields_set, *defaults.get(name, ())} - {"columns", "block"}
    if undecided:
        wanted -= {"properties", "dissipation"} - section.model_fields_set
    return [key for key, value in vars(section).items() if key in wanted and value is not None]


def _plain(value: object, length: float) -> object:
    if isinstance(schedule := value.value if isinstance(value, Constant) else value, Schedule):
        return schedule.as_toml()
    if isinstance(value, Distribution):
        return value.as_toml(length)
    return value.as_toml() if isinstance(value, FluidTable | Contour | Outline) else value


def as_toml(case: Case, length: float, tolerance: float | None) -> str:
    """Return the case in SI, with its defaults and table data written in. Python functions are tabulated over `length`.

    A case that has not been solved has no `tolerance`, and leaves open what `model.auto` has yet to decide.
    """
    tables = {
        name: {
            key: _written(case, key, getattr(section, key), lambda value: _plain(value, length))
            for key in _applicable(case, name, section, case.model.auto and tolerance is None)
        }
        for name, section in sections(case).items()
    }
    typed = getattr(case.stream.temperature, "unit", "")
    if typed not in ("", "K"):
        tables["output"] = {"temperature_unit": typed} | tables["output"]
    if tolerance and not case.numerics.nx:
        tables["numerics"] = {"tolerance": tolerance} | tables["numerics"]
    return tomli_w.dumps({"title": case.title} | {name: table for name, table in tables.items() if table}, indent=1)


def distributions(case: Case) -> dict[str, Distribution]:
    """Return the case's distributions by dotted key."""
    return {
        f"{name}.{key}": value
        for name, section in all_tables(case).items()
        for key, value in vars(section).items()
        if isinstance(value, Distribution)
    }
