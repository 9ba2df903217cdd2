"""Names everything beside a sheet's bytes that its reading depends on."""

import hashlib
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from preisblatt.extract.operators import OperatorFile
from preisblatt.version import __version__

PACKAGE = Path(__file__).parents[2]
READERS = (
    *("pypdfium2", "pdfplumber", "pdfminer.six", "camelot-py", "selectolax", "openpyxl"),
    *("rapidocr", "tesserocr"),
)
STAMP_LENGTH = 16


class Stamps(NamedTuple):
    """The stamps of a reading today, without and with the second reader."""

    plain: str
    cross_checked: str


def stamps_for(operators: Sequence[OperatorFile]) -> Stamps:
    """The stamps of this product with these operator files."""
    parts = [__version__, product_digest(PACKAGE), *(o.model_dump_json() for o in operators)]
    plain = hashlib.sha256("\n".join(parts).encode()).hexdigest()[:STAMP_LENGTH]
    return Stamps(plain, f"{plain}x")


def is_cross_checked(stamp: str) -> bool:
    """The second reader took part in the reading, under whichever version."""
    return stamp.endswith("x")


@cache
def product_digest(package: Path) -> str:
    """The code, the vocabulary and the readers' versions: a checkout changes under one version."""
    from importlib.metadata import version

    product = hashlib.sha256(" ".join(map(version, READERS)).encode())
    for path in sorted((*package.rglob("*.py"), *package.rglob("*.toml"))):
        product.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return product.hexdigest()
