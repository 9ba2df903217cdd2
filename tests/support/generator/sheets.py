"""From a seed to a file and its expected answer."""

from pathlib import Path
from random import Random
from typing import NamedTuple

from tests.support.generator.answer import Answer
from tests.support.generator.as_html import as_html
from tests.support.generator.as_pdf import as_pdf
from tests.support.generator.as_text import as_markdown, as_spaces, as_tabs
from tests.support.generator.as_xlsx import as_xlsx
from tests.support.generator.composition import compose
from tests.support.generator.tariffs import random_answer

_WRITERS = {
    "pdf": (as_pdf, "pdf"),
    "tabs": (as_tabs, "txt"),
    "markdown": (as_markdown, "md"),
    "spaces": (as_spaces, "txt"),
    "html": (as_html, "html"),
    "xlsx": (as_xlsx, "xlsx"),
}
FORMATS = tuple(_WRITERS)


class Sheet(NamedTuple):
    name: str
    data: bytes
    answer: Answer

    def write(self, folder):
        folder.mkdir(parents=True, exist_ok=True)
        path = folder / self.name
        path.write_bytes(self.data)
        return path


def format_of(seed):
    """Even seeds are PDFs, and odd ones take the other formats in turn."""
    return FORMATS[1 + seed // 2 % (len(FORMATS) - 1)] if seed % 2 else "pdf"


def make_sheet(seed, file_format="pdf"):
    """A seed's tariff and wording are the same in every format."""
    answer = random_answer(Random(f"tariff {seed}"), seed)
    content = compose(Random(f"wording {seed}"), answer)
    write, suffix = _WRITERS[file_format]
    data = write(Random(f"look {seed}"), content)
    return Sheet(f"sheet-{seed:05}-{file_format}.{suffix}", data, answer)


def write_sheet(seed: int, folder: Path) -> Path:
    """Write the seed's sheet as a PDF. Each seed has an operator of its own."""
    return make_sheet(seed).write(folder)
