"""Goes through a sheet's tables and sentences, and hands each to the reader that it is for."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from preisblatt.extract import Paragraph, Table
from preisblatt.extract.operators import OperatorFile, TableRule
from preisblatt.normalize.account import NotUnderstoodError, TableAccount, doubt
from preisblatt.normalize.areas import Areas
from preisblatt.normalize.charges import flat, sigmoid
from preisblatt.normalize.charges.candidate import Candidate
from preisblatt.normalize.charges.tiers import read_tiers
from preisblatt.normalize.fees import concession, metering
from preisblatt.normalize.fees.meters import sizes_in
from preisblatt.normalize.grid import Grid, grids_of, transposed
from preisblatt.normalize.gross import is_gross, net_grid
from preisblatt.normalize.items import Item, items_in, items_of
from preisblatt.normalize.outline import Placed
from preisblatt.normalize.setting import ASIDES, Setting, aside_in, rule_for
from preisblatt.normalize.words import reading_in, without_customers
from preisblatt.tariff import ConcessionFee, Finding, UnreadTable
from preisblatt.vocabulary import first_of, fold, says, without
from preisblatt.vocabulary.figures import is_figure, is_price

TOPICS = ("concession", "metering", "service", "network")
NO_RULE = TableRule(match="-")
MAX_TURNED_ROWS = 30


@dataclass(slots=True)
class Harvest:
    """All prices of a sheet, before they are weighed against each other."""

    areas: Areas
    operator: OperatorFile | None
    year: int | None
    text: str
    """The whole sheet's folded text."""
    candidates: list[Candidate] = field(default_factory=list)
    in_sentences: list[Candidate] = field(default_factory=list)
    standing: list[flat.StandingCharge] = field(default_factory=list)
    parameters: list[sigmoid.Parameter] = field(default_factory=list)
    fees: list[metering.ReadFee] = field(default_factory=list)
    rates: list[ConcessionFee] = field(default_factory=list)
    accounts: list[TableAccount] = field(default_factory=list)
    unread: list[UnreadTable] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    @property
    def has_formula(self) -> bool:
        return says("sigmoid.name", self.text)

    def setting(self, placed: Placed, grids: list[Grid]) -> Setting:
        """A block's setting, with a new account."""
        block = placed.block
        account = TableAccount(
            placed.title, block.place, block.texts() if isinstance(block, Table) else []
        )
        return Setting(
            placed,
            self.areas,
            self.year,
            self.text,
            rule_for(self.operator, placed, grids) if grids else NO_RULE,
            account,
        )

    def is_price_table(self, placed: Placed) -> bool:
        """A table of the tariff, as opposed to one in an example."""
        assert isinstance(placed.block, Table)
        grids = [net_grid(grid) for grid in grids_of(placed.block)]
        try:
            found, _ = _tier_candidates(placed.block, grids, self.setting(placed, grids))
        except NotUnderstoodError:
            found = []
        if any(len(c.charge.tiers) > 1 and not c.doubts for c in found) and not _is_zone_working(
            grids
        ):
            return True
        texts = [fold(cell.text) for row in placed.block.rows for cell in dict.fromkeys(row)]
        if any(says("cell.sum", text) or says("topic.network", text) for text in texts):
            return False
        if len({reading_in(text) for text in texts} - {None}) > 1:
            return True
        groups = {concession.group_in(text) for text in texts} - {None}
        return len({sizes_in(text) for text in texts} - {None}) > 2 or (
            len(groups) > 1 and _topic(placed, "") == "concession"
        )

    def take_table(self, placed: Placed) -> None:
        """Read a table, or record why it was left."""
        assert isinstance(placed.block, Table)
        grids = grids_of(placed.block)
        setting = self.setting(placed, grids)
        self.accounts.append(setting.account)
        if setting.rule.holds == "ignore":
            self.leave(setting.account, "the operator file says to ignore it", understood=True)
            return
        try:
            self._read_table(
                placed.block, [net_grid(setting.with_units(grid)) for grid in grids], setting
            )
        except NotUnderstoodError as error:
            aside = _aside(placed, grids)
            self.leave(
                setting.account,
                f"it holds {ASIDES[aside]}" if aside else str(error),
                understood=bool(aside),
            )

    def leave(self, account: TableAccount, reason: str, *, understood: bool) -> None:
        """Record a price table that does not enter the tariff."""
        account.holds = "left out" if understood else "not understood"
        account.reasons.append(reason)
        self.unread.append(
            UnreadTable(
                title=account.title,
                reason=reason,
                understood=understood,
                rows=account.rows,
                place=account.place,
            )
        )
        if not understood:
            message = f"The table {account.title!r} was not understood: {reason}."
            self.findings.append(doubt("table_not_understood", message, account.place))

    def _read_table(self, table: Table, grids: list[Grid], setting: Setting) -> None:
        holds = setting.rule.holds
        header = " ".join(grid.header for grid in grids)
        if self.has_formula and holds in (None, "charge") and self._read_parameters(grids, setting):
            return
        is_concession = (
            _topic(setting.placed, header) == "concession" or says("concession.inhabitants", header)
        ) and not says("column.price", header)
        if holds == "charge" or not (holds or is_concession):
            found, grids = _tier_candidates(table, grids, setting)
            self.candidates += found
            setting.account.holds = "network charge" if found else setting.account.holds
        items = [item for grid in grids for item in items_of(grid)]
        if items:
            self._read_items(items, setting, header)
        read = {entry.text for item in items for entry in (item.entry, item.entry.gross) if entry}
        if strays := [text for text in _loose_prices(grids) if text not in read]:
            raise NotUnderstoodError(f"the price in {strays[0]!r} belongs to no column of prices")

    def _read_parameters(self, grids: list[Grid], setting: Setting) -> bool:
        items = [item for grid in grids for item in items_of(grid, money_only=False)]
        parameters = sigmoid.parameters_in(items, setting)
        names = {parameter.name for parameter in parameters}
        # Two columns of tiers may be called "Verteilnetz" and "Transportnetz" too.
        if len(names) < 2 or (len(names) == 2 and len(parameters) > 4):
            return False
        setting.account.holds = "sigmoid parameters"
        self.parameters += parameters
        return True

    def _read_items(self, items: list[Item], setting: Setting, header: str) -> None:
        placed, account, holds = setting.placed, setting.account, setting.rule.holds
        topic = _topic(placed, header)
        aside = None if holds else _aside(placed, []) or aside_in(fold(items[0].corner))
        if (
            aside
            and not (topic == "concession" and aside == "levy")
            and not any(says("topic.metering", i.texts[0]) for i in items)
        ):
            raise NotUnderstoodError(f"it holds {ASIDES[aside]}")
        if all(is_gross(item.texts[1]) or is_gross(item.texts[0]) for item in items):
            raise NotUnderstoodError("it has gross prices and no net ones")
        items = [item for item in items if not _is_beside_the_point(item, self.year)]
        rates = [item for item in items if holds == "concession" or _is_rate(item, topic)]
        prices = [item for item in items if item not in rates and item.kind == "price"]
        standing = [
            item
            for item in items
            if holds != "fees" and flat.is_standing_charge(item) and (prices or topic != "metering")
        ]
        fees = [item for item in items if item not in (*rates, *prices, *standing)]
        read = [metering.read_fee(item, setting) for item in fees]
        is_flat = all(flat.is_flat_price(item) or topic == "network" for item in prices)
        if prices and (not is_flat or any(entry.fee.kind == "other" for entry in read)):
            raise NotUnderstoodError("it has prices for each kWh or kW, but no tier bounds")
        unplaced = [entry for entry in read if entry.fee.kind == "other"]
        if unplaced and len(unplaced) == len(read) and topic != "service" and holds != "fees":
            raise NotUnderstoodError("nothing tells what its prices are for")
        self.candidates += [flat.flat_charge(item, setting) for item in prices]
        self.rates += concession.table_rates(rates, setting)
        self.standing += [flat.standing_charge(item, setting) for item in standing]
        self.fees += read
        account.columns += metering.account_of(fees, read)
        kinds = {"network charge": prices or standing, "concession fees": rates, "fees": fees}
        account.holds = (
            " and ".join(name for name, found in kinds.items() if found) or account.holds
        )

    def take_paragraph(self, placed: Placed, lead: str) -> None:
        """Read the prices in running text. `lead` is the folded paragraph before it."""
        assert isinstance(placed.block, Paragraph)
        if (
            not any(sign in placed.folded for sign in ("€", "eur", "ct", "cent"))
            and not self.has_formula
        ):
            return
        setting = self.setting(placed, [])
        if self.has_formula:
            found = sigmoid.parameters_in(list(sigmoid.sentence_items(placed.block)), setting)
            self.parameters += found
            if found:
                return
        for items in items_in(placed.block):
            try:
                self._read_sentence(items, setting, lead)
            except NotUnderstoodError as error:
                self.findings.append(
                    doubt(
                        "price_not_understood",
                        f"A price in the text was not understood: {error}.",
                        items[0].entry.place,
                    )
                )

    def _read_sentence(self, items: list[Item], setting: Setting, lead: str) -> None:
        placed, sentence = setting.placed, fold(items[0].corner)
        topic = first_of("topic", TOPICS[:1], placed.folded) or _topic(placed, "")
        if sentence.startswith(("-", "•")) and says("topic.concession", lead):
            topic = "concession"
        aside = aside_in(sentence) or _aside(placed, [])
        rates = [
            item
            for item in items
            if _is_rate(item, topic) and (not aside or says("topic.concession", sentence))
        ]
        if rates:
            self.rates += concession.sentence_rates(rates, setting, lead)
        for item in () if aside and not says("topic.metering", sentence) else items:
            if item in rates:
                continue
            if flat.is_flat_price(item):
                self.in_sentences.append(flat.flat_charge(item, setting))
            elif flat.is_standing_charge(item):
                self.standing.append(flat.standing_charge(item, setting))
            elif item.kind == "amount":
                self._read_worded_fee(_with_its_words(item, items), setting)

    def _read_worded_fee(self, item: Item, setting: Setting) -> None:
        read = metering.read_fee(item, setting)
        if read.fee.kind == "other" and says("topic.network", item.texts[0]):
            raise NotUnderstoodError(
                f"{item.entry.text} is called a network charge, outside any example"
            )
        self.fees.append(read)


