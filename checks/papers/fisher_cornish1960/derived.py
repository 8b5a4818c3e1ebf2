"""The derived series, each to one order beyond the print, in symbols that suit the paper's form."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from math import factorial

from flint import fmpq_poly

from oracle import Certified, Normal
from oracle.series import Expansion, cornish_fisher
from oracle.series.binomial import binomial_quantile, fiducial_moment, fiducial_quantile
from oracle.series.expansion import Powers, Term, X

ORDER = 6
SHAPES = "abcdefghi"
"""The paper's measures of κ₁, κ₂, …, and the next."""

# √N, √(pq), q − p and p; or the same with a/N in place of p.
_BINOMIAL_SYMBOLS = ("root_n", "root_pq", "skew", "p")
_ONE = fmpq_poly([1])


@cache
def normal_deviate(tail: str) -> Certified:
    return Normal().isf(tail, digits=30)


def hermite(degree: int) -> fmpq_poly:
    """The polynomial that (−d/dx)^degree puts before the normal density."""
    polynomial = _ONE
    for _ in range(degree):
        polynomial = X * polynomial - polynomial.derivative()
    return polynomial


def hermite_polynomials() -> Expansion:
    return Expansion((), tuple({(): hermite(k)} for k in range(ORDER + 2)))


def operator() -> Expansion:
    """The exponent of (1), as polynomials in d/dξ."""
    terms: list[dict[Powers, fmpq_poly]] = [{} for _ in range(ORDER)]
    for r in range(1, ORDER + 2):
        powers = (*(int(j == r) for j in range(1, ORDER + 2)), r)
        terms[r if r <= 2 else r - 2][powers] = (-X) ** r / factorial(r)
    return Expansion((*SHAPES[: ORDER + 1], "sd"), tuple(terms))


def taylor_series() -> Expansion:
    """(Φ(ξ) − Φ(ξ − h))/φ(ξ), the brace of (2)."""
    terms: list[Term] = [{(k,): hermite(k - 1) / factorial(k)} for k in range(1, 6)]
    return Expansion(("h",), ({}, *terms))


def bessel_series() -> Expansion:
    """I₁, whose terms are those of the Poisson mixture of gamma densities."""
    terms = ((X / 2) ** (2 * k + 1) / (factorial(k) * factorial(k + 1)) for k in range(4))
    return Expansion((), tuple({(): term} for term in terms))


def showers_shapes() -> Expansion:
    """κ_r/sd^r for κ_r = r!·m, with sd² = 2m."""
    shapes: list[Term] = [{(-k,): _ONE * factorial(k + 2) / 2} for k in range(1, ORDER + 1)]
    return Expansion(("sd",), ({}, *shapes))


def showers_quantile() -> Expansion:
    """(X − m)/sd. The ratios κ_r/κ_2 are the same at every m, so m = 1 gives the polynomials."""
    cumulants = [factorial(r) for r in range(1, ORDER + 4)]
    _, *adjustments = cornish_fisher(ORDER + 1, cumulants=cumulants).terms
    scaled: list[Term] = [{(k - 1,): part for (k,), part in term.items()} for term in adjustments]
    return Expansion(("sd",), ({(0,): X}, *scaled))


def count() -> Expansion:
    return _in_pq(binomial_quantile(3), 0)


def fiducial_p() -> Expansion:
    return _in_pq(fiducial_quantile(3), -1)


def normal_mean() -> Expansion:
    return _mean(fiducial_moment(4, normal=True)[1:])


def fiducial_mean() -> Expansion:
    return _mean(fiducial_moment(4)[1:])


def posterior_mean() -> Expansion:
    """(a + ½)/(N + 1) = a/N + skew/(2(N + 1)), as a geometric series."""
    return _mean([X * (-1) ** j / 2 for j in range(4)])


def _in_pq(excess: Expansion, power_of_n: int) -> Expansion:
    """N^power_of_n·(Np + excess), with 1 − 4pq for the square of the skew."""
    terms: list[dict[Powers, fmpq_poly]] = [defaultdict(fmpq_poly) for _ in excess.terms]
    terms[0][2 + 2 * power_of_n, 0, 0, 1] = _ONE
    for term, parts in zip(terms, excess.terms, strict=True):
        for (sd, skew), polynomial in parts.items():
            for j, weight in enumerate(((1 - 4 * X) ** (skew // 2)).coeffs()):
                term[sd + 2 * power_of_n, sd + 2 * j, skew % 2, 0] += weight * polynomial
    return Expansion(_BINOMIAL_SYMBOLS, tuple(map(dict, terms)))


def _mean(coefficients: Sequence[fmpq_poly]) -> Expansion:
    """a/N plus these polynomials in the skew, over N, N², …"""
    terms: list[Term] = [{(0, 0, 0, 1): _ONE}]
    for j, polynomial in enumerate(coefficients, 1):
        terms.append({(-2 * j, 0, k, 0): _ONE * c for k, c in enumerate(polynomial.coeffs()) if c})
    return Expansion(_BINOMIAL_SYMBOLS, tuple(terms))
