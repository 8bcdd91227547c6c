"""CoolProp's tables, kept in the user's cache folder. A damaged or read-only cache only costs time."""

import contextlib
import hashlib
import json
import threading
from functools import lru_cache
from importlib.metadata import version
from pathlib import Path

import numpy as np
import platformdirs

from bl_march.errors import WriteError
from bl_march.files import replacing
from bl_march.physics.fluids.properties import Phase
from bl_march.version import __version__

_LAYOUT = 3  # of a stored table
_coolprop_lock = threading.Lock()


def _read(path: Path, key: str) -> list[Phase] | None:
    try:
        # The archive's checksums catch damage.
        with path.open("rb") as file, np.load(file) as stored:
            stored_key, words = json.loads(str(stored["words"]))
            tables = [stored[f"arr_{index}"] for index in range(len(words))]
        phases = [
            Phase(name, table[0], table[2:], below, above, tuple(map(tuple, cautions)), table[1])
            for (name, below, above, cautions), table in zip(words, tables, strict=True)
        ]
    except Exception:  # missing, cut short or overwritten: each fails in its own way
        return None
    return phases if stored_key == key else None


def _write(path: Path, key: str, phases: list[Phase]) -> None:
    words = json.dumps([key, [(phase.name, phase.below, phase.above, phase.cautions) for phase in phases]])
    with contextlib.suppress(WriteError), replacing(path) as scratch, scratch.open("wb") as file:
        np.savez(
            file,
            *(np.vstack((phase.temperature, phase.error(phase.temperature), phase.columns)) for phase in phases),
            words=np.array(words),
        )


@lru_cache(maxsize=64)
def named_phases(name: str, pressure: float) -> list[Phase]:
    """Every phase's whole range is stored, so that new speeds or temperatures find the same file."""
    key = f"{name.strip().lower()} {pressure!r} CoolProp {version('CoolProp')} bl-march {__version__} layout {_LAYOUT}"
    path = platformdirs.user_cache_path("bl-march") / "fluids" / f"{hashlib.sha256(key.encode()).hexdigest()[:24]}.npz"
    if phases := _read(path, key):
        return phases
    with _coolprop_lock:
        from bl_march.physics.fluids.coolprop import tabulated_phases

        phases = tabulated_phases(name, pressure)
    _write(path, key, phases)
    return phases
