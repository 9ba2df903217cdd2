"""Worked examples, as equation chains, lists, zone-by-zone tables and sentences."""

from decimal import Decimal
from typing import NamedTuple

from tests.support.generator.answer import EUROS, VAT_FACTOR, concession_amount
from tests.support.generator.blocks import Heading, Text, plain_table
from tests.support.generator.notation import as_written, de, rounded
from tests.support.generator.wording import CHARGE_NAMES, UNITS


class Line(NamedTuple):
    label: str
    working: str
    amount: Decimal


def example_blocks(rng, answer, charges, words):
    """An example for one class in one area. Its total is added to the answer."""
    point = _point(rng, charges)
    forms = [_chain, _chain, _listing, _sentence, _total_first]
    if charges[0].model == "zones":
        forms += [_zone_by_zone, _zone_by_zone]
    form = rng.choice(forms)
    lines = [line for charge, x in point for line in _charge_lines(charge, x, words)]
    if form in (_chain, _listing):
        lines = _with_totals(rng, answer, point, lines, words)
    else:
        lines.append(Line(words.total, "", _sum(lines)))
    answer.example_totals.append(lines[-1].amount)
    title = f"{words.example} für {words.customers(charges[0].customer)}"
    if charges[0].area:
        title += f" im {words.area} {charges[0].area}"
    return [Heading(title, 4), *form(point, lines, words)]


def _point(rng, charges):
    if charges[0].customer == "slp":
        return [(charges[0], rng.choice((3_500, 18_000, 20_000, 26_500, 35_000, 80_000, 123_456)))]
    kwh = rng.randint(16, 220) * 100_000
    return list(zip(charges, (kwh, kwh // rng.randint(1_800, 3_000) // 10 * 10), strict=True))


def _sum(lines):
    return sum(line.amount for line in lines)


def _money(amount, words):
    return f"{de(amount, 2)} {words.euro}"


def _charge_lines(charge, x, words):
    name, unit = CHARGE_NAMES[charge.quantity], UNITS[charge.quantity]
    price = rounded(charge.sigmoid.price(x), 4) if charge.sigmoid else charge.tier(x).price
    times_price = f"{words.times} {as_written(price)} {words.price_unit(charge)}"
    amount, product = charge.amount(x), f"{de(x)} {unit} {times_price}"
    if charge.sigmoid or not charge.tier(x).base:
        return [Line(name, product, amount)]
    tier = charge.tier(x)
    if (charge.customer, charge.model) == ("slp", "steps"):
        return [Line(words.base(charge), "", tier.base), Line(name, product, amount - tier.base)]
    if tier.covered:
        product = f"({de(x)} {unit} - {de(tier.covered)} {unit}) {times_price}"
    return [Line(name, f"{_money(tier.base, words)} + {product}", amount)]


def _with_totals(rng, answer, point, lines, words):
    charge, kwh = point[0]
    if charge.customer == "slp" and rng.random() < 0.3:
        meter, reading = answer.fees.meters[0], answer.fees.readings["slp", "yearly"]
        lines.append(Line(f"{words.operation} Zähler G 4", "", meter.price))
        lines.append(Line(f"{words.reading} jährlich", "", reading))
        if len(answer.municipalities) == 1 and rng.random() < 0.6:
            lines.append(_concession_line(answer.municipalities[0], kwh, words))
    net = _sum(lines)
    if rng.random() > 0.25:
        return [*lines, Line(words.total, "", net)]
    gross = rounded(net * VAT_FACTOR)
    return [
        *lines,
        Line("Summe netto", "", net),
        Line("Umsatzsteuer 19 %", "", gross - net),
        Line("Summe brutto", "", gross),
    ]


def _concession_line(municipality, kwh, words):
    rate = f"{de(municipality.rates['tariff'], 2)} {words.energy_unit}"
    amount = concession_amount(municipality, "tariff", kwh)
    return Line(
        "Konzessionsabgabe sonstige Tarifkunden", f"{de(kwh)} kWh {words.times} {rate}", amount
    )


def _inputs(point, words):
    return [(words.quantity(charge), f"{de(x)} {UNITS[charge.quantity]}") for charge, x in point]


def _assumptions(point, words):
    return Text("Annahme: " + ", ".join(" ".join(given) for given in _inputs(point, words)))


def _equation(line, words):
    working = f"{line.working} = " if line.working else ""
    return Text(f"{line.label}: {working}{_money(line.amount, words)}")


def _chain(point, lines, words):
    return [_assumptions(point, words), *(_equation(line, words) for line in lines)]


def _total_first(point, lines, words):
    opening = f"Das Netzentgelt beträgt {_money(lines[-1].amount, words)} und ergibt sich so:"
    working = [_equation(line, words) for line in lines[:-1]]
    return [_assumptions(point, words), Text(opening), *working]


def _listing(point, lines, words):
    amounts = [(line.label, _money(line.amount, words)) for line in lines]
    return [plain_table(_inputs(point, words) + amounts, header_rows=0)]


def _sentence(point, lines, words):
    given = " und einer Höchstleistung von ".join(value for _, value in _inputs(point, words))
    total = _money(lines[-1].amount, words)
    return [Text(f"Bei einem Jahresverbrauch von {given} ergibt sich ein Netzentgelt von {total}.")]


def _zone_by_zone(point, lines, words):
    tables = [_zone_table(charge, x, words) for charge, x in point]
    return [_assumptions(point, words), *tables, _equation(lines[-1], words)]


def _zone_table(charge, x, words):
    price_head = f"{words.price(charge)} {words.price_unit(charge)}"
    rows = [(words.tier, f"Anteil {UNITS[charge.quantity]}", price_head, f"Betrag {words.euro}")]
    for number, tier in enumerate(charge.tiers, 1):
        share = min(x, tier.up_to or x) - tier.covered
        if share > 0:
            amount = share * tier.price * EUROS[charge.quantity]
            rows.append((str(number), de(share), as_written(tier.price), de(amount, 2)))
    return plain_table([*rows, ("Summe", de(x), "", de(charge.amount(x), 2))])
