"""Observations and summary figures, as finite rationals."""

from collections.abc import Iterable, Mapping, Sequence, Set

from flint import fmpq

from oracle.numerics.exact import Number, describe, to_exact


def finite(value: Number, name: str) -> fmpq:
    exact = to_exact(value, name)
    if not isinstance(exact, fmpq):
        raise ValueError(f"{name} = {describe(value)} must be finite")
    return exact


def observations(values: Iterable[Number], name: str) -> list[fmpq]:
    # Text, sets and mappings can be iterated, but not into the observations that were meant.
    if isinstance(values, (str, bytes, Set, Mapping)) or not _can_be_iterated(values):
        raise ValueError(f"{name} = {describe(values)} must be a sequence of numbers")
    return [
        finite(value, f"observation {place} of {name}") for place, value in enumerate(values, 1)
    ]


def mean_of(values: Sequence[fmpq]) -> fmpq:
    return sum(values, fmpq(0)) / len(values)


def covariance_of(first: Sequence[fmpq], second: Sequence[fmpq]) -> fmpq:
    """With divisor n. The arithmetic is exact, so the subtraction loses nothing."""
    products = [x * y for x, y in zip(first, second, strict=True)]
    return mean_of(products) - mean_of(first) * mean_of(second)


def _can_be_iterated(values: Iterable[Number]) -> bool:
    # An array of no dimensions has `__iter__`, and refuses only when it is called.
    try:
        iter(values)
    except TypeError:
        return False
    return True
