import pytest

from tests.store.sheets import STALE_EXAMPLE, Desk, sheet, slp
from tests.support.folders import SHEETS, needs_shared


@pytest.fixture
def desk(tmp_path):
    desk = Desk(tmp_path)
    desk.take(a=sheet(slp(), STALE_EXAMPLE))
    return desk


def test_check_passes_once_a_person_has_accepted(cli, desk):
    assert cli("check", desk.store).status == 1
    run = cli("accept", desk.current, "--reason", "The table holds.", "--by", "billing")
    assert (run.status, "accepted: The example for 20000 kWh" in run.out) == (0, True)
    run = cli("check", desk.store)
    assert (run.status, "accepted: The example for 20000 kWh" in run.out) == (0, True)
    assert [(a.reason, a.by) for a in desk.tariff().acceptances] == [
        ("The table holds.", "billing")
    ]


def test_accepting_twice_records_nothing_more(cli, desk):
    cli("accept", desk.current, "--reason", "Once.")
    run = cli("accept", desk.current, "--reason", "Twice.")
    assert run == (0, f"{desk.current}: there is no open finding to accept\n", "")
    assert "Twice." not in desk.decisions.read_text()


def test_a_reason_and_a_tariff_file_are_needed(cli, desk):
    assert cli("accept", desk.current).status == 2
    assert cli("accept", desk.current, "--reason", " ").err.endswith(": a reason is needed\n")
    assert cli("accept", desk.store, "--reason", "All.").err.endswith(": it is a folder\n")
    assert not desk.tariff().usable


@needs_shared
def test_wittenberge_fails_with_both_totals_until_it_is_accepted(cli, desk):
    (path,) = desk.ingest(SHEETS / "published/wittenberge-2025.txt").tariffs
    run = cli("check", path)
    assert run.status == 1
    assert all(figure in run.out for figure in ("351.47", "358.32", "1.362", "34.80"))
    cli("accept", path, "--reason", "The table holds.")
    assert cli("check", path).status == 0
