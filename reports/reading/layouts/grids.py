"""A table as it is printed: labels down the side, headings across, perhaps in several blocks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from checks.findings import Place
from checks.tables.requests import Request
from reports.reading.layouts import axes
from reports.reading.layouts.axes import PROBABILITY, Layout
from reports.reading.layouts.collector import NO_TAIL, Collector, PrintedTable
from reports.reading.layouts.grid_axes import ACROSS, assign_axes
from reports.reading.layouts.grid_rows import Grid, GridRow
from reports.reading.numbers import AmbiguousNumberError, is_number
from reports.reading.records import Record, name_key, note
from reports.reading.sheet import Sheet

# The last row of a t table is often named for its limit.
_INFINITE_DF = ("z", "normal")


def read_grid(sheet: Sheet, records: Sequence[Record], family: str, layout: Layout) -> PrintedTable:
    grid = Grid(sheet, records, family, layout.tail)
    rows = list(grid.rows())
    if not rows:
        raise ValueError(f"{sheet.name} has no rows of numbers under its headings")
    first = rows[0]
    for row in rows:
        if len(row.side) != len(first.side):
            raise sheet.error(row.headings.line, "the side differs from the first block's")
    try:
        sides = [row.side for row in rows]
        slots = assign_axes(first.headings, sides, family, layout, first.stated, sheet.numbers)
    except ValueError as error:
        raise sheet.error(first.headings.line, error) from None
    meaning = _Meaning(sheet, family, layout.tail or grid.tail or _tail(sheet, first), slots)
    fixed = _fixed_values(meaning, rows, layout)

    cells = Collector(sheet)
    for row in rows:
        block = {axis: row.stated[axis] for axis in meaning.off_the_grid if axis not in fixed}
        caption = ", ".join(f"{axis} = {value}" for axis, value in block.items())
        side = ", ".join(label.strip() for label in row.side if label.strip())
        for heading, text in zip(row.headings.columns, row.cells, strict=True):
            if row.problem or _holds_a_value(heading, text, family):
                place = Place(caption, side, heading.strip())
                cells.add(row.line, text, meaning.request(row, heading, fixed | block), place, {})
    return cells.finish(grid.title, meaning.described(first.headings.side, fixed))


@dataclass(frozen=True)
class _Meaning:
    """What a cell's place stands for."""

    sheet: Sheet
    family: str
    tail: str
    slots: Mapping[int, str]

    @property
    def off_the_grid(self) -> list[str]:
        return [axis for axis in axes.axes_of(self.family) if axis not in self.slots.values()]

    def request(self, row: GridRow, heading: str, fixed: Mapping[str, str]) -> Request | ValueError:
        if row.problem:
            return ValueError(row.problem)
        values = dict(fixed)
        for slot, axis in self.slots.items():
            label = heading if slot == ACROSS else row.side[slot]
            if axis.startswith("df") and name_key(label) in _INFINITE_DF:
                label = "inf"
            _, number = axes.labelled_number(label) or ("", label)
            try:
                values[axis] = self.sheet.numbers.numeral(number, axis)
            except AmbiguousNumberError as error:
                line = row.headings.line if slot == ACROSS else row.line
                raise self.sheet.error(line, error) from None
            except ValueError as error:
                return error
        parameters = {axis: values[axis] for axis in axes.axes_of(self.family)}
        x = parameters.pop(PROBABILITY)
        return Request(self.family, self.tail, parameters, x)

    def described(self, side_names: Sequence[str], fixed: Mapping[str, str]) -> str:
        parts = [f"{self.family}, {self.tail} tail"]
        if down := [axis for slot, axis in sorted(self.slots.items()) if slot != ACROSS]:
            corner = " ".join(side_names).strip()
            headed = f" (headed {corner})" if corner not in ("", " ".join(down)) else ""
            parts.append(f"{' and '.join(down)} down the side{headed}")
        parts.append(f"{self.slots[ACROSS]} across")
        return "; ".join([*parts, *(f"{axis} = {value}" for axis, value in fixed.items())])


def _tail(sheet: Sheet, row: GridRow) -> str:
    names = [part for name in row.headings.side for part in axes.corner_parts(name)]
    names += [heading.partition("=")[0] for heading in row.headings.columns]
    tail = next(filter(None, map(axes.tail_named, names)), None)
    if tail is None:
        raise ValueError(f"{sheet.name}: {NO_TAIL}")
    return tail


def _fixed_values(meaning: _Meaning, rows: Sequence[GridRow], layout: Layout) -> dict[str, str]:
    """The axes that have one value throughout, from an option or else from the title."""
    name, fixed = meaning.sheet.name, {}
    for axis in axes.axes_of(meaning.family):
        stated = {row.stated[axis] for row in rows if axis in row.stated}
        if axis not in meaning.off_the_grid or len(stated) > 1:
            if axis in layout.fixed:
                note(f"{name} gives {axis} itself, so the option that fixes it is not used")
        else:
            fixed[axis] = layout.fixed[axis] if axis in layout.fixed else stated.pop()
    return fixed


def _holds_a_value(heading: str, text: str, family: str) -> bool:
    """Under a heading that is no number stand remarks, or the side's labels once more."""
    if axes.labelled_number(heading) is not None:
        return True
    return is_number(text) and axes.axis_named(heading, family) is None
