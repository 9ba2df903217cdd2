import json

import openpyxl
import pytest

from preisblatt.export.tabular import TABLES
from tests.support.prices import doubtful, made_tariff, stored


@pytest.fixture
def store(tmp_path):
    tariffs = made_tariff(), made_tariff(start="2025-01-01"), doubtful("Netz Nord AG")
    stored(tmp_path / "tariffs", *tariffs)
    return tmp_path / "tariffs"


def test_a_folder_gives_a_list_and_a_warning_for_what_is_left_out(cli, store):
    run = cli("export", store, "--format", "json")
    assert (run.status, len(json.loads(run.out)), run.err.count("left out:")) == (0, 2, 1)
    assert "netz-nord" in run.err and "--include-unaccepted" in run.err


def test_one_file_gives_the_tariff_itself(cli, store):
    file = store / "netz-sued" / "2026-01-01.final.json"
    assert cli("export", file).out == file.read_text("utf-8")


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--include-unaccepted --date 1.6.2026", [("netz-nord", "2026"), ("netz-sued", "2026")]),
        ("--verdict review", [("netz-nord", "2026")]),
        ("--operator netz-sued", [("netz-sued", "2025"), ("netz-sued", "2026")]),
    ],
)
def test_json_lines_with_a_selection(cli, store, options, expected):
    lines = cli("export", store, "--format", "jsonl", *options.split()).out.splitlines()
    found = [(t["operator"]["slug"], t["valid_from"][:4]) for t in map(json.loads, lines)]
    assert found == expected


def test_bo4e_is_one_list_and_says_its_version_and_what_it_cannot_hold(cli, store):
    run = cli("export", store, "--format", "bo4e")
    (version,) = {sheet["_version"] for sheet in json.loads(run.out)}
    assert f"BO4E {version}" in run.err and "cannot hold" in run.err


def test_csv_goes_to_a_folder_a_file_or_standard_output(cli, store, tmp_path):
    cli("export", store, "--format", "csv", "-o", tmp_path / "all")
    cli("export", store, "-o", tmp_path / "one.csv", "--table", "fees")
    run = cli("export", store, "--format", "csv", "--international")
    assert {file.stem for file in (tmp_path / "all").iterdir()} == set(TABLES)
    assert (tmp_path / "one.csv").read_bytes() == (tmp_path / "all" / "fees.csv").read_bytes()
    assert run.out.startswith("operator,slug,") and "table of tiers" in run.err


def test_the_name_of_the_output_tells_the_format(cli, store, tmp_path):
    assert cli("export", store, "-o", tmp_path / "new" / "t.XLSX").status == 0
    assert openpyxl.load_workbook(tmp_path / "new" / "t.XLSX").sheetnames == list(TABLES)


def test_a_damaged_file_is_named_and_the_others_are_exported(cli, store):
    (store / "broken.json").write_text("{")
    run = cli("export", store)
    assert (run.status, len(json.loads(run.out))) == (1, 2)
    assert "broken.json: it is no valid JSON" in run.err


def test_an_empty_selection_leaves_an_earlier_export_alone(cli, store, tmp_path):
    (tmp_path / "out.json").write_text("earlier")
    run = cli("export", store, "--date", "2030-01-01", "-o", tmp_path / "out.json")
    assert (run.status, (tmp_path / "out.json").read_text()) == (1, "earlier")
    assert "no tariff is selected" in run.err


@pytest.mark.parametrize(
    ("target", "cause"),
    [
        ("netz-sued/2026-01-01.final.json", "input"),
        ("all.json", "taken for a tariff file"),
        ("netz-sued", "it is a folder"),
        ("netz-sued/2026-01-01.final.json/below.jsonl", "cannot be written"),
    ],
)
def test_an_export_never_harms_its_store(cli, store, target, cause):
    before = {path: path.read_bytes() for path in store.rglob("*.json")}
    run = cli("export", store, "-o", store / target)
    assert run.status == 1 and cause in run.err.splitlines()[-1]
    assert {path: path.read_bytes() for path in store.rglob("*.json")} == before


@pytest.mark.parametrize("options", ["--format xlsx", "--table fees", "--format pdf"])
def test_a_wrong_call_exits_with_2(cli, store, options):
    assert cli("export", store, *options.split()).status == 2


@pytest.mark.parametrize(("command", "status"), [(["export", "--format=xlsx"], 2), (["report"], 1)])
def test_a_name_of_another_format_is_refused(cli, store, tmp_path, command, status):
    run = cli(*command, store, "-o", tmp_path / "out.csv")
    assert (run.status, "out.csv" in run.err, (tmp_path / "out.csv").exists()) == (
        status,
        True,
        False,
    )
