"""Decisions follow their printed figures to a new reading, and to no other figures."""

from decimal import Decimal

import pytest

from preisblatt.store import correct
from preisblatt.store.decisions.anchors import anchor_of
from preisblatt.store.decisions.continuity import renewals
from preisblatt.store.decisions.corrections import apply_corrections, find_value
from preisblatt.tariff import (
    Acceptance,
    Charge,
    Correction,
    Fee,
    Finding,
    Origin,
    Place,
    Printed,
    Tariff,
    Tier,
    UnreadTable,
)
from tests.store.sheets import RLM, codes, sheet, slp


def line(number, source=None):
    return Place(line=number, source=source)


def cell(row, worksheet="Gas"):
    return Place(cell=f"{worksheet}!C{row}")


def box(row, left=300):
    return Place(page=1, box=(left, 12 * row, left + 30, 12 * row + 9))


each_format = pytest.mark.parametrize("at", [line, cell, box])


def origins(text, place):
    return {"price": Origin(text=text, value=text.replace(",", "."), place=place)}


def fee(text, place, kind="device", **fields):
    return Fee(kind=kind, price=text.replace(",", "."), origins=origins(text, place), **fields)


def carried(old, new):
    """Whether each finding of `new` is covered by an acceptance of all that `old` has."""
    accepted = [finding.fingerprint for finding in old.findings]
    old.acceptances = [Acceptance(document=old.document_id, findings=accepted, reason="Seen.")]
    for renewal in renewals(old, new):
        accepted = renewal.findings
    return [finding.fingerprint in accepted for finding in new.findings]


class TestCorrections:
    def corrected(self, old, path, new):
        """The prices of `new` under a correction that was made for a path of `old`."""
        value = find_value(old, path)
        made = {"was": str(value.number), "figure": anchor_of(old, value)}
        apply_corrections(new, [Correction(document="a", path=path, value="1", reason="x", **made)])
        return [fee.price for fee in new.fees]

    @each_format
    def test_equal_fees_in_another_order(self, at):
        old = Tariff(fees=[fee("90,00", at(3)), fee("90,00", at(4))])
        new = Tariff(fees=[fee("90,00", at(4)), fee("90,00", at(3))])
        assert self.corrected(old, "fees.1.price", new) == [90, 1]

    def test_equal_figures_in_a_pdfs_row_are_told_by_their_column(self):
        old = Tariff(fees=[fee("90,00", box(3, 400))])
        new = Tariff(fees=[fee("90,00", box(3, left)) for left in (500, 300, 401)])
        assert self.corrected(old, "fees.1.price", new) == [90, 90, 1]

    @pytest.mark.parametrize("lines", [[4], [3, 3]], ids=["gone", "in doubt"])
    def test_no_other_figure_is_set_in_its_stead(self, lines):
        new = Tariff(fees=[fee("90,00", line(number)) for number in lines])
        assert 1 not in self.corrected(Tariff(fees=[fee("90,00", line(3))]), "fees.1.price", new)
        assert codes(new) == ["correction_not_applied"]

    def test_a_merged_tariffs_figure_is_named_within_its_own_document(self, desk):
        services = "Sonstige Leistungen\n\nSperrung: 40,00 €; Entsperrung: 40,00 €\n"
        desk.take(a=sheet(slp(), services.partition(";")[0]), b=sheet(RLM, services))
        tariff = correct(desk.current, "fees.3.price", "45,00", reason="A misprint.").tariff
        assert [fee.price for fee in tariff.fees] == [40, 40, 45]
        assert 'figure = "line 22, 2 of 2"' in desk.decisions.read_text("utf-8")


class TestFindingsOnValues:
    def mismatch(self, fees, number, unit="€/year", gross="170,10"):
        path = f"fees.{number}.price"
        message = f"{path} is {fees[number - 1].price} {unit}, but the sheet prints {gross}."
        finding = Finding(code="gross_mismatch", message=message, values=[path])
        return Tariff(fees=fees, findings=[finding])

    @each_format
    @pytest.mark.parametrize("unit", ["€/year", "€/event", "€"])
    def test_another_number_or_period_is_the_same_finding(self, at, unit):
        one, other = fee("90,00", at(3)), fee("90,00", at(4))
        assert carried(self.mismatch([one, other], 1), self.mismatch([other, one], 2, unit))[0]

    @each_format
    @pytest.mark.parametrize("number", [1, 2])
    def test_an_equal_fee_elsewhere_is_not(self, at, number):
        one, other = fee("90,00", at(3)), fee("90,00", at(4))
        fees = [other, one] if number == 1 else [one, other]
        assert carried(self.mismatch([one, other], 1), self.mismatch(fees, number)) == [False]

    def test_nor_is_the_same_line_of_another_document(self):
        fees = [fee("90,00", line(3)), fee("90,00", line(3, source=0))]
        assert carried(self.mismatch(fees, 1), self.mismatch(fees, 2)) == [False]

    def test_nor_is_another_gross_price(self):
        fees = [fee("90,00", line(3))]
        assert carried(self.mismatch(fees, 1), self.mismatch(fees, 1, gross="1,07")) == [False]


