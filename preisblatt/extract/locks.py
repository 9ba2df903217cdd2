"""Keeps threads out of each other's way in libraries that have global state."""

import os
import threading

# pdfium crashes when two threads call it, even for two documents. The filters of `warnings`,
# which some calls must change, are global too.
LIBRARIES = threading.RLock()

if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=LIBRARIES.acquire,
        after_in_parent=LIBRARIES.release,
        after_in_child=LIBRARIES._at_fork_reinit,  # type: ignore[attr-defined]
    )
