"""Names everything beside a sheet's bytes that its reading depends on."""

import hashlib
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from preisblatt.extract.operators import Lesson, Listed, OperatorFile
from preisblatt.tariff import Entry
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


def stamps_for(operators: Sequence[OperatorFile], listed: Sequence[Listed] = ()) -> Stamps:
    """The stamps of this product with these operator files and this list.

    Lessons are left out, as they concern one operator's documents alone.
    """
    files = (file.model_dump_json(exclude={"lessons"}) for file in operators if file.recognise)
    plain = _short([__version__, product_digest(PACKAGE), *files, *map(ascii, listed)])
    return Stamps(plain, f"{plain}x")


def stamp_of(
    plain: str, lessons: Sequence[Lesson], entries: Sequence[Entry], *, cross_checked: bool
) -> str:
    """The stamp of one document's reading. What is entered for it counts, and not why."""
    taught = f"y{_short([lesson.model_dump_json() for lesson in lessons])}" if lessons else ""
    entered = f"z{_short([entry.parts.model_dump_json() for entry in entries])}" if entries else ""
    return plain + taught + entered + "x" * cross_checked


def entries_in(stamp: str) -> str:
    """The part of a stamp that names the entries; empty if there were none."""
    return stamp.partition("z")[2].removesuffix("x")


def _short(texts: list[str]) -> str:
    return hashlib.sha256("\n".join(texts).encode()).hexdigest()[:STAMP_LENGTH]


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
