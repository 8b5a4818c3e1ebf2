"""Observations and summary figures, as finite rationals."""

from collections.abc import Iterable, Sequence

from flint import fmpq

from oracle.numerics.exact import Number, describe, is_sequence, to_finite


def observations(values: Iterable[Number], name: str) -> list[fmpq]:
    if not is_sequence(values):
        raise ValueError(f"{name} = {describe(values)} must be a sequence of numbers")
    return [
        to_finite(value, f"observation {place} of {name}") for place, value in enumerate(values, 1)
    ]


def mean_of(values: Sequence[fmpq]) -> fmpq:
    return sum(values, fmpq(0)) / len(values)


def covariance_of(first: Sequence[fmpq], second: Sequence[fmpq]) -> fmpq:
    """With divisor n. The arithmetic is exact, so the subtraction loses nothing."""
    products = [x * y for x, y in zip(first, second, strict=True)]
    return mean_of(products) - mean_of(first) * mean_of(second)
