"""Takes a Document through the stages."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from preisblatt.extract import Document, Table
from preisblatt.extract.operators import Lesson, OperatorFile, recognise
from preisblatt.normalize.account import LedgerEntry, Posting, TableAccount
from preisblatt.normalize.arrange.areas import areas_of
from preisblatt.normalize.arrange.commodities import other_commodities
from preisblatt.normalize.arrange.mending import arranged
from preisblatt.normalize.arrange.outline import outline
from preisblatt.normalize.arrange.setting import Setting, Sheet
from preisblatt.normalize.arrange.spelling import with_usual_wordings
from preisblatt.normalize.collect.figures import Seen, figures_of
from preisblatt.normalize.enter.binding import Bound
from preisblatt.normalize.enter.guidance import (
    UNGUIDED,
    Guidance,
    end_doubts,
    given_parts,
    set_particulars,
)
from preisblatt.normalize.identify import terms
from preisblatt.normalize.identify.dates import state_dates
from preisblatt.normalize.identify.kind import what_else
from preisblatt.normalize.identify.operator import Publisher, publisher_of
from preisblatt.normalize.identify.statements import Sentence, statements_of
from preisblatt.normalize.identify.vat import state_vat_rate
from preisblatt.normalize.propose.candidate import Candidate
from preisblatt.normalize.propose.charges import from_arithmetic, from_formulas, from_table
from preisblatt.normalize.propose.concession import settled_rates
from preisblatt.normalize.propose.examples.regions import Region, example_regions
from preisblatt.normalize.propose.fees.remarks import remarks_in
from preisblatt.normalize.propose.prices import SinglePrices
from preisblatt.normalize.select.charges import choose, mark_open_tops, strongest
from preisblatt.normalize.select.entered import printed_again
from preisblatt.normalize.select.examples import decide_by_examples
from preisblatt.normalize.select.fees import choose_fees
from preisblatt.normalize.settle.gaps import gaps
from preisblatt.normalize.settle.ledger import settle
from preisblatt.normalize.settle.sight import seen_in
from preisblatt.tariff import Tariff
from preisblatt.tariff.tariff import renamed


@dataclass(slots=True)
class Normalised:
    """A tariff that is not yet validated, and the account of its reading."""

    tariff: Tariff
    tables: list[TableAccount]
    operator_file: OperatorFile | None
    seems_to_be: str | None
    """What the document is, if it is no gas network price sheet."""
    ledger: list[LedgerEntry] = field(default_factory=list)
    figures: list[Seen] = field(default_factory=list)
    lessons: list[Lesson] = field(default_factory=list)
    """What the entered parts teach of this layout."""


def normalize(
    document: Document, operators: Sequence[OperatorFile] = (), guidance: Guidance = UNGUIDED
) -> Normalised:
    """Read a document's prices, examples and particulars."""
    document = arranged(document)
    statements = statements_of(document)
    publisher = publisher_of(document, guidance.listed)
    name = publisher.operator.name if publisher.operator else None
    operator = recognise(operators, "\n".join(s.folded for s in statements), name)
    if operator and operator.wordings:
        document = with_usual_wordings(document, operator)
        statements = statements_of(document)
    tariff = _particulars(statements, publisher, operator)
    set_particulars(tariff, guidance.parts)
    tariff.entries = list(guidance.entries)

    blocks = outline(document)
    if other := {placed.block for placed in other_commodities(blocks)}:
        gas = [block for block in document.blocks if block not in other]
        statements = statements_of(Document(gas, document.format))
    text = "\n".join(statement.folded for statement in statements)
    year = tariff.valid_from.year if tariff.valid_from else None
    sheet = Sheet(blocks, areas_of(blocks), year, text, operator)
    settings = [Setting(placed, sheet) for placed in blocks]
    figures = [figure for setting in settings for figure in figures_of(setting)]
    foreign = (figure for figure in figures if figure.setting.placed.block in other)
    postings = [Posting(f.entry.key, "aside", "electricity, water or heat") for f in foreign]
    own = [setting for setting in settings if setting.placed.block not in other]
    by_table = {setting: from_table(setting) for setting in own}
    regions = example_regions(by_table)
    elsewhere = other | {placed.block for region in regions for placed in region}
    unlikely = {setting for setting in settings if setting.placed.block in elsewhere}
    given = given_parts(tariff, guidance, operators, figures, unlikely)
    ledger = _read_prices(tariff, sheet, by_table, regions, figures, given.bound, postings)
    end_doubts(tariff, guidance.parts)
    tariff.findings += given.findings(tariff, ledger)
    tariff.findings += seen_in(document, tariff, ledger)
    state_vat_rate(tariff, statements)

    has_sizes = any(fee.meter_from or fee.meter_to for fee in tariff.fees)
    seems = what_else(
        text,
        has_charges=bool(tariff.charges),
        has_meter_sizes=has_sizes,
        is_web_page=document.format in ("html", "text"),
    )
    tables = [s.account for s in settings if isinstance(s.placed.block, Table)]
    return Normalised(
        tariff, tables, operator, None if guidance.entries else seems, ledger, figures, given.learnt
    )


