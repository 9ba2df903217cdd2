"""Compares what the product has read with what the generator wrote."""

from collections import Counter
from typing import NamedTuple

import preisblatt
from tests.support.generator.answer import Sigmoid, Tier
from tests.support.generator.bills import expected_amounts

TRUSTED = ("verified", "consistent")


class Trial(NamedTuple):
    outcome: str
    """`right`; `flagged` if refused or not trusted; `wrong` if it differs and is trusted."""
    reasons: list[str]


def read_back(sheet, folder):
    try:
        tariff = preisblatt.read(sheet.write(folder))
    except preisblatt.SheetError as error:
        return Trial("flagged", [str(error)])
    found = differences(tariff, sheet.answer)
    if tariff.verdict in TRUSTED:
        return Trial("wrong" if found else "right", found)
    findings = [f"{f.code}: {f.message}" for f in tariff.findings if f.severity != "note"]
    return Trial("flagged", findings + found)


def differences(tariff, answer):
    """Each way in which a tariff departs from the answer, in words. Empty if it is right."""
    found = [*_identity(tariff, answer), *_charges(tariff, answer), *_fees(tariff, answer)]
    # Bills show the conditions of fees. Where a figure differs, they would only repeat that.
    return [
        *(found or _bills(tariff, answer)),
        *_examples(tariff, answer),
        *_unequal("verdict", tariff.verdict, answer.verdict),
    ]


def _unequal(what, read, expected):
    if read != expected:
        yield f"{what}: read {read}, expected {expected}"


def _identity(tariff, answer):
    yield from _unequal("operator", tariff.operator and tariff.operator.name, answer.operator)
    yield from _unequal("valid_from", tariff.valid_from, answer.valid_from)
    yield from _unequal("status", tariff.status, answer.status)
    if tariff.vat_rate is not None:
        yield from _unequal("vat_rate", tariff.vat_rate, 19)
    if tariff.upstream_included is False:
        yield "upstream networks: read as left out"


def _is_same_charge(read, expected):
    same_area = expected.area in (read.area or "").split() if expected.area else not read.area
    return same_area and (read.customer, read.quantity) == (expected.customer, expected.quantity)


def _charges(tariff, answer):
    for read in tariff.charges:
        if not any(_is_same_charge(read, expected) for expected in answer.charges):
            yield f"{read.key}: not on the sheet"
    for expected in answer.charges:
        matches = [read for read in tariff.charges if _is_same_charge(read, expected)]
        name = "/".join(filter(None, (expected.area, f"{expected.customer}.{expected.quantity}")))
        yield from _unequal(f"{name} charges", len(matches), 1)
        if len(matches) == 1:
            yield from _charge(name, matches[0], expected)


def _charge(name, read, expected):
    if not expected.flat:
        yield from _unequal(f"{name} model", read.model, expected.model)
    yield from _unequal(f"{name} tiers", len(read.tiers), len(expected.tiers))
    if read.sigmoid and expected.sigmoid:
        yield from _fields(name, read.sigmoid, expected.sigmoid, Sigmoid._fields)
    if len(read.tiers) == len(expected.tiers):
        for number, pair in enumerate(zip(read.tiers, expected.tiers, strict=True), 1):
            yield from _fields(f"{name}.{number}", *pair, Tier._fields)


def _fields(name, read, expected, fields):
    for field in fields:
        yield from _unequal(f"{name}.{field}", getattr(read, field), getattr(expected, field))


def _fees(tariff, answer):
    rates = [rate for place in answer.municipalities for rate in place.rates.items()]
    read_rates = [(fee.group, fee.price) for fee in tariff.concession_fees]
    yield from _unmatched("fees", [fee.price for fee in tariff.fees], answer.fees.prices)
    yield from _unmatched("concession fees", read_rates, rates)


def _unmatched(what, read, expected):
    read, expected = Counter(read), Counter(expected)
    for problem, items in (("missing", expected - read), ("not on the sheet", read - expected)):
        if items:
            yield f"{what} {problem}: {', '.join(map(str, items))}"


def _examples(tariff, answer):
    proven = {r.printed for example in tariff.examples for r in example.results if r.reproduced}
    for total in answer.example_totals:
        if total not in proven:
            yield f"example total {total}: not reproduced"


def _bills(tariff, answer):
    for arguments, part, amount in expected_amounts(answer):
        try:
            billed = getattr(preisblatt.calculate(tariff, **arguments), part)
        except preisblatt.CalculationError as error:
            billed = f"an error ({error})"
        yield from _unequal(f"{part} of {arguments}", billed, amount)
