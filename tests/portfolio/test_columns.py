import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from preisblatt import PortfolioError, calculate, price_portfolio
from preisblatt.portfolio.accounts import accounts_of
from preisblatt.portfolio.points import Points
from preisblatt.pricing.bill import TOTALS
from tests.support.prices import fee, made_tariff

TARIFF = made_tariff()
BIG = {"kwh": 2_000_000, "kw": 700}


@pytest.mark.parametrize(
    ("content", "point"),
    [
        ("Verbrauch;Einheit\n24;MWh", {}),
        ("Verbrauch;Spalte 2\n24;MWh/a", {}),
        ("id;Verbrauch\n1;24 MWh", {}),
        ("Verbrauch;ME;\n24000;kWh;x", {}),
        ("JVP 2026 [MWh];id\n24;1", {}),
        ("kwh;Pmax;Messart\n24000;700;RLM", {"kw": 700}),
        ("Arbeit;Einheit;Leistung;Einheit\n2;GWh;0,7;MW", BIG),
        ("kwh;Leistung\n;MW\n2000000;0,7", BIG),
        ("kwh;kw;Feld\n24000;11;SLP", {}),
        ("kwh;kw;Profil\n24000;11;SLP_G_HEF", {}),
        ("kwh;kw;Messung\n24000;11;SLP", {}),
        ("kwh;kw;RLM\n24000;11;nein", {}),
        ("kwh;Pmax\n24000;0", {}),
        ("kwh;Zählergr.\n24000;G4", {"meter": "G4"}),
        ("kwh;Feld\n24000;BK-G4", {"meter": "G4"}),
        ("kwh;Zählertyp\n24000;G 10 Balgen", {"meter": "G10"}),
        ("kwh;Zähler;Größe\n24000;7ELS0012345678;G2KOMMA5", {"meter": "G2.5"}),
        ("kwh;Zähler;MU;Modem\n24000;G4;x;nein", {"meter": "G4", "devices": "volume_converter"}),
        ("kwh;Zähler;Ablesezyklus\n24000;G4;mtl.", {"meter": "G4", "reading": "monthly"}),
        ("kwh;KA-Klasse\n24000;Tarif", {"concession": "tariff"}),
        ("kwh;Kundengruppe\n24000;SVK", {"concession": "special"}),
        ("kwh;Feld\n24000;G_KOWA_25000", {"concession": "cooking"}),
        ("kwh;Kommunalrabatt\n24000;nein", {}),
        (
            "kwh;Sparte;Anzahl;Zahlweise;Zählernummer;Eichfrist\n24000;Gas;1;monatlich;4;1.1.2030",
            {},
        ),
        ("kwh;Arbeitspreis ct/kWh;Abschlag;PLZ;Kunde\n24000;9,5;120;45000;Total Tankstelle", {}),
    ],
)
def test_a_column_whose_meaning_is_sure_is_used_without_a_note(row, content, point):
    result, bill = row(content), calculate(TARIFF, **{"kwh": 24_000} | point)
    assert (result["error"], result["notes"]) == (None, None)
    assert [result[name] for name in TOTALS] == list(map(str, bill.totals))


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Anschlussleistung", "35"),
        ("Verbrauch Vorjahr", "22000"),
        ("Zähler alt", "G6"),
        ("Gebäude", "G4"),
        ("Zähler", "7ELS0012345678"),
        ("Vertragsart", "Sondervertrag"),
        ("KA-Code", "2"),
        ("Kundengruppe", "Haushalt"),
        ("Vertragsende", "30.06.2026"),
        ("Lieferjahr", "2025"),
        ("Feld", "30.06.2026"),
        ("Feld", "700 kW"),
        ("Einheit", "WE 3"),
        ("Rabatt", "10"),
        ("MwSt", "7"),
        ("MSB", "Fremd GmbH"),
        ("Druckstufe", "HD"),
        ("Anzahl", "3"),
        ("VNB-Nr.", "700123"),
        ("Status", "gekündigt"),
        ("Bemerkung", "ab Mai RLM"),
    ],
)
def test_a_column_that_may_matter_is_named_in_the_rows_that_it_affects(priced, heading, cell):
    result = priced(f"kwh;{heading}\n24000;{cell}\n1000;\n")
    affected, other = result.as_json()
    assert (affected["net"], other["notes"], result.not_used) == ("528.00", None, [heading])
    assert f"Column {heading!r} was not used" in affected["notes"]


