"""An audit for people to read: a summary for the terminal, and the whole of it in Markdown."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from checks.audit.gates import Verdict
from checks.audit.results import Audit, Outcome, Summary
from reports.audit.data import NOTHING_MEASURED
from reports.escaping import markdown_text, terminal_text
from reports.tables import render_table

_FIELDS = ("distribution", "function", "regime")
# The terminal gets about a screenful of each; the Markdown has all.
_MOST_ROWS = 45
_MOST_LINES = 15
# In ulps beyond the conditioning: three digits lost is a fault, and less may be rounding.
_NOTABLE_EXCESS = 1000


@dataclass(frozen=True)
class _Page:
    """Blocks in one of the two forms."""

    markdown: bool

    def heading(self, text: str, level: int = 2) -> str:
        return f"{'#' * level} {markdown_text(text)}" if self.markdown else terminal_text(text)

    def words(self, text: str) -> str:
        return markdown_text(text) if self.markdown else terminal_text(text)

    def lines(self, title: str, items: Sequence[object], most: int = _MOST_LINES) -> Iterator[str]:
        if not items:
            return
        if self.markdown:
            yield self.heading(title)
            # Indented, they are a code block that no text can close.
            yield "\n".join(f"    {terminal_text(str(item))}" for item in items)
            return
        shown = [f"  {terminal_text(str(item))}" for item in items[:most]]
        if len(items) > most:
            shown.append(f"  ... and {len(items) - most} more, which --format markdown lists")
        yield "\n".join([f"{title}:", *shown])

    def table(self, audit: Audit, *fields: str) -> Iterator[str]:
        worst_too = self.markdown and fields == _FIELDS
        rows = [
            [*key, *_figures(summary), *([summary.worst] if worst_too else [])]
            for key, summary in audit.summaries(*fields).items()
            if summary.cases > summary.outcomes[Outcome.UNSUPPORTED]
        ]
        if not rows:
            return
        headers = [*fields, "cases", "median ulps", "99%", "maximum", "failures"]
        align = ["left"] * len(fields) + ["right"] * 4 + ["left"] * (1 + worst_too)
        if self.markdown:
            yield self.heading(f"By {' and '.join(fields[-2:]).removeprefix('distribution and ')}")
        headers += ["input of the maximum"] * worst_too
        yield render_table(headers, rows, "markdown" if self.markdown else "text", align=align)


def audit_text(verdicts: Sequence[Verdict]) -> str:
    return _document(verdicts, _Page(markdown=False))


def audit_markdown(verdicts: Sequence[Verdict]) -> str:
    return _document(verdicts, _Page(markdown=True))


def _document(verdicts: Sequence[Verdict], page: _Page) -> str:
    blocks = [block for verdict in verdicts for block in _blocks(verdict, page)]
    if len(verdicts) > 1:
        rows = [[verdict.audit.subject, *_figures(verdict.audit.summary)] for verdict in verdicts]
        headers = ["subject", "cases", "median ulps", "99%", "maximum", "failures"]
        blocks.append(page.heading("Side by side", 1))
        blocks.append(render_table(headers, rows, "markdown" if page.markdown else "text"))
    return "\n\n".join(blocks) + "\n"


def _blocks(verdict: Verdict, page: _Page) -> Iterator[str]:
    audit = verdict.audit
    yield page.heading(f"{audit.subject}, in {audit.precision} precision", 1)
    if page.markdown:
        yield from map(page.words, _conclusions(verdict))
    detailed = page.markdown or len(audit.summaries(*_FIELDS)) <= _MOST_ROWS
    if page.markdown or not detailed:
        yield from page.table(audit, "distribution", "function")
        yield from page.table(audit, "regime")
    if detailed:
        yield from page.table(audit, *_FIELDS)
    yield from page.lines("Worst inputs, allowing for conditioning", audit.worst())
    notable = [result for result in audit.found if result.excess > _NOTABLE_EXCESS]
    notable.sort(key=lambda result: (result.case.distribution, result.case.function))
    title = f"Found by the search: failures, and over {_NOTABLE_EXCESS} ulps beyond conditioning"
    yield from page.lines(title, notable, most=len(notable))
    yield from page.lines("Undecided by the oracle", verdict.undecided)
    yield from page.lines("Over the limit", verdict.over_limit)
    yield from page.lines("Worse than the baseline", verdict.worse)
    if not page.markdown:
        yield "\n".join(map(page.words, _conclusions(verdict)))


def _conclusions(verdict: Verdict) -> Iterator[str]:
    audit, summary = verdict.audit, verdict.audit.summary
    counts = (f"{summary.outcomes[each]} {each}" for each in Outcome if summary.outcomes[each])
    yield f"{summary.cases} cases: {', '.join(counts)}."
    lacking = [
        " ".join(key)
        for key, part in audit.summaries("distribution", "function").items()
        if part.cases == part.outcomes[Outcome.UNSUPPORTED]
    ]
    if lacking:
        yield f"Unsupported: {', '.join(lacking)}."
    yield from (f"Note: {note}" for note in audit.notes)
    if limit := verdict.limit:
        scaled = " times the condition number" if limit.scaled_by_condition else ""
        yield f"Over the limit of {limit.ulps:g} ulps{scaled}: {len(verdict.over_limit)}."
    if change := verdict.comparison:
        yield (
            f"Against the baseline of {change.subject_before}: {len(change.worse)} worse, "
            f"{len(change.better)} better, {change.unchanged} unchanged, {change.new} new, "
            f"{change.missing} not run."
        )
    if verdict.is_empty:
        yield f"Failed: {NOTHING_MEASURED}."
    elif not verdict.passed:
        yield "Failed."
    elif verdict.limit or verdict.comparison:
        yield "Passed."
    else:
        yield "No gate was set: --max-ulp or --baseline makes errors fail the audit."


def _figures(summary: Summary) -> list[str]:
    errors = (summary.median, summary.p99, summary.maximum)
    failures = [
        f"{summary.outcomes[each]} {each}"
        for each in Outcome
        if each.is_failure and summary.outcomes[each]
    ]
    return [
        str(summary.cases - summary.outcomes[Outcome.UNSUPPORTED]),
        *("" if error is None else f"{error:.3g}" for error in errors),
        ", ".join(failures),
    ]
