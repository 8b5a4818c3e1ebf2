"""The values that a distribution's parameters give to the symbols of its expansion."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from math import prod

from flint import arb, fmpq

from oracle.numerics.exact import Exact
from oracle.series.behrens import behrens_quantile
from oracle.series.classical import chi2_quantile, t_quantile, z_quantile
from oracle.series.expansion import Expansion, Powers

QUANTILE_SERIES: Mapping[str, Callable[[int], Expansion]] = {
    "behrens": behrens_quantile,
    "t": t_quantile,
    "chi2": chi2_quantile,
    "z": z_quantile,
}


@dataclass(frozen=True)
class Substitution:
    """Rational symbols by name; ``variance`` stands for sd, and ``theta_deg`` for s and c."""

    rational: Mapping[str, fmpq] = field(default_factory=dict)
    variance: fmpq = field(default_factory=fmpq)
    theta_deg: fmpq = field(default_factory=fmpq)

    def terms(self, expansion: Expansion, x: arb) -> list[arb]:
        """Each term at the normal deviate x, at the caller's precision."""
        sine, cosine = arb.sin_cos_pi_fmpq(self.theta_deg / 180)
        balls = {name: arb(value) for name, value in self.rational.items()}
        return expansion.evaluate(x, **balls, sd=arb(self.variance).sqrt(), s=sine, c=cosine)

    def median_terms(self, expansion: Expansion) -> list[fmpq]:
        """Each term at x = 0, exactly: by parity, s, c and the odd powers of sd drop out there."""

        def monomial(powers: Powers) -> fmpq:
            factors = (
                self.variance ** (power // 2) if name == "sd" else self.rational[name] ** power
                for name, power in zip(expansion.symbols, powers, strict=True)
            )
            return prod(factors, start=fmpq(1))

        return [
            sum((part[0] * monomial(powers) for powers, part in term.items() if part[0]), fmpq())
            for term in expansion.terms
        ]


def substitution(name: str, parameters: Mapping[str, Exact]) -> Substitution:
    """For one of `QUANTILE_SERIES`, from parameters that its family has accepted."""
    u = {key: reciprocal(df) for key, df in parameters.items() if key != "theta_deg"}
    if name == "t":
        return Substitution({"u": u["df"]})
    if name == "behrens":
        theta_deg = parameters["theta_deg"]
        assert isinstance(theta_deg, fmpq)
        return Substitution({"u1": u["df1"], "u2": u["df2"]}, theta_deg=theta_deg)
    if not any(u.values()):
        raise ValueError(f"the series for {name} needs a finite df")
    if name == "chi2":
        return Substitution(variance=2 / u["df"])
    return Substitution({"delta": u["df1"] - u["df2"]}, variance=(u["df1"] + u["df2"]) / 2)


def reciprocal(df: Exact) -> fmpq:
    return 1 / df if isinstance(df, fmpq) else fmpq(0)
