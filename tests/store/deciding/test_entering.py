"""Whole tables that a person enters: how they are checked, kept, undone and remembered."""

import re
from decimal import Decimal

import pytest

import preisblatt
from preisblatt import DecisionError
from preisblatt.store import accept, check, correct, draft, enter, load
from preisblatt.store.deciding import Workbench, dismiss, revisions, undo
from preisblatt.tariff import Parts
from tests.store.sheets import METERING, RIGHT_EXAMPLE, RLM, SLOT, Desk, codes, sheet, slp

NEXT_YEAR = SLOT.replace("2026", "2027")
TYPES = "Messstellenbetrieb\n\nAusführung\tEntgelt in €/a\nTyp A\t{}\nTyp B\t{}\n"
CODED = "Tafel für Haushalte\n\nKennung\tMenge\tX\tY\nK\t10.000\t{}\t{}\nL\t50.000\t{}\t{}\n"


def types(small="14,35", large="38,60", **head):
    return sheet(slp(), TYPES.format(small, large), **head)


def meter(price, smallest, largest):
    sizes = {"meter_from": smallest, "meter_to": largest}
    return {"kind": "operation", "price": price, "period": "year", "includes_reading": True} | sizes


def meters(small="14.35", large="38.60"):
    return {"fees": [meter(small, "2.5", "6"), meter(large, "10", "25")]}


def charge(*tiers, model="steps", customer="slp", quantity="energy"):
    rows = [dict(zip(("up_to", "base", "price"), tier, strict=True)) for tier in tiers]
    return {
        "charges": [{"customer": customer, "quantity": quantity, "model": model, "tiers": rows}]
    }


STEPS = ((10000, 10, "2.000"), (50000, 30, "1.800"), (1500000, 80, "1.700"))


def metering(desk, size, slot=SLOT):
    return str(preisblatt.calculate(load(desk.store / slot), kwh=5000, meter=size).metering)


def open_codes(tariff):
    return {finding.code for finding in tariff.open_findings}


@pytest.fixture
def taught(desk):
    assert not desk.take(a=types())["a"].usable
    enter(desk.current, meters(), reason="The legend is in the contract.", by="billing")
    return desk


def test_an_entry_is_trusted_and_stays_so(taught):
    for _ in range(2):
        assert (taught.tariff().verdict, metering(taught, "G16")) == ("consistent", "38.60")
        assert all(result.passed for result in check([taught.store]))
        assert taught.take()["a"].usable
    tariff = taught.tariff()
    assert [(entry.reason, entry.by) for entry in tariff.entries] == [
        ("The legend is in the contract.", "billing")
    ]
    assert [fee.origins["price"].text for fee in tariff.fees] == ["14,35", "38,60"]
    assert all(fee.origins["price"].place.line for fee in tariff.fees)


def test_two_digits_swapped_fail_the_check_and_teach_nothing(desk):
    desk.take(a=types())
    tariff = enter(desk.current, meters(small="14.53"), reason="Typed.").tariff
    messages = " ".join(finding.message for finding in tariff.open_findings)
    assert "fees.1.price was entered as 14.53" in messages
    assert "no account (14,35)" in messages
    assert not next(check([desk.store])).passed
    assert not (desk.store / "operators").exists()
    assert enter(desk.current, meters(), reason="Typed again.").tariff.verdict == "consistent"


def test_next_years_sheet_reads_unaided_and_the_lesson_holds_no_price(taught):
    record = taught.take(b=types("15,10", "41,20", start="01.01.2027"))["b"]
    assert (record.verdict, metering(taught, "G4", NEXT_YEAR)) == ("consistent", "15.10")
    assert metering(taught, "G25", NEXT_YEAR) == "41.20"
    assert "taught" in codes(load(taught.store / NEXT_YEAR))
    (file,) = (taught.store / "operators").iterdir()
    assert not re.search(r"14[.,]35|38[.,]6", file.read_text("utf-8"))


