from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from preisblatt import CalculationError, Tariff, calculate
from preisblatt.tariff import ConcessionFee
from tests.support.prices import fee, made_tariff

TARIFF = made_tariff()
OPERATION = fee("operation", "10")
CLASSES = [
    ConcessionFee(
        group="tariff", price=price, municipality=name, inhabitants_above=low, inhabitants_up_to=top
    )
    for price, name, low, top in (
        ("0.22", "bis 25.000 Einwohner (Dorf)", None, 25_000),
        ("0.27", "bis 100.000 Einwohner (Stadt)", None, 100_000),
        ("0.40", "über 500.000 Einwohner", 500_000, None),
    )
]


def metering(fees, **point):
    tariff = Tariff(charges=TARIFF.charges, fees=fees)
    return calculate(tariff, **{"kwh": 1000, "meter": "G4"} | point).metering


def concession(rates, **point):
    tariff = Tariff(charges=TARIFF.charges, concession_fees=rates)
    return calculate(tariff, **{"kwh": 10_000, "concession": "tariff"} | point).concession


@pytest.mark.parametrize(
    ("point", "expected"),
    [
        ({"meter": None}, "0"),
        ({"meter": "G 2,5"}, "15.50"),
        ({"meter": "g1.6"}, "15.50"),
        ({"meter": "G6"}, "15.50"),
        ({"meter": "G10"}, "203.50"),
        ({"reading": "monthly"}, "54.00"),
        ({"meter": "G400", "kw": 600}, "450.00"),
        ({"meter": "G400", "kw": 600, "reading": "hourly"}, "1100.00"),
        ({"devices": ["modem", "volume-converter"]}, "605.50"),
    ],
)
def test_metering_follows_size_class_reading_and_devices(point, expected):
    assert metering(TARIFF.fees, **point) == Decimal(expected)


@pytest.mark.parametrize(
    ("point", "message"),
    [
        ({"meter": "G650"}, "no operation of a G650 meter"),
        ({"reading": "quarterly"}, "no quarterly reading.*yearly.*monthly"),
        ({"devices": ["data_logger"]}, "no data_logger.*volume_converter"),
    ],
)
def test_what_the_sheet_does_not_price_is_an_error_that_lists_what_it_does(point, message):
    with pytest.raises(CalculationError, match=message):
        metering(TARIFF.fees, **point)


@pytest.mark.parametrize(("period", "yearly"), [("year", 2), ("month", 24), ("day", 730)])
def test_a_fee_is_charged_for_a_year(period, yearly):
    assert metering([fee("operation", "2", period=period)]) == yearly


@pytest.mark.parametrize(("reading", "yearly"), [(None, 13), ("quarterly", 22), ("monthly", 46)])
def test_a_price_for_each_reading_counts_as_often_as_the_meter_is_read(reading, yearly):
    assert metering([OPERATION, fee("reading", "3", period="event")], reading=reading) == yearly


def test_a_meter_type_is_needed_only_where_prices_differ_by_it():
    fees = [
        fee("operation", "100", meter_types=["bellows"], meter_to=100),
        fee("operation", "300", meter_types=["rotary"], meter_from=40),
    ]
    assert metering(fees) == 100
    assert metering(fees, meter="G65", meter_type="rotary") == 300
    with pytest.raises(CalculationError, match=r"give the meter type.*bellows.*rotary"):
        metering(fees, meter="G65")


def test_words_of_a_label_choose_between_fees():
    fees = [fee("operation", "10", "Niederdruck"), fee("operation", "20", "Mitteldruck")]
    assert metering(fees, choose="mittel") == 20
    with pytest.raises(CalculationError, match=r"Niederdruck.*Mitteldruck"):
        metering(fees)


def test_special_equipment_is_priced_only_when_chosen():
    fees = [fee("operation", "80", "Smart Meter", special=True), OPERATION]
    assert (metering(fees), metering(fees, choose="smart")) == (10, 80)


def test_a_reading_that_is_included_is_not_charged_again():
    assert metering([fee("operation", "14", includes_reading=True), fee("reading", "4")]) == 14


def test_a_surcharge_comes_on_top_of_the_plain_reading():
    fees = [
        OPERATION,
        fee("reading", "200"),
        fee("reading", "700", reading="hourly", surcharge=True),
    ]
    assert (metering(fees, kw=1), metering(fees, kw=1, reading="hourly")) == (210, 910)


def test_a_fee_for_two_devices_is_charged_once():
    fees = [OPERATION, fee("device", "30", devices=["data_logger", "modem"])]
    assert metering(fees, devices=["modem", "data_logger"]) == 40


def test_billing_enters_a_bill_and_services_do_not():
    assert metering([OPERATION, fee("billing", "7"), fee("service", "50"), fee("other", "9")]) == 17


@given(st.permutations(TARIFF.fees), st.sampled_from([None, 600]))
def test_the_order_of_the_fees_does_not_count(fees, kw):
    point = {"kw": kw, "meter": "G40", "devices": ["modem"]}
    assert metering(fees, **point) == metering(TARIFF.fees, **point)


@pytest.mark.parametrize(
    ("group", "kwh", "expected"),
    [
        (None, 10_000, 0),
        ("cooking", 10_000, 51),
        ("special", 5_000_000, 1500),
        ("special", 5_000_001, 0),
        ("tariff", 6_000_000, 13_200),
    ],
)
def test_only_special_contracts_above_five_million_kwh_pay_no_concession_fee(group, kwh, expected):
    assert concession(TARIFF.concession_fees, concession=group, kwh=kwh, kw=1) == expected


@pytest.mark.parametrize(
    ("place", "expected"), [(25_000, 22), ("25.001", 27), ("stadt", 27), (600_000, 40)]
)
def test_a_name_or_a_head_count_selects_the_municipality(place, expected):
    assert concession(CLASSES, municipality=place) == expected


@pytest.mark.parametrize("place", [None, "Einwohner", "Anderswo", 300_000])
def test_an_unclear_municipality_lists_the_choices(place):
    with pytest.raises(CalculationError, match=r"Dorf.*0\.22.*Stadt.*0\.27"):
        concession(CLASSES, municipality=place)


def test_a_group_without_a_rate_is_an_error_and_not_free():
    with pytest.raises(CalculationError, match="no concession fee for cooking; it has: tariff"):
        concession(CLASSES, concession="cooking")
