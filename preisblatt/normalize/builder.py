"""A Document to a Tariff."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from preisblatt.extract import Document, Table
from preisblatt.extract.operators import OperatorFile, recognise
from preisblatt.normalize.account import NotUnderstoodError, TableAccount, doubt
from preisblatt.normalize.areas import Areas
from preisblatt.normalize.charges.choice import Choice, choose
from preisblatt.normalize.charges.sigmoid import sigmoid_charges
from preisblatt.normalize.examples.reader import read_examples
from preisblatt.normalize.examples.regions import Region, example_regions
from preisblatt.normalize.fees.comparison import settle_fees
from preisblatt.normalize.fees.concession import settle_rates
from preisblatt.normalize.harvest import Harvest
from preisblatt.normalize.identity import terms
from preisblatt.normalize.identity.dates import read_dates
from preisblatt.normalize.identity.kind import what_else
from preisblatt.normalize.identity.operator import operator_name
from preisblatt.normalize.identity.statements import Statement, statements_of
from preisblatt.normalize.leftovers import leftovers
from preisblatt.normalize.outline import Placed, outline
from preisblatt.normalize.preparation import (
    with_dotted_thousands,
    with_headings_lifted,
    with_rests_joined,
    with_usual_wordings,
)
from preisblatt.normalize.sentences import take_paragraph
from preisblatt.normalize.tables import is_price_table, take_table
from preisblatt.normalize.words import first_customer
from preisblatt.tariff import Customer, Finding, Operator, Tariff, slugify
from preisblatt.validate import misses
from preisblatt.vocabulary import says


@dataclass(slots=True)
class Normalised:
    """A tariff that is not yet validated, and the account of its reading."""

    tariff: Tariff
    tables: list[TableAccount]
    operator_file: OperatorFile | None
    seems_to_be: str | None
    """What the document is, if it is no gas network price sheet."""


def normalize(document: Document, operators: Sequence[OperatorFile] = ()) -> Normalised:
    """Read a document's prices, examples and particulars."""
    document = with_rests_joined(with_headings_lifted(with_dotted_thousands(document)))
    statements = statements_of(document)
    name = operator_name(statements)
    operator = recognise(operators, "\n".join(s.folded for s in statements), name)
    if operator and operator.wordings:
        document = with_usual_wordings(document, operator)
        statements = statements_of(document)
    text = "\n".join(statement.folded for statement in statements)
    tariff = _particulars(statements, name, operator)
    tariff.findings += [
        doubt("unreadable", f"Part of the file is unread: {d.message}.", d.place)
        for d in document.doubts
    ]

    blocks = outline(document)
    year = tariff.valid_from.year if tariff.valid_from else None
    harvest = Harvest(_areas(statements), operator, year, text)
    regions = example_regions(blocks, partial(is_price_table, harvest))
    _gather(harvest, blocks, regions)
    choice = _charges(harvest, tariff)
    tariff.fees = settle_fees(harvest.fees, tariff.areas)
    tariff.concession_fees = settle_rates(harvest.rates, tariff.areas)
    tariff.vat_rate = terms.read_vat_rate(statements, tariff)
    _mark_open_tops(tariff, blocks, operator)
    _examples(tariff, choice, regions, harvest.areas)
    tariff.unread_tables = harvest.unread
    tariff.findings += [*harvest.findings, *leftovers(tariff, blocks, regions)]

    has_sizes = any(fee.meter_from or fee.meter_to for fee in tariff.fees)
    seems = what_else(text, has_charges=bool(tariff.charges), has_meter_sizes=has_sizes)
    return Normalised(tariff, harvest.accounts, operator, seems)


def _particulars(
    statements: list[Statement], name: str | None, operator: OperatorFile | None
) -> Tariff:
    dates = read_dates(statements)
    status, doubts = terms.read_status(statements)
    name = operator.name if operator else name
    slug = operator.slug if operator else None
    return Tariff(
        operator=Operator(name=name, slug=slug or slugify(name)) if name else None,
        valid_from=dates.valid_from,
        valid_to=dates.valid_to,
        issued=dates.issued,
        status=status,
        upstream_included=terms.read_upstream(statements),
        findings=[*dates.findings, *doubts],
    )


