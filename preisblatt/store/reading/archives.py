"""Reads ZIP archives in memory. A member's name is a label, and never becomes a path."""

import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from preisblatt.extract.limits import MAX_FILE_BYTES, MEGABYTE, UnreadableError, require_size
from preisblatt.store import limits

SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
_OFFICE_MEMBERS = {"[Content_Types].xml", "mimetype"}
# zipfile unpacks the other methods without a bound on the memory that they take.
_SAFE_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_ENCRYPTED, _UTF8 = 0x1, 0x800


class Allowance:
    """What an archive, with the archives inside it, may still unpack."""

    def __init__(self, packed_bytes: int) -> None:
        require_size(packed_bytes, limits.MAX_ARCHIVE_BYTES, "an archive")
        by_ratio = max(packed_bytes * limits.MAX_PACKING_RATIO, limits.HARMLESS_UNPACKED_BYTES)
        self._limit = min(by_ratio, limits.MAX_UNPACKED_BYTES)
        self._bytes = self._members = 0

    def admit(self, archive: zipfile.ZipFile, depth: int) -> None:
        """Count an archive's members before any is unpacked, or refuse it."""
        if depth > limits.MAX_ARCHIVE_DEPTH:
            raise UnreadableError(
                f"it is past the limit of {limits.MAX_ARCHIVE_DEPTH} archives within each other"
            )
        members = archive.infolist()
        self._members += len(members)
        self._bytes += sum(m.file_size for m in members if m.file_size <= MAX_FILE_BYTES)
        if self._members > limits.MAX_ARCHIVE_MEMBERS:
            raise UnreadableError(
                f"it is past the limit of {limits.MAX_ARCHIVE_MEMBERS} files in an archive"
            )
        if self._bytes > self._limit:
            raise UnreadableError(
                f"it unpacks to {self._bytes // MEGABYTE} MB, and the limit for an archive "
                f"of its size is {self._limit // MEGABYTE} MB"
            )


def open_archive(file: Path | IO[bytes]) -> zipfile.ZipFile:
    """An archive, or an UnreadableError."""
    with _naming_damage():
        return zipfile.ZipFile(file)


def name_of(member: zipfile.ZipInfo) -> str:
    """A member's name. Many programs write UTF-8 without the flag that says so."""
    try:
        return (
            member.filename
            if member.flag_bits & _UTF8
            else member.filename.encode("cp437").decode()
        )
    except UnicodeError:
        return member.filename


def is_office_file(archive: zipfile.ZipFile) -> bool:
    """Workbooks and other Office files are ZIP archives too, but each is one document."""
    return not _OFFICE_MEMBERS.isdisjoint(archive.namelist())


def unpack(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """A member's content, or an UnreadableError. No more is unpacked than it declares."""
    require_size(member.file_size, MAX_FILE_BYTES, "a file in an archive")
    if member.flag_bits & _ENCRYPTED:
        raise UnreadableError("it is encrypted; unpack the archive first")
    if member.compress_type not in _SAFE_METHODS:
        raise UnreadableError("it is packed by a method other than deflate; unpack it first")
    with _naming_damage(), archive.open(member) as file:
        return file.read(member.file_size + 1)


@contextmanager
def _naming_damage() -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError) as error:
        raise UnreadableError(f"the ZIP archive or workbook is damaged: {error}") from None
