"""Hunt for a subject's worst inputs with Hypothesis, and shorten them."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from math import log1p
from random import Random

import hypothesis
from hypothesis import strategies

from checks.audit.cases import Case
from checks.audit.measures import measure
from checks.audit.plan import Cell, Plan
from checks.audit.regimes import Source
from checks.audit.results import Outcome, Result
from checks.audit.subjects import Subject
from checks.witness import isolated
from oracle.numerics.ulps import Precision

# Coarse enough that one step of the optimiser moves the error, which rounding noise does not.
_STEPS = 64
_STARTS = strategies.integers(0, 2**32)
_MOVES = strategies.integers(-_STEPS // 2, _STEPS // 2)
# Above the logarithm of any finite error.
_HIGHEST_SCORE = 1000.0
# These cost a new process or a whole time-out each, so one is enough.
_COSTLY = (Outcome.CRASH, Outcome.TIMEOUT)
# A subject that answers none of so many draws lacks the function.
_MOST_UNSUPPORTED = 8
_SHORT_DIGITS = (1, 2, 3, 4, 6, 9, 12)


class _Enough(BaseException):
    """Ends a run of Hypothesis, which would take an `Exception` for a failing example."""


def search(
    subject: Subject, cell: Cell, known: Iterable[Result], plan: Plan, examples: int
) -> list[Result]:
    """The worst case of each outcome in the cell, new or `known`, as short as it can be made."""
    worst: dict[Outcome, Result] = {}
    for result in (*known, *_climb(subject, cell, plan, examples)):
        if result.severity >= worst.get(result.outcome, result).severity:
            worst[result.outcome] = result
    return [
        shorten(subject, result, plan)
        for result in worst.values()
        if result.is_wrong or result.outcome is Outcome.UNDECIDED
    ]


def _climb(subject: Subject, cell: Cell, plan: Plan, examples: int) -> list[Result]:
    """All that Hypothesis tries on its way towards a larger error."""
    name = f"search {plan.seed} {' '.join(cell)}"
    tried: dict[Case, Result] = {}
    refer = cache(plan.refer)  # a small move often leaves the case as it was

    @hypothesis.seed(name)
    @hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=examples,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.target],
        database=None,
        deadline=None,
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(_STARTS, strategies.data())
    def step(start: int, data: strategies.DataObject) -> None:
        # Hypothesis favours small integers, so it chooses moves from a uniform starting point.
        uniform = Random(f"{name} {start}").random
        source = Source(lambda: (uniform() + 1 + data.draw(_MOVES) / _STEPS) % 1)
        reference = cell.draw(source, plan.precision, refer)
        if reference.case not in tried:
            tried[reference.case] = measure(subject, reference, plan.precision)
        result = tried[reference.case]
        lacking = len(tried) == _MOST_UNSUPPORTED and all(
            each.outcome is Outcome.UNSUPPORTED for each in tried.values()
        )
        if lacking or result.outcome in _COSTLY:
            raise _Enough
        # Failures score nothing: they are kept already, and would draw the climb away from the
        # finite wrong answers, which are the ones that users do not notice.
        if result.outcome is Outcome.MEASURED:
            hypothesis.target(min(log1p(result.excess), _HIGHEST_SCORE))

    with isolated(), suppress(_Enough):
        step()
    return list(tried.values())


def shorten(subject: Subject, result: Result, plan: Plan) -> Result:
    """Drop digits from each input while the outcome, and at least half the error, remain."""
    if result.outcome in (Outcome.TIMEOUT, Outcome.UNDECIDED):
        return result
    least_excess = result.severity[0] / 2
    for name in result.case.inputs:
        for case in _shorter_cases(result.case, name, plan.precision):
            with suppress(ValueError):  # rounded out of the domain
                trial = measure(subject, plan.refer(case), plan.precision)
                alike = trial.outcome is result.outcome and trial.is_wrong
                if alike and trial.severity[0] >= least_excess:
                    result = trial
                    break
    return result


def _shorter_cases(case: Case, name: str, precision: Precision) -> list[Case]:
    """Those with one input rounded. A fraction stays one: whole df often have other code."""
    value = case.inputs[name]
    rounded = (precision.nearest(float(f"{value:.{digits}g}")) for digits in _SHORT_DIGITS)
    return [
        case.with_input(name, number)
        for number in dict.fromkeys(rounded)
        if number != value and (name == "x" or number.is_integer() == value.is_integer())
    ]
