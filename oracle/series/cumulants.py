"""The Edgeworth and Cornish-Fisher expansions, for symbolic cumulants or for given ones."""

from collections.abc import Iterable, Sequence
from itertools import islice
from math import factorial
from string import ascii_lowercase

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from oracle.numerics.exact import Number, describe, is_sequence, to_finite
from oracle.series.expansion import Expansion, Term, X, check_order, collect
from oracle.series.operators import quantile_polynomials, tail_polynomials

MAX_SYMBOLIC_ORDER = 16
MAX_NUMERIC_ORDER = 60
# The time grows as order³ times the bits of the inputs; this much takes about ten seconds.
_MAX_WORK = 15_000_000


def edgeworth(
    order: int,
    *,
    cumulants: Iterable[Number] | None = None,
    mean: Number | None = None,
    variance: Number | None = None,
) -> Expansion:
    """The series A in P(Y > m + sd·x) = Q(x) + φ(x)·A(x), with Q and φ those of the normal.

    The arguments and symbols are those of `cornish_fisher`.
    """
    if cumulants is None:
        return _symbolic(tail_polynomials(_symbolic_exponent(order, mean, variance)))
    _, exponent = _numeric_exponent(order, cumulants, mean, variance)
    tails = tail_polynomials(exponent)
    return Expansion(("sd",), tuple(_scaled(tail, -k) for k, tail in enumerate(tails)))


def cornish_fisher(
    order: int,
    *,
    cumulants: Iterable[Number] | None = None,
    mean: Number | None = None,
    variance: Number | None = None,
) -> Expansion:
    """A quantile in terms of the normal deviate x that has the same tail probability.

    The expansion is about a normal distribution of mean m and variance v = sd². Without
    ``cumulants`` it gives (y - m)/sd in the symbols of Fisher and Cornish (1960):
    a = (κ1 - m)/sd, b = κ2/v - 1, c = κ3/sd³, d = κ4/sd⁴, and so on.

    With ``cumulants`` κ1, κ2, ... (order k needs k + 2 of them) it gives y itself, and the only
    symbol is sd, which is seldom rational. ``mean`` and ``variance`` are m and v, by default
    κ1 and κ2.
    """
    if cumulants is None:
        tails = tail_polynomials(_symbolic_exponent(order, mean, variance))
        return _symbolic(quantile_polynomials(tails))
    centre, exponent = _numeric_exponent(order, cumulants, mean, variance)
    adjustments = quantile_polynomials(tail_polynomials(exponent))
    leading: Term = {(0,): fmpq_poly([centre]), (1,): X} if centre else {(1,): X}
    later = (_scaled(adjustments[k], 1 - k) for k in range(1, order + 1))
    return Expansion(("sd",), (leading, *later))


def needed_cumulants(order: int, cumulants: Iterable[Number]) -> list[Number]:
    """The first order + 2 cumulants. Later ones are not read, so they may be infinite."""
    check_order(order, MAX_NUMERIC_ORDER)
    if not is_sequence(cumulants):
        raise ValueError(f"cumulants = {describe(cumulants)} must be a list of numbers, κ1 first")
    given = list(islice(cumulants, order + 2))
    if len(given) < order + 2:
        raise ValueError(f"order {order} needs {order + 2} cumulants, not {len(given)}")
    return given


def _symbolic_exponent(
    order: int, mean: Number | None, variance: Number | None
) -> list[fmpq_mpoly]:
    check_order(order, MAX_SYMBOLIC_ORDER)
    if mean is not None or variance is not None:
        raise ValueError("mean and variance need cumulants: a and b stand for them otherwise")
    context = fmpq_mpoly_ctx.get(("x", *ascii_lowercase[: order + 2]), "lex")
    return _graded(context, context.gens()[1:])


def _numeric_exponent(
    order: int, cumulants: Iterable[Number], mean: Number | None, variance: Number | None
) -> tuple[fmpq, list[fmpq_mpoly]]:
    """The centre m, and the exponent with its part of order k multiplied by sd^k."""
    given = needed_cumulants(order, cumulants)
    first, second, *higher = (
        _finite(value, f"cumulant {j}", order, max(j - 2, 1)) for j, value in enumerate(given, 1)
    )
    centre = first if mean is None else _finite(mean, "mean", order)
    spread = second if variance is None else _finite(variance, "variance", order)
    if second <= 0:
        raise ValueError(f"cumulant 2 = {describe(given[1])} must be positive")
    if spread <= 0:
        raise ValueError(f"variance = {describe(variance)} must be positive")
    context = fmpq_mpoly_ctx.get(("x",), "lex")
    excesses = [first - centre, second - spread, *(value / spread for value in higher)]
    return centre, _graded(context, [context.constant(value) for value in excesses])


def _finite(value: Number, name: str, order: int, first_order: int = 1) -> fmpq:
    """An exact input, short enough to be raised to the power order/first_order in good time."""
    exact = to_finite(value, name)
    most_bits = first_order * _MAX_WORK // (order + 2) ** 3
    if exact.height_bits() > most_bits:
        raise ValueError(
            f"{name} = {describe(value)} is too long for order {order}: as a fraction it may have "
            f"{most_bits * 3 // 10} digits above and below; round it, rescale, or lower the order"
        )
    return exact


def _graded(context: fmpq_mpoly_ctx, excesses: Sequence[fmpq_mpoly]) -> list[fmpq_mpoly]:
    """Sort a, b, c, d, e, ... by order of magnitude: 1, 2, 1, 2, 3, ..."""
    x = context.gen(0)
    exponent = [context.constant(0) for _ in excesses[1:]]
    for j, excess in enumerate(excesses, 1):
        order = j if j <= 2 else j - 2
        if order < len(exponent):
            exponent[order] += excess * x**j / factorial(j)
    return exponent


def _symbolic(parts: Sequence[fmpq_mpoly]) -> Expansion:
    return Expansion(tuple(parts[0].context().names()[1:]), tuple(map(collect, parts)))


def _scaled(part: fmpq_mpoly, power: int) -> Term:
    return {} if part.is_zero() else {(power,): collect(part)[()]}
