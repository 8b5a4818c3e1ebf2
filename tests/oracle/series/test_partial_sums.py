"""Series summed at a level, against the oracle and against mpmath."""

from fractions import Fraction
from math import factorial

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

from oracle import Behrens, StudentT
from oracle.series import approximate

LEVELS = st.integers(1, 999).filter(lambda parts: parts != 500).map(lambda n: Fraction(n, 1000))
LARGE_DF = st.integers(10**9, 10**12)
LARGE = {
    "t": st.fixed_dictionaries({"df": LARGE_DF}),
    "chi2": st.fixed_dictionaries({"df": LARGE_DF}),
    "z": st.fixed_dictionaries({"df1": LARGE_DF | st.just("inf"), "df2": LARGE_DF}),
    "behrens": st.fixed_dictionaries(
        {"df1": LARGE_DF, "df2": LARGE_DF | st.just("inf"), "theta_deg": st.integers(1, 89)}
    ),
}


def texts(values):
    return [str(value) for value in values]


@pytest.mark.parametrize("family", LARGE)
@given(data=st.data(), level=LEVELS, tail=st.sampled_from(["lower", "upper"]))
def test_at_large_df_each_error_is_the_terms_that_follow(family, data, level, tail):
    result = approximate(family, order=8, digits=15, **{tail: level}, **data.draw(LARGE[family]))
    # Two terms at a time, since every other one vanishes for z with equal df.
    for order in range(7):
        following = sum(abs(float(term)) for term in result.terms[order + 1 : order + 3])
        assert abs(float(result.errors[order + 2])) < following / 1000


def test_every_digit_agrees_with_the_same_sum_in_mpmath():
    result = approximate("t", df="7.5", upper="0.025", order=2, digits=40)
    assert str(result.exact) == str(StudentT("7.5").isf("0.025", digits=40))
    with mpmath.workdps(80):
        x, df = mpmath.sqrt(2) * mpmath.erfinv("0.95"), mpmath.mpf("7.5")
        terms = [x, (x**3 + x) / (4 * df), (5 * x**5 + 16 * x**3 + 3 * x) / (96 * df**2)]
        error = sum(terms) - mpmath.mpf(str(StudentT("7.5").isf("0.025", digits=70)))
        expected = [
            mpmath.nstr(value, 40, strip_zeros=False) for value in (*terms, sum(terms), error)
        ]
    assert texts([*result.terms, result.value, result.errors[-1]]) == expected


@pytest.mark.parametrize(
    ("df1", "df2"), [(13, 10), (10, 13), (20, "inf"), ("inf", 20), (13.1, 10.7), (10.7, 13.1)]
)
def test_either_sample_may_be_the_smaller_and_the_df_need_not_be_round(df1, df2):
    result = approximate("behrens", df1=df1, df2=df2, theta_deg=21, upper="0.05", order=6)
    assert str(result.exact) == str(Behrens(df1, df2, 21).isf("0.05"))
    assert abs(float(result.errors[-1])) < 1e-4


def test_a_simple_ratio_of_the_df_reaches_a_higher_order():
    question = {"df2": 50, "theta_deg": 30, "upper": "0.05", "order": 17, "digits": 5}
    assert abs(float(approximate("behrens", df1=50, **question).errors[-1])) < 1e-15
    with pytest.raises(ValueError, match="from 0 to 16"):
        approximate("behrens", df1=50.1, **question)


@pytest.mark.parametrize(
    ("family", "parameters"),
    [
        ("t", {"df": "inf"}),
        ("behrens", {"df1": "inf", "df2": "inf", "theta_deg": 10}),
        ("behrens", {"df1": "inf", "df2": 3, "theta_deg": 90}),
        ("behrens", {"df1": 3, "df2": "inf", "theta_deg": 0}),
    ],
)
def test_the_normal_case_has_no_error_at_all(family, parameters):
    result = approximate(family, order=3, lower="0.1", **parameters)
    assert texts([*result.terms[1:], *result.errors]) == ["0"] * 7


@pytest.mark.parametrize(
    ("family", "parameters"),
    [
        ("t", {"df": 3}),
        ("z", {"df1": 3, "df2": 3}),
        ("behrens", {"df1": 3, "df2": 4, "theta_deg": 10}),
    ],
)
def test_a_symmetric_median_is_exactly_zero(family, parameters):
    result = approximate(family, order=3, upper="1/2", **parameters)
    assert set(texts([*result.terms, *result.sums, *result.errors, result.exact])) == {"0"}


def test_the_median_of_chi2_is_rational_term_by_term():
    result = approximate("chi2", df="2.5", upper="1/2", order=3, digits=1)
    assert texts(result.terms) == ["2", "-0.7", "0", "0.03"]  # 2.5 is a tie, and goes to even


def test_a_constant_term_that_is_a_tie_is_rounded_to_even():
    own = {"cumulants": ["0.15", 1, 0], "mean": 0}
    assert (
        str(approximate("cornish-fisher", order=1, upper="0.1", digits=1, **own).terms[1]) == "0.2"
    )


def test_the_cumulants_of_chi2_give_its_series_but_no_truth():
    cumulants = (2**j * factorial(j) * 9 for j in range(20))
    own = approximate("cornish-fisher", cumulants=cumulants, order=6, lower="0.01")
    assert texts(own.sums) == texts(approximate("chi2", df=9, order=6, lower="0.01").sums)
    assert own.exact is None and own.errors is None


@pytest.mark.parametrize(
    ("series", "keywords", "message"),
    [
        ("f", {"upper": 0.1}, "series = f must be one of behrens, t, chi2, z, cornish-fisher"),
        ("t", {"df": 3}, "exactly one of lower and upper"),
        ("t", {"df": 3, "lower": 0.1, "upper": 0.1}, "exactly one of lower and upper"),
        ("t", {"df": 3, "lower": 0}, "lower = 0 must be above 0 and below 1"),
        ("t", {"df": -3, "lower": 0.1}, "df = -3 must be"),
        ("t", {"df": 3, "lower": 0.1, "digits": 10**9}, "digits = 1000000000 must be"),
        ("z", {"df1": "inf", "df2": "inf", "lower": 0.1}, "needs a finite df"),
        ("cornish-fisher", {"lower": 0.1}, "order 2 needs 4 cumulants, not 0"),
    ],
)
def test_a_bad_question_is_refused_by_name(series, keywords, message):
    with pytest.raises(ValueError, match=message):
        approximate(series, order=2, **keywords)
