import json
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from preisblatt.store import correct
from tests.store.sheets import METERING, RIGHT_EXAMPLE, STALE_EXAMPLE, Desk, sheet, slp


@pytest.fixture
def desk(tmp_path):
    desk = Desk(tmp_path)
    desk.take(a=sheet(slp(), RIGHT_EXAMPLE, METERING))
    return desk


def test_a_good_store_passes_with_its_confirmed_share(cli, desk):
    run = cli("check", desk.store)
    assert run.status == 0
    assert run.out.startswith(f"ok   verified    {desk.current} (")
    assert run.out.endswith("of 6 prices and 0 of 2 fees confirmed)\n1 passed, 0 failed\n")


def test_a_price_edited_by_hand_fails_whatever_the_stored_verdict(cli, desk):
    desk.edit('"price": "1.800"', '"price": "1.900"')
    run = cli("check", desk.store)
    assert (desk.tariff().verdict, run.status) == ("verified", 1)
    assert "slp.energy.2.price is 1.900 ct/kWh, but the sheet prints 1,800. (line" in run.out
    assert "prints 390.00 € where the tables give 410.00 €" in run.out


def test_a_corrected_price_edited_by_hand_fails(cli, desk):
    correct(desk.current, "fees.1.price", "13,00", reason="A misprint.")
    assert cli("check", desk.store).status == 0
    desk.edit('"price": "13.00"', '"price": "14.00"')
    run = cli("check", desk.store)
    assert (run.status, "fees.1.price is 14.00" in run.out) == (1, True)


def test_a_tariff_under_another_years_name_fails(cli, desk):
    desk.current.rename(desk.current.with_name("2027-01-01.final.json"))
    run = cli("check", desk.store)
    assert (run.status, "than its content, 2026-01-01.final." in run.out) == (1, True)


def test_a_path_without_a_tariff_fails(cli, desk):
    run = cli("check", desk.store, desk.downloads)
    assert (run.status, run.err) == (1, f"{desk.downloads}: no tariff was found\n")
    assert cli("check", "absent").status == 1


def test_a_damaged_file_fails_and_the_others_are_checked(cli, desk):
    (desk.store / "a.json").write_text("{")
    run = cli("check", desk.store)
    assert (run.status, run.out.splitlines()[-1]) == (1, "1 passed, 1 failed")
    assert run.err.startswith(f"{desk.store / 'a.json'}: it is no valid JSON")


@pytest.mark.parametrize(
    ("share", "status"),
    [("0", 0), ("50%", 0), ("0,5", 0), ("50", 0), ("1%", 0), ("1", 1), ("100%", 1), ("101", 2)],
)
def test_a_minimum_share_can_be_demanded(cli, desk, share, status):
    run = cli("check", desk.store, "--min-confirmed", share)
    assert run.status == status
    assert ("100 % are demanded" in run.out) == (status == 1)


def test_junit_has_a_case_for_each_file_and_keeps_text_as_text(cli, desk, tmp_path):
    desk.take(b=sheet(slp(), STALE_EXAMPLE, start="01.01.2025"))
    (desk.store / "<a>&\x01.json").write_text("")
    assert cli("check", desk.store, "--junit", tmp_path / "out/junit.xml").status == 1
    (suite,) = ElementTree.parse(tmp_path / "out/junit.xml").getroot()
    assert [suite.get(count) for count in ("tests", "failures", "errors")] == ["3", "1", "1"]
    damaged, failed, passed = suite
    assert damaged.get("name").endswith("<a>&\\x01.json")
    assert "380.00 €" in failed.find("failure").text
    assert [child.tag for child in passed] == ["system-out"]


def test_json_gives_the_findings(cli, desk):
    desk.edit('"price": "12.00"', '"price": "12.50"')
    (record,) = json.loads(cli("check", desk.store, "--json").out)
    assert (record["passed"], record["verdict"]) == (False, "review")
    assert [finding["code"] for finding in record["open_findings"]] == ["not_as_printed"]


def test_check_imports_no_pdf_library_and_no_pandas(desk):
    command = [sys.executable, "-X", "importtime", "-m", "preisblatt", "check", desk.store]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "pydantic" in imported
    assert not imported & {"pandas", "pdfplumber", "pdfminer", "pypdfium2", "camelot"}
