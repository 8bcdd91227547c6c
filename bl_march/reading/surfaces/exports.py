"""An airfoil's contour and edge speed, from what XFOIL, XFLR5 or a CFD program exports."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bl_march.arrays import Array
from bl_march.errors import CaseError
from bl_march.reading import context, units, values
from bl_march.reading.surfaces.coordinates import Outline
from bl_march.reading.surfaces.outline import FEWEST_POINTS, round_the_outline, turning_points
from bl_march.reading.surfaces.points import Layout, layout_of, speed_unit
from bl_march.reading.tables.blocks import Block, choose_block, decimal_of, file_blocks

HIGHEST_STAGNATION_CP = 1.3  # 1.28 at Mach 1
_LOWEST_STAGNATION_CP = 0.4  # the highest of a few dozen points round a thin nose
_SIDE_NAMES = (r"upper|top|suction|extrados", r"lower|bottom|pressure|intrados")
_FILE_KEYS = ("file", "columns", "block", "decimal")


@dataclass(frozen=True, eq=False)
class Contour:
    """From the trailing edge round the nose and back. `speed` changes sign at stagnation."""

    x: Array
    y: Array
    speed: Array  # over that of the stream, unless it is `absolute`
    incidence: float = 0.0
    absolute: bool = False

    def as_toml(self) -> dict[str, Any]:
        table = {"x": self.x.tolist(), "y": self.y.tolist(), "speed": self.speed.tolist(), "incidence": self.incidence}
        return table | ({"absolute": True} if self.absolute else {})


def speed_from_pressure(arc: Array, pressure: Array) -> Array:
    """√(1 - Cp). Where Cp passes 1, as in compressible or computed flow, its own peak is taken for stagnation."""
    top, peak = int(pressure.argmax()), float(pressure.max())
    if peak > HIGHEST_STAGNATION_CP:
        raise CaseError(
            f"Cp reaches {peak:g}, but cannot pass 1, its value at a stagnation point, by that much. "
            "Check its sign and its reference pressure."
        )
    if peak > 1 and 0 < top < len(arc) - 1 and (np.diff(arc[top - 1 : top + 2]) > 0).all():
        bend, slope, _ = np.polyfit(arc[top - 1 : top + 2] - arc[top], pressure[top - 1 : top + 2], 2)
        peak += min(slope**2 / (-4 * bend), peak - 1) if bend < 0 else 0
    excess = (peak - 1) * (np.maximum(pressure, 0) / peak) ** 2 if peak > 1 else 0
    return np.sqrt(np.maximum(1 - pressure + excess, 0))


def _signed(x: Array, arc: Array, speed: Array) -> Array:
    """The slowest point near the nose goes to the side that its neighbours put it on."""
    front = np.where(x < (x.min() + x.max()) / 2, speed, np.inf)[1:-1]
    slowest = int(np.median(np.flatnonzero(front == front.min()))) + 1
    speed = np.where(np.arange(len(x)) > slowest, -speed, speed)
    around = [slowest - 1, slowest + 1]
    speed[slowest] *= np.sign(np.interp(arc[slowest], arc[around], speed[around])) or 1
    return speed


def _columns(block: Block, layout: Layout, decimal: str | None) -> list[Array]:
    """x, any y, and the value. Only those count, so rows may differ in length, as the wake's do in XFOIL's DUMP."""
    used = [column for column in (layout.x, layout.y, layout.value) if column is not None]
    ragged = block.delimiter == " " and layout.is_speed
    source = replace(block, numeric=list(range(max(used) + 1)), width=1000, preamble=[]) if ragged else block
    columns = [source.column(column, decimal) for column in used]
    if block.name(layout.value).strip().startswith(("-", "−")):
        columns[-1] = -columns[-1]
    x = columns[0]
    if layout.is_speed and layout.x == 1 and (np.diff(arc := source.column(0, decimal)) >= 0).all():
        # The wake starts where s stands still.
        wake = np.flatnonzero((np.diff(arc) <= 0) & (x[1:] > 0.5 * x[0]) | (x[1:] > x[0] + 0.02 * np.ptp(x)))
        columns = [column[: wake[0] + 1 if len(wake) else len(x)] for column in columns]
    return columns


def _two_sides(blocks: list[Block], parts: list[list[Array]]) -> list[list[Array]]:
    """x and the value on the upper and on the lower side, each from the nose, for a file that has no y."""
    if len(parts) == 1:
        x, value = parts[0]
        if turning_points(x) != 1 or x[0] < x.mean():
            raise CaseError(
                f"{blocks[0].file} has no y, and its rows do not run from the trailing edge round the nose and back, "
                "so "
                "the sides cannot be told apart. Export y too, or a block for each side."
            )
        nose = int(x.argmin())
        return [[x[nose::-1], value[nose::-1]], [x[nose + 1 :], value[nose + 1 :]]]
    sides = [[bool(re.search(names, block.label.lower())) for names in _SIDE_NAMES] for block in blocks]
    if sorted(sides) != [[False, True], [True, False]] and not all(not any(side) for side in sides):
        raise CaseError(
            f"{blocks[0].file}: its blocks are not one upper and one lower side. Choose them with body.block."
        )
    if not any(sides[0]):
        raise CaseError(
            f"{blocks[0].file} has no y, and its blocks do not say which side they are. Give the upper one first, "
            "as in body.block = [1, 2]."
        )
    return [
        [column[np.argsort(part[0], kind="stable")] for column in part]
        for part in (parts if sides[0][0] else parts[::-1])
    ]


def _on_outline(sides: list[list[Array]], outline: Outline) -> list[Array]:
    """x, y and the value, with y from the outline. Near the nose y goes as √x, so it is interpolated against that."""
    from scipy.interpolate import PchipInterpolator

    nose, along = int(outline.x.argmin()), np.concatenate([x for x, _ in sides])
    start, chord = outline.x[nose], np.ptp(outline.x)
    same_scale = abs(along.max() - outline.x.max()) + abs(along.min() - start) < 0.02 * chord
    points = []
    for (x, value), side in zip(sides, (slice(nose, None, -1), slice(nose, None)), strict=True):
        x = x if same_scale else start + chord * (x - along.min()) / np.ptp(along)
        root, kept = np.unique(np.sqrt(outline.x[side] - start), return_index=True)
        points.append(
            np.array([x, PchipInterpolator(root, outline.y[side][kept])(np.sqrt(np.maximum(x - start, 0))), value])
        )
    return list(np.concatenate((points[0][:, ::-1], points[1]), axis=1))


def _chosen_blocks(spec: dict[str, Any]) -> list[Block]:
    blocks, wanted = file_blocks(context.input_file(spec["file"]), "file"), spec.get("block")
    if isinstance(wanted, list | tuple) and len(wanted) == 2:
        return [
            replace(choose_block(blocks, each), label=side)
            for each, side in zip(wanted, ("upper", "lower"), strict=True)
        ]
    if wanted is None and len(blocks) == 2:
        # Two sides, unless each block goes round by itself.
        layout = layout_of(blocks[0], spec.get("columns"))
        labelled = all(re.search("|".join(_SIDE_NAMES), block.label.lower()) for block in blocks)
        one_way = all(turning_points(_columns(block, layout, decimal_of(spec))[0]) == 0 for block in blocks)
        if labelled or one_way:
            return blocks
    return [choose_block(blocks, wanted, "body.block = 1")]


def _from_file(spec: dict[str, Any], outline: Outline | None) -> Contour:
    blocks = _chosen_blocks(spec)
    name, layout = blocks[0].file, layout_of(blocks[0], spec.get("columns"))
    parts = [_columns(block, layout, decimal_of(spec)) for block in blocks]
    value = np.concatenate([part[-1] for part in parts])
    if not layout.is_speed and (value.max() < _LOWEST_STAGNATION_CP or np.ptp(value) == 0):
        raise CaseError(
            f"{name}: column {layout.value + 1}, taken for Cp, never comes near 1, "
            "so there is no stagnation point between "
            "the trailing edge and itself. If the file is a shape without pressures, give it as body.coordinates; "
            "if Cp is "
            "in another column, give body.columns."
        )
    if layout.y is not None:
        x, y = (np.concatenate([part[axis] for part in parts]) for axis in (0, 1))
    elif outline:
        x, y, value = _on_outline(_two_sides(blocks, parts), outline)
    else:
        raise CaseError(
            f"{name} has x and {'a speed' if layout.is_speed else 'Cp'}, and without y the distance round the nose is "
            'unknown. Add body.coordinates, a coordinate file or a name like "NACA 2412".'
        )
    rest = np.abs(value) if layout.is_speed else -value
    front, back = (
        rest[end].min(initial=np.inf) for end in (x < x.min() + 0.2 * np.ptp(x), x > x.max() - 0.2 * np.ptp(x))
    )
    if not layout.is_speed and front > -_LOWEST_STAGNATION_CP > back:
        x = -x  # the stream comes from the right
    order = round_the_outline(x, y, value / max(np.abs(value).max() / 3, 1))
    x, y, value = x[order], y[order], value[order]
    arc = np.r_[0, np.hypot(np.diff(x), np.diff(y)).cumsum()]
    if not layout.is_speed:
        value = speed_from_pressure(arc, value)
    unit = speed_unit(blocks[0], layout.value) if layout.is_speed else None
    alpha = re.search(
        r"(?i)al(?:f|ph)a\s*=\s*(-?\d+\.?\d*)", " ".join([blocks[0].label, *(line.text for line in blocks[0].preamble)])
    )
    speed = _signed(x, arc, value) if value.min() >= 0 else value
    return Contour(x, y, speed * (unit or 1), float(np.radians(float(alpha[1]))) if alpha else 0.0, unit is not None)


def read_contour(raw: Any, options: Mapping[str, Any], outline: Outline | None) -> Contour:
    """`options` are the keys that stand beside the file's name."""
    if isinstance(raw, Contour):
        return raw
    spec = (
        context.plain_keys(raw, (*_FILE_KEYS, "x", "y", "speed", "incidence", "absolute"))
        if isinstance(raw, Mapping)
        else {"file": raw}
    )
    if "file" in spec:
        contour = _from_file({**options, **spec}, outline)
    else:
        x, y, speed = (values.numbers(spec.get(key), units.PURE)[0] for key in ("x", "y", "speed"))
        contour = Contour(x, y, speed, values.angle(spec.get("incidence", 0)), values.flag(spec.get("absolute", False)))
    x, y, speed = contour.x, contour.y, contour.speed
    closed = len(x) == len(y) == len(speed) >= FEWEST_POINTS and min(x[0], x[-1]) > x.min() + 0.8 * np.ptp(x)
    if not closed or speed[1] * speed[-2] >= 0:
        raise CaseError(
            "the points do not run from the trailing edge round a stagnation point and back. Give both sides."
        )
    if not contour.absolute and np.abs(speed[x > x.min() + 0.5 * np.ptp(x)]).min() > 3:
        raise CaseError("the speed is not over the stream's. Put its unit in the heading, as in Ue [m/s].")
    return contour
