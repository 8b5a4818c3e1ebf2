"""A real number that can be enclosed as tightly as one likes, and so rounded correctly."""

import math
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

from flint import arb, fmpq

from oracle.numerics.exact import Exact, Number, describe, to_exact
from oracle.numerics.precision import bits_for, working_precision
from oracle.numerics.rounding import (
    DOUBLES,
    Grid,
    Rounded,
    Side,
    decimals_text,
    round_ball,
    significant_text,
    to_double,
)

# Given the bits wanted, a ball that contains the number; or the number itself, if it is exact.
# It runs at a little more than that precision. A wide ball is no error: more bits are asked for.
Enclose: TypeAlias = Callable[[int], arb | Exact]

DEFAULT_DIGITS = 50
MAX_DIGITS = 1000
# A caller that judges a value of MAX_DIGITS needs a few digits more.
_MAX_REFINED_DIGITS = 2 * MAX_DIGITS
# With this many bits beyond the last digit, about one value in a thousand needs a second pass.
_ROUNDING_BITS = 12
_GUARD_BITS = 16
# Enough for a cancellation between inputs of a few thousand digits.
_MAX_EXTRA_BITS = 12_000

_Answer = TypeVar("_Answer")


class Certified:
    """A proved value. `str` rounds it correctly to `digits` significant digits, ties to even."""

    __slots__ = ("_ball", "_bits", "_digits", "_enclose", "_exact", "_side", "_text")

    def __init__(self, enclose: Enclose, digits: int, side: Side | None = None) -> None:
        self._enclose = enclose
        self._side = side
        self._digits = checked_digits(digits)
        self._exact: Exact | None = None
        self._ball = arb.nan()
        self._bits = 0
        self._text = self.to_digits(digits)

    @property
    def digits(self) -> int:
        """The significant digits that `str` gives."""
        return self._digits

    @property
    def ball(self) -> arb:
        """A ball that contains the true value, with a relative radius below `10 ** -digits`."""
        return self.enclosure(bits_for(self._digits) + 1)

    def enclosure(self, bits: int) -> arb:
        """A ball that contains the true value, with `bits` bits of relative accuracy."""

        def if_tight(ball: arb) -> arb | None:
            return ball if ball.rel_accuracy_bits() >= bits or self._is_infinite() else None

        return self._refine(bits, if_tight)

    def to_digits(self, digits: int) -> str:
        """The value, correctly rounded to this many significant digits."""
        checked_digits(digits, _MAX_REFINED_DIGITS)
        rounded = self._round(Grid(10, digits, None), bits_for(digits))
        return str(self._exact) if rounded is None else significant_text(rounded, digits)

    def to_decimals(self, decimals: int) -> str:
        """The value, correctly rounded to this many decimal places."""
        if self._is_infinite():
            return self._text
        _, _, power = self._text.partition("e")
        whole_digits = int(power[:12]) + 1 if power else len(self._text.partition(".")[0])
        if max(abs(decimals), whole_digits + decimals) > _MAX_REFINED_DIGITS:
            raise ValueError(
                f"decimals = {describe(decimals)} would print {describe(self._text)} "
                f"with more than {_MAX_REFINED_DIGITS} digits"
            )
        rounded = self._round(Grid(10, None, -decimals), bits_for(max(whole_digits + decimals, 1)))
        assert rounded is not None
        return decimals_text(rounded)

    def compare(self, other: Number) -> int:
        """The proved sign of this value minus an exact number: -1, 0 or 1."""
        bound = to_exact(other, "other")

        def if_apart(ball: arb) -> int | None:
            if isinstance(self._exact, float):
                return 0 if self._exact == bound else 1 if self._exact > 0 else -1
            if isinstance(bound, float):
                return -1 if bound > 0 else 1
            return 1 if ball > arb(bound) else -1 if ball < arb(bound) else self._side_of(bound)

        return self._refine(1, if_apart)

    def __float__(self) -> float:
        """The double nearest to the true value, whatever `digits` is."""
        rounded = self._round(DOUBLES, 53)
        if rounded is None:
            return float(self._text)
        return math.copysign(to_double(rounded), -1 if self._text[0] == "-" else 1)

    @property
    def _mpf_(self) -> tuple[int, int, int, int]:
        """What lets `mpmath.mpf(value)` read the ball's midpoint."""
        if self._is_infinite():
            from mpmath import mpf

            return mpf(self._text)._mpf_  # type: ignore[no-any-return]
        return self.ball._mpf_

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"Certified({self._text!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        # A ball does not pickle; its recipe does.
        return Certified, (self._enclose, self._digits, self._side)

    def _is_infinite(self) -> bool:
        return isinstance(self._exact, float)

    def _side_of(self, candidate: fmpq) -> int | None:
        if isinstance(self._exact, fmpq):
            return sign(self._exact - candidate)
        order = sign(self._ball.fmpq() - candidate) if _is_small_dyadic(self._ball) else None
        if order is None and self._side is not None:
            order = self._side(candidate)
        if order == 0:
            self._exact, self._ball = candidate, arb(candidate)
        return order

    def _round(self, grid: Grid, bits: int) -> Rounded | None:
        """The nearest point of the grid; None for an infinite value."""

        def if_settled(ball: arb) -> tuple[Rounded | None] | None:
            if self._is_infinite():
                return (None,)
            rounded = round_ball(ball, grid, self._side_of)
            return None if rounded is None else (rounded,)

        return self._refine(bits + _ROUNDING_BITS, if_settled)[0]

    def _refine(self, bits: int, answer: Callable[[arb], _Answer | None]) -> _Answer:
        """Tighten the ball until `answer` can be read from it."""
        asked, limit = max(bits, self._bits), max(bits, self._bits) + _MAX_EXTRA_BITS
        if self._bits:
            with working_precision(asked + _GUARD_BITS + _exponent_bits(self._ball)):
                if (result := answer(self._ball)) is not None:
                    return result
            asked = max(bits, self._bits + 32)
        while True:
            with working_precision(asked + _GUARD_BITS):
                value = self._enclose(asked) if self._exact is None else self._exact
                if not isinstance(value, arb):
                    self._exact, value = value, arb(value)
                accuracy = value.rel_accuracy_bits()
                if accuracy >= self._ball.rel_accuracy_bits():
                    self._ball = value
                self._bits = asked
            with working_precision(asked + _GUARD_BITS + _exponent_bits(value)):
                if (result := answer(value)) is not None:
                    return result
            if asked >= limit:
                raise ArithmeticError(
                    f"the value could not be certified within {limit} bits of precision; "
                    f"the tightest enclosure is {self._ball.str(10, more=True)[:80]}"
                )
            # A measured loss is made up at once; a ball that says nothing doubles the precision.
            lost = bits - accuracy + 16 if 0 < accuracy < bits else asked
            asked = min(asked + max(lost, asked // 8), limit)


def certify(enclose: Enclose, digits: int = DEFAULT_DIGITS, side: Side | None = None) -> Certified:
    """The number that `enclose` encloses. `side` settles exact ties and zeros, where it can."""
    return Certified(enclose, digits, side)


def checked_digits(digits: int, most: int = MAX_DIGITS) -> int:
    if isinstance(digits, bool) or not hasattr(digits, "__index__") or not 1 <= digits <= most:
        raise ValueError(f"digits = {describe(digits)} must be a whole number from 1 to {most}")
    return int(digits)


def sign(value: fmpq) -> int:
    return (value > 0) - (value < 0)


def _exponent_bits(ball: arb) -> int:
    """Scaling by a power of ten loses as many bits as its exponent has."""
    return int(ball.mid().man_exp()[1].bit_length()) if ball.is_finite() else 0


def _is_small_dyadic(ball: arb) -> bool:
    return ball.is_exact() and ball.is_finite() and _exponent_bits(ball) < 20
