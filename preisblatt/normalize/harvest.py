"""What the readers of a sheet's tables and sentences have found."""

from dataclasses import dataclass, field

from preisblatt.extract import Table
from preisblatt.extract.operators import OperatorFile, TableRule
from preisblatt.normalize.account import TableAccount, doubt
from preisblatt.normalize.areas import Areas
from preisblatt.normalize.charges import flat, sigmoid
from preisblatt.normalize.charges.candidate import Candidate
from preisblatt.normalize.fees import metering
from preisblatt.normalize.grid import Grid
from preisblatt.normalize.outline import Placed
from preisblatt.normalize.setting import Setting, merged_rule, rules_for
from preisblatt.tariff import ConcessionFee, Finding, UnreadTable
from preisblatt.vocabulary import says

NO_RULE = TableRule(match="-")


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
        rules = rules_for(self.operator, placed, grids)
        account.rules = [rule.match for rule in rules]
        return Setting(
            placed,
            self.areas,
            self.year,
            self.text,
            merged_rule(rules) if rules else NO_RULE,
            account,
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
