"""Where transition starts, and how the intermittency rises behind it.

The e^N envelope of the Tollmien-Schlichting waves is that of Drela & Giles, AIAA J. 25 (1987) 1347.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from bl_march.arrays import Array, Curve

QUIET_N = 9.0
_POINTS = 4000
_nothing = partial(np.zeros, 0)
# This is the least Re_θ. A hot wall's layer may outrun the stream, so that θ is negative, and it is stable there.
_THINNEST = 1e-3


def mack(intensity: float) -> float:
    """Return the N at which a stream of this turbulence trips the layer (Mack 1977). It is zero at 3 %."""
    return max(-8.43 - 2.4 * float(np.log(intensity)), 0.01)


def amplification(
    x: Array, unit_reynolds: Array, momentum_thickness: Array, shape_factor: Array
) -> tuple[Array, Array]:
    """Return a fine grid, and N on it."""
    from scipy.interpolate import PchipInterpolator

    fine = np.unique(np.r_[np.geomspace(x[0], x[-1], _POINTS // 4), np.linspace(x[0], x[-1], _POINTS)])
    logs = PchipInterpolator(np.log(x), np.log([unit_reynolds, momentum_thickness, shape_factor]).T)(np.log(fine))
    unit_reynolds, theta, shape = np.exp(logs.T)
    h = 1 / (np.maximum(shape, 1.05) - 1)
    critical = (1.415 * h - 0.489) * np.tanh(20 * h - 12.9) + 3.295 * h + 0.44  # This is log10 Re_θ.
    per_reynolds = 0.01 * np.hypot(2.4 * shape - 3.7 + 2.5 * np.tanh(1.5 * shape - 4.65), 0.5)
    # dRe_θ/dx = (m + 1)/2 l/θ, with l and m l of the Falkner-Skan layer that has this shape.
    growth = ((6.54 * shape - 14.07) / shape**2 + 0.058 * (shape - 4) ** 2 * h - 0.068) / 2
    rate, margin = per_reynolds * growth.clip(min=0) / theta, np.log10(unit_reynolds * theta) - critical
    # This is the share of each interval in which the layer is unstable.
    unstable = np.diff(margin.clip(min=0)) / np.where(np.diff(margin) == 0, 1, np.diff(margin))
    unstable = np.where(np.minimum(margin[1:], margin[:-1]) > 0, 1, unstable)
    return fine, np.r_[0, (np.diff(fine) * unstable * (rate[1:] + rate[:-1]) / 2).cumsum()]


class Onset(NamedTuple):
    x: float
    viscosity: float  # This is the kinematic viscosity at the edge.
    excess: float  # Te - T∞


@dataclass(frozen=True)
class LaminarLayer:
    """The values along x that a criterion needs. In still fluid that is Ra_x alone."""

    x: Array
    speed: Array = field(default_factory=_nothing)
    viscosity: Array = field(default_factory=_nothing)  # This is the kinematic viscosity at the edge.
    acceleration: Array = field(default_factory=_nothing)  # (x / Ue) dUe/dx
    momentum_thickness: Array = field(default_factory=_nothing)
    shape_factor: Array = field(default_factory=_nothing)
    rayleigh: Array = field(default_factory=_nothing)

    @cached_property
    def amplification(self) -> tuple[Array, Array]:
        return amplification(self.x, self.speed / self.viscosity, self.momentum_thickness, self.shape_factor)


@dataclass(frozen=True)
class Transition:
    """How a case asks for transition. It has one of `x`, `reynolds` and `criterion`.

    With a criterion, `reynolds` may give the latest place of transition.
    """

    x: float | None = None
    reynolds: float | None = None
    criterion: str | None = None
    turbulence_intensity: float = 0.0
    abrupt: bool = False
    n_factor: float = QUIET_N
    decay: Callable[[Array, Array], Array] | None = None  # This gives the stream's intensity from x and the edge speed.
    rayleigh: float = 0.0  # This is for the criterion of that name.
    # In a fast gas, this gives the speed of sound at an excess temperature.
    sound_speed: Callable[[float], Array] | None = None

    def _margin(self, layer: LaminarLayer) -> Array:
        """Return a margin that is negative until the criterion is met."""
        if self.criterion == "rayleigh":
            return np.asarray(np.log(np.maximum(layer.rayleigh / self.rayleigh, 1e-300)))
        re_x, re_theta = (layer.speed * length / layer.viscosity for length in (layer.x, layer.momentum_thickness))
        re_theta = np.maximum(re_theta, _THINNEST)
        if self.criterion == "michel":
            return np.log(re_theta / michel(re_x))
        # Their intensity is the mean of those at the leading edge and at the onset.
        local = self.decay(layer.x, layer.speed) if self.decay else self.turbulence_intensity
        return np.log(
            re_theta
            / abu_ghannam_shaw((self.turbulence_intensity + local) / 2, layer.acceleration * re_theta**2 / re_x)
        )

    def met_at(self, layer: LaminarLayer) -> float | None:
        """Return the first x at which the laminar layer meets the criterion."""
        from scipy.interpolate import PchipInterpolator

        if self.criterion == "e^n":
            x, grown = layer.amplification
            past = int(np.argmax(grown >= self.n_factor))
            return float(np.interp(self.n_factor, grown[past - 1 : past + 1], x[past - 1 : past + 1])) if past else None
        margin = self._margin(layer)
        if not (met := np.flatnonzero(margin >= 0)).size:
            return None
        if met[0] == 0:
            return float(layer.x[0])
        near = slice(max(met[0] - 2, 0), met[0] + 2)
        return float(np.exp(PchipInterpolator(np.log(layer.x[near]), margin[near], extrapolate=False).roots()[0]))

    def ramp(self, onset: Onset, end: float, edge_velocity: Curve, radius: Curve | None) -> Curve:
        """Return the intermittency along x. Abu-Ghannam and Shaw's onset comes with their own length of transition."""
        speed = float(edge_velocity(np.array([onset.x]))[0])
        if self.criterion == "abu-ghannam-shaw":
            return abu_ghannam_shaw_ramp(onset.x, speed / onset.viscosity)
        mach = speed / float(self.sound_speed(onset.excess)[0]) if self.sound_speed else 0.0
        return chen_thyson_ramp(onset, mach, end, edge_velocity, radius or np.ones_like)


