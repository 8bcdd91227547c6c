"""The assumptions that a case makes, each with the keys that remove it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import xarray as xr

from bl_march.case.model import Case
from bl_march.case.schema import DUCTS, EDGE_KEYS, STANDARD_GRAVITY, TURBULENCE_MODELS
from bl_march.correlations import CRITICAL_REYNOLDS
from bl_march.physics.transition import QUIET_N
from bl_march.records.diagnostic import Changes
from bl_march.results.stored_case import kind_of
from bl_march.simulation.natural_transition import CRITICAL_RAYLEIGH
from bl_march.simulation.reruns import laminar
from bl_march.simulation.setup.fluid import fluid_of

_LEAST_TURBULENT, _SURELY_TURBULENT = 2000, 4000  # These are Reynolds numbers of a duct.
_OTHER_ONSETS = ("x", "x_chord", "criterion", "n_factor")


class Assumption(NamedTuple):
    name: str
    changes: Changes  # These are by dotted key, and None removes a key.


def _of_the_heat(case: Case, result: xr.Dataset) -> Iterator[Assumption]:
    if case.dimensionless:
        return
    if result.attrs["properties"] in ("film", "stream"):
        yield Assumption("variable properties", {"fluid.properties": "variable"})
    if not case.model.dissipation:
        yield Assumption("viscous heating", {"model.dissipation": True})
    if not ((case.buoyancy and case.buoyancy.gravity) or case.model.interaction):
        restored: Changes = {"buoyancy.gravity": STANDARD_GRAVITY} if case.buoyancy else {}
        restored |= {"buoyancy.angle": None} if case.buoyancy and case.buoyancy.given("angle") else {}
        for direction in ("up", "down"):
            yield Assumption(f"buoyancy, flow {direction}", {"buoyancy.direction": direction} | restored)
    # A liquid is opaque, and a duct's wall sees only itself.
    if not (case.wall.emissivity or case.body.shape in DUCTS) and fluid_of(case).is_gas:
        yield Assumption("black wall", {"wall.emissivity": 1.0})


def _onsets(case: Case, result: xr.Dataset) -> Iterator[Assumption]:
    """Move the onset. An assumption applies only if the layer is turbulent with it or without it."""
    given, onset = case.transition, float(result["x_transition"].min())
    if case.model.interaction or case.body.side == "both":
        if given and given.criterion == "e^n":
            for name, factor in (("earlier", 2 / 3), ("later", 4 / 3)):
                yield Assumption(f"{name} transition", {"transition.n_factor": factor * (given.n_factor or QUIET_N)})
        return
    if case.start or onset == 0:
        return
    changes: Changes = {f"transition.{key}": None for key in given.given(*_OTHER_ONSETS)} if given else {}
    if kind_of(result).still:
        key, factors, usual, reached = "rayleigh", (0.1, 10.0), CRITICAL_RAYLEIGH, float(result["Ra_L"])
    else:
        key, factors, usual, reached = "reynolds", (0.5, 2.0), CRITICAL_REYNOLDS, float(result["Re_x"].max())
        changes |= {"model.turbulence": "sst"} if given and given.criterion == "gamma" else {}
        usual = float(f"{np.interp(onset, result['x'], result['Re_x']):.4g}") if math.isfinite(onset) else usual
    usual = (given and not given.criterion and getattr(given, key)) or usual
    for name, factor in zip(("earlier", "later"), factors, strict=True):
        if math.isfinite(onset) or factor * usual < reached:
            yield Assumption(f"{name} transition", {f"transition.{key}": factor * usual} | changes)


def _of_a_duct(case: Case, result: xr.Dataset) -> Iterator[Assumption]:
    if not case.transition and result["Re_L"] >= _LEAST_TURBULENT:
        yield Assumption("turbulent flow", {"transition.x": 0})
    elif case.transition and result["Re_L"] < _SURELY_TURBULENT:
        yield Assumption("laminar flow", laminar(case))


def assumptions_of(case: Case, result: xr.Dataset) -> Iterator[Assumption]:
    if kind_of(result).heated:
        yield from _of_the_heat(case, result)
    yield from (_of_a_duct if case.body.shape in DUCTS else _onsets)(case, result)
    if result["intermittency"].max() > 0 and not case.model.interaction:
        for model in (each for each in TURBULENCE_MODELS if each != case.model.turbulence):
            yield Assumption(f"{model} turbulence", {"model.turbulence": model})
    if case.stream.turbulence_intensity and not (case.model.stream_turbulence or case.body.shape in DUCTS):
        yield Assumption("stream turbulence", {"model.stream_turbulence": True})
    if case.body.shape == "revolution" and not case.model.transverse_curvature:
        yield Assumption("transverse curvature", {"model.transverse_curvature": True})
    potential = case.body.outer_flow != "hiemenz" and not case.stream.given(*EDGE_KEYS)
    if case.body.shape == "cylinder" and potential and case.stream.velocity != 0:
        yield Assumption("measured outer flow", {"body.outer_flow": "hiemenz"})
