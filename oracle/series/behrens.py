"""Behrens' tail and quantile in powers of 1/df1 and 1/df2.

Each form works in a context of as few generators as it can: a term that is homogeneous in two
symbols is known once one of them is set to 1.
"""

from collections import defaultdict
from collections.abc import Callable
from math import comb
from typing import Literal

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from oracle.series.expansion import Expansion, Powers, Term, check_order, collect
from oracle.series.mixtures import mixture_tails
from oracle.series.operators import quantile_polynomials

Form = Literal["reciprocal", "harmonic", "df1-infinite"]
Finish = Callable[[list[fmpq_mpoly]], list[fmpq_mpoly]]

MAX_ORDERS: dict[Form, int] = {"reciprocal": 16, "harmonic": 16, "df1-infinite": 30}
_MAX_ORDER_AT_RATIO = 24


def behrens_quantile(order: int, *, form: Form = "reciprocal") -> Expansion:
    """Behrens' d in terms of the normal deviate x that has the same tail probability.

    The symbols depend on ``form``:

    - ``"reciprocal"``: u1 = 1/df1, u2 = 1/df2, s = sin θ and c = cos θ. The term of order r is
      homogeneous in s and c, of degree 4r.
    - ``"harmonic"``: sigma = 1/df1 + 1/df2, delta = 1/df2 - 1/df1, and cos2, cos4, cos6, ... for
      cos 2θ, cos 4θ, cos 6θ, ..., of which a monomial has at most one.
    - ``"df1-infinite"``: u2, s and c.
    """
    return _derive(order, form, quantile_polynomials)


def behrens_tail(order: int, *, form: Form = "reciprocal") -> Expansion:
    """The series A in P(d > x) = Q(x) + φ(x)·A(x), in the symbols of `behrens_quantile`."""
    return _derive(order, form, list)


def behrens_quantile_at_ratio(order: int, ratio: fmpq) -> Expansion:
    """The quantile in u2, s and c when df2/df1 = ratio, which reaches higher orders in time."""
    check_order(order, _MAX_ORDER_AT_RATIO)
    return _in_reciprocals(order, quantile_polynomials, ratio)


def _derive(order: int, form: Form, finish: Finish) -> Expansion:
    if form not in MAX_ORDERS:
        raise ValueError(f"form must be one of {', '.join(MAX_ORDERS)}, not {form!r}")
    check_order(order, MAX_ORDERS[form])
    if form == "harmonic":
        return _in_harmonics(order, finish)
    return _in_reciprocals(order, finish, fmpq(0) if form == "df1-infinite" else None)


def _in_reciprocals(order: int, finish: Finish, ratio: fmpq | None) -> Expansion:
    context = fmpq_mpoly_ctx.get(("x", "u1", "sin_squared"), "lex")
    _, u1, sin_squared = context.gens()
    one = context.constant(1)
    components = [(sin_squared, u1 if ratio is None else ratio * one), (one, one)]
    first = 0 if ratio is None else 1  # a known ratio leaves no u1
    terms = tuple(
        {
            (i, r - i, 2 * j, 4 * r - 2 * j)[first:]: polynomial
            for (i, j), polynomial in sorted(collect(part).items(), reverse=True)
        }
        for r, part in enumerate(finish(mixture_tails(order, components)))
    )
    return Expansion(("u1", "u2", "s", "c")[first:], terms)


def _in_harmonics(order: int, finish: Finish) -> Expansion:
    _, delta, cosine = fmpq_mpoly_ctx.get(("x", "delta", "cos2"), "lex").gens()
    components = [((1 - cosine) / 2, (1 - delta) / 2), ((1 + cosine) / 2, (1 + delta) / 2)]
    multiples = range(1, 2 * order + 1)
    terms: list[Term] = [
        {
            (r - j, j, *(int(k == multiple) for multiple in multiples)): polynomial
            for (j, k), polynomial in sorted(_to_multiple_angles(collect(part)).items())
            if polynomial
        }
        for r, part in enumerate(finish(mixture_tails(order, components)))
    ]
    return Expansion(("sigma", "delta", *(f"cos{2 * k}" for k in multiples)), tuple(terms))


def _to_multiple_angles(term: Term) -> dict[Powers, fmpq_poly]:
    """Rewrite the powers of a cosine, the second symbol, as cosines of multiples of its angle."""
    rewritten: dict[Powers, fmpq_poly] = defaultdict(fmpq_poly)
    for (j, power), polynomial in term.items():
        for i in range(power + 1):
            rewritten[j, abs(power - 2 * i)] += polynomial * fmpq(comb(power, i), 2**power)
    return rewritten
