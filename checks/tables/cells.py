"""The verdict on each cell of a table."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from checks.findings import Finding, Verdict, decimals_of
from checks.judge import EXTRA_DECIMALS, Ball, judge_decimal
from checks.printed import Cell
from checks.tables.requests import Request
from checks.tables.spreading import spread
from oracle.numerics.certified import MAX_DIGITS

CLAIM = "table"
_INFINITE = ("inf", "-inf")


@dataclass(frozen=True)
class Entry:
    """A printed cell, and the value it stands for. An illegible cell may stand for none."""

    cell: Cell
    request: Request | None


def judge_entries(
    entries: Sequence[Entry],
    digits: int | None = None,
    jobs: int | None = None,
    advance: Callable[[int], None] = lambda count: None,
) -> Iterator[Finding]:
    """With `digits`, each `exact` has at least that many significant digits."""
    for finding in spread(partial(_judge, digits), entries, jobs):
        advance(1)
        yield finding


def _judge(digits: int | None, entry: Entry) -> Finding:
    cell = entry.cell
    finding = judge_decimal(replace(cell, reading=None), 0)
    if cell.reading is not None and entry.request is not None:
        finding = replace(finding, printed=cell.reading, verdict=Verdict.UNDECIDED)
        try:
            finding = _judge_legible(finding, cell, entry.request, digits)
        except (ValueError, ArithmeticError) as failure:
            finding = replace(finding, note=str(failure))
    return replace(finding, id=f"{CLAIM}.{cell.key}", claim=CLAIM)


def _judge_legible(blank: Finding, cell: Cell, request: Request, digits: int | None) -> Finding:
    printed = str(cell.reading)
    truth = request.evaluate(min(len(printed) + EXTRA_DECIMALS, MAX_DIGITS))
    if printed in _INFINITE or str(truth) in _INFINITE:
        if printed == str(truth):
            return replace(blank, exact=printed, verdict=Verdict.CONFIRMED)
        return replace(blank, exact=str(truth), corrected=str(truth), verdict=Verdict.DISCREPANT)
    # A value such as 1.5e-100000 has more decimal places than the oracle will write out.
    far = abs(decimals_of(printed)) > MAX_DIGITS
    finding = judge_decimal(cell, Ball(truth.enclosure) if far else truth)
    if digits is not None and finding.exact is not None:
        longer = truth.to_digits(digits)
        finding = replace(finding, exact=max(finding.exact, longer, key=decimals_of))
    return finding
