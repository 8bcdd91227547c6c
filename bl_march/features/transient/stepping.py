"""Time steps by the TR-BDF2 method (Bank et al. 1985), with the error estimate of Hosea & Shampine (1996).

A trapezoidal stage reaches the share γ of the step, and a second-order backward difference reaches its end. The method
is implicit and of second order. It damps the fastest changes at once, so that nothing rings behind a jump.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.fft import idct

from bl_march.arrays import Array
from bl_march.errors import CaseError, SolverError
from bl_march.features.transient.loads import Instant
from bl_march.features.transient.system import Rates, WallSystem

GAMMA = 2 - math.sqrt(2)
_NEW, _OLD = (
    GAMMA / 2,
    math.sqrt(2) / 4,
)  # A step weights the rate at its end with the first, and the others with the second.
_ERROR_WEIGHTS = (4 * _OLD - 1) / 3, -1 / 3, 2 * _NEW / 3
_PER_STEP = 0.2  # One step may add this share of the tolerance to the error.
_SETTLED = 0.3  # A stage is iterated until it changes by this share of what a step may add.
_MOST_ITERATIONS, _SLOW = 25, 6  # After the second number of iterations, the factorisation is renewed.
_ROOM_TO_DOUBLE = 0.12  # The error goes as the cube of the step, so a step with under this share of it may double.
_UNSEEN = 1 / 16  # Over at most this first share of an interval, a step may have a larger error.
_SAME_TIME = 1e-9
_TOO_SHORT = 1e-8  # A step of under this share of its time must not be taken for the end of the interval before it.
_NEAR_ABSOLUTE_ZERO = 0.5  # A step that fails after the wall has lost this share of its temperature has run into 0 K.
_FIRST_HALVINGS, _MOST_HALVINGS = 4, 60


class Step(NamedTuple):
    start: float
    length: float
    states: tuple[Array, Array, Array]  # These are at the start, at the share γ, and at the end.
    rates: tuple[Rates, Rates, Rates]

    def at(self, time: float) -> Array:
        """Interpolate the state by the parabola through the three stages."""
        s = (time - self.start) / self.length
        weights = (s - GAMMA) * (s - 1) / GAMMA, s * (s - 1) / (GAMMA * (GAMMA - 1)), s * (s - GAMMA) / (1 - GAMMA)
        return np.asarray(sum(weight * state for weight, state in zip(weights, self.states, strict=True)))

    def summed(self, name: str) -> Array:
        """Integrate a flux over the step, with the method's own weights."""
        first, middle, last = (each.fluxes[name] for each in self.rates)
        return self.length * (_OLD * (first + middle) + _NEW * last)


def size_of(excess: Array) -> float:
    """Return the largest value of a field, from its cosines across the width."""
    return float(np.abs(idct(excess, axis=0, norm="forward") if len(excess) > 1 else excess).max())


def _stage(
    system: WallSystem, rate: float, instant: Instant, base: Array, known: Array, guess: Array, settled: float
) -> tuple[Array, Rates] | None:
    """Solve rate C (θ - base) = known + F(θ) by Newton's method, with an old factorisation for as long as it serves."""
    state, rates = guess, system.rates(instant, guess)
    for count in range(1, _MOST_ITERATIONS + 1):
        change = system.correction(rate, instant, state, known + rates.gain - rate * system.capacity * (state - base))
        state = state + change
        if not state[0].min() > -system.loads.zero:
            return None
        rates = system.rates(instant, state)
        if (system.is_linear and system.modes == 1) or size_of(change) <= settled:
            return state, rates
        if count == _SLOW and not system.is_linear:
            system.refresh()
    return None


def advance(system: WallSystem, state: Array, start: float, length: float, settled: float) -> Step | None:
    """Take one step. Return None if its iteration does not converge."""
    rate, first = 1 / (_NEW * length), system.rates((start, True), state)
    if not (middle := _stage(system, rate, (start + GAMMA * length, True), state, first.gain, state, settled)):
        return None
    # The stage's own equation gives its rate more exactly than a stiff F does.
    gain = rate * system.capacity * (middle[0] - state) - first.gain
    guess = state + (middle[0] - state) / GAMMA
    last = _stage(
        system,
        rate,
        (start + length, length < _TOO_SHORT * start),
        state,
        _OLD / _NEW * (first.gain + gain),
        guess,
        settled,
    )
    if not last:
        return None
    at_the_end = rate * system.capacity * (last[0] - state) - _OLD / _NEW * (first.gain + gain)
    rates = first, middle[1]._replace(gain=gain), last[1]._replace(gain=at_the_end)
    return Step(start, length, (state, middle[0], last[0]), rates)


