"""The one shape that every expansion takes: monomials in symbols, times polynomials in x."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from operator import mul
from typing import TypeVar

from flint import arb, arb_poly, fmpq, fmpq_mpoly, fmpq_poly

from oracle.numerics.exact import describe

Powers = tuple[int, ...]
Term = Mapping[Powers, fmpq_poly]
Scalar = TypeVar("Scalar", fmpq, arb)

X = fmpq_poly([0, 1])


@dataclass(frozen=True)
class Expansion:
    """A series whose term of order k is ``terms[k]``.

    A term maps the powers of ``symbols``, which may be negative, to the polynomial in x that
    multiplies them. Polynomials that vanish are left out.
    """

    symbols: tuple[str, ...]
    terms: tuple[Term, ...]

    @property
    def order(self) -> int:
        """The order of the last term."""
        return len(self.terms) - 1

    def coefficient(self, **powers: int) -> fmpq_poly:
        """The polynomial in x that multiplies one monomial; symbols not named have power 0."""
        if unknown := [name for name in powers if name not in self.symbols]:
            raise ValueError(f"{unknown[0]} is not among the symbols {', '.join(self.symbols)}")
        key = tuple(powers.get(name, 0) for name in self.symbols)
        return sum((term[key] for term in self.terms if key in term), fmpq_poly())

    def evaluate(self, x: Scalar, **values: Scalar) -> list[Scalar]:
        """The value of each term: exact for ``fmpq``, at the caller's precision for ``arb``."""
        if missing := [name for name in self.symbols if name not in values]:
            raise ValueError(f"no value was given for {', '.join(missing)}")
        return _evaluated(self.terms, x, [values[name] for name in self.symbols])


def _evaluated(terms: Sequence[Term], x: Scalar, bases: Sequence[Scalar]) -> list[Scalar]:
    highest = max((abs(power) for term in terms for key in term for power in key), default=0)
    # Not base**power, which is NaN for a ball around zero.
    tables = [list(accumulate([base] * highest, mul)) for base in bases]
    totals = []
    for term in terms:
        total = x * 0
        for powers, polynomial in term.items():
            value = arb_poly(polynomial)(x) if isinstance(x, arb) else polynomial(x)
            for table, power in zip(tables, powers, strict=True):
                if power:
                    value = value * table[power - 1] if power > 0 else value / table[-power - 1]
            total += value
        totals.append(total)
    return totals


def collect(polynomial: fmpq_mpoly) -> dict[Powers, fmpq_poly]:
    """Group a polynomial, whose first generator is x, by the powers of its other generators."""
    grouped: dict[Powers, fmpq_poly] = defaultdict(fmpq_poly)
    for (degree, *powers), coefficient in polynomial.terms():
        grouped[tuple(map(int, powers))][int(degree)] = coefficient
    return dict(grouped)


def check_order(order: int, limit: int) -> None:
    """Refuse an order that is no whole number, or would take more than seconds to derive."""
    if isinstance(order, bool) or not isinstance(order, int) or not 0 <= order <= limit:
        raise ValueError(
            f"order = {describe(order)} must be a whole number from 0 to {limit} for this series"
        )
