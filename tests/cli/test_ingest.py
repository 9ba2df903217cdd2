import json
import sys

import pytest

from preisblatt.store import load
from tests.store.sheets import SLOT, STALE_EXAMPLE, Desk, revised, sheet, slp
from tests.support.folders import SAMPLES


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)


@pytest.fixture
def ingest(cli, desk):
    return lambda *options: cli("ingest", desk.downloads, "-o", desk.store, "-j", "0", *options)


def test_the_samples_are_stored_by_operator_date_and_status(cli, desk):
    run = cli("ingest", SAMPLES / "sheets", "-o", desk.store)
    assert (run.status, run.err) == (0, "")
    assert sorted(p.relative_to(desk.store).as_posix() for p in desk.store.rglob("*.json")) == [
        "energienetze-testheim/2026-01-01.final.json",
        "gasnetz-probetal/2026-01-01.final.json",
        "regionalnetz-fabelland/2026-01-01.final.json",
        "stadtwerke-musterstadt/2026-01-01.final.json",
        "stadtwerke-musterstadt/2026-01-01.provisional.json",
    ]
    assert run.out.endswith("Tariffs: 5 (4 verified, 1 consistent)\n")


def test_a_worker_cross_checks_a_pdf(cli, desk):
    pdf = SAMPLES / "sheets/musterstadt-2026-final.pdf"
    assert cli("ingest", pdf, "-o", desk.store, "--cross-check").status == 0
    tariff = load(desk.store / "stadtwerke-musterstadt/2026-01-01.final.json")
    assert tariff.charges[0].tiers[0].origins["price"].second_reading == "agrees"


def test_a_finding_is_shown_and_fails_no_run(ingest, desk):
    desk.put("a.txt", sheet(slp(), STALE_EXAMPLE))
    run = ingest()
    first, second, *_, last = run.out.splitlines()
    assert run.status == 0
    assert first.startswith(f"sheet_error {desk.downloads / 'a.txt'} -> {desk.current} (")
    assert "of 6 prices and 0 of 0 fees confirmed" in first
    assert "prints 380.00 € where the tables give 390.00 €" in second
    assert last.startswith("Waiting for a person: 1")


def test_each_bad_file_gets_one_line_and_the_rest_is_written(ingest, desk):
    bad = {
        "cut.pdf": b"%PDF-1.7\n1 0 obj",
        "empty.txt": b"",
        "error.pdf": b"<html><body><h1>404 Not Found</h1></body></html>",
    }
    paths = [desk.put(name, content) for name, content in bad.items()]
    desk.put("good.txt", sheet())
    run = ingest()
    assert run.status == 1
    assert [line.partition(": ")[0] for line in run.err.splitlines()] == list(map(str, paths))
    assert desk.names() == [SLOT]


def test_json_gives_one_record_for_each_file(ingest, desk):
    desk.put("a.txt", sheet(issued="01.10.2025"))
    desk.put("b.txt", sheet(revised(), issued="01.12.2025"))
    desk.put("c.txt", "")
    old, new, empty = json.loads(ingest("--json").out)
    assert (old["outcome"], old["usable"], old["verdict"]) == ("superseded", False, None)
    assert (new["outcome"], new["usable"], new["tariff"]) == ("current", True, str(desk.current))
    assert new["confirmed_prices"]["total"] == 6
    assert (empty["outcome"], empty["error"]) == ("refused", "the file is empty")


def test_a_file_name_cannot_steer_the_terminal(ingest, desk):
    desk.put("a\x1b[2J\n.txt", sheet())
    desk.put("b\x1b[2J\n.txt", "")
    run = ingest()
    assert "a\\x1b[2J\\n.txt" in run.out
    assert "b\\x1b[2J\\n.txt" in run.err


def test_a_terminal_gets_a_progress_bar(ingest, desk, monkeypatch):
    desk.put("a.txt", sheet())
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert "reading:" in ingest().err


@pytest.mark.parametrize("option", [("--jobs", "-1"), ("--timeout", "0"), ("--timeout", "nan")])
def test_a_wrong_call_exits_with_2(ingest, option):
    assert ingest(*option).status == 2


def test_a_bad_store_or_operator_folder_gets_one_line(ingest, desk):
    assert ingest("--operators", "absent") == (
        1,
        "",
        "absent: there is no such folder of operator files\n",
    )
    desk.store.write_text("")
    assert ingest() == (1, "", f"{desk.store}: it is a file, and tariffs need a folder\n")
