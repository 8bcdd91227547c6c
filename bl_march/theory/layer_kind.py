"""The conditions of a marched layer that decide which correlations and exact solutions apply to it."""

from dataclasses import dataclass, replace

import numpy as np
import xarray as xr

from bl_march.arrays import Array
from bl_march.case.distributions import Constant, Table
from bl_march.case.kind import CaseKind
from bl_march.numerical import power_of_x
from bl_march.results.stored_case import case_of, kind_of
from bl_march.variables import MASS

_STRONG_STEFAN_FLOW = 0.1  # At this Spalding number, the Stefan flow changes friction and heat by 6 %.


@dataclass(frozen=True)
class LayerKind(CaseKind):
    """The kind of a case, together with what only its solution can tell."""

    speed_exponent: float | None  # This is m, if Ue ∝ x^m.
    wall_exponent: float | None  # This is n, if the given temperature difference or heat flux goes as x^n.
    humid: bool  # Mass crosses the wall, which is a little blowing or suction.
    real_wall: bool  # The wall's temperature depends on radiation, a back, conduction or latent heat.
    buoyancy_aids: bool  # It pushes the layer the way that the stream or the wall moves it.
    far_wall_heated: bool

    @property
    def isothermal(self) -> bool:
        return self.wall_exponent == 0 and not (self.flux_wall or self.unheated_length)

    @property
    def heat_is_given(self) -> bool:
        """Return whether the heat rate follows from the given flux alone, so that no correlation can add to it."""
        all_round = not self.round_body or (self.wall_exponent == 0 and not self.unheated_length)
        return self.flux_wall and not self.real_wall and all_round

    @property
    def far_from_the_textbook(self) -> bool:
        """Return whether the body is so unlike a flat plate that a plate's correlations are not worth showing."""
        return self.external_forced and (self.moving or self.speed_exponent != 0 or not self.planar)

    @property
    def flow_violation(self) -> str:
        """Return why the friction laws of a flat plate do not hold here. It is empty if they do."""
        violations = {
            "moving wall": self.moving,
            "pressure gradient": self.speed_exponent != 0,
            "body of revolution": not self.planar,
            "suction or blowing": self.transpiration,
            "rough wall": self.rough,
            "buoyancy": self.buoyant,
            "not from a leading edge": self.known_start,
        }
        return next((reason for reason, holds in violations.items() if holds), "")

    @property
    def heat_violation(self) -> str:
        heated_ahead = "viscous heating ahead of the heated part" * bool(self.dissipation and self.unheated_length)
        return self.flow_violation or "wall not uniformly heated" * (self.wall_exponent != 0) or heated_ahead


def _wall_exponent(result: xr.Dataset, kind: CaseKind) -> float | None:
    wall, x = case_of(result).wall, result["x"].values
    given, heated = wall.heat_flux or wall.temperature, x > kind.unheated_length
    has_a_step = isinstance(given, Table) and (np.diff(given.x) == 0).any()
    if not kind.heated or heated.sum() <= 2 or has_a_step or wall.heater:
        return None
    stream, origin = float(result["T_stream"]), float(result.get("x_start", 0)) * kind.still
    values = result["q_wall"].values if kind.flux_wall else result["T_wall"].values - stream
    return power_of_x(x[heated] - origin, values[heated], 0 if kind.flux_wall else 1e-14 * stream)


def _added_fraction(result: xr.Dataset) -> Array:
    """Return Yw - Y∞ along the wall."""
    return np.asarray(result.get(MASS.at_wall, 0) - result.get(MASS.in_stream, 0))


def _buoyancy_aids(result: xr.Dataset) -> bool:
    from bl_march.simulation.setup.prepare import prepare  # This import loads the solver, which is slow.

    problem, x = prepare(case_of(result)).problem, result["x"].values
    assert problem.gravity
    lighter = problem.buoyancy((result["T_wall"] - result["T_stream"]).values, _added_fraction(result))
    return bool(np.trapezoid(lighter * problem.gravity(x), x) > 0)


def layer_kind(result: xr.Dataset) -> LayerKind:
    kind, wall = kind_of(result), case_of(result).wall
    # This is the largest size of Spalding's number, B = (Yw - Y∞) / (1 - Yw).
    spalding = float(np.abs(_added_fraction(result) / (1 - np.asarray(result.get(MASS.at_wall, 0)))).max())
    loses_heat = bool(wall.layer or wall.back or wall.emissivity not in (None, Constant(0.0)) or spalding)
    return LayerKind(
        **vars(replace(kind, transpiration=kind.transpiration or spalding > _STRONG_STEFAN_FLOW)),
        speed_exponent=None if kind.still else power_of_x(result["x"].values, result["u_edge"].values, 0),
        wall_exponent=_wall_exponent(result, kind),
        humid=spalding > 0,
        real_wall=kind.flux_wall and loses_heat,
        buoyancy_aids=kind.buoyant and kind.external_forced and _buoyancy_aids(result),
        far_wall_heated=bool(np.any(result.get("q_far_wall", 0))),
    )
