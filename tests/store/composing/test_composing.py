"""Copies, revisions, rivals and parts."""

from decimal import Decimal

import pytest

from preisblatt import CalculationError, calculate, revalidate
from preisblatt.store import DecisionError, accept, correct, load, source_locations, withdraw
from preisblatt.tariff import values
from tests.store.sheets import METERING, RLM, SLOT, codes, revised, sheet, slp
from tests.support.folders import SHEETS, needs_shared

OCTOBER, DECEMBER = "15.10.2025", "15.12.2025"


def outcomes(records):
    return {name: record.outcome for name, record in records.items()}


def second_price(tariff):
    return str(tariff.charges[0].tiers[1].price)


def test_the_same_document_twice_is_read_once_under_its_plainest_name(desk):
    records = desk.take(**{"a (1)": sheet(), "a": sheet()})
    assert outcomes(records) == {"a": "current", "a (1)": "copy"}
    assert (desk.names(), desk.tariff().source.name) == ([SLOT], "a.txt")


def test_equal_figures_under_other_labels_are_one_tariff(desk):
    text = sheet(slp(), METERING)
    records = desk.take(a=text, b="\n\n" + text.replace("G 10 bis G 25", "G10 - G25"))
    assert sorted(outcomes(records).values()) == ["copy", "current"]
    assert (desk.tariff().findings, desk.tariff().further_sources) == ([], [])


def test_a_correction_turns_no_copy_into_a_rival(desk):
    text = sheet(slp(), METERING)
    desk.take(a=text, b="\n" + text, extract=sheet())
    decided = correct(desk.store / SLOT, "fees.1.price", "12,50", reason="See the erratum.")
    assert (decided.tariff.fees[0].price, decided.tariff.findings) == (Decimal("12.50"), [])


def test_an_extract_is_a_copy_of_the_whole_sheet(desk):
    records = desk.take(whole=sheet(slp(), RLM), extract=sheet())
    assert outcomes(records) == {"whole": "current", "extract": "copy"}


def test_the_later_issue_is_current_and_says_why(desk):
    records = desk.take(new=sheet(revised(), issued=DECEMBER), old=sheet(issued=OCTOBER))
    assert outcomes(records) == {"new": "current", "old": "superseded"}
    tariff = revalidate(desk.tariff())
    assert (second_price(tariff), tariff.verdict) == ("1.900", "consistent")
    assert "issued on 2025-12-15, the other on 2025-10-15" in tariff.findings[0].message
    assert records["old"].warnings == records["new"].warnings == [tariff.findings[0].message]


def test_a_superseded_document_is_kept_and_can_never_be_used(desk):
    kept = desk.take(new=sheet(revised(), issued=DECEMBER), old=sheet(issued=OCTOBER))["old"].tariff
    assert desk.names() == [SLOT]
    assert second_price(load(kept)) == "1.800"
    assert not revalidate(load(kept)).usable
    with pytest.raises(DecisionError, match="not the current tariff"):
        accept(kept, reason="I prefer it.")


def test_the_document_that_now_lies_at_a_path_is_current(desk):
    for text, price in ((sheet(), "1.800"), (sheet(revised()), "1.900"), (sheet(), "1.800")):
        desk.take(a=text)
        assert (second_price(desk.tariff()), desk.tariff().verdict) == (price, "consistent")
    assert "under the same file name" in desk.tariff().findings[0].message


def test_an_earlier_issue_at_the_same_path_does_not_take_over(desk):
    desk.take(a=sheet(revised(), issued=DECEMBER))
    assert desk.take(a=sheet(issued=OCTOBER))["a"].outcome == "superseded"


@pytest.mark.parametrize(
    ("first", "second", "doubt"),
    [
        (sheet(), sheet(revised()), "nothing shows"),
        (sheet(), sheet(revised(), issued=DECEMBER), "nothing shows"),
        (sheet(slp(), METERING), sheet(slp(), METERING.replace("12,00", "13,00")), "nothing shows"),
        (sheet(slp(), RLM, issued=OCTOBER), sheet(revised(), issued=DECEMBER), "lacks a kind"),
        (sheet(slp(), METERING, issued=OCTOBER), sheet(issued=DECEMBER), "lacks a kind"),
        (sheet(issued=OCTOBER), sheet("Die Preise zeigt das Bild.", issued=DECEMBER), "nothing"),
    ],
    ids=["undated", "one dated", "one fee", "fewer charges", "fewer fees", "nothing read"],
)
def test_rivals_that_nothing_decides_ask_for_review(desk, first, second, doubt):
    records = desk.take(a=first, b=second)
    assert sorted(outcomes(records).values()) == ["current", "rival"]
    (finding,) = revalidate(desk.tariff()).open_findings
    assert finding.code == "rival_document"
    assert doubt in finding.message
    assert all(record.tariff.is_file() for record in records.values())


def test_an_accepted_rivalry_does_not_cover_a_third_document(desk):
    desk.take(a=sheet(issued=OCTOBER), b=sheet(revised()))
    assert accept(desk.current, reason="b is a draft.").tariff.usable
    desk.take(c=sheet(slp("2,200", "2,000", "1,900")))
    assert ["c.txt" in finding.message for finding in desk.tariff().open_findings] == [True]


