"""Each symmetry can fail. That they hold is among the claims that `qoracle verify` runs."""

import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from checks.properties import symmetries
from oracle import Behrens
from oracle.series import behrens_quantile, behrens_tail, cornish_fisher
from oracle.series.expansion import X

DEGREE = 10
QUANTILE = behrens_quantile(DEGREE)
MONOMIALS = [powers for term in QUANTILE.terms[1:] for powers in term]


def plus_x(series, degree, powers):
    terms = list(series.terms)
    terms[degree] = {**terms[degree], powers: terms[degree].get(powers, 0) + X}
    return replace(series, terms=tuple(terms))


def altered(powers):
    return plus_x(QUANTILE, powers[0] + powers[1], powers)


@given(st.sampled_from(MONOMIALS))
def test_any_altered_coefficient_breaks_the_circular_points(powers):
    assert symmetries.circular_points_fault(altered(powers), powers[0] + powers[1])


@pytest.mark.parametrize("degree", range(1, DEGREE + 1))
def test_the_circular_points_hold_for_the_tail_too(degree):
    assert symmetries.circular_points_fault(behrens_tail(degree), degree) is None


@pytest.mark.parametrize("degree", range(1, 5))
def test_the_circular_points_leave_the_fourth_cumulant_alone(degree):
    expected = 6**degree * cornish_fisher(2 * degree).coefficient(d=degree)
    assert symmetries.at_circular_points(QUANTILE, degree)[0] == expected


@given(st.sampled_from([(u1, u2, s, c) for u1, u2, s, c in MONOMIALS if (u1, s) != (u2, c)]))
def test_an_altered_coefficient_breaks_the_swap(powers):
    assert symmetries.series_swap_fault(altered(powers))


@pytest.mark.parametrize("powers", [(0, 10, 0, 40), (3, 0, 12, 0), (1, 1, 0, 8), (1, 1, 8, 0)])
def test_an_altered_end_is_not_students_t(powers):
    assert symmetries.series_student_fault(altered(powers))


def test_a_term_of_the_wrong_parity_is_found():
    series = behrens_quantile(2, form="harmonic")
    assert symmetries.parity_fault(series) is None
    wrong = plus_x(series, 2, (1, 1, 0, 1, 0, 0))
    assert symmetries.parity_fault(wrong) == "σ^1 δ^1 has a term in cos 4θ"


def test_a_family_that_favours_one_sample_fails_the_swap():
    assert symmetries.swap_fault(lambda df1, df2, theta: Behrens(df1 + 1, df2, theta))


@pytest.mark.parametrize("end", [0, 90])
def test_a_family_that_is_right_only_at_the_ends_fails_the_limit(end):
    def family(df1, df2, theta):
        return Behrens(df1, df2, theta) if theta in (0, 90) else Behrens(df1 + 1, df2 + 1, theta)

    assert symmetries.student_limit_fault(end, family)


def test_a_family_that_caps_its_degrees_of_freedom_fails_the_normal_limit():
    def family(df1, df2, theta):
        return Behrens(*(df if df == math.inf else min(df, 10**6) for df in (df1, df2)), theta)

    assert symmetries.normal_limit_fault(family)
