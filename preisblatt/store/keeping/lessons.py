"""Keeps what a person's entries teach in the store's operator files."""

import re
from collections.abc import Sequence
from datetime import date
from pathlib import Path

from preisblatt.extract.operators import Lesson, OperatorFile, load_operators
from preisblatt.extract.operators.library import files_in
from preisblatt.notation.decoding import decode
from preisblatt.store import layout
from preisblatt.store.keeping.tariff_files import write_atomically
from preisblatt.tariff import Operator

HEADING = "# How this operator's sheets are read. `preisblatt enter` adds the lessons.\n"
_CRAMPED_TABLE = re.compile(r"(?<=[^\n]\n)(?=\[\[lessons\]\]$)", re.MULTILINE)


def store_operators(root: Path, folder: Path | None = None) -> tuple[OperatorFile, ...]:
    """The operator files for a run: those of a given folder, the store's own, and the shipped."""
    own, shipped = root / layout.OPERATOR_FILES, load_operators()
    is_other = folder is not None and folder.resolve() != own.resolve()
    given = load_operators(folder)[: -len(shipped)] if is_other else ()
    return (*given, *_stored(root).values(), *shipped)


def keep_lessons(
    root: Path, document: str, lessons: Sequence[Lesson], operator: Operator | None
) -> None:
    """Replace a document's lessons with these, in its operator's file."""
    import tomlkit

    stored = _stored(root)
    home = next(
        (p for p, file in stored.items() if operator and file.folder == operator.slug), None
    )
    if operator and lessons and home is None:
        home = root / layout.OPERATOR_FILES / f"{operator.slug}.toml"
        home = home.with_stem(f"{home.stem}-taught") if home in stored else home
        start = HEADING + tomlkit.dumps({"name": operator.name, "slug": operator.slug})
        _write(home, start, list(lessons))
    for path, file in stored.items():
        kept = [lesson for lesson in file.lessons if lesson.document != document]
        kept += lessons if path == home else ()
        kept.sort(key=lambda lesson: (lesson.since or date.min, lesson.document))
        if kept != file.lessons and (path == home or len(kept) < len(file.lessons)):
            _write(path, decode(path.read_bytes()).replace("\u00a0", " "), kept)


def _stored(root: Path) -> dict[Path, OperatorFile]:
    folder = root / layout.OPERATOR_FILES
    return files_in(folder) if folder.is_dir() else {}


def _write(path: Path, text: str, lessons: list[Lesson]) -> None:
    """A file that was made for its lessons goes with the last of them."""
    import tomlkit

    content = tomlkit.parse(text)
    content.pop("lessons", None)
    if not lessons and content.keys() <= {"name", "slug"}:
        path.unlink()
        return
    tables = tomlkit.aot()
    for lesson in lessons:
        table = tomlkit.item(lesson.model_dump(mode="json", exclude_defaults=True))
        for lines in table["layouts"].multiline(True):
            lines.multiline(True)
        tables.append(table)
    if lessons:
        content["lessons"] = tables
    write_atomically(path, _CRAMPED_TABLE.sub("\n", tomlkit.dumps(content)).encode())
