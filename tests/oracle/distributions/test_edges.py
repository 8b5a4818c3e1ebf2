"""Ends of supports, exact zeros and ties, limits, and the far corners of the domain."""

from fractions import Fraction

import pytest
from flint import arb

from oracle import Behrens, Beta, ChiSquared, F, FisherZ, Gamma, Normal, StudentT
from oracle.numerics.precision import working_precision

HALF = Fraction(1, 2)
both_routes = pytest.mark.parametrize("method", ["auto", "integral"])


@both_routes
@pytest.mark.parametrize(
    ("law", "function", "x", "digits", "expected"),
    [
        (StudentT(3), "ppf", 0, 5, "-inf"),
        (StudentT(3), "isf", 0, 5, "inf"),
        (Behrens(3, 4, 5), "ppf", 1, 5, "inf"),
        (ChiSquared(3), "isf", 1, 5, "0"),
        (Beta(2, 3), "ppf", 1, 3, "1.00"),
        (Normal(), "cdf", "inf", 3, "1.00"),
        (Normal(), "pdf", "-inf", 3, "0"),
        (Gamma(2), "cdf", -1, 3, "0"),
        (Gamma(2), "logcdf", 0, 3, "-inf"),
        (Gamma(2), "logsf", 0, 3, "0"),
        (Beta(2, 3), "logsf", 1, 3, "-inf"),
        # A density at an end is its limit from inside.
        (ChiSquared(1), "pdf", 0, 3, "inf"),
        (ChiSquared(2), "pdf", 0, 3, "0.500"),
        (ChiSquared(3), "pdf", 0, 3, "0"),
        (Beta(3, 1), "pdf", 1, 3, "3.00"),
        (F(2, 7), "pdf", 0, 3, "1.00"),
        (F("inf", 7), "pdf", 0, 3, "0"),
        # Zeros.
        (StudentT("0.3"), "ppf", HALF, 50, "0"),
        (Behrens(4, 9, 33), "isf", HALF, 50, "0"),
        (FisherZ("2.5", "2.5"), "ppf", HALF, 50, "0"),
        (FisherZ(2, 4), "isf", "4/9", 50, "0"),
        # Ties go to the even digit.
        (StudentT(1), "sf", 1, 1, "0.2"),
        (StudentT(1), "cdf", 1, 1, "0.8"),
        (StudentT(2), "cdf", "7/4", 3, "0.889"),
        (StudentT(4), "pdf", 0, 2, "0.38"),
        (StudentT(4), "pdf", "1.5", 4, "0.1229"),
        (Beta(1, 1), "ppf", "0.25", 1, "0.2"),
        (Beta(1, 1), "ppf", "0.35", 1, "0.4"),
        (Beta(2, 1), "ppf", "0.0225", 1, "0.2"),
        (Beta(2, 2), "cdf", "0.25", 4, "0.1562"),
        (Beta(2, 2), "pdf", "0.5", 1, "2"),
        (Beta(HALF, 1), "cdf", "0.0625", 1, "0.2"),
        (Beta(HALF, HALF), "ppf", "1/3", 1, "0.2"),
        (F(2, 2), "isf", "2/7", 1, "2"),
        (F(2, 2), "cdf", 3, 1, "0.8"),
        (ChiSquared(2), "logsf", 5, 1, "-2"),
        (Gamma(1), "logsf", "3.5", 1, "-4"),
        (Behrens(1, 7, 90), "sf", 1, 1, "0.2"),
        # A hair's breadth from a tie.
        (Beta(1, 1), "ppf", Fraction(1, 4) + Fraction(1, 10**300), 1, "0.3"),
        (StudentT(1), "sf", 1 - Fraction(1, 10**100), 1, "0.3"),
        # With both df infinite, F is 1.
        (F("inf", "inf"), "ppf", "0.3", 2, "1.0"),
        (FisherZ("inf", "inf"), "cdf", 0, 2, "1.0"),
    ],
    ids=str,
)
def test_exact_values(law, function, x, digits, expected, method):
    assert str(getattr(law, function)(x, digits, method)) == expected


