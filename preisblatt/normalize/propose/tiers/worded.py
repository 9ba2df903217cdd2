"""Finds tiers whose figures carry their units, in sentences, lists and blocks of lines.

Each tier is a record: its bounds, then its price and perhaps an amount, in either order.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from preisblatt.normalize.account import Posting
from preisblatt.normalize.arrange.grid import Column, Entry
from preisblatt.normalize.arrange.gross import VAT_RATES, fits_rate
from preisblatt.normalize.collect.figures import Seen
from preisblatt.normalize.propose.candidate import Candidate, candidate, customer_of
from preisblatt.normalize.propose.tiers.model import decide
from preisblatt.notation.numbers import Figure, Unit
from preisblatt.tariff import CENT, ZERO, Charge, Quantity, Tier
from preisblatt.vocabulary import says


@dataclass(slots=True)
class _Record:
    start: Decimal
    """Where the tier below it ends."""
    lower: Seen | None = None
    upper: Decimal | None = None
    bound: Seen | None = None
    price: Seen | None = None
    amounts: list[Seen] = field(default_factory=list)


def worded_tiers(figures: list[Seen]) -> Iterator[Candidate]:
    """The charges among some figures."""
    for quantity in ("energy", "capacity"):
        for records in _tables(_net(figures), quantity):
            if len(records) > 1 and (found := _candidate(records, quantity)):
                yield found


def _net(figures: list[Seen]) -> list[Seen]:
    """The figures that have a unit or bound a tier, without the gross twins of their prices."""
    kept: list[Seen] = []
    for figure in figures:
        near = (
            f for f in kept[-2:] if f.is_price and f.unit == figure.unit and f.value < figure.value
        )
        net = next((f for f in near if fits_rate(f.value, figure.value, VAT_RATES[0])), None)
        if net and (net is kept[-1] or (kept[-1].is_price and kept[-1].unit != net.unit)):
            net.entry.gross = figure.entry
        elif figure.unit.kind != "percent" if figure.unit else _is_bare_bound(figure):
            kept.append(figure)
    return kept


def _is_bare_bound(figure: Seen) -> bool:
    named = says("column.lower", figure.words) or says("column.upper", figure.words)
    return (
        bool(figure.setting.printed) and not figure.is_price and (named or "." in figure.entry.text)
    )


def _tables(figures: list[Seen], quantity: Quantity) -> Iterator[list[_Record]]:
    records, is_own = [_Record(ZERO)], True
    for figure, following in zip(figures, [*figures[1:], None], strict=False):
        # In "über 800 bis 1.500 kW", one unit serves both.
        shared = (
            following.unit if following and following.entry.place is figure.entry.place else None
        )
        last, unit = (
            records[-1],
            figure.unit or Unit(measure=shared.measure if shared else quantity),
        )
        value = figure.value * unit.factor
        is_own = unit.measure == quantity if unit.measure else is_own
        is_base = unit.kind == "amount" and is_own and not figure.is_a_meters
        if is_base and (last.price or last.upper or last.start):
            last.amounts.append(figure)
        if not is_own or unit.kind == "amount" or (last.price and _repeats(last, value, figure)):
            continue
        if last.price and _goes_on(last, value, figure):
            records.append(last := _Record(last.upper or ZERO))
        elif last.price or (
            not figure.is_price and value < last.start and not says("bound.widens", figure.words)
        ):
            yield [record for record in records if record.price]
            records = [last := _Record(ZERO)]
        if figure.is_price:
            last.price = figure
        elif says("bound.widens", figure.words):
            last.upper, last.bound = last.start + value, None
        elif value > last.start + 1 and _is_upper(figure):
            last.lower = last.lower if last.upper in (None, value) else last.bound
            last.upper, last.bound = value, figure
        elif not last.upper:
            last.lower = last.lower or figure
    yield [record for record in records if record.price]


def _is_upper(figure: Seen) -> bool:
    in_table = bool(figure.setting.printed) and not says("bound.opens", figure.words)
    return says("bound.ends", figure.words) or (in_table and not says("bound.opens", figure.row))


def _repeats(record: _Record, value: Decimal, figure: Seen) -> bool:
    """A covered quantity after the price, or the tier's bounds once more beside its base."""
    if figure.is_price or says("bound.widens", figure.words):
        return False
    again = value == record.upper and says("bound.ends", figure.words) and not record.amounts
    return 0 <= value - record.start <= 1 or again


def _goes_on(record: _Record, value: Decimal, figure: Seen) -> bool:
    if figure.is_price or not record.upper:
        return bool(record.upper) and says("bound.rest", f"{figure.words} {figure.row}")
    return value >= record.upper or says("bound.widens", figure.words)


def _candidate(records: list[_Record], quantity: Quantity) -> Candidate | None:
    prices = [record.price for record in records if record.price]
    setting, words = (
        prices[0].setting,
        [prices[0].words, prices[0].row, prices[0].setting.header[:200]],
    )
    tiers = []
    if (lower := records[0].lower) and lower.setting is not (records[0].bound or prices[0]).setting:
        records[0].lower = None  # The text above says from where the class starts.
    for record, price in zip(records, prices, strict=True):
        printed = {"lower": record.lower, "up_to": record.bound, "price": price}
        origins = {name: figure.origin() for name, figure in printed.items() if figure}
        numbers = {"up_to": record.upper} | {
            name: o.value * o.factor for name, o in origins.items()
        }
        tiers.append(Tier.model_validate({**numbers, "base": ZERO * CENT, "origins": origins}))
    customer = customer_of(setting, words, quantity, tiers)
    if not customer or setting.rule.holds not in (None, "charge") or setting.topic == "concession":
        return None
    charge = Charge(customer=customer, quantity=quantity, model="steps", tiers=tiers)
    charge.place = setting.placed.block.place
    bases = [_base(record) for record in records]
    column = Column([next((f.words for r in records for f in r.amounts), "")], bases)
    text = setting.placed.surroundings(
        " ".join([setting.placed.folded, *(f"{p.words} {p.row}" for p in prices)])
    )
    found = candidate(charge, setting, words, "the reader of worded tiers")
    found.take(reading := decide(charge, column, None, text, setting.rule.model))
    explained = (e for base in bases for e in (base, base.gross) if e and reading.explains_amounts)
    found.beside += [Posting(entry.key, "twin", reading.why) for entry in explained]
    return found


def _base(record: _Record) -> Entry:
    """A record's first amount, with its unit. Any further one stays open."""
    if not record.amounts:
        return Entry("", "", None, None)
    entry, unit = record.amounts[0].entry, record.amounts[0].unit
    return Entry(
        entry.text, entry.folded, entry.place, Figure(entry.value or ZERO, unit), entry.gross
    )
