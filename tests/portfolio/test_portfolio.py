import csv
import io
import re
import zipfile
from datetime import date, datetime
from decimal import Decimal

import openpyxl
import pandas as pd
import pytest

from benchmarks.portfolio import measure
from preisblatt import calculate
from preisblatt.errors import PortfolioError
from preisblatt.portfolio import price_portfolio
from preisblatt.portfolio.headings import RESULTS, field_of
from preisblatt.pricing.bill import TOTALS
from tests.support.prices import doubtful, flat, made_tariff

TARIFF = made_tariff()
# One euro for each kWh, so that a bill shows how its number was read.
MIRROR = made_tariff().model_copy(update={"charges": [flat("100")]})
STORE = [
    TARIFF,
    made_tariff(status="provisional", charges=[flat("1")]),
    made_tariff(start="2025-01-01", status="provisional", charges=[flat("3")]),
    doubtful("Netz Nord AG"),
]
GERMAN = (
    "Nr;Netzbetreiber;Datum;Jahresverbrauch;Zählergröße\n"
    "1;Netz Süd;01.06.2026;24.000;G4\n"
    "2;Netz Süd;01.06.2026;4.100;G 2,5\n"
)


@pytest.fixture
def price(priced):
    """Prices a file with the given content, by default from the whole store."""
    return lambda content, tariffs=STORE, **options: priced(content, tariffs, **options)


def column(priced, name):
    return [row[name] for row in priced.as_json()]


def outcomes(priced):
    return [row["error"] or row["network"] for row in priced.as_json()]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        GERMAN.encode("cp1252"),
        GERMAN.encode("utf-8-sig"),
        GERMAN.replace(";", "\t").encode("utf-16"),
        GERMAN.replace("\n", "\r\n"),
        GERMAN.replace("\n", ";\n;;;;\n\n"),
        GERMAN.replace(";", " ; "),
        GERMAN.replace("24.000", '"24 000 kWh"'),
        f"sep=;\n{GERMAN}",
        f'Portfolio "Süd", Stand 2026\nJahresverbrauch;;;;\n\n{GERMAN}',
        workbook(
            Hinweise=[["Text"]],
            Punkte=[["Titel"], [], *csv.reader(io.StringIO(GERMAN), delimiter=";")],
        ),
    ],
    ids=lambda content: "",
)
def test_files_as_people_save_them(price, content):
    assert column(price(content), "net") == ["543.50", "145.50"]


def test_each_row_takes_the_tariff_of_its_day_and_a_bad_row_stops_no_other(price):
    priced = price(
        "operator,date,kwh\n"
        "netz-sued,2026-12-31,24000\n"
        "NETZ SUED GMBH,2025-06-01,24000\n"
        "netz-sued,2027-01-01,24000\n"
        "netz-nord,2026-06-01,24000\n"
        "Netz West,2026-06-01,24000\n"
        ",2026-06-01,24000\n"
        "netz-sued,,24000\n"
        "netz-sued,2026-06-01,\n"
        "netz-sued,2026-06-01,-5\n"
    )
    assert outcomes(priced) == [
        "528.00",
        "720.00",
        "netz-sued has no tariff for 2027-01-01; it has: "
        "2025-01-01 to 2025-12-31; 2026-01-01 to 2026-12-31",
        "netz-nord/2026-01-01.final: its verdict is review, and no person has accepted it",
        "there is no tariff of an operator 'Netz West'",
        "operator is empty",
        "date is empty",
        "kwh is empty",
        "kwh cannot be negative, but is -5",
    ]
    assert column(priced, "tariff")[1] == "netz-sued/2025-01-01.provisional"
    assert column(priced, "verdict")[:4] == ["consistent", "consistent", None, "review"]
    assert column(priced, "gross")[2:] == [None] * 7


def test_an_unaccepted_tariff_that_is_asked_for_prices_with_a_note(price):
    (row,) = price("kwh\n24000\n", doubtful(), include_unaccepted=True).as_json()
    assert (row["network"], row["verdict"]) == ("528.00", "review")
    assert "no person has accepted it" in row["notes"]


def test_defaults_fill_missing_columns_and_empty_cells(price):
    defaults = {"operator": "netz-sued", "date": date(2026, 6, 1), "meter": "G4"}
    priced = price("kwh;meter\n1000;\n1000;G10\n", **defaults)
    assert column(priced, "metering") == ["15.50", "203.50"]


