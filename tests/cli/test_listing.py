"""`coverage` and `diff --years`."""

import json
import shlex

import openpyxl
import pytest

from preisblatt.changes.years import CUSTOMERS, SORTS
from tests.support.folders import SAMPLES
from tests.support.prices import coded, doubtful, flat, made_tariff, stored

CODE = "9870012300001"
ODD = "=Netz\x1b[2J"
COVERAGE, DIFF = ("coverage", "--year", 2026), ("diff", "--years", 2025, 2026)


@pytest.fixture
def run(cli, tmp_path):
    """Runs a command on a store."""
    stored(
        tmp_path / "store",
        *(made_tariff(name, start="2025-01-01", charges=[flat("1")]) for name in (ODD, "Süd")),
        coded(made_tariff(ODD, charges=[flat("2")]), CODE),
        made_tariff("Süd", status="provisional", charges=[flat("3")]),
        doubtful("West"),
    )
    return lambda command, *options: cli(command, tmp_path / "store", *options)


def test_coverage_as_text_and_json(run):
    text = run(*COVERAGE)
    assert text.status == 0 and "Next: " in text.out
    assert text.out.endswith("2026: 1 ready, 1 provisional, 0 missing, 1 waiting\n")
    states = {row["operator"]: row["state"] for row in json.loads(run(*COVERAGE, "--json").out)}
    assert states == {ODD: "ready", "Süd": "provisional", "West": "waiting"}


def test_the_step_that_coverage_prints_makes_the_operator_ready(cli, tmp_path):
    cli("ingest", SAMPLES / "faulty", "-o", tmp_path, "--jobs", 0)
    printed = cli("coverage", tmp_path, "--year", 2026).out
    assert cli(*shlex.split(printed.partition(": preisblatt ")[2].splitlines()[0])).status == 0
    assert cli("coverage", tmp_path, "--year", 2026).out.startswith("ready")


def test_two_years_as_text_and_json(run):
    first = run(*DIFF, "--sort").out.splitlines()[2]
    assert first.split()[:5] == ["Süd", "House", "259.50", "659.50", "+400.00"]
    rows = json.loads(run(*DIFF, "--sort", "change", "--json").out)
    assert [row["change"] for row in rows] == ["400.00", "200.00", None]
    assert ",200.00," in run(*DIFF, "--format", "csv", "--international").out


@pytest.mark.parametrize("call", [COVERAGE, DIFF])
def test_text_stays_text_in_every_format(run, tmp_path, call):
    assert "=Netz\\x1b[2J" in run(*call).out
    assert [run(*call, "-o", tmp_path / f"a.{form}").status for form in ("csv", "xlsx")] == [0, 0]
    assert (tmp_path / "a.csv").read_text("utf-8-sig").splitlines()[1].startswith("'=Netz")
    row = openpyxl.load_workbook(tmp_path / "a.xlsx").active[2]
    assert (row[0].value, row[0].data_type) == ("=Netz\ufffd[2J", "s")
    assert CODE in [cell.value for cell in row]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (("coverage",), "--year"),
        (("coverage", "--year", 26), "four digits"),
        ((*COVERAGE, "--format", "xlsx"), "needs a file"),
        ((*COVERAGE, "--json", "-o", "a.csv"), "both csv and json"),
        ((*COVERAGE, "-o", "a.txt"), "-o writes a .csv"),
        ((*COVERAGE, "--international"), "goes with CSV"),
        (("diff",), "give NEW, or --years"),
        (("diff", "other", "--years", 2025, 2026), "leave out NEW"),
        (("diff", "other", "--sort", "change"), "--sort goes with --years"),
        (("diff", "--years", 2026, 2026), "two different years"),
        ((*DIFF, "--sort", "size"), "--sort must be one of"),
    ],
)
def test_a_wrong_call(run, call, message):
    result = run(*call)
    assert (result.status, message in result.err) == (2, True)


def test_the_help_names_every_choice(cli):
    text = cli("diff", "--help").out
    assert [word for word in (*SORTS, *CUSTOMERS) if word not in text] == []
