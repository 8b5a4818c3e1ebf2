"""Judge one answer against its reference."""

import math
from fractions import Fraction

from checks.audit.cases import Reference
from checks.audit.protocol import Answer, NoValue
from checks.audit.results import Outcome, Result
from checks.audit.subjects import Subject
from oracle.numerics.ulps import DOUBLE, Precision, printed_value


def measure(subject: Subject, reference: Reference, precision: Precision) -> Result:
    case = reference.case
    answer = math.nan if reference.refusal else subject.answer(case)
    return judge(reference, answer, precision, subject.call(case))


def judge(reference: Reference, answer: Answer, precision: Precision, call: str) -> Result:
    if reference.refusal:
        return Result(reference, Outcome.UNDECIDED, str(reference.case), message=reference.refusal)
    if isinstance(answer, NoValue):
        if answer.outcome is Outcome.UNSUPPORTED:
            return Result(reference, answer.outcome, str(reference.case))
        return Result(reference, answer.outcome, call, lre=0.0, message=answer.message)
    # A single printed with nine digits reads as a double that is near it, not equal to it.
    returned = precision.nearest(answer)
    truth = printed_value(reference.fifty_digits)
    error = precision.ulp_error(returned, truth)
    outcome = _outcome(returned, truth, error, precision)
    if outcome in (Outcome.NAN, Outcome.INFINITE, Outcome.FINITE) or math.isnan(error):
        return Result(reference, outcome, call, returned, lre=0.0)
    lre = precision.correct_digits(returned, truth) if outcome is Outcome.MEASURED else 0.0
    allowance = _allowance(reference.condition, truth, precision)
    return Result(reference, outcome, call, returned, error, lre, allowance)


def _allowance(condition: float, truth: Fraction | float, precision: Precision) -> float:
    """The ulps of error that one ulp in x would explain; at least 1."""
    if truth == 0 and condition:  # a root has no relative error, so an ulp of 1 is allowed
        return 1 / precision.least_normal
    # An ulp stops shrinking below the least normal number, so the same change is fewer of them.
    share = min(abs(DOUBLE.nearest(truth)) / precision.least_normal, 1)
    return max(1.0, min(condition, precision.largest) * share)


def _outcome(
    returned: float, truth: Fraction | float, error: float, precision: Precision
) -> Outcome:
    if math.isnan(returned):
        return Outcome.NAN
    if abs(error) <= 0.5:
        return Outcome.MEASURED
    overflows = math.isinf(precision.nearest(truth))
    if math.isinf(returned) and not overflows:
        return Outcome.INFINITE
    if returned < 0 < truth or truth < 0 < returned:
        return Outcome.WRONG_SIGN
    if overflows:
        return Outcome.FINITE
    return Outcome.MEASURED if returned else Outcome.ZERO
