"""A worker process: takes pickled jobs from its run on standard input, and answers each."""

import ctypes
import os
import pickle
import queue
import signal
import sys
import threading
from typing import Any

from preisblatt.extract.progress import listening
from preisblatt.store.limits import MAX_WORKER_BYTES
from preisblatt.store.reading.jobs import attempt

_PR_SET_PDEATHSIG = 1


def serve() -> None:
    """Work until the run ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The run answers Ctrl-C for its workers.
    if sys.platform == "linux":
        _bind_to_run_and_limit()
    # Whatever a library prints must not get among the answers.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    jobs: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(jobs,), daemon=True).start()

    def answer(message: object) -> None:
        answers.write(pickle.dumps(message))
        answers.flush()

    with listening(answer):
        while True:
            answer(attempt(*jobs.get()))


def _listen(jobs: "queue.SimpleQueue[Any]") -> None:
    """The pipe closes when the run dies, and then the worker ends, even in the middle of a job."""
    try:
        while True:
            jobs.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(1)


def _bind_to_run_and_limit() -> None:
    """The kernel ends a worker with its run even where C code keeps `_listen` from running."""
    import resource

    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    given = [n for n in resource.getrlimit(resource.RLIMIT_DATA) if n != resource.RLIM_INFINITY]
    limit = min([MAX_WORKER_BYTES, *given])
    resource.setrlimit(resource.RLIMIT_DATA, (limit, limit))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


if __name__ == "__main__":
    serve()
