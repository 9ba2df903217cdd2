"""Gives the reader a fault on sheets that ask for one. Python loads this file into each worker."""

import os
import re
import signal
import sys
from pathlib import Path

from preisblatt.store.keeping import readings

_explain_data = readings.explain_data


def _with_faults(files, *args, **options):
    name, data = files[0]
    Path(os.environ["WORKER_PIDS"], str(os.getpid())).write_text(name)
    if data == b"hang":
        re.fullmatch("(a+)+b", "a" * 99)  # It never ends, and lets no other thread run.
    elif data == b"crash":
        os.kill(os.getpid(), signal.SIGSEGV)
    elif data == b"memory":
        bytes(64 * 1024**3)
    elif data == b"bug":
        raise KeyError("tier")
    sys.stdout.write("a library's chatter\n")
    sys.stdout.flush()
    return _explain_data(files, *args, **options)


readings.explain_data = _with_faults