@pytest.mark.parametrize(
    "table",
    [
        TYPES.replace("Typ A", "Typ C").format("15,10", "41,20"),
        TYPES.format("15,10", "41,20") + "Typ C\t99,00\n",
        TYPES.replace("€/a", "€/Monat").format("1,10", "3,20"),
    ],
)
def test_another_layout_asks_again(taught, table):
    assert not taught.take(b=sheet(slp(), table, start="01.01.2027"))["b"].usable
    assert "layout_changed" in codes(load(taught.store / NEXT_YEAR))


def test_a_lesson_reaches_the_operators_other_sheets_at_once_and_no_others(desk):
    desk.take(a=types(), b=types("15,10", "41,20", start="01.01.2027"), c=sheet(operator="Au GmbH"))
    with revisions() as made:
        enter(desk.current, meters(), reason="Typed.")
    assert (load(desk.store / NEXT_YEAR).usable, metering(desk, "G4", NEXT_YEAR)) == (True, "15.10")
    assert not any(record.read for record in desk.take().values())
    undo(desk.store, made[0])
    assert not load(desk.store / NEXT_YEAR).usable


def test_a_lesson_is_its_operators_alone(taught):
    record = taught.take(b=types(operator="Stadtwerke Probstadt Netz Nord GmbH"))["b"]
    assert (record.usable, record.tariff.parent.name) == (False, "stadtwerke-probstadt-netz-nord")


def test_equal_prices_that_nothing_tells_apart_are_not_guessed_next_year(desk):
    desk.take(a=types("14,35", "14,35"))
    assert enter(desk.current, meters(large="14.35"), reason="Typed.").tariff.usable
    records = desk.take(
        b=types("15,10", "41,20", start="01.01.2027"), c=types("16,00", "16,00", start="01.01.2028")
    )
    assert (records["b"].usable, records["c"].usable) == (False, True)


def test_a_taught_table_is_checked_as_strictly(desk):
    desk.take(a=sheet(CODED.format("10,00", "2,000", "30,00", "1,800"), RIGHT_EXAMPLE))
    assert enter(desk.current, charge(*STEPS[:2]), reason="Typed.").tariff.verdict == "verified"
    records = desk.take(
        b=sheet(CODED.format("12,00", "2,100", "32,00", "1,900"), start="01.01.2027"),
        c=sheet(CODED.format("12,00", "2,100", "92,00", "1,900"), start="01.01.2028"),
    )
    assert (records["b"].verdict, records["c"].verdict) == ("consistent", "review")
    assert load(records["b"].tariff).charges[0].tiers[1].price == Decimal("1.9")


def test_zones_that_are_printed_by_their_widths_are_found_and_taught(desk):
    zones = (
        "Kunden ohne Leistungsmessung\n\ndie ersten 2.000 kWh\t3,00 ct/kWh\n"
        "die weiteren {} kWh\t2,00 ct/kWh\nalle weiteren kWh\t1,50 ct/kWh\n"
    )
    desk.take(a=sheet(zones.format("8.000")))
    parts = charge((2000, None, 3), (10000, None, 2), (None, None, "1.5"), model="zones")
    assert enter(desk.current, parts, reason="Typed.").tariff.verdict == "consistent"
    later = load(desk.take(b=sheet(zones.format("9.000"), start="01.01.2027"))["b"].tariff)
    assert "taught" in codes(later)
    assert [tier.up_to for tier in later.charges[0].tiers] == [2000, 11000, None]


def test_a_figure_is_looked_up_in_the_sheets_unit(desk):
    table = (
        "Kunden ohne Leistungsmessung\n\nbis MWh\tGrundpreis €/Monat\tArbeitspreis €/MWh\n"
        "10\t1,00\t20,00\n50\t2,50\t18,20\n"
    )
    desk.take(a=sheet(table))
    right = enter(desk.current, charge((10000, 12, 2), (50000, 30, "1.82")), reason="Typed.").tariff
    origins = right.charges[0].tiers[1].origins
    assert right.verdict == "consistent"
    assert [origins[name].text for name in ("up_to", "base", "price")] == ["50", "2,50", "18,20"]
    wrong = enter(desk.current, charge((10000, 1, 2), (50000, "2.5", "1.82")), reason="As printed.")
    assert "not_on_the_sheet" in open_codes(wrong.tariff)


