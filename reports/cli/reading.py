"""The options of every command that reads a user's file."""

from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any, TypeAlias

import click

from reports.reading import ReadOptions
from reports.reading.sheet import STANDARD_INPUT

_Command: TypeAlias = Callable[..., None]

_DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "pipe": "|"}
_DECIMAL_MARKS = {"point": ".", "comma": ","}


def _character_option(
    flag: str, characters: dict[str, str], meaning: str
) -> Callable[[_Command], _Command]:
    """An option that takes a character, by its name or as itself."""

    def convert(_context: click.Context, _option: click.Parameter, value: str | None) -> str | None:
        if value is None or value in characters.values():
            return value
        if value.lower() not in characters:
            raise click.BadParameter(f"it must be one of {', '.join(characters)}")
        return characters[value.lower()]

    return click.option(flag, metavar=f"[{'|'.join(characters)}]", callback=convert, help=meaning)


def read_options(function: _Command) -> _Command:
    """Options that settle what a file leaves in doubt, passed together as `reading`."""

    @click.option("--encoding", metavar="NAME", help="The file's encoding, such as cp1251.")
    @_character_option("--delimiter", _DELIMITERS, "What separates the file's cells.")
    @_character_option("--decimal-mark", _DECIMAL_MARKS, "Settles a number such as 1,234.")
    @click.option("--sheet", metavar="NAME", help="The sheet of a workbook.")
    @wraps(function)
    def with_reading(*arguments: Any, **flags: Any) -> None:
        settled = (flags.pop(name) for name in ("encoding", "delimiter", "decimal_mark", "sheet"))
        function(*arguments, reading=ReadOptions(*settled), **flags)

    return with_reading


def input_paths(source: str) -> list[Path]:
    """What no output may replace. Standard input may be a file that the shell opened."""
    path = Path("/dev/stdin" if source == STANDARD_INPUT else source)
    return [path] if path.is_file() else []
