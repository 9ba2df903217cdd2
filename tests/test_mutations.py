"""The benchmarks count what they say they count."""

import pytest

import preisblatt
from benchmarks import crowded, meaning
from tests.support.texts import METERING, RLM, SLP, text_of


@pytest.fixture(scope="module")
def measured(tmp_path_factory):
    path = tmp_path_factory.mktemp("slips") / "sheet.txt"
    path.write_text(text_of(SLP, RLM, METERING, "1) Alle Preise sind netto."), "utf-8")
    return meaning.measure([path])


def outcome(measured, words):
    (found,) = (o for o in measured[1] if o.kind == "dropped row" and words in o.what)
    return found.effect, found.caught


def test_every_priced_row_is_dropped_once(measured):
    assert measured[0]["dropped row"] == 8


def test_a_slip_that_changes_no_bill_is_not_counted(measured):
    made, outcomes = measured
    assert made["lost footnote"] == 1
    assert not any(o.kind == "lost footnote" for o in outcomes)


def test_a_refused_point_counts_whether_or_not_the_slip_is_caught(measured):
    assert outcome(measured, "G10 - G25") == ("error", True)
    assert outcome(measured, "Mengenumwerter") == ("error", False)


def test_another_amount_is_told_from_an_error(measured):
    assert outcome(measured, "RLM, täglich")[0] == "amount"


@pytest.mark.parametrize("suffix", crowded.WRITERS)
@pytest.mark.parametrize("shape", crowded.SHAPES)
def test_the_figures_of_a_crowded_page_are_read(shape, suffix, tmp_path):
    path = tmp_path / f"sheet.{suffix}"
    crowded.WRITERS[suffix](crowded.SHAPES[shape](60), path)
    tariff = preisblatt.read(path)
    assert len(tariff.charges) == 3 if shape == "tier_tables" else len(tariff.fees) == 60
