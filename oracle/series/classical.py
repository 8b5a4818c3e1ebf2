"""The quantiles of t, χ² and z in terms of the normal deviate x."""

from math import factorial

from flint import fmpq, fmpq_mpoly_ctx, fmpq_poly

from oracle.series.cumulants import MAX_NUMERIC_ORDER, cornish_fisher
from oracle.series.expansion import Expansion, Term, X, check_order, collect
from oracle.series.mixtures import mixture_tails
from oracle.series.operators import quantile_polynomials, tail_polynomials

MAX_T_ORDER = 60
MAX_Z_ORDER = 40


def t_quantile(order: int) -> Expansion:
    """Student's t in powers of u = 1/df."""
    check_order(order, MAX_T_ORDER)
    one = fmpq_mpoly_ctx.get(("x",), "lex").constant(1)
    parts = quantile_polynomials(mixture_tails(order, [(one, one)]))
    return Expansion(("u",), tuple({(k,): collect(part)[()]} for k, part in enumerate(parts)))


def chi2_quantile(order: int) -> Expansion:
    """χ² in falling powers of sd = √(2·df). The term of order 0 is df + sd·x."""
    check_order(order, MAX_NUMERIC_ORDER)
    # The adjustments depend on the ratios κ_j/κ_2 alone, which are the same at every df.
    cumulants = [2**j * factorial(j) for j in range(order + 2)]
    adjustments = cornish_fisher(order, cumulants=cumulants).terms[1:]
    return Expansion(("sd",), ({(2,): fmpq_poly([fmpq(1, 2)]), (1,): X}, *adjustments))


def z_quantile(order: int) -> Expansion:
    """Fisher's z in sd = √(σ/2) and delta, where σ = 1/df1 + 1/df2 and delta = 1/df1 - 1/df2."""
    check_order(order, MAX_Z_ORDER)
    context = fmpq_mpoly_ctx.get(("x", "ratio"), "lex")
    x, ratio = context.gens()  # ratio = delta/sd², so 2/df = sd²·(2 ± ratio)
    exponent = [context.constant(0) for _ in range(order + 1)]
    # Stirling's series for ln Γ(df/2 + x/2) generates the cumulants of ½ ln(χ²/df).
    for k in range(1, order + 2):
        bernoulli = fmpq_poly.bernoulli_poly(k + 1)
        for j in range(max(1, 2 * k - order), min(k + 1, 2 * k - 1) + 1):
            samples = (2 + ratio) ** k + (-1) ** j * (2 - ratio) ** k
            weight = (-1) ** (k + 1) * bernoulli[j] / (k * (k + 1))
            exponent[2 * k - j] += weight * samples * (x / 2) ** j
    terms: tuple[Term, ...] = tuple(
        {(k + 1 - 2 * power, power): polynomial for (power,), polynomial in collect(part).items()}
        for k, part in enumerate(quantile_polynomials(tail_polynomials(exponent)))
    )
    return Expansion(("sd", "delta"), terms)
