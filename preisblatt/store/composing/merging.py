"""Makes one tariff of an operator's separate SLP, RLM and metering sheets."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import combinations
from typing import Any, NamedTuple, TypeVar

from pydantic import BaseModel

from preisblatt.store.composing.candidate import Candidate
from preisblatt.store.composing.likeness import TERMS, area_key, compatible, differing_terms
from preisblatt.store.decisions.settings import MODEL
from preisblatt.tariff import ZERO, ConcessionFee, Fee, Finding, Place, Tariff, values

Priced = TypeVar("Priced", Fee, ConcessionFee)
_ANY_SIZE = Decimal("Infinity")
_UNBILLED_KINDS = ("service", "other")


class Home(NamedTuple):
    """The document that a value of a merged tariff comes from, and its path there."""

    document: str
    path: str


def merge(parts: Sequence[Candidate]) -> tuple[Tariff, dict[str, Home]]:
    """One tariff that is yet to be judged, and the home of each value. The parts are used up."""
    parts = sorted(parts, key=_position)
    merged = Tariff(
        operator=min((p.tariff.operator for p in parts), key=lambda o: not (o and o.code)),
        valid_from=parts[0].tariff.valid_from,
        status=parts[0].tariff.status,
        statements=parts[0].tariff.statements,
        issued=max(filter(None, (part.tariff.issued for part in parts)), default=None),
    )
    for part in parts:
        _confine_fees(part.tariff, [other.tariff for other in parts if other is not part])
    for first, second in combinations(parts, 2):
        merged.findings += _disagreements(first, second)
    homes: dict[str, Home] = {}
    for part in parts:
        for own, path in _absorb(merged, part.tariff).items():
            homes.setdefault(path, Home(part.document, own))
    return merged, homes


def _position(part: Candidate) -> tuple[bool, bool, str]:
    """SLP, then RLM, then fees, as on a single sheet."""
    charges = part.tariff.charges
    return not charges, all(charge.customer != "slp" for charge in charges), part.document


def _confine_fees(tariff: Tariff, others: list[Tariff]) -> None:
    """The fees on a sheet for one customer class or area hold for that one alone."""
    for field in ("customer", "area"):
        own = {getattr(charge, field) for charge in tariff.charges}
        elsewhere = {getattr(charge, field) for other in others for charge in other.charges}
        named = {getattr(fee, field) for fee in tariff.fees} - {None}
        if len(own) == 1 and elsewhere - own and named <= own:
            rates = tariff.concession_fees if field == "area" else []
            for fee in (*tariff.fees, *rates):
                setattr(fee, field, *own)


def _absorb(merged: Tariff, part: Tariff) -> dict[str, str]:
    """Add a part, and return the new path of each of its values."""
    sources = part.sources
    if merged.source is None and sources:
        merged.source, *merged.further_sources = sources
    else:
        _shift_places(part, len(merged.further_sources))
        merged.further_sources += sources
    for field in TERMS:
        if getattr(merged, field) is None:
            setattr(merged, field, getattr(part, field))
    paths = {value.path: value.path for value in values(part)}
    paths |= {charge.key + MODEL: charge.key + MODEL for charge in part.charges}
    paths |= _add_prices("fees", merged.fees, part.fees)
    paths |= _add_prices("concession_fees", merged.concession_fees, part.concession_fees)
    for finding in part.findings:
        finding.values = [paths.get(path, path) for path in finding.values]
    for correction in part.corrections:
        correction.path = paths.get(correction.path, correction.path)
    for field in ("charges", "examples", "findings", "unread_tables", "entries", "corrections"):
        getattr(merged, field).extend(getattr(part, field))
    return paths


def _add_prices(name: str, merged: list[Priced], added: list[Priced]) -> dict[str, str]:
    """Add fees or rates, but for those that an earlier part has too."""

    def key(price: Priced) -> dict[str, Any]:
        return price.model_dump(exclude={"origins", "label", "left_out"})

    earlier, paths = [key(price) for price in merged], {}
    for number, price in enumerate(added, 1):
        is_corrected = any(origin.corrected for origin in price.origins.values())
        if key(price) in earlier and not is_corrected:
            new_number = earlier.index(key(price)) + 1
        else:
            merged.append(price)
            new_number = len(merged)
        paths[f"{name}.{number}.price"] = f"{name}.{new_number}.price"
    return paths


def _shift_places(part: Tariff, index: int) -> None:
    """Point all places of a part at its source's index in `further_sources`."""
    for holder in list(_models_in(part)):
        if isinstance(place := getattr(holder, "place", None), Place):
            source = index if place.source is None else index + 1 + place.source
            vars(holder)["place"] = place.model_copy(update={"source": source})


def _models_in(content: object) -> Iterator[BaseModel]:
    if isinstance(content, BaseModel):
        yield content
        content = vars(content)
    if isinstance(content, dict | list):
        for item in content.values() if isinstance(content, dict) else content:
            yield from _models_in(item)


def _disagreements(first: Candidate, second: Candidate) -> Iterator[Finding]:
    a, b = first.tariff, second.tariff
    subjects = [f"{f} ({getattr(a, f)} and {getattr(b, f)})" for f in differing_terms(a, b)]
    subjects += [
        f"the fee {fee.label!r} ({fee.price} and {other.price})"
        for fee, other in _clashes(a.fees, b.fees, _same_service)
    ]
    subjects += [
        f"the concession fee for {rate.group} ({rate.price} and {other.price})"
        for rate, other in _clashes(a.concession_fees, b.concession_fees, _same_concession)
    ]
    for subject in subjects:
        message = f"{first} and {second} make one tariff, but disagree on {subject}."
        yield Finding(code="parts_disagree", stage="reading", message=message)


def _clashes(
    first: list[Priced], second: list[Priced], alike: Callable[[Priced, Priced], bool]
) -> Iterator[tuple[Priced, Priced]]:
    """Prices for which the other part has prices too, and never the same one."""
    for price in first:
        others = [other for other in second if alike(price, other)]
        if others and all(other.price != price.price for other in others):
            yield price, others[0]


def _same_service(a: Fee, b: Fee) -> bool:
    smallest = max(a.meter_from or ZERO, b.meter_from or ZERO)
    return (
        a.kind not in _UNBILLED_KINDS
        and (a.kind, set(a.devices), a.surcharge, a.special)
        == (b.kind, set(b.devices), b.surcharge, b.special)
        and compatible(a.customer, b.customer)
        and compatible(a.reading, b.reading)
        and compatible(area_key(a.area), area_key(b.area))
        and compatible(set(a.meter_types) or None, set(b.meter_types) or None)
        and smallest <= min(a.meter_to or _ANY_SIZE, b.meter_to or _ANY_SIZE)
    )


def _same_concession(a: ConcessionFee, b: ConcessionFee) -> bool:
    return (
        a.group == b.group
        and compatible(area_key(a.area), area_key(b.area))
        and compatible(a.municipality, b.municipality)
    )
