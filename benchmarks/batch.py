"""`preisblatt ingest` on distinct generated sheets: workers, a second run, memory and growth.

python -m benchmarks.batch [COUNT]

Each run is the whole command in a new process, timed by the wall clock, so it needs a quiet
machine with two cores. Growth compares COUNT sheets with a tenth of them. Memory is the peak
resident size, as Linux reports it.
"""

import json
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

from tests.support.generator import write_sheet

SHEETS_IN_A_YEAR = 700
GROWTH = 10
KILOBYTES_PER_MB = 1024
# The command, and then the peak memory of the run itself and of its largest worker, in kB.
COMMAND = """
import re, resource, sys
from preisblatt.cli import main

status = main(sys.argv[1:])
own = re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]
print(own, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=sys.stderr)
sys.exit(status)
"""


class Run(NamedTuple):
    seconds: float
    run_mb: int
    worker_mb: int
    read: int
    tariffs: int


def ingest(sheets, store, jobs):
    command = [sys.executable, "-c", COMMAND, "ingest", sheets, "-o", store, "--json"]
    start = time.perf_counter()
    done = subprocess.run([*command, f"--jobs={jobs}"], capture_output=True, text=True)
    seconds = time.perf_counter() - start
    if done.returncode:
        raise RuntimeError(f"the run failed:\n{done.stderr}")
    records = json.loads(done.stdout)
    run_mb, worker_mb = (int(size) // KILOBYTES_PER_MB for size in done.stderr.split()[-2:])
    read = sum(record["read"] for record in records)
    return Run(seconds, run_mb, worker_mb, read, len({record["tariff"] for record in records}))


def write_sheets(count, folder):
    """Write the sheets, and return the folder within that holds a tenth of them."""
    tenth = folder / "tenth"
    folders = [folder if seed % GROWTH else tenth for seed in range(count)]
    with ProcessPoolExecutor() as pool:
        list(pool.map(write_sheet, range(count), folders))
    return tenth


def measure(count=SHEETS_IN_A_YEAR):
    """The figures of four runs, taken one after the other."""
    with tempfile.TemporaryDirectory() as scratch:
        sheets = Path(scratch, "sheets")
        few = write_sheets(count, sheets)
        tenth = ingest(few, Path(scratch, "tenth"), jobs=1)
        one = ingest(sheets, Path(scratch, "one"), jobs=1)
        two = ingest(sheets, Path(scratch, "two"), jobs=2)
        second = ingest(sheets, Path(scratch, "two"), jobs=2)
    return {
        "sheets": one.read,
        "tariffs": one.tariffs,
        "one_worker_s": round(one.seconds, 2),
        "two_workers_s": round(two.seconds, 2),
        "speedup": round(one.seconds / two.seconds, 2),
        "second_run_s": round(second.seconds, 2),
        "second_run_read": second.read,
        "second_run_share": round(second.seconds / two.seconds, 3),
        "worker_mb": max(one.worker_mb, two.worker_mb),
        "run_mb": max(one.run_mb, two.run_mb),
        "tenth_sheets": tenth.read,
        "tenth_s": round(tenth.seconds, 2),
        "tenth_worker_mb": tenth.worker_mb,
        "tenth_run_mb": tenth.run_mb,
        "time_at_ten_times": round(one.seconds / tenth.seconds, 1),
    }


if __name__ == "__main__":
    print(json.dumps(measure(*map(int, sys.argv[1:])), indent=1))
