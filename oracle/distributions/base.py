"""The seven methods of a distribution, derived once from its density, masses and quantile."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from typing import ClassVar

from flint import arb, fmpq

from oracle.numerics.certified import DEFAULT_DIGITS, Certified, sign
from oracle.numerics.exact import Exact, Number, describe, to_exact

FUNCTIONS = ("pdf", "cdf", "sf", "logcdf", "logsf", "ppf", "isf")
METHODS = ("auto", "integral")


class Distribution(ABC):
    """A probability distribution whose every value is proved.

    Each method takes an exact number (a float means its binary value) and gives a `Certified`
    of `digits` significant digits. `method="integral"` integrates the density directly.
    """

    name: ClassVar[str]
    parameters: ClassVar[tuple[str, ...]]
    support: tuple[Exact, Exact] = (-math.inf, math.inf)

    def __init__(self, **parameters: Number) -> None:
        self._given = parameters

    def pdf(self, x: Number, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Certified:
        """The density at x; at an end of the support, its limit from inside."""
        point, (low, high) = to_exact(x, "x"), self.support
        _check_method(method)
        if isinstance(point, float) or _less(point, low) or _less(high, point):
            return _constant(fmpq(0), digits)
        side = partial(_side_of_value, partial(self._exact_density, point))
        return Certified(partial(self._density, point, method), digits, side)

    def cdf(self, x: Number, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Certified:
        """P(X ≤ x)."""
        return self._tail(x, False, False, digits, method)

    def sf(self, x: Number, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Certified:
        """P(X > x)."""
        return self._tail(x, True, False, digits, method)

    def logcdf(self, x: Number, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Certified:
        """The natural logarithm of P(X ≤ x)."""
        return self._tail(x, False, True, digits, method)

    def logsf(self, x: Number, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Certified:
        """The natural logarithm of P(X > x)."""
        return self._tail(x, True, True, digits, method)

    def ppf(self, p: Number, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Certified:
        """The x with P(X ≤ x) = p; for 0 and 1, the ends of the support."""
        return self._inverse(p, False, digits, method)

    def isf(self, p: Number, digits: int = DEFAULT_DIGITS, method: str = "auto") -> Certified:
        """The x with P(X > x) = p; for 0 and 1, the ends of the support."""
        return self._inverse(p, True, digits, method)

    def __repr__(self) -> str:
        arguments = ", ".join(f"{name}={value!r}" for name, value in self._given.items())
        return f"{type(self).__name__}({arguments})"

    # A family supplies these. Each is an `Enclose` once all but `bits` is bound.

    @abstractmethod
    def _density(self, x: fmpq, method: str, bits: int) -> arb | Exact:
        """The density at a point of the support or at an end of it."""

    @abstractmethod
    def _mass(self, x: fmpq, upper: bool, method: str, bits: int) -> arb | fmpq:
        """The upper or lower tail, for low ≤ x < high."""

    @abstractmethod
    def _quantile(self, p: fmpq, upper: bool, method: str, bits: int) -> arb | fmpq:
        """The point whose upper or lower tail is p, for 0 < p < 1."""

    def _log_mass(self, x: fmpq, upper: bool, method: str, bits: int) -> arb | Exact:
        mass = self._mass(x, upper, method, bits)
        if isinstance(mass, fmpq) and mass in (0, 1):
            return _log_of_end(mass)
        if arb(mass) > 0.75:  # the logarithm is then as small as the other tail
            return (-arb(self._mass(x, not upper, method, bits))).log1p()
        return arb(mass).log()

    # Rational values, where a family knows them, settle exact ties and zeros.

    def _exact_density(self, x: fmpq) -> fmpq | None:
        return None

    def _exact_mass(self, x: fmpq, upper: bool) -> fmpq | None:
        """The tail at a point inside the support."""
        return None

    def _exact_log_mass(self, x: fmpq, upper: bool) -> fmpq | None:
        return None

    def _tail(self, x: Number, upper: bool, log: bool, digits: int, method: str) -> Certified:
        point, (low, high) = to_exact(x, "x"), self.support
        _check_method(method)
        above = not _less(point, high)
        if isinstance(point, float) or above or _less(point, low):
            mass = fmpq(int(above != upper))
            return _constant(_log_of_end(mass) if log else mass, digits)
        enclose = self._log_mass if log else self._mass
        exact = self._exact_log_mass if log else self._exact_mass
        side = partial(_side_of_value, partial(exact, point, upper))
        return Certified(
            partial(enclose, point, upper, method), digits, side if point != low else None
        )

    def _inverse(self, p: Number, upper: bool, digits: int, method: str) -> Certified:
        mass = to_exact(p, "p")
        if isinstance(mass, float) or not 0 <= mass <= 1:
            raise ValueError(f"p = {describe(p)} must be from 0 to 1")
        _check_method(method)
        if mass in (0, 1):
            return _constant(self.support[(mass == 1) != upper], digits)
        side = partial(self._side_of_quantile, mass, upper)
        return Certified(partial(self._quantile, mass, upper, method), digits, side)

    def _side_of_quantile(self, p: fmpq, upper: bool, candidate: fmpq) -> int | None:
        low, high = self.support
        if not _less(candidate, high):
            return -1
        if not _less(low, candidate):
            return 1
        mass = self._exact_mass(candidate, upper)
        return None if mass is None else sign(mass - p if upper else p - mass)


def _check_method(method: str) -> None:
    if method not in METHODS:
        raise ValueError(f"method = {describe(method)} must be {' or '.join(METHODS)}")


def _less(left: Exact, right: Exact) -> bool:
    if isinstance(left, fmpq) and isinstance(right, fmpq):
        return left < right
    return left != right and (left == -math.inf or right == math.inf)


def _log_of_end(mass: fmpq) -> Exact:
    return fmpq(0) if mass == 1 else -math.inf


def _constant(value: Exact, digits: int) -> Certified:
    return Certified(partial(_whatever_the_bits, value), digits)


def _whatever_the_bits(value: Exact, bits: int) -> Exact:
    return value


def _side_of_value(exact: Callable[[], fmpq | None], candidate: fmpq) -> int | None:
    value = exact()
    return None if value is None else sign(value - candidate)
