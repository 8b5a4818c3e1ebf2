"""Both routes against plain mpmath quadrature of the textbook densities, which uses no Arb."""

import pytest
from mpmath import mp, mpf

from oracle import Behrens, Beta, ChiSquared, F, FisherZ, Gamma, Normal, StudentT


def student(df):
    if df == mp.inf:
        return lambda x: mp.exp(-x * x / 2) / mp.sqrt(2 * mp.pi)
    scale = 1 / (mp.sqrt(df) * mp.beta(0.5, df / 2))
    return lambda x: scale * (1 + x * x / df) ** (-(df + 1) / 2)


def gamma(a, rate=1):
    return lambda x: rate**a * x ** (a - 1) * mp.exp(-rate * x) / mp.gamma(a)


def beta(a, b):
    return lambda x: x ** (a - 1) * (1 - x) ** (b - 1) / mp.beta(a, b)


def variance_ratio(m, n):
    if n == mp.inf:
        return gamma(m / 2, m / 2)
    if m == mp.inf:
        return lambda x: gamma(n / 2, n / 2)(1 / x) / x**2
    scale = (m / n) ** (m / 2) / mp.beta(m / 2, n / 2)
    return lambda x: scale * x ** (m / 2 - 1) * (1 + m * x / n) ** (-(m + n) / 2)


def half_log_ratio(m, n):
    ratio = variance_ratio(m, n)
    return lambda z: 2 * mp.exp(2 * z) * ratio(mp.exp(2 * z))


# Family, parameters, density, a point, and the ends of the integrals.
CASES = [
    (Normal, (), lambda: student(mp.inf), "1.25", "-inf", "inf"),
    (StudentT, ("7.5",), student, "-2.5", "-inf", "inf"),
    (StudentT, ("300",), student, "3", "-inf", "inf"),
    (ChiSquared, ("9",), lambda df: gamma(df / 2, mpf(0.5)), "21", "0", "inf"),
    (Gamma, ("3.25",), gamma, "0.75", "0", "inf"),
    (Beta, ("2.5", "4.75"), beta, "0.625", "0", "1"),
    (F, ("5", "11.5"), variance_ratio, "3.5", "0", "inf"),
    (F, ("6", "inf"), variance_ratio, "2", "0", "inf"),
    (F, ("inf", "9"), variance_ratio, "0.5", "0", "inf"),
    (FisherZ, ("24", "60"), half_log_ratio, "0.25", "-9", "9"),
    (FisherZ, ("12", "12"), half_log_ratio, "-0.125", "-9", "9"),
]


def assert_all_functions_match(law, x, density, lower, upper):
    expected = {"pdf": density, "cdf": lower, "sf": upper}
    expected |= {"logcdf": mp.log(lower), "logsf": mp.log(upper)}
    for method in ("auto", "integral"):
        for function, value in expected.items():
            found = getattr(law, function)(x, 30, method)
            assert abs(mpf(str(found)) / value - 1) < 1e-25, (function, method)
        for found in (law.ppf(lower, 30, method), law.isf(upper, 30, method)):
            assert abs(mpf(str(found)) / x - 1) < 1e-25, method


@pytest.mark.parametrize(("family", "parameters", "density_of", "x", "low", "high"), CASES)
def test_the_textbook_densities(family, parameters, density_of, x, low, high):
    with mp.workdps(32):
        density, x = density_of(*map(mpf, parameters)), mpf(x)
        lower, upper = (mp.quad(density, sorted([mpf(end), x])) for end in (low, high))
        assert_all_functions_match(family(*parameters), x, density(x), lower, upper)


@pytest.mark.parametrize(
    ("df1", "df2", "theta", "d"),
    [("6", "4.5", "35", "2.5"), ("inf", "6", "60", "1.75"), ("3", "5", "30", "4")],
)
def test_behrens_is_the_convolution_of_two_student_laws(df1, df2, theta, d):
    with mp.workdps(32):
        m, n, angle, d = mpf(df1), mpf(df2), mp.radians(mpf(theta)), mpf(d)
        sine, cosine, first, second = mp.sin(angle), mp.cos(angle), student(m), student(n)

        def convolved(other):
            cuts = [-mp.inf, -3, 0, d / sine, d / sine + 4, mp.inf]
            return mp.quad(lambda t: first(t) * other((d - t * sine) / cosine), cuts)

        def second_tail(t):
            half = mp.betainc(n / 2, 0.5, 0, n / (n + t * t), regularized=True) / 2
            return half if t > 0 else 1 - half

        with mp.workdps(29):
            density, upper = convolved(second) / cosine, convolved(second_tail)
        assert_all_functions_match(Behrens(df1, df2, theta), d, density, 1 - upper, upper)
