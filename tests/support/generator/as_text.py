"""A sheet as text: with tabs, as Markdown, or laid out with spaces."""

import textwrap
from itertools import zip_longest

from tests.support.generator.blocks import Footnote, Heading, Table

MARKS = ("¹", "*", " ¹⁾", " 1)")
HEADER_WIDTH = 20
LINE_WIDTH = 110


def as_tabs(rng, content):
    return _document(rng, content, lambda rows, _: ["\t".join(row) for row in rows])


def as_markdown(rng, content):
    return _document(rng, content, _pipe_table, heading=lambda h: f"{'#' * h.level} {h.text}")


def as_spaces(rng, content):
    gap, justify = (
        " " * rng.randint(3, 6),
        rng.choice((str.rjust, str.rjust, str.ljust, str.center)),
    )

    def table(rows, header_rows):
        return _spaced_table(rows, header_rows, gap, justify)

    return _document(rng, content, table, paragraph=lambda text: textwrap.fill(text, LINE_WIDTH))


def _document(rng, content, table, heading=lambda h: h.text, paragraph=str):
    mark, parts = rng.choice(MARKS), []
    for block in content.in_sequence():
        if isinstance(block, Table):
            rows = [[c.text + mark * c.marked if c else "" for c in row] for row in block.rows]
            parts.append("\n".join(table(rows, block.header_rows)))
        elif isinstance(block, Heading):
            parts.append(heading(block))
        elif isinstance(block, Footnote):
            parts.append(f"{mark.strip()} {block.text}")
        else:
            parts.append(paragraph(block.text))
    return ("\n\n".join(parts) + "\n").encode()


def _pipe_table(rows, header_rows):
    count = len(rows[0])
    if not header_rows:
        rows = [[""] * count, *rows]
    return [f"| {' | '.join(row)} |" for row in (rows[0], ["---"] * count, *rows[1:])]


def _spaced_table(rows, header_rows, gap, justify):
    lines = [line for row in rows[:header_rows] for line in _wrapped(row)] + rows[header_rows:]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    aligners = [str.ljust] + [justify] * (len(widths) - 1)
    return [
        gap.join(
            align(text, width) for align, text, width in zip(aligners, line, widths, strict=True)
        ).rstrip()
        for line in lines
    ]


def _wrapped(row):
    cells = [
        textwrap.wrap(text, HEADER_WIDTH, break_long_words=False, break_on_hyphens=False)
        for text in row
    ]
    return zip_longest(*cells, fillvalue="")
