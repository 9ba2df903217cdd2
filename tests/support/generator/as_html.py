"""A sheet as a web page."""

from html import escape

from tests.support.generator.blocks import Footnote, Heading, Table

NAVIGATION = (
    '<nav><ul><li><a href="#gas">Gasnetz</a></li><li><a href="#k">Kontakt</a></li></ul></nav>'
)


def as_html(rng, content):
    mark = rng.choice(("<sup>1</sup>", "<sup>1)</sup>", "*"))
    header_tag = rng.choice(("th", "th", "td"))
    frame = rng.choice(("{}", "{}", "<p>{}</p>", "<span>{}</span>&nbsp;"))
    parts = [NAVIGATION] if rng.random() < 0.5 else []
    for block in content.in_sequence():
        if isinstance(block, Table):
            parts.append(_table(block, header_tag, frame, mark))
        elif isinstance(block, Heading):
            parts.append(f"<h{block.level}>{escape(block.text)}</h{block.level}>")
        elif isinstance(block, Footnote):
            parts.append(f"<p><small>{mark} {escape(block.text)}</small></p>")
        else:
            parts.append(f"<p>{escape(block.text)}</p>")
    head = '<head><meta charset="utf-8"><title>Netzentgelte</title></head>'
    body = "\n".join(parts)
    return f'<!doctype html>\n<html lang="de">{head}<body>\n{body}\n</body></html>\n'.encode()


def _table(table, header_tag, frame, mark):
    lines = []
    for index, row in enumerate(table.rows):
        tag = header_tag if index < table.header_rows else "td"
        lines.append("<tr>" + "".join(_cell(c, tag, frame, mark) for c in row if c) + "</tr>")
    return "\n".join(["<table>", *lines, "</table>"])


def _cell(cell, tag, frame, mark):
    spans = {"colspan": cell.across, "rowspan": cell.down}
    attributes = "".join(f' {name}="{count}"' for name, count in spans.items() if count > 1)
    return f"<{tag}{attributes}>{frame.format(escape(cell.text) + mark * cell.marked)}</{tag}>"
