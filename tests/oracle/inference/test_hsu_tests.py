import math
import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy import stats

from oracle import F, FisherZ
from oracle.inference import hsu_tests

# Student's (1908) sleep data, after Cushny and Peebles.
FIRST = ["0.7", "-1.6", "-0.2", "-1.2", "-0.1", "3.4", "3.7", "0.8", "0.0", "2.0"]
SECOND = ["1.9", "0.8", "1.1", "0.1", "-0.1", "4.4", "5.5", "1.6", "4.6", "3.4"]
X, Y = np.array(FIRST, float), np.array(SECOND, float)


def assert_matches(result, statistic, p_value):
    assert float(result.statistic) == pytest.approx(statistic, rel=1e-10)
    assert float(result.p_value) == pytest.approx(p_value, rel=1e-9)


@settings(max_examples=30)
@given(st.lists(st.tuples(st.integers(-99, 99), st.integers(-99, 99)), min_size=3, max_size=30))
def test_h3_is_scipys_paired_t_test(pairs):
    x, y = np.array(pairs).T
    assume(np.linalg.matrix_rank([x - x.mean(), y - y.mean()]) == 2)
    result, peer = hsu_tests(x, y, digits=15)["H3"], stats.ttest_rel(x, y)
    assert result.df == (peer.df,)
    assert_matches(result, peer.statistic, peer.pvalue)


def test_h1_tests_the_correlation_of_sums_with_differences():
    peer = stats.linregress(X + Y, X - Y)
    assert_matches(hsu_tests(FIRST, SECOND)["H1"], peer.slope / peer.stderr, peer.pvalue)


def test_h5_tests_the_whole_regression_of_differences_on_sums():
    _, (residual,), _, _ = np.linalg.lstsq(np.c_[np.ones(10), X + Y], X - Y, rcond=None)
    f = (((X - Y) ** 2).sum() - residual) / 2 / (residual / 8)
    assert_matches(hsu_tests(FIRST, SECOND)["H5"], f, stats.f.sf(f, 2, 8))


@pytest.mark.parametrize("rho0", [-0.5, 0, 0.75, 0.9375])
def test_the_tests_that_use_rho0_against_sums_of_squares(rho0):
    results = hsu_tests(FIRST, SECOND, rho0=rho0)
    sums, differences = (X + Y).var() * 10 * (1 - rho0) / (1 + rho0), X - Y
    for name, squares, df in ("H2", differences.var() * 10, 9), ("H6", (differences**2).sum(), 10):
        f = sums / 9 / (squares / df)
        p = 2 * min(stats.f.cdf(f, 9, df), stats.f.sf(f, 9, df))
        assert results[name].df == (9, df)
        assert_matches(results[name], math.log(f) / 2, p)
    t = differences.mean() / math.sqrt((differences.var() * 10 + sums) / 18 / 10)
    assert_matches(results["H7"], t, 2 * stats.t.sf(abs(t), 18))
    assert float(results["H7"].criterion) == pytest.approx((1 + t * t / 18) ** -2)
    l4 = float(results["H1"].criterion) * float(results["H2"].criterion)
    assert_matches(results["H4"], 4 * (1 / l4 - 1), l4**4)


def test_each_p_value_is_that_of_its_statistic_to_forty_digits():
    with mpmath.workdps(60):
        for result in hsu_tests(FIRST, SECOND, rho0="0.3").values():
            value = mpmath.mpf(str(result.statistic))
            if result.distribution == "t":
                p = mpmath.mpf(F(df1=1, df2=result.df[0]).sf(value**2))
            elif result.distribution == "f":
                p = mpmath.mpf(F(*result.df).sf(value))
            else:
                above = mpmath.mpf(FisherZ(*result.df).sf(value))
                p = 2 * min(above, 1 - above)
            assert abs(mpmath.mpf(str(result.p_value)) / p - 1) < 1e-40


