"""The page of `qoracle check-table`."""

from collections.abc import Sequence

from checks.exhibits import Exhibit
from checks.findings import Finding, Tally
from reports.pages.grids import blocks_of
from reports.pages.render import render
from reports.verification import wording

# Past these a browser is slow, and the JSON is the better source.
_MAX_GRID_CELLS = 20_000
_MAX_LISTED = 200


def table_page(title: str, findings: Sequence[Finding], exhibits: Sequence[Exhibit]) -> str:
    """The table in its own layout, after a list of the cells that are not confirmed."""
    headings, faults = wording.fault_table(findings)
    size = sum(len(block.rows) * len(block.columns) for block in blocks_of(findings))
    return render(
        "table.html",
        title=title,
        exhibits=exhibits,
        tally=Tally.of(findings),
        headings=headings,
        faults=faults[:_MAX_LISTED],
        unlisted=max(0, len(faults) - _MAX_LISTED),
        findings=findings if 0 < size <= _MAX_GRID_CELLS else (),
    )