def _areas(statements: list[Statement]) -> Areas:
    named = [s for s in statements if says("area.name", s.folded)]
    titles = [
        part
        for s in named
        if s.is_title or " | " in s.text or not s.text.endswith(".")
        for part in s.text.split(" | ")
    ]
    return Areas(titles, (s.text for s in named if not s.is_title))


def _gather(harvest: Harvest, blocks: list[Placed], regions: list[Region]) -> None:
    in_examples = {placed for region in regions for placed in region}
    lead = ""
    for placed in blocks:
        if isinstance(placed.block, Table) and placed in in_examples:
            account = harvest.setting(placed, []).account
            account.holds = "worked example"
            harvest.accounts.append(account)
        elif isinstance(placed.block, Table):
            take_table(harvest, placed)
        elif placed not in in_examples:
            take_paragraph(harvest, placed, lead)
            lead = lead if placed.folded.startswith(("-", "•")) else placed.folded


def _charges(harvest: Harvest, tariff: Tariff) -> Choice:
    candidates = harvest.candidates
    try:
        # A sheet that derives tables from the formula may name a parameter or two in passing.
        if len({parameter.name for parameter in harvest.parameters}) > 2:
            candidates = [*candidates, *sigmoid_charges(harvest.parameters)]
    except NotUnderstoodError as error:
        place = harvest.parameters[0].origin.place
        tariff.findings.append(
            doubt(
                "formula_not_understood", f"The sigmoid formula was not understood: {error}.", place
            )
        )
    in_tables = {candidate.charge.key for candidate in candidates if not candidate.aside}
    # A sentence that repeats a table's price names no area, or the table's.
    worded = [
        c for c in harvest.in_sentences if not any(key.endswith(c.charge.key) for key in in_tables)
    ]
    choice = choose([*candidates, *worded], harvest.standing)
    used = [candidate.account for candidate in choice.taken]
    for candidate, reason in choice.left.items():
        account = candidate.account
        if (
            account.rows
            and account.holds != "left out"
            and all(account is not other for other in used)
        ):
            harvest.leave(account, reason, understood=True)
    tariff.charges = [candidate.charge for candidate in choice.taken]
    tariff.findings += choice.findings
    upstream = {candidate.upstream for candidate in choice.taken} - {None}
    if upstream:
        tariff.upstream_included = upstream == {"included"}
    return choice


def _mark_open_tops(tariff: Tariff, blocks: list[Placed], operator: OperatorFile | None) -> None:
    """Where the sheet says that the top tier goes on above its bound."""
    customers: set[Customer] = set(operator.top_tier_continues if operator else ())
    for placed in blocks:
        if says("top.hint", placed.folded) and says("top.continues", placed.folded):
            customers.add(first_customer(placed.folded) or placed.last_customer() or "slp")
    for charge in tariff.charges:
        charge.top_continues = charge.customer in customers and bool(
            charge.tiers and charge.tiers[-1].up_to
        )


def _examples(tariff: Tariff, choice: Choice, regions: list[Region], areas: Areas) -> None:
    """Read the examples, and let them decide the readings that the tables leave open."""

    def failures() -> int:
        tariff.examples = read_examples(regions, tariff, areas)
        return sum(misses(tariff, example) != 0 for example in tariff.examples)

    failed = failures()
    for n, candidate in enumerate(choice.taken):
        if failed and candidate.alternative:
            first, examples = tariff.charges[n], tariff.examples
            tariff.charges[n] = candidate.alternative.model_copy(
                update={"area": first.area, "top_continues": first.top_continues}
            )
            if (count := failures()) < failed:
                failed = count
            else:
                tariff.charges[n], tariff.examples = first, examples
    tariff.findings += _open_assumptions(tariff, choice)


def _open_assumptions(tariff: Tariff, choice: Choice) -> Iterator[Finding]:
    """An example that reaches past the first tier, and is reproduced, shows the model."""
    points = [example.point for example in tariff.examples if misses(tariff, example) == 0]
    for charge, candidate in zip(tariff.charges, choice.taken, strict=True):
        first = charge.tiers[0].up_to if charge.tiers else None
        reached = [
            p.kwh if charge.quantity == "energy" else p.kw
            for p in points
            if p.customer == charge.customer
        ]
        if candidate.assumption and not any(x and first and x > first for x in reached):
            yield candidate.assumption.model_copy(update={"values": [f"{charge.key}.model"]})