def test_each_test_holds_its_size():
    # Four pairs, so that one degree of freedom too many or too few would show.
    trials, rho, size = 2000, 0.625, 4
    samples = np.random.default_rng(1940).multivariate_normal(
        [3, 3], [[2, 2 * rho], [2 * rho, 2]], (trials, size)
    )
    p_values = {f"H{i}": [] for i in range(1, 8)}
    for sample in samples:
        for name, result in hsu_tests(*sample.T, rho0=rho, digits=4).items():
            p_values[name].append(float(str(result.p_value)))
    for name, values in p_values.items():
        for level in (0.01, 0.05, 0.25):
            rejections = sum(value <= level for value in values)
            assert stats.binomtest(rejections, trials, level).pvalue > 0.001, (name, level)
        assert stats.kstest(values, "uniform").pvalue > 0.001, name


def test_data_that_fit_every_hypothesis_give_exact_zeros_and_ones():
    results = hsu_tests([1, 2, 3, 4], [2, 1, 4, 3], rho0="0.6", digits=3)
    for name, result in results.items():
        assert result.criterion.compare(1) == 0
        if name != "H6":  # its two df differ, so L6 = 1 is not the median of z
            assert (str(result.statistic), str(result.p_value)) == ("0", "1.00")
            assert result.p_value.compare(1) == 0


def test_exact_ties_round_to_even():
    # t = 2.5 exactly: the differences have mean 2.5 and a standard error of 1.
    assert str(hsu_tests([5.5, 2.5, 3.5, 4.5], [0, 1, 2, 3], digits=1)["H3"].statistic) == "2"
    # On four pairs L5 is its own p-value. Here L1 = 1, and L3 = 1/(1 + 4²/8) = 1/3.
    h5 = hsu_tests([6, 6, 2, 2], [2, -2, 2, -2], digits=1)["H5"]
    assert h5.criterion.compare(Fraction(1, 3)) == 0 == h5.p_value.compare(Fraction(1, 3))
    # L4 = 1 − 0.5², with R1 = 0 and rho0 = 0.5, so p = 0.75.
    assert str(hsu_tests([6, 6, 2, 2], [2, -2, 2, -2], rho0=0.5, digits=1)["H4"].p_value) == "0.8"


def test_a_large_offset_costs_no_digits():
    shifted = [[Fraction(value) + 10**80 for value in values] for values in (FIRST, SECOND)]
    assert repr(hsu_tests(*shifted)) == repr(hsu_tests(FIRST, SECOND))


def test_results_pickle():
    results = hsu_tests(FIRST, SECOND)
    assert repr(pickle.loads(pickle.dumps(results))) == repr(results)


@pytest.mark.parametrize(
    ("first", "second", "rho0", "message"),
    [
        ([1, 2], [2, 5], 0, "too few observations.* at least 3 pairs, not 2"),
        ([], [], 0, "too few observations"),
        ([1, 2, 3], [1, 2, 4, 8], 0, "unequal lengths.* 3 observations and the second 4"),
        ([1, 1, 1], [1, 2, 4], 0, "first variable has zero variance"),
        ([1, 2, 4], ["0.1", "1/10", "1e-1"], 0, "second variable has zero variance"),
        ([1, 2, 4], ["0.1", "0.2", "0.4"], 0, r"perfect correlation \(r = 1\)"),
        ([1, 2, 4], [9, 8, 6], 0, r"perfect correlation \(r = -1\)"),
        ([1, 2, 4], [1, math.nan, 2], 0, "observation 2 of the second variable = nan"),
        ([1, 2, "inf"], [1, 3, 2], 0, "observation 3 of the first variable = inf must be finite"),
        (np.array(3.0), [1, 3, 2], 0, "must be a sequence of numbers"),
        ("124", "132", 0, "must be a sequence of numbers"),
        ([1, 2, 4], [1, 3, 2], 1, "rho0 = 1 must be above -1 and below 1"),
    ],
)
def test_bad_data_are_named(first, second, rho0, message):
    with pytest.raises(ValueError, match=message):
        hsu_tests(first, second, rho0=rho0)
