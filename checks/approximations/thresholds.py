"""The least df at which an approximation gives so many digits."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from checks.approximations.samples import Sample, measure, worst
from checks.approximations.studies import STUDIES, Setting

# Between two df of the grid, only settings this close to the worst at one of them are followed.
_CONTENDER = 0.75


@dataclass(frozen=True)
class Threshold:
    """``df`` is None if the study's largest is too small; ``setting`` is the last to get there."""

    approximation: str
    digits: int
    df: int | None
    setting: Setting | None


@dataclass(frozen=True)
class Search:
    """Each contender has two samples: the last of the grid that falls short, then its neighbour."""

    approximation: str
    digits: int
    depth: int
    contenders: Sequence[tuple[Sample, Sample]]


def plan_search(grid: Sequence[Sequence[Sample]], name: str, digits: int, depth: int) -> Search:
    """``grid`` has a row for each df, rising, with the same settings in each."""
    short = [index for index, row in enumerate(grid) if worst(row, name) > 10.0**-digits]
    if not short:
        return Search(name, digits, depth, [])
    last = short[-1]
    row, neighbours = grid[last], grid[last + 1 if last + 1 < len(grid) else last - 1]
    near, far = _CONTENDER * worst(row, name), _CONTENDER * worst(neighbours, name)
    contenders = [
        (sample, neighbour)
        for sample, neighbour in zip(row, neighbours, strict=True)
        if sample.errors[name] > 10.0**-digits
        and (sample.errors[name] >= near or neighbour.errors[name] >= far)
    ]
    return Search(name, digits, depth, sorted(contenders, key=lambda pair: -pair[0].errors[name]))


def run_search(search: Search) -> Threshold:
    """The df is whole, and rounded up to three significant digits."""
    name, least, decisive = search.approximation, 1, None
    for short, neighbour in search.contenders:
        start = short if decisive is None else measure(short.setting, least, search.depth)
        if start.errors[name] > 10.0**-search.digits:
            found = _first_sufficient(search, start, neighbour)
            if found is None:
                return Threshold(name, search.digits, None, short.setting)
            least, decisive = found, short.setting
    return Threshold(name, search.digits, least, decisive)


def _first_sufficient(search: Search, short: Sample, neighbour: Sample) -> int | None:
    """A secant search on logarithmic axes, where an error is nearly a straight line."""
    name, target = search.approximation, 10.0**-search.digits
    largest = STUDIES[short.setting.family].largest_df
    low, high = short.df, neighbour.df if neighbour.df >= short.df else _round_up(largest + 1)
    previous, latest = neighbour, short
    while _round_up(low + 1) < high:
        guess = _crossing(previous, latest, name, target) or math.sqrt(low * high)
        df = _round_up(math.ceil(min(max(guess, low + 1), _before(high))))
        previous, latest = latest, measure(short.setting, df, search.depth)
        low, high = (df, high) if latest.errors[name] > target else (low, df)
    return high if high <= largest else None


def _crossing(first: Sample, second: Sample, name: str, target: float) -> float | None:
    """Where the line through two errors meets the target, if that line falls."""
    rise = math.log(second.errors[name]) - math.log(first.errors[name])
    slope = rise / math.log(second.df / first.df)
    if not -math.inf < slope < -0.1:
        return None
    return second.df * math.exp(min(math.log(target / second.errors[name]) / slope, 100))


def _round_up(df: int) -> int:
    return df + -df % _unit(df)


def _before(df: int) -> int:
    return df - _unit(df - 1)


def _unit(df: int) -> int:
    return int(10 ** max(len(str(df)) - 3, 0))
