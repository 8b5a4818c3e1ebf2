from math import factorial

import pytest
from flint import arb, fmpq
from hypothesis import given
from hypothesis import strategies as st

from checks.properties.remainders import remainder_fault

EXPONENTIAL = [fmpq(1, factorial(k)) for k in range(6)]


def exponential(n, bits):
    return arb(fmpq(1, n)).exp()


def test_a_true_series_passes():
    assert remainder_fault(lambda bits: EXPONENTIAL, exponential, start=10**5) is None


@pytest.mark.parametrize("index", range(5))
def test_an_error_of_1e_minus_12_in_any_coefficient_fails(index):
    altered = [value + fmpq(k == index, 10**12) for k, value in enumerate(EXPONENTIAL)]
    assert "grows from" in remainder_fault(lambda bits: altered, exponential, start=10**5)


def test_a_wrong_next_term_fails():
    altered = [*EXPONENTIAL[:-1], fmpq(1, 121)]
    fault = remainder_fault(lambda bits: altered, exponential, start=10**5)
    assert fault.startswith("the remainder after 6 terms")


@given(st.fractions(-2, 2, max_denominator=64))
def test_a_remainder_that_changes_sign_between_the_sizes_passes(crossing):
    start, slope = 1000, fmpq(crossing.numerator, crossing.denominator)

    def truth(n, bits):
        return 1 + slope / n - fmpq(start, n**2)

    assert remainder_fault(lambda bits: [fmpq(1)], truth, start=start) is None


def test_a_series_that_ends_passes():
    series = [fmpq(1, 3), fmpq(0), fmpq(0)]
    assert remainder_fault(lambda bits: series, lambda n, bits: fmpq(1, 3), start=100) is None


@pytest.mark.parametrize("ball", [arb(1, 0.001), arb.nan()])
def test_a_vague_truth_is_undecided_and_not_a_pass(ball):
    with pytest.raises(ArithmeticError, match="not resolved"):
        remainder_fault(lambda bits: EXPONENTIAL, lambda n, bits: ball, start=100)