def test_a_second_column_for_one_thing_is_named_where_it_differs(priced):
    rows = priced("kwh;Bilanzierung;Profil\n1;SLP;HEF\n1;SLP;RLM\n").as_json()
    assert [r["notes"] for r in rows] == [None, "Column 'Profil' was not used; 'Bilanzierung' was."]


def test_of_two_equally_likely_columns_that_differ_neither_is_used(priced):
    result = priced("kwh;A;B\n24000;G4;G10\n")
    assert (result.as_json()[0]["metering"], result.not_used) == ("0.00", ["A", "B"])
    with pytest.raises(PortfolioError, match="both give kwh"):
        priced("Verbrauch 2025;Verbrauch 2026\n1;2\n")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Verbrauch;Einheit\n2400;m³", "cubic metres; give kWh"),
        ("id;kwh\n1;2400 m3", "cubic metres; give kWh"),
        ("Verbrauch (kWh);Einheit\n24;MWh", "heading and cells differ"),
        ("id;Verbrauch\n1;24 kW", "one unit of energy"),
        ("kwh;Messart\n24000;RLM", "needs the yearly peak"),
        ("kwh;Zähler\n24000;G4/G6", "meter must be one of"),
        ("kwh;Zähler;Zählertyp\n24000;BK-G4;Drehkolben", "meter_type twice"),
        ("kwh;KA\n24000;52,80", "at most 0.93"),
        ("kwh;KA;Einwohner\n24000;G_TARIF_25000;80000", "do not fit the concession class"),
        ("kwh;Kommunalrabatt\n24000;0,1", "write 10, not 0.1"),
        ("kwh;Kommunalrabatt\n24000;ja", "names no percentage"),
        ("kwh;Sparte\n24000;Strom", "not gas"),
    ],
)
def test_what_cannot_be_priced_says_why(row, content, message):
    result = row(content)
    assert result["net"] is None
    assert message in result["error"]


def test_a_bare_number_among_cells_in_mwh_gets_a_note(priced):
    first, bare = priced("id;Verbrauch\nA;24 MWh\nB;30\n").as_json()
    assert (first["notes"], "is taken as kWh" in bare["notes"]) == (None, True)


def test_an_empty_or_unknown_unit_among_others_is_an_error(priced):
    rows = priced("Verbrauch;Einheit\n24;MWh\n24;kWh\n24;\n24;MW h?\n").as_json()
    assert [r["error"] for r in rows[2:]] == [
        "the unit of kwh is empty",
        "the unit of kwh is not known: 'MW h?'",
    ]


@pytest.mark.parametrize("content", ["id;Verbrauch (m³)\n1;2\n", "id;Verbrauch\n;m³\n1;2\n"])
def test_a_file_in_cubic_metres_is_asked_for_kwh(priced, content):
    with pytest.raises(PortfolioError, match=r"points: .*cubic metres.* give kWh"):
        priced(content)


@pytest.mark.parametrize(
    ("content", "network", "note"),
    [
        ("kwh;kw;Zähler\n20.000;11;G4", "320.00", "RLM only because kw is given"),
        ("kwh;Pmax;Zähler\n20.000;11;G4", "448.00", "the peak was not used"),
        ("Angaben in MWh\nid;Verbrauch\n1;24", "24.62", "above the header says 'in MWh'"),
        ("Verbrauch;Wärme;Einheit\n24;5;MWh", "528.00", "taken from column 'Einheit'"),
        ("kwh;kw\n2000000;0,7", "10014.00", "too few hours"),
        ("kwh;Lieferdatum;Lieferende\n24000;1.10.26;31.12.26", "528.00", "no start of supply"),
        ("Menge MWh;von;Periodenmenge\n24;1.10.26;8", "12.26", "period_kwh has no unit"),
        ("kwh;Leistung;id;Kürzel\n2000000;700;1;MW", "23000.00", "'Kürzel' was not used"),
        ("kwh;Kommunalrabatt\n24000;10 %", "475.20", "discount of 10 %"),
    ],
)
def test_a_row_says_what_it_rests_on(row, content, network, note):
    result = row(content)
    assert result["network"] == network
    assert note in result["notes"]


