import json
import subprocess
import sys
from datetime import date

import openpyxl
import pytest

from tests.support.folders import SAMPLES
from tests.support.prices import doubtful, flat, made_tariff, sample_tariffs, stored

POINTS = "id,operator,date,kwh\n1,netz-sued,2026-06-01,24000\n"


@pytest.fixture
def store(tmp_path):
    cheap = made_tariff("Billig AG", charges=[flat("1")])
    stored(tmp_path / "tariffs", made_tariff(), cheap, doubtful("Netz Nord AG"))
    return tmp_path / "tariffs"


@pytest.fixture
def file(store):
    return store / "netz-sued" / "2026-01-01.final.json"


@pytest.fixture
def points(tmp_path):
    (tmp_path / "points.csv").write_text(POINTS)
    return tmp_path / "points.csv"


def test_a_bill_is_itemised_and_marks_unconfirmed_prices(cli, tmp_path):
    tariff = next(t for t in sample_tariffs() if t.source.name == "musterstadt-2026-final.pdf")
    (file,) = stored(tmp_path, tariff)
    run = cli("calc", file, "--kwh", 24_000, "--meter", "G4")
    assert (run.status, run.err) == (0, "")
    for part in (
        "2026-01-01 to 2026-12-31, final; verdict: verified",
        "472.32 €   SLP energy, tier 2",
        "48.00 € + 24000 kWh × 1.768 ct/kWh",
        "13.20 € * Meter operation",
        "582.05 €   gross",
        "* uses an unconfirmed price",
    ):
        assert part in run.out


def test_every_argument_of_calculate_is_an_option(cli, file):
    options = (
        "--kwh 3000000 --kw 800 --customer rlm --meter G100 --meter-type rotary --reading hourly "
        "--devices modem,volume_converter --concession special --municipality 900 --choose x "
        "--vat-rate 7 --json"
    )
    bill = json.loads(cli("calc", file, *options.split()).out)
    assert (bill["net"], bill["vat"]) == ("30090.00", "2106.30")
    assert (bill["tariff"], bill["verdict"]) == ("netz-sued/2026-01-01.final", "consistent")


def test_a_bill_from_a_tariff_in_doubt_says_so_whatever_verdict_is_stored(cli, tmp_path):
    (file,) = stored(tmp_path, doubtful().model_copy(update={"verdict": "verified"}))
    run = cli("calc", file, "--kwh", 1000)
    assert "verdict: review, NOT accepted" in run.out
    assert "Note: The tariff's verdict is review" in run.out
    assert "its verdict is review" in run.err


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--kwh", "-1"], "cannot be negative"),
        (["--kwh", "24.000"], "ambiguous"),
        (["--kwh", "2000000"], "above the top tier"),
        (["--kwh", "1", "--date", "01.01.2027"], "does not hold on 2027-01-01"),
    ],
)
def test_a_point_that_cannot_be_priced_gets_one_line(cli, file, options, cause):
    run = cli("calc", file, *options)
    assert (run.status, run.out, run.err.count("\n")) == (1, "", 1)
    assert run.err.startswith(f"{file}: ") and cause in run.err


@pytest.mark.parametrize(
    "options",
    ["", "--kwh 1 --points p", "--kwh 1 -o x", "--points p --kw 1", "--kwh 1 --date soon"],
)
def test_a_wrong_call_exits_with_2(cli, file, options):
    assert cli("calc", file, *options.split()).status == 2


def test_text_from_a_sheet_cannot_steer_the_terminal(cli, tmp_path, monkeypatch):
    (file,) = stored(tmp_path, made_tariff("Netz\x1b[2J"))
    (tmp_path / "points.csv").write_text("id,kwh\n\x1b[2J,1\n")
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    for options in (["--kwh", 1], ["--points", tmp_path / "points.csv"]):
        out = cli("calc", file, *options).out
        assert "\x1b" not in out and "\\x1b[2J" in out


def test_a_folder_compares_operators_cheapest_first(cli, store):
    run = cli("calc", store, "--kwh", 24_000, "--date", "2026-06-01")
    assert run.status == 0
    assert [line.split()[:2] for line in run.out.splitlines()[2:4]] == [
        ["Billig", "AG"],
        ["Netz", "Süd"],
    ]
    assert "not priced" in run.err and "netz-nord" in run.err


def test_a_comparison_as_json_and_with_unaccepted_tariffs(cli, store):
    options = "--kwh 24000 --date 2026-06-01 --include-unaccepted --json"
    bills = json.loads(cli("calc", store, *options.split()).out)["bills"]
    assert [(bill["net"], bill["usable"]) for bill in bills] == [
        ("240.00", True),
        ("528.00", False),
        ("528.00", True),
    ]


def test_a_comparison_without_a_date_is_for_today(cli, tmp_path):
    stored(tmp_path, made_tariff(start="2020-01-01", valid_to=date.max))
    before = date.today()
    day = json.loads(cli("calc", tmp_path, "--kwh", 1, "--json").out)["date"]
    assert before <= date.fromisoformat(day) <= date.today()


def test_a_comparison_with_no_bill_fails(cli, store):
    run = cli("calc", store, "--kwh", 1, "--date", "2027-01-01")
    assert (run.status, run.out, run.err.count("has no tariff for 2027-01-01")) == (1, "", 3)


