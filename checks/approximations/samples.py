"""The error of every approximation at one point."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import accumulate

from flint import arb

from checks.approximations.studies import STUDIES, Setting, Tail
from oracle import FAMILIES, Distribution, StudentT
from oracle.numerics.exact import Exact
from oracle.numerics.precision import bits_for, working_precision
from oracle.series.substitution import quantile_series

# Three digits of the least error reported, and the cancellation within a term of high order.
_SPARE_DIGITS, _SPARE_BITS = 3, 128


@dataclass(frozen=True)
class Sample:
    """Upper bounds on the relative errors, by the name of the approximation.

    No bound is below the resolution asked for. A formula that has no value has infinite error.
    """

    setting: Setting
    df: int
    errors: Mapping[str, float]


def order_name(order: int) -> str:
    return f"order {order}"


def measure(
    setting: Setting, df: int, depth: int, *, digits: int | None = None, only: str | None = None
) -> Sample:
    """The errors of the series to the order ``depth`` and of its rivals.

    They are resolved down to ``10 ** -digits``, by default as far as the study goes. With ``only``,
    no rival of another name is measured.
    """
    study, parameters = STUDIES[setting.family], setting.parameters(df)
    digits = digits or study.digits
    working = digits + _SPARE_DIGITS
    truth = _quantile(FAMILIES[setting.family](**parameters), setting.tail, setting.level, working)
    student = partial(_student, setting.tail, setting.level, working)
    series = quantile_series(setting.family, parameters, depth)
    x = _student(setting.tail, setting.level, working + _SPARE_BITS // 4, math.inf)
    rivals = [rival for rival in study.rivals if only in (None, rival.name)]
    with working_precision(bits_for(working) + _SPARE_BITS):
        values = {order_name(k): total for k, total in enumerate(accumulate(series.terms(x)))}
        values |= {rival.name: rival.quantile(x, student, **parameters) for rival in rivals}
        errors = {name: _bound(value / truth - 1, digits) for name, value in values.items()}
    return Sample(setting, df, errors)


def worst(samples: Iterable[Sample], name: str) -> float:
    return max(sample.errors[name] for sample in samples)


def correct_digits(error: float) -> float:
    """The log relative error, or 0 where not even the first digit is right."""
    return -math.log10(error) if error < 1 else 0.0


def _quantile(law: Distribution, tail: Tail, level: str, digits: int) -> arb:
    return (law.isf if tail == "upper" else law.ppf)(level, digits=digits).ball


@lru_cache(maxsize=1024)
def _student(tail: Tail, level: str, digits: int, df: Exact) -> arb:
    return _quantile(StudentT(df), tail, level, digits)


def _bound(error: arb, digits: int) -> float:
    if not error.is_finite():
        return math.inf
    return max(math.nextafter(float(error.abs_upper()), math.inf), 10.0**-digits)
