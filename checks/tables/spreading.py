"""Many small computations, spread over processes."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import islice
from typing import TypeVar

from checks.workers import ordered_map

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

_LARGEST_TASK = 64


def spread(
    function: Callable[[_Item], _Result], items: Iterable[_Item], jobs: int | None
) -> Iterator[_Result]:
    """`map`, in order and streaming."""
    for results in ordered_map(partial(_each, function), _tasks(iter(items)), jobs):
        yield from results


def _tasks(items: Iterator[_Item]) -> Iterator[list[_Item]]:
    """Tasks start small, so that a few slow items use every core, and grow to save messages."""
    taken = 0
    while task := list(islice(items, min(1 + taken // 16, _LARGEST_TASK))):
        taken += len(task)
        yield task


def _each(function: Callable[[_Item], _Result], items: list[_Item]) -> list[_Result]:
    return [function(item) for item in items]
