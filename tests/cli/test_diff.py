import json
import re

import pytest

from tests.support.review import FINAL, PROVISIONAL, TEXT, filed, tariff_of


@pytest.fixture
def old(tmp_path):
    return filed(tmp_path / "old", PROVISIONAL)


@pytest.fixture
def new(tmp_path):
    return filed(tmp_path / "new", FINAL)


def test_two_files(cli, old, new):
    run = cli("diff", old, new)
    assert (run.status, run.err) == (0, "")
    assert "  SLP energy, tier 2: price 1.730 → 1.768 ct/kWh (+2.2 %)\n" in run.out
    assert "  RLM energy, tier 4: price 0.251 → 0.255 ct/kWh (+1.6 %) *\n" in run.out
    assert re.search(r"House, 20000 kWh +454.80 +462.40 +\+7.60 +\+1.7 %", run.out)
    assert run.out.endswith("* rests on a figure that nothing on its sheet confirms\n")


def test_no_change(cli, old):
    assert cli("diff", old, old).out.endswith("No price, tier, model or fee has changed.\n")


def test_json_has_decimals_as_strings(cli, old, new):
    [pair] = json.loads(cli("diff", old, new, "--json").out)["pairs"]
    assert (pair["old"]["status"], pair["new"]["file"]) == ("provisional", str(new))
    assert (pair["changes"][0]["new"], pair["changes"][0]["percent"]) == ("2.518", "1.5")
    assert pair["bills"][1]["difference"] == "7.60"


def test_two_folders(cli, old, new):
    filed(new.parent, TEXT)
    run = cli("diff", old.parent, new.parent)
    assert "Only in new: Gasnetz Probetal GmbH, 2026-01-01" in run.out
    assert run.out.endswith("1 changed, 0 unchanged, 0 only in old, 1 only in new\n")


def test_a_damaged_file_in_a_folder_costs_only_itself(cli, old, new):
    (new.parent / "cut.json").write_text("{")
    run = cli("diff", old.parent, new.parent)
    assert run.status == 1
    assert re.fullmatch(r".*cut\.json: it is no valid JSON.*\n", run.err)
    assert "1 changed" in run.out


def test_a_file_against_a_folder_is_a_wrong_call(cli, old, new):
    run = cli("diff", old, new.parent)
    assert run.status == 2
    assert "two tariff files or two folders" in run.err


@pytest.mark.parametrize(
    ("first", "second", "named"),
    [("gone.json", "gone.json", "gone.json"), ("old", "gone", "gone"), ("old", "empty", "empty")],
)
def test_bad_input_gets_one_line(cli, tmp_path, old, first, second, named):
    (tmp_path / "empty").mkdir()
    run = cli("diff", tmp_path / first, tmp_path / second)
    assert (run.status, run.out, run.err.count("\n")) == (1, "", 1)
    assert run.err.startswith(f"{tmp_path / named}: ")


def test_a_label_cannot_steer_the_terminal(cli, tmp_path, old):
    tariff = tariff_of(PROVISIONAL)
    tariff.fees[0].label, tariff.fees[0].price = "\x1b[2J\nZähler", tariff.fees[0].price + 1
    assert "  \\x1b[2J\\nZähler [" in cli("diff", old, filed(tmp_path, PROVISIONAL, tariff)).out