def _tier_candidates(
    table: Table, grids: list[Grid], setting: Setting
) -> tuple[list[Candidate], list[Grid]]:
    """The charges of a table with tiers in its rows or else in its columns, and what remains."""
    problem = None
    for turned in (False, True):
        setting.account.reasons.clear()
        setting.account.columns.clear()
        try:
            read = [
                read_tiers(grid, setting) for grid in (_turned(table, setting) if turned else grids)
            ]
        except NotUnderstoodError as error:
            problem = problem if turned else error
            continue
        if found := [candidate for charges, _ in read for candidate in charges]:
            setting.account.reasons += ["its tiers stand in columns"] * turned
            return found, [grid for _, rest in read for grid in rest]
    if problem:
        raise problem
    return [], grids


def _turned(table: Table, setting: Setting) -> list[Grid]:
    if not 1 < len(table.rows) <= MAX_TURNED_ROWS or len(table.rows[0]) <= 2:
        return []
    if not says("unit.measure", fold(" ".join(cell.text for row in table.rows for cell in row))):
        return []
    return [net_grid(setting.with_units(grid)) for grid in grids_of(transposed(table))]


def _is_zone_working(grids: list[Grid]) -> bool:
    return any(says("column.working", column.head) for grid in grids for column in grid.columns)


