import json
from decimal import Decimal

import pytest
from hypothesis import given

import preisblatt
from preisblatt import Tariff, calculate
from preisblatt.export.bo4e import to_bo4e, to_bo4e_json
from preisblatt.tariff import Charge, ConcessionFee, Sigmoid
from tests.support import bo4e_calculator as receiver
from tests.support.bo4e_calculator import extra, of_type
from tests.support.folders import SHEETS, needs_shared
from tests.support.prices import (
    doubtful,
    fee,
    made_tariff,
    rlm_points,
    sample_tariffs,
    steps,
    zones,
)

TARIFF = made_tariff()


def exported(tariff):
    return json.loads(to_bo4e_json([tariff]))


def positions(charge):
    return exported(Tariff(charges=[charge]))[0]["preispositionen"]


def points_at_every_bound(tariff):
    for charge in tariff.charges:
        tops = [tier.up_to for tier in charge.tiers[:-1]] or [Decimal(4100)]
        for x in (top + Decimal(step) for top in tops for step in ("-1", "0", "0.6", "1")):
            if charge.quantity == "capacity":
                yield {"kwh": 3_000_000, "kw": x, "area": charge.area}
            else:
                yield {
                    "kwh": x,
                    "kw": 800 if charge.customer == "rlm" else None,
                    "area": charge.area,
                }


def assert_same_network_charges(tariff):
    objects, points = exported(tariff), list(points_at_every_bound(tariff))
    assert points
    for point in points:
        assert receiver.network(objects, **point) == calculate(tariff, **point).network, point


@given(rlm_points())
def test_a_receiver_gets_our_network_charge_to_the_cent_for_any_model(point):
    tariff, kwh, kw = point
    assert receiver.network(exported(tariff), kwh, kw) == calculate(tariff, kwh=kwh, kw=kw).network


def test_a_receiver_gets_our_network_charges_on_the_samples():
    tariffs = sample_tariffs()
    assert {c.model for t in tariffs for c in t.charges} == {"steps", "zones", "sigmoid"}
    for tariff in tariffs:
        assert_same_network_charges(tariff)


@pytest.mark.parametrize(
    ("quantity", "unit", "a", "d"),
    [("energy", "€/kWh", "0.003120", "0.00105"), ("capacity", "€/kW", "0.3120", "0.105")],
)
def test_a_sigmoid_is_in_euros_as_bo4e_documents_it(quantity, unit, a, d):
    sigmoid = Sigmoid(local="0.3120", transport="0.105", turning_point="7000", exponent="0.9")
    (position,) = positions(
        Charge(customer="rlm", quantity=quantity, model="sigmoid", sigmoid=sigmoid)
    )
    parameters = position["preisstaffeln"][0]["sigmoidparameter"]
    assert [parameters[name] for name in "ABCD"] == [a, "7000", "0.9", d]
    assert (position["preiseinheit"], extra(parameters, "unit_a_d")) == ("EUR", unit)


@needs_shared
def test_a_receiver_gets_our_network_charges_on_published_sheets():
    sheets = sorted((SHEETS / "published").glob("*.txt"))
    assert sheets
    for sheet in sheets:
        assert_same_network_charges(preisblatt.read(sheet))


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ({"meter": "G2,5"}, ("SLP", "G2KOMMA5", "ABLESUNG_JAEHRLICH")),
        ({"meter": "G25", "reading": "monthly"}, ("SLP", "G25", "ABLESUNG_MONATLICH")),
        (
            {
                "kw": 900,
                "meter": "G400",
                "reading": "hourly",
                "devices": ["volume_converter", "modem"],
            },
            ("RLM", "G400", "DATENBEREITSTELLUNG_STUENDLICH", ["MENGENUMWERTER", "MODEM"]),
        ),
    ],
)
def test_a_receiver_gets_our_metering(ours, theirs):
    for tariff in (TARIFF, *(t for t in sample_tariffs() if not t.areas)):
        bill = calculate(tariff, kwh=9000, **ours)
        assert receiver.metering(exported(tariff), *theirs) == bill.metering


@pytest.mark.parametrize("kwh", [12_345, 5_000_000, Decimal("5000000.5")])
@pytest.mark.parametrize(
    ("ours", "theirs"),
    [("cooking", "G_KOWA_25000"), ("tariff", "G_TARIF_25000"), ("special", "G_SONDERKUNDE")],
)
def test_a_receiver_gets_our_concession_fee(ours, theirs, kwh):
    bill = calculate(TARIFF, kwh=kwh, kw=1, concession=ours)
    assert receiver.concession(exported(TARIFF), theirs, kwh) == bill.concession


def test_the_bo4e_package_reads_every_object_back_and_knows_every_key():
    for sheet, content in zip(to_bo4e([TARIFF]), exported(TARIFF), strict=True):
        again = type(sheet).model_validate(content)
        assert again == sheet
        tiers = [tier for position in again.preispositionen for tier in position.preisstaffeln]
        assert not any(part.model_extra for part in (again, *again.preispositionen, *tiers))