class TestOpenPrices:
    def still_open(self, *figures, title="Tafel"):
        printed = [origins(text, place)["price"].printed() for text, place in figures]
        message = f"The table {title!r} has prices in no account."
        finding = Finding(code="table_not_understood", message=message, figures=printed)
        return Tariff(findings=[finding])

    def unread(self, code, place, message="It was not understood.", **fields):
        return Tariff(findings=[Finding(code=code, message=message, place=place)], **fields)

    def table(self, at, **fields):
        rows = [["Alpha", "12,50 €"], ["Beta", "19,35 €"]]
        table = UnreadTable(title="Tafel", reason="", understood=False, rows=rows, place=at(10))
        return self.unread("table_not_understood", at(10), unread_tables=[table], **fields)

    @each_format
    def test_the_cells_of_an_accepted_table(self, at):
        new = self.still_open(("12,50", at(11)), ("19,35", at(12)), title="Another title")
        assert carried(self.table(at, fees=[fee("1,00", at(15))]), new) == [True]

    @each_format
    @pytest.mark.parametrize(
        ("text", "row"),
        [("2,50", 12), ("7,00", 12), ("12,50", 5), ("12,50", 20)],
        ids=["part of a figure", "no cell", "above", "beyond another table"],
    )
    def test_one_other_figure_keeps_the_finding_open(self, at, text, row):
        new = self.still_open(("12,50", at(11)), (text, at(row)))
        assert carried(self.table(at, fees=[fee("1,00", at(15))]), new) == [False]

    def test_so_does_another_worksheet(self):
        assert carried(self.table(cell), self.still_open(("12,50", cell(11, "Strom")))) == [False]

    @pytest.mark.parametrize(("kind", "holds"), [("service", True), ("device", False)])
    def test_a_price_that_drops_out_of_the_bills_is_news(self, kind, holds):
        old = self.table(line, fees=[fee("12,50", line(10), kind)])
        assert carried(old, self.still_open(("12,50", line(10)))) == [holds]

    @pytest.mark.parametrize(("row", "holds"), [(10, True), (12, False)])
    def test_a_sentence_covers_no_other(self, row, holds):
        new = self.still_open(("3,00", line(10)), ("4,00", line(row)))
        assert carried(self.unread("price_not_understood", line(10)), new) == [holds]

    @pytest.mark.parametrize(("title", "holds"), [("Tafel", True), ("Anhang", False)])
    def test_a_passage_covers_what_stands_under_its_heading(self, title, holds):
        old = self.unread("table_not_found", line(10), "The text under 'Tafel' holds figures.")
        assert carried(old, self.still_open(("3,00", line(12)), title=title)) == [holds]

    @pytest.mark.parametrize(("row", "holds"), [(11, True), (14, False)])
    def test_a_column_covers_the_rows_of_its_tiers(self, row, holds):
        tiers = [Tier(up_to=None, base=0, price=2, origins=origins("2", line(11)))]
        charge = Charge(
            customer="slp", quantity="energy", model="steps", tiers=tiers, place=line(10)
        )
        old = self.unread("unknown_column", line(10), charges=[charge])
        assert carried(old, self.still_open(("3,00", line(row)))) == [holds]

    def test_listed_figures_cover_fewer_and_never_more(self):
        few, many = (
            self.still_open(*[("3,00", line(row)) for row in rows], title=title)
            for rows, title in (([3], "Few"), ([3, 4], "Many"))
        )
        assert carried(many, few) == [True]
        many.findings[0].message = few.findings[0].message
        assert carried(few, many) == [False]

    def test_a_figure_without_a_place_is_never_covered(self):
        new = self.still_open(("12,50", line(11)))
        new.findings[0].figures = [Printed(text="12,50", value=Decimal("12.50"))]
        assert carried(self.table(line), new) == [False]


@pytest.mark.parametrize(
    ("lacking", "fees", "holds"),
    [
        ("meter operation", [], True),
        ("reading", [], False),
        ("meter operation", [fee("200,00", line(3), "operation", customer="rlm")], False),
    ],
)
def test_a_gap_in_metering_holds_under_its_new_code_unless_it_grew(lacking, fees, holds):
    before = "No whole SLP bill with a meter comes out: no fee for meter operation was read."
    now = f"The sheet has a section 'Messung', but no {lacking} was read."
    old = Tariff(fees=fees, findings=[Finding(code="metering_incomplete", message=before)])
    assert carried(old, Tariff(findings=[Finding(code="empty_section", message=now)])) == [holds]
