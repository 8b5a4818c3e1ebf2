"""Paired observations, reduced to the moments that Hsu's tests use."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from flint import fmpq

from oracle.inference.data import covariance_of, mean_of, observations
from oracle.numerics.exact import Number

_LEAST_PAIRS = 3


@dataclass(frozen=True)
class PairedMoments:
    """The exact moments of n pairs. As in Hsu (1940), the divisor is n."""

    size: int
    mean_difference: fmpq
    variance1: fmpq
    variance2: fmpq
    covariance: fmpq

    @classmethod
    def from_data(cls, first: Iterable[Number], second: Iterable[Number]) -> Self:
        """The moments of pairs that do not all lie on one line."""
        x = observations(first, "the first variable")
        y = observations(second, "the second variable")
        if len(x) != len(y):
            raise ValueError(
                f"paired data have unequal lengths: the first variable has {len(x)} observations "
                f"and the second {len(y)}"
            )
        if len(x) < _LEAST_PAIRS:
            raise ValueError(
                f"too few observations: the tests need at least {_LEAST_PAIRS} pairs, not {len(x)}"
            )
        variance1, variance2 = covariance_of(x, x), covariance_of(y, y)
        for which, variance in (("first", variance1), ("second", variance2)):
            if variance == 0:
                raise ValueError(
                    f"the {which} variable has zero variance: "
                    f"its {len(x)} observations are all equal"
                )
        covariance = covariance_of(x, y)
        if covariance**2 == variance1 * variance2:
            raise ValueError(
                f"perfect correlation (r = {1 if covariance > 0 else -1}): the pairs lie on one "
                "line, so the bivariate normal likelihood has no maximum"
            )
        return cls(len(x), mean_of(x) - mean_of(y), variance1, variance2, covariance)

    @property
    def r1(self) -> fmpq:
        """R₁, the estimate of ρ when the variances are equal."""
        return 2 * self.covariance / (self.variance1 + self.variance2)

    @property
    def r2(self) -> fmpq:
        """R₂, the estimate of ρ when the means are equal as well."""
        shift = self.mean_difference**2 / 2
        return (2 * self.covariance - shift) / (self.variance1 + self.variance2 + shift)
