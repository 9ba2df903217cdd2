"""Reads `operators.csv`, the user's own list of operators, in any of the ways people save CSV."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from preisblatt.errors import OperatorFileError
from preisblatt.extract.operators import Listed
from preisblatt.notation.codes import partner_code
from preisblatt.notation.decoding import decode
from preisblatt.store import layout
from preisblatt.store.limits import MAX_DECISIONS_BYTES
from preisblatt.tariff import slugify

# In the order in which they win a tie. A lone column must not split at a comma in a name.
DELIMITERS = (";", "\t", ",", "|")
# Matched against a heading's letters, in lower case.
_OF_OPERATOR = "(operator|netzbetreiber|vnb|nb)"
_CODE = "((dvgw|bdew|marktpartner)?code(nummer|nr)?|(mp|marktpartner)id)"
HEADINGS = {
    "name": re.compile(f"{_OF_OPERATOR}?name|operator|netzbetreiber|vnb"),
    "code": re.compile(f"{_OF_OPERATOR}?{_CODE}|{_OF_OPERATOR}(nummer|nr|id)"),
    "aliases": re.compile("alias(es|e|se|namen)?"),
}
MAX_ROWS_ABOVE_HEADER = 50
# What people and programs put into a cell that has no value.
_NOTHING = frozenset(("", "-", "–", "—", "?", "n/a", "#n/a", "#nv", "null", "nan", "none"))


class _Header(NamedTuple):
    line: int
    """How many lines end with it."""
    delimiter: str
    kinds: list[str | None]
    """What each column holds."""


def load_register(root: Path) -> list[Listed]:
    """A store's list, which is empty if there is no file. Raises OperatorFileError."""
    path = root / layout.REGISTER
    try:
        if path.stat().st_size > MAX_DECISIONS_BYTES:
            raise ValueError(f"it is past the limit of {MAX_DECISIONS_BYTES} bytes")
        if not path.is_file():
            raise ValueError("it is no regular file")
        return _listed(decode(path.read_bytes()))
    except (FileNotFoundError, NotADirectoryError):
        return []
    except (OSError, ValueError, csv.Error) as error:
        raise OperatorFileError(f"{path}: {getattr(error, 'strerror', error)}") from None


def _listed(text: str) -> list[Listed]:
    if not text.strip():
        return []
    lines = [f"{line.strip(' ')}\n" for line in text.split("\n")]
    header = _header(lines)
    found: dict[str, Listed] = {}
    owners: dict[str, str] = {}
    for number, cells in _rows(lines, header):
        try:
            _add(found, owners, _entry(cells, header))
        except ValueError as error:
            raise ValueError(f"line {number}: {error}") from None
    return list(found.values())


def _header(lines: list[str]) -> _Header:
    """The line that names most columns. A title may be `Netzbetreiber` too."""
    found = [
        _Header(number, delimiter, [*map(_kind, cells)])
        for number, line in enumerate(lines[: MAX_ROWS_ABOVE_HEADER + 1], 1)
        for delimiter in DELIMITERS
        for cells in csv.reader([line], delimiter=delimiter, skipinitialspace=True)
    ]
    if not (found := [header for header in found if "name" in header.kinds]):
        raise ValueError("it has no header with a column `name`; start it with name;code;aliases")
    header = max(found, key=lambda each: (len({*each.kinds} - {None}), len(each.kinds)))
    for kind in ("name", "code"):
        if header.kinds.count(kind) > 1:
            raise ValueError(f"line {header.line}: two columns give the {kind}; rename one")
    return header


def _kind(heading: str) -> str | None:
    letters = "".join(filter(str.isalpha, heading.casefold()))
    return next((kind for kind, words in HEADINGS.items() if words.fullmatch(letters)), None)


def _rows(lines: list[str], header: _Header) -> Iterator[tuple[int, list[str]]]:
    """Each row with its first line's number, but no empty row and no repeated header."""
    rows = csv.reader(
        lines[header.line :], delimiter=header.delimiter, skipinitialspace=True, strict=True
    )
    number, name = header.line + 1, header.kinds.index("name")
    try:
        for row in rows:
            if "".join(row).strip() and _kind("".join(row[name : name + 1])) != "name":
                yield number, [" ".join(cell.split()) for cell in row]
            number = header.line + rows.line_num + 1
    except csv.Error as error:
        raise ValueError(f"line {number}: a quote is out of place ({error})") from None


def _entry(cells: list[str], header: _Header) -> Listed:
    kinds = header.kinds
    if header.delimiter == "|" and kinds[-1] == "aliases":
        kinds = kinds + ["aliases"] * (len(cells) - len(kinds))
    # A comma in a name moves the later cells on. Without a code, only an empty one may show it.
    extra = cells[len(kinds) :]
    if any(extra) or (extra and header.delimiter == "," and "code" not in kinds):
        raise ValueError(
            f"it has more cells than the header; put quotes around a cell that holds "
            f"{header.delimiter!r}, and part aliases by '|'"
        )
    filled = [pair for pair in zip(kinds, cells, strict=False) if _is_filled(pair[1])]
    name, written = (dict(filled).get(kind, "") for kind in ("name", "code"))
    if not any(map(str.isalpha, name)):
        raise ValueError("the name is missing")
    if (code := partner_code(written)) is None and written:
        raise ValueError(f"{written!r} is no market partner code of 13 digits")
    parts = (part.strip() for kind, cell in filled if kind == "aliases" for part in cell.split("|"))
    return Listed(name, code, tuple(dict.fromkeys(filter(_is_filled, parts))))


def _is_filled(cell: str) -> bool:
    return cell.casefold() not in _NOTHING


def _add(found: dict[str, Listed], owners: dict[str, str], entry: Listed) -> None:
    """A name, alias or code must lead to one operator. A row may be there twice."""
    if (first := found.setdefault(entry.slug, entry)) != entry:
        if first.name == entry.name:
            raise ValueError(f"{entry.name!r} is listed twice, with other codes or aliases")
        raise ValueError(f"{entry.name!r} and {first.name!r} would share a folder")
    for word in filter(None, (entry.name, entry.code, *entry.aliases)):
        if owners.setdefault(slugify(word), entry.name) != entry.name:
            raise ValueError(f"{word!r} stands for {owners[slugify(word)]!r} too")
