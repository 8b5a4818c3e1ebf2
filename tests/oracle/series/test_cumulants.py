"""Edgeworth and Cornish-Fisher against routes that use neither Lagrange's formula nor ours."""

from decimal import Decimal
from fractions import Fraction
from itertools import repeat
from math import comb, factorial

import pytest
from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly
from hypothesis import given
from hypothesis import strategies as st

from oracle.series import cornish_fisher, edgeworth
from oracle.series.expansion import X

RATIONALS = st.builds(fmpq, st.integers(-30, 30), st.integers(1, 7))
POSITIVE = st.builds(fmpq, st.integers(1, 30), st.integers(1, 7))


def hermite(n):
    previous, current = fmpq_poly(), fmpq_poly([1])
    for k in range(n):
        previous, current = current, X * current - k * previous
    return current


def in_x(series, **values):
    """Each term as a polynomial in x alone."""
    terms = []
    for term in series.terms:
        total = fmpq_poly()
        for powers, polynomial in term.items():
            for name, power in zip(series.symbols, powers, strict=True):
                polynomial = polynomial * fmpq(values.get(name, 0)) ** power
            total += polynomial
        terms.append(total)
    return terms


def test_the_first_two_adjustments_are_the_textbook_ones():
    series = cornish_fisher(2)
    assert series.symbols == ("a", "b", "c", "d")
    assert series.terms[1] == {(1, 0, 0, 0): 1, (0, 0, 1, 0): (X**2 - 1) / 6}
    assert series.terms[2] == {
        (0, 1, 0, 0): X / 2,
        (0, 0, 0, 1): (X**3 - 3 * X) / 24,
        (0, 0, 2, 0): -(2 * X**3 - 5 * X) / 36,
    }


def test_edgeworths_terms_are_hermite_polynomials():
    series = edgeworth(8)
    assert series.coefficient(c=1) == hermite(2) / 6
    assert series.coefficient(c=2) == hermite(5) / 72
    assert series.coefficient(a=1, b=1, c=1, d=2) == hermite(13) / (2 * 6 * 2 * 24**2)
    assert series.coefficient(j=1) == hermite(9) / factorial(10)


