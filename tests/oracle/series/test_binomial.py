from math import prod

import pytest
from flint import fmpq, fmpq_poly

from oracle.series import cornish_fisher
from oracle.series.binomial import binomial_quantile, fiducial_moment, fiducial_quantile

SKEW = fmpq_poly([0, 1])


def test_the_count_matches_the_general_expansion_of_its_cumulants():
    # One trial with p = 1/5 has these cumulants, by the logarithm of (4 + e^t)/5.
    cumulants = ["1/5", "4/25", "12/125", "4/625", "-276/3125", "-364/3125"]
    point = {"x": fmpq(3, 2), "sd": fmpq(2, 5)}
    general = cornish_fisher(4, cumulants=cumulants).evaluate(**point)
    assert binomial_quantile(4).evaluate(skew=fmpq(3, 5), **point)[1:] == general[1:]


def test_the_fiducial_series_inverts_that_of_the_count():
    x, scale = fmpq(7, 5), 10**6
    trials, count = 25 * scale**2, 5 * scale**2
    terms = fiducial_quantile(6).evaluate(x, sd=fmpq(2 * scale), skew=fmpq(3, 5))
    p = (count + sum(terms)) / trials
    sd = fmpq((trials * p * (1 - p) * 10**200).floor().isqrt(), 10**100)
    again = trials * p + sum(binomial_quantile(6).evaluate(x, sd=sd, skew=1 - 2 * p))
    assert abs(again - count) < abs(terms[-1]) / 10**5


def test_the_fiducial_mean_is_that_of_jeffreys_prior_at_every_order():
    assert fiducial_moment(8)[1:] == [(-1) ** j * SKEW / 2 for j in range(8)]


def test_the_normal_approximation_has_a_mean_with_double_factorials():
    expected = [(-1) ** j * prod(range(1, 2 * j + 2, 2)) * SKEW / 2 for j in range(8)]
    assert fiducial_moment(8, normal=True)[1:] == expected


def test_the_second_moment_is_that_of_a_uniform_mixture_of_betas():
    n, a = fmpq(10**6), fmpq(3 * 10**5)
    square = ((a + fmpq(1, 2)) * (a + fmpq(3, 2)) + fmpq(1, 12)) / ((n + 1) * (n + 2))
    exact = square - 2 * a / n * (a + fmpq(1, 2)) / (n + 1) + (a / n) ** 2
    series = sum(c(fmpq(2, 5)) / n**j for j, c in enumerate(fiducial_moment(6, power=2)))
    assert abs(series - exact) < 100 / n**7


@pytest.mark.parametrize("derive", [binomial_quantile, fiducial_quantile, fiducial_moment])
@pytest.mark.parametrize("order", [-1, 100_000, 1.5])
def test_a_bad_order_is_refused(derive, order):
    with pytest.raises(ValueError, match="order"):
        derive(order)