def test_a_row_that_the_entry_lacks_stays_open(desk):
    desk.take(a=sheet())
    tariff = enter(desk.current, charge(*STEPS[:2]), reason="Typed.").tariff
    assert "1,700" in " ".join(finding.message for finding in tariff.open_findings)


def test_an_entry_chooses_between_two_tables(desk):
    desk.take(a=sheet(slp(), slp("2,100", "1,900", "1,800")))
    assert "rival_tables" in codes(desk.tariff())
    assert enter(desk.current, charge(*STEPS), reason="The first holds.").tariff.usable


def test_a_gross_table_and_prices_without_upstream_stay_accounted_for(desk):
    table = (
        "Kunden ohne Leistungsmessung\n\nbis kWh\tGrundpreis ohne vorgelagerte Netze €/a\t"
        "Arbeitspreis ohne vorgelagerte Netze ct/kWh\tGrundpreis inkl. vorgelagerter Netze €/a\t"
        "Arbeitspreis inkl. vorgelagerter Netze ct/kWh\n"
        "10.000\t10,00\t1,700\t10,00\t2,000\n50.000\t30,00\t1,500\t30,00\t1,800\n"
    )
    gross = "Bruttopreise ohne Leistungsmessung\n\nbis kWh\tGrundpreis €/a\tArbeitspreis ct/kWh\n"
    desk.take(a=sheet(table, gross + "10.000\t11,90\t2,380\n50.000\t35,70\t2,142\n"))
    tariff = enter(desk.current, charge(*STEPS[:2]), reason="Typed.").tariff
    assert (tariff.verdict, tariff.vat_rate, tariff.upstream_included) == ("consistent", 19, True)


def test_an_entry_ends_a_doubt_about_a_digit(desk):
    table = slp("2,00", "1,80", "1,70").replace("1.500.000", "100.000")
    desk.take(a=sheet(table + "4\t100.001\t1.500.000\t184,00\t1,596\n"))
    assert open_codes(desk.tariff()) == {"stray_digit"}
    assert enter(desk.current, draft(desk.current), reason="It is a digit.").tariff.usable


def test_gross_prices_and_sums_beside_entered_fees_are_accounted_for(desk):
    table = (
        "Messentgelte\n\nArt\tP in €/a\tQ in €/a\tR in €/a\tS in €/a\n"
        "Typ A\t10,00\t4,00\t14,00\t16,66\nTyp B\t30,00\t4,00\t34,00\t40,46\n"
    )
    desk.take(a=sheet(slp(), table))
    fees = [fee | {"includes_reading": False} for fee in meters("10", "30")["fees"]]
    fees.append({"kind": "reading", "price": "4", "period": "year"})
    assert open_codes(enter(desk.current, {"fees": fees}, reason="Typed.").tariff) == set()


def test_the_draft_entered_unchanged_gives_the_same_prices(desk):
    desk.take(a=sheet(slp(), RLM, METERING, RIGHT_EXAMPLE))
    before = desk.tariff()
    after = enter(desk.current, draft(desk.current), reason="Unchanged.").tariff
    assert (after.verdict, preisblatt.diff(before, after).changes) == (before.verdict, [])


def test_deleting_the_entry_undoes_it_and_its_lesson(taught):
    taught.decisions.write_text("")
    assert not taught.take()["a"].usable
    assert (taught.tariff().entries, list((taught.store / "operators").iterdir())) == ([], [])


def test_a_changed_entry_without_its_sheet_is_a_finding_that_cannot_be_accepted(taught):
    (taught.downloads / "a.txt").unlink()
    taught.decisions.write_text(
        taught.decisions.read_text("utf-8").replace("14.35", "38.60"), "utf-8"
    )
    taught.put("b.txt", sheet(operator="Gaswerk Nebenan GmbH"))
    assert "were not applied" in " ".join(taught.ingest().warnings)
    assert open_codes(taught.tariff()) == {"entry_not_applied"}
    with pytest.raises(DecisionError, match="ingest its sheet again"):
        accept(taught.current, reason="Anyway.")


