"""Reading and evaluating an expansion, and the limits on its order."""

import pytest
from flint import arb, fmpq

from oracle import series
from oracle.series.expansion import X

DERIVATIONS = [
    series.behrens_quantile,
    series.behrens_tail,
    series.t_quantile,
    series.chi2_quantile,
    series.z_quantile,
    series.cornish_fisher,
    series.edgeworth,
]


def test_a_coefficient_is_found_by_its_powers():
    chi2 = series.chi2_quantile(3)
    assert chi2.order == 3
    assert chi2.coefficient() == 2 * (X**2 - 1) / 3
    assert chi2.coefficient(sd=-1) == (X**3 - 7 * X) / 9
    assert chi2.coefficient(sd=-9) == 0
    with pytest.raises(ValueError, match="u is not among the symbols sd"):
        chi2.coefficient(u=1)


def test_terms_are_exact_for_rationals_and_enclosed_for_balls():
    z = series.z_quantile(6)
    values = {"x": fmpq(5, 3), "sd": fmpq(2, 7), "delta": fmpq(-1, 30)}
    balls = z.evaluate(**{name: arb(value) for name, value in values.items()})
    for exact, ball in zip(z.evaluate(**values), balls, strict=True):
        assert ball.lower().fmpq() <= exact <= ball.upper().fmpq()
        assert ball.rel_accuracy_bits() > 30


def test_a_symbol_may_be_a_ball_around_zero():
    terms = series.z_quantile(4).evaluate(arb(1), sd=arb(1), delta=arb(0, 1e-9))
    assert all(term.is_finite() for term in terms)


def test_a_missing_symbol_is_named():
    with pytest.raises(ValueError, match="no value was given for delta"):
        series.z_quantile(1).evaluate(fmpq(1), sd=fmpq(1))


@pytest.mark.parametrize("derive", DERIVATIONS)
def test_order_zero_has_one_term(derive):
    assert len(derive(0).terms) == 1


@pytest.mark.parametrize("derive", DERIVATIONS)
@pytest.mark.parametrize(
    "order", [-1, 100_000, pytest.param(10**5000, id="vast"), 2.0, "2", True, None]
)
def test_a_bad_order_is_refused(derive, order):
    with pytest.raises(ValueError, match=r"order = .* must be a whole number from 0 to \d+"):
        derive(order)
