"""The page of `qoracle audit`: one subject, or several side by side."""

from collections.abc import Iterator, Sequence

from checks.audit.results import Audit, Change, Comparison, Outcome, Summary, grouped
from checks.exhibits import Exhibit, Figure, Heatmap, Listing, Measurement, Panel
from reports.pages.audit_plots import digits_map, error_panels
from reports.pages.exhibits import Section, exhibits_page

_LISTED = 15
_DIGITS = {"double": 16, "single": 8}
_FIGURES = ("cases", "median", "99th percentile", "maximum", "failures", "unsupported", "undecided")
_LEAD = (
    "Each result is measured against the certified value, in units of the last place (ulps). "
    "A correctly rounded result is within half an ulp. An error up to the condition number is "
    "no more than one ulp in the argument would cause. A failure is a NaN, a wrong sign, a "
    "wrong zero or infinity, an exception, a crash or a time-out."
)


def audit_page(audits: Sequence[Audit], comparison: Comparison | None = None) -> str:
    subjects = _by_name(audits)
    families = dict.fromkeys(each.case.distribution for one in audits for each in one.results)
    sections = [
        Section("Summary", "", list(_overview(subjects))),
        *([_changes(comparison)] if comparison else []),
        Section(
            "Worst cases",
            "For each function and outcome, the case that conditioning excuses least.",
            [_worst(name, audit) for name, audit in subjects.items()],
        ),
        *(Section(family, "", list(_family(family, subjects))) for family in families),
    ]
    return exhibits_page(f"The accuracy of {', '.join(subjects)}", _LEAD, sections)


def _by_name(audits: Sequence[Audit]) -> dict[str, Audit]:
    """Two subjects may give the same name, such as two builds of one library."""
    names = [audit.subject for audit in audits]
    return {
        f"{name} ({index})" if names.count(name) > 1 else name: audit
        for index, (name, audit) in enumerate(zip(names, audits, strict=True), 1)
    }


def _overview(subjects: dict[str, Audit]) -> Iterator[Exhibit]:
    rows = [[name, audit.precision, *_figures(audit.summary)] for name, audit in subjects.items()]
    yield Listing("Absolute error in ulps", ["Subject", "precision", *_FIGURES], rows)
    for name, audit in subjects.items():
        yield from (Measurement(name, note) for note in audit.notes)


def _figures(summary: Summary) -> list[str]:
    errors = (summary.median, summary.p99, summary.maximum)
    others = (summary.outcomes[Outcome.UNSUPPORTED], summary.outcomes[Outcome.UNDECIDED])
    return [
        str(summary.cases),
        *("" if error is None else f"{error:.3g}" for error in errors),
        *map(str, (summary.failures, *others)),
    ]


def _changes(comparison: Comparison) -> Section:
    def listing(title: str, changes: Sequence[Change]) -> Listing:
        rows = [[str(change)] for change in changes[:_LISTED]]
        return Listing(f"{title}: the {len(rows)} largest changes", ["Case"], rows)

    return Section(
        "Change from the baseline",
        f"Against {comparison.subject_before}: {len(comparison.worse)} worse, "
        f"{len(comparison.better)} better, {comparison.unchanged} unchanged, "
        f"{comparison.new} new, and {comparison.missing} not run.",
        [
            listing(title, changes)
            for title, changes in (("Worse", comparison.worse), ("Better", comparison.better))
            if changes
        ],
    )


def _worst(name: str, audit: Audit) -> Exhibit:
    worst = audit.worst()
    if not worst:
        return Measurement(name, "no error was measured.")
    rows = [[each.outcome.replace("_", " "), str(each)] for each in worst[:_LISTED]]
    return Listing(f"{name}: {len(rows)} of {len(worst)}", ["Outcome", "Case"], rows)


def _family(family: str, subjects: dict[str, Audit]) -> Iterator[Exhibit]:
    results = {
        name: [each for each in audit.results if each.case.distribution == family]
        for name, audit in subjects.items()
    }
    rows = [
        [function, name, *_figures(Summary.of(group))]
        for name, own in results.items()
        for (function,), group in grouped(own, "function").items()
    ]
    order = [row[0] for row in rows]
    rows.sort(key=lambda row: order.index(row[0]))
    yield Listing("Absolute error in ulps", ["Function", "Subject", *_FIGURES], rows)

    panels: list[Panel | Heatmap] = [*error_panels(results)]
    for name, own in results.items():
        if heatmap := digits_map(name, own, _DIGITS[subjects[name].precision]):
            panels.append(heatmap)
    if panels:
        yield Figure(
            "Signed errors, and correct digits",
            "Errors within the grey envelope are excused by conditioning, and those past 1e16 "
            "are drawn there. A cross along the top is a failure; on a map it counts as 0 digits.",
            panels,
        )
