"""The columns of a tier table: names, bounds, bases and prices."""

from dataclasses import dataclass
from decimal import Decimal

from tests.support.generator.answer import VAT_FACTOR
from tests.support.generator.columns import HEADERS, Column
from tests.support.generator.notation import de, in_millions, places_of, rounded, shortest
from tests.support.generator.wording import NOUNS, UNITS

UPSTREAM_SHARE = Decimal("0.23")


@dataclass(frozen=True)
class TierStyle:
    header: str
    names: str | None
    bounds: str
    scale: str
    first_bound: int
    dash: str
    open_top: str
    base: str
    monthly: bool
    whole_euros: bool
    no_base: str | None
    extra: str | None
    transposed: bool


def random_tier_style(rng, charge):
    slp, zones = charge.customer == "slp", charge.model == "zones"
    extras = [None] * (4 if slp else 12) + ["gross", "gross", "gross_below"]
    return TierStyle(
        header=rng.choice(HEADERS),
        names=rng.choice(("number", "number", "word", None)),
        bounds=rng.choice(("two_cells",) * 4 + ("range", "above", "upper")),
        scale=rng.choice(("plain",) * 6 + (() if slp else ("mwh", "millions", "decimals"))),
        first_bound=rng.choice((0, 0, 1)),
        dash=rng.choice(("-", "–", "bis")),
        open_top=rng.choice(("", "", "-", "unbegrenzt")),
        base=rng.choice(("covered", "covered", "base", "none")) if zones else "base",
        monthly=not zones and rng.random() < 0.3,
        whole_euros=rng.random() < 0.3,
        no_base=rng.choice((None, None, "-")),
        extra=rng.choice(extras + ([] if zones else ["upstream"])),
        transposed=rng.random() < 0.2,
    )


def _quantities(charge, style):
    """The unit of bounds, how one is written, and the step from one tier to the next."""
    if (charge.quantity, style.scale) == ("energy", "mwh"):
        return "MWh", lambda x: shortest(Decimal(x) / 1000), 1000
    if (charge.quantity, style.scale) == ("energy", "millions") and style.bounds in (
        "above",
        "upper",
    ):
        return "kWh", in_millions, 1
    if (charge.quantity, style.scale) == ("capacity", "decimals"):
        return "kW", lambda x: de(x, 3), Decimal("0.001")
    return UNITS[charge.quantity], de, 1


def name_columns(charge, style, words):
    if not style.names:
        return []
    prefix = f"{words.tier} " if style.names == "word" else ""
    return [Column(words.tier, "", "", [f"{prefix}{n + 1}" for n in range(len(charge.tiers))])]


def bound_columns(charge, style, words):
    unit, show, step = _quantities(charge, style)
    uppers = [tier.up_to for tier in charge.tiers]
    belows = [0, *uppers[:-1]]
    # "1 bis 15 Mio." could start at one million.
    first = 0 if show is in_millions else style.first_bound * step
    lowers = [show(below + step if below else first) for below in belows]
    name = words.quantity(charge)
    if style.bounds == "two_cells":
        tops = [show(upper) if upper else style.open_top for upper in uppers]
        return [
            Column(name, words.bounds[0], unit, lowers),
            Column(name, words.bounds[1], unit, tops),
        ]

    def one_cell(below, lower, upper):
        if upper is None:
            return f"ab {lower}" if style.bounds == "range" else f"über {show(below)}"
        if style.bounds == "upper":
            return f"bis {show(upper)}"
        start = f"> {show(below)}" if style.bounds == "above" and below else lower
        return f"{start} {style.dash} {show(upper)}"

    return [Column(name, "", unit, list(map(one_cell, belows, lowers, uppers)))]


def _with_gross(name, unit, values, show, style):
    if style.extra not in ("gross", "gross_below"):
        return [Column(name, "", unit, [show(value) for value in values])]
    return [
        Column(name, "netto", unit, [show(value) for value in values]),
        Column(name, "brutto", unit, [show(value * VAT_FACTOR) for value in values]),
    ]


def base_columns(charge, style, words):
    if style.base == "none":
        return []
    bases = [tier.base / (12 if style.monthly else 1) for tier in charge.tiers]
    whole = style.whole_euros and not style.extra and all(base % 1 == 0 for base in bases)

    def show(value):
        return style.no_base if style.no_base and not value else de(value, 0 if whole else 2)

    unit = "€/Monat" if style.monthly else words.yearly
    columns = _with_gross(words.base(charge), unit, bases, show, style)
    if style.base == "covered":
        unit, quantity, _ = _quantities(charge, style)
        name = words.covered.replace("Sockelbetrag", words.zone_base).format(NOUNS[charge.quantity])
        columns.append(Column(name, "", unit, [quantity(tier.covered) for tier in charge.tiers]))
    return columns


def price_columns(charge, style, words):
    name, unit = words.price(charge), words.price_unit(charge)
    prices = [tier.price for tier in charge.tiers]
    places = places_of(prices[0])
    if style.extra != "upstream":
        return _with_gross(name, unit, prices, lambda value: de(value, places), style)
    upstream = rounded(prices[-1] * UPSTREAM_SHARE, places)
    return [
        Column(name, "eigenes Netz", unit, [de(price - upstream, places) for price in prices]),
        Column(name, "vorgelagertes Netz", unit, [de(upstream, places)] * len(prices)),
        Column(name, "gesamt", unit, [de(price, places) for price in prices]),
    ]


def tier_columns(charge, style, words):
    makers = (name_columns, bound_columns, base_columns, price_columns)
    columns = [column for make in makers for column in make(charge, style, words)]
    return _gross_below(columns) if style.extra == "gross_below" else columns


def _gross_below(columns):
    """Each tier takes two rows, the second for its gross prices."""
    gross = {column.name: column.cells for column in columns if column.detail == "brutto"}
    count, stacked = len(columns[0].cells), []
    for column in columns:
        if column.detail == "brutto":
            continue
        net = column.detail == "netto"
        if net and all(other.name for other in stacked):
            stacked.append(Column("", "", "", ["netto", "brutto"] * count))
        second = gross[column.name] if net else [""] * count
        cells = [text for pair in zip(column.cells, second, strict=True) for text in pair]
        stacked.append(column._replace(detail="" if net else column.detail, cells=cells))
    return stacked
