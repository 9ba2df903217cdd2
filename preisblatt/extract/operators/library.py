"""Loads operator files, and picks the one for a sheet by the sheet's content."""

import re
import tomllib
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path

from pydantic import ValidationError

from preisblatt.errors import OperatorFileError
from preisblatt.extract.cleaning import clean
from preisblatt.extract.operators.model import Lesson, OperatorFile
from preisblatt.notation.decoding import decode
from preisblatt.vocabulary import fold

MAX_OPERATOR_FILE_BYTES = 1_000_000
REMEMBERED_FILES = 2048
_PRICE = re.compile(r"\d[.,]\d\d")


def load_operators(folder: Path | None = None) -> tuple[OperatorFile, ...]:
    """The files of a user's folder, then those that ship with the package."""
    if folder is None:
        return _shipped()
    if not folder.is_dir():
        raise OperatorFileError(f"{folder}: there is no such folder of operator files")
    return (*files_in(folder).values(), *_shipped())


@cache
def _shipped() -> tuple[OperatorFile, ...]:
    return tuple(files_in(Path(__file__).parent).values())


def files_in(folder: Path) -> dict[Path, OperatorFile]:
    """The operator files in a folder."""
    paths = (path for path in sorted(folder.iterdir()) if not path.name.startswith("."))
    return {path: _load(path) for path in paths if ".toml" in map(str.lower, path.suffixes)}


@lru_cache(maxsize=REMEMBERED_FILES)
def _parsed(text: str) -> OperatorFile:
    """Each decision asks for all of a store's files, and changes one at most."""
    return OperatorFile.model_validate(tomllib.loads(text))


def _load(path: Path) -> OperatorFile:
    try:
        if path.stat().st_size > MAX_OPERATOR_FILE_BYTES:
            raise ValueError(f"it is past the limit of {MAX_OPERATOR_FILE_BYTES} bytes")
        text = decode(path.read_bytes()).replace("\u00a0", " ")
        operator = _parsed(text)
    except ValidationError as error:
        first = error.errors()[0]
        key = ".".join(str(part + 1 if isinstance(part, int) else part) for part in first["loc"])
        cause = "is no known key" if first["type"] == "extra_forbidden" else first["msg"].lower()
        about = f"key {key}: {cause}" if key else cause.removeprefix("value error, ")
        raise OperatorFileError(f"{path}: {about}") from None
    except tomllib.TOMLDecodeError as error:
        hint = '; use straight quotes (")' if re.search("[„“”‚‘’]", text) else ""
        raise OperatorFileError(f"{path}: it is no valid TOML: {error}{hint}") from None
    except (OSError, ValueError) as error:
        raise OperatorFileError(f"{path}: {getattr(error, 'strerror', error)}") from None
    for wording, usual in operator.wordings.items():
        if _PRICE.search(wording + " " + usual):
            raise OperatorFileError(
                f"{path}: key wordings.{wording}: an operator file holds no prices; "
                "use `preisblatt correct` for a misread figure"
            )
    return operator


def recognise(
    operators: Sequence[OperatorFile], text: str, named: str | None
) -> OperatorFile | None:
    """The file for a sheet's folded text. `named` is the name that the general parser found.

    A sheet that names another company more often only mentions the file's operator, for example
    as its upstream network.
    """
    rival = fold(named or "")
    best, most = None, 0
    for operator in (operator for operator in operators if operator.recognise):
        phrases = [fold(clean(phrase)) for phrase in operator.recognise]
        count = max(len(re.findall(rf"(?<!\w){re.escape(p)}(?!\w)", text)) for p in phrases)
        is_named = any(phrase in rival for phrase in phrases) or fold(operator.name) == rival
        if count > most and (is_named or not rival or count >= text.count(rival)):
            best, most = operator, count
    return best


def lessons_for(operators: Sequence[OperatorFile], slug: str | None, document: str) -> list[Lesson]:
    """What was taught on an operator's other documents."""
    own = (file for file in operators if file.lessons and file.folder == slug)
    return [lesson for file in own for lesson in file.lessons if lesson.document != document]