def test_a_tariff_file_brings_its_entries_into_another_store(taught, tmp_path):
    other = Desk(tmp_path / "other")
    other.current.parent.mkdir(parents=True)
    other.current.write_bytes(taught.current.read_bytes())
    assert other.take(a=types())["a"].usable
    assert metering(other, "G4") == "14.35"


def test_a_revision_is_undone_with_the_corrections_that_it_replaced(desk):
    desk.take(a=sheet(slp(), METERING))
    correct(desk.current, "fees.1.price", "12,50", reason="A misprint.")
    before = desk.current.read_bytes()
    with revisions() as made:
        assert enter(desk.current, meters("12", "30"), reason="Typed.").tariff.corrections == []
    undo(desk.store, made[0])
    assert desk.current.read_bytes() == before
    with pytest.raises(DecisionError, match="has changed since"):
        undo(desk.store, made[0])


def test_a_refused_document_can_be_entered(desk):
    record = desk.take(a="Aushang\n\nK\t10.000\t10,00\t2,000\nL\t50.000\t30,00\t1,800\n")["a"]
    assert record.outcome == "refused"
    parts = charge(*STEPS[:2]) | {
        "operator": "Stadtwerke Probstadt GmbH",
        "valid_from": "1.1.2026",
        "status": "final",
    }
    decided = enter(record.source.path, parts, reason="From the notice.", store=desk.store)
    assert (decided.path, decided.tariff.verdict) == (desk.current, "consistent")
    assert desk.take()["a"].usable
    desk.decisions.write_text("")
    assert (desk.take()["a"].outcome, desk.names()) == ("refused", [])


def test_of_a_file_that_gives_nothing_each_figure_waits_for_a_person(desk):
    file = desk.put("a.pdf", b"%PDF-1.4\nbroken")
    parts = charge(*STEPS) | {
        "operator": "Stadtwerke Probstadt GmbH",
        "valid_from": "2026-01-01",
        "status": "final",
    }
    tariff = enter(file, parts, reason="From paper.", store=desk.store).tariff
    assert open_codes(tariff) == {"not_on_the_sheet"}
    assert accept(desk.current, reason="Compared with the paper.").tariff.usable
    assert desk.take()["a"].usable


def test_a_refused_file_can_be_dismissed(desk):
    sha = desk.take(a="Einkaufszettel")["a"].sha256
    dismiss(desk.store, sha, reason="No sheet.")
    assert (sha in desk.decisions.read_text("utf-8"), desk.ingest().warnings) == (True, [])
    with pytest.raises(DecisionError, match="refused no document"):
        dismiss(desk.store, "0" * 64, reason="No sheet.")


def test_an_entry_finds_its_part_of_a_merged_tariff(desk):
    sha = desk.take(a=sheet(RLM), b=types())["b"].sha256
    tariff = enter(desk.current, meters(), reason="Typed.").tariff
    assert ([entry.document for entry in tariff.entries], metering(desk, "G4")) == ([sha], "14.35")


def test_a_trial_saves_nothing(desk):
    bench = Workbench.of(desk.store, desk.take(a=types())["a"].sha256)
    assert {"14,35", "50.000"} <= {figure.text for figure in bench.figures()}
    assert bench.trial(Parts(**meters())).verdict == "consistent"
    assert (desk.decisions.exists(), desk.tariff().verdict) == (False, "review")


def test_a_tariff_with_no_charge_cannot_be_accepted(desk):
    desk.take(a=sheet(METERING))
    with pytest.raises(DecisionError, match=r"no network charge.*preisblatt enter"):
        accept(desk.current, reason="Anyway.")


def test_a_quantity_in_an_accepted_gap_is_an_error(desk):
    desk.take(a=sheet(slp().replace("10.001", "20.001")))
    tariff = accept(desk.current, reason="So it is printed.").tariff
    with pytest.raises(preisblatt.CalculationError, match="15000 kWh falls into a gap"):
        preisblatt.calculate(tariff, kwh=15000)
    bills = [preisblatt.calculate(tariff, kwh=kwh).network for kwh in (10000, 20001, "50000.5")]
    assert list(map(str, bills)) == ["210.00", "390.02", "930.01"]
