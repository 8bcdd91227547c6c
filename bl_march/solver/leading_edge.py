"""The power laws that the inputs follow towards x = 0."""

from dataclasses import dataclass

import numpy as np

from bl_march.arrays import Array, Curve, PowerLaw

STEEPEST_POWER = 10  # a steeper one underflows at the first station
_STENCIL, _THIRD_ORDER = -np.arange(4.0)[:, None], np.array([11, -7, 2]) / 6
_DECADES = 10.0 ** np.arange(-16, -1)
_MOST_DRIFT = 0.5  # of the exponent, from one decade to the next: with more, the curve is no power of x


@dataclass(frozen=True)
class PowerStart:
    """A curve that continues as c xⁿ below `trusted`, where its formula is lost to rounding.

    `300 + 50 x` less the stream's 300, or √(1 - Cp) at a stagnation point, are noise at x = 1e-16.
    """

    curve: Curve
    exponent: float = 0.0
    trusted: float = 0.0
    vanishes: bool = False  # zero on a stretch from the leading edge

    def __call__(self, x: Array) -> Array:
        if not self.trusted or x.min() >= self.trusted:
            return self.curve(x)
        held = np.maximum(x, self.trusted)
        return self.curve(held) * (x / held) ** self.exponent

    def log_slope(self, x: Array) -> Array:
        """d ln(curve) / d ln x at ascending x, from upstream, over a span that shrinks with the spacing."""
        if isinstance(self.curve, PowerLaw):
            return np.full(len(x), self.exponent)
        span = np.full(len(x), 0.01)
        span[1:] = (np.log(x[1:] / x[:-1]) / 16).clip(1e-7, 0.01)
        values = self((x * np.exp(_STENCIL * span)).ravel()).reshape(4, -1)
        return _THIRD_ORDER @ np.log(values[:-1] / values[1:]) / span


def power_start(curve: Curve, reach: float) -> PowerStart:
    """Find the decade, within `reach` of the leading edge, in which the exponent is steadiest."""
    if isinstance(curve, PowerLaw):
        return PowerStart(curve, curve.exponent, vanishes=curve.size == 0)
    x = reach * _DECADES
    values = curve(x)
    if values[0] == values[-1]:
        return PowerStart(curve, vanishes=values[0] == 0)
    with np.errstate(all="ignore"):
        exponents = np.log10(values[1:] / values[:-1])
        drift = np.maximum(np.abs(exponents[1:] - exponents[:-1]), 1e-13)
    drift[~np.isfinite(drift)] = np.inf
    best = int(drift.argmin())
    if drift[best] > _MOST_DRIFT:
        return PowerStart(curve, vanishes=values[0] == 0)
    return PowerStart(curve, float(exponents[best]), float(x[best]))
