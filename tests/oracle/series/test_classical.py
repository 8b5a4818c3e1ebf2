"""The series of t, χ² and z satisfy, exactly, equations that their derivations do not use."""

from math import factorial

import pytest
from flint import fmpq, fmpq_mpoly_ctx

from oracle.series import chi2_quantile, t_quantile, z_quantile

RING = fmpq_mpoly_ctx.get(("x", "step", "ratio"), "lex")
X, STEP, RATIO = RING.gens()


def in_ring(series, monomial):
    return sum(
        coefficient * X**degree * monomial(*powers)
        for term in series.terms
        for powers, polynomial in term.items()
        for degree, coefficient in enumerate(polynomial.coeffs())
    )


def residual(y, numerator, denominator, order):
    """A quantile y(x) has y'' + x·y' + y'²·f'/f = 0, where f'/f = numerator/denominator.

    Among polynomials in x this fixes every term, since D² - x·D - 1 sends none but 0 to 0.
    """
    slope = y.derivative("x")
    total = denominator * (slope.derivative("x") + X * slope) + numerator * slope**2
    return total % STEP ** (order + 1)


def exponential(value, order):
    total = RING.constant(1)
    for j in range(order, 0, -1):
        total = (1 + total * value / j) % STEP ** (order + 1)
    return total


def test_t_solves_its_differential_equation():
    order = 20
    t = in_ring(t_quantile(order), lambda u: STEP**u)
    assert residual(t, -(1 + STEP) * t, 1 + STEP * t**2, order).is_zero()
    assert not residual(t + X * STEP**order, -(1 + STEP) * t, 1 + STEP * t**2, order).is_zero()


def test_chi2_solves_its_differential_equation():
    order = 24
    # With step = 1/sd, y = (χ² - df)/sd has f'/f = -(y + 2·step)/(1 + 2·step·y).
    y = (in_ring(chi2_quantile(order), lambda sd: STEP ** (2 - sd)) - fmpq(1, 2)) / STEP
    assert residual(y, -(y + 2 * STEP), 1 + 2 * STEP * y, order).is_zero()


def test_z_solves_its_differential_equation():
    order = 12
    # With step = sd and ratio = delta/sd², y = z/sd; 1/df1 and 1/df2 are step²·(1 ± ratio/2).
    y = in_ring(z_quantile(order), lambda sd, delta: STEP ** (sd + 2 * delta - 1) * RATIO**delta)
    growth = exponential(2 * STEP * y, order + 1)
    denominator = (1 + RATIO / 2) + (1 - RATIO / 2) * growth
    assert residual(y, (1 - growth) / STEP, denominator, order).is_zero()


def test_z_with_equal_df_is_the_inverse_sinh_of_t():
    order = 12
    z = in_ring(z_quantile(order), lambda sd, delta: 0 if delta else STEP**sd)
    sinh = sum(z**j % STEP ** (order + 2) / factorial(j) for j in range(1, order + 2, 2))
    assert sinh == STEP * in_ring(t_quantile(order // 2), lambda u: STEP ** (2 * u))


@pytest.mark.parametrize("derive", [t_quantile, chi2_quantile, z_quantile])
def test_a_longer_series_begins_with_the_shorter(derive):
    longest = derive(7)
    for order in range(7):
        assert derive(order).terms == longest.terms[: order + 1]
