"""Finds the documents in files, folders and archives, and holds one in memory at a time."""

import hashlib
import io
import os
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from preisblatt.errors import SheetError
from preisblatt.extract import read_bytes
from preisblatt.extract.attachments import attachments_of
from preisblatt.extract.limits import UnreadableError
from preisblatt.store import layout
from preisblatt.store.limits import MAX_ARCHIVE_DEPTH
from preisblatt.store.reading.archives import (
    SIGNATURES,
    Allowance,
    is_office_file,
    name_of,
    open_archive,
    unpack,
)
from preisblatt.store.reading.locations import Location

# What file managers and Office leave beside documents, apart from hidden files.
_LITTER = ("__macosx", "thumbs.db", "desktop.ini")
_OFFICE_LOCK = "~$"


class Input(NamedTuple):
    """A document's place and hash, or the cause for which it cannot be had."""

    location: Location
    sha256: str | None = None
    cause: str | None = None


Content = tuple[Input, bytes]


def survey(paths: Iterable[Path], store: Path) -> list[Input]:
    """Every input at the paths, once, in an order that does not depend on theirs."""
    found: list[Input] = []
    for path in sorted(set(paths)):
        entries = list(_walk(path, store)) if path.is_dir() else [Input(Location(path))]
        found += entries or [Input(Location(path), cause="the folder holds no file to read")]
    inputs = []
    for entry in {
        os.path.realpath(entry.location.path): entry for entry in reversed(found)
    }.values():
        inputs += [entry] if entry.cause else [item for item, _ in contents(entry.location.path)]
    return sorted(inputs, key=lambda item: item.location)


def contents(path: Path) -> Iterator[Content]:
    """The documents in a file with their bytes: the file itself, or an archive's members."""
    location = Location(path)
    try:
        if _starts_like_an_archive(path):
            allowance = Allowance(path.stat().st_size)
            with open_archive(path) as archive:
                if not is_office_file(archive):
                    yield from _members(archive, location, allowance)
                    return
        yield from _with_attachments(location, read_bytes(path))
    except (UnreadableError, SheetError) as error:
        yield Input(location, cause=str(error).removeprefix(f"{path}: ")), b""
    except OSError as error:
        yield Input(location, cause=error.strerror), b""


def _walk(folder: Path, store: Path) -> Iterator[Input]:
    """A folder's files at any depth, without the store's. A link back up is not followed."""
    pending = [folder]
    visited: set[str] = set()
    while pending:
        folder = pending.pop()
        real = os.path.realpath(folder)
        if real in visited:
            continue
        visited.add(real)
        try:
            names = sorted(path.name for path in folder.iterdir() if not _is_litter(path.name))
        except OSError as error:
            yield Input(Location(folder), cause=error.strerror)
            continue
        for name in names:
            if (folder / name).is_dir():
                pending.append(folder / name)
            elif not _is_stored(real, name, store):
                yield Input(Location(folder / name))


def _is_stored(folder: str, name: str, store: Path) -> bool:
    """The store may lie among the downloads, or be the same folder."""
    if name in (layout.DECISIONS, layout.REGISTER):
        return Path(folder) == store
    if Path(folder) == store / layout.OPERATOR_FILES and name.lower().endswith(".toml"):
        return True
    return bool(layout.TARIFF_NAME.fullmatch(name)) and Path(folder).parent == store


def _is_litter(name: str) -> bool:
    is_hidden = name.startswith(".") and name not in (".", "..")
    return is_hidden or name.startswith(_OFFICE_LOCK) or name.casefold() in _LITTER


def _starts_like_an_archive(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(len(SIGNATURES[0])) in SIGNATURES


def _members(
    archive: zipfile.ZipFile, location: Location, allowance: Allowance
) -> Iterator[Content]:
    allowance.admit(archive, depth=len(location.members) + 1)
    members = [
        member
        for member in archive.infolist()
        if not member.filename.endswith("/")
        and not any(map(_is_litter, member.filename.replace("\\", "/").split("/")))
    ]
    if not members:
        raise UnreadableError("the archive holds no file to read")
    for member in members:
        inside = location.inside(name_of(member))
        try:
            yield from _member(unpack(archive, member), inside, allowance)
        except UnreadableError as error:
            yield Input(inside, cause=str(error)), b""


def _member(data: bytes, location: Location, allowance: Allowance) -> Iterator[Content]:
    if data.startswith(SIGNATURES):
        with open_archive(io.BytesIO(data)) as archive:
            if not is_office_file(archive):
                yield from _members(archive, location, allowance)
                return
    yield from _with_attachments(location, data)


def _with_attachments(location: Location, data: bytes) -> Iterator[Content]:
    """A PDF is a document, and may be an archive too."""
    yield Input(location, hashlib.sha256(data).hexdigest()), data
    try:
        attached = attachments_of(data) if len(location.members) < MAX_ARCHIVE_DEPTH else []
    except UnreadableError as error:
        if "limit" in str(error):  # Damage is reported when the document itself is read.
            yield Input(location.inside("attachments"), cause=str(error)), b""
        return
    for name, content in attached:
        try:
            yield from _member(content, location.inside(name), Allowance(len(content)))
        except UnreadableError as error:
            yield Input(location.inside(name), cause=str(error)), b""
