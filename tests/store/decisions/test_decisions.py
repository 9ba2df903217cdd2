"""Corrections and acceptances, by command and by file."""

import unicodedata
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from preisblatt import read
from preisblatt.store import DecisionError, accept, check, correct, load, save
from preisblatt.store.decisions.settings import parse_setting, setting_text
from preisblatt.store.keeping import readings
from preisblatt.store.reading import stamp
from preisblatt.tariff import Finding
from tests.store.sheets import (
    METERING,
    OPERATOR,
    RIGHT_EXAMPLE,
    RLM,
    SLOT,
    STALE_EXAMPLE,
    codes,
    files_in,
    sheet,
    slp,
)

PRICE = "slp.energy.2.price"
MISREAD = sheet(slp(second="1,300"))


def entry(sha, **fields):
    fields = {"document": f'"{sha[:12]}"', "reason": '"Geprüft."'} | fields
    return "[[correction]]\n" + "".join(f"{k} = {v}\n" for k, v in fields.items() if v is not None)


def test_a_correction_is_marked_validated_and_survives_a_new_reading(desk, monkeypatch):
    assert desk.take(a=MISREAD)["a"].verdict == "review"
    tariff = correct(desk.current, PRICE, "1,800", reason="Misread.", by="billing").tariff
    tier, (correction,) = tariff.charges[0].tiers[1], tariff.corrections
    assert (tariff.verdict, tier.price) == ("consistent", Decimal("1.8"))
    assert (tier.origins["price"].corrected, tier.origins["price"].text) == (True, "1,300")
    assert (correction.was, correction.value, correction.by) == ("1.300", "1.800", "billing")
    monkeypatch.setattr(stamp, "__version__", "99")
    assert desk.take()["a"].read
    assert desk.tariff() == tariff


def test_a_wrong_correction_fails_the_checks(desk):
    desk.take(a=sheet(slp(), RIGHT_EXAMPLE))
    tariff = correct(desk.current, PRICE, "1.9", reason="A guess.").tariff
    assert {"border_jump", "example_quotes_other_prices"} <= set(codes(tariff))


def test_a_figure_that_lost_its_comma_can_be_mended_and_is_held_to_its_decimals(desk):
    desk.take(a=sheet(slp(second="1800")))
    correct(desk.current, "slp.energy.model", "steps", reason="They are steps.")
    assert correct(desk.current, PRICE, "1,900", reason="A slip.").tariff.verdict == "review"
    tariff = correct(desk.current, PRICE, "1,800", reason="The comma.").tariff
    assert tariff.verdict == "consistent"
    assert [(c.was, c.value) for c in tariff.corrections] == [("zones", "steps"), ("1800", "1.800")]


def test_derived_zone_bases_follow_a_correction(desk):
    def bases(path, value):
        charge = correct(desk.current, path, value, reason="Misread.").tariff.charges[1]
        return [tier.base for tier in charge.tiers]

    desk.take(a=sheet(RLM))
    assert bases("rlm.capacity.1.price", "16.50") == [0, 13_200, 29_640]
    assert bases("rlm.capacity.2.up_to", "1800") == [0, 13_200, 26_900]
    with pytest.raises(DecisionError, match="follows from the zones below"):
        bases("rlm.capacity.2.base", "1")
    assert bases("rlm.capacity.model", "steps") == [0, 0, 0]
    assert bases("rlm.capacity.2.base", "2240") == [0, 2240, 0]


def test_supplying_operator_and_date_moves_the_tariff_for_good(desk):
    path = desk.take(a=sheet(operator=None, start=None))["a"].tariff
    path = correct(path, "operator", OPERATOR, reason="From the website.").path
    assert correct(path, "valid_from", "1.1.2026", reason="From the website.").path == desk.current
    assert desk.take()["a"].verdict == "consistent"
    assert desk.names() == [SLOT]
    moved = correct(desk.current, "operator.slug", "probstadt", reason="Ours.").path
    assert moved.parent.name == "probstadt"


