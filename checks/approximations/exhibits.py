"""The tables and plot data that show an analysis."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar

from checks.approximations.analysis import (
    DEEP_DF,
    SWEPT_DF,
    TABLED_ORDER,
    Analysis,
    best_order,
    tabled,
)
from checks.approximations.samples import Sample, correct_digits, order_name, worst
from checks.approximations.studies import Setting, Study
from checks.approximations.thresholds import Threshold
from checks.exhibits import Curve, Figure, Heatmap, Listing, Measurement, Panel, Scale

_Item = TypeVar("_Item")
_Key = TypeVar("_Key")
Grid = Mapping[int, Sequence[Sample]]

DIVERGENCE = (
    "From the order under “diverges from” on, the series is a digit or more worse than its best. "
    "Where that is “not seen”, an order beyond those measured may be better still."
)

_SOME_ORDERS = (0, 1, 2, 4, 6, 10)
# An error outside this range tells a user nothing more, and would flatten the other curves.
_PLOTTED = (1e-20, 1e3)


def short_answers(analysis: Analysis) -> list[Measurement]:
    """For each number of digits: the order that gives it soonest, and what the others need."""
    rivals = [rival.name for rival in analysis.study.rivals]

    def needs(threshold: Threshold) -> str:
        if threshold.df is None:
            return f"{threshold.approximation} not by df {_largest(analysis.study)}"
        return f"{threshold.approximation} from df {_df_text(threshold.df)}"

    answers = []
    for count, row in _grouped(analysis.thresholds, lambda threshold: threshold.digits).items():
        orders = [each for each in row if each.approximation not in rivals]
        soonest = min(orders, key=lambda each: each.df or math.inf)
        others = [each for each in row if each.approximation in rivals]
        answers.append(Measurement(_digits_label(count), "; ".join(map(needs, [soonest, *others]))))
    return answers


def least_df(analysis: Analysis) -> Listing:
    rows = _grouped(analysis.thresholds, lambda threshold: threshold.approximation)
    beyond = f"> {_largest(analysis.study)}"
    counts = dict.fromkeys(threshold.digits for threshold in analysis.thresholds)
    return Listing(
        "The least df from which each approximation gives so many digits",
        ["approximation", *map(_digits_label, counts)],
        [
            [name, *(beyond if each.df is None else _df_text(each.df) for each in row)]
            for name, row in rows.items()
        ],
    )


def best_orders(grid: Grid, study: Study, depth: int) -> Listing:
    rows = []
    for df, row in grid.items():
        if df <= DEEP_DF:
            best = best_order(row, depth)
            errors = [best.error, *(worst(row, rival.name) for rival in study.rivals)]
            diverges = str(best.diverges_from or "not seen")
            rows.append([str(df), str(best.order), diverges, *map(_digits_text, errors)])
    return Listing(
        f"The best of orders 0 to {depth}, and the digits that it and the others give",
        ["df", "best order", "diverges from", "best series", *(each.name for each in study.rivals)],
        rows,
    )


def against_df(grid: Grid, study: Study) -> Figure:
    middle = TABLED_ORDER // 2
    panels = [
        _panel(
            f"Orders {orders[0]} to {orders[-1]}",
            _df_label(study),
            _curves(grid, orders, study),
            "log",
        )
        for orders in (range(middle), range(middle, TABLED_ORDER + 1))
    ]
    caption = (
        "Each point is the worst of the cases studied. A curve stops where its error leaves the "
        f"range from {_PLOTTED[0]:g} to {_PLOTTED[1]:g}, or its formula has no value."
    )
    return Figure("Error against df", caption, panels)


def digits_map(grid: Grid, study: Study) -> Figure:
    names, most = tabled(study), round(-math.log10(_PLOTTED[0]))
    heatmap = Heatmap(
        x_label=_df_label(study),
        y_label="approximation",
        value_label="correct digits",
        columns=list(map(str, grid)),
        rows=names,
        values=[
            [min(math.floor(correct_digits(worst(row, name))), most) for row in grid.values()]
            for name in names
        ],
        limits=(0, most),
    )
    return Figure(
        "Correct digits", f"Rounded down, in the worst case, and {most} at most.", [heatmap]
    )


def against_order(grid: Grid, depth: int) -> Figure:
    orders = range(depth + 1)
    deep = [row for df, row in grid.items() if df <= DEEP_DF]
    curves = [
        Curve(
            f"df {row[0].df}",
            orders,
            [_shown(worst(row, order_name(order)), least=0) for order in orders],
        )
        for row in deep
    ]
    bests = [best for row in deep if (best := best_order(row, depth)).diverges_from]
    marks = Curve("best", [best.order for best in bests], [best.error for best in bests], "crosses")
    return Figure(
        "Error against order",
        "A cross marks the best order where the series is seen to diverge after it.",
        [_panel("", "order of the series", [*curves, marks] if bests else curves, "linear")],
    )


def against_level(analysis: Analysis) -> Figure:
    panels = [
        _panel(
            f"{tail.capitalize()} tail, df {SWEPT_DF}",
            f"{tail} tail probability",
            _curves(_grouped(samples, _level), _SOME_ORDERS, analysis.study),
            "log",
        )
        for tail, samples in _grouped(analysis.level_sweep, lambda each: each.setting.tail).items()
    ]
    caption = (
        "Each point is the worst of the cases studied, at that level. A sharp dip is a level near "
        "which the error changes sign."
    )
    return Figure("Error against level", caption, panels)


def against_angle(analysis: Analysis) -> Figure:
    first = analysis.angle_sweep[0].setting
    designs = _grouped(analysis.angle_sweep, lambda each: each.setting.design)
    panels = [
        _panel(
            f"{design.label}, df2 = {SWEPT_DF}",
            "angle θ (degrees)",
            _curves(_grouped(samples, _angle), _SOME_ORDERS, analysis.study),
            "linear",
        )
        for design, samples in designs.items()
    ]
    caption = (
        f"At the {first.tail} tail probability {first.level}. A sharp dip is an angle near which "
        "the error changes sign; a curve stops short of an end where it is exact."
    )
    return Figure("Error against angle", caption, panels)


def cases(settings: Sequence[Setting]) -> str:
    """Which cases "the worst" ranges over, in words."""
    levels = dict.fromkeys(setting.level for setting in settings)
    parts = [f"{settings[0].tail} tail {', '.join(levels)}"]
    for design, members in _grouped(settings, lambda setting: setting.design).items():
        angles = dict.fromkeys(
            f"{each.theta_deg}°" for each in members if each.theta_deg is not None
        )
        if design.label:
            parts.append(f"{design.label} at {', '.join(angles)}" if angles else design.label)
    return "; ".join(parts) + (". The df shown is the smaller of the two" if parts[1:] else "")


def _curves(
    groups: Mapping[int, Sequence[Sample]] | Mapping[float, Sequence[Sample]],
    orders: Iterable[int],
    study: Study,
) -> list[Curve]:
    def errors(name: str) -> list[float]:
        return [_shown(worst(group, name)) for group in groups.values()]

    x = [float(key) for key in groups]
    # The rivals come first, so that they look the same in every figure.
    return [
        *(Curve(rival.name, x, errors(rival.name), "dashed") for rival in study.rivals),
        *(Curve(name, x, errors(name)) for name in map(order_name, orders)),
    ]


def _panel(title: str, x_label: str, curves: Sequence[Curve], x_scale: Scale) -> Panel:
    return Panel(
        title=title,
        x_label=x_label,
        y_label="relative error of the quantile",
        curves=curves,
        x_scale=x_scale,
        y_scale="log",
    )


def _grouped(items: Iterable[_Item], key: Callable[[_Item], _Key]) -> dict[_Key, list[_Item]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return groups


def _level(sample: Sample) -> float:
    return float(sample.setting.level)


def _angle(sample: Sample) -> float:
    return sample.setting.theta_deg or 0


def _shown(error: float, least: float = _PLOTTED[0]) -> float:
    return error if least <= error <= _PLOTTED[1] else math.nan


def _df_label(study: Study) -> str:
    return "the smaller df" if len(study.designs[0].multiples) > 1 else "degrees of freedom"


def _largest(study: Study) -> str:
    return f"1e{round(math.log10(study.largest_df))}"


def _digits_label(count: int) -> str:
    return f"{count} digit{'s' * (count > 1)}"


def _digits_text(error: float) -> str:
    return f"{math.floor(10 * correct_digits(error)) / 10:.1f}"


def _df_text(df: int) -> str:
    return str(df) if df < 10**6 else f"{df:.2e}".replace("e+0", "e").replace("e+", "e")
