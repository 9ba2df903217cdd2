"""Network areas, on sheets that price several."""

import re
from collections.abc import Iterable
from itertools import islice

from preisblatt.extract import Paragraph
from preisblatt.normalize.arrange.outline import Placed
from preisblatt.vocabulary import fold, pattern, remembered, says, source
from preisblatt.vocabulary.subjects import customer_in

_AREA_WORD = re.compile(rf"(?i:{source('area.name')})e?s?:? [\"„»]?")
_WORD = r"(?:[A-ZÄÖÜ][\w./-]{0,40}|\d{1,2}\b)"
_NAME = re.compile(rf"{_WORD}(?: (?:(?:an der|am|im|/|und) )?{_WORD}){{0,3}}")
_SUFFIX = re.compile(r"[\"“«]?(?: \([^()]{1,60}\)|(?::| -) [^():]{1,60}$)?")
MAX_AREAS = 50
NO_NAME = (
    "topic.network",
    "topic.metering",
    "topic.example",
    "column.base",
    "operator.legal_form_word",
    "area.no_name",
)


class Areas:
    """The names of the areas that a sheet mentions. Each is known by its first words."""

    def __init__(self, titles: Iterable[str], prose: Iterable[str]) -> None:
        self._names: dict[str, str] = {}
        for text in titles:
            for key, name in _mentions(text):
                if len(name) > len(self._names.get(key, "")):
                    self._names[key] = name
        for text in prose:
            for key, name in _mentions(text):
                for part in key.split(" und "):
                    start = name.casefold().find(part[:3])
                    self._names.setdefault(
                        part, name[start:].split(" und ")[0].split(" (")[0].strip(" .,")
                    )
        self._names = dict(islice(self._names.items(), MAX_AREAS))

    def named_in(self, text: str) -> str | None:
        """The one area that a heading names, with or without a word such as "Netzgebiet"."""
        keys = {key for key, _ in _mentions(text) if key in self._names}
        if not keys and self._names:
            folded = fold(text)
            keys = {
                k
                for k in self._names
                if len(k) > 2
                and k in folded
                and re.search(rf"(?<!\d{{5}} )\b{re.escape(k)}\b", folded)
            }
            keys = {key for key in keys if not any(key != other and key in other for other in keys)}
            if says("operator.legal_form_word", folded):
                return None
        return self._names[keys.pop()] if len(keys) == 1 else None

    def listed_in(self, text: str) -> list[str]:
        """The areas that a text introduces, in its order."""
        return [self._names[key] for key, _ in _mentions(text) if key in self._names]

    def first(self, texts: Iterable[str]) -> str | None:
        """The area of the first text that names one."""
        return next(filter(None, map(self.named_in, texts)), None)


def areas_of(blocks: list[Placed]) -> Areas:
    """The areas that a sheet's titles and tables introduce, and those that only its prose does."""
    titles: list[str] = []
    prose: list[str] = []
    for placed in blocks:
        if not isinstance(placed.block, Paragraph):
            cells = dict.fromkeys(cell.text for row in placed.block.rows for cell in row)
            titles += [text for text in cells if len(text) > 4 and says("area.name", fold(text))]
        elif says("area.name", placed.folded):
            is_title = placed.heading or not placed.folded.endswith(".")
            (titles if is_title else prose).append(placed.block.text)
    return Areas(titles, prose)


@remembered
def _mentions(text: str) -> list[tuple[str, str]]:
    """The key and the full name of each area that a text introduces."""
    found = []
    for word in _AREA_WORD.finditer(text):
        name = _NAME.match(text, word.end())
        words = name[0].rstrip(".").split(" ") if name else []
        count = next((n for n, part in enumerate(words) if _is_no_name(part)), len(words))
        core = re.sub(r" (?:an der|am|im|/|und)$", "", " ".join(words[:count]))
        if not core:
            continue
        end = word.end() + len(core)
        suffix = _SUFFIX.match(text, end)
        if suffix and not _is_no_name(suffix[0]):
            end = suffix.end()
        start = text.rfind(" ", 0, word.start()) + 1
        whole = re.sub('["„“»«]', "", text[start:end]).lstrip("(")
        found.append((fold(core), whole.title() if whole.isupper() else whole))
    return found


def _is_no_name(text: str) -> bool:
    folded = fold(text)
    is_next = pattern("area.name").fullmatch(folded)
    return bool(is_next or customer_in(folded)) or any(says(term, folded) for term in NO_NAME)
