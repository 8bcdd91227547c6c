"""A Crank-Nicolson boundary-layer marcher in plain NumPy, to read and to change. `bl_march.solve` never uses it.

With η = y √(Ue / ν x), u over Ue, and t = (T - T∞) / (Tw - T∞) on an isothermal wall:

    continuity   f' = u,    C = (m + 1)/2 f + x ∂f/∂x,    m = (x / Ue) dUe/dx
    momentum     u''      + C u' + m (1 - u²) = u x ∂u/∂x
    energy       t'' / Pr + C t'              = u x ∂t/∂x

C is the flow towards the wall. Try a wall with suction, or one whose temperature changes along x.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def solve_tridiagonal(lower: Array, diagonal: Array, upper: Array, right: Array) -> Array:
    """Thomas' algorithm: eliminate on the way out, and substitute on the way back."""
    diagonal, value = diagonal.copy(), right.copy()
    for j in range(1, len(value)):
        factor = lower[j] / diagonal[j - 1]
        diagonal[j] -= factor * upper[j - 1]
        value[j] -= factor * value[j - 1]
    value[-1] /= diagonal[-1]
    for j in range(len(value) - 2, -1, -1):
        value[j] = (value[j] - upper[j] * value[j + 1]) / diagonal[j]
    return value


def transport_step(
    old: Array, h: float, w: float, diffusivity: float, c: Array, storage: Array, source: Array, wall: float
) -> Array:
    """Solve w L(new) + (1 - w) L(old) + source = storage (new - old), with L(φ) = diffusivity φ'' + C φ'."""
    below, above = diffusivity / h**2 - c / (2 * h), diffusivity / h**2 + c / (2 * h)
    known = below * (np.roll(old, 1) - old) + above * (np.roll(old, -1) - old)  # L(old)
    lower, diagonal, upper = -w * below, w * (below + above) + storage, -w * above
    right = (1 - w) * known + source + storage * old
    # The first and last rows hold the values at the wall and in the stream.
    diagonal[[0, -1]], upper[0], lower[-1] = 1, 0, 0
    right[[0, -1]] = wall, 1 - wall
    return solve_tridiagonal(lower, diagonal, upper, right)


def stream_function(u: Array, h: float) -> Array:
    return np.concatenate(([0], np.cumsum(h * (u[1:] + u[:-1]) / 2)))


def march(
    m_of_x: Callable[[float], float], length: float, prandtl: float, nx: int = 50, ny: int = 100
) -> tuple[Array, Array, Array]:
    """Returns x, cf √Re_x / 2 and Nu_x / √Re_x, up to `length` or to separation."""
    eta = np.linspace(0, 12 / min(prandtl, 1) ** 0.5, ny + 1)
    x, h = np.linspace(0, length, nx + 1), eta[1]
    u, t = np.tanh(eta / 3), 1 - np.tanh(eta / 3)  # a first guess
    shear, flux = [], []
    for i in range(nx + 1):
        # At x = 0 nothing depends on upstream. After that, everything is taken halfway through the step.
        w, middle = (1.0, 0.0) if i == 0 else (0.5, (x[i] + x[i - 1]) / 2)
        rate, m = middle / x[1], m_of_x(middle)  # x ∂φ/∂x = rate (new - old)
        u_old, f_old = u, stream_function(u, h)
        for _ in range(200):  # C and u multiply the unknown, so repeat with the latest u until it stands still
            f, mean = stream_function(u, h), w * u + (1 - w) * u_old
            c = (m + 1) / 2 * (w * f + (1 - w) * f_old) + rate * (f - f_old)
            guess, u = u, transport_step(u_old, h, w, 1.0, c, rate * mean, m * (1 - mean**2), wall=0.0)
            if np.abs(u - guess).max() < 1e-9:
                break
        if u[1] <= 0 or np.abs(u - guess).max() >= 1e-9:
            break  # the flow turns back: separation
        t = transport_step(t, h, w, 1 / prandtl, c, rate * mean, np.zeros(ny + 1), wall=1.0)
        shear.append((4 * u[1] - u[2]) / (2 * h))
        flux.append((3 * t[0] - 4 * t[1] + t[2]) / (2 * h))
    return x[: len(shear)], np.array(shear), np.array(flux)
