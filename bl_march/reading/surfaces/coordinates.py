"""An airfoil's shape alone: a Selig or Lednicer file, any table of x and y, or a NACA number."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from bl_march.arrays import Array
from bl_march.errors import CaseError
from bl_march.reading import context, units, values
from bl_march.reading.surfaces.outline import round_the_outline
from bl_march.reading.surfaces.points import coordinate_columns
from bl_march.reading.tables.blocks import choose_block, decimal_of, file_blocks

_NACA = re.compile(r"naca[\s_-]*(\d+)", re.IGNORECASE)
_NACA_POINTS = 121  # on each side


@dataclass(frozen=True, eq=False)
class Outline:
    """From the trailing edge over the upper side and back."""

    x: Array
    y: Array
    name: str = ""

    def as_toml(self) -> Any:
        return self.name or {"x": self.x.tolist(), "y": self.y.tolist()}


def _camber(digits: str, x: Array) -> tuple[Array, Array]:
    """The mean line and its slope (Abbott & von Doenhoff, Theory of Wing Sections, chapter 6)."""
    if len(digits) == 4:
        height, place = int(digits[0]) / 100, int(digits[1]) / 10
        scale = height / np.where(x < place, place, 1 - place) ** 2
        return scale * (np.where(x < place, 0, 1 - 2 * place) + 2 * place * x - x * x), 2 * scale * (place - x)
    # Five digits: a cubic up to `joint` and then a straight line, scaled to the design lift of thin-airfoil theory.
    joint = place = int(digits[1]) / 20
    for _ in range(60):
        joint = place / (1 - np.sqrt(joint / 3))

    def slope(at: Array) -> Array:
        return 3 * np.minimum(at - joint, 0) ** 2 - joint**3

    angle = np.linspace(0, np.pi, 2001)
    scale = 0.15 * int(digits[0]) / (2 * np.trapezoid(slope((1 - np.cos(angle)) / 2) * np.cos(angle), angle))
    return scale * (np.minimum(x - joint, 0) ** 3 + joint**3 * (1 - x)), scale * slope(x)


@lru_cache(maxsize=16)
def _naca(digits: str) -> Outline:
    four = len(digits) == 4 and (digits[0] == "0" or digits[1] != "0")
    if not (four or re.fullmatch(r"\d[1-5]0\d\d", digits)) or digits.endswith("00"):
        raise CaseError(
            f"NACA {digits[:10]} is not a section of the four-digit series, "
            "or an unreflexed one of the five-digit series. "
            'Write it like "NACA 2412" or "NACA 23012", or give a coordinate file.'
        )
    x = (1 - np.cos(np.linspace(0, np.pi, _NACA_POINTS))) / 2
    half = int(digits[-2:]) / 20 * (0.2969 * np.sqrt(x) - 0.1260 * x - 0.3516 * x**2 + 0.2843 * x**3 - 0.1015 * x**4)
    camber, slope = _camber(digits, x)
    mean, across = x + 1j * camber, 1j * half * np.exp(1j * np.arctan(slope))
    points = np.r_[(mean + across)[::-1], (mean - across)[1:]]
    return Outline(points.real, points.imag, f"NACA {digits}")


def _from_file(spec: dict[str, Any]) -> tuple[Array, Array]:
    path = context.input_file(spec["file"])
    blocks = file_blocks(path, "coordinates")
    # Lednicer's two sides are two blocks, behind a row that counts their points.
    sides = blocks if len(blocks) <= 3 and "block" not in spec else [choose_block(blocks, spec.get("block"))]
    block = replace(sides[-1], rows=[row for side in sides for row in side.rows])
    x, y = (block.column(column, decimal_of(spec)) for column in coordinate_columns(block))
    counted = x[0] + y[0] == len(x) - 1 and min(x[0], y[0]) > 2
    return x[int(counted) :], y[int(counted) :]


def read_outline(raw: Any) -> Outline:
    if isinstance(raw, Outline):
        return raw
    if isinstance(raw, str) and (number := _NACA.fullmatch(raw.strip())):
        return _naca(number[1])
    spec = (
        context.plain_keys(raw, ("file", "block", "decimal", "x", "y")) if isinstance(raw, Mapping) else {"file": raw}
    )
    x, y = _from_file(spec) if "file" in spec else (values.numbers(spec.get(key), units.PURE)[0] for key in "xy")
    if len(x) != len(y):
        raise CaseError("x and y differ in length. Give one y for each x.")
    order = round_the_outline(x, y, 0 * x)
    return Outline(x[order], y[order])
