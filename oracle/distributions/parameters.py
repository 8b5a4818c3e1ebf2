"""The supported ranges of the parameters, and the errors for values outside them."""

import math
from typing import NamedTuple

from flint import fmpq

from oracle.numerics.exact import Exact, Number, describe, to_exact


class Range(NamedTuple):
    low: fmpq
    high: fmpq
    text: str

    @classmethod
    def between(cls, low: str, high: str) -> "Range":
        # The double 1e-6 is a little under 1e-6, and whoever passes it means the limit.
        lows, highs = ([_finite(end), _finite(float(end))] for end in (low, high))
        return cls(min(lows), max(highs), f"from {low} to {high}")

    def finite(self, value: Number, name: str) -> fmpq:
        exact = to_exact(value, name)
        if isinstance(exact, fmpq) and self.low <= exact <= self.high:
            return exact
        raise ValueError(f"{name} = {describe(value)} must be {self.text}")

    def or_infinite(self, value: Number, name: str) -> Exact:
        exact = to_exact(value, name)
        if self.low <= exact <= self.high if isinstance(exact, fmpq) else exact == math.inf:
            return exact
        raise ValueError(f"{name} = {describe(value)} must be {self.text}, or inf")


def _finite(value: Number) -> fmpq:
    exact = to_exact(value, "limit")
    assert isinstance(exact, fmpq)
    return exact


SHAPES = Range.between("1e-6", "1e15")
BEHRENS_DF = Range.between("0.1", "1e12")
DEGREES = Range.between("0", "90")
