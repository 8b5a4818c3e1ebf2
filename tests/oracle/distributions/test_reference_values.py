"""Values to 50 digits that were computed apart from the project."""

import csv
from pathlib import Path

import pytest

from oracle import FAMILIES

with Path(__file__).with_name("reference_values.tsv").open(encoding="utf-8") as file:
    ROWS = list(csv.DictReader(file, delimiter="\t"))


@pytest.mark.parametrize("method", ["auto", "integral"])
@pytest.mark.parametrize("row", ROWS, ids=lambda row: "-".join(filter(None, [*row.values()][:7])))
def test_all_fifty_digits_match(row, method):
    family = FAMILIES[row["distribution"]]
    law = family(**{name: row[name] for name in family.parameters})
    assert str(getattr(law, row["function"])(row["x"], method=method)) == row["expected"]
