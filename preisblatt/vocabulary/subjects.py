"""What a heading or label says about customers and quantities."""

import re
from typing import Literal, get_args

from preisblatt.tariff import Customer, Quantity
from preisblatt.vocabulary.terms import pattern, remembered, says, without

_SENTENCE_END = re.compile(
    r"(?<=[\w)€%][\w)€%\"“][.;!?])(?<!\b[A-Za-z]{2}\.)(?<!\d\.) (?=[A-ZÄÖÜ§]|\(\d\) )"
    r"|(?:(?<= (?:an|ab|zu|um|es)\.)|(?<=/a\.)|(?<=kW\.)|(?<=,-\.)|(?<=--\.)) (?=[A-ZÄÖÜ(])"
    r"|(?:(?<=\d{4}\.)|(?<=\d,\d\d\.)) (?=[A-ZÄÖÜ])|(?<=€\.) "
)
_ABBREVIATION = re.compile(
    r"\b(?:mio|mrd|inkl|zzgl|ggf|bzw|abs|gem|ziff|vorg|max|einschl|exkl|bspw|gesetzl|sonst|incl|\w{0,9}jährl|monatl|tägl|stündl|einw|elektron)\.$",
    re.IGNORECASE,
)


@remembered
def customer_in(folded: str) -> Customer | Literal["both"] | None:
    """The customer class that a text names. The negation is tested first."""
    rest, slp = pattern("customer.slp").subn(" ", folded)
    rlm = says("customer.rlm", rest)
    if (slp and rlm) or ((slp or rlm) and says("customer.both", folded)):
        return "both"
    return "slp" if slp else "rlm" if rlm else None


def first_customer(*texts: str) -> Customer | None:
    """The class that the first text to name any names; None if that one names both."""
    found = next(filter(None, map(customer_in, texts)), None)
    return None if found == "both" else found


@remembered
def quantity_in(folded: str) -> Quantity | None:
    """Energy or capacity, where a text speaks of just one of them."""
    text = without_customers(folded)
    found = [name for name in get_args(Quantity) if says(f"quantity.{name}", text)]
    return found[0] if len(found) == 1 else None


def sentences(text: str) -> list[tuple[int, str]]:
    """The sentences of a paragraph, each with its offset."""
    starts = [0]
    for gap in _SENTENCE_END.finditer(text) if ". " in text or "; " in text else ():
        is_name = text.startswith(("GmbH", "mbH", "AG", "KG"), gap.end())
        if not is_name and not _ABBREVIATION.search(text[max(gap.start() - 10, 0) : gap.start()]):
            starts.append(gap.end())
    return [(a, text[a:b].rstrip()) for a, b in zip(starts, [*starts[1:], len(text)], strict=True)]


def without_customers(folded: str) -> str:
    """In "ohne Leistungsmessung", neither "Leistung" nor "Messung" means what it does elsewhere."""
    return without("customer.rlm", without("customer.slp", folded))
