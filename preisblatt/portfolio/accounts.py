"""Puts each column into exactly one account: used, not used though it may matter, or passed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from preisblatt.errors import PortfolioError
from preisblatt.notation.measures import measure_of
from preisblatt.portfolio.evidence import Evidence
from preisblatt.portfolio.headings import Field, earlier_results
from preisblatt.portfolio.points import Points
from preisblatt.portfolio.rules import CLAIMS, DOUBTS, Doubt
from preisblatt.portfolio.synonyms import folded, meaning, sign
from preisblatt.portfolio.values import READERS, said

UNIT = "_unit"
# A note quotes so many characters of a heading or a cell.
MAX_QUOTED = 40
_ABOUT = {
    "kwh": "the energy",
    "kw": "the peak",
    **dict.fromkeys(("days", "span", "start", "end"), "the days of supply"),
    "customer": "SLP or RLM",
    "concession": "the concession fee",
    "municipal_discount": "the municipal discount",
    "unit": "the unit",
    "meter": "the meter",
    "third_party": "who bills the metering",
    "special_charge": "a special charge, which is not priced",
    "pressure": "the choice of fees",
    "count": "the number of points; a row is priced as one",
}


class Unused(NamedTuple):
    """A column that may bear on the price, and had no part in it."""

    column: int
    rows: list[int]
    """The rows that it affects."""
    note: str


@dataclass(slots=True)
class Accounts:
    """The columns of one table. Those of an earlier run's results are replaced, and in none."""

    used: dict[str, Field] = field(default_factory=dict)
    unused: list[Unused] = field(default_factory=list)
    passed: list[int] = field(default_factory=list)


class _Claim(NamedTuple):
    rank: int
    field: Field
    evidence: Evidence


def accounts_of(points: Points) -> Accounts:
    """Raises PortfolioError where two columns have an equal claim to what only one can give."""
    stale = earlier_results(points.headings)
    columns = [Evidence(points, n) for n in range(len(points.headings)) if n not in stale]
    claims: dict[str, list[_Claim]] = {}
    for column in columns:
        found = (_Claim(n, f, column) for n, rule in enumerate(CLAIMS) if (f := rule(column)))
        if claim := next(found, None):
            claims.setdefault(claim.field.name, []).append(claim)
    accounts, units = Accounts(), claims.pop("unit", [])
    for name, rivals in claims.items():
        _settle(name, rivals, accounts)
    _settle_units(units, accounts)
    settled = {each.column for each in accounts.used.values()}
    settled |= {each.column for each in accounts.unused} | set(accounts.passed)
    for column in columns:
        if column.column not in settled:
            _enter(column, next(filter(None, (rule(column) for rule in DOUBTS)), None), accounts)
    accounts.unused.sort()
    accounts.passed.sort()
    return accounts


def _settle(name: str, rivals: list[_Claim], accounts: Accounts) -> None:
    """The surest column is used. Another is named in the rows where it says something else."""
    surest = min(claim.rank for claim in rivals)
    best = [claim for claim in rivals if claim.rank == surest]
    first, *equals = [claim for claim in best if claim.evidence.heading == name] or best
    differ = any(_differing(name, first.evidence, other.evidence) for other in equals)
    if equals and (surest == 0 or (differ and name == "kwh")):
        both = " and ".join(repr(claim.evidence.heading) for claim in (first, *equals))
        hint = ", and the energy of a span 'period_kwh'" if name == "kwh" else ""
        raise PortfolioError(f"{both} both give {name}; call only the right one {name!r}{hint}")
    if differ:
        return
    accounts.used[name] = first.field
    for claim in rivals:
        if claim is not first:
            column, winner = claim.evidence, first.evidence
            note = f"Column {_quoted(column.heading)} was not used; {_quoted(winner.heading)} was."
            _add(column, _differing(name, winner, column), note, accounts)


def _differing(name: str, used: Evidence, other: Evidence) -> list[int]:
    """The rows in which the other column says what the used one does not."""
    pairs = list(zip(used.texts, other.texts, strict=True))
    odd = {pair for pair in set(pairs) if pair[1] and not _echoes(name, *pair)}
    return [index for index, pair in enumerate(pairs) if pair in odd]


def _echoes(name: str, used: str, other: str) -> bool:
    if used == other:
        return True
    known, more = (said(name, used), said(name, other)) if name in READERS else (None, None)
    return bool(known and more and more.items() <= known.items())


def _settle_units(claims: Sequence[_Claim], accounts: Accounts) -> None:
    """A column of units is for the quantity on its left, or for the one that has no other."""
    left = {each.column + 1: name for name, each in accounts.used.items()}
    for claim in sorted(claims, key=lambda claim: claim.field.column not in left):
        column = claim.evidence
        kinds = {unit.kind for text, _ in column.sample if (unit := measure_of(text))}
        names = ("kw",) if kinds == {"kw"} else ("kwh", "period_kwh")
        if (name := left.get(column.column)) not in names:
            name = names[0]
            owner = accounts.used.get(name)
            is_open = owner and not owner.has_unit and name + UNIT not in accounts.used
            if not is_open or "unit" not in column.topics:
                own = (name, owner.scale) if owner and owner.has_unit else None
                others = frozenset(text for text in column.counts if measure_of(text) != own)
                _enter(column, Doubt("unit", others), accounts)
                continue
        accounts.used[f"{name}{UNIT}"] = Field(f"{name}{UNIT}", column.column)


def _enter(column: Evidence, doubt: Doubt | None, accounts: Accounts) -> None:
    if doubt is None:
        accounts.passed.append(column.column)
        return
    cells = doubt.cells if doubt.cells is not None else _affecting(column, doubt.topic)
    if doubt.topic in ("customer", "meter", "operator") and doubt.topic in accounts.used:
        cells = frozenset(text for text in cells if not _is_beside_the_point(text))
    topic = doubt.topic or "the price"
    name = _quoted(column.heading) if column.heading else f"{column.column + 1}"
    note = f"Column {name} was not used, though it may bear on {_ABOUT.get(topic, topic)}."
    _add(column, (n for n, text in enumerate(column.texts) if text in cells), note, accounts)


def _affecting(column: Evidence, topic: str | None) -> frozenset[str]:
    """The values that could change a bill. No discount and a count of one could not."""
    if topic == "count":
        return frozenset(column.counts) - {"1"}
    if topic in ("municipal_discount", "devices", "special_charge", "third_party"):
        return frozenset(text for text in column.counts if meaning("flag", text) != "no")
    return frozenset(column.counts)


def _is_beside_the_point(text: str) -> bool:
    """`Haushalt` beside a column of SLP and RLM, or a serial number beside one of meter sizes."""
    words = folded(text)
    return bool(sign("cells", "foreign").fullmatch(words)) and not sign("cells", "telling").search(
        words
    )


def _add(column: Evidence, rows: Iterable[int], note: str, accounts: Accounts) -> None:
    if affected := list(rows):
        accounts.unused.append(Unused(column.column, affected, note))
    else:
        accounts.passed.append(column.column)


def _quoted(text: str) -> str:
    return repr(text if len(text) <= MAX_QUOTED else f"{text[:MAX_QUOTED]}…")
