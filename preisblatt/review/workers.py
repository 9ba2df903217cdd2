"""Spreads a report's work over the cores."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from preisblatt.errors import ExportError
from preisblatt.store.limits import SECONDS_FOR_A_SHEET
from preisblatt.store.reading.jobs import Failure
from preisblatt.store.reading.pool import Pool, available_cores

Job = TypeVar("Job")
Result = TypeVar("Result")

# Starting a worker takes as long as drawing about this many sheets.
SHEETS_FOR_A_WORKER = 12


class Workers(Pool):
    """One process for each core. A few jobs are done sooner without any."""

    def __init__(self) -> None:
        self.cores = available_cores()
        super().__init__(self.cores, SECONDS_FOR_A_SHEET, lambda page: None)

    def results(
        self, function: Callable[[Job], Result], jobs: Iterable[Job], count: int
    ) -> Iterator[Result]:
        """In any order. A job's text names it in the ExportError for one that fails."""
        if min(self.cores, count // SHEETS_FOR_A_WORKER) < 2:
            yield from map(function, jobs)
            return
        for job, result in self.run(function, jobs):
            if isinstance(result, Failure):
                raise ExportError(f"{job}: {result.cause}")
            yield result
