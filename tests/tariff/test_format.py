"""Tariff files of format version 1 load whole, and are written as version 2."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

import preisblatt
from preisblatt.store import dumps
from tests.store.sheets import is_within

# A tariff file as version 1 wrote it. It is never generated anew.
VERSION_1 = Path(__file__).with_name("version-1.json")


def test_a_stored_file_loses_nothing_and_keeps_its_verdict():
    tariff = preisblatt.load(VERSION_1)
    stored, written = json.loads(VERSION_1.read_bytes()), json.loads(dumps(tariff))
    assert (stored.pop("format_version"), written.pop("format_version")) == (1, 2)
    assert is_within(stored, written)
    assert preisblatt.revalidate(tariff).verdict == tariff.verdict == "verified"


def added(stored, written):
    """Each key that only the written file has, with its value."""
    if isinstance(stored, dict):
        for key, value in written.items():
            yield from added(stored[key], value) if key in stored else [(key, value)]
    elif isinstance(stored, list):
        for pair in zip(stored, written, strict=True):
            yield from added(*pair)


def test_the_migration_adds_only_empty_fields():
    written = json.loads(dumps(preisblatt.load(VERSION_1)))
    new = list(added(json.loads(VERSION_1.read_bytes()), written))
    assert {key for key, _ in new} >= {"left_out", "total"}
    assert [(key, value) for key, value in new if value not in (None, [], {})] == []


def test_a_migrated_file_loads_as_the_same_tariff(tmp_path):
    preisblatt.save(preisblatt.load(VERSION_1), tmp_path / "t.json")
    assert preisblatt.load(tmp_path / "t.json") == preisblatt.load(VERSION_1)


@pytest.mark.parametrize("version", [1, 2])
def test_a_program_may_give_either_version(version):
    assert preisblatt.Tariff(format_version=version).format_version == 2


@pytest.mark.parametrize("version", [0, 3])
def test_another_version_is_refused(tmp_path, version):
    (tmp_path / "t.json").write_text(json.dumps({"format_version": version}))
    with pytest.raises(preisblatt.TariffFileError, match=r"format.version"):
        preisblatt.load(tmp_path / "t.json")


def test_a_file_with_only_the_required_fields_prices(tmp_path):
    tier = {"up_to": None, "base": "10.00", "covered": "0", "price": "2"}
    charge = {"customer": "slp", "quantity": "energy", "model": "steps", "tiers": [tier]}
    content = {"format_version": 1, "charges": [charge], "fees": [{"price": "1.50"}]}
    (tmp_path / "t.json").write_text(json.dumps(content))
    assert preisblatt.calculate(preisblatt.load(tmp_path / "t.json"), kwh=1000).network == 30


def test_decimals_are_written_without_an_exponent():
    tariff = preisblatt.load(VERSION_1)
    tariff.charges[0].tiers[-1].up_to = Decimal("1.5E+6")
    assert json.loads(dumps(tariff))["charges"][0]["tiers"][-1]["up_to"] == "1500000"


@pytest.mark.parametrize("name", preisblatt.__all__)
def test_each_public_name_is_there(name):
    assert getattr(preisblatt, name) is not None
