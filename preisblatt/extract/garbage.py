"""Has Python look for garbage less often while a sheet is read.

A page is tens of thousands of small objects without cycles. At the usual threshold, searching them
takes about 7 % of a reading.
"""

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager

OBJECTS_BETWEEN_COLLECTIONS = 100_000

_CHANGED = threading.Lock()


@contextmanager
def collected_rarely() -> Iterator[None]:
    """Raises the collector's first threshold for a while. Of several threads, one does so."""
    if not _CHANGED.acquire(blocking=False):
        yield
        return
    first, *further = gc.get_threshold()
    try:
        gc.set_threshold(first and max(first, OBJECTS_BETWEEN_COLLECTIONS), *further)
        yield
    finally:
        gc.set_threshold(first, *further)
        _CHANGED.release()
