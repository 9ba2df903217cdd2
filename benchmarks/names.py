"""Real operators' names, respelt and set in several letterheads: `python -m benchmarks.names`.

A name counts as whole if it is read letter for letter, apart from its case.
"""

import argparse
import json
import random
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from preisblatt import SheetError
from preisblatt.pipeline import read_data

NAMES = Path(__file__).resolve().parents[2] / "shared" / "operator-names.txt"
TABLE = """Entgelte für Kunden ohne Leistungsmessung

von kWh     bis kWh      Grundpreis €/Jahr     Arbeitspreis ct/kWh
0           5.000        10,00                 2,500
5.001       60.000       35,00                 2,000
60.001      1.500.000    155,00                1,800
"""
LETTERHEADS = {
    "own line": "Preisblatt Netzentgelte Gas\n{name}\ngültig ab 01.01.2026\n\n{table}",
    "first line": "{name}\nAm Anger 4\n12345 Auen\n\nNetzentgelte Gas ab 01.01.2026\n\n{table}",
    "title": "Preisblatt für den Netzzugang Gas der {name}\n\ngültig ab 01.01.2026\n\n{table}",
    "label": "Netzentgelte Gas\n\nNetzbetreiber: {name}\nGültig ab: 01.01.2026\n\n{table}",
    "footer": (
        "Netzentgelte Gas ab 01.01.2026\n\n{table}\n"
        "{name} · Werkstraße 12 · 12345 Auen · Telefon 01234 5678\n"
    ),
    "sentence and footer": (
        "Netzentgelte Gas ab 01.01.2026\n\nDie {name} erhebt die folgenden Entgelte. Sie enthalten "
        "die Kosten der Hochland Ferngas AG.\n\n{table}\n{name}, Postfach 12 34, 12345 Auen\n"
    ),
    "wrapped": "Preisblatt Gas der {first}\n{rest}\n\ngültig ab 01.01.2026\n\n{table}\n{name}\n",
}
_STEM = re.compile(r"(?<=[A-ZÄÖÜ])[a-zäöü]{4,}")
_TRADE = re.compile(
    "werk|netz|nerg|sorg|trom|asser|chaft|trieb|meinde|tadt|lektr|icht|raft|ervic|nfra|mmunal|arkt"
    "|nstalt|echts|aftung|ische|verband|anton",
    re.IGNORECASE,
)


def respelt(name: str, dice: random.Random) -> str:
    """The name with other vowels in its places and families, so that no list could know it."""

    def other(word: re.Match[str]) -> str:
        if _TRADE.search(word[0]):
            return word[0]
        return re.sub("[aeiou]", lambda _: dice.choice("aeiou"), word[0], count=1)

    return _STEM.sub(other, name)


def outcomes(names: list[str], seed: int) -> Iterator[tuple[str, str, str, str | None]]:
    """For each name in each letterhead: the outcome, the letterhead, the name and the reading."""
    dice = random.Random(seed)
    for name in (respelt(name, dice) for name in names):
        words = name.split()
        cut = dice.randrange(1, max(len(words), 2))
        parts = {"first": " ".join(words[:cut]), "rest": " ".join(words[cut:])}
        for style, letterhead in LETTERHEADS.items():
            text = letterhead.format(name=name, table=TABLE, **parts)
            try:
                tariff = read_data(text.encode(), "sheet.txt", ())
            except SheetError:
                yield "review", style, name, None
                continue
            read = tariff.operator.name if tariff.operator else None
            if read and read.casefold() == name.casefold().removesuffix("." * name.endswith("KG.")):
                yield "whole" if tariff.usable else "whole, in review", style, name, read
            else:
                yield "wrong and trusted" if tariff.usable else "review", style, name, read


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.names", description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--show", action="store_true", help="print each name that is not whole")
    arguments = parser.parse_args()
    found = list(outcomes(NAMES.read_text("utf-8").splitlines(), arguments.seed))
    for outcome in (outcome for outcome in found if arguments.show and outcome[0] != "whole"):
        print(*outcome, sep=" | ")
    print(json.dumps(Counter(outcome for outcome, *_ in found)))


if __name__ == "__main__":
    main()
