"""The features that act around the march. Each has a folder, and the rest of the package meets it only here.

A folder has up to three entry files, whose base classes are in `interface.py`:

- `__init__.py` defines `RULES`. It imports nothing slow, so that a bad case is refused quickly.
- `model.py` defines `MODEL`, which takes part in the solve.
- `display.py` defines `DISPLAY`, which adds to the summary.

The last two are imported only for a case that uses the feature.
"""

from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from bl_march.features.interface import Display, Model, Rules

if TYPE_CHECKING:
    from bl_march.case.schema import Tables

# The features act in this order. In `Model.solve_layer`, each one wraps those that come before it.
FEATURES = ("vapour", "pipeline", "exchanger", "solid", "board", "interaction", "whole_body", "transient")


@cache
def all_rules() -> tuple[Rules, ...]:
    return tuple(import_module(f"{__name__}.{name}").RULES for name in FEATURES)


def _used_by(case: "Tables") -> list[str]:
    return [f"{__name__}.{name}" for name, rules in zip(FEATURES, all_rules(), strict=True) if rules.applies(case)]


def models_of(case: "Tables") -> tuple[Model, ...]:
    return tuple(import_module(f"{package}.model").MODEL for package in _used_by(case))


def displays_of(case: "Tables") -> tuple[Display, ...]:
    names = (f"{package}.display" for package in _used_by(case))
    return tuple(import_module(name).DISPLAY for name in names if find_spec(name))
