"""Random tariffs in random layouts come back as they were written."""

from dataclasses import replace
from decimal import Decimal

import pytest

import preisblatt
from preisblatt.tariff import slugify, values
from tests.support.generator import (
    FORMATS,
    differences,
    format_of,
    make_sheet,
    read_back,
    write_sheet,
)
from tests.support.generator.names import town

SEEDS = range(120)
TIERED_SEED = 0


@pytest.mark.parametrize("seed", SEEDS, ids=lambda seed: f"{seed}-{format_of(seed)}")
def test_a_generated_sheet_is_read_right(seed, tmp_path):
    trial = read_back(make_sheet(seed, format_of(seed)), tmp_path)
    assert trial.outcome == "right", "\n".join(trial.reasons)


# A workbook holds the time at which it was saved.
@pytest.mark.parametrize("file_format", [name for name in FORMATS if name != "xlsx"])
def test_a_seed_always_gives_the_same_bytes(file_format):
    assert make_sheet(5, file_format).data == make_sheet(5, file_format).data


def test_each_seed_has_a_town_with_a_slug_of_its_own():
    assert len({slugify(town(seed)) for seed in range(7000)}) == 7000


@pytest.fixture
def pair(tmp_path):
    tariff = preisblatt.read(write_sheet(TIERED_SEED, tmp_path))
    answer = make_sheet(TIERED_SEED).answer
    assert differences(tariff, answer) == []
    return tariff, answer


def test_the_comparison_notices_a_change_in_any_figure_that_is_billed(pair):
    tariff, answer = pair
    billed = [v for v in values(tariff) if v.field != "lower" and v.number is not None]
    assert billed
    for value in billed:
        before = value.number
        setattr(value.holder, value.field, before + Decimal("0.001"))
        assert differences(tariff, answer), value.path
        setattr(value.holder, value.field, before)


def test_the_comparison_notices_fees_on_the_wrong_meters(pair):
    tariff, answer = pair
    first, second, *_ = [fee for fee in tariff.fees if fee.kind == "operation"]
    first.price, second.price = second.price, first.price
    assert differences(tariff, answer)[0].startswith("metering of")


def test_a_trusted_tariff_that_differs_counts_as_wrong(tmp_path):
    sheet = make_sheet(TIERED_SEED)
    other = sheet._replace(answer=replace(sheet.answer, operator="Anderes Netz GmbH"))
    assert read_back(other, tmp_path).outcome == "wrong"
