from datetime import date

import pytest

from preisblatt import CalculationError, TariffFileError
from preisblatt.store.queries.holdings import Holdings, tariff_name
from preisblatt.store.queries.selection import select
from tests.support.prices import accepted, doubtful, made_tariff, stored

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

JUNE = date(2026, 6, 1)
FINAL, PROVISIONAL = made_tariff(), made_tariff(status="provisional")
LAST_YEAR = made_tariff(start="2025-01-01")
NORTH = doubtful("Netz Nord AG")


def names(tariffs):
    return [tariff_name(tariff) for tariff in tariffs]


def test_tariffs_come_by_operator_and_date_without_the_unaccepted(tmp_path):
    north, *_ = stored(tmp_path, NORTH, FINAL, PROVISIONAL, LAST_YEAR)
    with pytest.warns(UserWarning, match="left out"):
        selection = select([tmp_path, north])
    assert selection.tariffs == [LAST_YEAR, PROVISIONAL, FINAL]
    assert selection.left_out == [
        f"{north}: left out: its verdict is review, and no person has accepted it"
    ]


@pytest.mark.parametrize(
    ("asked", "expected"),
    [
        ({"include_unaccepted": True, "on": JUNE}, [NORTH, FINAL]),
        ({"verdicts": "review"}, [NORTH]),
        ({"verdicts": ["verified"]}, []),
        ({"on": date(2025, 12, 31)}, [LAST_YEAR]),
        ({"on": date(2027, 1, 1)}, []),
        ({"operators": "NETZ SUED", "on": JUNE}, [FINAL]),
    ],
)
def test_selection_by_operator_date_and_verdict(asked, expected):
    assert select([PROVISIONAL, FINAL, LAST_YEAR, NORTH], **asked).tariffs == expected


def test_an_accepted_tariff_is_exported_with_its_verdict():
    assert [tariff.verdict for tariff in select(accepted(NORTH))] == ["review"]


def test_a_stored_verdict_is_not_trusted(tmp_path):
    stored(tmp_path, NORTH.model_copy(update={"verdict": "verified"}))
    assert select(tmp_path).tariffs == []


def test_a_provisional_tariff_never_stands_in_for_a_final_one_in_doubt():
    selection = select([PROVISIONAL, doubtful()], on=JUNE)
    assert (selection.tariffs, len(selection.left_out)) == ([], 1)


def test_a_provisional_tariff_never_stands_in_for_a_damaged_final_one(tmp_path):
    final, *_ = stored(tmp_path, FINAL, PROVISIONAL, LAST_YEAR)
    final.write_text("{")
    holdings = Holdings(tmp_path)
    with pytest.raises(CalculationError, match=r"final\.json may hold on 2026-06-01, but cannot"):
        holdings.in_force("netz-sued", JUNE)
    assert holdings.in_force("netz-sued", date(2025, 6, 1)).tariff == LAST_YEAR


def test_an_operator_whose_only_file_is_damaged_is_not_called_unknown(tmp_path):
    north, _ = stored(tmp_path, NORTH, FINAL)
    north.write_text("{")
    with pytest.raises(CalculationError, match=r"netz-nord.*no valid JSON"):
        Holdings(tmp_path).operator("Netz Nord AG")


def test_a_change_within_the_year_applies_from_its_first_day():
    july = made_tariff(start="2026-07-01", status="provisional")
    holdings = Holdings([july, FINAL])
    days = date(2026, 6, 30), date(2026, 7, 1)
    assert [holdings.in_force("netz-sued", day).tariff for day in days] == [FINAL, july]


def test_two_different_tariffs_for_one_day_are_not_chosen_between():
    assert select([FINAL, made_tariff()], on=JUNE).tariffs == [FINAL]
    selection = select([FINAL, made_tariff(vat_rate=16)], on=JUNE)
    assert selection.tariffs == []
    assert "both hold on 2026-06-01, and differ" in selection.errors[0]


def test_part_of_a_name_is_suggested_but_never_taken():
    with pytest.raises(CalculationError, match="operator 'Süd'; similar: netz-sued"):
        select(FINAL, operators="Süd")


def test_a_folder_without_tariffs_is_an_error(tmp_path):
    with pytest.raises(TariffFileError, match="no tariff file was found"):
        select(tmp_path)
