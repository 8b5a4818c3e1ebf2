"""Gates: what makes an audit fail."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from checks.audit.cases import Case
from checks.audit.results import Audit, Change, Comparison, Outcome, Result, worst_first

# From good to bad. Within a rank, only a larger error is worse: NaN for infinity is no change.
_RANKS = {Outcome.MEASURED: 0, Outcome.CRASH: 2, Outcome.TIMEOUT: 2}
_OTHER_FAILURE = 1


class Recorded(NamedTuple):
    outcome: Outcome
    ulp_error: float | None


@dataclass(frozen=True)
class Baseline:
    """What a subject once did on each case."""

    subject: str
    precision: str
    cases: Mapping[Case, Recorded]

    @classmethod
    def of(cls, audit: Audit) -> "Baseline":
        cases = {
            case: Recorded(result.outcome, result.ulp_error)
            for case, result in _by_case(audit).items()
            if result.outcome is not Outcome.UNDECIDED
        }
        return cls(audit.subject, audit.precision, cases)

    def compare(self, audit: Audit, slack: float = 0) -> Comparison:
        """An error may move by `slack` ulps, either way, and count as unchanged."""
        results = _by_case(audit)
        shared = [case for case in results if case in self.cases]
        if not shared:
            raise ValueError("the baseline has none of the cases that were audited")
        changes = [(_growth(self.cases[case], results[case]), case) for case in shared]
        changes.sort(key=lambda change: -abs(change[0]))

        def moved(direction: int) -> list[Change]:
            cases = (case for growth, case in changes if direction * growth > slack)
            return [Change(results[case], *self.cases[case]) for case in cases]

        worse, better = moved(1), moved(-1)
        return Comparison(
            self.subject,
            worse,
            better,
            unchanged=len(shared) - len(worse) - len(better),
            new=len(results) - len(shared),
            missing=len(self.cases) - len(shared),
        )


def _by_case(audit: Audit) -> dict[Case, Result]:
    """A file may give one case twice; the worse answer stands."""
    results: dict[Case, Result] = {}
    for result in audit.all_results:
        if result.severity >= results.get(result.case, result).severity:
            results[result.case] = result
    return results


def _growth(before: Recorded, now: Result) -> float:
    """By how many ulps the error grew; infinite if the outcome changed rank."""
    if now.outcome is Outcome.UNDECIDED:
        return 0
    if before.outcome is Outcome.UNSUPPORTED:
        return -math.inf if now.outcome is Outcome.MEASURED else 0
    if now.outcome is Outcome.UNSUPPORTED:
        return math.inf if before.outcome is Outcome.MEASURED else 0
    rise = _RANKS.get(now.outcome, _OTHER_FAILURE) - _RANKS.get(before.outcome, _OTHER_FAILURE)
    if rise:
        return rise * math.inf
    if now.outcome is not Outcome.MEASURED:
        return 0
    old, new = abs(before.ulp_error or 0), abs(now.ulp_error or 0)
    return 0 if old == new else new - old


@dataclass(frozen=True)
class Limit:
    """The most ulps allowed, or the most `Result.excess`. A NaN is over every limit."""

    ulps: float
    scaled_by_condition: bool = False

    def is_exceeded_by(self, result: Result) -> bool:
        if self.scaled_by_condition:
            return result.excess > self.ulps
        return result.outcome.is_failure or abs(result.ulp_error or 0) > self.ulps


@dataclass(frozen=True)
class Verdict:
    """An audit held against its gates."""

    audit: Audit
    limit: Limit | None = None
    comparison: Comparison | None = None

    @property
    def over_limit(self) -> list[Result]:
        """Worst first."""
        over = filter(self.limit.is_exceeded_by, self.audit.all_results) if self.limit else ()
        return worst_first(over)

    @property
    def worse(self) -> list[Change]:
        return list(self.comparison.worse) if self.comparison else []

    @property
    def undecided(self) -> list[Result]:
        return [each for each in self.audit.all_results if each.outcome is Outcome.UNDECIDED]

    @property
    def is_empty(self) -> bool:
        """An audit in which the subject gave no number at all has checked nothing."""
        return all(result.returned is None for result in self.audit.all_results)

    @property
    def passed(self) -> bool:
        return not (self.over_limit or self.worse or self.undecided or self.is_empty)
