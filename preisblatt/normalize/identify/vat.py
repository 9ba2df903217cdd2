"""The VAT rate that a sheet adds to its prices."""

import re
from collections import Counter
from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from preisblatt.normalize.account import doubt
from preisblatt.normalize.arrange.gross import VAT_RATES, fits_rate
from preisblatt.normalize.identify.statements import Sentence
from preisblatt.notation.dates import UNTIL, dates_in
from preisblatt.tariff import Tariff, values
from preisblatt.validate.vat import existed
from preisblatt.vocabulary import says

_RATE = re.compile(r"(?<![\d,.])(\d\d?)(?:,00?)? ?(?:%|prozent|v\. ?h\.|vom hundert)")
_CLAUSE = re.compile(
    r"; |, (?=sondern|aber|danach|hier|fuer|ab |vom |bis |die |der |das )|[()]| - "
)
# In characters: a rate is the tax's if the tax is named this near to it.
REACH = 110


def state_vat_rate(tariff: Tariff, sentences: list[Sentence]) -> None:
    """Set the rate that the net and gross pairs agree on, else the one that the text states."""
    named = list(_named_rates(sentences, tariff.valid_from))
    counts = Counter(rate for rate, _ in named)
    first = tariff.valid_from
    # Of two rates, the one that held on the first day is meant.
    rates = [rate for rate, _ in counts.most_common() if not first or existed(rate, first, first)]
    rates = rates or [rate for rate, _ in counts.most_common()]
    pairs = [(o, o.gross) for v in values(tariff) if (o := v.origin) and o.gross and o.value]
    if pairs:
        fits = {
            r: sum(fits_rate(n.value, g.value, r) for n, g in pairs) for r in (*rates, *VAT_RATES)
        }
        tariff.vat_rate = max(fits, key=fits.__getitem__)
    else:
        tariff.vat_rate = next(iter(rates), None)
    stated = next((sentence for rate, sentence in named if rate == tariff.vat_rate), None)
    if stated:
        tariff.statements["vat_rate"] = stated.statement()
    elif pairs:
        tariff.statements["vat_rate"] = Sentence.of(pairs[0][1].text, pairs[0][1].place).statement()
    tariff.findings = [finding for finding in tariff.findings if finding.code != "rival_vat"]
    if len(rates) > 1 and not pairs and stated:
        message = f"The sheet names VAT of both {rates[0]} % and {rates[1]} %; the first was taken."
        tariff.findings.append(doubt("rival_vat", message, stated.place))
        tariff.findings[-1].values = ["vat_rate"]


def _named_rates(
    sentences: list[Sentence], first: date | None
) -> Iterator[tuple[Decimal, Sentence]]:
    """The rates that the text says apply. One may follow the sentence that names the tax."""
    for before, sentence, after in zip(
        [None, *sentences], sentences, [*sentences[1:], None], strict=False
    ):
        text = sentence.folded
        for match in (
            _RATE.finditer(text)
            if "%" in text or "v. h" in text or "proz" in text or "v.h" in text
            else ()
        ):
            near = text[max(match.start() - REACH, 0) : match.end() + REACH // 2]
            goes_on = before and says("vat.tax", before.folded) and says("vat.goes_on", text)
            if (
                Decimal(match[1]) in VAT_RATES
                and (says("vat.rate", near) or goes_on)
                and _applies(text, match.start(), first)
                and not (
                    after
                    and says("vat.taken_back", after.folded)
                    and says("vat.ours", after.folded)
                )
            ):
                yield Decimal(match[1]), sentence


def _applies(text: str, at: int, first: date | None) -> bool:
    bounds = [0, *(found.start() for found in _CLAUSE.finditer(text)), len(text)]
    start, end = max(b for b in bounds if b <= at), min(b for b in bounds if b > at)
    if len(_RATE.findall(text)) == 1 and "; " not in text:
        start, end = 0, len(text)
    clause = text[start:end]
    if says("vat.not_ours", clause):
        return False
    days = list(dates_in(clause))
    if first and len(days) == 2 and UNTIL.fullmatch(clause, days[0][1], days[1][0]):
        return days[0][2] <= first <= days[1][2] or days[0][2].year == first.year
    return True
