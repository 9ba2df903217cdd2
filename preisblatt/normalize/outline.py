"""The sheet's sections: which headings each paragraph and table stands under."""

import re
from dataclasses import dataclass, field

from preisblatt.extract import Block, Document, Paragraph, Table
from preisblatt.normalize.words import customer_in
from preisblatt.tariff import Customer
from preisblatt.vocabulary import fold, says

MAX_PLAIN_HEADING_LENGTH = 130
MAX_EARLIER_HEADINGS = 14
MAX_DEPTH = 12
MAX_TITLE_WORDS = 6
# A spreadsheet scales each page on its own, so headings of one rank differ by up to this factor.
SAME_RANK = 0.87
MAX_CAPTION_PARAGRAPHS = 12

_NUMBERING = re.compile(
    r"(?P<word>(?:preisblatt|teil|anlage|abschnitt|blatt|tabelle|beispiel|§) ?)\(?[\divxa-h]{1,4}\b"
    r"|(?P<dotted>(?:0?\d{1,2}|[a-z](?=\.\d))(?:\.\d{1,2}){0,4})[a-e]?[.)]? "
    r"|(?P<roman>[ivx]{1,4})[.)] |(?P<letter>[a-z](?:[.)]| \|)) "
)
_AMOUNT = re.compile(r"\d,\d|\d ?(?:€|eur)|=")
_CONTENTS_ENTRY = re.compile(r"^- ?\d|\.{4}")


@dataclass(frozen=True, slots=True)
class Heading:
    """A line that titles what follows it. `marked` ones stand out by their type."""

    text: str
    folded: str
    size: float
    marked: bool
    numbering: str
    """The style of its number, such as `preisblatt` or `dotted1` for "2.3"."""
    number: str
    """Its dotted number with a closing dot, or empty."""

    @property
    def style(self) -> tuple[float, bool, str]:
        return self.size, self.marked, self.numbering


@dataclass(slots=True, eq=False)
class Placed:
    """A block and its surroundings."""

    block: Block
    folded: str = ""
    """A paragraph's folded text."""
    heading: Heading | None = None
    """Set where the block is itself a heading."""
    enclosing: tuple[Heading, ...] = ()
    """The headings of its section and of those around that, the innermost first."""
    earlier: tuple[Heading, ...] = ()
    """The last headings before it, whatever their rank, the nearest first."""
    before: list[str] = field(default_factory=list)
    """The folded text between the previous table and this one."""
    after: list[str] = field(default_factory=list)
    """The folded text between this table and the next heading."""

    @property
    def title(self) -> str:
        return self.earlier[0].text if self.earlier else ""

    def headings(self) -> list[str]:
        """The folded headings that speak for the block: its own title, then those around it."""
        return [heading.folded for heading in dict.fromkeys((*self.earlier[:1], *self.enclosing))]

    def last_customer(self) -> Customer | None:
        """The class of the nearest heading that names one, even if its section may have ended."""
        found = next(filter(None, (customer_in(heading.folded) for heading in self.earlier)), None)
        return None if found == "both" else found


def outline(document: Document) -> list[Placed]:
    """The document's blocks, without running headers and footers, each with its surroundings."""
    placed: list[Placed] = []
    stack: tuple[Heading, ...] = ()
    earlier: tuple[Heading, ...] = ()
    since_table: list[str] = []
    after: list[str] = []
    for block in document.blocks:
        if isinstance(block, Table):
            after = []
            placed.append(
                Placed(
                    block, "", None, stack, earlier, since_table[-MAX_CAPTION_PARAGRAPHS:], after
                )
            )
            since_table = []
        elif block.role != "furniture":
            folded = fold(block.text)
            heading = _heading(block, folded)
            if heading:
                stack = (heading, *_parents(heading, stack))[:MAX_DEPTH]
                earlier = (heading, *earlier[: MAX_EARLIER_HEADINGS - 1])
                after = []
            elif len(after) < MAX_CAPTION_PARAGRAPHS:
                after.append(folded)
            if block.role != "footnote":
                since_table.append(folded)
            placed.append(Placed(block, folded, heading, stack, earlier))
    return placed


def _heading(paragraph: Paragraph, folded: str) -> Heading | None:
    """Converted text has lost its type, so a short line that is no sentence counts too."""
    marked = paragraph.role == "heading"
    if (
        paragraph.role == "footnote" and not _is_numbered_title(paragraph.text, folded)
    ) or _AMOUNT.search(re.sub(r"\d,\d+ ?mio|g ?\d,\d", "", folded)):
        return None
    sentence = (
        folded.endswith((".", ",", ";"))
        and " " in folded
        and not folded.endswith(("p.a.", "mwst."))
    )
    if not marked and (sentence or len(folded) > MAX_PLAIN_HEADING_LENGTH or folded[0] in "(-•+*"):
        return None
    if _CONTENTS_ENTRY.search(folded) or (sentence and len(folded) > MAX_PLAIN_HEADING_LENGTH / 2):
        return None
    if says("date.valid_from", folded[:10]):
        return None
    numbering = ""
    if number := _NUMBERING.match(folded):
        numbering = (number["word"] or "").strip() or number.lastgroup or ""
        if number["dotted"]:
            numbering += str(number["dotted"].count("."))
        elif number["letter"]:
            numbering += number["letter"][-1] + str(paragraph.text[0].isupper())
    dotted = f"{number['dotted']}." if number and number["dotted"] else ""
    return Heading(paragraph.text, folded, paragraph.size, marked, numbering, dotted)


def _parents(heading: Heading, stack: tuple[Heading, ...]) -> tuple[Heading, ...]:
    """The open sections that a new heading does not close."""
    for n, other in reversed(list(enumerate(stack))):
        if heading.number.count(".") > 1 and not heading.number.startswith(other.number):
            return stack[n + 1 :]
        same_numbering = bool(heading.numbering) and other.numbering == heading.numbering
        # An unnumbered heading in the title's type is a subheading of its numbered section.
        in_section = not heading.numbering and any(
            h.numbering and h.marked and h.size >= heading.size for h in stack[:n]
        )
        if (other.style == heading.style and not in_section) or (
            same_numbering and SAME_RANK * other.size <= heading.size
        ):
            return stack[n + 1 :]
    while stack and _outranks(heading, stack[0]):
        stack = stack[1:]
    return stack


def _outranks(heading: Heading, other: Heading) -> bool:
    if heading.numbering.startswith("dotted") and other.numbering.startswith("dotted"):
        return heading.numbering < other.numbering
    if not other.marked and not other.numbering:
        return True
    if heading.size != other.size:
        return heading.size > other.size and heading.marked
    return (heading.marked and not other.marked) or other.numbering == "tabelle"


def _is_numbered_title(text: str, folded: str) -> bool:
    """ "2) SLP-Kunden" starts like a footnote, but is short and names a part of the tariff."""
    if not re.match(r"\d\) [A-ZÄÖÜ]", text) or len(text.split()) > MAX_TITLE_WORDS:
        return False
    return bool(customer_in(folded)) or any(
        says(f"topic.{t}", folded[:25]) for t in ("network", "metering", "concession")
    )