def test_a_shifted_and_scaled_normal_gives_the_binomial_series():
    order, a, b = 10, fmpq(2, 3), fmpq(1, 5)
    expected = [fmpq_poly() for _ in range(order + 1)]
    expected[1] += a
    for j in range(order // 2 + 1):  # √(1 + b)
        expected[2 * j] += X * b**j * fmpq((-1) ** j * comb(2 * j, j), 4**j * (1 - 2 * j))
    assert in_x(cornish_fisher(order), a=a, b=b) == expected


def test_a_polynomial_of_a_normal_variate_is_recovered_from_its_cumulants():
    """Y = Z + ε·Z² + ε²·Z³ is its own quantile function, so all else must cancel."""
    order = 7
    z, step = fmpq_mpoly_ctx.get(("z", "step"), "lex").gens()
    y, moments, cumulants = z + step * z**2 + step**2 * z**3, [fmpq_poly([1])], [None]
    for n in range(1, order + 3):
        moment = fmpq_poly()
        for (degree, power), coefficient in (y**n).terms():
            moment += coefficient * abs(hermite(int(degree))[0]) * X ** int(power)
        moments.append(moment)
        lower = (comb(n - 1, j - 1) * cumulants[j] * moments[n - j] for j in range(1, n))
        cumulants.append(moment - sum(lower, fmpq_poly()))
    excesses = [cumulants[1], cumulants[2] - 1, *cumulants[3:]]
    by_power = [fmpq_poly() for _ in range(order + 1)]
    for term in cornish_fisher(order).terms:
        for powers, polynomial in term.items():
            monomial = fmpq_poly([1])
            for excess, power in zip(excesses, powers, strict=True):
                monomial *= excess**power
            for k in range(order + 1):
                by_power[k] += monomial[k] * polynomial
    assert by_power == [X, X**2, X**3] + [0] * (order - 2)


@given(st.lists(RATIONALS, min_size=8, max_size=8))
def test_the_quantile_put_into_the_tail_gives_the_normal_tail(values):
    order, symbols = 6, dict(zip("abcdefgh", values, strict=True))
    context = fmpq_mpoly_ctx.get(("x", "step"), "lex")
    x, step = context.gens()

    def graded(polynomials):
        terms = ((k, j, c) for k, p in enumerate(polynomials) for j, c in enumerate(p.coeffs()))
        return context.from_dict({(j, k): c for k, j, c in terms})

    shift = graded(in_x(cornish_fisher(order), **symbols)) - x
    tail = graded(in_x(edgeworth(order), **symbols))
    # Taylor's series of Q + φ·A about x, less Q(x), over φ(x).
    total, derivative, power = tail, tail.derivative(0) - x * tail - 1, shift
    for j in range(1, order + 1):
        total += power * derivative / factorial(j)
        derivative, power = derivative.derivative(0) - x * derivative, power * shift
        power %= step ** (order + 1)
    assert (total % step ** (order + 1)).is_zero()


@given(RATIONALS, POSITIVE, st.lists(RATIONALS, min_size=5, max_size=5), RATIONALS, POSITIVE)
def test_given_cumulants_agree_with_the_symbols(first, second, higher, mean, sd):
    own = {"cumulants": [first, second, *higher], "mean": mean, "variance": sd**2}
    standard = [(first - mean) / sd, second / sd**2 - 1]
    standard += [value / sd**j for j, value in enumerate(higher, 3)]
    symbols = dict(zip("abcdefg", standard, strict=True))
    assert in_x(edgeworth(5, **own), sd=sd) == in_x(edgeworth(5), **symbols)
    expected = [sd * term for term in in_x(cornish_fisher(5), **symbols)]
    expected[0] += mean
    assert in_x(cornish_fisher(5, **own), sd=sd) == expected


def test_cumulants_may_be_any_exact_numbers_in_any_ordered_collection():
    expected = cornish_fisher(2, cumulants=[1, 2, fmpq(1, 10), fmpq(1, 4)])
    assert cornish_fisher(2, cumulants=("1", Fraction(2), Decimal("0.1"), 0.25)) == expected
    assert cornish_fisher(2, cumulants=iter([1, 2, "0.1", "1/4", "inf"])) == expected
    assert cornish_fisher(3, cumulants=repeat(5)) == cornish_fisher(3, cumulants=[5] * 5)


@pytest.mark.parametrize("derive", [cornish_fisher, edgeworth])
@pytest.mark.parametrize(
    ("order", "keywords", "message"),
    [
        (2, {"cumulants": [0, 1, 2]}, "order 2 needs 4 cumulants, not 3"),
        (1, {"cumulants": "012"}, "must be a list of numbers"),
        (1, {"cumulants": {0, 1, 2}}, "must be a list of numbers"),
        (1, {"cumulants": {1: 0, 2: 1, 3: 2}}, "must be a list of numbers"),
        (1, {"cumulants": 3}, "must be a list of numbers"),
        (1, {"cumulants": [0, 0, 1]}, "cumulant 2 = 0 must be positive"),
        (1, {"cumulants": [0, 1, "inf"]}, "cumulant 3 = inf must be finite"),
        (1, {"cumulants": [0, 1, float("nan")]}, "cumulant 3 = nan is not a number"),
        (1, {"cumulants": [0, 1, 1], "variance": -1}, "variance = -1 must be positive"),
        (1, {"mean": 1}, "mean and variance need cumulants"),
        (60, {"cumulants": ["1e-9999"] * 62}, "cumulant 1 = 1e-9999 is too long for order 60"),
        (100_000, {"cumulants": repeat(1)}, "order = 100000 must be a whole number from 0 to 60"),
    ],
)
def test_bad_cumulants_are_refused_by_name(derive, order, keywords, message):
    with pytest.raises(ValueError, match=message):
        derive(order, **keywords)
