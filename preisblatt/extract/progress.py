"""Lets a slow reading tell whoever waits for it how far it has come."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_listener: ContextVar[Callable[[str], object] | None] = ContextVar("listener", default=None)


def announce(step: str) -> None:
    """Tell the listener, if there is one, of a step that is about to start."""
    if listener := _listener.get():
        listener(step)


@contextmanager
def listening(listener: Callable[[str], object]) -> Iterator[None]:
    """Have the steps of this thread's readings announced to a function."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
