import math

import pytest

from oracle import Behrens, Beta, ChiSquared, F, Gamma, Normal, StudentT


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: StudentT(0), "df = 0 must be from 1e-6 to 1e15, or inf"),
        (lambda: StudentT("-inf"), "df = -inf must be from 1e-6 to 1e15, or inf"),
        (lambda: StudentT("ten"), "df = ten is not a number"),
        (lambda: StudentT(None), "df = None is not a number"),
        (lambda: StudentT(True), "df = True is not a number"),
        (lambda: ChiSquared(math.inf), "df = inf must be from 1e-6 to 1e15"),
        (lambda: F(3, "2e15"), "df2 = 2e15 must be from 1e-6 to 1e15, or inf"),
        (lambda: Beta(1, -2), "b = -2 must be from 1e-6 to 1e15"),
        (lambda: Gamma(math.nan), "a = nan is not a number"),
        (lambda: Behrens("0.09", 3, 4), "df1 = 0.09 must be from 0.1 to 1e12, or inf"),
        (lambda: Behrens(2, 3, 91), "theta_deg = 91 must be from 0 to 90"),
        (lambda: Normal().ppf(1.5), "p = 1.5 must be from 0 to 1"),
        (lambda: Normal().isf("-1e-9"), "p = -1e-9 must be from 0 to 1"),
        (lambda: Normal().isf("1e-99999999999"), "p = 1e-99999999999 is out of range"),
        (lambda: Normal().cdf("1/0"), "x = 1/0 is not a number"),
        (lambda: Normal().cdf(1, digits=0), "digits = 0 must be a whole number from 1 to 1000"),
        (lambda: Normal().cdf(1, digits=10**9), "digits = 1000000000 must be"),
        (lambda: Normal().cdf(1, digits=2.5), "digits = 2.5 must be"),
        (lambda: Normal().ppf(0, method="quad"), "method = quad must be auto or integral"),
    ],
)
def test_the_error_names_the_parameter_its_value_and_the_range(call, message):
    with pytest.raises(ValueError) as raised:
        call()
    assert str(raised.value).startswith(message)


def test_the_double_nearest_a_limit_counts_as_the_limit():
    assert str(StudentT(1e-6).cdf(1, digits=5)) == str(StudentT("1e-6").cdf(1, digits=5))


def test_what_cannot_be_certified_raises():
    with pytest.raises(ArithmeticError, match="could not be certified"):
        Normal().sf("1e100000")