def test_a_ticked_row_alone_gets_the_discount_that_is_given(priced):
    rows = priced("kwh;Kommunalrabatt\n24000;x\n24000;\n", municipal_discount=10).as_json()
    assert [r["network"] for r in rows] == ["475.20", "528.00"]


@pytest.mark.parametrize(
    ("cells", "options", "expected"),
    [
        ("0,27;;", {}, "27.00"),
        ("Tarif 0,27 ct/kWh;;", {}, "27.00"),
        ("befreit;;", {}, "0.00"),
        ("G_TARIF_G_500000;;", {"concession_rate": "ceiling"}, "40.00"),
        ("Kochen bis 100.000 Einwohner;;", {"concession_rate": "ceiling"}, "61.00"),
        ("Tarif;Wismar;42.000", {"concession_rate": "ceiling"}, "27.00"),
        ("G_TARIF_25000;;", {}, None),
    ],
)
def test_rates_where_the_sheet_prints_none(row, cells, options, expected):
    bare = made_tariff(concession_fees=[])
    result = row(f"kwh;KA;Gemeinde;Einwohner\n10000;{cells}", bare, **options)
    assert (result["concession"], bool(result["error"])) == (expected, expected is None)


def test_the_type_beside_a_size_picks_the_fee(priced):
    fees = [fee("operation", p, meter_types=[t]) for p, t in (("10", "bellows"), ("90", "rotary"))]
    content = "kwh;Zähler\n1;BK-G25\n1;G25 DKZ\n1;G 1.000 Drehkolben\n"
    rows = priced(content, made_tariff(fees=fees), include_unaccepted=True).as_json()
    assert [r["metering"] for r in rows] == ["10.00", "90.00", "90.00"]


@pytest.mark.parametrize(
    ("last", "outcome"),
    [
        ("Summe;;;48000", "total"),
        ("Netz Süd Ergebnis;;;48.000", "total"),
        ("3;Summe;;48000", "total"),
        ("Gesamt:;;;47000", "error"),
        ("Summe;x;G4;47000", "error"),
        (";;;48000", "error"),
        ("Total;x;G4;47000", "noted"),
        ("Gesamtschule;x;;48000", "priced"),
        ("Total Tankstelle;x;G4;48000", "priced"),
        ("C;Gesamt;;47000", "error"),
        ("C;Gesamt;G4;47000", "priced"),
    ],
)
def test_a_total_is_not_priced(priced, last, outcome):
    *points, total = priced(f"id;Text;Zähler;kwh\nA;x;G4;24000\nB;x;G4;24000\n{last}").as_json()
    assert [point["net"] for point in points] == ["543.50"] * 2
    found = [bool(total[name]) for name in ("net", "error", "notes")]
    expected = {"total": [0, 0, 1], "error": [0, 1, 0], "noted": [1, 0, 1], "priced": [1, 0, 0]}
    assert found == expected[outcome]


def test_subtotals_and_their_grand_total_are_told_from_points(priced):
    rows = priced("id;kwh\nA;10\nB;20\nSumme;30\nC;40\nSumme;40\nGesamtsumme;70\n").as_json()
    assert [r["input"]["id"] for r in rows if r["net"] or r["error"]] == ["A", "B", "C"]


HEADINGS = "Einheit Pmax Leistung Messart Zählergr. Feld KA-Klasse von bis Status MU Kunde"
CELLS = [
    None,
    "",
    "G4",
    "RLM",
    "MWh",
    "kW",
    "m³",
    "Tarif",
    "ja",
    "01.10.2026",
    7,
    0.5,
    "Summe",
    "?",
]


@given(st.lists(st.sampled_from(HEADINGS.split()), unique=True), st.data())
def test_each_column_ends_in_one_account_and_each_row_in_a_result(headings, data):
    cells = st.lists(st.sampled_from(CELLS), min_size=len(headings), max_size=len(headings))
    rows = [[24, *row] for row in data.draw(st.lists(cells, min_size=1, max_size=3))]
    accounts = accounts_of(Points(["Verbrauch", *headings], rows))
    columns = [each.column for each in (*accounts.used.values(), *accounts.unused)]
    assert sorted(columns + accounts.passed) == list(range(len(headings) + 1))
    frame = price_portfolio(TARIFF, pd.DataFrame(rows, columns=["Verbrauch", *headings]))
    assert frame[["net", "error", "notes"]].notna().any(axis="columns").all()
