"""One sample from a normal population, reduced to what Behrens' test uses."""

import math
from collections.abc import Iterable
from typing import Self

from flint import fmpq

from oracle.inference.data import covariance_of, mean_of, observations
from oracle.numerics.exact import Number, describe, to_finite


class Sample:
    """A sample's exact mean, variance and size.

    `sd` has the divisor size − 1. With `known=True` it is the population's standard deviation, and
    the degrees of freedom are infinite. `name` is what error messages call the sample.
    """

    __slots__ = ("known", "mean", "size", "variance")

    def __init__(
        self,
        *,
        mean: Number,
        sd: Number,
        size: Number,
        known: bool = False,
        name: str = "the sample",
    ) -> None:
        self.known = known
        self.size = _checked_size(size, known, name)
        self.mean = to_finite(mean, f"the mean of {name}")
        spread = to_finite(sd, f"the sd of {name}")
        if spread <= 0:
            cause = "zero variance" if spread == 0 else "a negative sd"
            raise ValueError(f"{name} has {cause}: sd = {describe(sd)} must be above 0")
        self.variance = spread**2

    @classmethod
    def from_data(
        cls, values: Iterable[Number], *, known_sd: Number | None = None, name: str = "the sample"
    ) -> Self:
        """The sample of these observations. Without `known_sd`, its variance is estimated."""
        data = observations(values, name)
        size = _checked_size(len(data), known_sd is not None, name)
        if known_sd is not None:
            return cls(mean=mean_of(data), sd=known_sd, size=size, known=True, name=name)
        variance = covariance_of(data, data) * fmpq(size, size - 1)
        if variance == 0:
            raise ValueError(f"{name} has zero variance: its {size} observations are all equal")
        # The sd of data is seldom rational, so it cannot pass through the constructor.
        sample = cls.__new__(cls)
        sample.known, sample.size = False, size
        sample.mean, sample.variance = mean_of(data), variance
        return sample

    @property
    def df(self) -> int | float:
        """The degrees of freedom of the variance."""
        return math.inf if self.known else self.size - 1

    def __repr__(self) -> str:
        return f"<Sample mean={self.mean} variance={self.variance} size={self.size} df={self.df}>"


def _checked_size(size: Number, known: bool, name: str) -> int:
    count = to_finite(size, f"the size of {name}")
    if count.q != 1 or count < 0:
        raise ValueError(f"the size of {name} = {describe(size)} must be a positive whole number")
    least, purpose = (1, "a mean") if known else (2, "estimating a variance")
    if count < least:
        raise ValueError(
            f"{name} has too few observations: {count}, and {purpose} needs at least {least}"
        )
    return int(count.p)
