"""The summary on the terminal."""

import textwrap

from checks.findings import Tally, Verdict
from checks.results import Verification
from reports.escaping import terminal_text
from reports.tables import render_table
from reports.verification import wording

_WIDTH = 100
_PROBLEMS_LISTED = 12


def summary_text(verification: Verification) -> str:
    """A row for each paper; or for each claim, when there is only one paper."""
    papers = verification.papers
    if len(papers) == 1:
        rows = [(each.claim.id, each.tally) for each in papers[0].claims if each.findings]
    else:
        rows = [(each.paper.id, each.tally) for each in papers]
    if len(rows) > 1:
        rows.append(("total", verification.tally))
    parts = [_wrapped(wording.scope(verification)), _counts(rows)]
    parts += [
        _wrapped(f"{headline.label}: {headline.value}")
        for paper in papers
        for headline in paper.headlines
    ]
    if leading := verification.errata[: wording.LEADING_ERRATA]:
        lines = [f"{each.erratum.title} ({each.erratum.id})" for each in leading]
        parts.append(_listed("The errata that matter most:", lines))
    if problems := verification.problems:
        lines = [f"{each.finding}: {each.reason}" for each in problems[:_PROBLEMS_LISTED]]
        if len(problems) > len(lines):
            lines.append(f"and {len(problems) - len(lines):,} more")
        parts.append(_listed("Problems:", lines))
    parts.append(_wrapped(wording.outcome(verification)))
    return "\n\n".join(parts) + "\n"


def _counts(rows: list[tuple[str, Tally]]) -> str:
    header = ["", *wording.TALLY_HEADINGS]
    cells = [[name, *wording.tally_row(tally)] for name, tally in rows]
    if not any(tally.undecided for _, tally in rows):
        column = header.index(Verdict.UNDECIDED)
        for row in (header, *cells):
            del row[column]
    return render_table(header, cells, align=["left", *["right"] * (len(header) - 1)])


def _listed(heading: str, lines: list[str]) -> str:
    return "\n".join([heading, *(_wrapped(line, "  - ") for line in lines)])


def _wrapped(text: str, bullet: str = "") -> str:
    return textwrap.fill(
        terminal_text(text),
        _WIDTH,
        initial_indent=bullet,
        subsequent_indent=" " * len(bullet),
        break_on_hyphens=False,
    )