def test_german_headings_and_values(price):
    (row,) = price(
        "Arbeit [MWh/a];Leistung;Kundengruppe;Zähler;Zählertyp;Ablesung;Geräte;KA;USt-Satz\n"
        "3.000;800;RLM;G 100;Drehkolben;stündlich;Mengenumwerter und Modem;Sondervertrag;7 %\n",
        TARIFF,
    ).as_json()
    bill = calculate(
        TARIFF,
        kwh=3_000_000,
        kw=800,
        meter="G100",
        reading="hourly",
        vat_rate=7,
        devices=["volume_converter", "modem"],
        concession="special",
    )
    assert [Decimal(row[name]) for name in TOTALS] == list(bill.totals)


@pytest.mark.parametrize(
    ("heading", "expected"),
    [
        ("kWh", ("kwh", 1)),
        ("verbrauch_kwh", ("kwh", 1)),
        ("Jahresverbrauch in MWh", ("kwh", 1000)),
        ("Jahreshoechstleistung (kW)", ("kw", 1)),
        ("kwh (MWh)", ("kwh", 1000)),
        ("kWh/h", ("kw", 1)),
        ("Meter Type", ("meter_type", 1)),
        ("Verbrauch (m³)", None),
        ("Verbrauch Vorjahr (kWh)", None),
        ("Leistung (kWh)", None),
        ("ct/kWh", None),
        ("Kunde", None),
    ],
)
def test_a_heading_is_read_with_its_unit_or_not_at_all(heading, expected):
    field = field_of(heading, 0)
    assert (field and (field.name, field.scale)) == expected


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("id;kwh\n1;4.100\n2;4,100\n3;1.234.567,5\n", {}, ["4100.00", "4.10", "1234567.50"]),
        ("id,kwh\n1,4.100\n2,0.125\n", {}, ["4.10", "0.13"]),
        ('id,kwh\n1,"4,100"\n2,"1,234,567"\n', {}, ["4100.00", "1234567.00"]),
        ("id,kwh\n1,4.100\n", {"decimal": "comma"}, ["4100.00"]),
        ("id;kwh\n1;4.100\n", {"decimal": "point"}, ["4.10"]),
        ("id;kwh\n1;2.5\n", {"decimal": "comma"}, ["no number with a decimal comma"]),
        ("id,kwh\n1,4.100\n2,7\n", {}, ["ambiguous: 4100 with --decimal comma, 4.1 with", "7.00"]),
        ('id,kwh\n1,"4,100"\n', {}, ["ambiguous"]),
        ("kwh\n4.100\n", {}, ["ambiguous"]),
        ("id;kwh\n1;4.100\n2;2500.5\n", {}, ["ambiguous", "2500.50"]),
        ("id;kwh\n1;1,23E+06\n2;1.23.4\n3;5 MWh\n", {}, ["lost digits", "a number", "a number"]),
        ("id,kwh\n1,2.4000E+04\n", {}, ["24000.00"]),
        ("id;Verbrauch\n;[MWh]\n1;2,5\n", {}, ["2500.00"]),
        ("id,kwh,kw\n1,2500,5,\n2,7,\n", {}, ["has 4 cells and the header 3", "7.00"]),
    ],
)
def test_a_number_is_read_in_its_files_notation_or_called_ambiguous(
    price, content, options, expected
):
    found = outcomes(price(content, MIRROR, include_unaccepted=True, **options))
    for outcome, wanted in zip(found, expected, strict=True):
        assert outcome == wanted if wanted[0].isdigit() else wanted in outcome


