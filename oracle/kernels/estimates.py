"""Quick estimates in doubles. They say where to look; no result depends on their being right.

As in the kernels, y is the logarithm of a gamma variate or of a beta variate's odds.
"""

from collections.abc import Callable
from math import erfc, exp, lgamma, log, log1p, sqrt
from typing import TypeAlias

from oracle.numerics.roots import locate

# Given y and whether the upper tail is meant: the logarithms of that tail and of the density of
# y, and the derivative of the latter.
Tails: TypeAlias = Callable[[float, bool], tuple[float, float, float]]

# Above this the density's exponent cancels too much, and the fractions grow long.
LARGEST_SHAPE = 1e6
_MAX_TERMS = 20_000
_SETTLED = 1e-14


def solve(
    tails: Tails, log_p: float, upper: bool, start: float, size: float
) -> tuple[float, float]:
    """The y at which the tail is p, and its likely error. Rounding errors grow with `size`."""
    direction = -1 if upper else 1

    def residual(y: float) -> tuple[float, float, float]:
        log_tail, log_weight, log_slope = tails(y, upper)
        slope = exp(min(log_weight - log_tail, 700))
        return direction * (log_tail - log_p), slope, slope * (log_slope - direction * slope)

    y, slope = locate(residual, start, 3e-4)
    return y, (1e-10 + 1e-13 * (size - log_p)) * (1 + 1 / slope)


def gamma_tails(a: float, log_norm: float, y: float, upper: bool) -> tuple[float, float, float]:
    u = exp(min(y, 700))
    log_weight = a * y - u - log_norm
    if a == 0.5 and upper and u < 500:
        return log(erfc(sqrt(u))), log_weight, a - u
    if u < a + 4:
        term = total = 1 / a
        for k in range(1, _MAX_TERMS):
            term *= u / (a + k)
            total += term
            if term < _SETTLED * total:
                break
    else:
        # Legendre's continued fraction, by Steed's method.
        denominator = u + 1 - a
        term = total = ratio = 1 / denominator
        for k in range(1, _MAX_TERMS):
            denominator += 2
            ratio = 1 / (denominator + k * (a - k) * ratio)
            term *= denominator * ratio - 1
            total += term
            if abs(term) < _SETTLED * total:
                break
    return _oriented(log_weight + log(total), upper == (u < a + 4)), log_weight, a - u


def beta_tails(
    a: float, b: float, log_norm: float, y: float, upper: bool
) -> tuple[float, float, float]:
    small = exp(-abs(y))
    x, rest = (
        (1 / (1 + small), small / (1 + small)) if y > 0 else (small / (1 + small), 1 / (1 + small))
    )
    log_weight = (-b * y if y > 0 else a * y) - (a + b) * log1p(small) - log_norm
    from_below = x * (b + 1) < rest * (a + 1)
    fraction = beta_fraction(a, b, x) if from_below else beta_fraction(b, a, rest)
    return _oriented(log_weight + log(fraction), upper == from_below), log_weight, a * rest - b * x


def beta_fraction(a: float, b: float, x: float, settled: float = _SETTLED) -> float:
    """I_x(a, b) over the density of y, by the even part of its continued fraction."""
    odd = -(a + b) * x / (a + 1)
    term = total = ratio = 1 / (1 + odd)
    for k in range(1, _MAX_TERMS):
        top = a + 2 * k
        even = k * (b - k) * x / ((top - 1) * top)
        numerator, odd = -odd * even, -(a + k) * (a + b + k) * x / (top * (top + 1))
        denominator = 1 + even + odd
        ratio = 1 / (denominator + numerator * ratio)
        term *= denominator * ratio - 1
        total += term
        if abs(term) < settled * total:
            break
    return total / a


def _oriented(log_tail: float, complement: bool) -> float:
    return log(max(1 - exp(log_tail), 1e-300)) if complement else log_tail


def gamma_start(a: float, log_p: float, upper: bool) -> float:
    """Wilson–Hilferty, but not below the point where the lower tail's leading term is right."""
    base = 1 - 1 / (9 * a) + _deviate(log_p, upper) / (3 * sqrt(a))
    least = (_oriented(log_p, upper) + lgamma(a + 1)) / a
    return max(least, log(a) + 3 * log(base)) if base > 0 else least


def beta_start(a: float, b: float, log_norm: float, log_p: float, upper: bool) -> float:
    """A normal approximation, kept between the points that each tail's leading term gives."""
    shift = _deviate(log_p, upper) * sqrt(1 / a + 1 / b)
    if (a < b) == upper:  # the side on which the tail is as short as a gamma variate's
        shift = (3 if upper else -3) * log1p(abs(shift) / 3)
    least = (_oriented(log_p, upper) + log(a) + log_norm) / a
    most = -(_oriented(log_p, not upper) + log(b) + log_norm) / b
    if most < log(a / b) or least > log(a / b):
        return most if most < log(a / b) else least
    return min(max(log(a / b) + shift + (1 / b - 1 / a) / 3 * (min(a, b) > 0.3), least), most)


def _deviate(log_p: float, upper: bool) -> float:
    """The normal quantile of a tail p ≤ ½, within 0.003 (Hastings 1955)."""
    t = sqrt(-2 * log_p)
    size = t - (2.30753 + 0.27061 * t) / (1 + t * (0.99229 + 0.04481 * t))
    return size if upper else -size
