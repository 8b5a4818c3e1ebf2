"""Numbers as people write them, turned into plain text that the oracle reads exactly.

Only the spelling changes: the digits stay, trailing zeros included, and no float is made.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from oracle.numerics.exact import MAX_LENGTH, describe, to_exact
from reports.reading.records import StoredNumber

POINT, COMMA = ".", ","

_MISSING = {"", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "."}
_DASHES = "-—"
# Not NFKC, which would turn 10² into 102.
_PLAIN = str.maketrans(
    {
        **{chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)},  # full-width forms
        **dict.fromkeys("−–‒‐‑﹣", "-"),
        **dict.fromkeys("\xa0\u2009\u202f\u3000", " "),
        **dict.fromkeys("\u200b\u200e\u200f\ufeff"),
        "·": POINT,
        "º": "°",
    }
)
_INFINITY = re.compile(r"([+-]?) ?(?:inf|infinity|infty|∞)", re.IGNORECASE)
_RATIO_OR_HEXADECIMAL = re.compile(
    r"[+-]?(?:[0-9]+ ?/ ?[0-9]+|0x(?=\.?[0-9a-f])[0-9a-f]*(?:\.[0-9a-f]*)?(?:p[+-]?[0-9]+)?)",
    re.IGNORECASE | re.ASCII,
)
_WRITTEN = re.compile(
    r"(?P<sign>[+-]?)(?P<body>(?=[.,]?[0-9])[0-9.,]+(?: [0-9][0-9.,]*)*+(?<!,))"
    r"(?P<power>[eE][+-]?[0-9]+)?(?: ?(?P<unit>[%°]))?"
)
_BODIES = {
    mark: re.compile(
        rf"(?P<whole>[0-9]*|[1-9][0-9]{{0,2}}(?:(?:[{other}][0-9]{{3}})+|(?: [0-9]{{3}})+))"
        rf"(?:[{mark}](?P<part>[0-9]*))?"
    )
    for mark, other in [(POINT, COMMA), (COMMA, POINT)]
}


class AmbiguousNumberError(ValueError):
    """A number that has one value under a decimal point and another under a decimal comma."""


@dataclass(frozen=True)
class NumberStyle:
    """A file's decimal mark. Only a `stated` one may make the other mark a thousands separator."""

    mark: str = POINT
    stated: bool = False

    @classmethod
    def inferred(cls, cells: Iterable[str], default: str) -> "NumberStyle":
        """The mark of most of the numbers that can be read in only one way."""
        votes = {POINT: 0, COMMA: 0}
        for cell in cells:
            if not isinstance(cell, StoredNumber) and (match := _WRITTEN.fullmatch(_plain(cell))):
                readings = _readings(match)
                if len(readings) == 1:
                    votes[next(iter(readings))] += 1
        # R writes a matrix's labels with points even where it writes its cells with commas.
        if not any(votes.values()) or (default == COMMA and votes[COMMA]):
            return cls(default)
        return cls(COMMA if votes[COMMA] > votes[POINT] else POINT)

    def numeral(self, cell: str, name: str) -> str:
        """The cell's number in ASCII, with a decimal point. `name` is for the message."""
        if isinstance(cell, StoredNumber):
            return str(cell)
        text = _plain(cell)
        match = _WRITTEN.fullmatch(text) if len(text) <= MAX_LENGTH else None
        if match and (readings := _readings(match)):
            return self._choose(readings, f"{name} = {describe(text)}")
        if match := _INFINITY.fullmatch(text):
            return "-inf" if match[1] == "-" else "inf"
        if _RATIO_OR_HEXADECIMAL.fullmatch(text):
            return text
        raise ValueError(
            f"{name} = {describe(text)} is not a number" if text else f"{name} is empty"
        )

    def is_ambiguous(self, cell: str) -> bool:
        try:
            self.numeral(cell, "")
        except ValueError as error:
            return isinstance(error, AmbiguousNumberError)
        return False

    def _choose(self, readings: dict[str, str], subject: str) -> str:
        if self.stated:
            if self.mark not in readings:
                raise ValueError(f"{subject} does not fit the given --decimal-mark")
            return readings[self.mark]
        if len(set(readings.values())) == 1:
            return next(iter(readings.values()))
        if POINT in readings[self.mark]:  # the file's mark, used as a decimal mark
            return readings[self.mark]
        raise AmbiguousNumberError(
            f"{subject} is ambiguous: it is {readings[POINT]} with --decimal-mark point, "
            f"and {readings[COMMA]} with --decimal-mark comma"
        )


def typed_number(text: str, name: str) -> str:
    """A number on the command line, where `5%` and `∞` may stand, but no comma."""
    if COMMA in text:
        raise ValueError(f"{name} = {describe(text)} must be one number, with a decimal point")
    numeral = NumberStyle(POINT, stated=True).numeral(text, name)
    to_exact(numeral, name)
    return numeral


def is_missing(cell: str) -> bool:
    text = _plain(cell).lower()
    return text in _MISSING or not text.strip(_DASHES)


def is_number(cell: str) -> bool:
    """Whether the cell is a number under either decimal mark."""
    text = _plain(cell)
    if match := _WRITTEN.fullmatch(text):
        return any(body.fullmatch(match["body"]) for body in _BODIES.values())
    return bool(_INFINITY.fullmatch(text) or _RATIO_OR_HEXADECIMAL.fullmatch(text))


def _plain(cell: str) -> str:
    return (cell if cell.isascii() else cell.translate(_PLAIN)).strip()


def _readings(written: re.Match[str]) -> dict[str, str]:
    """The plain numeral under each decimal mark that the writing allows."""
    readings = {}
    for mark, pattern in _BODIES.items():
        if body := pattern.fullmatch(written["body"]):
            whole, part = re.sub("[., ]", "", body["whole"]), body["part"] or ""
            if written["power"] and whole != body["whole"]:
                continue  # nobody groups thousands before an exponent
            if written["unit"] == "%":
                whole, part = whole[:-2], whole[-2:].rjust(2, "0") + part
            digits = (whole or "0") + (POINT + part if part else "")
            readings[mark] = written["sign"].strip("+") + digits + (written["power"] or "")
    if written["unit"] and len(readings) == 2 and written["body"].count(COMMA) == 1:
        del readings[POINT]  # 1,250% and 22,500° are not in the thousands
    elif written["unit"] and len(readings) == 2 and written["body"].count(POINT) == 1:
        del readings[COMMA]
    return readings