def michel(re_x: Array) -> Array:
    """Return the critical Re_θ by Michel's (1951) criterion, in the form of Cebeci & Smith (1974)."""
    return 1.174 * (1 + 22400 / re_x) * re_x**0.46


def abu_ghannam_shaw(intensity: Array | float, pressure_parameter: Array) -> Array:
    """Return the critical Re_θ of Abu-Ghannam & Shaw (1980), J. Mech.

    Eng. Sci. 22, 213. Their data span λ from -0.1 to 0.1.
    """
    lam = np.clip(pressure_parameter, -0.1, 0.1)
    f = 6.91 + np.where(lam < 0, 12.75 * lam + 63.64 * lam**2, 2.48 * lam - 12.27 * lam**2)
    return 163 + np.exp(f * (1 - 100 * intensity / 6.91))


def abu_ghannam_shaw_ramp(onset: float, unit_reynolds: float) -> Curve:
    """Return γ = 1 - exp(-5 ξ³), where ξ is the share of a transition length of Re = 16.8 Re_onset^0.8."""
    length = 16.8 * (unit_reynolds * onset) ** 0.8 / unit_reynolds
    return lambda x: -np.expm1(-5 * (np.maximum(x - onset, 0) / length) ** 3)


def chen_thyson_ramp(onset: Onset, mach: float, end: float, edge_velocity: Curve, radius: Curve) -> Curve:
    """Return γ = 1 - exp(-G r(xt) ∫ dx/r ∫ dx/Ue), from Chen & Thyson (1971), AIAA J. 9, 821.

    Spots form at the rate G = 3 Ue³ / (C² ν² Re^1.34), with C = 60 + 4.86 Me^1.92, all at the onset.
    """
    grid = np.geomspace(onset.x, end, 2000)
    speed, radii = edge_velocity(grid), radius(grid)
    travel_time, spread = (
        np.r_[0, np.cumsum(np.diff(grid) * 2 / (each[1:] + each[:-1]))] for each in (speed, radii / radii[0])
    )
    spot_rate = 3 * speed[0] ** 3 / ((60 + 4.86 * mach**1.92) * onset.viscosity) ** 2
    spot_rate /= (speed[0] * onset.x / onset.viscosity) ** 1.34
    return lambda x: -np.expm1(-spot_rate * np.interp(x, grid, spread) * np.interp(x, grid, travel_time))