def test_a_doubt_of_the_reading_is_lifted_only_by_the_values_it_names(desk, monkeypatch):
    explain_data = readings.explain_data

    def doubting(*args, **options):
        explanation = explain_data(*args, **options)
        tariff = explanation.tariff
        for code, paths in {"this": [PRICE], "both": [PRICE, "status"], "none": []}.items():
            tariff.findings.append(Finding(code=code, stage="reading", message="?", values=paths))
        return explanation

    monkeypatch.setattr(readings, "explain_data", doubting)
    desk.take(a=sheet())
    assert codes(correct(desk.current, PRICE, "1.8", reason="Seen.").tariff) == ["both", "none"]
    assert codes(correct(desk.current, "status", "final", reason="Seen.").tariff) == ["none"]


def test_a_correction_is_not_carried_to_another_document_nor_dropped_in_silence(desk):
    desk.take(a=sheet(slp(), METERING))
    correct(desk.current, "fees.1.price", "13,00", reason="A misprint.")
    record = desk.take(a=sheet(slp(), METERING, "Neu gesetzt."))["a"]
    assert (desk.tariff().fees[0].price, desk.tariff().corrections) == (12, [])
    assert not record.usable
    assert "corrections of the earlier one are not carried over" in record.open_findings[0]


def test_an_entry_typed_into_the_file_applies_and_can_be_removed(desk):
    sha = desk.take(a=MISREAD)["a"].sha256
    before = desk.current.read_bytes()
    desk.decisions.write_text("# Ours.\n" + entry(sha, path=f'"{PRICE}"', value="1.800"), "utf-8")
    assert desk.take()["a"].verdict == "consistent"
    correct(desk.current, "vat_rate", "19", reason='A "quoted"\nreason.')
    assert desk.decisions.read_text("utf-8").startswith("# Ours.\n")
    assert len(desk.tariff().corrections) == 2
    desk.decisions.write_text("")
    desk.take()
    assert desk.current.read_bytes() == before


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace("\n", "\r\n").encode("cp1252"),
        lambda text: unicodedata.normalize("NFD", text).replace(" =", "\u00a0=").encode(),
    ],
    ids=["bom", "utf-16", "windows", "decomposed"],
)
def test_the_file_reads_as_people_save_it(desk, saved):
    sha = desk.take(a=MISREAD)["a"].sha256
    text = entry(sha.upper(), path=f'"{PRICE}"', value='"1,800"', on='"02.01.2026"')
    desk.decisions.write_bytes(saved(text))
    desk.take()
    (done,) = desk.tariff().corrections
    assert (done.value, done.reason, done.on) == ("1.800", "Geprüft.", date(2026, 1, 2))


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"path": '"fees.9.price"'}, "the tariff has no value at fees.9.price"),
        ({"was": '"1.500"'}, "it was made for 1.500, and the sheet now reads as 1.800"),
    ],
)
def test_a_correction_that_no_longer_fits_asks_for_review(desk, fields, cause):
    sha = desk.take(a=sheet())["a"].sha256
    text = entry(sha, **{"path": f'"{PRICE}"', "value": "1.81"} | fields)
    desk.decisions.write_text(text, "utf-8")
    assert cause in desk.take()["a"].open_findings[0]
    assert desk.tariff().charges[0].tiers[1].price == Decimal("1.8")


def test_a_correction_of_an_unknown_document_is_pointed_out(desk):
    desk.take(a=sheet())
    desk.decisions.write_text(entry("0" * 12, path='"vat_rate"', value="19"), "utf-8")
    assert "holds no document 000000000000" in desk.ingest().warnings[0]


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"value": None, "vlaue": "1"}, "correction 1: key vlaue: is no known key"),
        ({"reason": '" "'}, "a reason is needed"),
        ({"document": '"abc"'}, "first 12 characters"),
        ({"path": '"preis"'}, "'preis' is no path"),
        ({"value": "1,8"}, "no valid TOML.*line 5"),
        ({"value": "„1,8“"}, "straight quotes"),
        ({"path": '"slp.energy.1.up_to"', "value": "10.000"}, "10.000 is ambiguous"),
        ({"by": '"x"\n[correction2]'}, "key correction2: each entry must start with"),
        ({"by": '"x"\n' + entry("a" * 12, path=f'"{PRICE}"', value="2")}, "two values"),
    ],
)
def test_a_mistake_in_the_file_stops_the_run_before_it_writes(desk, fields, cause):
    desk.take(a=sheet())
    defaults = {"path": f'"{PRICE}"', "value": "1.8"}
    desk.decisions.write_text(entry("a" * 12, **defaults | fields), "utf-8")
    before = files_in(desk.store)
    with pytest.raises(DecisionError, match=f"decisions.toml: .*{cause}"):
        desk.take(b=sheet(RLM))
    assert files_in(desk.store) == before


