"""Space-aligned text, where only position tells which cell is empty or has two words."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from reports.reading.numbers import is_number

_WORD = re.compile(r'"[^"]*"(?!\S)|[^ \t]+')
_PHRASE = re.compile(r'"[^"]*"(?!\S)|[^ \t]+(?: [^ \t"]+)*')


class Span(NamedTuple):
    start: int
    end: int
    text: str


def spans(line: str, *, phrases: bool = False) -> list[Span]:
    """The words of a line, or with `phrases` what two or more spaces set apart."""
    found = (_PHRASE if phrases else _WORD).finditer(line.expandtabs().replace("\xa0", " "))
    return [Span(*match.span(), _unquoted(match[0])) for match in found]


def split_words(line: str) -> list[str]:
    return [word.text for word in spans(line)]


def cells_under(headings: Sequence[Span], words: Sequence[Span]) -> list[str] | None:
    """A cell for each heading, or None where a line's words cannot be placed safely."""
    placed = _place(headings, words)
    if len(words) == len(headings) and (placed is None or not _is_flush(headings, placed)):
        return [word.text for word in words]
    if placed is None:
        return None
    return [placed[column].text if column in placed else "" for column in range(len(headings))]


def _place(headings: Sequence[Span], words: Sequence[Span]) -> dict[int, Span] | None:
    placed: dict[int, Span] = {}
    last = -1
    for word in words:
        column = _column_of(word, headings)
        if column is not None and column > last:
            placed[column], last = word, column
            continue
        # A second word belongs to the text one space before it; a number takes no second word.
        before = placed.get(last)
        if before is None or word.start != before.end + 1 or is_number(before.text):
            return None
        placed[last] = Span(before.start, word.end, f"{before.text} {word.text}")
    return placed


def _column_of(word: Span, headings: Sequence[Span]) -> int | None:
    under = [
        column
        for column, heading in enumerate(headings)
        if word.start < heading.end and heading.start < word.end
    ]
    if len(under) > 1:
        under = [column for column in under if _shares_an_edge(word, headings[column])]
    elif not under:
        # A short number in a column that is aligned on the point may miss its heading.
        gaps = [max(heading.start - word.end, word.start - heading.end) for heading in headings]
        near = [column for column, gap in enumerate(gaps) if gap <= 2 * min(gaps) + 1]
        under = near if is_number(word.text) and min(gaps) < 8 else []
    return under[0] if len(under) == 1 else None


def _is_flush(headings: Sequence[Span], placed: dict[int, Span]) -> bool:
    return all(_shares_an_edge(cell, headings[column]) for column, cell in placed.items())


def _shares_an_edge(cell: Span, heading: Span) -> bool:
    return cell.start == heading.start or cell.end == heading.end


def _unquoted(word: str) -> str:
    return word[1:-1] if len(word) > 1 and word[0] == word[-1] == '"' else word
