"""The sheet's sections: which headings each paragraph and table stands under."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from preisblatt.extract import Block, Document, Paragraph, Table
from preisblatt.tariff import Customer
from preisblatt.vocabulary import fold, says
from preisblatt.vocabulary.subjects import customer_in

MAX_PLAIN_HEADING_LENGTH = 130
MAX_EARLIER_HEADINGS = 14
MAX_DEPTH = 12
MAX_TITLE_WORDS = 6
# A spreadsheet scales each page on its own, so headings of one rank differ by up to this factor.
SAME_RANK = 0.87
MAX_CAPTION_PARAGRAPHS = 12

_NUMBERING = re.compile(
    r"(?P<word>(?:preisblatt|teil|anlage|abschnitt|blatt|tabelle|beispiel|§) ?)\(?[\divxa-h]{1,4}\b"
    r"|(?P<dotted>(?:0?\d{1,2}|[a-z](?=\.\d))(?:\.\d{1,2}){0,4})[a-e]?\.?\)? "
    r"|(?P<roman>[ivx]{1,4})[.)] |(?P<letter>[a-z](?:[.)]| \|)) "
)
_AMOUNT = re.compile(r"\d,\d|\d ?(?:€|eur)|=|\d \+ ")
_NOTE = re.compile(
    r"^(?:- )?\(?(\*{1,3}|\d\d?(?=\)| [A-Za-zÄÖÜ]))|(?<=[.;] )\(?(\*{1,3}|\d(?=\)))"
    r"|(?<= )(\*{2,3})\)?(?= \w)"
)
_INNER_STARS = 3
_LIST_ITEM = re.compile(r"[-•] |[a-h]\) |\d\. [a-z]")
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
    lead: str = ""
    """The paragraph just above it, or above the list that it is in, unless that is a heading or
    a remark on the table before."""
    previous: str = ""
    """The paragraph or heading just above it."""
    notes: dict[str, str] = field(default_factory=dict)
    """For each mark, the next footnote that has it."""

    @property
    def title(self) -> str:
        return self.earlier[0].text if self.earlier else ""

    def own_headings(self) -> list[Heading]:
        """The headings that speak for the block: its own title, then those around it."""
        return list(dict.fromkeys((*self.earlier[:1], *self.enclosing)))

    def headings(self) -> list[str]:
        """Its own headings, folded."""
        return [heading.folded for heading in self.own_headings()]

    def surroundings(self, own: str) -> str:
        """Its own words, with its headings and the text around it."""
        titles = {heading.folded for heading in self.earlier if heading.marked or heading.numbering}
        # The text above the first of these titles ends the section of the table before.
        start = next((n for n, text in enumerate(self.before) if text in titles), 0)
        return " ".join([own, *self.headings(), *self.before[start:][-4:], *self.after[:3]])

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
    _link_neighbours(placed)
    return placed


def _link_neighbours(blocks: list[Placed]) -> None:
    """Give each block the text that leads into it, and the footnotes that follow it."""
    lead, after_table = "", False
    for placed, following in pairwise(blocks):
        following.previous = placed.block.text if isinstance(placed.block, Paragraph) else ""
    for placed in blocks:
        placed.lead, block = lead, placed.block
        is_remark = after_table and placed.folded.endswith(".")
        after_table = isinstance(block, Table)
        if isinstance(block, Table) or placed.heading or block.role == "footnote" or is_remark:
            lead = ""
        elif not (
            _AMOUNT.search(placed.folded)
            and (lead.endswith(":") or _LIST_ITEM.match(placed.folded))
        ):
            lead = block.text
    notes: dict[str, str] = {}
    for placed in reversed(blocks):
        if isinstance(block := placed.block, Paragraph):
            own = _notes_in(block)
            notes = notes | own if own else notes
        placed.notes = notes


def _notes_in(block: Paragraph) -> dict[str, str]:
    """Each mark in a paragraph, with the text from there to the next mark."""
    raised = block.lines[0].marks[:1] if block.role == "footnote" else ()
    starts = dict.fromkeys(raised, 0)
    for match in _NOTE.finditer(block.text):
        is_inner = match.lastindex == _INNER_STARS
        if starts or not is_inner:
            starts.setdefault(match[match.lastindex or 0], match.start())
    ends = sorted({*starts.values(), len(block.text)})
    return {mark: block.text[at : ends[ends.index(at) + 1]].strip() for mark, at in starts.items()}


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
    if not re.match(r"\d\) [A-ZÄÖÜ]", text) or len(text.split(" (")[0].split()) > MAX_TITLE_WORDS:
        return False
    return bool(customer_in(folded)) or any(
        says(f"topic.{t}", folded[:25]) for t in ("network", "metering", "concession")
    )