def test_every_object_carries_publisher_period_status_and_verdict():
    objects = exported(doubtful(status="provisional"))
    assert len({sheet["_typ"] for sheet in objects}) == 5
    for sheet in objects:
        assert sheet["herausgeber"]["geschaeftspartner"]["organisationsname"] == "Netz Süd GmbH"
        assert (sheet["preisstatus"], sheet["gueltigkeit"]["enddatum"]) == (
            "VORLAEUFIG",
            "2026-12-31",
        )
        assert (extra(sheet, "verdict"), extra(sheet, "usable")) == ("review", False)


def test_zones_have_no_base_that_would_count_twice_and_no_exponents():
    (position,) = positions(zones("rlm", "energy", (Decimal("1.5E+6"), "0.5"), (None, "0.3")))
    bounds = [(t["staffelgrenzeVon"], t.get("staffelgrenzeBis")) for t in position["preisstaffeln"]]
    assert position["berechnungsmethode"] == "ZONEN"
    assert bounds == [("0", "1500000"), ("1500001", None)]


def test_zones_with_a_rounded_base_become_steps():
    charge = zones("rlm", "capacity", (333, "10.01"), (None, "12"))
    charge.tiers[1].base = Decimal(3333)
    price, fixed = positions(charge)
    assert (price["berechnungsmethode"], fixed["leistungstyp"]) == ("STUFEN", "GRUNDPREIS_LEISTUNG")
    assert [tier["preis"] for tier in fixed["preisstaffeln"]] == ["0.00", "-663.00"]


@pytest.mark.parametrize(("continues", "top"), [(False, "9000"), (True, None)])
def test_only_a_top_tier_that_continues_is_written_open(continues, top):
    (position,) = positions(steps("slp", "energy", (9000, "0", "2"), top_continues=continues))
    assert position["preisstaffeln"][0].get("staffelgrenzeBis") == top


def test_a_range_of_meters_is_expanded_and_a_size_unknown_to_bo4e_is_kept():
    small = of_type(exported(TARIFF), "MESSUNG", bilanzierungsmethode="SLP")[:4]
    assert [(s["zaehler"].get("zaehlergroesse"), extra(s, "meter_size")) for s in small] == [
        (None, "1.6"),
        ("G2KOMMA5", "2.5"),
        ("G4", "4"),
        ("G6", "6"),
    ]


def test_a_meter_fee_names_its_type_period_and_what_it_includes():
    bundle = fee(
        "operation",
        "5",
        customer="rlm",
        meter_from=40,
        meter_to=40,
        meter_types=["rotary"],
        period="month",
        includes_reading=True,
        reading="daily",
        devices=["modem"],
    )
    (sheet,) = exported(Tariff(fees=[bundle]))
    assert sheet["zaehler"]["zaehlertyp"] == "DREHKOLBENZAEHLER"
    assert sheet["preispositionen"][0]["zeitbasis"] == "MONAT"
    assert sheet["inklusiveDienstleistungen"] == ["DATENBEREITSTELLUNG_TAEGLICH"]
    assert [device["geraetetyp"] for device in sheet["inklusiveGeraete"]] == ["MODEM"]


@pytest.mark.parametrize(
    ("label", "kind"),
    [
        ("Unterbrechung der Anschlussnutzung", "SPERRUNG"),
        ("Entsperrung eines Zählers", "ENTSPERRUNG"),
        ("Sonderablesung", "ABLESUNG_ZUSAETZLICH"),
        ("Erfolglose Unterbrechung", "DIENSTLEISTUNG"),
        ("Sperrung und Entsperrung", "DIENSTLEISTUNG"),
    ],
)
def test_a_service_is_named_only_where_its_label_is_clear(label, kind):
    (sheet,) = exported(Tariff(fees=[fee("service", "50", label, period="event")]))
    (position,) = sheet["preispositionen"]
    assert (position["leistungstyp"], position.get("zeitbasis")) == (kind, None)


@pytest.mark.parametrize(
    ("rate", "group"),
    [
        ({"price": "0.20", "inhabitants_up_to": 100_000}, "G_TARIF_100000"),
        ({"price": "0.35", "inhabitants_above": 500_000}, "G_TARIF_G_500000"),
        ({"price": "0.33"}, "G_TARIF_500000"),
        ({"price": "0.20"}, None),
    ],
)
def test_a_concession_class_comes_from_the_sheet_or_the_legal_ceiling_or_stays_open(rate, group):
    (sheet,) = exported(Tariff(concession_fees=[ConcessionFee(group="tariff", **rate)]))
    assert (sheet.get("kundengruppeKA"), extra(sheet, "group")) == (group, "tariff")


def test_a_fee_says_why_it_is_in_no_bill():
    fees = [fee("other", "15.50", left_out="a sum of other fees"), fee("service", "50")]
    assert [extra(s, "left_out") for s in exported(Tariff(fees=fees))] == [fees[0].left_out, None]
