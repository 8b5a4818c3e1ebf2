"""An audit's results as plot data: signed errors, and maps of correct digits."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Mapping, Sequence

from checks.audit.cases import QUANTILES
from checks.audit.results import Outcome, Result
from checks.exhibits import Curve, Heatmap, Panel

# An error of this many ulps leaves no correct digit in a double.
_LARGEST_DRAWN = 1e16
_TICKS = 5
# The lower end of each class, and its label.
_SIZES = {
    -math.inf: "under 0.01",
    1e-2: "0.01 to 1",
    1.0: "1 to 10",
    1e1: "10 to 1e3",
    1e3: "1e3 to 1e6",
    1e6: "1e6 to 1e10",
    1e10: "over 1e10",
    math.inf: "∞",
}
# The logarithm of the upper end of each class, and its label.
_TAILS = {-300: "1e-300", -100: "1e-100", -16: "1e-16", -6: "1e-6", -2: "0.01", 0: "0.5"}

BySubject = Mapping[str, Sequence[Result]]


def error_panels(results: BySubject) -> list[Panel]:
    """One family's errors: a panel for the functions of x, and one for the quantiles."""
    panels = []
    for title, argument, quantiles in (
        ("Density and tails", "Argument x", False),
        ("Quantiles", "Probability p", True),
    ):
        chosen = {
            subject: [
                result
                for result in own
                if result.lre is not None and (result.case.function in QUANTILES) == quantiles
            ]
            for subject, own in results.items()
        }
        if any(chosen.values()):
            panels.append(_error_panel(title, argument, chosen))
    return panels


def _error_panel(title: str, argument: str, results: BySubject) -> Panel:
    """Arguments span the whole range of doubles, so the cases are spaced evenly, in order."""
    every = [result for own in results.values() for result in own]
    conditions = {result.case: result.reference.condition for result in every}
    cases = sorted(conditions, key=lambda case: case.x)
    rank = {case: index for index, case in enumerate(cases)}
    errors = [abs(each.ulp_error or 0) for each in every if each.outcome is Outcome.MEASURED]
    ceiling = min(_LARGEST_DRAWN, 100 * max([1.0, *errors]))

    points: defaultdict[str, list[tuple[int, float]]] = defaultdict(list)
    failures: defaultdict[str, list[tuple[int, float]]] = defaultdict(list)
    for subject, own in results.items():
        for result in own:
            label = subject if len(results) > 1 else result.case.function
            if result.outcome.is_failure:
                failures[label].append((rank[result.case], 4 * ceiling))
            else:
                error = max(-ceiling, min(ceiling, result.ulp_error or 0))
                points[label].append((rank[result.case], error))

    envelope = [min(ceiling, max(0.5, conditions[case])) for case in cases]
    ticks = sorted({round(step * (len(cases) - 1) / (_TICKS - 1)) for step in range(_TICKS)})
    return Panel(
        title=title,
        x_label=f"{argument} (cases in order, evenly spaced)",
        y_label="Signed error (ulps)",
        y_scale="symlog",
        x_ticks=[(index, f"{cases[index].x:.2g}".replace("e+", "e")) for index in ticks],
        curves=[
            Curve("± condition number", range(len(cases)), envelope, "envelope"),
            *(Curve(label, *_columns(drawn), "points") for label, drawn in points.items()),
            *(Curve(label, *_columns(drawn), "crosses") for label, drawn in failures.items()),
        ],
    )


def _columns(points: Sequence[tuple[int, float]]) -> tuple[list[int], list[float]]:
    return [x for x, _ in points], [y for _, y in points]


def digits_map(subject: str, results: Sequence[Result], most: float) -> Heatmap | None:
    """The fewest correct digits, by the family's first parameter and by the tail probability."""
    fewest: dict[tuple[int, int], float] = {}
    sizes, tails = list(_SIZES), list(_TAILS)
    for result in results:
        parameters, tail = result.case.parameters, result.reference.tail_log10
        if result.lre is not None and not math.isnan(tail):
            row = bisect_right(sizes, parameters[0][1]) - 1 if parameters else 0
            place = row, bisect_left(tails, min(tail, 0))
            fewest[place] = min(result.lre, fewest.get(place, most))
    if not fewest:
        return None
    parameters = results[0].case.parameters
    rows = sorted({row for row, _ in fewest}, reverse=True)
    return Heatmap(
        title=subject,
        x_label="Smaller tail probability, up to",
        y_label=parameters[0][0] if parameters else "No parameter",
        value_label="Fewest correct digits",
        columns=list(_TAILS.values()),
        rows=[_SIZES[sizes[row]] if parameters else "" for row in rows],
        values=[[fewest.get((row, column)) for column in range(len(tails))] for row in rows],
        limits=(0, most),
    )
