"""The text of a file that people type decisions into."""

import re
from pathlib import Path

from preisblatt.notation.decoding import decode
from preisblatt.store.limits import MAX_DECISIONS_BYTES

_ODD_SPACES = re.compile("[\u00a0\u2009\u202f]")


def typed_text(path: Path) -> str:
    """The text in any encoding, with plain spaces. Raises OSError or ValueError."""
    if path.stat().st_size > MAX_DECISIONS_BYTES:
        raise ValueError(f"it is past the limit of {MAX_DECISIONS_BYTES} bytes")
    return _ODD_SPACES.sub(" ", decode(path.read_bytes()))
