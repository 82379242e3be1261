"""Student's t distribution."""

import math
from functools import cache


def upper_tail(t: float, freedom: int) -> float:
    """The chance of a value above `t`."""
    both_tails = _incomplete_beta(freedom / 2, 0.5, freedom / (freedom + t * t), t * t / (freedom + t * t))
    return both_tails / 2 if t > 0 else 1 - both_tails / 2


@cache
def critical_value(tail: float, freedom: int) -> float:
    """The value that leaves `tail`, which is below a half, above it."""
    low, high = 0.0, 1 / tail
    while high - low > 1e-10:
        middle = (low + high) / 2
        low, high = (middle, high) if upper_tail(middle, freedom) > tail else (low, middle)
    return high


def _incomplete_beta(a: float, b: float, x: float, rest: float) -> float:
    """The regularised function, by its continued fraction. `rest` is 1 - x, given apart for precision."""
    if x == 0:
        return 0.0
    if x > (a + 1) / (a + b + 2):  # The fraction converges quickly only below this point.
        return 1 - _incomplete_beta(b, a, rest, x)
    fraction = 1.0
    for m in range(20 + 2 * math.isqrt(int(a + b)), -1, -1):
        even = (m + 1) * (b - m - 1) * x / ((a + 2 * m + 1) * (a + 2 * m + 2))
        odd = -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1))
        fraction = 1 + odd / (1 + even / fraction)
    log_beta = math.lgamma(a) + math.lgamma(b) - math.lgamma(a + b)
    return math.exp(a * math.log(x) + b * math.log(rest) - log_beta) / (a * fraction)
