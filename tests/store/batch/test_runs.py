"""Second runs, and stores that were changed between runs."""

import shutil
from itertools import permutations

import pytest

from preisblatt import read
from preisblatt.store import accept, correct, dumps
from preisblatt.store.keeping import readings
from preisblatt.store.reading import stamp
from tests.store.sheets import (
    METERING,
    RLM,
    SLOT,
    STALE_EXAMPLE,
    Desk,
    codes,
    files_in,
    revised,
    sheet,
    slp,
)


def reads(run):
    return sorted(record.source.name for record in run.records if record.read)


def visible(desk):
    return {name: data for name, data in files_in(desk.store).items() if name.endswith(".json")}


def test_the_stored_tariff_is_the_one_that_read_gives(desk):
    path = desk.put("a.txt", sheet(slp(), RLM, METERING))
    desk.ingest()
    assert visible(desk) == {SLOT: dumps(read(path)).encode()}


def test_sheets_without_operator_or_date_never_share_a_file(desk):
    records = desk.take(
        a=sheet(operator=None), b=sheet(revised(), operator=None), c=sheet(start=None)
    )
    a, b, c = (records[name].sha256[:12] for name in "abc")
    assert set(desk.names()) == {
        f"unknown-operator/2026-01-01.final.{a}.json",
        f"unknown-operator/2026-01-01.final.{b}.json",
        f"stadtwerke-probstadt/undated.final.{c}.json",
    }


def test_a_second_run_reads_and_writes_nothing(desk):
    def states():
        files = (desk.store / name for name in files_in(desk.store) if not name.endswith("lock"))
        return {path: (path.stat().st_ino, path.stat().st_mtime_ns) for path in files}

    first = desk.take(a=sheet(), b=sheet(RLM), c=sheet(revised()), junk="Seite nicht gefunden")
    before = states()
    second = desk.take()
    assert [r.read for r in first.values()] == [True] * 4
    assert [r.read for r in second.values()] == [False] * 4
    assert [(r.outcome, r.error) for r in second.values()] == [
        (r.outcome, r.error) for r in first.values()
    ]
    assert states() == before


def test_only_a_changed_source_is_read_again(desk):
    desk.take(a=sheet(), b=sheet(start="01.01.2025"))
    desk.put("a.txt", sheet(revised()))
    assert reads(desk.ingest()) == ["a.txt"]


def test_a_changed_operator_file_moves_the_tariff(desk, tmp_path):
    desk.take(a=sheet())
    (folder := tmp_path / "operators").mkdir()
    for slug in ("one", "two"):
        (folder / "p.toml").write_text(f'name = "P"\nslug = "{slug}"\nrecognise = ["Probstadt"]')
        assert reads(desk.ingest(operators=folder)) == ["a.txt"]
        assert desk.names() == [f"{slug}/2026-01-01.final.json"]
    assert {path.name for path in desk.store.iterdir()} == {".preisblatt", "two"}
    assert len(list((desk.store / ".preisblatt/readings").iterdir())) == 1


def test_a_new_version_reads_again_and_leaves_equal_files(desk, monkeypatch):
    desk.take(a=sheet(), junk="Seite nicht gefunden")
    inode = desk.current.stat().st_ino
    monkeypatch.setattr(stamp, "__version__", "99")
    assert reads(desk.ingest()) == ["a.txt", "junk.txt"]
    assert desk.current.stat().st_ino == inode


@pytest.mark.parametrize("name", ["pipeline.py", "vocabulary/terms.toml"])
def test_changed_code_or_vocabulary_reads_again(desk, tmp_path, monkeypatch, name):
    checkout = tmp_path / "checkout"
    shutil.copytree(stamp.PACKAGE, checkout, ignore=shutil.ignore_patterns("__pycache__"))
    monkeypatch.setattr(stamp, "PACKAGE", checkout)
    desk.take(a=sheet())
    with (checkout / name).open("a") as file:
        file.write("# changed\n")
    stamp.product_digest.cache_clear()
    assert reads(desk.ingest()) == ["a.txt"]


def test_a_cross_check_is_made_once_and_never_undone(desk, monkeypatch):
    asked, explain_data = [], readings.explain_data

    def spy(*args, cross_check, **options):
        asked.append(cross_check)
        return explain_data(*args, cross_check=cross_check, **options)

    monkeypatch.setattr(readings, "explain_data", spy)
    desk.put("a.txt", sheet())
    for flag in (False, True, True, False):
        desk.ingest(cross_check=flag)
    monkeypatch.setattr(stamp, "__version__", "99")
    desk.ingest()
    assert asked == [False, True, True]


