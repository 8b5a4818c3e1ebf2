"""The quantile series of a distribution, and the values that its parameters give to the symbols."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from math import prod

from flint import arb, fmpq

from oracle.numerics.exact import Exact
from oracle.series.behrens import behrens_quantile, behrens_quantile_at_ratio
from oracle.series.classical import chi2_quantile, t_quantile, z_quantile
from oracle.series.expansion import Expansion, Term

_GENERAL = {"behrens": behrens_quantile, "t": t_quantile, "chi2": chi2_quantile, "z": z_quantile}
EXPANDED_FAMILIES = tuple(_GENERAL)
# A longer ratio of the df makes the coefficients so long that a symbol in its place is quicker.
_SHORT_RATIO_BITS = 20


@dataclass(frozen=True)
class Substitution:
    """An expansion with its symbols: ``variance`` stands for sd², and ``theta_deg`` for s and c."""

    expansion: Expansion
    rational: Mapping[str, fmpq] = field(default_factory=dict)
    variance: fmpq = field(default_factory=fmpq)
    theta_deg: fmpq = field(default_factory=fmpq)

    def symbols(self) -> dict[str, arb]:
        """The value of each symbol of the expansion, at the caller's precision."""
        sine, cosine = arb.sin_cos_pi_fmpq(self.theta_deg / 180)
        balls = {name: arb(value) for name, value in self.rational.items()}
        balls |= {"sd": arb(self.variance).sqrt(), "s": sine, "c": cosine}
        return {name: balls[name] for name in self.expansion.symbols}

    def terms(self, x: arb) -> list[arb]:
        """Each term at the normal deviate x, at the caller's precision."""
        return self.expansion.evaluate(x, **self.symbols())

    def at_median(self, term: Term) -> fmpq:
        """A term at x = 0, exactly: by parity, s, c and the odd powers of sd drop out there."""
        total = fmpq(0)
        for powers, polynomial in term.items():
            if polynomial[0]:
                factors = (
                    self.variance ** (power // 2) if name == "sd" else self.rational[name] ** power
                    for name, power in zip(self.expansion.symbols, powers, strict=True)
                )
                total += prod(factors, start=polynomial[0])
        return total


def quantile_series(family: str, parameters: Mapping[str, Exact], order: int) -> Substitution:
    """For one of `EXPANDED_FAMILIES`, from parameters that the family has accepted."""
    u = {name: reciprocal(df) for name, df in parameters.items() if name != "theta_deg"}
    if family == "behrens":
        theta_deg = parameters["theta_deg"]
        assert isinstance(theta_deg, fmpq)
        return _behrens(u["df1"], u["df2"], theta_deg, order)
    if family == "t":
        return Substitution(_general(family, order), {"u": u["df"]})
    if not any(u.values()):
        raise ValueError(f"the series for {family} needs a finite df")
    if family == "chi2":
        return Substitution(_general(family, order), variance=2 / u["df"])
    delta, sigma = u["df1"] - u["df2"], u["df1"] + u["df2"]
    return Substitution(_general(family, order), {"delta": delta}, variance=sigma / 2)


def reciprocal(df: Exact) -> fmpq:
    return 1 / df if isinstance(df, fmpq) else fmpq(0)


def _behrens(u1: fmpq, u2: fmpq, theta_deg: fmpq, order: int) -> Substitution:
    if u1 > u2:  # swap the samples, so that the ratio is finite
        u1, u2, theta_deg = u2, u1, 90 - theta_deg
    ratio = u1 / u2 if u2 else u1
    is_short = ratio.height_bits() <= _SHORT_RATIO_BITS
    expansion = _at_ratio(order, ratio) if is_short else _general("behrens", order)
    return Substitution(expansion, {"u1": u1, "u2": u2}, theta_deg=theta_deg)


_at_ratio = lru_cache(maxsize=16, typed=True)(behrens_quantile_at_ratio)


@lru_cache(maxsize=16, typed=True)
def _general(family: str, order: int) -> Expansion:
    return _GENERAL[family](order)
