import json
import os
import shlex
import signal
import sys
from xml.etree import ElementTree

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from reports.audit.baseline import read_baseline

HEADER = "distribution,function,df,x,value\n"
NORMAL_CDF = ("--distribution", "normal", "--function", "cdf")


@pytest.fixture
def audit(qoracle):
    return lambda *arguments, **options: qoracle("audit", *arguments, "--jobs", 1, **options)


def adapter(value="math.erfc(-x / 2**0.5) / 2", name="Mock"):
    """A command that has the normal cdf, and nothing else."""
    script = f"""
import math, os, sys, time
for line in sys.stdin:
    n, *words = line.split()
    if words[:2] == ["normal", "cdf"]:
        x = float(words[2])
        print(n, {value})
    else:
        print(n, {name!r} if words == ["version"] else "unsupported")
"""
    return "--command", shlex.join([sys.executable, "-ISu", "-c", script])


def test_each_row_of_a_file_gets_its_outcome(audit, stored):
    result = audit("--results", stored / "results.csv", "--format", "json")
    cases = json.loads(result.stdout)["cases"]
    assert result.exit_code == 0
    assert [(case["label"], case["outcome"]) for case in cases] == [
        ("right", "measured"),
        ("three ulps high", "measured"),
        ("not a number", "nan"),
        ("an error cell", "exception"),
        ("flushed to zero", "zero"),
        ("left out", "unsupported"),
    ]
    figures = [cases[1][name] for name in ("exact", "ulp_error", "lre", "condition")]
    assert figures == ["0.25" + "0" * 48, "3", "15.176", "0.63662"]


def test_the_text_gives_lines_to_paste(audit, stored):
    assert (
        "t(df=1).sf(1) = 0.25000000000000017; true value 0.25 (+3 ulps, condition number 0.637)"
        in audit("--results", stored / "results.csv").stdout
    )


def test_an_input_is_the_nearest_double_and_no_column_is_lost(audit):
    rows = "distribution,function,df,x,value,source\nchi2,logsf,2,0.1,-0.05,book\n"
    (case,) = json.loads(audit("--results", "-", "--format", "json", input=rows).stdout)["cases"]
    assert (case["x"], case["ulp_error"], case["input_source"]) == ("0.1", "0", "book")


def test_a_spreadsheets_rounding_and_tails_are_pointed_out(audit):
    tinv = {1: "12,7062047", 2: "4,30265273", 5: "2,57058184", 10: "2,22813885", 30: "2,04227246"}
    rows = HEADER.replace(",", ";") + "".join(f"t;ppf;{df};0,05;{t}\n" for df, t in tinv.items())
    text = audit("--results", "-", input=rows).stdout
    assert "it is two-sided" in text
    assert "no inexact value has more than 9 significant digits" in text


@pytest.mark.parametrize(
    ("value", "limit", "status"),
    [("0.25000000000000017", 3, 0), ("0.25000000000000017", 2.9, 1), ("nan", 1e300, 1), ("", 1, 1)],
)
def test_max_ulp_sets_the_status_and_the_junit_failures(audit, value, limit, status):
    rows = f"{HEADER}t,sf,1,1,{value}\n"
    result = audit("--results", "-", "--max-ulp", limit, "--format", "junit", input=rows)
    failures = ElementTree.fromstring(result.stdout).findall(".//failure")
    assert result.exit_code == len(failures) == status


def test_a_stored_baseline_fails_only_on_what_got_worse(audit, stored):
    rows = (stored / "results.csv").read_text()
    gate = ("--results", "-", "--baseline", stored / "baseline-1.json")
    better = audit(*gate, input=rows.replace("nan", "-1"))
    assert (better.exit_code, "0 worse, 1 better, 5 unchanged" in better.stdout) == (0, True)
    rows = rows.replace("0.25000000000000017", "0.25000000000000022")
    worse = audit(*gate, input=rows)
    assert worse.exit_code == 1
    assert "(+4 ulps, condition number 0.637); was +3 ulps" in worse.stdout
    assert audit(*gate, "--slack", 1, input=rows).exit_code == 0


def test_a_baseline_brings_its_own_cases(audit, tmp_path):
    saved = tmp_path / "baseline.json"
    audit(*adapter(), *NORMAL_CDF, "--count", 10, "--seed", 3, "--save-baseline", saved)
    same = audit(*adapter(), "--baseline", saved)
    assert (same.exit_code, "10 unchanged, 0 new, 0 not run" in same.stdout) == (0, True)
    assert audit(*adapter("(1 + math.erf(x / 2**0.5)) / 2"), "--baseline", saved).exit_code == 1
    before = saved.read_bytes()
    assert audit(*adapter(), "--baseline", saved, "--save-baseline", saved).exit_code == 2
    assert saved.read_bytes() == before


