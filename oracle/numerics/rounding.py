"""Correct rounding of balls and rationals: to significant digits, decimal places and doubles.

A grid is a set of representable numbers. Scaled by `base ** -exponent`, its points near a value
are the integers, so rounding is deciding on which side of a half-integer the value lies.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from flint import arb, fmpq, fmpz

# The proved sign of (true value − a rational), or None where exact reasoning cannot tell.
Side: TypeAlias = Callable[[fmpq], int | None]

_HALF = arb(0.5)
_LARGEST_EXACT_POWER = 4_000_000


class Rounded(NamedTuple):
    """The number `mantissa * base ** exponent`, in the base of the grid that made it."""

    mantissa: int
    exponent: int


class Grid(NamedTuple):
    """Numbers with at most `length` digits in `base`, and no digit below `base ** finest`."""

    base: int
    length: int | None
    finest: int | None

    def exponent_near(self, size: arb) -> int:
        """The exponent of the last digit of a number whose magnitude is about `size`, or above."""
        if self.length is None:
            assert self.finest is not None
            return self.finest
        exponent = _leading_exponent(size, self.base) + 1 - self.length
        return exponent if self.finest is None else max(exponent, self.finest)


DOUBLES = Grid(2, 53, -1074)


def round_ball(ball: arb, grid: Grid, side: Side | None = None) -> Rounded | None:
    """The point of the grid nearest to the true value, or None if the ball does not settle it."""
    if not ball.is_finite():
        return None
    if ball.contains(0):
        if ball.is_zero() or (side is not None and side(fmpq(0)) == 0):
            return Rounded(0, grid.finest or 0)
        if grid.finest is not None and abs(ball) < arb(grid.base) ** grid.finest / 2:
            return Rounded(0, grid.finest)
        return None
    size = abs(ball)
    exponent = grid.exponent_near(size)
    scaled = _shifted(size, grid.base, -exponent)
    if grid.length is not None:
        # The estimate may be one off. Within 1/(2·base) of a power of the base, the grids on
        # both sides of the power round to it, so either exponent is right.
        top = fmpz(grid.base) ** grid.length
        if scaled > top:
            exponent, scaled = exponent + 1, scaled / grid.base
        elif exponent != grid.finest and not scaled * grid.base > top:
            exponent, scaled = exponent - 1, scaled * grid.base
        above_bottom = exponent == grid.finest or scaled * grid.base > top - _HALF
        if not (above_bottom and scaled < top + _HALF):
            return None
    sign = 1 if ball > 0 else -1
    if (scaled + _HALF).contains_integer():
        nearest = _break_tie(scaled, sign, grid.base, exponent, side)
    else:
        nearest = (scaled + _HALF).floor().unique_fmpz()
    if nearest is None:
        return None
    if grid.length is not None and nearest == top:
        return Rounded(sign * int(top // grid.base), exponent + 1)
    return Rounded(sign * int(nearest), exponent)


def _break_tie(scaled: arb, sign: int, base: int, exponent: int, side: Side | None) -> fmpz | None:
    """Settle a ball that holds one half-integer by exact comparison; a true tie goes to even."""
    above = (scaled + _HALF).unique_fmpz()
    if side is None or above is None or not scaled.rad() < 0.25:
        return None
    if abs(exponent) > _LARGEST_EXACT_POWER:
        return None
    order = side(sign * (above - fmpq(1, 2)) * fmpq(base) ** exponent)
    if order is None:
        return None
    return above if sign * order > 0 or (order == 0 and above % 2 == 0) else above - 1


def _shifted(size: arb, base: int, power: int) -> arb:
    return size * arb(base) ** power if power >= 0 else size / arb(base) ** -power


def _leading_exponent(size: arb, base: int) -> int:
    """floor(log(size) / log(base)), to within one."""
    rough = float(size)
    if 1e-300 < rough < 1e300:
        return math.floor(math.log(rough, base))
    return int(size.mid().log_base(base).mid().floor().mid().fmpz())


def significant_text(rounded: Rounded, digits: int) -> str:
    """Fixed notation for moderate sizes, else scientific; trailing zeros are significant."""
    mantissa, exponent = rounded
    if mantissa == 0:
        return "0"
    sign, body = "-" if mantissa < 0 else "", str(fmpz(abs(mantissa)))
    leading = exponent + digits - 1
    if exponent <= 0 and leading >= -6:
        return decimals_text(rounded)
    power = f"{'+' if leading >= 0 else ''}{fmpz(leading)}"
    return f"{sign}{body[0]}{'.' if digits > 1 else ''}{body[1:]}e{power}"


def decimals_text(rounded: Rounded) -> str:
    """Fixed notation, down to the place `10 ** exponent`."""
    mantissa, exponent = rounded
    sign, body = "-" if mantissa < 0 else "", str(fmpz(abs(mantissa)))
    if exponent >= 0:
        return sign + body + ("0" * exponent if mantissa else "")
    body = body.rjust(1 - exponent, "0")
    return f"{sign}{body[:exponent]}.{body[exponent:]}"


def to_double(rounded: Rounded) -> float:
    """A point of `DOUBLES` as a float; beyond the largest one it is infinite."""
    if rounded.exponent > 1023 - 52:
        return math.copysign(math.inf, rounded.mantissa)
    return math.ldexp(rounded.mantissa, rounded.exponent)
