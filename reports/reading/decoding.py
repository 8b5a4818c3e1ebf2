"""Bytes to lines of text, in any encoding and with any line ends, without reading far ahead."""

import codecs
import io
import re
from collections.abc import Collection, Iterator
from itertools import chain, islice
from typing import IO

from reports.reading.records import SAMPLE_SIZE, name_key, note

MAX_LINE_LENGTH = 1_000_000

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_ALPHABETS = ["cp1251", "cp1253", "cp1255", "cp1256"]
_LATIN_PAGES = ["cp1252", "cp1250", "cp1254", "cp1257", "cp1258"]
_CODE_PAGES = [*_LATIN_PAGES, *_ALPHABETS, "cp932", "gb18030", "cp949", "cp950"]
_CONTROL_BYTES = re.compile(rb"[\x01-\x08\x0e-\x19]")
# Western text has accented letters here and there. Other scripts have them in runs, and Japanese
# begins each kana with 0x82 or 0x83.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}|[\x80-\xff]{2}.[\x80-\xff]{2}|(?:[\x82\x83].){2}")
_UNDECODED = re.compile("[\udc80-\udcff]")


def decoded_lines(
    stream: IO[bytes], start: bytes, name: str, encoding: str | None, keys: Collection[str]
) -> Iterator[str]:
    """The lines without their ends. `start` is a look at the stream's first bytes.

    The `keys` of names that the file should hold help to tell its code page.
    """
    encoding = encoding or _wide_encoding(start)
    if encoding is None:
        if 20 * len(_CONTROL_BYTES.findall(start)) > len(start) or start.startswith(b"%PDF"):
            raise ValueError(f"{name} is not text or a workbook; save it as CSV or xlsx")
        lines = _mend(_lines(stream, name, "utf-8", "surrogateescape"), name, keys)
    else:
        lines = _lines(stream, name, encoding, "strict")
    # Files joined end to end have marks in the middle, and DOS ended a file with Ctrl-Z.
    return (line.lstrip("\ufeff").rstrip("\x1a") for line in lines)


def _wide_encoding(start: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte.
    for zeros, others, order in (start[1::2], start[::2], "le"), (start[::2], start[1::2], "be"):
        if 2 * zeros.count(0) > len(zeros) > 10 * others.count(0):
            return f"utf-16-{order}"
    return None


def _lines(stream: IO[bytes], name: str, encoding: str, errors: str) -> Iterator[str]:
    try:
        text = io.TextIOWrapper(stream, encoding=encoding, errors=errors)
    except LookupError:
        raise ValueError(f"--encoding {encoding} is not a known encoding, such as cp1252") from None
    count = 0
    try:
        for count, line in enumerate(iter(lambda: text.readline(MAX_LINE_LENGTH + 1), ""), 1):
            if len(line) > MAX_LINE_LENGTH:
                raise ValueError(f"{name}, line {count}: longer than {MAX_LINE_LENGTH} characters")
            yield line.removesuffix("\n")
    except UnicodeError:
        raise ValueError(
            f"{name} is not valid {encoding} at or after line {count + 1}; "
            "name its encoding with --encoding"
        ) from None


def _mend(lines: Iterator[str], name: str, keys: Collection[str]) -> Iterator[str]:
    """Pass UTF-8 through. At the first line that is not, settle on a code page."""
    seen_utf8 = False
    for number, line in enumerate(lines, 1):  # noqa: B007 (the note below names it)
        if _UNDECODED.search(line):
            break
        seen_utf8 = seen_utf8 or not line.isascii()
        yield line
    else:
        return
    ahead = [line, *islice(lines, SAMPLE_SIZE)]
    undecoded = [line for line in ahead if _UNDECODED.search(line)]
    # A line with both kinds of byte is UTF-8 with a stray one, or a double-byte code page.
    mixed = seen_utf8 or any(not (line.isascii() or _UNDECODED.search(line)) for line in ahead)
    page = _code_page(b"\n".join(map(_original_bytes, undecoded)), keys)
    note(f"{name}, line {number}: not UTF-8, so read as {page}; --encoding names another")
    for line in chain(ahead, lines):
        if page == "cp1252":
            yield _UNDECODED.sub(lambda byte: _recoded(byte[0], page), line)
        else:
            yield line if mixed and not _UNDECODED.search(line) else _recoded(line, page)


def _code_page(sample: bytes, keys: Collection[str]) -> str:
    # A single letter would turn up under some page or other by chance.
    telling = [key for key in keys if len(key) > 1 and not key.isascii()]
    for page in _CODE_PAGES if telling else ():
        text = name_key(sample.decode(page, "replace"))
        if any(key in text for key in telling):
            return page
    stray_bytes = re.sub(
        "[^\x00-\x7f\udc80-\udcff]", "u", sample.decode("utf-8", "surrogateescape")
    )
    if not _NOT_WESTERN.search(_original_bytes(stray_bytes)):
        return "cp1252"

    from charset_normalizer import from_bytes

    # The small letters of the Cyrillic, Greek and Hebrew pages are rare bytes in East Asian text.
    high = [byte for byte in sample if byte >= 0x80]
    is_alphabet = 3 * sum(byte >= 0xE0 for byte in high) > 2 * len(high)
    match = from_bytes(sample, cp_isolation=_ALPHABETS if is_alphabet else _CODE_PAGES).best()
    return "cp1252" if match is None else match.encoding


def _original_bytes(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def _recoded(text: str, page: str) -> str:
    return _original_bytes(text).decode(page, "backslashreplace")