def test_one_operator_of_a_folder_gets_an_itemised_bill(cli, store):
    run = cli("calc", store, "--kwh", 24_000, "--date", "2026-06-01", "--operator", "Netz Süd")
    assert "528.00 € * SLP energy, tier 2" in run.out


def test_the_sample_portfolio_is_priced_in_full(cli, tmp_path):
    stored(tmp_path / "tariffs", *sample_tariffs())
    points, out = SAMPLES / "portfolio" / "points.csv", tmp_path / "priced.xlsx"
    run = cli("calc", tmp_path / "tariffs", "--points", points, "-o", out)
    assert (run.status, run.out) == (0, "")
    assert "Columns passed through: id, Kostenstelle\n6 of 6 points priced" in run.err
    assert openpyxl.load_workbook(out).active["K2"].value == 472.32


def test_a_bad_row_gives_exit_1_and_the_others_are_written(cli, store, points, tmp_path):
    points.write_text(f"{POINTS}2,netz-nord,2026-06-01,24000\n")
    run = cli("calc", store, "--points", points, "-o", tmp_path / "out.csv")
    _, good, bad = (tmp_path / "out.csv").read_text().splitlines()
    assert run.status == 1
    assert good.startswith("1,netz-sued,2026-06-01,24000,528.00,0.00,0.00,528.00,100.32,628.32,")
    assert bad.startswith("2,netz-nord,2026-06-01,24000,,,,,,,netz-nord/2026-01-01.final,review,")
    assert f"{points}: point 2: " in run.err


def test_a_portfolio_as_json(cli, store, points):
    (row,) = json.loads(cli("calc", store, "--points", points, "--json").out)
    assert (row["input"]["id"], row["gross"], row["error"]) == ("1", "628.32", None)


def test_no_input_is_overwritten_under_any_name(cli, store, file, points, tmp_path):
    (tmp_path / "link.csv").hardlink_to(points)
    before = file.read_bytes()
    for target in (points, tmp_path / "link.csv", file):
        run = cli("calc", store, "--points", points, "-o", target)
        assert (run.status, run.err.count("\n")) == (1, 1)
    assert (points.read_text(), file.read_bytes()) == (POINTS, before)


def test_a_bill_and_a_csv_portfolio_load_no_heavy_library(file, points):
    script = (
        "import sys; from preisblatt.cli import main;"
        "assert not main(['calc', sys.argv[1], '--kwh', '1']);"
        "assert not main(['calc', sys.argv[1], '--points', sys.argv[2]]);"
        "heavy = {'pandas', 'bo4e', 'openpyxl', 'pdfplumber', 'pypdfium2', 'camelot'};"
        "sys.exit(', '.join(heavy & sys.modules.keys()) or 0)"
    )
    run = subprocess.run([sys.executable, "-c", script, file, points], capture_output=True)
    assert run.returncode == 0, run.stderr


def test_a_sheet_in_place_of_a_tariff_points_to_ingest(cli, tmp_path):
    (tmp_path / "sheet.pdf").write_bytes(b"%PDF-1.4")
    assert "`preisblatt ingest`" in cli("calc", tmp_path / "sheet.pdf", "--kwh", "2000").err


def test_a_bill_for_a_span_with_an_own_rate_and_the_discount(cli, file):
    options = (
        "--kwh 24000 --start 01.10.2026 --period-kwh 3000 --municipal-discount 10 "
        "--concession tariff --concession-rate ceiling --inhabitants 30000"
    )
    run = cli("calc", file, *options.split())
    for part in ("-7.21 €   Municipal", "8.10 €   concession", "gross, 2026-10-01 to 2026-12-31"):
        assert part in run.out


def test_a_folder_splits_a_span_between_an_operators_tariffs(cli, store):
    reduced = made_tariff(start="2023-01-01", charges=[flat("1")], vat_rate=7)
    stored(store, reduced, made_tariff(start="2024-01-01"))
    options = ["--kwh", 36_500, "--from", "2023-12-22", "--to", "2024-01-10"]
    run = cli("calc", store, *options, "--operator", "netz-sued")
    assert "10.00 € * SLP energy, tier 1 (2023-12-22 to 2023-12-31)" in run.out
    assert "VAT 7 % and 19 %" in run.out
    run = cli("calc", store, *options, "--json")
    (bill,) = json.loads(run.out)["bills"]
    assert [part["network"] for part in bill["parts"]] == ["10.00", "21.26"]  # 778 € × 10/366
    assert "billig has no tariff for 2023-12-22" in run.err


def test_the_summary_names_unused_columns_and_totals(cli, file, points):
    points.write_text("id;kwh;Druckstufe\nA;24000;ND\nSumme;24000;\n")
    run = cli("calc", file, "--points", points, "--from", "2026-10-01", "--to", "2026-12-31")
    assert (run.status, ";133,08;" in run.out) == (0, True)
    assert run.err.splitlines()[2:] == [
        "Columns NOT used, though they may bear on the price: Druckstufe",
        "Rows of totals, not priced: 1",
        "Points with notes: 1",
        "1 of 1 points priced",
    ]


@pytest.mark.parametrize(
    "options",
    [
        "--kwh 1 --period-kwh 1",
        "--points p --from 1.1.26 --period-kwh 1",
        "--kwh 1 --from 2.1.26 --to 1.1.26",
        "--kwh 1 --from 1.1.26 --date 1.1.26",
    ],
)
def test_a_wrong_call_for_a_span_exits_with_2(cli, file, options):
    assert cli("calc", file, *options.split()).status == 2
