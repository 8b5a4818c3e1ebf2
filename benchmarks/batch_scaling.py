"""Time and peak memory of `qoracle batch` on a file of t rows, and on one ten times as long.

python benchmarks/batch_scaling.py [--rows 10000]
"""

import argparse
import os
import random
import subprocess
import sys
import sysconfig
import tempfile
import time
from pathlib import Path

QORACLE = Path(sysconfig.get_path("scripts"), "qoracle")
GROWTH = 10


def write_rows(path: Path, count: int) -> None:
    rng = random.Random(1)
    with path.open("w") as rows:
        rows.write("distribution,function,df,x\n")
        for _ in range(count):
            rows.write(f"t,isf,{200 ** rng.random():.2f},{10 ** rng.uniform(-4, -1):.6f}\n")


def measure(count: int) -> tuple[float, int]:
    """Seconds of wall time, and the peak resident kilobytes of the largest process."""
    with tempfile.TemporaryDirectory() as folder:
        rows, values = Path(folder, "rows.csv"), Path(folder, "values.csv")
        write_rows(rows, count)
        start = time.perf_counter()
        process = subprocess.Popen([QORACLE, "batch", rows, "--out", values])
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        with values.open() as lines:
            if status or sum(1 for _ in lines) != count + 1:
                sys.exit("the batch failed")
    print(f"{count:>9,} rows  {seconds:6.1f} s  {usage.ru_maxrss / 1024:5.0f} MB", flush=True)
    return seconds, usage.ru_maxrss


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=10_000)
    count = parser.parse_args().rows
    (short_time, short_memory), (long_time, long_memory) = measure(count), measure(GROWTH * count)
    time_ratio, memory_ratio = long_time / short_time, long_memory / short_memory
    print(f"{time_ratio:.1f} times the time, and {memory_ratio:.2f} times the memory")
    return 0 if time_ratio < 1.3 * GROWTH and memory_ratio < 1.3 else 1


if __name__ == "__main__":
    sys.exit(main())