@pytest.mark.parametrize(
    ("law", "limit"),
    [
        (Behrens(3, "7.5", 0), StudentT("7.5")),
        (Behrens(3, "7.5", 90), StudentT(3)),
        (Behrens(4, "7.5", "1e-40"), StudentT("7.5")),
        (Behrens("inf", "inf", 20), Normal()),
        (Behrens("1e12", "1e12", 20), Normal()),
        (Behrens("1e12", 5, 20), Behrens("inf", 5, 20)),
        (StudentT("1e15"), Normal()),
        (F(3, "1e15"), F(3, "inf")),
        (FisherZ("1e15", 3), FisherZ("inf", 3)),
    ],
    ids=str,
)
def test_limits(law, limit):
    assert str(law.isf("0.01", digits=9)) == str(limit.isf("0.01", digits=9))


def cauchy_sum():
    return arb(2).sqrt() / (arb.pi() / 10**300).tan()


@both_routes
@pytest.mark.parametrize(
    ("law", "function", "x", "truth"),
    [
        (StudentT(1), "isf", "1e-1000", lambda: 1 / (arb.pi() / 10**1000).tan()),
        (StudentT(1), "ppf", HALF + Fraction(1, 10**900), lambda: (arb.pi() / 10**900).tan()),
        (ChiSquared(2), "isf", "1e-1000", lambda: 2000 * arb(10).log()),
        (ChiSquared(2), "logcdf", 3000, lambda: (-arb(-1500).exp()).log1p()),
        (Beta("1e-6", 1), "ppf", "0.1", lambda: arb(10) ** -1_000_000),
        (Beta(1, "1e15"), "sf", HALF, lambda: arb(2) ** -(10**15)),
        (Gamma(1), "logsf", "1e100000", lambda: -(arb(10) ** 100000)),
        (Behrens(1, 1, 45), "isf", "1e-300", cauchy_sum),
        (Behrens(1, 1, 45), "pdf", 0, lambda: 1 / (arb(2).sqrt() * arb.pi())),
        (Normal(), "sf", 40, lambda: (40 / arb(2).sqrt()).erfc() / 2),
        # Arb's own series turns to integration at these two, and takes seconds.
        (Gamma(1700), "cdf", 955, lambda: 1 - arb(955).gamma_upper(1700, regularized=1)),
        (Gamma(234), "sf", 170, lambda: arb(170).gamma_upper(234, regularized=1)),
    ],
    ids=lambda value: "" if callable(value) else str(value)[:30],
)
def test_far_corners_with_closed_forms(law, function, x, truth, method):
    ball = getattr(law, function)(x, method=method).ball
    with working_precision(1000):
        assert truth().rel_accuracy_bits() > 400
        assert ball.overlaps(truth()) and ball.rel_accuracy_bits() > 166


@pytest.mark.parametrize(
    ("law", "function", "x"),
    [
        (StudentT("1e-6"), "isf", "1e-1000"),
        (StudentT("1e15"), "isf", "1e-1000"),
        (ChiSquared("1e-6"), "isf", "1e-1000"),
        (ChiSquared("1e15"), "ppf", "1e-1000"),
        (Beta("1e15", "1e-6"), "ppf", "1e-1000"),
        (Beta(27, "1e15"), "isf", "2.952e-837"),  # a finite sum that Arb takes seconds over
        (F("1e15", "1e15"), "isf", HALF - Fraction(1, 10**200)),
        (FisherZ("1e-6", "1e15"), "ppf", "0.999"),
        (Behrens("0.1", "1e12", "1e-100"), "isf", "1e-300"),
        (Behrens("inf", "0.1", 90 - Fraction(1, 10**100)), "isf", "0.01"),
        (Behrens("1e12", "inf", 45), "isf", "1e-300"),
        (Behrens(6, 8, 30), "ppf", HALF + Fraction(1, 10**900)),
    ],
    ids=lambda value: str(value)[:40],
)
def test_the_routes_agree_at_the_corners_of_the_domain(law, function, x):
    assert str(getattr(law, function)(x)) == str(getattr(law, function)(x, method="integral"))


@both_routes
def test_one_digit_of_a_law_far_narrower_than_that(method):
    assert str(Gamma("1e15").isf("1e-8", 1, method)) == "1e+15"


@pytest.mark.parametrize("law", [StudentT("7.5"), ChiSquared(9), Behrens(13, 10, 21)], ids=str)
def test_a_thousand_digits_invert_the_tail(law):
    quantile = str(law.isf("0.01", digits=1000))
    assert len(quantile) == 1001
    assert str(law.sf(quantile, digits=990)) == "0.01" + "0" * 989
