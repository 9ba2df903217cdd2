import json

import pytest

from tests.store.sheets import METERING, RIGHT_EXAMPLE, sheet, slp

UNKNOWN = "Tafel Q\n\nKlasse\tSatz €\nAlpha\t17,25\nBeta\t19,35\n"


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "sheet.txt"
    path.write_text(sheet(slp(), METERING, UNKNOWN, RIGHT_EXAMPLE), encoding="utf-8")
    return path


def ledger_of(cli, file):
    return json.loads(cli("explain", file, "--json").out)["ledger"]


def test_the_ledger_gives_each_price_its_account(cli, file):
    ledger = ledger_of(cli, file)
    accounts = {(entry["place"]["line"], entry["value"]): entry["account"] for entry in ledger}
    assert len(accounts) == len(ledger)
    assert [key for key, account in accounts.items() if account == "open"] == [
        (23, "17.25"),
        (24, "19.35"),
    ]
    assert accounts[29, "390.00"] == "example"
    (price,) = (entry for entry in ledger if entry["reason"] == "slp.energy.2.price")
    assert (price["text"], price["value"], price["account"]) == ("1,800", "1.800", "value")


def test_the_open_prices_are_those_of_the_findings(cli, file):
    result = json.loads(cli("explain", file, "--json").out)
    named = [(f["text"], f["place"]) for x in result["tariff"]["findings"] for f in x["figures"]]
    assert named == [(e["text"], e["place"]) for e in result["ledger"] if e["account"] == "open"]


def test_the_text_has_one_line_for_each_price(cli, file):
    ledger, run = ledger_of(cli, file), cli("explain", file)
    heading, *lines = run.out[run.out.index("Ledger:") :].partition("\n\n")[0].splitlines()
    assert (run.status, heading) == (0, f"Ledger: {len(ledger)} prices, 2 open")
    assert [line.split() for line in lines] == [
        f"line {e['place']['line']} {e['text']} {e['account']} {e['reason']}".split()
        for e in ledger
    ]
