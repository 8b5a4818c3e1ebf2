"""Sorts the lines of a grid into its title, headings, captions and rows."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from oracle.numerics.exact import describe
from reports.reading.layouts import axes
from reports.reading.layouts.grid_lines import (
    Headings,
    cells_of,
    corner_of,
    headings_of,
    numbers_in,
    usual_numbers,
)
from reports.reading.numbers import is_number
from reports.reading.records import Record, note
from reports.reading.sheet import Sheet

_LINES_THAT_SHOW_THE_WIDTH = 5


@dataclass(frozen=True)
class GridRow:
    line: int
    headings: Headings
    side: Sequence[str]
    cells: Sequence[str]
    stated: Mapping[str, str]
    """The values that the captions above give to axes."""
    problem: str | None = None


class Grid:
    def __init__(
        self, sheet: Sheet, records: Sequence[Record], family: str, tail: str | None
    ) -> None:
        self._sheet, self._records, self._family = sheet, records, family
        self._usual = usual_numbers(records)
        self._start = self._first_headings(tail)
        self.title = [record.text for record in records[: self._start]]
        self.tail = _tail_of(records[self._start])
        """The tail that the headings' own label names."""

    def rows(self) -> Iterator[GridRow]:
        stated: dict[str, str] = {}
        for record in self._records[: self._start]:
            stated |= stated_axes(record, self._family, self._sheet)
        headings = self._headings_at(self._start)
        above = [""] * len(headings.side)
        for position in range(self._start + 1, len(self._records)):
            record = self._records[position]
            if not self._has_cells(record) or _tail_of(record) not in (None, self.tail):
                caption = stated_axes(record, self._family, self._sheet)
                stated = stated | caption
                if not caption and not record.comment:
                    note(f"{self._sheet.name}, line {record.line}: skipped {describe(record.text)}")
            elif self._renews(record, headings):
                headings = self._headings_at(position)
                above = [""] * len(headings.side)
            elif record.problem or (parts := headings.split(record)) is None:
                problem = record.problem or "the cells do not line up with the headings"
                cells = [record.text, *[""] * (len(headings.columns) - 1)]
                yield GridRow(record.line, headings, above, cells, stated, problem)
            else:
                # A label that spans several rows is written in the first of them.
                above = [
                    new if new.strip() else old for new, old in zip(parts[0], above, strict=True)
                ]
                yield GridRow(record.line, headings, above, parts[1], stated)

    def _first_headings(self, tail: str | None) -> int:
        """Of the lines of numbers down to the first row, the one most like headings."""
        candidates = []
        for position, record in enumerate(self._records):
            if not _ends_in_numbers(record) or self._is_caption(record):
                continue
            if any(corner_of(record)):
                candidates.append(position)
                continue
            # With nothing in the corner, headings have fewer numbers than a row has.
            if not candidates or numbers_in(record) < self._usual:
                candidates.append(position)
            break
        if not candidates:
            raise ValueError(
                f"{self._sheet.name} has neither a line of numbers as column headings, "
                "nor a header with columns such as df, p and value"
            )

        def merit(position: int) -> tuple[bool, bool, bool, int]:
            record = self._records[position]
            count = numbers_in(record)
            wide = count >= self._usual - len(axes.axes_of(self._family))
            named = self._names_an_axis(record)
            return wide, tail is not None and _tail_of(record) == tail, named, count

        return max(candidates, key=merit)

    def _headings_at(self, position: int) -> Headings:
        below = self._records[position + 1 : position + 1 + _LINES_THAT_SHOW_THE_WIDTH]
        rows = [row for row in below if self._has_cells(row) and not any(corner_of(row))]
        return headings_of(self._records[position], rows)

    def _renews(self, record: Record, current: Headings) -> bool:
        """Whether a line below the first headings begins a new block with its own."""
        if not current.side or not _ends_in_numbers(record):
            return False
        if any(corner := corner_of(record)):
            return self._names_an_axis(record) or " ".join(corner) == " ".join(current.side)
        parts = current.split(record)
        return not any(current.side) and parts is not None and not any(map(str.strip, parts[0]))

    def _names_an_axis(self, record: Record) -> bool:
        corner = corner_of(record)
        names = [" ".join(corner), *(part for name in corner for part in axes.corner_parts(name))]
        return any(axes.axis_named(name, self._family) for name in names)

    def _is_caption(self, record: Record) -> bool:
        cells = [cell for cell in cells_of(record) if cell.strip()]
        assigns = (
            bool(cells) and all("=" in cell for cell in cells) and len(cells) < self._usual - 1
        )
        return record.comment or assigns or (len(cells) == 1 and self._usual > 1)

    def _has_cells(self, record: Record) -> bool:
        if record.problem or self._is_caption(record):
            return bool(record.problem)
        cells = [cell for cell in cells_of(record) if cell.strip()]
        return bool(cells) and (2 * numbers_in(record) >= len(cells) or is_number(cells[0]))


def stated_axes(record: Record, family: str, sheet: Sheet) -> dict[str, str]:
    """The values that a caption such as `df1 = 4, p = 0.05`, or `5%` alone, gives to axes."""
    pairs = axes.assignments(record.text)
    if record.text.endswith("%") and is_number(record.text):
        pairs = [(axes.PROBABILITY, record.text)]
    named = ((axes.axis_named(name, family), value) for name, value in pairs if is_number(value))
    try:
        return {axis: sheet.numbers.numeral(value, axis) for axis, value in named if axis}
    except ValueError as error:
        raise sheet.error(record.line, error) from None


def _ends_in_numbers(record: Record) -> bool:
    rest = [cell for cell in cells_of(record)[len(corner_of(record)) :] if cell.strip()]
    return bool(rest) and 2 * numbers_in(record) >= len(rest)


def _tail_of(record: Record) -> str | None:
    """The tail of a line such as `one-tail 0.05 0.01`, in a table with a line for each tail."""
    return axes.tail_named(" ".join(corner_of(record)))
