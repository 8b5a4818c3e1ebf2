import math
import pickle
from decimal import Context, Decimal
from fractions import Fraction

import mpmath
import pytest
from flint import arb, fmpq
from hypothesis import example, given, settings
from hypothesis import strategies as st

from oracle import Behrens, Normal, StudentT
from oracle.numerics.certified import certify

# Short decimals, rich in ties and in carries to the next power of ten.
decimals = st.builds(
    lambda sign, digits, power: Decimal(f"{sign}{digits}e{power}"),
    st.sampled_from("+-"),
    st.text("014599", min_size=1, max_size=8),
    st.integers(-340, 310) | st.integers(-12, 4),
)


def certified(number, digits):
    return certify(lambda bits: fmpq(*number.as_integer_ratio()), digits)


@settings(max_examples=500)
@given(decimals, st.integers(1, 8))
@example(Decimal("2.5"), 1)
@example(Decimal("9.5"), 1)
@example(Decimal("0.99949"), 3)
def test_digits_are_rounded_as_decimal_rounds_them(number, digits):
    shown = Decimal(str(certified(number, digits)))
    assert shown == Context(prec=digits).plus(number)
    assert len(shown.as_tuple().digits) == (digits if number else 1)


@settings(max_examples=300)
@given(decimals, st.integers(0, 9))
def test_decimal_places_are_rounded_as_decimal_rounds_them(number, places):
    expected = number.quantize(Decimal(10) ** -places, context=Context(prec=400))
    shown = Decimal(certified(number, 1).to_decimals(places))
    assert (shown, shown.as_tuple().exponent) == (expected, -places)


@settings(max_examples=300)
@given(decimals.filter(bool))
@example(Decimal(2**53 + 1))
@example(Decimal(2**53 + 3))
@example(Decimal("2.4703282292062327e-324"))
@example(Decimal("-2.4703282292062328e-324"))
@example(Decimal(2**1024 - 2**970))
@example(Decimal(2**1024 - 2**970 - 1))
def test_float_is_the_nearest_double_whatever_the_digits(number):
    assert float(certified(number, 1)).hex() == float(number).hex()


def test_a_value_refines_itself_on_request():
    value = StudentT(10).isf("0.025", digits=2)
    assert (str(value), value.digits) == ("2.2", 2)
    assert float(value) == 2.228138851986275
    assert value.to_digits(30) == "2.22813885198627474839549066320"
    assert value.compare("2.2281388519862747483954906632018") == 1
    assert value.compare(math.inf) == -1


def test_mpmath_reads_a_value():
    with mpmath.workdps(40):
        value = mpmath.mpf(Normal().cdf(mpmath.mpf(1) / 3))
        assert abs(value - mpmath.ncdf(mpmath.mpf(1) / 3)) < 1e-39
    assert mpmath.mpf(Normal().ppf(0)) == -mpmath.inf


def test_values_and_laws_pickle():
    law = pickle.loads(pickle.dumps(Behrens(13, 10, Fraction(21))))
    assert pickle.loads(pickle.dumps(law.isf("0.005", digits=3))).to_digits(8) == "3.1031685"


@pytest.mark.parametrize(
    "enclose",
    [
        lambda bits: arb.nan(),
        lambda bits: arb(1, 0.001),
        lambda bits: arb(0, arb(2) ** -bits),
        lambda bits: arb(1.0625, arb(2) ** -bits),
    ],
    ids=["nan", "never tight", "unproved zero", "unproved tie"],
)
def test_a_ball_that_never_settles_raises(enclose):
    with pytest.raises(ArithmeticError, match="could not be certified"):
        certify(enclose, 4)
