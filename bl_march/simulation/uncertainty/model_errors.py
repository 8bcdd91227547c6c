"""The table of model errors, and which of its rows apply to a run. docs/uncertainty.md gives the basis of each row."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bl_march.arrays import Array
from bl_march.records.uncertainty import Deviation, Uncertainty, scatter
from bl_march.simulation.solve import Run


class ModelError(NamedTuple):
    """The shares by which the friction and h may be off in one regime, nine times in ten."""

    friction: float
    h: float

    def scatter(self, cause: str, share: float = 1.0) -> Uncertainty:
        """Return the uncertainty where this regime covers so large a share of the surface."""
        return scatter(cause, Deviation(share * self.friction, share * self.h))


MODEL_ERRORS = {
    "laminar flow": ModelError(0.01, 0.02),
    "turbulent layer": ModelError(0.05, 0.12),
    "turbulent layer, by a transport model": ModelError(0.08, 0.15),
    "turbulent layer in a pressure gradient": ModelError(0.10, 0.15),
    "turbulent layer in strong acceleration": ModelError(0.30, 0.45),
    "turbulent layer above Mach 2": ModelError(0.12, 0.15),
    "turbulent layer on a rod, a moving wall or a porous wall": ModelError(0.15, 0.20),
    "turbulent duct": ModelError(0.05, 0.15),
    "turbulent liquid metal": ModelError(0.05, 0.20),
    "rough wall": ModelError(0.10, 0.25),
    "turbulent free convection": ModelError(0.25, 0.15),
    "stream turbulence on a laminar layer": ModelError(0.03, 0.07),
    "horizontal plate or tube": ModelError(0.25, 0.25),
    "laminar rectangle": ModelError(0.04, 0.08),
    "chimney": ModelError(0.10, 0.10),
    "correlation for a back": ModelError(0.0, 0.20),
    "whole body in a stream": ModelError(0.10, 0.20),
    "whole body in still fluid": ModelError(0.0, 0.15),
    "whole body in mixed convection": ModelError(0.30, 0.25),
    "airfoil from Re = 5e5 on": ModelError(0.10, 0.15),
    "airfoil under Re = 5e5": ModelError(0.15, 0.20),
    "beyond the range of the model": ModelError(0.30, 0.30),
}
BEYOND_THE_MODEL = MODEL_ERRORS["beyond the range of the model"]
RECOVERY_ERROR = 0.02  # A turbulent layer's recovery factor is measured between 0.87 and 0.91 in air.
_FELT_GRADIENT = 0.02  # An edge speed that goes as a lower power of x than this is uniform to a turbulent layer.
_STRONG_ACCELERATION = 1e-6  # From this K on, the turbulence in Back's nozzle is damped.
_HIGH_MACH = 2.0
_LIQUID_METAL = 0.1  # This is a Prandtl number.
_TURBULENCE_MODEL = "the turbulence model"


def _special_regimes(run: Run) -> dict[str, Array | bool]:
    """Return where each row holds that may be wider than the row of a plain turbulent layer."""
    layer, problem, stations = run.layer, run.layer.problem, run.layer.stations
    found: dict[str, Array | bool] = {
        "rough wall": stations["roughness"] > 0,
        "turbulent liquid metal": bool(problem.heat) and run.properties.prandtl < _LIQUID_METAL,
    }
    if problem.duct or run.is_free_convection:
        return found
    reynolds = layer.speed * run.x * layer.edge.density / layer.edge.viscosity
    is_fast = (
        not run.prepared.case.dimensionless and layer.speed.max() > _HIGH_MACH * run.prepared.fluid.sound_speed()[0]
    )
    return found | {
        "turbulent layer, by a transport model": run.prepared.case.model.turbulence != "cebeci-smith",
        "turbulent layer in a pressure gradient": np.abs(stations["pressure"]) > _FELT_GRADIENT,
        "turbulent layer in strong acceleration": bool(
            (stations["pressure"] > _STRONG_ACCELERATION * reynolds) @ stations["intermittency"]
        )
        & (stations["pressure"] > 0),
        "turbulent layer above Mach 2": bool(is_fast),
        "turbulent layer on a rod, a moving wall or a porous wall": bool(
            problem.curvature or problem.wall_velocity or problem.normal_velocity
        ),
    }


def _of_the_flow(run: Run) -> Uncertainty:
    """Return the model's error, as the mean of the rows along the surface. Each place counts by its shear or flux."""
    layer, laminar = run.layer, MODEL_ERRORS["laminar flow"]
    if not layer.problem.turbulence:
        return laminar.scatter("the data of the fluid")
    plain = "turbulent duct" if layer.problem.duct else "turbulent layer"
    errors = np.outer(
        MODEL_ERRORS["turbulent free convection" if run.is_free_convection else plain], np.ones(len(layer.x))
    )
    for name, holds in _special_regimes(run).items():
        errors = np.maximum(errors, np.outer(MODEL_ERRORS[name], holds))
    turbulent = 1.0 if layer.problem.turbulence.finds_onset else layer.stations["intermittency"]
    errors = turbulent * errors + (1 - turbulent) * np.array(laminar)[:, None]
    weights = np.abs([layer.wall["shear"], layer.wall.get("flux", layer.wall["shear"])]) * run.areas
    weights[1] = weights[1] if weights[1].any() else weights[0]
    friction, h = (errors * weights).sum(axis=1) / (weights.sum(axis=1) + 1e-300)
    return ModelError(float(friction), float(h)).scatter(_TURBULENCE_MODEL)


def model_errors(run: Run) -> Iterator[Uncertainty]:
    layer, problem = run.layer, run.layer.problem
    yield _of_the_flow(run)
    if problem.duct and problem.duct.chimney:
        yield MODEL_ERRORS["chimney"].scatter("the flow into the chimney")
    if problem.fluctuation:
        yield MODEL_ERRORS["stream turbulence on a laminar layer"].scatter("the model of the stream's turbulence")
    if problem.heat and any(wall.outside for wall in problem.heat.walls.values()):
        yield scatter("the correlation for the back", Deviation(h_back=MODEL_ERRORS["correlation for a back"].h))
    if problem.turbulence and "adiabatic" in layer.wall:
        recovered = float(np.nan_to_num(layer.wall["adiabatic"]) @ run.areas)
        yield scatter("the recovery factor", Deviation(temperature=RECOVERY_ERROR * recovered))
