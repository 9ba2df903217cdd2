"""Serves the desk on this computer alone."""

import logging
import secrets
import socket
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

from waitress import wasyncore
from waitress.server import create_server

from preisblatt.errors import PreisblattError, StoreError
from preisblatt.paths import StrPath
from preisblatt.review.desk.app import create_app
from preisblatt.review.desk.guard import HOST, Guard
from preisblatt.store import layout
from preisblatt.store.keeping.catalog import load_catalog
from preisblatt.store.opening.folder import Store

# A browser opens six connections to a server, and an action may wait for a running `ingest`.
THREADS = 8
MAX_REQUEST_BYTES = 4 * 1024 * 1024


class Desk:
    """A store's desk. It listens from the start, and answers in `serve` or in a `with` block."""

    def __init__(self, store: StrPath, port: int = 0) -> None:
        """Port 0 takes a free one. Raises StoreError."""
        if not (Path(store) / layout.CATALOG).is_file():
            raise StoreError(f"{store}: it is no store; `preisblatt ingest` makes one")
        try:
            listener = socket.create_server((HOST, port))
        except OSError as error:
            cause = (error.strerror or str(error)).partition(" (while")[0]
            raise StoreError(f"port {port}: {cause}; name another with --port") from None
        guard = Guard(listener.getsockname()[1], secrets.token_urlsafe(24))
        self.address = guard.address
        """Where to open it, with the key of this run."""
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        self._root = Path(store).resolve()
        self._channels: dict[int, Any] = {}
        self._server: Any = create_server(
            create_app(self._root, guard),
            map=self._channels,
            sockets=[listener],
            threads=THREADS,
            max_request_body_size=MAX_REQUEST_BYTES,
        )
        self._thread = threading.Thread(target=self.serve, daemon=True)

    def serve(self) -> None:
        """Answer requests until Ctrl-C."""
        threading.Thread(target=self._prepare, daemon=True).start()
        self._server.run()

    def _prepare(self) -> None:
        """Does, while the user reads the queue, what the first action would have to do."""
        with suppress(PreisblattError, OSError):  # That action reports it.
            Store(self._root, load_catalog(self._root)).orders()

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *error: object) -> None:
        self._server.task_dispatcher.shutdown()
        # The loop ends with its last channel, and only its own thread may close them.
        self._server.trigger.pull_trigger(lambda: wasyncore.close_all(self._channels))
        self._thread.join()
