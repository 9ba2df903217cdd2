"""Writes results without harm to what they were made from."""

from collections.abc import Collection, Mapping
from pathlib import Path

from preisblatt.errors import ExportError
from preisblatt.store import write_atomically


def require_harmless(target: Path, inputs: Collection[Path]) -> None:
    """Refuse a target that is an input under any name, or that would spoil an input folder."""
    if target.is_dir():
        raise ExportError(f"{target}: it is a folder; name a file")
    if target.exists() and not target.is_file():
        raise ExportError(f"{target}: it is no regular file; leave out -o for standard output")
    if target.exists() and any(source.exists() and target.samefile(source) for source in inputs):
        raise ExportError(f"{target}: it is an input of this run; write to another file")
    for source in inputs:
        if target.suffix == ".json" and source.resolve() in target.resolve().parents:
            raise ExportError(
                f"{target}: inside {source} it would be taken for a tariff file; write it elsewhere"
            )


def write_results(files: Mapping[Path, bytes], inputs: Collection[Path]) -> None:
    """Write each file atomically. If one is refused, none is written."""
    for target in files:
        require_harmless(target, inputs)
    for target, data in files.items():
        try:
            write_atomically(target, data)
        except OSError as error:
            raise ExportError(f"{target}: it cannot be written: {error.strerror}") from None
