"""The lines of a grid, each as its labels at the side and its cells under the headings."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from reports.reading.aligned import Span, cells_under, spans
from reports.reading.layouts.axes import labelled_number
from reports.reading.records import Record


@dataclass(frozen=True)
class Headings:
    """A line of column headings, and the names of the `side` columns before them."""

    line: int
    side: Sequence[str]
    columns: Sequence[str]
    spans: Sequence[Span] | None

    def split(self, record: Record) -> tuple[Sequence[str], Sequence[str]] | None:
        """A line's labels and cells; None if they do not fit under these headings."""
        width = len(self.side) + len(self.columns)
        cells = cells_of(record)
        if self.spans is not None and record.layout is not None:
            cells = cells_under(self.spans, _terms(record.layout)) or []
        if not cells or any(cell.strip() for cell in cells[width:]):
            return None
        cells = [*cells[:width], *[""] * (width - len(cells))]
        return cells[: len(self.side)], cells[len(self.side) :]


def cells_of(record: Record) -> Sequence[str]:
    if record.layout is None:
        return record.cells
    return [term.text for term in _terms(record.layout)]


def numbers_in(record: Record) -> int:
    return 0 if record.comment else sum(labelled_number(c) is not None for c in cells_of(record))


def usual_numbers(records: Sequence[Record]) -> int:
    """How many numbers a row of the table has, its labels included."""
    counts = Counter(count for record in records if (count := numbers_in(record)))
    # Weighted by cells, so that many short captions do not outvote a few long rows.
    return max(counts, key=lambda count: (count * counts[count], count), default=0)


def corner_of(record: Record) -> list[str]:
    """The cells before the first number."""
    cells = cells_of(record)
    numbered = (i for i, cell in enumerate(cells) if labelled_number(cell) is not None)
    return [cell.strip() for cell in cells[: next(numbered, len(cells))]]


def headings_of(record: Record, rows: Sequence[Record]) -> Headings:
    """`rows` are the next lines of numbers; they show how many columns stand at the side."""
    side = corner_of(record)
    columns = list(cells_of(record)[len(side) :])
    while columns and not columns[-1].strip():
        columns.pop()
    needed = max((_width(row) for row in rows), default=0) - len(columns)
    if record.layout is None:
        # R leaves the corner out altogether.
        return Headings(record.line, side or [""] * (needed > 0), columns, None)
    terms = _terms(record.layout)
    corner, heads = terms[: len(side)], terms[len(side) :]
    if len(corner) > max(needed, 1):  # one name of several words
        corner = [Span(corner[0].start, corner[-1].end, " ".join(side))]
    if not corner and needed > 0:
        corner = [Span(0, max(1, heads[0].start // 2), "")]
    return Headings(record.line, [term.text for term in corner], columns, [*corner, *heads])


def _width(record: Record) -> int:
    return max((i for i, cell in enumerate(cells_of(record), 1) if cell.strip()), default=0)


def _terms(line: str) -> list[Span]:
    """Words, with `df1 = 3`, `df2 \\ df1`, `5 %` and `0° (t)` each kept whole."""
    terms: list[Span] = []
    for word in spans(line):
        if terms and word.start == terms[-1].end + 1 and _joins(terms[-1].text, word.text):
            terms[-1] = Span(terms[-1].start, word.end, f"{terms[-1].text} {word.text}")
        else:
            terms.append(word)
    return terms


def _joins(left: str, right: str) -> bool:
    return left.endswith(("=", "\\", "/")) or right.startswith(("=", "\\", "/", "%", "("))
