"""Reads and writes tariff files."""

import hashlib
import json
import os
import re
import secrets
from collections.abc import Iterable
from pathlib import Path

from pydantic import ValidationError

from preisblatt.errors import NewerFormatError, TariffFileError
from preisblatt.notation.decoding import decode
from preisblatt.paths import StrPath
from preisblatt.tariff import FORMAT_VERSION, Tariff

MAX_TARIFF_FILE_BYTES = 50 * 1024 * 1024
SHEET_SUFFIXES = (".pdf", ".txt", ".html", ".htm", ".xlsx", ".zip")
INGEST_FIRST = ". A tariff file is needed here; `preisblatt ingest` makes one from a sheet"
DRAFT_NAME = re.compile(r"\.[0-9a-f]{16}\.tmp")


def load(path: StrPath) -> Tariff:
    """A tariff file as it is stored, or a TariffFileError. `revalidate` makes its verdict anew."""
    hint = INGEST_FIRST if Path(path).suffix.lower() in SHEET_SUFFIXES else ""
    try:
        if Path(path).stat().st_size > MAX_TARIFF_FILE_BYTES:
            raise ValueError(f"it is past the limit of {MAX_TARIFF_FILE_BYTES} bytes")
        if not Path(path).is_file():
            raise ValueError("it is a folder" if Path(path).is_dir() else "it is no regular file")
        return _parse(decode(Path(path).read_bytes()), path)
    except ValidationError as error:
        first = error.errors()[0]
        key = ".".join(map(str, first["loc"]))
        raise TariffFileError(
            f"{path}: the tariff file is damaged: {key}: {first['msg']}"
        ) from None
    except (json.JSONDecodeError, RecursionError) as error:
        raise TariffFileError(f"{path}: it is no valid JSON: {error}{hint}") from None
    except (OSError, ValueError) as error:
        raise TariffFileError(f"{path}: {getattr(error, 'strerror', error)}{hint}") from None


def _parse(text: str, path: StrPath) -> Tariff:
    if not text.strip():
        raise ValueError("the file is empty")
    content = json.loads(text, parse_float=str)
    version = content.get("format_version") if isinstance(content, dict) else None
    if version is None:
        raise ValueError("it is no tariff file: it has no format_version")
    if not isinstance(version, int):
        raise ValueError("the tariff file is damaged: format_version must be a whole number")
    if version > FORMAT_VERSION:
        raise NewerFormatError(
            f"{path}: it has format version {version}, and this preisblatt reads up to "
            f"{FORMAT_VERSION}; upgrade preisblatt"
        )
    return Tariff.model_validate(content)


def dumps(tariff: Tariff) -> str:
    """A tariff file's text. The same tariff gives the same text."""
    return tariff.model_dump_json(indent=1) + "\n"


def save(tariff: Tariff, path: StrPath) -> None:
    """Write a tariff file."""
    write_atomically(Path(path), dumps(tariff).encode())


def write_atomically(path: Path, data: bytes) -> None:
    """Write a file so that it is whole or untouched, whatever happens. Equal content is left."""
    if path.is_file() and path.stat().st_size == len(data) and path.read_bytes() == data:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)


def sha256_of(data: bytes) -> str:
    """Names a document."""
    return hashlib.sha256(data).hexdigest()


def digest(data: bytes) -> str:
    """Names a text's content, whichever line ends a checkout gave it."""
    return hashlib.sha256(data.replace(b"\r\n", b"\n") if b"\r" in data else data).hexdigest()


def file_digest(path: Path) -> str | None:
    """The `digest` of a file, or None if there is none."""
    try:
        return digest(path.read_bytes())
    except FileNotFoundError:
        return None


def tariff_paths(paths: Iterable[StrPath]) -> list[Path]:
    """The given files, and the tariff files in the given folders. Hidden folders are left out."""
    found: list[Path] = []
    for path in map(Path, paths):
        if path.is_dir():
            inside = (
                file
                for file in sorted(path.rglob("*.json"))
                if not file.name.endswith(".schema.json")
            )
            found += [
                f for f in inside if not any(p.startswith(".") for p in f.relative_to(path).parts)
            ]
        else:
            found.append(path)
    return list(dict.fromkeys(found))
