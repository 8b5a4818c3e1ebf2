"""Ask the oracle about a case: its value, its conditioning, and how far out in a tail it is."""

import math
from fractions import Fraction

from checks.audit.cases import QUANTILES, Case, Reference
from oracle import Certified, Distribution
from oracle.distributions import family_named
from oracle.numerics.certified import DEFAULT_DIGITS
from oracle.numerics.precision import working_precision
from oracle.numerics.ulps import Precision

# Only the value is certified. What describes the case needs a few digits.
_ROUGH_DIGITS = 8
# The relative step of a difference quotient: far below an ulp, far above the 50th digit.
_STEP = Fraction(1, 2**80)
_LEAST_RESOLVED_CONDITION = 1e-20
_BITS = 200


def distribution_of(case: Case) -> Distribution:
    return family_named(case.distribution)(**dict(case.parameters))


def check_domain(case: Case) -> None:
    """Raises ValueError for inputs that the distribution does not take, and computes nothing."""
    distribution_of(case)
    if case.function in QUANTILES and not 0 <= case.x <= 1:
        raise ValueError(f"x = {case.x} must be from 0 to 1 for {case.function}")


def reference_for(case: Case, precision: Precision, digits: int = DEFAULT_DIGITS) -> Reference:
    """Raises ValueError for inputs that the distribution does not take."""
    distribution = distribution_of(case)
    try:
        value = getattr(distribution, case.function)(case.x, digits=max(digits, DEFAULT_DIGITS))
        return Reference(
            case,
            value=value.to_digits(digits),
            fifty_digits=value.to_digits(DEFAULT_DIGITS),
            double=float(value),
            rounded=precision.rounded(value),
            condition=float(f"{_condition(distribution, case, value):.6g}"),
            tail_log10=_tail_log10(distribution, case),
        )
    except ArithmeticError as error:
        return Reference(case, refusal=str(error) or type(error).__name__)
    except ValueError as error:
        raise ValueError(f"{case}: {error}") from None


def _condition(distribution: Distribution, case: Case, value: Certified) -> float:
    """|x f'(x) / f(x)|: the ulps by which f moves, roughly, when x moves by one."""
    if case.x == 0 or math.isinf(case.x):
        return 0.0
    if case.function in QUANTILES and case.x == 1:  # an end of the support, by definition
        return 0.0
    low, high = map(float, distribution.support)
    if case.function not in QUANTILES and not low < case.x < high:
        return 0.0
    if str(value) in ("0", "inf", "-inf"):  # a root or a pole, unless f is flat here
        return 0.0 if str(_nearby(distribution, case)) == str(value) else math.inf
    if case.function in ("pdf", *QUANTILES):
        return _condition_by_difference(distribution, case, value)
    density = distribution.pdf(case.x, digits=_ROUGH_DIGITS).ball
    divisors = [value.ball]
    if case.function.startswith("log"):
        tail = getattr(distribution, case.function.removeprefix("log"))
        divisors.append(tail(case.x, digits=_ROUGH_DIGITS).ball)
    with working_precision(_BITS):
        return abs(float(density * case.x / math.prod(divisors)))


def _condition_by_difference(distribution: Distribution, case: Case, value: Certified) -> float:
    # In logarithms, the quotient stays right where the step changes f by a large factor.
    nearby, here = _nearby(distribution, case).ball, value.ball
    with working_precision(_BITS):
        condition = abs(float(abs(nearby / here).log())) / float(_STEP)
    return condition if condition >= _LEAST_RESOLVED_CONDITION else 0.0


def _nearby(distribution: Distribution, case: Case) -> Certified:
    value: Certified = getattr(distribution, case.function)(Fraction(case.x) * (1 - _STEP))
    return value


def _tail_log10(distribution: Distribution, case: Case) -> float:
    if case.function in QUANTILES:
        tail = min(case.x, 1 - case.x)
        return math.log10(tail) if tail else -math.inf
    log_tail = float(distribution.logcdf(case.x, digits=_ROUGH_DIGITS).ball)
    if log_tail > -math.log(2):
        log_tail = float(distribution.logsf(case.x, digits=_ROUGH_DIGITS).ball)
    return log_tail / math.log(10)
