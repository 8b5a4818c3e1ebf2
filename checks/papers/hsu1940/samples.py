"""Small samples of whole numbers, with the paper's statistics as exact rationals."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from flint import fmpq
from hypothesis import strategies

from oracle.inference.paired import PairedMoments

Pairs = tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Sample:
    pairs: Pairs

    def __str__(self) -> str:
        return " ".join(f"({x1}, {x2})" for x1, x2 in self.pairs)

    @property
    def n(self) -> int:
        return len(self.pairs)

    @property
    def columns(self) -> tuple[list[int], list[int]]:
        return [x1 for x1, _ in self.pairs], [x2 for _, x2 in self.pairs]

    @cached_property
    def moments(self) -> PairedMoments:
        return PairedMoments.from_data(*self.columns)

    @cached_property
    def turned(self) -> "Sample":
        """√2·X and √2·Y, from the corrected (12)."""
        return Sample(tuple((x2 - x1, x1 + x2) for x1, x2 in self.pairs))

    @property
    def total(self) -> fmpq:
        """s₁² + s₂²"""
        return self.moments.variance1 + self.moments.variance2

    @property
    def product(self) -> fmpq:
        """s₁²·s₂²"""
        return self.moments.variance1 * self.moments.variance2

    @property
    def rss(self) -> fmpq:
        """r₁₂·s₁·s₂"""
        return self.moments.covariance

    @property
    def r_squared(self) -> fmpq:
        return self.rss**2 / self.product

    @property
    def shift(self) -> fmpq:
        """(x̄₁ − x̄₂)²"""
        return self.moments.mean_difference**2

    @property
    def r1(self) -> fmpq:
        return 2 * self.rss / self.total

    @property
    def r2(self) -> fmpq:
        return (2 * self.rss - self.shift / 2) / (self.total + self.shift / 2)

    @property
    def sx_squared(self) -> fmpq:
        return self.turned.moments.variance1 / 2

    @property
    def sy_squared(self) -> fmpq:
        return self.turned.moments.variance2 / 2

    @property
    def mean_x_squared(self) -> fmpq:
        """X̄²"""
        return fmpq(sum(self.turned.columns[0]), self.n) ** 2 / 2

    @property
    def sum_x_squared(self) -> fmpq:
        """ΣX²"""
        return fmpq(sum(x * x for x in self.turned.columns[0]), 2)


def _drawn() -> Iterator[Sample]:
    rng = random.Random(1940)
    while True:
        size = rng.randint(3, 12)
        sample = Sample(tuple((rng.randint(0, 9), rng.randint(0, 9)) for _ in range(size)))
        # A true value of zero could not be compared to a relative accuracy.
        if sample.rss and sample.shift and sample.r2:
            yield sample


# One pool serves every formula, so that each likelihood is maximised once. The smallest is first.
POOL = sorted(islice(_drawn(), 24), key=lambda sample: sample.n)
SAMPLE = strategies.sampled_from(POOL)