def _topic(placed: Placed, header: str) -> str | None:
    """The topic of the nearest heading that names one alone, or else of the nearest with any."""
    for text in (header, *placed.headings()):
        named = [topic for topic in TOPICS if says(f"topic.{topic}", text)]
        if named and (text is not header or named[0] == "concession"):
            return named[0]
    return None


def _aside(placed: Placed, grids: list[Grid]) -> str | None:
    """The side price that the header or a heading announces, unless a nearer one says otherwise."""
    for text in (*(grid.header for grid in grids), *placed.headings()):
        if not says("topic.several", text) and (aside := aside_in(text)):
            return aside
        if text in placed.headings() and first_of("topic", TOPICS[:-1], text):
            break
    return None


def _is_rate(item: Item, topic: str | None) -> bool:
    """A price of the concession fee."""
    if item.kind not in ("price", None) or (item.unit and item.unit.measure != "energy"):
        return False
    own = " ".join(item.texts[:3])
    if says("topic.concession", own):
        return True
    if says("column.price", own):
        return False
    by_group = item.kind == "price" and concession.group_in(own) in ("cooking", "special")
    return (
        topic == "concession" and (item.kind == "price" or (item.entry.value or 0) < 1)
    ) or by_group


def _is_beside_the_point(item: Item, year: int | None) -> bool:
    """A column of last year's fees, or a gross price whose net twin is missing."""
    column = item.texts[1]
    last_year = year is not None and str(year - 1) in column and str(year) not in column
    return (
        last_year
        or says("topic.earlier_year", column)
        or is_gross(column)
        or item.kind == "percent"
    )


def _loose_prices(grids: list[Grid]) -> Iterator[str]:
    """Cells that hold a price, in columns that were not taken for prices or with words around it."""
    for column in (column for grid in grids for column in grid.columns):
        if column.unit and not column.unit.money:
            continue
        for entry in column.entries:
            worded = column.has_money and not entry.figure and says("cell.price", entry.folded)
            if worded or (
                not column.has_money
                and is_figure(entry.text)
                and is_price(entry.text)
                and says("unit.currency", entry.folded)
            ):
                yield entry.text


def _with_its_words(item: Item, items: list[Item]) -> Item:
    """A fee's words stand before it, or after it where all the sentence's prices have words there.

    The sentence's start names the kind of fee for all of them, but only the first one's customer.
    """
    follow = all(says("fee.follows", fold(other.after)) for other in items)
    words = (item.after if follow else item.row).strip(" .,") or item.row
    lead = fold(items[0].row)
    if not follow:
        lead = without("reading.any", without_customers(lead))
    return Item(item.entry, item.unit, words, corner=lead, after=item.after)
