"""A folder of reports."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from reports.output import refuse_overwriting, write_file


def write_folder(folder: Path, texts: Mapping[str, str], inputs: Sequence[Path] = ()) -> None:
    """Takes finished texts, so that a run stopped while rendering leaves the old reports whole."""
    for name in texts:
        refuse_overwriting(folder / name, inputs)
    for name, text in texts.items():
        write_file(folder / name, text)
