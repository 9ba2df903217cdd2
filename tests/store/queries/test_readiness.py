from datetime import date

import pytest

from preisblatt import CalculationError, StoreError, coverage, ingest, save
from tests.support.folders import SAMPLES
from tests.support.prices import accepted, doubtful, flat, made_tariff, stored

FINAL, PROVISIONAL = made_tariff(), made_tariff(status="provisional")
JULY = "2026-07-01"


@pytest.mark.parametrize(
    ("tariffs", "state", "note"),
    [
        ([FINAL, PROVISIONAL], "ready", None),
        ([FINAL, doubtful(status="provisional")], "ready", None),
        ([FINAL, made_tariff(start=JULY)], "ready", None),
        ([made_tariff(start="2025-10-01", valid_to=date(2026, 12, 31))], "ready", None),
        ([made_tariff(status="unstated")], "ready", "does not say whether"),
        ([accepted(doubtful())], "ready", "has accepted its verdict, review"),
        ([made_tariff(charges=[flat("1")])], "ready", "SLP only"),
        ([FINAL, made_tariff(start=None)], "ready", "has no date"),
        ([PROVISIONAL], "provisional", None),
        ([FINAL, made_tariff(start=JULY, status="provisional")], "provisional", f"for {JULY} to"),
        ([doubtful(), PROVISIONAL], "waiting", "A table is unclear"),
        ([doubtful().model_copy(update={"verdict": "verified"})], "waiting", "A table is unclear"),
        ([doubtful(start=JULY)], "waiting", "No tariff for 2026-01-01 to 2026-06-30"),
        ([made_tariff(start=None)], "waiting", "has no date"),
        ([made_tariff(start=JULY)], "missing", "No tariff for 2026-01-01 to 2026-06-30"),
        ([made_tariff(valid_to=date(2026, 9, 30))], "missing", "for 2026-10-01 to 2026-12-31"),
        ([doubtful(start="2024-01-01")], "missing", "ended on 2024-12-31"),
    ],
)
def test_the_state_of_a_year(tmp_path, tariffs, state, note):
    stored(tmp_path, *tariffs)
    (row,) = coverage(tmp_path, 2026)
    assert (row.operator, row.state) == ("Netz Süd GmbH", state)
    assert note in " ".join(row.notes) if note else row.notes == []
    assert row.next_steps or state != "waiting"


def test_operators_are_known_from_the_list_and_from_earlier_years(tmp_path):
    (tmp_path / "operators.csv").write_text("name;aliases\nNeu AG;Alt\nOhne AG;")
    assert [row.state for row in coverage(tmp_path, 2026)] == ["missing", "missing"]
    earlier = [made_tariff(name, start="2025-01-01") for name in ("Alt", "Weg")]
    stored(tmp_path, *earlier, made_tariff("Neu"), made_tariff("Spät", start="2027-01-01"))
    assert [(row.operator, row.state, row.listed) for row in coverage(tmp_path, 2026)] == [
        ("Neu AG", "ready", True),
        ("Ohne AG", "missing", True),
        ("Weg", "missing", False),
    ]


def test_each_sheet_without_an_operator_waits_in_its_year(tmp_path):
    for name, start in (("a", "2026-01-01"), ("b", None), ("c", "2025-01-01")):
        save(made_tariff(start=start, operator=None), tmp_path / f"unknown-operator/{name}.json")
    rows = coverage(tmp_path, 2026)
    assert [(row.state, row.slug) for row in rows] == [("waiting", None)] * 2
    assert "a.json operator NAME" in rows[0].next_steps[0]


@pytest.mark.parametrize("others", [[], [PROVISIONAL]])
def test_a_damaged_file_waits_in_its_year_only(tmp_path, others):
    stored(tmp_path, FINAL, *others)[0].write_text("{")
    (tmp_path / "notes.json").write_text("[]")
    lines = []
    (row,) = coverage(tmp_path, 2026, warn=lines.append)
    assert (row.state, "cannot be loaded" in row.notes[0], len(lines)) == ("waiting", True, 2)
    assert [row.state for row in coverage(tmp_path, 2027, warn=lines.append)] == ["missing"]


def test_two_different_files_for_one_day_wait(tmp_path):
    stored(tmp_path, FINAL)
    save(made_tariff(charges=[flat("1")]), tmp_path / "copy.json")
    (row,) = coverage(tmp_path, 2026)
    assert (row.state, "and differ" in row.notes[0]) == ("waiting", True)


def test_rival_documents_wait(tmp_path):
    sheet = SAMPLES / "sheets" / "probetal-2026.txt"
    (tmp_path / "rival.txt").write_text(sheet.read_text("utf-8").replace("2,214", "2,215"), "utf-8")
    ingest([sheet, tmp_path / "rival.txt"], tmp_path / "store", jobs=0)
    (row,) = coverage(tmp_path / "store", 2026)
    assert (row.state, "rival.txt" in row.notes[0]) == ("waiting", True)
    assert "preisblatt review" in row.next_steps[0]


def test_a_wrong_store_or_year_is_an_error(tmp_path):
    with pytest.raises(StoreError, match="no such folder"):
        coverage(tmp_path / "none", 2026)
    with pytest.raises(StoreError, match="holds no tariff file"):
        coverage(tmp_path, 2026)
    with pytest.raises(CalculationError, match="four digits"):
        coverage(tmp_path, 26)
