"""The part of a sheet that prices one customer class."""

from dataclasses import replace

from tests.support.generator import tier_columns as tiers
from tests.support.generator.blocks import Footnote, Heading, Pair, Text, plain_table
from tests.support.generator.columns import Column, table_of, transposed_table_of
from tests.support.generator.notation import as_written, de
from tests.support.generator.wording import CHARGE_NAMES, UNITS

ZONE_RULES = (
    "Die Zonen werden nacheinander durchlaufen; jeder Preis gilt für den Anteil in seiner Zone.",
    "Die Messwerte werden auf die Zonen aufgeteilt, und die Entgelte der Zonen werden addiert.",
)
STEP_RULE = "Der Preis der erreichten Stufe gilt für die gesamte Menge."
FOOTNOTES = ("Zuzüglich Konzessionsabgabe.", "Das Entgelt für die Messung ist nicht enthalten.")
SIGMOID_NAMES = (
    ("Briefmarke Ortstransportnetz", "Briefmarke Ortsverteilnetz", "Wendepunkt", "Exponent"),
    ("Briefmarke Ortstransportnetz", "Briefmarke Ortsverteilnetz", "Halbwert", "Exponent"),
    ("Briefmarke Transportnetz", "Briefmarke Verteilnetz", "Wendepunkt", "Exponent"),
)
SIGMOID_LETTERS = (("OT", "OV", "WP", "E"), ("D", "A", "B", "C"), ("T", "V", "H", "n"))
MAX_TIERS_ACROSS = 5
MAX_COLUMNS_BESIDE = 4


def charge_blocks(rng, charges, style, words):
    """`charges` are those of one class in one area."""
    if charges[0].sigmoid:
        return _sigmoid(rng, charges, style, words)
    if charges[0].flat:
        return _flat(rng, charges, words)
    columns = [tiers.tier_columns(charge, style, words) for charge in charges]
    rule = _rule(rng, charges[0], style)
    if len(charges) == 2 and len(columns[0]) <= MAX_COLUMNS_BESIDE and rng.random() < 0.6:
        if rng.random() < 0.5:
            return [*rule, table_of(columns[0] + columns[1], style.header, words)]
        return [*rule, Pair(*(table_of(each, style.header, words) for each in columns))]
    blocks, titled = rule, len(charges) == 2 and rng.random() < 0.7
    for charge, each in zip(charges, columns, strict=True):
        if titled:
            blocks.append(Heading(CHARGE_NAMES[charge.quantity], 4))
        if style.transposed and len(each[0].cells) <= MAX_TIERS_ACROSS:
            blocks.append(transposed_table_of(each, words))
        else:
            blocks += _sometimes_marked(rng, table_of(each, style.header, words))
    return blocks


def areas_in_columns(rng, charges, style, words):
    """One table for the SLP steps of all areas."""
    style, first = replace(style, extra=None), charges[0]
    columns = tiers.name_columns(first, style, words) + tiers.bound_columns(first, style, words)
    for charge in charges:
        own = tiers.base_columns(charge, style, words) + tiers.price_columns(charge, style, words)
        columns += [c._replace(name=f"{words.area} {charge.area}", detail=c.name) for c in own]
    return [*_rule(rng, first, style), table_of(columns, "merged", words)]


def _rule(rng, charge, style):
    """Without a base column, only words can tell zones from steps."""
    if style.base == "none":
        return [Text(rng.choice(ZONE_RULES))]
    return [Text(STEP_RULE)] if charge.model == "steps" and rng.random() < 0.3 else []


def _sometimes_marked(rng, table):
    if rng.random() > 0.2:
        return [table]
    row = rng.choice([row for row in table.rows if row[-1] and row[-1].text])
    row[-1] = row[-1]._replace(marked=True)
    return [table, Footnote(rng.choice(FOOTNOTES))]


def _flat(rng, charges, words):
    items = []
    for charge in charges:
        (tier,) = charge.tiers
        if tier.base:
            items.append((words.base(charge), de(tier.base, 2), words.yearly))
        items.append((words.price(charge), as_written(tier.price), words.price_unit(charge)))
    form = rng.choice(("lines", "rows", "columns"))
    if form == "lines":
        return [Text(f"{name}: {value} {unit}") for name, value, unit in items]
    if form == "rows":
        return [plain_table([("Preisbestandteil", "Preis", "Einheit"), *items])]
    return [table_of([Column(n, "", unit, [value]) for n, value, unit in items], "one_row", words)]


def _sigmoid(rng, charges, style, words):
    letters = rng.choice(SIGMOID_LETTERS)
    names = [
        f"{n} ({letter})" for n, letter in zip(rng.choice(SIGMOID_NAMES), letters, strict=True)
    ]
    formula = "Entgelt = x * ({} + {} / (1 + (x / {}) ^ {}))".format(*letters)
    blocks = [Text("Arbeits- und Leistungsentgelt folgen dieser Sigmoidfunktion:"), Text(formula)]
    figures = [
        list(zip(map(as_written, c.sigmoid), _sigmoid_units(c, words), strict=True))
        for c in charges
    ]
    if style.header in ("one_row", "units_in_cells"):
        cells = [[" ".join(figure).strip() for figure in each] for each in figures]
        rows = [("Parameter", "Arbeit", "Leistung"), *zip(names, *cells, strict=True)]
        return [*blocks, plain_table(rows)]
    for charge, each in zip(charges, figures, strict=True):
        rows = [(name, *figure) for name, figure in zip(names, each, strict=True)]
        blocks.append(Heading(CHARGE_NAMES[charge.quantity], 4))
        blocks.append(plain_table([("Parameter", "Wert", "Einheit"), *rows]))
    return blocks


def _sigmoid_units(charge, words):
    return words.price_unit(charge), words.price_unit(charge), UNITS[charge.quantity], ""
