"""Hunt for a subject's worst inputs with Hypothesis, and shorten them."""

import math
from contextlib import suppress

import hypothesis
from hypothesis import strategies

from checks.audit.cases import Case
from checks.audit.measures import measure
from checks.audit.plan import Cell
from checks.audit.references import reference_for
from checks.audit.regimes import Source
from checks.audit.results import Outcome, Result
from checks.audit.subjects import Subject
from oracle.numerics.ulps import Precision

# Coarse enough that one step of the optimiser moves the error, which rounding noise does not.
_STEPS = 1024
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
    subject: Subject, cell: Cell, precision: Precision, seed: int, examples: int
) -> list[Result]:
    """The worst case of each outcome that turns up in the cell, as short as it can be made."""
    worst: dict[Outcome, Result] = {}
    outcomes: list[Outcome] = []

    @hypothesis.seed(f"{seed} {' '.join(cell)}")
    @hypothesis.settings(
        max_examples=examples,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.target],
        database=None,
        deadline=None,
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(strategies.data())
    def climb(data: strategies.DataObject) -> None:
        source = Source(lambda: data.draw(strategies.integers(0, _STEPS - 1)) / _STEPS)
        result = measure(subject, cell.draw(source, precision), precision)
        outcomes.append(result.outcome)
        if result.excess >= worst.get(result.outcome, result).excess:
            worst[result.outcome] = result
        if result.outcome in _COSTLY or outcomes == [Outcome.UNSUPPORTED] * _MOST_UNSUPPORTED:
            raise _Enough
        # Failures score nothing: they are kept already, and would draw the climb away from the
        # finite wrong answers, which are the ones that users do not notice.
        if result.outcome is Outcome.MEASURED:
            hypothesis.target(min(math.log1p(result.excess), _HIGHEST_SCORE))

    with suppress(_Enough):
        climb()
    return [
        shorten(subject, result, precision)
        for result in worst.values()
        if result.excess > 0.5 or result.outcome is Outcome.UNDECIDED
    ]


def shorten(subject: Subject, result: Result, precision: Precision) -> Result:
    """Drop digits from each input while the outcome, and at least half the error, remain."""
    if result.outcome in (Outcome.TIMEOUT, Outcome.UNDECIDED):
        return result
    least_excess = max(result.excess / 2, math.nextafter(0.5, 1))
    for name in result.case.inputs:
        for case in _shorter_cases(result.case, name, precision):
            with suppress(ValueError):  # rounded out of the domain
                trial = measure(subject, reference_for(case), precision)
                if trial.outcome is result.outcome and trial.excess >= least_excess:
                    result = trial
                    break
    return result


def _shorter_cases(case: Case, name: str, precision: Precision) -> list[Case]:
    value = case.inputs[name]
    rounded = (precision.nearest(float(f"{value:.{digits}g}")) for digits in _SHORT_DIGITS)
    return [case.with_input(name, number) for number in dict.fromkeys(rounded) if number != value]
