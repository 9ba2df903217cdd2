"""The generated files under schemas/ are current, valid and proven."""

import json

import jsonschema
import pytest

from schemas.generate import HERE, generated

STORED = sorted(path for path in HERE.glob("*/*.json"))


def test_the_generated_files_are_current():
    committed = {p.relative_to(HERE).as_posix(): p.read_text("utf-8") for p in HERE.rglob("*.json")}
    assert committed == generated(), "run: python schemas/generate.py"


@pytest.mark.parametrize("path", STORED, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_tariff_file_is_valid_against_the_schema(path):
    validator = jsonschema.Draft202012Validator(
        json.loads((HERE / "tariff.schema.json").read_bytes())
    )
    assert list(validator.iter_errors(json.loads(path.read_bytes()))) == []


def test_the_samples_examples_reproduce(cli):
    run = cli("check", HERE)
    assert run.status == 0, run.out
    assert "verified" in run.out
