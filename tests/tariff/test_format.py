"""Tariff files of format version 1 load, whole."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

import preisblatt
from preisblatt.store import dumps

# A tariff file as version 1 wrote it. It is never generated anew.
VERSION_1 = Path(__file__).with_name("version-1.json")


def is_within(stored, loaded):
    if isinstance(stored, dict):
        return all(is_within(value, loaded[key]) for key, value in stored.items())
    if isinstance(stored, list):
        return len(stored) == len(loaded) and all(map(is_within, stored, loaded))
    return stored == loaded


def test_a_stored_file_loses_nothing_and_keeps_its_verdict():
    tariff = preisblatt.load(VERSION_1)
    assert is_within(json.loads(VERSION_1.read_bytes()), json.loads(dumps(tariff)))
    assert preisblatt.revalidate(tariff).verdict == tariff.verdict == "verified"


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
