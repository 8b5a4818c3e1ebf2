"""How a real `qoracle` process ends when it is interrupted, killed or no longer read."""

import os
import signal
import subprocess
import sysconfig
import time
from pathlib import Path

import psutil
import pytest

QORACLE = Path(sysconfig.get_path("scripts"), "qoracle")
PATIENCE = 120  # seconds; it only keeps a broken test from hanging
LONG_COMMANDS = {
    "verify": "verify --out out",
    "batch": "batch rows.csv --digits 300 --out out/values.csv",
    "table": "table behrens --df1 inf --df2 1..50 --theta-deg 30 --upper 0.01 --digits 300"
    " --out out/table.txt",
}


def start(line, folder):
    rows = "distribution,function,df1,df2,theta_deg,x\n" + "behrens,isf,inf,9,30,0.01\n" * 500
    (folder / "rows.csv").write_text(rows)
    return subprocess.Popen(
        [QORACLE, *line.split()],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # A test run in the background would pass on its deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def busy_workers(process):
    parent = psutil.Process(process.pid)

    def two_are_busy():
        assert process.poll() is None, process.stderr.read()
        return sum(child.cpu_times().user > 0.05 for child in parent.children(True)) >= 2

    wait_until(two_are_busy)
    return parent.children(True)


def has_ended(worker):
    try:
        return worker.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize("command", LONG_COMMANDS)
def test_ctrl_c_leaves_no_traceback_no_worker_and_no_file(command, tmp_path):
    process = start(f"{LONG_COMMANDS[command]} --jobs 2", tmp_path)
    workers = busy_workers(process)
    os.killpg(process.pid, signal.SIGINT)
    _, errors = process.communicate(timeout=PATIENCE)
    assert (process.returncode, errors) == (130, "qoracle: interrupted\n")
    assert all(map(has_ended, workers))
    assert not list(tmp_path.glob("out/*"))


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL], ids=["term", "kill"])
def test_workers_end_with_their_parent(ending, tmp_path):
    process = start(f"{LONG_COMMANDS['batch']} --jobs 2", tmp_path)
    workers = busy_workers(process)
    process.send_signal(ending)
    _, errors = process.communicate(timeout=PATIENCE)
    wait_until(lambda: all(map(has_ended, workers)))
    assert "Traceback" not in errors
    assert not (tmp_path / "out/values.csv").exists()


def test_a_worker_that_dies_is_reported_in_words(tmp_path):
    process = start(f"{LONG_COMMANDS['batch']} --jobs 2", tmp_path)
    busy_workers(process)[-1].kill()
    _, errors = process.communicate(timeout=PATIENCE)
    assert process.returncode == 1
    assert errors.startswith("qoracle: a worker process died")


@pytest.mark.parametrize("line", ["quantile normal --upper 0.1", "batch rows.csv", "--help"])
def test_a_closed_pipe_is_quiet(line, tmp_path):
    process = start(line, tmp_path)
    process.stdout.close()
    assert process.stderr.read() == ""
    assert process.wait(PATIENCE) != 0
    process.stderr.close()
