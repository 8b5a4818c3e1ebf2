"""reports imports checks, checks imports oracle, and never the other way."""

import ast
import subprocess
import sys
from importlib.metadata import distribution
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
RENDERERS = {"click", "jinja2", "matplotlib", "rich", "tabulate"}
FORBIDDEN = {
    "oracle": {"checks", "reports", "scipy", "pathlib", "subprocess", *RENDERERS},
    "checks": {"reports", *RENDERERS},
}


def nodes(package):
    for path in sorted((ROOT / package).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            yield path, node


def imported_by(node):
    if isinstance(node, ast.Import):
        return {alias.name.partition(".")[0] for alias in node.names}
    if isinstance(node, ast.ImportFrom) and node.module:
        return {node.module.partition(".")[0]}
    return set()


@pytest.mark.parametrize("package", FORBIDDEN)
def test_imports_point_one_way(package):
    found = {
        (path, name)
        for path, node in nodes(package)
        for name in imported_by(node) & FORBIDDEN[package]
    }
    assert not found


def test_the_oracle_neither_reads_nor_prints():
    names = {node.id for _, node in nodes("oracle") if isinstance(node, ast.Name)}
    assert not names & {"open", "print", "input"}


def test_no_pytest_plugin_is_registered():
    groups = {entry.group for entry in distribution("quantile-oracle").entry_points}
    assert groups == {"console_scripts"}


@pytest.mark.parametrize("arguments", ["--help", "quantile t --df 10 --upper 0.025"])
def test_a_quick_command_loads_no_heavy_library(arguments):
    program = (
        "import atexit, sys; from reports.cli.main import main;"
        "atexit.register(lambda: print(*sys.modules, file=sys.stderr)); main()"
    )
    done = subprocess.run(
        [sys.executable, "-c", program, *arguments.split()], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    heavy = {"dask", "hypothesis", "jinja2", "matplotlib", "mpmath", "numpy", "openpyxl", "scipy"}
    assert not heavy & set(done.stderr.split())
