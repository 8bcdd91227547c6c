"""A Crank-Nicolson boundary-layer marcher in plain NumPy, to read and to change. `bl_march.solve` never uses it.

With η = y √(Ue / ν x), u over Ue, and t = (T - T∞) / (Tw - T∞) on an isothermal wall:

    continuity   f' = u,    C = (m + 1)/2 f + x ∂f/∂x,    m = (x / Ue) dUe/dx
    momentum     u''      + C u' + m (1 - u²) = u x ∂u/∂x
    energy       t'' / Pr + C t'              = u x ∂t/∂x

C is the flow towards the wall, and is called `convection`. The names and the numbered steps are those of
`solver/kernel/step.py`, where steps 3 and 5 are for turbulence and mass transfer.

Try a wall with suction, or one whose temperature changes along x.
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


def solve_transport(
    old: Array, width: float, w: float, diffusion: float, convection: Array, storage: Array, source: Array, wall: float
) -> Array:
    """Solve w L(new) + (1 - w) L(old) + source = storage (new - old), with L(φ) = diffusion φ'' + convection φ'."""
    below, above = diffusion / width**2 - convection / (2 * width), diffusion / width**2 + convection / (2 * width)
    known = below * (np.roll(old, 1) - old) + above * (np.roll(old, -1) - old)  # This is L(old).
    lower, diagonal, upper = -w * below, w * (below + above) + storage, -w * above
    right = (1 - w) * known + source + storage * old
    # The first and last rows hold the values at the wall and in the stream.
    diagonal[[0, -1]], upper[0], lower[-1] = 1, 0, 0
    right[[0, -1]] = wall, 1 - wall
    return solve_tridiagonal(lower, diagonal, upper, right)


def continuity(u: Array, width: float) -> Array:
    """Integrate f' = u by the trapezoidal rule."""
    return np.concatenate(([0], np.cumsum(width * (u[1:] + u[:-1]) / 2)))


def march(
    m_of_x: Callable[[float], float], length: float, prandtl: float, nx: int = 50, ny: int = 100
) -> tuple[Array, Array, Array]:
    """Return x, cf √Re_x / 2 and Nu_x / √Re_x, up to `length` or to separation."""
    eta = np.linspace(0, 12 / min(prandtl, 1) ** 0.5, ny + 1)
    x, width = np.linspace(0, length, nx + 1), eta[1]
    u, t = np.tanh(eta / 3), 1 - np.tanh(eta / 3)  # This is only a first guess.
    shear, flux = [], []
    for i in range(nx + 1):
        # At x = 0 nothing depends on upstream, so the weight is 1. After that it is Crank-Nicolson's 1/2.
        w, middle = (1.0, 0.0) if i == 0 else (0.5, (x[i] + x[i - 1]) / 2)
        rate, m = middle / x[1], m_of_x(middle)  # x ∂φ/∂x = rate (new - old)
        # 1. Make the new station the old one.
        u_old, f_old = u, continuity(u, width)
        for _ in range(200):
            # 2. Update f, and with it the convection and the storage.
            f, mean = continuity(u, width), w * u + (1 - w) * u_old
            convection, storage = (m + 1) / 2 * (w * f + (1 - w) * f_old) + rate * (f - f_old), rate * mean
            # 4. Solve for u. The kernel uses Newton's method here, which needs fewer iterations.
            guess, u = u, solve_transport(u_old, width, w, 1.0, convection, storage, m * (1 - mean**2), wall=0.0)
            # 7. Stop if nothing changes.
            if np.abs(u - guess).max() < 1e-9:
                break
        if u[1] <= 0 or np.abs(u - guess).max() >= 1e-9:
            break  # The flow turns back, so the layer has separated.
        # 6. Solve for the temperature. It does not act on the flow, so once is enough.
        t = solve_transport(t, width, w, 1 / prandtl, convection, storage, np.zeros(ny + 1), wall=1.0)
        shear.append((4 * u[1] - u[2]) / (2 * width))
        flux.append((3 * t[0] - 4 * t[1] + t[2]) / (2 * width))
    return x[: len(shear)], np.array(shear), np.array(flux)