def failure(system: WallSystem, state: Array, time: float) -> Exception:
    """Return the reason why no step can be taken from this state."""
    if state[0].min() < -_NEAR_ABSOLUTE_ZERO * system.loads.zero:
        return CaseError(
            f"wall: the load would cool it to absolute zero soon after t = {time:.3g} s. "
            "Take less heat out, or shorten time.duration."
        )
    return SolverError(f"The time steps did not converge beyond t = {time:.4g} s. Tighten numerics.tolerance.")


class Stepper:
    """Chooses the steps by the error of one system. Each step is its interval over a power of two.

    So the steps land on every row of a schedule, and a few factorisations serve all periods.
    """

    def __init__(self, system: WallSystem, state: Array, scale: float, tolerance: float) -> None:
        self.system, self.state, self.first, self.tolerance = system, state, state, tolerance
        self.scale = scale  # Errors are measured against this, or the greatest change so far if that is more.
        self.error, self.largest_error = np.zeros(state[:1].shape), 0.0

    @property
    def settled(self) -> float:
        return _SETTLED * _PER_STEP * self.tolerance * self.scale

    def _solved(self, step: Step, residual: Array) -> Array:
        rate = 1 / (_NEW * step.length)
        return self.system.correction(rate, (step.start + step.length, False), step.states[2], rate * residual)

    def _local_error(self, step: Step) -> Array:
        gains = sum(weight * each.gain for weight, each in zip(_ERROR_WEIGHTS, step.rates, strict=True))
        return self._solved(step, step.length * np.asarray(gains))

    def _accept(self, step: Step, local: Array, is_seen: bool) -> None:
        """Earlier errors fade as any disturbance does. Two implicit stages understate that, which is safe."""
        self.state, self.scale = step.states[2], max(self.scale, size_of(step.states[2] - self.first))
        for _ in range(2):
            self.error = self._solved(step, self.system.capacity * self.error)
        self.error = self.error + local[:1]
        if is_seen:
            across = size_of(local[..., 0] * (np.arange(len(local)) > 0)[:, None])
            self.largest_error = max(self.largest_error, float(np.abs(self.error[..., 0]).max()) + across)

    def steps(self, times: Array, outputs: Array) -> Iterator[Step]:
        """Yield the steps from the first of these times to the last."""
        opening = (times[-1] - times[0]) / 2**_FIRST_HALVINGS
        for start, end in pairwise(times):
            halvings, done = max(math.ceil(math.log2((end - start) / opening) - 1e-9), 0), 0
            following = outputs[outputs.searchsorted(start + _SAME_TIME * (end - start))]
            unseen = min(following - start, _UNSEEN * (end - start))
            while done < 2**halvings:
                length = (end - start) / 2**halvings
                step = advance(self.system, self.state, start + done * length, length, self.settled)
                local = self._local_error(step) if step else np.full(self.state.shape, np.nan)
                scale = max(self.scale, size_of(step.states[2] - self.first)) if step else 1.0
                # Just behind a jump, the errors of a thin skin fade long before the first output. Those of the mean
                # through the depth do not.
                slack = max(unseen / ((done + 1) * length), 1.0)
                through = (local * self.system.capacity).sum(axis=2) / self.system.capacity.sum(axis=1)
                share = max(size_of(local) / slack, size_of(through)) / (_PER_STEP * self.tolerance * scale)
                if not (step and share <= 1):
                    more = math.ceil(math.log2(share) / 2.5) if step and share < math.inf else 2
                    halvings, done = halvings + more, done * 2**more
                    if halvings > _MOST_HALVINGS:
                        raise failure(self.system, self.state, start + done * length / 2**more)
                    continue
                self._accept(step, local, is_seen=slack == 1)
                opening = length * (2 if share < _ROOM_TO_DOUBLE else 1) if not done else opening
                yield step
                done += 1
                if share < _ROOM_TO_DOUBLE and done % 2 == 0 and halvings:
                    halvings, done = halvings - 1, done // 2
