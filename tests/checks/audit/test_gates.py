import math

import pytest

from checks.audit.cases import Case, Reference
from checks.audit.gates import Baseline
from checks.audit.results import Audit, Outcome, Result


def audit_of(*answers, first=0):
    """Each answer is an error in ulps, or the name of an outcome."""
    results = []
    for x, answer in enumerate(answers, first):
        reference = Reference(Case("normal", "cdf", (), float(x)))
        if isinstance(answer, str):
            results.append(Result(reference, Outcome(answer), ""))
        else:
            results.append(Result(reference, Outcome.MEASURED, "", 1.0, answer))
    return Audit("subject", "double", results)


@pytest.mark.parametrize(
    ("before", "now", "slack", "change"),
    [
        (3, -3, 0, None),
        (3, -4, 0, "worse"),
        (3, 4, 1, None),
        (3, 5, 1, "worse"),
        (1e9, 2, 0, "better"),
        (math.inf, math.inf, 0, None),
        (1e300, math.inf, 0, "worse"),
        (1e300, "nan", 1e308, "worse"),
        ("nan", 1e300, 0, "better"),
        ("nan", "infinite", 0, None),
        ("nan", "crash", 0, "worse"),
        ("timeout", "timeout", 0, None),
        (0, "unsupported", 0, "worse"),
        ("unsupported", "nan", 0, None),
        ("unsupported", 7, 0, "better"),
    ],
)
def test_what_counts_as_worse(before, now, slack, change):
    comparison = Baseline.of(audit_of(before)).compare(audit_of(now), slack)
    counts = len(comparison.worse), len(comparison.better), comparison.unchanged
    assert counts == (change == "worse", change == "better", change is None)


def test_cases_on_one_side_alone_are_counted():
    baseline = Baseline.of(audit_of(1, 1, 1))
    comparison = baseline.compare(audit_of(1, "nan", first=2))
    assert (comparison.worse, comparison.new, comparison.missing) == ([], 1, 2)
    with pytest.raises(ValueError, match="none of the cases"):
        baseline.compare(audit_of(1, first=9))
