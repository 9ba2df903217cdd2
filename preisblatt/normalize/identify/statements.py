"""A sheet's text in pieces that each say one thing."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from preisblatt.extract import Block, Cell, Document, Paragraph, Table
from preisblatt.tariff import Place, Statement
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.figures import is_figure
from preisblatt.vocabulary.sentences import sentences

MAX_TITLE_LENGTH = 160
MAX_LABEL_LENGTH = 24
_SENTENCE = re.compile(r" [a-zäöü]{3,20}\.$")


@dataclass(frozen=True, slots=True)
class Sentence:
    """A sentence, a heading, a running header, or the words of a table's row."""

    text: str
    folded: str
    is_title: bool
    """It stands on its own, as titles and letterheads do, and is no part of running text."""
    place: Place | None

    @classmethod
    def of(cls, text: str, place: Place | None) -> "Sentence":
        return cls(text, fold(text), False, place)

    def statement(self) -> Statement:
        return Statement(text=self.text[:MAX_TITLE_LENGTH], place=self.place)


def statements_of(document: Document) -> list[Sentence]:
    """The statements in reading order, without links to other documents."""
    found = []
    for block in _with_labels_joined(document.blocks):
        if isinstance(block, Paragraph):
            parts = sentences(block.text)
            is_worded = says("cell.verb", fold(block.text)) or _SENTENCE.search(block.text)
            if block.role == "heading" and not is_worded:
                parts = [(0, block.text)]
            alone = (
                len(parts) == 1
                and len(block.text) <= MAX_TITLE_LENGTH
                and not block.text.endswith(".")
            )
            is_title = block.role in ("heading", "furniture") or (alone and block.role == "text")
            found += [
                Sentence(
                    text,
                    fold(text),
                    is_title and not _SENTENCE.search(text),
                    block.line_at(at).place,
                )
                for at, text in parts
            ]
        else:
            for row in block.rows:
                text = " | ".join(c.text for c in dict.fromkeys(row) if _is_worded(c.text))
                if text:
                    found.append(
                        Sentence(text, fold(text).replace(" | ", " "), False, row[0].place)
                    )
    return [statement for statement in found if not says("status.download", statement.folded)]


def _is_worded(text: str) -> bool:
    return text.endswith("%") or (len(text) > 3 and not is_figure(text))


def _with_labels_joined(blocks: list[Block]) -> list[Block]:
    """A label such as "gültig ab" may stand apart from its value, before it or above it."""
    joined: list[Block] = []
    for block in blocks:
        above = joined[-1] if joined else None
        if isinstance(above, Paragraph) and isinstance(block, Paragraph):
            if _belong_together(above, block):
                joined[-1] = Paragraph(above.lines + block.lines, above.role)
                continue
            line = block.lines[0]
            joined += _labelled(above.lines[-1].pieces, [Cell(x, line.place) for x in line.pieces])
        elif isinstance(block, Table) and len(block.rows) == 2:
            joined += _labelled([cell.text for cell in block.rows[0]], block.rows[1])
        joined.append(block)
    return joined


def _belong_together(above: Paragraph, below: Paragraph) -> bool:
    in_header = above.role == below.role == "furniture" and above.text.endswith(":")
    return in_header or below.text.startswith("%") or _is_labelled(above.text, below.text)


def _labelled(labels: list[str], values: list[Cell]) -> Iterator[Paragraph]:
    """Each value of a row that has its label in the row above."""
    for label, value in zip(labels, values, strict=True) if len(labels) == len(values) > 1 else ():
        if _is_labelled(label, value.text):
            yield Paragraph([Cell(f"{label} {value.text}", value.place)])


def _is_labelled(label: str, value: str) -> bool:
    is_short = len(label) < MAX_LABEL_LENGTH and len(value) < 2 * MAX_LABEL_LENGTH
    return is_short and value[:1].isdigit() and says("date.label", fold(label))
