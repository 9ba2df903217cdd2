"""Changes in the network charges: models, tiers and prices."""

from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import zip_longest

from preisblatt.changes.matching import counterparts
from preisblatt.changes.results import Change
from preisblatt.pricing.arguments import comparable
from preisblatt.tariff import Charge, Tariff, Value, charge_values, plain

Row = dict[str, Value]
"""The values of one tier, or of a formula, by field."""

# A lower bound is never priced with, and only repeats the upper bound of the tier below.
IGNORED_FIELDS = ("lower",)


def charge_changes(old: Tariff, new: Tariff) -> Iterator[Change]:
    """The changes in all charges. Areas are matched by name."""
    for before, after in counterparts(old.charges, new.charges, lambda c: comparable(c.key)):
        if before and after and before.model == after.model:
            yield from _within_model(before, after)
            continue
        if before and after:
            yield _restated(after, "model", before.model, after.model)
        # Prices of different models cannot be compared one by one, so both tables are listed.
        if before:
            yield from (Change.removed("charges", *_described(before, n)) for n in _numbers(before))
        if after:
            yield from (Change.added("charges", *_described(after, n)) for n in _numbers(after))


def _within_model(old: Charge, new: Charge) -> Iterator[Change]:
    for before, after in _aligned(old, new):
        if before is not None and after is not None:
            subject = _subject(new, after) + (f" (was {before + 1})" if before != after else "")
            was = _row(old, before)
            for field, value in _row(new, after).items():
                if value.number != was[field].number:
                    yield Change.of_value("charges", subject, was[field], value)
        elif before is not None:
            yield Change.removed("charges", *_described(old, before))
        elif after is not None:
            yield Change.added("charges", *_described(new, after))
    if old.top_continues != new.top_continues:
        words = (str(charge.top_continues).lower() for charge in (old, new))
        yield _restated(new, "top_continues", *words)
    if old.sigmoid and new.sigmoid and old.sigmoid.decimals != new.sigmoid.decimals:
        counts = (old.sigmoid.decimals, new.sigmoid.decimals)
        yield _restated(new, "decimals", *("unrounded" if n is None else str(n) for n in counts))


def _restated(charge: Charge, field: str, old: str, new: str) -> Change:
    return Change(section="charges", subject=charge.title, field=field, old=old, new=new)


def _aligned(old: Charge, new: Charge) -> Iterator[tuple[int | None, int | None]]:
    """Tiers paired by their bounds, so that one new tier does not make all above it differ."""
    if len(old.tiers) == len(new.tiers):
        yield from zip(_numbers(old), _numbers(new), strict=True)
        return
    bounds = ([tier.up_to for tier in charge.tiers] for charge in (old, new))
    matcher = SequenceMatcher(None, next(bounds), next(bounds), autojunk=False)
    for _, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        yield from zip_longest(range(old_start, old_end), range(new_start, new_end))


def _numbers(charge: Charge) -> range:
    """The indices of a charge's rows. A formula counts as one row."""
    return range(len(charge.tiers) or 1)


def _row(charge: Charge, index: int) -> Row:
    holder = charge.sigmoid or charge.tiers[index]
    own = (value for value in charge_values(charge) if value.holder is holder)
    return {value.field: value for value in own if value.field not in IGNORED_FIELDS}


def _subject(charge: Charge, index: int) -> str:
    return f"{charge.title}, {'formula' if charge.sigmoid else f'tier {index + 1}'}"


def _described(charge: Charge, index: int) -> tuple[str, str]:
    """A row's subject, and its values in words."""
    words = [
        "open top"
        if value.number is None
        else f"{field.replace('_', ' ')} {plain(value.number)} {value.unit}".strip()
        for field, value in _row(charge, index).items()
        if field != "covered" or value.number
    ]
    return _subject(charge, index), ", ".join(words)
