"""Sentences without a price that change what the fees mean."""

from collections.abc import Iterator
from dataclasses import dataclass

from preisblatt.extract import Paragraph
from preisblatt.normalize.arrange.setting import Setting
from preisblatt.normalize.collect.items import Item
from preisblatt.tariff import Place
from preisblatt.vocabulary import fold, pattern, says
from preisblatt.vocabulary.rules import Label, parse
from preisblatt.vocabulary.sentences import sentences


@dataclass(frozen=True, slots=True)
class Remark:
    """One sentence about metering."""

    label: Label
    before: Label
    """The sentence before it in its paragraph."""
    place: Place | None
    setting: Setting

    def names(self, kind: str) -> list[str]:
        return self.label.get(kind, "own", "included")

    def is_note_on(self, item: Item) -> bool:
        """It stands in a footnote whose mark a price has."""
        return any(self.label.text in item.setting.placed.notes.get(m, "") for m in item.marks)

    @property
    def names_both(self) -> bool:
        """It speaks of billing too."""
        return says("remark.both", self.label.folded)

    @property
    def may_mean_billing(self) -> bool:
        """It multiplies the reading, and its paragraph says something unknown of billing."""
        is_told = self.names_both or "billing" in (*self.pays, *self.unchanged)
        is_named = says("remark.both", self.setting.placed.folded)
        return self.counts_each_reading and is_named and not is_told

    @property
    def unchanged(self) -> set[str]:
        """The kinds of fee that stay as they are, by any clause of its paragraph."""
        clauses = pattern("remark.border").split(self.setting.placed.folded)
        staying = (clause for clause in clauses if says("remark.unchanged", clause))
        return {kind for clause in staying for kind in parse(clause).get("pays")}

    @property
    def pays(self) -> list[str]:
        return self.names("pays") + self.before.get("pays", "own", "included")

    @property
    def customers(self) -> list[str]:
        """The class that it names, or else the nearest heading that names any."""
        headings = (parse(heading.text) for heading in self.setting.placed.own_headings())
        named = (label.get("customer") for label in (self.label, self.before, *headings))
        return next(filter(None, named), [])

    @property
    def counts_each_reading(self) -> bool:
        """ "Bei monatlicher Ablesung fällt der Betrag je Ablesung an." """
        periods = self.label.get("period")
        again = self.label.has("relation", "further")
        is_about = {"reading", "billing"} & set(self.pays) or self.label.has("frequency")
        return (
            bool(is_about)
            and not self.label.has("when", "unpriced")
            and ("multiplied" in periods or "event" in periods or (again and "year" not in periods))
        )

    @property
    def includes(self) -> bool:
        """ "Datenspeicher und Modem sind im Preis enthalten." """
        relations = self.label.get("relation")
        return "contained" in relations and not {"apart", "surcharge"} & set(relations)

    @property
    def speaks_of_cost(self) -> bool:
        is_said = says("remark.cost", self.label.folded) or says("cell.price", self.before.text)
        return is_said and not self.label.has("relation", "apart")


def remarks_in(settings: list[Setting], with_fees: set[Setting]) -> Iterator[Remark]:
    """The sentences under a heading on metering or after its fees, and notes on it elsewhere."""
    follows = False
    for setting in settings:
        block = setting.placed.block
        follows = setting in with_fees or (follows and not setting.placed.heading)
        is_near = follows or setting.topic == "metering"
        if isinstance(block, Paragraph) and (
            is_near or says("remark.anywhere", setting.placed.folded)
        ):
            before = parse("")
            for offset, text in sentences(block.text):
                if says("remark.subject", fold(text)):
                    label = parse(text)
                    if not (says("cell.price", text) and says("cell.money", label.folded)):
                        yield Remark(label, before, block.line_at(offset).place, setting)
                    before = label