def test_cases_come_from_a_file(audit, stored):
    rows = "distribution,function,x\nnormal,cdf,0\nnormal,sf,1\n"
    assert (
        "2 cases: 1 measured, 1 unsupported."
        in audit(*adapter(), "--cases", "-", input=rows).stdout
    )


def test_the_reports_show_a_subjects_words_as_text(audit, tmp_path):
    name = "<script>a</script>\x1b[2J$x$"
    subjects = (*adapter(name=name), *adapter("math.nan", name))
    result = audit(*subjects, *NORMAL_CDF, "--count", 5, "--max-ulp", 1e4, "--out", tmp_path)
    reports = {path.name: path.read_text() for path in tmp_path.iterdir()}
    assert sorted(reports) == ["audit.json", "index.html", "junit.xml", "report.md"]
    assert all("\x1b" not in text for text in (result.stdout, reports["report.md"]))
    assert all("<script>a" not in reports[file] for file in ("index.html", "report.md"))
    assert reports["index.html"].count("<img") == 3  # the errors of both, and a map of each
    suites = ElementTree.fromstring(reports["junit.xml"])
    assert [suite.get("failures") for suite in suites] == ["0", "5"]
    subjects = json.loads(reports["audit.json"])["subjects"]
    assert [(each["subject"], each["passed"]) for each in subjects] == [
        (name, True),
        (f"{name} (2)", False),
    ]


def test_ctrl_c_ends_a_subject_that_hangs(start, wait_until, tmp_path):
    mark = tmp_path / "pid"
    hang = f"(open({str(mark)!r}, 'w').write(str(os.getpid())), time.sleep(999))"
    outputs = ("--out", tmp_path / "report", "--save-baseline", tmp_path / "baseline.json")
    process = start("audit", *adapter(hang), "--timeout", 999, *outputs)
    wait_until(lambda: mark.exists() and mark.read_text())
    process.send_signal(signal.SIGINT)
    assert (process.communicate(), process.returncode) == (("", "qoracle: interrupted\n"), 130)
    assert list(tmp_path.iterdir()) == [mark]
    with pytest.raises(ProcessLookupError):
        os.kill(int(mark.read_text()), 0)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("t,cdf,-1,1,0.5", "line 2: df = -1"),
        ("t,ppf,1,2,0.5", "line 2: x = 2.0 must be from 0 to 1"),
        ("t,cdf,1,1e-400,0.5", "line 2: x = 1e-400 is beyond the range of a double"),
        ("t,cdf,1,1e-99999999999,0.5", "line 2: x = 1e-99999999999 is out of range"),
        ("t,cdf,1,1,half", "line 2: value = half is not a number"),
        ("t,mean,1,1,0", "line 2: function = mean"),
        ("", "no rows"),
    ],
)
def test_a_bad_row_is_named(audit, row, message):
    result = audit("--results", "-", input=f"{HEADER}{row}\n")
    assert (result.exit_code, result.stdout, message in result.stderr) == (2, "", True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "name a subject"),
        ("--results results.csv --search", "needs a subject that runs"),
        ("--results results.csv --max-ulp nan", "not finite"),
        ("--results results.csv --count 5", "take no --count"),
        ("--results results.csv --value-column mine", "no column is named mine"),
        ("--results results.csv --function pdf", "none of the chosen cases"),
        ("--results results.csv --baseline vectors-1.json", "is not a baseline"),
        ("--results results.csv --baseline results.csv", "not valid JSON"),
        ("--results results.csv --baseline baseline-1.json --precision single", "in double"),
        ("--results results.csv --out results.csv/report", "is not a folder"),
        ("--command cat --count 100000000000", "must be from 1 to 200000"),
    ],
)
def test_bad_requests_are_refused(audit, stored, monkeypatch, arguments, message):
    monkeypatch.chdir(stored)
    result = audit(*arguments.split())
    assert (result.exit_code, message in result.stderr) == (2, True)


JUNK = st.sampled_from([None, [], {}, [1], True, 2, -1, 10**400, "", "nan", "1e999", "t", "zero"])


@settings(max_examples=150, suppress_health_check=list(HealthCheck))
@given(data=st.data())
def test_a_damaged_baseline_opens_or_is_refused_by_name(stored, tmp_path, data):
    document = json.loads((stored / "baseline-1.json").read_text())
    part = data.draw(st.sampled_from([document, *document["cases"]]))
    key = data.draw(st.sampled_from(list(part)))
    if data.draw(st.booleans()):
        del part[key]
    else:
        part[key] = data.draw(JUNK)
    path = tmp_path / "damaged.json"
    path.write_text(json.dumps(document))
    try:
        assert len(read_baseline(path).cases) == len(document["cases"])
    except ValueError as error:
        assert str(error).startswith(str(path))
