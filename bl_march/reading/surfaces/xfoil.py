"""An airfoil's contour and edge speed from XFOIL's DUMP or CPWR output."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bl_march.arrays import Array
from bl_march.errors import CaseError
from bl_march.reading import context, units, values
from bl_march.reading.tables.blocks import Block, read_block

_FEWEST_POINTS = 10


@dataclass(frozen=True, eq=False)
class Contour:
    """From the trailing edge round the nose and back, in chords. `speed` changes sign at stagnation."""

    x: Array
    y: Array
    speed: Array  # over that of the stream
    incidence: float = 0.0

    def as_toml(self) -> dict[str, Any]:
        return {"x": self.x.tolist(), "y": self.y.tolist(), "speed": self.speed.tolist(), "incidence": self.incidence}


def _signed_speed(x: Array, y: Array, pressure: Array) -> Array:
    """Cp has no sign: the slowest point near the nose goes to the side that its neighbours put it on."""
    speed = np.sqrt(np.maximum(1 - pressure, 0))
    arc = np.r_[0, np.hypot(np.diff(x), np.diff(y)).cumsum()]
    slowest = int(np.where(x < (x.min() + x.max()) / 2, speed, np.inf)[1:-1].argmin()) + 1
    speed[slowest + 1 :] *= -1
    around = [slowest - 1, slowest + 1]
    speed[slowest] *= np.sign(np.interp(arc[slowest], arc[around], speed[around])) or 1
    return speed


def _from_dump(block: Block) -> tuple[Array, Array, Array]:
    # Only s, x, y and Ue count: the wake's rows are shorter. It starts where s stands still.
    arc, x, y, speed = map(replace(block, numeric=block.numeric[:4], width=1000, preamble=[]).column, block.numeric[:4])
    wake = np.flatnonzero((np.diff(arc) <= 0) & (x[1:] > 0.5 * x[0]) | (x[1:] > x[0] + 0.02 * np.ptp(x)))
    end = wake[0] + 1 if len(wake) else len(x)
    return x[:end], y[:end], speed[:end]


def _from_file(name: object) -> Contour:
    path = context.input_file(name)
    block = read_block(path)
    if len(block.numeric) == 2:
        raise CaseError(
            f"{path.name} has two columns, and without y the distance round the nose is unknown. "
            "Write the file with XFOIL's DUMP command, or give x, y and Cp."
        )
    if len(block.rows) < _FEWEST_POINTS:
        raise CaseError(f"{path.name} has too few rows for an airfoil. Give XFOIL's DUMP or CPWR file whole.")
    if len(block.numeric) == 3:
        x, y, pressure = map(block.column, block.numeric)
        speed = _signed_speed(x, y, pressure)
    else:
        x, y, speed = _from_dump(block)
    alpha = re.search(r"(?i)al(?:f|ph)a\s*=\s*(-?\d+\.?\d*)", " ".join(line.text for line in block.preamble))
    return Contour(x, y, speed, float(np.radians(float(alpha[1]))) if alpha else 0.0)


def read_contour(raw: Any) -> Contour:
    if isinstance(raw, Contour):
        return raw
    if isinstance(raw, Mapping):
        spec = context.plain_keys(raw, ("x", "y", "speed", "incidence"))
        x, y, speed = (values.numbers(spec.get(key), units.PURE)[0] for key in ("x", "y", "speed"))
        contour = Contour(x, y, speed, values.angle(spec.get("incidence", 0)))
    else:
        contour = _from_file(raw)
    x, y, speed = contour.x, contour.y, contour.speed
    closed = len(x) == len(y) == len(speed) >= _FEWEST_POINTS and min(x[0], x[-1]) > x.min() + 0.8 * np.ptp(x)
    if not closed or speed[1] * speed[-2] >= 0:
        raise CaseError(
            "the points do not run from the trailing edge round a stagnation point and back. "
            "Give the output of XFOIL's DUMP (s, x, y, Ue/Vinf, ...) or CPWR (x, y, Cp)."
        )
    return contour
