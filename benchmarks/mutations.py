"""How many seeded slips in the published sheets' price tables change the verdict.

python -m benchmarks.mutations [SEEDS]
"""

import random
import re
import sys
from collections import Counter
from decimal import Decimal
from pathlib import Path

from preisblatt import SheetError
from preisblatt.extract.operators import load_operators
from preisblatt.pipeline import read_data

PUBLISHED = Path(__file__).resolve().parents[2] / "shared" / "sheets" / "published"
SMALLEST_CHANGE, LARGEST_CHANGE = Decimal("0.05"), Decimal("0.5")


def read(lines):
    return read_data("\n".join(lines).encode(), "sheet.txt", load_operators())


def printed(text):
    """Matches a figure where it stands whole."""
    return re.compile(rf"(?<![\d.,]){re.escape(text)}(?![\d.,])")


def replaced(lines, origin, text):
    """The lines with one figure printed otherwise."""
    lines, at = list(lines), origin.place.line - 1
    lines[at] = printed(origin.text).sub(text, lines[at], count=1)
    return lines


def with_another_digit(origin, rng):
    """The figure with one digit changed so that it is off by 5 to 50 %, if that can be."""
    options = []
    for at in (digit.start() for digit in re.finditer(r"\d", origin.text)):
        for digit in "0123456789":
            text = origin.text[:at] + digit + origin.text[at + 1 :]
            figure = re.search(r"[\d.,]+", text)[0]
            change = abs(Decimal(figure.replace(".", "").replace(",", ".")) / origin.value - 1)
            if SMALLEST_CHANGE <= change <= LARGEST_CHANGE and not re.match(r"0[\d.]", figure):
                options.append(text)
    return rng.choice(options) if options else None


def origins(holders, field):
    return [o for holder in holders if (o := holder.origins.get(field)) and o.value]


def tiers_of(tariff):
    return [tier for charge in tariff.charges for tier in charge.tiers]


def changed_digits(holders, field):
    def mutate(lines, tariff, rng):
        for origin in origins(holders(tariff), field):
            if text := with_another_digit(origin, rng):
                yield replaced(lines, origin, text)

    return mutate


def lost_commas(lines, tariff, rng):
    for origin in origins(tiers_of(tariff), "price") + origins(tiers_of(tariff), "base"):
        yield replaced(lines, origin, origin.text.replace(",", ""))


def dropped_rows(top):
    def mutate(lines, tariff, rng):
        for charge in tariff.charges:
            for origin in origins(charge.tiers[-1:] if top else charge.tiers[:-1], "price"):
                yield lines[: origin.place.line - 1] + lines[origin.place.line :]

    return mutate


def swapped(lines, pairs):
    """The lines with each pair of figures of one row exchanged."""
    for first, second in pairs:
        lines = replaced(lines, first, "\0")
        lines = replaced(lines, second, first.text)
        lines = [line.replace("\0", second.text) for line in lines]
    return lines


def swapped_columns(lines, tariff, rng):
    for charge in tariff.charges:
        pairs = [
            (t.origins["price"], t.origins["base"]) for t in charge.tiers if "base" in t.origins
        ]
        if pairs:
            yield swapped(lines, pairs)


def gross_as_net(lines, tariff, rng):
    """One price with VAT in the net column, whether or not the sheet prints gross prices."""
    for origin in origins(tiers_of(tariff), "price"):
        gross = (origin.value * Decimal("1.19")).quantize(origin.value)
        yield replaced(lines, origin, str(gross).replace(".", ","))


def gross_tables(lines, tariff, rng):
    """A whole table with VAT on its prices and bases, under its net headings."""
    for charge in tariff.charges:
        changed = lines
        for origin in origins(charge.tiers, "price") + origins(charge.tiers, "base"):
            gross = f"{(origin.value * Decimal('1.19')).quantize(origin.value):,}"
            changed = replaced(changed, origin, gross.translate(str.maketrans(",.", ".,")))
        yield changed


SEEDED = {
    "tier price, one digit": changed_digits(tiers_of, "price"),
    "tier base, one digit": changed_digits(tiers_of, "base"),
    "metering or service fee, one digit": changed_digits(lambda tariff: tariff.fees, "price"),
}
EXHAUSTIVE = {
    "lost decimal comma": lost_commas,
    "dropped row, not the top one": dropped_rows(top=False),
    "dropped top row": dropped_rows(top=True),
    "price and base columns swapped": swapped_columns,
    "one gross price as net": gross_as_net,
    "a whole gross table as net": gross_tables,
}


def verdict_of(lines):
    try:
        return read(lines).verdict
    except SheetError:
        return "refused"


def measure(seeds=5, kinds=None, folder=PUBLISHED):
    """For each kind of slip, how many changed the verdict and how many were tried."""
    caught, tried = Counter(), Counter()
    for path in sorted(folder.glob("*.txt")):
        lines = path.read_text("utf-8").split("\n")
        tariff = read(lines)
        for kind, mutate in (SEEDED | EXHAUSTIVE).items():
            for seed in range(seeds if kind in SEEDED else 1) if kind in (kinds or [kind]) else ():
                for mutant in mutate(lines, tariff, random.Random(seed)):
                    assert mutant != lines, (path, kind)
                    tried[kind] += 1
                    caught[kind] += verdict_of(mutant) != tariff.verdict
    return {kind: (caught[kind], count) for kind, count in tried.items()}


if __name__ == "__main__":
    for kind, (caught, tried) in measure(*map(int, sys.argv[1:])).items():
        print(f"{kind:36} {caught:4} of {tried:4}  {caught / tried:6.1%}")
