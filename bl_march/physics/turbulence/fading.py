"""The exponential in a model's damping functions. A call of the library's would keep a loop to one node at a time."""

from math import factorial

from bl_march.jit import inlined, multiply_add

_SATURATED = 40.0  # e to the minus this is lost beside 1
_HALVINGS = 5  # after which ten terms of Taylor's series are exact to rounding
_TERMS = tuple((1 / factorial(power), 1 / factorial(power + 1)) for power in (9, 7, 5, 3, 1))


@inlined
def risen(exponent: float) -> float:
    """1 - exp(-exponent), for an exponent of 0 or more. If r is that of x, r (2 - r) is that of 2x."""
    x, odd, even = min(exponent, _SATURATED) * 0.5**_HALVINGS, 0.0, 0.0
    for of_odd, of_even in _TERMS:  # sinh x - (cosh x - 1): two short sums are quicker than a long one
        odd, even = multiply_add(odd, x * x, of_odd), multiply_add(even, x * x, of_even)
    r = x * multiply_add(-x, even, odd)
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
