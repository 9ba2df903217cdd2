import json
import re
import shlex

import jsonschema
import pytest

from preisblatt.export.schema import parts_schema
from tests.store.deciding.test_entering import meters, types
from tests.store.sheets import METERING, RLM, STALE_EXAMPLE, Desk, revised, sheet, slp

PARTS = """
[[fees]]
kind = "operation"
price = "14.35"
period = "year"
meter_from = "2.5"
meter_to = "6"
includes_reading = true

[[fees]]
kind = "Operation"
price = "38,60"
period = "year"
meter_from = "G10"
meter_to = 25
includes_reading = true
"""


@pytest.fixture
def desk(tmp_path):
    desk = Desk(tmp_path / "my sheets")
    desk.take(a=types())
    return desk


def test_an_entry_passes_the_check(cli, desk, tmp_path):
    (tmp_path / "parts.toml").write_text(PARTS)
    run = cli("enter", desk.current, tmp_path / "parts.toml", "--reason", "Typed.")
    assert run == (0, f"consistent {desk.current}\n", "")
    assert cli("check", desk.store).status == 0


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        (
            "p.toml",
            PARTS.replace("meter_to = 25", "meter_too = 25"),
            "key fees.2.meter_too: is no known key",
        ),
        ("p.toml", PARTS.replace('"38,60"', '"viel"'), "key fees.2.price: "),
        ("p.toml", PARTS.replace('kind = "operation"', ""), "key fees.1.kind: is missing"),
        ("p.toml", PARTS.replace('"year"', "„year“"), "use straight quotes"),
        ("p.toml", "", "it has no charges, fees or concession_fees"),
        ("p.json", "[1]", "dictionary"),
        (
            "p.json",
            '{"charges": [{"customer": "slp", "quantity": "energy", "model": "steps"}]}',
            "key charges.1: `tiers` must be given",
        ),
    ],
)
def test_a_mistake_names_file_and_key_and_changes_nothing(cli, desk, tmp_path, name, text, cause):
    (tmp_path / name).write_text(text, "utf-8")
    run = cli("enter", desk.current, tmp_path / name, "--reason", "Typed.")
    assert (run.status, f"{tmp_path / name}: " in run.err, cause in run.err) == (1, True, True)
    assert not desk.decisions.exists()


@pytest.mark.parametrize("arguments", [[], ["parts.toml"], ["parts.toml", "--draft"]])
def test_a_wrong_call(cli, desk, arguments):
    assert cli("enter", desk.current, *arguments).status == 2


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_the_draft_is_valid_parts(cli, tmp_path, flags):
    desk = Desk(tmp_path)
    verdict = desk.take(a=sheet(slp(), RLM, METERING))["a"].verdict
    text = cli("enter", desk.current, "--draft", *flags).out
    if flags:
        jsonschema.validate(json.loads(text), parts_schema())
    (tmp_path / "parts").write_text(text, "utf-8")
    assert cli("enter", desk.current, tmp_path / "parts", "--reason", "Same.").out.startswith(
        verdict
    )


def test_each_finding_has_a_next_step_that_runs_as_printed(cli, desk):
    desk.take(
        stale=sheet(slp(), STALE_EXAMPLE, start="01.01.2027"),
        slip=sheet(slp(second="8,100"), start="01.01.2028"),
        undated=sheet(start=None),
        one=sheet(start="01.01.2029"),
        other=sheet(revised(), start="01.01.2029"),
    )
    steps = re.findall(r"next: .*: (preisblatt .*)", cli("check", desk.store).out)
    commands = [shlex.split(step)[1:] for step in steps]
    assert {command[0] for command in commands} == {"enter", "accept", "correct", "review"}
    assert [cli(*c).status for c in commands if c[0] != "review"] == [0] * sum(
        c[0] != "review" for c in commands
    )
    assert ["review", str(desk.store)] in commands


def test_accept_takes_several_files_and_goes_on_after_one_that_fails(cli, desk):
    later = desk.take(b=sheet(slp(), STALE_EXAMPLE, start="01.01.2027"))["b"].tariff
    run = cli("accept", desk.current, desk.store / "none.json", later, "--reason", "Seen.")
    assert (run.status, "none.json" in run.err) == (1, True)
    assert cli("check", desk.store).status == 0


def test_parts_as_a_language_model_answers(cli, desk, tmp_path):
    fees = [fee | {"label": None, "meter_types": None} for fee in meters()["fees"]]
    (tmp_path / "parts.txt").write_text(f"```json\n{json.dumps({'fees': fees})}\n```\n")
    assert cli("enter", desk.current, tmp_path / "parts.txt", "--reason", "Read.").status == 0
    assert desk.tariff().usable
