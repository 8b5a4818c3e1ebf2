"""Behrens' series: against the raw moments of the variance, and form against form."""

from collections import defaultdict
from functools import cache
from math import comb, factorial

import pytest
from flint import fmpq, fmpq_poly

from oracle.series import behrens_quantile, behrens_tail, cornish_fisher, t_quantile
from oracle.series.behrens import behrens_quantile_at_ratio
from oracle.series.expansion import X
from oracle.series.mixtures import variance_cumulants

DEGREE = 10
SINE, COSINE = fmpq(3, 5), fmpq(4, 5)
U1, U2, DEVIATE = fmpq(1, 7), fmpq(2, 11), fmpq(13, 9)


@cache
def derived(derive, form="reciprocal"):
    return derive(DEGREE, form=form)


def in_reciprocals(series, u1=U1):
    return series.evaluate(DEVIATE, u1=u1, u2=U2, s=SINE, c=COSINE)


def variance_moment(u, j):
    """E (df/χ²)^j, as a series in a step that multiplies u = 1/df."""
    moment = fmpq_poly([1])
    for i in range(1, j + 1):
        moment = moment.mul_low(
            fmpq_poly([(2 * i * u) ** k for k in range(DEGREE + 1)]), DEGREE + 1
        )
    return moment


def test_the_tail_is_a_taylor_series_in_the_variance_averaged_by_its_moments():
    first, second = ([variance_moment(u, j) for j in range(2 * DEGREE + 1)] for u in (U1, U2))
    raw = [
        sum(
            comb(n, j) * SINE ** (2 * j) * COSINE ** (2 * (n - j)) * first[j] * second[n - j]
            for j in range(n + 1)
        )
        for n in range(2 * DEGREE + 1)
    ]
    expected, hermite = fmpq_poly(), X
    for n in range(1, 2 * DEGREE + 1):
        central = sum(comb(n, j) * (-1) ** (n - j) * raw[j] for j in range(n + 1))
        expected += central * hermite(DEVIATE) / (2**n * factorial(n))
        for _ in range(2):
            hermite = X * hermite - hermite.derivative()
    assert in_reciprocals(derived(behrens_tail)) == expected.coeffs()[: DEGREE + 1]


@pytest.mark.parametrize("derive", [behrens_quantile, behrens_tail])
def test_the_harmonic_form_is_the_reciprocal_one(derive):
    cosines = {f"cos{k}": chebyshev(k)(COSINE) for k in range(2, 4 * DEGREE + 1, 2)}
    harmonic = derived(derive, "harmonic")
    terms = harmonic.evaluate(DEVIATE, sigma=U1 + U2, delta=U2 - U1, **cosines)
    assert terms == in_reciprocals(derived(derive))


def chebyshev(k):
    previous, current = X, fmpq_poly([1])
    for _ in range(k):
        previous, current = current, 2 * X * current - previous
    return current


@pytest.mark.parametrize("derive", [behrens_quantile, behrens_tail])
def test_the_form_for_infinite_df1_is_the_reciprocal_one(derive):
    series = derived(derive, "df1-infinite")
    assert series.symbols == ("u2", "s", "c")
    assert in_reciprocals(series) == in_reciprocals(derived(derive), u1=fmpq(0))


def test_the_form_for_a_known_ratio_is_the_reciprocal_one():
    series = behrens_quantile_at_ratio(DEGREE, U1 / U2)
    assert in_reciprocals(series) == in_reciprocals(derived(behrens_quantile))


def test_the_ends_are_students_t():
    quantile, student = derived(behrens_quantile), t_quantile(DEGREE)
    for r in range(DEGREE + 1):
        assert quantile.coefficient(u1=r, s=4 * r) == student.coefficient(u=r)
        assert quantile.coefficient(u2=r, c=4 * r) == student.coefficient(u=r)


@pytest.mark.parametrize("degree", range(1, DEGREE + 1))
def test_the_circular_points_leave_the_harmonic_mean_and_the_fourth_cumulant(degree):
    at_points = defaultdict(fmpq_poly)
    for (u1, _, s, c), polynomial in derived(behrens_quantile).terms[degree].items():
        assert s + c == 4 * degree
        at_points[u1] += (-1) ** (c // 2) * polynomial
    kurtosis_alone = cornish_fisher(2 * degree, cumulants=[0, 1, 0, 6] + [0] * 2 * degree)
    (expected,) = kurtosis_alone.terms[-1].values()
    assert at_points == {u1: comb(degree, u1) * expected for u1 in range(degree + 1)}


def test_the_degree_on_which_the_proof_rests():
    generators = variance_cumulants(30)
    assert generators[0] == 2 * X + X**2
    assert [each.degree() for each in generators] == list(range(2, 32))


def test_the_highest_harmonic_is_four_times_the_power_of_sigma_and_twice_that_of_delta():
    highest = defaultdict(int)
    for term in derived(behrens_quantile, "harmonic").terms:
        for sigma, delta, *cosines in term:
            multiple = 2 * (cosines.index(1) + 1) if any(cosines) else 0
            highest[sigma, delta] = max(highest[sigma, delta], multiple)
    assert len(highest) == comb(DEGREE + 2, 2)
    assert all(multiple == 4 * sigma + 2 * delta for (sigma, delta), multiple in highest.items())


def test_an_unknown_form_is_refused():
    with pytest.raises(ValueError, match="form must be one of reciprocal, harmonic"):
        behrens_quantile(2, form="polar")