def _particulars(
    statements: list[Sentence], publisher: Publisher, file: OperatorFile | None
) -> Tariff:
    tariff = Tariff(operator=publisher.operator, statements=publisher.statements)
    if file:
        tariff.operator = renamed(publisher.operator, file.name, file.folder)
    state_dates(tariff, statements)
    terms.state_status(tariff, statements)
    state_vat_rate(tariff, statements)
    tariff.upstream_included = terms.read_upstream(statements)
    tariff.findings += [] if file else publisher.doubts
    return tariff


def _read_prices(
    tariff: Tariff,
    sheet: Sheet,
    by_table: dict[Setting, list[Candidate]],
    regions: list[Region],
    figures: list[Seen],
    entered: Bound,
    postings: list[Posting],
) -> list[LedgerEntry]:
    """Propose, select and settle."""
    homes = {setting.placed for setting in entered.homes if setting.printed}
    regions = [rest for region in regions if (rest := [p for p in region if p not in homes])]
    in_examples = {placed for region in regions for placed in region}
    postings += [
        Posting(f.entry.key, "example") for f in figures if f.setting.placed in in_examples
    ]
    settings = [setting for setting in by_table if setting.placed not in in_examples]
    searched = set(settings)
    loose = [figure for figure in figures if figure.setting in searched]
    proposals = [
        *(found for s in settings for found in by_table[s]),
        *from_formulas(settings, loose),
    ]
    proposals += from_arithmetic(loose, proposals)

    winners = strongest(proposals)
    singles, taken = SinglePrices(), {key for winner in winners for key in winner.accounted}
    # The fee reader still sees entered fees, as only it knows which others are their sums.
    taken |= entered.taken - entered.of_fees
    for setting in dict.fromkeys(
        f.setting for f in figures if f.is_price and f.entry.key not in taken
    ):
        if setting in searched:
            singles.read(setting, taken)
    singles.keep_to_fees(entered.of_fees)
    choice = choose(tariff, [*winners, *singles.flat], singles.standing, entered)
    mark_open_tops(tariff, sheet)
    rates = settled_rates(singles.rates, tariff.areas) if entered.rates is None else entered.rates
    tariff.concession_fees = rates
    with_fees = {entry.item.setting for entry in singles.fees if not entry.aside}
    judged = tariff if entered.fees is None else Tariff(charges=tariff.charges)
    postings += choose_fees(judged, singles.fees, list(remarks_in(settings, with_fees)))
    if entered.fees is not None:
        postings[:0] = printed_again(singles.fees, entered.fees)
        tariff.fees, singles.fees = entered.fees, []
    decide_by_examples(tariff, choice.taken, regions, sheet.areas)

    postings = [*entered.postings, *postings, *choice.postings, *singles.postings]
    ledger = settle(tariff, figures, postings)
    tariff.findings += gaps(tariff, settings, singles.fees, ledger)
    return ledger
