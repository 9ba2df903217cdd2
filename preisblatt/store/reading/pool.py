"""Worker processes of which each may hang, crash or run out of memory alone.

The pools of the standard library lose every job when one worker dies, cannot stop a job that
hangs, and import the caller's main script anew.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

from preisblatt.extract.progress import OcrPage, listening
from preisblatt.store.limits import SECONDS_FOR_AN_OCR_PAGE
from preisblatt.store.reading.jobs import Failure, Job, Result, attempt

# Each worker has one core, and each further thread of these libraries reserves memory.
_ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "OPENCV_FOR_THREADS_NUM": "1"}
_ENDED = object()


def available_cores() -> int:
    """The cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class _Worker:
    """One process, and a thread that passes on its answers."""

    def __init__(self, answers: "queue.SimpleQueue[tuple[_Worker, Any]]") -> None:
        search_path = os.pathsep.join(str(Path(entry).absolute()) for entry in sys.path)
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, **_ONE_THREAD, "PYTHONPATH": search_path},
        )
        self._inbox: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._thread = threading.Thread(target=self._converse, args=(answers,), daemon=True)
        self._thread.start()

    def give(self, function: Callable[[Job], object], job: Job) -> None:
        self._inbox.put(pickle.dumps((function, job)))

    def stop(self) -> int:
        """End the process, and return its exit status."""
        self._process.kill()
        self._inbox.put(None)
        self._thread.join()
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with suppress(OSError):
                pipe.close()
        return self._process.wait()

    def _converse(self, answers: "queue.SimpleQueue[tuple[_Worker, Any]]") -> None:
        """Both pipes can block, so the run's own thread touches neither."""
        stdin, stdout = self._process.stdin, self._process.stdout
        assert stdin and stdout
        try:
            while message := self._inbox.get():
                stdin.write(message)
                stdin.flush()
                while isinstance(answer := pickle.load(stdout), OcrPage):
                    answers.put((self, answer))
                answers.put((self, answer))
        except (OSError, EOFError, pickle.UnpicklingError):
            answers.put((self, _ENDED))


class Pool:
    """Starts workers as jobs need them. With a size of 0, jobs run here, and without limits."""

    def __init__(
        self, size: int, seconds: float, on_ocr: Callable[[OcrPage], object] = lambda _: None
    ) -> None:
        self._size, self._seconds, self._on_ocr = size, seconds, on_ocr
        self._answers: queue.SimpleQueue[tuple[_Worker, Any]] = queue.SimpleQueue()
        self._workers: list[_Worker] = []
        self._busy: dict[_Worker, tuple[Any, float]] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        while self._workers:
            self._workers.pop().stop()

    def run(
        self, function: Callable[[Job], Result], jobs: Iterable[Job]
    ) -> Iterator[tuple[Job, Result | Failure]]:
        """Each job with its result, as they finish. A store that is unwritable raises OSError."""
        in_process = ((job, self._in_process(function, job)) for job in jobs)
        for job, result in self._in_workers(function, jobs) if self._size else in_process:
            if isinstance(result, OSError):
                raise result
            yield job, result

    def _in_process(self, function: Callable[[Job], Result], job: Job) -> Any:
        with listening(self._on_ocr):
            return attempt(function, job)

    def _in_workers(
        self, function: Callable[[Job], Result], jobs: Iterable[Job]
    ) -> Iterator[tuple[Job, Any]]:
        for job in jobs:
            if len(self._busy) == self._size:
                yield self._next_finished()
            worker = self._idle_worker()
            self._busy[worker] = job, time.monotonic() + self._seconds
            worker.give(function, job)
        while self._busy:
            yield self._next_finished()

    def _idle_worker(self) -> _Worker:
        if len(self._workers) == len(self._busy):
            self._workers.append(_Worker(self._answers))
        return next(worker for worker in self._workers if worker not in self._busy)

    def _next_finished(self) -> tuple[Any, Any]:
        worker, answer = self._next_answer()
        job, _ = self._busy.pop(worker)
        if answer is _ENDED or (isinstance(answer, Failure) and answer.spoils_worker):
            self._workers.remove(worker)
            status = worker.stop()
            if answer is _ENDED:
                how = f"signal {-status}" if status < 0 else f"exit status {status}"
                answer = Failure(f"its worker crashed ({how})")
        return job, answer

    def _next_answer(self) -> tuple[_Worker, Any]:
        while True:
            first, (_, deadline) = min(self._busy.items(), key=lambda item: item[1][1])
            try:
                worker, answer = self._answers.get(timeout=max(deadline - time.monotonic(), 0))
            except queue.Empty:
                cause = f"it took longer than the limit of {self._seconds:g} seconds for one sheet"
                return first, Failure(cause, spoils_worker=True)
            if worker in self._busy and isinstance(answer, OcrPage):
                job, deadline = self._busy[worker]
                self._busy[worker] = job, deadline + SECONDS_FOR_AN_OCR_PAGE
                self._on_ocr(answer)
            elif worker in self._busy:  # A worker that was stopped has a last word.
                return worker, answer
