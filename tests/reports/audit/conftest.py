"""Commands in processes of their own, for tests that kill and interrupt them."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

_PATIENCE = 180


@pytest.fixture
def stored():
    """Files of format version 1, which every release must open. Never write them again."""
    return Path(__file__).with_name("stored")


@pytest.fixture
def start():
    """Starts `python -m MODULE`, or qoracle, in a process group that ends with the test."""
    processes = []

    def start_process(*arguments, module=None, **streams):
        entry = ["-m", module] if module else ["-c", "from reports.cli.main import main; main()"]
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
        command = [sys.executable, *entry, *map(str, arguments)]
        processes.append(
            subprocess.Popen(
                command, text=True, process_group=0, preexec_fn=_hear_ctrl_c, **streams
            )
        )
        return processes[-1]

    yield start_process
    for process in processes:
        with process, suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)


def _hear_ctrl_c():
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # a background job inherits deafness to it


@pytest.fixture
def wait_until():
    def wait(condition):
        deadline = time.monotonic() + _PATIENCE
        while not condition():
            assert time.monotonic() < deadline, "it never happened"
            time.sleep(0.005)

    return wait
