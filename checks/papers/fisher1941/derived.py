"""The derived series in the paper's arrangement, and the numbers that follow from them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from math import comb
from typing import NamedTuple

from flint import arb, arb_poly, fmpq, fmpq_poly

from oracle import Certified, Normal
from oracle.series import behrens_quantile, behrens_tail

LEVELS = ("0.1", "0.05", "0.02", "0.01", "0.005", "0.002")
"""The six levels of significance, which are two-sided."""
DEGREE = 4
"""Where the printed formulas stop. Table 5 goes one degree further."""

quantile_series = cache(behrens_quantile)
tail_series = cache(behrens_tail)


class Harmonic(NamedTuple):
    """The powers of σ and δ, and the multiple of θ under the cosine."""

    sigma: int
    delta: int
    multiple: int

    @classmethod
    def of(cls, inputs: Mapping[str, str]) -> "Harmonic":
        return cls(*(int(inputs[name]) for name in cls._fields))

    @property
    def degree(self) -> int:
        return self.sigma + self.delta


Harmonics = Mapping[Harmonic, fmpq_poly]
"""Polynomials in x. As in the paper, they multiply 2σδ, 3σ²δ, …, with the binomial factor."""


@cache
def derived_harmonics() -> Harmonics:
    series = quantile_series(DEGREE + 1, form="harmonic")
    multiples = [int(name.removeprefix("cos")) for name in series.symbols[2:]]
    return {
        Harmonic(i, j, multiples[cosines.index(1)] if any(cosines) else 0): part / comb(i + j, j)
        for term in series.terms
        for (i, j, *cosines), part in term.items()
    }


@cache
def normal_deviate(level: str | Fraction) -> Certified:
    return Normal().isf(Fraction(level) / 2, digits=20)


def percent(level: str) -> str:
    return f"{float(100 * Fraction(level)):g}%"


def _true_deviate(level: str, bits: int) -> arb:
    return normal_deviate(level).enclosure(bits)


@dataclass(frozen=True)
class Basis:
    """What the numerical tables are computed from: the truth, or the truth with a slip in it."""

    harmonics: Harmonics
    deviate: Callable[[str, int], arb] = _true_deviate

    def at(self, level: str, bits: int) -> "Coefficients":
        return Coefficients(self.harmonics, self.deviate(level, bits))


def true_basis() -> Basis:
    return Basis(derived_harmonics())


@dataclass(frozen=True)
class Coefficients:
    """The series at one deviate. Its methods work at the caller's precision."""

    harmonics: Harmonics
    x: arb

    def of_cosine(self, harmonic: Harmonic) -> arb:
        """An entry of Table 3."""
        return arb_poly(self.harmonics[harmonic])(self.x)

    def at_angle(self, sigma: int, delta: int, theta_deg: int) -> arb:
        """An entry of Table 4."""
        return sum(
            (
                self.of_cosine(each) * arb.cos_pi_fmpq(fmpq(each.multiple * theta_deg, 180))
                for each in self.harmonics
                if (each.sigma, each.delta) == (sigma, delta)
            ),
            arb(0),
        )

    def term(self, degree: int, theta_deg: int, u1: fmpq, u2: fmpq) -> arb:
        """The whole term of one degree, where u1 = 1/n₁ and u2 = 1/n₂."""
        sigma, delta = u2 + u1, u2 - u1
        return sum(
            (
                self.at_angle(degree - j, j, theta_deg)
                * (comb(degree, j) * sigma ** (degree - j) * delta**j)
                for j in range(degree + 1)
            ),
            arb(0),
        )
