"""The least df at which an approximation gives so many digits."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from checks.approximations.samples import Sample, measure, worst
from checks.approximations.studies import STUDIES, Setting

# Errors are resolved this far below the target, so that rounding does not decide a df.
_SPARE_DIGITS = 4


@dataclass(frozen=True)
class Threshold:
    """``df`` is None if the study's largest is too small; ``setting`` is the last to get there."""

    approximation: str
    digits: int
    df: int | None
    setting: Setting | None


@dataclass(frozen=True)
class Search:
    """``short`` is the last row of the grid that falls short, if any, and ``beside`` the next row.

    After the last row of all, ``beside`` is the one before. ``depth`` is the order to be summed.
    """

    approximation: str
    digits: int
    depth: int
    short: Sequence[Sample]
    beside: Sequence[Sample]

    def error(self, sample: Sample) -> float:
        return sample.errors[self.approximation]

    def falls_short(self, sample: Sample) -> bool:
        return self.error(sample) > 10.0**-self.digits

    def measure(self, setting: Setting, df: int) -> Sample:
        digits = self.digits + _SPARE_DIGITS
        return measure(setting, df, self.depth, digits=digits, only=self.approximation)


def plan_search(grid: Sequence[Sequence[Sample]], name: str, digits: int, depth: int) -> Search:
    """``grid`` has a row for each df, rising from 1, with the same settings in each."""
    short = [index for index, row in enumerate(grid) if worst(row, name) > 10.0**-digits]
    if not short:
        return Search(name, digits, depth, [], [])
    last = short[-1]
    return Search(name, digits, depth, grid[last], grid[last + (1 if last + 1 < len(grid) else -1)])


def run_search(search: Search) -> Threshold:
    """A df of three significant digits at which every setting is measured to be good enough.

    The worst setting is followed up to the df that satisfies it; then all are measured there, and
    the worst of them is followed in turn. So one setting falls short at the df before.
    """
    name, digits = search.approximation, search.digits
    neighbours = {sample.setting: sample for sample in search.beside}
    row, df, decisive = search.short, 1, None
    while row and search.falls_short(laggard := max(row, key=search.error)):
        decisive = laggard.setting
        found = _first_sufficient(search, laggard, neighbours[decisive])
        if found is None:
            return Threshold(name, digits, None, decisive)
        df = found
        if df == neighbours[decisive].df:  # the grid has measured this row
            break
        row = [search.measure(setting, df) for setting in neighbours if setting != decisive]
    return Threshold(name, digits, df, decisive)


def _first_sufficient(search: Search, short: Sample, neighbour: Sample) -> int | None:
    """A secant search on logarithmic axes, where an error is nearly a straight line."""
    largest = STUDIES[short.setting.family].largest_df
    low, high = short.df, neighbour.df if neighbour.df > short.df else _round_up(largest + 1)
    previous, latest = neighbour, short
    while _round_up(low + 1) < high:
        guess = _crossing(search, previous, latest) or math.sqrt(low * high)
        df = _round_up(math.ceil(min(max(guess, low + 1), _before(high))))
        previous, latest = latest, search.measure(short.setting, df)
        low, high = (df, high) if search.falls_short(latest) else (low, df)
    return high if high <= largest else None


def _crossing(search: Search, first: Sample, second: Sample) -> float | None:
    """Where the line through two errors meets the target, if that line falls."""
    height = math.log(search.error(second))
    slope = (height - math.log(search.error(first))) / math.log(second.df / first.df)
    if not -math.inf < slope < -0.1:
        return None
    return second.df * math.exp(min(-(height + search.digits * math.log(10)) / slope, 100))


def _round_up(df: int) -> int:
    return df + -df % _unit(df)


def _before(df: int) -> int:
    return df - _unit(df - 1)


def _unit(df: int) -> int:
    return int(10 ** max(len(str(df)) - 3, 0))
