"""Lets a slow reading tell whoever waits for it how far it has come."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple


class OcrPage(NamedTuple):
    number: int
    of: int


_listener: ContextVar[Callable[[OcrPage], object] | None] = ContextVar("listener", default=None)


def announce(page: OcrPage) -> None:
    """Tell the listener, if there is one, of a page that OCR is about to read."""
    if listener := _listener.get():
        listener(page)


@contextmanager
def listening(listener: Callable[[OcrPage], object]) -> Iterator[None]:
    """Have the OCR pages of this thread's readings announced to a function."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