@pytest.mark.parametrize(
    ("path", "text", "stored"),
    [
        (PRICE, "1.376", "1.376"),
        (PRICE, " 1,376 ", "1.376"),
        ("Nord/rlm.energy.2.up_to", "1.500.000", "1500000"),
        ("rlm.energy.2.up_to", "1\u2009500\u2009000", "1500000"),
        ("rlm.energy.2.up_to", "None", None),
        ("rlm.energy.2.base", "13.905,50", "13905.50"),
        ("valid_to", "31.12.2026", "2026-12-31"),
        ("status", "Final", "final"),
        ("upstream_included", "ja", "true"),
    ],
)
def test_values_are_read_in_both_notations(path, text, stored):
    assert setting_text(parse_setting(path, text)) == stored


@pytest.mark.parametrize(
    ("path", "text"),
    [
        ("fees.1.price", "1.200"),
        ("rlm.energy.1.up_to", "1,500"),
        (PRICE, "1,8 ct"),
        (PRICE, "NaN"),
        (PRICE, "1e9"),
        (PRICE, "none"),
        ("valid_from", "01/02/2026"),
        ("valid_from", "30.02.2026"),
        ("operator.slug", "../up"),
    ],
)
def test_values_are_never_guessed(path, text):
    with pytest.raises(ValueError, match=r"ambiguous|is no |needs a value"):
        parse_setting(path, text)


@given(st.sampled_from([PRICE, "fees.1.price"]), st.text("0123456789.,- ", max_size=20))
def test_a_stored_value_reads_back_as_itself(path, text):
    try:
        value = parse_setting(path, text)
    except ValueError:
        return
    assert parse_setting(path, setting_text(value)) == value


def test_an_acceptance_is_embedded_and_survives_a_new_reading(desk, tmp_path, monkeypatch):
    desk.take(a=sheet(slp(), STALE_EXAMPLE))
    (finding,) = accept(desk.current, reason="The table holds.").accepted
    monkeypatch.setattr(stamp, "__version__", "99")
    assert desk.take()["a"].usable
    (alone,) = check([desk.current.rename(tmp_path / "alone.json")])
    assert (alone.passed, alone.verdict) == (True, "sheet_error")
    assert alone.accepted_findings == [finding]


def test_an_acceptance_covers_no_other_finding_and_no_other_document(desk):
    desk.take(a=sheet(slp(), STALE_EXAMPLE))
    accept(desk.current, reason="The table holds.")
    assert not desk.take(a=sheet(slp(), STALE_EXAMPLE, "Neu gesetzt."))["a"].usable
    assert desk.take(a=sheet(slp(), STALE_EXAMPLE))["a"].usable
    assert not correct(desk.current, PRICE, "1.801", reason="Misread.").tariff.usable


@pytest.mark.parametrize(
    ("old", "new"), [('"price": "1.800"', '"price": "1.700"'), ('"kwh": "20000"', '"kwh": "9"')]
)
def test_a_file_changed_by_hand_cannot_be_accepted(desk, old, new):
    desk.take(a=sheet(slp(), STALE_EXAMPLE))
    desk.edit(old, new)
    with pytest.raises(DecisionError, match="changed by hand"):
        accept(desk.current, reason="Trust me.")
    assert not desk.decisions.exists()


def test_a_file_outside_a_store_holds_its_own_decisions(desk, tmp_path):
    loose = tmp_path / "loose.json"
    save(read(desk.put("a.txt", sheet(slp(), STALE_EXAMPLE))), loose)
    correct(loose, "vat_rate", "19", reason="By law.")
    accept(loose, reason="The table holds.")
    assert (load(loose).vat_rate, load(loose).usable) == (19, True)
    assert set(files_in(tmp_path)) == {"loose.json", "downloads/a.txt"}