def test_withdrawing_the_current_document_makes_its_rival_current(desk):
    desk.take(a=sheet(issued=OCTOBER), b=sheet(revised()))
    kept = withdraw(desk.current, reason="It is a draft.").path
    assert outcomes(desk.take()) == {"a": "withdrawn", "b": "current"}
    assert (second_price(desk.tariff()), desk.tariff().findings) == ("1.900", [])
    assert "It is a draft." in load(kept).findings[0].message


def test_a_withdrawal_can_be_taken_back(desk):
    desk.take(a=sheet())
    withdraw(desk.current, reason="Not our network.")
    assert (outcomes(desk.take()), desk.names()) == ({"a": "withdrawn"}, [])
    desk.decisions.unlink()
    desk.take()
    assert list(desk.current.parent.iterdir()) == [desk.current]


def test_parts_make_one_tariff_whose_places_name_their_sources(desk):
    assert desk.take(fees=sheet(METERING))["fees"].verdict == "review"
    assert set(outcomes(desk.take(slp=sheet(), rlm=sheet(RLM))).values()) == {"part"}
    tariff = revalidate(desk.tariff())
    assert (tariff.verdict, tariff.findings) == ("consistent", [])
    assert calculate(tariff, kwh=20_000).network == Decimal("390.00")
    assert calculate(tariff, kwh=1_000_000, kw=100).network == Decimal("6170.00")
    locations = source_locations(desk.current)
    for origin in filter(None, (value.origin for value in values(tariff))):
        index = origin.place.source
        source = tariff.source if index is None else tariff.further_sources[index]
        lines = locations[source.sha256].path.read_text(encoding="utf-8").splitlines()
        assert origin.text in lines[origin.place.line - 1]


def test_a_revision_replaces_its_own_part_alone(desk):
    records = desk.take(
        old=sheet(issued=OCTOBER), new=sheet(revised(), issued=DECEMBER), rlm=sheet(RLM)
    )
    assert outcomes(records) == {"old": "superseded", "new": "part", "rlm": "part"}
    assert (second_price(desk.tariff()), len(desk.tariff().charges)) == ("1.900", 3)


def test_the_fees_on_a_sheet_for_one_class_hold_for_that_class(desk):
    desk.take(slp=sheet(slp(), METERING), rlm=sheet(RLM))
    with pytest.raises(CalculationError):
        calculate(desk.tariff(), kwh=2_000_000, kw=900, meter="G25")
    desk.take(rlm=sheet(RLM, METERING.replace("30,00", "90,00")))
    assert calculate(desk.tariff(), kwh=20_000, meter="G25").metering == 30
    assert calculate(desk.tariff(), kwh=2_000_000, kw=900, meter="G25").metering == 90


@pytest.mark.parametrize(
    ("first", "second", "subject"),
    [
        ((slp(), METERING), (METERING.replace("12,00", "14,00"),), "(12.00 and 14.00)"),
        ((slp(), "Zzgl. 19 % Umsatzsteuer."), (RLM, "Zzgl. 16 % Umsatzsteuer."), "vat_rate"),
    ],
    ids=["fee", "vat"],
)
def test_parts_that_disagree_ask_for_review(desk, first, second, subject):
    desk.take(a=sheet(*first), b=sheet(*second))
    tariff = revalidate(desk.tariff())
    assert tariff.verdict == "review"
    assert subject in tariff.findings[codes(tariff).index("parts_disagree")].message


def test_decisions_on_a_merged_tariff_reach_the_right_part(desk):
    records = desk.take(slp=sheet(slp(), METERING), rlm=sheet(RLM, METERING))
    tariff = correct(desk.current, "fees.4.price", "31", reason="Misread.").tariff
    assert [str(fee.price) for fee in tariff.fees] == ["12.00", "30.00", "12.00", "31"]
    assert [(c.path, c.document) for c in tariff.corrections] == [
        ("fees.4.price", records["rlm"].sha256)
    ]
    assert 'path = "fees.2.price"' in desk.decisions.read_text()

    moved = correct(desk.current, "status", "provisional", reason="See the letter.")
    assert (len(moved.tariff.charges), desk.current.exists()) == (3, False)
    with pytest.raises(DecisionError, match="name the document"):
        withdraw(moved.path, reason="Wrong.")
    withdraw(moved.path, reason="Wrong.", document=records["rlm"].sha256[:12])
    assert len(load(moved.path).charges) == 1


def test_the_acceptance_of_a_merged_tariff_survives(desk):
    desk.take(slp=sheet(slp(third="2,700")), rlm=sheet(RLM))
    assert accept(desk.current, reason="As printed.").accepted
    desk.current.unlink()
    assert desk.take()["slp"].usable


@needs_shared
def test_meissens_two_files_make_one_tariff(desk):
    (path,) = desk.ingest(*SHEETS.glob("retyped/meissen-*.txt")).tariffs
    tariff = revalidate(load(path))
    assert [charge.key for charge in tariff.charges] == ["slp.energy", "rlm.energy", "rlm.capacity"]
    assert (tariff.verdict, len(tariff.concession_fees)) == ("consistent", 3)


@needs_shared
def test_a_published_sheet_as_pdf_and_as_text_is_one_tariff(desk):
    published = SHEETS / "published"
    run = desk.ingest(*published.glob("*.txt"), *published.glob("*--office.pdf"))
    assert {record.outcome for record in run.records} == {"current", "copy"}
    assert run.verdicts == {"verified": 3, "consistent": 1, "sheet_error": 1}
