"""Single prices of running text, each with its clause."""

import re
from collections.abc import Iterator
from dataclasses import replace

from preisblatt.extract import Paragraph
from preisblatt.normalize.arrange.grid import Entry
from preisblatt.normalize.arrange.gross import VAT_RATES, fits_rate
from preisblatt.normalize.arrange.setting import Setting
from preisblatt.normalize.collect.items import MAX_EARLIER, Item
from preisblatt.notation.meters import sizes_in
from preisblatt.notation.numbers import Figure, figures_in, per_measure
from preisblatt.tariff import CENT, last_digit
from preisblatt.vocabulary import find, fold, pattern, says
from preisblatt.vocabulary.sentences import sentences

# The words within this many characters of a price may speak of it.
REACH = 250
MAX_WORDS_BEFORE_GROSS = 30
_BRACKET = re.compile(r" ?\([^()]{1,80}\)")


def items_in(paragraph: Paragraph, setting: Setting) -> Iterator[Item]:
    """An item for each price of a paragraph."""
    above: list[str] = []
    for offset, sentence in sentences(paragraph.text):
        prices = []
        for figure in _prices(sentence):
            line = paragraph.line_at(offset + figure.start)
            text = sentence[figure.start : figure.end]
            prices.append(Entry(text, fold(text), line.place, figure))
        for item in _items(sentence, prices, setting):
            item.above, item.line, item.lane = above, (id(paragraph), offset), id(paragraph)
            has_label = re.search(r"[^\W\d]{4}", item.row) or sizes_in(fold(item.row))
            if len(sentence) == len(paragraph.text) and not has_label:
                item.row = f"{setting.placed.previous[-REACH:]} {item.row}"
            yield item
        above = [sentence[-REACH:], *above[:1]]


def items_in_cell(cell: Item) -> Iterator[Item]:
    """The prices of a cell that has words too. Their clauses join the labels of its row."""
    text, place = cell.entry.text, cell.entry.place
    has_unit = cell.unit or cell.setting.topic == "concession"
    found = [f for f in figures_in(text) if _is_money(f) or (has_unit and _has_cents(f))]
    prices = [Entry(text[f.start : f.end], "", place, f) for f in found]
    for item in _items(text, prices, cell.setting):
        bare = item.unit is None or (cell.unit and cell.unit.money and not item.unit.period)
        unit = cell.unit if bare and not (item.unit and item.unit.measure) else item.unit
        heads = [*cell.heads, item.row] if item.row else cell.heads
        yield replace(cell, entry=item.entry, unit=unit, heads=heads)


def _is_money(figure: Figure) -> bool:
    return bool(figure.unit and figure.unit.money)


def _has_period(entry: Entry) -> bool:
    return bool(entry.figure and entry.figure.unit and entry.figure.unit.period)


def _has_cents(figure: Figure) -> bool:
    return not figure.unit and last_digit(figure.value) <= CENT


def _prices(sentence: str) -> list[Figure]:
    """In "0,51, 0,22 und 0,03 ct/kWh", one unit serves all."""
    figures = list(figures_in(sentence))
    units = {f.unit for f in figures if _is_money(f)}
    shared = units.pop() if len(units) == 1 else None
    found = (replace(f, unit=shared) if _has_cents(f) and shared else f for f in figures)
    return [figure for figure in found if _is_money(figure) or _has_cents(figure)]


def _items(text: str, prices: list[Entry], setting: Setting) -> Iterator[Item]:
    kept, spans = _without_gross(text, prices)
    edges = [0, *(edge for span in spans for edge in span), len(text)]
    gaps = [text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True)]
    price_first = not any(map(str.isalpha, gaps[0])) or says("clause.follows", fold(gaps[-1]))
    cuts = [("", gaps[0]), *(_cut(gap, price_first) for gap in gaps[1:-1]), (gaps[-1], "")]
    # In "jährlich 250 €" the word tells the period, unless the unit does or it is one of a ladder.
    signs = ["" if _has_period(e) or says("clause.ladder", fold(text)) else "¤" for e in kept]
    parts = [(cuts[n][1][-REACH:], sign, cuts[n + 1][0][:REACH]) for n, sign in enumerate(signs)]
    clauses = [" ".join(" ".join(part).split()).strip(" ,;:-•.") for part in parts]
    for n, entry in enumerate(kept):
        assert entry.figure
        others = [*clauses[max(n - MAX_EARLIER, 0) : n][::-1], gaps[-1][:REACH]]
        item = Item(entry, entry.figure.unit, setting, clauses[n], earlier=others, worded=True)
        if entry.figure.unit and entry.figure.unit.kind == "amount":
            measure = per_measure(fold(clauses[n]))
            item.unit = replace(measure, money=entry.figure.unit.money) if measure else item.unit
        # "Erhöht sich auf" is known by its last word, which the clause would hide.
        item.shared = [cuts[n][1][-REACH:].strip()]
        yield item


def _cut(gap: str, price_first: bool) -> tuple[str, str]:
    """The words between two prices: those that speak of the first, and those of the second."""
    start = bracket.end() if (bracket := _BRACKET.match(gap)) else 0
    rest = gap[start:].lower()
    for border in ("stop", "comma", "new_phrase", "joiner"):
        found = list(pattern(f"clause.{border}").finditer(rest))
        if found and len(rest) == len(gap) - start:
            opening = find("clause.opening", rest)
            at = opening or found[-1 if price_first and border != "new_phrase" else 0]
            return gap[: start + at.start()], gap[start + at.end() :]
    return (gap, "") if price_first else (gap[:start], gap[start:])


def _without_gross(text: str, prices: list[Entry]) -> tuple[list[Entry], list[tuple[int, int]]]:
    """ "58,00 € (69,02 € brutto)" is one price."""
    kept: list[Entry] = []
    spans: list[tuple[int, int]] = []
    for entry in prices:
        assert entry.figure
        value, start, end = entry.figure.value, entry.figure.start, entry.figure.end
        net = kept[-1].value if kept and not kept[-1].gross else None
        between = text[spans[-1][1] : start] if spans else ""
        near = f"{between} {text[end : end + MAX_WORDS_BEFORE_GROSS]}".lower()
        if (
            net
            and net <= value
            and len(between) < MAX_WORDS_BEFORE_GROSS
            and (says("vat.gross", near) or (between.strip() == "(" and _has_vat(kept[-1], entry)))
        ):
            closing = find("clause.gross_end", text[end:].lower())
            kept[-1].gross, spans[-1] = (
                entry,
                (spans[-1][0], end + (closing.end() if closing else 0)),
            )
        else:
            kept.append(entry)
            spans.append((start, end))
    return kept, spans


def _has_vat(net: Entry, gross: Entry) -> bool:
    low, high = net.value, gross.value
    return bool(low and high and any(fits_rate(low, high, rate) for rate in VAT_RATES))
