"""The Orr-Sommerfeld equation for waves exp(i (α x - ω t)), by Chebyshev collocation.

    (D² - α²)² φ = i Re [(α U - ω) (D² - α²) φ - α U'' φ] + Re V D (D² - α²) φ

Lengths are in units of δ*, and speeds in units of Ue. V is the speed of any suction or blowing. At the wall φ = φ' = 0.
Outside the layer the wave has no vorticity, and decays as exp(-α y).
"""

from functools import cache
from typing import NamedTuple

import numpy as np
import scipy.linalg

from bl_march.arrays import Array

_NODES = 60  # With more nodes, α changes by under 1e-5 up to Re = 2e4.
_HEIGHT, _MIDDLE = 12.0, 1.2  # The grid reaches the first height, and half of its nodes are under the second.
_SEED_WAVENUMBER = 0.25  # In every boundary layer, the least stable waves have a wavenumber near this.
_FASTEST = 0.8  # A wave with a higher phase speed belongs to the stream, and not to the layer.
_CONVERGED, _MOST_ITERATIONS = 1e-4, 8  # After a relative step of this size, Newton's method is good to its square.
FREQUENCY_STEP = 0.1  # The waves are followed in steps of this size in ln ω.
_MOST_STEPS = 45
_JUMP = 0.1  # A wavenumber that is off its prediction by this share belongs to another mode.
MOST_DAMPED = 0.04  # A wave is followed until the imaginary part of α is this large.
_DECAY_PER_RADIAN = 0.25  # A long wave is followed until it loses this much per radian of its phase.


class Profile(NamedTuple):
    """The mean flow at the heights of `grid`."""

    reynolds: float
    speed: Array
    curvature: Array  # U''
    blowing: float = 0.0


class Wave(NamedTuple):
    frequency: float
    wavenumber: complex
    shape: Array  # φ


@cache
def grid() -> tuple[Array, list[Array]]:
    """Return the heights, from the wall outward, and the matrices of the derivatives from the zeroth to the fourth."""
    node = -np.cos(np.pi * np.arange(_NODES) / (_NODES - 1))
    weight = np.r_[2, np.ones(_NODES - 2), 2] * (-1.0) ** np.arange(_NODES)
    first = np.outer(weight, 1 / weight) / (node[:, None] - node + np.eye(_NODES))
    first -= np.diag(first.sum(axis=1))
    size = _MIDDLE * _HEIGHT / (_HEIGHT - 2 * _MIDDLE)
    pole = 1 + 2 * size / _HEIGHT
    first *= ((pole - node) ** 2 / (size * (1 + pole)))[:, None]
    return size * (1 + node) / (pole - node), [np.linalg.matrix_power(first, order) for order in range(5)]


def _operator(profile: Profile, alpha: complex, omega: complex) -> Array:
    """Return the equation's matrix. Its first two and last two rows are the boundary conditions."""
    one, first, second, third, fourth = grid()[1]
    inertia = 1j * profile.reynolds * (alpha * profile.speed - omega)
    matrix = fourth - (2 * alpha**2 + inertia)[:, None] * second
    matrix.flat[:: _NODES + 1] += alpha**4 + inertia * alpha**2 + 1j * profile.reynolds * alpha * profile.curvature
    if profile.blowing:
        matrix -= profile.reynolds * profile.blowing * (third - alpha**2 * first)
    matrix[0], matrix[1] = one[0], first[0]
    matrix[-1], matrix[-2] = first[-1] + alpha * one[-1], second[-1] - alpha**2 * one[-1]
    return np.asarray(matrix / _row_sizes()[:, None])


@cache
def _row_sizes() -> Array:
    """Return what each row is divided by. The fourth derivative differs by many decades from row to row."""
    one, first, second, _, fourth = (np.abs(each).max(axis=1) for each in grid()[1])
    return np.r_[one[0], first[0], fourth[2:-2], second[-1], first[-1]]


def spatial_wave(profile: Profile, guess: Wave) -> Wave | None:
    """Find α for the guess's real frequency, by Newton's method with inverse iteration. Return None if that fails."""
    omega, alpha, shape = guess
    for _ in range(_MOST_ITERATIONS):
        matrix, small = _operator(profile, alpha, omega), 1e-4 * alpha
        by_alpha = (_operator(profile, alpha + small, omega) @ shape - matrix @ shape) / small
        response = np.linalg.solve(matrix, by_alpha)
        step = np.vdot(shape, shape) / np.vdot(shape, response)
        alpha, shape = alpha - step, response * step
        if not alpha.real > 0:
            return None
        if abs(step) < _CONVERGED * abs(alpha):
            return Wave(omega, alpha, shape)
    return None


def least_stable_wave(profile: Profile) -> Wave | None:
    """Find the Tollmien-Schlichting wave among all temporal modes of one wavenumber, and make its frequency real."""
    steady = _operator(profile, _SEED_WAVENUMBER, 0)
    inverse, shapes = scipy.linalg.eig(np.linalg.solve(steady, steady - _operator(profile, _SEED_WAVENUMBER, 1)))
    # The boundary conditions give eigenvalues of zero, which stand for infinite speeds.
    speeds = 1 / (np.where(inverse == 0, 1e-30, inverse) * _SEED_WAVENUMBER)
    best = int(
        np.where((speeds.real > 0) & (speeds.real < _FASTEST) & (abs(speeds) < 1), speeds.imag, -np.inf).argmax()
    )
    # By Gaster's relation, growth in time becomes growth in space through the wave's speed.
    omega, speed = _SEED_WAVENUMBER * speeds[best].real, speeds[best]
    return spatial_wave(profile, Wave(omega, _SEED_WAVENUMBER * (1 - 0.7j * speed.imag / speed.real), shapes[:, best]))


def _followed(profile: Profile, seed: Wave, step: float) -> list[Wave]:
    """Follow one mode from the seed to higher or to lower frequencies, until it is strongly damped."""
    waves = [seed]
    for _ in range(_MOST_STEPS):
        last = waves[-1]
        ratio = last.wavenumber / waves[-2].wavenumber if waves[1:] else np.exp(0.8 * step)
        guess = Wave(last.frequency * np.exp(step), last.wavenumber * ratio, last.shape)
        wave = spatial_wave(profile, guess)
        if wave is None or abs(wave.wavenumber / guess.wavenumber - 1) > _JUMP:
            break
        waves.append(wave)
        damping = wave.wavenumber.imag
        if damping > max(last.wavenumber.imag, min(MOST_DAMPED, _DECAY_PER_RADIAN * wave.wavenumber.real)):
            break
    return waves[1:]


def waves_of(profile: Profile) -> list[Wave]:
    """Return the Tollmien-Schlichting waves of a profile by ascending frequency, across all that are near growing."""
    seed = least_stable_wave(profile)
    if seed is None:
        return []
    return [*_followed(profile, seed, -FREQUENCY_STEP)[::-1], seed, *_followed(profile, seed, FREQUENCY_STEP)]
