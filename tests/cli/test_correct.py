import pytest

from tests.store.sheets import SLOT, Desk, files_in, sheet, slp


@pytest.fixture
def desk(tmp_path):
    desk = Desk(tmp_path)
    desk.take(a=sheet(slp(second="1,300")))
    return desk


def test_a_file_alone_lists_its_paths(cli, desk):
    lines = cli("correct", desk.current).out.splitlines()
    assert {"valid_from\t2026-01-01", "slp.energy.model\tsteps"} <= set(lines)
    assert any(line.startswith("slp.energy.2.price\t1.300\tct/kWh\tline ") for line in lines)


def test_a_correction_prints_the_new_verdict(cli, desk, monkeypatch):
    monkeypatch.chdir(desk.store)
    run = cli("correct", SLOT, "slp.energy.2.price", "1,800", "--reason", "Misread.")
    assert run.out == f"consistent {SLOT}\n  corrected: slp.energy.2.price from 1.300 to 1.800\n"
    assert cli("check", ".").status == 0


def test_a_new_date_prints_the_new_file(cli, desk):
    run = cli("correct", desk.current, "valid_from", "01.07.2026", "--reason", "See the letter.")
    assert run.out.startswith(f"review {desk.current.with_name('2026-07-01.final.json')}\n")


def test_a_withdrawn_document_leaves_the_current_tariffs(cli, desk):
    run = cli("correct", desk.current, "--withdraw", "--reason", "A draft.")
    assert (run.status, desk.names()) == (0, [])
    assert run.out.startswith(f"withdrawn, and kept as {desk.current.parent / '.superseded'}")


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        ("slp.energy.9.price", "1", "the tariff has no value at slp.energy.9.price"),
        (
            "slp.energy.1.up_to",
            "9.000",
            "9.000 is ambiguous; write 9000, or 9.0000 for the decimal",
        ),
        ("status", "draft", "'draft' is none of provisional, final, unstated"),
    ],
)
def test_a_mistake_gets_one_line_and_changes_nothing(cli, desk, path, value, cause):
    before = files_in(desk.store)
    run = cli("correct", desk.current, path, value, "--reason", "Misread.")
    assert run == (1, "", f"{desk.current}: {cause}\n")
    assert files_in(desk.store) == before


@pytest.mark.parametrize(
    "call",
    [
        ("status", "final"),
        ("status", "--reason", "r"),
        ("--reason", "r"),
        ("status", "final", "--withdraw", "--reason", "r"),
    ],
)
def test_a_wrong_call_exits_with_2(cli, desk, call):
    assert cli("correct", desk.current, *call).status == 2