def test_the_order_of_runs_does_not_count(tmp_path):
    sheets = {"a": sheet(issued="01.10.2025"), "b": sheet(RLM), "c": sheet(revised())}
    together = Desk(tmp_path / "together")
    together.take(**sheets)
    for order in permutations(sheets):
        desk = Desk(tmp_path / "".join(order))
        for name in order:
            desk.ingest(desk.put(f"{name}.txt", sheets[name]))
        assert files_in(desk.store) == files_in(together.store)


def test_a_deleted_tariff_returns_with_its_sheet_only(desk):
    desk.take(a=sheet())
    desk.current.unlink()
    desk.ingest(desk.put("b.txt", sheet(start="01.01.2025")))
    assert not desk.current.exists()
    desk.ingest()
    assert desk.tariff().verdict == "consistent"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [('"price": "1.800"', '"price": "1.900"', "changed outside"), ("{", "", "damaged")],
)
def test_a_changed_tariff_file_is_restored_and_kept(desk, old, new, cause):
    desk.take(a=sheet())
    right = desk.current.read_bytes()
    desk.edit(old, new)
    edited = desk.current.read_bytes()
    (warning,) = desk.take()["a"].warnings
    assert cause in warning
    assert desk.current.read_bytes() == right
    assert (desk.store / warning.rpartition(" ")[2]).read_bytes() == edited


def test_a_tariff_of_a_newer_format_is_left_alone(desk):
    desk.take(a=sheet())
    desk.edit('"format_version": 2', '"format_version": 3')
    newer = desk.current.read_bytes()
    records = desk.take(b=sheet(start="01.01.2025"))
    assert "upgrade preisblatt" in records["a"].error
    assert (desk.current.read_bytes(), records["b"].outcome) == (newer, "current")


@pytest.mark.parametrize("content", ["", '{"slots": {"../../x/a.json": {}}}'])
def test_a_damaged_catalog_is_rebuilt_without_reading(desk, content):
    desk.take(a=sheet(), b=sheet(RLM), c=sheet(revised()))
    before = files_in(desk.store)
    (desk.store / ".preisblatt/catalog").write_text(content)
    assert reads(desk.ingest()) == []
    assert files_in(desk.store) == before


def test_a_damaged_reading_says_how_to_mend_it(desk):
    desk.take(a=sheet())
    (reading,) = (desk.store / ".preisblatt/readings").iterdir()
    reading.write_text("{")
    assert "delete it and ingest a.txt again" in desk.take(b=sheet(RLM))["b"].error
    reading.unlink()
    assert {record.outcome for record in desk.take().values()} == {"part"}


def test_a_tariff_file_without_its_store_is_not_overrun(desk):
    desk.take(a=sheet())
    shutil.rmtree(desk.store / ".preisblatt")
    desk.ingest(desk.put("b.txt", sheet(revised())))
    assert codes(desk.tariff()) == ["rival_document"]
    assert len(visible(desk)) == 2


def test_a_merged_tariff_without_its_store_keeps_all_its_parts(desk):
    desk.take(a=sheet(), b=sheet(RLM))
    before = visible(desk)
    shutil.rmtree(desk.store / ".preisblatt")
    for name in ("a.txt", "b.txt"):
        assert not desk.ingest(desk.downloads / name).failed
        assert visible(desk) == before


def test_a_tariff_file_without_its_store_keeps_its_decisions(desk):
    desk.take(a=sheet(slp(), STALE_EXAMPLE))
    correct(desk.current, "vat_rate", "19", reason="By law.")
    accept(desk.current, reason="The table holds.")
    before = visible(desk)
    shutil.rmtree(desk.store / ".preisblatt")
    desk.decisions.unlink()
    assert reads(desk.ingest()) == ["a.txt"]
    assert visible(desk) == before


def test_a_leap_from_the_previous_tariff_is_a_warning_only(desk):
    dear = sheet(slp("4,000", "3,800", "3,700"))
    alone = desk.take(new=dear)["new"], desk.current.read_bytes()
    records = desk.take(old=sheet(start="01.01.2025"), older=sheet(revised(), start="01.01.2024"))
    assert alone[0].warnings == records["old"].warnings == []
    assert records["new"].warnings == [
        "Implausible leap: slp.energy costs 44480.00 € at 1200000 kWh, and 20480.00 € in "
        "stadtwerke-probstadt/2025-01-01.final.json (+117%)."
    ]
    assert desk.current.read_bytes() == alone[1]


def test_a_final_tariff_is_compared_with_its_provisional_one(desk):
    records = desk.take(a=sheet(slp("4,000", "3,800", "3,700"), status="Vorläufige"), b=sheet())
    assert len(desk.names()) == 2
    assert "2026-01-01.provisional.json (-54%)" in records["b"].warnings[0]
