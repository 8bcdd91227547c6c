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
from bl_march.simulation.diagnostics.buoyancy import TURBULENT_RAYLEIGH
from bl_march.simulation.reruns import laminar

_LEAST_TURBULENT, _SURELY_TURBULENT = 2000, 4000  # These are Reynolds numbers of a duct.
_OTHER_ONSETS = ("x", "x_chord", "criterion", "n_factor")


class Assumption(NamedTuple):
    name: str
    changes: Changes  # These are by dotted key, and None removes a key.
    reason: str = ""  # This says why it cannot be run, where the case's own rules would not say so.


def _of_the_heat(case: Case, result: xr.Dataset) -> Iterator[Assumption]:
    unscaled = "A dimensionless case has no real fluid or temperatures." if case.dimensionless else ""
    if result.attrs["properties"] != "variable":
        fixed = "The fluid is given as constants. Name it, or give a table." * (result.properties == "constant")
        yield Assumption("variable properties", {"fluid.properties": "variable"}, unscaled or fixed)
    if not case.model.dissipation:
        slow = case.stream.velocity == 0 or case.body.shape in DUCTS
        reason = unscaled or "Still fluid and ducts are marched without it." * slow
        yield Assumption("viscous heating", {"model.dissipation": True}, reason)
    if not ((case.buoyancy and case.buoyancy.gravity) or case.model.interaction):
        restored = {"buoyancy.gravity": STANDARD_GRAVITY} if case.buoyancy else {}
        restored |= {"buoyancy.angle": None} if case.buoyancy and case.buoyancy.given("angle") else {}  # type: ignore[dict-item]
        for direction in ("up", "down"):
            yield Assumption(f"buoyancy, flow {direction}", {"buoyancy.direction": direction} | restored, unscaled)
    if not case.wall.emissivity:
        yield Assumption("black wall", {"wall.emissivity": 1.0}, unscaled)


def _onsets(case: Case, result: xr.Dataset) -> Iterator[Assumption]:
    if kind_of(result).still and case.body.shape not in DUCTS:
        rayleigh = (case.transition and case.transition.rayleigh) or TURBULENT_RAYLEIGH
        placed = {"transition.x": None} if case.transition and case.transition.given("x") else {}
        for name, factor in (("earlier", 0.1), ("later", 10)):
            yield Assumption(f"{name} transition", {"transition.rayleigh": factor * rayleigh} | placed)
        return
    if case.model.interaction or case.body.side == "both":
        usual = (case.transition and case.transition.n_factor) or QUIET_N
        reason = 'The onset is not by criterion = "e^n".' * (not case.transition or case.transition.criterion != "e^n")
        for name, factor in (("earlier", 2 / 3), ("later", 4 / 3)):
            yield Assumption(f"{name} transition", {"transition.n_factor": factor * usual}, reason)
        return
    onset, reason, changes = float(result["x_transition"]), "", Changes()
    reynolds = CRITICAL_REYNOLDS
    if case.body.shape in DUCTS:
        reason = "A duct is laminar or turbulent by its Reynolds number, with no onset to move."
    elif case.start or onset == 0:
        reason = "The layer is turbulent from its start."
    elif case.transition:
        changes = {f"transition.{key}": None for key in case.transition.given(*_OTHER_ONSETS)}
        changes |= {"model.turbulence": "sst"} if case.transition.criterion == "gamma" else {}
        if case.transition.reynolds:
            reynolds = case.transition.reynolds
        elif math.isfinite(onset):
            reynolds = float(f"{np.interp(onset, result['x'], result['Re_x']):.4g}")
    for name, factor in (("earlier", 0.5), ("later", 2)):
        yield Assumption(f"{name} transition", {"transition.reynolds": factor * reynolds} | changes, reason)


def _of_a_duct(case: Case, result: xr.Dataset) -> Iterator[Assumption]:
    reynolds = float(result["Re_L"])
    if not case.transition:
        reason = f"At Re = {reynolds:.0f} a duct's flow is laminar." * (reynolds < _LEAST_TURBULENT)
        yield Assumption("turbulent flow", {"transition.x": 0}, reason)
    elif reynolds < _SURELY_TURBULENT:
        yield Assumption("laminar flow", laminar(case))


def assumptions_of(case: Case, result: xr.Dataset) -> Iterator[Assumption]:
    if kind_of(result).heated:
        yield from _of_the_heat(case, result)
    if case.body.shape in DUCTS:
        yield from _of_a_duct(case, result)
    yield from _onsets(case, result)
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
