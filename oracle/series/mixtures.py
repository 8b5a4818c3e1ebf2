"""The tail of Z·√W, where W is a weighted mean of independent variates df/χ²."""

from collections.abc import Sequence

from flint import fmpq_mpoly, fmpq_poly

from oracle.series.expansion import X
from oracle.series.operators import tail_polynomials


def mixture_tails(
    order: int, components: Sequence[tuple[fmpq_mpoly, fmpq_mpoly]]
) -> list[fmpq_mpoly]:
    """The tail polynomials, for components given as (weight, 1/df).

    The weights are meant to add up to 1. Their sum is kept as a factor nonetheless, so that the
    part of order r is homogeneous in them, of degree 2r, as Fisher (1941) writes it.
    """
    context = components[0][0].context()
    zero, half_square = context.constant(0), context.gen(0) ** 2 / 2
    total = sum((weight for weight, _ in components), zero)
    exponent = [zero]
    for r, generator in enumerate(variance_cumulants(order), 1):
        parts = (
            coefficient * reciprocal**r * (weight * half_square) ** j * total ** (2 * r - j)
            for weight, reciprocal in components
            for j, coefficient in enumerate(generator.coeffs())
        )
        exponent.append(sum(parts, zero))
    return tail_polynomials(exponent)


def variance_cumulants(order: int) -> list[fmpq_poly]:
    """L_1 to L_order, where ΣL_r(t)/df^r generates the cumulants of df/χ² - 1.

    The moments obey m_j·(1 - 2j/df) = m_(j-1), which is a Riccati equation for the slope of the
    generating function. L_r has degree r + 1.
    """
    slopes = [fmpq_poly([1])]
    for r in range(order):
        square = sum((slopes[i] * slopes[r - i] for i in range(r + 1)), fmpq_poly())
        slopes.append(2 * slopes[r] + 2 * X * (slopes[r].derivative() + square))
    return [slope.integral() for slope in slopes[1:]]
