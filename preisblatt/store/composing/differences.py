"""Says in which figures two rival documents differ."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from preisblatt.store.composing.likeness import differing_terms
from preisblatt.tariff import Tariff, charge_values, plain

MAX_NAMED = 6


def differences(shown: Tariff, other: Tariff) -> str:
    """The first few, each with the shown tariff's figure before the other's."""
    found = [
        f"{f} {getattr(shown, f)} and {getattr(other, f)}" for f in differing_terms(shown, other)
    ]
    found += [*_of_charges(shown, other), *_of_lists(shown, other)]
    more = f"; and {len(found) - MAX_NAMED} more" * (len(found) > MAX_NAMED)
    return "; ".join(found[:MAX_NAMED]) + more or "which meters or customers some fees are for"


def _of_charges(shown: Tariff, other: Tariff) -> Iterator[str]:
    ours, theirs = ({charge.key: charge for charge in t.charges} for t in (shown, other))
    for key in ours | theirs:
        if key not in ours or key not in theirs:
            yield f"{key} is only in {'this one' if key in ours else 'the other'}"
            continue
        a, b = (
            {v.path: v.number for v in charge_values(c[key]) if v.field != "lower"}
            for c in (ours, theirs)
        )
        yield from (
            f"{p} {_text(a.get(p))} and {_text(b.get(p))}" for p in a | b if a.get(p) != b.get(p)
        )


def _of_lists(shown: Tariff, other: Tariff) -> Iterator[str]:
    for name in ("fees", "concession_fees"):
        a, b = (Counter(item.price for item in getattr(t, name)) for t in (shown, other))
        if a != b:
            sides = (
                ", ".join(map(plain, list(only)[:MAX_NAMED])) or "none" for only in (a - b, b - a)
            )
            yield f"{name.replace('_', ' ')} of {' and of '.join(sides)}"


def _text(number: Decimal | None) -> str:
    return "none" if number is None else plain(number)
