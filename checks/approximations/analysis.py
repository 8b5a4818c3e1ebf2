"""The whole analysis of one family, as data."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from flint import fmpq

from checks.approximations.samples import Sample, measure, order_name, worst
from checks.approximations.studies import STUDIES, Setting, Study, Tail, settings
from checks.approximations.thresholds import Threshold, plan_search, run_search
from checks.workers import ordered_map
from oracle.numerics.exact import describe, to_exact
from oracle.series.substitution import quantile_series

LEVELS = ("0.05", "0.025", "0.005", "0.001")
DIGITS = (3, 6, 10, 15)
MAX_LEVELS, MAX_DIGITS = 8, 20
LEAST_LEVEL, GREATEST_LEVEL = fmpq(1, 10**20), fmpq(1, 4)

TABLED_ORDER = 10
DFS = (1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100, 300, 1000)
# Above this df the series is still gaining at the highest order that is derived.
DEEP_DF = 30
SWEPT_DF = 10
SWEPT_LEVELS = ("0.25", "0.1", "0.025", "0.005", "1e-3", "1e-4", "1e-5", "1e-6", "1e-8", "1e-10")
SWEPT_ANGLES = range(0, 91, 3)
# Errors swing from one order to the next, so a shorter run of bad orders may be chance.
_DIVERGENT_RUN = 5

Point = tuple[Setting, int, int]


@dataclass(frozen=True)
class BestOrder:
    """From ``diverges_from`` on, if that was seen, every order is a digit worse than the best."""

    df: int
    order: int
    error: float
    diverges_from: int | None


@dataclass(frozen=True)
class Analysis:
    """``grid`` holds each setting at each df; the sweeps vary the level or angle at one df."""

    family: str
    tail: Tail
    levels: tuple[str, ...]
    grid: Mapping[int, Sequence[Sample]]
    level_sweep: Sequence[Sample]
    angle_sweep: Sequence[Sample]
    thresholds: Sequence[Threshold]

    @property
    def study(self) -> Study:
        return STUDIES[self.family]

    @property
    def best_orders(self) -> list[BestOrder]:
        return [best_order(row, self.study.depth) for df, row in self.grid.items() if df <= DEEP_DF]


class Plan:
    """An analysis whose inputs have been checked, and whose length is known."""

    def __init__(
        self,
        family: str,
        tail: Tail = "upper",
        levels: Sequence[str] = LEVELS,
        digits: Sequence[int] = DIGITS,
    ) -> None:
        self._family, self._tail = family, tail
        self._levels = _checked_levels(tail, levels)
        if strays := [count for count in digits if not 1 <= count <= MAX_DIGITS]:
            raise ValueError(f"digits = {describe(strays[0])} must be from 1 to {MAX_DIGITS}")
        study = STUDIES[family]
        self._goals = [(name, count) for name in tabled(study) for count in sorted(set(digits))]
        self._parts: list[list[Point]] = [
            [
                (setting, df, study.depth if df <= DEEP_DF else TABLED_ORDER)
                for setting in settings(family, tail, self._levels)
            ]
            for df in DFS
        ]
        self._parts += [self._level_sweep(study), self._angle_sweep(study)]

    @property
    def steps(self) -> int:
        return sum(map(len, self._parts)) + len(self._goals)

    def run(
        self, jobs: int | None = None, advance: Callable[[int], None] = lambda amount: None
    ) -> Analysis:
        points = [point for part in self._parts for point in part]
        for setting, df, depth in points:  # derived once here, for forked workers to inherit
            quantile_series(self._family, setting.parameters(df), depth)
        samples = {}
        for point, sample in zip(points, ordered_map(_measure, points, jobs), strict=True):
            samples[point] = sample
            advance(1)
        *rows, level_sweep, angle_sweep = ([samples[each] for each in part] for part in self._parts)
        depths = {order_name(order): order for order in range(TABLED_ORDER + 1)}
        searches = [
            plan_search(rows, name, count, depths.get(name, 0)) for name, count in self._goals
        ]
        thresholds = []
        for threshold in ordered_map(run_search, searches, jobs):
            thresholds.append(threshold)
            advance(1)
        grid = dict(zip(DFS, rows, strict=True))
        return Analysis(
            self._family, self._tail, self._levels, grid, level_sweep, angle_sweep, thresholds
        )

    def _level_sweep(self, study: Study) -> list[Point]:
        tails: Sequence[Tail] = [self._tail] if study.symmetric else ["upper", "lower"]
        return [
            (setting, SWEPT_DF, TABLED_ORDER)
            for tail in tails
            for setting in settings(self._family, tail, SWEPT_LEVELS)
        ]

    def _angle_sweep(self, study: Study) -> list[Point]:
        level = self._levels[(len(self._levels) - 1) // 2]
        start = settings(self._family, self._tail, (level,))[0]
        return [
            (replace(start, design=design, theta_deg=theta_deg), SWEPT_DF, TABLED_ORDER)
            for design in study.designs
            for theta_deg in SWEPT_ANGLES
            if start.theta_deg is not None
        ]


def tabled(study: Study) -> list[str]:
    """The approximations that get a row in the tables."""
    return [*map(order_name, range(TABLED_ORDER + 1)), *(rival.name for rival in study.rivals)]


def best_order(row: Sequence[Sample], depth: int) -> BestOrder:
    """The order whose worst error over these samples of one df is least."""
    errors = [worst(row, order_name(order)) for order in range(depth + 1)]
    least = min(errors)
    last_good = max(order for order, error in enumerate(errors) if error < 10 * least)
    diverges_from = last_good + 1 if depth - last_good >= _DIVERGENT_RUN else None
    return BestOrder(row[0].df, errors.index(least), least, diverges_from)


def _checked_levels(tail: Tail, levels: Sequence[str]) -> tuple[str, ...]:
    """The distinct levels, from the largest down."""
    if not 1 <= len(levels) <= MAX_LEVELS:
        raise ValueError(f"{tail} takes from 1 to {MAX_LEVELS} levels, not {len(levels)}")
    by_value = {}
    for level in levels:
        p = to_exact(level, tail)
        if not isinstance(p, fmpq) or not LEAST_LEVEL <= p <= GREATEST_LEVEL:
            raise ValueError(f"{tail} = {describe(level)} must be from 1e-20 to 0.25")
        by_value[p] = level.strip()
    return tuple(by_value[p] for p in sorted(by_value, reverse=True))


def _measure(point: Point) -> Sample:
    return measure(*point)
