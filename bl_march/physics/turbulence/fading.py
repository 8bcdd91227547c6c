"""The exponential in a model's damping functions. A call of the library's would keep a loop to one node at a time."""

from bl_march.jit import inlined

_SATURATED = 40.0  # e to the minus this is lost beside 1
_HALVINGS = 8  # after which six terms of Taylor's series are exact to rounding


@inlined
def risen(exponent: float) -> float:
    """1 - exp(-exponent), for an exponent of 0 or more. If r is that of x, r (2 - r) is that of 2x."""
    x = min(exponent, _SATURATED) * 0.5**_HALVINGS
    r = x * (1.0 - x * (1 / 2 - x * (1 / 6 - x * (1 / 24 - x * (1 / 120 - x * (1 / 720))))))
    for _ in range(_HALVINGS):
        r *= 2.0 - r
    return r


@inlined
def fading(exponent: float) -> float:
    return 1.0 - risen(exponent)


@inlined
def tanh(value: float) -> float:
    r = risen(2.0 * value)
    return r / (2.0 - r)
