"""Runs one job, and tells a fault of that job from one that must stop the whole run."""

import errno
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from preisblatt.errors import PreisblattError
from preisblatt.extract.limits import MEGABYTE
from preisblatt.store.limits import MAX_WORKER_BYTES

Job = TypeVar("Job")
Result = TypeVar("Result")

# No other sheet would fare better after these.
_STORE_IS_UNWRITABLE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EROFS)
_OUT_OF_MEMORY = (
    f"it ran out of memory; the limit for one sheet is {MAX_WORKER_BYTES // MEGABYTE} MB"
)


@dataclass(frozen=True, slots=True)
class Failure:
    """A job that gave no result. The next run tries it again."""

    cause: str
    spoils_worker: bool = False


def attempt(function: Callable[[Job], Result], job: Job) -> Result | Failure | OSError:
    """A job's result, its failure, or the error that ends the run."""
    try:
        return function(job)
    except PreisblattError as error:
        return Failure(str(error))
    except MemoryError:
        return Failure(_OUT_OF_MEMORY, spoils_worker=True)
    except OSError as error:
        if error.errno in _STORE_IS_UNWRITABLE:
            return error
        return Failure(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except Exception as error:
        cause = f"it ran into a fault in preisblatt ({type(error).__name__}: {error})"
        return Failure(cause, spoils_worker=True)
