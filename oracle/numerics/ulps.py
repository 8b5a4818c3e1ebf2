"""How far a floating-point number is from a true value, in exact rational arithmetic."""

import math
from dataclasses import dataclass
from fractions import Fraction

from oracle.numerics.certified import Certified
from oracle.numerics.exact import describe

# Beyond this power of ten every format has overflowed or underflowed, so size no longer matters.
_FAR_EXPONENT = 1000
# A true value of 50 digits resolves no smaller error, in ulps.
_LEAST_ERROR = 1e-30
# Less than the gap between any two doubles.
_NUDGE = Fraction(1, 2**1100)


@dataclass(frozen=True)
class Precision:
    """An IEEE 754 binary format."""

    name: str
    bits: int
    least_exponent: int  # of the least normal number
    most_digits: int  # enough to tell any two of its numbers apart

    @property
    def least_positive(self) -> float:
        return math.ldexp(1, self.least_exponent - self.bits + 1)

    @property
    def least_normal(self) -> float:
        return math.ldexp(1, self.least_exponent)

    @property
    def largest(self) -> float:
        return math.ldexp(2**self.bits - 1, 2 - self.least_exponent - self.bits)

    def nearest(self, value: Fraction | float) -> float:
        """The correctly rounded number of this format: ties to even, infinite on overflow."""
        if isinstance(value, float) and not (value and math.isfinite(value)):
            return value
        size = abs(Fraction(value))
        gap = self._gap_above(size)
        rounded = round(size / gap) * gap
        result = math.inf if rounded > self.largest else float(rounded)
        return -result if value < 0 else result

    def rounded(self, value: Certified) -> float:
        """The number of this format nearest to the true value, with no double rounding."""
        double = float(value)
        if self.nearest(double) == double:
            return double
        below, above = (self.nearest(Fraction(double) + step) for step in (-_NUDGE, _NUDGE))
        if below == above:
            return below
        # The double is halfway between two of our numbers, but the true value may not be.
        return self.nearest(Fraction(double) + value.compare(double) * _NUDGE)

    def ulp_error(self, returned: float, truth: Fraction | float) -> float:
        """`returned − truth`, in units of the last place; NaN and infinite errors stay so.

        The unit is the gap from the correctly rounded value to its neighbour on the side of the
        error. That is the usual ulp; at a power of two, where the two gaps differ, it keeps
        "at most half an ulp" the same as "correctly rounded", and k steps an error of k.
        """
        best = self.nearest(truth)
        if math.isinf(best) or not math.isfinite(returned):
            return 0.0 if returned == best else returned - best
        towards = truth if returned == best else returned
        size = abs(Fraction(best))
        if size and (towards < best) == (best > 0):
            size -= Fraction(self.least_positive)
        error = Fraction(returned) - Fraction(truth)
        ulps = DOUBLE.nearest(error / self._gap_above(size))
        return ulps if abs(ulps) >= _LEAST_ERROR else 0.0

    def correct_digits(self, returned: float, truth: Fraction | float) -> float:
        """The log relative error, from 0 to `most_digits`.

        It is absolute at a true zero, and relative to the least normal number below that number.
        """
        best = self.nearest(truth)
        if math.isinf(best) or not math.isfinite(returned):
            return float(self.most_digits if returned == best else 0)
        scale = max(abs(Fraction(truth)), Fraction(self.least_normal)) if truth else 1
        error = abs(Fraction(returned) - Fraction(truth)) / scale
        if error >= 1:
            return 0.0
        return -math.log10(max(float(error), 10.0**-self.most_digits))

    def _gap_above(self, size: Fraction) -> Fraction:
        exponent = size.numerator.bit_length() - size.denominator.bit_length()
        if size < Fraction(2) ** exponent:
            exponent -= 1
        exponent = max(exponent, self.least_exponent) if size else self.least_exponent
        return Fraction(2) ** (exponent - self.bits + 1)


DOUBLE = Precision("double", 53, -1022, 17)
SINGLE = Precision("single", 24, -126, 9)
PRECISIONS = {precision.name: precision for precision in (DOUBLE, SINGLE)}


def precision_named(name: str) -> Precision:
    if name not in PRECISIONS:
        raise ValueError(f"precision = {describe(name)} must be {' or '.join(PRECISIONS)}")
    return PRECISIONS[name]


def printed_value(text: str) -> Fraction | float:
    """A value as the oracle prints it. One like 1e-10000000000 is moved in to 1e-1000 or so."""
    digits, _, power = text.partition("e")
    if digits.endswith("inf"):
        return float(digits)
    exponent = int(power[:12] or 0)
    return Fraction(digits) * Fraction(10) ** max(-_FAR_EXPONENT, min(exponent, _FAR_EXPONENT))
