"""Reads `operators.csv`, the user's own list of operators, in any of the ways people save CSV."""

import csv
import io
import re
from pathlib import Path

from preisblatt.errors import OperatorFileError
from preisblatt.extract.operators import Listed
from preisblatt.notation.decoding import decode
from preisblatt.store import layout
from preisblatt.store.limits import MAX_DECISIONS_BYTES
from preisblatt.tariff import slugify
from preisblatt.tariff.tariff import CODE_PATTERN

# In the order in which they win a tie. "|" parts aliases, and so no columns.
DELIMITERS = (";", "\t", ",")
HEADINGS = {
    "name": ("name", "operator", "netzbetreiber"),
    "code": ("code", "mp-id", "marktpartner-id", "codenummer", "dvgw-code"),
    "aliases": ("aliases", "alias", "aliase"),
}
MAX_ROWS_ABOVE_HEADER = 10
_PLAIN_CODE = re.compile(r"[=\"'\s]|[.,]0+$|(?<=\d)[.-](?=\d{3})")


def load_register(root: Path) -> list[Listed]:
    """A store's list, which is empty if there is no file. Raises OperatorFileError."""
    path = root / layout.REGISTER
    try:
        if path.stat().st_size > MAX_DECISIONS_BYTES:
            raise ValueError(f"it is past the limit of {MAX_DECISIONS_BYTES} bytes")
        return _listed(decode(path.read_bytes()))
    except (FileNotFoundError, NotADirectoryError):
        return []
    except (OSError, ValueError, csv.Error) as error:
        raise OperatorFileError(f"{path}: {getattr(error, 'strerror', error)}") from None


def _listed(text: str) -> list[Listed]:
    lines = text.splitlines(keepends=True)
    if not text.strip():
        return []
    at, delimiter, columns, width = _header(lines)
    rows = csv.reader(
        io.StringIO("".join(lines[at + 1 :])),
        delimiter=delimiter,
        skipinitialspace=True,
        strict=True,
    )
    found: dict[str, Listed] = {}
    owners: dict[str, str] = {}
    for row in rows:
        cells = [" ".join(cell.split()) for cell in row]
        try:
            if any(cells[width:]):
                raise ValueError(
                    f"it has more cells than the header; quote a name with {delimiter!r}"
                )
            if any(cells):
                _add(
                    found,
                    owners,
                    _entry({key: "".join(cells[n : n + 1]) for key, n in columns.items()}),
                )
        except ValueError as error:
            raise ValueError(f"line {at + 1 + rows.line_num}: {error}") from None
    return list(found.values())


def _header(lines: list[str]) -> tuple[int, str, dict[str, int], int]:
    """The header's line, its delimiter, the position of each known column, and its width."""
    for at, line in enumerate(lines[:MAX_ROWS_ABOVE_HEADER]):
        delimiter = max(DELIMITERS, key=line.count)
        cells = [
            cell.strip().casefold()
            for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        ]
        columns = {k: n for n, cell in enumerate(cells) for k in HEADINGS if cell in HEADINGS[k]}
        if "name" in columns:
            return at, delimiter, columns, len(cells)
    raise ValueError("it has no header with a column `name`")


def _entry(cells: dict[str, str]) -> Listed:
    name, code = cells["name"], _PLAIN_CODE.sub("", cells.get("code", ""))
    if not any(map(str.isalpha, name)):
        raise ValueError("the name is missing")
    if code and not re.fullmatch(CODE_PATTERN, code):
        hint = "; format the column as text, or Excel shortens it" * ("e+" in code.lower())
        raise ValueError(f"{cells['code']!r} is no market partner code of 13 digits{hint}")
    aliases = (alias.strip() for alias in cells.get("aliases", "").split("|"))
    return Listed(name, code or None, tuple(filter(None, aliases)))


def _add(found: dict[str, Listed], owners: dict[str, str], entry: Listed) -> None:
    """A name, alias or code must lead to one operator. A row may be there twice."""
    if found.setdefault(entry.slug, entry) != entry:
        raise ValueError(f"{entry.name!r} and {found[entry.slug].name!r} would share a folder")
    for word in filter(None, (entry.name, entry.code, *entry.aliases)):
        if owners.setdefault(slugify(word), entry.name) != entry.name:
            raise ValueError(f"{word!r} stands for {owners[slugify(word)]!r} too")
