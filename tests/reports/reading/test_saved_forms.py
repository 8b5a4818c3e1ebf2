"""Each command that reads a file, on each way that people save one: all must give one result."""

import csv
import io
import json
import re
from decimal import Decimal
from typing import NamedTuple

import openpyxl
import pytest

NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")


class Task(NamedTuple):
    command: str
    lines: str
    essence: object
    """What matters in the JSON that the command prints."""
    expected: object

    @property
    def rows(self):
        return [line.split(",") for line in self.lines.split()]


def cells(document):
    return [
        (Decimal(f["printed"]), f["corrected"]) for f in document["findings"] if "corrected" in f
    ]


def verdicts(document):
    return [f["verdict"][0] for f in document["findings"]], cells(document)


# The expected values are those of printed tables, of R, and of closed forms.
TASKS = {
    "batch": Task(
        "batch {} --digits 6 --jobs 1",
        """distribution,function,df,df1,df2,x,label t,isf,10,,,0.025,Müller t,ppf,inf,,,0.05,b
        t,cdf,1,,,-1,c f,isf,,2,2,0.00001,d chi2,sf,2,,,1.5,e""",
        lambda document: [tuple(row.values())[-3:-1] for row in document["rows"]],
        [
            ("Müller", "2.22814"),
            ("b", "-1.64485"),
            ("c", "0.250000"),
            ("d", "99999.0"),
            ("e", "0.472367"),
        ],
    ),
    "check-table, long": Task(
        "check-table {} --distribution t --tail lower --jobs 1",
        "df,p,printed 16,0.975,2.120 inf,0.05,-1.645 10,0.00001,-7.53 10,0.975,2.230",
        verdicts,
        (["c", "c", "c", "d"], [(Decimal("2.230"), "2.228")]),
    ),
    "check-table, grid": Task(
        "check-table {} --distribution t --tail lower --jobs 1",
        "df,0.05,0.975,0.00001 10,-1.812,2.230,-7.53 16,-1.746,2.120, inf,-1.645,1.960,-4.26",
        verdicts,
        (["c", "d", *"cccccc"], [(Decimal("2.230"), "2.228")]),
    ),
    "test behrens, columns": Task(
        # For two samples of two, the error is a Cauchy variate: here of scale 1, and d exceeds 1.
        "test behrens {} --columns größe after --digits 6",
        "id,größe,after a,-0.75,0.025 b,0.25,NA c,,1.025",
        lambda document: (document["estimate"], document["p_value"], document["sizes"]),
        ("-0.775000", "0.580270", ["2", "2"]),
    ),
    "test behrens, groups": Task(
        "test behrens {} --value size --group side --digits 6",
        "side,size früh,-0.75 spät,0.025 früh,0.25 spät,NA spät,1.025",
        lambda document: (document["estimate"], document["p_value"], document["data"]),
        ("-0.775000", "0.580270", ["früh", "spät"]),
    ),
    "test hsu": Task(
        "test hsu {} --columns one two --digits 4",
        """one,two 0.7,1.9 -1.6,0.8 -0.2,1.1 -1.2,0.1 -0.1,-0.1 0.05,NA 3.4,4.4 3.7,5.5 0.8,1.6
        0,4.6 2,3.4""",
        lambda document: (document["pairs"], document["tests"]["H3"]["p_value"]),
        ("10", "0.002833"),
    ),
    "audit": Task(
        "audit --results {} --jobs 1",
        """distribution,function,df,x,value t,cdf,1,-1,0.25 t,isf,inf,0.5,0 chi2,sf,2,0.00001,0
        t,ppf,1,0.025,#NUM!""",
        lambda document: [(case["outcome"], case["lre"] != "0.000") for case in document["cases"]],
        [("measured", True), ("measured", True), ("zero", False), ("exception", False)],
    ),
}


def text(rows, delimiter=",", end="\n", **style):
    lines = io.StringIO()
    csv.writer(lines, delimiter=delimiter, lineterminator=end, **style).writerows(rows)
    return lines.getvalue()


def changed(rows, change):
    return [[change(cell) for cell in row] for row in rows]


def spelled(old, new):
    return lambda rows: text(changed(rows, lambda cell: re.sub(old, new, cell)))


def with_commas(rows):
    return changed(rows, lambda cell: cell.replace(".", ",") if NUMBER.fullmatch(cell) else cell)


def aligned(rows, pad):
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "".join("  ".join(map(pad, row, widths)).rstrip() + "\n" for row in rows)


def workbook(rows, above=(), typed=True):
    book = openpyxl.Workbook()
    for line, row in enumerate([*above, *rows], 1):
        for column, cell in enumerate(row, 1):
            number = NUMBER.fullmatch(cell) if typed else None
            place = book.active.cell(line, column, float(cell) if number else cell or None)
            if number:
                place.number_format = "0" + re.sub("[0-9]", "0", number[1] or "")
    packed = io.BytesIO()
    book.save(packed)
    return packed.getvalue()