def test_fillers_and_spreadsheet_habits_do_not_change_a_price_in_silence(price):
    content = (
        "kwh;kw;customer;vat_rate\n24000;0;;\n24000;0;slp;\n24000;-;;\n24000;#NV;;\n1;;;0,19\n"
    )
    assert outcomes(price(content, TARIFF)) == [
        "kw is 0; leave it empty for SLP, or give the customer class",
        "528.00",
        "528.00",
        "kw must be a number, not '#NV'",
        "vat_rate is in percent: write 19, not 0.19",
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "the file is empty"),
        (bytes(range(32)) * 9, "binary data"),
        (b"PK\x03\x04 cut off", "no sound XLSX workbook"),
        (b"\xd0\xcf\x11\xe0", "old or encrypted Excel"),
        ("id;Betrag\n1;2\n", "no row names a column of kWh"),
        ("id;Verbrauch\n;m³\n1;2\n", "no column is in kWh or MWh"),
        ("id;kwh\n", "no delivery point"),
        ("id;kwh\n1;2\n", "no column gives the operator"),
        ("operator;kwh\nnetz-sued;2\n", "no column gives the date"),
        ("Menge;Verbrauch\n1;2\n", "'Menge' and 'Verbrauch' both give kwh"),
        ('id;kwh\n1;2\n"2;3\n3;4\n', "line 3: a quote is out of place"),
        (workbook(A=[["kwh"], [1]], B=[["kwh"], [2]]), "give --sheet: A, B"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_is_named_with_the_cause(price, content, message):
    with pytest.raises(PortfolioError, match=f"points: .*{message}"):
        price(content)


def test_a_workbook_gives_real_numbers_and_dates_and_no_formula_passes_for_empty(price):
    rows = [
        ["date", "kwh", "kw"],
        [datetime(2026, 6, 1), 4.125, None],
        [datetime(2026, 6, 1), 24_000, "=2*400"],
    ]
    priced = price(workbook(A=[["kwh"], [1]], B=rows), TARIFF, sheet="B")
    assert outcomes(priced) == ["24.11", "kw must be a number, not '=2*400'"]


def test_a_formula_counts_by_its_stored_result(price):
    draft = zipfile.ZipFile(io.BytesIO(workbook(A=[["kwh"], ["=24*1000"]])))
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        for name in draft.namelist():
            archive.writestr(name, re.sub(rb"<v ?/>|<v></v>", b"<v>24000</v>", draft.read(name)))
    assert outcomes(price(saved.getvalue(), TARIFF)) == ["528.00"]


def test_the_output_keeps_the_inputs_style_and_cells(price):
    content = "id;kwh;concession;net\n007;24.000;tariff;=1+1\n"
    assert price(content, TARIFF).to_csv().decode().splitlines() == [
        "\ufeffid;kwh;concession_group;input_net;" + ";".join(RESULTS),
        "007;24.000;tariff;'=1+1;528,00;0,00;52,80;580,80;110,35;691,15;"
        "netz-sued/2026-01-01.final;consistent;;energy, concession;",
    ]


def test_in_another_style_the_inputs_numbers_and_days_keep_their_meaning(price):
    priced = price(GERMAN)
    first = priced.to_csv(international=True).decode().splitlines()[1]
    assert first.startswith("1,Netz Süd,2026-06-01,24000,G4,528.00,15.50,")
    cells = [cell.value for cell in openpyxl.load_workbook(io.BytesIO(priced.to_xlsx())).active[2]]
    assert cells[:7] == ["1", "Netz Süd", datetime(2026, 6, 1), 24_000, "G4", 528, 15.5]


def test_a_priced_file_can_be_priced_again(price):
    once = price("kwh;concession\n24.000;tariff\n", TARIFF).to_csv()
    assert price(once, TARIFF).to_csv() == once


def test_a_frame_keeps_its_index_and_types_and_is_left_unchanged():
    points = pd.DataFrame(
        {
            "operator": "netz-sued",
            "date": pd.to_datetime(["2026-06-01", "2026-06-01", None]),
            "kwh": [24_000, 3_000_000, 1],
            "kw": [None, 800.0, None],
            "meter": ["G4", "G100", pd.NA],
            "devices": [None, ["modem", "volume_converter"], []],
        },
        index=["b", "a", "a"],
    )
    before = points.copy()
    priced = price_portfolio(STORE, points)
    pd.testing.assert_frame_equal(points, before)
    pd.testing.assert_frame_equal(priced[points.columns], before)
    assert list(priced["net"]) == [Decimal("543.50"), Decimal("28540.00"), None]
    assert list(priced["error"].fillna("")) == ["", "", "date is empty"]


def test_an_empty_frame_gives_an_empty_frame():
    priced = price_portfolio(TARIFF, pd.DataFrame({"kwh": []}))
    assert (list(priced.columns), len(priced)) == (["kwh", *RESULTS], 0)


def test_a_file_gives_a_frame_too(tmp_path):
    (tmp_path / "points.csv").write_text(GERMAN, "cp1252")
    priced = price_portfolio(STORE, tmp_path / "points.csv")
    assert list(priced["Jahresverbrauch"]) == [24_000, 4100]
    assert priced["net"].sum() == Decimal("689.00")


def test_the_benchmark_finds_every_amount_equal_to_that_of_calculate():
    runs = [(r["points"], r["format"], r["spans"], r["rows_that_differ"]) for r in measure([500])]
    assert runs == [(500, "csv", False, 0), (500, "csv", True, 0), (500, "xlsx", True, 0)]
