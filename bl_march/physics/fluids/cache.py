"""CoolProp's tables, kept in the user's cache folder. A damaged or read-only cache only costs time."""

import contextlib
import hashlib
import json
import threading
from collections.abc import Callable
from functools import lru_cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import platformdirs

from bl_march.arrays import Array
from bl_march.errors import WriteError
from bl_march.files import replacing
from bl_march.physics.fluids.mercury import is_mercury, mercury_phases
from bl_march.physics.fluids.properties import Phase
from bl_march.version import __version__

_LAYOUT = 6  # This is the version of a stored table's layout.
_coolprop_lock = threading.Lock()
Stored = tuple[Any, list[Array]]  # The first part is anything that JSON can hold.


def _read(path: Path, key: str) -> Stored | None:
    try:
        # The archive's checksums catch damage.
        with path.open("rb") as file, np.load(file) as stored:
            stored_key, words, count = json.loads(str(stored["words"]))
            tables = [stored[f"arr_{index}"] for index in range(count)]
    except Exception:  # A file that is missing, cut short or overwritten fails in its own way each time.
        return None
    return (words, tables) if stored_key == key else None


def remembered(what: str, from_coolprop: Callable[[], Stored]) -> Stored:
    key = f"{what} CoolProp {version('CoolProp')} bl-march {__version__} layout {_LAYOUT}"
    path = platformdirs.user_cache_path("bl-march") / "fluids" / f"{hashlib.sha256(key.encode()).hexdigest()[:24]}.npz"
    if stored := _read(path, key):
        return stored
    with _coolprop_lock:
        words, tables = from_coolprop()
    with contextlib.suppress(WriteError), replacing(path) as scratch, scratch.open("wb") as file:
        np.savez(file, *tables, words=np.array(json.dumps([key, words, len(tables)])))
    return words, tables


@lru_cache(maxsize=64)
def named_phases(name: str, pressure: float) -> list[Phase]:
    """Return the fluid's phases. Each is stored over its whole range, so that other temperatures find the same file."""
    if is_mercury(name):
        return mercury_phases(pressure)

    def tabulated() -> Stored:
        from bl_march.physics.fluids.coolprop import tabulated_phases

        phases = tabulated_phases(name, pressure)
        return [(each.name, each.below, each.above, each.cautions) for each in phases], [
            np.vstack((each.temperature, each.error(each.temperature), each.columns)) for each in phases
        ]

    words, tables = remembered(f"{name.strip().lower()} {pressure!r}", tabulated)
    return [
        Phase(label, table[0], table[2:], below, above, tuple(map(tuple, cautions)), table[1])
        for (label, below, above, cautions), table in zip(words, tables, strict=True)
    ]
