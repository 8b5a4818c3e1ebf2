import math
import pickle
from fractions import Fraction

import mpmath
import pytest
from scipy import integrate, stats

from oracle.inference import Sample, behrens_test

FIRST, SECOND = ["20.4", "24.2", "15.4", "21.4", "20.2"], ["20.2", "16.9", "18.5", "17.3"]


def fiducial_sf(x, first, second):
    """The difference of two scaled Student variates, by SciPy's quadrature."""
    one, two = (stats.t(s.df, scale=math.sqrt(float(s.variance) / s.size)) for s in (first, second))
    return integrate.quad(lambda y: one.pdf(y) * two.sf(x - y), -math.inf, math.inf)[0]


@pytest.mark.parametrize(
    "second", [Sample.from_data(SECOND), Sample.from_data(SECOND, known_sd="1.5")], ids=repr
)
def test_against_an_independent_convolution(second):
    first = Sample.from_data(FIRST)
    result = behrens_test(first, second, difference="0.5", level="0.9")
    estimate = 20.32 - 18.225
    parts = stats.sem([float(x) for x in FIRST]), math.sqrt(float(second.variance) / 4)
    assert (result.df1, result.df2) == (4, math.inf if second.known else 3)
    assert float(result.estimate) == pytest.approx(estimate)
    assert float(result.standard_error) == pytest.approx(math.hypot(*parts))
    assert float(result.statistic) == pytest.approx((estimate - 0.5) / math.hypot(*parts))
    assert float(result.theta_deg) == pytest.approx(math.degrees(math.atan2(*parts)))
    assert float(result.p_value) == pytest.approx(2 * fiducial_sf(estimate - 0.5, first, second))
    lower, upper = map(float, result.interval)
    assert lower + upper == pytest.approx(2 * estimate)
    assert fiducial_sf(upper - estimate, first, second) == pytest.approx(0.05)


def test_two_pairs_give_cauchys_law_to_all_digits():
    result = behrens_test([10, 13], [1, 2], digits=60)
    with mpmath.workdps(80):
        p = 2 * mpmath.atan(mpmath.mpf(2) / 10) / mpmath.pi
        upper = 10 + 2 * mpmath.cot(mpmath.pi / 40)
        assert str(result.p_value) == mpmath.nstr(p, 60, strip_zeros=False)
        assert str(result.interval[1]) == mpmath.nstr(upper, 60, strip_zeros=False)


def test_two_known_variances_give_the_normal_test_however_far_out():
    first, second = (Sample(mean=mean, sd=1, size=1, known=True) for mean in (2000, 0))
    with mpmath.workdps(60):
        assert str(behrens_test(first, second, digits=30).p_value) == mpmath.nstr(
            mpmath.erfc(1000), 30, strip_zeros=False
        )


def test_summary_figures_match_their_data():
    summaries = Sample(mean=4, sd=2, size=3), Sample(mean="1.5", sd="0.5", size=3)
    assert repr(behrens_test(*summaries)) == repr(behrens_test([2, 4, 6], [1, "1.5", 2]))


def test_one_sided_tests_are_the_halves_of_a_two_sided_one():
    both = behrens_test(FIRST, SECOND, level="0.9")
    less, greater = (behrens_test(FIRST, SECOND, alternative=side) for side in ("less", "greater"))
    assert float(greater.p_value) == float(both.p_value) / 2
    assert float(less.p_value) == pytest.approx(1 - float(greater.p_value))
    assert [str(end) for end in less.interval] == ["-inf", str(both.interval[1])]
    assert [str(end) for end in greater.interval] == [str(both.interval[0]), "inf"]
    assert str(behrens_test(SECOND, FIRST, alternative="less").p_value) == str(greater.p_value)


def test_an_end_of_the_interval_is_just_significant():
    end = str(behrens_test(FIRST, SECOND).interval[0])
    assert behrens_test(FIRST, SECOND, difference=end).p_value.to_digits(45) == "0.05" + "0" * 44


def test_equal_means_give_an_exact_zero_and_p_of_one():
    result = behrens_test([1, 2, 3], [0, 2, 4, 2], digits=3)
    assert (str(result.statistic), str(result.p_value)) == ("0", "1.00")
    assert result.p_value.compare(1) == 0
    median = behrens_test([1, 2, 3], [0, 2, 4, 2], alternative="less", level="0.5")
    assert str(median.interval[1]) == "0"
    assert median.p_value.compare("0.5") == 0


def test_exact_ties_and_zeros_end():
    result = behrens_test([2, 4], [0, 2], alternative="greater", level="0.75", digits=1)
    assert (str(result.p_value), str(result.theta_deg)) == ("0.2", "4e+1")
    assert str(result.interval[0]) == "0"
    eighth = behrens_test([0, 2], Sample(mean=0, sd=2, size=2), digits=1)
    assert (str(eighth.p_value), eighth.p_value.compare("0.75")) == ("0.8", 0)
    sides = Sample(mean="1.25", sd=6, size=4), Sample(mean=0, sd=8, size=4)
    assert str(behrens_test(*sides, digits=1).statistic) == "0.2"


def test_a_known_variance_with_an_irrational_d_gives_every_digit():
    # The error is a standard normal plus a Cauchy variate, so d = 3/√2.
    first, second = Sample(mean=3, sd=1, size=1, known=True), [-1, 1]
    with mpmath.workdps(50):
        tail = mpmath.quad(
            lambda z: mpmath.npdf(z) * (0.5 - mpmath.atan(3 - z) / mpmath.pi), range(-16, 17)
        )
        expected = mpmath.nstr(2 * tail, 40, strip_zeros=False)
    assert str(behrens_test(first, second, digits=40).p_value) == expected


def test_the_angle_is_not_rounded():
    # The second variance is all but zero, so the test is all but Student's on the first sample.
    tiny = Sample(mean=0, sd="1e-40", size=5)
    result = behrens_test([1, 2, 4], tiny)
    assert result.theta_deg.compare(90) < 0
    assert float(result.p_value) == pytest.approx(stats.ttest_1samp([1, 2, 4], 0).pvalue)


def test_results_pickle():
    result = behrens_test(FIRST, SECOND, digits=10)
    assert repr(pickle.loads(pickle.dumps(result))) == repr(result)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: behrens_test([1], SECOND), "first sample has too few observations: 1.* least 2"),
        (lambda: behrens_test(FIRST, []), "second sample has too few observations: 0"),
        (lambda: behrens_test(FIRST, [Fraction(1, 2), 0.5]), "second sample has zero variance"),
        (lambda: behrens_test(FIRST, [1, None]), "observation 2 of the second sample = None"),
        (lambda: behrens_test(3, SECOND), "first sample = 3 must be a sequence"),
        (lambda: behrens_test(FIRST, SECOND, level=95), "level = 95 must be above 0 and below 1"),
        (lambda: behrens_test(FIRST, SECOND, alternative="both"), "alternative = both must be"),
        (lambda: behrens_test(FIRST, SECOND, difference="inf"), "difference = inf must be finite"),
        (lambda: behrens_test(FIRST, SECOND, digits=0), "digits = 0"),
        (lambda: Sample(mean=0, sd=0, size=5, name="A"), "A has zero variance"),
        (lambda: Sample(mean=0, sd=-1, size=5), "negative sd"),
        (lambda: Sample(mean=0, sd=1, size="2.5"), "size of the sample = 2.5 must be"),
        (lambda: Sample.from_data([], known_sd=1), "too few observations: 0.* least 1"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
