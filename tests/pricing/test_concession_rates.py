import pytest

from preisblatt import CalculationError, calculate
from preisblatt.tariff import ConcessionFee
from tests.support.prices import made_tariff

PRINTED, BARE = made_tariff(), made_tariff(concession_fees=[])
CEILING = {"concession_rate": "ceiling"}


@pytest.mark.parametrize(
    ("tariff", "point", "fee", "source"),
    [
        (PRINTED, {"concession": "tariff"}, 22, "the sheet's rate"),
        (BARE, {"concession_rate": 0.27}, 27, "your own rate"),
        (PRINTED, {"concession": "tariff", "concession_rate": 0}, 0, "your own rate"),
        (BARE, {"concession": "special", **CEILING}, 3, "legal ceiling"),
        (BARE, {"concession": "tariff", "municipality": 25_000, **CEILING}, 22, "legal ceiling"),
        (BARE, {"concession": "tariff", "municipality": "25.001", **CEILING}, 27, "legal ceiling"),
        (BARE, {"concession": "cooking", "inhabitants": 500_001, **CEILING}, 93, "legal ceiling"),
    ],
)
def test_the_bill_says_where_its_rate_came_from(tariff, point, fee, source):
    bill = calculate(tariff, kwh=10_000, **point)
    assert bill.concession == fee
    assert source in bill.lines[-1].working
    assert (source in " ".join(bill.notes)) == ("concession_rate" in point)


@pytest.mark.parametrize(
    ("point", "message"),
    [
        ({"concession": "tariff", "municipality": 900}, "Give `concession_rate`"),
        (CEILING, "depends on `concession`"),
        ({"concession": "tariff", **CEILING}, "number of inhabitants"),
        ({"concession": "tariff", "municipality": "Wismar", **CEILING}, "number of inhabitants"),
        ({"concession_rate": 22}, "at most 0.93"),
        ({"concession_rate": "max"}, "or 'ceiling'"),
        ({"inhabitants": "many"}, "whole number"),
    ],
)
def test_no_rate_is_assumed(point, message):
    with pytest.raises(CalculationError, match=message):
        calculate(BARE, kwh=10_000, **point)


@pytest.mark.parametrize(
    ("point", "fee", "note"),
    [
        ({"concession": "tariff", "concession_rate": 0.27}, 27, "sheet prints 0.22"),
        ({"concession": "special", "concession_rate": 0.22}, 22, "above the legal ceiling of 0.03"),
        ({"concession_rate": "0.0050", "kwh": 20_000}, 1, "looks like €/kWh"),
        ({"concession_rate": 0.03, "kwh": 6e6, "kw": 900}, 1800, "would pay none"),
        ({"concession": "special", "concession_rate": 0.03, "kwh": 6e6, "kw": 900}, 0, "pays no"),
    ],
)
def test_a_rate_in_doubt_gets_a_note(point, fee, note):
    bill = calculate(PRINTED, **{"kwh": 10_000} | point)
    assert bill.concession == fee
    assert note in " ".join(bill.notes)


def test_a_name_that_the_sheet_lists_comes_before_the_size_class():
    rates = [
        ConcessionFee(group="tariff", price="0.20", municipality="Au"),
        ConcessionFee(group="tariff", price="0.22", municipality="klein", inhabitants_up_to=25_000),
    ]
    tariff = PRINTED.model_copy(update={"concession_fees": rates})
    point = {"kwh": 10_000, "concession": "tariff", "inhabitants": 900}
    fees = [calculate(tariff, municipality=name, **point).concession for name in ("Au", "Berg")]
    assert fees == [20, 22]
