"""Lets the sheet's examples decide the readings that its tables leave open."""

from collections.abc import Iterator

from preisblatt.normalize.arrange.areas import Areas
from preisblatt.normalize.propose.candidate import Candidate
from preisblatt.normalize.propose.examples.reader import read_examples
from preisblatt.normalize.propose.examples.regions import Region
from preisblatt.tariff import Charge, Finding, Tariff, last_digit
from preisblatt.validate import misses


def decide_by_examples(
    tariff: Tariff, taken: list[Candidate], regions: list[Region], areas: Areas
) -> None:
    """Read the examples. Another reading of a charge is taken if more amounts come out."""

    def missed() -> int:
        tariff.examples = read_examples(regions, tariff, areas)
        counts = ((misses(tariff, example), len(example.results)) for example in tariff.examples)
        return sum(total + 1 if count is None else count for count, total in counts)

    left = missed()
    proposed = {candidate.charge.key: candidate for candidate in taken}
    for n, candidate in enumerate([proposed.get(charge.key) for charge in tariff.charges]):
        for alternative in _alternatives(candidate, tariff) if left and candidate else ():
            first, examples = tariff.charges[n], tariff.examples
            tariff.charges[n] = alternative.model_copy(
                update={"area": first.area, "top_continues": first.top_continues}
            )
            if (count := missed()) < left:
                left = count
            else:
                tariff.charges[n], tariff.examples = first, examples
    tariff.findings += _open_assumptions(tariff, proposed)


def _alternatives(candidate: Candidate, tariff: Tariff) -> list[Charge]:
    """A formula's price may be used as the example shows it, or unrounded."""
    charges = list(filter(None, [candidate.alternative]))
    quotes = (
        q for e in tariff.examples for q in e.quotes if q.quantity == candidate.charge.quantity
    )
    shown = dict.fromkeys([None, *(-last_digit(quote.printed).adjusted() for quote in quotes)])
    return charges + [
        charge.model_copy(update={"sigmoid": charge.sigmoid.model_copy(update={"decimals": count})})
        for charge in (candidate.charge, *charges)
        for count in shown
        if charge.sigmoid and count != charge.sigmoid.decimals
    ]


def _open_assumptions(tariff: Tariff, proposed: dict[str, Candidate]) -> Iterator[Finding]:
    """An example that reaches past the first tier, and is reproduced, shows the model."""
    points = [example.point for example in tariff.examples if misses(tariff, example) == 0]
    for charge, candidate in ((c, proposed[c.key]) for c in tariff.charges if c.key in proposed):
        first = (charge.tiers[0].up_to if charge.tiers else None) or 0
        own = (point for point in points if point.customer == charge.customer)
        reached = (point.kwh if charge.quantity == "energy" else point.kw for point in own)
        if candidate.assumption and not any(x and x > first for x in reached):
            yield candidate.assumption.model_copy(update={"values": [f"{charge.key}.model"]})