def excel_in_germany(rows):
    padded = [[*row, "", ""] for row in with_commas([["Übersicht 2024"], [], *rows, []])]
    return text(padded, ";", "\r\n").encode("cp1252")


FORMS = {
    "csv": text,
    "quoted": lambda rows: text(rows, quoting=csv.QUOTE_ALL),
    "tsv": lambda rows: text(rows, "\t"),
    "aligned left": lambda rows: aligned(rows, str.ljust),
    "aligned right": lambda rows: aligned(rows, str.rjust),
    "markdown": lambda rows: "".join(
        f"| {' | '.join(row)} |\n" for row in [rows[0], ["---"] * len(rows[0]), *rows[1:]]
    ),
    "xlsx": workbook,
    "xlsx of text": lambda rows: workbook(rows, typed=False),
    "xlsx with a title": lambda rows: workbook(rows, [["Results, spring 2024"], []]),
    "utf-8 with a mark": lambda rows: text(rows).encode("utf-8-sig"),
    "utf-16": lambda rows: text(rows, "\t", "\r\n").encode("utf-16"),
    "utf-16-be without a mark": lambda rows: text(rows).encode("utf-16-be"),
    "cp1252": lambda rows: text(rows).encode("cp1252"),
    "crlf": lambda rows: text(rows, end="\r\n"),
    "cr": lambda rows: text(rows, end="\r"),
    "no last line end": lambda rows: text(rows).rstrip("\n"),
    "semicolons": lambda rows: text(rows, ";"),
    "semicolons and decimal commas": lambda rows: text(with_commas(rows), ";"),
    "tabs and decimal commas": lambda rows: text(with_commas(rows), "\t"),
    "sep line": lambda rows: "sep=;\n" + text(rows, ";"),
    "title": lambda rows: "Results, spring 2024\n\n" + text(rows),
    "comments": lambda rows: "# made on 3 May, by a script\n# second line\n" + text(rows),
    "empty rows": lambda rows: text([[], *rows[:2], [], [""] * len(rows[0]), *rows[2:], [], []]),
    "trailing separators": lambda rows: text([*row, "", ""] for row in rows),
    "capitals in names": lambda rows: text([[name.upper() for name in rows[0]], *rows[1:]]),
    "spaces in names": lambda rows: text([[f" {name}  " for name in rows[0]], *rows[1:]]),
    "spaces after commas": lambda rows: text(rows).replace(",", ", "),
    "∞": spelled("^inf$", "∞"),
    "Inf": spelled("^inf$", "Inf"),
    "5%": spelled(r"^0\.05$", "5%"),
    "2.5%": spelled(r"^0\.025$", "2.5%"),
    ".025": spelled(r"^0\.", "."),
    "Unicode minus": spelled("^-", "\N{MINUS SIGN}"),
    "1E-05": spelled(r"^0\.00001$", "1E-05"),
    "NA for empty": spelled("^$", "NA"),
    "empty for NA": spelled("^NA$", ""),
    "Excel in Germany": excel_in_germany,
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", TASKS)
def test_a_saved_form_gives_the_result_of_the_clean_file(qoracle, tmp_path, name, form):
    task, path = TASKS[name], tmp_path / "saved"
    content = FORMS[form](task.rows)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    arguments = [word.format(path) for word in task.command.split()]
    result = qoracle(*arguments, "--format", "json")
    assert result.exit_code == name.startswith("check-table"), result.stderr
    assert task.essence(json.loads(result.stdout)) == task.expected


@pytest.mark.parametrize("form", ["csv", "utf-16", "xlsx"])
@pytest.mark.parametrize("name", TASKS)
def test_standard_input_is_read_as_a_file_is(qoracle, name, form):
    task = TASKS[name]
    arguments = task.command.format("-").split()
    result = qoracle(*arguments, "--format", "json", input=FORMS[form](task.rows))
    assert task.essence(json.loads(result.stdout)) == task.expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"\n\n,,\n", "is empty"),
        (bytes(range(1, 9)) * 40, "is not text or a workbook"),
        (b"\xd0\xcf\x11\xe0 and more", "old or encrypted Office file"),
        (b"PK\x03\x04 and no more", "cannot be read as an xlsx workbook"),
        (None, "No such file"),
    ],
)
@pytest.mark.parametrize("name", TASKS)
def test_a_file_that_holds_no_table_is_refused_by_name(qoracle, tmp_path, name, content, cause):
    path = tmp_path / "saved"
    if content is not None:
        path.write_bytes(content)
    result = qoracle(*(word.format(path) for word in TASKS[name].command.split()))
    assert (result.exit_code, result.stdout) == (2, "")
    assert str(path) in result.stderr and cause in result.stderr
